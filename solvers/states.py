"""What an assignment makes of the clauses, and where a variable occurs."""

from collections.abc import Sequence
from enum import IntEnum
from time import monotonic
from weakref import WeakKeyDictionary

import numpy as np

from solvers.arrays import ELIMINATED, FALSE, TRUE, UNASSIGNED, Array
from solvers.formula import Formula
from solvers.insight import LearnedClauses

Clauses = Formula | LearnedClauses

_LITERALS_AT_ONCE, _LITERALS_PER_SECOND = 60_000, 2_000_000
_TRUE_SCORE = 2**32  # a free literal scores 1, so one sum counts both
_REPEATS: WeakKeyDictionary[Formula, dict[tuple[int, int | None], Array]] = WeakKeyDictionary()


class State(IntEnum):
    TRUE = 0
    CRITICAL = 1  # true by one literal alone
    FALSE = 2
    UNIT = 3  # not true, with one literal unassigned
    OPEN = 4
    REPLACED = 5  # it has an eliminated variable, so the search no longer holds it


_BY_COUNTS = np.array(
    [State.FALSE, State.UNIT, State.OPEN, *[State.CRITICAL] * 3, *[State.TRUE] * 3], np.uint8
)


def literal_value(assignment: Array, literal: int) -> int:
    value = int(assignment[abs(literal) - 1])
    if value not in (TRUE, FALSE):
        return UNASSIGNED
    return value if literal > 0 else 1 - value


def state_of(literals: Sequence[int], assignment: Array) -> State:
    if any(assignment[abs(literal) - 1] == ELIMINATED for literal in literals):
        return State.REPLACED
    values = [literal_value(assignment, literal) for literal in set(literals)]
    true = values.count(TRUE)
    return State(_BY_COUNTS[3 * min(true, 2) + min(len(values) - true - values.count(FALSE), 2)])


def states_of(clauses: Formula, assignment: Array, first: int = 0, last: int | None = None) -> Array:
    """The state of each clause from `first` up to `last`."""
    starts = clauses.starts[first : None if last is None else last + 1]
    literals, starts = clauses.literals[starts[0] : starts[-1]], starts - starts[0]
    values = assignment.take(np.abs(literals) - 1)
    scores = (values == (literals > 0)) * _TRUE_SCORE + (values < 0)
    scores[_repeats(clauses, first, last)] = 0
    sums = _sums(scores, starts)
    states = _BY_COUNTS.take(3 * np.minimum(sums >> 32, 2) + np.minimum(sums & (_TRUE_SCORE - 1), 2))
    if (eliminated := values == ELIMINATED).any():
        states[_sums(eliminated, starts) > 0] = State.REPLACED
    return states


def _sums(scores: Array, starts: Array) -> Array:
    """By clause. `np.add.reduceat` would get an empty one wrong."""
    running = np.zeros(len(scores) + 1, np.int64)
    np.cumsum(scores, out=running[1:])
    return np.diff(running.take(starts))


def _repeats(clauses: Formula, first: int, last: int | None) -> Array:
    """The places, within these clauses, of literals that their clause has already. Worked out once."""
    known = _REPEATS.setdefault(clauses, {})
    if (first, last) not in known:
        starts = clauses.starts[first : None if last is None else last + 1]
        owners = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        keys = owners * 2**33 + clauses.literals[starts[0] : starts[-1]]
        order = keys.argsort(kind="stable")
        known[first, last] = order[1:][np.diff(keys[order]) == 0]
    return known[first, last]


def clauses_with(clauses: Clauses, variables: Sequence[int] | Array) -> Array:
    """Those in which any of the variables occurs, in order."""
    literals = clauses.literals
    if len(variables) == 1:
        found = (literals == variables[0] + 1) | (literals == -variables[0] - 1)
    else:
        found = np.isin(np.abs(literals), np.asarray(variables, np.int32) + 1, kind="table")
    owners = clauses.starts.searchsorted(np.flatnonzero(found), "right") - 1
    return owners[np.diff(owners, prepend=-1) > 0]


def literals_in(clauses: Clauses, index: int) -> list[int]:
    return clauses.literals[clauses.starts[index] : clauses.starts[index + 1]].tolist()


class Census:
    """The states of all the clauses under one assignment.

    While a large search runs, the count is spread over several frames, and `states` is replaced only when it
    is complete. So it may be a few frames old, but it never mixes two assignments.
    """

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.assignment = self._counting = np.zeros(0, np.int8)
        self.states = np.zeros(0, np.uint8)
        self.counts = [0] * len(State)
        self._parts: list[Array] = []
        self._done, self._followed_at = 0, 0.0

    def follow(self, assignment: Array, hurried: bool) -> None:
        formula, now = self.formula, monotonic()
        allowance = max(int((now - self._followed_at) * _LITERALS_PER_SECOND), _LITERALS_AT_ONCE)
        self._followed_at, hurried = now, hurried and len(self.states) > 0
        if len(self.states) and np.array_equal(assignment, self.assignment):
            self._parts = []
            return
        if not (hurried and self._parts):
            self._counting, self._parts, self._done = assignment, [], 0
        while self._done < formula.clauses:
            if hurried and allowance < _LITERALS_AT_ONCE:
                return
            reach = formula.starts.searchsorted(formula.starts[self._done] + _LITERALS_AT_ONCE)
            last = min(int(reach), formula.clauses)
            self._parts.append(states_of(formula, self._counting, self._done, last))
            self._done, allowance = last, allowance - _LITERALS_AT_ONCE
        self.states = np.concatenate([self.states[:0], *self._parts])
        self.assignment, self._parts = self._counting, []
        self.counts = [int(np.count_nonzero(self.states == state.value)) for state in State]
