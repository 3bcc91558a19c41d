"""The warnings of an estimate."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from ..precision import EPS, Array
from .choice import Candidate
from .curves import Curves
from .model import Model
from .noise import Noise, normal_deviate
from .report import described, listed
from .uncertainty import Errors, Linearised, Values

APART = 2.0  # standard errors
UNLIKELY = 4.0  # a normal deviate that noise passes in 3 of 100,000 tests
BLOCKS, UNEVEN = 12, 2.0  # the second is a ratio of standard deviations
FEWEST_JUDGED = 12


def of_counts(curves: Curves) -> Iterator[str]:
    counts, remedy = (
        curves.y * curves.size,
        'so with "poisson" the errors are wrong: give the raw counts, or another sigma',
    )
    if abs(counts - np.rint(counts)).max() > 1e-6 + 4 * EPS * curves.size:
        yield f"the values are not counts, as they are not integers, {remedy}"
    elif curves.size < 2**53:
        distinct = np.unique(np.rint(counts).astype(np.int64))
        if len(distinct) >= FEWEST_JUDGED and (factor := np.gcd.reduce(distinct)) > 1:
            yield f"the values are not counts, as all are multiples of {factor}, {remedy}"


def of_rivals(winner: Candidate, own: Array, rivals: Sequence[tuple[Candidate, Array]], span: float) -> Iterator[str]:
    """`own` has the range of each λ and ω within the winning model. A rival comes with its faint further rates."""

    def times_of(rates: Array) -> str:
        with np.errstate(divide="ignore"):
            times = listed([f"{time:.3g}" for time in span / np.sort(rates).real])
        return f"the time constant{'s' * (len(rates) > 1)} {times}"

    for rival, _ in rivals:
        rates, name = rival.model.rates, described(rival.model.form)
        ours, theirs = winner.model.form, rival.model.form
        option = (
            "oscillating" if theirs.oscillations > ours.oscillations else "growing" * (theirs.growths > ours.growths)
        )
        if option and rival.criterion < winner.criterion:
            yield (
                f"a model of {name} fits better, but by no more than drift or an artefact could explain, so it was not "
                f"chosen: if you expect such a component, give {option}=True (--{option})"
            )
            break
        parts = np.c_[rates.real, rates.imag][:, None]
        if not ((own[..., 0] <= parts) & (parts <= own[..., 1])).all(axis=2).any(axis=1).all():
            yield (
                f"the data do not rule out {name}, with {times_of(rates)}: go by the intervals and not by the standard "
                "errors, or fix what you know of the model"
            )
            break
    for faint in [faint for _, faint in rivals if len(faint)][:1]:
        yield (
            f"there may be {'a further, faint term' if len(faint) == 1 else 'further, faint terms'}, with "
            f"{times_of(faint)} or so: the intervals cover only the components that carry the signal"
        )


def of_components(values: Values, errors: Errors, found: Linearised, curves: Curves, model: Model) -> Iterator[str]:
    count, first = len(values.rates), np.searchsorted(curves.t, curves.t[0], "right")
    step = model.setting.response.step if model.setting.response else curves.t[first] - curves.t[0]
    spacing, span = step * curves.span, curves.span * max(curves.t[-1], 1)
    moves = found.shared[:count] + 0j
    moves[np.flatnonzero(values.frequencies)] += 2j * math.pi * found.shared[count : model.waves]
    rates, blurred = values.rates + 2j * math.pi * values.frequencies, set()
    for j, k in combinations(np.flatnonzero(values.rates * spacing < 2).tolist(), 2):
        apart = rates[j] - rates[k]
        if not abs(apart) > APART * np.hypot.reduce(((moves[j] - moves[k]) * np.exp(-1j * np.angle(apart))).real):
            blurred |= {j, k}
    if blurred:
        numbers = listed([str(k + 1) for k in sorted(blurred)])
        yield f"the data cannot tell components {numbers} apart, so their values and errors mean little: try fewer"
    response = model.setting.response
    if is_shift_open := bool(response and not errors.shift < 2 * response.rise_time * curves.span):
        yield (
            "the data cannot tell the response's delay from a fast component, so the amplitudes' errors mean little: "
            "the response may be narrower than the true one. Try positive=True (--positive)"
        )
    for k, (rate, time) in enumerate(zip(values.rates, values.time_constants, strict=True)):
        name = f"component {k + 1}"
        if model.is_known[k]:
            continue
        if rate < -APART * errors.rates[k] and rate * span < -1e-9:
            yield f"{name} grows, by a factor of e in {-time:.3g}: do not use the model beyond the data"
        elif not abs(time) < span:
            yield f"the time constant of {name} is outside the sampled range: it is longer than the record, {span:.3g}"
        elif 0 < time < spacing / 2:
            yield (
                f"the time constant of {name} is outside the sampled range: it is far below the first step, "
                f"{spacing:.3g}"
            )
        elif 0 < values.frequencies[k] < 2 * APART * errors.frequencies[k]:  # the model depends on its square
            yield f"{name} hardly turns, so the data cannot tell it from two close decays"
        elif k not in blurred and (
            not abs(rate) > APART * errors.rates[k]
            or not (is_shift_open or np.any(abs(values.amplitudes[k]) > APART * errors.amplitudes[k]))
        ):
            yield f"the data barely determine {name}: its rate or its amplitude is within two standard errors of 0"


def of_residuals(residuals: Array, noise: Noise, freedom: int, is_judged: Array) -> Iterator[str]:
    """They are weighted. A missing sample is not judged, nor a sparse count, whose residual is far from normal."""
    if noise.is_known and freedom > 0 and (count := int(is_judged.sum()) - (noise.samples - freedom)) > 0:
        squares = float(np.sum(residuals[is_judged] ** 2))
        if abs(normal_deviate(squares, count)) > UNLIKELY and abs(math.log(squares / count + 1e-300)) > 0.1:
            yield (
                f"the residuals are {math.sqrt(squares / count):.3g} times the noise that is expected of "
                f"{noise.name}: the model is wrong, or the noise is, and then the errors are off by that factor"
            )
    residuals = residuals.T[is_judged.T]
    if len(residuals) < FEWEST_JUDGED or not (size := math.sqrt(np.mean(residuals * residuals))):
        return
    residuals = residuals / size
    blocks = np.array_split(residuals, min(BLOCKS, len(residuals) // 4))
    pairs = residuals[1:] * residuals[:-1]
    drift = sum(block.sum() ** 2 / len(block) for block in blocks)
    if pairs.sum() > UNLIKELY * 0.9 * math.sqrt(pairs @ pairs) or (len(residuals) < 40 and pairs.mean() > 0.65):
        yield (
            f"the residuals are not noise, as neighbours are correlated ({pairs.mean():.2f}): the model misses "
            "something, or the signal was smoothed, and the standard errors are too small"
        )
    elif normal_deviate(drift, len(blocks)) > UNLIKELY:
        yield "the residuals are not noise, as they drift along x: the model misses something"
    sizes = [math.sqrt(np.mean(block * block)) + 1e-100 for block in np.array_split(residuals, 4)]
    if abs(residuals).max() > UNLIKELY + 1 + math.sqrt(2 * math.log(len(residuals))) and np.sum(abs(residuals) > 4) < 4:
        yield f"the residuals are not noise, as an outlier is {abs(residuals).max():.0f} times their usual size"
    elif math.log(ratio := max(sizes) / min(sizes)) > max(math.log(UNEVEN), 11 / math.sqrt(len(residuals))):
        yield (
            f"the residuals are not {noise.name}, as their size varies by a factor of {ratio:.2g}, so the errors are "
            'off: give sigma for each sample, or as "poisson" or "relative"'
        )
