"""Complex ln Γ under `jax.jit`, beside JAX's own, on one core."""

import os

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

import jax
import jax.scipy.special
import numpy as np
from timing import best_of, box, print_table

import lngamma.jax

jax.config.update("jax_enable_x64", True)
RIVALS = [jax.jit(lngamma.jax.loggamma), jax.jit(jax.scipy.special.loggamma)]


def row(count: int) -> tuple[int, float, float, float]:
    z = jax.device_put(box(-20, 20, 20, count))
    runs = 1e6 * np.array([best_of([lambda f=f: f(z).block_until_ready() for f in RIVALS]) for _ in range(5)])
    return count, *np.median(runs, axis=0), np.median(runs[:, 1] / runs[:, 0])


if __name__ == "__main__":
    print_table(["points", "`lngamma.jax`, µs", "JAX's own, µs", "ratio"], map(row, (100, 200_000)))
