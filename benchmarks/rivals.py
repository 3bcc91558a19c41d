"""The other ways to get each function's values. PyTorch, JAX and Intel's MKL take part if they are installed."""

import ctypes
import importlib
import importlib.util
import os
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import special

Call = Callable[[], Any]


def inverse_digamma(y: np.ndarray) -> np.ndarray:
    x = np.where(y >= -2.22, np.exp(y) + 0.5, -1 / (y + np.euler_gamma))
    for _ in range(5):
        x = x - (special.psi(x) - y) / special.polygamma(1, x)
    return x


def log(z: np.ndarray) -> np.ndarray:
    return special.loggamma(z) if np.iscomplexobj(z) else special.gammaln(z)


# What a SciPy user would write where it has no such function, or none for complex arguments.
FORMULAS: dict[str, Callable[..., Any]] = {
    "gamma_ratio": lambda a, b: np.exp(log(a) - log(b)),
    "poch": lambda z, m: np.exp(log(z + m) - log(z)),
    "beta": lambda a, b: np.exp(log(a) + log(b) - log(a + b)),
    "betaln": lambda a, b: log(a) + log(b) - log(a + b),
    "pochln": lambda z, m: log(z + m) - log(z),
    "digamma_difference": lambda z, m: special.psi(z + m) - special.psi(z),
    "binomln": lambda n, k: log(n + 1) - log(k + 1) - log(n - k + 1),
    "multigammaln": lambda a, d: d * (d - 1) / 4 * np.log(np.pi) + sum(log(a - j / 2) for j in range(d)),
    "digammainv": inverse_digamma,
    "gamma_upper": lambda a, x: special.gammaincc(a, x) * special.gamma(a),
    **{
        f"log_{name}": lambda *arguments, name=name: np.log(getattr(special, name)(*arguments))
        for name in ("gammainc", "gammaincc", "betainc", "betaincc")
    },
    "stirling_remainder": lambda z: log(z) - (z - 0.5) * np.log(z) + z - np.log(2 * np.pi) / 2,
    "log_minus_digamma": lambda z: np.log(z) - special.psi(z),
}
IN_MKL = {"gammaln": "LGamma", "gamma": "TGamma"}


@cache
def optional(name: str) -> Any:
    return importlib.import_module(name) if importlib.util.find_spec(name) else None


@cache
def mkl() -> Any:
    os.environ["MKL_THREADING_LAYER"] = "SEQUENTIAL"
    return next((ctypes.CDLL(str(path)) for path in Path(sys.prefix, "lib").glob("libmkl_rt.so*")), None)


def by_mkl(name: str, x: np.ndarray) -> np.ndarray:
    result, routine = np.empty_like(x), getattr(mkl(), f"v{'s' if x.itemsize == 4 else 'd'}{IN_MKL[name]}")
    routine(ctypes.c_int(x.size), ctypes.c_void_p(x.ctypes.data), ctypes.c_void_p(result.ctypes.data))
    return result


def by_jax(name: str, arguments: tuple[Any, ...]) -> Any:
    jax = optional("jax")
    jax.config.update("jax_enable_x64", True)
    fixed = [k for k, argument in enumerate(arguments) if np.isscalar(argument)]
    function = jax.jit(getattr(importlib.import_module("jax.scipy.special"), name), static_argnums=fixed)
    placed = [argument if np.isscalar(argument) else jax.device_put(argument) for argument in arguments]
    return lambda: function(*placed).block_until_ready()


def by_torch(name: str, arguments: tuple[Any, ...]) -> Any:
    torch = optional("torch")
    torch.set_num_threads(1)
    return partial(getattr(torch.special, name), *(a if np.isscalar(a) else torch.from_numpy(a) for a in arguments))


def rivals(name: str, arguments: tuple[Any, ...]) -> dict[str, Call]:
    """Those that have the function for these arguments."""
    theirs = name.removeprefix("hurwitz_")
    makers: dict[str, Callable[[], Call]] = {
        "SciPy": lambda: partial(getattr(special, theirs), *arguments),
        "PyTorch": lambda: by_torch(theirs, arguments),
        "JAX": lambda: by_jax(theirs, arguments),
    }
    if name in IN_MKL and mkl() and not np.iscomplexobj(arguments[0]):
        makers["MKL"] = lambda: partial(by_mkl, name, *arguments)
    if "inc" in name:  # its loops run until the slowest point has converged, which takes minutes at large shapes
        del makers["JAX"]
    found = {}
    for rival, make in makers.items():
        try:
            (call := make())()
        except (AttributeError, TypeError, ValueError, RuntimeError):
            continue
        found[rival] = call
    if "SciPy" not in found and name in FORMULAS:
        found["SciPy formula"] = partial(FORMULAS[name], *arguments)
    return found
