"""Arb as a judge of the regions in `checks.py`. It shares no code with `lngamma verify`, not even the measure."""

import cmath
import math

import numpy as np
from flint import acb, acb_poly, arb, ctx

from lngamma._tools.check import function_named
from support import EPS

PRECISIONS = 128, 256, 1024, 4096
INTEGRATED_FROM = 100  # at larger shapes Arb's own functions, and its rigorous integration, can take minutes
RULE = [ctx.workprec(128)(arb.legendre_p_root)(20, k, weight=True) for k in range(20)]


def _real_if_real(value, *arguments):
    return value.real if all(z.imag == 0 for z in arguments) else value


def _log_multigamma(a, d):
    d = int(d.real.unique_fmpz())
    if d <= 100:
        total = sum((a - j / 2).lgamma() for j in range(d))
    else:
        ends = (a + 1, (d + 1) // 2), (a + 0.5, d // 2)
        total = sum(z.log_barnes_g() - (z - count).log_barnes_g() for z, count in ends)
    return arb.pi().log() * (d * (d - 1)) / 4 + total


def _log_double_gamma(z, b):
    """Twelve periods or more from the poles, the 25 terms of the series are good to 1e-28."""
    b = b if abs(complex(b)) >= 1 else 1 / b
    centre, size, edge = (b + 1 / b) / 2, abs(complex(b)), math.pi - abs(cmath.phase(complex(b)))
    if abs(cmath.phase(complex(z))) > edge:
        return acb("nan")  # inside the wedge of poles, the branch is not defined
    halves = [arb.bernoulli(2 * k) * (arb(2) / 4**k - 1) / arb.fac_ui(2 * k) for k in range(26)]
    a = math.prod(acb_poly([c * period ** (2 * k) for k, c in enumerate(halves)]) for period in (b, 1 / b))

    def unnormalised(z):
        total = acb(0)
        while (w := z - centre).real < 12.3 * size:
            if abs(w) * math.sin(np.clip(edge - abs(cmath.phase(complex(w))), 0, 1.5)) > 12 * size:
                break
            if z.real < -1000 * b.real:
                return acb("nan")
            total += (b * z).lgamma() + (0.5 - b * z) * b.log() - (2 * arb.pi()).log() / 2
            z += b
        total += sum(arb.fac_ui(2 * k - 3) * a[k] / w ** (2 * k - 2) for k in range(2, 26))
        return total + w * w * 0.75 - (w * w / 2 + a[1]) * w.log()

    return unnormalised(z) - unnormalised(centre)


def _log_of_integral(fall, gap, variance):
    """Of exp(fall(u)) from 0 away from the mean, by adaptive Gauss-Legendre quadrature. `fall` is concave."""

    def gauss(centre, half):
        return half * sum(weight * fall(centre + half * node.mid()).exp() for node, weight in RULE)

    def refined(centre, half, whole):
        halves = [(centre + side * half / 2, half / 2) for side in (-1, 1)]
        parts = [gauss(*each) for each in halves]
        if not abs(sum(parts) - whole) > abs(total + whole) * 2.0**-70:
            return sum(parts)
        return sum(refined(*each, part) for each, part in zip(halves, parts, strict=True))

    total, start, half = arb(0), arb(0), ((-2 if gap > 0 else 2) / (abs(gap) + variance.sqrt() + 1)).mid()
    while fall(start) > -70:
        total += refined(start + half, half, gauss(start + half, half))
        start, half = start + 2 * half, 4 * half
    return abs(total).log() if fall(start) < -60 else arb("nan")


def _outer_gamma(a, x):
    """Whether the tail that leaves out the mean is the lower one, and its logarithm."""
    if a > INTEGRATED_FROM:
        density = a * x.log() - x - a.lgamma()
        return a > x, density + _log_of_integral(lambda u: a * u - x * u.expm1(), a - x, x)
    return a > x, (x.gamma_lower(a, 1) if a > x else x.gamma_upper(a, 1)).log()


def _outer_beta(a, b, x):
    y, total = 1 - x, a + b
    gap = a - total * x
    if a > INTEGRATED_FROM or b > INTEGRATED_FROM:
        density = a * x.log() + b * (-x).log1p() + total.lgamma() - a.lgamma() - b.lgamma()
        area = _log_of_integral(lambda u: a * u - total * (x * u.expm1()).log1p(), gap, total * x * y)
        return gap > 0, density + area
    return gap > 0, (x.beta_lower(a, b, 1) if gap > 0 else y.beta_lower(b, a, 1)).log()


def _log_tail(is_lower, *arguments):
    is_outer_lower, value = (_outer_gamma if len(arguments) == 2 else _outer_beta)(*(z.real for z in arguments))
    return value if is_outer_lower == is_lower else (-value.exp()).log1p()


VALUES = {
    "loggamma": acb.lgamma,
    "logbarnesg": acb.log_barnes_g,
    "gamma": acb.gamma,
    "rgamma": acb.rgamma,
    "digamma": acb.digamma,
    "barnesg": acb.barnes_g,
    "gammaln": lambda z: z.lgamma().real,
    "gammasgn": lambda z: z.gamma().real.sgn(),
    "barnesgln": lambda z: z.log_barnes_g().real,
    "polygamma": lambda n, z: z.polygamma(n),
    "hurwitz_zeta": acb.zeta,
    "log_double_gamma": _log_double_gamma,
    "gamma_ratio": lambda a, b: a.gamma() / b.gamma(),
    "poch": acb.rising,
    "beta": lambda a, b: a.gamma() * b.gamma() / (a + b).gamma(),
    "betaln": lambda a, b: _real_if_real(a.lgamma() + b.lgamma() - (a + b).lgamma(), a, b),
    "pochln": lambda z, m: _real_if_real((z + m).lgamma() - z.lgamma(), z, m),
    "digamma_difference": lambda z, m: (z + m).digamma() - z.digamma(),
    "binom": lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    "binomln": lambda n, k: ((n + 1).lgamma() - (k + 1).lgamma() - (n - k + 1).lgamma()).real,
    "multigammaln": _log_multigamma,
    "stirling_remainder": lambda z: z.lgamma() - (z - 0.5) * z.log() + z - (2 * acb.pi()).log() / 2,
    "log_minus_digamma": lambda z: z.log() - z.digamma(),
    "gamma_upper": lambda a, x: (_log_tail(False, a, x) + a.lgamma()).exp() if a.real > 0 else x.gamma_upper(a),
}
# For an inverse: the increasing function of its result that must be 0.
RESIDUALS = {"digammainv": lambda x, y: x.digamma() - y.real}
for _family in ("gamma", "beta"):
    for _name, _sign in ((f"{_family}inc", 1), (f"{_family}incc", -1)):
        VALUES[f"log_{_name}"] = lambda *z, sign=_sign: _log_tail(sign > 0, *z)
        VALUES[_name] = lambda *z, sign=_sign: _log_tail(sign > 0, *z).exp()
        RESIDUALS[f"{_name}inv"] = lambda x, *z, sign=_sign: sign * (_log_tail(sign > 0, *z[:-1], x) - z[-1].real.log())


def _error_of_value(check, point, value):
    is_below = len(point) == 1 and math.copysign(1, point[0][0].imag) < 0  # Arb has no signed zero
    arguments = [sum(map(acb, parts)) for parts in point]
    true = acb(VALUES[check.name](*(z.conjugate(exact=True) if is_below else z for z in arguments)))
    true = true.conjugate(exact=True) if is_below else true
    difference, size = sum(map(acb, value)) - true, abs(true).max(check.floor_at(*(parts[0] for parts in point)))
    if check.is_step:
        step = max(abs(parts[0].imag) for parts in point)
        difference, size = (
            difference.imag,
            abs(true.imag).max((abs(true).min(1) if check.flat_size == 1 else abs(true)) * step),
        )
    if check.times_log:
        size *= abs(VALUES[check.times_log](arguments[0])).max(1)
    if check.in_ulps and size > 0:
        mantissa, exponent = size.mid().man_exp()
        size = arb(2) ** (exponent + mantissa.bit_length() - 1)
    return arb(0) if difference == 0 else abs(difference) / (size * (1 if check.is_quad else EPS))


def _error_of_inverse(check, point, value):
    """By the secant across the narrowest interval about x, of 1/4, 1/2, 1, ... units, that holds the root."""
    residual, x, arguments = RESIDUALS[check.name], arb(value[0]), [acb(parts[0]) for parts in point]
    unit, top = EPS * x.max(check.floor), 1 if "beta" in check.name else math.inf
    for reach in (2.0**k for k in range(-2, 8)):
        low, high = x - reach * unit, x + reach * unit
        below = None if low <= 0 else residual(low, *arguments)
        above = None if high >= top else residual(high, *arguments)
        if not all(end is None or end > 0 or end < 0 for end in (below, above)):
            return arb("nan")
        if (below is None or below < 0) and (above is None or above > 0):
            return arb(reach) if below is None or above is None else abs((below + above) / (above - below)) * reach
    return arb(math.inf)


def _has_no_zeta(s, q):
    """A search may leave the domain of the real function, or the range of doubles."""
    if isinstance(q, float) and q <= 0 and (q.is_integer() or not s.is_integer()):
        return True
    with ctx.workprec(1024):
        return q.real > -1000 and abs(acb(s).zeta(acb(q))) > 1.79e308


def error(check, point, value):
    """In the check's unit, or None if Arb cannot tell. Each number is a tuple of its high and any low part."""
    if not all(map(math.isfinite, (value[0].real, value[0].imag))):
        return None if check.name == "hurwitz_zeta" and _has_no_zeta(point[0][0], point[1][0]) else math.inf
    if ("barnes" in check.name or check.name in ("polygamma", "hurwitz_zeta")) and point[-1][0].real < -1000:
        return None  # Arb is slow far to the left, and then gives up
    for bits in PRECISIONS:
        with ctx.workprec(bits):
            found = (_error_of_inverse if check.name in RESIDUALS else _error_of_value)(check, point, value)
            if found.rad() <= check.limit / 1000:
                return float(found)
    return None


def errors(check, arguments, planted=lambda values: values):
    """Of our function at each point, or NaN where Arb cannot tell. `planted` may spoil its values first."""
    result = function_named(check.function)(*arguments)
    values = [planted(result.hi), result.lo] if check.is_quad else [planted(result)]
    rows, values = (zip(*(array.tolist() for array in arrays), strict=True) for arrays in (arguments, values))
    points = [(row,) if check.is_quad else tuple(zip(row)) for row in rows]
    return np.array([error(check, *pair) for pair in zip(points, values, strict=True)], float)
