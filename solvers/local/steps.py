"""What every local search does around its flips: the best state, restarts, series, events and breakpoints."""

import numpy as np

from solvers.algorithm import BEST_WEIGHT, RESTARTS, SATISFIED, WEIGHT, Series
from solvers.arrays import UNASSIGNED, Array
from solvers.jit import inline, routine
from solvers.local.problem import Index, Problem
from solvers.local.walk import FLIP_COUNT, IMPOSED, LAST_FLIPPED, NONE, RESTARTED, Walk, flip, randomise
from solvers.trace import (
    IMPROVEMENT,
    ORIGIN,
    RESTART,
    SHIFT,
    STEP,
    WATCHING,
    Trace,
    finish,
    record,
    signal,
    touch,
)

# Every algorithm declares these in a row, and tells the functions below the index of the `first`.
COMMON_SERIES = (
    SATISFIED,
    WEIGHT,
    BEST_WEIGHT,
    Series("best_satisfied", "Most so far", SATISFIED.plot, "best"),
    RESTARTS,
)
_SATISFIED, _WEIGHT, _BEST_WEIGHT, _BEST_SATISFIED, _RESTARTS, AFTER_COMMON = range(6)
_CHANGED = 128  # a spare bit of Trace.watched


@inline
def take_imposed(walk: Walk) -> Index:
    now = walk.status[0]
    variable = now.imposed
    now.move, now.imposed, now.clause = IMPOSED, NONE, NONE
    return np.uint32(variable)


@inline
def step_to(problem: Problem, walk: Walk, trace: Trace, variable: Index, penalised: bool) -> None:
    """Flip a variable as this step's move."""
    walk.status[0].variable = variable
    flip(problem, walk, variable, penalised)
    note_flip(walk, variable, trace.clock[STEP])
    touch(trace, variable, int(walk.values[variable]))


@inline
def note_flip(walk: Walk, variable: Index, step: int) -> None:
    walk.status[0].flipped_before = walk.flips[variable, LAST_FLIPPED]
    walk.flips[variable, LAST_FLIPPED] = step
    walk.flips[variable, FLIP_COUNT] += 1


@inline
def restart(problem: Problem, walk: Walk, trace: Trace, first: int) -> None:
    """Jump to a random assignment as this step's move."""
    randomise(problem, walk)
    walk.status[0].move = RESTARTED
    mark_restart(walk, trace, first)
    if trace.clock[WATCHING]:
        touch_all(trace, walk.values)


@inline
def mark_restart(walk: Walk, trace: Trace, first: int) -> None:
    now = walk.status[0]
    now.restarts += 1
    now.restarted_at = trace.clock[STEP]
    record(trace, first + _RESTARTS, 1)
    signal(trace, RESTART)


@inline
def conclude(problem: Problem, walk: Walk, trace: Trace, first: int) -> None:
    """End a step: remember a new best state, record the series, and finish on a model that is good enough."""
    now = walk.status[0]
    improved = now.false < now.fewest_false or (now.false == 0 and now.weight > now.best_weight)
    if improved:
        now.fewest_false, now.best_step = now.false, trace.clock[STEP]
        signal(trace, IMPROVEMENT)
        if now.false == 0:
            now.best_weight = now.weight
            for variable in range(len(walk.values)):
                walk.best[variable] = walk.values[variable]
            if now.weight >= problem.enough:
                finish(trace)
    record(trace, first + _SATISFIED, problem.total - now.false)
    if problem.weighted:
        record(trace, first + _WEIGHT, now.weight)
    if improved or opens_bucket(trace):
        record(trace, first + _BEST_SATISFIED, problem.total - now.fewest_false)
        if problem.weighted and now.fewest_false == 0:
            record(trace, first + _BEST_WEIGHT, now.best_weight)


@inline
def opens_bucket(trace: Trace) -> bool:
    """A series that seldom changes need be recorded only when it does, and when this is true."""
    return (trace.clock[STEP] - trace.clock[ORIGIN]) & ((1 << trace.clock[SHIFT]) - 1) == 0


@routine
def touch_all(trace: Trace, values: Array) -> None:
    """The values change together, so that no watched clause is seen half way."""
    for variable in range(len(trace.values)):
        if trace.watched[variable] and trace.values[variable] != values[variable]:
            trace.watched[variable] |= _CHANGED
            trace.values[variable] = values[variable]
    for variable in range(len(trace.values)):
        if trace.watched[variable] & _CHANGED:
            trace.watched[variable] ^= _CHANGED
            trace.values[variable] = UNASSIGNED
            touch(trace, variable, values[variable])
