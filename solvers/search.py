"""A run of an algorithm that can be advanced, rewound, branched and asked why."""

import operator
from collections.abc import Mapping
from dataclasses import replace
from time import perf_counter

import numpy as np

from solvers.algorithm import Algorithm
from solvers.arrays import Array
from solvers.breakpoints import NO_BREAKPOINTS, Breakpoints
from solvers.checkpoints import MEMORY, Checkpoints
from solvers.errors import ParameterError
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.history import History, empty_cells
from solvers.parameters import Settings
from solvers.result import Result, checked
from solvers.trace import FINISHED, ORIGIN, SHIFT, STEP, STOP_ON, STOPPED_BY, UNTIL, WATCHING, Event, Trace

SLICE_SECONDS = 0.013
_CHECKPOINT_SECONDS = 0.025
_WORK_PER_CHECKPOINT = 40  # searching takes at least this many times as long as saving
_ONE_BUCKET = 62  # a shift that sends every step to bucket 0

_NO_TABLES = (np.zeros(0, np.uint8), np.zeros(0, np.int8), np.zeros(0, np.int32))


class Search:
    """Made by `solvers.start`. The same formula, settings and seed always give the same steps.

    Public: `advance`, `seek`, `explain`, `result`, `steps`, `finished` and `assignment`.
    The clock decides only where the work is cut into slices and where checkpoints fall.
    """

    def __init__(
        self,
        formula: Formula,
        algorithm: Algorithm,
        settings: Settings,
        seed: int,
        *,
        branches: Mapping[int, int] | None = None,
        memory: int = MEMORY,
    ) -> None:
        self.formula = formula
        self.algorithm = algorithm
        self.settings = settings
        self.seed = seed
        self.branches = dict(branches or {})  # step -> the literal that the user imposed after it
        self.history = History(tuple(series.name for series in algorithm.series))
        self.stopped_by = Event.NONE  # why the last slice ended early
        self._checkpoints = Checkpoints(memory)
        self._clock = np.zeros(8, np.int64)
        self._discarded = empty_cells(1, len(algorithm.series))
        self._slice_steps = 4
        self._unsaved_seconds = 0.0
        self._save_after = _CHECKPOINT_SECONDS
        self._start_again()

    @property
    def steps(self) -> int:
        return int(self._clock[STEP])

    @property
    def finished(self) -> bool:
        return bool(self._clock[FINISHED])

    @property
    def assignment(self) -> Array:
        """The value of each variable: 1 for true, 0 for false, -1 while unassigned."""
        return self.stepper.assignment()

    def advance(self, steps: int) -> int:
        """Take at most this many steps, and return how many were taken."""
        began, goal = self.steps, self.steps + _step_count(steps)
        while self.steps < goal and not self.finished:
            self.advance_slice(goal)
        return self.steps - began

    def seek(self, step: int) -> None:
        """Go to a step, backwards or forwards, or to the end if the search finishes before it."""
        self.approach(_step_count(step))
        self.advance(step - self.steps)

    def explain(self) -> Explanation:
        """The last step."""
        return replace(self.stepper.explain(self.steps), step=self.steps)

    def result(self) -> Result:
        """The best answer so far, with its model checked against the formula."""
        return checked(self.formula, self.stepper.claim())

    def advance_slice(self, goal: int, breakpoints: Breakpoints = NO_BREAKPOINTS) -> None:
        """Work towards the goal step for about SLICE_SECONDS, so that the caller stays responsive."""
        self.stopped_by = Event.NONE
        first = self.steps
        if self.finished or goal <= first:
            return
        until = min(goal, first + self._slice_steps, *(step for step in self.branches if step > first))
        trace = self._trace(until, breakpoints)
        if first in self.branches:
            self.stepper.impose(self.branches[first])
        began = perf_counter()
        try:
            self.stepper.run(trace)
            while self.steps == first and not self.finished:
                self.stepper.run(trace)
        finally:
            self.history.end = max(self.history.end, self.steps)
        self.stopped_by = Event(int(self._clock[STOPPED_BY]))
        self._account(self.steps - first, perf_counter() - began)

    def approach(self, step: int) -> None:
        """Jump to the nearest known state at or before the step. Advancing does the rest."""
        # Past the end of the history there may be checkpoints, but jumping to one would leave a hole in it.
        at, saved = self._checkpoints.before(min(step, self.history.end))
        if at <= self.steps <= step:
            return
        if saved is None:
            self._start_again()
        else:
            self.stepper.restore(saved)
            self._clock[STEP], self._clock[FINISHED] = at, False
        self._unsaved_seconds = 0.0

    def branch(self, literal: int) -> None:
        """Impose a literal on the next step and forget the old future. Seek afterwards: it may rewind."""
        refusal = (
            "The search has finished; step back first." if self.finished else self.stepper.refusal(literal)
        )
        if refusal:
            raise ParameterError(refusal)
        here = self.steps
        self.branches = {step: imposed for step, imposed in self.branches.items() if step < here} | {
            here: literal
        }
        self._checkpoints.forget_after(here)
        self.history.forget_after(here)
        self.approach(self.history.end)

    def excursion(self, first: int) -> "Search":
        """A second search of this run, at or before the step, whose history starts there in detail."""
        twin = Search(
            self.formula, self.algorithm, self.settings, self.seed, branches=self.branches, memory=0
        )
        twin.history = History(self.history.names, origin=first)
        twin._checkpoints, own = self._checkpoints, twin._checkpoints
        twin.approach(first)
        twin._checkpoints = own
        return twin

    def readings(self) -> dict[str, float]:
        """The current value of each series. Those that kernels only sample gain a point in the history."""
        readings = self.stepper.readings()
        if self.steps == self.history.end:
            self.history.fill_in(readings)
        return readings

    def _start_again(self) -> None:
        self.stepper = self.algorithm.stepper(self.formula, self.settings, self.seed)
        self._clock[STEP], self._clock[FINISHED] = 0, self.stepper.decided

    def _trace(self, until: int, breakpoints: Breakpoints) -> Trace:
        clock, history = self._clock, self.history
        if self.steps < history.end:  # a replay: these steps are in the history already
            until = min(until, history.end)
            cells, clock[ORIGIN], clock[SHIFT] = self._discarded, 0, _ONE_BUCKET
        else:
            until = min(until, history.make_room())
            cells, clock[ORIGIN], clock[SHIFT] = history.cells, history.origin, history.shift
        clock[UNTIL], clock[STOPPED_BY], clock[WATCHING] = until, 0, breakpoints.watching
        clock[STOP_ON] = int(breakpoints.events) | int(Event.BREAKPOINT)
        if not breakpoints.watching:
            return Trace(clock, cells, *_NO_TABLES)
        watched, watched_clauses = breakpoints.tables(self.formula)
        return Trace(clock, cells, watched, self.assignment, watched_clauses)

    def _account(self, steps: int, seconds: float) -> None:
        """Size the next slice by this one, and save a checkpoint when enough work has gathered."""
        if steps == self._slice_steps or seconds > SLICE_SECONDS:
            self._slice_steps = max(1, int(steps * min(8.0, SLICE_SECONDS / max(seconds, 1e-9))))
        self._unsaved_seconds += seconds
        due = self._save_after * (2 if seconds > 2 * SLICE_SECONDS else 1)  # a long slice is long enough
        if self._checkpoints.memory and self._unsaved_seconds > due and not self.finished:
            began = perf_counter()
            self._checkpoints.add(self.steps, self.stepper.save())
            self._save_after = max(_CHECKPOINT_SECONDS, _WORK_PER_CHECKPOINT * (perf_counter() - began))
            self._unsaved_seconds = 0.0


def _step_count(steps: int) -> int:
    if operator.index(steps) < 0:
        raise ValueError(f"steps count from 0, so {steps} is not one")
    return int(steps)
