"""The incomplete functions at the edges of their domain, on any bits, and by SciPy's and Boost's own tests."""

import importlib
import inspect
import itertools
from pathlib import Path

import flint
import numba
import numpy as np
import pytest
from scipy import special

import lngamma
from lngamma._tools.cli import main
from support import EPS, FAMILY, INF, NAN, TAILS, assert_same_bits

IN_SCIPY = [name for name in TAILS if hasattr(special, name) and not name.startswith("log")]


@pytest.mark.parametrize("name", IN_SCIPY)
def test_edges_and_types_are_scipys(name):
    function, values = FAMILY[name], [NAN, -INF, -1, -0.0, 0, 0.25, 1, 2, INF]
    grid = np.array(list(itertools.product(values, repeat=function.nin))).T
    if "inv" in name:  # the manual's differences
        differs = (abs(grid[-1] - 0.5) > 0.5) | (
            (grid[:-1] == INF).any(0) & (grid[:-1] == 1).any(0) & (grid[-1] == 0.25)
        )
        assert np.isnan(function(*grid[:, differs])).all()
        grid = grid[:, ~differs]
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(function(*grid), getattr(special, name)(*grid), rtol=1e-13)
        if "inv" not in name:
            np.testing.assert_allclose(FAMILY[f"log_{name}"](*grid), np.log(function(*grid)), rtol=1e-13)
    assert set(function.types) == set(getattr(special, name).types)
    # Their order stays that of SciPy 1.17. From 1.18 the gamma functions try float32 first, as the beta functions do.
    assert function(*[np.int8(1)] * function.nin).dtype == ("d" if "gamma" in name else "f")


def test_the_edges_of_gamma_upper():
    a, x = [4, 0, -1, 2, -INF, -INF, INF, INF, 1, 200, -200], [0, 0, 0, INF, 0.5, 2, 1, INF, -1, 1, 1e-3]
    assert_same_bits(lngamma.gamma_upper(a, x), np.array([6, INF, INF, 0, INF, 0, INF, NAN, NAN, INF, INF]))


def any_arguments(name, count=200_000):
    """Random bits, moderate numbers, and points beside the mean of any shapes."""
    rng, arity = np.random.default_rng(0), FAMILY[name].nin
    bits = rng.integers(1, np.float64(INF).view(np.int64), (arity, count)).view(float)
    arguments = np.where(rng.random(bits.shape) < 0.5, bits, 10 ** rng.uniform(-9, 9, bits.shape))
    arguments = np.where(rng.random(bits.shape) < 0.02, rng.choice([5e-324, 1.0, 1.7e308], bits.shape), arguments)
    with np.errstate(all="ignore"):
        *shapes, last = arguments
        if "inv" in name or arity == 3:
            last = np.where(last < 1, last, 1 - 1 / last)
        if "inv" not in name:
            mean = shapes[0] if arity == 2 else 1 / (1 + shapes[1] / shapes[0])
            last = np.where(rng.random(count) < 0.3, mean * (1 - 10 ** rng.uniform(-17, 0, count)), last)
    return *shapes, np.clip(last, 5e-324, 1 - 2.0**-53 if "inv" in name or arity == 3 else None)


@pytest.mark.parametrize("family", ["gamma", "beta"])
def test_any_bits_give_two_probabilities_and_their_logarithms(family):
    arguments = any_arguments(f"{family}inc")
    tails = np.array([FAMILY[family + tail](*arguments) for tail in ("inc", "incc")])
    logs = np.array([FAMILY[f"log_{family}{tail}"](*arguments) for tail in ("inc", "incc")])
    good = (tails >= 0) & (tails <= 1) & (abs(tails.sum(0) - 1) <= EPS) & (logs <= 0)
    good &= abs(np.exp(logs) - tails) <= 1000 * EPS * tails + 1e-320
    assert np.transpose(arguments)[~good.all(0)][:5].tolist() == []


def test_any_bits_give_gamma_upper():
    a, x = any_arguments("gamma_upper")
    for shape in (a, -a):
        assert np.transpose([shape, x])[~(lngamma.gamma_upper(shape, x) >= 0)][:5].tolist() == []


@pytest.mark.parametrize("name", [name for name in TAILS if name.endswith("inv")])
def test_an_inverse_brackets_its_root_for_any_bits(name):
    """As far as the logarithm of the smaller tail can tell."""
    *shapes, p = arguments = any_arguments(name)
    x, top = FAMILY[name](*arguments), 1 if "beta" in name else INF
    own, other = (FAMILY[f"log_{name[:-3].rstrip('c')}c{'c' * upper}"] for upper in ("cc" in name, "cc" not in name))
    with np.errstate(all="ignore"):
        ends = np.clip([np.minimum(x, 1.7e308) * (1 - 16 * EPS) - 1e-323, x * (1 + 16 * EPS) + 1e-323], 0, top)
        misses = np.where(p < 0.5, own(*shapes, ends) / np.log(p), other(*shapes, ends) / np.log1p(-p)) - 1
    good = (x >= 0) & (x <= top) & (misses.min(0) <= 8 * EPS) & (misses.max(0) >= -8 * EPS)
    assert np.transpose([*arguments, x])[~good][:5].tolist() == [], np.sum(~good)


