"""Points at which both frameworks' values and derivatives are checked."""

from functools import cache

import mpmath
import numpy as np

from lngamma._declarations import DECLARATIONS
from lngamma._frameworks.kernels import named
from lngamma._tools.checks import REFERENCES
from support import COMPLEX, EPS, FAMILY, INTEGER_ARGUMENT, TAILS, arguments_for

ORDINARY = {name: (2.3, 1.4)[: function.nin] for name, function in FAMILY.items()}
ORDINARY |= {"polygamma": (2.0, 2.3), "multigammaln": (3.3, 5.0), "logbarnesg": (4.3,), "barnesgln": (-1.3,)}
ORDINARY |= {"barnesg": (4.3,), "binom": (7.3, 1.4), "binomln": (7.3, 1.4)}
ORDINARY |= {name: (2.3, 1.4, 0.4)[-FAMILY[name].nin :] for name in TAILS}
HARD = [
    *((name, point) for name in ("betaln", "pochln", "digamma_difference") for point in [(1e13, 2.5), (3.0, 1e-12)]),
    ("betaln", (0.5, 1e13)),
    ("beta", (1e13, 2.5)),
    ("poch", (1e13, 0.5)),
    ("binomln", (1e15, 3.0)),
    ("binomln", (1e17, 1e17)),
    ("multigammaln", (1e12, 4.0)),
    ("digamma_difference", (-3.001, 2.0)),
    *((name, (z,)) for name in ("stirling_remainder", "log_minus_digamma") for z in (7.5, 1e12, -20.3 + 3j, -3 - 9j)),
    # A factor is singular here, and the function is smooth.
    *((name, (z,)) for name in ("rgamma", "barnesg") for z in (0.0, -1.0, -3.0, -2 + 1e-9, -2 + 0j)),
    ("gamma_ratio", (2.5, -3.0)),
    ("gamma_ratio", (-300.4, -303.0)),
    ("poch", (-3.0, 0.3)),
    ("poch", (-3.0, 6.0)),
    ("beta", (1.5, -3.5)),
    ("beta", (-0.5, -0.5)),
    ("beta", (200.25, -202.25)),
    ("binom", (5.0, 7.0)),
    ("binom", (2.5, -2.0)),
]


def shifted_to_complex(name, point):
    return tuple(x + 0.7j - k * 0.3j if DECLARATIONS[name].takes_complex[k] else x for k, x in enumerate(point))


# A real argument of a complex function has the gradients of the two parts.
MIXED = ("hurwitz_zeta", (-2.3, 1.4 + 0.4j))
POINTS = [
    *(item for item in ORDINARY.items() if item[0] not in TAILS),
    *((name, shifted_to_complex(name, ORDINARY[name])) for name in COMPLEX if name != "hurwitz_zeta"),
    *HARD,
]


def arguments_of_every_type(name):
    for is_complex in (False, True)[: 1 + (name in COMPLEX)]:
        doubles = arguments_for(name, 600, is_complex)
        with np.errstate(all="ignore"):
            singles = [a.astype("F" if np.iscomplexobj(a) else "f") for a in doubles]
        yield from (doubles, singles)


def places(name):
    return [k for k in range(FAMILY[name].nin) if k != INTEGER_ARGUMENT.get(name)]


@cache
def derivative(name, point, path):
    """By each argument of `path` in turn."""
    reference = mpmath.barnesg if name == "barnesg" else REFERENCES[name]
    flip = name in ("stirling_remainder", "log_minus_digamma") and point[0].imag < 0
    with mpmath.workdps(120):
        at = [mpmath.mpmathify(x.conjugate() if flip else x) for x in point]
        orders = [path.count(k) for k in range(len(point))]
        found = complex(
            mpmath.diff(reference, at, orders, h=mpmath.mpf(10) ** -30)
            if len(at) > 1
            else mpmath.diff(reference, at[0], orders[0], h=mpmath.mpf(10) ** -30)
        )
    return found.conjugate() if flip else found


def assert_derivative(got, name, point, path):
    true, eps = derivative(name, point, path), 24 * 5 ** (len(path) - 1)
    assert abs(complex(got) - true) <= eps * EPS * abs(true) + 1e-56, (name, point, path, got, true)


def kernel_of(name, path):
    kernel = named(name)
    for place in path:
        kernel = kernel.by(place)
    return kernel
