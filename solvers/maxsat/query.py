"""The search of a solver on the side: CDCL with no steps to show, under assumptions and a limit."""

from solvers.arrays import Array
from solvers.cdcl.analyze import analyze, analyze_failure, conflict_level
from solvers.cdcl.arena import store_learned
from solvers.cdcl.bound import enforce_bound
from solvers.cdcl.decide import choose
from solvers.cdcl.heap import sift_up
from solvers.cdcl.linking import inline, routine
from solvers.cdcl.propagate import propagate
from solvers.cdcl.reduce import reduce, reduction_due
from solvers.cdcl.restart import note_conflict, restart, restart_due
from solvers.cdcl.state import (
    ADDED,
    ASSUMPTIONS_FAIL,
    DECIDED,
    EXHAUSTED,
    FALSE,
    FREE,
    LEARNED,
    NONE,
    OPEN,
    ORIGIN,
    SATISFIED,
    TRUE,
    State,
)
from solvers.cdcl.structure import Int32s, Int64s, Structure
from solvers.cdcl.trail import assign, backtrack, open_level
from solvers.jit import kernel

GAVE_UP = -1  # a status, beside those of `State`
MOST_BLAMED = 64
_FAR = 2000  # literals on the trail
_DECISION_TICKS = 12


class Query(Structure):
    """What is asked, besides the state's assumptions."""

    variables: int  # the formula's own
    losses: Int64s  # per literal of those
    give_up_at: int  # in conflicts
    bounding: int  # must the model lose no more than `State.allowed`?
    preferred: Int32s  # decided in this order after the assumptions, where they are still free
    preferred_count: int
    next_preferred: Int32s  # per level
    jump: int  # the levels that the last conflict undid at most, until the next decision
    blamed: Int32s  # the origins of the first reasons behind a failed assumption
    blamed_count: int


@kernel
def search(s: State, q: Query, until: int) -> int:
    """The status; OPEN if the ticks have reached `until`, or Python must make room."""
    while s.arena_end <= s.arena_room and s.watches_end <= s.watches_room:
        propagate(s)
        if q.bounding and s.conflict == NONE:
            enforce_bound(s)
        if s.conflict != NONE:
            s.conflict_level = conflict_level(s)
            if s.conflict_level == 0:
                return EXHAUSTED
            _learn(s, q)
        elif s.propagated < s.assigned:
            continue
        elif s.level < s.assumed and s.values[s.assumptions[s.level]] == FALSE:
            _blame(s, q)
            return ASSUMPTIONS_FAIL
        elif s.level >= s.assumed and s.assigned == s.variables:
            return SATISFIED
        elif s.conflicts >= q.give_up_at:
            return GAVE_UP
        elif s.ticks >= until:
            break
        elif restart_due(s):
            restart(s)
        elif reduction_due(s):
            s.ticks += (s.arena_end - s.arena_start) >> 1
            reduce(s)
        else:
            _decide(s, q)
    return OPEN


@inline
def _learn(s: State, q: Query) -> None:
    s.conflicts += 1
    analyze(s)
    note_conflict(s)
    # Thousands of assumptions would only be made again, so then the literal is asserted on a later level.
    is_far = s.level_start[s.conflict_level] - s.level_start[s.backjump_level + 1] > _FAR
    is_planned = s.conflict_level <= s.assumed or q.next_preferred[s.conflict_level - 1] < q.preferred_count
    q.jump = min(4 * q.jump + 1, s.level)  # conflicts in a row would otherwise climb down level by level
    nearer = s.conflict_level - q.jump if is_far and is_planned and s.learned_size > 1 else 0
    backtrack(s, max(nearer, s.backjump_level))
    s.ticks += 50 + 2 * s.undone + 8 * s.learned_size
    s.kept += 1
    assign(s, s.learned[0], store_learned(s, LEARNED))


@inline
def _decide(s: State, q: Query) -> None:
    """An assumption has a level even if it holds already. A free choice never gives up weight."""
    place = q.next_preferred[s.level]
    if s.level < s.assumed:
        literal = s.assumptions[s.level]
    else:
        while place < q.preferred_count and s.values[q.preferred[place]] != FREE:
            place += 1
        literal = q.preferred[place] if place < q.preferred_count else choose(s)
        literal ^= literal < 2 * q.variables and q.losses[literal] > 0
        s.ticks += _DECISION_TICKS
        s.decisions += 1
    open_level(s)
    q.next_preferred[s.level], q.jump = place, 0
    if s.values[literal] == FREE:
        assign(s, literal, DECIDED)


@inline
def _blame(s: State, q: Query) -> None:
    """The analysis leaves the variables that it visited at the front of `s.marked`."""
    count = min(MOST_BLAMED, s.variables)
    for place in range(count):
        s.marked[place] = NONE
    analyze_failure(s, s.assumptions[s.level])
    q.blamed_count = 0
    for place in range(count):
        if s.marked[place] != NONE and s.reasons[s.marked[place]] >= 0:
            q.blamed[q.blamed_count] = s.arena[s.reasons[s.marked[place]] + ORIGIN]
            q.blamed_count += 1


@kernel
def assume(s: State, literals: Array) -> None:
    """The levels of those that the last search began with too can stay."""
    same = 0
    while same < min(len(literals), s.assumed) and s.assumptions[same] == literals[same]:
        same += 1
    backtrack(s, same)
    for place in range(same, len(literals)):
        s.assumptions[place] = literals[place]
    s.assumed = len(literals)
    s.ticks += 2 * s.undone + len(literals)


@kernel
def add_clauses(s: State, literals: Array, start: int, variables: int) -> int:
    """Each ends with NONE. Returns where Python must make room before it goes on, or the end."""
    backtrack(s, 0)
    while s.variables < variables:
        _add_variable(s)
    while start < len(literals) and s.arena_end <= s.arena_room and s.watches_end <= s.watches_room:
        s.learned_size, satisfied = 0, False
        while literals[start] != NONE:
            satisfied |= s.values[literals[start]] == TRUE
            s.learned[s.learned_size] = literals[start]
            s.learned_size += s.values[literals[start]] == FREE
            start += 1
        start += 1
        if not satisfied and s.conflict == NONE:
            clause = store_learned(s, ADDED)
            if s.learned_size == 0:
                s.conflict = clause
            elif s.learned_size == 1:
                assign(s, s.learned[0], clause)
    propagate(s)
    return start


@routine
def _add_variable(s: State) -> None:
    for literal in range(2 * s.variables, 2 * s.variables + 2):
        s.watch_start[literal] = s.watch_end[literal] = s.watch_room[literal] = 0
    s.heap_size += 1
    sift_up(s, s.variables, s.heap_size - 1)
    s.variables += 1
