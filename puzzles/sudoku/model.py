"""A Sudoku as plain immutable values.

A *cell* is an index from 0 in reading order. A *digit* counts from 1, and 0 is an empty cell. Beyond rows,
columns and regions, a board has *extras*: the rules of `puzzles.sudoku.rules`. All of them come down to
*parts*: *groups* of cells that repeat no digit, and *relations* for everything else.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import combinations
from math import isqrt
from typing import TYPE_CHECKING, Literal, TypeVar

from puzzles.sudoku.drawings import Drawing
from solvers.errors import InputError

if TYPE_CHECKING:
    from puzzles.sudoku.relations import Relation
    from puzzles.sudoku.rules.base import Rule

SIZES = (*range(3, 17), 25)
# The usual rows and columns of a box: as square as can be, and no taller than wide.
BOXES = {
    size: max((rows, size // rows) for rows in range(1, isqrt(size) + 1) if size % rows == 0)
    for size in SIZES
}
NO_REGION = -1
# What a player can give to cells: grey, red, orange, yellow, green, teal, blue, violet and pink.
COLOURS = ("#909090", "#f05050", "#ff9830", "#f0e040", "#60d060", "#30c8c8", "#5090ff", "#a070f0", "#ff80d0")
MAX_COMBINATIONS = 50_000  # sets of digits that fit the totals, over all the rules of a puzzle
_DIGITS = bytes(range(max(SIZES) + 1))
_MOST_ADJECTIVES = 3

Family = Literal["rows", "columns", "boxes", "diagonals", "cages", "others"]
Kind = TypeVar("Kind", bound="Rule")
Notes = tuple[tuple[int, int], ...]  # (cell, number), ascending


@dataclass(frozen=True)
class Group:
    family: Family
    name: str
    cells: tuple[int, ...]
    total: int = 0  # if it is known
    rule: "Rule | None" = None


@dataclass(frozen=True)
class Rules:
    """The layout of a board. One that is still being drawn has a `fault`, and cannot be encoded."""

    size: int
    regions: tuple[int, ...]  # the region of each cell, from 0
    extras: tuple["Rule", ...] = ()
    idle: frozenset["Rule"] = frozenset()  # extras that ask nothing, though an idle dot still marks its edge

    def __post_init__(self) -> None:
        _check_size(self.size)
        if len(self.regions) != self.cells or not set(self.regions) <= set(range(NO_REGION, self.size)):
            raise InputError(f"each of the {self.cells} cells needs one of {self.size} regions")
        for rule in self.extras:
            rule.validate(self.size)
        object.__setattr__(self, "extras", tuple(sorted(set(self.extras), key=lambda rule: rule.order)))

    @property
    def cells(self) -> int:
        return self.size**2

    @cached_property
    def box(self) -> tuple[int, int] | None:
        """The rows and columns of a box, if the regions are boxes."""
        size = self.size
        if len(set(self.regions) - {NO_REGION}) == size:
            for rows in (rows for rows in range(1, size + 1) if size % rows == 0):
                if len(set(zip(self.regions, _boxes(rows, size // rows), strict=True))) == size:
                    return rows, size // rows
        return None

    @property
    def jigsaw(self) -> bool:
        return self.box is None

    @property
    def description(self) -> str:
        words = list(dict.fromkeys(rule.adjective or rule.keyword for rule in self.extras))
        if len(words) > _MOST_ADJECTIVES:
            words = ["variant"]
        if self.jigsaw:
            words.insert(int("diagonal" in words), "jigsaw")
        elif self.box != BOXES[self.size]:
            words.append("with {}×{} boxes".format(*self.box or ()))
        return f"{self.size}×{self.size} {' '.join(words) or 'classic'}"

    @cached_property
    def active(self) -> tuple["Rule", ...]:
        return tuple(rule for rule in self.extras if rule not in self.idle)

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        size, cells = self.size, range(self.cells)
        region = "region" if self.jigsaw else "box"
        numbers = sorted(set(self.regions) - {NO_REGION}) if NO_REGION in self.regions else range(size)
        groups = [Group("rows", f"row {n + 1}", tuple(cells[n * size :][:size])) for n in range(size)]
        groups += [Group("columns", f"column {n + 1}", tuple(cells[n::size])) for n in range(size)]
        groups += [Group("boxes", f"{region} {n + 1}", self.region(n)) for n in numbers]
        return (*groups, *(group for rule in self.active for group in rule.groups(self)))

    @cached_property
    def houses(self) -> tuple[Group, ...]:
        """The groups that hold every digit."""
        return tuple(group for group in self.groups if len(group.cells) == self.size)

    @cached_property
    def relations(self) -> tuple["Relation", ...]:
        return tuple(relation for rule in self.active for relation in rule.relations(self))

    @cached_property
    def parts(self) -> tuple["Group | Relation", ...]:
        """In the order of their clauses: rows, columns and regions, then rule by rule."""
        places = {rule: place for place, rule in enumerate((None, *self.extras))}
        parts: list[Group | Relation] = [*self.groups, *self.relations]
        return tuple(sorted(parts, key=lambda part: places[part.rule]))

    @cached_property
    def fault(self) -> str:
        """Why this is no Sudoku yet, or nothing."""
        for group in self.groups:
            count = len(group.cells)
            if group.family == "boxes" and count != self.size:
                return f"{group.name} has {count} cells and needs {self.size}"
            if count > self.size:
                return f"{group.name} has {count} cells, but there are only {self.size} digits"
        if fault := next(filter(None, (rule.fault(self) for rule in self.active)), ""):
            return fault
        if (ways := sum(rule.combinations(self.size) for rule in self.active)) > MAX_COMBINATIONS:
            return f"the totals can be made with {ways:,} sets of digits; the limit is {MAX_COMBINATIONS:,}"
        return ""

    def of(self, kind: type[Kind]) -> list[Kind]:
        return [rule for rule in self.extras if isinstance(rule, kind)]

    def region(self, number: int) -> tuple[int, ...]:
        return tuple(cell for cell, region in enumerate(self.regions) if region == number)

    def cell_name(self, cell: int) -> str:
        return cell_name(self.size, cell)

    def neighbours(self, cell: int) -> list[int]:
        """The cells that share an edge with it."""
        row, column = divmod(cell, self.size)
        places = ((row - 1, column), (row, column - 1), (row, column + 1), (row + 1, column))
        return [r * self.size + c for r, c in places if 0 <= r < self.size and 0 <= c < self.size]

    def peers(self, cell: int) -> frozenset[int]:
        """The cells that share a group with it."""
        return self._peers[cell]

    def cliques(self, cells: Iterable[int]) -> list[tuple[int, ...]]:
        """The cells, split into few sets in each of which all are peers."""
        left, found = set(cells), []
        while left:
            clique = max((left.intersection(group.cells) for group in reversed(self.groups)), key=len)
            for cell in sorted(left - clique):
                if clique <= self.peers(cell):
                    clique.add(cell)
            found.append(tuple(sorted(clique)))
            left -= clique
        return sorted(found)

    def with_region(self, cells: Iterable[int], region: int) -> "Rules":
        return replace(self, regions=_changed(self.regions, dict.fromkeys(cells, region)))

    def with_rules(self, rules: Iterable["Rule"]) -> "Rules":
        return replace(self, extras=(*self.extras, *rules))

    def without(self, rules: Iterable["Rule"]) -> "Rules":
        gone = set(rules)
        return replace(self, extras=tuple(rule for rule in self.extras if rule not in gone))

    @cached_property
    def _peers(self) -> list[frozenset[int]]:
        seen: list[set[int]] = [set() for _ in range(self.cells)]
        for group in self.groups:
            for cell in group.cells:
                seen[cell].update(group.cells)
        return [frozenset(peers - {cell}) for cell, peers in enumerate(seen)]


@dataclass(frozen=True, slots=True)
class Puzzle:
    """The setter's `givens`, and what a player has added. Only the rules and the givens are encoded."""

    rules: Rules
    givens: bytes  # a digit for each cell; compact, as a file may hold a million puzzles
    title: str = ""
    symbols: str = ""  # a character for each digit, such as "123456789ABCDEFG"; numbers if empty
    entries: Notes = ()
    marks: Notes = ()  # the candidates that are pencilled in: centre marks
    corners: Notes = ()  # corner marks
    colours: Notes = ()  # numbers in COLOURS, from 1
    author: str = ""
    ruleset: str = ""  # the setter's own words
    drawings: tuple[Drawing, ...] = ()  # shown, but no part of the rules
    warnings: tuple[str, ...] = field(default=(), compare=False)  # about how it was read

    def __post_init__(self) -> None:
        size = self.rules.size
        if len(self.givens) != size * size or self.givens.translate(None, _DIGITS[: size + 1]):
            raise InputError(f"a {size}×{size} Sudoku has {size * size} cells with digits up to {size}")

    @property
    def size(self) -> int:
        return self.rules.size

    @property
    def given_cells(self) -> list[int]:
        return [cell for cell, digit in enumerate(self.givens) if digit]

    @property
    def digits(self) -> tuple[int, ...]:
        """The givens and the entries together."""
        return _changed(self.givens, dict(self.entries))

    def symbol(self, digit: int) -> str:
        return self.symbols[digit - 1] if self.symbols else str(digit)

    def with_givens(self, digits: Mapping[int, int]) -> "Puzzle":
        """A given replaces what the player wrote in its cell."""
        filled = {cell for cell, digit in digits.items() if digit}
        entries, marks, corners = (
            tuple(note for note in notes if note[0] not in filled)
            for notes in (self.entries, self.marks, self.corners)
        )
        givens = bytes(_changed(self.givens, digits))
        return replace(self, givens=givens, entries=entries, marks=marks, corners=corners)

    def with_entries(self, digits: Mapping[int, int]) -> "Puzzle":
        """Givens stay as they are."""
        entries = {**dict(self.entries), **digits}
        return replace(self, entries=self._beside_givens(entry for entry in entries.items() if entry[1]))

    def with_marks(self, marks: Iterable[tuple[int, int]]) -> "Puzzle":
        return replace(self, marks=self._beside_givens(marks))

    def with_corners(self, marks: Iterable[tuple[int, int]]) -> "Puzzle":
        return replace(self, corners=self._beside_givens(marks))

    def with_colours(self, colours: Iterable[tuple[int, int]]) -> "Puzzle":
        return replace(self, colours=tuple(sorted(set(colours))))

    def with_warning(self, warning: str) -> "Puzzle":
        return replace(self, warnings=(*self.warnings, warning))

    def unplayed(self) -> "Puzzle":
        return replace(self, entries=(), marks=(), corners=(), colours=())

    def _beside_givens(self, notes: Iterable[tuple[int, int]]) -> Notes:
        return tuple(sorted(note for note in set(notes) if not self.givens[note[0]]))


