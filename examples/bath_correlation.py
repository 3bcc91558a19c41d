"""The correlation function of an Ohmic bath as a short complex sum, as the hierarchical equations of motion need it.

For the spectral density J(ω) = ω·exp(−ω) at the inverse temperature β,

    π·C(t) = ∫ J(ω)·(coth(βω/2)·cos ωt − i·sin ωt) dω = (1 + it)⁻² + 2·Re ψ′(1 + (1 + it)/β)/β².

The sum's Fourier transform must then be J(ω)/(1 − exp(−βω)), which the fit never saw.
"""

import numpy as np

import lngamma
from lngamma_generator import fit

BETA = 5.0


def correlation(t: np.ndarray) -> np.ndarray:
    return ((1 + 1j * t) ** -2 + 2 * lngamma.polygamma(1, 1 + (1 + 1j * t) / BETA).real / BETA**2) / np.pi


if __name__ == "__main__":
    bath = fit(correlation, tol=1e-5, norm="l1")  # this norm bounds the error of the transform
    omega = np.linspace(-3, 10, 400)
    spectrum = omega * np.exp(-abs(omega)) / -np.expm1(-BETA * omega)
    error = abs(bath.laplace(-1j * omega).real - spectrum).max()
    print(f"{len(bath)} terms; largest error of the spectrum {error:.1e}")
    assert error < bath.error <= 1e-5
