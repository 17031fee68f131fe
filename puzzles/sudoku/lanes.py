"""Unit propagation on one formula under many sets of assumptions at once, a bit of a word for each."""

import numpy as np

from solvers.arrays import Array
from solvers.clauses import normalise
from solvers.formula import Formula
from solvers.jit import inline, kernel

LANES = 64


class Lanes:
    def __init__(self, formula: Formula) -> None:
        clauses = normalise(formula)
        lengths = np.diff(clauses.starts)
        is_binary = np.repeat(lengths == 2, lengths)
        pairs = clauses.codes[is_binary].reshape(-1, 2)
        causes, effects = pairs.ravel() ^ 1, pairs[:, ::-1].ravel()
        order = np.argsort(causes, kind="stable")
        self._literals = 2 * formula.variables
        # What each literal implies through the binary clauses, and then the other clauses.
        self._effects = effects[order].astype(np.uint32)
        self._first_effect = np.searchsorted(causes[order], np.arange(self._literals + 1)).astype(np.uint32)
        self._codes = clauses.codes[~is_binary].astype(np.uint32)
        self._starts = np.concatenate(([0], np.cumsum(lengths[lengths != 2]))).astype(np.uint32)

    def implied(self, assumed: Array) -> Array:
        """Each row says which of the first variables are true; the answer, which of them then must be.

        After a conflict, a row says nothing that can be relied on.
        """
        answer = np.empty(assumed.shape, np.uint8)
        for first in range(0, len(assumed), LANES):
            true, spread = np.zeros((2, self._literals), np.uint64)
            _gather(assumed[first : first + LANES].view(np.uint8), true)
            _propagate(self._first_effect, self._effects, self._starts, self._codes, true, spread)
            _scatter(true, answer[first : first + LANES])
        return answer.view(bool)


@kernel
def _gather(rows: Array, true: Array) -> None:
    for lane in range(len(rows)):
        for variable in range(rows.shape[1]):
            true[2 * variable] |= np.uint64(rows[lane, variable]) << np.uint64(lane)


@kernel
def _scatter(true: Array, rows: Array) -> None:
    for lane in range(len(rows)):
        for variable in range(rows.shape[1]):
            rows[lane, variable] = (true[2 * variable] >> np.uint64(lane)) & np.uint64(1)


@kernel
def _propagate(first: Array, effects: Array, starts: Array, codes: Array, true: Array, spread: Array) -> None:
    """`true` has the lanes in which each literal is true, and `spread` those that its effects know of."""
    while True:
        for clause in range(len(starts) - 1):
            _assign_unit(codes, starts[clause], starts[clause + 1], true)
        changed = False
        for literal in range(len(true)):
            lanes = true[literal]
            if lanes != spread[literal]:
                changed, spread[literal] = True, lanes
                for place in range(first[literal], first[literal + 1]):
                    true[effects[np.uint64(place)]] |= lanes
        if not changed:
            return


@inline
def _assign_unit(codes: Array, start: int, end: int, true: Array) -> None:
    """Make a literal true in the lanes in which it alone is not false."""
    once = twice = np.uint64(0)
    for place in range(start, end):
        alive = ~true[np.uint64(codes[np.uint64(place)] ^ 1)]
        twice |= once & alive
        once |= alive
    for place in range(start, end):
        code = codes[np.uint64(place)]
        true[code] |= ~twice & ~true[np.uint64(code ^ 1)]
