"""When to restart. The search alternates between two modes (Oh), each for longer and longer.

The focused mode restarts as soon as learned clauses get worse than usual (Audemard and Simon), which suits
refutations. The stable mode restarts rarely, by Luby's sequence, and steers towards the longest trail that
had no conflict (Biere and Fleury's target phases), which suits finding models.
"""

from solvers.cdcl.state import NONE, State
from solvers.jit import inline, routine

FIRST_MODE = 1000  # conflicts
LUBY_UNIT = 512
MARGIN = 1.1
_RECENT, _USUAL = 32, 8192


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
        return waited >= LUBY_UNIT * s.luby
    return waited >= 2 and s.recent_glue > MARGIN * s.usual_glue


@routine
def note_restart(s: State) -> None:
    s.restarts += 1
    s.restart_wait, s.restarted_at = s.conflicts - s.restarted_at, s.conflicts
    s.switched = s.conflicts >= s.switch_at
    if s.switched:
        s.stable ^= 1
        s.switches += 1
        s.switch_at = s.conflicts + FIRST_MODE * (1 + s.switches // 2) ** 2
        s.luby_count = s.luby = 1
        s.target_size = 0
        for variable in range(s.variables):
            s.target[variable] = NONE
    elif s.stable:  # Knuth's reluctant doubling gives Luby's sequence
        if s.luby_count & -s.luby_count == s.luby:
            s.luby_count, s.luby = s.luby_count + 1, 1
        else:
            s.luby *= 2
