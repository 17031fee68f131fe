"""Better models from near the best one, by short SAT searches (after Nadel's Polosat).

An attempt assumes one soft literal that the current model misses, and lets that model give the phases. A
model that is no worse becomes the current one, so the search also drifts along plateaus.
"""

from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.state import FALSE, NONE, OPEN, SATISFIED, State
from solvers.jit import kernel
from solvers.maxsat.incumbent import Incumbent
from solvers.maxsat.note import Note
from solvers.maxsat.oracle import Oracle
from solvers.maxsat.preprocess import Reduction
from solvers.maxsat.query import Query
from solvers.rng import random_below, random_unit


class Tactic(NamedTuple):
    kept: float  # the share of the satisfied soft literals that are decided first
    bounding: bool  # backtrack as soon as the model would be worse, rather than finish it
    conflicts: int


TACTICS = (
    Tactic(1, True, 30),
    Tactic(1, False, 300),
    Tactic(0.9, True, 100),
    Tactic(0.5, True, 1000),
    Tactic(0, False, 30),
)
_REWARD = 0.02  # a success earns its tactic this share of the greatest effort


class Polisher:
    def __init__(self, reduction: Reduction, incumbent: Incumbent, seed: int) -> None:
        self.incumbent = incumbent
        self.oracle = Oracle(reduction, incumbent, seed, weighted=True)
        self.oracle.state.models = 1  # so that `best`, the current model, gives the phases
        self.oracle.state.allowed = NONE
        self.tactic, self.target = NONE, NONE  # of the attempt that is under way
        self.effort = np.zeros(len(TACTICS))  # less rewards; the tactic with the least goes next

    @property
    def work(self) -> int:
        return self.oracle.state.ticks

    def step(self, work: int) -> Note:
        s, until, attempts = self.oracle.state, self.work + work, 0
        if s.allowed != self.incumbent.loss:
            s.best[:], s.allowed, self.tactic = self.incumbent.model, self.incumbent.loss, NONE
        while self.work < until:
            began = self.work
            if self.tactic == NONE:
                self._begin_attempt()
            attempts += 1
            status, tactic = self.oracle.answer(until), self.tactic
            self.effort[tactic] += self.work - began
            if status != OPEN:
                self.tactic = NONE
            if status == SATISFIED and self._move_to(self.oracle.model()):
                self.effort[tactic] -= self.work - began + _REWARD * self.effort.max()
                return Note("polish", (self.target,) if self.target != NONE else (), number=attempts)
        return Note("polish", number=attempts)

    def save(self) -> tuple[Any, ...]:
        return self.oracle.save(), self.tactic, self.target, self.effort.copy()

    def restore(self, saved: tuple[Any, ...]) -> None:
        self.oracle.restore(saved[0])
        self.tactic, self.target, self.effort = saved[1], saved[2], saved[3].copy()

    def _move_to(self, model: Array) -> bool:
        """Unless it is worse. True if it is the best so far."""
        s, loss = self.oracle.state, self.incumbent.loss_of(model)
        if loss <= s.allowed:
            s.best[:], s.allowed = model, loss
        return self.oracle.offer(model)

    def _begin_attempt(self) -> None:
        self.tactic = int(self.effort.argmin())
        tactic, oracle = TACTICS[self.tactic], self.oracle
        oracle.ask([])
        self.target = _plan(oracle.state, oracle.query, float(tactic.kept))
        oracle.query.bounding = tactic.bounding
        oracle.ask([self.target] if self.target != NONE else [], tactic.conflicts)


@kernel
def _plan(s: State, q: Query, kept: float) -> int:
    """List the preferred literals. Returns a missed one, the heavier the likelier, or NONE."""
    target, missed, q.preferred_count = NONE, 0.0, 0
    run_start, run_weight = 0, 0
    for rank in range(s.soft_count):
        literal = s.soft_literals[rank]
        weight = s.losses[literal ^ 1]
        if s.best[literal >> 1] == literal & 1:
            if s.values[literal] != FALSE:
                missed += weight**0.5
                if random_unit(s.rng) * missed < weight**0.5:
                    target = literal
        elif kept > 0 and random_unit(s.rng) < kept:
            # Heaviest first, but shuffled among those of like weight.
            if q.preferred_count == 0 or weight <= run_weight >> 1:
                run_start, run_weight = q.preferred_count, weight
            other = run_start + random_below(s.rng, q.preferred_count - run_start + 1)
            q.preferred[q.preferred_count] = q.preferred[other]
            q.preferred[other] = literal
            q.preferred_count += 1
    s.ticks += 2 * s.soft_count
    return target
