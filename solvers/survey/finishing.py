"""WalkSAT on what the surveys leave.

Millions of flips would squeeze the sweeps out of every plot, so a step is a batch of flips. The batches
start as single flips and grow with the flips made so far.
"""

from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import UNASSIGNED, Array
from solvers.expression import evaluate
from solvers.formula import Formula
from solvers.history import empty_cells, private_trace
from solvers.jit import kernel
from solvers.local.walksat import WALKSAT
from solvers.parameters import Settings
from solvers.survey.decimation import HAND_OVERS, SATISFIED
from solvers.trace import (
    FINISHED,
    HIGH,
    IMPROVEMENT,
    LOW,
    RESTART,
    SHIFT,
    STEP,
    STOP_ON,
    STOPPED_BY,
    UNTIL,
    WATCHING,
    Trace,
    begin_step,
    finish,
    record,
    signal,
    touch,
)

GROWTH = 64  # a batch is one part in this many of the flips before it
LARGEST_BATCH = 2**16  # a step cannot be interrupted, so it stays within a few hundredths of a second

_ONE_BUCKET = 62
_WALKSAT_SATISFIED = [series.name for series in WALKSAT.series].index("satisfied")
_NO_CELLS = empty_cells(1, len(WALKSAT.series))
_NO_VARIABLES = np.zeros(0, np.int64)


class Attempt(NamedTuple):
    """All that is needed to set WalkSAT up again."""

    kept: Array  # the values that it may not change
    whole: bool  # it has the whole formula, as the fallback
    began: int  # the step of the hand-over
    wasted: int  # the flips after which it gave up on the remainder, if it did


class Finishing:
    def __init__(self, formula: Formula, settings: Settings, seed: int, attempt: Attempt) -> None:
        self.attempt, self.fallback = attempt, settings["fallback"]
        self.budget = max(
            evaluate(settings["fallback_flips" if attempt.whole else "flips"], formula.variables), 1
        )
        # As unit clauses, the kept values leave variables and clauses their numbers and their names.
        kept = np.flatnonzero(attempt.kept != UNASSIGNED)
        pinned = replace(
            formula,
            literals=np.concatenate(
                [formula.literals, (kept + 1) * (2 * attempt.kept[kept] - 1)], dtype="i4"
            ),
            starts=np.concatenate([formula.starts, formula.starts[-1] + 1 + np.arange(len(kept))]),
            weights=None,
            soft=None,
        )
        rule = {} if attempt.whole else {"rule": "skc", "noise": settings["noise"]}
        self.walksat = WALKSAT.stepper(pinned, WALKSAT.settings(overrides=rule), seed + attempt.whole)
        self._units = len(kept)
        self.flips, self.batch, self.best_step, self.solved = 0, 0, attempt.began, self.walksat.decided

    @property
    def exhausted(self) -> bool:
        return self.flips >= self.budget and not self.solved

    @property
    def gave_up(self) -> bool:
        return self.exhausted and (self.attempt.whole or not self.fallback)

    def satisfied(self, reading: str = "satisfied") -> int:
        return int(self.walksat.readings()[reading]) - self._units

    def take_over(self, trace: Trace) -> None:
        """Take the step in which the free variables get random values."""
        changed = _NO_VARIABLES
        if trace.clock[WATCHING]:
            values = self.walksat.assignment()
            changed = np.flatnonzero((trace.watched > 0) & (trace.values != values))
            trace.values[:] = values
        satisfied = float(self.satisfied())
        _report(trace, satisfied, satisfied, RESTART | IMPROVEMENT, self.solved or self.gave_up, changed)

    def step(self, trace: Trace) -> None:
        self.batch = min(self.flips // GROWTH + 1, LARGEST_BATCH, self.budget - self.flips)
        clock, cells, goal = np.zeros_like(trace.clock), _NO_CELLS.copy(), self.flips + self.batch
        clock[STEP], clock[SHIFT], clock[WATCHING] = self.flips, _ONE_BUCKET, trace.clock[WATCHING]
        clock[STOP_ON] = trace.clock[STOP_ON] | IMPROVEMENT
        while clock[STEP] < goal and not clock[FINISHED]:  # an event pauses WalkSAT, but not the batch
            clock[UNTIL] = goal
            self.walksat.run(trace._replace(clock=clock, cells=cells))
            clock[STOP_ON] &= ~clock[STOPPED_BY]
        self.batch, self.flips = int(clock[STEP]) - self.flips, int(clock[STEP])
        self.solved = bool(clock[FINISHED])
        low, high = cells[0, _WALKSAT_SATISFIED, [LOW, HIGH]] - self._units
        _report(trace, low, high, int(clock[STOPPED_BY]), self.solved or self.gave_up, _NO_VARIABLES)
        if clock[STOPPED_BY] & IMPROVEMENT:
            self.best_step = int(trace.clock[STEP])

    def save(self) -> Any:
        return self.walksat.save(), self.flips, self.batch, self.best_step, self.solved

    def restore(self, saved: Any) -> None:
        walk, self.flips, self.batch, self.best_step, self.solved = saved
        self.walksat.restore(walk)


@cache
def load_kernels() -> None:
    """Ahead of the hand-over, which is a long step even without that."""
    walksat = WALKSAT.stepper(Formula.from_clauses([[1], [2, 3]]), WALKSAT.settings(), 1)
    trace = private_trace(len(WALKSAT.series))
    trace.clock[UNTIL] = 0
    walksat.run(trace)
    _report(trace, 0.0, 0.0, 0, False, _NO_VARIABLES)


@kernel
def _report(trace: Trace, low: float, high: float, events: int, last: bool, changed: Array) -> None:
    """Count one step. `trace.values` is up to date already, so that no watched clause is seen half way."""
    begin_step(trace)
    record(trace, SATISFIED, low)
    record(trace, SATISFIED, high)
    if events & RESTART:
        record(trace, HAND_OVERS, 1.0)
    if trace.clock[STOP_ON] & events:
        signal(trace, trace.clock[STOP_ON] & events)
    for variable in changed:
        value, trace.values[variable] = trace.values[variable], UNASSIGNED
        touch(trace, variable, value)
    if last:
        finish(trace)
