"""What the leading terms leave of ln Γ and ψ: a series in 1/z, and on the left a periodic term."""

from __future__ import annotations

from collections.abc import Callable

from ..._arithmetic import Complex, Number, cases, select, sign, times_i, widened, without_negative_zero
from ..._elementary.constants import INF, NAN, PI
from ..._elementary.exponential import exp_times
from ..._elementary.scaling import over, reciprocal
from ..poles import is_pole, pole_offset, undefined
from .reflection import one_minus_q

# With these, Stirling's series is good to 2**-56 of itself, up to the imaginary axis.
REMAINDER_SERIES_FROM, REMAINDER_TERMS = 8.0, 15
Q_IS_SMALL = 3.5  # above this height, ln(1 − q) = −q − q²/2
Q_VANISHES = 120.0  # and above this height q underflows


def nome(offset: Number) -> Number:
    """exp(2πiz) for Im z >= 0, with relative accuracy."""
    return select(offset.im < Q_VANISHES, exp_times(times_i(widened(offset)) * (2 * PI), offset.like(1)), 0)


def by_series(
    z: Number,
    series: Callable[[Number, int], Number],
    near: Callable[[Number], Number],
    periodic: Callable[[Number], Number],
) -> Number:
    """A series in 1/z, with a `periodic` term on the left. `near` 0 it is the difference itself, in more digits."""
    if not isinstance(z, Complex):

        def small() -> Number:
            return select(z > 0, near(z), select(z.equals(0), INF, NAN))

        return cases((~(z >= REMAINDER_SERIES_FROM), small), otherwise=lambda: series(1 / z, REMAINDER_TERMS))
    upper = Complex(z.re, abs(z.im))

    def distant() -> Number:
        value = series(reciprocal(upper), REMAINDER_TERMS)
        return cases((z.re < 0, lambda: value + periodic(pole_offset(upper))), otherwise=value)

    value = cases((upper.norm < REMAINDER_SERIES_FROM**2, lambda: near(upper)), otherwise=distant)
    vanishes = ~z.is_nan & ((z.re > -INF) | ~z.im.is_finite)
    value = select(z.is_finite & ~is_pole(z), value, select(~z.is_finite & vanishes, 0, undefined(z)))
    return Complex(value.re, without_negative_zero(value.im).scaled(sign(z.im)))


def cotangent_term(offset: Number) -> Number:
    """π·(i + cot πz) = −2πi·q/(1 − q). Near a pole that is 1/offset."""
    value = times_i(over(nome(offset), one_minus_q(offset))) * (-2 * PI)
    return select(offset.size < 2.0**-100, reciprocal(offset), value)
