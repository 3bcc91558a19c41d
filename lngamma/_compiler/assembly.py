"""Writes LLVM assembly as text, in a fraction of the time that llvmlite's own builder takes."""

from __future__ import annotations

import itertools
import struct
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from .platforms import Target

Made = TypeVar("Made")
WORD = "i64"


class Code(NamedTuple):
    """A typed value."""

    type: str
    name: str

    def __str__(self) -> str:
        return f"{self.type} {self.name}"

    @property
    def element(self) -> str:
        return self.type.rstrip(">").rpartition(" ")[2]

    @property
    def length(self) -> int:
        return int(self.type[1:].partition(" ")[0]) if self.type[0] == "<" else 1


def vector(element: str, length: int) -> str:
    return element if length == 1 else f"<{length} x {element}>"


def constant(element: str, value: float, length: int = 1) -> Code:
    text = str(int(value)) if element[0] == "i" else "0x" + struct.pack(">d", value).hex()
    return Code(vector(element, length), text if length == 1 else f"splat ({element} {text})")


def word(value: Code | int) -> Code:
    return value if isinstance(value, Code) else Code(WORD, str(value))


class Module:
    def __init__(self, target: Target, width: int = 0) -> None:
        """`width` is the number of points in a vector, if that is not the target's own."""
        self.target, self.width = target, width or target.width
        self._parts: list[list[str]] = []
        self._made: dict[Hashable, Any] = {}
        self._numbers = itertools.count()

    def __str__(self) -> str:
        return "\n".join(itertools.chain.from_iterable(self._parts))

    def once(self, key: Hashable, make: Callable[[], Made]) -> Made:
        if key not in self._made:
            self._made[key] = make()
        made: Made = self._made[key]
        return made

    def add(self, lines: list[str]) -> None:
        self._parts.append(lines)

    def new_name(self, stem: str) -> str:
        return f"{stem}.{next(self._numbers)}"

    def data(self, content: bytes, is_hidden: bool = False) -> Code:
        """A pointer to these bytes. If they are hidden, LLVM cannot tell that they are constant."""

        def make() -> Code:
            name, text = self.new_name("@data"), content.hex("\\")
            kind = "global" if is_hidden else "constant"
            self.add([f'{name} = private {kind} [{len(content)} x i8] c"\\{text}", align 64'])
            return Code("ptr", name)

        return self.once((content, is_hidden), make)

    def doubles(self, values: Sequence[float], is_hidden: bool = False) -> Code:
        return self.data(struct.pack(f"{len(values)}d", *values), is_hidden)


