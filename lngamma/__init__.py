"""The gamma and Barnes G functions as fast, accurate NumPy ufuncs that also work inside numba code.

Each function is compiled when it is first called, and cached on disk. `lngamma.jax` and `lngamma.torch` have the same
functions with derivatives, and `lngamma.quad` has ln Γ and ln G to 30 digits.
"""

from __future__ import annotations

import sys as _sys
import typing as _typing
from importlib import import_module as _import_module
from importlib import util as _util

from . import _catalogue, _declarations
from ._tables import TableError
from ._threads import threaded

__version__ = "0.5.0"

if _typing.TYPE_CHECKING:  # mypy knows this constant only by its own name
    from . import jax as jax
    from . import quad as quad
    from . import sums as sums
    from . import torch as torch
    from ._stubs.ufuncs import *  # noqa: F403
else:
    _catalogue.FAMILY.update({name: _catalogue.declare(each) for name, each in _declarations.DECLARATIONS.items()})
    globals().update(_catalogue.FAMILY, psi=_catalogue.FAMILY["digamma"])

    def _submodule(name: str) -> object:
        """Without its import lock, which a thread that imports it holds while it waits for this package."""
        spec = _util.find_spec(f"{__name__}.{name}")
        if spec.name not in _sys.modules:
            spec.loader.exec_module(module := _util.module_from_spec(spec))
            _sys.modules.setdefault(spec.name, module)
        return _sys.modules[spec.name]

    quad, sums = _submodule("quad"), _submodule("sums")  # at once, as numba must know their ufuncs before it compiles

    def __getattr__(name: str) -> object:
        if name in ("jax", "torch"):
            return _import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


# Type checkers need this list spelled out.
# ruff: noqa: F405
__all__ = [
    "TableError",
    "barnesg",
    "barnesgln",
    "beta",
    "betainc",
    "betaincc",
    "betainccinv",
    "betaincinv",
    "betaln",
    "binom",
    "binomln",
    "digamma",
    "digamma_difference",
    "digammainv",
    "gamma",
    "gamma_ratio",
    "gamma_upper",
    "gammainc",
    "gammaincc",
    "gammainccinv",
    "gammaincinv",
    "gammaln",
    "gammasgn",
    "hurwitz_zeta",
    "log_betainc",
    "log_betaincc",
    "log_double_gamma",
    "log_gammainc",
    "log_gammaincc",
    "log_minus_digamma",
    "logbarnesg",
    "loggamma",
    "multigammaln",
    "poch",
    "pochln",
    "polygamma",
    "psi",
    "rgamma",
    "stirling_remainder",
    "threaded",
]
