"""What is remembered between launches. A damaged or unwritable file costs the preferences, nothing more."""

import json
import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import platformdirs

from solvers.formats.atomic import write_atomically

Value = TypeVar("Value")


def home() -> Path:
    """The folder for preferences and for recovered work."""
    return Path(os.environ.get("SATGUI_HOME") or platformdirs.user_data_path("satgui", appauthor=False))


class Preferences:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._values: dict[str, Any] = {}
        with suppress(OSError, ValueError, TypeError, RecursionError):
            self._values.update(json.loads(path.read_bytes()))

    def get(self, key: str, default: Value) -> Value:
        value = self._values.get(key)
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: object) -> None:
        self._values[key] = value
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self._path, json.dumps(self._values, indent=1))


def preferences() -> Preferences:
    return _preferences_in(home())


@cache
def _preferences_in(folder: Path) -> Preferences:
    return Preferences(folder / "preferences.json")
