"""Deleting learned clauses by glue (Audemard and Simon), and compacting the arena."""

from solvers.cdcl.arena import watch_all
from solvers.cdcl.drat import log_deletion
from solvers.cdcl.state import GLUE, HEADER, LEARNED, ORIGIN, SIZE, USED, State
from solvers.jit import inline, routine

FIRST_REDUCTION = 1000  # conflicts
MOST_WORDS = 2**26  # of learned clauses; beyond this they are deleted whatever the settings say
_WORST = 2**20


@inline
def reduction_due(s: State) -> bool:
    return s.conflicts >= s.reduce_at and s.deleting != 0


@routine
def reduce(s: State) -> None:
    """Delete the worse half of the learned clauses, sparing those that are reasons on the trail."""
    s.reductions += 1
    interval = FIRST_REDUCTION + int(300 * min(s.reductions, 10_000) ** 0.5)
    s.reduce_at = s.conflicts + interval
    ranks, count = s.watches, 0  # the watches are rebuilt below, so their room is free
    clause = s.arena_start
    while clause < s.arena_end:
        if s.arena[clause + ORIGIN] == LEARNED:
            ranks[count] = _badness(s, clause, interval)
            count += 1
        clause += HEADER + s.arena[clause + SIZE]
    low, high = 0, _WORST
    while low < high:
        middle, better = (low + high) >> 1, 0
        for place in range(count):
            better += ranks[place] <= middle
        low, high = (low, middle) if 2 * better >= count else (middle + 1, high)
    _compact(s, max(low, 1), interval)
    watch_all(s)


@inline
def _badness(s: State, clause: int, interval: int) -> int:
    size, glue = s.arena[clause + SIZE], s.arena[clause + GLUE]
    if size <= 2:
        return 0
    idle = (s.conflicts - s.arena[clause + USED]) & 0x7FFFFFFF
    return min(glue * 16 + 64 * idle // interval, _WORST)


@inline
def _compact(s: State, threshold: int, interval: int) -> None:
    s.undone = 0
    clause = end = s.arena_start
    while clause < s.arena_end:
        words = HEADER + s.arena[clause + SIZE]
        forced = _forced_by(s, clause)
        if forced < 0 and s.arena[clause + ORIGIN] == LEARNED and _badness(s, clause, interval) >= threshold:
            log_deletion(s, clause)
            s.undone += 1
        else:
            if forced >= 0:
                s.reasons[forced] = end
            for word in range(words):
                s.arena[end + word] = s.arena[clause + word]
            end += words
        clause += words
    s.arena_end = end
    s.kept -= s.undone


@inline
def _forced_by(s: State, clause: int) -> int:
    """The variable whose reason the clause is, or -1. Its literal is one of the two watched."""
    for entry in range(clause + HEADER, clause + HEADER + min(s.arena[clause + SIZE], 2)):
        literal = s.arena[entry]
        if s.values[literal] > 0 and s.reasons[literal >> 1] == clause:
            return literal >> 1
    return -1
