"""The functions behave as NumPy's own do, and give the same bits however they are called."""

import ctypes.util
import pickle
import platform
import sys

import numpy as np
import pytest

import lngamma
from lngamma._tools import exhaustive
from support import (
    COMPLEX,
    INTEGER_ARGUMENT,
    NAMES,
    RATIOS,
    arguments_for,
    assert_same_bits,
    bytes_a_point,
    needs_linux,
)

KINDS = [(name, False) for name in NAMES] + [(name, True) for name in COMPLEX]
every_kind = pytest.mark.parametrize(("name", "is_complex"), KINDS)


@every_kind
def test_a_scalar_call_has_the_bits_of_the_array_call(name, is_complex):
    function, arguments = getattr(lngamma, name), arguments_for(name, 3000, is_complex)
    assert_same_bits([function(*point) for point in zip(*arguments, strict=True)], function(*arguments))


@every_kind
def test_layout_and_neighbours_change_no_bit(name, is_complex):
    function, arguments = getattr(lngamma, name), arguments_for(name, 1100, is_complex)
    expected = function(*arguments)
    order = np.argsort(arguments[-1])
    for index in (
        np.s_[::-1],
        np.s_[3::7],
        order,
        *(np.s_[5 : 5 + n] for n in (0, 1, 3, 4, 7, 8, 9, 15, 16, 511, 512, 513)),
    ):
        assert_same_bits(function(*(a[index] for a in arguments)), expected[index])
    assert_same_bits(function(*(a.reshape(100, 11).T for a in arguments)), expected.reshape(100, 11).T)

    records = np.zeros(1100, [("flag", "u1"), ("z", expected.dtype), ("swapped", expected.dtype.newbyteorder())])
    place = next(k for k, a in enumerate(arguments) if a.dtype == expected.dtype)
    records["z"] = records["swapped"] = arguments[place]
    assert_same_bits(function(*arguments[:place], records["swapped"], *arguments[place + 1 :]), expected)
    function(*arguments[:place], records["z"], *arguments[place + 1 :], out=records["z"])
    assert_same_bits(records["z"], expected)
    assert not records["flag"].any()

    for source, target in ((np.s_[:], np.s_[:]), (np.s_[:-1], np.s_[1:]), (np.s_[1:], np.s_[:-1])):
        own = [a.copy() for a in arguments]
        assert_same_bits(function(*(a[source] for a in own), out=own[place][target]), expected[source])


@every_kind
def test_single_precision_is_the_rounded_double(name, is_complex):
    function = getattr(lngamma, name)
    with np.errstate(all="ignore"):
        singles = [a.astype("F" if np.iscomplexobj(a) else "f") for a in arguments_for(name, 600, is_complex)]
        expected = function(*(a.astype(np.result_type(a, float)) for a in singles)).astype(np.result_type(*singles))
    with np.errstate(all="raise"):
        got = function(*singles)
    if (name, is_complex) == ("loggamma", True):  # it has a short kernel, which is held to 1 eps
        finite = np.isfinite(expected)
        true = function(singles[0][finite].astype(complex))
        assert np.all(abs(got[finite] - true) <= np.finfo("f").eps * abs(true) + 1e-45)
        got, expected = got[~finite], expected[~finite]
    assert_same_bits(got, expected)


@pytest.mark.parametrize(
    "name", ["loggamma", "gammaln", "gammasgn", "gamma", "rgamma", "psi", "poch", "beta", "betaln"]
)
def test_result_types_are_scipys(name):
    """Those of SciPy 1.17. In later versions small integers give float32, as they always did in `poch`."""
    function = getattr(lngamma, name)
    small = "f" if name == "poch" else "d"
    expected = dict.fromkeys("?bhe", small) | dict.fromkeys("ilLd", "d") | {"f": "f"}
    expected |= {"F": "F", "D": "D"} if function.types[-1][-1] in "FD" else {}
    assert {code: function(*[np.ones(2, code)] * function.nin).dtype.char for code in expected} == expected
    if np.finfo(np.longdouble).nmant > 52:
        with pytest.raises(TypeError):
            function(*[np.ones(2, np.longdouble)] * function.nin)


