"""The derivatives of the incomplete functions, over every region of `verify`, far out, and at the domain's edges."""

import itertools
import math

import mpmath
import numpy as np
import pytest
from cases import kernel_of
from tail_oracle import true_derivative

from lngamma._tools.check import Check
from lngamma._tools.checks import CHECKS, REFERENCES
from support import EPS, FAMILY, INF, TAILS

REGULARISED = [name for name in TAILS if name != "gamma_upper"]
MORE_REGIONS = {
    "gamma": {
        "far out": lambda s: (s.sizes(-30, 3), s.sizes(0, 100)),
        "huge a": lambda s: (a := s.sizes(15, 60), a * s.sizes(-2, 2)),
        "tiny a": lambda s: (s.sizes(-100, 0), s.sizes(-20, 1)),
    },
    "beta": {
        "far out": lambda s: (s.sizes(-3, 3), s.sizes(3, 18), s.line(0, 1)),
        "huge b": lambda s: (s.sizes(-8, 2), b := s.sizes(150, 280), s.sizes(-2, 2) / b),
        "tiny shapes": lambda s: (s.sizes(-100, 0), s.sizes(-100, 1), s.line(0, 1) ** 3),
    },
}


def paths(name):
    return [path for n in (1, 2) for path in itertools.combinations_with_replacement(range(FAMILY[name].nin), n)]


def points(name, count):
    """All four tails of a family have the same points, so that they share their references."""
    regions = [check for check in CHECKS if check.function == name and check.region != "all magnitudes"]
    if not name.endswith("inv"):
        regions += [
            Check(name, label, 0, draw) for label, draw in MORE_REGIONS["beta" if "beta" in name else "gamma"].items()
        ]
    return [point for check in regions for point in zip(*(a.tolist() for a in check.arguments(count, 5)), strict=True)]


@pytest.mark.parametrize("name", REGULARISED)
def test_every_region(name):
    """A second derivative passes through zeros, so its floor is the first derivative over the argument's scale."""
    wrong = []
    for point in points(name, 3 if "beta" in name else 6):
        least = min(point[:-1])
        for path in paths(name):
            got, true = kernel_of(name, path).ufunc(*point).item(), true_derivative(name, point, path)
            size = abs(true)
            if len(path) == 2:
                size = max(size, abs(true_derivative(name, point, path[:1])) / (1 + point[path[1]]))
            limit = (64 * EPS if len(path) == 1 else 1e-11) * (1 + least) ** (len(path) / 2 * name.endswith("inv"))
            if not (
                abs(got - true) <= limit * size + 1e-305 or (abs(true) > 1e308 and got == math.copysign(INF, true))
            ):
                wrong.append((point, path, got, float(true)))
    assert wrong == []


@pytest.mark.parametrize(
    ("name", "point", "path"),
    [
        *(("log_gammaincc", point, (1, 1)) for point in [(3.5, 1e3), (1e-3, 1e15), (40.0, 1e100)]),
        *(("log_betaincc", point, (2, 2)) for point in [(2.5, 1e20, 1e-12), (0.5, 1e200, 1e-190)]),
        ("log_betainc", (1e15, 3.0, 1 - 1e-9), (2, 2)),
        *(("log_gammaincc", (a, x), (0, 1)) for a in (1e-5, 1e-40) for x in (1e-30, 0.69)),
        *(("log_betaincc", (1e-30, b, 0.01), path) for b in (1e-50, 1e-9, 5.0) for path in [(0, 1), (0, 2)]),
        ("betainc", (1e-11, 1e-20, 0.2), (0, 2)),
        *(("betainc", (2.5, 1e290, 3e-290), path) for path in [(0,), (1,), (0, 1), (1, 2)]),
        *(("gammaincinv", (0.4, 1e-150), path) for path in [(1,), (0, 1), (1, 1)]),
        ("gammainccinv", (1e-200, 1e-197), (1,)),
        ("betaincinv", (0.7, 30.0, 1e-250), (2,)),
        ("betainccinv", (30.0, 0.7, 1e-250), (2,)),
    ],
    ids=str,
)
def test_relative_accuracy_where_terms_cancel_or_leave_the_range(name, point, path):
    true = float(true_derivative(name, point, path))
    assert true and kernel_of(name, path).ufunc(*point) == pytest.approx(true, rel=256 * EPS, abs=0)


def test_a_derivative_beyond_the_stated_range_is_nan():
    assert np.isnan(kernel_of("gammainc", [0]).ufunc(1e40, 1e40))
    assert np.isnan(kernel_of("log_betaincc", [0, 2]).ufunc(1e-200, 1e-150, 0.3))
    assert kernel_of("log_gammainc", [0]).ufunc(1e40, 1e39) == pytest.approx(math.log(0.1), rel=8 * EPS)


