"""At special values, every difference from SciPy is of a kind that docs/migrating.md lists."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import special

from support import FAMILY, INF, NAN, TAILS, assert_close

VALUES = [NAN, INF, -INF, 0.0, -0.0, 1.0, 2.0, -1.0, -2.0, 0.5, -0.5, -171.5, 172.0, 1e300, -1e300, 5e-324]


def is_pole(x):
    return x <= 0 and x == np.floor(x)


@pytest.mark.parametrize(
    "name", [name for name in FAMILY if hasattr(special, name) and name not in ("multigammaln", *TAILS)]
)
def test_differences_are_the_listed_ones(name):
    for point in itertools.product(VALUES, repeat=FAMILY[name].nin):
        with np.errstate(all="ignore"):
            ours, theirs = FAMILY[name](*point), getattr(special, name)(*point)
        if np.isclose(ours, theirs, rtol=1e-9, atol=1e-300 if theirs else 0, equal_nan=True):
            continue
        is_high = name == "polygamma" and (point[0] > 170 or point == (2, 0))  # or at −0
        if np.isnan(point).any() or (name == "polygamma" and not (point[0] >= 0 and point[0].is_integer())):
            assert np.isnan(ours), point
        elif np.isinf(point).any():
            assert np.isnan([ours, theirs]).any() or (name, ours) == ("gammaln", INF), point
        elif name == "beta" and all(map(is_pole, point)):
            assert (ours, theirs) == (INF, -INF), point
        elif is_high or (any(map(is_pole, point)) and max(map(abs, point)) == 1e300):
            assert not np.isnan(ours), point
        else:  # SciPy's parts overflow or underflow
            assert {-171.5, 172.0, 1e300, 5e-324} & set(point), point
            if np.isfinite(ours):
                assert_close(name, *point)


def test_polygamma_and_multigammaln_are_ufuncs_where_scipys_are_not():
    series = pd.Series([3.0, 4.0])
    assert (type(FAMILY["polygamma"](1, series)), type(special.polygamma(1, series))) == (pd.Series, np.ndarray)
    assert type(FAMILY["multigammaln"](series, 2)) is pd.Series
    for name, keywords in (("polygamma", {"n": 1, "x": 3.0}), ("multigammaln", {"a": 3.0, "d": 2})):
        assert getattr(special, name)(**keywords) == pytest.approx(FAMILY[name](*keywords.values()))
        with pytest.raises(TypeError):
            FAMILY[name](**keywords)
