"""`cdcl` on a weighted formula: branch and bound, and the searches that take turns with it.

Branch and bound is the one whose every decision is a step. The others work on the side, each in a solver of
its own that is made at its first turn, and a step of theirs lasts until there is something to tell.
"""

from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.plots import BEST_WEIGHT, SATISFIED, WEIGHT
from solvers.cdcl.state import CONFLICT, EXHAUSTED, NONE
from solvers.cdcl.stepper import CompleteSearch
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.jit import kernel
from solvers.maxsat.cores import CoreSearch
from solvers.maxsat.effort import BRANCH, CORES, LOCAL, POLISH, PREPROCESS, new_effort
from solvers.maxsat.explain import Narrator
from solvers.maxsat.incumbent import Incumbent
from solvers.maxsat.local import LocalSearch
from solvers.maxsat.note import Note
from solvers.maxsat.polish import Polisher
from solvers.maxsat.preprocess import Preprocessor, Reduction
from solvers.parameters import Settings
from solvers.result import Claim, Status
from solvers.stepper import copied
from solvers.trace import (
    BREAKPOINT,
    FINISHED,
    IMPROVEMENT,
    STEP,
    STOP_ON,
    STOPPED_BY,
    UNTIL,
    WATCHED_ITSELF,
    WATCHING,
    Trace,
    record,
)

# Branch and bound proves most small formulas with weights on variables sooner than another search sets up.
_HEAD_START = 5_000_000
_IMPROVERS_WAIT = 200_000  # so that a tiny formula compiles nothing for them
_LEAST_SIDE_TURN = 50_000
_WORTH_SIMPLIFYING = 5000  # literals
_FIRST_LEG = 16
_TICKS_PER_STEP = 4  # what the ticks of branch and bound leave out


class SideSearch(Protocol):
    @property
    def work(self) -> int: ...
    def step(self, work: int) -> Note: ...
    def save(self) -> Any: ...
    def restore(self, saved: Any) -> None: ...


@dataclass
class Turn:
    """The kernel stops only at a given step, so a turn of branch and bound is made of *legs* of steps."""

    ticks_left: int = 0
    leg: int = _FIRST_LEG
    steps_left: int = 0  # in this leg
    began: int = 0  # the ticks at its start
    gap: int = 0  # and the gap
    note: Note | None = None  # the last step, if it was taken on the side
    improved: bool = False  # by that step


