"""Rules that are marked on one cell."""

from collections.abc import Iterable
from typing import ClassVar, Self

import numpy as np

from puzzles.sudoku.encoder import Cells, Encoder
from puzzles.sudoku.model import NO_REGION, Rules
from puzzles.sudoku.relations import Relation, pairs
from puzzles.sudoku.rules.base import Digits, OnCell, WithDigits


class _Restriction(OnCell):
    def allows(self, digit: int) -> bool:
        raise NotImplementedError

    def claim(self) -> str:
        return self.keyword

    def holds(self, rules: Rules, board: Digits) -> bool:
        return self.allows(board[self.cells[0]])

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [self.own(rules, f"{rules.cell_name(self.cells[0])} is {self.claim()}")]

    def fits(self, relation: Relation, digits: Digits) -> bool:
        return not digits[0] or self.allows(digits[0])

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        encoder.restrict(
            relation.text, self.cells[0], np.array(list(map(self.allows, encoder.digits.tolist())))
        )


class Odd(_Restriction):
    keyword, noun, adjective = "odd", "odd cell", "odd-even"
    meaning = "A digit on a grey circle is odd."

    def allows(self, digit: int) -> bool:
        return digit % 2 == 1


class Even(_Restriction):
    keyword, noun, adjective = "even", "even cell", "odd-even"
    meaning = "A digit on a grey square is even."

    def allows(self, digit: int) -> bool:
        return digit % 2 == 0


class Allowed(WithDigits, _Restriction):
    keyword, noun, adjective = "allowed", "list of digits", "pencil-mark"
    meaning = "A cell with small printed digits holds one of them."
    advice = "Select cells, then type the digits that they may hold."

    def allows(self, digit: int) -> bool:
        return digit in self.digits

    def claim(self) -> str:
        return f"one of {', '.join(map(str, self.digits))}"

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        lists = {cell: {*cls.listed_at(rules, (cell,)), value} for cell in path} if value else {}
        return [cls((cell,), digits=tuple(filter(None, digits))) for cell, digits in lists.items()]


class _Extreme(OnCell):
    adjective = "fortress"
    sign: ClassVar[int]

    def others(self, rules: Rules) -> list[int]:
        """The neighbours that it is compared with."""
        alike = {rule.cells[0] for rule in rules.of(type(self))}
        return [cell for cell in rules.neighbours(self.cells[0]) if cell not in alike]

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all(self.sign * (board[self.cells[0]] - board[other]) > 0 for other in self.others(rules))

    def relations(self, rules: Rules) -> Iterable[Relation]:
        edges = [(self.cells[0], other)[:: self.sign] for other in self.others(rules)]
        return pairs(self, rules, [(high, low) for high, low in edges], "{} is greater than {}", np.greater)


class Maximum(_Extreme):
    keyword, noun, sign = "maximum", "maximum", 1
    meaning = "A cell with arrows that point out is greater than the neighbours that they point at."


class Minimum(_Extreme):
    keyword, noun, sign = "minimum", "minimum", -1
    meaning = "A cell with arrows that point in is less than the neighbours that they come from."


class _Indexer(OnCell):
    """With v in the k-th cell of its house, the v-th cell holds k."""

    adjective = "indexing"
    claim: ClassVar[str]

    def house(self, rules: Rules) -> Cells:
        raise NotImplementedError

    def holds(self, rules: Rules, board: Digits) -> bool:
        house, cell = self.house(rules), self.cells[0]
        return not house or board[house[board[cell] - 1]] == house.index(cell) + 1

    def relations(self, rules: Rules) -> Iterable[Relation]:
        house, cell = self.house(rules), self.cells[0]
        if len(house) == rules.size:
            claim = self.claim.format(rules.cell_name(cell), house.index(cell) + 1)
            yield self.own(rules, f"{claim} ({self.noun})", house)

    def fits(self, relation: Relation, digits: Digits) -> bool:
        place = relation.cells.index(self.cells[0]) + 1
        if pointer := digits[place - 1]:
            return digits[pointer - 1] == place or not (digits[pointer - 1] or place in digits)
        return True

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        place = relation.cells.index(self.cells[0])
        pointers, targets = (
            np.delete(row, place)
            for row in (encoder.holds[self.cells[0]], encoder.holds[list(relation.cells), place])
        )
        encoder.builder.across(relation.text, -pointers, targets)
        encoder.builder.across(relation.text, pointers, -targets)  # since the house has that digit once


class ColumnIndexer(_Indexer):
    keyword, noun = "column-indexer", "column indexer"
    colour = "#e06060"
    meaning = "A red cell in column c says in which column its row has the digit c."
    claim = "{} says in which column its row has {}"

    def house(self, rules: Rules) -> Cells:
        first = self.cells[0] // rules.size * rules.size
        return tuple(range(first, first + rules.size))


class RowIndexer(_Indexer):
    keyword, noun = "row-indexer", "row indexer"
    colour = "#5090e0"
    meaning = "A blue cell in row r says in which row its column has the digit r."
    claim = "{} says in which row its column has {}"

    def house(self, rules: Rules) -> Cells:
        return tuple(range(self.cells[0] % rules.size, rules.cells, rules.size))


class BoxIndexer(_Indexer):
    keyword, noun = "box-indexer", "box indexer"
    colour = "#50b050"
    meaning = "A green cell in place k of its box says in which place the box has the digit k."
    claim = "{} says in which place its box has {}"

    def house(self, rules: Rules) -> Cells:
        region = rules.regions[self.cells[0]]
        return () if region == NO_REGION else rules.region(region)
