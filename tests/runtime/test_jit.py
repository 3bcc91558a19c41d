"""Calls from a user's own numba code."""

import numba
import numpy as np
import pytest

import lngamma
from lngamma import loggamma
from support import BINARY, COMPLEX_UNARY, UNARY, arguments_for, assert_same_bits, mixed_points, run_python


@pytest.mark.parametrize("name", UNARY + BINARY)
def test_scalars_and_arrays_have_the_ufuncs_bits(name):
    function = getattr(lngamma, name)
    arguments = arguments_for(name, 300, name in COMPLEX_UNARY + BINARY)
    jitted = numba.njit(lambda *a: function(*a))
    expected = function(*arguments)
    assert_same_bits(jitted(*arguments), expected)
    assert_same_bits([jitted(*point) for point in zip(*arguments, strict=True)], expected)


@pytest.mark.parametrize(
    "argument",
    [3, True, np.float32(2.5), np.complex64(1j), np.arange(1, 7), np.arange(1.0, 13).reshape(3, 4)[::-1, ::2]],
    ids=repr,
)
def test_types_and_layouts(argument):
    got, expected = numba.njit(lambda z: lngamma.loggamma(z))(argument), loggamma(argument)
    assert np.array_equal(got, expected)
    assert np.ndim(got) == 0 or got.dtype == expected.dtype


def test_broadcasting_of_any_layouts_leaves_the_arguments_alone():
    a, b = np.asfortranarray(np.arange(1.0, 13).reshape(3, 4)), np.arange(2.0, 14).reshape(3, 4)
    jitted = numba.njit(lambda a, b: lngamma.beta(a, b))
    for x, y in ((a, b), (b, a), (a, 2), (1j, a), (a[:, :1], b[0])):
        before = np.copy(x), np.copy(y)
        assert_same_bits(jitted(x, y), lngamma.beta(x, y))
        assert np.array_equal(x, before[0]) and np.array_equal(y, before[1])


def test_prange_vectorize_and_array_expressions():
    @numba.njit(parallel=True)
    def looped(z):
        out = np.empty_like(z)
        for k in numba.prange(len(z)):
            out[k] = loggamma(z[k])
        return out

    z = mixed_points(2000, 0, True)
    assert_same_bits(looped(z), loggamma(z))
    assert_same_bits(numba.vectorize(["c16(c16)"])(lambda z: lngamma.logbarnesg(z))(z), lngamma.logbarnesg(z))
    x = np.linspace(0.1, 9, 500)
    for options in ({}, {"parallel": True}, {"fastmath": True}):
        assert_same_bits(numba.njit(lambda x: 2 * loggamma(x + 1), **options)(x), 2 * loggamma(x + 1))


def test_quad_takes_and_gives_pairs():
    from lngamma import quad

    jitted = numba.njit(lambda hi, lo: quad.logbarnesg(hi, lo))
    for hi, lo in ((1.0, 1e-25), (-3 + 0j, 1e-25 + 0j), (np.array([2.5, 7.0]), np.array([1e-20, 0.0]))):
        expected = quad.logbarnesg(hi, lo)
        assert_same_bits(jitted(hi, lo), (expected.hi, expected.lo))


def test_a_wrong_type_is_a_typing_error():
    for argument in ("text", 1j):
        with pytest.raises(numba.TypingError, match="gammaln"):
            numba.njit(lambda z: lngamma.gammaln(z))(argument)


def test_a_users_function_is_cached(tmp_path):
    (tmp_path / "user.py").write_text(
        "import numba, lngamma\n"
        "@numba.njit(cache=True)\n"
        "def f(x):\n"
        "    return lngamma.gamma(x) + lngamma.sums.phi(x) * 0 + lngamma.quad.loggamma(x, 0.0)[1] * 0\n"
    )
    code = "import warnings; warnings.simplefilter('error'); from user import f; print(f(5.0), len(f.stats.cache_hits))"
    assert [run_python(code, tmp_path) for _ in range(2)] == ["24.0 0", "24.0 1"]
