"""The few functions that a scalar call adds to the user's own module.

A trampoline passes the call on to our code, which `linking.py` provides. Cached copies rely on these conventions:

- `code_symbol` names our code for a number of lanes. With none, it is a ufunc's inner loop.
- With one lane, our function has the parameters of `point_prototype` and the target's `point_convention`.
- With more, it takes a buffer with a row of ROW_BYTES for each real or imaginary part of the arguments and the result,
  and a bit mask of the lanes to compute. It returns the lanes that it has left to the scalar function. Vectors go
  through memory, as the registers that would carry them depend on the operating system and on the processor that numba
  compiles for.

LLVM's loop vectoriser finds the vector trampoline by the attribute "vector-function-abi-variant" (LLVM Language
Reference, "Call Site Attributes"). It is a masked variant, so a call under an `if` is vectorised too. A complex
result is returned as a structure of its parts, which older releases of LLVM leave scalar.
"""

from __future__ import annotations

from collections.abc import Sequence

from .assembly import Code, Function, Module, constant, vector
from .platforms import Target

ROW_BYTES = 64
# The result in a lane that the user's condition has switched off. The user's own arithmetic goes on in that lane, and
# a NaN, a 0 or a 1 could make it raise a flag.
IDLE_RESULT = 0.75
CODE_PREFIX = "lngamma.code."


def element_of(code: str) -> str:
    return "double" if code in "dD" else "float"


def _parts(codes: str) -> list[str]:
    return [element_of(code) for code in codes for _ in range(1 + code.isupper())]


def point_prototype(signature: str) -> tuple[list[str], str]:
    """The parameters and the result. A complex number is two parameters, and several results go through a pointer."""
    inputs, outputs = map(_parts, signature.split("->"))
    return (inputs, outputs[0]) if len(outputs) == 1 else ([*inputs, "ptr"], "void")


def trampoline_prototype(signature: str) -> tuple[list[str], list[str]]:
    """The parameters, and the parts of the result. Only a function with several results takes a pointer for them."""
    inputs, outputs = signature.split("->")
    return (_parts(inputs), _parts(outputs)) if len(outputs) == 1 else (point_prototype(signature)[0], [])


def symbol(key: str, signature: str, lanes: int = 1) -> str:
    """Of a trampoline."""
    return f"lngamma.call.{key}.{signature.partition('-')[0]}" + f".x{lanes}" * (lanes > 1)


def code_symbol(key: str, signature: str, lanes: int) -> str:
    return f"{CODE_PREFIX}{key}.{signature.replace('->', '.')}.{lanes}"


def _shared(
    module: Module, name: str, parameters: Sequence[str], parts: Sequence[str], convention: str, attributes: str = ""
) -> Function:
    """All modules may define it, and the optimiser must not drop a variant before the vectoriser has seen it."""
    result = "{" + ", ".join(parts) + "}" if len(parts) > 1 else "".join(parts) or "void"
    return Function(
        module, name, parameters, result, True, f"weak_odr {convention}", f"noinline willreturn {attributes}"
    )


def _joined(f: Function, parts: Sequence[Code]) -> Code:
    """As the function returns them."""
    if len(parts) == 1:
        return parts[0]
    result = Code(f.result, "poison")
    for k, part in enumerate(parts):
        result = f.value(f.result, f"insertvalue {result}, {part}, {k}")
    return result


def _point(f: Function, key: str, signature: str, arguments: Sequence[Code]) -> list[Code]:
    """The parts of our function's result."""
    code, outputs = "@" + code_symbol(key, signature, 1), trampoline_prototype(signature)[1]
    how = f"call {f.target.point_convention}"
    if len(outputs) == 1:
        return [f.call(code, outputs[0], *arguments, how=how)]
    f.call(code, "void", *arguments, place := f.variable(f"[2 x {outputs[0]}]"), how=how)
    return [f.load(element, place, k, element) for k, element in enumerate(outputs)]


def _scalar(module: Module, key: str, signature: str, width: int) -> None:
    name, (inputs, outputs) = symbol(key, signature), trampoline_prototype(signature)
    variant = f"_ZGV_LLVM_M{width}{'v' * len(inputs)}_{name}({symbol(key, signature, width)})"
    convention, attribute = module.target.point_convention, f'"vector-function-abi-variant"="{variant}"' * (width > 1)
    f = _shared(module, name, inputs, outputs, convention, attribute)
    if len(outputs) == 2:
        f.finish(_joined(f, _point(f, key, signature, f.parameters)))
    else:
        f.finish_by_jumping("@" + code_symbol(key, signature, 1), convention)


def _variant(module: Module, key: str, signature: str, width: int) -> None:
    inputs, outputs = trampoline_prototype(signature)
    element, count = outputs[0], len(inputs)
    kind, idle = vector(element, width), constant(element, IDLE_RESULT, width)
    parameters = [*[kind] * count, vector("i1", width)]
    f = _shared(module, symbol(key, signature, width), parameters, [kind] * len(outputs), "ccc")
    buffer, active = f.variable(f"[{(count + len(outputs)) * ROW_BYTES} x i8]"), f.bit_mask(f.parameters[-1])
    f.return_if(f.compare("eq", active, 0), lambda: _joined(f, [idle] * len(outputs)))
    rows = [f.offset(buffer, k * ROW_BYTES, "i8") for k in range(count + len(outputs))]
    for value, row in zip([*f.parameters[:-1], *[idle] * len(outputs)], rows, strict=True):
        f.store(value, row)
    is_worthwhile = f.compare("ugt", f.intrinsic("ctpop", active), width // 4)  # fewer lanes are quicker one by one
    code = code_symbol(key, signature, width)
    left = f.either(is_worthwhile, lambda: [f.external(code, "i32", buffer, active)], lambda: [active])

    def next_lane(state: list[Code]) -> list[Code]:
        lane = f.lowest_bit(state[0])
        parts = _point(f, key, signature, [f.load(element, row, lane, element) for row in rows[:count]])
        for part, row in zip(parts, rows[count:], strict=True):
            f.store(part, row, lane, element)
        return [f.binary("and", state[0], f.binary("sub", state[0], 1))]

    f.repeat(left, lambda state: f.compare("ne", state[0], 0), next_lane)
    f.finish(_joined(f, [f.load(kind, row) for row in rows[count:]]))


def source(key: str, signature: str, target: Target, width: int) -> str:
    """LLVM assembly for the function `symbol(key, signature)`, with a vector variant if the width is above 1."""
    module, (parameters, result) = Module(target), point_prototype(signature)
    module.add(
        [f"declare {target.point_convention} {result} @{code_symbol(key, signature, 1)}({', '.join(parameters)})"]
    )
    _scalar(module, key, signature, width)
    if width > 1:
        _variant(module, key, signature, width)
    return str(module)
