"""Every function of `lngamma` for JAX, with its derivatives. It needs the extra named `jax`."""

from __future__ import annotations

import contextlib
import ctypes
import importlib
import operator
import warnings
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _catalogue
from ._frameworks import xla, xla_interface
from ._frameworks.kernels import PRODUCT, Kernel, named, parameters

try:
    import jax
    import jax.numpy as jnp
    from jax.extend.core import Primitive
    from jax.interpreters import ad, batching, mlir
except ImportError as _error:
    raise ImportError("lngamma.jax needs JAX: install lngamma with the extra named 'jax', as lngamma[jax]") from _error

_TARGET = "lngamma"
_DIMENSION_NAMES = "ijklmnopqrstuvwxyz"  # Shardy's


def _register() -> bool:
    """Whether XLA can call our loops itself. This starts no backend, so devices can still be configured."""
    try:
        address = xla.handler_address(xla_interface.checked_version(jax.ffi.include_dir()))
        handler = jax.ffi.pycapsule(ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)(address))
        jax.ffi.register_ffi_target(_TARGET, {"instantiate": handler, "execute": handler}, platform="cpu")
        jax.ffi.register_ffi_target_as_batch_partitionable(_TARGET)
    except (AttributeError, TypeError, ValueError, RuntimeError) as error:
        warnings.warn(
            f"lngamma cannot use the foreign function interface of JAX {jax.__version__}: {error}. Its functions will "
            "go through jax.pure_callback, which gives the same values, but is far slower and cannot be exported.",
            RuntimeWarning,
            stacklevel=2,
        )
        return False
    return True


def _alike(arrays: Sequence[Any]) -> list[Any]:
    """With the shape, the sharding and the varying axes that JAX's own rules give them together. XLA drops the test."""
    if len(arrays) == 1:
        return list(arrays)
    common = reduce(operator.or_, (array != 0 for array in arrays))
    return [jnp.where(common | True, array, 0) for array in arrays]


def _result(*operands: Any, kernel: Kernel) -> Any:
    counted = [operand for operand, is_integer in zip(operands, kernel.is_integer, strict=True) if not is_integer]
    typical = [operand for operand, is_real in zip(operands, kernel.stays_real, strict=True) if not is_real]
    if len({operand.dtype for operand in typical}) > 1:
        raise TypeError(f"the operands of {kernel.key} must have one type, not {[a.dtype.name for a in typical]}")
    return typical[0].update(weak_type=all(operand.weak_type for operand in counted))


def _times(slope: Any, change: Any) -> Any:
    """A user's rule may hand over a tangent or a cotangent of another floating-point type."""
    return _product.bind(slope, change if change.dtype == slope.dtype else change.astype(slope.dtype), kernel=PRODUCT)


def _with_tangent(arrays: Sequence[Any], tangents: Sequence[Any], *, kernel: Kernel) -> tuple[Any, Any]:
    moving = [(place, tangent) for place, tangent in enumerate(tangents) if not isinstance(tangent, ad.Zero)]
    times = _times if kernel.declaration.is_incomplete else operator.mul
    changes = [times(_primitive.bind(*arrays, kernel=kernel.by(place)), tangent) for place, tangent in moving]
    return _primitive.bind(*arrays, kernel=kernel), reduce(operator.add, changes)


def _batched(primitive: Any, arrays: Sequence[Any], axes: Sequence[int | None], *, kernel: Kernel) -> tuple[Any, int]:
    moved = [a[None] if axis is None else jnp.moveaxis(a, axis, 0) for a, axis in zip(arrays, axes, strict=True)]
    return primitive.bind(*_alike(moved), kernel=kernel), 0


def _on_host(ufunc: np.ufunc, *arrays: Any) -> Any:
    return np.asarray(ufunc(*map(np.asarray, arrays)))


def _through_the_host(context: Any, *operands: Any, kernel: Kernel) -> Any:
    def call(*arrays: Any) -> Any:
        return jax.pure_callback(partial(_on_host, kernel.ufunc), arrays[kernel.stays_real.index(False)], *arrays)

    return mlir.lower_fun(call, multiple_results=False)(context, *operands)


def _elementwise(shape: tuple[Any, ...], arity: int) -> dict[str, Any]:
    """The attributes by which XLA knows that each device can take its own part, along all axes but the last."""
    if not 1 < len(shape) <= len(_DIMENSION_NAMES) or not all(isinstance(size, int) and size for size in shape):
        return {}
    sizes = dict(zip(_DIMENSION_NAMES, shape, strict=False))
    axes, bounds = f"[{', '.join(sizes)}]", ", ".join(f"{name}={size}" for name, size in sizes.items())
    rule = f"#sdy.op_sharding_rule<({', '.join([axes] * arity)})->({axes}) {{{bounds}}}, custom>"
    return {
        "mhlo.frontend_attributes": mlir.ir_attribute({"num_batch_dims": str(len(shape) - 1)}),
        "sdy.sharding_rule": mlir.ir.Attribute.parse(rule),
    }


