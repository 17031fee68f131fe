"""What the benchmarks share."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path


def data_folder() -> Path:
    """The folder of public instances, which is not part of the project."""
    folder = os.environ.get("SATGUI_DATA")
    if not folder or not Path(folder).is_dir():
        raise SystemExit("Set SATGUI_DATA to the folder of public instances.")
    return Path(folder)


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table. Each row appears as soon as `rows` yields it."""
    print(f"| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
