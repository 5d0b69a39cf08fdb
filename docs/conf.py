"""Sphinx's settings. In the project's folder, run: python -m sphinx -W -E -c docs . build/docs

The whole project is the source folder, so a link that works on GitHub works in the site too.
A link to a file that is not a page, such as a dashboard's notebook, becomes a download.
"""

import re
import shutil
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent), str(HERE.parent / "tests" / "support")]
from lesson_pages import lessons_in_order  # noqa: E402
from reference_pages import write_pages  # noqa: E402

from pounding_kit import __version__ as release  # noqa: E402, F401

project = html_title = "pounding-kit"
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md", "docs/python/*.rst", "data/*/README.md"]
include_patterns += ["notebooks/[0-9]*.ipynb", "notebooks/*.md"]
exclude_patterns = [".*", "build"]

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]
extensions += ["lesson_pages", "mathml"]  # these two are beside this file
nb_execution_mode = "off"  # lesson_pages runs them, since myst-nb's cache misses a change of the package
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"
nb_merge_streams = True
nb_render_markdown_format = "gfm"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True  # as in Jupyter, $$ needs no empty line before it
html_math_renderer = "mathml"
myst_heading_anchors = 4  # the same anchors as on GitHub
smartquotes_action = "D"  # dashes only: a Python string in a docstring keeps its straight quotes
default_role = "py:obj"
add_module_names = False
autodoc_typehints = "none"  # the docstrings give the types
autosummary_generate = False
napoleon_google_docstring = False
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_show_copyright = False
html_copy_source = False
html_static_path = ["static"]
html_css_files = ["site.css"]

NOTEBOOKS = HERE.parent / "notebooks"
COURSE = [*lessons_in_order(HERE / "teaching.md", NOTEBOOKS), *sorted(NOTEBOOKS.glob("*.md"))]
# The sidebar. It is here because GitHub would show a toctree in a page as a block of code.
SIDEBAR = {
    "The lessons": " ".join(f"notebooks/{path.stem}" for path in COURSE),
    "Using it": "docs/teaching docs/dashboard docs/site docs/model docs/frames docs/scenarios docs/records "
    "docs/selection docs/gaps-and-dampers docs/capacity",
    "The three papers": "docs/studies docs/stock-study",
    "Reference": "docs/reference",
    "Evidence and data": "docs/validation docs/benchmarks data/records/README data/scenarios/README "
    "data/published/README",
    "Changing it": "CONTRIBUTING docs/layout",
}
PYTHON_PAGES = write_pages(HERE / "python")


def toctree(pages, *options):
    return "\n".join(["", "```{toctree}", *options, *(f"/{page}" for page in pages), "```", ""])


def add_contents(app, name, source):
    if name == root_doc:
        for caption, pages in SIDEBAR.items():
            source[0] += toctree(pages.split(), ":hidden:", f":caption: {caption}")
    elif name == "docs/reference":
        pages = [f"docs/python/{page}" for page in PYTHON_PAGES]
        source[0] += "\n## Every name in full\n" + toctree(pages, ":titlesonly:")


def hide_private_arguments(app, kind, name, value, options, signature, returns):
    return signature and re.sub(r", _\w+(=[^,)]*)?", "", signature), returns


def add_index(app, error):
    if error is None and app.builder.name == "html":
        shutil.copy(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def setup(app):
    app.connect("source-read", add_contents)
    app.connect("autodoc-process-signature", hide_private_arguments)
    app.connect("build-finished", add_index)
