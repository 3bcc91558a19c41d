"""Every function of `lngamma` for JAX, with derivatives of any order. It needs the extra named `jax`."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Callable
from functools import cache, partial
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _catalogue
from ._frameworks import xla
from ._frameworks.kernels import KERNELS, Kernel
from ._frameworks.rules import RULES

try:
    import jax
    import jax.numpy as jnp
    from jax.custom_derivatives import SymbolicZero
except ImportError as _error:
    raise ImportError("lngamma.jax needs JAX: install lngamma with the extra named 'jax', as lngamma[jax]") from _error

_registering = threading.Lock()


@cache
def _target(name: str, signature: str) -> str | None:
    """The name under which XLA knows the loop, or None if its interface is not the one that we can serve."""
    loop = _catalogue.loop(name, signature)
    try:
        if not (version := xla.interface_version(jax.ffi.include_dir())):
            return None
        jax.devices("cpu")  # with the backend started, a refusal comes here and not in the user's next call
        handler = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)(xla.handler_address(loop, signature, version))
        target = f"lngamma_{name}_{signature.partition('-')[0]}"
        jax.ffi.register_ffi_target(target, jax.ffi.pycapsule(handler), platform="cpu")
    except (AttributeError, TypeError, ValueError, RuntimeError):
        return None
    return target


def _evaluate(kernel: Kernel, *arrays: Any) -> Any:
    """For arrays of one shape, and of the types of one signature."""
    result = jax.ShapeDtypeStruct(arrays[0].shape, jnp.result_type(*arrays))

    def through_the_host(*arrays: Any) -> Any:
        return jax.pure_callback(partial(_on_host, kernel.ufunc), result, *arrays, vmap_method="broadcast_all")

    with _registering:
        target = _target(kernel.name, kernel.signature(result.dtype.char))
    if target is None:
        return through_the_host(*arrays)
    direct = jax.ffi.ffi_call(target, result, vmap_method="broadcast_all")
    return jax.lax.platform_dependent(*arrays, cpu=direct, default=through_the_host)


def _on_host(ufunc: np.ufunc, *arrays: Any) -> Any:
    return np.asarray(ufunc(*map(np.asarray, arrays)))


def _function(kernel: Kernel) -> Callable[..., Any]:
    differentiable = jax.custom_jvp(lambda *arrays: _evaluate(kernel, *arrays))

    def with_tangent(arrays: Any, tangents: Any) -> tuple[Any, Any]:
        value, total = differentiable(*arrays), None
        for place, (rule, tangent) in enumerate(zip(RULES[kernel.name], tangents, strict=True)):
            if not isinstance(tangent, SymbolicZero):
                if rule is None:
                    raise kernel.no_gradient(place)
                change = rule(_NAMES, value, *arrays) * tangent
                total = change if total is None else total + change
        return value, jnp.zeros_like(value) if total is None else total.astype(value.dtype)

    differentiable.defjvp(with_tangent, symbolic_zeros=True)

    @jax.jit
    def promoted(*arguments: Any) -> Any:
        kernel.check([jnp.iscomplexobj(argument) for argument in arguments])
        dtype = jnp.result_type(float, *(a for a, whole in zip(arguments, kernel.is_whole, strict=True) if not whole))
        working = dtype if dtype.itemsize >= 4 else np.dtype(np.float32)
        types = [np.finfo(working).dtype if whole else working for whole in kernel.is_whole]
        return differentiable(*jnp.broadcast_arrays(*map(jnp.asarray, arguments, types))).astype(dtype)

    def function(*arguments: Any) -> Any:
        return promoted(*arguments)

    function.__name__ = function.__qualname__ = kernel.name
    function.__doc__ = kernel.summary
    return function


_FUNCTIONS = {name: _function(kernel) for name, kernel in KERNELS.items()}
_NAMES = SimpleNamespace(**_FUNCTIONS, where=jnp.where, real=jnp.real, round=jnp.round)
globals().update({name: _FUNCTIONS[name] for name in _catalogue.FAMILY})
psi = _FUNCTIONS["digamma"]
__all__ = ["psi", *_catalogue.FAMILY]

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
