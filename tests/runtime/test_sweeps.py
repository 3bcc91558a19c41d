"""Dense sweeps of the real line's table rows and windows, against the double-double formulas, which share neither."""

from functools import cache

import mpmath
import numpy as np
import pytest

import lngamma
from lngamma._compiler.recipe import Recipe
from lngamma._compiler.ufuncs import make_ufunc
from lngamma._tables import rows_of, table
from support import EPS

BARNES_SLOPE_AT_1 = mpmath.workdps(40)(lambda: (mpmath.log(2 * mpmath.pi) - 1) / 2)()
POINTS = 2000  # a row
FUNCTIONS = {name: getattr(lngamma, name) for name in ("gammaln", "gamma", "digamma", "barnesgln")}
FUNCTIONS["trigamma"] = lambda x: lngamma.polygamma(1, x)


@cache
def in_double_double(name):
    return make_ufunc(name, Recipe(f"quad:reference_{name}", ("d->dd",)))


def worst(name, x):
    """Closer to a zero than this, the reference's own error would count."""
    high, low = in_double_double(name)(x)
    judged = np.isfinite(high) & (abs(high) > (1e-290 if name == "gamma" else 1e-11))
    x, high, low = x[judged], high[judged], low[judged]
    ulps = abs(FUNCTIONS[name](x) - high - low) / np.spacing(abs(high))
    return ulps.max(), x[ulps.argmax()]


def spread(left, right, count=POINTS):
    """Points of each interval, crowded towards its ends, where a polynomial's error is largest."""
    share = np.sin(np.random.default_rng(0).uniform(0, np.pi / 2, (len(left), count))) ** 2
    return (left[:, None] + (right - left)[:, None] * share).ravel()


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("side", [1, -1])
def test_every_row_and_the_binades_beside_the_tables(name, side):
    ends = (np.arange(32.5, 64) * 2.0 ** np.arange(-14, 5)[:, None]).ravel()
    assert worst(name, side * spread(ends[:-1], ends[1:]))[0] <= 0.6


@pytest.mark.parametrize(("name", "source"), [("gammaln", "loggamma"), ("digamma", "digamma")])
def test_both_sides_of_every_window_about_a_negative_zero(name, source):
    zeros = table(f"line-{source}")["negative_zeros"]
    centre, slope = np.array(rows_of(zeros))[:, [0, 3]].T
    reach = 2 * zeros["window"] / slope
    assert worst(name, spread(centre - reach, centre + reach, 10 * POINTS))[0] <= 0.6


@pytest.mark.parametrize(("left", "right"), [(0, 0.5), (0.5, 9), (9, 300), (-12, 0)])
@pytest.mark.parametrize("name", ["loggamma", "digamma", "gamma", "rgamma", "logbarnesg"])
def test_complex_steps_beside_the_real_derivatives(name, left, right):
    x = np.random.default_rng(0).uniform(left, min(right, 150), 200_000)
    x = abs(x) if name.startswith("log") else x
    high, low = in_double_double("digamma")(x)
    barnes = (lngamma.quad.DoubleDouble(high, low) - 1) * (lngamma.quad.DoubleDouble(x) - 1) + BARNES_SLOPE_AT_1
    slopes = {"loggamma": high, "digamma": lngamma.polygamma(1, x), "logbarnesg": barnes.hi}
    slope = (slopes | {"gamma": high * lngamma.gamma(x), "rgamma": -high * lngamma.rgamma(x)})[name]
    value = getattr(lngamma, name)(x + 2.0**-80 * 1j)
    size = np.maximum(abs(slope), np.minimum(abs(value), 1))
    assert np.max(abs(value.imag * 2.0**80 - slope) / size) <= 16 * EPS
