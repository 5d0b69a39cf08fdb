"""`bring` hands over the student's own function, or says why it cannot."""

import json

import pytest

from pounding_kit.checks import InputError
from pounding_kit.teaching.exercises import FunctionExercise
from pounding_kit.teaching.self_check import all_exercises
from pounding_kit.widgets import bring, check, source

RIGHT = """import math


def squeeze(overlap, k):
    return k * overlap  # ölçü


def my_contact(overlap, rate, k, c):
    return math.fsum([squeeze(overlap, k), c * rate]) if overlap > 0 else 0


check("03.6", my_contact)"""


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def save(tmp_path):
    def save(*codes, name="03-one-collision.ipynb", kind="code"):
        cells = [{"cell_type": kind, "source": code.splitlines(keepends=True)} for code in codes]
        (tmp_path / name).write_text(json.dumps({"cells": cells}, ensure_ascii=False), encoding="utf-8")

    return save


def test_a_right_answer_comes_with_its_imports_and_helpers_and_nothing_else_runs(save, capsys):
    save("print('another cell')", "%time x = 1\nprint('a trial')\n" + RIGHT)
    contact = bring("03.6")
    assert capsys.readouterr().out == "Using your own my_contact, from exercise 03.6.\n"
    assert contact(0.002, 0.5, 1000, 10) == 7
    assert source(contact).data == f"```python\n{RIGHT.partition('check')[0].rstrip()}\n```"


def test_a_renamed_function_is_listed_under_its_usual_name_too(save):
    save(RIGHT.replace("my_contact", "temas"))
    names = {}
    exec(bring("03.6").listing, names)
    assert names["my_contact"] is names["temas"]


def test_a_right_answer_is_found_among_wrong_ones_and_in_a_copy(save, capsys):
    wrong = RIGHT.replace("c * rate", "0")
    save(wrong)
    save(wrong, RIGHT, wrong, name="03-one-collision-Copy1.ipynb")
    bring("03.6")
    assert "your own" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        (RIGHT.replace("c * rate", "0"), "exercise 03.6 does not pass its check yet"),
        (RIGHT.replace("k * overlap", "k * ..."), "exercise 03.6 is not answered yet"),
        (RIGHT.replace("k, c):", "k, c)"), "SyntaxError"),
        (RIGHT.replace("import math", "import maths"), "ModuleNotFoundError"),
        ('check("03.6", my_contact)', "the cell does not define my_contact"),
        (RIGHT.replace("check", "# check"), "no cell checks exercise 03.6"),
    ],
)
def test_any_other_answer_gives_the_courses_function_and_the_reason(save, capsys, code, reason):
    save(code)
    contact = bring("03.6")
    said = capsys.readouterr().out
    assert said.startswith("Using the course's my_contact") and reason in said and "save" in said
    assert check("03.6", contact).right and "squeeze" not in source(contact).data


def test_the_worked_answer_in_the_text_is_not_the_students(save, capsys):
    save(RIGHT, kind="markdown")
    bring("03.6")
    assert "no cell checks" in capsys.readouterr().out


@pytest.mark.parametrize("content", [b"", b"\xff\xfe{", b"[]", b'{"cells": [1]}', b'{"cells": [{}]}'])
def test_a_damaged_notebook_is_named(tmp_path, capsys, content):
    (tmp_path / "03-one-collision.ipynb").write_bytes(content)
    assert check("03.6", bring("03.6")).right
    assert "03-one-collision.ipynb cannot be read" in capsys.readouterr().out


def test_without_the_notebook_the_courses_function_is_listed_as_a_student_writes_it(capsys):
    listing = source(bring("04.7")).data
    assert "the notebook of lesson 04 is not in this folder" in capsys.readouterr().out
    assert "def my_solver(left, right, gap, k_c, c_c, ground, dt):" in listing and "_my_" not in listing


def test_a_saved_solver_may_call_the_earlier_pieces(save, capsys):
    solver = bring("04.7").listing
    save(f"from types import SimpleNamespace\n{solver}\ncheck('04.7', my_solver)", name="04-row.ipynb")
    bring("04.7")
    assert "your own my_solver" in capsys.readouterr().out


def test_a_function_of_this_notebook_is_kept_only_if_it_is_right():
    def right(overlap, rate, k, c):
        return (k * overlap + c * rate) * (overlap > 0)

    assert bring("03.6", right) is right
    assert bring("03.6", lambda overlap, rate, k, c: k)(0.002, 0.5, 1000, 10) == 7


@pytest.mark.parametrize("number", ["04.1", "99.9", 2.6, None])
def test_only_an_exercise_that_asks_for_a_function_can_be_brought(number):
    with pytest.raises(InputError, match="asks for a function"):
        bring(number)


@pytest.mark.slow
def test_the_courses_version_of_every_function_passes_its_check():
    numbers = [number for number, each in all_exercises().items() if isinstance(each, FunctionExercise)]
    assert numbers and [number for number in numbers if not check(number, bring(number)).right] == []
