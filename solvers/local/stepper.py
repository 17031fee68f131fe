"""The Python side that all local searches share."""

from abc import abstractmethod
from dataclasses import replace
from typing import Any

import numpy as np

from solvers.arrays import UNASSIGNED, Array
from solvers.explanation import Explanation
from solvers.expression import evaluate
from solvers.formula import Formula
from solvers.insight import Insight
from solvers.local.decimation import decimated
from solvers.local.packing import pack, unpack
from solvers.local.problem import prepare
from solvers.local.scene import Scene, effect
from solvers.local.walk import FLIP_COUNT, IMPOSED, LAST_FLIPPED, RESTARTED, STARTED, Walk, new_walk
from solvers.parameters import Settings, Switch
from solvers.result import Claim, Status
from solvers.stepper import Stepper
from solvers.wording import counted

PROPAGATE = Switch(
    "propagate", True, "Before the search, fix the variables that unit clauses force, and never flip them."
)
DECIMATION = Switch(
    "decimation",
    True,
    "With soft clauses: start from values that unit propagation chooses one by one, not from random ones.",
    released=False,
    section="With weights",
    needs="soft",
)
IGNORES_WEIGHTS = "It ignores weights: it stops at its first model and reports that model's weight."
EXPRESSION_HELP = "n is the number of free variables."


