"""The packages that the site runs on. pip and npm fetch each of them once, and its hash is checked at each use."""

import hashlib
import io
import os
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

Files = dict[str, bytes]  # contents by their paths
PINS = tomllib.loads(Path(__file__).with_name("runtime.toml").read_text(encoding="utf-8"))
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
        command, input=given, capture_output=True, encoding="utf-8", errors="replace", env={**os.environ, **env}
    )
    if done.returncode:
        raise InputError("\n".join([f"Cannot {job}:", *(line[:300] for line in done.stderr.splitlines()[-12:])]))
    return done.stdout


def package(pin: str) -> Files:
    """The files of one package in runtime.toml, such as "requirejs@2.3.8"."""
    archive = io.BytesIO(_archive(pin))
    if pin in PINS["pip"]:
        return zip_files(archive.getvalue())
    with tarfile.open(fileobj=archive) as tar:
        found = ((item.name.removeprefix("package/"), tar.extractfile(item)) for item in tar)
        return {name: file.read() for name, file in found if file}


def npm_package(name: str) -> Files:
    return package(next(pin for pin in PINS["npm"] if pin.rpartition("@")[0] == name))


def zip_files(content: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def _archive(pin: str) -> bytes:
    digest = (PINS["npm"] | PINS["pip"])[pin]
    kept = cache_folder() / digest
    if kept.is_file() and hashlib.sha256(content := kept.read_bytes()).hexdigest() == digest:
        return content
    with tempfile.TemporaryDirectory() as folder:
        if pin in PINS["npm"]:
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
