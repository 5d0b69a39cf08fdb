"""The site's pages for reading: the lessons after a run, and the way to the other dashboards."""

import json
import re
import tempfile
from html import escape, unescape
from pathlib import Path
from string import Template
from typing import Any
from urllib.parse import quote

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments.formatters import HtmlFormatter

from ..paths import NOTEBOOKS
from .binder import binder_link
from .bundle import STATIC
from .executing import executed, lessons_in_order
from .runtime import Files, package, program, read_files, run, write_files

_DASHBOARDS = {
    "records": "Records",
    "design": "Gaps and dampers",
    "capacity": "Pushover",
    "pounding": "Pounding",
}
_STILL = "This page shows the lesson after a run, with still pictures. To work through it yourself,"
_NO_BINDER = "run <code>pounding-kit lab</code> on your own computer, or ask your lecturer for a link."
_TO_MATHML = """
const formulas = JSON.parse(require("fs").readFileSync(0, "utf8")), temml = require(process.argv[1]);
const mathml = ([tex, displayMode]) => temml.renderToString(tex, { displayMode, throwOnError: true });
console.log(JSON.stringify(formulas.map(mathml)));
"""


class _Renderer(IPythonRenderer):
    """Markdown as Jupyter reads it. Formulas are only marked, so that Temml can convert all at once."""

    def inline_math(self, body: str) -> str:
        return f"<tex-inline>{escape(body)}</tex>"

    def block_math(self, body: str) -> str:
        return f"<tex-block>{escape(body)}</tex>"

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return super().link(text, re.sub(r"^([\w-]+)\.(ipynb|md)\b", r"\1.html", url), title)


def reading_pages(repository: str, ref: str) -> Files:
    """By their paths in the site. Without a `repository`, they have no links to Binder."""

    def on_binder(notebook: str, words: str) -> str:
        return f'<a class="binder" href="{escape(binder_link(repository, ref, notebook))}">{words}</a>'

    bodies, contents = {}, []
    for path in lessons_in_order():
        notebook = executed(path)
        how = on_binder(path.name, "open it on Binder") + "." if repository else _NO_BINDER
        bodies[path.stem] = f'<p class="note">{_STILL} {how}</p>' + "".join(map(_cell, notebook.cells))
        link = f" ({on_binder(path.name, 'Binder')})" if repository else ""
        contents.append(f'<li><a href="{path.stem}.html">{escape(_title(bodies[path.stem]))}</a>{link}</li>')
    bodies["symbols"] = _markdown((NOTEBOOKS / "symbols.md").read_text(encoding="utf-8"))
    bodies["index"] = (
        "<h1>The lessons</h1><p>Read them in this order. Each takes about 50 minutes.</p>"
        f'<ul>{"".join(contents)}</ul><p>One <a href="symbols.html">list of symbols</a> serves them all.</p>'
    )
    links = (
        f"<li>{on_binder(f'dashboards/{name}.ipynb', title)}</li>" for name, title in _DASHBOARDS.items()
    )
    binder = (
        f"<h2>On Binder</h2><p>It can take minutes to start.</p><ul>{''.join(links)}</ul>"
        if repository
        else ""
    )
    others = Template(_static("others.html")).safe_substitute(binder=binder, names=json.dumps(_DASHBOARDS))
    styles = [
        _static("pages.css"),
        package("temml")["dist/Temml-Local.css"].decode(),
        HtmlFormatter().get_style_defs(".highlight"),
    ]
    return read_files(NOTEBOOKS / "sketches", "lessons/sketches/") | {
        **{f"lessons/{name}.html": _page(body, "../") for name, body in _with_mathml(bodies).items()},
        "lessons/pages.css": "\n".join(styles).encode(),
        "lessons/Temml.woff2": package("temml")["dist/Temml.woff2"],
        "others.html": _page(others, "./"),
    }


def _static(name: str) -> str:
    return (STATIC / name).read_text(encoding="utf-8")


def _page(body: str, root: str) -> bytes:
    return (
        Template(_static("page.html")).substitute(title=escape(_title(body)), root=root, body=body).encode()
    )


def _title(body: str) -> str:
    return unescape(body.partition("<h1")[2].partition(">")[2].partition("<")[0])


def _markdown(text: str) -> str:
    return MarkdownWithMath(renderer=_Renderer(exclude_anchor_links=True)).render(text)


def _cell(cell: Any) -> str:
    if cell.cell_type != "code":
        return _markdown(cell.source)
    code = _markdown(f"```python\n{cell.source}\n```")
    if "hide-input" in cell.metadata.get("tags", ()):
        code = f'<details class="folded"><summary>The code for this part</summary>{code}</details>'
    return code + "".join(f'<div class="output">{_output(output)}</div>' for output in cell.outputs)


def _output(output: Any) -> str:
    data = output.get("data", {})
    if "text/html" in data:
        return data["text/html"]
    if "text/markdown" in data:
        return _markdown(data["text/markdown"])
    if "image/svg+xml" in data:
        picture = quote(data["image/svg+xml"], safe=" =:/,")
        return f'<img alt="A still picture of the result" src="data:image/svg+xml,{picture}">'
    return f"<pre>{escape(data.get('text/plain') or output.get('text', ''))}</pre>"


def _with_mathml(bodies: dict[str, str]) -> dict[str, str]:
    """Browsers draw MathML themselves, so the pages need no script for their formulas."""
    marked = re.compile(r"<tex-(inline|block)>(.*?)</tex>", re.S)
    formulas = [
        (unescape(tex), kind == "block") for body in bodies.values() for kind, tex in marked.findall(body)
    ]
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder), {"temml.cjs": package("temml")["dist/temml.cjs"]})
        command = program("node"), "-e", _TO_MATHML, Path(folder, "temml.cjs")
        mathml = iter(json.loads(run("convert the lessons' formulas", *command, given=json.dumps(formulas))))
    return {name: marked.sub(lambda _: next(mathml), body) for name, body in bodies.items()}
