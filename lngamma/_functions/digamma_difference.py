"""ψ(z + m) − ψ(z)."""

from __future__ import annotations

from .._arithmetic import Complex, Number, cases, mostly, select, sign, widened, with_quiet_part, without_negative_zero
from .._elementary.constants import INF, NAN
from .._elementary.graded import LONG, loose_sum
from .._elementary.scaling import is_integer
from .._kernels.line.tables import is_tabulated, tabulated
from .._kernels.poles import REFLECT_BELOW, is_pole, undefined
from .._kernels.ratios.cancelling import digamma_difference_dd
from .._kernels.ratios.differences import difference, is_short_for_tables, is_step_in_safe_range
from .._kernels.ratios.limits import with_limits
from .._kernels.ratios.psi_on_the_plane import psi_difference


def _limit(z: Number, m: Number) -> Number:
    return select(z.equals(INF) & m.is_finite, 0, select(m.equals(INF) & z.is_finite & ~is_pole(z), INF, NAN))


def _in_double_double(z: Number, m: Number) -> Number:
    start, step = widened(z), widened(m)
    start, step = select((z + m).is_finite, (start, step), (start.scaled(0.5), step.scaled(0.5)))
    from_pole, to_pole = is_pole(z), is_pole(start + step)
    # After an integer step on the left the cotangents cancel, even at poles, and leave ψ(1 − z − m) − ψ(1 − z).
    periodic = is_integer(m.re) & m.im.equals(0) & (z.re < REFLECT_BELOW) & ((start + step).re < REFLECT_BELOW)
    value = digamma_difference_dd(*select(periodic, (1 - start, -step), (start, step))).rounded
    at_pole = undefined(z)
    if not isinstance(z, Complex):
        at_pole = select(z.equals(0), sign(z) * INF, select((z + m).equals(0), -INF, NAN))
    return with_limits(z, m, select(from_pole ^ to_pole, at_pole, without_negative_zero(value)), _limit)


def digamma_difference(z: Number, m: Number) -> Number:
    if isinstance(z, Complex):
        value = psi_difference(z, m)
        return cases((value.is_nan, lambda: _in_double_double(z, m)), otherwise=value)
    end = widened(z) + m

    def from_tables() -> Number:
        return loose_sum(tabulated("digamma", end, LONG), -tabulated("digamma", z, LONG)).rounded

    def off_the_tables() -> Number:
        """ψ rises, so on the positive axis no region's difference cancels."""
        return cases(
            (~is_step_in_safe_range(z, m), lambda: _in_double_double(z, m)),
            otherwise=lambda: without_negative_zero(difference("digamma", z, m).value.rounded),
        )

    in_tables = is_tabulated("digamma", z) & is_tabulated("digamma", end) & ~is_short_for_tables(z, m)
    return with_quiet_part(mostly(in_tables, from_tables, off_the_tables), (in_tables, from_tables))
