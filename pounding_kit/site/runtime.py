"""The packages that the site runs on. pip or npm fetches each once, and each use checks its hash."""

import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Mapping
from pathlib import Path

from ..checks import InputError
from ..paths import DATA, LICENCE

Files = dict[str, bytes]  # contents by their paths
PINS = tomllib.loads(Path(__file__).with_name("runtime.toml").read_text(encoding="utf-8"))
_LICENCE_FILE = r"^LICENSE$|LICENSE\.txt$|dist-info/.*(LICEN[CS]E|COPYING)"
_FOR_PYODIDE = ["--only-binary=:all:", "--platform=pyemscripten_2026_0_wasm32", "--python-version=3.14"]


def cache_folder() -> Path:
    usual = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(usual, "pounding-kit")


def program(name: str) -> str:
    """The path of npm or node."""
    if found := shutil.which(name):
        return found
    raise InputError(f"Building the site needs {name}. Install Node.js 20 or newer, which has it: nodejs.org")


def run(job: str, *command: str | Path, env: Mapping[str, str] = {}, given: str = "") -> str:
    """Run a program, and return what it prints. `job` completes the sentence "Cannot ..."."""
    done = subprocess.run(
        command,
        input=given,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, **env},
    )
    if done.returncode:
        raise InputError(
            "\n".join([f"Cannot {job}:", *(line[:300] for line in done.stderr.splitlines()[-12:])])
        )
    return done.stdout


def package(name: str) -> Files:
    """The files of one package in runtime.toml, such as "requirejs"."""
    if name in PINS["pip"]:
        return zip_files(_archive(name))
    with tarfile.open(fileobj=io.BytesIO(_archive(name))) as tar:
        found = ((item.name.removeprefix("package/"), tar.extractfile(item)) for item in tar)
        return {path: file.read() for path, file in found if file}


def licences() -> bytes:
    """The licences and credits of all that the site bundles, as one text."""
    texts = {
        "Summary": (Path(__file__).with_name("static") / "licences.txt").read_bytes(),
        "pounding-kit": LICENCE.read_bytes(),
        "The earthquake records": (DATA / "records" / "README.md").read_bytes(),
    }
    for name, (version, _) in (PINS["npm"] | PINS["pip"]).items():
        own = {path: text for path, text in package(name).items() if re.search(_LICENCE_FILE, path)}
        texts |= {f"{name} {version}: {path}": text for path, text in own.items()} or {
            f"{name} {version}": b""
        }
    return b"\n\n".join(f"{'=' * 100}\n{title}\n\n".encode() + text for title, text in texts.items())


def zip_files(content: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def _archive(name: str) -> bytes:
    version, digest = (PINS["npm"] | PINS["pip"])[name]
    pin = f"{name}@{version}" if name in PINS["npm"] else f"{name}=={version}"
    kept = cache_folder() / digest
    if kept.is_file() and hashlib.sha256(content := kept.read_bytes()).hexdigest() == digest:
        return content
    with tempfile.TemporaryDirectory() as folder:
        if name in PINS["npm"]:
            command = [program("npm"), "pack", pin, "--ignore-scripts", "--pack-destination", folder]
        else:
            command = [sys.executable, "-m", "pip", "download", pin, "--no-deps", "-d", folder, *_FOR_PYODIDE]
        run(f"download {pin}. It needs pip, npm and the internet", *command)
        content = next(Path(folder).iterdir()).read_bytes()
    if hashlib.sha256(content).hexdigest() != digest:
        raise InputError(
            f"The download of {pin} does not have the hash in runtime.toml, so it is not used. "
            "Try again, and check which package registry pip and npm are set to use."
        )
    write_files(kept.parent, {kept.name: content})
    return content


def write_files(folder: Path, files: Files) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def read_files(folder: Path, prefix: str = "") -> Files:
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file() and "__pycache__" not in path.parts)
    return {prefix + path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
