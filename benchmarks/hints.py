"""Hints against public test sets: HoDoKu's regression library, sudosol's puzzles and rated puzzles.

python -m benchmarks.hints [library] [sudosol] [rating] [variants] [logic] [--part tuning|held-out] [--show]

Every third line of each file, and every third seed, is held out: nothing was tuned on it.
"""

import argparse
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations
from pathlib import Path
from statistics import median
from time import process_time
from typing import TypeVar

import numpy as np

from benchmarks.common import data_folder, print_table
from puzzles.einstein.explain import explain
from puzzles.einstein.generate import generate
from puzzles.sudoku import formats
from puzzles.sudoku.hint import next_hint
from puzzles.sudoku.model import Puzzle, classic
from puzzles.sudoku.path import Tutor, opening
from puzzles.sudoku.rating import rate
from puzzles.sudoku.techniques import catalogue, colouring, uniqueness
from puzzles.sudoku.techniques.position import Position, union
from puzzles.sudoku.techniques.sets import als_xz
from puzzles.sudoku.techniques.step import Finder, Step

Item = TypeVar("Item")

# HoDoKu's codes, and the finders that must give their results.
FAMILIES: dict[str, tuple[str, Iterable[Finder]]] = {
    "Singles": ("000.", catalogue.SINGLES),
    "Locked candidates": ("010.", [catalogue.pointing, catalogue.claiming]),
    "Subsets": ("011.|02..", [*catalogue.naked.values(), *catalogue.hidden.values()]),
    "Fish": ("030.", catalogue.fish.values()),
    "Finned and sashimi fish": ("03[12]..?", catalogue.finned.values()),
    "Skyscraper, kite, turbot fish, empty rectangle": (
        "040.",
        [catalogue.two_strings, catalogue.grouped_strings],
    ),
    "Colouring": ("050.", [colouring.simple_colouring, colouring.multi_colouring]),
    "Rectangles": (
        "060.",
        [uniqueness.unique_rectangles, uniqueness.hidden_rectangles, uniqueness.avoidable_rectangles],
    ),
    "BUG+1": ("0610", [uniqueness.bug]),
    "X-chains": ("0701", [catalogue.x_chains]),
    "XY-chains and remote pairs": ("070[23]", [catalogue.xy_chains]),
    "Alternating chains and loops": ("070[678]", [catalogue.mixed_chains]),
    "The same, grouped or through sets": ("0709|071[01]", [catalogue.grouped_chains, catalogue.set_chains]),
    "Wings": ("080.", [catalogue.xy_wings, catalogue.xyz_wings, catalogue.w_wings]),
    "ALS-XZ": ("0901", [als_xz]),
}
TWO_AT_ONCE = "03...|040[45]|0708-2|0711-[24]"  # Siamese and dual patterns are two of our steps
NOT_OURS = ("sdc_first", "sdc_best")  # Sue de Coq


def part_of(items: Iterable[Item], part: str) -> list[Item]:
    return [item for number, item in enumerate(items, 1) if (number % 3 == 0) == (part == "held-out")]


def lines_of(path: Path, part: str) -> list[str]:
    lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
    return part_of((line for line in lines if line.strip() and not line.lstrip().startswith("#")), part)


def board(digits: str) -> Puzzle:
    return Puzzle(classic(), bytes(0 if digit == "." else int(digit) for digit in digits))


def timed_path(tutor: Tutor) -> tuple[list[Step], float]:
    """The steps, each checked against the solution, and the time of the slowest."""
    steps, times = [], [process_time()]
    for move in tutor.path():
        steps.append(move.step)
        times.append(process_time())
    assert not any(step.eliminations & tutor.solution or step.placements & ~tutor.solution for step in steps)
    assert union(step.placements for step in steps) | tutor.start.placed == tutor.solution
    return steps, max(np.diff(times), default=0)


def tutor_of(puzzle: Puzzle) -> Tutor:
    tutor = Tutor.of(puzzle)
    assert tutor
    return tutor


def is_forcing(step: Step) -> bool:
    return "forcing" in step.technique.title.lower()


