"""A Hankel transform by FFTLog, checked against a known pair.

F(k) = ∫ f(r)·J_μ(kr)·r dr takes r^μ·exp(−r²/2) to k^μ·exp(−k²/2). On a logarithmic grid
r²·f(r) is a Fourier series in powers r^s, and each power has the transform

    ∫ r^(s−1)·J_μ(kr) dr = k^(−s)·2^(s−1)·Γ((μ + s)/2)/Γ((μ − s)/2 + 1).

Each Γ alone underflows once Im s passes 950; `gamma_ratio` does not.
"""

import numpy as np

import lngamma


def hankel(r: np.ndarray, f: np.ndarray, order: float, bias: float = 1.0) -> tuple[np.ndarray, np.ndarray]:
    """(k, F(k)) from the values of f on the geometric grid r."""
    step = np.log(r[-1] / r[0]) / (len(r) - 1)
    s = bias + 2j * np.pi * np.fft.rfftfreq(len(r), step)
    kernel = 2 ** (s - 1) * lngamma.gamma_ratio((order + s) / 2, (order - s) / 2 + 1)
    convolved = np.fft.irfft(np.fft.rfft(f * r ** (2 - bias)) * kernel, len(r))
    return 1 / r, convolved * r**bias


if __name__ == "__main__":
    r = np.geomspace(1e-12, 1e12, 2**15)
    k, transform = hankel(r, r**2 * np.exp(-(r**2) / 2), order=2)
    error = abs(transform - k**2 * np.exp(-(k**2) / 2))[(k > 0.01) & (k < 100)].max()
    print(f"largest error for 0.01 < k < 100: {error:.1e}")
    assert error < 1e-12
