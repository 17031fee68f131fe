"""One run of SID or BSP: decimation while the surveys say something, and then WalkSAT."""

from typing import Any

import numpy as np

from solvers import check
from solvers.arrays import UNASSIGNED, Array
from solvers.clauses import code_of, normalise
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.insight import DECISION, Insight, Surveys
from solvers.parameters import Settings
from solvers.result import Claim, Status
from solvers.rng import new_rng
from solvers.stepper import Stepper, copied
from solvers.survey import decimation
from solvers.survey.decimation import Rules, decimate, new_decimation
from solvers.survey.finishing import Attempt, Finishing, load_kernels
from solvers.survey.graph import (
    CHANGED,
    FREE,
    LIVE,
    NO_CLAUSE,
    build,
    literal_surveys,
    propagate_units,
)
from solvers.survey.narrator import Narrator
from solvers.survey.packing import pack, unpack
from solvers.survey.propagation import biases, draw_surveys
from solvers.trace import STEP, Trace

_GAUGES = {"change": decimation.LARGEST_CHANGE, "complexity": decimation.LATEST_COMPLEXITY}


class SurveyStepper(Stepper):
    """Settings with an `r` make it BSP. Once WalkSAT has taken over, the graph changes no more."""

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        load_kernels()
        self.formula, self.settings, self.seed = formula, settings, seed
        clauses, ratio, rng = normalise(formula), settings.get("r", 0.0), new_rng(seed)
        self.origin = clauses.origin
        self.rules = Rules(
            fraction=settings["fraction"],
            epsilon=settings["epsilon"],
            sweeps=settings["sweeps"],
            trivial=settings["trivial"],
            shuffled=settings["order"] == "shuffled",
            release_chance=ratio / (1 + ratio),
            by_safety=ratio > 0,
            fallback=settings["fallback"],
            clauses=formula.clauses,
        )
        graph = build(clauses, formula.variables)
        self.refuted = propagate_units(graph)
        self.decided = self.refuted != NO_CLAUSE
        self._forced = graph.values.copy()
        draw_surveys(graph, rng)
        self.graph = graph
        self.decimation, self.witness = new_decimation(graph, self.rules, rng)
        self.finishing: Finishing | None = None
        self._saved: Any = None  # of the decimation; once that has ended, all checkpoints share it

    @property
    def status(self) -> Array:
        return self.decimation.status

    def run(self, trace: Trace) -> None:
        if self.status[decimation.OUTCOME] == decimation.RUNNING:
            decimate(self.graph, self.decimation, self.witness, self.rules, trace)
        elif self.finishing is None or self.finishing.exhausted:
            self.finishing = self._set_up(self._next_attempt(int(trace.clock[STEP]) + 1))
            self.finishing.take_over(trace)
        else:
            self.finishing.step(trace)

    def assignment(self) -> Array:
        return self.graph.values.copy() if self.finishing is None else self.finishing.walksat.assignment()

    def claim(self) -> Claim:
        finishing = self.finishing
        statistics = {
            "sweeps": int(self.status[decimation.SWEEPS]),
            "fixes": int(self.status[decimation.FIXES]),
            "releases": int(self.status[decimation.RELEASES]),
            "flips": finishing.flips + finishing.attempt.wasted if finishing else 0,
        }
        reason = self._narrator().reason()
        if finishing and finishing.solved:
            return Claim(Status.SATISFIABLE, self.assignment(), reason, statistics)
        return Claim(Status.UNSATISFIABLE if self.decided else Status.UNKNOWN, None, reason, statistics)

    def explain(self, step: int) -> Explanation:
        return self._narrator().explain()

    def readings(self) -> dict[str, float]:
        if self.finishing:
            return {"satisfied": self.finishing.satisfied()}
        free, live = self.graph.counts[[FREE, LIVE]].tolist()
        gauges = {name: float(self.decimation.gauges[entry]) for name, entry in _GAUGES.items()}
        return {
            **{name: value for name, value in gauges.items() if not np.isnan(value)},
            "epsilon": self.rules.epsilon,
            "free": free,
            "ratio": live / max(free, 1),
            "satisfied": self._satisfied(),
        }

    def insight(self, detailed: bool) -> Insight:
        graph, finishing = self.graph, self.finishing
        if finishing and (
            finishing.attempt.wasted or self.status[decimation.OUTCOME] >= decimation.NO_CONVERGENCE
        ):
            return Insight({"Flips": finishing.walksat.insight(False).variables["Flips"]})
        shares = biases(graph.products)
        columns = {"W+": shares[:, 0], "W−": shares[:, 1], "W0": shares[:, 2]}
        nothing = np.zeros(0, np.int32)
        moved = (
            nothing
            if finishing or not self.status[decimation.FIXES]
            else graph.changed[: graph.counts[CHANGED]] >> 1
        )
        released = graph.values[moved] == UNASSIGNED
        if finishing:
            columns["Flips"] = finishing.walksat.insight(False).variables["Flips"]
        columns["Guessed"] = (graph.values != UNASSIGNED) & (graph.reasons == DECISION)
        edges = literal_surveys(graph, self.formula, self.origin) if detailed else None
        return Insight(columns, surveys=Surveys(shares, edges, moved[~released], moved[released]))

    def best_step(self) -> int:
        return self.finishing.best_step if self.finishing else int(self.status[decimation.BEST_STEP])

    def refusal(self, literal: int) -> str | None:
        if not 0 < abs(literal) <= self.formula.variables:
            return f"There is no variable {abs(literal):,}."
        if self.status[decimation.OUTCOME] != decimation.RUNNING:
            return "The surveys have ended here. Step back to fix a variable."
        if self.graph.values[abs(literal) - 1] != UNASSIGNED:
            return f"“{self.formula.variable_name(abs(literal) - 1)}” is fixed already."
        return None

    def steerable(self) -> Array:
        return (self.graph.values == UNASSIGNED) & (self.status[decimation.OUTCOME] == decimation.RUNNING)

    def impose(self, literal: int) -> None:
        self.status[decimation.IMPOSED] = code_of(literal)

    def save(self) -> Any:
        saved = self._saved or (pack(self.graph), copied(self.decimation), copied(self.witness))
        if self.finishing is None:
            return saved, None, None
        self._saved = saved
        return saved, self.finishing.attempt, self.finishing.save()

    def restore(self, saved: Any) -> None:
        state, attempt, progress = saved
        if state is not self._saved:
            unpack(state[0], self.graph)
            self.decimation, self.witness = copied(state[1:])
        self._saved = None if attempt is None else state
        if attempt is None:
            self.finishing = None
            return
        if self.finishing is None or self.finishing.attempt is not attempt:
            self.finishing = self._set_up(attempt)
        self.finishing.restore(progress)

    def _satisfied(self) -> int:
        if len(self.origin) == self.formula.clauses:
            return self.formula.clauses - int(self.graph.counts[LIVE])
        # The graph has no tautologies, so it cannot tell whether they hold a true literal yet.
        return int(np.count_nonzero(check.true_counts(self.formula, self.graph.values)))

    def _next_attempt(self, step: int) -> Attempt:
        """Guesses that led to a failure are probably wrong, so the fallback keeps none."""
        values = self.graph.values.copy()
        failed = self.finishing is not None or self.status[decimation.OUTCOME] >= decimation.NO_CONVERGENCE
        whole = bool(failed or (self.rules.fallback and np.array_equal(values, self._forced)))
        return Attempt(
            self._forced if whole else values, whole, step, self.finishing.flips if self.finishing else 0
        )

    def _set_up(self, attempt: Attempt) -> Finishing:
        return Finishing(self.formula, self.settings, self.seed, attempt)

    def _narrator(self) -> Narrator:
        given = self.formula, self.origin, self.rules, "r" in self.settings, self.refuted
        return Narrator(*given, self.graph, self.decimation, self.witness, self.finishing)
