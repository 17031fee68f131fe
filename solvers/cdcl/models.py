"""Keeping a model, and ruling it out to find the next."""

from solvers.cdcl.analyze import raise_latest
from solvers.cdcl.arena import store_learned
from solvers.cdcl.linking import on_demand, routine
from solvers.cdcl.simplify.reconstruction import extend_model
from solvers.cdcl.state import ADDED, DECIDED, EXHAUSTED, State
from solvers.cdcl.trail import assign, backtrack


@routine
def keep_model(s: State) -> None:
    s.models += 1
    s.ticks += s.variables >> 2
    for variable in range(s.variables):
        s.best[variable] = s.values[2 * variable] > 0
    if s.gone:
        extend_model(s)
    if s.weighted:
        s.allowed = s.lost[s.assigned] - 1


@on_demand
def block_model(s: State) -> None:
    """Add a clause against the values of the first `s.distinct` variables, and jump back until it can hold.

    While the decisions are on those variables, they stand for all that they imply.
    """
    s.learned_size, implied = 0, True
    for place in range(s.assigned):
        variable = s.trail[place] >> 1
        decided = s.reasons[variable] == DECIDED
        if variable >= s.distinct:
            implied &= not decided
        elif decided or not implied:
            s.learned[s.learned_size] = s.trail[place] ^ 1
            s.learned_size += 1
    if s.learned_size == 0:
        s.status = EXHAUSTED
        return
    highest, second = raise_latest(s, 0), raise_latest(s, 1)
    backtrack(s, min(second, highest - 1))
    clause = store_learned(s, ADDED)
    if second < highest:
        assign(s, s.learned[0], clause)
