"""The derivative of a Hankel transform in its order μ, by FFTLog under `jax.jvp`.

FFTLog writes f(r) as a sum of powers r^(iω), and each has the transform

    ∫ r^(iω)·J_μ(kr)·k dr = (2/k)^(iω)·Γ((μ + 1 + iω)/2)/Γ((μ + 1 − iω)/2).

The transform of r^(μ+1)·exp(−r²/2) is k^(μ+1)·exp(−k²/2), so its derivative in μ is that times ln k.
"""

import jax
import jax.numpy as jnp

import lngamma.jax

jax.config.update("jax_enable_x64", True)
POINTS, STEP = 1024, 0.05
R = jnp.exp(STEP * (jnp.arange(POINTS) - (POINTS - 1) / 2))  # also the values of k


def gaussian(r: jax.Array, order: float) -> jax.Array:
    return r ** (order + 1) * jnp.exp(-r * r / 2)


@jax.jit
def transform(order: float) -> jax.Array:
    omega = 2 * jnp.pi * jnp.fft.rfftfreq(POINTS, STEP)
    half = (order + 1 + 1j * omega) / 2
    factors = jnp.exp(1j * omega * jnp.log(2.0)) * lngamma.jax.gamma_ratio(half, half.conj())
    return jnp.fft.irfft(jnp.fft.rfft(gaussian(R, order)) * factors, POINTS)[::-1]


if __name__ == "__main__":
    _, slope = jax.jvp(transform, (1.5,), (1.0,))
    error = float(abs(slope - gaussian(R, 1.5) * jnp.log(R)).max())
    print(f"largest error of the derivative in the order: {error:.1e}")
    assert error < 1e-13
