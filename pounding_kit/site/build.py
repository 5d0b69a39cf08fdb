"""`build_site`: puts the site's parts together, and writes its folder."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from string import Template

from ..checks import InputError
from .bundle import STATIC, python_packs, solver_as_wasm
from .pages import reading_pages
from .runtime import Files, licences, package, program, write_files

LISTING = "pounding-kit-site.json"  # names the files that a build wrote
_SCRIPTS = ("main.js", "widgets.js", "worker.js", "python.js", "pack.js")


def build_site(folder: Path, repository: str, ref: str, say: Callable[[str], object]) -> None:
    """Write the site. With a `repository`, as OWNER/NAME, its pages link to that `ref` of it on Binder."""
    _own_files(folder)  # refuse now, and not after minutes of work
    program("npm"), program("node")
    say("Compiling the solver to WebAssembly.")
    solver = solver_as_wasm()
    say("Packing Python for the browser. The first build downloads it.")
    packs = python_packs(solver)
    say("Running the lessons.")
    pages = reading_pages(repository, ref) | {"licences.txt": licences(), ".nojekyll": b""}
    replace_site(folder, pages | dashboard_files(packs))


def dashboard_files(packs: Files) -> Files:
    """The front page, with all that it loads in a folder that is named after its contents."""
    files = packs | {name: (STATIC / name).read_bytes() for name in (*_SCRIPTS, "dashboard.css")}
    files |= {
        "require.js": package("requirejs")["require.js"],
        "html-manager.js": package("@jupyter-widgets/html-manager")["dist/libembed-amd.js"],
        "anywidget.js": package("anywidget")["anywidget/nbextension/index.js"],
    }
    app = f"app-{hashlib.sha256(b''.join(files.values())).hexdigest()[:10]}"
    size = len(packs["pyodide.pack"]) + len(packs["packages.pack"])
    kept = ["./", "others.html", "lessons/", "lessons/pages.css", *(f"{app}/{name}" for name in files)]
    return {f"{app}/{name}": content for name, content in files.items()} | {
        "index.html": _filled("index.html", app=app, bytes=size, megabytes=round(size / 1e6)),
        "offline.js": _filled("offline.js", settings=json.dumps({"app": app, "files": kept})),
    }


def _filled(name: str, **values: object) -> bytes:
    return Template((STATIC / name).read_text(encoding="utf-8")).safe_substitute(values).encode()


def replace_site(folder: Path, files: Files) -> None:
    """Replace the files of the last build. What the user has added, such as CNAME or .git, stays."""
    old = _own_files(folder)
    if taken := [name for name in files if name not in old and (folder / name).exists()]:
        raise InputError(f"{folder / taken[0]} is not the site's own file. Move it away, and build again.")
    try:
        write_files(folder, {LISTING: json.dumps(sorted({*old, *files})).encode()})  # in case it is stopped
        for name in old:
            (folder / name).unlink(missing_ok=True)
        write_files(folder, files | {LISTING: json.dumps(sorted(files)).encode()})
        for emptied in {(folder / name).parent for name in old}:
            if emptied.is_dir() and not any(emptied.iterdir()):
                emptied.rmdir()
    except OSError as error:
        raise InputError(
            f"Cannot write the site to {folder}: {error.strerror}. Name another folder."
        ) from None


def _own_files(folder: Path) -> set[str]:
    """The files that the last build wrote. A folder that no build wrote is refused, unless it is empty."""
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return set()
    try:
        names = set(json.loads((folder / LISTING).read_text(encoding="utf-8")))
        if all(folder.resolve() in (folder / name).resolve().parents for name in names):
            return names
    except (OSError, ValueError, TypeError):
        pass
    raise InputError(
        f"{folder} was not written by `pounding-kit site`, so it is kept. Name a new or empty folder."
    )
