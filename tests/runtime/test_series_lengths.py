"""Every truncated series is long enough: the functions are compiled again with longer ones, and with shorter ones."""

import json

import numpy as np
import pytest

from support import EPS, output_of, start_python

# Each length, with a function that uses it and a region that reaches the end of its range.
SERIES = {
    "SMALL_TERMS": ("gammaincc", "u(0.01, 1), u(0.6, 0.7)"),
    "POWER_TERMS": ("gammainc", "(a := u(9.01, 9.99)), a * u(0.95, 1)"),
    "DEPTHS": ("gammaincc", "u(0.01, 1), u(0.7, 0.8)"),
    "ATANH_TERMS": ("gammainc", "(a := u(500, 2000)), a * u(0.78, 0.79)"),
    "SHORT_SUM": ("betaincc", "u(0.01, 1), u(0.01, 0.3), u(0.11, 0.125)"),
    "LONG_SUM": ("betaincc", "u(0.01, 1), u(0.01, 0.3), u(0.48, 0.5)"),
    "CUMULANTS": ("betainc", "(a := u(1000, 1100)), a * u(1, 1.1), u(0.47, 0.5)"),
    "STUDENT_TERMS": ("betainc", "u(15, 16), 0.5, u(0.62, 0.65)"),
    "ERF_TERMS": ("betaincc", "u(99, 101), 0.5, 1 - u(0.006, 0.0074)"),
    "STIRLING_TERMS": ("loggamma", "u(8, 8.1) * np.exp(1j * u(0.1, 1.5)),"),
    "TERMS_BEYOND_TABLES": ("polygamma", "3, u(252, 260)"),
    "REMAINDER_TERMS": ("log_minus_digamma", "u(8, 8.1) * np.exp(1j * u(0, 1.5)),"),
    "DIFFERENCE_TERMS": ("digamma_difference", "u(32, 33), u(0.01, 0.1)"),
    "NARROW_TERMS": ("pochln", "u(1e8, 2e8), u(1e6, 1.5e6)"),
    "ATAN_TERMS": ("gamma", "u(380, 450) + 2000j,"),
    "COTANGENT_TERMS": ("rgamma_by_3", "-1 + u(0.5, 1) * 2.0**-20,"),
    "ZETA_TERMS": ("polygamma", "6, u(10.6, 10.7) * np.exp(1j * u(0, 1.5))"),
    "HURWITZ_TERMS": ("hurwitz_zeta", "u(5, 5.1), u(10.3, 10.4)"),
    "DOUBLE_GAMMA_TERMS": ("log_double_gamma", "u(3, 4), u(1, 1.01)"),
    "NEWTON_STEPS": ("digammainv", "u(-2.5, -2),"),
    "JET_DEPTH": ("gammaincc_by_1_0", "u(0.01, 1), u(0.7, 0.8)"),
    "EXPM1_TERMS": ("log_gammaincc_by_1_0", "u(0.8, 1), u(0.1, 0.12)"),
    "ANCHOR_TERMS": ("gamma_upper_by_1_0", "u(-16, -6), u(0.5, 0.7)"),
}
PROGRAM = """
import json, sys, numpy as np, lngamma._functions.derivatives, lngamma._functions.betainc, lngamma._functions.poch
import lngamma._functions.digamma_difference, lngamma._functions.loggamma
from lngamma._frameworks.kernels import named
def changed(n):
    if isinstance(n, dict): return {{key: changed(value) for key, value in n.items()}}
    return tuple(map(changed, n)) if isinstance(n, tuple) else {length}
found = {{}}
for constant, (name, arguments) in {series}.items():
    users = [m for key, m in sys.modules.items() if key.startswith("lngamma.") and constant in vars(m)]
    assert users, constant
    for module in users: setattr(module, constant, changed(getattr(module, constant)))
for constant, (name, arguments) in {series}.items():
    u = lambda low, high, rng=np.random.default_rng(0): rng.uniform(low, high, 500)
    found[constant] = named(name).ufunc(*eval(arguments)).astype(complex).view(float).tolist()
print(json.dumps(found))
"""


@pytest.mark.slow
def test_longer_series_change_nothing_but_the_rounding(tmp_path):
    """Shorter ones do, which shows that the regions would reveal it."""
    lengths = {"same": "n", "longer": "n + 2 * (1 + n // 8)", "shorter": "max(n // 8 * 2, 1)"}
    runs = [
        start_python(PROGRAM.format(length=length, series=SERIES), NUMBA_CACHE_DIR=tmp_path / label)
        for label, length in lengths.items()
    ]
    same, longer, shorter = ({k: np.array(v).view(complex) for k, v in json.loads(output_of(r)).items()} for r in runs)
    for constant, values in same.items():
        rounding = 16 if "_by_" in SERIES[constant][0] else 3
        change = (longer[constant] / values - 1) / EPS
        assert abs(change).max() <= rounding and abs(change.mean()) < 0.25, constant
        assert not abs(shorter[constant] / values - 1).max() < 20 * EPS, constant
