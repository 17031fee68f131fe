"""Vivification (Piette et al.; Luo et al. for learned clauses).

The literals of a clause are supposed false, one after another. When the other clauses then give a conflict,
or make one of its literals true, only the suppositions that took part are needed. Common literals come first,
and clauses that begin alike are neighbours, so that they share their propagation.
"""

from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.minimise import SEEN, clear_marks, mark
from solvers.cdcl.simplify.editing import (
    LOW,
    after,
    derive,
    is_irredundant,
    may_go_on,
    propagate_units,
    put,
    remove,
    retract,
    suppose,
)
from solvers.cdcl.simplify.examples import note_clause, note_learned
from solvers.cdcl.sorting import sort_keys
from solvers.cdcl.state import (
    DECIDED,
    DERIVED,
    FALSE,
    FREE,
    GARBAGE,
    GLUE,
    HEADER,
    LEARNED,
    NONE,
    ORIGIN,
    SIZE,
    TRUE,
    USED,
    VIVIFIED,
    State,
)

_LONGEST = 200
_MOST_CANDIDATES = 20_000


@on_demand
def vivify(s: State, learned: bool) -> bool:
    """Try the clauses that have not had their turn. Once all have, they may have another."""
    count, done = _schedule(s, learned), 0
    while done < count and may_go_on(s):
        _vivify_clause(s, s.keys[done] & LOW)
        done += 1
    retract(s, 0)
    if done < count or count == _MOST_CANDIDATES:
        return True
    clause = s.arena_start
    while clause < s.arena_end:
        if (s.arena[clause + ORIGIN] == LEARNED) == learned:
            s.arena[clause + USED] &= ~VIVIFIED
        clause = after(s, clause)
    return False


@inline
def _schedule(s: State, learned: bool) -> int:
    for literal in range(2 * s.variables):
        s.tally[literal] = 0
    clause, count = s.arena_start, 0
    while clause < s.arena_end and count < _MOST_CANDIDATES:
        if learned:
            wanted = s.arena[clause + ORIGIN] == LEARNED and s.arena[clause + GLUE] <= s.tier_two
        else:
            wanted = is_irredundant(s, clause)
        if wanted and 2 < s.arena[clause + SIZE] <= _LONGEST and not s.arena[clause + USED] & VIVIFIED:
            s.keys[count] = clause
            count += 1
            for entry in range(clause + HEADER, after(s, clause)):
                s.tally[s.arena[entry]] += 1
        clause = after(s, clause)
    for place in range(count):
        clause = s.keys[place]
        _sort_literals(s, clause, 3)
        key = int(learned and s.arena[clause + GLUE] > s.tier_one)
        for rank in range(3):
            key = key << 10 | (s.stack[rank] * 40503 >> 6) & 1023
        s.keys[place] = key << 32 | clause
    sort_keys(s, count)
    return count


@routine
def _sort_literals(s: State, clause: int, wanted: int) -> None:
    """Into `s.stack`, with so many of the commonest in order at the front."""
    size = s.arena[clause + SIZE]
    for place in range(size):
        s.stack[place] = s.arena[clause + HEADER + place]
    for place in range(wanted):
        best, most = place, 0
        for other in range(place, size):
            score = s.tally[s.stack[other]] << 32 | s.stack[other]
            if score > most:
                best, most = other, score
        s.stack[place], s.stack[best] = s.stack[best], s.stack[place]
    s.ticks += 1 + (wanted * size >> 3)


@inline
def _vivify_clause(s: State, clause: int) -> None:
    s.arena[clause + USED] |= VIVIFIED
    size = s.arena[clause + SIZE]
    for entry in range(clause + HEADER, after(s, clause)):
        variable = s.arena[entry] >> 1
        if s.values[s.arena[entry]] == TRUE:
            if s.levels[variable] == 0:
                return
            if s.reasons[variable] == clause:
                retract(s, s.levels[variable] - 1)
    _sort_literals(s, clause, size)
    s.ignored = clause
    true = _falsify(s, size)
    s.ignored = NONE
    culprit = s.conflict if true == NONE else s.reasons[true >> 1]
    _collect_needed(s, clause if culprit == NONE else culprit, true, size)
    if s.conflict != NONE:
        retract(s, s.level - 1)
    elif culprit == NONE and s.learned_size == size:
        _try_without_last(s)
    if s.learned_size < size:
        _report(s, clause, DERIVED)
        retract(s, s.levels[s.learned[1] >> 1] - 1 if s.learned_size > 1 else 0)
        derive(s, clause)
        remove(s, clause)
        propagate_units(s)
    elif true != NONE and s.arena[clause + ORIGIN] == LEARNED and s.arena[clause + GLUE] > s.tier_one:
        _report(s, clause, GARBAGE)
        remove(s, clause)


@inline
def _falsify(s: State, size: int) -> int:
    """Suppose the sorted literals false until there is a conflict, or one is true. Returns that one."""
    level = 0
    for place in range(size):
        literal = s.stack[place]
        if level < s.level and s.trail[s.level_start[level + 1]] == literal ^ 1:
            level += 1
        elif s.values[literal] != FALSE or s.levels[literal >> 1] > level:
            retract(s, level)
            if s.values[literal] != FREE:
                return literal
            level += 1
            if not suppose(s, literal ^ 1):
                return NONE
    retract(s, level)
    return NONE


@inline
def _collect_needed(s: State, culprit: int, true: int, size: int) -> None:
    """Into `s.learned`, latest first: the true literal, and the suppositions that the culprit rests on."""
    s.learned_size = visited = 0
    if true != NONE:
        put(s, true)
    while True:
        if culprit >= 0:
            s.ticks += 2
            for entry in range(culprit + HEADER, after(s, culprit)):
                variable = s.arena[entry] >> 1
                if not s.marks[variable] and s.levels[variable] > 0:
                    mark(s, variable, SEEN)
        if visited == s.marked_size:
            break
        culprit = s.reasons[s.marked[visited]]
        visited += 1
    for place in range(size - 1, -1, -1):
        if s.marks[s.stack[place] >> 1] and s.reasons[s.stack[place] >> 1] == DECIDED:
            put(s, s.stack[place])
    clear_marks(s)


@inline
def _try_without_last(s: State) -> None:
    """With the others false the clause forces its last literal. If that fails, the literal is of no use."""
    retract(s, s.level - 1)
    if not suppose(s, s.learned[0]):
        s.learned_size -= 1
        for place in range(s.learned_size):
            s.learned[place] = s.learned[place + 1]
    retract(s, s.level - 1)


@routine
def _report(s: State, clause: int, outcome: int) -> None:
    note_clause(s, 0, clause)
    note_learned(s, 1, outcome)
    s.found += 1
    s.shortened += outcome == DERIVED
