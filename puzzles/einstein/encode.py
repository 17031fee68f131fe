"""From a puzzle to CNF, and from an assignment back to the houses.

There is a variable for each value at each position, and nothing else unless a clue needs it: either-or
clues and comparisons add variables for "these two go together". Each of those is defined both ways, so
the formula has exactly one model per solution.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

import numpy as np

from puzzles.einstein import grid, wording
from puzzles.einstein.check import checked
from puzzles.einstein.grid import Cell
from puzzles.einstein.kinds import clue_relation
from puzzles.einstein.puzzle import POSITION, Item, Puzzle, Solution
from puzzles.einstein.relations import AllOf, AnyOf, Not, Pair, Relation, Same
from solvers import check
from solvers.arrays import FALSE, TRUE, Array
from solvers.formula import Formula

RULES = -1  # the owner of the clauses that belong to no clue
_ALWAYS = 2**31  # stands for a literal that is true whatever the assignment


class Encoder:
    """Collects clauses. Each is filed under the current `owner`."""

    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.clauses: list[list[int]] = []
        self.owners: list[int] = []
        self.owner = RULES
        self.meanings: list[Cell | int] = []  # per variable: its cell, or the owner that it is a part of
        self.variables: dict[Cell, int] = {}
        for category in grid.axes(puzzle)[1:]:
            for item, position in product(puzzle.items(category), puzzle.items(POSITION)):
                self.declare((position, item))
        self.placements = len(self.meanings)

    def declare(self, cell: Cell) -> int:
        self.meanings.append(cell)
        self.variables[cell] = len(self.meanings)
        return len(self.meanings)

    def add(self, literals: Iterable[int]) -> None:
        clause = [literal for literal in dict.fromkeys(literals) if literal != -_ALWAYS]
        if _ALWAYS not in clause:
            self.clauses.append(clause)
            self.owners.append(self.owner)

    def lines(self, first: int, second: int) -> list[tuple[Item, int, list[int]]]:
        """The rows and columns of a block of the grid: an item, the axis it runs along, and its variables."""
        return [
            (item, along, [self.together(item, other) for other in self.puzzle.items(along)])
            for across, along in ((second, first), (first, second))
            for item in self.puzzle.items(across)
        ]

    def at_most_one(self, line: Sequence[int]) -> None:
        for one, other in combinations(line, 2):
            self.clauses.append([-one, -other])
            self.owners.append(self.owner)

    def together(self, one: Item, other: Item) -> int:
        """The literal that says the two share a position."""
        cell = grid.cell_of(one, other, self.puzzle)
        if cell[0].category == cell[1].category:
            return _ALWAYS if cell[0] == cell[1] else -_ALWAYS
        if cell not in self.variables:
            self.define(cell)
        return self.variables[cell]

    def define(self, cell: Cell) -> None:
        shared = self.declare(cell)
        for position in self.puzzle.items(POSITION):
            one, other = (self.variables[position, item] for item in cell)
            for clause in ((-shared, -one, other), (-shared, one, -other), (shared, -one, -other)):
                self.add(clause)

    def literal(self, relation: Relation) -> int:
        """A literal that is true exactly when the relation holds."""
        match relation:
            case Same(first, second):
                return self.together(first, second)
            case Not(part):
                return -self.literal(part)
        return self.switch(relation)

    def switch(self, relation: Relation) -> int:
        """Like `literal`, but always a variable of its own."""
        self.meanings.append(self.owner)
        variable = len(self.meanings)
        self.require(relation, True, (-variable,))
        self.require(relation, False, (variable,))
        return variable

    def require(self, relation: Relation, true: bool = True, unless: tuple[int, ...] = ()) -> None:
        """Add clauses that give the relation this truth value, unless one of some literals is true."""
        match relation:
            case Not(part):
                self.require(part, not true, unless)
            case Same(first, second):
                self.same(first, second, true, unless)
            case Pair():
                self.pair(relation, true, unless)
            case AllOf(parts) | AnyOf(parts):
                if isinstance(relation, AllOf) == true:
                    for part in parts:
                        self.require(part, true, unless)
                else:
                    self.add([*unless, *(self.literal(part) * (1 if true else -1) for part in parts)])

    def same(self, first: Item, second: Item, true: bool, unless: tuple[int, ...]) -> None:
        cell = grid.cell_of(first, second, self.puzzle)
        if cell in self.variables or cell[0].category == cell[1].category:
            self.add([*unless, self.together(first, second) * (1 if true else -1)])
        else:
            self.pair(
                Pair(first, second, frozenset((at, at) for at in range(self.puzzle.size))), true, unless
            )

    def pair(self, pair: Pair, true: bool, unless: tuple[int, ...]) -> None:
        """Wherever one item is, the other is somewhere allowed. This propagates to arc consistency."""
        readings = self.puzzle.items(pair.scale)
        ones, others = ([self.together(item, at) for at in readings] for item in (pair.first, pair.second))
        row = range(self.puzzle.size)
        fits = [[((one, other) in pair.allowed) == true for other in row] for one in row]
        clauses = []
        for these, those, table in ((ones, others, fits), (others, ones, zip(*fits, strict=True))):
            for this, allowed in zip(these, table, strict=True):
                support = [that for that, fit in zip(those, allowed, strict=True) if fit]
                if len(support) == len(row) - 1 > 1:
                    clauses.append(tuple(sorted((-this, -those[allowed.index(False)]))))
                elif len(support) < len(row):
                    clauses.append((-this, *support))
        for clause in {frozenset(clause): clause for clause in clauses}.values():
            self.add(unless + clause)

    def formula(self) -> Formula:
        return Formula.from_clauses(self.clauses, len(self.meanings))


@dataclass(frozen=True, eq=False)
class Encoding:
    puzzle: Puzzle
    formula: Formula
    owners: Array  # per clause: the index of its clue, or RULES
    meanings: tuple[Cell | int, ...]

    def clauses_of(self, clue: int) -> Array:
        return np.flatnonzero(self.owners == clue)

    def variable_of(self, placement: Cell) -> int:
        return self.meanings.index(placement)

    def cells_of(self, clauses: Iterable[int]) -> set[Cell]:
        meanings = (
            self.meanings[abs(literal) - 1] for index in clauses for literal in self.formula.clause(index)
        )
        return {meaning for meaning in meanings if not isinstance(meaning, int)}

    def decode(self, assignment: Array) -> Solution:
        return decode(self.puzzle, assignment)

    def clue_states(self, assignment: Array) -> list[bool | None]:
        """Per clue: True if all its clauses are satisfied, False if one is falsified, otherwise None."""
        open_ = check.true_counts(self.formula, assignment) == 0
        falsified = open_ & (check.free_counts(self.formula, assignment) == 0)
        broken, unsettled = set(self.owners[falsified].tolist()), set(self.owners[open_].tolist())
        return [
            None if not active or index in unsettled - broken else index not in broken
            for index, active in enumerate(self._active)
        ]

    @cached_property
    def _active(self) -> list[bool]:
        return [clue.active for clue in self.puzzle.clues]


def rules_encoder(puzzle: Puzzle) -> Encoder:
    """An encoder that holds the rules: one position for each value, one value for each position."""
    encoder = Encoder(puzzle)
    for category in grid.axes(puzzle)[1:]:
        for _, _, line in encoder.lines(POSITION, category):
            encoder.add(line)
            encoder.at_most_one(line)
    return encoder


def encode(puzzle: Puzzle) -> Encoding:
    """The clues that are switched off or unread are left out."""
    encoder = rules_encoder(puzzle)
    labels = _rule_labels(puzzle)
    placements = dict(encoder.variables)
    for index, clue in enumerate(puzzle.clues):
        if clue.active:
            # A clue shares no variable of its own with another, so its clauses say all of what it means.
            encoder.owner, encoder.variables = index, dict(placements)
            encoder.require(clue_relation(clue, puzzle))
    labels += [f"clue {owner + 1}" for owner in encoder.owners[len(labels) :]]
    names, negations = _variable_names(encoder)
    formula = Formula.from_clauses(
        encoder.clauses, len(names), names=names, negations=negations, labels=labels, source=puzzle.title
    )
    return Encoding(puzzle, formula, np.array(encoder.owners, np.int64), tuple(encoder.meanings))


def placements(puzzle: Puzzle, assignment: Array) -> Array:
    """`[category, value, position]`: true, false or unassigned. Right for any `Encoder`'s variables."""
    size, free = puzzle.size, grid.axes(puzzle)[1:]
    table = np.empty((len(puzzle.categories), size, size), np.int8)
    table[:] = np.where(np.eye(size), TRUE, FALSE)
    table[free] = assignment[: len(free) * size * size].reshape(len(free), size, size)
    return table


