"""Bounded variable elimination (Eén and Biere).

The clauses that hold a variable are replaced by their resolvents on it, if those are not many more. How many
more is the bound. It starts at none, and grows each time that no variable is left to try.
"""

from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.simplify.definitions import DEFINING, find_definition
from solvers.cdcl.simplify.editing import LOW, after, derive, may_go_on, put, remove
from solvers.cdcl.simplify.examples import note_learned, note_pair
from solvers.cdcl.simplify.reconstruction import push_clause, retire
from solvers.cdcl.simplify.subsumption import subsume_with
from solvers.cdcl.sorting import sort_keys
from solvers.cdcl.state import FREE, GARBAGE, HEADER, NONE, ORIGIN, SIZE, SUBSUMPTION, TRUE, State

LONGEST_RESOLVENT = 100
_MOST_OCCURRENCES = 2000
_GREATEST_BOUND = 16
_TOO_MANY = 2**30


@on_demand
def eliminate(s: State) -> bool:
    """Cheap variables first. Costs change as it goes, so it takes a share of them and sorts again."""
    while may_go_on(s):
        count = _schedule(s)
        if count == 0:
            _raise_bound(s)
            return False
        for place in range(min(count, 32 + count // 3)):
            variable = s.keys[place] & LOW
            if may_go_on(s) and _cost(s, variable) <= s.keys[place] >> 32:
                if s.values[2 * variable] == FREE:
                    _try(s, variable)
                s.touched[variable] = False
    return True


@inline
def _cost(s: State, variable: int) -> int:
    positive, negative = s.tally[2 * variable], s.tally[2 * variable + 1]
    return min(positive * negative + positive + negative, _TOO_MANY)


@inline
def _schedule(s: State) -> int:
    count = 0
    for variable in range(s.variables):
        if s.touched[variable] and s.values[2 * variable] == FREE and not s.frozen[variable]:
            s.keys[count] = _cost(s, variable) << 32 | variable
            count += 1
    sort_keys(s, count)
    s.ticks += (s.variables >> 3) + count
    return count


@inline
def _raise_bound(s: State) -> None:
    if s.elimination_bound < _GREATEST_BOUND:
        s.elimination_bound = max(2 * s.elimination_bound, 1)
        for variable in range(s.variables):
            s.touched[variable] = True


@inline
def _try(s: State, variable: int) -> None:
    if s.tally[2 * variable] + s.tally[2 * variable + 1] > _MOST_OCCURRENCES:
        return
    positive, negative = _flush(s, 2 * variable), _flush(s, 2 * variable + 1)
    pivot = 2 * variable + (negative < positive)  # the rarer literal
    defined, most = find_definition(s, pivot), positive + negative + s.elimination_bound
    resolvents = _resolve(s, pivot, defined, most, False)
    if resolvents > most:
        return
    note_pair(s, 0, resolvents, pivot, pivot)
    note_pair(s, 1, positive + negative, pivot, pivot)
    s.learned_size = 0
    note_learned(s, 2, NONE)
    added = s.arena_end
    _resolve(s, pivot, defined, most, True)
    s.found += 1
    for literal in range(2 * variable, 2 * variable + 2):
        for place in range(s.watch_start[literal], s.watch_end[literal]):
            if literal == pivot:
                push_clause(s, s.watches[place] & LOW, pivot)
            remove(s, s.watches[place] & LOW)
        s.watch_end[literal] = s.watch_start[literal]
    retire(s, pivot)
    while s.techniques >> SUBSUMPTION & 1 and added < s.arena_end and may_go_on(s):
        if s.arena[added + ORIGIN] != GARBAGE:
            subsume_with(s, added, False)
        added = after(s, added)


@routine
def _flush(s: State, literal: int) -> int:
    """Drop the removed and the satisfied clauses from its list, and count the rest."""
    end = s.watch_start[literal]
    for place in range(end, s.watch_end[literal]):
        clause, true = s.watches[place] & LOW, False
        s.ticks += 6
        if s.arena[clause + ORIGIN] != GARBAGE:
            s.ticks += s.arena[clause + SIZE] >> 2
            for entry in range(clause + HEADER, after(s, clause)):
                true |= s.values[s.arena[entry]] == TRUE
            if true:
                remove(s, clause)
            else:
                s.watches[end] = s.watches[place]
                s.arena[clause + DEFINING] = False
                end += 1
    s.watch_end[literal] = end
    return end - s.watch_start[literal]


@routine
def _resolve(s: State, pivot: int, defined: bool, most: int, adding: bool) -> int:
    """Count the resolvents that are no tautologies, until there are too many or one is too long."""
    count = 0
    for place in range(s.watch_start[pivot], s.watch_end[pivot]):
        clause = s.watches[place] & LOW
        for entry in range(clause + HEADER, after(s, clause)):
            s.marks[s.arena[entry] >> 1] = 1 + (s.arena[entry] & 1)
        for other_place in range(s.watch_start[pivot ^ 1], s.watch_end[pivot ^ 1]):
            other = s.watches[other_place] & LOW
            if defined and not (s.arena[clause + DEFINING] or s.arena[other + DEFINING]):
                continue
            size, clashes = s.arena[clause + SIZE] - 1, 0
            for entry in range(other + HEADER, after(s, other)):
                mark = s.marks[s.arena[entry] >> 1]
                size += mark == 0
                clashes += mark == 2 - (s.arena[entry] & 1)
            s.ticks += 1 + (s.arena[other + SIZE] >> 1)
            if clashes == 1:
                count += 1 if size <= LONGEST_RESOLVENT else _TOO_MANY
                if count > most:
                    break
                if adding:
                    _add_resolvent(s, pivot, clause, other)
        for entry in range(clause + HEADER, after(s, clause)):
            s.marks[s.arena[entry] >> 1] = 0
        if count > most:
            break
    return count


@inline
def _add_resolvent(s: State, pivot: int, clause: int, other: int) -> None:
    s.learned_size = 0
    for entry in range(clause + HEADER, after(s, clause)):
        if s.arena[entry] != pivot:
            put(s, s.arena[entry])
    for entry in range(other + HEADER, after(s, other)):
        if not s.marks[s.arena[entry] >> 1]:
            put(s, s.arena[entry])
    note_learned(s, 2, NONE)
    derive(s, NONE)
