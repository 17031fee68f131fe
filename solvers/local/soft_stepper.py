"""`weighting` on a formula with soft clauses, under the `Search` contract."""

from dataclasses import replace
from typing import Any

import numpy as np

from solvers.arrays import UNASSIGNED, Array
from solvers.explanation import Explanation
from solvers.expression import UNLIMITED
from solvers.formula import Formula
from solvers.history import private_trace
from solvers.insight import Insight
from solvers.local import soft_walk, strategies
from solvers.local.problem import Preparation
from solvers.local.soft_explain import SoftNarrator
from solvers.local.soft_kernel import SERIES
from solvers.local.soft_walk import HARD, SOFT, UNIT, SoftWalk, new_soft_walk, with_selectors
from solvers.local.stepper import flip_refusal, sensible_flips
from solvers.result import Claim, Status
from solvers.stepper import Stepper
from solvers.trace import STEP, UNTIL, Trace

_STEP_COST = 3  # in flips of WalkSAT
_WORK_A_CALL = 2_000_000  # a restart costs as much as thousands of flips, so steps do not bound the time
_PERFECT = "Every hard clause is satisfied, and so is every soft clause that can be."


class SoftWeighting(Stepper):
    state: SoftWalk

    def __init__(self, formula: Formula, preparation: Preparation, decimating: bool, seed: int) -> None:
        self.formula, self.preparation = formula, preparation
        self.state = s = new_soft_walk(preparation, seed)
        s.decimating = decimating
        trace = private_trace(SERIES)
        trace.clock[STEP], trace.clock[UNTIL] = -1, 0  # the first try begins as step 0
        strategies.advance(s, trace, UNLIMITED)
        s.plotting, self.decided = True, self._is_perfect()

    def run(self, trace: Trace) -> None:
        strategies.advance(self.state, trace, self.state.work + _WORK_A_CALL)

    def assignment(self) -> Array:
        return with_selectors(self.state, self.state.values)

    def claim(self) -> Claim:
        s = self.state
        statistics = {"flips": s.flip_count, "restarts": s.tries - 1}
        if s.fewest_violated:
            return Claim(Status.UNKNOWN, statistics=statistics)
        reason = _PERFECT if self._is_perfect() else ""
        return Claim(Status.SATISFIABLE, with_selectors(s, s.best), reason, statistics)

    def explain(self, step: int) -> Explanation:
        s, narrator = self.state, SoftNarrator(self.formula, self.preparation, self.state)
        told, news = narrator.explain(), ""
        if s.best_step == step and not s.violated:
            news = (
                _PERFECT
                if self._is_perfect()
                else f"That is the best model so far, of cost {narrator.cost:,}."
            )
        facts = {**told.facts, "false": s.violated, "weight": s.ideal - s.cost}
        return replace(told, text=f"{told.text} {news}".rstrip(), facts=facts)

    def readings(self) -> dict[str, float]:
        s = self.state
        rises = s.raised_by / s.kind_counts.clip(min=1)
        readings = {
            "satisfied": s.total - s.violated,
            "best_satisfied": s.total - s.fewest_violated,
            "weight": s.ideal - s.cost,
            "mean_search_weight": float(1 + rises[HARD]),
            "raised": s.raised,
            "mean_pull": float(s.price * (1 + rises[SOFT])),
        }
        return readings if s.fewest_violated else readings | {"best_weight": s.ideal - s.best_cost}

    def insight(self, detailed: bool) -> Insight:
        s, origin = self.state, self.preparation.origin
        gains = (s.scores[HARD::2] + s.price * s.scores[SOFT::2]) / UNIT
        columns = {"Last flipped": s.flipped_at.copy(), "Flips": s.flips.copy(), "Gain": gains}
        if (fixed := self.preparation.fixed != UNASSIGNED).any():
            columns["Fixed"] = fixed
        search_weights = np.zeros(self.formula.clauses)  # 0 for those that take no part
        search_weights[origin] = (s.penalties * np.where(s.kinds, s.price / UNIT, 1 / UNIT))[: len(origin)]
        return Insight(columns, {"Search weight": search_weights})

    def best_step(self) -> int:
        return self.state.best_step

    def sensible_steps(self) -> int | None:
        return int(sensible_flips(self.state.occurs_starts, self.state.free_count, True) / _STEP_COST)

    def refusal(self, literal: int) -> str | None:
        refusal = flip_refusal(self.formula, self.preparation.fixed, self.assignment(), literal)
        if refusal is None and abs(literal) - 1 not in self.state.free:
            name = self.formula.variable_name(abs(literal) - 1)
            return f"{name} only says whether its soft clause is true. Flip a variable of that clause."
        return refusal

    def steerable(self) -> Array:
        flags = np.zeros(self.formula.variables, bool)
        flags[self.state.free] = True
        return flags

    def impose(self, literal: int) -> None:
        self.state.imposed = abs(literal) - 1

    def save(self) -> Any:
        return soft_walk.save(self.state)

    def restore(self, saved: Any) -> None:
        soft_walk.restore(self.state, saved)

    def _is_perfect(self) -> bool:
        return self.state.fewest_violated == 0 and self.state.best_cost == 0
