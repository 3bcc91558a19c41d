"""Three judges: mpmath, Arb, and identities."""

import platform

import mpmath
import numpy as np
import pytest

import arb
import lngamma
from lngamma._compiler import machine
from lngamma._tools.check import Check
from lngamma._tools.checks import CHECKS
from lngamma._tools.verify import errors
from support import EPS, ROOT, TAILS, run_python


def label(check):
    return f"{check.function}: {check.region}"


@pytest.mark.parametrize("check", CHECKS, ids=label)
def test_against_mpmath(check):
    found, _ = errors(check, check.arguments(40, seed=1), with_scipy=False)
    assert found.max() <= check.limit


@pytest.mark.parametrize("check", CHECKS, ids=label)
def test_against_arb(check):
    found = arb.errors(check, check.arguments(16 if check.name in TAILS else 60, seed=2))
    assert np.nanmax(found) <= check.limit
    assert np.isnan(found).mean() <= (0.8 if "barnes" in check.name or check.name == "polygamma" else 0)


@pytest.mark.parametrize(
    ("name", "planted"),
    [
        ("loggamma: complex step", lambda z: z.real + z.imag * (1 + 40 * EPS) * 1j),
        ("quad.loggamma: complex step", lambda z: z.real + z.imag * (1 + 2 * EPS) * 1j),
        ("loggamma: on the cut", np.conj),
        ("gammaincinv: shapes to 1000", lambda x: x * (1 + 12 * EPS)),
        ("betainccinv: large shapes", lambda x: x * (1 - 20 * EPS)),
        ("digammainv: real, to 30", lambda x: x * (1 + 3 * EPS)),
        ("multigammaln: real, any d", lambda x: x * (1 + 12 * EPS)),
        ("log_betainc: shapes to 3000", lambda x: x * (1 + 24 * EPS)),
    ],
)
def test_arb_sees_a_planted_error(name, planted):
    (check,) = (check for check in CHECKS if label(check) == name)
    assert np.sum(arb.errors(check, check.arguments(16, seed=2), planted) > check.limit) >= 12


def test_arb_measures_in_ulps():
    """Just below 2, an error of 0.65 ulp is one of 0.33 eps."""
    check = next(check for check in CHECKS if label(check) == "gamma: real, to 4")
    with mpmath.workprec(100):
        points = [
            x for x in np.linspace(2.96, 2.99, 99).tolist() if 0.3 < (mpmath.gamma(x) - lngamma.gamma(x)) / EPS < 0.35
        ]
    value = lngamma.gamma(points[0]).item()
    assert [arb.error(check, [(points[0],)], (y,)) <= check.limit for y in (value, value + EPS)] == [True, False]


@pytest.fixture
def plane():
    rng = np.random.default_rng(3)
    # Multiples of 2^-30, so that z + 1 and 1 − z are exact.
    return (rng.integers(-(2**35), 2**35, 50_000) + 1j * rng.integers(-(2**34), 2**34, 50_000)) / 2**30


def assert_sums_to_zero(*terms, eps):
    assert np.all(abs(sum(terms)) <= eps * EPS * sum(map(abs, terms)))


def test_the_recurrences_hold_for_the_logarithms_themselves(plane):
    assert_sums_to_zero(lngamma.loggamma(plane + 1), -lngamma.loggamma(plane), -np.log(plane), eps=4)
    assert_sums_to_zero(lngamma.logbarnesg(plane + 1), -lngamma.logbarnesg(plane), -lngamma.loggamma(plane), eps=8)


def test_legendres_duplication(plane):
    half = lngamma.loggamma(plane), lngamma.loggamma(plane + 0.5)
    assert_sums_to_zero(*half, -lngamma.loggamma(2 * plane), (2 * plane - 1) * np.log(2), -np.log(np.pi) / 2, eps=4)


def test_recurrences_of_the_family(plane):
    assert_sums_to_zero(lngamma.gamma(plane + 1), -plane * lngamma.gamma(plane), eps=8)
    assert_sums_to_zero(lngamma.digamma(plane + 1), -lngamma.digamma(plane), -1 / plane, eps=16)
    assert_sums_to_zero(lngamma.gamma(plane) * lngamma.rgamma(plane), -1, eps=8)
    assert_sums_to_zero(lngamma.poch(plane, 2), -plane * (plane + 1), eps=8)


def test_the_hot_paths_agree_with_the_papers_plain_sums(plane):
    z = plane[plane.real >= 1.5]
    phi, phi_prime = lngamma.sums.phi(z - 1), lngamma.sums.phi_prime(z - 1)
    log, log_2pi = np.log(z), np.log(2 * np.pi)
    assert_sums_to_zero((z - 0.5) * log, -z, log_2pi / 2, 1 / (12 * z), -phi_prime, -lngamma.loggamma(z), eps=2)
    constant = float(mpmath.zeta(-1, derivative=1))
    elementary = (z * z / 2 - z + 5 / 12) * log, -0.75 * z * z, z + log_2pi / 2 * (z - 1), constant, -1 / (12 * z)
    assert_sums_to_zero(*elementary, phi, -(z - 1) * phi_prime, -lngamma.logbarnesg(z), eps=4)


@pytest.mark.slow
def test_the_limits_hold_without_avx_or_fma(tmp_path):
    code = """
from lngamma._tools.checks import CHECKS
from lngamma._tools.verify import errors
checks = [check for check in CHECKS if check.function in ("loggamma", "logbarnesg", "gamma", "pochln", "quad.loggamma")]
print(max(errors(check, check.arguments(20, 4), False)[0].max() / check.limit for check in checks))
"""
    assert 0 < float(run_python(code, ROOT, NUMBA_CPU_NAME="generic", NUMBA_CACHE_DIR=tmp_path)) <= 1


@pytest.mark.parametrize("name", ["gammaln", "gamma", "rgamma", "digamma", "barnesgln"])
def test_real_values_are_nearly_always_the_nearest_double(name):
    for draw in (lambda s: s.line(0, 3), lambda s: s.line(3, 25), lambda s: s.line(-20, 0)):
        check = Check(name, "line", 0.6, draw, in_ulps=True)
        found, _ = errors(check, check.arguments(150 if name == "barnesgln" else 1000, seed=5), with_scipy=False)
        assert np.mean(found > 0.5) < 0.01


@pytest.mark.skipif(platform.machine() != "x86_64", reason="names an x86 processor")
@pytest.mark.slow
def test_avx2_gives_the_same_bits(tmp_path):
    code = """
import hashlib, sys, numpy as np
sys.path.insert(0, "tests")
from support import FAMILY, arguments_for
for name, is_complex in (("gammaln", False), ("gamma", False), ("betaln", False), ("gamma", True)):
    print(hashlib.sha256(np.nan_to_num(FAMILY[name](*arguments_for(name, 5000, is_complex)))).hexdigest())
"""
    if "+avx2" not in machine.target().features:
        pytest.skip("this processor has no AVX2")
    assert run_python(code, NUMBA_CPU_NAME="haswell", NUMBA_CPU_FEATURES="", NUMBA_CACHE_DIR=tmp_path) == run_python(
        code
    )
