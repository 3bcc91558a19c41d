"""Builds the documentation site with Sphinx: `python docs/site/build.py FOLDER`.

It copies the Markdown pages, adds a page for each function and each example, and treats every warning as an error.
"""

import ast
import contextlib
import inspect
import io
import re
import runpy
import shutil
import sys
import zlib
from itertools import compress
from pathlib import Path

import plots
from matplotlib.figure import Figure
from sphinx.cmd.build import build_main

import lngamma
from lngamma._declarations import GROUPS, sums
from lngamma._declarations.declaration import UNITS, Declaration
from lngamma._tools.pictures import phase_portrait

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SECTIONS = {
    "Special functions": [
        "functions",
        "numba",
        "likelihoods",
        "tails",
        "zeta",
        "frameworks",
        "migrating",
        "accuracy",
        "speed",
    ],
    "Sums of exponentials": ["estimate", "files", "fitter", "paper", "tables"],
    "Development": ["methods", "architecture", "formulas", "compatibility", "contributing"],
}
MEMBERS = {
    "Sums of exponentials": "lngamma_generator: fit fit_samples ExpSum estimate Estimate cdf FitError ToleranceError",
    "30 digits": "lngamma.quad: loggamma logbarnesg gamma barnesg digamma DoubleDouble "
    + " ".join(name for name in lngamma.quad.__all__ if name.endswith("_pair")),
    "Threads and errors": "lngamma: threaded TableError",
}


def contents(pages: list[str], options: str = ":maxdepth: 1") -> str:
    return "```{toctree}\n" + options + "\n\n" + "\n".join(pages) + "\n```\n"


def fenced(text: str, language: str = "text") -> str:
    return f"```{language}\n{text.rstrip()}\n```"


def objects(module: str, signatures: list[str]) -> str:
    """Python objects of Sphinx's, to which other manuals can link."""
    return "\n\n".join(fenced(f":module: {module}", f"{{py:function}} {signature}") for signature in signatures)


def new_axes():
    return Figure(figsize=(6.6, 3.8), layout="constrained").add_subplot()


def relinked(text: str) -> str:
    """The site has all pages in one folder, and a page for each example."""
    for pattern, page in (
        (r"(?:\.\./)?examples/(?:frameworks/)?(\w+)\.py", r"example-\1.md"),
        (r"(?:\.\./)?examples(?:/frameworks)?", "examples.md"),
        (r"(?:\.\./)?CONTRIBUTING\.md", "contributing.md"),
        (r"\.\./README\.md", "index.md"),
        (r"docs/([^)]+)", r"\1"),
    ):
        text = re.sub(rf"\]\({pattern}\)", f"]({page})", text)
    return text


def page_of(name: str, module) -> str:
    """`lngamma.sums` has namesakes of two functions."""
    return f"function-{'sums-' * (module is not lngamma and name in lngamma.__all__)}{name}"


def function_page(each: Declaration, module, folder: Path) -> str:
    name, names = each.name, each.names()
    plots.draw_function(axes := new_axes(), getattr(module, name), names)
    axes.figure.savefig(folder / f"{page_of(name, module)}.png", dpi=110)
    pictures = [f"![{name} on the real line]({page_of(name, module)}.png)"]
    if each.variable is not None and [p.kind for p in compress(each.parameters, each.takes_complex)].count("") == 1:
        portrait, fixed = f"{page_of(name, module)}-phase.png", plots.curve_of(getattr(module, name))[1][0]
        phase_portrait(f"{module.__name__}.{name}".removeprefix("lngamma."), fixed, (-6, 6, -6, 6), folder / portrait)
        pictures += ["On the complex plane, the colour is the phase, and each band doubles the modulus."]
        pictures += [f"![The phase of {name}]({portrait})"]
    aliases = each.public_names
    others = [
        (f"lngamma.{library}", [f"{alias}({', '.join(each.names(library))}{ending})" for alias in aliases])
        for library, ending in (("jax", ""), ("torch", ", *, out=None"))
    ]
    parts = [
        f"# {'sums.' * (module is not lngamma)}{name}",
        objects(module.__name__, [f"{alias}({', '.join(names)}, /, out=None, **kwargs)" for alias in aliases]),
        each.summary,
        fenced(inspect.cleandoc(each.definition)),
        *["With [derivatives](frameworks.md):", *(objects(*other) for other in others)] * (module is lngamma),
        "## Parameters",
        "\n".join(f"- **{parameter.name}**: {parameter.text}" for parameter in each.parameters),
        "## Returns",
        inspect.cleandoc(each.returns),
        "## Accuracy",
        f"{inspect.cleandoc(each.accuracy)} {UNITS}",
        "The manual has [the measured errors](accuracy.md) and [the method](methods.md).",
        "## Example",
        fenced(inspect.cleandoc(each.example), "pycon"),
        *pictures,
        "## See also",
        ", ".join(f"[{other}]({page_of(other, module)}.md)" for other in each.see_also.split()),
        "## References",
        "\n".join("1. " + re.sub(r"https://\S+", r"<\g<0>>", " ".join(text.split())) for text in each.references),
    ]
    return "\n\n".join(filter(None, parts))