class LocalStepper(Stepper):
    """`state` is the walk, followed by whatever else the algorithm changes."""

    uses_weights = True
    step_cost = 1.0  # roughly, in flips of WalkSAT
    # Lines of the pseudocode.
    start_line = 0
    restart_line: int
    flip_line: int

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        self.formula, self.settings = formula, settings
        self.preparation = prepare(formula, settings["propagate"], self.uses_weights)
        self.problem = self.preparation.problem
        has_soft_clauses = formula.soft is not None and self.preparation.refuted is None
        self.decimating = settings.get("decimation", False) and has_soft_clauses
        start = decimated(self.preparation, seed) if self.decimating else None
        self.state = (new_walk(self.problem, self.preparation.fixed, seed, start),)
        self.decided = self.preparation.refuted is not None or self._has_enough()

    @abstractmethod
    def explain_move(self, step: int) -> Explanation:
        """A move of the algorithm's own."""

    @property
    def walk(self) -> Walk:
        return self.state[0]

    @property
    def now(self) -> Any:
        return self.walk.status[0]

    def amount(self, parameter: str) -> int:
        """The value of a parameter that is an expression in n."""
        return evaluate(self.settings[parameter], len(self.problem.free))

    def scene(self, flipped: bool = True) -> Scene:
        return Scene(self.formula, self.preparation, self.walk, flipped)

    def exhausted(self) -> str:
        """Why the algorithm has given up, if it has."""
        return ""

    def restart_cause(self) -> str:
        return "The try had used its flips"

    def assignment(self) -> Array:
        return self.walk.values.copy()

    def claim(self) -> Claim:
        statistics = {
            "flips": int(self.walk.flips[:, FLIP_COUNT].sum()),
            "restarts": int(self.now["restarts"]),
        }
        if self.preparation.refuted is not None:
            return Claim(Status.UNSATISFIABLE, None, self._refutation(self.preparation.refuted), statistics)
        if self.now["fewest_false"]:
            return Claim(Status.UNKNOWN, None, self.exhausted(), statistics)
        return Claim(
            Status.SATISFIABLE, self.walk.best.copy(), self._success() or self.exhausted(), statistics
        )

    def explain(self, step: int) -> Explanation:
        if self.preparation.refuted is not None:
            clause = self.preparation.refuted
            return Explanation("refuted", self._refutation(clause), self.start_line, clauses=(clause,))
        move = self.now["move"]
        if move == STARTED:
            told = Explanation("start", self._opening(), self.start_line)
        elif move == RESTARTED:
            text = f"{self.restart_cause()}, so the search restarted from random values. {self._standing()}"
            told = Explanation("restart", text, self.restart_line)
        else:
            told = self._explain_imposed() if move == IMPOSED else self.explain_move(step)
        facts = {**told.facts, "false": int(self.now["false"]), "weight": int(self.now["weight"])}
        return replace(told, text=f"{told.text} {self._news(step)}".rstrip(), facts=facts)

    def readings(self) -> dict[str, float]:
        now, total = self.now, self.problem.total
        readings = {
            "satisfied": total - int(now["false"]),
            "best_satisfied": total - int(now["fewest_false"]),
        }
        if self.problem.weighted:
            readings["weight"] = int(now["weight"])
            if not now["fewest_false"]:
                readings["best_weight"] = int(now["best_weight"])
        return dict(readings)

    def insight(self, detailed: bool) -> Insight:
        walk = self.walk
        columns = {
            "Last flipped": walk.flips[:, LAST_FLIPPED].copy(),
            "Flips": walk.flips[:, FLIP_COUNT].copy(),
            "Break": walk.breaks[: self.formula.variables].copy(),
        }
        if len(self.problem.free) < self.formula.variables:
            columns["Fixed"] = self.preparation.fixed != UNASSIGNED
        return Insight(columns)

    def best_step(self) -> int:
        return int(self.now["best_step"])

    def sensible_steps(self) -> int | None:
        improving = self.problem.weighted and self.uses_weights
        return int(
            sensible_flips(self.problem.occurs_starts, len(self.problem.free), improving) / self.step_cost
        )

    def refusal(self, literal: int) -> str | None:
        return flip_refusal(self.formula, self.preparation.fixed, self.walk.values, literal)

    def steerable(self) -> Array:
        return self.preparation.fixed == UNASSIGNED

    def impose(self, literal: int) -> None:
        self.now["imposed"] = abs(literal) - 1

    def save(self) -> Any:
        return pack(self.state)

    def restore(self, saved: Any) -> None:
        self.state = unpack(saved, self.problem, self.walk)

    def _has_enough(self) -> bool:
        return bool(self.now["fewest_false"] == 0 and self.now["best_weight"] >= self.problem.enough)

    def _success(self) -> str:
        if not self._has_enough():
            return ""
        if not self.problem.weighted:
            return "Every clause is satisfied."
        if self.uses_weights:
            return "Every clause is satisfied, and no variable has weight left to add."
        return "Every clause is satisfied. This algorithm ignores weights, so it stops at its first model."

    def _news(self, step: int) -> str:
        if self.best_step() == step and not self.now["false"]:
            return self._success() or f"That is the best model so far, {self._worth()}."
        return self.exhausted()

    def _worth(self) -> str:
        weight = int(self.now["weight"])
        soft = self.formula.soft
        return f"of weight {weight:,}" if soft is None else f"of cost at most {soft.ceiling - weight:,}"

    def _refutation(self, clause: int) -> str:
        cause = "Unit propagation falsifies" if self.formula.clause(clause) else "There is no literal in"
        return f"{cause} {self.formula.clause_name(clause)}, so the formula has no model."

    def _opening(self) -> str:
        free = len(self.problem.free)
        fixed = self.formula.variables - free
        if fixed and not free:
            return "Unit propagation fixed every variable."
        if self.decimating:
            start = "The search starts by decimation: values are given one by one, what is forced first."
        elif fixed:
            start = (
                f"Unit propagation fixed {counted(fixed, 'variable')}; the other {free:,} start at random."
            )
        else:
            start = f"The search starts from random values for its {counted(free, 'variable')}."
        return f"{start} {self._standing()}".rstrip()

    def _standing(self) -> str:
        false = int(self.now["false"])
        return f"That leaves {false:,} of {counted(self.problem.total, 'clause')} false." if false else ""

    def _explain_imposed(self) -> Explanation:
        scene = self.scene()
        candidates = np.array([scene.variable])
        made, broken = int(self.now["made"]), int(self.now["broken"])
        text = f"You flipped {scene.flipping()}, which {effect(made, broken)}."
        return scene.explanation(
            "imposed", text, self.flip_line, candidates, {"Make": [made], "Break": [broken]}
        )


def sensible_flips(occurs_starts: Array, free: int, improving: bool) -> float:
    """Seconds of work at most. Less with weights to improve, as that search never ends by itself."""
    return min(max(free, 5) * (30_000 if improving else 200_000), 4e8 / typical_visits(occurs_starts))


def typical_visits(occurs_starts: Array) -> float:
    """Of clauses, by a flip. Frequent variables are flipped more often."""
    occurrences = np.diff(occurs_starts[::2]).astype(float)
    return max((occurrences**2).sum() / max(occurrences.sum(), 1), 12)


def flip_refusal(formula: Formula, fixed: Array, values: Array, literal: int) -> str | None:
    variable = abs(literal) - 1
    if not 0 <= variable < formula.variables:
        return f"There is no variable {abs(literal):,}."
    if fixed[variable] != UNASSIGNED:
        forced = formula.literal_name((variable + 1) * (1 if values[variable] else -1))
        return f"Unit propagation fixed “{forced}” before the search. Switch Propagate off to flip it."
    if values[variable] == (literal > 0):
        return f"“{formula.literal_name(literal)}” holds already."
    return None
