"""Every lesson runs as it stands, and every worked answer in it passes its check."""

import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from lesson_runs import LESSONS, Lesson, each_lesson, run_lesson
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from pounding_kit.paths import NOTEBOOKS
from pounding_kit.teaching.exercises import FunctionExercise, OpenExercise
from pounding_kit.teaching.self_check import all_exercises
from pounding_kit.widgets import check

WIDGET = "application/vnd.jupyter.widget-view+json"


def outputs_of(cells):
    return [output for cell in cells for output in cell.get("outputs", [])]


def verdicts(cells):
    """The mark that each cell ends in, by the number of the exercise that it checks."""
    return {
        number[1]: cell.outputs[-1].data["text/plain"]
        for cell in cells
        if cell.cell_type == "code" and (number := re.search(r'check\(\s*"(\d\d\.\d+)"', cell.source))
    }


def assert_its_export_shows_pictures(notebook):
    """JupyterLab saves no widget, so the export has only the still pictures to show."""
    from nbconvert import HTMLExporter  # here, since the quick tests need not wait for it

    widgets = [output.data for output in outputs_of(notebook.cells) if WIDGET in output.get("data", {})]
    assert all("no still picture" not in data["image/svg+xml"] for data in widgets)
    exported, _ = HTMLExporter().from_notebook_node(notebook)
    assert (
        exported.count("data:image/svg+xml;base64,") >= sum("text/html" not in data for data in widgets) >= 2
    )
    assert "Box(children" not in exported and "object at 0x" not in exported


@pytest.mark.slow
@each_lesson
def test_lesson_runs_unanswered_and_its_worked_answers_pass(path):
    lesson = run_lesson(path.name[:2])
    own, answers = verdicts(lesson.notebook.cells), verdicts(lesson.answers)
    numbers = {number for number in all_exercises() if number.startswith(path.name[:2])}
    assert numbers and {number: mark[0] for number, mark in own.items()} == dict.fromkeys(numbers, "…")
    assert answers.keys() == numbers
    assert [mark for mark in answers.values() if mark[0] != "✓"] == []
    streams = [output for output in outputs_of(lesson.notebook.cells + lesson.answers) if "text" in output]
    assert [stream.text for stream in streams if stream.name == "stderr" or "Warning" in stream.text] == []
    assert_its_export_shows_pictures(lesson.notebook)
    assert lesson.predictions and all(all(each.reasons.values()) for each in lesson.predictions.values())


@pytest.mark.slow
def test_a_real_kernel_shows_what_the_tests_own_run_of_a_lesson_shows():
    from nbclient import NotebookClient

    def shown(notebook):
        outputs = outputs_of(notebook.cells)
        printed = "".join(output.get("text", "") for output in outputs)
        return printed, [(sorted(o.data), o.data["text/plain"]) for o in outputs if "data" in o]

    notebook = nbformat.read(LESSONS[0], 4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": NOTEBOOKS}}).execute()
    assert shown(notebook) == shown(run_lesson("00").notebook)
    del notebook.metadata["widgets"]
    assert_its_export_shows_pictures(notebook)


def test_a_cells_warning_is_kept():
    lesson = Lesson(new_notebook(cells=[new_code_cell("import numpy as np\nnp.log(0.0)")]))
    warning, value = lesson.notebook.cells[0].outputs
    assert warning.name == "stderr" and "divide by zero" in warning.text and "inf" in value.data["text/plain"]


@pytest.mark.parametrize(
    "text",
    [
        "It moves 1,160 mm at 0.12.",
        "It moves 1,159.4 mm at 0.12.",
        "It moves -1,159 mm at 0.12.",
        "It moves 1,159 mm at 0.125.",
        "It moves 1,159 m at 0.12.",
        "It moves 1,159 mm at 0.12. It moves 7 mm at 0.12.",
    ],
)
def test_an_edit_to_the_prose_is_noticed(text):
    sound, edited = (
        Lesson(new_notebook(cells=[new_markdown_cell(words)]))
        for words in ("It moves\n1,159 mm at 0.12.", text)
    )
    sound.says("moves {} mm at 0.12", 1159.3)
    with pytest.raises(AssertionError, match="The lesson"):
        edited.says("moves {} mm at 0.12", 1159.3)


@each_lesson
def test_lesson_has_tests_that_read_its_prose(path):
    claims = Path(__file__).with_name(f"test_lesson_{path.name[:2]}_claims.py")
    assert claims.exists(), f"Write {claims.name}, to hold what the lesson says to what its code gives."
    text = claims.read_text(encoding="utf-8")
    assert f'run_lesson("{path.name[:2]}")' in text and "lesson.says(" in text


@pytest.mark.slow
@pytest.mark.parametrize("number", all_exercises())
def test_a_wrong_answer_fails_and_each_slip_is_recognised(number):
    """That a right answer passes is shown by the worked answers, which reach it in their own way."""
    exercise = all_exercises()[number]
    if isinstance(exercise, OpenExercise):
        assert check(number, "nonsense").right is False
    elif isinstance(exercise, FunctionExercise):
        assert check(number, 1.0).right is False
        assert check(number, lambda *_: None).right is None
        for remark, wrong in exercise.slips.items():
            verdict = check(number, wrong)
            assert verdict.right is False and remark in verdict.remark
            assert "simplest input" in verdict.remark and "The right result is" in verdict.remark
    else:
        expected = np.asarray(exercise.expected(), dtype=float)
        assert check(number, 1.3 * expected).right is False
        assert "the sign is not" in check(number, -expected).remark
        for remark, compute in exercise.slips.items():
            verdict = check(number, compute())
            assert verdict.right is False and remark in verdict.remark
