"""Storing clauses and their watches.

A watch is one word: a blocker, some other literal of the clause, in the low half and the clause in the high
half. A binary clause is stored complemented: the sign tells propagation that it need not visit it.
"""

from solvers.cdcl.linking import inline, routine
from solvers.cdcl.state import GLUE, HEADER, ORIGIN, SIZE, TRUE, USED, VIVIFIED, State

BLOCKER = 0xFFFFFFFF


@inline
def room_for(occurrences: int) -> int:
    return occurrences + (occurrences >> 1) + 2


@routine
def store_learned(s: State, origin: int) -> int:
    """Copy `s.learned` into the arena as a new clause, and watch its first two literals."""
    clause = append_clause(s, origin)
    reserve_watches(s, clause)
    watch(s, clause)
    return clause


@inline
def append_clause(s: State, origin: int) -> int:
    clause, size = s.arena_end, s.learned_size
    s.arena_end += HEADER + size
    s.arena[clause + SIZE] = size
    s.arena[clause + ORIGIN] = origin
    s.arena[clause + GLUE] = s.glue
    s.arena[clause + USED] = s.conflicts & ~VIVIFIED
    for place in range(size):
        s.arena[clause + HEADER + place] = s.learned[place]
    return clause


@inline
def reserve_watches(s: State, clause: int) -> None:
    for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
        literal = s.arena[entry]
        s.occurrences[literal] += 1
        if s.occurrences[literal] > s.watch_room[literal]:
            _move_watches(s, literal)


@inline
def _lay_out_watches(s: State) -> None:
    """Empty lists, each with room for all the clauses that hold its literal."""
    for literal in range(2 * s.variables):
        s.occurrences[literal] = 0
    clause = s.arena_start
    while clause < s.arena_end:
        end = clause + HEADER + s.arena[clause + SIZE]
        for place in range(clause + HEADER, end):
            s.occurrences[s.arena[place]] += 1
        clause = end
    s.watches_end = 0
    for literal in range(2 * s.variables):
        s.watch_start[literal] = s.watch_end[literal] = s.watches_end
        s.watch_room[literal] = room_for(s.occurrences[literal])
        s.watches_end += s.watch_room[literal]


@routine
def watch_all(s: State) -> None:
    """Fill the lists afresh, with the binary clauses at the front of each."""
    _lay_out_watches(s)
    for longer in range(2):
        clause = s.arena_start
        while clause < s.arena_end:
            if (s.arena[clause + SIZE] > 2) == longer and not is_settled(s, clause):
                watch(s, clause)
            clause += HEADER + s.arena[clause + SIZE]


@routine
def is_settled(s: State, clause: int) -> bool:
    """Is it true at level 0, and so for good?"""
    settled = False
    if s.level == 0 or s.level_start[1] > 0:
        for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
            settled |= (s.values[s.arena[entry]] == TRUE) & (s.levels[s.arena[entry] >> 1] == 0)
    return settled


@inline
def watch(s: State, clause: int) -> None:
    size = s.arena[clause + SIZE]
    if size > 1:
        for side in range(2):
            literal, blocker = s.arena[clause + HEADER + side], s.arena[clause + HEADER + 1 - side]
            s.watches[s.watch_end[literal]] = (~clause if size == 2 else clause) << 32 | blocker
            s.watch_end[literal] += 1


@inline
def _move_watches(s: State, literal: int) -> None:
    start, count = s.watch_start[literal], s.watch_end[literal] - s.watch_start[literal]
    for place in range(count):
        s.watches[s.watches_end + place] = s.watches[start + place]
    s.watch_start[literal], s.watch_end[literal] = s.watches_end, s.watches_end + count
    s.watch_room[literal] = 2 * s.occurrences[literal]
    s.watches_end += s.watch_room[literal]
