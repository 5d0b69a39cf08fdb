"""A Sphinx extension that runs each lesson, and hands it to myst-nb with its still pictures."""

import re

import nbformat
from sphinx.errors import ConfigError

from pounding_kit.site.executing import executed

NOTE = """```{note}
This page shows the lesson after a run, with still pictures. To move the controls and to check your answers,
[install the course](../README.md) or open [your lecturer's link](../docs/teaching.md#hosting).
```"""


def lessons_in_order(guide, folder):
    """The lessons in `folder`, in the order in which the guide's table of weeks links to them."""
    table = re.search(r"^\| *Week.*\n(?:\|.*\n?)+", guide.read_text(encoding="utf-8"), re.M)
    rows = [row.split("|") for row in table[0].splitlines()] if table else []
    # The column of lessons decides. Another column may name a lesson before its week.
    column = next((index for row in rows[:1] for index, head in enumerate(row) if "Lesson" in head), 0)
    text = " ".join([row[column] for row in rows] + [cell for row in rows for cell in row])
    linked = list(dict.fromkeys(re.findall(r"\]\(\.\./notebooks/(\d[^/)#]*\.ipynb)", text)))
    if missing := sorted({path.name for path in folder.glob("[0-9]*.ipynb")} - set(linked)):
        raise ConfigError(
            f"The table of weeks in {guide.name} orders the lessons. Give it a link to {', '.join(missing)}."
        )
    return [folder / name for name in linked]


def read_lesson(app, name, source):
    if app.env.doc2path(name).suffix != ".ipynb":
        return
    app.env.note_reread()  # Sphinx does not know that the page depends on the package
    notebook = executed(app.env.doc2path(name))
    title, _, opening = notebook.cells[0].source.partition("\n")
    notebook.cells[0].source = f"{title}\n\n{NOTE}\n\n{opening}"
    source[0] = nbformat.writes(notebook)


def setup(app):
    app.connect("source-read", read_lesson)
