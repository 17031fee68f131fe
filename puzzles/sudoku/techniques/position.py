"""A board part of the way through, as sets of candidates.

A *candidate* is the number `cell * size + digit - 1`, and a set of them is an integer with those bits.
A *house* holds every digit once. Two candidates are *rivals* if they cannot both be true.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import or_

from solvers.progress import Progress, unwatched
from solvers.wording import listed


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def first(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def tight_sets(masks: Sequence[int], count: int, width: int) -> Iterator[tuple[tuple[int, ...], int]]:
    """Each choice of `count` masks, none empty, with at most `width` bits between them; and those bits."""
    usable = [(index, mask) for index, mask in enumerate(masks) if 0 < mask.bit_count() <= width]

    def extend(chosen: tuple[int, ...], bits: int, start: int) -> Iterator[tuple[tuple[int, ...], int]]:
        missing = count - len(chosen)
        for at in range(start, len(usable) - missing + 1):
            index, mask = usable[at]
            if (wider := bits | mask).bit_count() <= width:
                if missing == 1:
                    yield (*chosen, index), wider
                else:
                    yield from extend((*chosen, index), wider, at + 1)

    return extend((), 0, 0)


@dataclass(frozen=True, eq=False)
class Place:
    name: str
    area: int  # its candidates


@dataclass(frozen=True, eq=False)
class House(Place):
    cells: tuple[int, ...]
    kind: str  # "row", "column", or "box" for any other shape


class Layout:
    """`groups` are named sets of cells that repeat no digit, and `peers[cell]` all that differ from the cell.

    A layout is `plain` if its groups are the only rules.
    """

    def __init__(
        self,
        size: int,
        groups: Iterable[tuple[str, Sequence[int]]],
        peers: Sequence[Collection[int]],
        plain: bool,
        symbols: Sequence[str],
    ) -> None:
        self.size, self.plain, self.symbols = size, plain, symbols
        self.all_digits = (1 << size) - 1
        self.of_cell = [self.all_digits << cell * size for cell in range(size * size)]
        ones = union(1 << cell * size for cell in range(size * size))
        self.of_digit = [ones << digit for digit in range(size)]  # here and in masks, digits count from 0
        names: dict[tuple[int, ...], str] = {}
        for name, cells in groups:  # a region may be a whole row, which must not count twice in a fish
            names.setdefault(tuple(sorted(cells)), name)
        self.groups = [
            House(name, self.area(cells), cells, self._kind(cells)) for cells, name in names.items()
        ]
        # People look at boxes first.
        self.houses = sorted(
            (group for group in self.groups if len(group.cells) == size), key=lambda each: each.kind != "box"
        )
        self.crossing = {
            house: [
                other
                for other in self.groups
                if other is not house and (house.area & other.area).bit_count() > size
            ]
            for house in self.houses
        }
        self.rivals = [
            (seen & self.of_digit[digit] | self.of_cell[cell]) & ~(1 << cell * size + digit)
            for cell, seen in enumerate(map(self.area, peers))
            for digit in range(size)
        ]

    def _kind(self, cells: Sequence[int]) -> str:
        if len({cell // self.size for cell in cells}) == 1:
            return "row"
        return "column" if len({cell % self.size for cell in cells}) == 1 else "box"

    def area(self, cells: Iterable[int]) -> int:
        return union(self.of_cell[cell] for cell in cells)

    def with_digits(self, digits: int) -> int:
        """Every candidate for the digits of a mask."""
        return self.of_digit[0] * digits

    def common_rivals(self, candidates: int) -> int:
        """Those that are false if any one of the candidates is true."""
        common = -1
        for candidate in members(candidates):
            common &= self.rivals[candidate]
        return common

    def group_of(self, candidates: int) -> House | None:
        return next((group for group in self.groups if not candidates & ~group.area), None)

    def cells(self, candidates: int) -> list[int]:
        return list(dict.fromkeys(candidate // self.size for candidate in members(candidates)))

    def digits(self, candidates: int) -> int:
        return union(1 << candidate % self.size for candidate in members(candidates))

    def pairs(self, candidates: int) -> list[tuple[int, int]]:
        """Each as a cell and a digit from 1, as in a `Puzzle`."""
        return [(each // self.size, each % self.size + 1) for each in members(candidates)]

    def from_pairs(self, pairs: Iterable[tuple[int, int]]) -> int:
        return union(1 << cell * self.size + digit - 1 for cell, digit in pairs)

    def cell_name(self, cell: int) -> str:
        return f"r{cell // self.size + 1}c{cell % self.size + 1}"

    def cell_names(self, candidates: int, conjunction: str = "and") -> str:
        return listed([self.cell_name(cell) for cell in self.cells(candidates)], conjunction)

    def digit_names(self, candidates: int, conjunction: str = "and") -> str:
        return listed([self.symbols[digit] for digit in members(self.digits(candidates))], conjunction)

    def say(self, candidates: int) -> str:
        """That one of them is true, for those of one digit or one cell: "r1c2 or r1c3 is 5"."""
        return f"{self.cell_names(candidates, 'or')} is {self.digit_names(candidates, 'or')}"

    def deny(self, candidates: int) -> str:
        """That all are false, in as few phrases as cells or digits allow."""
        by_cell = [candidates & self.of_cell[cell] for cell in self.cells(candidates)]
        by_digit = [candidates & self.of_digit[digit] for digit in members(self.digits(candidates))]
        alike: dict[object, int] = {}
        for part in min(by_cell, by_digit, key=len):
            key = self.digits(part) if len(by_cell) <= len(by_digit) else tuple(self.cells(part))
            alike[key] = alike.get(key, 0) | part
        phrases = [
            f"{self.cell_names(part)} {'are' if len(self.cells(part)) > 1 else 'is'} not "
            + self.digit_names(part, "or")
            for part in alike.values()
        ]
        return ", and ".join(phrases) if len(phrases) < 3 else "; ".join(phrases)


@dataclass(frozen=True, eq=False)
class Position:
    layout: Layout
    alive: int  # the candidates of the empty cells
    placed: int  # one for each filled cell
    givens: int  # those of them that the setter placed
    unique: bool = False  # the puzzle is known to have one solution
    progress: Progress = unwatched  # long searches call it, so that they can be cancelled

    @classmethod
    def start(cls, layout: Layout, givens: int, unique: bool, progress: Progress = unwatched) -> "Position":
        return cls(layout, (1 << layout.size**3) - 1, 0, givens, unique, progress).after(givens)

    def after(self, placements: int, eliminations: int = 0) -> "Position":
        gone = union(self.layout.rivals[each] for each in members(placements)) | placements | eliminations
        return replace(self, alive=self.alive & ~gone, placed=self.placed | placements)

    @cached_property
    def masks(self) -> list[int]:
        """The digits that each cell can still take."""
        size, all_digits = self.layout.size, self.layout.all_digits
        return [self.alive >> shift & all_digits for shift in range(0, size**3, size)]

    @cached_property
    def by_digit(self) -> list[int]:
        return [self.alive & each for each in self.layout.of_digit]

    def places(self, house: House) -> list[int]:
        """For each digit, its candidates in the house."""
        return [house.area & each for each in self.by_digit]

    def digit_of(self, candidates: int) -> Place:
        """Where to look for a pattern of one digit."""
        digit = first(candidates) % self.layout.size
        return Place(f"the {self.layout.symbols[digit]}s", self.by_digit[digit])

    def start_of(self, candidates: int) -> Place:
        """Where to look for a chain."""
        cell = first(candidates) // self.layout.size
        return Place(f"what follows from {self.layout.cell_name(cell)}", self.layout.of_cell[cell])
