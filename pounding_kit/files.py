"""Reading and writing users' files: the one place that knows about encodings and spreadsheets' habits."""

import codecs
import csv
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from .checks import InputError

FilePath = str | os.PathLike[str]

# Every file that has been read, with the `kind` that it was read as. A file is known by its identity on the
# disk and not by its name, so that a link to it or another spelling of its path is known too.
_inputs: dict[tuple[int, ...], str] = {}


def read_bytes(path: FilePath, limit_bytes: int, kind: str = "") -> bytes:
    """The content of a file, refused unread if it is larger than `limit_bytes`.

    From now on `write_text` leaves the file alone, unless it saves the same `kind`, such as "scenario".
    """
    try:
        path = Path(path).expanduser()
        if not path.is_file():
            cause = "is not a file" if path.exists() else "does not exist"
            raise InputError(f"{path} {cause}. Check the name and the folder.")
        if path.stat().st_size > limit_bytes:
            raise InputError(f"{path} is larger than the limit of {limit_bytes / 1e6:g} MB.")
        _inputs[_identity(path)] = kind
        return path.read_bytes()
    except (OSError, RuntimeError) as error:
        raise InputError(f"Cannot read {path}: {error}.") from None


def _identity(path: FilePath) -> tuple[int, ...]:
    status = Path(path).expanduser().stat()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def forget_inputs() -> None:
    """Start afresh, as each command does."""
    _inputs.clear()


def refuse_overwrite(path: FilePath, kind: str = "") -> None:
    """Stop if `path` is a file that has been read, unless it was read as this `kind`."""
    try:
        read_as = _inputs.get(_identity(path))
    except (OSError, RuntimeError, ValueError):  # no such file, so nothing to lose
        return
    if read_as is not None and not (kind and read_as == kind):
        raise InputError(f"This would overwrite {path}, which was read as an input. Give another name.")


def write_text(path: FilePath, text: str, kind: str = "") -> None:
    """Write UTF-8 in one move, so that a failure leaves an existing file as it was. An input is refused."""
    refuse_overwrite(path, kind)
    path = Path(path).expanduser()
    draft = path.parent / f".{path.name}.{os.getpid()}.part"
    try:
        draft.write_text(text, encoding="utf-8", newline="")
        draft.replace(path)
    except OSError as error:
        if draft.is_file():
            draft.unlink()
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Check the folder, and close the file if it is open."
        ) from None


def decode(content: bytes) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32 or, failing those, Turkish Windows (cp1254)."""
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError:
        text = content.decode("utf-8", errors="replace")
        # A stray byte does not undo UTF-8 whose other letters are sound.
        if 2 * text.count("\ufffd") >= len(text) - len(text.encode("ascii", errors="ignore")):
            # cp1254 differs from Western cp1252 in six letters and in no digit or sign.
            text = content.decode("cp1254", errors="replace")
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff")).rstrip("\x1a\x00")


def _encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # UTF-16 without a mark: Latin text has a zero in every second byte.
    start = content[:400]
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    if start[0::2].count(0) > len(start) / 4:
        return "utf-16-be"
    return "utf-8"


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A CSV that Excel opens with Turkish letters intact, and in which no text can run as a formula."""
    out = io.StringIO()
    out.write("\ufeff")
    writer = csv.writer(out)
    writer.writerow(map(_inert, header))
    writer.writerows(map(_inert, row) for row in rows)
    return out.getvalue()


def _inert(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell
