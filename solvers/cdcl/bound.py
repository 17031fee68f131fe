"""Branch and bound for weighted formulas: every model must lose less weight than the best so far.

A *soft literal* is one whose falsity loses weight. The bound explains itself with clauses, so that analysis
learns from it as from any other. They last only as long as their level, on a stack at the arena's bottom.
"""

from solvers.cdcl.linking import on_demand, routine
from solvers.cdcl.lookahead import look_ahead, remaining
from solvers.cdcl.minimise import clear_marks
from solvers.cdcl.state import BOUND, FREE, HEADER, NONE, ORIGIN, SIZE, State
from solvers.cdcl.trail import assign


@on_demand
def enforce_bound(s: State) -> None:
    """After propagation: find a conflict, or force the soft literals that are too heavy to give up."""
    for place in range(s.counted, s.assigned):
        s.lost[place + 1] = s.lost[place] + s.losses[s.trail[place]]
    s.counted, s.certain = s.assigned, 0
    slack, first = s.allowed - s.lost[s.assigned], s.soft_assigned
    while s.soft_assigned < s.soft_count and s.losses[s.soft_literals[s.soft_assigned] ^ 1] > slack >= 0:
        s.soft_assigned += 1
    _conclude(s, slack, first, s.soft_assigned)
    if s.conflict != NONE or s.counted < s.assigned or not (s.models and s.looking_ahead):
        return
    s.rest -= 1
    if s.rest < 0:
        began = s.ticks
        s.certain = look_ahead(s, slack)
        _conclude(s, slack - s.certain, s.soft_assigned, s.soft_count)
        clear_marks(s)
        for rank in range(s.soft_assigned, s.soft_count):
            s.charged[s.soft_literals[rank] >> 1] = 0
        # The dearer it is and the longer it has found nothing, the less often it runs.
        s.futile = min(s.futile + 1, 128) if s.conflict == NONE else 0
        s.rest = s.futile * (s.ticks - began + s.soft_count) >> 12


@routine
def _conclude(s: State, slack: int, first: int, end: int) -> None:
    """With no slack left there is a conflict. Otherwise force those of these soft literals that exceed it."""
    if slack < 0:
        s.conflict = _explain(s, -slack - 1)
        return
    forced, spare = 0, 0
    for rank in range(first, end):
        excess = remaining(s, s.soft_literals[rank]) - slack
        if excess > 0 and s.values[s.soft_literals[rank]] == FREE:
            spare = min(spare, excess - 1) if forced else excess - 1
            s.stack[forced] = s.soft_literals[rank]
            forced += 1
    # Forcing is optional, but a conflict's clause must always fit.
    if forced and s.bound_end + 2 * (HEADER + s.variables) <= s.arena_start:
        reason = _explain(s, spare)
        for place in range(forced):
            assign(s, s.stack[place], reason)


@routine
def _explain(s: State, spare: int) -> int:
    """Push a clause against the marked literals and the losses, less the latest that `spare` pays for."""
    clause = s.bound_end
    end = clause + HEADER
    for place in range(s.assigned - 1, s.level_start[1] - 1 if s.level else s.assigned, -1):
        literal = s.trail[place]
        if s.marks[literal >> 1] or s.losses[literal] > spare:
            s.arena[end] = literal ^ 1
            end += 1
        else:
            spare -= s.losses[literal]
    s.arena[clause + SIZE], s.arena[clause + ORIGIN] = end - clause - HEADER, BOUND
    s.bound_end = end
    s.ticks += s.assigned >> 2
    return clause
