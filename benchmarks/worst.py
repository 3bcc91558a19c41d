"""Searches for the worst errors of the README's functions: python benchmarks/worst.py [--effort 1] [FUNCTION ...]

The judge is the 30-digit function where there is one, and else Arb. With the default effort it takes about 10 minutes.
"""

import argparse
import sys
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

import lngamma
from lngamma._compiler.recipe import Recipe
from lngamma._compiler.ufuncs import make_ufunc
from lngamma._tools.checks import CHECKS
from lngamma._tools.search import AGAINST_QUAD, errors_against_quad, plane_checks, search

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import arb

# The points in each round of a search, and the number of searches.
WORK = {
    "loggamma": (10**6, 40),
    "logbarnesg": (10**6, 40),
    **dict.fromkeys(["gamma", "rgamma", "barnesg", "digamma", "sums.loggamma", "sums.logbarnesg"], (10**6, 4)),
    "real gammaln": (10**6, 20),
    "real gamma": (10**6, 20),
    "quad.loggamma": (20_000, 6),
    "quad.logbarnesg": (5000, 6),
    "hurwitz_zeta": (2000, 2),
    "log_double_gamma": (1000, 2),
    "gammainc": (2000, 2),
    "betainc": (1000, 2),
    "gammaincinv": (1000, 2),
    "betaincinv": (500, 2),
}


def ulps_on_the_line(name, reference, arguments):
    high, low = reference(*arguments)
    with np.errstate(all="ignore"):
        found = abs(getattr(lngamma, name)(*arguments) - high - low) / np.spacing(abs(high))
    # Near a zero, and near underflow, the reference's own error would count.
    return np.where(np.isfinite(high) & (abs(high) > (1e-290 if name == "gamma" else 1e-11)), found, 0)


def by_arb(check, arguments):
    return np.nan_to_num(arb.errors(check, arguments), nan=0, posinf=np.inf)


def searches(label):
    """The regions to start in, and the measure. Arb is so slow that each region gets a search of its own."""
    name, is_real = label.removeprefix("real "), label.startswith("real ")
    own = [check for check in CHECKS if check.function == name and not check.is_step]
    if name in AGAINST_QUAD and not is_real:
        return [(plane_checks(name), partial(errors_against_quad, plane_checks(name)[0]))]
    if is_real:
        reference = make_ufunc(name, Recipe(f"quad:reference_{name}", ("d->dd",)))
        return [([check for check in own if check.in_ulps], partial(ulps_on_the_line, name, reference))]
    if name.startswith("quad."):
        return [(plane_checks(name)[:5], partial(by_arb, own[0]))]
    return [([check], partial(by_arb, check)) for check in own]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("functions", nargs="*", default=list(WORK))
    parser.add_argument("--effort", type=float, default=1)
    options = parser.parse_args()
    print("| function | limit | worst found | at |\n| --- | --- | --- | --- |")
    for name in options.functions:
        (count, repeats), jobs = WORK.get(name, (1000, 1)), searches(name)
        seeds = range(max(1, round(repeats * options.effort)))
        found = {}  # for each limit, the worst error and its arguments
        for (checks, errors), seed in product(jobs, seeds):
            limit, result = f"{checks[0].limit:g} {checks[0].unit}", search(checks, errors, count, seed)
            found[limit] = max(found.get(limit, result), result, key=lambda each: each[0])
        for limit, (worst, point) in found.items():
            print(f"| {name} | {limit} | {worst:.3g} | {', '.join(repr(z).strip('()') for z in point)} |", flush=True)
