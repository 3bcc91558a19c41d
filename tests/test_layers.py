"""Imports run one way, as docs/architecture.md says."""

import ast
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


KERNELS = ["__init__", "poles", "stirling", "scaled_exponential", "plane", "line", "exponentiated", "zeta", "ratios"]
KERNELS += ["pairs", "multigamma", "inverse_digamma", "tails", "derivatives"]


def layers_imported_by(path, folder, layers):
    package, prefix = ".".join(path.relative_to(ROOT).parts[:-1]), folder.replace("/", ".") + "."
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = resolve_name("." * node.level + (node.module or ""), package)
            for name in (f"{module}.{name.name}" for name in node.names):
                if name.startswith(prefix):
                    layer = name.removeprefix(prefix).split(".")[0]
                    yield layer if layer in layers else "__init__"


@pytest.mark.parametrize(
    ("folder", "layers"), [("lngamma", LAYERS), ("generator", STAGES), ("lngamma/_kernels", KERNELS)]
)
def test_no_module_imports_a_later_layer(folder, layers):
    for path in ROOT.glob(f"{folder}/**/*.py"):
        own = path.relative_to(ROOT / folder).parts[0].removesuffix(".py")
        assert set(layers_imported_by(path, folder, layers)) <= set(layers[: layers.index(own) + 1]), path
