"""Gaussian elimination over the formula's parity constraints, which resolution is very bad at.

If some of them add up to 0 = 1, the formula is refuted. Otherwise, if they are most of the formula, a
solution of theirs becomes the phases.
"""

from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.simplify.editing import REFUTED, after
from solvers.cdcl.simplify.examples import note_clause
from solvers.cdcl.simplify.lookup import index_clauses, leads_parity
from solvers.cdcl.state import HEADER, MATRIX_WORDS, NONE, SIZE, State

_LONGEST = 8
_MOST_TICKS = 8_000_000
_PEELINGS = 30


@on_demand
def solve_parities(s: State) -> None:
    """A row of the matrix in `s.keys` has a bit for each variable, the sum, and each row added into it."""
    index_clauses(s, _LONGEST)
    clause, rows, covered = s.arena_start, 0, 0
    while clause < s.arena_end:
        if 2 < s.arena[clause + SIZE] <= _LONGEST and leads_parity(s, clause):
            s.work[rows] = clause
            rows += 1
            covered += 1 << s.arena[clause + SIZE] - 1
        clause = after(s, clause)
    s.tried, mostly = rows, 4 * covered >= 3 * s.irredundant
    if not mostly:
        rows = _peel(s, rows)
    columns = _number_variables(s, rows)
    width = (columns + rows >> 6) + 1
    if rows == 0 or rows * width > MATRIX_WORDS:
        return
    _fill(s, rows, columns, width)
    give_up_at = s.ticks + _MOST_TICKS
    for row in range(rows):
        pivot = _pivot(s, row * width, columns)
        if pivot == columns and _bit(s, row * width, columns):
            _refute(s, row * width, rows, columns)
            return
        if s.ticks > give_up_at:
            return
        for other in range(rows if pivot < columns else 0):
            if other != row and _bit(s, other * width, pivot):
                for word in range(width):
                    s.keys[other * width + word] ^= s.keys[row * width + word]
                s.ticks += width >> 3
        s.ticks += rows >> 1
    if mostly and s.models == 0 and s.following_phases:
        _follow_solution(s, rows, columns, width)


@inline
def _bit(s: State, start: int, column: int) -> int:
    return s.keys[start + (column >> 6)] >> (column & 63) & 1


@inline
def _flip(s: State, start: int, column: int) -> None:
    s.keys[start + (column >> 6)] ^= 1 << (column & 63)


@inline
def _pivot(s: State, start: int, columns: int) -> int:
    column = 0
    while column < columns and not _bit(s, start, column):
        column += 1 if s.keys[start + (column >> 6)] else 64
    return min(column, columns)


@inline
def _peel(s: State, rows: int) -> int:
    """A constraint with a variable of its own is in no contradiction. Circuits are mostly such."""
    for variable in range(s.variables):
        s.tally[variable] = 0
    for row in range(rows):
        for entry in range(s.work[row] + HEADER, after(s, s.work[row])):
            s.tally[s.arena[entry] >> 1] += 1
    for _ in range(_PEELINGS):
        kept = 0
        for row in range(rows):
            clause, loose = s.work[row], 0
            for entry in range(clause + HEADER, after(s, clause)):
                loose |= s.tally[s.arena[entry] >> 1] == 1
            for entry in range(clause + HEADER, after(s, clause)):
                s.tally[s.arena[entry] >> 1] -= loose
            s.work[kept] = clause
            kept += 1 - loose
        s.ticks += rows
        rows = kept
    return rows


@inline
def _number_variables(s: State, rows: int) -> int:
    """`s.tally` gives a variable's column, and `s.stack` a column's variable."""
    for variable in range(s.variables):
        s.tally[variable] = NONE
    columns = 0
    for row in range(rows):
        for entry in range(s.work[row] + HEADER, after(s, s.work[row])):
            if s.tally[s.arena[entry] >> 1] == NONE:
                s.tally[s.arena[entry] >> 1], s.stack[columns] = columns, s.arena[entry] >> 1
                columns += 1
    return columns


@inline
def _fill(s: State, rows: int, columns: int, width: int) -> None:
    for word in range(rows * width):
        s.keys[word] = 0
    for row in range(rows):
        _flip(s, row * width, columns)
        _flip(s, row * width, columns + 1 + row)
        for entry in range(s.work[row] + HEADER, after(s, s.work[row])):
            _flip(s, row * width, s.tally[s.arena[entry] >> 1])
            if s.arena[entry] & 1:
                _flip(s, row * width, columns)


@inline
def _refute(s: State, start: int, rows: int, columns: int) -> None:
    """Leave the constraints that add up to it at the front of `s.work`, for `parity_proof`."""
    for row in range(rows):
        if _bit(s, start, columns + 1 + row):
            note_clause(s, 0, s.work[row])
            s.work[s.found] = s.work[row]
            s.found += 1
    s.conflict, s.unproved_parities = REFUTED, s.found


@inline
def _follow_solution(s: State, rows: int, columns: int, width: int) -> None:
    """Variables that are no row's pivot are false."""
    for column in range(columns):
        s.phases[s.stack[column]], s.target[s.stack[column]] = 1, NONE
    for row in range(rows):
        pivot = _pivot(s, row * width, columns)
        if pivot < columns:
            s.phases[s.stack[pivot]] = 1 - _bit(s, row * width, columns)
        note_clause(s, 0, s.work[row])
        s.found += 1
