"""A Sudoku as a formula, and an assignment as a board.

Variable `cell * size + digit` says that the cell holds the digit. Helper variables follow those.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from puzzles.sudoku import implied
from puzzles.sudoku.builder import Builder, Labels
from puzzles.sudoku.encoder import Encoder
from puzzles.sudoku.model import Group, Puzzle, Rules, empty
from puzzles.sudoku.relations import Relation
from puzzles.sudoku.rules.base import Rule
from solvers.arrays import TRUE, UNASSIGNED, Array
from solvers.errors import InputError, ParameterError
from solvers.formula import Formula

STYLES = ("extended", "minimal", "strong")
AT_MOST_ONE = ("pairwise", "sequential")
FAMILIES = ("one-cell", "cells", "rows", "columns", "boxes", "diagonals", "cages")


@dataclass(frozen=True)
class Options:
    """`minimal` gives each cell one digit and each digit a place in each row, column and box.
    `extended` adds what follows from that: no digit has two places.
    `strong` also adds what follows from the other rules together; see `implied`."""

    style: str = "extended"
    at_most_one: str = "pairwise"
    families: tuple[str, ...] = FAMILIES  # the rules that are switched on; the last stands for all others too

    def __post_init__(self) -> None:
        chosen = [("style", self.style, STYLES), ("at_most_one", self.at_most_one, AT_MOST_ONE)]
        for name, value, choices in chosen + [("families", family, FAMILIES) for family in self.families]:
            if value not in choices:
                raise ParameterError(f"{name} cannot be {value!r}; choose from {', '.join(choices)}")
        object.__setattr__(self, "families", tuple(each for each in FAMILIES if each in self.families))

    def left_out(self, rules: Rules) -> list[str]:
        """The families that the puzzle has and the formula lacks."""
        needed = {"cells", *map(family_of, rules.parts)}
        return [family for family in FAMILIES if family in needed and family not in self.families]


DEFAULT = Options()
STRONG = Options("strong")


@dataclass(frozen=True, eq=False)
class Encoding:
    puzzle: Puzzle
    formula: Formula
    options: Options | None  # None if the clauses come from a file
    homes: list[tuple[int, ...]] = field(repr=False)  # for each variable, the cells that it speaks of
    rule_of: Array = field(
        repr=False
    )  # for each clause of the rules, its index in `Rules.parts`; -1 or IMPLIED

    @property
    def note(self) -> str:
        """A warning if the formula's models need not be solutions."""
        if self.options is None:
            return "These are the file's own clauses, until you change a given or the encoding."
        missing = self.options.left_out(self.puzzle.rules)
        words = ", ".join(missing).replace("cages", "cages and the like")
        return f"Not a full Sudoku: there are no rules for {words}." if missing else ""

    def values(self, assignment: Array) -> Array:
        """The assignment as a row for each cell and a column for each digit."""
        size = self.puzzle.size
        values = np.full(size**3, UNASSIGNED, np.int8)
        values[: len(assignment)] = assignment[: size**3]
        return values.reshape(-1, size)

    def decode(self, assignment: Array) -> tuple[int, ...]:
        """The digit of each cell; 0 where it has none or several."""
        return tuple(digits_of(self.values(assignment)).tolist())

    def cells_of(self, literals: list[int]) -> set[int]:
        return {cell for literal in literals for cell in self.homes[abs(literal) - 1]}

    def rules_of(self, clauses: Sequence[int] | Array) -> set[Rule]:
        """The extras that the clauses belong to."""
        numbers = np.asarray(clauses, int)
        places = np.unique(self.rule_of[numbers[(numbers >= 0) & (numbers < len(self.rule_of))]])
        return {rule for place in places[places >= 0] if (rule := self.puzzle.rules.parts[place].rule)}

    def clauses_of(self, cells: list[int]) -> Array:
        """The clauses that mention a digit of one of the cells."""
        size, formula = self.puzzle.size, self.formula
        wanted = np.zeros(max(formula.variables, size**3) + 1, bool)
        wanted[1 : size**3 + 1].reshape(-1, size)[cells] = True
        places = np.flatnonzero(wanted[np.abs(formula.literals)])
        return np.unique(np.searchsorted(formula.starts, places, "right") - 1)


