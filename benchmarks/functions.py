"""Every function on one thread, beside SciPy or, where SciPy lacks it, python-flint."""

from collections.abc import Callable, Iterator
from typing import Any

import flint
import numpy as np
from scipy import special
from timing import best_of, box, print_table

import lngamma

POINTS, FLINT_POINTS = 200_000, 300
INPUTS = {
    "1.5 < x < 100, y to 100": box(1.5, 100, 100, POINTS),
    "plane, to 20": box(-20, 20, 20, POINTS),
    "plane, to 5": box(-5, 5, 5, POINTS),
    "1/2 + iy, y to 1000": box(0.5, 0.5, 1000, POINTS),
    "0 < x < 100": box(0, 100, 0, POINTS),
    "0 < x < 3": box(0, 3, 0, POINTS),
    "-20 < x < 0": box(-20, 0, 0, POINTS),
}
LARGE, REAL, PLANE = list(INPUTS)[:4], list(INPUTS)[4:], "plane, to 20"
Row = tuple[str, str, float, str, float, float]


def row(name: str, where: str, peer: Callable[..., Any] | None = None, *first: Any, bits: int = 0) -> Row:
    """With `bits`, the peer is python-flint's at that precision. By default it is SciPy's namesake."""
    function = getattr(lngamma.quad if name.startswith("quad.") else lngamma, name.removeprefix("quad."))
    theirs, arguments = peer or getattr(special, name), [*first, INPUTS[where]]
    if bits:
        flint.ctx.prec = bits
        balls = [[flint.acb(z) for z in np.broadcast_to(a, POINTS)[:FLINT_POINTS].tolist()] for a in arguments]
        times = best_of([lambda: function(*arguments), lambda: list(map(theirs, *balls))], 5)
    else:
        times = best_of([lambda: function(*arguments), lambda: theirs(*arguments)])
    ours, other = 1e9 * times[0] / POINTS, 1e9 * times[1] / (FLINT_POINTS if bits else POINTS)
    label = "python-flint" if bits else "SciPy, by loggamma" if peer else "SciPy"
    return name, where, ours, label, other, other / ours


def scalar_row() -> Row:
    points = INPUTS[PLANE][:5000].tolist()
    ours, theirs = best_of([lambda f=f: list(map(f, points)) for f in (lngamma.loggamma, special.loggamma)])
    return (
        "loggamma",
        "one Python complex",
        1e9 * ours / len(points),
        "SciPy",
        1e9 * theirs / len(points),
        theirs / ours,
    )


def rows() -> Iterator[Row]:
    log, ball = special.loggamma, flint.acb
    yield from (row("loggamma", where) for where in LARGE)
    yield scalar_row()
    for name in ("gammaln", "gamma", "digamma"):
        yield from (row(name, where) for where in REAL)
    yield from (row(name, PLANE) for name in ("gamma", "rgamma", "digamma"))
    yield row("rgamma", REAL[0])
    yield row("gammasgn", REAL[2])
    yield row("polygamma", REAL[0], None, 2)
    yield from (row(name, REAL[0], None, box(0, 100, 0, POINTS, seed=1)) for name in ("poch", "beta", "betaln"))
    other = box(-20, 20, 20, POINTS, seed=1)
    yield row("gamma_ratio", PLANE, lambda a, b: np.exp(log(a) - log(b)), other)
    yield row("poch", PLANE, lambda a, b: np.exp(log(a + b) - log(a)), other)
    yield row("beta", PLANE, lambda a, b: np.exp(log(a) + log(b) - log(a + b)), other)
    yield row("betaln", PLANE, lambda a, b: log(a) + log(b) - log(a + b), other)
    yield row("polygamma", PLANE, lambda n, z: z.polygamma(n), 2, bits=53)
    yield row("logbarnesg", PLANE, ball.log_barnes_g, bits=53)
    yield row("barnesg", PLANE, ball.barnes_g, bits=53)
    yield row("barnesgln", REAL[0], ball.log_barnes_g, bits=53)
    yield row("quad.loggamma", PLANE, ball.lgamma, bits=106)
    yield row("quad.logbarnesg", PLANE, ball.log_barnes_g, bits=106)


if __name__ == "__main__":
    measured = list(rows())
    print_table(["function", "input", "ns a point", "peer", "peer's ns", "ratio"], measured)
    mean = np.exp(np.mean(np.log([entry[-1] for entry in measured[: len(LARGE)]])))
    print(f"\nThe geometric mean of the first four ratios is {mean:.1f}.")
