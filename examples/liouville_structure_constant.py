"""The DOZZ structure constant of Liouville theory, checked by its reflection relation.

With Q = b + 1/b, γ(x) = Γ(x)/Γ(1 − x), λ = πμ·γ(b²)·b^(2 − 2b²) and a = α₁ + α₂ + α₃,

    C(α₁, α₂, α₃) = λ^((Q − a)/b) · Υ′(0)/Υ(a − Q) · Π Υ(2αₖ)/Υ(a − 2αₖ)

(Dorn and Otto; Zamolodchikov and Zamolodchikov). Replacing α₁ by Q − α₁ divides it by the reflection coefficient.
"""

import numpy as np

from lngamma import gamma, gamma_ratio, log_double_gamma


def log_upsilon(z: np.ndarray, b: complex) -> np.ndarray:
    return -log_double_gamma(z + 0j, b) - log_double_gamma(b + 1 / b - z + 0j, b)


def structure_constant(alphas: np.ndarray, b: complex, mu: float = 1) -> np.ndarray:
    """The three charges are along the first axis. Υ′(0) = Υ(b)."""
    q, total = b + 1 / b, alphas.sum(axis=0)
    log_scale = np.log(np.pi * mu * gamma_ratio(b * b, 1 - b * b) + 0j) + (2 - 2 * b * b) * np.log(b)
    legs = (log_upsilon(2 * alphas, b) - log_upsilon(total - 2 * alphas, b)).sum(axis=0)
    return np.exp((q - total) / b * log_scale + log_upsilon(b, b) - log_upsilon(total - q, b) + legs)


def reflection_coefficient(alpha: np.ndarray, b: complex, mu: float = 1) -> np.ndarray:
    gap = b + 1 / b - 2 * alpha
    scale = (np.pi * mu * gamma_ratio(b * b, 1 - b * b) + 0j) ** (gap / b)
    return -scale * gamma(1 - gap * b) * gamma(1 - gap / b) / (gamma(1 + gap * b) * gamma(1 + gap / b))


if __name__ == "__main__":
    momenta = np.random.default_rng(0).uniform(0.1, 2, (3, 1000))
    for b in (0.8, complex(np.exp(0.5j))):  # the central charges 1 + 6Q² are 26.2 and 19.5
        alphas = (b + 1 / b) / 2 + 1j * momenta
        reflected = np.array([b + 1 / b - alphas[0], alphas[1], alphas[2]])
        ratio = structure_constant(alphas, b) / structure_constant(reflected, b)
        error = abs(ratio / reflection_coefficient(alphas[0], b) - 1).max()
        print(f"b = {b:.3f}: the reflection relation has a largest relative error of {error:.1e}")
        assert error < 1e-13
