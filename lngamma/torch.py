"""Every function of `lngamma` for PyTorch, with derivatives of any order. It needs the extra named `torch`.

Each is also the operator `torch.ops.lngamma.NAME`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from . import _catalogue
from ._frameworks.kernels import KERNELS, Kernel
from ._frameworks.rules import RULES

try:
    import torch
    from torch.autograd import forward_ad
except ImportError as _error:
    raise ImportError(
        "lngamma.torch needs PyTorch: install lngamma with the extra named 'torch', as lngamma[torch]"
    ) from _error

_CODES = {torch.float32: "f", torch.float64: "d", torch.complex64: "F", torch.complex128: "D"}


def _result_type(kernel: Kernel, arguments: Sequence[Any]) -> Any:
    kernel.check([a.is_complex() if torch.is_tensor(a) else isinstance(a, complex) for a in arguments])
    counted = [argument for argument, whole in zip(arguments, kernel.is_whole, strict=True) if not whole]
    dtype = torch.result_type(counted[0], counted[-1])
    return dtype if dtype.is_floating_point or dtype.is_complex else torch.get_default_dtype()


def _operand_types(kernel: Kernel, dtype: Any) -> list[Any]:
    """Half precision is computed in single."""
    working = dtype if dtype in _CODES else torch.complex64 if dtype.is_complex else torch.float32
    real = torch.float64 if working in (torch.float64, torch.complex128) else torch.float32
    return [real if whole else working for whole in kernel.is_whole]


def _empty_result(kernel: Kernel, *tensors: Any) -> Any:
    shape = torch.broadcast_shapes(*(tensor.shape for tensor in tensors))
    return tensors[-1].new_empty(shape, dtype=_result_type(kernel, tensors))


def _evaluate(kernel: Kernel, *tensors: Any) -> Any:
    """On the CPU, and in a type that we have, NumPy's arrays share the tensors' memory at any strides."""
    types = _operand_types(kernel, dtype := _result_type(kernel, tensors))
    arrays = [tensor.to(kind).numpy(force=True) for tensor, kind in zip(tensors, types, strict=True)]
    shape = torch.broadcast_shapes(*(tensor.shape for tensor in tensors))
    result = torch.empty(shape, dtype=types[kernel.is_whole.index(False)], device="cpu")
    kernel.ufunc(*arrays, out=result.numpy())
    return result.to(tensors[-1].device, dtype)


def _batched(call: Callable[..., Any], _info: Any, axes: Sequence[int | None], *tensors: Any) -> tuple[Any, int]:
    moved = [t.unsqueeze(0) if axis is None else t.movedim(axis, 0) for t, axis in zip(tensors, axes, strict=True)]
    rank = max(tensor.dim() for tensor in moved)
    return call(*(tensor[(slice(None), *[None] * (rank - tensor.dim()))] for tensor in moved)), 0


def _slope(kernel: Kernel, place: int, value: Any, tensors: Sequence[Any]) -> Any:
    if (rule := RULES[kernel.name][place]) is None:
        raise kernel.no_gradient(place)
    types = _operand_types(kernel, value.dtype)
    operands = torch.broadcast_tensors(*(tensor.to(kind) for tensor, kind in zip(tensors, types, strict=True)))
    return rule(_NAMES, value, *operands)


def _save(ctx: Any, inputs: Sequence[Any], output: Any) -> None:
    ctx.set_materialize_grads(False)
    ctx.save_for_backward(output, *inputs)
    ctx.save_for_forward(output, *inputs)


def _backward(kernel: Kernel, ctx: Any, gradient: Any) -> tuple[Any, ...]:
    """PyTorch's gradient of an analytic function has the conjugate of its derivative."""
    value, *tensors = ctx.saved_tensors
    gradients: list[Any] = []
    for place, tensor in enumerate(tensors):
        if gradient is None or not ctx.needs_input_grad[place]:
            gradients.append(None)
            continue
        product = gradient * _slope(kernel, place, value, tensors).conj()
        gradients.append((product if tensor.is_complex() else product.real).sum_to_size(tensor.shape).to(tensor.dtype))
    return tuple(gradients)


def _tangent(kernel: Kernel, ctx: Any, *tangents: Any) -> Any:
    # PyTorch turns forward mode off here, and an outer `jvp` would then take the slope for a constant.
    with forward_ad._set_fwd_grad_enabled(True):
        value, *tensors = (forward_ad.unpack_dual(tensor).primal for tensor in ctx.saved_tensors)
        changes = [_slope(kernel, k, value, tensors) * part for k, part in enumerate(tangents) if part is not None]
        return sum(changes[1:], changes[0]).to(value.dtype)


def _function(kernel: Kernel) -> Callable[..., Any]:
    schema = f"({', '.join(f'Tensor x{k}' for k in range(kernel.ufunc.nin))}) -> Tensor"
    operator = torch.library.custom_op(
        f"lngamma::{kernel.name}", lambda *tensors: _evaluate(kernel, *tensors), mutates_args=(), schema=schema
    )
    operator.register_fake(partial(_empty_result, kernel))
    operator.register_vmap(partial(_batched, operator))
    operator.register_autograd(partial(_backward, kernel), setup_context=_save)

    class Differentiable(torch.autograd.Function):  # type: ignore[misc]
        """An operator's own rule serves neither forward mode nor `torch.func`."""

        forward = staticmethod(lambda *tensors: operator(*tensors))
        setup_context = staticmethod(_save)
        backward = staticmethod(partial(_backward, kernel))
        jvp = staticmethod(partial(_tangent, kernel))
        vmap = staticmethod(partial(_batched, lambda *tensors: Differentiable.apply(*tensors)))

    def function(*arguments: Any) -> Any:
        arguments = tuple(
            a if isinstance(a, int | float | complex | torch.Tensor) else torch.as_tensor(a) for a in arguments
        )
        types = _operand_types(kernel, dtype := _result_type(kernel, arguments))
        device = max(filter(torch.is_tensor, arguments), key=torch.Tensor.dim, default=torch.empty(0)).device
        tensors = [
            a.to(device, kind) if torch.is_tensor(a) else torch.full((), a, dtype=kind, device=device)
            for a, kind in zip(arguments, types, strict=True)
        ]
        return Differentiable.apply(*tensors).to(dtype)

    function.__name__ = function.__qualname__ = Differentiable.__name__ = kernel.name
    function.__doc__ = kernel.summary
    return torch.compiler.allow_in_graph(function)


_FUNCTIONS = {name: _function(kernel) for name, kernel in KERNELS.items()}
_NAMES = SimpleNamespace(**_FUNCTIONS, where=torch.where, real=torch.real, round=torch.round)
globals().update({name: _FUNCTIONS[name] for name in _catalogue.FAMILY})
psi = _FUNCTIONS["digamma"]
__all__ = ["psi", *_catalogue.FAMILY]

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
