"""Where the bundled data and notebooks are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries both folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_files" if (_PACKAGE / "_files").is_dir() else _PACKAGE.parent

DATA = _ROOT / "data"
LICENCE = _ROOT / "LICENSE"
NOTEBOOKS = _ROOT / "notebooks"
