"""Variant Sudoku: solving and proving uniqueness, against the Interactive Sudoku Solver.

`python -m benchmarks.variants [--each] [PART...]`. The parts are `tuning` and `held-out`, every third
line of each file. Times are CPU times, with reading and encoding, after the kernels have been loaded.
"""

import json
import random
import statistics
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from time import process_time
from typing import Any

from benchmarks.common import data_folder, print_table
from puzzles.sudoku import analysis, formats
from puzzles.sudoku.encode import encode_rules
from puzzles.sudoku.model import Puzzle, classic, empty
from puzzles.sudoku.oracle import solutions
from solvers.progress import Cancelled, Progress

FILES = ("iss.jsonl", "dclamage.jsonl")
LIMIT = 30  # seconds


@dataclass
class Run:
    file: str
    record: dict[str, Any]
    seconds: float
    verdict: str  # right, wrong or out of time


def records(part: str) -> Iterator[tuple[str, dict[str, Any]]]:
    for file in FILES:
        lines = (data_folder() / "sudoku" / "variants" / file).read_text(encoding="utf-8").splitlines()
        for number, line in enumerate(lines, 1):
            if (number % 3 == 0) == (part == "held-out"):
                yield file, json.loads(line)


def solve(file: str, record: dict[str, Any]) -> Run:
    encode_rules.cache_clear()
    began, verdict = process_time(), "out of time"
    with suppress(Cancelled):
        found = list(solutions(puzzle_of(record), 2, patience(began)))
        stored, unique = record["solution"], record.get("unique", True)
        written = ["".join(map(str, board)) for board in found]
        right = len(found) == 2 if unique is False else unique is None or written == [plain(stored)]
        verdict = "right" if found and right else "wrong"
    return Run(file, record, process_time() - began, verdict)


def edit_times(record: dict[str, Any], rng: random.Random) -> Iterator[float]:
    """The verdict after a given is typed, and after a rule or a given is deleted."""
    puzzle = puzzle_of(record)
    edits = [puzzle.with_givens({rng.randrange(puzzle.rules.cells): rng.randint(1, puzzle.size)})]
    if puzzle.rules.extras:
        edits.append(replace(puzzle, rules=puzzle.rules.without([rng.choice(puzzle.rules.extras)])))
    for edited in edits:
        encode_rules.cache_clear()
        began = process_time()
        with suppress(Cancelled):
            analysis.judge(edited, patience(began))
        yield process_time() - began


def puzzle_of(record: dict[str, Any]) -> Puzzle:
    return formats.parse(json.dumps(record["fpuzzles"]))[0]


def plain(solution: str | list[int]) -> str:
    return "".join(
        str(int(word, 36)) if isinstance(word, str) and len(word) == 1 else str(word) for word in solution
    )


def patience(began: float) -> Progress:
    def check(_: float | None) -> None:
        if process_time() - began > LIMIT:
            raise Cancelled

    return check


def summary(part: str, file: str, runs: list[Run]) -> list[object]:
    known = [run for run in runs if run.record.get("unique", True) is not None]
    ours, theirs = [run.seconds for run in known], sum(run.record.get("iss_seconds", 0) for run in known)
    verdicts = [sum(run.verdict == each for run in runs) for each in ("right", "wrong", "out of time")]
    against = [f"{theirs:.1f} s", f"{sum(ours) / theirs:.2f}x"] if theirs else ["", ""]
    return [part, file, *verdicts, f"{statistics.median(ours):.3f} s", f"{sum(ours):.1f} s", *against]


def main(arguments: list[str]) -> None:
    analysis.judge(empty(classic(4)))
    rows, edits = [], []
    for part in [word for word in arguments if word != "--each"] or ["tuning", "held-out"]:
        runs = [solve(file, record) for file, record in records(part)]
        for run in runs if "--each" in arguments else ():
            name = run.record.get("name") or run.record.get("title")
            print(f"{run.seconds:6.2f} {run.record.get('iss_seconds') or 0:6.2f} {run.verdict:12} {name}")
        rows += [summary(part, file, [run for run in runs if run.file == file]) for file in FILES]
        rng = random.Random(1)
        times = [each for run in runs if run.verdict == "right" for each in edit_times(run.record, rng)]
        quick = sum(each < 0.3 for each in times)
        edits.append([part, len(times), f"{statistics.median(times):.3f} s", quick, f"{max(times):.1f} s"])
    print_table(["Part", "File", "Right", "Wrong", "Out of time", "Median", "Total", "ISS", "Ratio"], rows)
    print_table(["Part", "Edits", "Median verdict", "Under 0.3 s", "Slowest"], edits)


if __name__ == "__main__":
    main(sys.argv[1:])
