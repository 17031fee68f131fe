"""CDCL and DPLL under the `Search` contract."""

from typing import Any, BinaryIO

import numpy as np

from solvers import check
from solvers.arrays import UNASSIGNED, Array
from solvers.cdcl import memory
from solvers.cdcl.drat import BYTES_PER_WORD, FLUSH_AT
from solvers.cdcl.explain import explain
from solvers.cdcl.explain_simplification import variables_left
from solvers.cdcl.inspection import clause_at, inspect
from solvers.cdcl.linking import compile_techniques
from solvers.cdcl.load import new_state
from solvers.cdcl.plots import count_satisfied
from solvers.cdcl.side import ALGORITHMS, SideSearches
from solvers.cdcl.simplify.parity_proof import prove_contradiction
from solvers.cdcl.state import (
    BACKJUMP,
    CONFLICT,
    EXHAUSTED,
    FREE,
    GONE,
    MODEL,
    NEVER,
    NONE,
    OPENING,
    SATISFIED,
    SIDE,
    TRUE,
    State,
)
from solvers.cdcl.steps import advance
from solvers.clauses import code_of
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.insight import Insight
from solvers.parameters import Settings
from solvers.result import Claim, Status
from solvers.stepper import Stepper
from solvers.trace import Trace


class CompleteSearch(Stepper):
    state: State

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        self.formula = formula
        self.state = new_state(formula, settings, seed)
        self.state.plotting = True
        self.side = SideSearches(formula, seed)
        self.proof: BinaryIO | None = None

    def run(self, trace: Trace) -> None:
        s, cramped, was_hard = self.state, True, self.state.hard
        s.proving = self.proof is not None
        while cramped and s.hard == was_hard:
            # One step may fill the arena, and delete nearly every clause in it.
            if s.proving and len(getattr(s, "proof", ())) < (
                room := FLUSH_AT + BYTES_PER_WORD * len(s.arena)
            ):
                s.proof = np.empty(room, np.int8)
            cramped = advance(s, trace)
            if s.kind == SIDE and s.ticks >= s.side_at:
                self.side.take_turn(s)
            if cramped or (s.technique == OPENING and s.stage != NONE):  # the first step has time to spare
                memory.make_room(s)
            if self.proof is not None:
                text, s.proof_end = s.proof[: s.proof_end].tobytes(), 0
                self.proof.write(text)
                if s.unproved_parities:
                    parities = [clause_at(s, clause) for clause in s.work[: s.unproved_parities]]
                    prove_contradiction(parities, s.variables, self.proof.write)
                    s.unproved_parities = 0

    def is_hard(self) -> bool:
        s = self.state
        return bool(s.hard and (s.tuned or s.siding or s.simplify_at != NEVER))

    def assignment(self) -> Array:
        if self.state.kind == MODEL and self.state.gone:
            return self.state.best[: self.formula.variables].copy()
        values, codes = (
            np.full(self.formula.variables, UNASSIGNED, np.int8),
            self.state.trail[: self.state.shown],
        )
        values[codes >> 1] = 1 - (codes & 1)
        return values

    def claim(self) -> Claim:
        s = self.state
        statistics = {"decisions": s.decisions, "conflicts": s.conflicts}
        if s.status == EXHAUSTED and s.models:
            return Claim(Status.OPTIMUM, s.best.copy(), "No better model exists.", statistics)
        if s.status == EXHAUSTED:
            return Claim(Status.UNSATISFIABLE, None, "Every assignment makes some clause false.", statistics)
        if s.models:
            reason = "Every clause is satisfied." if s.status == SATISFIED else ""
            return Claim(Status.SATISFIABLE, s.best.copy(), reason, statistics)
        return Claim(Status.UNKNOWN, statistics=statistics)

    def explain(self, step: int) -> Explanation:
        return explain(self.formula, self.state)

    def readings(self) -> dict[str, float]:
        s = self.state
        readings: dict[str, float] = {"satisfied": count_satisfied(s), "trail": s.shown, "level": s.level}
        if s.kind == BACKJUMP:
            readings["backjump"] = s.level
        if s.kind == CONFLICT and s.learning and s.conflict_level:
            readings |= {"learned_size": s.learned_size, "glue": s.glue}
        if s.rounds:
            readings |= {"clauses_left": s.irredundant, "variables_left": variables_left(s)}
        if self.formula.weights is not None:
            readings["weight"] = check.weight(self.formula.weights, self.assignment())
            if s.models:
                readings["best_weight"] = check.weight(self.formula.weights, s.best)
        return readings

    def insight(self, detailed: bool) -> Insight:
        return inspect(self.state, detailed)

    def best_step(self) -> int:
        return self.state.best_step

    def refusal(self, literal: int) -> str | None:
        s = self.state
        if not 0 < abs(literal) <= s.variables:
            return f"There is no variable {abs(literal):,}."
        value = s.values[code_of(literal)]
        if value == GONE:
            name = self.formula.variable_name(abs(literal) - 1)
            return f"Simplification has eliminated “{name}”. Step back to before that, or switch it off."
        holding = self.formula.literal_name(literal if value == TRUE else -literal)
        if self.assignment()[abs(literal) - 1] != UNASSIGNED:
            return f"Only a free variable can be decided, and “{holding}” is on the trail."
        if s.conflict != NONE:
            return "A conflict comes before the next decision; step past it first."
        if s.stage != NONE:
            return "A round of simplification ends before the next decision; step past it first."
        if value != FREE:
            return f"Propagation forces “{holding}” before the next decision."
        return None

    def steerable(self) -> Array:
        s = self.state
        return (s.values[: 2 * self.formula.variables : 2] == FREE) & (s.conflict == s.stage == NONE)

    def impose(self, literal: int) -> None:
        self.state.imposed = code_of(literal)

    def save(self) -> Any:
        return memory.save(self.state), self.side.save()

    def restore(self, saved: Any) -> None:
        self.proof = None  # a replay would repeat lines after the deletions of what they rest on
        memory.restore(self.state, saved[0])
        self.side.restore(saved[1])


def compile_hard_search() -> None:
    """For those who would rather wait now than during a search."""
    compile_techniques()
    formula = Formula.from_clauses([[1], [2, 3], [2, -3], [-2, 3], [-2, -3]])
    side, s = SideSearches(formula, 1), State()
    for _ in ALGORITHMS:
        side.take_turn(s)
    side.restore(side.save())
