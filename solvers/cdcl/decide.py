"""The branching rules. `ordered` and `frequent` are the heap with activities that never change."""

from solvers.cdcl.heap import pop
from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.queue import first_free
from solvers.cdcl.state import (
    DLIS,
    FREE,
    HEADER,
    LEARNED,
    NONE,
    ORIGIN,
    QUEUE,
    RANDOM,
    SIZE,
    TRUE,
    USER,
    State,
)
from solvers.rng import random_below, random_unit


@routine
def choose(s: State) -> int:
    """The literal to decide, with who chose it in `s.decider`. Some variable must be free."""
    literal, s.imposed = s.imposed, NONE
    if literal != NONE and s.values[literal] == FREE:
        s.decider = USER
        return literal
    s.decider = RANDOM if s.noise > 0 and _is_noisy(s) else s.branching
    if s.decider == DLIS:
        return _most_unresolved(s)
    if s.decider == RANDOM:
        return _any_free(s)
    if s.queued:
        s.decider, variable = QUEUE, first_free(s)
        return 2 * variable + _phase(s, variable)
    while True:
        variable = pop(s)
        if s.values[2 * variable] == FREE:
            return 2 * variable + _phase(s, variable)


@on_demand
def _is_noisy(s: State) -> bool:
    return random_unit(s.rng) < s.noise


@on_demand
def _any_free(s: State) -> int:
    while True:
        literal = random_below(s.rng, 2 * s.variables)
        if s.values[literal] == FREE:
            return literal


@inline
def _phase(s: State, variable: int) -> int:
    """1 for false. To beat a model, satisfy every soft literal and otherwise stay close to that model."""
    if s.weighted and s.models:
        if s.losses[2 * variable] != s.losses[2 * variable + 1]:
            return s.losses[2 * variable] > 0
        if s.saving_phases:
            return 1 - s.best[variable]
    return s.target[variable] if s.target[variable] != NONE else s.phases[variable]


@on_demand
def _most_unresolved(s: State) -> int:
    """The free literal in the most clauses of the formula that are not true yet; the first, if they tie."""
    for literal in range(2 * s.variables):
        s.tally[literal] = 0
    clause = s.arena_start
    while clause < s.arena_end and s.arena[clause + ORIGIN] != LEARNED:
        end = clause + HEADER + s.arena[clause + SIZE]
        unresolved = 1
        for entry in range(clause + HEADER, end):
            unresolved &= s.values[s.arena[entry]] != TRUE
        for entry in range(clause + HEADER, end):
            s.tally[s.arena[entry]] += unresolved
        clause = end
    s.ticks += (clause - s.arena_start + 2 * s.variables) >> 2
    best, most = 0, -1
    for literal in range(2 * s.variables):
        if s.values[literal] == FREE and s.tally[literal] > most:
            best, most = literal, s.tally[literal]
    return best
