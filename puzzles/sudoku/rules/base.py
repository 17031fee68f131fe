"""What every rule has, and the ways in which rules lie on a board."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, Self

from puzzles.sudoku.encoder import Cells, Encoder
from puzzles.sudoku.model import Family, Group, Rules, cell_name
from puzzles.sudoku.relations import Relation
from solvers.errors import InputError

MAX_VALUE = 9999
MAX_CELLS = 625

Digits = Sequence[int]

_CELL = re.compile(r"r([0-9]{1,2})c([0-9]{1,2})", re.IGNORECASE)


@dataclass(frozen=True)
class Rule:
    """One cage, line, dot or clue, or a rule for the whole board.

    `holds` is its definition. Its clauses come from its `groups` and `relations`.
    """

    cells: Cells = ()
    value: int = 0

    keyword: ClassVar[str]  # in our own files
    noun: ClassVar[str]
    meaning: ClassVar[str]  # for players, and the same for all of its kind
    advice: ClassVar[str]  # on how to draw it
    adjective: ClassVar[str] = ""  # for a puzzle that has it, if not the keyword
    value_name: ClassVar[str] = ""  # if it has a value
    colour: ClassVar[str] = "#8c96a5"  # as players know it
    family: ClassVar[Family] = "others"

    def holds(self, rules: Rules, board: Digits) -> bool:
        """Whether a full board obeys it."""
        raise NotImplementedError

    def groups(self, rules: Rules) -> Iterable[Group]:
        return ()

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return ()

    def fits(self, relation: Relation, digits: Digits) -> bool:
        """For a relation of its `own`."""
        raise NotImplementedError

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        """For a relation of its `own`."""
        raise NotImplementedError

    def fault(self, rules: Rules) -> str:
        """Why it cannot be encoded, or nothing."""
        return ""

    def combinations(self, size: int) -> int:
        """How many sets of digits its clauses spell out."""
        return 0

    def name(self, rules: Rules) -> str:
        return f"the {self.noun} at {rules.cell_name(self.cells[0])}" if self.cells else f"the {self.noun}"

    def complaint(self, rules: Rules, cells: Cells) -> str:
        return f"{self.name(rules)} is broken ({', '.join(map(rules.cell_name, cells))})"

    def explanation(self, size: int) -> str:
        """The meaning, for a printed page or another program."""
        return self.meaning

    def colour_at(self, size: int) -> str:
        return self.colour

    def validate(self, size: int) -> None:
        if not 0 < len(self.cells) <= MAX_CELLS or not all(0 <= cell < size * size for cell in self.cells):
            raise InputError(f"the {self.noun} is empty, too long, or lies outside the board")
        if not 0 <= self.value <= MAX_VALUE:
            raise InputError(f"the {self.noun} has the value {self.value}; the limit is {MAX_VALUE:,}")

    def words(self, size: int) -> list[str]:
        """Its text form, after the keyword."""
        names = [cell_name(size, cell) for cell in self.cells]
        return [str(self.value), *names] if self.value_name else names

    @classmethod
    def from_words(cls, size: int, words: list[str]) -> Self:
        if cls.value_name and words:
            return cls(parse_cells(size, words[1:]), parse_number(words[0], 0, MAX_VALUE))
        return cls(parse_cells(size, words))

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        """What the cells make, in the order of their selection and with a typed number; maybe nothing."""
        raise NotImplementedError

    @classmethod
    def usual(cls, size: int) -> int | None:
        """The value if none is given; None if one must be."""
        return None if cls.value_name else 0

    @classmethod
    def largest(cls, size: int) -> int:
        """Of the values that are worth typing."""
        return size if cls.value_name else 0

    @cached_property
    def order(self) -> tuple[object, ...]:
        """Saved runs rely on the order of the clauses: diagonals first, and cages by their cells."""
        return self.family != "diagonals", self.keyword, *astuple(self)

    def on(self, board: Digits) -> list[int]:
        return [board[cell] for cell in self.cells]

    def group(self, rules: Rules, total: int = 0) -> Group:
        """Its cells repeat no digit."""
        return Group(self.family, self.name(rules), tuple(sorted(set(self.cells))), total, self)

    def own(self, rules: Rules, claim: str, cells: Cells = ()) -> Relation:
        """A relation whose `fits` and `add_clauses` are this rule's. The claim has a {} for its name."""
        return Relation(self, rules.size, claim.format(self.name(rules)), cells or self.cells)


