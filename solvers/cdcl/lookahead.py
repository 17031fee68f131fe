"""A lower bound on the weight still to be lost, from disjoint cores (as in Li et al.'s MaxCDCL).

Free soft literals are assumed one after another. When propagation breaks a clause or another soft literal,
those to blame are a core: one of them must be given up, so the least of their weights is lost for certain.
That much is taken off each of them, and what remains can serve in further cores.
"""

from solvers.cdcl.linking import inline, routine
from solvers.cdcl.minimise import SEEN, mark
from solvers.cdcl.propagate import propagate
from solvers.cdcl.state import DECIDED, FREE, HEADER, NONE, SIZE, State
from solvers.cdcl.trail import assign

_MOST_TICKS = 250_000  # keeps a step short


@inline
def remaining(s: State, soft: int) -> int:
    return s.losses[soft ^ 1] - s.charged[soft >> 1]


@routine
def look_ahead(s: State, slack: int) -> int:
    """The weight that must be lost, as far as it takes to exceed the slack.

    Leaves marked the assigned variables that the cores rest on, and in `s.charged` what each literal paid.
    """
    base, certain, rank, give_up_at = s.assigned, 0, s.soft_assigned, s.ticks + _MOST_TICKS
    s.level += 1
    while rank < s.soft_count and certain <= slack and s.ticks < give_up_at:
        soft, start = s.soft_literals[rank], s.assigned
        s.probe_rank[start] = rank
        rank += 1
        if s.values[soft] != FREE or remaining(s, soft) == 0:
            continue
        assign(s, soft, DECIDED)
        propagate(s)
        broken = NONE
        for place in range(s.assigned - 1, start, -1):
            if remaining(s, s.trail[place] ^ 1) > 0:
                broken = s.trail[place] ^ 1
        if broken != NONE or s.conflict != NONE:
            certain += _charge_core(s, broken, base)
            # Those that are paid up must not be blamed again, so the probing resumes at the first of them.
            for place in range(start - 1, base - 1, -1):
                if s.reasons[s.trail[place] >> 1] == DECIDED and remaining(s, s.trail[place]) == 0:
                    start = place
            rank = s.probe_rank[start]
            _undo(s, start)
    _undo(s, base)
    s.level -= 1
    return certain


@routine
def _charge_core(s: State, broken: int, base: int) -> int:
    """Trace the broken literal, or else the conflict, back to the assumed ones, and charge them alike."""
    size = 0
    if broken != NONE:
        s.stack[0], size = broken, 1
    _blame(s, s.conflict if broken == NONE else s.reasons[broken >> 1])
    for place in range(s.assigned - 1, base - 1, -1):
        variable = s.trail[place] >> 1
        if s.marks[variable]:
            if s.reasons[variable] == DECIDED:
                s.stack[size] = s.trail[place]
                size += 1
            else:
                _blame(s, s.reasons[variable])
            s.marks[variable] = 0
    least = remaining(s, s.stack[0])
    for place in range(1, size):
        least = min(least, remaining(s, s.stack[place]))
    for place in range(size):
        s.charged[s.stack[place] >> 1] += least
    s.ticks += s.assigned - base
    return least


@routine
def _blame(s: State, clause: int) -> None:
    for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
        variable = s.arena[entry] >> 1
        if s.levels[variable] == s.level:
            s.marks[variable] = SEEN
        elif not s.marks[variable] and s.levels[variable] > 0:
            mark(s, variable, SEEN)


@inline
def _undo(s: State, start: int) -> None:
    for place in range(start, s.assigned):
        s.values[s.trail[place]] = s.values[s.trail[place] ^ 1] = FREE
    s.assigned = s.propagated = start
    s.conflict = NONE
