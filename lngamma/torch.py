"""Every function of `lngamma` for PyTorch, with its derivatives. It needs the extra named `torch`.

Each is also the operator `torch.ops.lngamma.NAME`, which any tracer or transform sees. Plain tensors go round it.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _catalogue
from ._frameworks.kernels import Kernel, named, parameters

try:
    import torch
    from torch.autograd import forward_ad
    from torch.compiler import is_dynamo_compiling
except ImportError as _error:
    raise ImportError(
        "lngamma.torch needs PyTorch: install lngamma with the extra named 'torch', as lngamma[torch]"
    ) from _error

from ._frameworks.tensors import (
    empty_result,
    evaluate,
    operand_types,
    plain_operands,
    result_type,
    run,
    runner,
    with_numbers,
)
from ._frameworks.torch_internals import ONE_LEVEL, below_autograd, direct_apply, is_plain

_NUMBERS = int, float, complex, torch.SymInt, torch.SymFloat
_library = torch.library.Library("lngamma", "DEF")


class _Call(NamedTuple):
    """An operator's arguments. It promotes their types itself, so that a traced model follows its inputs' types."""

    kernel: Kernel
    tensors: Sequence[Any]
    numbers: int = 0  # has a bit for each operand that stands for a Python number, whose type is weak

    @property
    def dtype(self) -> Any:
        return result_type(self.kernel, with_numbers(self.tensors, self.numbers))

    def dispatch(self) -> Any:
        numbers = [self.numbers] * bool(self.numbers)
        if any(self.kernel.orders):
            return torch.ops.lngamma.derivative.default(self.kernel.key, list(self.tensors), *numbers)
        return getattr(torch.ops.lngamma, self.kernel.name).default(*self.tensors, *numbers)


def _dispatched(kernel: Kernel, arguments: Sequence[Any]) -> Any:
    for argument in arguments:
        if isinstance(argument, torch.fx.Proxy):
            return argument.tracer.create_proxy("call_function", globals()[kernel.name], tuple(arguments), {})
    device = "cpu" if any(map(torch.is_tensor, arguments)) else None
    tensors, numbers = [], 0
    for place, argument in enumerate(arguments):
        if isinstance(argument, _NUMBERS):
            # `torch.compile` can keep a number symbolic in a product, but not in a tensor's constructor.
            if isinstance(argument, complex):
                argument = torch.full((), argument, dtype=torch.complex128, device=device)
            else:
                argument = torch.ones((), dtype=torch.float64, device=device) * (argument * 1.0)
            numbers |= 1 << place
        tensors.append(argument if torch.is_tensor(argument) else torch.as_tensor(argument, device=device))
    return _Call(kernel, tensors, numbers).dispatch()


def _is_recording() -> bool:
    """Inference mode switches autograd off, whatever `enable_grad` says."""
    return torch.is_grad_enabled() and not torch.is_inference_mode_enabled()


def _call(kernel: Kernel, arguments: Sequence[Any]) -> Any:
    if not (operands := plain_operands(kernel, arguments)):
        return _dispatched(kernel, arguments)
    is_recorded = True in [operand.requires_grad for operand in operands] and _is_recording()
    return _apply_plain(kernel, *operands) if is_recorded else run(kernel, operands, operands[0].dtype)


def _gradients(ctx: Any, gradient: Any, tensors: Sequence[Any], slope_in: Callable[[Kernel], Any]) -> tuple[Any, ...]:
    """PyTorch's gradient of an analytic function has the conjugate of its derivative. It sums and casts by itself."""
    gradients: list[Any] = [None]
    for place, is_needed in enumerate(ctx.needs_input_grad[1:]):
        if gradient is None or not is_needed:
            gradients.append(None)
        elif (slope := slope_in(ctx.kernel.by(place))).is_complex():
            gradients.append(gradient * slope.conj() if tensors[place].is_complex() else (gradient * slope.conj()).real)
        else:
            gradients.append(gradient * slope)
    return tuple(gradients)