def classic(size: int = 9) -> Rules:
    _check_size(size)
    return boxed(*BOXES[size])


@cache
def boxed(rows: int, columns: int) -> Rules:
    """A board whose boxes have so many rows and columns."""
    _check_size(rows * columns)
    return Rules(rows * columns, _boxes(rows, columns))


def empty(rules: Rules) -> Puzzle:
    return Puzzle(rules, bytes(rules.cells))


def cell_name(size: int, cell: int) -> str:
    return f"r{cell // size + 1}c{cell % size + 1}"


def total_range(size: int, count: int) -> tuple[int, int]:
    """The least and the most that so many different digits add up to."""
    return sum(range(1, count + 1)), sum(range(size - count + 1, size + 1))


@lru_cache(maxsize=1024)
def digit_sets(size: int, count: int, total: int) -> tuple[tuple[int, ...], ...]:
    """Every way to make the total from so many different digits."""
    if not combination_count(size, count, total):
        return ()
    if count <= 2:
        return tuple(each for each in combinations(range(1, size + 1), count) if sum(each) == total)
    with_largest = [(*rest, size) for rest in digit_sets(size - 1, count - 1, total - size)]
    return tuple(sorted([*digit_sets(size - 1, count, total), *with_largest]))


@lru_cache(maxsize=65_536)
def combination_count(size: int, count: int, total: int) -> int:
    if count == 0 or size == 0 or total <= 0:
        return int(count == 0 and total == 0)
    return combination_count(size - 1, count, total) + combination_count(size - 1, count - 1, total - size)


@cache
def _boxes(rows: int, columns: int) -> tuple[int, ...]:
    places = range(rows * columns)
    return tuple(row // rows * rows + column // columns for row in places for column in places)


def _check_size(size: int) -> None:
    if size not in BOXES:
        raise InputError(f"a board is {SIZES[0]} to {SIZES[-2]} or {SIZES[-1]} cells wide, not {size}")


def _changed(values: Iterable[int], changes: Mapping[int, int]) -> tuple[int, ...]:
    return tuple(changes.get(cell, value) for cell, value in enumerate(values))
