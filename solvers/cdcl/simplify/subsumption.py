"""Subsumption and strengthening (Eén and Biere).

A clause makes any other that contains it needless. If it does so but for one literal, which the other has
negated, then resolving the two takes that literal out of the other.
"""

from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.simplify.editing import (
    LOW,
    after,
    derive,
    is_irredundant,
    may_go_on,
    put,
    remove,
    signature,
)
from solvers.cdcl.simplify.examples import note_clause, note_learned
from solvers.cdcl.state import DERIVED, GARBAGE, HEADER, NONE, ORIGIN, SIZE, USED, VIVIFIED, State

_LONGEST = 100
_MOST_OCCURRENCES = 2000


@on_demand
def subsume(s: State) -> bool:
    """Try each clause against the rest. A sweep may span rounds, so its number is noted in each clause."""
    while s.cursor < s.arena_end and may_go_on(s):
        clause, s.cursor = s.cursor, after(s, s.cursor)
        if is_irredundant(s, clause) and s.arena[clause + USED] & ~VIVIFIED != s.sweeps + 1:
            s.arena[clause + USED] = s.arena[clause + USED] & VIVIFIED | s.sweeps + 1
            subsume_with(s, clause, True)
    s.sweeps += s.cursor == s.arena_end
    return s.cursor < s.arena_end


@on_demand
def subsume_with(s: State, clause: int, noting: bool) -> None:
    """Any clause that it acts on contains its rarest variable."""
    rarest, fewest = NONE, _MOST_OCCURRENCES
    for entry in range(clause + HEADER, after(s, clause)):
        literal = s.arena[entry]
        if s.tally[literal] + s.tally[literal ^ 1] < fewest:
            rarest, fewest = literal, s.tally[literal] + s.tally[literal ^ 1]
    s.ticks += 8 + s.arena[clause + SIZE]
    if rarest == NONE or s.arena[clause + SIZE] > _LONGEST:
        return
    for entry in range(clause + HEADER, after(s, clause)):
        s.marks[s.arena[entry] >> 1] = 1 + (s.arena[entry] & 1)
    bits = signature(s, clause) << 32
    for literal in range(rarest & ~1, (rarest | 1) + 1):
        count = s.watch_end[literal] - s.watch_start[literal]
        s.ticks += 6 + (count >> 2)
        for place in range(count):  # by its place, as strengthening may move the list
            occurrence = s.watches[s.watch_start[literal] + place]
            if occurrence & bits == bits and occurrence & LOW != clause:
                _compare(s, clause, occurrence & LOW, noting)
    for entry in range(clause + HEADER, after(s, clause)):
        s.marks[s.arena[entry] >> 1] = 0


@inline
def _compare(s: State, clause: int, other: int, noting: bool) -> None:
    s.ticks += 4
    if s.arena[other + ORIGIN] == GARBAGE or s.arena[other + SIZE] < s.arena[clause + SIZE]:
        return
    s.ticks += s.arena[other + SIZE] >> 1
    shared = negated = 0
    for entry in range(other + HEADER, after(s, other)):
        mark = s.marks[s.arena[entry] >> 1]
        shared += mark != 0
        negated += mark == 2 - (s.arena[entry] & 1)
    if shared < s.arena[clause + SIZE] or negated > 1:
        return
    s.learned_size = 0
    if negated:
        for entry in range(other + HEADER, after(s, other)):
            if s.marks[s.arena[entry] >> 1] != 2 - (s.arena[entry] & 1):
                put(s, s.arena[entry])
        derive(s, NONE)
    if noting:
        note_clause(s, 0, other)
        note_learned(s, 1, DERIVED if negated else GARBAGE)
        note_clause(s, 2, clause)
        s.found += 1
        s.shortened += negated
    remove(s, other)
