"""Deleting learned clauses by glue (Audemard and Simon), and compacting the arena."""

from solvers.cdcl.arena import is_settled, watch_all
from solvers.cdcl.drat import log_deletion
from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.state import CORE_GLUE, GLUE, HEADER, LEARNED, ORIGIN, SIZE, USED, State
from solvers.cdcl.tiers import tiered_badness, update_tiers

FIRST_REDUCTION = 300  # conflicts
_WORST = 2**20


@inline
def reduction_due(s: State) -> bool:
    return (s.conflicts >= s.reduce_at and s.deleting != 0) or s.arena_end > s.crowded_at


@on_demand
def reduce(s: State) -> None:
    """Delete the worse part of the learned clauses that are neither spared nor reasons on the trail."""
    s.reductions += 1
    interval = FIRST_REDUCTION + min(s.clauses >> 4, 4000) + int(100 * min(s.reductions, 40_000) ** 0.5)
    tiered, worst_share = s.tuned and s.tiering, 50
    if tiered:
        update_tiers(s)
        interval, worst_share = 1 + int(0.6 * s.hard_at * s.reductions**0.5), 75
    s.reduce_at = s.conflicts + interval
    ranks, count, candidates = s.watches, 0, 0  # the watches are rebuilt below, so their room is free
    clause = s.arena_start
    while clause < s.arena_end:
        if s.arena[clause + ORIGIN] == LEARNED:
            ranks[count] = _badness(s, clause, interval, tiered)
            candidates += ranks[count] > 0
            count += 1
        clause += HEADER + s.arena[clause + SIZE]
    low, high = 1, _WORST
    while low < high:
        middle, worse = (low + high) >> 1, 0
        for place in range(count):
            worse += ranks[place] > middle
        low, high = (low, middle) if 100 * worse < worst_share * candidates else (middle + 1, high)
    _compact(s, low)
    watch_all(s)
    s.crowded_at = max(s.crowded_at, s.arena_end + 2**20)


@inline
def _badness(s: State, clause: int, interval: int, tiered: int) -> int:
    """0 for a clause to spare. Otherwise it grows with glue, size and the time that it has lain unused."""
    if is_settled(s, clause):
        return _WORST
    size, glue = s.arena[clause + SIZE], s.arena[clause + GLUE]
    idle = (s.conflicts - s.arena[clause + USED]) & 0x7FFFFFFF
    if tiered and s.arena_end <= s.crowded_at:
        return tiered_badness(s, clause, idle, interval)
    if s.arena_end <= s.crowded_at and min(glue, size) <= CORE_GLUE:
        return 0
    return min(12 * glue + 4 * size + 32 * idle // interval, _WORST)


@inline
def _compact(s: State, threshold: int) -> None:
    clause = end = s.arena_start
    s.undone = count = 0
    while clause < s.arena_end:
        words, learned = HEADER + s.arena[clause + SIZE], s.arena[clause + ORIGIN] == LEARNED
        forced = _forced_by(s, clause)
        if learned and forced < 0 and s.watches[count] >= threshold:
            log_deletion(s, clause)
            s.undone += 1
        else:
            if forced >= 0:
                s.reasons[forced] = end
            for word in range(words):
                s.arena[end + word] = s.arena[clause + word]
            end += words
        count += learned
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
