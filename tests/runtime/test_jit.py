"""Calls from a user's own numba code."""

import ctypes

import numba
import numpy as np
import pytest

import lngamma
from lngamma import loggamma
from support import COMPLEX, NAMES, arguments_for, assert_same_bits, mixed_points, run_python


@pytest.mark.parametrize("name", NAMES)
def test_scalars_and_arrays_have_the_ufuncs_bits(name):
    function = getattr(lngamma, name)
    arguments = arguments_for(name, 300, name in COMPLEX)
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


@pytest.mark.slow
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


@pytest.mark.parametrize(
    "call",
    [
        lambda: lngamma.beta(2.0, [1.0, 2.0, 3.0]),
        lambda: lngamma.beta([2.0], [1.0, 2.0, 3.0]),
        lambda: lngamma.beta((1, 2.5, 3), 1j),
        lambda: lngamma.poch([[1.0], [2.0]], (1, 2, 3)),
        lambda: lngamma.gamma(((1, 2), (3, 4))),
        lambda: lngamma.gamma(numba.typed.List([1.5, 2.5])),
        lambda: lngamma.polygamma([1, 2], np.array([[0.5], [3.0]])),
        lambda: lngamma.gammaln(()),
    ],
)
@pytest.mark.slow
def test_lists_and_tuples_give_what_python_gives(call):
    assert_same_bits(numba.njit(call)(), call())


@pytest.mark.parametrize("call", [lambda: lngamma.beta([1.0, 2.0], [1.0, 2.0, 3.0]), lambda: loggamma([[1], [2, 3]])])
def test_lists_that_do_not_fit_are_an_error(call):
    with pytest.raises(ValueError, match=r"broadcast|one length"):
        numba.njit(call)()


@pytest.mark.parametrize(
    "call", [lambda: lngamma.beta(2.0, {1.0}), lambda: lngamma.beta(range(3), 1), lambda: loggamma(("a", "b"))]
)
def test_other_containers_are_a_typing_error(call):
    with pytest.raises(numba.TypingError):
        numba.njit(call)()


@pytest.mark.parametrize("disabled", [0, 1])
def test_the_pair_form_means_the_same_without_the_jit(disabled):
    code = """
import numba, numpy as np, lngamma
@numba.njit
def f(x):
    hi, lo = lngamma.quad.loggamma_pair(x, 0 * x)
    return hi + lo
print(f(np.array([1.0, 2.0])), f(3.0))"""
    assert run_python(code, NUMBA_DISABLE_JIT=disabled) == "[0. 0.] 0.6931471805599453"


@pytest.mark.filterwarnings("ignore:numba has loaded")
@pytest.mark.parametrize(
    ("name", "signatures"), [("poch", ["ff", "dd", "FF", "DD"]), ("beta", ["dd", "DD", "ff", "FF"])]
)
def test_code_cached_against_the_first_release_finds_its_loops(name, signatures):
    """Such code calls `_catalogue.address(name)`, and passes the loop the number that its signature had then."""
    loop = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 4)(lngamma._catalogue.address(name))
    for number, codes in enumerate(signatures):
        a, b = np.linspace(1, 2, 20).astype(codes[0]), np.linspace(3, 4, 20).astype(codes[1])
        expected = getattr(lngamma, name)(a, b)
        pointers, steps = np.array([a.ctypes.data, b.ctypes.data, b.ctypes.data]), np.full(3, a.itemsize)
        loop(pointers.ctypes.data, ctypes.byref(ctypes.c_ssize_t(20)), steps.ctypes.data, number)
        assert_same_bits(b, expected)


@pytest.mark.parametrize(
    "views",
    [
        lambda a, out: (a, out),
        lambda a, out: (a.T, out.T),
        lambda a, out: (a[:, ::2], out[::-1, :3]),
        lambda a, out: (a[0], out),
        lambda a, out: (a[:, :1], out),
        lambda a, out: (a.astype(int), out),
        lambda a, out: (2.5, out),
        lambda a, out: (a, out.astype("f")),
        lambda a, out: (a[:0], out[:0]),
        lambda a, out: (a[0, 0], out[0, 0, ...]),
        lambda a, out: (a, a),
        lambda a, out: (a[::-1], a),
        lambda a, out: (a[0], a),
        lambda a, out: (a.ravel()[:-1], a.ravel()[1:]),
    ],
)
@pytest.mark.slow
def test_out_is_filled_as_in_numpy(views):
    results = []
    for function in (
        lambda a, out: lngamma.betaln(a, 3, out=out),
        numba.njit(lambda a, out: lngamma.betaln(a, 3, out=out)),
    ):
        whole = np.arange(1.0, 43).reshape(7, 6), np.zeros((7, 6))
        a, out = views(*whole)
        assert np.shares_memory(function(a, out), out) or not out.size
        results.append([out, *whole])
    for got, expected in zip(*results, strict=True):
        assert_same_bits(got, expected)


def test_out_by_position_and_without_allocation():
    code = """
import numba, numpy as np, lngamma
from numba.core.runtime import rtsys
def allocations(function):
    function(x, out)
    before = rtsys.get_allocation_stats().alloc
    function(x, out)
    return rtsys.get_allocation_stats().alloc - before
x, out = np.linspace(1, 2, 50), np.empty(50)
print(allocations(numba.njit(lambda x, out: lngamma.gammaln(x, out))) - allocations(numba.njit(lambda x, out: out)))
print(np.array_equal(out, lngamma.gammaln(x)), numba.njit(lambda x: lngamma.gamma(x, out=None))(3))"""
    assert run_python(code, NUMBA_NRT_STATS=1).split() == ["0", "True", "2.0"]


def test_an_out_that_does_not_fit_is_an_error():
    jitted, fixed = numba.njit(lambda z, out: loggamma(z, out=out)), np.zeros(3)
    with pytest.raises(ValueError, match="broadcast"):
        jitted(np.ones(4), fixed)
    fixed.flags.writeable = False
    for z, out, cause in (
        (1j, np.zeros(3), "cannot be cast"),
        (1.0, fixed, "can be written"),
        (1.0, 2.0, "must be an"),
    ):
        with pytest.raises(numba.TypingError, match=cause):
            jitted(z, out)
