"""Runs a kernel on PyTorch's memory, and tells which tensors need none of its dispatcher."""

from __future__ import annotations

import contextlib
import ctypes
import operator
import struct
from collections.abc import Callable, Sequence
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

import numpy as np
import torch

from .._compiler import machine
from .._compiler.assembly import WORD, Function, Module, word
from .._threads import threaded
from .chunks import CHUNK, run_part, take_chunks
from .kernels import MOST_OPERANDS, Kernel
from .torch_internals import CODES, is_plain

THREADS_FROM = 2 * CHUNK  # points


def result_type(kernel: Kernel, arguments: Sequence[Any]) -> Any:
    kernel.check([a.is_complex() if torch.is_tensor(a) else isinstance(a, complex) for a in arguments])
    counted = [argument for argument, is_integer in zip(arguments, kernel.is_integer, strict=True) if not is_integer]
    pairs = [torch.result_type(a, b) for a in counted for b in counted[-1:]]
    if len(counted) > 2:  # PyTorch promotes only pairs. Three have the type of the pairs with their weightiest member.
        leader = max(counted, key=lambda a: min(a.dim(), 1) if torch.is_tensor(a) else -1)
        pairs = [torch.result_type(leader, a) for a in counted]
    dtype = pairs[0] if len(counted) <= 2 else torch.promote_types(torch.promote_types(*pairs[:2]), pairs[2])
    return dtype if dtype.is_floating_point or dtype.is_complex else torch.get_default_dtype()


def with_numbers(tensors: Sequence[Any], numbers: int) -> list[Any]:
    """For `result_type`: a Python number in place of each operand whose bit is set in `numbers`."""
    return [(1j if tensor.is_complex() else 1.0) if numbers >> k & 1 else tensor for k, tensor in enumerate(tensors)]


def operand_types(kernel: Kernel, dtype: Any) -> list[Any]:
    """Half precision is computed in single."""
    working = dtype if dtype in CODES else torch.complex64 if dtype.is_complex else torch.float32
    real = torch.float64 if working in (torch.float64, torch.complex128) else torch.float32
    return [real if is_real else working for is_real in kernel.stays_real]


def _is_certain(condition: Any) -> bool:
    """Whether a condition on sizes holds at all sizes. Asking a symbolic one for its truth would restrict them."""
    if isinstance(condition, bool):
        return condition
    from torch.fx.experimental.symbolic_shapes import statically_known_true  # slow to import

    return bool(statically_known_true(condition))


def empty_result(tensors: Sequence[Any], dtype: Any) -> Any:
    """In the memory format of the first operand that has the result's shape."""
    shape = torch.broadcast_shapes(*(tensor.shape for tensor in tensors))

    def is_model(tensor: Any) -> bool:
        has_shape = tensor.dim() == len(shape) and all(map(_is_certain, map(operator.eq, tensor.shape, shape)))
        return has_shape and not any(_is_certain(stride == 0) for stride in tensor.stride())

    model = next(filter(is_model, tensors), None)
    return _placed(tensors).new_empty(shape, dtype=dtype) if model is None else torch.empty_like(model, dtype=dtype)


def _placed(tensors: Sequence[Any]) -> Any:
    """An operand on the result's device. A single number on the CPU may stand beside any."""
    return next((tensor for tensor in tensors if tensor.dim() or tensor.device.type != "cpu"), tensors[0])


def _view(tensor: Any) -> np.ndarray:
    """`tensor.numpy()` would forbid it ever to be resized."""
    dtype = np.dtype(CODES[tensor.dtype])
    layout = {"shape": tuple(tensor.shape), "strides": tuple(stride * dtype.itemsize for stride in tensor.stride())}
    interface = layout | {"typestr": dtype.str, "data": (tensor.data_ptr(), False), "version": 3}
    return np.asarray(SimpleNamespace(__array_interface__=interface))


def _launchers() -> list[int]:
    """Two functions that run a loop: at once, and in chunks. They take one block, as ctypes is slow with more.

    Its words are the loop, the points taken so far, the points, the pointers and the steps.
    """
    module = Module(machine.target())
    for name in ("whole", "chunks"):
        f = Function(module, name, ["ptr"], public=True)
        (block,) = f.parameters
        work = partial(run_part, f, f.load("ptr", block), f.offset(block, 3), f.offset(block, 3 + MOST_OPERANDS))
        if name == "whole":
            work(word(0), f.load(WORD, block, 2))
        else:
            take_chunks(f, f.offset(block, 1), f.load(WORD, block, 2), work)
        f.finish()
    return machine.load_named(machine.object_code(str(module), optimised=False), "whole", "chunks")


_WHOLE, _IN_CHUNKS = _launchers()
_launch = ctypes.CFUNCTYPE(None, ctypes.c_char_p)(_WHOLE)


