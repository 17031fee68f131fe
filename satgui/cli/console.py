"""Makes every system's console and shell look alike to the commands."""

import glob
import io
import os
import sys
from collections.abc import Iterable


def prepare_streams() -> None:
    """Files and pipes get UTF-8, where Windows would use its ANSI code page."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # as under pythonw
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        elif isinstance(stream, io.TextIOWrapper):
            # A terminal may still lack a name's letters.
            stream.reconfigure(
                encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace"
            )


def expanded(files: Iterable[str]) -> list[str]:
    """Windows shells leave wildcards to the program. A name that matches nothing stays, to be reported."""
    return [match for file in files for match in _matches(file) or [file]]


def discard_output() -> None:
    """Python flushes standard output once more as it exits, which would fail again, noisily."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _matches(pattern: str) -> list[str]:
    if os.path.lexists(pattern) or not {"*", "?"} & set(pattern):
        return []
    return sorted(glob.glob(pattern.replace("[", "[[]")))  # noqa: PTH207  brackets are ordinary on Windows
