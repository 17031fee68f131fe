"""What a rule asks beyond "no repeats". A relation tells early that it is broken, and writes its clauses."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from puzzles.sudoku import sums
from puzzles.sudoku.encoder import Cells, Encoder
from puzzles.sudoku.model import Rules
from solvers.arrays import Array

if TYPE_CHECKING:
    from puzzles.sudoku.rules.base import Rule


@dataclass(frozen=True, eq=False)
class Relation:
    """This one leaves the work to its rule. The kinds below serve many rules."""

    rule: "Rule"
    size: int
    text: str  # what it says, which labels its clauses
    cells: Cells

    def fits(self, digits: Sequence[int]) -> bool:
        """For its cells' digits, 0 for none. False only if it cannot hold, and exact when all are in."""
        return self.rule.fits(self, digits)

    def add_clauses(self, encoder: Encoder) -> None:
        self.rule.add_clauses(self, encoder)


@dataclass(frozen=True, eq=False)
class Pair(Relation):
    table: Array  # for each digit of the first cell and of the second, whether they go together

    def fits(self, digits: Sequence[int]) -> bool:
        first, second = digits
        if first and second:
            return bool(self.table[first - 1, second - 1])
        return bool(
            (self.table[first - 1] if first else self.table[:, second - 1] if second else self.table).any()
        )

    def add_clauses(self, encoder: Encoder) -> None:
        encoder.pair(self.text, self.cells[0], self.cells[1], self.table)


@dataclass(frozen=True, eq=False)
class Sum(Relation):
    terms: tuple[sums.Term, ...]  # their cells, in order, are the relation's
    total: int

    def fits(self, digits: Sequence[int]) -> bool:
        least = most = at = 0
        for factor, cells in self.terms:
            held = [digit for digit in digits[at : at + len(cells)] if digit]
            at, blanks = at + len(cells), len(cells) - len(held)
            free = [digit for digit in range(1, self.size + 1) if digit not in held] if blanks else []
            ends = [factor * (sum(held) + sum(rest)) for rest in (free[:blanks], free[len(free) - blanks :])]
            least, most = least + min(ends), most + max(ends)
        return least <= self.total <= most

    def add_clauses(self, encoder: Encoder) -> None:
        sums.add_up(encoder, self.text, self.terms, self.total)


def pairs(
    rule: "Rule",
    rules: Rules,
    cells: Iterable[tuple[int, int]],
    claim: str,
    allows: Callable[[Array, Array], Array],
) -> list[Relation]:
    """The `claim` about each pair of cells has a {} for either."""
    digits = np.arange(1, rules.size + 1)
    table = allows(digits[:, None], digits)
    apart = table & (digits[:, None] != digits)
    return [
        Pair(
            rule,
            rules.size,
            f"{claim.format(*map(rules.cell_name, pair))} ({rule.noun})",
            pair,
            apart if pair[1] in rules.peers(pair[0]) else table,
        )
        for pair in cells
    ]


def equation(
    rule: "Rule", rules: Rules, text: str, left: Iterable[int], right: Iterable[int] = (), total: int = 0
) -> Sum:
    """The left adds up to the right and the total. A cell counts as often as it is named."""
    factors = Counter(left)
    factors.subtract(right)
    terms = terms_of(rules, factors)
    return Sum(rule, rules.size, text, tuple(cell for _, cells in terms for cell in cells), terms, total)


def terms_of(rules: Rules, factors: Mapping[int, int]) -> tuple[sums.Term, ...]:
    return tuple(
        (factor, clique)
        for factor in sorted(set(factors.values()) - {0})
        for clique in rules.cliques(cell for cell in factors if factors[cell] == factor)
    )
