"""What the rules write their clauses with: the cells' variables, and helpers that the rules share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import permutations

import numpy as np

from puzzles.sudoku.builder import NEVER, Builder
from puzzles.sudoku.model import Puzzle
from solvers.arrays import Array

Cells = tuple[int, ...]


class Encoder:
    def __init__(self, builder: Builder, board: Puzzle, holds: Array) -> None:
        self.builder, self.board, self.rules, self.size = builder, board, board.rules, board.size
        self.holds = holds  # a row for each cell and a column for each digit
        self.digits = np.arange(1, board.size + 1)
        self.symbols = [board.symbol(digit + 1) for digit in range(board.size)]
        self.contents: dict[Cells, tuple[str, Array]] = {}  # the names and the helpers that `has` has made
        self.numbers: dict[object, object] = {}  # kept for `sums`

    @contextmanager
    def defining(self) -> Iterator[None]:
        """Clauses that only say what a shared helper means belong to no rule."""
        rule, self.builder.rule = self.builder.rule, -1
        yield
        self.builder.rule = rule

    def helpers(self, subject: str, predicates: Sequence[str], cells: Cells) -> Array:
        """A variable for each statement that the subject *is* something."""
        return self.builder.variables(
            (f"{subject} is {each}", f"{subject} is not {each}", cells) for each in predicates
        )

    def has(self, name: str, cells: Cells) -> Array:
        """For each digit, a helper that says that one of the cells holds it."""
        if cells not in self.contents:
            has = self.builder.variables(
                (f"{name} has {symbol}", f"{name} has no {symbol}", cells) for symbol in self.symbols
            )
            places = self.holds[list(cells)].T
            pairs = np.stack(np.broadcast_arrays(has[:, None], -places), axis=2).reshape(self.size, -1)
            with self.defining():
                self.builder.each(
                    [f"{name} has {symbol} if one of its cells does" for symbol in self.symbols],
                    np.hstack((-has[:, None], places, pairs)),
                    [len(cells) + 1, *[2] * len(cells)],
                )
            self.contents[cells] = name, has
        return self.contents[cells][1]

    def one_of(self, statement: str, options: Array, table: Array, features: Array) -> None:
        """One of the options holds, and its row of the table says which of the features do."""
        inside, count = table.T, len(options)
        column = features[:, None]
        pairs = np.stack(np.broadcast_arrays(-options, np.where(inside, column, -column)), axis=2)
        with_it, without = np.where(inside, options, NEVER), np.where(inside, NEVER, options)
        literals = np.hstack((-column, with_it, column, without, pairs.reshape(len(features), -1)))
        lengths = np.full((len(features), count + 2), 2)
        lengths[:, 0] = 1 + inside.sum(axis=1)
        lengths[:, 1] = count + 2 - lengths[:, 0]
        self.builder.flat(statement, options, np.array([count]))
        self.builder.flat(statement, literals[literals != NEVER], lengths.ravel())

    def one_set(self, statement: str, name: str, cells: Cells, sets: Sequence[Cells], has: Array) -> Array:
        """The digits that `has` marks are one of the sets. Returns a helper for each set."""
        words = ["+".join([self.symbols[digit - 1] for digit in each]) or "empty" for each in sets]
        chosen = self.helpers(name, words, cells)
        table = np.zeros((len(sets), self.size + 1), bool)
        table[[row for row, each in enumerate(sets) for _ in each], [d for each in sets for d in each]] = True
        self.one_of(statement, chosen, table[:, 1:], has)
        return chosen

    def restrict(self, statement: str, cell: int, allowed: Array) -> None:
        self.builder.across(statement, -self.holds[cell][~allowed])

    def pair(self, statement: str, first: int, second: int, table: Array) -> None:
        """Each digit of either cell needs a partner in the other, so propagation leaves none without."""
        for one, other, allowed in ((first, second, table), (second, first, table.T)):
            self.builder.supported(statement, self.holds[one], allowed, self.holds[other])

    def transitions(self, statement: str, cell: int, steps: Array) -> None:
        """One step of an automaton. A row has a state's helper, a digit, and the next state's helper."""
        before, digit, after = steps.T
        literal = self.holds[cell][digit - 1]
        self.builder.across(statement, -before, -literal, after)
        for sources, targets in permutations((before, literal, after), 2):
            needing = self.holds[cell] if sources is literal else np.unique(sources)
            supports, columns = np.unique(targets, return_inverse=True)
            table = np.zeros((len(needing), len(supports)), bool)
            table[np.searchsorted(needing, sources), columns] = True
            self.builder.supported(statement, needing, table, supports)
