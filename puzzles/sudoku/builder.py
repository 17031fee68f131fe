"""Collects clauses a block at a time, with names for their variables and labels for them."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.formula import Formula

ALWAYS = 2**30  # a literal that is true, for `Builder.rows`
NEVER = -ALWAYS
IMPLIED = -2  # in place of a rule, for a sum that follows from several


@cache
def _pairs(count: int) -> tuple[Array, ...]:
    return np.triu_indices(count, 1)


class Labels(Sequence[str]):
    """The label of each clause. Neighbours share one, so each is kept once, with where its run ends."""

    def __init__(self, texts: list[str], ends: list[int]) -> None:
        self.texts = texts
        self.ends = ends

    def __len__(self) -> int:
        return self.ends[-1] if self.ends else 0

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[each] for each in chosen]
        return self.texts[bisect_right(self.ends, chosen)]


class Builder:
    """Each *statement* ("row 3 holds a 7") is a run of clauses, and belongs to the current `rule`."""

    def __init__(self, sequential: bool) -> None:
        self.sequential = sequential
        self.rule = -1
        self.homes: list[tuple[int, ...]] = []  # for each variable, the cells that it speaks of
        self._names: list[str] = []
        self._negations: list[str] = []
        self._literals = [np.zeros(0, np.int32)]
        self._lengths = [np.zeros(0, np.int64)]
        self._statements: list[str] = []
        self._counts: list[int] = []
        self._rules: list[int] = []

    def variables(self, meanings: Iterable[tuple[str, str, tuple[int, ...]]]) -> Array:
        """New variables, each from its name, its negation and its cells."""
        first = len(self._names) + 1
        for name, negation, cells in meanings:
            self._names.append(name)
            self._negations.append(negation)
            self.homes.append(cells)
        return np.arange(first, len(self._names) + 1, dtype=np.int32)

    def add(self, statement: str, clauses: Sequence[Sequence[int]]) -> None:
        literals = np.array([literal for clause in clauses for literal in clause], np.int32)
        self.flat(statement, literals, np.array([len(clause) for clause in clauses], np.int64))

    def rows(self, statement: str, rows: Array) -> None:
        """A clause for each row. NEVER pads the short ones, and a row with ALWAYS is left out."""
        rows = rows[(rows != ALWAYS).all(axis=1)]
        used = rows != NEVER
        self.flat(statement, rows[used], used.sum(axis=1))

    def across(self, statement: str, *columns: Array | int) -> None:
        """`rows`, with a literal from each of the arrays. They are broadcast against one another."""
        rows = np.empty((*np.broadcast(*columns).shape, len(columns)), np.int32)
        for place, column in enumerate(columns):
            rows[..., place] = column
        self.rows(statement, rows.reshape(-1, len(columns)))

    def supported(self, statement: str, literals: Array, table: Array, supports: Array) -> None:
        """Each of the literals needs one of the supports that its row of the table marks."""
        self.rows(statement, np.hstack((-literals[:, None], np.where(table, supports, NEVER))))

    def flat(self, statement: str, literals: Array, lengths: Array) -> None:
        """Clauses of these lengths, one after another."""
        if not len(lengths):
            return
        self._literals.append(literals)
        self._lengths.append(lengths)
        if self._statements[-1:] == [statement] and self._rules[-1] == self.rule:
            self._counts[-1] += len(lengths)
        else:
            self._statements.append(statement)
            self._counts.append(len(lengths))
            self._rules.append(self.rule)

    def each(self, statements: list[str], literals: Array, lengths: list[int]) -> None:
        """Every statement has clauses of these lengths."""
        self._literals.append(literals.ravel())
        self._lengths.append(np.tile(np.array(lengths, np.int64), len(statements)))
        self._statements += statements
        self._counts += [len(lengths)] * len(statements)
        self._rules += [self.rule] * len(statements)

    def at_least_one(self, statements: list[str], sets: Array) -> None:
        """For each statement, one of the literals in its row of `sets` is true."""
        self.each(statements, sets, [sets.shape[1]])

    def at_most_one(self, statements: list[str], sets: Array) -> None:
        if self.sequential and sets.shape[1] > 2:
            left, right = self._ladder(sets)
        else:
            first, second = _pairs(sets.shape[1])
            left, right = -sets[:, first], -sets[:, second]
        self.each(statements, np.stack((left, right), axis=2), [2] * left.shape[1])

    def formula(self) -> Formula:
        starts = np.concatenate(([0], np.cumsum(np.concatenate(self._lengths))))
        return Formula(
            len(self._names),
            np.concatenate(self._literals),
            starts,
            names=self._names,
            negations=self._negations,
            labels=Labels(self._statements, list(accumulate(self._counts))),
        )

    def rule_of(self) -> Array:
        return np.repeat(np.array(self._rules, np.int32), self._counts)

    def _ladder(self, sets: Array) -> tuple[Array, Array]:
        """Sinz's sequential counter: a helper for each prefix says that it holds a true literal."""
        names, homes = self._names, self.homes
        meanings = []
        for row in (sets - 1).tolist():
            for end in range(1, len(row)):
                span = f"{names[row[0]]} … {names[row[end - 1]]}"
                cells = tuple({cell for variable in row[:end] for cell in homes[variable]})
                # The last member tells apart the sets that begin alike, such as a row and its first box.
                which = f"[{span}], on the way to {names[row[-1]]}"
                meanings.append((f"one of {which}", f"none of {which}", cells))
        seen = self.variables(meanings).reshape(len(sets), -1)
        left = np.hstack((-sets[:, :-1], -seen[:, :-1], -seen))
        return left, np.hstack((seen, seen[:, 1:], -sets[:, 1:]))
