"""A Sudoku as plain immutable values.

A *cell* is an index from 0 in reading order. A *digit* counts from 1, and 0 is an empty cell. Every variant
is a list of *groups*: cells that repeat no digit, and that may have to add up to a total.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import combinations
from typing import Literal

from solvers.errors import InputError

BOXES = {4: (2, 2), 6: (2, 3), 9: (3, 3), 12: (3, 4), 16: (4, 4), 25: (5, 5)}  # size -> rows, columns
SIZES = tuple(BOXES)
MAX_COMBINATIONS = 50_000  # sets of digits that fit the cages' totals, over all the cages of a puzzle
_DIGITS = bytes(range(max(SIZES) + 1))

Family = Literal["rows", "columns", "boxes", "diagonals", "cages"]


@dataclass(frozen=True, order=True)
class Cage:
    cells: tuple[int, ...]  # ascending
    total: int = 0  # 0 if it only forbids repeats


@dataclass(frozen=True)
class Group:
    family: Family
    name: str
    cells: tuple[int, ...]
    total: int = 0


@dataclass(frozen=True)
class Rules:
    """The layout of a board. One that is still being drawn has a `fault`, and cannot be encoded."""

    size: int
    regions: tuple[int, ...]  # the region of each cell, from 0
    diagonal: bool = False
    cages: tuple[Cage, ...] = ()

    def __post_init__(self) -> None:
        _check_size(self.size)
        if len(self.regions) != self.cells or not set(self.regions) <= set(range(self.size)):
            raise InputError(f"each of the {self.cells} cells needs one of {self.size} regions")
        caged = [cell for cage in self.cages for cell in cage.cells]
        if not all(cage.cells for cage in self.cages) or not set(caged) <= set(range(self.cells)):
            raise InputError("a cage is empty or lies outside the board")
        if len(set(caged)) < len(caged):
            shared = next(cell for cell in caged if caged.count(cell) > 1)
            raise InputError(f"{self.cell_name(shared)} is in two cages")

    @property
    def cells(self) -> int:
        return self.size**2

    @cached_property
    def jigsaw(self) -> bool:
        return len(set(zip(self.regions, _boxes(self.size), strict=True))) > self.size or any(
            self.regions.count(region) != self.size for region in range(self.size)
        )

    @property
    def description(self) -> str:
        kinds = {"diagonal": self.diagonal, "jigsaw": self.jigsaw, "killer": self.cages}
        return f"{self.size}×{self.size} {' '.join(kind for kind in kinds if kinds[kind]) or 'classic'}"

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        size, cells = self.size, range(self.cells)
        region = "region" if self.jigsaw else "box"
        groups = [Group("rows", f"row {n + 1}", tuple(cells[n * size :][:size])) for n in range(size)]
        groups += [Group("columns", f"column {n + 1}", tuple(cells[n::size])) for n in range(size)]
        groups += [Group("boxes", f"{region} {n + 1}", self.region(n)) for n in range(size)]
        if self.diagonal:
            groups.append(Group("diagonals", "the falling diagonal", tuple(cells[:: size + 1])))
            groups.append(Group("diagonals", "the rising diagonal", tuple(cells[size - 1 : -1 : size - 1])))
        for cage in self.cages:
            groups.append(
                Group("cages", f"the cage at {self.cell_name(cage.cells[0])}", cage.cells, cage.total)
            )
        return tuple(groups)

    @cached_property
    def fault(self) -> str:
        """Why this is no Sudoku yet, or nothing."""
        for group in self.groups:
            count = len(group.cells)
            if group.family == "boxes" and count != self.size:
                return f"{group.name} has {count} cells and needs {self.size}"
            if count > self.size:
                return f"{group.name} has {count} cells, but there are only {self.size} digits"
            if group.total and not _combination_count(self.size, count, group.total):
                least, most = total_range(self.size, count)
                return f"{group.name} cannot add up to {group.total}, only to {least}–{most}"
        ways = sum(_combination_count(self.size, len(cage.cells), cage.total) for cage in self.cages)
        if ways > MAX_COMBINATIONS:
            return f"the cages can be filled with {ways:,} sets of digits; the limit is {MAX_COMBINATIONS:,}"
        return ""

    def region(self, number: int) -> tuple[int, ...]:
        return tuple(cell for cell, region in enumerate(self.regions) if region == number)

    def cell_name(self, cell: int) -> str:
        return f"r{cell // self.size + 1}c{cell % self.size + 1}"

    def neighbours(self, cell: int) -> list[int]:
        """The cells that share an edge with it."""
        row, column = divmod(cell, self.size)
        places = ((row - 1, column), (row, column - 1), (row, column + 1), (row + 1, column))
        return [r * self.size + c for r, c in places if 0 <= r < self.size and 0 <= c < self.size]

    def peers(self, cell: int) -> set[int]:
        """The cells that may not hold its digit."""
        return {peer for group in self.groups if cell in group.cells for peer in group.cells} - {cell}

    def cage_of(self, cell: int) -> Cage | None:
        return next((cage for cage in self.cages if cell in cage.cells), None)

    def with_region(self, cells: Iterable[int], region: int) -> "Rules":
        return replace(self, regions=_changed(self.regions, dict.fromkeys(cells, region)))

    def with_cage(self, cells: Iterable[int], total: int) -> "Rules":
        cage = Cage(tuple(sorted(cells)), total)
        return replace(self, cages=tuple(sorted([*self.without_cages(cage.cells).cages, cage])))

    def without_cages(self, cells: Iterable[int]) -> "Rules":
        """Without the cages that touch the cells."""
        touched = set(cells)
        return replace(self, cages=tuple(cage for cage in self.cages if touched.isdisjoint(cage.cells)))


@dataclass(frozen=True, slots=True)
class Puzzle:
    """The setter's `givens`, and what a player has added. Only the givens are encoded."""

    rules: Rules
    givens: bytes  # a digit for each cell; compact, as a file may hold a million puzzles
    title: str = ""
    symbols: str = ""  # a character for each digit, such as "123456789ABCDEFG"; numbers if empty
    entries: tuple[tuple[int, int], ...] = ()  # (cell, digit), ascending
    marks: tuple[tuple[int, int], ...] = ()  # likewise, the pencil marks
    warning: str = field(default="", compare=False)  # about how it was read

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
        return replace(
            self,
            givens=bytes(_changed(self.givens, digits)),
            entries=tuple(entry for entry in self.entries if entry[0] not in filled),
            marks=tuple(mark for mark in self.marks if mark[0] not in filled),
        )

    def with_entries(self, digits: Mapping[int, int]) -> "Puzzle":
        """Givens stay as they are."""
        entries = {**dict(self.entries), **digits}
        kept = [(cell, digit) for cell, digit in entries.items() if digit and not self.givens[cell]]
        return replace(self, entries=tuple(sorted(kept)))

    def with_marks(self, marks: Iterable[tuple[int, int]]) -> "Puzzle":
        return replace(self, marks=tuple(sorted(mark for mark in set(marks) if not self.givens[mark[0]])))


