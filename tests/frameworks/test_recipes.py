"""The gradients of the recipes in docs/likelihoods.md, as they stand there."""

import doctest

import jax
import mpmath
import pytest
import torch

import lngamma.jax
import lngamma.torch
from support import FAMILY, ROOT

jax.config.update("jax_enable_x64", True)
SOURCES = [e.source for e in doctest.DocTestParser().get_examples((ROOT / "docs/likelihoods.md").read_text("utf-8"))]
FRAMEWORKS = {"jax": (jax.numpy, lngamma.jax, jax.grad), "torch": (torch, lngamma.torch, torch.func.grad)}
DATA = {"negative_binomial": (7, 4.5), "beta_binomial": (3, 10, 0.25), "student": (1.5,), "entropy": ()}


def recipe_and_textbook(name, namespace):
    """The page's definitions, up to the comparison for this recipe."""
    found = []
    namespace |= {"mpmath": mpmath, "lg": mpmath.loggamma, "log": mpmath.log, "digamma": mpmath.digamma}
    for source in SOURCES:
        if source.startswith(f"compare({name},"):
            exec(source, namespace | {"compare": lambda ours, textbook, *_: found.extend([ours, textbook])})
            return found
        if source.startswith("def "):
            exec(source, namespace)


@pytest.mark.parametrize(("dtype", "largest", "error"), [("float64", 15, 1e-12), ("float32", 8, 1e-3)])
@pytest.mark.parametrize("framework", FRAMEWORKS)
@pytest.mark.parametrize("name", DATA)
def test_the_gradient_holds_towards_the_limit(name, framework, dtype, largest, error):
    arrays, module, grad = FRAMEWORKS[framework]
    ours, textbook = recipe_and_textbook(name, {"np": arrays} | {key: getattr(module, key) for key in FAMILY})
    for size in (3 * 10.0 ** (power / 2) for power in range(-4, 2 * largest)):
        arguments = [arrays.asarray(x, dtype=getattr(arrays, dtype)) for x in (*DATA[name], size)]
        with mpmath.workdps(90):
            *data, last = (mpmath.mpf(float(x)) for x in arguments)
            true = mpmath.diff(lambda r, data=data: textbook(*data, r), last, h=last * mpmath.mpf(10) ** -20)
        assert float(grad(ours, len(data))(*arguments)) == pytest.approx(float(true), rel=error, abs=0), size


def test_the_censored_fit_finds_its_parameters():
    page, found = (ROOT / "docs/tails.md").read_text("utf-8"), {}
    exec("import torch" + page.partition("```python\nimport torch")[2].partition("```")[0], found)
    assert (found["shape"], found["rate"]) == pytest.approx((3, 0.5), rel=0.1)
