"""What the techniques share: adding and removing clauses, fixing literals, and knowing when to pause.

Every clause that they add follows from the others by unit propagation, so it is a line of a DRAT proof as it
stands. A removed clause stays in the arena, and in the proof, until `cleanup` collects it.
"""

from solvers.cdcl.arena import append_clause, reserve_watches, watch
from solvers.cdcl.drat import log_learned
from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.propagate import propagate
from solvers.cdcl.state import (
    DECIDED,
    DERIVED,
    FALSE,
    FIXED,
    FREE,
    GARBAGE,
    GLUE,
    HEADER,
    LEARNED,
    NONE,
    OCCURRENCES,
    ORIGIN,
    SIZE,
    STEP_WORDS,
    TRUE,
    USED,
    WATCHES,
    State,
)
from solvers.cdcl.trail import assign, open_level

REFUTED = -2  # in `s.conflict`, until the step ends
LOW = 0xFFFFFFFF  # the clause or variable in a key or an occurrence


@inline
def may_go_on(s: State) -> bool:
    """Is there time and room left in this step?"""
    return s.ticks < s.step_until and s.written < STEP_WORDS and s.conflict == NONE


@inline
def is_irredundant(s: State, clause: int) -> bool:
    """Part of the formula as it now stands, so neither learned nor removed."""
    return s.arena[clause + ORIGIN] != LEARNED and s.arena[clause + ORIGIN] != GARBAGE


@inline
def after(s: State, clause: int) -> int:
    """Where its literals end, and the next clause begins."""
    return clause + HEADER + s.arena[clause + SIZE]


@inline
def put(s: State, literal: int) -> None:
    s.learned[s.learned_size] = literal
    s.learned_size += 1


@on_demand
def derive(s: State, model: int) -> int:
    """Add the clause in `s.learned`, and return it if it is stored. It is learned if the model clause is.

    Literals that repeat or are false at level 0 go first. A unit is fixed rather than stored.
    """
    if not _tidy(s):
        return NONE
    s.written += HEADER + s.learned_size
    s.ticks += 4 * s.learned_size
    if s.learned_size == 0:
        s.conflict = REFUTED
        return NONE
    log_learned(s)
    if s.learned_size == 1:
        assign(s, s.learned[0], DERIVED)
        return NONE
    if model != NONE and s.arena[model + ORIGIN] == LEARNED:
        clause = append_clause(s, LEARNED)
        s.arena[clause + GLUE] = min(s.arena[model + GLUE], s.learned_size)
        s.arena[clause + USED] = s.arena[model + USED]
        s.kept += 1
    else:
        clause = append_clause(s, DERIVED)
        s.arena[clause + GLUE] = s.arena[clause + USED] = 0
        _count(s, clause, 1)
    if s.lists == WATCHES or s.lists == OCCURRENCES:
        reserve_watches(s, clause)
        if s.lists == WATCHES:
            watch(s, clause)
        else:
            connect(s, clause)
    return clause


@on_demand
def remove(s: State, clause: int) -> None:
    if s.arena[clause + ORIGIN] == LEARNED:
        s.kept -= 1
    else:
        _count(s, clause, -1)
    s.arena[clause + ORIGIN] = GARBAGE


@routine
def connect(s: State, clause: int) -> None:
    """List the clause under each of its literals, with its signature in the high half."""
    occurrence = signature(s, clause) << 32 | clause
    for entry in range(clause + HEADER, after(s, clause)):
        s.watches[s.watch_end[s.arena[entry]]] = occurrence
        s.watch_end[s.arena[entry]] += 1


@inline
def signature(s: State, clause: int) -> int:
    """A bit for each variable, modulo 31."""
    bits = 0
    for entry in range(clause + HEADER, after(s, clause)):
        bits |= 1 << ((s.arena[entry] >> 1) * 40503 & 0xFFFF) * 31 // 65536
    return bits


@on_demand
def settle_units(s: State) -> None:
    """Make level 0 stand without its reasons, so that those may be removed or moved."""
    for place in range(s.fixed, s.assigned):
        variable = s.trail[place] >> 1
        if s.reasons[variable] >= s.arena_start:
            s.learned[0], s.learned_size = s.trail[place], 1
            log_learned(s)
            origin = s.arena[s.reasons[variable] + ORIGIN]
            s.reasons[variable] = FIXED - origin if origin >= 0 and place < s.shown else DERIVED
    s.fixed = s.assigned


@on_demand
def suppose(s: State, literal: int) -> bool:
    """Decide the literal on the side, where no step shows it, and propagate. False on a conflict."""
    open_level(s)
    assign(s, literal, DECIDED)
    propagate(s)
    return s.conflict == NONE


@on_demand
def propagate_units(s: State) -> None:
    propagate(s)


@routine
def retract(s: State, level: int) -> None:
    """Undo suppositions. Unlike backtracking, it leaves the phases and the order of decisions alone."""
    if s.level > level:
        start = s.level_start[level + 1]
        for place in range(start, s.assigned):
            s.values[s.trail[place]] = s.values[s.trail[place] ^ 1] = FREE
        s.assigned = s.propagated = start
        s.level, s.conflict = level, NONE


@inline
def _tidy(s: State) -> bool:
    """False if the clause is a tautology or true at level 0."""
    size, needed = 0, True
    for place in range(s.learned_size):
        literal = s.learned[place]
        value = s.values[literal] if s.levels[literal >> 1] == 0 else FREE
        needed &= value != TRUE and not s.present[literal ^ 1]
        if value != FALSE and not s.present[literal]:
            s.present[literal] = True
            s.learned[size] = literal
            size += 1
    for place in range(size):
        s.present[s.learned[place]] = False
    s.learned_size = size
    return needed


@inline
def _count(s: State, clause: int, change: int) -> None:
    s.irredundant += change
    for entry in range(clause + HEADER, after(s, clause)):
        s.touched[s.arena[entry] >> 1] = True
        if s.lists == OCCURRENCES:
            s.tally[s.arena[entry]] += change
