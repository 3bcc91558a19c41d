"""A negative binomial, fitted to counts by gradient descent in PyTorch.

    ln P(k) = pochln(r, k) − ln k! − r·ln(1 + μ/r) − k·ln(1 + r/μ)

The descent starts almost at a Poisson distribution, with r = 1e12. There the difference of two `lgamma` would have
lost the gradient in r, which is what leads away. The answer is checked against the equations of the maximum.
"""

import numpy as np
import torch

import lngamma
import lngamma.torch


def mean_log_likelihood(counts: torch.Tensor, mean: torch.Tensor, r: torch.Tensor) -> torch.Tensor:
    ways = lngamma.torch.pochln(r, counts) - lngamma.torch.gammaln(counts + 1)
    return (ways - r * torch.log1p(mean / r) - counts * torch.log1p(r / mean)).mean()


if __name__ == "__main__":
    sample = np.random.default_rng(0).negative_binomial(4, 0.25, 2000).astype(float)
    logs = torch.tensor([1.0, np.log(1e12)], dtype=torch.float64, requires_grad=True)
    descent = torch.optim.Rprop([logs], lr=0.1, step_sizes=(1e-12, 1.0))  # it follows the gradient's sign
    for _ in range(200):
        descent.zero_grad()
        (-mean_log_likelihood(torch.from_numpy(sample), *logs.exp())).backward()
        descent.step()

    mean, r = logs.exp().tolist()
    error = max(abs(mean / sample.mean() - 1), abs(lngamma.digamma_difference(r, sample).mean() - np.log1p(mean / r)))
    print(f"mean {mean:.4f}, r {r:.4f}; error in the equations of the maximum {error:.1e}")
    assert error < 1e-8
