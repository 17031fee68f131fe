"""What a local search reads and never changes: the clauses left after unit propagation, indexed both ways.

Variables keep the formula's numbering. Those that propagation fixed occur in no clause here.
"""

from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import TRUE, UNASSIGNED, Array
from solvers.clauses import Clauses, normalise
from solvers.formula import MAX_WEIGHT, Formula
from solvers.hints import keep_rolled, prefetch, together
from solvers.jit import inline, kernel

_CACHED_OCCURRENCES = 8192  # fewer than these stay in the nearest cache

Index = Any  # an integer of whichever width and sign spares the kernel a conversion


class Problem(NamedTuple):
    """Indices are unsigned, which spares kernels the check for negative ones."""

    codes: Array  # uint32: clause c is `codes[starts[c]:starts[c + 1]]`
    starts: Array  # uint32
    occurs: Array  # uint32: the clauses that hold code l are `occurs[occurs_starts[l]:occurs_starts[l + 1]]`
    occurs_starts: Array  # uint32
    free: Array  # uint32: the variables that may be flipped
    weights: Array  # int64 per variable; zeros for a plain formula
    weighted: bool
    width: int  # the length of every clause, or 0 if they differ
    total: int  # the formula's own number of clauses
    enough: int  # a model of this weight ends the search


class Preparation(NamedTuple):
    problem: Problem
    fixed: Array  # the value of each variable that is not free, otherwise UNASSIGNED
    origin: Array  # each clause's index in the formula
    refuted: int | None  # the clause of the formula that unit propagation falsified


def prepare(formula: Formula, propagate: bool, uses_weights: bool) -> Preparation:
    """Propagation runs even when it is switched off, but then only to notice a refutation."""
    clauses, refuted = normalise(formula), None
    fixed = np.full(formula.variables, UNASSIGNED, np.int8)
    lengths = np.diff(clauses.starts)
    if (lengths <= 1).any():
        queue = np.empty(formula.variables, np.int64)
        conflict = _propagate(*indexed(clauses, formula.variables), lengths, queue, fixed)
        refuted = int(clauses.origin[conflict]) if conflict >= 0 else None
        if propagate and refuted is None:
            clauses = _residue(clauses, fixed)
        else:
            fixed[:] = UNASSIGNED
    free = np.flatnonzero(fixed == UNASSIGNED).astype(np.uint32)
    weighted = formula.weights is not None
    weights = np.zeros(formula.variables, np.int64) if formula.weights is None else formula.weights.copy()
    heaviest = int(weights[fixed == TRUE].sum() + weights[free].clip(min=0).sum())
    enough = heaviest if uses_weights else -MAX_WEIGHT
    lengths = np.diff(clauses.starts)
    width = int(lengths[0]) if len(lengths) and (lengths == lengths[0]).all() else 0
    codes, starts, occurs, occurs_starts = together(indexed(clauses, formula.variables))
    problem = Problem(
        codes, starts, occurs, occurs_starts, free, weights, weighted, width, formula.clauses, enough
    )
    return Preparation(problem, fixed, clauses.origin, refuted)


def most_occurrences(problem: Problem) -> int:
    """The largest make or break that any variable can have."""
    return int(np.diff(problem.occurs_starts).max(initial=0))


def longest_clause(problem: Problem) -> int:
    return int(np.diff(problem.starts).max(initial=0))


def mean_weight(problem: Problem) -> float:
    """The mean size of the free variables' weights, zeros aside: the unit that makes settings scale-free."""
    sizes = np.abs(problem.weights[problem.free])
    return float(sizes[sizes > 0].mean()) if sizes.any() else 1.0


@inline
def span(starts: Array, index: int) -> range:
    """The places of one clause's codes, or of one code's occurrences."""
    at = np.uint64(index)
    return range(np.uint64(starts[at]), np.uint64(starts[at + np.uint64(1)]))


