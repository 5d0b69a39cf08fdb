"""Imports run one way, and each name means one thing. docs/layout.md says the same in words."""

import ast
import re
import subprocess
import sys
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import pounding_kit

PACKAGE = Path(pounding_kit.__file__).parent
LAYERS = [
    "cli",
    "site",
    "widgets.pages",
    "widgets",
    "teaching",
    "plots",
    "studies.papers",
    "studies.design",
    "studies.batch",
    "studies",
    "codes",
    "capacity",
    "solver",
    "model",
    "frames",
    "motions",
]
PAGE_LIBRARIES = {"plotly", "ipywidgets", "anywidget", "IPython", "voila"}
# These only gather the public names of the folders under them.
FRONT_DOORS = {"pounding_kit", "pounding_kit.__main__", "pounding_kit.studies", "pounding_kit.widgets"}


def parsed(package):
    return {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
        for path in sorted(package.rglob("*.py"))
    }


def import_graph(package):
    """What each module imports, inside a function or under TYPE_CHECKING too."""
    trees = parsed(package)
    graph = {name.removesuffix(".__init__"): set() for name in trees}
    for name, tree in trees.items():
        imported = graph[name.removesuffix(".__init__")]
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                parts = (f"{module}.{alias.name}" for alias in node.names)
                imported.update(part if part in graph else module for part in parts)
    return graph


def circle(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def depth(module):
    """The small modules beside the layers, such as checks and files, lie under them all."""
    inside = (i for i, layer in enumerate(LAYERS) if f"{module}.".startswith(f"pounding_kit.{layer}."))
    return next(inside, len(LAYERS))


GRAPH = import_graph(PACKAGE)


def test_imports_run_down():
    # To import a front door is to import all that it gathers.
    def reach(module):
        return min(map(depth, GRAPH[module] if module in FRONT_DOORS else [module]))

    ours = [
        (module, other) for module in GRAPH.keys() - FRONT_DOORS for other in GRAPH[module] & GRAPH.keys()
    ]
    assert len(ours) > 500
    assert [(module, other) for module, other in ours if reach(other) < depth(module)] == []


def test_no_modules_import_each_other():
    assert circle(GRAPH) == []


@pytest.mark.parametrize(
    "back", ["from .a import A", "if TYPE_CHECKING:\n    from . import a", "def f():\n    import toy.a"]
)
def test_a_circle_is_found_however_it_is_written(tmp_path, back):
    (toy := tmp_path / "toy").mkdir()
    for name, text in {"a": "from .b import B", "b": "from .c import C", "c": back}.items():
        (toy / f"{name}.py").write_text(text, encoding="utf-8")
    assert set(circle(import_graph(toy))) == {"toy.a", "toy.b", "toy.c"}


def test_only_pages_and_plots_use_a_page_library():
    users = {name for name in GRAPH if PAGE_LIBRARIES & {other.split(".")[0] for other in GRAPH[name]}}
    assert {name.split(".")[1] for name in users} == {"cli", "widgets", "plots"}


def test_importing_the_package_loads_no_page_library():
    code = "import pounding_kit.cli, sys; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "pounding_kit.solver" in loaded and not PAGE_LIBRARIES & loaded


def test_no_two_classes_share_a_name():
    nodes = (node for tree in parsed(PACKAGE).values() for node in ast.walk(tree))
    counts = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert counts["Building"] == 1
    assert [name for name, count in counts.items() if count > 1] == []


def test_the_layout_page_lists_the_layers_in_this_order():
    page = (PACKAGE.parent / "docs" / "layout.md").read_text(encoding="utf-8")
    listed = [folder.replace("/", ".") for folder in re.findall(r"^\| `([\w/]+)/` \|", page, re.M)]
    assert [folder for folder in listed if folder in LAYERS] == LAYERS
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} <= set(LAYERS)
