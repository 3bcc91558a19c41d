"""The handler through which XLA runs our loops on its own buffers and threads.

A call names its loop by one attribute, such as "poch_by_1_0 d". The handler looks that up in a list. It asks
Python for one that is not there yet when XLA instantiates the call, while it compiles a model, and so never from a
computation that runs on after Python has begun to exit. Each operand must have the loop's type and the result's size.
"""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Callable

import numpy as np

from .._compiler import machine
from .._compiler.assembly import WORD, Code, Function, Module, constant, word
from . import xla_interface as abi
from .chunks import CHUNK, add_atomically, run_part, take_chunks
from .kernels import MOST_OPERANDS, named

_NULL = Code("ptr", "null")
# The words of a job, which its threads share.
_USERS, _TAKEN, _DONE, _COUNT, _API, _FUTURE, _ENTRY, _POINTERS = range(8)
_JOB_WORDS = _POINTERS + MOST_OPERANDS


class _Entry(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_void_p) for name in ("following", "loop")),
        ("label", ctypes.c_char_p),
        ("length", ctypes.c_int64),
        ("error", ctypes.c_char_p),
        ("arity", ctypes.c_int64),
        *((name, ctypes.c_int64 * MOST_OPERANDS) for name in ("steps", "types")),
    )


_first, _entries, _adding = ctypes.c_void_p(), dict[str, int](), threading.Lock()


def prepare(label: str) -> int:
    """Compile a loop and add it to the list."""
    if label not in _entries:
        key, _, code = label.partition(" ")
        kernel = named(key)
        codes = kernel.signature(code).replace("->", "")
        sizes, types = tuple(np.dtype(each).itemsize for each in codes), tuple(map(abi.DATA_TYPES.get, codes))
        entry = _Entry(None, kernel.loop(code), label.encode(), len(label), None, len(codes) - 1, sizes, types)
        machine.keep_forever(entry)
        with _adding:
            entry.following = _first.value
            _first.value = _entries[label] = ctypes.addressof(entry)
    return _entries[label]


def _find(text: int, length: int) -> int:
    try:
        return prepare(ctypes.string_at(text, length).decode())
    except Exception as error:  # XLA raises it
        machine.keep_forever(entry := _Entry(error=f"lngamma: {error}".encode()))
        return ctypes.addressof(entry)


def _field(f: Function, kind: str, structure: Code, offset: int) -> Code:
    return f.load(kind, structure, offset, "i8")


def _is_set(f: Function, pointer: Code) -> Code:
    return f.compare("ne", f.cast("ptrtoint", pointer, WORD), 0)


def _at(address: int | None) -> Code:
    return Code("ptr", f"inttoptr ({WORD} {address} to ptr)")


def _add(f: Function, job: Code, place: int, amount: Code | int) -> Code:
    return add_atomically(f, f.offset(job, place), amount)


def _size(f: Function, buffer: Code) -> Code:
    shape, rank = _field(f, "ptr", buffer, abi.DIMENSIONS), _field(f, WORD, buffer, abi.RANK)
    return f.count(0, rank, 1, lambda k, size: [f.binary("mul", size, f.load(WORD, shape, k))], word(1))[0]


def _differs(f: Function, structure: Code, offset: int, value: Code | int) -> Code:
    return f.compare("ne", _field(f, WORD, structure, offset), value)


