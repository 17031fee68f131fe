"""Sudoku: collections against qqwing, the setter's tools, large boards, and counting.

`python -m benchmarks.sudoku [SECTION...]`. Times are CPU times, after the kernels have been loaded.
"""

import contextlib
import io
import json
import random
import shutil
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from time import process_time
from typing import Any

from benchmarks.common import data_folder, print_table
from puzzles.sudoku import analysis, formats
from puzzles.sudoku.difficulty import Level
from puzzles.sudoku.encode import encode_rules
from puzzles.sudoku.generate import Recipe, generate
from satgui.cli.main import main as satgui

ROUNDS = {"17-clue-sample1000.txt": 15, "sudoku-top95.txt": 15, "forum_hardest_1106.txt": 1}
LIMIT_25 = 60


def collections(data: Path) -> None:
    rows = []
    for name, rounds in ROUNDS.items():
        path = data / "lines" / name
        lines = formats.write(formats.read(path))
        times: list[list[float]] = [[], [], []]
        for _ in range(rounds):
            times[0].append(_qqwing(lines))
            times[1].append(_command(path)[0])
            times[2].append(_command(path, "--json")[0])
        theirs, ours, as_json = map(statistics.median, times)
        rows.append([name, _ms(theirs), _ms(ours), f"{theirs / ours:.1f}x", f"{theirs / as_json:.1f}x"])
    print_table(["File", "qqwing --solve", "satgui sudoku", "Faster by", "With --json"], rows)


def setting(data: Path) -> None:
    rng = random.Random(1)
    edited = [
        puzzle.with_givens({rng.choice(puzzle.given_cells): digit})
        for puzzle in formats.read(data / "lines" / "sudoku-top95.txt")
        for digit in (0, rng.randint(1, 9))
    ]
    times = {"Uniqueness after an edit of a top95 puzzle": _each(analysis.judge, edited)}
    for level in Level:
        times[f"Generating: {level}"] = _each(
            lambda seed, at=level: generate(Recipe(level=at), seed), range(25)
        )
    rows = [[name, len(each), _ms(statistics.median(each)), _ms(max(each))] for name, each in times.items()]
    print_table(["9×9", "Runs", "Median", "Slowest"], rows)


def large(data: Path) -> None:
    _files([*sorted(data.glob("sizes/*16x16*")), data / "variants" / "killer.tsv"])


def largest(data: Path) -> None:
    _files(sorted(data.glob("sizes/*25x25*")), "--time-limit", str(LIMIT_25))


def counts(data: Path) -> None:
    path = data / "lines" / "tdoku-solution-counts.txt"
    published = [min(int(line.split(":")[1]), 1000) for line in path.read_text().splitlines()]
    seconds, text = _command(path, "--json", "--count", "1000")
    right = sum(answer["solutions"] == count for answer, count in zip(_records(text), published, strict=True))
    print_table(["File", "Right counts", "Time"], [[path.name, f"{right} of {len(published)}", _ms(seconds)]])


def _files(paths: list[Path], *options: str) -> None:
    rows = []
    for path in paths:
        total, text = _command(path, "--json", *options)
        answers = _records(text)
        solved = sum(answer["solution"] is not None for answer in answers)
        slowest = max(answer["seconds"] for answer in answers)
        rows.append([path.name, f"{solved} of {len(answers)}", _ms(total), _ms(slowest)])
    print_table(["File", "Solved", "Total", "Slowest (wall clock)"], rows)


def _command(path: Path, *options: str) -> tuple[float, str]:
    """The whole command: reading, encoding the rules afresh, solving, checking and printing."""
    encode_rules.cache_clear()
    with contextlib.redirect_stdout(io.StringIO()) as output:
        began = process_time()
        code = satgui(["sudoku", str(path), *options])
        seconds = process_time() - began
    assert code == 0
    return seconds, output.getvalue()


def _qqwing(lines: str) -> float:
    import resource  # not on Windows, where the other sections still run

    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(
        ["qqwing", "--solve", "--one-line"], input=lines, text=True, capture_output=True, check=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _each(work: Callable[[Any], object], cases: Iterable[Any]) -> list[float]:
    times = []
    for case in cases:
        began = process_time()
        work(case)
        times.append(process_time() - began)
    return times


def _records(text: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in text.splitlines()]


def _ms(seconds: float) -> str:
    return f"{seconds * 1000:,.1f} ms" if seconds < 1 else f"{seconds:,.2f} s"


def main(names: list[str]) -> None:
    data = data_folder() / "sudoku"
    sections = {section.__name__: section for section in (collections, setting, large, counts, largest)}
    _command(data / "lines" / "17-clue-sample1000.txt")
    _command(data / "lines" / "sudoku-hardest.txt", "--count", "2")
    for name in names or sections:
        if name == "collections" and not shutil.which("qqwing"):
            print("qqwing is not installed, so the collections are left out.\n")
        else:
            sections[name](data)


if __name__ == "__main__":
    main(sys.argv[1:])
