"""Rules about a set of cells."""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations
from typing import Self

import numpy as np

from puzzles.sudoku.encoder import Cells, Encoder
from puzzles.sudoku.model import Group, Rules, combination_count, digit_sets, total_range
from puzzles.sudoku.relations import Relation, pairs
from puzzles.sudoku.rules.base import Digits, OnArea, Rule, WithDigits, all_different
from solvers.errors import InputError


class Cage(OnArea):
    """A total of 0 is none."""

    keyword, noun, adjective, family, value_name = "cage", "cage", "killer", "cages", "total"
    meaning = "Digits in a cage do not repeat, and add up to its total if it has one."
    advice = "Select cells, then type their total. Enter makes a cage with none."

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all_different(self.on(board)) and self.value in (0, sum(self.on(board)))

    def groups(self, rules: Rules) -> Iterable[Group]:
        return [self.group(rules, self.value)]

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [self.own(rules, f"{{}} adds up to {self.value}")] if self.value else []

    def fits(self, relation: Relation, digits: Digits) -> bool:
        blanks, rest = digits.count(0), self.value - sum(digits)
        if combination_count(relation.size, blanks, rest) > relation.size**2:  # too many to look through
            return True
        return any(set(digits).isdisjoint(each) for each in digit_sets(relation.size, blanks, rest))

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        name, sets = self.name(encoder.rules), digit_sets(encoder.size, len(self.cells), self.value)
        encoder.one_set(relation.text, name, self.cells, sets, encoder.has(name, self.cells))

    def fault(self, rules: Rules) -> str:
        least, most = total_range(rules.size, len(self.cells))
        if self.value and not least <= self.value <= most:
            return f"{self.name(rules)} cannot add up to {self.value}, only to {least}–{most}"
        return ""

    def combinations(self, size: int) -> int:
        return combination_count(size, len(self.cells), self.value)

    def complaint(self, rules: Rules, cells: Cells) -> str:
        return f"{self.name(rules)} does not add up to {self.value}"

    @classmethod
    def usual(cls, size: int) -> int:
        return 0

    @classmethod
    def largest(cls, size: int) -> int:
        return total_range(size, size)[1]


class ExtraRegion(OnArea):
    keyword, noun = "extra-region", "extra region"
    meaning = "Digits in a shaded region do not repeat."

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all_different(self.on(board))

    def groups(self, rules: Rules) -> Iterable[Group]:
        return [self.group(rules)]


class Clone(Rule):
    """The second half of its cells repeats the first."""

    keyword = noun = "clone"
    meaning = "Shaded shapes with the same letter hold the same digits in the same places."
    advice = "Select a shape, then with Ctrl its copy, and press Enter."

    @property
    def halves(self) -> tuple[Cells, Cells]:
        return self.cells[: len(self.cells) // 2], self.cells[len(self.cells) // 2 :]

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all(board[cell] == board[copy] for cell, copy in zip(*self.halves, strict=True))

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return pairs(self, rules, zip(*self.halves, strict=True), "{} and {} are the same", np.equal)

    def validate(self, size: int) -> None:
        super().validate(size)
        if len(self.cells) % 2:
            raise InputError("a clone needs as many cells as its original")

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        first, second = map(sorted, cls(path).halves)
        moves = {
            (copy // rules.size - cell // rules.size, copy - cell)
            for cell, copy in zip(first, second, strict=False)
        }
        return [cls((*first, *second))] if len(first) == len(second) and len(moves) == 1 else []


class Quadruple(WithDigits):
    keyword = noun = "quadruple"
    meaning = "The digits in a circle on a corner all appear in the four cells around it."
    advice = "Click a corner, or select the four cells around it, then type its digits."

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all(self.on(board).count(digit) >= self.digits.count(digit) for digit in self.digits)

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [self.own(rules, f"the cells around {{}} hold {', '.join(map(str, self.digits))}")]

    def fits(self, relation: Relation, digits: Digits) -> bool:
        return (Counter(self.digits) - Counter(digits)).total() <= digits.count(0)

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        builder, holds, text = encoder.builder, encoder.holds[list(self.cells)], relation.text
        for digit, count in Counter(self.digits).items():
            builder.add(text, list(combinations(holds[:, digit - 1].tolist(), len(self.cells) - count + 1)))
        # It follows that only so many cells are left for other digits.
        listed, name = np.isin(encoder.digits, self.digits), self.name(encoder.rules)
        inside = [
            int(encoder.helpers(encoder.rules.cell_name(cell), [f"listed in {name}"], (cell,))[0])
            for cell in self.cells
        ]
        for helper, row in zip(inside, holds, strict=True):
            builder.across(text, -row, np.where(listed, helper, -helper))
            builder.add(text, [[-helper, *row[listed]], [helper, *row[~listed]]])
        builder.add(text, list(combinations(inside, len(self.cells) - len(self.digits) + 1)))

    def validate(self, size: int) -> None:
        super().validate(size)
        if len(set(self.cells)) != 4 or len(self.cells) != 4 or len(self.digits) > 4:
            raise InputError("a quadruple takes four cells and up to four digits")

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        first, size = min(path), rules.size
        cells = (first, first + 1, first + size, first + size + 1)
        if not value or set(path) != set(cells) or first % size == size - 1:
            return []
        earlier = cls.listed_at(rules, cells)
        return [cls(cells, digits=(*earlier, value) if len(earlier) < 4 else (value,))]