@inline
def places_of(problem: Problem, clause: Index) -> range:
    """Where a clause's codes are. Computing that saves a large formula one cache miss a step."""
    if problem.width:
        start = np.uint64(np.int64(clause) * problem.width)
        return range(start, start + np.uint64(problem.width))
    return span(problem.starts, clause)


@inline
def variable_at(problem: Problem, place: Index) -> Index:
    keep_rolled()
    return np.uint32(problem.codes[place] >> 1)


@inline
def clause_at(problem: Problem, place: Index) -> Index:
    keep_rolled()
    return problem.occurs[place]


@inline
def expect_flip(problem: Problem, variable: Index) -> None:
    """Fetch a candidate's occurrences while the choice is still being made."""
    if len(problem.occurs) > _CACHED_OCCURRENCES:
        start = problem.occurs_starts[np.uint64(2 * variable)]
        prefetch(problem.occurs, start)
        prefetch(problem.occurs, start + 12)


def indexed(clauses: Clauses, variables: int) -> tuple[Array, Array, Array, Array]:
    codes, starts = clauses.codes.astype(np.uint32), clauses.starts.astype(np.uint32)
    ends, occurs = np.zeros(2 * variables + 1, np.uint32), np.empty(len(codes), np.uint32)
    _list_occurrences(codes, starts, occurs, ends)
    return codes, starts, occurs, ends


def _residue(clauses: Clauses, fixed: Array) -> Clauses:
    """Without the satisfied clauses and the false literals."""
    rest = Clauses(*map(np.copy, clauses))
    count = _copy_open_clauses(clauses, fixed, rest)
    return Clauses(rest.codes[: rest.starts[count]], rest.starts[: count + 1], rest.origin[:count])


@kernel
def _copy_open_clauses(clauses: Clauses, fixed: Array, rest: Clauses) -> int:
    """Each clause is written, and kept by a comparison, since a branch would be mispredicted."""
    count = 0
    for clause in range(len(clauses.origin)):
        end, satisfied = rest.starts[count], False
        for place in range(clauses.starts[clause], clauses.starts[clause + 1]):
            rest.codes[end] = code = clauses.codes[place]
            end += fixed[code >> 1] == UNASSIGNED
            satisfied |= fixed[code >> 1] == 1 - (code & 1)
        rest.origin[count], rest.starts[count + 1] = clauses.origin[clause], end
        count += not satisfied
    return count


@kernel
def _list_occurrences(codes: Array, starts: Array, occurs: Array, ends: Array) -> None:
    """A counting sort, which leaves each list's start where its end was."""
    for code in codes:
        ends[code] += 1
    for code in range(1, len(ends)):
        ends[code] += ends[code - 1]
    for clause in range(len(starts) - 2, -1, -1):
        for place in span(starts, clause):
            ends[codes[place]] -= 1
            occurs[ends[codes[place]]] = clause


@kernel
def _propagate(
    codes: Array, starts: Array, occurs: Array, occurs_starts: Array, left: Array, queue: Array, fixed: Array
) -> int:
    """Fix all that unit clauses imply. `left` counts a clause's literals. Returns a false clause, or -1."""
    head, tail = 0, 0
    for clause in range(len(left)):
        if left[clause] == 0:
            return clause
        if left[clause] == 1:
            tail = _enqueue_last_literal(codes, starts, clause, queue, tail, fixed)
    while head < tail:
        for place in span(occurs_starts, queue[head] ^ 1):
            clause = int(occurs[place])
            left[clause] -= 1
            if left[clause] == 0:
                return clause
            if left[clause] == 1:
                tail = _enqueue_last_literal(codes, starts, clause, queue, tail, fixed)
        head += 1
    return -1


@inline
def _enqueue_last_literal(
    codes: Array, starts: Array, clause: Index, queue: Array, tail: int, fixed: Array
) -> int:
    for place in span(starts, clause):
        code = codes[place]
        if fixed[code >> 1] == UNASSIGNED:
            fixed[code >> 1] = 1 - (code & 1)
            queue[tail] = code
            return tail + 1
    return tail