def test_against_arb(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 900)
    rng = np.random.default_rng(0)
    for a, b, x in zip(*10 ** rng.uniform(-3, 2.2, (2, 100)), rng.random(100), strict=True):
        lower, part = flint.arb(b).gamma_lower(a, 1), flint.arb(x).beta_lower(a, b, 1)
        pairs = [(lngamma.gammainc(a, b), lower), (lngamma.gammaincc(a, b), 1 - lower)]
        pairs += [(lngamma.betainc(a, b, x), part), (lngamma.log_betaincc(a, b, x), (1 - part).log())]
        pairs += [(lngamma.gamma_upper(-a / 9, b), flint.arb(b).gamma_upper(-a / 9))]
        assert all(abs(float(got) - true) <= 8 * EPS * abs(true) + 1e-320 for got, true in pairs), (a, b, x)


def test_three_arguments_in_jitted_code_on_threads_and_in_the_command(capsys):
    a, x = np.arange(1.0, 7).reshape(2, 3), np.linspace(0, 1, 50_000)
    assert_same_bits(
        numba.njit(lambda a: lngamma.betainc(a, 2, [0.1, 0.2, 0.3]))(a), lngamma.betainc(a, 2, [0.1, 0.2, 0.3])
    )
    assert_same_bits(lngamma.threaded(lngamma.betaincinv, 2, 3.5, x, threads=2), lngamma.betaincinv(2, 3.5, x))
    assert (main(["eval", "betainc", "1", "1", "0.25"]), main(["eval", "betainc", "1", "1"])) == (0, 2)
    printed = capsys.readouterr()
    assert printed.out == "0.25\n" and "in threes" in printed.err


def calls_of(test):
    """The keyword arguments that pytest would give it."""
    axes = []
    for mark in (mark for mark in getattr(test, "pytestmark", []) if mark.name == "parametrize"):
        names = mark.args[0].replace(",", " ").split() if isinstance(mark.args[0], str) else mark.args[0]
        rows = [getattr(row, "values", row if len(names) > 1 else [row]) for row in mark.args[1]]
        axes.append([dict(zip(names, row, strict=True)) for row in rows])
    return [{key: value for part in parts for key, value in part.items()} for parts in itertools.product(*axes)]


@pytest.mark.filterwarnings("ignore::pytest.PytestUnknownMarkWarning")
@pytest.mark.parametrize(
    ("module", "cases"), [("test_gammainc", ["TestGammainc", "TestGammaincc"]), ("test_basic", ["TestBetaInc"])]
)
def test_scipys_own_tests_pass_on_our_functions(module, cases, monkeypatch):
    suite = importlib.import_module(f"scipy.special.tests.{module}")
    ours = {id(getattr(special, name)): FAMILY[name] for name in IN_SCIPY}
    for name in IN_SCIPY:
        monkeypatch.setattr(special, name, FAMILY[name])
    count = 0
    for case in cases:
        for _, test in inspect.getmembers(getattr(suite, case)(), inspect.ismethod):
            is_ours = test.__name__.startswith("test") and "domain_errors" not in test.__name__  # we have no errstate
            for keywords in calls_of(test) if is_ours else ():
                test(**{key: ours.get(id(value), value) for key, value in keywords.items()})
                count += 1
    assert count > 20


def boost_tables(prefix):
    with np.load(Path(special.__file__).parent / "tests" / "data" / "boost.npz") as archive:
        return np.concatenate([archive[name] for name in archive if name.startswith(prefix) and "ipp" in name])


def test_boosts_tables():
    """They are for exact decimal input, so the rows whose arguments are short binary numbers are taken."""
    for prefix, columns in {
        ("igamma_small", "igamma_med", "igamma_int", "igamma_big"): {"gamma_upper": 2, "gammaincc": 3, "gammainc": 5},
        ("gamma_inv_data", "gamma_inv_big", "gamma_inv_small"): {"gammaincinv": 2, "gammainccinv": 3},
        ("ibeta_small", "ibeta_data", "ibeta_int", "ibeta_large"): {"betainc": 5, "betaincc": 6},
        ("ibeta_inv_data",): {"betaincinv": 3, "betainccinv": 4},
    }.items():
        for name, column in columns.items():
            rows = boost_tables(prefix)
            with np.errstate(over="ignore"):
                rows = rows[(rows.astype("f") == rows)[:, : FAMILY[name].nin].all(1)]
            if name == "gamma_upper":  # the archive has lost exponents of three digits, and marks a gap with −1
                rows = rows[(rows[:, 0] < 70) & (rows[:, column] >= 0)]
            assert len(rows) > 300
            got = FAMILY[name](*rows.T[: FAMILY[name].nin])
            np.testing.assert_allclose(got, rows[:, column], rtol=8 * EPS, atol=1e-322, err_msg=name)