def _triples(text: str) -> int:
    return union(1 << ((int(r) - 1) * 9 + int(c) - 1) * 9 + int(d) - 1 for d, r, c in text.split())


def library_case(line: str) -> tuple[str, Position, int, int]:
    """The code, the position, and the listed eliminations and placements."""
    _, code, _, grid, deleted, eliminations, placements, *_ = line.split(":")
    start = opening(board(re.sub(r"\+\d", ".", grid)), unique=True)
    position = start.after(opening(board(grid.replace("+", "")), True).placed, _triples(deleted))
    return code, position, _triples(eliminations), _triples(placements)


def results(position: Position, finders: Iterable[Finder], placing: bool = False) -> Iterator[int]:
    """What each step places, or else what it removes. To place a digit removes the others of its cell."""
    layout = position.layout
    for step in (step for finder in finders for step in finder(position)):
        displaced = position.alive & layout.area(layout.cells(step.placements)) & ~step.placements
        yield step.placements if placing else step.eliminations | displaced


def library(folder: Path, part: str, show: bool) -> None:
    counts: dict[str, Counter[str]] = {name: Counter() for name in [*FAMILIES, "All"]}
    for line in lines_of(folder / "techniques" / "reglib-1.3.txt", part):
        code, position, eliminations, placements = library_case(line)
        name = next((n for n, (codes, _) in FAMILIES.items() if re.fullmatch(f"({codes})(-.)?", code)), None)
        if name is None:
            continue
        listed, found = eliminations | placements, set(results(position, FAMILIES[name][1], bool(placements)))
        if re.fullmatch(TWO_AT_ONCE, code):
            found |= {one | other for one, other in combinations([f for f in found if f & listed], 2)}
        hit = any(not listed & ~each for each in found)
        if code.endswith("x"):
            tally = {"must not": 1, "wrongly": int(hit)}
        else:
            tally = {"lines": 1, "found": int(hit), "exactly": int(listed in found)}
        for count in (counts[name], counts["All"]):
            count.update(tally)
        if show and hit == code.endswith("x"):
            print(line)
    print_table(
        ["Techniques", "Lines", "Found", "With nothing more", "Must not be found", "Found wrongly"],
        (
            [name, *(c[key] for key in ("lines", "found", "exactly", "must not", "wrongly"))]
            for name, c in counts.items()
        ),
    )


def _sudosol_position(text: str) -> tuple[Puzzle, int, int]:
    """The givens, the filled cells and the candidates."""
    cells = re.findall(r"([gvc])(\d+)", text) or [("g" if len(c) == 1 else "c", c) for c in text.split(",")]
    givens = board("".join(digits if kind == "g" else "." for kind, digits in cells))
    filled, open_ = (
        union(
            1 << cell * 9 + int(d) - 1
            for cell, (kind, digits) in enumerate(cells)
            if kind in kinds
            for d in digits
        )
        for kinds in ("gv", "c")
    )
    return givens, filled, open_


def sudosol(folder: Path, part: str, show: bool) -> None:
    """A file of whole puzzles must be solved with no forcing step; one of positions, as far as its step."""
    counts: Counter[tuple[str, bool]] = Counter()
    for path in sorted((folder / "techniques" / "sudosol").glob("*.txt")):
        for line in lines_of(path, part) if path.stem not in NOT_OURS else ():
            before, after = line.split()[:2]
            if len(before) == 81:
                kind, good = "Puzzles", not any(map(is_forcing, timed_path(tutor_of(board(before)))[0]))
            else:
                puzzle, filled, open_ = _sudosol_position(before)
                position = opening(puzzle, unique=True).after(filled, ~open_)
                removed = open_ & ~union(_sudosol_position(after)[1:])
                kind, good = "Positions", not removed & ~union(results(position, catalogue.PATTERNS))
            counts[kind, good] += 1
            if show and not good:
                print(path.name, line)
    print_table(
        ["sudosol", "Lines", "With no forcing step"],
        (
            [kind, counts[kind, True] + counts[kind, False], counts[kind, True]]
            for kind in ("Puzzles", "Positions")
        ),
    )


