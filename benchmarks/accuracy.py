"""The tables of docs/accuracy.md: the findings of `lngamma verify`, condensed. Names select functions."""

import sys
from collections import defaultdict
from collections.abc import Iterator

from timing import print_table

from lngamma._declarations import DECLARATIONS
from lngamma._tools.checks import CHECKS
from lngamma._tools.verify import SEARCH, Finding, verify

POINTS, TAIL_POINTS = 500, 100  # the incomplete functions have slow references
LOGARITHMS = ["loggamma", "logbarnesg", "quad.loggamma", "quad.logbarnesg"]


def short(error: float | None) -> str:
    return "-" if error is None else f"{error:.0f}" if 10 <= error < 1e5 else f"{error:.2g}"


def by_region(findings: list[Finding]) -> Iterator[list[str]]:
    regions: dict[str, dict[str, Finding]] = defaultdict(dict)
    for finding in (finding for finding in findings if finding.function in LOGARITHMS):
        regions[finding.region][finding.function] = finding
    for region, found in regions.items():
        ours = [short(found[name].worst if name in found else None) for name in LOGARITHMS]
        yield [region, short(found["loggamma"].peer), *ours]


def by_function(findings: list[Finding]) -> Iterator[list[str]]:
    groups: dict[tuple[str, float, str, bool], list[Finding]] = defaultdict(list)
    for finding in (finding for finding in findings if finding.function not in LOGARITHMS):
        groups[finding.function, finding.limit, finding.unit, finding.peer is None].append(finding)
    for (function, limit, unit, alone), group in groups.items():
        regions = "; ".join(finding.region for finding in group)
        if len(group) > 1 and all(finding.region.startswith("real, ") for finding in group):
            regions = "real: " + regions.replace("real, ", "")
        peer = None if alone else max(finding.peer or 0 for finding in group)
        yield [function, regions, f"{limit:g} {unit}", short(max(finding.worst for finding in group)), short(peer)]


if __name__ == "__main__":
    names = sys.argv[1:] or dict.fromkeys(check.function for check in CHECKS)
    counts = dict.fromkeys(names, POINTS) | {
        name: TAIL_POINTS for name, each in DECLARATIONS.items() if each.is_incomplete
    }
    findings = [finding for name in names for finding in verify([name], counts[name], seed=0, with_scipy=True)]
    findings = [finding for finding in findings if finding.region != SEARCH]  # worst.py has longer ones
    print_table(["region", "SciPy's loggamma", *LOGARITHMS], by_region(findings))
    print()
    print_table(["function", "regions", "limit", "largest in the sample", "SciPy's"], by_function(findings))
