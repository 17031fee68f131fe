"""Lines whose digits add up."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Self

from puzzles.sudoku.encoder import Cells
from puzzles.sudoku.model import Rules, cell_name
from puzzles.sudoku.relations import Relation, equation
from puzzles.sudoku.rules.base import Digits, OnLine, parse_cells
from solvers.errors import InputError

MAX_PILL = 4  # cells


@dataclass(frozen=True)
class Arrow(OnLine):
    """Its first cell lies in the bulb, and is not counted. Several arrows may leave one bulb."""

    pill: Cells = ()  # a bulb of several cells, the most significant first

    keyword = noun = "arrow"
    meaning = "Digits on an arrow add up to the digit in its circle, or to the number in its pill."
    advice = "Drag from the circle, or select in order and press Enter. Type 2 or 3 for a pill that long."

    @property
    def bulb(self) -> Cells:
        return self.pill or self.cells[:1]

    def holds(self, rules: Rules, board: Digits) -> bool:
        number = 0
        for cell in self.bulb:
            number = 10 * number + board[cell]
        return sum(self.on(board)[1:]) == number

    def relations(self, rules: Rules) -> Iterable[Relation]:
        bulb = [cell for place, cell in enumerate(reversed(self.bulb)) for _ in range(10**place)]
        text = f"{self.name(rules)} adds up to its {'pill' if self.pill else 'circle'}"
        return [equation(self, rules, text, self.cells[1:], bulb)]

    def name(self, rules: Rules) -> str:
        return f"the arrow from {rules.cell_name(self.cells[0])} to {rules.cell_name(self.cells[-1])}"

    def validate(self, size: int) -> None:
        super().validate(size)
        if len(self.cells) < 2 or len(self.pill) > MAX_PILL or not set(self.pill) <= set(range(size * size)):
            raise InputError(f"an arrow needs a bulb of up to {MAX_PILL} cells, and a cell beyond it")

    def words(self, size: int) -> list[str]:
        pill = ["pill", *(cell_name(size, cell) for cell in self.pill)] if self.pill else []
        return super().words(size) + pill

    @classmethod
    def from_words(cls, size: int, words: list[str]) -> Self:
        end = words.index("pill") if "pill" in words else len(words)
        return cls(parse_cells(size, words[:end]), pill=parse_cells(size, words[end + 1 :]))

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        if value and value > 1:
            return [cls(path[value - 1 :], pill=tuple(sorted(path[:value])))] if len(path) > value else []
        shared = next((arrow.pill for arrow in rules.of(cls) if path[0] in arrow.pill), ())
        return [cls(path, pill=shared)] if len(path) > 1 else []

    @classmethod
    def largest(cls, size: int) -> int:
        return MAX_PILL


class DoubleArrow(OnLine):
    keyword, noun = "double-arrow", "double arrow"
    meaning = "Digits on a line with arrowheads at two circles add up to the sum of those in the circles."

    def holds(self, rules: Rules, board: Digits) -> bool:
        digits = self.on(board)
        return digits[0] + digits[-1] == sum(digits[1:-1])

    def relations(self, rules: Rules) -> Iterable[Relation]:
        text = f"{self.name(rules)} adds up to its two circles"
        return [equation(self, rules, text, self.cells[1:-1], (self.cells[0], self.cells[-1]))]


class _EqualSums(OnLine):
    def stretches(self, rules: Rules) -> list[Cells]:
        """The sets of cells that have one sum."""
        raise NotImplementedError

    def holds(self, rules: Rules, board: Digits) -> bool:
        return len({sum(board[cell] for cell in cells) for cells in self.stretches(rules)}) <= 1

    def relations(self, rules: Rules) -> Iterable[Relation]:
        shortest, *others = sorted(self.stretches(rules), key=len)
        for cells in others:
            left, right = ("+".join(map(rules.cell_name, side)) for side in (cells, shortest))
            yield equation(self, rules, f"{left} equals {right} ({self.noun})", cells, shortest)


class RegionSum(_EqualSums):
    keyword, noun = "region-sum", "region sum line"
    colour = "#3c96ff"
    meaning = "The borders of the boxes cut a blue line into stretches that all have the same sum."

    def stretches(self, rules: Rules) -> list[Cells]:
        loop = len(self.cells) > 1 and self.cells[0] == self.cells[-1]
        cells = self.cells[:-1] if loop else self.cells
        found = [tuple(run) for _, run in groupby(cells, rules.regions.__getitem__)]
        if loop and len(found) > 1 and rules.regions[cells[0]] == rules.regions[cells[-1]]:
            return [found[-1] + found[0], *found[1:-1]]
        return found


class Zipper(_EqualSums):
    keyword, noun = "zipper", "zipper line"
    colour = "#a08cf0"
    meaning = (
        "Digits equally far from the middle of a lilac line have one sum: its middle digit, if it has one."
    )

    def stretches(self, rules: Rules) -> list[Cells]:
        half, odd = divmod(len(self.cells), 2)
        mirrored = zip(self.cells[:half], reversed(self.cells), strict=False)
        return [*mirrored, (self.cells[half],)] if odd else [*mirrored]
