"""When to restart. The search alternates between two modes (Oh), each for longer and longer.

The focused mode restarts as soon as learned clauses get worse than usual (Audemard and Simon), which suits
refutations. The stable mode restarts rarely, by Luby's sequence, and steers towards the longest trail that
had no conflict (Biere and Fleury's target phases), which suits finding models. Each time it grows
more patient, because a long run on a small formula gains from a long memory.
"""

from solvers.cdcl.heap import pop
from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.state import FREE, NONE, VSIDS, State
from solvers.cdcl.trail import backtrack

FIRST_MODE = 1000  # conflicts
_LUBY_UNIT, _LEAST_WAIT = 256, 50
_RECENT, _USUAL = 32, 8192  # the conflicts that the two averages of glue span
_MARGIN = 1.1
_MOST_PATIENCE = 6


@routine
def note_conflict(s: State) -> None:
    s.recent_glue += (s.glue - s.recent_glue) / min(s.conflicts, _RECENT)
    s.usual_glue += (s.glue - s.usual_glue) / min(s.conflicts, _USUAL)
    consistent = s.level_start[s.conflict_level]
    if s.stable and s.saving_phases and consistent > s.target_size:
        s.target_size = consistent
        for place in range(consistent):
            s.target[s.trail[place] >> 1] = s.trail[place] & 1


@inline
def restart_due(s: State) -> bool:
    if not s.restarting or s.level <= s.assumed:
        return False
    if s.conflicts >= s.switch_at:
        return True
    waited = s.conflicts - s.restarted_at
    if s.stable:
        return waited >= _LUBY_UNIT * s.patience * s.luby
    return waited >= _LEAST_WAIT and s.recent_glue > _MARGIN * s.usual_glue


@on_demand
def restart(s: State) -> None:
    backtrack(s, _reusable_levels(s) if s.conflicts < s.switch_at else s.assumed)
    s.restarts += 1
    s.restart_wait, s.restarted_at = s.conflicts - s.restarted_at, s.conflicts
    s.switched = s.conflicts >= s.switch_at
    if s.switched:
        s.stable ^= 1
        s.switches += 1
        round_ = 1 + s.switches // 2
        s.patience = min(round_, _MOST_PATIENCE) if s.stable else 1
        s.switch_at = s.conflicts + FIRST_MODE * round_**2 * (2 * s.patience if s.stable else 1)
        s.luby_count = s.luby = 1
        s.target_size = 0
        for variable in range(s.variables):
            s.target[variable] = NONE
    elif s.stable:  # Knuth's reluctant doubling gives Luby's sequence
        if s.luby_count & -s.luby_count == s.luby:
            s.luby_count, s.luby = s.luby_count + 1, 1
        else:
            s.luby *= 2


@inline
def _reusable_levels(s: State) -> int:
    """Decisions more active than any free variable would only be made again (van der Tak et al.)."""
    level = s.assumed
    if s.branching == VSIDS and s.saving_phases:
        while s.values[2 * s.heap[0]] != FREE:
            pop(s)
        while level < s.level and s.activity[s.trail[s.level_start[level + 1]] >> 1] > s.activity[s.heap[0]]:
            level += 1
    return level