def decode(puzzle: Puzzle, model: Array) -> Solution:
    """The solution in a model, after the rule checker has passed it."""
    return checked(puzzle, positions(puzzle, model))


def positions(puzzle: Puzzle, model: Array) -> Solution:
    return tuple(map(tuple, placements(puzzle, model).argmax(axis=2).tolist()))


def _rule_labels(puzzle: Puzzle) -> list[str]:
    pairs = puzzle.size * (puzzle.size - 1) // 2
    place = puzzle.place if puzzle.anchor is None else f"of {puzzle.categories[puzzle.anchor].name}"
    labels: list[str] = []
    for category in grid.axes(puzzle)[1:]:
        lines = [(puzzle.label(item), place) for item in puzzle.items(category)]
        lines += [(puzzle.label(at), puzzle.categories[category].name) for at in puzzle.items(POSITION)]
        for holder, held in ((holder, held.lower() if held.istitle() else held) for holder, held in lines):
            labels += [f"{holder} has at least one {held}", *[f"{holder} has at most one {held}"] * pairs]
    return labels


def _variable_names(encoder: Encoder) -> tuple[list[str], list[str]]:
    names, negations = [], []
    parts: dict[int, int] = {}
    for meaning in encoder.meanings:
        if isinstance(meaning, int):
            parts[meaning] = parts.get(meaning, 0) + 1
            names.append(f"part {parts[meaning]} of clue {meaning + 1} holds")
            negations.append(f"part {parts[meaning]} of clue {meaning + 1} fails")
        else:
            one, other = meaning if wording.speaks_first(*meaning, encoder.puzzle) else meaning[::-1]
            names.append(wording.fact(one, [other], True, encoder.puzzle))
            negations.append(wording.fact(one, [other], False, encoder.puzzle))
    return names, negations
