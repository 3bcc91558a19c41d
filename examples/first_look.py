"""A first look: values of ln Γ and ln G, their check against mpmath, and the speed of ln Γ."""

import timeit
from operator import attrgetter

import mpmath
import numpy as np

import lngamma


def log_barnes(z: mpmath.mpc, near: complex) -> mpmath.mpc:
    """mpmath has only G itself, whose logarithm is known up to a multiple of 2πi."""
    value = mpmath.log(mpmath.barnesg(z))
    return value + 2j * mpmath.pi * mpmath.nint((near.imag - value.imag) / (2 * mpmath.pi))


if __name__ == "__main__":
    points = np.array([0.5, 10, 1 + 2j, -2.5 + 0.1j, 10 + 20j])
    print(f"{'':28}{'value':>48}   relative error against mpmath")
    # The default functions, and then the paper's formulas on its sum of 12 exponentials.
    for name in ("loggamma", "logbarnesg", "sums.loggamma", "sums.logbarnesg"):
        for z, value in zip(points.tolist(), attrgetter(name)(lngamma)(points).tolist(), strict=True):
            with mpmath.workdps(40):
                exact = mpmath.loggamma(z) if name.endswith("gamma") else log_barnes(z, value)
                error = float(abs(value / exact - 1))
            call = f"{name}({z if z.imag else z.real:g})"
            print(f"{call:28}{value if value.imag else value.real:48.16g}   {error:.1e}")
            assert error < 1e-15

    many = np.random.default_rng(0).uniform(-20, 20, 200_000).view(complex)
    ours = min(timeit.repeat(lambda: lngamma.loggamma(many), number=1, repeat=10)) / len(many)
    theirs = min(timeit.repeat(lambda: [mpmath.fp.loggamma(z) for z in many[:500].tolist()], number=1, repeat=3)) / 500
    print(f"\nComplex loggamma takes {ours * 1e9:.0f} ns a point here, {theirs / ours:.0f} times less than mpmath.fp.")
