"""Conflict analysis: first-UIP learning (Zhang et al.), and the core of failed assumptions."""

from solvers.cdcl.heap import bump_marked
from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.minimise import SEEN, clear_marks, mark, minimise
from solvers.cdcl.state import CORE_GLUE, GLUE, GLUES, HEADER, LEARNED, ORIGIN, SIZE, USED, VIVIFIED, State
from solvers.cdcl.tuning import refine_learned


@routine
def conflict_level(s: State) -> int:
    """The highest level in the false clause. Only a clause of the bound can lie below the current one."""
    if s.conflict >= s.arena_start:
        return s.level
    level = 0
    for place in range(s.conflict + HEADER, s.conflict + HEADER + s.arena[s.conflict + SIZE]):
        level = max(level, s.levels[s.arena[place] >> 1])
    return level


@routine
def analyze(s: State) -> None:
    """Resolve the false clause with reasons, latest first, until one literal of the conflict's level is left.

    Leaves the learned clause, its glue and the level to jump back to. The trail stays as it is.
    """
    clause, level, place = s.conflict, s.conflict_level, s.assigned
    size, unresolved = 1, 0
    while True:
        _note_use(s, clause)
        for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
            literal = s.arena[entry]
            variable = literal >> 1
            if not s.marks[variable] and s.levels[variable] > 0:
                mark(s, variable, SEEN)
                current = s.levels[variable] == level
                s.learned[size] = literal
                size += 1 - current
                unresolved += current
        place -= 1
        while not s.marks[s.trail[place] >> 1]:
            place -= 1
        unresolved -= 1
        if unresolved == 0:
            break
        clause = s.reasons[s.trail[place] >> 1]
    s.learned[0], s.learned_size = s.trail[place] ^ 1, size
    s.glue = 1 + _stamp_levels(s)
    if s.tuned:
        refine_learned(s)
    else:
        bump_marked(s)
        if s.minimising:
            minimise(s)
    clear_marks(s)
    s.backjump_level = raise_latest(s, 1)


@routine
def raise_latest(s: State, first: int) -> int:
    """Of the learned literals from this place on, move the one of highest level here. Returns that level."""
    if first >= s.learned_size:
        return 0
    latest, level = first, 0
    for place in range(first, s.learned_size):
        if s.levels[s.learned[place] >> 1] > level:
            latest, level = place, s.levels[s.learned[place] >> 1]
    s.learned[first], s.learned[latest] = s.learned[latest], s.learned[first]
    return level


@on_demand
def analyze_failure(s: State, assumption: int) -> None:
    """Leave in `s.learned` this false assumption and the earlier ones that made it false."""
    s.learned[0], s.learned_size = assumption, 1
    mark(s, assumption >> 1, SEEN)
    visited = 0
    while visited < s.marked_size:
        variable = s.marked[visited]
        visited += 1
        clause = s.reasons[variable]
        if s.levels[variable] == 0:
            continue
        if clause < 0:
            s.learned[s.learned_size] = 2 * variable + (s.values[2 * variable] < 0)
            s.learned_size += 1
            continue
        for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
            if not s.marks[s.arena[entry] >> 1]:
                mark(s, s.arena[entry] >> 1, SEEN)
    clear_marks(s)


@inline
def _stamp_levels(s: State) -> int:
    """Stamp and count the levels of the learned literals but the first."""
    s.stamp += 1
    count = 0
    for place in range(1, s.learned_size):
        level = s.levels[s.learned[place] >> 1]
        count += s.level_stamps[level] != s.stamp
        s.level_stamps[level] = s.stamp
    return count


@inline
def _note_use(s: State, clause: int) -> None:
    """A learned clause that takes part in a conflict is kept longer, and its glue may have improved."""
    if s.arena[clause + ORIGIN] != LEARNED:
        return
    s.arena[clause + USED] = s.arena[clause + USED] & VIVIFIED | s.conflicts & ~VIVIFIED
    if s.arena[clause + GLUE] > CORE_GLUE:
        s.stamp += 1
        stamp, glue = s.stamp, 0
        for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
            level = s.levels[s.arena[entry] >> 1]
            glue += s.level_stamps[level] != stamp
            s.level_stamps[level] = stamp
        s.arena[clause + GLUE] = min(glue, s.arena[clause + GLUE])
    if s.tuned:
        s.glue_uses[min(s.arena[clause + GLUE], GLUES - 1)] += 1
