"""The tick-and-cross grid: a cell for every two values of different categories, positions included."""

from collections.abc import Iterable, Mapping
from itertools import combinations

from puzzles.einstein import wording
from puzzles.einstein.puzzle import POSITION, Item, Puzzle, Solution
from puzzles.einstein.relations import Same, holds

Cell = tuple[Item, Item]  # the earlier axis first, so a position always comes first
Marks = Mapping[Cell, bool]  # True for a tick, False for a cross


def axes(puzzle: Puzzle) -> list[int]:
    """The positions, and each category that does not stand for them."""
    return [POSITION, *(index for index in range(len(puzzle.categories)) if index != puzzle.anchor)]


def on_axis(item: Item, puzzle: Puzzle) -> Item:
    return Item(POSITION, item.value) if item.category == puzzle.anchor else item


def cell_of(one: Item, other: Item, puzzle: Puzzle) -> Cell:
    one, other = on_axis(one, puzzle), on_axis(other, puzzle)
    return (one, other) if one < other else (other, one)


def cells(puzzle: Puzzle) -> list[Cell]:
    return [
        (one, other)
        for first, second in combinations(axes(puzzle), 2)
        for one in puzzle.items(first)
        for other in puzzle.items(second)
    ]


def wrong_marks(marks: Marks, solution: Solution) -> list[Cell]:
    return [cell for cell, ticked in marks.items() if holds(Same(*cell), solution) != ticked]


def phrases(marks: Iterable[tuple[Cell, bool]], puzzle: Puzzle) -> list[str]:
    """The marks in words, with the crosses of one line gathered into one phrase."""
    left = sorted(marks, key=lambda mark: (not mark[1], mark[0]))
    said = []
    while left:
        (one, other), ticked = left[0]
        if not wording.speaks_first(one, other, puzzle):
            one, other = other, one
        lines = [
            (item, [each for each in puzzle.items(along) if (cell_of(item, each, puzzle), ticked) in left])
            for item, along in ((one, other.category), (other, one.category))
            if item.category != POSITION or puzzle.anchor is not None
        ]
        item, others = max(lines, key=lambda line: len(line[1]))
        others = others[:1] if ticked else others
        said.append(wording.fact(item, others, ticked, puzzle))
        done = {(cell_of(item, each, puzzle), ticked) for each in others}
        left = [mark for mark in left if mark not in done]
    return said
