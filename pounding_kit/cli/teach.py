"""For the lecturer: `pounding-kit homework` and `pounding-kit links`."""

import argparse
import re
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from ..checks import InputError, shown
from ..files import write_text
from ..paths import NOTEBOOKS
from ..printing import printable
from ..site.binder import binder_link, repository_name
from .output import Commands, print_notes

if TYPE_CHECKING:
    from ..teaching.class_lists import Student


def register(commands: Commands) -> None:
    homework = commands.add_parser("homework", help="write personal sheets, or mark the answers")
    steps = homework.add_subparsers(required=True, metavar="STEP")
    sheets = steps.add_parser("sheets", help="write one sheet per student, and a blank answers.csv")
    sheets.add_argument(
        "table", metavar="CLASS_LIST", help="CSV or xlsx, as Moodle, Canvas or an office gives it"
    )
    sheets.add_argument("--out", default="homework", metavar="FOLDER", help="default: %(default)s")
    sheets.set_defaults(handler=_write_sheets)
    mark = steps.add_parser("mark", help="mark a filled-in answers.csv, or the answers to a form or a quiz")
    mark.add_argument("table", metavar="ANSWERS", help="CSV or xlsx")
    mark.add_argument(
        "--answer-columns",
        nargs=6,
        default=(),
        metavar="C",
        help="the six answers' columns, in the order of the questions",
    )
    mark.add_argument("--out", default="marks.csv", metavar="FILE", help="default: %(default)s")
    mark.set_defaults(handler=_mark)
    for step in (sheets, mark):
        step.add_argument("--seed", required=True, help="a secret word, the same for writing and marking")
        step.add_argument("--id-column", metavar="C", help="the column of ids: its heading, letter or number")
        step.add_argument(
            "--name-column",
            action="append",
            default=[],
            metavar="C",
            help="a column of names; give it again for the surnames",
        )

    links = commands.add_parser("links", help="print the Binder and Colab links of your fork on GitHub")
    links.add_argument("repository", metavar="OWNER/NAME", help="or the fork's address")
    links.add_argument("--ref", default="HEAD", help="a branch, tag or commit (default: %(default)s)")
    links.set_defaults(handler=_print_links)


def _write_sheets(args: argparse.Namespace) -> None:
    from tqdm import tqdm

    from ..teaching.class_lists import blank_answers_csv
    from ..teaching.homework import assignment
    from ..teaching.sheets import sheet_html

    students, folder = _read(args, with_answers=False), Path(args.out).expanduser()
    _refuse_to_replace(folder / "answers.csv")
    tasks = [assignment(student.student_id, _seed(args)) for student in tqdm(students, disable=None)]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}. Give another --out.") from None
    for student, task in zip(students, tasks, strict=True):
        # An id is a user's text, and must not steer the path. The code keeps look-alike names apart.
        stem = re.sub(r"\W+", "-", student.student_id)[:40].strip("-")
        write_text(folder / f"{stem}-{task.sheet_code}.html".lstrip("-"), sheet_html(student, task))
    write_text(folder / "answers.csv", blank_answers_csv(students, tasks))
    print(
        f"Found {len(students)} students. Wrote {len(students)} sheets and a blank answers.csv in {folder}. "
        "Keep the seed for marking."
    )


def _mark(args: argparse.Namespace) -> None:
    from ..teaching.marking import mark_class, marks_csv

    _refuse_to_replace(Path(args.out).expanduser())
    marks = mark_class(_read(args, with_answers=True), _seed(args))
    write_text(args.out, marks_csv(marks))
    if unchecked := sum(not each.student.sheet_code for each in marks):
        print_notes([f"{unchecked} rows have no sheet_code, so a wrong seed or id would go unnoticed."])
    for each in marks:
        left = [f"{each.by_hand} of the answers are left to mark by hand."] * bool(each.by_hand)
        if remarks := [*each.remarks, *left]:
            print(printable(f"Student {shown(each.student.student_id)}: {' '.join(remarks)}"))
    print(f"Marked {len(marks)} students into {args.out}.")


def _read(args: argparse.Namespace, with_answers: bool) -> "list[Student]":
    from ..teaching.class_lists import read_students
    from ..teaching.headings import Chosen

    chosen = Chosen(args.id_column, args.name_column, args.answer_columns if with_answers else ())
    return read_students(
        args.table, with_answers=with_answers, chosen=chosen, say=lambda words: print(printable(words))
    )


def _seed(args: argparse.Namespace) -> str:
    if not args.seed.strip() or not args.seed.isprintable():
        raise InputError("--seed must be a word or a number. Choose one, and keep it from the students.")
    return str(args.seed.strip())


def _refuse_to_replace(path: Path) -> None:
    if path.exists():
        raise InputError(f"{path} exists and may hold your work. Move it, or give another --out.")


def _print_links(args: argparse.Namespace) -> None:
    repository = repository_name(args.repository)
    for folder in ("dashboards/", ""):
        for path in sorted((NOTEBOOKS / folder).glob("*.ipynb")):
            print(f"{folder}{path.stem}\n  {binder_link(repository, args.ref, folder + path.name)}")
    ref = quote(args.ref or "HEAD", safe="")
    colab = f"https://colab.research.google.com/github/{repository}/blob/{ref}/notebooks/"
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):  # Colab has no Voila, which the dashboards need
        print(f"{path.stem} in Colab\n  {colab}{quote(path.name)}")
