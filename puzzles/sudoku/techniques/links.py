"""Strong links: two sets of candidates, the *nodes*, that cannot both be wholly false."""

from collections.abc import Iterator
from enum import Flag, auto
from itertools import combinations
from typing import NamedTuple

from puzzles.sudoku.techniques.position import House, Position, members, tight_sets

_LARGEST_SET = 8
_LARGEST_SET_ON_LARGE_BOARDS = 4


class Kind(Flag):
    CELL = auto()  # the two candidates of a cell
    HOUSE = auto()  # the two places of a digit in a house
    GROUPED = auto()  # its places there fall into two runs
    SET = auto()  # two digits of an almost locked set: cells of a house with one digit more than cells


class Link(NamedTuple):
    tail: int
    head: int
    kind: Kind
    house: House | None = None
    whole: int = 0  # all the candidates of the cell or the set

    def reversed(self) -> "Link":
        return Link(self.head, self.tail, self.kind, self.house, self.whole)


def strong_links(position: Position, kinds: Kind) -> Iterator[Link]:
    """Each in one direction, the plainest kinds first."""
    layout = position.layout
    if Kind.CELL in kinds:
        for cell, mask in enumerate(position.masks):
            if mask.bit_count() == 2:
                both = mask << cell * layout.size
                yield Link(both & -both, both & both - 1, Kind.CELL, None, both)
    if Kind.HOUSE in kinds:
        for house in sorted(layout.houses, key=lambda each: each.kind == "box"):
            for places in position.places(house):
                if places.bit_count() == 2:
                    yield Link(places & -places, places & places - 1, Kind.HOUSE, house)
    if Kind.GROUPED in kinds:
        yield from _grouped(position)
    if Kind.SET in kinds:
        for house, whole in almost_locked_sets(position, smallest=2):
            parts = [whole & layout.of_digit[digit] for digit in members(layout.digits(whole))]
            for one, other in combinations(parts, 2):
                yield Link(one, other, Kind.SET, house, whole)


def _grouped(position: Position) -> Iterator[Link]:
    for house, crossing in position.layout.crossing.items():
        for places in position.places(house):
            if places.bit_count() > 2:
                runs = [run for other in crossing if (run := places & other.area).bit_count() > 1]
                for run in runs:
                    rest = places & ~run
                    if rest.bit_count() == 1 or (rest and any(not rest & ~other for other in runs)):
                        yield Link(run, rest, Kind.GROUPED, house)


def almost_locked_sets(
    position: Position, smallest: int = 1, largest: int = _LARGEST_SET
) -> Iterator[tuple[House, int]]:
    """The candidates of each, the smallest first."""
    layout, seen = position.layout, set()
    for count in range(
        smallest, min(largest, largest if layout.size <= 9 else _LARGEST_SET_ON_LARGE_BOARDS) + 1
    ):
        position.progress(None)
        for group in layout.groups:
            for chosen, digits in tight_sets(
                [position.masks[cell] for cell in group.cells], count, count + 1
            ):
                whole = position.alive & layout.area(group.cells[at] for at in chosen)
                if digits.bit_count() > count and whole not in seen:
                    seen.add(whole)
                    yield group, whole