def edges(name):
    """Each point on an edge, with two points that approach it."""
    is_inverse, is_beta = name.endswith("inv"), "beta" in name
    for shapes in itertools.product([0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5], *[[0.5, 1.0, 2.0]] * is_beta):
        yield (*shapes, 0.0), [(*shapes, x) for x in (1e-40, 1e-80)]
        if name != "gamma_upper" and (is_beta or is_inverse):
            yield (*shapes[::-1], 1.0), [(*shapes[::-1], 1 - x) for x in (2.0**-26, 2.0**-52)]
        else:
            yield (*shapes, INF), [(*shapes, x) for x in (1e20, 1e40)]
    for other, x in itertools.product([(0.5,), (3.0,)] if is_beta else [()], [0.2, 0.9] * (not is_inverse)):
        for order in (1, -1)[: 1 + is_beta] if name != "gamma_upper" else ():
            yield (*(0.0, *other)[::order], x), [(*(a, *other)[::order], x) for a in (1e-20, 1e-40)]


@pytest.mark.parametrize("name", TAILS)
def test_the_derivative_at_an_edge_is_the_limit_from_inside(name):
    wrong = []
    for (edge, inside), path in itertools.product(edges(name), paths(name)):
        function = kernel_of(name, path).ufunc
        got, far, near = (function(*point).item() for point in (edge, *inside))
        if math.isinf(got):
            is_limit = (near * got > 0 and abs(near) > 1.005 * abs(far)) or near == got
        else:
            is_limit = abs(near - got) <= 1e-12 * abs(got) + 4 * EPS * (got == 0) or abs(near - got) <= 0.7 * abs(
                far - got
            )
        if not is_limit:
            wrong.append((edge, path, got, far, near))
    assert wrong == []


@pytest.mark.parametrize("path", paths("gamma_upper"), ids=str)
def test_the_unregularised_function(path):
    rng = np.random.default_rng(1)
    shapes = np.r_[rng.uniform(-20, 30, 10), 0, -1, -3, 1e-9, 0.5, 0.8]
    for a, x in zip(shapes.tolist(), (10 ** rng.uniform(-2, 1.6, 16)).tolist(), strict=True):
        got, first = (kernel_of("gamma_upper", part).ufunc(a, x) for part in (path, path[:1]))
        with mpmath.workprec(250):
            function = (lambda a, x: -(x ** (a - 1)) * mpmath.exp(-x)) if 1 in path else REFERENCES["gamma_upper"]
            true = mpmath.diff(function, (a, x), (path.count(0), max(path.count(1) - 1, 0)), h=mpmath.mpf(2) ** -50)
        floor = (
            4 * EPS * FAMILY["gamma_upper"](a, x) * (path == (0,))
            if len(path) == 1
            else 1e-11 * abs(first) / (1 + abs((a, x)[path[1]]))
        )
        assert got == pytest.approx(float(true), 64 * EPS if len(path) == 1 else 1e-11, floor + 1e-300), (a, x)


def test_an_order_that_is_not_there_is_an_error():
    for name, path in (("gammainc", (0, 0, 0)), ("betainc", (0, 1, 1)), ("gammaincinv", (1, 1, 0))):
        with pytest.raises(NotImplementedError, match="first and second"):
            kernel_of(name, path)
    assert kernel_of("gammainc", (1, 1, 1)).ufunc(1, 2) == pytest.approx(math.exp(-2), rel=4 * EPS)


def test_derivatives_at_the_ends_of_the_range():
    assert kernel_of("gammainc", [1]).ufunc([0.5, 1, 2, 2], [0, 0, 0, np.inf]).tolist() == [np.inf, 1, 0, 0]
    assert kernel_of("betaincc", [2]).ufunc([1, 2, 3], [3, 1, 2], [0, 1, 1]).tolist() == [-3, -2, 0]
    assert kernel_of("betainc", [0]).ufunc(2, 3, [0, 1]).tolist() == [0, 0]
    assert kernel_of("gamma_upper", [0]).ufunc(1, 0) == pytest.approx(-np.euler_gamma)


@pytest.mark.parametrize(
    ("name", "point"), [("log_betaincc", (1e-12, 6e-7, 0.998)), ("log_betainc", (6e-7, 1e-15, 0.1))]
)
def test_a_mixed_derivative_at_two_tiny_shapes(name, point):
    """The tail is about one shape's share of their sum."""
    assert kernel_of(name, (0, 1)).ufunc(*point) == pytest.approx((point[0] + point[1]) ** -2, rel=1e-11)
