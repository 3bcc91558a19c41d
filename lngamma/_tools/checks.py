"""Every function's reference, regions and error limits. `lngamma verify`, the tests and the docs all read them here."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import mpmath
import numpy as np

from . import tail_checks, zeros, zeta_checks
from .check import EPS, Check, Regions, nearest, within
from .reference import Mp, inverse_digamma, log_barnes_g, log_multigamma, log_of_ratio, polygamma, ratio, with_room
from .sampling import Array, Sampler

_PLANE: Regions = {
    "plane, to 6": lambda s: s.box(-6, 6, 6),
    "plane, to 30": lambda s: s.box(-30, 30, 30),
    "region boundaries": Sampler.seams,
    "near 1, 2, 3": lambda s: s.integers(1, 3) + s.around(-16, 0),
    "near poles": lambda s: s.integers(-60, 0) + s.around(-13, -0.5),
    "on the cut": Sampler.cut,
    "near the cut": lambda s: -s.sizes(-1, 14) + 1j * s.signed(-30, 1),
    "tiny": lambda s: s.around(-280, -1),
    "large": lambda s: s.around(1, 20),
    "huge": lambda s: s.around(20, 150),
}
_POSITIVE: Regions = {
    "real, to 12": lambda s: s.line(0, 12),
    "real, near 1, 2, 3": lambda s: s.integers(1, 3) + s.signed(-16, -0.1),
    "real, table boundaries": Sampler.pieces,
    "real, 1e-5 to 1e8": lambda s: s.sizes(-5, 8),
    "real, all magnitudes": lambda s: s.sizes(-280, 150),
}
_NEGATIVE: Regions = {
    "real, -20 to 0": lambda s: s.line(-20, 0),
    "real, negative": lambda s: -s.sizes(-25, 10),
}
_TINY_STEPS: Regions = {"complex step": lambda s: s.step(0, 12)}
_STEPS = _TINY_STEPS | {"complex step, any h": lambda s: s.any_step(0, 12)}
_ALL_STEPS = _TINY_STEPS | {"complex step, x < 0": lambda s: s.step(-20, 0)}
_ANY_STEPS: Regions = {"complex step, any h": lambda s: s.any_step(-24, 24)}
_PAIR_STEPS: Regions = {
    "complex step": lambda s: (s.step(0, 12), s.sizes(-12, 1) + 0j),
    "complex step, second argument": lambda s: (s.sizes(-3, 6) + 0j, s.step(0, 12)),
}
_ALL_PAIR_STEPS = _PAIR_STEPS | {"complex step, x < 0": lambda s: (s.step(-20, 0), s.line(-9, 9) + 0j)}


def _any_pair_steps(left: float) -> Regions:
    return {
        "complex step, any h": lambda s: (s.any_step(left, 12), s.any_step(left, 12).real + 0j),
        "complex step, any h, second argument": lambda s: (s.any_step(left, 12).real + 0j, s.any_step(left, 12)),
    }


def _of_a_product(regions: Regions) -> Iterator[Check]:
    """Γ, G and their ratios have the phase of a logarithm, so at a longer step their size counts in full."""
    return (check._replace(flat_size=np.inf) for check in within(16, regions))


def _exponential(limit: float, regions: Regions, logarithm: str) -> Iterator[Check]:
    return (check._replace(times_log=logarithm) for check in within(limit, regions, prefix="quad."))


_GAMMA_PLANE = {region: _PLANE[region] for region in ("plane, to 6", "region boundaries", "near poles", "tiny")}
_GAMMA_PLANE["plane, to 100"] = lambda s: s.box(-100, 100, 100)
_GAMMA_LINE: Regions = {
    "real, to 170": lambda s: s.line(-170, 170),
    "real, to 4": lambda s: s.line(-4, 4),
    "real, tiny": lambda s: s.signed(-280, 0),
}
_ANY_GAMMA_STEPS = _ANY_STEPS | {"complex step, any h, to 160": lambda s: s.any_step(-160, 160)}
_QUAD_GAMMA_LINE = _GAMMA_LINE | {"real, to 170": lambda s: s.line(-150, 170)}  # further left the low part underflows
_BARNES: Regions = {"real, to 25": lambda s: s.line(-25, 25), "plane, to 12": lambda s: s.box(-12, 12, 12)}
_DIFFERENCES: Regions = {
    "real, to 100": lambda s: (s.line(0, 100), s.line(0, 100)),
    "real, all magnitudes": lambda s: (s.sizes(-20, 200), s.sizes(-20, 20)),
    "real, first argument 1 or 2": lambda s: (s.integers(1, 2), s.signed(-200, -0.1)),
}
_STEPS_BY_SIZE: Regions = {
    "real, counts": lambda s: (s.sizes(-4, 9), np.floor(s.sizes(0, 4))),
    "real, large counts": lambda s: (z := s.sizes(-4.5, 7.5), np.ceil(z * s.sizes(-3, 2))),
    "real, short steps": lambda s: (z := s.sizes(-4, 3), z * s.signed(-4, -0.1)),
}
_OTHER_DIFFERENCES: Regions = {
    "real, both signs": lambda s: (s.line(-30, 30), s.signed(-20, 1.5)),
    "real, far left": lambda s: (-s.sizes(1, 13), s.signed(-20, 2)),
    "complex": lambda s: (s.around(-2, 12), s.around(-20, 1)),
    "complex, near the cut": lambda s: (-s.sizes(0, 12) + 1j * s.signed(-12, 0), s.around(-14, 0)),
}
_REMAINDER_LINE: Regions = {
    "real, to 12": _POSITIVE["real, to 12"],
    "real, all magnitudes": lambda s: s.sizes(-280, 280),
}
_REMAINDER_PLANE = _PLANE | {"near the imaginary axis": lambda s: s.line(-1, 1) + 1j * s.signed(0, 3)} | _STEPS
_GAMMA_ZEROS = -2.4570247382208006, -2.7476826467274127, -3.14358088834998, -3.955294284858598, -6.001385294453155
_DIGAMMA_ZEROS = 1.4616321449683623, -0.5040830082644554, -1.5734984731623904, -9.702672540001863

# Near the zeros that `zeros.py` finds, an error is relative to these sizes where the result is smaller.
DOUBLE_DOUBLE = 1e-13


def _over_z(z: complex) -> float:
    return 1 / abs(z)


def _pole_to_pole(s: Sampler) -> tuple[Array, Array]:
    z = s.among(0, 0, 0, -1, -4) + s.signed(-15, -1) * np.where(s.among(0, 1), 1, s.sizes(-200, 0))
    z = np.where(z == np.rint(z), s.signed(-200, -1), z)
    return z, np.where(s.among(0, 1), np.where(z > -0.5, -1, 1), 2 * (np.rint(z) - z))


def _halfway(s: Sampler) -> tuple[Array, Array]:
    """Even orders, and distances at which the result is near 1e-300 or 1."""
    n = 2 * s.integers(10, 80)
    return n, 0.5 - np.ceil(np.minimum(n / 3 * s.sizes(-50, 280) ** (1 / n), 1e15))


def _opposed(s: Sampler) -> tuple[Array, Array]:
    return (a := s.sizes(0, 13)), 1 + s.signed(-2, -1) - a


REFERENCES: dict[str, Callable[..., Mp]] = {}
CHECKS: list[Check] = []


def _declare(name: str, reference: Callable[..., Mp], *groups: Iterator[Check]) -> None:
    REFERENCES[name] = reference
    CHECKS.extend(check._replace(function=check.function + name) for group in groups for check in group)


def _mellin_line(s: Sampler) -> tuple[Array, Array]:
    t = s.signed(-1, 10)
    return s.line(-3, 3) + 1j * t, s.line(-3, 3) - 1j * t


def _dimensions(d: Array, above: Array) -> tuple[Array, Array]:
    return (d - 1) / 2 * (1 + EPS) + above, d


_declare(
    "loggamma",
    mpmath.loggamma,
    within(2.5, _PLANE | {"subnormal": lambda s: s.around(-322, -305), "to 1e305": lambda s: s.around(150, 305)}),
    nearest(_POSITIVE),
    within(16, _STEPS),
    within(1e-30, _PLANE | _POSITIVE, prefix="quad."),
    within(8, _PLANE | _POSITIVE, floor=1, prefix="sums."),
    within(1e-29, _STEPS, prefix="quad."),
)
_declare(
    "logbarnesg",
    log_barnes_g,
    within(3, _PLANE | {"subnormal": lambda s: s.around(-322, -305)}),
    nearest(_POSITIVE),
    within(16, _STEPS),
    within(2e-30, _PLANE | _POSITIVE, prefix="quad."),
    within(16, _PLANE | _POSITIVE, floor=1, prefix="sums."),
    within(1e-29, _STEPS, prefix="quad."),
)
_declare(
    "gammaln",
    lambda x: mpmath.loggamma(x).real,
    nearest(_POSITIVE | _NEGATIVE | {"real, near zeros": lambda s: s.among(*_GAMMA_ZEROS) + s.signed(-16, -1)}),
)
_declare(
    "barnesgln",
    lambda x: log_barnes_g(x).real,
    nearest(_POSITIVE | _NEGATIVE),
    nearest({"real, near negative zeros": zeros.of_barnesgln}, 1e-11),
)
_declare("gammasgn", lambda x: mpmath.sign(mpmath.gamma(x)), within(0, _NEGATIVE))
_declare(
    "gamma",
    mpmath.gamma,
    nearest(_GAMMA_LINE),
    within(4, _GAMMA_PLANE),
    within(16, _ALL_STEPS),
    _of_a_product(_ANY_GAMMA_STEPS),
    _exponential(1e-30, _GAMMA_PLANE | _QUAD_GAMMA_LINE, "loggamma"),
    _exponential(1e-29, _ALL_STEPS, "loggamma"),
)
_declare(
    "rgamma",
    mpmath.rgamma,
    nearest(_GAMMA_LINE),
    within(4, _GAMMA_PLANE),
    within(16, _ALL_STEPS),
    _of_a_product(_ANY_GAMMA_STEPS),
)
_declare(
    "barnesg",
    lambda z: mpmath.exp(log_barnes_g(z)),
    nearest({"real, 0 to 28": lambda s: s.line(0, 28), "real, tiny": lambda s: s.signed(-30, -1)}),
    within(4, _BARNES),
    within(16, _ALL_STEPS),
    _of_a_product(_ANY_STEPS),
    _exponential(2e-30, _BARNES | {"near poles": lambda s: s.integers(-9, 0) + s.around(-13, -0.5)}, "logbarnesg"),
    _exponential(
        1e-29, _TINY_STEPS | {"complex step, x < 0": lambda s: s.line(-20, 0) + 1j * s.signed(-60, -22)}, "logbarnesg"
    ),
)
_declare(
    "digamma",
    lambda z: polygamma(0, z),
    nearest(_POSITIVE | _NEGATIVE | {"real, near zeros": lambda s: s.among(*_DIGAMMA_ZEROS) + s.signed(-16, -1)}),
    nearest({"real, near far zeros": zeros.of_digamma}, DOUBLE_DOUBLE),
    within(16, _PLANE | _ALL_STEPS | _ANY_STEPS | {"complex step, 3 to 8": lambda s: s.step(3, 8)}),
    within(2e-30, _PLANE | _POSITIVE | _NEGATIVE, floor=1, prefix="quad."),
    within(1e-29, _ALL_STEPS, prefix="quad."),
)
_declare(
    "polygamma",
    polygamma,
    nearest({"real, n = 1": lambda s: (s.among(1.0), s.line(-20, 20))}),
    nearest(
        {"real, n = 1, all magnitudes": lambda s: (s.among(1.0), np.where((x := s.signed(-100, 15)) < -1e4, -x, x))}
    ),
    within(2, {"real, n to 3": lambda s: (s.integers(2, 3), s.sizes(-3, 20))}),
    within(4, {"real, n to 30": lambda s: (s.integers(1, 30), s.sizes(-4, 6))}),
    within(16, {"real, negative": lambda s: (s.integers(2, 12), s.line(-20, 0))}),
    within(16, {"real, near zeros": lambda s: (2 * s.integers(1, 6), s.integers(-9, 0) - 0.5 + s.signed(-12, -2))}),
    within(16, {"real, halfway between poles": _halfway}),
    within(16, {"right half-plane, n to 12": lambda s: (s.integers(1, 12), s.box(0.5, 30, 30))}),
    within(16, {"plane, n to 6": lambda s: (s.integers(1, 6), s.box(-20, 20, 8))}, floor=1),
    within(16, {"complex step": lambda s: (s.integers(1, 6), s.step(-12, 12))}),
    within(16, {"complex step, any h": lambda s: (n := s.integers(1, 9), s.any_step(-12, 12, 1 / (n + 1)))}),
    within(16, {"near poles, n to 9": lambda s: (s.integers(1, 9), s.integers(-30, 0) + s.around(-13, -0.5))}),
    within(16, {"near the cut, n to 9": lambda s: (s.integers(1, 9), s.box(-9, 1, 1.5))}, floor=1),
    within(16, {"large, n to 9": lambda s: (s.integers(1, 9), s.around(1, 25))}, floor=1),
    within(16, {"right half-plane, large": lambda s: (s.integers(1, 9), s.box(0, 1, 1) * s.sizes(1, 25) + 0.5)}),
)
_declare(
    "gamma_ratio",
    lambda a, b: ratio([a], [b]),
    within(1, {"real, to 100": _DIFFERENCES["real, to 100"]}),
    within(
        8,
        {"Im a = -Im b, to 1e10": _mellin_line, "real, a near b": lambda s: (x := s.signed(0, 12), x + s.line(-5, 5))},
    ),
    within(16, {"complex step": lambda s: (s.step(-12, 12), s.step(-12, 12))}),
    _of_a_product(_any_pair_steps(-12)),
)
_declare(
    "poch",
    with_room(lambda z, m: ratio([z + m], [z])),
    within(1, {"real, to 80": lambda s: (s.line(0, 80), s.line(0, 80))}),
    within(8, {"real": lambda s: (s.signed(-3, 12), s.line(-10, 10))}),
    within(8, {"real, large": lambda s: (z := s.sizes(1, 8), s.line(0, 690) / np.log(z + 300))}),
    within(8, {"complex": lambda s: (s.around(-2, 10), s.box(-5, 5, 5))}),
    within(16, _ALL_PAIR_STEPS),
    _of_a_product(_any_pair_steps(-12)),
)
_declare(
    "beta",
    with_room(lambda a, b: ratio([a, b], [a + b])),
    within(1, {"real, to 100": _DIFFERENCES["real, to 100"]}),
    within(8, {"real": lambda s: (s.signed(-3, 10), s.signed(-3, 1.3))}),
    within(8, {"complex": lambda s: (s.around(-2, 10), s.box(-10, 10, 10))}),
    within(16, _ALL_PAIR_STEPS),
    _of_a_product(_any_pair_steps(-12)),
)
_declare(
    "betaln",
    with_room(lambda a, b: log_of_ratio([a, b], [a + b])),
    within(4, _DIFFERENCES | {"real, first argument 1 or 2": lambda s: (s.integers(1, 2), s.sizes(-1, 1))}),
    within(4, {"real, by decades": lambda s: (s.sizes(-4, 6), s.sizes(-4, 6))}),
    within(16, {"real, both signs": lambda s: (s.line(-30, 30), s.line(-30, 30)), "real, a + b near 1": _opposed}),
    within(16, {"real, near zeros": zeros.of_betaln}, DOUBLE_DOUBLE),
    within(16, {"complex": lambda s: (s.around(-2, 10), s.box(-20, 20, 20))} | _PAIR_STEPS | _any_pair_steps(0)),
)
_declare(
    "pochln",
    with_room(lambda z, m: log_of_ratio([z + m], [z])),
    within(4, _DIFFERENCES | _STEPS_BY_SIZE),
    within(16, _OTHER_DIFFERENCES | _PAIR_STEPS | _any_pair_steps(0) | {"real, from pole to pole": _pole_to_pole}),
    within(16, {"real, near zeros": zeros.of_pochln}, DOUBLE_DOUBLE),
)
_declare(
    "digamma_difference",
    with_room(lambda z, m: polygamma(0, z + m) - polygamma(0, z)),
    within(4, _DIFFERENCES | _STEPS_BY_SIZE),
    within(
        16, _OTHER_DIFFERENCES | _ALL_PAIR_STEPS | {"plane, to 20": lambda s: (s.box(-20, 20, 20), s.box(-20, 20, 20))}
    ),
    within(16, _any_pair_steps(-12)),
    within(16, {"real, near zeros": zeros.of_digamma_difference}, DOUBLE_DOUBLE),
    within(
        16, {"complex, far left": lambda s: (-s.sizes(3, 30) + 1j * s.signed(-1, 3), s.around(-12, 3))}, DOUBLE_DOUBLE
    ),
)
_declare(
    "binom",
    with_room(lambda n, k: ratio([n + 1], [k + 1, n - k + 1])),
    within(16, {"real": lambda s: (s.line(-50, 150), s.line(-20, 100))}),
    within(16, {"large n": lambda s: (s.sizes(2, 15), s.line(0, 18))}),
    within(16, {"large k": lambda s: (s.signed(-20, 0.9), s.sizes(0, 25))}),
)
_declare(
    "binomln",
    with_room(lambda n, k: log_of_ratio([n + 1], [k + 1, n - k + 1])),
    within(4, {"integers": lambda s: (n := np.ceil(s.sizes(0.5, 15)), np.ceil((n - 2) * s.sizes(-12, 0)))}),
    within(4, {"sample sizes": lambda s: (n := np.ceil(s.sizes(2, 7.5)), np.floor((n - 2) * s.sizes(-3, 0)) + 1)}),
    within(4, {"all magnitudes": lambda s: (n := s.sizes(-30, 30), n * s.sizes(-30, 0))}),
    within(4, {"k near n": lambda s: (n := s.sizes(-12, 15), n * (1 - s.sizes(-15, 0)))}),
    within(16, {"real": lambda s: (s.line(-50, 150), s.line(-20, 100))}),
    within(
        16,
        {"n near -1": lambda s: (s.signed(-15, -1) - 1, np.ceil(s.sizes(0, 2) ** s.among(1, 150)) + s.among(0, 0.5))},
    ),
    within(16, {"near zeros": zeros.of_binomln}, DOUBLE_DOUBLE),
)
_declare(
    "multigammaln",
    with_room(log_multigamma),
    within(8, {"real": lambda s: _dimensions(s.integers(1, 30), s.sizes(-3, 6))}),
    within(8, {"real, any d": lambda s: _dimensions(np.ceil(s.sizes(2, 18)), s.sizes(0, 40))}),
    within(16, {"complex": lambda s: _dimensions(s.integers(1, 30), s.box(0, 30, 30))}),
    within(16, {"complex, any d": lambda s: _dimensions(np.ceil(s.sizes(2, 9)), s.box(0, 1, 1) * s.sizes(0, 20))}),
    within(16, {"complex step": lambda s: _dimensions(s.integers(1, 6), s.step(0, 12))}),
    within(16, {"complex step, any h": lambda s: _dimensions(s.integers(1, 6), s.any_step(0, 12))}),
)
_declare(
    "digammainv",
    inverse_digamma,
    within(
        1,
        {
            "real, to 30": lambda s: s.line(-30, 30),
            "real, all magnitudes": lambda s: np.minimum(s.signed(-20, 40), 700),
        },
    ),
)
_declare(
    "stirling_remainder",
    with_room(lambda z: mpmath.loggamma(z) - (z - 0.5) * mpmath.log(z) + z - mpmath.log(2 * mpmath.pi) / 2),
    within(4, _REMAINDER_LINE),
    within(16, _REMAINDER_PLANE),
    within(16, {"near complex zeros": partial(zeros.in_the_plane, "stirling_remainder")}, _over_z),
)
_declare(
    "log_minus_digamma",
    with_room(lambda z: mpmath.log(z) - polygamma(0, z)),
    within(4, _REMAINDER_LINE),
    within(16, _REMAINDER_PLANE),
    within(16, {"near complex zeros": partial(zeros.in_the_plane, "log_minus_digamma")}, _over_z),
)
for _declaration in (*zeta_checks.declarations(), *tail_checks.declarations()):
    _declare(*_declaration)

FUNCTIONS = list(REFERENCES)
QUAD_FUNCTIONS = list(dict.fromkeys(check.name for check in CHECKS if check.is_quad))
SUM_FUNCTIONS = list(dict.fromkeys(check.function for check in CHECKS if check.function.startswith("sums.")))
