"""Clues that stand outside the board, and speak of the line of cells that they face."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations
from typing import ClassVar, Self

import numpy as np

from puzzles.sudoku.builder import ALWAYS
from puzzles.sudoku.encoder import Cells, Encoder
from puzzles.sudoku.model import Rules, cell_name, combination_count, digit_sets, total_range
from puzzles.sudoku.relations import Relation, equation
from puzzles.sudoku.rules.base import MAX_VALUE, Digits, Rule, parse_cells, parse_number
from solvers.arrays import Array
from solvers.errors import InputError

Step = tuple[int, int]  # rows and columns

STRAIGHT = {"down": (1, 0), "up": (-1, 0), "right": (0, 1), "left": (0, -1)}
SLANTED = {"down-right": (1, 1), "down-left": (1, -1), "up-right": (-1, 1), "up-left": (-1, -1)}


@dataclass(frozen=True)
class Outside(Rule):
    """Its cells run from the clue across the board."""

    step: Step = (0, 0)

    steps: ClassVar[dict[str, Step]] = STRAIGHT
    value_name = "total"
    advice = "Click beside the board, or select two cells from its edge inwards. Then type the clue."

    @classmethod
    def facing(cls, size: int, row: int, column: int, step: Step, value: int) -> Self:
        """The clue at a row and a column, which count from 0 on the board."""
        cells = line_from(size, row, column, step)
        if step not in cls.steps.values() or not cells or (0 <= row < size and 0 <= column < size):
            raise InputError(f"the {cls.noun} does not face the board from just outside it")
        return cls(cells, value, step)

    def place(self, size: int) -> tuple[int, int]:
        return self.cells[0] // size - self.step[0], self.cells[0] % size - self.step[1]

    def name(self, rules: Rules) -> str:
        row, column = self.place(rules.size)
        match self.step:
            case (0, way):
                return f"the {self.noun} {'left' if way > 0 else 'right'} of row {row + 1}"
            case (way, 0):
                return f"the {self.noun} {'above' if way > 0 else 'below'} column {column + 1}"
        return f"the {self.noun} from {rules.cell_name(self.cells[0])} to {rules.cell_name(self.cells[-1])}"

    def words(self, size: int) -> list[str]:
        way = next(word for word, step in self.steps.items() if step == self.step)
        return [str(self.value), cell_name(size, self.cells[0]), way]

    @classmethod
    def from_words(cls, size: int, words: list[str]) -> Self:
        if len(words) != 3 or words[2].lower() not in cls.steps:
            raise InputError(
                f"the {cls.noun} takes a number, its first cell and one of {', '.join(cls.steps)}"
            )
        (row, column), step = divmod(parse_cells(size, words[1:2])[0], size), cls.steps[words[2].lower()]
        return cls.facing(size, row - step[0], column - step[1], step, parse_number(words[0], 0, MAX_VALUE))

    @classmethod
    def drawn(cls, rules: Rules, path: Cells, value: int | None) -> list[Self]:
        size, (row, column) = rules.size, divmod(path[0], rules.size)
        for step in cls.steps.values() if value is not None else ():
            before = row - step[0], column - step[1]
            if not all(0 <= at < size for at in before) and line_from(size, *before, step)[:2] == path[:2]:
                return [cls.facing(size, *before, step, value or 0)]
        return []

    @classmethod
    def largest(cls, size: int) -> int:
        return total_range(size, size)[1]


class LittleKiller(Outside):
    keyword, noun, adjective, steps = "little-killer", "little killer", "little killer", SLANTED
    meaning = "A number with an arrow outside the board is the sum of the diagonal that it points along."

    def holds(self, rules: Rules, board: Digits) -> bool:
        return sum(self.on(board)) == self.value

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [
            equation(self, rules, f"{self.name(rules)} adds up to {self.value}", self.cells, (), self.value)
        ]

    @classmethod
    def largest(cls, size: int) -> int:
        return size * size


class _Stretch(Outside):
    """Some of its cells, which the digits themselves pick, add up to the value."""

    def sets(self, size: int, count: int) -> Sequence[Cells]:
        """The digits that a stretch of so many cells can hold."""
        raise NotImplementedError

    def fits_stretch(self, size: int, digits: Digits, first: int, end: int) -> bool:
        inside, outside = set(digits[first:end]) - {0}, {*digits[:first], *digits[end:]}
        return any(
            outside.isdisjoint(each) and inside.issubset(each) for each in self.sets(size, end - first)
        )

    def add_stretches(self, text: str, encoder: Encoder, spans: list[tuple[int, int]], chosen: Array) -> None:
        """One of the spans, each a first place and an end, is `chosen`, and holds a set of its length."""
        builder, name, cells = encoder.builder, self.name(encoder.rules), self.cells
        counted, holds = f"counted by {name}", encoder.holds[list(cells)]
        inside = np.concatenate([encoder.helpers(encoder.rules.cell_name(c), [counted], (c,)) for c in cells])
        has = np.concatenate([encoder.helpers(f"the digit {s}", [counted], cells) for s in encoder.symbols])
        firsts, ends = np.array(spans).T[:, :, None]
        encoder.one_of(
            text, chosen, (firsts <= np.arange(len(cells))) & (np.arange(len(cells)) < ends), inside
        )
        builder.across(text, -holds, -inside[:, None], has)
        builder.across(text, -holds, inside[:, None], -has)
        sets = [
            each
            for count in sorted({end - first for first, end in spans})
            for each in self.sets(encoder.size, count)
        ]
        held = encoder.one_set(text, f"what {name} counts", cells, sets, has)
        as_long = ends - firsts == np.array(list(map(len, sets)))
        builder.supported(text, chosen, as_long, held)
        builder.supported(text, held, as_long.T, chosen)

    def fault(self, rules: Rules) -> str:
        return "" if self.combinations(rules.size) else f"{self.name(rules)} cannot be {self.value}"


class Sandwich(_Stretch):
    keyword, noun = "sandwich", "sandwich sum"
    meaning = (
        "A plain number outside is the sum of the digits between the lowest and the highest in its line."
    )

    def holds(self, rules: Rules, board: Digits) -> bool:
        digits = self.on(board)
        first, last = sorted((digits.index(1), digits.index(rules.size)))
        return sum(digits[first + 1 : last]) == self.value

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [self.own(rules, f"the digits between 1 and {rules.size} add up to {self.value} ({{}})")]

    def sets(self, size: int, count: int) -> Sequence[Cells]:
        return [
            tuple(digit + 1 for digit in each) for each in digit_sets(size - 2, count, self.value - count)
        ]

    def combinations(self, size: int) -> int:
        return sum(combination_count(size - 2, count, self.value - count) for count in range(size - 1))

    def fits(self, relation: Relation, digits: Digits) -> bool:
        size, blanks = relation.size, [place for place, digit in enumerate(digits) if not digit]
        lows, highs = ([digits.index(crust)] if crust in digits else blanks for crust in (1, size))
        spans = {(min(low, high) + 1, max(low, high)) for low in lows for high in highs if low != high}
        return any(self.fits_stretch(size, digits, *span) for span in spans)

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        builder, text, size, cells = encoder.builder, relation.text, encoder.size, self.cells
        lengths = {count for count in range(size - 1) if self.sets(size, count)}
        crusts = [
            (first, last) for first, last in combinations(range(size), 2) if last - first - 1 in lengths
        ]
        words = [
            "from {} to {}".format(*(encoder.rules.cell_name(cells[at]) for at in each)) for each in crusts
        ]
        chosen = encoder.helpers(self.name(encoder.rules), words, cells)
        self.add_stretches(text, encoder, [(first + 1, last) for first, last in crusts], chosen)
        low, high = encoder.holds[list(cells)][:, [0, -1]].T
        ends = np.array(crusts).T
        at_end = (ends[:, None, :] == np.arange(size)[:, None]).any(axis=0)
        for one, other in ((low, high), (high, low)):
            builder.supported(text, one, at_end, chosen)
            builder.across(text, -chosen, one[ends[0]], one[ends[1]])
            builder.across(text, -chosen, -one[ends], other[ends[::-1]])
        builder.across(text, -chosen, low[ends], high[ends])


class XSum(_Stretch):
    keyword, noun, adjective = "x-sum", "X-sum", "X-sum"
    meaning = "A number in a circle outside is the sum of the first X digits, where X is the first of them."

    def holds(self, rules: Rules, board: Digits) -> bool:
        digits = self.on(board)
        return sum(digits[: digits[0]]) == self.value

    def relations(self, rules: Rules) -> Iterable[Relation]:
        first = rules.cell_name(self.cells[0])
        return [self.own(rules, f"as many digits as {first} says add up to {self.value} ({{}})")]

    def sets(self, size: int, count: int) -> Sequence[Cells]:
        return [each for each in digit_sets(size, count, self.value) if count in each]

    def combinations(self, size: int) -> int:
        return sum(combination_count(size, count, self.value) for count in range(1, size + 1))

    def fits(self, relation: Relation, digits: Digits) -> bool:
        counts = [digits[0]] if digits[0] else set(range(1, relation.size + 1)) - set(digits)
        return any(self.fits_stretch(relation.size, digits, 0, count) for count in counts)

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        possible = np.array([bool(self.sets(encoder.size, count)) for count in range(1, encoder.size + 1)])
        encoder.restrict(relation.text, self.cells[0], possible)
        if possible.any():
            spans = [(0, count) for count in encoder.digits[possible].tolist()]
            self.add_stretches(relation.text, encoder, spans, encoder.holds[self.cells[0]][possible])


View = tuple[int, int]  # the tallest so far, and how many have been seen


class Skyscraper(Outside):
    keyword, noun, value_name = "skyscraper", "skyscraper clue", "count"
    meaning = "A number in a square outside counts the digits that are greater than all before them."

    def holds(self, rules: Rules, board: Digits) -> bool:
        return len(set(accumulate(self.on(board), max))) == self.value

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [self.own(rules, f"{{}} sees {self.value}")]

    def fits(self, relation: Relation, digits: Digits) -> bool:
        views, free = {(0, 0)}, [digit for digit in range(1, relation.size + 1) if digit not in digits]
        for place, digit in enumerate(digits):
            views = {
                after for view in views for _, after in self._moves(view, place, [digit] if digit else free)
            }
        return (relation.size, self.value) in views

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        """A helper for each view after each cell, of those that lie on a way to the right count."""
        text, size, name = relation.text, encoder.size, self.name(encoder.rules)
        layers: list[list[tuple[View, int, View]]] = []
        views = {(0, 0)}
        for place in range(size):
            moves = [
                (view, *move)
                for view in sorted(views)
                for move in self._moves(view, place, range(1, size + 1))
            ]
            layers.append(moves)
            views = {after for _, _, after in moves}
        afters = {(size, self.value): ALWAYS}
        for place in reversed(range(size)):
            moves = [move for move in layers[place] if move[2] in afters]
            views = {view for view, _, _ in moves}
            befores = dict.fromkeys(views, ALWAYS)
            if place:
                words = [f"{seen} with the tallest {tallest}" for tallest, seen in sorted(views)]
                subject = f"the count of {name} up to {encoder.rules.cell_name(self.cells[place - 1])}"
                befores = dict(
                    zip(
                        sorted(views),
                        encoder.helpers(subject, words, self.cells[:place]).tolist(),
                        strict=True,
                    )
                )
            steps = [(befores[view], digit, afters[after]) for view, digit, after in moves]
            encoder.transitions(text, self.cells[place], np.array(steps, int).reshape(-1, 3))
            afters = befores

    def fault(self, rules: Rules) -> str:
        return "" if 1 <= self.value <= rules.size else f"{self.name(rules)} cannot see {self.value}"

    @classmethod
    def largest(cls, size: int) -> int:
        return size

    def _moves(self, view: View, place: int, digits: Iterable[int]) -> Iterator[tuple[int, View]]:
        tallest, seen = view
        for digit in digits:
            if digit > tallest and seen < self.value:
                yield digit, (digit, seen + 1)
            elif digit < tallest and place < tallest:  # else the lower digits are used up
                yield digit, view


def line_from(size: int, row: int, column: int, step: Step) -> Cells:
    """The cells that follow a place, up to the far edge."""
    cells = []
    while any(step) and 0 <= (row := row + step[0]) < size and 0 <= (column := column + step[1]) < size:
        cells.append(row * size + column)
    return tuple(cells)
