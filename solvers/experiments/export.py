"""Results as CSV."""

import codecs
import csv
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from solvers.experiments.folder import RUNS_CSV, SUMMARY_CSV
from solvers.experiments.results import Results
from solvers.experiments.statistics import summarise
from solvers.formats.atomic import replacing
from solvers.progress import Progress, unwatched


def write_csv(path: Path, rows: Iterable[Mapping[str, Any]], progress: Progress = unwatched) -> None:
    """UTF-8 with a byte-order mark, without which Excel misreads names."""
    with replacing(path) as stream:
        writer = csv.writer(codecs.getwriter("utf-8-sig")(stream, "replace"))
        for place, row in enumerate(rows):
            progress(None)
            if not place:
                writer.writerow(map(inert, row))
            writer.writerow(map(inert, row.values()))


def write_tables(folder: Path, results: Results, progress: Progress = unwatched) -> None:
    """Every row, and a summary of each setting on each set of instances."""
    by = [name for name in ("setting", "set", "budget") if name in results.factors]
    write_csv(folder / RUNS_CSV, results.dictionaries(), progress)
    write_csv(folder / SUMMARY_CSV, summarise(results, by).dictionaries(), progress)


def inert(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str) and (value.lstrip()[:1] in ("=", "+", "-", "@") or value[:1] in ("\t", "\r")):
        return f"'{value}"
    return value
