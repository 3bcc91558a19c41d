"""A negative-binomial training step in PyTorch and JAX, with our functions and with each framework's own."""

from collections.abc import Callable, Iterator
from typing import Any

import jax
import jax.scipy.special
import numpy as np
import torch
from timing import best_of, box, print_table

import lngamma.jax
import lngamma.torch

Call = Callable[[], object]
LEARNING_RATE = 1e-3


def loss(arrays: Any, rise: Callable[..., Any], gammaln: Callable[..., Any], weights: Any, x: Any, k: Any) -> Any:
    """The mean and the dispersion both depend on x. `rise(r, k)` is ln Γ(r + k) − ln Γ(r)."""
    mu, r = arrays.exp(weights[0] + weights[1] * x), arrays.exp(weights[2] + weights[3] * x)
    return -(rise(r, k) - gammaln(k + 1) - r * arrays.log1p(mu / r) - k * arrays.log1p(r / mu)).mean()


def variants(ours: Any, own: Callable[..., Any]) -> list[tuple[Callable[..., Any], ...]]:
    def by_difference(gammaln: Callable[..., Any]) -> tuple[Callable[..., Any], ...]:
        return lambda r, k: gammaln(r + k) - gammaln(r), gammaln

    return [by_difference(own), by_difference(ours.gammaln), (ours.pochln, ours.gammaln)]


def in_torch(*data: np.ndarray) -> Iterator[Call]:
    weights, (x, k) = torch.ones(4, requires_grad=True), map(torch.from_numpy, data)
    optimiser = torch.optim.SGD([weights], LEARNING_RATE)

    def step(functions: tuple[Callable[..., Any], ...]) -> None:
        optimiser.zero_grad()
        loss(torch, *functions, weights, x, k).backward()
        optimiser.step()

    return (lambda f=functions: step(f) for functions in variants(lngamma.torch, torch.lgamma))


def in_jax(*data: np.ndarray) -> Iterator[Call]:
    arguments = jax.device_put((np.ones(4, "f"), *data))
    for functions in variants(lngamma.jax, jax.scipy.special.gammaln):
        slope = jax.value_and_grad(lambda *a, f=functions: loss(jax.numpy, *f, *a))
        step = jax.jit(lambda w, x, k, slope=slope: ((found := slope(w, x, k))[0], w - LEARNING_RATE * found[1]))
        yield lambda step=step: jax.block_until_ready(step(*arguments))


def row(name: str, steps: Callable[..., Iterator[Call]], count: int) -> tuple[object, ...]:
    rng = np.random.default_rng(0)
    calls = list(steps(rng.uniform(-1, 1, count).astype("f"), rng.geometric(0.2, count).astype("f") - 1))
    own, *ours = best_of(calls, 9 if count > 10**5 else 200)
    return name, count, own * 1e6, *(own / time for time in ours)


if __name__ == "__main__":
    rows = (row(*each, count) for each in (("PyTorch", in_torch), ("JAX", in_jax)) for count in (100, 10**4, 10**6))
    print_table(["framework", "points", "its own, µs", "ratio with our `gammaln`", "with `pochln` too"], rows)
    jax.config.update("jax_enable_x64", True)
    z = jax.device_put(box(-20, 20, 20, 200_000))
    ours, own = best_of(
        [lambda f=f: f(z).block_until_ready() for f in map(jax.jit, (lngamma.jax.loggamma, jax.scipy.special.loggamma))]
    )
    print(f"\nComplex loggamma under jax.jit: {own / ours:.0f} times JAX's own")
