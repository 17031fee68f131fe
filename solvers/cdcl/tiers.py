"""Tiers of learned clauses (Oh), with limits that follow the glue of those in use (Gstrein et al.).

The first tier gives half of all uses, and stays unless it lies idle for long. The second gives most of the
rest, and stays while it is used. Of the others, the worse three quarters go at each reduction.
"""

from solvers.cdcl.linking import inline, routine
from solvers.cdcl.state import CORE_GLUE, GLUE, GLUES, SIZE, State

_IDLE_REDUCTIONS = 10


@routine
def update_tiers(s: State) -> None:
    """Older uses count for less."""
    total = below = 0
    for glue in range(GLUES):
        total += s.glue_uses[glue]
    s.tier_one = s.tier_two = CORE_GLUE
    for glue in range(GLUES):
        if 2 * below < total:
            s.tier_one = max(glue, CORE_GLUE)
        if 100 * below < 90 * total:
            s.tier_two = max(glue, CORE_GLUE)
        below += s.glue_uses[glue]
        s.glue_uses[glue] -= s.glue_uses[glue] >> 2


@inline
def tiered_badness(s: State, clause: int, idle: int, interval: int) -> int:
    size, glue = s.arena[clause + SIZE], s.arena[clause + GLUE]
    if (
        size == 2
        or (glue <= s.tier_one and idle < _IDLE_REDUCTIONS * interval)
        or (glue <= s.tier_two and idle < interval)
    ):
        return 0
    return 256 * min(glue, 4000) + min(size, 255)
