"""The compiled derivatives, which both frameworks call, over every region of `verify` and over half-integers."""

import itertools
import math

import mpmath
import numpy as np
import pytest
from cases import kernel_of, places

from lngamma._declarations import DECLARATIONS
from lngamma._frameworks.kernels import named
from lngamma._tools import reference
from lngamma._tools.checks import CHECKS, REFERENCES
from support import EPS, FAMILY, INTEGER_ARGUMENT

# The others have tests of their own, as differences of their references would take hours.
NAMES = [name for name, each in DECLARATIONS.items() if not any(each.limited)]
LIMITS = {1: 64, 2: 1024}
HALVES = [-3, -2.5, -2, -1.5, -1, -0.5, 0, 0.5, 1, 2, 3.5]
EXTREMES = [1e-200, -1e-160, 1e-20, -2 + 1e-15, 1.5, 170.5, -175.000001, 1e160]


def points_of(name, count):
    """A region of complex steps is about a part of the value, and has the modulus of the real line's."""
    for check in CHECKS:
        if check.function == name and not check.is_step and check.region != "on the cut":
            yield from zip(*(array.tolist() for array in check.arguments(count, seed=3)), strict=True)
    for values in (HALVES, EXTREMES):
        axes = [[1, 2, 3] if k == INTEGER_ARGUMENT.get(name) else values for k in range(FAMILY[name].nin)]
        yield from (tuple(map(float, point)) for point in itertools.product(*axes))


def true_derivative(name, point, path):
    """By central differences, or None where the function is not smooth."""
    sizes = [abs(x) for z in point for x in (z, z - round(z.real)) if x] or [1]
    bits = 70 + math.ceil(max(0, -math.log2(min(sizes))))
    formula = REFERENCES[name]
    if name.startswith(("barnes", "logbarnes", "stirling", "log_minus")):
        formula = lambda z, f=formula: reference.on_either_side(f, z)  # noqa: E731
    with mpmath.workprec(100 + (len(path) + 1) * (bits + math.ceil(max(0, math.log2(max(sizes)))))):
        h, values = mpmath.mpf(2) ** -bits, []
        for signs in itertools.product((1, -1), repeat=len(path)):
            moved = list(map(mpmath.mpmathify, point))
            for k, (place, sign) in enumerate(zip(path, signs, strict=True)):
                moved[place] += sign * h * 3**k
            try:
                values.append((math.prod(signs), formula(*moved)))
            except (ValueError, ZeroDivisionError):
                return None
        own = FAMILY[name](*point)
        if not np.isfinite(own) or not all(abs(value - own) <= 1e-9 * abs(own) + 1e-12 for _, value in values):
            return None
        true = mpmath.fsum(sign * value for sign, value in values) / math.prod(2 * h * 3**k for k in range(len(path)))
        return true if any(isinstance(z, complex) for z in point) else true.real


@pytest.mark.parametrize(
    ("name", "path"),
    [
        (name, path)
        for name in NAMES
        for n in LIMITS
        for path in itertools.combinations_with_replacement(places(name), n)
    ],
    ids=str,
)
def test_derivatives_hold_wherever_they_are_in_range(name, path):
    function, judged, wrong = kernel_of(name, path).ufunc, 0, []
    for point in points_of(name, 6 // len(path)):
        true = true_derivative(name, point, path)
        if true is None or abs(true) > 1e307:
            continue
        got, judged = function(*point).item(), judged + 1
        # At half-integers a derivative can be 0 by symmetry, which differences and double-double both miss a little.
        floor = 1e-28 if set(point) <= set(HALVES) else 1e-320
        if len(set(path)) == 2:
            slopes = [abs(mpmath.mpmathify(kernel_of(name, [k]).ufunc(*point).item())) for k in path]
            floor += 1e-26 * slopes[0] * slopes[1] / (abs(FAMILY[name](*point)) or 1) if name in ("beta", "poch") else 0
        if not abs(got - true) <= LIMITS[len(path)] * EPS * abs(true) + floor:
            wrong.append((point, got, mpmath.nstr(true, 17)))
    assert judged > 10
    assert wrong == []


@pytest.mark.parametrize("name", ["poch", "binomln", "gamma", "polygamma"])
def test_single_precision_is_the_rounded_double(name):
    rng = np.random.default_rng(0)
    arguments = [
        (rng.choice([-1, 1], 2000) * 10 ** rng.uniform(-9, 3, 2000)).astype("f") for _ in range(FAMILY[name].nin)
    ]
    if name in INTEGER_ARGUMENT:
        arguments[INTEGER_ARGUMENT[name]][:] = 2
    function = kernel_of(name, places(name)[:1]).ufunc
    with np.errstate(all="ignore"):
        np.testing.assert_array_equal(function(*arguments), function(*(a.astype(float) for a in arguments)).astype("f"))


@pytest.mark.parametrize("key", ["zeta", "gamma_by_1_0", "poch_by_1", "__import__('os')", "gamma_by_1 "])
def test_an_unknown_key_is_refused(key):
    with pytest.raises(ValueError, match="no function or derivative"):
        named(key)
