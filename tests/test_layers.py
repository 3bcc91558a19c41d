"""Imports run one way, as docs/architecture.md says."""

import ast
from importlib.util import resolve_name

from support import ROOT

LAYERS = ["_text", "_tables", "_arithmetic", "_elementary", "_rational", "_functions", "_compiler", "_catalogue"]
LAYERS += ["_threads", "sums", "quad", "__init__", "_tools", "__main__"]


def layers_imported_by(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = resolve_name("." * node.level + (node.module or ""), package)
            for name in node.names:
                layer = f"{module}.{name.name}".split(".")[1]
                yield layer if layer in LAYERS else "__init__"


def test_no_module_imports_a_later_layer():
    for path in ROOT.glob("lngamma/**/*.py"):
        own = path.relative_to(ROOT).parts[1].removesuffix(".py")
        assert set(layers_imported_by(path)) <= set(LAYERS[: LAYERS.index(own) + 1]), path
