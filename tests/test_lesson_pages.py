"""How the docs build runs the lessons, tried on a toy package. The build itself runs the real ones."""

import runpy
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from pounding_kit import InputError
from pounding_kit.paths import NOTEBOOKS
from pounding_kit.site import executing

errors = pytest.importorskip("sphinx.errors", reason="The docs' packages are not installed.")
PAGES = runpy.run_path(str(Path(__file__).parents[1] / "docs" / "lesson_pages.py"))
GUIDE = """[First of all](../notebooks/03-c.ipynb)

| Week | Lessons | Work to set |
|---|---|---|
| 1 | [b](../notebooks/02-b.ipynb) | Look ahead to [c](../notebooks/03-c.ipynb) |
| 2 | [a](../notebooks/01-a.ipynb#top), [b](../notebooks/02-b.ipynb) | |
"""


def test_the_table_of_weeks_orders_the_lessons_and_must_have_them_all(tmp_path):
    (guide := tmp_path / "guide.md").write_text(GUIDE, encoding="utf-8")
    assert [path.stem for path in PAGES["lessons_in_order"](guide, tmp_path)] == ["02-b", "01-a", "03-c"]
    (tmp_path / "04-d.ipynb").touch()
    with pytest.raises(errors.ConfigError, match="link to 04-d.ipynb"):
        PAGES["lessons_in_order"](guide, tmp_path)


def test_the_lessons_own_links_give_the_order_of_the_guide():
    guide = Path(__file__).parents[1] / "docs" / "teaching.md"
    assert executing.lessons_in_order() == PAGES["lessons_in_order"](guide, NOTEBOOKS)


@pytest.mark.slow
def test_outputs_are_kept_until_the_package_or_the_code_changes(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    def printed(code):
        executing.fingerprint.cache_clear()  # as in a new build
        nbformat.write(new_notebook(cells=[new_code_cell(f"import uuid, pounding_kit; {code}")]), lesson)
        return "".join(output.text for output in executing.executed(lesson, tmp_path).cells[0].outputs)

    lesson = tmp_path / "toy.ipynb"
    (package := tmp_path / "pounding_kit").mkdir()
    (package / "__init__.py").write_text("GAP = 1")
    code = "print(pounding_kit.GAP, uuid.uuid4())"
    first = printed(code)
    assert first.startswith("1 ") and printed(code) == first
    (package / "__init__.py").write_text("GAP = 22")
    assert printed(code).startswith("22 ")
    with pytest.raises(InputError, match="(?s)lesson toy fails.*ZeroDivisionError"):
        printed("1 / 0")