def _custom_call(context: Any, *operands: Any, kernel: Kernel) -> Any:
    (result,) = context.avals_out
    xla.prepare(label := f"{kernel.key} {result.dtype.char}")
    lowering = jax.ffi.ffi_lowering(_TARGET, extra_attributes=_elementwise(result.shape, len(operands)))
    return lowering(context, *operands, kernel=label)


def _directly(*arrays: Any, kernel: Kernel) -> Any:
    """XLA gathers a call's operands onto every device unless they have an axis that is not a batch's."""
    return jnp.squeeze(_call.bind(*(jnp.expand_dims(array, -1) for array in arrays), kernel=kernel), -1)


_call = Primitive(f"{_TARGET}_call")
_call.def_abstract_eval(_result)
mlir.register_lowering(_call, _custom_call)
_is_direct = _register()


def _elementwise_primitive(name: str) -> Any:
    primitive = Primitive(name)
    compiled = jax.jit(primitive.bind, static_argnames="kernel")

    def eagerly(*arrays: Any, kernel: Kernel) -> Any:
        """JAX's debugging modes would rerun `compiled` without `jit`, which leads back here."""
        with jax.disable_jit(False), jax.debug_nans(False), jax.debug_infs(False):
            result = compiled(*arrays, kernel=kernel)
        for is_on, test, kind in (
            (jax.config.jax_debug_nans, jnp.isnan, "nan"),
            (jax.config.jax_debug_infs, jnp.isinf, "inf"),
        ):
            if is_on and test(result).any():
                raise FloatingPointError(f"invalid value ({kind}) encountered in {kernel.key}")
        return result

    with contextlib.suppress(ImportError, AttributeError):  # without this private table, `checkify` misses our NaNs
        checkify = importlib.import_module("jax._src.checkify")
        checkify.error_checks[primitive] = partial(checkify.nan_error_check, primitive)
    primitive.def_impl(eagerly)
    primitive.def_abstract_eval(_result)
    batching.primitive_batchers[primitive] = partial(_batched, primitive)
    mlir.register_lowering(primitive, _through_the_host)
    if _is_direct:
        mlir.register_lowering(primitive, mlir.lower_fun(_directly, multiple_results=False), platform="cpu")
    return primitive


_primitive = _elementwise_primitive(_TARGET)
ad.primitive_jvps[_primitive] = _with_tangent
# XLA's own product flushes a subnormal to 0, and a far tail's derivative is one.
_product = _elementwise_primitive(f"{_TARGET}_product")
ad.defbilinear(_product, lambda ct, _, b, kernel: _times(b, ct), lambda ct, a, _, kernel: _times(a, ct))


def _function(kernel: Kernel) -> Callable[..., Any]:
    signature = parameters(names := kernel.declaration.names("jax"))

    def promoted(*given: Any) -> Any:
        arguments = [jnp.asarray(argument) for argument in given]  # JAX's debugging modes run this without `jit`
        kernel.check([jnp.iscomplexobj(argument) for argument in arguments])
        counted = [
            argument for argument, is_integer in zip(arguments, kernel.is_integer, strict=True) if not is_integer
        ]
        dtype = jax.eval_shape(jnp.sin, jax.ShapeDtypeStruct((), jnp.result_type(*counted))).dtype
        working = dtype if dtype.itemsize >= 4 else np.dtype(np.float32)
        types = [np.finfo(working).dtype if is_real else working for is_real in kernel.stays_real]
        arrays = [a if a.dtype == kind else a.astype(kind) for a, kind in zip(arguments, types, strict=True)]
        result = _primitive.bind(*_alike(arrays), kernel=kernel)
        return result if dtype == working else result.astype(dtype)

    promoted.__name__ = kernel.name
    jitted = jax.jit(promoted)

    def function(*arguments: Any, **keywords: Any) -> Any:
        if keywords or len(arguments) != len(kernel.orders):
            if kernel.declaration.is_quantile and names[-1] not in keywords:
                keywords = {names[-1] if name == "p" else name: value for name, value in keywords.items()}
            arguments = signature.bind(*arguments, **keywords).args
        # A Python integer is weak, and may be too large for JAX's.
        return jitted(*[float(a) if type(a) is int else a for a in arguments])

    function.__name__ = function.__qualname__ = kernel.name
    function.__doc__, function.__signature__ = kernel.declaration.docstring("jax"), signature  # type: ignore[attr-defined]
    return function


if TYPE_CHECKING:
    from ._stubs.jax import *  # noqa: F403
else:
    globals().update({name: _function(named(name)) for name in _catalogue.FAMILY})
    psi = globals()["digamma"]
    __all__ = ["psi", *_catalogue.FAMILY]
