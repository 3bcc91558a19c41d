"""The pictures of the functions and of the examples."""

from itertools import product

import numpy as np

import lngamma

SHAPES, PAIRS = [(0.5,), (1,), (3,), (8,)], [(0.5, 0.5), (2, 2), (2, 8), (8, 2)]
# The range of the argument that varies, the values of the others, the place of the first, and the range of y.
CURVES = {
    "loggamma": ((0, 8), [()], 0, None),
    "gammaln": ((-5, 6), [()], 0, (-5, 6)),
    "gammasgn": ((-5, 3), [()], 0, None),
    "gamma": ((-4.9, 5.1), [()], 0, (-10, 10)),
    "rgamma": ((-4.2, 6), [()], 0, None),
    "digamma": ((-4, 5), [()], 0, (-8, 8)),
    "polygamma": ((-2, 3), [(1,), (2,), (3,)], 1, (-60, 120)),
    "multigammaln": ((0, 6), [(1,), (2,), (3,), (4,)], 0, None),
    "digammainv": ((-4, 2), [()], 0, None),
    "stirling_remainder": ((0.05, 4), [()], 0, None),
    "log_minus_digamma": ((0.2, 4), [()], 0, None),
    "logbarnesg": ((0, 6), [()], 0, (-3, 6)),
    "barnesg": ((-4, 4.5), [()], 0, (-1.5, 4)),
    "hurwitz_zeta": ((0.05, 3), [(1.5,), (3,), (0.5,), (-1.5,)], 1, (-4, 8)),
    "barnesgln": ((-4, 6), [()], 0, (-15, 6)),
    **dict.fromkeys(["poch", "pochln", "digamma_difference"], ((0.1, 4), [(0.5,), (1,), (2,)], 0, None)),
    **dict.fromkeys(["gamma_ratio", "beta", "betaln"], ((0.2, 4), [(0.5,), (1,), (3,)], 0, None)),
    **dict.fromkeys(["binom", "binomln"], ((-0.9, 6.9), [(2.5,), (4,), (6,)], 1, None)),
    **dict.fromkeys(["gammainc", "gammaincc", "log_gammainc", "log_gammaincc"], ((0.1, 16), SHAPES, 1, None)),
    **dict.fromkeys(["gammaincinv", "gammainccinv"], ((0.005, 0.995), SHAPES, 1, None)),
    "gamma_upper": ((0.01, 4), [(-1,), (0,), (1,), (3,)], 1, (0, 4)),
    **dict.fromkeys(["betainc", "betaincc", "betaincinv", "betainccinv"], ((0, 1), PAIRS, 2, None)),
    **dict.fromkeys(["log_betainc", "log_betaincc"], ((0.01, 0.99), PAIRS, 2, None)),
    **dict.fromkeys(["phi", "phi_prime"], ((0.5, 8), [()], 0, None)),
}


def curve_of(function):
    """One that CURVES does not list is drawn in its first argument."""
    return CURVES.get(function.__name__, ((0.1, 4), list(product((0.5, 1, 3), repeat=function.nin - 1)), 0, None))


def draw_function(axes, function, names):
    ends, others, place, limits = curve_of(function)
    x = np.linspace(*ends, 3001)
    for fixed in others:
        y = function(*fixed[:place], x, *fixed[place:])
        if limits:  # no line across a pole
            y[abs(y) > 3 * max(map(abs, limits))] = np.nan
        labels = zip(names[:place] + names[place + 1 :], fixed, strict=True)
        axes.plot(x, y, label=", ".join(f"{name} = {value:g}" for name, value in labels))
    axes.set(xlabel=names[place], ylabel=f"{function.__name__}({', '.join(names)})", ylim=limits)
    axes.grid(alpha=0.3)
    if others[0]:
        axes.legend()


# Each of these takes the variables that its example has left.
def bath_correlation(axes, omega, spectrum, bath, **_):
    axes.plot(omega, spectrum, linewidth=4, alpha=0.4, label="exact")
    axes.plot(omega, bath.laplace(-1j * omega).real, "k", linewidth=1, label=f"from the sum of {len(bath)} terms")
    axes.set(xlabel="ω", ylabel="spectrum")


def hankel_by_fftlog(axes, k, transform, **_):
    shown = (k > 0.01) & (k < 8)
    axes.plot(k[shown], (k**2 * np.exp(-(k**2) / 2))[shown], linewidth=4, alpha=0.4, label="exact")
    axes.plot(k[shown], transform[shown], "k", linewidth=1, label="FFTLog")
    axes.set(xlabel="k", ylabel="F(k)")


def likelihood_in_numba(axes, with_lngamma, arguments, **_):
    counts, r, p = arguments
    shapes = np.linspace(0.9 * r, 1.1 * r, 60)
    axes.plot(shapes, [with_lngamma(counts, shape, p) / len(counts) for shape in shapes], label="mean log-likelihood")
    axes.axvline(r, color="k", linewidth=1, label="true r")
    axes.set(xlabel="r")


def mellin_barnes(axes, a, b, c, d, **_):
    t = np.linspace(-3, 3, 400)
    integrand = np.prod(lngamma.gamma([a + 1j * t, b + 1j * t, c - 1j * t, d - 1j * t]), axis=0)
    axes.plot(t, np.c_[integrand.real, integrand.imag], label=["real part", "imaginary part"])
    axes.set(xlabel="t", ylabel="integrand")


def prony_series(axes, t, measured, series, **_):
    axes.loglog(t, measured, ".", label="measured")
    axes.loglog(t, series(t), "k", linewidth=1, label=f"Prony series of {len(series)} terms")
    axes.set(xlabel="t (s)", ylabel="G (MPa)")


def unitary_moments(axes, moment, **_):
    sizes = [2**k for k in range(14)]
    for k in (0.5, 1, 2):
        axes.loglog(sizes, [moment(n, k) for n in sizes], label=f"k = {k}")
    axes.set(xlabel="N", ylabel="E |det(I − U)|^(2k)")


EXAMPLES = [bath_correlation, hankel_by_fftlog, likelihood_in_numba, mellin_barnes, prony_series, unitary_moments]