class Optimiser(CompleteSearch):
    def __init__(self, formula: Formula, settings: Settings, seed: int, bound_series: int) -> None:
        super().__init__(formula, settings, seed)
        assert formula.weights is not None
        self.settings, self.seed, self.bound_series = settings, seed, bound_series
        self.incumbent = Incumbent(self.state, formula.weights)
        self.is_branching, self.uses_cores = (
            settings["bounding"] != other for other in ("cores", "branching")
        )
        self.is_improving, self._total_weight = settings["improving"], self.state.allowed
        self.sides: dict[int, SideSearch] = {}
        is_simplifying = settings["simplification"] and len(formula.literals) >= _WORTH_SIMPLIFYING
        self.reduction = None if is_simplifying else Reduction(formula, formula)
        self.effort, self.turn = new_effort(), Turn()
        if formula.soft is None and self.is_branching:
            self.turn = Turn(ticks_left=_HEAD_START, leg=_FIRST_LEG + _HEAD_START // 250)

    @property
    def cores(self) -> CoreSearch | None:
        search = self.sides.get(CORES)
        return search if isinstance(search, CoreSearch) else None

    @property
    def least_loss(self) -> int:
        """What every model is proved to lose."""
        proved = self.cores.now.bound if self.cores else 0
        return self.incumbent.loss if self.state.status == EXHAUSTED else min(proved, self.incumbent.loss)

    @property
    def bound(self) -> int:
        """A weight that no model exceeds."""
        return self.state.ideal - min(self.least_loss, self._total_weight)

    def run(self, trace: Trace) -> None:
        s, turn = self.state, self.turn
        if turn.ticks_left <= 0 and s.kind != CONFLICT and s.imposed == NONE and not turn.steps_left:
            search = self.effort.next_search(self._able()) if self._gap() else NONE
            if search != BRANCH:
                self._step_aside(search, trace)
                return
            turn.ticks_left = self.effort.turn()
        self._branch(trace)

    def assignment(self) -> Array:
        return self.incumbent.model.copy() if self._shows_model() else super().assignment()

    def claim(self) -> Claim:
        claim = super().claim()
        statistics = {**claim.statistics, "cores": self.cores.now.cores if self.cores else 0}
        for search in self.sides.values():
            if isinstance(search, CoreSearch | Polisher):
                statistics["decisions"] += search.oracle.state.decisions
                statistics["conflicts"] += search.oracle.state.conflicts
        bound = None if claim.status == Status.UNSATISFIABLE else self.bound
        return Claim(claim.status, claim.assignment, claim.reason, statistics, bound)

    def explain(self, step: int) -> Explanation:
        if self.turn.note is None:
            return super().explain(step)
        narrator = Narrator(self.formula, self.state, self.cores.now if self.cores else None, self.bound)
        return narrator.explain(self.turn.note, self.turn.improved)

    def readings(self) -> dict[str, float]:
        readings = super().readings() | {"bound": self.bound}
        return readings | {"satisfied": self.formula.clauses} if self._shows_model() else readings

    def refusal(self, literal: int) -> str | None:
        if not self.is_branching:
            return "Only branch and bound makes decisions that can be steered. Set Bounding to both."
        if self._shows_model():
            return "This model was found on the side. Take a step, and branch and bound can be steered again."
        return super().refusal(literal)

    def steerable(self) -> Array:
        return super().steerable() & (self.is_branching and not self._shows_model())

    def save(self) -> Any:
        sides = tuple((search, side.save()) for search, side in self.sides.items())
        return super().save(), sides, copied(self.effort), replace(self.turn), self.reduction

    def restore(self, saved: Any) -> None:
        super().restore(saved[0])
        self.reduction = saved[4]
        self.sides = {search: self._side(search) for search, _ in saved[1]}
        for search, state in saved[1]:
            self.sides[search].restore(state)
        self.effort, self.turn = copied(saved[2]), replace(saved[3])

    def _shows_model(self) -> bool:
        """Otherwise the trail of branch and bound is shown, which stands still during a step on the side."""
        return (
            self.incumbent.exists
            and self.turn.note is not None
            and (self.turn.improved or not self.is_branching)
        )

    def _gap(self) -> int:
        return self.incumbent.loss - self.least_loss

    def _progress(self, earlier_gap: int) -> float:
        return (earlier_gap - self._gap()) / max(earlier_gap, 1)

    def _able(self) -> list[int]:
        is_improving = self.is_improving and self.effort.spent.sum() >= _IMPROVERS_WAIT
        is_ready = self.reduction is not None
        flags = {
            BRANCH: self.is_branching,
            PREPROCESS: not is_ready,
            CORES: self.uses_cores and is_ready,
            LOCAL: is_improving,
            POLISH: is_improving and is_ready and self.incumbent.exists,
        }
        return [search for search, flag in flags.items() if flag]

    def _side(self, search: int) -> SideSearch:
        if search in self.sides:
            return self.sides[search]
        if search == PREPROCESS:
            return Preprocessor(self.formula, self.settings, self.seed)
        if search == LOCAL:  # it needs each soft clause as it was written
            return LocalSearch(self.formula, self.incumbent, self.seed)
        assert self.reduction is not None
        return (CoreSearch if search == CORES else Polisher)(self.reduction, self.incumbent, self.seed)

    def _branch(self, trace: Trace) -> None:
        s, turn, clock = self.state, self.turn, trace.clock
        if not turn.steps_left:
            turn.steps_left = turn.leg if turn.ticks_left > 0 else 1  # past its end, only to leave a conflict
            turn.began, turn.gap = s.ticks, self._gap()
        if clock[WATCHING] and self._shows_model():
            trace.values[:] = super().assignment()
        first, turn.note = int(clock[STEP]), None
        clock[UNTIL] = min(clock[UNTIL], first + turn.steps_left)
        super().run(trace)
        steps = int(clock[STEP]) - first
        turn.steps_left -= steps
        turn.began -= steps * _TICKS_PER_STEP
        if self.sides or s.status == EXHAUSTED:
            _record(trace, self.bound_series, float(self.bound))
        if not turn.steps_left:
            ticks = s.ticks - turn.began
            self.effort.charge(BRANCH, ticks, self._progress(turn.gap) if self.incumbent.exists else 1)
            if turn.ticks_left > 0:
                turn.leg = min(
                    max(turn.leg * max(self.effort.turn(), turn.ticks_left // 4) // ticks, 1), 4 * turn.leg
                )
            turn.ticks_left = turn.ticks_left - ticks if turn.ticks_left >= 2 * ticks else 0

    def _step_aside(self, search: int, trace: Trace) -> None:
        """With NONE for a search, the step that ends the run."""
        s, turn, clock = self.state, self.turn, trace.clock
        loss, gap = self.incumbent.loss, self._gap()
        shown = self.assignment() if clock[WATCHING] else None
        clock[STEP] += 1
        if search == NONE:
            turn.note, s.status, clock[FINISHED] = Note("closed"), EXHAUSTED, True
        else:
            side = self.sides[search] = self._side(search)
            began = side.work
            turn.note = side.step(max(self.effort.turn(), _LEAST_SIDE_TURN))
            self.effort.charge(search, side.work - began, self._progress(gap))
            if isinstance(side, Preprocessor) and (reduction := side.reduction()):
                self.reduction = reduction
                del self.sides[search]
        turn.improved = self.incumbent.exists and (self.incumbent.loss < loss or search == NONE)
        if self.incumbent.loss < loss:
            s.best_step = int(clock[STEP])
            clock[STOPPED_BY] |= clock[STOP_ON] & IMPROVEMENT
        if shown is not None and self._shows_model():
            changed = np.any(trace.watched[shown != self.incumbent.model] & WATCHED_ITSELF)
            clock[STOPPED_BY] |= BREAKPOINT if changed else 0
        _record(trace, self.bound_series, float(self.bound))
        if self.incumbent.exists:
            _record(trace, BEST_WEIGHT, float(s.ideal - self.incumbent.loss))
        if self._shows_model():
            _record(trace, WEIGHT, float(s.ideal - self.incumbent.loss))
            _record(trace, SATISFIED, float(self.formula.clauses))


@kernel
def _record(trace: Trace, series: int, value: float) -> None:
    record(trace, series, value)