def api_page(title: str, members: str) -> str:
    module, _, names = members.partition(": ")
    lines = [title, "=" * len(title), ""]
    for name in names.split():
        is_class = inspect.isclass(getattr(__import__(module, fromlist=[name]), name))
        lines += (
            [f".. autoclass:: {module}.{name}", "   :members:"] if is_class else [f".. autofunction:: {module}.{name}"]
        )
        lines.append("")
    return "\n".join(lines)


def reference(folder: Path) -> dict[str, str]:
    pages, groups = {}, []
    for family in (*GROUPS, sums):
        module, rows = lngamma.sums if family is sums else lngamma, ["| Function | Value |", "| --- | --- |"]
        for each in family.DECLARATIONS:
            pages[page := f"{page_of(each.name, module)}.md"] = function_page(each, module, folder)
            rows.append(f"| [{each.name}]({page}) | {each.summary} |")
        groups += [f"## {family.__doc__.rstrip('.')}", "\n".join(rows)]
    functions = contents(list(pages), ":hidden:\n:caption: Functions")
    apis = {f"api-{members.partition(':')[0]}.rst": api_page(title, members) for title, members in MEMBERS.items()}
    index = ["# Reference", contents(list(apis), ":maxdepth: 2"), functions, *groups]
    return pages | apis | {"reference.md": "\n\n".join(index)}


def example_page(script: Path, folder: Path) -> str:
    """Those for JAX and PyTorch are listed and not run, as the site is built without either."""
    source = script.read_text(encoding="utf-8")
    title = script.stem.replace("_", " ").capitalize()
    for word in ("FFTLog", "JAX", "Barnes"):
        title = re.sub(word, word, title, flags=re.I)
    parts = [f"# {title.replace('torch', 'PyTorch')}", ast.get_docstring(ast.parse(source)).partition("\n")[0]]
    if script.parent.name == "examples":
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            variables = runpy.run_path(str(script), run_name="__main__")
        for draw in (draw for draw in plots.EXAMPLES if draw.__name__ == script.stem):
            draw(axes := new_axes(), **variables)
            axes.legend()
            axes.figure.savefig(folder / f"{script.stem}.png", dpi=110)
            parts.append(f"![The result]({script.stem}.png)")
        parts += ["It prints:", fenced(printed.getvalue())]
    return "\n\n".join([*parts, f"This is `{script.relative_to(ROOT).as_posix()}`:", fenced(source, "python")])


def gather(folder: Path) -> None:
    for path in [*ROOT.glob("docs/*.png"), ROOT / "LICENSE", ROOT / "CITATION.cff"]:
        shutil.copy(path, folder)
    written = {path.name: path for path in ROOT.glob("docs/*.md")}
    written |= {"index.md": ROOT / "README.md", "contributing.md": ROOT / "CONTRIBUTING.md"}
    pages = {name: relinked(path.read_text(encoding="utf-8")) for name, path in written.items()}
    scripts = [*sorted(ROOT.glob("examples/*.py")), *sorted(ROOT.glob("examples/frameworks/*.py"))]
    examples = {f"example-{script.stem}.md": example_page(script, folder) for script in scripts}
    pages |= reference(folder) | examples | {"examples.md": "# Examples\n\n" + contents(list(examples))}
    sections = [f"section-{number}.md" for number in range(len(SECTIONS))]
    for name, (title, members) in zip(sections, SECTIONS.items(), strict=True):
        pages[name] = f"# {title}\n\n" + contents(members, ":maxdepth: 2")
    pages["index.md"] += "\n" + contents([*sections[:2], "reference", "examples", sections[2]], ":hidden:")
    for name, text in pages.items():
        (folder / name).write_text(text + "\n", encoding="utf-8")


def unlinkable(site: Path) -> list[str]:
    """The public names that the site's inventory lacks."""
    inventory = zlib.decompress((site / "objects.inv").read_bytes().split(b"\n", 4)[4]).decode()
    known = {line.split()[0] for line in inventory.splitlines()}
    names = (f"{module.__name__}.{name}" for module in (lngamma, lngamma.sums, lngamma.quad) for name in module.__all__)
    return [name for name in names if name not in known]


if __name__ == "__main__":
    output = Path(sys.argv[1])
    for part in ("source", "html"):
        shutil.rmtree(output / part, ignore_errors=True)
    (output / "source").mkdir(parents=True)
    gather(output / "source")
    status = build_main(["-W", "--keep-going", "-q", "-c", str(HERE), str(output / "source"), str(output / "html")])
    if missing := unlinkable(output / "html"):
        sys.exit(f"other manuals cannot link to {', '.join(missing)}")
    print(f"wrote {output / 'html' / 'index.html'}" if status == 0 else "the site has errors")
    sys.exit(status)