@torch.compiler.disable
def _uncompiled(backward: Callable[..., tuple[Any, ...]], ctx: Any, gradient: Any) -> tuple[Any, ...]:
    """Compiled autograd would try to trace the choice of a kernel, and its launch."""
    return backward(ctx, gradient)


class _Plain(torch.autograd.Function):  # type: ignore[misc]
    @staticmethod
    def forward(ctx: Any, kernel: Kernel, *tensors: Any) -> Any:
        ctx.kernel = kernel
        ctx.save_for_backward(*tensors)
        return runner(kernel)(*tensors) if len(tensors) == 1 else run(kernel, tensors, tensors[0].dtype)

    @staticmethod
    def backward(ctx: Any, gradient: Any) -> tuple[Any, ...]:
        if is_dynamo_compiling():
            return _uncompiled(_Plain.backward, ctx, gradient)
        tensors = ctx.saved_tensors
        if len(tensors) == 1 and not torch.is_grad_enabled() and is_plain(tensors[0]) and not tensors[0].is_complex():
            return None, gradient * runner(ctx.kernel.by(0))(tensors[0])
        return _gradients(ctx, gradient, tensors, lambda kernel: _call(kernel, tensors))


_apply_plain = direct_apply(_Plain)


class _Dispatched(ONE_LEVEL.function):  # type: ignore[misc, name-defined]
    """What the operators do at the dispatcher's autograd key."""

    @staticmethod
    def forward(ctx: Any, settings: tuple[Kernel, int, bool], *tensors: Any) -> Any:
        ctx.kernel, ctx.numbers, is_recording = settings
        ctx.set_materialize_grads(False)
        ctx.save_for_backward(*tensors)
        ctx.save_for_forward(*tensors)
        if not below_autograd:
            return torch.ops.lngamma.without_autograd.default(ctx.kernel.key, list(tensors), ctx.numbers)
        # PyTorch has turned both modes off here, and an outer level needs them.
        with torch.set_grad_enabled(is_recording), ONE_LEVEL.forward_mode(True), below_autograd():
            return _Call(ctx.kernel, tensors, ctx.numbers).dispatch()

    @staticmethod
    def jvp(ctx: Any, _: None, *tangents: Any) -> Any:
        with ONE_LEVEL.forward_mode(True):
            # There is only the level 0. A compiled graph enters it without telling `forward_ad`.
            tensors = [forward_ad.unpack_dual(tensor, level=0).primal for tensor in ctx.saved_tensors]
            slopes = {
                k: _Call(ctx.kernel.by(k), tensors, ctx.numbers) for k, part in enumerate(tangents) if part is not None
            }
            changes = [slope.dispatch() * tangents[k] for k, slope in slopes.items()]
            return sum(changes[1:], changes[0]).to(_Call(ctx.kernel, tensors, ctx.numbers).dtype)

    @staticmethod
    def backward(ctx: Any, gradient: Any) -> tuple[Any, ...]:
        if is_dynamo_compiling():
            return _uncompiled(_Dispatched.backward, ctx, gradient)
        tensors = ctx.saved_tensors
        return _gradients(ctx, gradient, tensors, lambda kernel: _Call(kernel, tensors, ctx.numbers).dispatch())


def _with_autograd(call: _Call) -> Any:
    with ONE_LEVEL.allowed():
        return _Dispatched.apply((call.kernel, call.numbers, torch.is_grad_enabled()), *call.tensors)


