"""A puzzle as a plain immutable value: categories of values to spread over positions, and clues."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from solvers.errors import InputError

MIN_POSITIONS, MAX_POSITIONS = 2, 10
MAX_CATEGORIES = 10
MAX_CLUES = 1000
MAX_NAME = 100

POSITION = -1  # the category whose values are the positions themselves

Solution = tuple[tuple[int, ...], ...]
"""`solution[category][value]` is the position of that value, from 0."""


class Item(NamedTuple):
    """A value of a category. In a clue it stands for whoever has that value."""

    category: int
    value: int


@dataclass(frozen=True)
class Category:
    name: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class Statement:
    """One of `kinds.KINDS` with its blanks filled in."""

    kind: str
    items: tuple[Item, ...]
    negated: bool = False
    amount: Fraction | None = None
    scale: int | None = None  # the ordered category that is compared
    tied: bool = False  # it forms one part with the statement before it; see `Clue.parts`


class Joiner(StrEnum):
    AND = "and"
    OR = "or"
    XOR = "or else"  # exactly one

    @property
    def inner(self) -> "Joiner":
        """What joins the statements within a part: "A and B, or C and D", but "A or B, and C or D"."""
        return Joiner.OR if self is Joiner.AND else Joiner.AND


@dataclass(frozen=True)
class Term:
    """Words of the puzzle's own: a synonym of one value, or the name of a group, such as "women"."""

    words: str
    items: tuple[Item, ...]


@dataclass(frozen=True)
class Clue:
    """A sentence and what it means. With no statements it is *unread*, and the note says why."""

    text: str
    statements: tuple[Statement, ...] = ()
    joiner: Joiner = Joiner.AND
    enabled: bool = True
    note: str = ""
    guessed: bool = False  # the words do not prove this meaning, and the note says why

    @property
    def parts(self) -> list[list[Statement]]:
        """What the joiner joins."""
        parts: list[list[Statement]] = []
        for statement in self.statements:
            if not (statement.tied and parts):
                parts.append([])
            parts[-1].append(statement)
        return parts

    @property
    def active(self) -> bool:
        return self.enabled and bool(self.statements)

    @property
    def items(self) -> tuple[Item, ...]:
        return tuple(dict.fromkeys(item for statement in self.statements for item in statement.items))


@dataclass(frozen=True)
class Puzzle:
    categories: tuple[Category, ...]
    clues: tuple[Clue, ...] = ()
    title: str = ""
    story: str = ""
    question: str = ""
    place: str = "house"  # what a position is called
    # A grid puzzle has no row of houses: the values of this category, in order, stand for the positions.
    anchor: int | None = None
    immediate: bool = True  # whether plain "on the left of" and "between" mean immediately
    warnings: tuple[str, ...] = field(default=(), compare=False)
    # The positions are seats at a round table, numbered clockwise, and everyone faces the middle.
    ring: bool = False
    order: str = ""  # what an earlier position is, where that is more than "to the left": "older", "lower"
    terms: tuple[Term, ...] = ()
    source: str = field(default="", compare=False, repr=False)  # the English that it was read from
    sentences: tuple[tuple[str, str], ...] = field(default=(), compare=False, repr=False)  # text and role

    def __post_init__(self) -> None:
        if not 1 <= len(self.categories) <= MAX_CATEGORIES:
            raise InputError(f"a puzzle has 1 to {MAX_CATEGORIES} categories, not {len(self.categories):,}")
        if len(self.clues) > MAX_CLUES:
            raise InputError(f"a puzzle has at most {MAX_CLUES:,} clues, not {len(self.clues):,}")
        _check_names((category.name for category in self.categories), "two categories are called")
        for category in self.categories:
            check_category(category, self.size)

    @property
    def size(self) -> int:
        """The number of positions."""
        return len(self.categories[0].values)

    @property
    def unread(self) -> list[int]:
        """The clues that are switched on but not understood."""
        return [index for index, clue in enumerate(self.clues) if clue.enabled and not clue.statements]

    @property
    def guesses(self) -> list[int]:
        """The clues that are switched on, and whose meaning is a guess."""
        return [index for index, clue in enumerate(self.clues) if clue.active and clue.guessed]

    def items(self, category: int | None = None) -> list[Item]:
        categories = range(len(self.categories)) if category is None else [category]
        return [Item(each, value) for each in categories for value in range(self.size)]

    def name(self, item: Item) -> str:
        if item.category != POSITION:
            return self.categories[item.category].values[item.value]
        if self.anchor is not None:
            return self.categories[self.anchor].values[item.value]
        return f"{self.place} {item.value + 1}"

    def is_shared(self, item: Item) -> bool:
        """Whether another category has a value of the same name."""
        return self._uses[self.name(item).casefold()] > 1

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(value.casefold() for each in self.categories for value in each.values)

    def label(self, item: Item) -> str:
        """The item's name, with its category where the name alone would not tell which it is."""
        name = self.name(item)
        category = self.anchor if item.category == POSITION else item.category
        if category is not None and (self.is_shared(item) or name.isdigit()):
            return f"{name} ({self.categories[category].name})"
        return name

    def rows(self, solution: Solution) -> list[dict[str, str]]:
        """A `{category: value}` for each position."""
        return [
            {
                category.name: category.values[positions.index(position)]
                for category, positions in zip(self.categories, solution, strict=True)
            }
            for position in range(self.size)
        ]


def check_category(category: Category, size: int) -> None:
    count = len(category.values)
    if not MIN_POSITIONS <= count <= MAX_POSITIONS:
        raise InputError(
            f"a category has {MIN_POSITIONS} to {MAX_POSITIONS} values, but “{category.name}” has {count:,}"
        )
    if count != size:
        raise InputError(f"“{category.name}” has {count} values, but the other categories have {size}")
    _check_names(category.values, f"“{category.name}” has two values called")


def _check_names(names: Iterable[str], repeated: str) -> None:
    seen = set()
    for name in names:
        if not name or name != " ".join(name.split()):
            raise InputError(
                f"the name “{name}” has stray white space" if name.strip() else "a name is empty"
            )
        if len(name) > MAX_NAME:
            raise InputError(f"the name “{name[:20]}…” is longer than {MAX_NAME} characters")
        if name.casefold() in seen:
            raise InputError(f"{repeated} “{name}”")
        seen.add(name.casefold())
