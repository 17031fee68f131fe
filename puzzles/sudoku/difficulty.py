"""How hard a puzzle is for a person: which techniques it takes, and how many rounds of them.

A *round* fills every naked and hidden single on the board. Where cages have totals, it first strikes out
the digits that fit no combination.
"""

from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache

import numpy as np

from puzzles.sudoku.check import membership
from puzzles.sudoku.model import Puzzle, Rules, digit_sets
from solvers.arrays import Array


class Level(IntEnum):
    EASY = 0  # singles, in at most half as many rounds as the board has rows
    MEDIUM = 1  # singles, in more rounds
    HARD = 2  # also locked candidates, and naked and hidden pairs
    EXPERT = 3  # those do not suffice

    def __str__(self) -> str:
        return self.name.lower()


def level_of(puzzle: Puzzle) -> Level:
    """For a puzzle with one solution."""
    grader = grader_for(puzzle.rules)
    easier = (Level.EASY, Level.MEDIUM, Level.HARD)
    return next((level for level in easier if grader.solves(puzzle.givens, level)), Level.EXPERT)


@lru_cache(maxsize=2)
def grader_for(rules: Rules) -> "Grader":
    return Grader(rules)


class Grader:
    """The techniques, on a table of candidates with a row for each cell and a column for each digit."""

    def __init__(self, rules: Rules) -> None:
        self._size = size = rules.size
        member = membership(rules)
        self._peers = ((member.T @ member > 0) & ~np.eye(rules.cells, dtype=bool)).astype(np.float32)
        self._houses = member[member.sum(axis=1) == size]  # the groups that hold every digit
        self._house_cells = self._houses.nonzero()[1].reshape(-1, size)
        self._crossed, other = np.nonzero(self._houses @ member.T > 1)
        self._crossings = self._houses[self._crossed] * member[other]
        self._beyond = member[other] - self._crossings

        cages = [cage for cage in rules.cages if cage.total]
        sets = [digit_sets(size, len(cage.cells), cage.total) for cage in cages]
        longest = max((len(cage.cells) for cage in cages), default=0)
        self._cage_cells = np.array([np.resize(cage.cells, longest) for cage in cages], int)
        self._cage_of_set = np.repeat(np.arange(len(cages)), [len(each) for each in sets])
        self._first_sets = np.searchsorted(self._cage_of_set, np.arange(len(cages)))
        self._sets = np.array(
            [[d in each for d in range(1, size + 1)] for all_ in sets for each in all_], bool
        )

    def solves(self, givens: bytes | bytearray, level: Level, cells: Sequence[int] | None = None) -> bool:
        """Whether the level's techniques fill the board, or just the cells."""
        placed = np.frombuffer(givens, np.uint8)[:, None] == np.arange(1, self._size + 1)
        candidates = placed | ~placed.any(axis=1, keepdims=True)
        wanted = slice(None) if cells is None else list(cells)
        rounds = self._size // 2 if level == Level.EASY else placed.size
        while not placed[wanted].any(axis=1).all():
            if not rounds:
                return False
            rounds -= 1
            before = np.count_nonzero(candidates) - np.count_nonzero(placed)
            candidates &= self._peers @ placed == 0
            self._fit_cages(candidates)
            placed = self._singles(candidates)
            candidates &= placed | ~placed.any(axis=1, keepdims=True)
            if np.count_nonzero(candidates) - np.count_nonzero(placed) == before:
                left = np.count_nonzero(candidates)
                if level >= Level.HARD:
                    self._lock(candidates)
                    self._pair(candidates)
                if np.count_nonzero(candidates) == left:
                    return False
        return True

    def _singles(self, candidates: Array) -> Array:
        naked = candidates.sum(axis=1, keepdims=True) == 1
        hidden = self._houses.T @ (self._houses @ candidates == 1) > 0
        return candidates & (naked | hidden)

    def _fit_cages(self, candidates: Array) -> None:
        if len(self._sets):
            fitting = candidates[self._cage_cells][self._cage_of_set] & self._sets[:, None]
            alive = fitting.any(axis=2).all(axis=1) & (fitting.any(axis=1) == self._sets).all(axis=1)
            allowed = np.logical_or.reduceat(self._sets & alive[:, None], self._first_sets)
            candidates[self._cage_cells] &= allowed[:, None]

    def _lock(self, candidates: Array) -> None:
        """A digit whose places in a house all lie in a second group leaves the rest of that group."""
        locked = self._crossings @ candidates == (self._houses @ candidates)[self._crossed]
        candidates &= self._beyond.T @ locked == 0

    def _pair(self, candidates: Array) -> None:
        """A hidden pair is a naked pair with cells and digits exchanged."""
        tables = candidates[self._house_cells]
        struck = _claimed(tables) | _claimed(tables.swapaxes(1, 2)).swapaxes(1, 2)
        house, place, digit = np.nonzero(struck & tables)
        candidates[self._house_cells[house, place], digit] = False


def _claimed(tables: Array) -> Array:
    """In each table, two rows with the same two entries claim those columns from the other rows."""
    twos = (tables & (tables.sum(axis=2, keepdims=True) == 2)).astype(np.float32)
    paired = (twos @ twos.swapaxes(1, 2) == 2).sum(axis=2, keepdims=True) > 1
    return (tables & paired).any(axis=1, keepdims=True) & ~paired
