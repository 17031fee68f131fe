"""How well the English reader does on public puzzles, and how fast puzzles are solved and explained.

python -m benchmarks.einstein [--posted held-out|seen] [--half even|odd] [--show]
"""

import argparse
import gc
import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from time import process_time

from puzzles.einstein import formats
from puzzles.einstein.analysis import ClueSolver
from puzzles.einstein.encode import encode
from puzzles.einstein.english.words import singular, words
from puzzles.einstein.explain import explain
from puzzles.einstein.generate import generate
from puzzles.einstein.puzzle import Puzzle
from solvers import start
from solvers.cdcl.incremental import Solver
from solvers.errors import InputError

Rows = list[dict[str, str]]
Case = tuple[str, str, Callable[[Rows], bool]]  # name, text, and the test of its one solution
OUTCOMES = RIGHT, GUESSED, FLAGGED, WARNED, MISGUESSED, WRONG = (
    "right",
    "right, shown as a guess",
    "flagged",
    "no solution or several",
    "wrong, shown as a guess",
    "wrong",
)
PARTS = {"held-out": (2,), "seen": (0, 1)}


def _plain(value: str) -> str:
    return re.sub(r"\W", "", value.casefold())


def _equals(columns: list[list[str]], *, ordered: bool = True) -> Callable[[Rows], bool]:
    def test(rows: Rows) -> bool:
        found, wanted = (
            [sorted(map(_plain, each)) for each in table] for table in ([r.values() for r in rows], columns)
        )
        return found == wanted if ordered else sorted(found) == sorted(wanted)

    return test


def _together(*values: str) -> Callable[[Rows], bool]:
    return lambda rows: any(set(values) <= set(row.values()) for row in rows)


def classics(folder: Path) -> Iterator[Case]:
    for path in sorted((folder / "classic").iterdir()):
        text = path.read_text(encoding="utf-8")
        yield (
            path.name,
            text,
            _together("German", "fish") if "fish" in text.lower() else _together("Japanese", "zebra"),
        )


def brainzilla(folder: Path) -> Iterator[Case]:
    for answer in sorted((folder / "brainzilla").glob("*answer.txt")):
        path = answer.with_name(answer.name.partition(".")[0] + ".txt")
        lines = [
            line.partition(":")[2].split(",") for line in answer.read_text(encoding="utf-8").splitlines()
        ]
        yield (
            path.name,
            path.read_text(encoding="utf-8"),
            _equals([list(each) for each in zip(*lines, strict=True)]),
        )


def quint(folder: Path) -> Iterator[Case]:
    for path in sorted((folder / "quint-t").iterdir()):
        for number, text in enumerate(re.split(r"={20,}", path.read_text(encoding="utf-8"))):
            if table := [
                line.strip("|").split("|")[1:] for line in text.splitlines() if line.startswith("|")
            ]:
                yield (
                    f"{path.name} {number}",
                    text,
                    _equals([list(each) for each in zip(*table[1:], strict=True)]),
                )


def json_lines(path: Path) -> Iterator[Case]:
    for record in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        answer = [line.split("|") for line in record.get("answer", "").splitlines() if line.strip()]
        yield record["id"], record["puzzle"], _equals(answer, ordered=False) if answer else lambda rows: True


def posted(path: Path, part: str, with_categories: bool) -> Iterator[Case]:
    """Every third line, from the third on, was kept unread while the reader was written."""
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines()):
        if number % 3 in PARTS[part] and (record := json.loads(line))["answer"]:
            lists = [f"{name}: {', '.join(values)}\n" for name, values in record["categories"].items()]
            text = "".join([*lists, "\n", record["puzzle"]]) if with_categories else record["puzzle"]
            yield record["id"], text, _groups(record["answer"], record["ordered"], text)


def _groups(answer: list[list[str]], ordered: bool, text: str) -> Callable[[Rows], bool]:
    """Each value that the text names is in the row of its group. "Mr. Fox" may stand for "Fox"."""

    def stems(value: str) -> set[str]:
        return set(map(singular, words(value))) - ({"the", "a", "an", "of"} if len(value) > 1 else set())

    def rows_with(value: str, rows: Rows) -> set[int]:
        cells = [(at, stems(cell)) for at, row in enumerate(rows) for cell in row.values()]
        exact = {at for at, cell in cells if cell == stems(value)}
        return exact or {at for at, cell in cells if cell and (cell < stems(value) or stems(value) < cell)}

    def test(rows: Rows) -> bool:
        for place, group in enumerate(answer):
            fitting = {place} if ordered else set(range(len(rows)))
            for value in group:
                if (found := rows_with(value, rows)) or stems(value) <= stems(text):
                    fitting &= found
            if not fitting:
                return False
        return len(rows) == len(answer)

    return test


