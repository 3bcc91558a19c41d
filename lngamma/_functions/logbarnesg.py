"""ln G and ln |G|."""

from __future__ import annotations

from .._arithmetic import Complex, Number, cases
from .._elementary.constants import NAN
from .._kernels.line.log_barnes import BARNES
from .._kernels.line.regions import on_the_line
from .._kernels.plane.log_barnes import barnes_slope, principal_log_barnes
from .._kernels.plane.steps import is_step

FLAT_FROM, FLAT_TO = 1.0, 4.0  # around the two zeros of the derivative of ln G


def barnesgln(x: Number, *, single: bool = False) -> Number:
    return on_the_line(BARNES, x, single)


def logbarnesg(z: Number, *, single: bool = False) -> Number:
    if not isinstance(z, Complex):
        return on_the_line(BARNES, z, single, (z < 0, lambda: z.like(NAN)))
    value = principal_log_barnes(z)
    steps = (z.re > FLAT_FROM) & (z.re < FLAT_TO) & (z.im.size > 0) & is_step(z)
    return Complex(value.re, cases((steps, lambda: barnes_slope(z.re).rounded * z.im), otherwise=value.im))
