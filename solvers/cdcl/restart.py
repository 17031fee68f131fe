"""When to restart. The search alternates between two modes (Oh), each for longer and longer.

The focused mode restarts as soon as learned clauses get worse than usual (Audemard and Simon), which suits
refutations. The stable mode restarts rarely, by Luby's sequence, and steers towards the longest trail that
had no conflict (Biere and Fleury's target phases), which suits finding models. Each time it grows
more patient, because a long run on a small formula gains from a long memory.

With the queue, the focused mode decides by it and restarts sooner, and the two modes get equal work.
"""

from solvers.cdcl.heap import insert, pop
from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.queue import first_free
from solvers.cdcl.rephase import keep_best_phases, rephase
from solvers.cdcl.state import FREE, NEVER, NONE, VSIDS, State
from solvers.cdcl.trail import backtrack

FIRST_MODE = 1000  # conflicts
LEAST_WAIT = 50
_LUBY_UNIT, _QUEUE_LUBY_UNIT = 256, 1024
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
    if _switch_due(s):
        return True
    waited = s.conflicts - s.restarted_at
    if s.stable:
        unit = _QUEUE_LUBY_UNIT if s.tuned and s.queueing else _LUBY_UNIT * s.patience
        return waited >= unit * s.luby or s.conflicts >= s.rephase_at
    return waited >= s.least_wait and s.recent_glue > _MARGIN * s.usual_glue


@on_demand
def restart(s: State) -> None:
    s.switched, s.rephased = _switch_due(s), NONE
    rephasing = s.stable and s.conflicts >= s.rephase_at and not s.switched
    backtrack(s, s.assumed if s.switched or rephasing else _reusable_levels(s))
    s.restarts += 1
    s.restart_wait, s.restarted_at = s.conflicts - s.restarted_at, s.conflicts
    if s.switched:
        _switch_mode(s)
    elif rephasing:
        rephase(s)
    elif s.stable:  # Knuth's reluctant doubling gives Luby's sequence
        if s.luby_count & -s.luby_count == s.luby:
            s.luby_count, s.luby = s.luby_count + 1, 1
        else:
            s.luby *= 2


@inline
def _switch_due(s: State) -> bool:
    return s.conflicts >= s.switch_at or s.ticks >= s.switch_ticks


@inline
def _switch_mode(s: State) -> None:
    s.stable ^= 1
    s.switches += 1
    round_ = 1 + s.switches // 2
    s.patience = min(round_, _MOST_PATIENCE) if s.stable else 1
    if s.tuned and s.queueing:
        _swap_heap_and_queue(s, round_)
    else:
        s.switch_at = s.conflicts + FIRST_MODE * round_**2 * (2 * s.patience if s.stable else 1)
    if s.tuned and s.rephasing:
        keep_best_phases(s)
    s.luby_count = s.luby = 1
    s.target_size = 0
    for variable in range(s.variables):
        s.target[variable] = NONE


@inline
def _swap_heap_and_queue(s: State, round_: int) -> None:
    s.queued, s.queue_search = not s.stable, s.queue_front
    s.usual_glue, s.recent_glue, s.other_glue = s.other_glue, s.other_glue, s.usual_glue
    if s.stable:
        s.switch_at, s.switch_ticks = NEVER, 2 * s.ticks - s.switched_ticks
        for variable in range(s.variables):
            if s.values[2 * variable] == FREE:
                insert(s, variable)
    else:
        s.switch_at, s.switch_ticks = s.conflicts + s.hard_at * (round_ + round_**2 // 5), NEVER
    s.switched_ticks = s.ticks


@inline
def _reusable_levels(s: State) -> int:
    """Decisions that rank above any free variable would only be made again (van der Tak et al.)."""
    level = s.assumed
    if s.queued and s.saving_phases:
        latest = s.moved_at[first_free(s)]
        while level < s.level and s.moved_at[s.trail[s.level_start[level + 1]] >> 1] > latest:
            level += 1
    elif s.branching == VSIDS and s.saving_phases:
        while s.values[2 * s.heap[0]] != FREE:
            pop(s)
        while level < s.level and s.activity[s.trail[s.level_start[level + 1]] >> 1] > s.activity[s.heap[0]]:
            level += 1
    return level
