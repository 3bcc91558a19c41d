"""ln Γ, ln G and ψ as the user calls them: each hands its points to the formulas for the line or for the plane."""

from __future__ import annotations

from .._arithmetic import Complex, Number, cases, cold, select, widened
from .._elementary.constants import NAN
from . import barnes, precise, real
from . import digamma as psi
from . import loggamma as plane
from .line import on_the_line
from .reflection import pole_offset
from .regions import TINY_STEP
from .steps import is_step

# Heights above the cut. Below ON_THE_CUT times the distance to a pole, Re ln Γ is ln |Γ(x)| even at its zeros.
# It is recomputed in double-double below BESIDE_THE_CUT, and below NEAR_THE_CUT if it is as small as CANCELLED.
ON_THE_CUT, BESIDE_THE_CUT, NEAR_THE_CUT, CANCELLED = 2.0**-60, 2.0**-10, 2.0**-6, 0.5
FLAT_FROM, FLAT_TO = 1.0, 4.0  # around the two zeros of the derivative of ln G


def gammaln(x: Number, *, single: bool = False) -> Number:
    return on_the_line(real.LOGGAMMA, x, single)


def barnesgln(x: Number, *, single: bool = False) -> Number:
    return on_the_line(real.BARNES, x, single)


@cold
def _real_part_at_the_cut(z: Number, rough: Number) -> Number:
    height = z.im.size
    return cases(
        (height < pole_offset(z.re).size * ON_THE_CUT, lambda: gammaln(z.re)),
        ((height < BESIDE_THE_CUT) | (rough.size < CANCELLED), lambda: precise.loggamma(widened(z)).re.rounded),
        otherwise=rough,
    )


def loggamma(z: Number, *, single: bool = False) -> Number:
    if not isinstance(z, Complex):
        return gammaln(select(z < 0, NAN, z), single=single)

    def elsewhere() -> Number:
        value = plane.anywhere(z)
        at_the_cut = (z.re < 0) & (z.im.size < NEAR_THE_CUT) & value.is_finite
        return Complex(cases((at_the_cut, lambda: _real_part_at_the_cut(z, value.re)), otherwise=value.re), value.im)

    plain = plane.is_distant(z, select(z.re < 0, NEAR_THE_CUT, TINY_STEP))
    return cases((~plain, elsewhere), otherwise=lambda: plane.distant(z, single))


def logbarnesg(z: Number, *, single: bool = False) -> Number:
    if not isinstance(z, Complex):
        return barnesgln(select(z < 0, NAN, z), single=single)
    value = barnes.logbarnesg(z)
    steps = (z.re > FLAT_FROM) & (z.re < FLAT_TO) & (z.im.size > 0) & is_step(z)
    return Complex(value.re, cases((steps, lambda: precise.barnes_slope(z.re) * z.im), otherwise=value.im))


def digamma(z: Number, *, single: bool = False) -> Number:
    return psi.digamma(z) if isinstance(z, Complex) else on_the_line(real.DIGAMMA, z, single)
