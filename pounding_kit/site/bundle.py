"""Everything that the browser's Python needs, made small and quick to start, and tried once under Node.js."""

import gzip
import io
import re
import sys
import tempfile
import zipfile
from pathlib import Path

from ..paths import DATA
from .pack import pack
from .runtime import PINS, Files, package, program, read_files, run, write_files, zip_files

STATIC = Path(__file__).with_name("static")
_PACKAGE = Path(__file__).parents[1]
# A generic processor works on two numbers at once, as WebAssembly does. Wider code would not carry over.
_FOR_ANY_PROCESSOR = {
    "NUMBA_CPU_NAME": "generic",
    "NUMBA_CPU_FEATURES": "",
    "NUMBA_LOOP_VECTORIZE": "1",
    "NUMBA_SLP_VECTORIZE": "0",
    "NUMBA_DISABLE_JIT": "0",
}
# What the main dashboard never imports. The last three lines are of Python's own library.
_UNUSED = r"""
      .*(/tests?/|_tests\.|/labextension/|/nbextension/|\.(pyi|pxd|a|h|c|md|rst)$|dist-info/(?!METADATA))
    | [^/]+\.data/
    | numpy/(f2py|random|fft|polynomial|testing|distutils|_pyinstaller|linalg/lapack_lite)
    | plotly/(express|figure_factory|matplotlylib|package_data/(datasets|widgetbundle))
    | plotly/graph_objs/(?!_?(_init__|deprecations|figure|layout|scatter|bar|heatmap|frame)\b)
    | plotly/graph_objs/layout/(scene|polar|smith|ternary|geo|map|mapbox)/
    | IPython/(terminal|extensions|sphinxext|core/(magics/|completer|debugger))
    | packaging/(?!(__init__|version|_structures)\.py)
    | pygments/(?!(__init__|style|token)\.py)
    | narwhals/_(arrow|compliant|dask|duckdb|ibis|pandas_like|polars|spark_like|sql)/
    | pounding_kit/(cli/|_files/|teaching/exercises/lesson|site/(?!(__init__|kernel|calling|pack)\.py))
    | (unittest|xmlrpc|wsgiref|_pyrepl|sqlite3|dbm|multiprocessing|http|xml/dom)/
    | (pdb|pydoc|doctest|mailbox|imaplib|smtplib|ftplib|poplib|pickletools|optparse|tarfile|plistlib)\.py
    | (_pyio|_pydatetime|cProfile|profile|pstats|trace|wave)\.py
"""


def solver_as_wasm() -> Files:
    with tempfile.TemporaryDirectory() as folder:
        command = sys.executable, "-m", f"{__package__}.to_wasm", folder
        run("compile the solver to WebAssembly", *command, env=_FOR_ANY_PROCESSOR)
        return read_files(Path(folder), "solver/")


def python_packs(solver: Files) -> Files:
    """Python itself, the packages that it imports, and the recording of the first screen."""
    pyodide = package("pyodide")
    data = _used(read_files(DATA, "data/"))
    data = {f"pounding_kit/_files/{name}": content for name, content in data.items()}  # as in a wheel
    wheels = {path: content for name in PINS["pip"] for path, content in package(name).items()}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_files(folder, pyodide | read_files(STATIC) | {"package.json": b'{"type": "module"}'})
        write_files(folder / "source/library", _used(zip_files(pyodide["python_stdlib.zip"])))
        write_files(folder / "source/packages", _used(wheels | read_files(_PACKAGE, "pounding_kit/")))
        run("compile Python's modules", program("node"), folder / "rehearse.js", "compile")
        library, packages = (_compiled(folder / "source" / part) for part in ("library", "packages"))
        core = {name: pyodide[name] for name in ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")}
        library_zip = {"python_stdlib.zip": _plain_zip(library)}
        write_files(folder, library_zip | {"packages": pack(packages | data | solver)})
        run("open the dashboard in the browser's Python", program("node"), folder / "rehearse.js", "open")
        return {
            "pyodide.pack": gzip.compress(pack(core | library_zip), mtime=0),
            "packages.pack": (folder / "packages.pack").read_bytes(),
            "opening.pack": gzip.compress((folder / "opening").read_bytes(), mtime=0),
        }


def _used(files: Files) -> Files:
    return {name: content for name, content in files.items() if not re.match(_UNUSED, name, re.X)}


def _compiled(folder: Path) -> Files:
    """Without their source, which would take seconds to compile at each visit."""
    return {name: content for name, content in read_files(folder).items() if not name.endswith(".py")}


def _plain_zip(files: Files) -> bytes:
    """Python imports its library from a zip. It is left uncompressed, because its pack is compressed."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return buffer.getvalue()
