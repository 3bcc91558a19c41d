"""Moves a branch's points between a block and full vectors. A set of points has a byte for each vector."""

from __future__ import annotations

from .assembly import WORD, Code, Function, Module, constant, vector, word

# With AVX-512, a set with more than one point in this many is moved a vector at a time.
DENSE = 8
MOVES_A_TURN = 4
_POSITION = "i16"
# For each byte of a set, the positions of its bits.
_POSITIONS = b"".join(bytes(k for k in range(8) if byte >> k & 1).ljust(8, b"\0") for byte in range(256))


def vector_of(f: Function, point: Code) -> Code:
    return f.binary("lshr", point, f.width.bit_length() - 1)


def pack(f: Function, members: Code, own: Code, count: Code, positions: Code, moves: list[tuple[Code, Code]]) -> None:
    """Copy the `own` members of `count` points from each first buffer to the front of the second.

    The first member is repeated to fill the last vector. `positions` is room for a list that `unpack` reads too.
    """
    f.call(f.module.once("list", lambda: _lister(f.module)).name, "void", members, own, count, positions)
    for spread, packed in moves:
        _move(f, True, members, own, count, positions, spread, packed)


def unpack(f: Function, members: Code, own: Code, count: Code, positions: Code, moves: list[tuple[Code, Code]]) -> None:
    for spread, packed in moves:
        _move(f, False, members, own, count, positions, spread, packed)


def _move(f: Function, inwards: bool, *arguments: Code) -> None:
    f.call(f.module.once(("move", inwards), lambda: _mover(f.module, inwards)).name, "void", *arguments)


def _is_dense(f: Function, own: Code, count: Code) -> Code:
    if not f.target.has_avx512:
        return constant("i1", 0)
    return f.compare("sgt", f.binary("mul", own, DENSE), count)


def _byte(f: Function, members: Code, first: Code) -> tuple[Code, Code]:
    """The bits of a vector's points, and how many are set."""
    byte = f.load("i8", members, vector_of(f, first), "i8")
    return byte, f.intrinsic("ctpop", f.cast("zext", byte, WORD))


def _lister(module: Module) -> Function:
    f = Function(module, "list_points", ["ptr", WORD, WORD, "ptr"])
    members, own, count, positions = f.parameters

    def append(first: Code, written: Code) -> list[Code]:
        byte, number = _byte(f, members, first)
        near = f.load(vector("i8", 8), module.data(_POSITIONS), f.cast("zext", byte, WORD))
        start = f.broadcast(f.cast("trunc", first, _POSITION), 8)
        f.store(f.binary("add", f.cast("zext", near, start.type), start), positions, written, _POSITION)
        return [f.binary("add", written, number)]

    with f.when(f.binary("xor", _is_dense(f, own, count), 1)):
        f.count(0, count, f.width, append, word(0))
        f.store(f.broadcast(f.load(_POSITION, positions), f.width), positions, own, _POSITION)
    return f.finish()


def _mover(module: Module, inwards: bool) -> Function:
    f = Function(module, "pack" if inwards else "unpack", ["ptr", WORD, WORD, "ptr", "ptr", "ptr"])
    members, own, count, positions, spread, packed = f.parameters
    points_type = vector("double", f.width)

    def move_vector(first: Code, done: Code) -> list[Code]:
        byte, number = _byte(f, members, first)
        mask, points = f.cast("bitcast", byte, vector("i1", f.width)), f.load(points_type, spread, first)
        if inwards:
            f.store(f.external("llvm.x86.avx512.mask.compress.v8f64", points_type, points, points, mask), packed, done)
        else:
            # Volatile keeps the load apart, as the form that reads memory is slow on some processors.
            results = f.value(points_type, f"load volatile {points_type}, {f.offset(packed, done)}, align 1")
            f.store(f.external("llvm.x86.avx512.mask.expand.v8f64", points_type, results, points, mask), spread, first)
        return [f.binary("add", done, number)]

    def move_points(first: Code) -> None:
        near, places = f.offset(packed, first), f.offset(positions, first, _POSITION)
        for k in range(MOVES_A_TURN):
            far = f.offset(spread, f.cast("zext", f.load(_POSITION, places, k, _POSITION), WORD))
            source, target = (far, f.offset(near, k)) if inwards else (f.offset(near, k), far)
            f.store(f.load(WORD, source), target)

    def by_vectors() -> list[Code]:
        if f.target.has_avx512:
            f.count(0, count, f.width, move_vector, word(0))
            if inwards:
                f.store(f.broadcast(f.load("double", packed), f.width), packed, own)
        return []

    stop = f.binary("and", f.binary("add", own, f.width - 1), -f.width) if inwards else own
    f.either(_is_dense(f, own, count), by_vectors, lambda: f.count(0, stop, MOVES_A_TURN, move_points))
    return f.finish()
