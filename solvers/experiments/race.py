"""Several searches of one formula side by side. They take turns on one thread, so each gets the same time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from time import perf_counter

import numpy as np

from solvers.algorithm import BEST_WEIGHT, SATISFIED, Algorithm
from solvers.arrays import Array
from solvers.experiments.stopwatch import Stopwatch
from solvers.experiments.trial import reaches, value_of
from solvers.formula import Formula
from solvers.history import Curve
from solvers.parameters import Settings
from solvers.progress import Progress, unwatched
from solvers.result import Result, Status
from solvers.search import Search

_FIRST_STRETCH = 8
_POINTS = 256
_PUBLISH_SECONDS = 0.03
_SERIES = (SATISFIED.name, BEST_WEIGHT.name)


@dataclass(frozen=True)
class Entrant:
    label: str
    algorithm: Algorithm
    settings: Settings
    seed: int


@dataclass(frozen=True, eq=False)
class Lane:
    """An entrant's run so far. Nothing in it changes."""

    entrant: Entrant
    result: Result
    steps: int
    seconds: float
    best_step: int
    finished: bool
    curves: Mapping[str, Curve]  # as detailed over the first hundred steps as over the last half
    marks: tuple[Array, Array]  # steps, and the seconds taken by then

    def seconds_at(self, steps: Array | int) -> Array:
        return np.asarray(np.interp(steps, *self.marks))


class Race:
    """Other threads may read `lanes` and `optimum` during `run`."""

    def __init__(self, formula: Formula, entrants: Sequence[Entrant], seconds: float) -> None:
        self.formula = formula
        self.seconds = seconds  # for each entrant
        self.optimum = formula.optimum  # or as soon as an entrant proves it
        self.lanes: tuple[Lane, ...] = ()
        self._entrants = entrants

    def run(self, progress: Progress = unwatched) -> None:
        runners = []
        for entrant in self._entrants:
            progress(None)
            _Runner(self.formula, entrant).advance()  # a kernel's first call is slow, even from the cache
            runners.append(_Runner(self.formula, entrant))
        due = 0.0
        try:
            while active := [runner for runner in runners if not runner.finished]:
                self._turn(min(active, key=lambda runner: runner.watch.seconds))
                if perf_counter() >= due:
                    self.lanes = tuple(runner.lane() for runner in runners)
                    due = perf_counter() + _PUBLISH_SECONDS
                progress(min(sum(runner.watch.seconds for runner in active) / len(active) / self.seconds, 1))
        finally:
            for runner in runners:
                runner.finished = True
            self.lanes = tuple(runner.lane() for runner in runners)

    def _turn(self, runner: "_Runner") -> None:
        runner.advance()
        if runner.result.status == Status.OPTIMUM:
            self.optimum = value_of(runner.result)
        arrived = not runner.search.algorithm.complete and reaches(runner.result, self.optimum)
        runner.finished = arrived or runner.search.finished or runner.watch.seconds >= self.seconds


class _Runner:
    def __init__(self, formula: Formula, entrant: Entrant) -> None:
        self.entrant = entrant
        self.finished = False
        self.watch = Stopwatch()
        with self.watch:
            self.search = Search(formula, entrant.algorithm, entrant.settings, entrant.seed, memory=0)
        self.search.readings()
        self.result = self.search.result()
        self._best_step = 0
        self._steps, self._seconds = [0], [self.watch.seconds]
        self._stretch = (0, _FIRST_STRETCH)
        self._kept: dict[str, list[Curve]] = {
            name: [] for name in _SERIES if name in self.search.history.names
        }
        self._lane: Lane | None = None

    def advance(self) -> None:
        """The history coarsens as a run doubles in length, so each doubling's part is kept as it ends."""
        search, (first, last) = self.search, self._stretch
        with self.watch:
            search.advance_slice(last)
        search.readings()
        if self.watch.seconds > self._seconds[-1] * 1.002:
            self._steps.append(search.steps)
            self._seconds.append(self.watch.seconds)
        if search.finished or search.stepper.best_step() != self._best_step:
            self.result, self._best_step = search.result(), search.stepper.best_step()
        if search.steps == last:
            for name, parts in self._kept.items():
                parts[:] = [_joined([*parts, self._part(name, first, last)])]
            self._stretch = (last, 2 * last)
        self._lane = None

    def lane(self) -> Lane:
        if self._lane is None or self._lane.finished != self.finished:
            steps, seconds = self.search.steps, self.watch.seconds
            first, last = self._stretch
            curves = {
                name: _joined([*kept, self._part(name, first, last)]) for name, kept in self._kept.items()
            }
            marks = np.array([*self._steps, steps], float), np.array([*self._seconds, seconds])
            self._lane = Lane(
                self.entrant, self.result, steps, seconds, self._best_step, self.finished, curves, marks
            )
        return self._lane

    def _part(self, name: str, first: int, last: int) -> Curve:
        curve = self.search.history.curve(name, _POINTS)
        inside = (curve.steps >= first) & (curve.steps < last)
        return Curve(*(getattr(curve, field.name)[inside] for field in fields(Curve)))


def _joined(parts: list[Curve]) -> Curve:
    return Curve(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Curve)))
