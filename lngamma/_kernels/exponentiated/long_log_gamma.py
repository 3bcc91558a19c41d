"""ln Γ right of the poles with a small absolute error, so that it can be exponentiated.

An absolute error in a logarithm is a relative error in its exponential, so
ln Γ in double precision would lose as many digits as it has before the point.
"""

from __future__ import annotations

from ..._arithmetic import Complex, Mask, Number, cases, maximum, routine, select, sign
from ..._elementary.constants import HALF, LN_2PI, PI
from ..._elementary.graded import LONG, renormalised
from ..._elementary.logarithm import log, log_anywhere
from ..._elementary.polynomials import LONG_BITS
from ..._rational import continued_sum, merged_sum
from ..line.log_gamma import LOGGAMMA
from ..line.regions import in_or_beyond_tables
from ..plane.regions import HEADROOM, HUGE, is_inside

LARGE = 2.0**13  # from here ln z needs all of double-double


def is_upright(w: Number) -> Mask:
    """Large, and nearer the imaginary axis. There Re ln Γ holds −π|y|/2, which is kept apart."""
    return w.im.size > maximum(w.re.size, LARGE)


def times_large_log(factor: Number, w: Number, extra: Number | float, upright: Mask) -> Number:
    """factor·(ln w − 1 + extra), minus the real part of factor·iπ/2 if upright, as w is then turned a quarter."""
    if not isinstance(w, Complex):
        return factor * (log_anywhere(w, 1) + extra)
    side = sign(w.im)
    turned = select(upright, Complex(abs(w.im), w.re.scaled(-side)), w)
    quarter = select(upright, factor.re.scaled(side) * (PI / 2), 0)
    return factor * (log_anywhere(turned, 1) + extra) + Complex(0, quarter)


def distant_remainder(w: Number) -> Number:
    return select(w.size < HUGE["double"], merged_sum("gamma-far", w.rounded), 0)


def _with_remainder(leading: Number, remainder: Number) -> Number:
    return leading + (leading.like((LN_2PI - 1) / 2) + remainder).scaled(HEADROOM)


@routine
def long_loggamma(w: Number) -> Number:
    """HEADROOM·ln Γ(w) for Re w >= 1/2, without `linear_growth`. The absolute error is near 1e-17 while |w| < 1e13."""
    factor = (w - HALF).scaled(HEADROOM)

    def large() -> Number:
        return _with_remainder(times_large_log(factor, w, 0, is_upright(w)), distant_remainder(w))

    def moderate() -> Number:
        if not isinstance(w, Complex):
            return renormalised(in_or_beyond_tables(LOGGAMMA, w, LONG)).scaled(HEADROOM)
        rough = w.rounded
        remainder = cases(
            (is_inside("gamma-far", rough), lambda: continued_sum("gamma-mid", rough)),
            otherwise=lambda: merged_sum("gamma-far", rough),
        )
        return _with_remainder(factor * log(w, minus=1, bits=LONG_BITS), remainder)

    return cases((w.size > LARGE, large), otherwise=moderate)
