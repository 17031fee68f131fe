"""Finding the clauses that define a variable. Two clauses outside a definition need not be resolved."""

from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.minimise import clear_marks, mark
from solvers.cdcl.simplify.editing import LOW, after
from solvers.cdcl.state import GLUE, HEADER, NONE, SIZE, State

DEFINING = GLUE  # the formula's clauses have no glue, so the field says whether one is in the definition
_COLUMNS = (0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000)  # a truth table of five variables
_MOST_SEEDS = 6
_MOST_OCCURRENCES = 60


@on_demand
def find_definition(s: State, pivot: int) -> bool:
    """Flag the clauses of a definition of the literal's variable, if one is found."""
    if _find_conjunction(s, pivot) or _find_conjunction(s, pivot ^ 1):
        return True
    if s.tally[pivot] + s.tally[pivot ^ 1] <= _MOST_OCCURRENCES:
        seeds = 0
        for place in range(s.watch_start[pivot], s.watch_end[pivot]):
            seed = s.watches[place] & LOW
            if 3 <= s.arena[seed + SIZE] <= len(_COLUMNS) and seeds < _MOST_SEEDS:
                seeds += 1
                if _find_by_table(s, pivot, seed):
                    return True
    return False


@routine
def _forget_definition(s: State, pivot: int) -> None:
    for literal in range(pivot & ~1, (pivot | 1) + 1):
        for place in range(s.watch_start[literal], s.watch_end[literal]):
            s.arena[(s.watches[place] & LOW) + DEFINING] = False


@routine
def _find_conjunction(s: State, output: int) -> bool:
    """The output implies each input by a binary clause, and all the inputs imply it by one more."""
    _mark_implied(s, output, 1)
    found = NONE
    for place in range(s.watch_start[output], s.watch_end[output]):
        clause = s.watches[place] & LOW
        entry, end = clause + HEADER, after(s, clause)
        while entry < end and (s.arena[entry] == output or s.present[s.arena[entry] ^ 1]):
            entry += 1
        if entry == end:
            found = clause
            break
    _mark_implied(s, output, 0)
    if found == NONE:
        return False
    s.arena[found + DEFINING] = True
    for entry in range(found + HEADER, after(s, found)):
        s.present[s.arena[entry] ^ 1] = True
    for place in range(s.watch_start[output ^ 1], s.watch_end[output ^ 1]):
        clause = s.watches[place] & LOW
        if s.arena[clause + SIZE] == 2:
            s.arena[clause + DEFINING] = s.present[_other(s, clause, output ^ 1)]
    for entry in range(found + HEADER, after(s, found)):
        s.present[s.arena[entry] ^ 1] = False
    return True


@routine
def _mark_implied(s: State, output: int, present: int) -> None:
    for place in range(s.watch_start[output ^ 1], s.watch_end[output ^ 1]):
        clause = s.watches[place] & LOW
        if s.arena[clause + SIZE] == 2:
            s.present[_other(s, clause, output ^ 1)] = present


@inline
def _other(s: State, binary: int, literal: int) -> int:
    return s.arena[binary + HEADER] ^ s.arena[binary + HEADER + 1] ^ literal


@inline
def _find_by_table(s: State, pivot: int, seed: int) -> bool:
    """Take the clauses over about the seed's variables. They define the pivot if they fail without it.

    That covers if-then-else, parity and majority.
    """
    table = _satisfying_rows(s, pivot, seed)
    for literal in range(pivot & ~1, (pivot | 1) + 1):
        for place in range(s.watch_start[literal], s.watch_end[literal]):
            clause, unmarked = s.watches[place] & LOW, -1
            if table and s.arena[clause + SIZE] <= len(_COLUMNS):
                for entry in range(clause + HEADER, after(s, clause)):
                    unmarked += not s.marks[s.arena[entry] >> 1]
                related = s.arena[clause + SIZE] > 2 and s.marked_size < len(_COLUMNS)
                if unmarked == 0 or (unmarked == 1 and related):
                    table &= _satisfying_rows(s, pivot, clause)
            s.ticks += 2
    clear_marks(s)
    if table:
        _forget_definition(s, pivot)
    return table == 0


@routine
def _satisfying_rows(s: State, pivot: int, clause: int) -> int:
    """Flag the clause and give its variables columns. Returns the rows where it holds without the pivot."""
    s.arena[clause + DEFINING], rows = True, 0
    for entry in range(clause + HEADER, after(s, clause)):
        literal = s.arena[entry]
        if literal >> 1 != pivot >> 1:
            if not s.marks[literal >> 1]:
                mark(s, literal >> 1, s.marked_size + 1)
            rows |= _COLUMNS[s.marks[literal >> 1] - 1] ^ (LOW if literal & 1 else 0)
    return rows
