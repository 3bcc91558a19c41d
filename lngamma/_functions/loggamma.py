"""ln Γ and ln |Γ|."""

from __future__ import annotations

from .._arithmetic import Complex, Number, cases, cold, widened
from .._elementary.constants import NAN
from .._kernels.line.log_gamma import LOGGAMMA
from .._kernels.line.regions import on_the_line
from .._kernels.plane.log_gamma import CLOSE_TO_THE_CUT, log_gamma_dd, principal_log_gamma
from .._kernels.poles import pole_offset

# Heights above the cut. Below ON_THE_CUT times the distance to a pole, Re ln Γ is ln |Γ(x)| even at its zeros.
# It is recomputed in double-double below CLOSE_TO_THE_CUT, and below NEAR_THE_CUT if it is as small as CANCELLED.
ON_THE_CUT, NEAR_THE_CUT, CANCELLED = 2.0**-60, 2.0**-6, 0.5


def gammaln(x: Number, *, single: bool = False) -> Number:
    return on_the_line(LOGGAMMA, x, single)


@cold
def _real_part_at_the_cut(z: Number, rough: Number) -> Number:
    height = z.im.size
    return cases(
        (height < pole_offset(z.re).size * ON_THE_CUT, lambda: gammaln(z.re)),
        ((height < CLOSE_TO_THE_CUT) | (rough.size < CANCELLED), lambda: log_gamma_dd(widened(z)).re.rounded),
        otherwise=rough,
    )


def loggamma(z: Number, *, single: bool = False) -> Number:
    if not isinstance(z, Complex):
        return on_the_line(LOGGAMMA, z, single, (z < 0, lambda: z.like(NAN)))

    def at_the_cut(value: Number) -> Number:
        is_near = (z.re < 0) & (z.im.size < NEAR_THE_CUT) & value.is_finite
        return Complex(cases((is_near, lambda: _real_part_at_the_cut(z, value.re)), otherwise=value.re), value.im)

    return principal_log_gamma(z, single, at_the_cut)
