"""All that `lngamma.torch` takes from PyTorch's private interface. A missing part gives a warning and a fallback."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import torch
from torch.autograd import forward_ad

CODES = {torch.float32: "f", torch.float64: "d", torch.complex64: "F", torch.complex128: "D"}


def _warn(error: Exception, consequence: str) -> None:
    message = f"a private function of PyTorch {torch.__version__} is not as lngamma expects ({error}), so {consequence}"
    warnings.warn(message, RuntimeWarning, stacklevel=2)


def _plainness_test() -> Callable[[Any], bool]:
    """Whether a value is an ordinary CPU tensor of one of our types, and no mode, transform or tracer is active."""
    try:
        core = torch._C
        has_function_mode, dispatch_modes = core._is_torch_function_mode_enabled, core._len_torch_dispatch_stack
        is_transformed, is_tracing = core._are_functorch_transforms_active, core._is_tracing
        is_profiling, keys_of = core._autograd._profiler_enabled, core._dispatch_keys
        names = "CPU", "ADInplaceOrView", "AutogradCPU", "AutocastCPU"
        cpu, views, autograd, autocast = (core.DispatchKeySet(getattr(core.DispatchKey, n)).raw_repr() for n in names)
        int(forward_ad._current_level)
    except (AttributeError, TypeError) as error:
        _warn(error, "every call goes through its dispatcher, which is slower")
        return lambda _: False
    # Any wrapper, layout or lazy view has a key of its own. Inference mode leaves out those for views and autograd.
    ordinary, kinds = {cpu | views | autograd | autocast, cpu | autocast}, {torch.Tensor, torch.nn.Parameter}

    def is_plain(value: Any) -> bool:
        if has_function_mode() or dispatch_modes() or is_transformed() or is_tracing() or is_profiling():
            return False
        is_known = type(value) in kinds and value.dtype in CODES and forward_ad._current_level < 0
        return is_known and keys_of(value).raw_repr() in ordinary

    return is_plain


is_plain = _plainness_test()


def _guard() -> Callable[[], Any] | None:
    """A context in which an operator skips its autograd kernel."""
    try:
        return torch._C._AutoDispatchBelowAutograd
    except AttributeError as error:
        _warn(error, "compiled and exported graphs will hold the operator lngamma::without_autograd")
        return None


class OneLevel(NamedTuple):
    """What gives an operator its derivatives on each level of `torch.func`, as PyTorch's own have them."""

    function: type  # takes the place of `autograd.Function`
    allowed: Callable[[], Any]  # the context in which that may be applied
    forward_mode: Callable[[bool], Any]  # a context that switches forward-mode differentiation on or off


def _one_level() -> OneLevel:
    try:
        allowed = torch._functorch.utils.enable_single_level_autograd_function
        # Compiled autograd asks for a member that only `Function` has.
        members = {
            name: member for name, member in vars(torch.autograd.Function).items() if "compiled_autograd" in name
        }
        function = type("OneLevelFunction", (torch.autograd.function._SingleLevelFunction,), members)
        return OneLevel(function, allowed, forward_ad._set_fwd_grad_enabled)
    except AttributeError as error:
        _warn(error, "its functions have derivatives in torch.autograd, but not in torch.func")
        return OneLevel(torch.autograd.Function, contextlib.nullcontext, contextlib.nullcontext)


def direct_apply(function: Any) -> Callable[..., Any]:
    """`Function.apply` first looks for transforms, in Python, and a plain tensor has none."""
    return getattr(super(torch.autograd.Function, function), "apply", function.apply)


below_autograd, ONE_LEVEL = _guard(), _one_level()
