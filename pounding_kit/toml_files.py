"""What every TOML file of ours shares: a format number, known keys, and errors that say where."""

import re
import tomllib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from .checks import InputError, shown, suggestion
from .files import decode

_QUOTED = r"""(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*)"""
_PATH = re.compile(r'(?<![\w"])(file\s*=\s*)"([^"\n]*)"')
# What a line that cannot be read may hold, outside its quotes, and how to mend that.
_SLIPS = {
    r"[“”„‘’]": 'Use straight quotes (") in place of the curly ones.',
    r"[−–—]": "Use a plain hyphen (-) as the minus sign.",
    r"=\s*[-+]?[1-9]\d{0,2}([ .']\d{3})+(?![\d.])|=\s*[-+]?\d+(,\d{3})+(\.|,)\d": (
        "Write numbers without marks between their thousands."
    ),
    r"=\s*[-+]?\d+,\d": "Write numbers with a decimal point, and with no commas.",
    r"=\s*\[.*\d ?;": "Put commas between the numbers of a list, and give each a decimal point.",
    r"[=\[,]\s*[-+]?\.\d|\d\.(?!\d)": "A decimal point needs a digit on each side, as in 0.5.",
    r"=\s*[-+]?[\d.]+\s*(?![eE][-+]?\d)[^\W\d]|%": (
        "Write the number alone. The key names its unit, and a ratio is a fraction."
    ),
    r"=\s*(True|False|TRUE|FALSE)\b": "Write true and false in small letters.",
    r"=\s*(?!true|false)[^\W\d]": "Put text between straight quotes.",
    r"^\s*\w+\s*:": "Put = between a key and its value.",
    r"^\s*```": "Delete the lines of backticks.",
}


def parse_toml(content: bytes | str, newest_format: int) -> dict[str, Any]:
    """The file's tables, once its `format` is known to be one that this release reads."""
    text = _as_meant(decode(content if isinstance(content, bytes) else content.encode(errors="replace")))
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"This is not valid TOML: {str(error)[:200]}. {_advice(text, str(error))}".strip()
        ) from None
    if "format" not in table:
        raise InputError(f"format is missing. Make the first line: format = {newest_format}")
    version = table.pop("format")
    if type(version) is not int or version < 1:
        raise InputError(f"format must be a whole number from 1 to {newest_format}, not {shown(version)}.")
    if version > newest_format:
        raise InputError(
            f"The file has format = {shown(version)}, and this release reads up to {newest_format}. "
            "Update pounding-kit to open it."
        )
    return table


def _as_meant(text: str) -> str:
    """The text without two things that TOML would take in a way that nobody means.

    Word processors and web pages put in spaces that only look plain. And in "records\\test.csv", as Windows
    writes a path, TOML would read the \\t as a tab.
    """
    if "\\" in text:
        text = _PATH.sub(lambda path: f'{path[1]}"{_forward_slashes(path[2])}"', text)
    if not text.isascii():
        odd = rf"({_QUOTED})|([\xa0\u2000-\u200a\u202f\u3000])|[\u200b-\u200f\u2060\ufeff]"
        text = re.sub(odd, lambda found: found[1] or " " * bool(found[2]), text)
    return text


def _forward_slashes(path: str) -> str:
    return re.sub(r"\\\\|\\(?!u[0-9a-fA-F]{4})", "/", path)


def _advice(text: str, error: str) -> str:
    """The line that `error` points to, and what is likely to be wrong with it."""
    lines = text.rstrip().split("\n")
    number = int(found[1]) if (found := re.search(r"at line (\d+)", error)) else len(lines)
    line = lines[min(number, len(lines)) - 1][:1000]
    advice = next((fix for slip, fix in _SLIPS.items() if re.search(slip, re.sub(_QUOTED, '""', line))), "")
    if not advice and "\\" in line:
        advice = "Write a backslash twice, or put the text between single quotes."
    if "overwrite" in error or "twice" in error:
        advice = "That key or heading is there already. Keep one of the two."
    return f"Line {number} is {shown(line.strip())}. {advice}"


def check_keys(table: object, known: Collection[str], required: Collection[str] = ()) -> None:
    """A misspelt key must not be passed over: its value would be replaced by a default without a word."""
    if not isinstance(table, dict):
        raise InputError(f"Expected one table of keys under a [heading], not {shown(table)}.")
    for key in table:
        if key not in known:
            hint = suggestion(key, known) or f" The keys here are {', '.join(known)}."
            raise InputError(f"{shown(key)} is not a known key.{hint}")
    for key in required:
        if key not in table:
            raise InputError(f"{key} is missing. Add it.")


@contextmanager
def section(where: str) -> Iterator[None]:
    """Put `where` before the message of any InputError."""
    try:
        yield
    except InputError as error:
        error.args = (f"{where}: {error}", *error.args[1:])
        raise