def _ranks(values: Iterable[float]) -> np.ndarray:
    _, place, counts = np.unique(list(values), return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - (counts - 1) / 2)[place]


def rating(folder: Path, part: str, show: bool) -> None:
    pairs, hints, hard_hints, paths, forced = [], [], [], [], 0
    for line in lines_of(folder / "techniques" / "se-rated.txt", part):
        _, digits, published = line.split()
        puzzle, began = board(digits), process_time()
        next_hint(puzzle)
        hints.append(process_time() - began)
        began = process_time()
        steps, slowest = timed_path(tutor := tutor_of(puzzle))
        pairs.append((float(published), rate(tutor) or 0))
        paths.append(process_time() - began)
        forced += any(map(is_forcing, steps))
        hard_hints.append(hints[-1] + slowest)
        if show and abs(pairs[-1][0] - pairs[-1][1]) > 0.45:
            print(line, pairs[-1][1])
    theirs, ours = zip(*pairs, strict=True)
    print_table(
        ["Rated puzzles", "Figure"],
        [
            ["Puzzles, and those with a forcing step", f"{len(pairs)}, {forced}"],
            ["Rank correlation", f"{np.corrcoef(_ranks(theirs), _ranks(ours))[0, 1]:.3f}"],
            ["Within 0.2", f"{np.mean(np.abs(np.subtract(theirs, ours)) < 0.25):.0%}"],
            ["The first hint, median", f"{median(hints):.3f} s"],
            ["A puzzle's slowest hint, median", f"{median(hard_hints):.3f} s"],
            ["Path and rating, median and slowest", f"{median(paths):.2f} s, {max(paths):.1f} s"],
        ],
    )


def variants(folder: Path, part: str, show: bool) -> None:
    seconds, counts = [], Counter[str]()
    for name in ("dclamage.jsonl", "iss.jsonl"):
        for record in map(json.loads, lines_of(folder / "variants" / name, part)):
            if record.get("unique", True):
                began = process_time()
                (puzzle,) = formats.parse(json.dumps(record["fpuzzles"]))
                used = Counter(step.technique.title for step in timed_path(tutor_of(puzzle))[0])
                seconds.append(process_time() - began)
                counts += used
                if show:
                    print(
                        puzzle.title, f"{seconds[-1]:.1f} s", {k: n for k, n in used.items() if "orcing" in k}
                    )
    print(f"{len(seconds)} whole paths: median {median(seconds):.1f} s, slowest {max(seconds):.0f} s\n")
    print_table(["Technique", "Steps"], counts.most_common())


def logic(folder: Path, part: str, show: bool) -> None:
    steps, seconds = [], []
    for seed in part_of(range(1, 91), part):
        puzzle = generate(6, 5, "hard", seed=seed)
        began = process_time()
        steps += explain(puzzle)
        seconds.append(process_time() - began)
    chains = [step.length for step in steps if step.title in ("What if", "Cases", "Search")]
    print_table(
        ["Hard 6×5 logic puzzles", "Figure"],
        [
            ["Puzzles, steps, and steps that suppose", f"{len(seconds)}, {len(steps)}, {len(chains)}"],
            ["Steps of at most six links", f"{np.mean([step.length <= 6 for step in steps]):.1%}"],
            ["The same, of those that suppose", f"{np.mean([length <= 6 for length in chains]):.1%}"],
            ["Steps with no argument", sum(step.title == "Search" for step in steps)],
            ["A path, median", f"{median(seconds):.2f} s"],
        ],
    )


def main() -> None:
    sets = {each.__name__: each for each in (library, sudosol, rating, variants, logic)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", help=", ".join(sets))
    parser.add_argument("--part", choices=("tuning", "held-out"), default="tuning")
    parser.add_argument("--show", action="store_true", help="print the cases that fail")
    args = parser.parse_args()
    explain(generate(4, 4, "hard", seed=1))  # loads the kernels
    for name in args.sets or sets:
        sets[name](data_folder() / "sudoku", args.part, args.show)


if __name__ == "__main__":
    main()
