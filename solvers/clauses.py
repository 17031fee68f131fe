"""The clauses as kernels see them. Duplicate literals and tautologies end here."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.formula import Formula
from solvers.jit import kernel


class Clauses(NamedTuple):
    """Clause c is `codes[starts[c]:starts[c + 1]]`, over distinct variables. Units and empty ones remain."""

    codes: Array  # int32: 2 * variable + negated
    starts: Array  # int64
    origin: Array  # int32: the clause's index in the formula


def normalise(formula: Formula) -> Clauses:
    room = Clauses(
        np.empty(len(formula.literals), np.int32),
        np.zeros(formula.clauses + 1, np.int64),
        np.empty(formula.clauses, np.int32),
    )
    last_seen_in = np.full(2 * formula.variables, -1, np.int32)
    count = _copy_proper_clauses(formula.literals, formula.starts, last_seen_in, room)
    return Clauses(room.codes[: room.starts[count]], room.starts[: count + 1], room.origin[:count])


def code_of(literal: int) -> int:
    return 2 * (abs(literal) - 1) + (literal < 0)


def literal_of(code: int) -> int:
    return (int(code) // 2 + 1) * (-1 if code & 1 else 1)


def literals_of(codes: Array) -> Array:
    signed = codes.astype(np.int32)
    return ((signed >> 1) + 1) * (1 - 2 * (signed & 1))


@kernel
def _copy_proper_clauses(literals: Array, starts: Array, last_seen_in: Array, kept: Clauses) -> int:
    count = 0
    for clause in range(len(starts) - 1):
        end = kept.starts[count]
        tautology = False
        for place in range(starts[clause], starts[clause + 1]):
            code = 2 * (abs(literals[place]) - 1) + (literals[place] < 0)
            tautology |= last_seen_in[code ^ 1] == clause
            if last_seen_in[code] != clause:
                last_seen_in[code] = clause
                kept.codes[end] = code
                end += 1
        if not tautology:
            kept.origin[count] = clause
            count += 1
            kept.starts[count] = end
    return count
