"""ψ(z + m) − ψ(z)."""

from __future__ import annotations

from .._arithmetic import Complex, Number, mostly, select, sign, widened, without_negative_zero
from .._elementary.constants import INF, NAN
from .._elementary.graded import LONG
from .._elementary.scaling import is_whole
from .._kernels.line.psi import DIGAMMA
from .._kernels.line.regions import in_or_beyond_tables
from .._kernels.line.tables import reach
from .._kernels.poles import REFLECT_BELOW, is_pole, undefined
from .._kernels.ratios.cancelling import digamma_difference_dd
from .._kernels.ratios.limits import with_limits

CANCELLATION = 2.0**10  # a difference this many times smaller than two long values of ψ has lost an ulp


def digamma_difference(z: Number, m: Number) -> Number:
    def general() -> Number:
        start, step = widened(z), widened(m)
        start, step = select((z + m).is_finite, (start, step), (start.scaled(0.5), step.scaled(0.5)))
        from_pole, to_pole = is_pole(z), is_pole(start + step)
        # After a whole step on the left the cotangents cancel, even at poles, and leave ψ(1 − z − m) − ψ(1 − z).
        periodic = is_whole(m.re) & m.im.equals(0) & (z.re < REFLECT_BELOW) & (start + step < REFLECT_BELOW)
        value = digamma_difference_dd(*select(periodic, (1 - start, -step), (start, step))).rounded
        at_pole = undefined(z)
        if not isinstance(z, Complex):
            at_pole = select(z.equals(0), sign(z) * INF, select((z + m).equals(0), -INF, NAN))
        return with_limits(z, m, select(from_pole ^ to_pole, at_pole, without_negative_zero(value)), limit)

    def limit(z: Number, m: Number) -> Number:
        return select(z.equals(INF) & m.is_finite, 0, select(m.equals(INF) & z.is_finite & ~is_pole(z), INF, NAN))

    if isinstance(z, Complex):
        return general()
    end = widened(z) + m

    def quick() -> Number:
        upper, lower = in_or_beyond_tables(DIGAMMA, end, LONG), in_or_beyond_tables(DIGAMMA, z, LONG)
        value = (upper - lower).rounded
        return select(value.size * CANCELLATION > upper.size + lower.size + 1, value, NAN)

    usable = (z >= reach()[0]) & (end >= reach()[0]) & end.is_finite
    return mostly(usable, quick, general)