class Function:
    """One function's instructions, in the order in which they are asked for."""

    def __init__(
        self,
        module: Module,
        name: str,
        parameters: Sequence[str],
        result: str = "void",
        public: bool = False,
        prefix: str = "",
        attributes: str = '"min-legal-vector-width"="512"',
    ) -> None:
        """`prefix` has a linkage or a calling convention."""
        self.module, self.result, self.label = module, result, "entry"
        self.target, self.width = module.target, module.width
        self.name = "@" + (name if public else module.new_name(name))
        self.parameters = [Code(kind, f"%p{k}") for k, kind in enumerate(parameters)]
        self._numbers = itertools.count()
        linkage = "" if public else "internal"
        head = f"define {linkage} {prefix} {result} {self.name}({', '.join(map(str, self.parameters))})"
        self._lines = [f"{head} nounwind {attributes} {{", "entry:"]
        module.add(self._lines)

    def do(self, instruction: str) -> None:
        self._lines.append(instruction)

    def value(self, kind: str, instruction: str) -> Code:
        name = f"%v{next(self._numbers)}"
        self._lines.append(f"{name} = {instruction}")
        return Code(kind, name)

    def finish(self, result: Code | None = None) -> Function:
        self._lines += [f"ret {result or 'void'}", "}"]
        return self

    def finish_by_jumping(self, callee: str, convention: str) -> Function:
        """End with a tail call of a function that has the same parameters, result and convention."""
        result = self.call(callee, self.result, *self.parameters, how=f"tail call {convention}")
        return self.finish(None if self.result == "void" else result)

    def binary(self, operation: str, a: Code, b: Code | int) -> Code:
        other = b if isinstance(b, Code) else constant(a.element, b, a.length)
        return self.value(a.type, f"{operation} {a}, {other.name}")

    def compare(self, relation: str, a: Code, b: Code | int) -> Code:
        other = b if isinstance(b, Code) else constant(a.element, b, a.length)
        instruction = "icmp" if a.element[0] == "i" else "fcmp"
        return self.value(vector("i1", a.length), f"{instruction} {relation} {a}, {other.name}")

    def cast(self, operation: str, a: Code, kind: str) -> Code:
        return a if a.type == kind else self.value(kind, f"{operation} {a} to {kind}")

    def select(self, condition: Code, yes: Code, no: Code) -> Code:
        return self.value(yes.type, f"select {condition}, {yes}, {no}")

    def shuffle(self, a: Code, b: Code, picks: Sequence[int]) -> Code:
        order = ", ".join(f"i32 {pick}" for pick in picks)
        return self.value(f"<{len(picks)} x {a.element}>", f"shufflevector {a}, {b}, <{len(picks)} x i32> <{order}>")

    def joined(self, parts: Sequence[Code]) -> Code:
        """Vectors of one length, end to end. Their number is a power of two."""
        if len(parts) == 1:
            return parts[0]
        low, high = self.joined(parts[: len(parts) // 2]), self.joined(parts[len(parts) // 2 :])
        return self.shuffle(low, high, range(2 * low.length))

    def broadcast(self, scalar: Code, length: int) -> Code:
        if length == 1:
            return scalar
        kind = vector(scalar.type, length)
        first = self.value(kind, f"insertelement {kind} poison, {scalar}, i32 0")
        return self.shuffle(first, first, [0] * length)

    def lane(self, values: Code, k: int) -> Code:
        return self.value(values.element, f"extractelement {values}, i32 {k}")

    def variable(self, kind: str) -> Code:
        """Room on the stack."""
        name = f"%v{next(self._numbers)}"
        self._lines[1] += f"\n{name} = alloca {kind}, align {64 if kind[0] in '<[' else 8}"
        return Code("ptr", name)

    def offset(self, pointer: Code, index: Code | int, element: str = WORD) -> Code:
        return pointer if index == 0 else self.value("ptr", f"getelementptr {element}, {pointer}, {word(index)}")

    def load(self, kind: str, pointer: Code, index: Code | int = 0, element: str = WORD) -> Code:
        return self.value(kind, f"load {kind}, {self.offset(pointer, index, element)}, align 1")

    def store(self, value: Code, pointer: Code, index: Code | int = 0, element: str = WORD) -> None:
        self.do(f"store {value}, {self.offset(pointer, index, element)}, align 1")

    def call(self, callee: str, result: str, *arguments: Code, how: str = "call") -> Code:
        """`callee` is a function of this module, or a pointer to one. `how` may add a convention, or a tail call."""
        instruction = f"{how} {result} {callee}({', '.join(map(str, arguments))})"
        if result != "void":
            return self.value(result, instruction)
        self.do(instruction)
        return Code("void", "")

    def external(self, name: str, result: str, *arguments: Code) -> Code:
        """Call one of LLVM's intrinsics, or from a user's module any function of the process."""
        self.module.once(name, lambda: self.module.add([f"declare {result} @{name}({_types(arguments)})"]))
        return self.call("@" + name, result, *arguments)

    def library(self, name: str, result: str, *arguments: Code) -> Code:
        """Call the C library, through a pointer in the data. A direct call reaches only 128 MB on a Mac."""
        lines = [f"declare {result} @{name}({_types(arguments)})", f"@to.{name} = private global ptr @{name}"]
        self.module.once(name, lambda: self.module.add(lines))
        return self.call(self.value("ptr", f"load volatile ptr, ptr @to.{name}").name, result, *arguments)

    def bit_mask(self, mask: Code) -> Code:
        """A vector of conditions as the low bits of an i32."""
        return self.cast("zext", self.cast("bitcast", mask, f"i{mask.length}"), "i32")

    def lowest_bit(self, bits: Code) -> Code:
        """The position of the lowest bit that is set."""
        return self.cast("zext", self.intrinsic("cttz", bits, constant("i1", 0)), WORD)

    def intrinsic(self, name: str, *arguments: Code) -> Code:
        """One whose result has the type of its first argument."""
        first = arguments[0]
        suffix = ("" if first.length == 1 else f"v{first.length}") + first.element.replace("double", "f64")
        return self.external(f"llvm.{name}.{suffix}", first.type, *arguments)

    def _new_label(self) -> str:
        return f"b{next(self._numbers)}"

    def _start(self, label: str) -> None:
        self._lines.append(label + ":")
        self.label = label

    def either(
        self, condition: Code, yes: Callable[[], Sequence[Code]], no: Callable[[], Sequence[Code]]
    ) -> list[Code]:
        """The values of the branch that runs."""
        *labels, after = (self._new_label() for _ in range(3))
        self.do(f"br {condition}, label %{labels[0]}, label %{labels[1]}")
        ends = []
        for label, branch in zip(labels, (yes, no), strict=True):
            self._start(label)
            ends.append((branch(), self.label))
            self.do(f"br label %{after}")
        self._start(after)
        (first, left), (second, right) = ends
        return [
            self.value(a.type, f"phi {a.type} [{a.name}, %{left}], [{b.name}, %{right}]")
            for a, b in zip(first, second, strict=True)
        ]

    def return_if(self, condition: Code, result: Callable[[], Code | None]) -> None:
        inside, after = self._new_label(), self._new_label()
        self.do(f"br {condition}, label %{inside}, label %{after}")
        self._start(inside)
        self.do(f"ret {result() or 'void'}")
        self._start(after)

    @contextmanager
    def when(self, condition: Code) -> Iterator[None]:
        inside, after = self._new_label(), self._new_label()
        self.do(f"br {condition}, label %{inside}, label %{after}")
        self._start(inside)
        yield
        self.do(f"br label %{after}")
        self._start(after)

    def repeat(
        self, start: Sequence[Code], test: Callable[[list[Code]], Code], step: Callable[[list[Code]], Sequence[Code]]
    ) -> list[Code]:
        """state = step(state), while test(state)."""
        before, (head, body, after) = self.label, (self._new_label() for _ in range(3))
        self.do(f"br label %{head}")
        self._start(head)
        first_line = len(self._lines)
        state = [self.value(value.type, f"phi {value.type} [{value.name}, %{before}]") for value in start]
        self.do(f"br {test(state)}, label %{body}, label %{after}")
        self._start(body)
        for line, value in enumerate(step(state), first_line):
            self._lines[line] += f", [{value.name}, %{self.label}]"
        self.do(f"br label %{head}")
        self._start(after)
        return state

    def count(
        self, start: Code | int, stop: Code | int, step: int, body: Callable[..., Sequence[Code] | None], *carried: Code
    ) -> list[Code]:
        """carried = body(index, *carried), for each index of a range."""

        def turn(state: list[Code]) -> list[Code]:
            following = body(*state) or ()
            return [self.binary("add nuw nsw", state[0], step), *following]

        return self.repeat([word(start), *carried], lambda state: self.compare("slt", state[0], stop), turn)[1:]


def _types(values: Sequence[Code]) -> str:
    return ", ".join(value.type for value in values)