class WholeBoard(Rule):
    advice = "It covers the whole board."

    def validate(self, size: int) -> None:
        if self.cells:
            raise InputError(f"the {self.noun} takes no cells")

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        return [cls()]


class OnCell(Rule):
    advice = "Click cells, or select them and press Enter."

    def validate(self, size: int) -> None:
        super().validate(size)
        if len(self.cells) != 1:
            raise InputError(f"the {self.noun} takes one cell")

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        return [cls((cell,)) for cell in set(path)]


class OnArea(Rule):
    advice = "Select its cells, then press Enter."

    def __init__(self, cells: Iterable[int] = (), value: int = 0) -> None:
        super().__init__(tuple(sorted(cells)), value)

    def validate(self, size: int) -> None:
        super().validate(size)
        if len(set(self.cells)) < len(self.cells):
            raise InputError(f"the {self.noun} names a cell twice")

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        return [cls(set(path), value or 0)] if len(path) > 1 or value else []


class OnLine(Rule):
    """A loop repeats its first cell at the end."""

    advice = "Drag along it, or select its cells in order and press Enter."

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        return [cls(path, value or cls.usual(rules.size) or 0)] if len(path) > 1 else []


class OnEdge(OnArea):
    advice = "Click an edge, or select the two cells and press Enter."

    def name(self, rules: Rules) -> str:
        return "the {} between {} and {}".format(self.noun, *map(rules.cell_name, self.cells))

    def validate(self, size: int) -> None:
        super().validate(size)
        if len(self.cells) != 2:
            raise InputError(f"the {self.noun} takes two cells")

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        steps = pairwise(path)
        value = value or cls.usual(rules.size) or 0
        return [cls(step, value) for step in steps if step[1] in rules.neighbours(step[0])]


@dataclass(frozen=True)
class WithDigits(Rule):
    """A rule that lists digits. Typing one adds it."""

    digits: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "cells", tuple(sorted(self.cells)))
        object.__setattr__(self, "digits", tuple(sorted(self.digits)))

    def validate(self, size: int) -> None:
        super().validate(size)
        if not self.digits or not all(1 <= digit <= size for digit in self.digits):
            raise InputError(f"the {self.noun} needs digits from 1 to {size}")

    def words(self, size: int) -> list[str]:
        return [*map(str, self.digits), *super().words(size)]

    @classmethod
    def from_words(cls, size: int, words: list[str]) -> Self:
        digits = tuple(parse_number(word, 1, size) for word in words if word.isdigit())
        return cls(parse_cells(size, words[len(digits) :]), digits=digits)

    @classmethod
    def largest(cls, size: int) -> int:
        return size

    @classmethod
    def listed_at(cls, rules: Rules, cells: Cells) -> tuple[int, ...]:
        return next((rule.digits for rule in rules.of(cls) if rule.cells == cells), ())


def all_different(digits: Digits) -> bool:
    return len(set(digits)) == len(digits)


def parse_number(word: str, least: int, most: int) -> int:
    if not re.fullmatch(r"[0-9]{1,4}", word) or not least <= int(word) <= most:
        raise InputError(f"{word[:12]!r} is not a number from {least} to {most}")
    return int(word)


def parse_cells(size: int, names: Iterable[str]) -> Cells:
    cells = []
    for name in names:
        if not (found := _CELL.fullmatch(name)):
            raise InputError(f"{name[:12]!r} is not a cell, such as r1c2")
        cells.append((parse_number(found[1], 1, size) - 1) * size + parse_number(found[2], 1, size) - 1)
    return tuple(cells)
