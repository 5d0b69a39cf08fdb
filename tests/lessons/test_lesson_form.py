"""Every lesson has the parts that docs/layout.md lists, and keeps to the course's symbols."""

import re
from collections import Counter

import nbformat
import pytest
from lesson_runs import each_lesson

from pounding_kit.paths import NOTEBOOKS

PLUMBING = r"\b(explore|predict|reveal|Plot|Animation|slider|menu|\w*figure|\w+_dashboard)\(|plotly|\.plots\b"
THE_THREE_PAPERS = r"10\.28948|10\.5505/pajes\.2021\.58897|Özer, E\. \(2024\)"
# A letter, with its font and what is written below it.
SYMBOL = r"(\\mathbf\{\w\}|EI|\\[A-Za-z]+|[A-Za-z])(?:_(\{[^{}]*\}|\\[A-Za-z]+|\w))?"
GREEK = (
    "alpha beta gamma delta epsilon varepsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi "
    "varphi chi psi omega ell Gamma Theta Lambda Phi Psi Omega"
)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def prose(path):
    return re.sub(r"```.*?```", "", "\n\n".join(cell.source for cell in cells(path, "markdown")), flags=re.S)


def symbols(text):
    """The symbols in a text's maths. An index, a side or a word below a letter makes no new symbol."""
    found = []
    for display, inline in re.findall(r"\$\$(.*?)\$\$|\$(.*?)\$", text, re.S):
        maths = re.sub(r"\\(text\w*|mathrm|operatorname|begin|end)\{[^{}]*\}", "0", display or inline)
        for letter, below in re.findall(SYMBOL, re.sub(r"\\mathbf (\w)", r"\\mathbf{\1}", maths)):
            if letter[0] != "\\" or letter[1:] in GREEK.split() or "mathbf" in letter:
                below = re.sub(r"\\.|[{}]|\b[ijnLR]\b|\b\d+\b|[-+, ]", "", below)
                found.append(f"{letter}_{below}" if below else letter)
    return found


def listed():
    rows = re.findall(r"^\| (\$.*?) \|", (NOTEBOOKS / "symbols.md").read_text(encoding="utf-8"), re.M)
    return " ".join(rows)


def test_no_symbol_is_listed_twice():
    assert [symbol for symbol, count in Counter(re.findall(r"\$.*?\$", listed())).items() if count > 1] == []


def test_symbols_are_found_in_maths():
    maths = r"$\mathbf m\ddot u_{L,i+1} + \xi_c = \frac{S_{ae}}{F_\text{peak}}$ and $$\exp(2\pi)\,V_y$$"
    assert symbols(maths) == [r"\mathbf{m}", "u", r"\xi_c", "S_ae", "F", "V_y"]


@each_lesson
def test_lesson_uses_only_the_listed_symbols(path):
    assert set(symbols(prose(path))) - set(symbols(listed())) == set()


@each_lesson
def test_lesson_opens_with_an_event_and_its_drawing(path):
    opening, found, _ = prose(path).partition("After this lesson you can")
    assert found and f"](sketches/{path.name[:2]}-event.svg)" in opening
    assert re.search(r"\b(19|20)\d\d[])]", opening), "Name the event's source, with its year."
    assert "](http" in opening, "Link to photographs, or to the source."


@each_lesson
def test_lesson_ends_with_its_limits_a_summary_and_further_reading(path):
    text = prose(path)
    assert re.findall(r"^## (.*)", text, re.M)[-3:] == [
        "What the model leaves out",
        "Summary",
        "Further reading",
    ]
    works = text.partition("## Further reading")[2].strip().splitlines()
    assert len(works) >= 2 and not re.search(THE_THREE_PAPERS, " ".join(works))
    assert [work for work in works if not re.match(r"- .+ \((19|20)\d\d\)\. ", work)] == []


@each_lesson
def test_lesson_has_equations_and_hints_and_its_links_lead_somewhere(path):
    text = prose(path)
    assert "$$" in text and text.count("<summary>Hint</summary>") >= 3
    targets = re.findall(r"\]\((?!https?:|#)([^)\s#]+)", text)
    assert (
        "symbols.md" in targets
        and [target for target in targets if not (path.parent / target).exists()] == []
    )
    # A student's copy of the lessons has no other folder beside it.
    assert [target for target in targets if target.startswith("..")] == []


@each_lesson
def test_the_code_for_plots_and_widgets_is_folded(path):
    for cell in cells(path, "code"):
        if cell.metadata.get("jupyter", {}).get("source_hidden"):
            assert cell.source.startswith("# @title ") and cell.metadata.cellView == "form"  # Colab's way
            assert cell.metadata.tags == ["hide-input"]  # the docs' way
        else:
            assert not re.search(PLUMBING, cell.source), cell.source


@each_lesson
def test_each_prediction_is_answered_after_an_experiment(path):
    code = [cell.source for cell in cells(path, "code")]
    asked = {name: i for i, text in enumerate(code) for name in re.findall(r"(\w+) = predict\(", text)}
    answered = {name: i for i, text in enumerate(code) for name in re.findall(r"reveal\((\w+)\)", text)}
    assert asked and len(asked) == "".join(code).count("predict(") and asked.keys() == answered.keys()
    assert [name for name in asked if answered[name] < asked[name] + 2] == []


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("**/*.ipynb")), ids=lambda path: path.stem)
def test_notebook_is_stored_without_outputs(path):
    assert not any(
        cell.get("outputs") or cell.get("execution_count") for cell in nbformat.read(path, 4).cells
    )