def _batched(call: _Call, axes: Sequence[int | None]) -> tuple[Any, int]:
    """A batch of single numbers must be promoted as one is, so the types are settled before the axes are added."""
    pairs = list(zip(call.tensors, axes, strict=False))
    dtype = call._replace(tensors=[t.new_empty((0,) * (t.dim() - (axis is not None))) for t, axis in pairs]).dtype
    moved = [t.unsqueeze(0) if axis is None else t.movedim(axis, 0) for t, axis in pairs]
    rank, device = max(tensor.dim() for tensor in moved), next(t.device for t, axis in pairs if axis is not None)
    aligned = [
        tensor.to(device, kind)[(slice(None), *[None] * (rank - tensor.dim()))]
        for tensor, kind in zip(moved, operand_types(call.kernel, dtype), strict=True)
    ]
    return _Call(call.kernel, aligned).dispatch().to(dtype), 0


def _define(name: str, operands: str, unpack: Callable[..., _Call], has_autograd: bool = True) -> None:
    """`unpack` makes a call of the operator's arguments."""

    def fake(*arguments: Any) -> Any:
        return empty_result((call := unpack(*arguments)).tensors, call.dtype)

    def batched(_: Any, axes: Sequence[Any], *arguments: Any) -> tuple[Any, int]:
        return _batched(unpack(*arguments), axes[1] if isinstance(arguments[0], str) else axes)

    _library.define(f"{name}({operands}, int numbers=0) -> Tensor", tags=[torch.Tag.pt2_compliant_tag])
    _library.impl(name, lambda *arguments: evaluate(*unpack(*arguments)), "CompositeExplicitAutograd")
    if has_autograd:
        _library.impl(name, lambda *arguments: _with_autograd(unpack(*arguments)), "Autograd")
    torch.library.register_fake(f"lngamma::{name}", fake, lib=_library)
    torch.library.register_vmap(f"lngamma::{name}", batched, lib=_library)


def _into(out: Any, result: Any, arguments: Sequence[Any]) -> Any:
    """By the rules of PyTorch's own `out`."""
    if isinstance(result, torch.fx.Proxy):
        result.node.kwargs = {"out": result.tracer.create_arg(out)}
        return result
    if (result.requires_grad or out.requires_grad) and _is_recording():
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
    signature = parameters(kernel.declaration.names("torch"), "out")
    operands = ", ".join(f"Tensor x{k}" for k in range(arity))
    _define(kernel.name, operands, lambda *arguments: _Call(kernel, arguments[:arity], *arguments[arity:]))

    @torch.compiler.allow_in_graph
    def in_a_graph(*arguments: Any, out: Any = None, **keywords: Any) -> Any:
        """What `torch.compile` records. It never goes round the dispatcher, whose state a compiled graph may hide."""
        result = _dispatched(kernel, arguments := signature.bind(*arguments, **keywords).args)
        return result if out is None else _into(out, result, arguments)

    def function(*arguments: Any, out: Any = None, **keywords: Any) -> Any:
        if is_dynamo_compiling():
            return in_a_graph(*arguments, out=out, **keywords)
        if len(arguments) == 1 == arity and out is None and not keywords and is_plain(tensor := arguments[0]):
            return _apply_plain(kernel, tensor) if tensor.requires_grad and _is_recording() else run_one(tensor)
        if keywords or len(arguments) != arity:
            arguments = signature.bind(*arguments, **keywords).args
        result = _call(kernel, arguments)
        return result if out is None else _into(out, result, arguments)

    function.__name__ = function.__qualname__ = in_a_graph.__name__ = kernel.name
    # `torch.compile` limits the number of graphs for each code object.
    function.__code__ = function.__code__.replace(co_name=kernel.name)
    function.__doc__, function.__signature__ = kernel.declaration.docstring("torch"), signature  # type: ignore[attr-defined]
    return function


for _name in ("derivative", "without_autograd"):
    _define(_name, "str key, Tensor[] operands", lambda key, *rest: _Call(named(key), *rest), _name == "derivative")
if TYPE_CHECKING:
    from ._stubs.torch import *  # noqa: F403
else:
    globals().update({name: _function(named(name)) for name in _catalogue.FAMILY})
    psi = globals()["digamma"]
    __all__ = ["psi", *_catalogue.FAMILY]
