"""Turns a user's callable into a `Target`: checks it, and finds its scale and how far it reaches."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

import mpmath
import numpy as np
from mpmath import mpf

from ..errors import FitError, NeedsDoubles
from ..pade.quadrature import Quadrature
from ..precision import Array, Mp, current_digits, to_big, working_digits
from .goal import Goal
from .target import Target

Function = Callable[[Mp], Mp]
PROBE_DIGITS = 40
OCTAVES = range(-120, 400)  # where the function is looked for
OFF_ROUND = 1.1803398875  # a factor that keeps a point from the round numbers, where a formula may be 0/0
VANISHED = -1e7  # ln|f| past which nothing follows; exp(−exp(x)) could not be evaluated much further out
SILENT_OCTAVES = 10  # a second peak is looked for this far beyond the last value that matters
POINTS_AN_OCTAVE = 128
DENSE_OCTAVES = 24
ONLY_DOUBLE = "the function has only double precision, and this fit needs one that is written with mpmath"


def _real(function: Function, x: Mp) -> Mp:
    try:
        value = function(x)
    except (TypeError, AttributeError) as error:
        raise NeedsDoubles(ONLY_DOUBLE) from error
    except OverflowError as error:
        raise NeedsDoubles(f"{ONLY_DOUBLE}; it overflowed at x = {float(x):.4g}") from error
    except (ZeroDivisionError, ValueError) as error:
        raise FitError(
            f"the function is singular or undefined at x = {float(x):.6g} ({str(error) or 'a division by zero'})"
        ) from error
    if np.ndim(value) or isinstance(value, mpmath.matrix):
        raise NeedsDoubles("the function's values are vectors or matrices, and those are fitted only in doubles")
    if isinstance(value, str) or not isinstance(value := _number(value), mpf | mpmath.mpc):
        raise FitError(f"the function must return a number, not a {type(value).__name__}")
    if abs(value.imag) > abs(value.real) * mpmath.sqrt(mpmath.eps):
        raise NeedsDoubles(
            f"the function is complex-valued at x = {float(x):.4g}, and those are fitted only in doubles"
        )
    if not mpmath.isfinite(value):
        raise FitError(f"the function is singular or undefined at x = {float(x):.6g}, where it gives {value}")
    return value.real


def _number(value: Any) -> Any:
    try:
        return +mpmath.mpmathify(value)
    except TypeError:
        return value


def _cancellation(function: Function) -> int:
    """The power of x by which the formula cancels near 0, as (1 − exp(−x))/x does by one."""
    x = mpf(10) ** -20
    for power in range(12):
        # A difference may round to zero, and be divided by.
        with suppress(FitError, ArithmeticError, ValueError):
            with mpmath.workdps(PROBE_DIGITS + 20 * power):
                rough = function(x)
            with mpmath.workdps(400):
                if abs(rough - (true := function(x))) <= abs(true) * mpf(10) ** (8 - PROBE_DIGITS):
                    return power
    return 12


def careful(function: Function) -> Function:
    """The function, evaluated with extra digits near 0, and by its limit at 0."""
    power = cache(lambda: _cancellation(function))

    def with_more_digits(x: Mp) -> Mp:
        x = x or mpf(10) ** (-4 * current_digits())
        with mpmath.extraprec(10 + (-power() * mpmath.mag(x) if x < 2**-6 else 12)):
            return function(x)

    return with_more_digits


def limit_at_0(f: Function) -> Mp:
    near, nearer = f(mpf(10) ** -80), f(mpf(10) ** -160)
    return mpmath.inf if abs(nearer) > 1.1 * abs(near) else nearer


def has_many_digits(f: Function, points: Sequence[Mp]) -> bool:
    """A function that rounds to double inside has a wrong difference quotient at a step of 1e-24."""
    wrong = []
    for x in points:
        by_long_step, by_short_step = (
            (f(x * (1 + step)) - f(x * (1 - step))) / step for step in (mpf(1e-7), mpf(1e-24))
        )
        if abs(by_long_step) > 1e-4 * abs(f(x)):
            wrong.append(abs(by_short_step - by_long_step) > 1e-5 * abs(by_long_step))
    return sum(wrong) <= len(wrong) / 2


def _scan(f: Function, goal: Goal, share: float) -> tuple[Array, Array]:
    """x and f(x) at one point in each octave, off the round numbers where a formula may have a singularity."""
    points: list[float] = []
    values: list[Mp] = []
    size, last = mpf(0), 0
    for octave in OCTAVES:
        points.append(math.ldexp(OFF_ROUND, octave))
        values.append(value := f(mpf(points[-1])))
        if abs(value) > share * (size := max(size, abs(value))):
            last = octave
        falling = len(values) > 1 and abs(value) < abs(values[-2])
        if points[-1] > 4 * goal.interval[1] or (falling and value and mpmath.log(abs(value)) < VANISHED):
            break
        if size > 1e250 or (size and octave > last + SILENT_OCTAVES):
            break
    if not 1e-250 < size < 1e250:
        raise FitError(
            "the function is zero at every power of two, where the multiprecision search samples it"
            if not size
            else "the function does not decay, or its size is outside 1e-250 to 1e250: "
            "give a finite interval, or rescale it"
        )
    return np.array(points), np.array(values, dtype=float)


def reach_of(f: Function, goal: Goal, share: float) -> float:
    """The x past which |f| is below this share of its largest value."""
    x, values = _scan(f, goal, share)
    return 2 * float(x[abs(values) > share * abs(values).max()].max())


def surveyed(f: Function, goal: Goal, tol: float) -> Target:
    share = min(1e-4, tol / abs(_scan(f, goal, 1e-4)[1]).max() / 10)
    x, values = _scan(f, goal, share)
    if x[-1] > 2.0 ** OCTAVES[-1] and abs(values[-SILENT_OCTAVES:]).max() > 1e-20 * abs(values).max():
        raise FitError("the function does not decay, as a sum of decaying terms must: give a finite interval")
    start, size = float(f(mpf(0))), abs(values).max()
    first = x[np.argmax(abs(values - start) > 0.01 * size)] / 2 if np.ptp(values) > 0.02 * size else x[-1] / 8
    octaves = min(DENSE_OCTAVES, math.log2(x[-1] / first))
    dense = first * 2 ** (np.arange(int(octaves * POINTS_AN_OCTAVE)) / POINTS_AN_OCTAVE)
    heights = abs(np.array([f(mpf(point)) for point in dense], dtype=float))

    size = max(size, heights.max())
    before, middle, after = heights[:-2], heights[1:-1], heights[2:]
    peaks = (middle > before) & (middle >= after) & (middle > share * size)
    with np.errstate(all="ignore"):
        bend = np.where(peaks, np.sqrt(2 - (before + after) / middle), 0.0)
    density = 2 ** math.ceil(math.log2(np.clip(2 * POINTS_AN_OCTAVE * bend.max(initial=0), 16, 256)))
    everywhere, sizes = np.concatenate([x, dense]), np.concatenate([abs(values), heights])
    return Target(
        f,
        size=float(size),
        scale=min(float(everywhere[sizes > size / 3].max()), goal.interval[1]),
        onset=first / 2,
        extent=float(dense[1:-1][peaks].max(initial=0)),
        density=density,
    )


def numeric_taylor(f: Function, scale: float) -> Callable[[int], Sequence[Mp]]:
    """One-sided differences. The coefficients end where two step sizes disagree, as for √x."""

    @cache
    def at_precision(n: int, digits: int) -> list[Mp]:
        with mpmath.workdps(digits * (n + 2)):
            steps = [scale * mpf(10) ** -(digits + extra) for extra in (0, 3)]
            samples = [[f(k * step) for k in range(1, n + 1)] for step in steps]
            coefficients = []
            size, small = abs(f(mpf(scale))) + abs(samples[0][0]), mpf(10) ** (-digits * 3 // 4)
            for j in range(n):
                rough, fine = (mpmath.difference(s, j) / h**j for s, h in zip(samples, steps, strict=True))
                if abs(rough - fine) > small * (abs(fine) + size / mpf(scale) ** j):
                    break
                coefficients.append(mpmath.chop(fine * mpf(scale) ** j / size, small) and fine / math.factorial(j))
        return coefficients

    return lambda n: at_precision(n, current_digits())


def user_target(
    function: Function, laplace: Function | None, taylor: Sequence[Any] | None, goal: Goal, tol: float
) -> Target:
    """Check the function, and what the user says of it. Values below `tol` do not matter."""
    with working_digits(PROBE_DIGITS):
        f = careful(partial(_real, function))
        if mpmath.isinf(limit_at_0(f)):
            raise FitError(
                "the function is singular at 0, where every sum is finite: start the interval above 0, or fit x·f(x)"
            )
        target = surveyed(f, goal, tol)
        if not has_many_digits(f, [target.scale * mpf(k) / 7.3 for k in range(1, 16)]):
            raise NeedsDoubles(ONLY_DOUBLE)
        if laplace is not None:
            _check_laplace(target, laplace, goal)
        found = numeric_taylor(f, target.scale)
        if taylor is None:
            return replace(target, laplace=laplace, taylor=found)
        given = list(taylor)
        for j, (ours, theirs) in enumerate(zip(found(3), given, strict=False)):
            if abs(ours - mpmath.mpmathify(theirs)) > 1e-9 * (abs(ours) + abs(f(target.scale)) / target.scale**j):
                raise FitError(f"taylor[{j}] is {theirs}, but the function's is {mpmath.nstr(ours, 12)}")
    return replace(target, laplace=laplace, taylor=lambda n: [mpmath.mpmathify(c) for c in given])


def _check_laplace(target: Target, laplace: Function, goal: Goal) -> None:
    with working_digits(PROBE_DIGITS):
        z = to_big(mpmath.mpc(1.3, 0.7) / target.scale + goal.shift)
        *_, ((ours,), _) = Quadrature(target.function, target.scale, target.extent).estimates([z], 8)
        theirs = replace(target, laplace=laplace).transform([z])[0]
    if not abs(ours - theirs) <= 1e-2 * abs(ours):
        raise FitError(
            f"laplace is not the function's transform: at z = {complex(z):.4g} it gives {complex(theirs):.6g}, "
            f"and quadrature gives {complex(ours):.6g}"
        )
