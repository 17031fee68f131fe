"""How hard a puzzle is for a person: which techniques it takes, and how many rounds of them.

A *round* fills every naked and hidden single on the board. Where cages have totals, it first strikes out
the digits that fit no combination, and likewise those that any other rule excludes by unit propagation.
"""

from collections.abc import Collection, Sequence
from enum import IntEnum
from functools import lru_cache
from threading import Lock

import numpy as np

from puzzles.sudoku.encode import encode_rules
from puzzles.sudoku.model import Group, Puzzle, Rules, digit_sets
from solvers.arrays import FALSE, Array
from solvers.cdcl.incremental import Solver
from solvers.formula import Formula

_any = np.bitwise_or.reduce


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
    """The techniques, on a word for each cell with a bit for each candidate.

    Tables of indices are padded with -1, which picks a spare last word that is always 0.
    """

    def __init__(self, rules: Rules) -> None:
        self._size = size = rules.size
        groups = [set(group.cells) for group in rules.groups]
        houses = [group for group in groups if len(group) == size]  # those that hold every digit
        self._groups, self._groups_of = _padded([*groups, ()]), _holding(groups, rules.cells)
        self._houses, self._houses_of = _padded([*houses, ()]), _holding(houses, rules.cells)
        crossings = [(house, other) for house in houses for other in groups if 1 < len(house & other) < size]
        self._rests = _padded([house - other for house, other in crossings])
        self._beyond = _padded([other - house for house, other in crossings])

        cages = [group for group in rules.groups if group.total]
        sets = [digit_sets(size, len(cage.cells), cage.total) for cage in cages]
        self._cages = _padded([cage.cells for cage in cages])
        self._cells_of_set = self._cages.repeat([len(each) for each in sets], axis=0)
        self._first_sets = np.cumsum([0, *map(len, sets[:-1])])
        self._sets = np.array([sum(1 << digit - 1 for digit in digits) for each in sets for digits in each])
        self._relations = _relations(rules)
        self._relations_lock = Lock()  # jobs share a grader

    def solves(self, givens: bytes | bytearray, level: Level, cells: Sequence[int] | None = None) -> bool:
        """Whether the level's techniques fill the board, or just the cells."""
        placed = (1 << np.frombuffer(bytes(givens) + b"\0", np.uint8).astype(np.int64)) >> 1
        candidates = np.where(placed, placed, 2**self._size - 1)
        candidates[-1] = 0
        wanted = slice(-1) if cells is None else list(cells)
        rounds = self._size // 2 if level == Level.EASY else self._size**3
        while not placed[wanted].all():
            if not rounds:
                return False
            rounds -= 1
            before = candidates.tobytes(), placed.tobytes()
            candidates &= placed | ~_any(_any(placed[self._groups], axis=1)[self._groups_of], axis=1)
            self._fit_cages(candidates)
            self._fit_relations(candidates)
            placed = self._singles(candidates)
            np.copyto(candidates, placed, where=placed > 0)
            if (candidates.tobytes(), placed.tobytes()) == before:
                if level >= Level.HARD:
                    self._lock(candidates)
                    self._pair(candidates)
                if candidates.tobytes() == before[0]:
                    return False
        return True

    def _singles(self, candidates: Array) -> Array:
        table = candidates[self._houses]
        so_far = np.bitwise_or.accumulate(table, axis=1)
        once = so_far[:, -1] & ~_any(so_far[:, :-1] & table[:, 1:], axis=1)
        hidden = candidates & _any(once[self._houses_of], axis=1)
        return np.where(candidates & (candidates - 1), hidden, candidates)

    def _fit_cages(self, candidates: Array) -> None:
        if len(self._sets):
            fitting = candidates[self._cells_of_set] & self._sets[:, None]
            alive = ((fitting > 0) | (self._cells_of_set < 0)).all(axis=1) & (
                _any(fitting, axis=1) == self._sets
            )
            candidates[self._cages] &= np.bitwise_or.reduceat(self._sets * alive, self._first_sets)[:, None]

    def _fit_relations(self, candidates: Array) -> None:
        if self._relations is not None:
            bits = 1 << np.arange(self._size)
            struck = np.flatnonzero(candidates[:-1, None] & bits == 0)
            with self._relations_lock:
                values = self._relations.implied(-1 - struck)
            if values is not None:
                candidates[:-1] &= (values[: self._size**3].reshape(-1, self._size) != FALSE) @ bits

    def _lock(self, candidates: Array) -> None:
        """A digit whose places in a house all lie in a second group leaves the rest of that group."""
        np.bitwise_and.at(candidates, self._beyond, _any(candidates[self._rests], axis=1, keepdims=True))

    def _pair(self, candidates: Array) -> None:
        """A hidden pair is a naked pair with cells and digits exchanged."""
        table = candidates[self._houses]
        left = _without_pairs(table) & _transposed(_without_pairs(_transposed(table)))
        np.bitwise_and.at(candidates, self._houses, left)


def _relations(rules: Rules) -> Solver | None:
    """A solver for the clauses of cells and relations alone, unless cages are the only relations."""
    if all(relation.rule.family == "cages" for relation in rules.relations):
        return None
    encoding = encode_rules(rules)
    formula, owners = encoding.formula, encoding.rule_of
    kept = (owners < 0) | np.array([not isinstance(part, Group) for part in rules.parts])[owners]
    lengths = np.diff(formula.starts)
    starts = np.concatenate(([0], np.cumsum(lengths[kept])))
    return Solver(Formula(formula.variables, formula.literals[kept.repeat(lengths)], starts))


def _without_pairs(table: Array) -> Array:
    """In each row, two words with the same two bits claim them from the others."""
    paired = (np.bitwise_count(table) == 2) & ((table[:, :, None] == table[:, None, :]).sum(axis=2) > 1)
    return np.where(paired, table, table & ~_any(table * paired, axis=1, keepdims=True))


def _transposed(table: Array) -> Array:
    """In each row, bit i of word j becomes bit j of word i."""
    places = np.arange(table.shape[1])
    return _any((table[:, None, :] >> places[:, None] & 1) << places, axis=2)


def _holding(groups: list[set[int]], cells: int) -> Array:
    return _padded(
        [[index for index, group in enumerate(groups) if cell in group] for cell in range(cells + 1)]
    )


def _padded(rows: Sequence[Collection[int]]) -> Array:
    width = max(map(len, rows), default=0)
    return np.array([[*row, *[-1] * (width - len(row))] for row in rows], np.intp).reshape(len(rows), width)
