"""What a kernel tells the outside while it runs: its steps, its series and its events.

    while begin_step(trace):
        ...
        record(trace, SATISFIED, count)
        touch(trace, variable, value)
        if solved:
            finish(trace)

Nothing here may influence the search: it only decides where the kernel pauses.
"""

from enum import IntFlag
from typing import NamedTuple

import numpy as np

from solvers.arrays import UNASSIGNED, Array
from solvers.jit import inline, routine

# Entries of Trace.clock.
STEP, UNTIL, FINISHED, STOP_ON, STOPPED_BY, ORIGIN, SHIFT, WATCHING = range(8)
# Entries of a history cell.
LOW, HIGH, TOTAL, COUNT = range(4)
# Bits of Trace.watched.
WATCHED_ITSELF, IN_WATCHED_CLAUSE = 1, 2
# The events as plain numbers, for kernels.
IMPROVEMENT, RESTART, CONFLICT, DECISION, COOLING, BREAKPOINT = 1, 2, 4, 8, 16, 32


class Event(IntFlag):
    NONE = 0
    IMPROVEMENT = IMPROVEMENT  # a better best state: fewer false clauses, or a heavier model
    RESTART = RESTART
    CONFLICT = CONFLICT
    DECISION = DECISION
    COOLING = COOLING  # the temperature changed
    BREAKPOINT = BREAKPOINT


class Trace(NamedTuple):
    clock: Array  # int64
    cells: Array  # float64 [bucket, series, LOW..COUNT]; the bucket of a step is (step - ORIGIN) >> SHIFT
    watched: Array  # uint8 per variable
    values: Array  # int8 per variable, kept up to date for the watched ones
    watched_clauses: Array  # int32 literals, each clause ended by 0


@inline
def begin_step(trace: Trace) -> bool:
    """Count a new step, unless the kernel must return."""
    if trace.clock[STEP] >= trace.clock[UNTIL]:
        return False
    trace.clock[STEP] += 1
    return True


@inline
def pause(trace: Trace) -> None:
    """Return to Python after this step."""
    trace.clock[UNTIL] = trace.clock[STEP]


@inline
def finish(trace: Trace) -> None:
    """This step is the last of the search."""
    trace.clock[FINISHED] = 1
    pause(trace)


@inline
def signal(trace: Trace, event: int) -> None:
    if trace.clock[STOP_ON] & event:
        trace.clock[STOPPED_BY] |= event
        pause(trace)


@inline
def record(trace: Trace, series: int, value: float) -> None:
    """Note a value at the current step. A series need not have one at every step."""
    bucket = np.uint64((trace.clock[STEP] - trace.clock[ORIGIN]) >> trace.clock[SHIFT])
    cell, number = trace.cells[bucket, series], np.float64(value)
    low, high = cell[LOW], cell[HIGH]
    cell[LOW] = number if number < low else low
    cell[HIGH] = number if number > high else high
    cell[TOTAL] += number
    cell[COUNT] += 1.0


@inline
def touch(trace: Trace, variable: int, value: int) -> None:
    """Report every change of a variable, also to UNASSIGNED. A loop may skip it if not `clock[WATCHING]`."""
    if trace.clock[WATCHING] and trace.watched[variable]:
        _touch_watched(trace, variable, value)


@routine
def _touch_watched(trace: Trace, variable: int, value: int) -> None:
    changed = trace.values[variable] != value
    trace.values[variable] = value
    if not changed or value == UNASSIGNED:
        return
    if trace.watched[variable] & WATCHED_ITSELF:
        signal(trace, BREAKPOINT)
    # A watched clause stops the run when it becomes false, or has one free literal left to satisfy it.
    true, free, involved = 0, 0, False
    for literal in trace.watched_clauses:
        if literal == 0:
            if involved and true == 0 and free <= 1:
                signal(trace, BREAKPOINT)
            true, free, involved = 0, 0, False
        else:
            other = abs(literal) - 1
            involved |= other == variable
            true += trace.values[other] == (literal > 0)
            free += trace.values[other] == UNASSIGNED
