"""The local search of `weighting`, run on the side."""

from typing import Any

from solvers.formula import Formula
from solvers.history import private_trace
from solvers.local import soft_walk, strategies
from solvers.local.problem import prepare
from solvers.local.soft_kernel import SERIES
from solvers.maxsat.incumbent import Incumbent
from solvers.maxsat.note import Note
from solvers.trace import STEP

_WORK_PER_TICK = 2


class LocalSearch:
    def __init__(self, formula: Formula, incumbent: Incumbent, seed: int) -> None:
        self.incumbent = incumbent
        preparation = prepare(formula, propagate=True, uses_weights=True)
        self.is_refuted = preparation.refuted is not None
        self.walk = soft_walk.new_soft_walk(preparation, seed)
        self.walk.decimating, self.walk.work = True, 4 * len(formula.literals)
        self.steps = 0
        self.known_loss = -1  # of the last model that was exchanged

    @property
    def work(self) -> int:
        return self.walk.work // _WORK_PER_TICK

    def step(self, work: int) -> Note:
        s, incumbent = self.walk, self.incumbent
        if incumbent.exists and incumbent.loss != self.known_loss:
            soft_walk.adopt(s, incumbent.model)
        flips, best_step, until = s.flip_count, s.best_step, s.work + work * _WORK_PER_TICK
        if self.is_refuted or (s.fewest_violated == 0 and s.best_cost == 0):
            s.work = until
        trace = private_trace(SERIES)
        trace.clock[STEP] = self.steps
        strategies.advance(s, trace, until)
        if s.best_step != best_step and s.fewest_violated == 0:
            incumbent.offer(soft_walk.with_selectors(s, s.best))
        self.steps, self.known_loss = int(trace.clock[STEP]), incumbent.loss
        return Note("local", number=s.flip_count - flips)

    def save(self) -> tuple[Any, ...]:
        return soft_walk.save(self.walk), self.steps, self.known_loss

    def restore(self, saved: tuple[Any, ...]) -> None:
        soft_walk.restore(self.walk, saved[0])
        self.steps, self.known_loss = saved[1:]