def test_where_broadcasting_and_methods():
    out = np.full(4, -1.0)
    lngamma.gamma([1, 2, 3, 4], out=out, where=[True, False, False, True])
    assert out.tolist() == [1, -1, -1, 6]
    assert lngamma.poch.outer([1.0, 2.0], [1.0, 2.0, 3.0]).tolist() == [[1, 2, 6], [2, 6, 24]]


@pytest.mark.parametrize("name", [*RATIOS, "binom"])
def test_reduce_and_accumulate_feed_each_result_to_the_next_call(name):
    function, x = getattr(lngamma, name), np.linspace(0.9, 1.1, 20)
    running = [x[0]]
    for value in x[1:]:
        running.append(function(running[-1], value))
    assert_same_bits(function.accumulate(x), running)
    assert_same_bits(function.reduce(x), running[-1])


def test_every_name_is_a_real_ufunc_that_pickles():
    functions = [getattr(lngamma, name) for name in NAMES] + [
        getattr(lngamma.sums, name) for name in lngamma.sums.__all__
    ]
    for function in functions:
        assert type(function) is np.ufunc
        assert pickle.loads(pickle.dumps(function)) is function
    assert lngamma.psi is lngamma.digamma
    assert {*NAMES} <= set(dir(lngamma))
    with pytest.raises(AttributeError, match="lgamma"):
        _ = lngamma.lgamma


@needs_linux
@pytest.mark.parametrize(
    ("call", "arrays"), [("loggamma(z, out=z)", 0), ("betainc(x, x, x, out=x)", 0), ("loggamma(z)", 1)]
)
def test_working_memory_does_not_grow_with_the_array(call, arrays):
    setup = "z, x = np.full(n, -2.5 + 1j), np.full(n, 0.3)"
    assert bytes_a_point(setup, f"lngamma.{call}") == pytest.approx(16 * arrays, abs=1)


@pytest.mark.skipif((sys.platform, platform.machine()) != ("linux", "x86_64"), reason="needs the values of <fenv.h>")
@pytest.mark.parametrize("mode", [0x400, 0x800, 0xC00], ids=["downward", "upward", "toward zero"])
@every_kind
def test_the_rounding_mode_changes_nothing_and_is_kept(name, is_complex, mode):
    libm = ctypes.CDLL(ctypes.util.find_library("m"))
    function, arguments = getattr(lngamma, name), arguments_for(name, 200, is_complex)
    expected, tiny = function(*arguments), 1e-30
    libm.fesetround(mode)
    try:
        got, single = function(*arguments), function(*(a[0] for a in arguments))
        is_directed = 1 - tiny < 1 + tiny
    finally:
        libm.fesetround(0)
    assert is_directed
    assert_same_bits(got, expected)
    assert_same_bits(single, expected[0])


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("dtype", ["f", "d"])
def test_a_few_ordinary_points_have_the_bits_of_many_and_raise_nothing(name, dtype):
    function, rng = getattr(lngamma, name), np.random.default_rng(1)
    arguments = [(10 ** rng.uniform(-2, 2.5, 300)).astype(dtype) for _ in range(function.nin)]
    if name in INTEGER_ARGUMENT:
        arguments[INTEGER_ARGUMENT[name]][:] = 1
    with np.errstate(all="raise"):
        in_threes = [function(*(a[k : k + 3] for a in arguments)) for k in range(0, 300, 3)]
    assert_same_bits(np.concatenate(in_threes), function(*arguments))


@pytest.mark.parametrize("name", exhaustive.TRUE_VALUES)
def test_float32_is_correctly_rounded(name, monkeypatch):
    bits = np.random.default_rng(0).integers(0, 2**32, 200_000, dtype=np.uint32)
    x = np.r_[bits.view("f"), np.linspace(-40, 260, 300_001, dtype="f")]
    assert exhaustive.misrounded(name, x).tolist() == []
    function = getattr(lngamma, name)
    monkeypatch.setattr(lngamma, name, lambda x: (function(x.astype(float)) * (1 + 1e-10)).astype(x.dtype))
    assert len(exhaustive.misrounded(name, x)) > 0
