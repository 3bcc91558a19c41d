"""Every function of `lngamma` for PyTorch, with its derivatives. It needs the extra named `torch`.

Each is also the operator `torch.ops.lngamma.NAME`, which any tracer or transform sees. Plain tensors go round it.
"""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from . import _catalogue
from ._frameworks.kernels import Kernel, named, parameters

try:
    import torch
    from torch.autograd import forward_ad
except ImportError as _error:
    raise ImportError(
        "lngamma.torch needs PyTorch: install lngamma with the extra named 'torch', as lngamma[torch]"
    ) from _error

from ._frameworks.tensors import (
    empty_result,
    evaluate,
    is_plain,
    operand_types,
    plain_operands,
    result_type,
    run,
    runner,
)

# The arguments' names in torch.special. Else they are `input` and `other`, or for three, `a`, `b` and `input`.
_NAMES = {"polygamma": "n input", "multigammaln": "input p"}
_library = torch.library.Library("lngamma", "DEF")


def _operator(kernel: Kernel, *tensors: Any) -> Any:
    if any(kernel.orders):
        return torch.ops.lngamma.derivative.default(kernel.key, list(tensors))
    return getattr(torch.ops.lngamma, kernel.name).default(*tensors)


def _call(kernel: Kernel, arguments: Sequence[Any]) -> Any:
    if operands := plain_operands(kernel, arguments):
        is_recorded = torch.is_grad_enabled() and True in [operand.requires_grad for operand in operands]
        return _apply_plain(kernel, *operands) if is_recorded else run(kernel, operands, operands[0].dtype)
    for argument in arguments:
        if isinstance(argument, torch.fx.Proxy):
            return argument.tracer.create_proxy("call_function", globals()[kernel.name], tuple(arguments), {})
    arguments = [a if isinstance(a, int | float | complex | torch.Tensor) else torch.as_tensor(a) for a in arguments]
    types = operand_types(kernel, dtype := result_type(kernel, arguments))
    devices = [a.device for a in arguments if torch.is_tensor(a) and (a.dim() or a.device.type != "cpu")]
    device = devices[0] if devices else "cpu" if any(map(torch.is_tensor, arguments)) else None
    tensors = [
        a.to(device, kind) if torch.is_tensor(a) else torch.full((), a * 1.0, dtype=kind, device=device)
        for a, kind in zip(arguments, types, strict=True)
    ]
    return _operator(kernel, *tensors).to(dtype)


def _backward(ctx: Any, gradient: Any, tensors: Sequence[Any] = ()) -> tuple[Any, ...]:
    """PyTorch's gradient of an analytic function has the conjugate of its derivative. It sums and casts by itself."""
    tensors, gradients = tensors or ctx.saved_tensors, list[Any]([None])
    for place, is_needed in enumerate(ctx.needs_input_grad[1:]):
        if gradient is None or not is_needed:
            gradients.append(None)
        elif (slope := _call(ctx.kernel.by(place), tensors)).is_complex():
            gradients.append(gradient * slope.conj() if tensors[place].is_complex() else (gradient * slope.conj()).real)
        else:
            gradients.append(gradient * slope)
    return tuple(gradients)


class _Plain(torch.autograd.Function):  # type: ignore[misc]
    @staticmethod
    def forward(ctx: Any, kernel: Kernel, *tensors: Any) -> Any:
        ctx.kernel = kernel
        ctx.save_for_backward(*tensors)
        return runner(kernel)(*tensors) if len(tensors) == 1 else run(kernel, tensors, tensors[0].dtype)

    @staticmethod
    def backward(ctx: Any, gradient: Any) -> tuple[Any, ...]:
        if len(ctx.needs_input_grad) == 2 and not torch.is_grad_enabled():
            (tensor,) = ctx.saved_tensors
            if is_plain(tensor) and not tensor.is_complex():
                return None, gradient * runner(ctx.kernel.by(0))(tensor)
            return _backward(ctx, gradient, (tensor,))
        return _backward(ctx, gradient)


def _private(owner: str, name: str, fallback: Any) -> Any:
    found = torch
    for part in (*owner.split("."), name):
        found = getattr(found, part, None)
    return found or fallback


# With these two, the operators have their derivatives on each level of `torch.func`. Without, in plain autograd only.
_OneLevel = _private("autograd.function", "_SingleLevelFunction", torch.autograd.Function)
_on_one_level = _private("_functorch.utils", "enable_single_level_autograd_function", contextlib.nullcontext)


# `Function.apply` first looks for transforms, in Python, and there are none.
_apply_plain = super(torch.autograd.Function, _Plain).apply  # type: ignore[misc, unused-ignore]


