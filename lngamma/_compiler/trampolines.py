"""The few functions that a scalar call adds to the user's own module.

A trampoline passes the call on to our code, which `linking.py` provides. Cached copies rely on these conventions:

- `code_symbol` names our code for a number of lanes. With none, it is a ufunc's inner loop.
- With one lane, our function has the parameters of `point_prototype` and the target's `point_convention`.
- With more, it takes a buffer with a row of ROW_BYTES for each argument and for the result, and a bit mask of the lanes
  to compute. It returns the lanes that it has left to the scalar function. Vectors go through memory, as the registers
  that would carry them depend on the operating system and on the processor that numba compiles for.

LLVM's loop vectoriser finds the vector trampoline by the attribute "vector-function-abi-variant" (LLVM Language
Reference, "Call Site Attributes"). It is a masked variant, so a call under an `if` is vectorised too.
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


def symbol(key: str, signature: str, lanes: int = 1) -> str:
    """Of a trampoline."""
    return f"lngamma.call.{key}.{signature.partition('-')[0]}" + f".x{lanes}" * (lanes > 1)


def code_symbol(key: str, signature: str, lanes: int) -> str:
    return f"{CODE_PREFIX}{key}.{signature.replace('->', '.')}.{lanes}"


def _shared(
    module: Module, name: str, parameters: Sequence[str], result: str, convention: str, attributes: str = ""
) -> Function:
    """All modules may define it, and the optimiser must not drop a variant before the vectoriser has seen it."""
    return Function(
        module, name, parameters, result, True, f"weak_odr {convention}", f"noinline willreturn {attributes}"
    )


def _call(f: Function, callee: Function, *arguments: Code) -> Code:
    return f.call(callee.name, callee.result, *arguments, how=f"call {f.target.point_convention}")


def _scalar(module: Module, key: str, signature: str, width: int) -> Function:
    name = symbol(key, signature)
    variant = f"_ZGV_LLVM_M{width}{'v' * signature.index('-')}_{name}({symbol(key, signature, width)})"
    convention, attribute = module.target.point_convention, f'"vector-function-abi-variant"="{variant}"' * (width > 1)
    f = _shared(module, name, *point_prototype(signature), convention, attribute)
    code = "@" + code_symbol(key, signature, 1)
    module.add([f"declare {convention} {f.result} {code}({', '.join(each.type for each in f.parameters)})"])
    return f.finish_by_jumping(code, convention)


def _variant(module: Module, key: str, signature: str, width: int, scalar: Function) -> None:
    element, count = scalar.result, len(scalar.parameters)
    kind = vector(element, width)
    f = _shared(module, symbol(key, signature, width), [*[kind] * count, vector("i1", width)], kind, "ccc")
    rows, active = f.variable(f"[{(count + 1) * ROW_BYTES} x i8]"), f.bit_mask(f.parameters[-1])
    f.return_if(f.compare("eq", active, 0), lambda: constant(element, IDLE_RESULT, width))
    *places, place = (f.offset(rows, k * ROW_BYTES, "i8") for k in range(count + 1))
    for argument, row in zip(f.parameters, places, strict=False):
        f.store(argument, row)
    f.store(constant(element, IDLE_RESULT, width), place)
    is_worthwhile = f.compare("ugt", f.intrinsic("ctpop", active), width // 4)  # fewer lanes are quicker one by one
    code = code_symbol(key, signature, width)
    left = f.either(is_worthwhile, lambda: [f.external(code, "i32", rows, active)], lambda: [active])

    def next_lane(state: list[Code]) -> list[Code]:
        lane = f.lowest_bit(state[0])
        value = _call(f, scalar, *(f.load(element, row, lane, element) for row in places))
        f.store(value, place, lane, element)
        return [f.binary("and", state[0], f.binary("sub", state[0], 1))]

    f.repeat(left, lambda state: f.compare("ne", state[0], 0), next_lane)
    f.finish(f.load(kind, place))


def source(key: str, signature: str, target: Target, width: int) -> str:
    """LLVM assembly for the function `symbol(key, signature)`, with a vector variant if the width is above 1."""
    module = Module(target)
    scalar = _scalar(module, key, signature, width)
    if width > 1:
        _variant(module, key, signature, width, scalar)
    return str(module)
