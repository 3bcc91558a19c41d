"""Three judges: mpmath, Arb, and identities."""

import platform
import re

import flint
import mpmath
import numpy as np
import pytest

import lngamma
from lngamma._compiler import machine
from lngamma._tools.check import Check
from lngamma._tools.checks import CHECKS
from lngamma._tools.verify import errors
from support import EPS, ROOT, run_python


def real_if_real(value, *arguments):
    return value.real if all(z.imag == 0 for z in arguments) else value


ARB = {
    "loggamma": flint.acb.lgamma,
    "logbarnesg": flint.acb.log_barnes_g,
    "gamma": flint.acb.gamma,
    "rgamma": flint.acb.rgamma,
    "digamma": flint.acb.digamma,
    "barnesg": flint.acb.barnes_g,
    "gammaln": lambda z: z.lgamma().real,
    "barnesgln": lambda z: z.log_barnes_g().real,
    "polygamma": lambda n, z: z.polygamma(n),
    "gamma_ratio": lambda a, b: a.gamma() / b.gamma(),
    "poch": flint.acb.rising,
    "beta": lambda a, b: a.gamma() * b.gamma() / (a + b).gamma(),
    "betaln": lambda a, b: real_if_real(a.lgamma() + b.lgamma() - (a + b).lgamma(), a, b),
    "pochln": lambda z, m: real_if_real((z + m).lgamma() - z.lgamma(), z, m),
    "digamma_difference": lambda z, m: (z + m).digamma() - z.digamma(),
    "binom": lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    "binomln": lambda n, k: ((n + 1).lgamma() - (k + 1).lgamma() - (n - k + 1).lgamma()).real,
    "stirling_remainder": lambda z: z.lgamma() - (z - 0.5) * z.log() + z - (2 * flint.acb.pi()).log() / 2,
    "log_minus_digamma": lambda z: z.log() - z.digamma(),
}


def label(check):
    return f"{check.function}: {check.region}"


@pytest.mark.parametrize("check", CHECKS, ids=label)
def test_against_mpmath(check):
    found, _ = errors(check, check.arguments(40, seed=1), with_scipy=False)
    assert found.max() <= check.limit


# Arb has no signed zero, so it cannot judge the cut's lower side.
@pytest.mark.parametrize("check", [c for c in CHECKS if c.name in ARB and c.region != "on the cut"], ids=label)
def test_against_arb(check, monkeypatch):
    needs_room = re.search("all magnitudes|huge|argument 1 or 2|halfway|pole to pole|near -1", check.region)
    monkeypatch.setattr(flint.ctx, "prec", 2400 if needs_room else 600)
    arguments = check.arguments(60, seed=2)
    points = [[flint.acb(value) for value in array.tolist()] for array in arguments]
    if check.is_quad:
        result = getattr(lngamma.quad, check.name)(*arguments)
        points = [[high + low for high, low in zip(*points, strict=True)]]
        values = [flint.acb(high) + low for high, low in zip(result.hi.tolist(), result.lo.tolist(), strict=True)]
    else:
        values = [flint.acb(value) for value in getattr(lngamma, check.name)(*arguments).tolist()]
    for value, *point in zip(values, *points, strict=True):
        if ("barnes" in check.name or check.name == "polygamma") and point[-1].real < -1000:
            continue  # Arb is slow far to the left, and then gives up
        true = ARB[check.name](*point)
        assert abs(value - true) <= check.limit * (1 if check.is_quad else EPS) * abs(true).max(
            check.floor_at(*map(complex, point))
        ), point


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