def encode(puzzle: Puzzle, options: Options = DEFAULT) -> Encoding:
    """The rules, then a unit clause for each given."""
    base = encode_rules(puzzle.rules, options, puzzle.symbols)
    rules = base.formula
    units = [literal for literal in given_literals(puzzle) if literal <= rules.variables]
    assert isinstance(rules.labels, Labels)
    counted = np.arange(1, len(units) + 1)
    labels = Labels(
        rules.labels.texts + [f"given: {rules.literal_name(literal)}" for literal in units],
        rules.labels.ends + (rules.clauses + counted).tolist(),
    )
    formula = replace(
        rules,
        literals=np.concatenate((rules.literals, np.array(units, np.int32))),
        starts=np.concatenate((rules.starts, len(rules.literals) + counted)),
        labels=labels,
        source=puzzle.title,
    )
    return replace(base, puzzle=puzzle, formula=formula)


@lru_cache(maxsize=4)
def encode_rules(rules: Rules, options: Options = DEFAULT, symbols: str = "") -> Encoding:
    """The empty board. Puzzles with the same layout share it."""
    if rules.fault:
        raise InputError(rules.fault)
    board = replace(empty(rules), symbols=symbols)
    builder = Builder(options.at_most_one == "sequential")
    on = set(options.families)
    holds = cell_variables(builder, board, 1 if on == {"one-cell"} else rules.cells)
    ruled = range(rules.cells if "cells" in on else int("one-cell" in on))
    if ruled:
        names = [rules.cell_name(cell) for cell in ruled]
        builder.at_least_one([f"{name} holds a digit" for name in names], holds[ruled])
        builder.at_most_one([f"{name} holds at most one digit" for name in names], holds[ruled])
    encoder = Encoder(builder, board, holds)
    for builder.rule, part in enumerate(rules.parts):
        if family_of(part) not in on:
            continue
        if isinstance(part, Group):
            _distinct(builder, board, part, holds[list(part.cells)].T, options)
        else:
            part.add_clauses(encoder)
    if options.style == "strong" and not options.left_out(rules):
        implied.add_clauses(encoder)
    return Encoding(board, builder.formula(), options, builder.homes, builder.rule_of())


def family_of(part: Group | Relation) -> str:
    """The one of FAMILIES that switches it on."""
    return part.family if isinstance(part, Group) and part.family in FAMILIES else FAMILIES[-1]


def cell_variables(builder: Builder, puzzle: Puzzle, cells: int) -> Array:
    """A row of variables for each of the first cells."""
    symbols = [puzzle.symbol(digit + 1) for digit in range(puzzle.size)]
    names = map(puzzle.rules.cell_name, range(cells))
    return builder.variables(
        (f"{name} is {symbol}", f"{name} is not {symbol}", (cell,))
        for cell, name in enumerate(names)
        for symbol in symbols
    ).reshape(cells, puzzle.size)


def literal(size: int, cell: int, digit: int) -> int:
    return cell * size + digit


def placement(size: int, literal: int) -> tuple[int, int]:
    """The cell and the digit of a literal that is no helper."""
    cell, offset = divmod(abs(literal) - 1, size)
    return cell, offset + 1


def given_literals(puzzle: Puzzle) -> list[int]:
    size = puzzle.size
    return [literal(size, cell, digit) for cell, digit in enumerate(puzzle.givens) if digit]


def digits_of(values: Array) -> Array:
    """Along the last axis, the one digit that is true; 0 if none or several are."""
    # One sum gives both: each true digit adds itself, and a count in the higher bits.
    weights = np.arange(1, values.shape[-1] + 1, dtype=np.int16) + 1024
    sums = np.einsum("...d,d", (values == TRUE).astype(np.int16), weights)
    return np.where(sums >> 10 == 1, sums - 1024, 0)


def _distinct(builder: Builder, board: Puzzle, group: Group, places: Array, options: Options) -> None:
    """`places` has a row for each digit. A group that holds every digit has no room to repeat one."""
    symbols = [board.symbol(digit + 1) for digit in range(board.size)]
    full = len(group.cells) == board.size
    if full:
        builder.at_least_one([f"{group.name} holds one {symbol}" for symbol in symbols], places)
    if not full or options.style != "minimal":
        builder.at_most_one([f"{group.name} holds at most one {symbol}" for symbol in symbols], places)
