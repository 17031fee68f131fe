"""Taking fixed literals out of the clauses, collecting removed clauses, and laying the lists out afresh."""

from solvers.cdcl.arena import watch_all
from solvers.cdcl.drat import log_deletion
from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.simplify.editing import (
    after,
    connect,
    derive,
    is_irredundant,
    may_go_on,
    put,
    remove,
    settle_units,
)
from solvers.cdcl.simplify.examples import note_clause, note_learned
from solvers.cdcl.state import (
    DERIVED,
    FREE,
    GARBAGE,
    GLUE,
    GONE,
    HEADER,
    LEARNED,
    NONE,
    OCCURRENCES,
    ORIGIN,
    SIZE,
    STALE,
    TRUE,
    USED,
    WATCHES,
    State,
)


@on_demand
def clean_up(s: State, noting: bool) -> None:
    """Afterwards the formula's clauses lead the arena, and all are watched."""
    settle_units(s)
    s.lists, s.propagated = STALE, s.assigned
    clause, end = s.arena_start, s.arena_end
    while clause < end and s.conflict == NONE:
        if s.arena[clause + ORIGIN] != GARBAGE:
            _apply_values(s, clause, noting)
        clause = after(s, clause)
    if s.conflict == NONE:
        _compact(s)
        watch_all(s)
        s.lists, s.walk_stale = WATCHES, True
    s.ticks += end - s.arena_start


@on_demand
def list_occurrences(s: State) -> bool:
    """The watch lists have room for every occurrence, so they serve. `s.tally` counts the live ones."""
    if s.lists != OCCURRENCES:
        s.lists = OCCURRENCES
        for literal in range(2 * s.variables):
            s.watch_end[literal] = s.watch_start[literal]
    while s.cursor < s.arena_end and may_go_on(s):
        if is_irredundant(s, s.cursor):
            connect(s, s.cursor)
            s.tried += 1
            s.ticks += 2 * s.arena[s.cursor + SIZE]
        s.cursor = after(s, s.cursor)
    for literal in range(2 * s.variables):
        s.tally[literal] = s.watch_end[literal] - s.watch_start[literal]
    return s.cursor < s.arena_end


@inline
def _apply_values(s: State, clause: int, noting: bool) -> None:
    assigned = 0
    for entry in range(clause + HEADER, after(s, clause)):
        assigned |= s.values[s.arena[entry]]
    if assigned == FREE:
        return
    s.learned_size, true, gone = 0, False, False
    for entry in range(clause + HEADER, after(s, clause)):
        true |= s.values[s.arena[entry]] == TRUE
        gone |= s.values[s.arena[entry]] == GONE
        put(s, s.arena[entry])
    if not (true or gone):
        derive(s, clause)
    if noting and is_irredundant(s, clause):
        note_clause(s, 0, clause)
        note_learned(s, 1, GARBAGE if true else DERIVED)
        s.found += 1
        s.shortened += not true
    remove(s, clause)


@inline
def _compact(s: State) -> None:
    """Learned clauses wait beyond the arena's end. A binary one is as good as any, and joins the formula."""
    clause = end = s.arena_start
    waiting = s.arena_end
    s.irredundant = s.irredundant_literals = 0
    while clause < s.arena_end:
        words = HEADER + s.arena[clause + SIZE]
        if s.arena[clause + ORIGIN] == LEARNED and s.arena[clause + SIZE] == 2:
            s.arena[clause + ORIGIN], s.arena[clause + GLUE], s.arena[clause + USED] = DERIVED, 0, 0
            s.kept -= 1
        if s.arena[clause + ORIGIN] == GARBAGE:
            if words > HEADER + 1:  # a proof keeps its units
                log_deletion(s, clause)
        elif s.arena[clause + ORIGIN] == LEARNED:
            waiting = _move(s, clause, waiting, words)
        else:
            end = _move(s, clause, end, words)
            s.irredundant += 1
            s.irredundant_literals += words - HEADER
        clause += words
    s.arena_end = _move(s, s.arena_end, end, waiting - s.arena_end)


@inline
def _move(s: State, source: int, target: int, words: int) -> int:
    for word in range(words):
        s.arena[target + word] = s.arena[source + word]
    return target + words
