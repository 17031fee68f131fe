"""The game ids of Solo, from Simon Tatham's puzzles."""

import re
from dataclasses import replace

from puzzles.sudoku.formats.cells import wrong_count
from puzzles.sudoku.model import Puzzle, Rules, boxed
from puzzles.sudoku.rules.areas import Cage
from puzzles.sudoku.rules.whole import DIAGONALS
from solvers.errors import InputError

CODE = (
    r"(?<![\w.])(?:\d{1,2}x\d{1,2}|\d{1,2}j)[a-z0-9]{0,10}"
    r"(?::(?=[a-z]*[0-9_,])[a-z0-9_]+(?:,[a-z0-9_]+)*(?![:\w])|#\d{4,})"
)

_SHAPE = re.compile(r"(\d+)(?:x(\d+))?(.*)")
_RUN = re.compile(r"[a-z]|[0-9]+")


def from_id(code: str) -> Puzzle:
    if "#" in code:
        raise InputError(
            "this is a random seed of Solo, which only Solo can unfold; copy the game ID instead"
        )
    shape, _, description = code.partition(":")
    match = _SHAPE.fullmatch(shape)
    assert match
    # The letter after a d is the difficulty.
    kinds = set(re.sub("d.", "", match[3])) & set("xjk")
    rules = boxed(int(match[1]), int(match[2] or 1))
    givens, *parts = description.split(",")
    if len(parts) != ("j" in kinds) + 2 * ("k" in kinds):
        raise InputError(f"the Solo id has {len(parts) + 1} parts, which does not fit {shape}")
    if "j" in kinds:
        areas = _areas(parts.pop(0), rules)
        if len(areas) != rules.size:
            raise InputError(f"the walls make {len(areas)} regions, not {rules.size}")
        number = {cell: region for region, area in enumerate(areas) for cell in area}
        rules = replace(rules, regions=tuple(number[cell] for cell in range(rules.cells)))
    if "k" in kinds:
        totals = _numbers(parts[1], rules)
        rules = rules.with_rules(
            Cage(area, sum(totals[cell] for cell in area)) for area in _areas(parts[0], rules)
        )
    digits = bytes(min(number, 255) for number in _numbers(givens, rules))
    return Puzzle(rules.with_rules(DIAGONALS) if "x" in kinds else rules, digits)


def _numbers(text: str, rules: Rules) -> list[int]:
    """A letter skips cells."""
    numbers: list[int] = []
    for run in _RUN.findall(text):
        numbers += [int(run[:6])] if run.isdigit() else [0] * (ord(run) - ord("a") + 1)
    if len(numbers) != rules.cells:
        raise wrong_count(len(numbers), None)
    return numbers


def _areas(code: str, rules: Rules) -> list[tuple[int, ...]]:
    """A letter is a run of open edges and then a wall: those within rows first, then within columns."""
    size, walls = rules.size, []
    for letter in code:
        gaps = 0 if letter == "_" else min(ord(letter) - ord("a") + 1, 25)
        walls += [False] * gaps + ([] if letter == "z" else [True])
    edges = [(row * size + at, row * size + at + 1) for row in range(size) for at in range(size - 1)]
    edges += [
        (at * size + column, (at + 1) * size + column) for column in range(size) for at in range(size - 1)
    ]
    if len(walls) != len(edges) + 1 or any(map(str.isdigit, code)):
        raise InputError(f"the walls of the Solo id do not fit a board of {size}×{size}")
    area_of = {cell: frozenset([cell]) for cell in range(rules.cells)}
    for (one, other), wall in zip(edges, walls, strict=False):
        if not wall:
            area = area_of[one] | area_of[other]
            area_of |= dict.fromkeys(area, area)
    return sorted(tuple(sorted(area)) for area in set(area_of.values()))
