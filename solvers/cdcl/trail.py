"""Assigning literals and taking them back."""

from solvers.cdcl.heap import insert
from solvers.cdcl.linking import inline, routine
from solvers.cdcl.state import FALSE, FREE, NONE, TRUE, State


@inline
def assign(s: State, literal: int, reason: int) -> None:
    s.values[literal] = TRUE
    s.values[literal ^ 1] = FALSE
    s.levels[literal >> 1] = s.level
    s.reasons[literal >> 1] = reason
    s.trail[s.assigned] = literal
    s.assigned += 1


@inline
def open_level(s: State) -> None:
    s.level += 1
    s.level_start[s.level] = s.assigned
    s.level_bound_end[s.level] = s.bound_end
    s.level_soft_assigned[s.level] = s.soft_assigned


@routine
def backtrack(s: State, level: int) -> None:
    """Undo the levels above this one. Their variables keep their values as phases, and are free again."""
    if s.level <= level:
        s.undone = 0
        return
    start, saving, queued = s.level_start[level + 1], s.saving_phases, s.queued
    for place in range(start, s.assigned):
        literal = s.trail[place]
        variable = literal >> 1
        s.values[literal] = s.values[literal ^ 1] = FREE
        if saving:
            s.phases[variable] = literal & 1
        if not queued:
            insert(s, variable)
        elif s.moved_at[variable] > s.moved_at[s.queue_search]:
            s.queue_search = variable
    s.undone = s.assigned - start
    s.assigned = s.propagated = s.shown = start
    s.counted, s.placed = min(s.counted, start), min(s.placed, start)
    s.bound_end, s.soft_assigned = s.level_bound_end[level + 1], s.level_soft_assigned[level + 1]
    s.level, s.conflict = level, NONE