def judge(text: str, is_right: Callable[[Rows], bool]) -> tuple[str, list[str]]:
    try:
        (puzzle,) = formats.parse(text)
    except InputError as error:
        return FLAGGED, [str(error)]
    if puzzle.unread:
        return FLAGGED, [f"{puzzle.clues[at].text} {puzzle.clues[at].note}" for at in puzzle.unread]
    solutions = ClueSolver(puzzle).solutions(2)
    if len(solutions) != 1:
        return WARNED, [f"{'several solutions' if solutions else 'no solution'}"]
    guesses = [f"{puzzle.clues[at].text} {puzzle.clues[at].note}" for at in puzzle.guesses]
    if is_right(puzzle.rows(solutions[0])):
        return (GUESSED if guesses else RIGHT), guesses
    return (MISGUESSED if guesses else WRONG), guesses or ["one solution"]


def solve_and_count(puzzle: Puzzle) -> None:
    encoding = encode(puzzle)
    search = start(encoding.formula, "cdcl")
    search.advance(10**9)
    model = search.result().assignment
    assert model is not None
    encoding.decode(model)
    assert Solver(encoding.formula).count(limit=1000) == 1


def milliseconds(work: Callable[[Puzzle], object], puzzles: list[Puzzle]) -> str:
    work(puzzles[0])  # loads the kernels
    times = []
    for puzzle in puzzles:
        gc.collect()  # or one puzzle would pay for the garbage of all that were read
        began = process_time()
        work(puzzle)
        times.append(1000 * (process_time() - began))
    return f"{len(times)} | {median(times):,.0f} | {max(times):,.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--half", choices=("even", "odd"), help="only every other puzzle of the JSON sets")
    parser.add_argument("--posted", choices=PARTS, help="only this part of the posted puzzles")
    parser.add_argument("--show", action="store_true", help="list the puzzles that are not right")
    args = parser.parse_args()
    folder = Path(os.environ["SATGUI_DATA"]) / "zebra"
    half = slice(args.half == "odd", None, 2) if args.half else slice(None)
    sets = {
        f"Posted, {part}{', categories given' if given else ''}": list(
            posted(folder / "posted.jsonl", part, given)
        )
        for part in ([args.posted] if args.posted else PARTS)
        for given in (False, True)
    }
    if not args.posted:
        sets |= {
            "classic": list(classics(folder)),
            "quint-t": list(quint(folder)),
            "ZebraLogic": list(json_lines(folder / "zebralogic.jsonl"))[half],
            "GridPuzzle": list(json_lines(folder / "gridpuzzle.jsonl"))[half],
            "Brainzilla": list(brainzilla(folder)),
        }
    print(f"| Set | Puzzles | {' | '.join(map(str.capitalize, OUTCOMES))} |")
    print(f"|---|--:|{'--:|' * len(OUTCOMES)}")
    for title, cases in sets.items():
        verdicts = {name: judge(text, is_right) for name, text, is_right in cases}
        counts = Counter(outcome for outcome, _ in verdicts.values())
        shares = (f"{counts[outcome]} ({counts[outcome] / len(cases):.1%})" for outcome in OUTCOMES)
        print(f"| {title} | {len(cases)} | {' | '.join(shares)} |")
        for name, (outcome, details) in verdicts.items() if args.show else ():
            print(*(f"    {name}, {outcome}: {detail}\n" for detail in details), sep="", end="")
    if args.posted:
        return

    read = [
        puzzle for _, text, _ in sets["ZebraLogic"] for puzzle in formats.parse(text) if not puzzle.unread
    ]
    large = [puzzle for puzzle in read if puzzle.size == len(puzzle.categories) == 6]
    large += [generate(6, 6, "hard", seed=seed) for seed in range(10)]
    print("\n| Work | Puzzles | Median CPU ms | Slowest CPU ms |\n|---|--:|--:|--:|")
    print(f"| A 6x6 encoded, solved, decoded and counted | {milliseconds(solve_and_count, large)} |")
    classic = [formats.parse(text)[0] for _, text, _ in sets["classic"]]
    print(f"| A classic explained | {milliseconds(explain, classic)} |")


if __name__ == "__main__":
    main()
