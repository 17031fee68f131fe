"""Clauses for sums of digits.

A digit, or a sum of them, is a `Number`: a helper for each "at least", which carries bounds both ways, and
for a small one also a helper for each value. Cells that see one another are added first, since the sets of
different digits say much more about their sum than its bounds do. Rules share the numbers that they have in
common, so that what one learns about a sum is known to the others.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

import numpy as np

from puzzles.sudoku.builder import ALWAYS, NEVER
from puzzles.sudoku.encoder import Cells, Encoder
from puzzles.sudoku.model import total_range
from solvers.arrays import Array

MOST_SETS = 90  # of different digits, that a sum is spelled out in
_MOST_PAIRS = 100  # of values of two numbers, that are added one by one as well as by their bounds
_MOST_NAMED = 5

Term = tuple[int, Cells]  # a factor, and cells that see one another


@dataclass(frozen=True, eq=False)
class Number:
    name: str
    cells: Cells
    values: Array  # ascending
    bounds: Array  # for each value, the literal that it is at least that; then NEVER
    exactly: Array | None  # for each value, the literal that it is that

    def at_least(self, values: Array) -> Array:
        return self.bounds[np.searchsorted(self.values, values)]

    def at_most(self, values: Array) -> Array:
        return -self.at_least(values + 1)

    def equal_to(self, values: Array) -> Array:
        assert self.exactly is not None
        places = np.minimum(np.searchsorted(self.values, values), len(self.values) - 1)
        return np.where(self.values[places] == values, self.exactly[places], NEVER)

    def times(self, factor: int) -> "Number":
        if factor == 1:
            return self
        name = f"{factor}×({self.name})" if len(self.cells) > 1 else f"{factor}×{self.name}"
        if factor > 0:
            return replace(self, name=name, values=factor * self.values)
        exactly = None if self.exactly is None else self.exactly[::-1]
        return Number(name, self.cells, factor * self.values[::-1], -self.bounds[::-1], exactly)


_ZERO = Number("0", (), np.array([0]), np.array([ALWAYS, NEVER]), np.array([ALWAYS]))


def digit(encoder: Encoder, cell: int) -> Number:
    name = encoder.rules.cell_name(cell)
    return _shared(encoder, cell, lambda: _new(encoder, name, (cell,), encoder.digits, encoder.holds[cell]))


def below(encoder: Encoder, statement: str, low: int, high: int, gap: int = 1, unless: int = NEVER) -> None:
    """The digit of the cell `high` exceeds that of `low` by at least the gap."""
    first, second = digit(encoder, low), digit(encoder, high)
    encoder.builder.across(statement, unless, -first.bounds[:-1], second.at_least(first.values + gap))


def add_up(encoder: Encoder, statement: str, terms: Sequence[Term], total: int) -> None:
    left, right = ([(abs(factor), cells) for factor, cells in terms if factor * sign > 0] for sign in (1, -1))
    if left and right:
        first, second = _sum(encoder, left), _sum(encoder, right).times(-1)
    else:
        both, total = left + right, total if left else -total
        first, second = _sum(encoder, both[: len(both) // 2]), _sum(encoder, both[len(both) // 2 :])
    for one, other in ((first, second), (second, first)):
        rest = total - one.values
        encoder.builder.across(statement, -one.bounds[:-1], other.at_most(rest))
        encoder.builder.across(statement, one.bounds[1:], other.at_least(rest))
        if one.exactly is not None and other.exactly is not None:
            encoder.builder.across(statement, -one.exactly, other.equal_to(rest))


def _sum(encoder: Encoder, terms: Sequence[Term]) -> Number:
    if len(terms) <= 1:
        return _different(encoder, terms[0][1]).times(terms[0][0]) if terms else _ZERO

    def make() -> Number:
        first, second = _sum(encoder, terms[: len(terms) // 2]), _sum(encoder, terms[len(terms) // 2 :])
        values = np.unique(first.values[:, None] + second.values)
        name, cells = written(encoder, terms), first.cells + second.cells
        exactly = encoder.helpers(name, list(map(str, values)), cells) if _are_small(first, second) else None
        return _added(encoder, first, second, _new(encoder, name, cells, values, exactly))

    return _shared(encoder, tuple(terms), make)


def _different(encoder: Encoder, cells: Cells) -> Number:
    """The sum of cells that see one another."""
    if len(cells) == 1:
        return digit(encoder, cells[0])

    def make() -> Number:
        first, second = (
            _different(encoder, half) for half in (cells[: len(cells) // 2], cells[len(cells) // 2 :])
        )
        least, most = total_range(encoder.size, len(cells))
        name, values = written(encoder, [(1, cells)]), np.arange(least, most + 1)
        exactly = encoder.helpers(name, list(map(str, values)), cells)
        if comb(encoder.size, len(cells)) <= MOST_SETS:
            sets = list(combinations(range(1, encoder.size + 1), len(cells)))
            statement, totals = f"{name} is a sum of different digits", np.sum(sets, axis=1)
            chosen = encoder.one_set(statement, name, cells, sets, encoder.has(name, cells))
            encoder.builder.across(statement, -chosen, exactly[totals - least])
            encoder.builder.supported(statement, exactly, values[:, None] == totals, chosen)
        return _added(encoder, first, second, _new(encoder, name, cells, values, exactly))

    return _shared(encoder, cells, make)


def _added(encoder: Encoder, first: Number, second: Number, total: Number) -> Number:
    across, statement = encoder.builder.across, f"{first.name} and {second.name} add up"
    sums = first.values[:, None] + second.values
    across(statement, -first.bounds[:-1, None], -second.bounds[:-1], total.at_least(sums))
    across(statement, first.bounds[1:, None], second.bounds[1:], total.at_most(sums))
    if _are_small(first, second):
        assert first.exactly is not None and second.exactly is not None and total.exactly is not None
        across(statement, -first.exactly[:, None], -second.exactly, total.equal_to(sums))
        for one, known, other in ((first, first.exactly, second), (second, second.exactly, first)):
            across(
                statement, -known[:, None], -total.exactly, other.equal_to(total.values - one.values[:, None])
            )
    return total


def _are_small(first: Number, second: Number) -> bool:
    exact = first.exactly is not None and second.exactly is not None
    return exact and len(first.values) * len(second.values) <= _MOST_PAIRS


def _new(encoder: Encoder, name: str, cells: Cells, values: Array, exactly: Array | None) -> Number:
    builder, statement = encoder.builder, f"{name} has one value"
    helpers = builder.variables(
        (f"{name} is at least {value}", f"{name} is below {value}", cells) for value in values[1:].tolist()
    )
    bounds = np.concatenate(([ALWAYS], helpers, [NEVER]))
    builder.across(statement, -helpers[1:], helpers[:-1])
    if exactly is not None:
        builder.across(statement, -exactly, np.stack((bounds[:-1], -bounds[1:])))
        builder.across(statement, exactly, -bounds[:-1], bounds[1:])
    return Number(name, cells, values, bounds, exactly)


def _shared(encoder: Encoder, key: object, make: Callable[[], Number]) -> Number:
    if key not in encoder.numbers:
        with encoder.defining():
            encoder.numbers[key] = make()
    number = encoder.numbers[key]
    assert isinstance(number, Number)
    return number


def written(encoder: Encoder, terms: Sequence[Term]) -> str:
    words = [
        encoder.rules.cell_name(cell) if factor == 1 else f"{factor}×{encoder.rules.cell_name(cell)}"
        for factor, cells in sorted(terms, key=lambda term: term[0] < 0)
        for cell in cells
    ]
    shown = words if len(words) <= _MOST_NAMED else [*words[:2], f"{len(words) - 3} more", words[-1]]
    return "+".join(shown).replace("-1×", "-").replace("+-", "-") or "nothing"
