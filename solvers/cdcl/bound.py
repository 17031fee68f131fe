"""Branch and bound for weighted formulas: every model must lose less weight than the best so far.

The bound explains itself with clauses, so conflict analysis learns from it as from any other. They are
needed only while their level stands, and live on a stack at the bottom of the arena.
"""

from solvers.cdcl.state import BOUND, FREE, HEADER, ORIGIN, SIZE, State
from solvers.cdcl.trail import assign
from solvers.jit import inline, routine


@inline
def count_losses(s: State) -> None:
    for place in range(s.counted, s.assigned):
        s.lost[place + 1] = s.lost[place] + s.losses[s.trail[place]]
    s.counted = s.assigned


@routine
def enforce_bound(s: State) -> None:
    """After propagation: find a conflict, or force the wishes that are too heavy to give up."""
    count_losses(s)
    slack = s.allowed - s.lost[s.assigned]
    if slack < 0:
        s.conflict = _explain(s, -slack - 1)
        return
    if s.bound_end + 2 * (HEADER + s.variables) > s.arena_start:
        return
    first, lightest = s.granted, 0
    while s.granted < s.wish_count and s.losses[s.wishes[s.granted] ^ 1] > slack:
        if s.values[s.wishes[s.granted]] == FREE:
            lightest = s.losses[s.wishes[s.granted] ^ 1]
        s.granted += 1
    if lightest:
        reason = _explain(s, lightest - slack - 1)
        for place in range(first, s.granted):
            if s.values[s.wishes[place]] == FREE:
                assign(s, s.wishes[place], reason)


@routine
def _explain(s: State, spare: int) -> int:
    """Push a clause of the wishes given up, leaving out the latest ones as far as `spare` weight allows."""
    clause = s.bound_end
    end = clause + HEADER
    for place in range(s.assigned - 1, -1, -1):
        literal = s.trail[place]
        if s.levels[literal >> 1] == 0:
            break
        if s.losses[literal] <= spare:
            spare -= s.losses[literal]
        else:
            s.arena[end] = literal ^ 1
            end += 1
    s.arena[clause + SIZE], s.arena[clause + ORIGIN] = end - clause - HEADER, BOUND
    s.bound_end = end
    return clause