@cache
def _openmp() -> Callable[..., None] | None:
    """How to start PyTorch's own threads, if they are OpenMP's. They spin after its work, and would slow others."""
    with contextlib.suppress(OSError, AttributeError):
        if "ATen parallel backend: OpenMP" in torch.__config__.parallel_info():
            prototype = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint, ctypes.c_uint)
            return prototype(("GOMP_parallel", ctypes.CDLL(torch._C.__file__)))
    return None


@cache
def _packer(kernel: Kernel, dtype: Any) -> Callable[..., bytes]:
    operands = len(kernel.orders) + 1
    row = f"{operands}q{8 * (MOST_OPERANDS - operands)}x"
    return partial(struct.Struct(f"q8xq{row}{row}").pack, kernel.loop(CODES[dtype]))


@cache
def runner(kernel: Kernel) -> Callable[[Any], Any]:
    """As `run`, for the one argument of the most common calls, where each lookup counts."""
    packers: dict[Any, tuple[Callable[..., bytes], int]] = {}
    empty_like, launch = torch.empty_like, _launch

    def run_one(tensor: Any) -> Any:
        if (count := tensor.numel()) >= THREADS_FROM or not tensor.is_contiguous():
            return run(kernel, (tensor,), tensor.dtype)
        try:
            pack, size = packers[tensor.dtype]
        except KeyError:
            pack, size = packers[tensor.dtype] = _packer(kernel, tensor.dtype), tensor.itemsize
        result = empty_like(tensor)
        launch(pack(count, tensor.data_ptr(), result.data_ptr(), size, size))
        return result

    return run_one


def run(kernel: Kernel, tensors: Sequence[Any], dtype: Any) -> Any:
    """For tensors of a signature's types on the CPU. Contiguous ones and single numbers go straight to the loop."""
    model: Any = None
    pointers, steps = [], []
    for tensor in tensors:
        if tensor.dim():
            if not tensor.is_contiguous() or not (model is None or tensor.shape == model.shape):
                break
            model = tensor
        pointers.append(tensor.data_ptr())
        steps.append(tensor.itemsize if model is tensor else 0)
    else:
        count = (model := tensor if model is None else model).numel()
        # OpenMP destroys the threads that a region leaves out, so all take part, even if some find no chunk left.
        threads = 1 if count < THREADS_FROM else torch.get_num_threads()
        if threads == 1 or (parallel := _openmp()):
            result = torch.empty_like(model) if model.dtype is dtype else torch.empty_like(model, dtype=dtype)
            block = _packer(kernel, dtype)(count, *pointers, result.data_ptr(), *steps, dtype.itemsize)
            if threads == 1:
                _launch(block)
            elif parallel:
                parallel(_IN_CHUNKS, (ctypes.c_int64 * (len(block) // 8)).from_buffer_copy(block), threads, 0)
            return result
    result = empty_result(tensors, dtype)
    if result.numel():
        threaded(kernel.ufunc, *map(_view, tensors), threads=torch.get_num_threads(), out=_view(result))
    return result


def evaluate(kernel: Kernel, tensors: Sequence[Any], numbers: int) -> Any:
    """For tensors of any type and on any device."""
    if layouts := {str(tensor.layout) for tensor in tensors} - {str(torch.strided)}:
        raise TypeError(f"{kernel.name} takes only dense tensors, and not one of the layout {layouts.pop()}")
    types = operand_types(kernel, dtype := result_type(kernel, with_numbers(tensors, numbers)))
    given = [tensor.to("cpu", kind).resolve_conj().resolve_neg() for tensor, kind in zip(tensors, types, strict=True)]
    result = run(
        kernel,
        [tensor if tensor.data_ptr() else tensor.clone() for tensor in given],
        types[kernel.stays_real.index(False)],
    )
    return result.to(_placed(tensors).device, dtype)


def plain_operands(kernel: Kernel, arguments: Sequence[Any]) -> Sequence[Any] | None:
    """The arguments as tensors, if they are plain tensors of one type, with any of Python's real numbers."""
    dtype, has_numbers = None, False
    for argument in arguments:
        if type(argument) in (int, float):
            has_numbers = True
        elif is_plain(argument) and dtype in (None, argument.dtype):
            dtype = argument.dtype
        else:
            return None
    if dtype is None or (dtype.is_complex and True in kernel.stays_real):
        return None
    if True in kernel.is_integer and not is_plain(arguments[kernel.is_integer.index(False)]):
        return None
    if not has_numbers:
        return arguments
    return [
        a if type(a) not in (int, float) else torch.scalar_tensor(float(a), dtype=torch.float64).to(dtype)
        for a in arguments
    ]
