"""The paper's algorithm, step by step."""

import gmpy2
import mpmath
import pytest
from gmpy2 import mpc, mpfr

from lngamma_generator.errors import Breakdown, PrecisionLoss
from lngamma_generator.pade import solution
from lngamma_generator.pade.continued_fraction import Rational, interpolate
from lngamma_generator.pade.nodes import Layout
from lngamma_generator.pade.quadrature import Quadrature
from lngamma_generator.pade.roots import find_roots, partial_fractions
from lngamma_generator.precision import to_mp, working_digits
from lngamma_generator.problem.targets import TARGETS, named_target


@pytest.fixture(autouse=True)
def digits():
    with working_digits(60):
        yield


def test_the_papers_worked_example():
    """R(1 ± i) = 1 ∓ 2i, and R(z) = 1/z + 2/z² + … at infinity, give (z + 1)/(z² − z + 1)."""
    top, bottom = interpolate([mpc(1, 1)], [mpc(1, -2)], [mpfr(1), mpfr(2)])
    assert all(abs(a - b) < 1e-55 for a, b in zip([*top, *bottom], [1, 1, 1, -1, 1], strict=True))


@pytest.mark.parametrize("n_inf", range(7))
def test_a_sum_is_recovered_with_exact_conjugates_for_even_and_odd_p(n_inf):
    terms = [(mpc(2), mpc(1)), (mpc(-1), mpc(3)), (mpc(1, 2), mpc(0.5, 4)), (mpc(1, -2), mpc(0.5, -4))]
    nodes = Layout(4, n_inf, 1, 3).upper_nodes()
    derivatives = [sum(c * (-rate) ** k for c, rate in terms).real for k in range(n_inf)]
    found = solution.solve(nodes, [solution.transform(terms, z) for z in nodes], derivatives)
    assert len(found) == 4
    assert {(c.conjugate(), rate.conjugate()) for c, rate in found} == set(found)
    for c, rate in terms:
        assert min(abs(c - a) + abs(rate - b) for a, b in found) < 1e-45


def test_nodes_lie_on_two_rays_or_on_the_chosen_curve():
    assert Layout(3, 1, 2, 4).upper_nodes() == [0, 1 + 2j, 2 + 4j]
    assert Layout(3, 1, 2, 4, alpha=2, grading=2, shift=1).upper_nodes() == [1, 1.125 + 1j, 3 + 4j]


def test_the_roots_of_wilkinsons_polynomial():
    coefficients = [1]
    for k in range(1, 21):
        coefficients = [a - k * b for a, b in zip([0, *coefficients], [*coefficients, 0], strict=True)]
    roots = sorted(find_roots(list(map(mpfr, coefficients))), key=abs)
    assert max(abs(root - k) for k, root in enumerate(roots, 1)) < 1e-35


def test_quadrature_gives_the_gaussians_transform():
    nodes = Layout(24, 2, 8, 14.5).upper_nodes()
    for z, value in zip(nodes, Quadrature(lambda x: mpmath.exp(-x * x)).transform(nodes), strict=True):
        z = to_mp(z)
        assert abs(to_mp(value) - mpmath.sqrt(mpmath.pi) / 2 * mpmath.exp(z * z / 4) * mpmath.erfc(z / 2)) < 1e-50


def test_quadrature_notices_that_it_has_not_converged():
    with pytest.raises(Breakdown, match="converge"):
        Quadrature(lambda x: max(0, 1.3 - x)).transform([mpc(0, 1)], finest=6)


@pytest.mark.parametrize("name", [name for name in TARGETS if named_target(name, {}).laplace])
def test_closed_transforms_are_those_of_their_functions(name):
    target, z = named_target(name, {}), mpmath.mpc(2, 1)
    expected = mpmath.quad(lambda x: target.function(x) * mpmath.exp(-z * x), [0, 1, 3, 10, mpmath.inf])
    assert abs(target.laplace(z) - expected) < 1e-25


def test_breakdowns_say_what_to_change():
    nodes = Layout(2, 0, 1, 2).upper_nodes()
    with pytest.raises(Breakdown, match=r"division by zero.*lower the number of terms"):
        interpolate(nodes, [mpc(0), mpc(1)], [])
    with pytest.raises(Breakdown, match=r"multiple.*(change|lower|raise)"):
        partial_fractions(Rational([mpfr(1)], [mpfr(1), mpfr(2), mpfr(1)]))
    with pytest.raises(Breakdown, match=r"a term grows.*raise B"):
        solution.solve(nodes, [1 / (z - 5) + 1 / (z + 1) for z in nodes], [])


def test_the_final_check_catches_a_wrong_sum(monkeypatch):
    monkeypatch.setattr(
        solution, "partial_fractions", lambda r: [(c + gmpy2.exp10(-15), a) for c, a in partial_fractions(r)]
    )
    with pytest.raises(PrecisionLoss, match="raise the digits"):
        named_target("hockey-stick", {}).solve(Layout(5, 2, 0.5, 8.5))
