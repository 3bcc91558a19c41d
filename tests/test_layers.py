"""Imports run one way, as docs/architecture.md says."""

import ast
import tomllib
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from support import ROOT

LAYERS = ["_text", "_tables", "_arithmetic", "_elementary", "_rational", "_kernels", "_functions", "_compiler"]
LAYERS += ["_after_import", "_units", "_declarations", "_stubs", "_catalogue", "_threads", "sums", "_quad", "quad"]
LAYERS += ["_frameworks", "jax", "torch", "__init__", "_tools", "_pyinstaller", "__main__"]


STAGES = [
    "errors",
    "limits",
    "precision",
    "files",
    "parallel",
    "special",
    "bromwich",
    "reading",
    "pade",
    "problem",
    "measurement",
]
STAGES += [
    "sums",
    "refinement",
    "starts",
    "routes",
    "fitting",
    "estimation",
    "distribution",
    "paper",
    "tables",
]
STAGES += ["__init__", "cli", "__main__"]


def imports_within(folder):
    """For each module or package in the folder, the others that it imports."""
    prefix, parts = folder.replace("/", ".") + ".", {path.stem for path in (ROOT / folder).iterdir()}
    found = defaultdict(set)
    for path in ROOT.glob(f"{folder}/**/*.py"):
        package, own = ".".join(path.relative_to(ROOT).parts[:-1]), path.relative_to(ROOT / folder).parts[0]
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.level:
                module = resolve_name("." * node.level + (node.module or ""), package)
                names = (f"{module}.{name.name}" for name in node.names)
                for part in (name.removeprefix(prefix).split(".")[0] for name in names if name.startswith(prefix)):
                    found[own.removesuffix(".py")].add(part if part in parts else "__init__")
    return {own: others - {own} for own, others in found.items()}


@pytest.mark.parametrize(("folder", "layers"), [("lngamma", LAYERS), ("generator", STAGES)])
def test_no_module_imports_a_later_layer(folder, layers):
    for own, others in imports_within(folder).items():
        assert others <= set(layers[: layers.index(own)]), own


def test_the_kernels_import_each_other_in_one_direction():
    """`static_order` raises at a cycle, and names it."""
    order = list(TopologicalSorter(imports_within("lngamma/_kernels")).static_order())
    assert order.index("poles") < order.index("plane") < order.index("line") < order.index("derivatives")


def test_the_distribution_lists_every_package():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    for folder, name in (("lngamma", "lngamma"), ("generator", "lngamma_generator")):
        for path in (ROOT / folder).rglob("__init__.py"):
            assert ".".join([name, *path.parent.relative_to(ROOT / folder).parts]) in listed
