"""The files that ship with the program."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries the assets and the manual inside the package; a checkout keeps them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent
DOCS = _ROOT / "docs"


def asset(relative: str) -> Path:
    return _ROOT / "assets" / relative