@cache
def classic(size: int = 9) -> Rules:
    _check_size(size)
    return Rules(size, _boxes(size))


def empty(rules: Rules) -> Puzzle:
    return Puzzle(rules, bytes(rules.cells))


def total_range(size: int, count: int) -> tuple[int, int]:
    """The least and the most that so many different digits add up to."""
    return sum(range(1, count + 1)), sum(range(size - count + 1, size + 1))


@lru_cache(maxsize=1024)
def digit_sets(size: int, count: int, total: int) -> tuple[tuple[int, ...], ...]:
    """Every way to make the total from so many different digits."""
    if not _combination_count(size, count, total):
        return ()
    if count <= 2:
        return tuple(each for each in combinations(range(1, size + 1), count) if sum(each) == total)
    with_largest = [(*rest, size) for rest in digit_sets(size - 1, count - 1, total - size)]
    return tuple(sorted([*digit_sets(size - 1, count, total), *with_largest]))


@lru_cache(maxsize=65_536)
def _combination_count(size: int, count: int, total: int) -> int:
    if count == 0 or size == 0 or total <= 0:
        return int(count == 0 and total == 0)
    return _combination_count(size - 1, count, total) + _combination_count(size - 1, count - 1, total - size)


def _boxes(size: int) -> tuple[int, ...]:
    height, width = BOXES[size]
    return tuple(row // height * height + column // width for row in range(size) for column in range(size))


def _check_size(size: int) -> None:
    if size not in BOXES:
        raise InputError(
            f"a board is {', '.join(map(str, SIZES[:-1]))} or {SIZES[-1]} cells wide, not {size}"
        )


def _changed(values: Iterable[int], changes: Mapping[int, int]) -> tuple[int, ...]:
    return tuple(changes.get(cell, value) for cell, value in enumerate(values))