class _Dispatched(_OneLevel):  # type: ignore[misc, valid-type]
    """What the operators do at the dispatcher's autograd key."""

    @staticmethod
    def forward(ctx: Any, call: tuple[Kernel, bool], *tensors: Any) -> Any:
        ctx.kernel, is_recording = call
        ctx.set_materialize_grads(False)
        ctx.save_for_backward(*tensors)
        ctx.save_for_forward(*tensors)
        # PyTorch has turned both modes off here, and an outer level needs them.
        with torch.set_grad_enabled(is_recording), forward_ad._set_fwd_grad_enabled(True):
            return _below_autograd(ctx.kernel, *tensors)

    @staticmethod
    def jvp(ctx: Any, _: None, *tangents: Any) -> Any:
        with forward_ad._set_fwd_grad_enabled(True):
            tensors = [forward_ad.unpack_dual(tensor).primal for tensor in ctx.saved_tensors]
            changes = [_call(ctx.kernel.by(k), tensors) * part for k, part in enumerate(tangents) if part is not None]
            return sum(changes[1:], changes[0]).to(result_type(ctx.kernel, tensors))

    backward = staticmethod(_backward)


def _below_autograd(kernel: Kernel, *tensors: Any) -> Any:
    with torch._C._AutoDispatchBelowAutograd():
        return _operator(kernel, *tensors)


def _with_autograd(kernel: Kernel, tensors: Sequence[Any]) -> Any:
    with _on_one_level():
        return _Dispatched.apply((kernel, torch.is_grad_enabled()), *tensors)


def _fake(kernel: Kernel, tensors: Sequence[Any]) -> Any:
    return empty_result(tensors, result_type(kernel, tensors))


def _batched(kernel: Kernel, axes: Sequence[int | None], tensors: Sequence[Any]) -> tuple[Any, int]:
    moved = [t.unsqueeze(0) if axis is None else t.movedim(axis, 0) for t, axis in zip(tensors, axes, strict=True)]
    rank = max(tensor.dim() for tensor in moved)
    return _operator(kernel, *(tensor[(slice(None), *[None] * (rank - tensor.dim()))] for tensor in moved)), 0


def _define(name: str, schema: str, unpack: Callable[..., tuple[Kernel, Sequence[Any]]]) -> None:
    """`unpack` finds the kernel and its operands among an operator's arguments."""

    def batched(_: Any, axes: Sequence[Any], *arguments: Any) -> tuple[Any, int]:
        kernel, tensors = unpack(*arguments)
        return _batched(kernel, axes[1] if any(kernel.orders) else axes, tensors)

    _library.define(f"{name}({schema}) -> Tensor", tags=[torch.Tag.pt2_compliant_tag])
    _library.impl(name, lambda *arguments: evaluate(*unpack(*arguments)), "CompositeExplicitAutograd")
    _library.impl(name, lambda *arguments: _with_autograd(*unpack(*arguments)), "Autograd")
    torch.library.register_fake(f"lngamma::{name}", lambda *arguments: _fake(*unpack(*arguments)), lib=_library)
    torch.library.register_vmap(f"lngamma::{name}", batched, lib=_library)


def _into(out: Any, result: Any, arguments: Sequence[Any]) -> Any:
    """By the rules of PyTorch's own `out`."""
    if isinstance(result, torch.fx.Proxy):
        result.node.kwargs = {"out": result.tracer.create_arg(out)}
        return result
    if torch.is_grad_enabled() and (result.requires_grad or out.requires_grad):
        raise RuntimeError("functions with out=... arguments don't support automatic differentiation")
    if not torch.can_cast(result.dtype, out.dtype):
        raise RuntimeError(f"result type {result.dtype} can't be cast to the desired output type {out.dtype}")
    if out.shape != result.shape and any(out is argument for argument in arguments):
        raise RuntimeError(f"output with shape {list(out.shape)} doesn't match the shape {list(result.shape)}")
    if out.shape != result.shape and out.numel():
        warnings.warn(f"An output of shape {list(out.shape)} was resized to {list(result.shape)}", stacklevel=3)
    return (out if out.shape == result.shape else out.resize_(result.shape)).copy_(result)


def _function(kernel: Kernel) -> Callable[..., Any]:
    arity, run_one = len(kernel.orders), runner(kernel)
    signature = parameters(_NAMES.get(kernel.name, ["input", "input other", "a b input"][arity - 1]), "out")
    _define(kernel.name, ", ".join(f"Tensor x{k}" for k in range(arity)), lambda *tensors: (kernel, tensors))

    def function(*arguments: Any, out: Any = None, **keywords: Any) -> Any:
        if len(arguments) == 1 == arity and out is None and not keywords and is_plain(tensor := arguments[0]):
            return _apply_plain(kernel, tensor) if tensor.requires_grad and torch.is_grad_enabled() else run_one(tensor)
        if keywords or len(arguments) != arity:
            arguments = signature.bind(*arguments, **keywords).args
        result = _call(kernel, arguments)
        return result if out is None else _into(out, result, arguments)

    function.__name__ = function.__qualname__ = kernel.name
    function.__doc__, function.__signature__ = kernel.summary, signature  # type: ignore[attr-defined]
    return torch.compiler.allow_in_graph(function)


_define("derivative", "str key, Tensor[] operands", lambda key, tensors: (named(key), tensors))
globals().update({name: _function(named(name)) for name in _catalogue.FAMILY})
psi = globals()["digamma"]
__all__ = ["psi", *_catalogue.FAMILY]

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