class _Handler:
    def __init__(self, version: tuple[int, int]) -> None:
        self.version, self.module = version, Module(machine.target())

    def xla(self, f: Function, api: Code, name: str, *fields: Code) -> tuple[Code, Code]:
        """Call one of XLA's functions. Returns its result, and its structure of arguments."""
        arguments = f.variable(f"[{len(fields) + 2} x {WORD}]")
        for place, value in enumerate([word(8 * (len(fields) + 2)), _NULL, *fields]):
            f.store(value, arguments, place)
        return f.call(
            _field(f, "ptr", api, abi.FIRST_FUNCTION + 8 * abi.FUNCTIONS[name]).name, "ptr", arguments
        ), arguments

    def fails(self, f: Function, api: Code, name: str, *fields: Code) -> tuple[Code, Code]:
        error, arguments = self.xla(f, api, name, *fields)
        with f.when(failed := _is_set(f, error)):
            self.xla(f, api, "Error_Destroy", error)
        return failed, arguments

    def run_part(self, f: Function, job: Code, first: Code, count: Code) -> None:
        entry = f.load("ptr", job, _ENTRY)
        loop, steps = _field(f, "ptr", entry, _Entry.loop.offset), f.offset(entry, _Entry.steps.offset, "i8")
        run_part(f, loop, f.offset(job, _POINTERS), steps, first, count)

    def worker(self) -> Function:
        """Takes chunks until none is left. The last to finish one tells XLA, and the last to leave frees the job."""
        f = Function(self.module, "work", ["ptr"])
        (job,) = f.parameters
        total = f.load(WORD, job, _COUNT)

        def work(first: Code, count: Code) -> None:
            self.run_part(f, job, first, count)
            with f.when(f.compare("eq", f.binary("add", _add(f, job, _DONE, count), count), total)):
                self.fails(f, f.load("ptr", job, _API), "Future_SetAvailable", f.load("ptr", job, _FUTURE))

        take_chunks(f, f.offset(job, _TAKEN), total, work)
        with f.when(f.compare("eq", _add(f, job, _USERS, -1), 1)):
            f.library("free", "void", job)
        return f.finish()

    def distribute(self, f: Function, frame: Code, job: Code, count: Code) -> Code:
        """Hand a copy of the job to XLA's threads, if there are any, and say whether that was done."""
        api, context, threads = _field(f, "ptr", frame, abi.API), _field(f, "ptr", frame, abi.CONTEXT), f.variable(WORD)
        no, work = constant("i1", 0), Code("ptr", self.worker().name)

        def start(shared: Code, future: Code) -> list[Code]:
            helpers = f.binary("sub", f.intrinsic("umin", f.load(WORD, threads), f.binary("udiv", count, CHUNK)), 1)
            for place, value in {_USERS: f.binary("add", helpers, 1), _API: api, _FUTURE: future}.items():
                f.store(value, job, place)
            f.count(0, _JOB_WORDS, 1, lambda k: f.store(f.load(WORD, job, k), shared, k))
            f.store(future, frame, abi.FUTURE, "i8")

            def schedule(_: Code) -> None:
                with f.when(self.fails(f, api, "ThreadPool_Schedule", context, work, shared)[0]):
                    _add(f, shared, _USERS, -1)

            f.count(0, helpers, 1, schedule)
            f.call(work.name, "void", shared)
            return [constant("i1", 1)]

        def with_memory(shared: Code) -> list[Code]:
            failed, made = self.fails(f, api, "Future_Create", _NULL)
            with f.when(failed):
                f.library("free", "void", shared)
            return f.either(failed, lambda: [no], lambda: start(shared, f.load("ptr", made, 2)))

        def with_threads() -> list[Code]:
            shared = f.library("malloc", "ptr", word(8 * _JOB_WORDS))
            return f.either(_is_set(f, shared), lambda: with_memory(shared), lambda: [no])

        f.store(word(1), threads)
        with f.when(f.compare("sge", count, 2 * CHUNK)):
            self.fails(f, api, "ThreadPool_NumThreads", context, threads)
        return f.either(f.compare("sgt", f.load(WORD, threads), 1), with_threads, lambda: [no])[0]

    def refuse_if(self, f: Function, frame: Code, condition: Code, message: Code | str) -> None:
        text = self.module.data(f"lngamma: {message}\0".encode()) if isinstance(message, str) else message
        api = _field(f, "ptr", frame, abi.API)
        f.return_if(condition, lambda: self.xla(f, api, "Error_Create", text, word(abi.INVALID_ARGUMENT))[0])

    def run(self, f: Function, frame: Code, entry: Code) -> None:
        arity = _field(f, WORD, entry, _Entry.arity.offset)
        is_unfit = f.binary(
            "or", _differs(f, frame, abi.ARGUMENT_COUNT, arity), _differs(f, frame, abi.RESULT_COUNT, 1)
        )
        self.refuse_if(f, frame, is_unfit, "the call has the wrong number of operands or results")
        job, result = f.variable(f"[{_JOB_WORDS} x {WORD}]"), f.load("ptr", _field(f, "ptr", frame, abi.RESULTS))
        f.count(0, _JOB_WORDS, 1, lambda k: f.store(word(0), job, k))
        arguments, count = _field(f, "ptr", frame, abi.ARGUMENTS), _size(f, result)

        def take(place: Code, buffer: Code) -> None:
            wanted = f.load(WORD, f.offset(entry, _Entry.types.offset, "i8"), place)
            is_other = f.compare("ne", f.cast("zext", _field(f, "i32", buffer, abi.DATA_TYPE), WORD), wanted)
            self.refuse_if(f, frame, is_other, "an operand does not have the type that the call names")
            self.refuse_if(
                f, frame, f.compare("ne", _size(f, buffer), count), "an operand and the result differ in size"
            )
            f.store(_field(f, "ptr", buffer, abi.DATA), f.offset(job, _POINTERS), place)

        f.count(0, arity, 1, lambda k: take(k, f.load("ptr", arguments, k)))
        take(arity, result)
        f.store(count, job, _COUNT)
        f.store(entry, job, _ENTRY)
        with f.when(f.binary("xor", self.distribute(f, frame, job, count), 1)):
            self.run_part(f, job, word(0), count)

    def look_up(self, f: Function, frame: Code, find: Callable[..., int]) -> Code:
        unnamed = "the call needs one attribute, a string that names its function"
        self.refuse_if(f, frame, _differs(f, frame, abi.ATTRIBUTE_COUNT, 1), unnamed)
        kind = f.load("i32", _field(f, "ptr", frame, abi.ATTRIBUTE_TYPES))
        self.refuse_if(f, frame, f.compare("ne", kind, abi.STRING), unnamed)
        label = f.load("ptr", _field(f, "ptr", frame, abi.ATTRIBUTES))
        text, length = f.load("ptr", label), f.load(WORD, label, 1)

        def is_other(entry: Code) -> list[Code]:
            own, size = _field(f, "ptr", entry, _Entry.label.offset), _field(f, WORD, entry, _Entry.length.offset)

            def compare(k: Code, differs: Code) -> list[Code]:
                return [f.binary("or", differs, f.compare("ne", *(f.load("i8", t, k, "i8") for t in (own, text))))]

            differs = f.compare("ne", size, length)
            return f.count(0, f.select(differs, word(0), length), 1, compare, differs)

        (found,) = f.repeat(
            [f.value("ptr", f"load atomic ptr, {_at(ctypes.addressof(_first))} acquire, align 8")],
            lambda state: f.either(_is_set(f, state[0]), lambda: is_other(state[0]), lambda: [constant("i1", 0)])[0],
            lambda state: [f.load("ptr", state[0])],
        )
        ask = _at(ctypes.cast(find, ctypes.c_void_p).value).name  # type: ignore[arg-type]
        return f.either(_is_set(f, found), lambda: [found], lambda: [f.call(ask, "ptr", text, length)])[0]

    def source(self, find: Callable[..., int]) -> str:
        f = Function(self.module, machine.ENTRY, ["ptr"], "ptr", public=True)
        (frame,) = f.parameters

        def execute() -> list[Code]:
            entry = self.look_up(f, frame, find)
            message = _field(f, "ptr", entry, _Entry.error.offset)
            self.refuse_if(f, frame, _is_set(f, message), message)
            with f.when(f.compare("eq", _field(f, "i32", frame, abi.STAGE), abi.EXECUTE)):
                self.run(f, frame, entry)
            return [_NULL]

        def answer() -> list[Code]:
            metadata = _field(f, "ptr", extension, abi.METADATA)
            f.store(word(abi.TRAITS - abi.VERSION_SIZE), metadata, abi.VERSION_SIZE, "i8")
            for offset, value in zip((abi.MAJOR, abi.MINOR, abi.TRAITS), (*self.version, 0), strict=True):
                f.store(constant("i32", value), metadata, offset, "i8")
            return [_NULL]

        extension = _field(f, "ptr", frame, abi.EXTENSION)
        (is_query,) = f.either(
            _is_set(f, extension),
            lambda: [f.compare("eq", _field(f, "i32", extension, abi.KIND), abi.METADATA_QUERY)],
            lambda: [constant("i1", 0)],
        )
        f.finish(f.either(is_query, answer, execute)[0])
        return str(self.module)


def handler_address(version: tuple[int, int]) -> int:
    find = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int64)(_find)
    machine.keep_forever(find, _first)
    return machine.load(machine.object_code(_Handler(version).source(find)))
