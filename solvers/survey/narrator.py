"""Each step of SID and BSP in words, and the reason why a run ended."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solvers.arrays import UNASSIGNED, Array
from solvers.clauses import literal_of
from solvers.explanation import Explanation, Ranking
from solvers.formula import Formula
from solvers.insight import DECISION
from solvers.survey import decimation
from solvers.survey.decimation import Decimation, Rules
from solvers.survey.finishing import Finishing
from solvers.survey.graph import CHANGED, FREE, LIVE, NO_CLAUSE, Graph, edges_of
from solvers.survey.propagation import Witness, biases
from solvers.survey.pseudocode import pseudocode
from solvers.survey.ranking import UNRANKED
from solvers.wording import counted

MOST_ROWS = 10
_NO_PROOF = "That does not show the formula to be unsatisfiable."
_SUITS = "Survey propagation suits large random formulas, and often fails on small or structured ones."
_TRIVIAL = "They are trivial: they find no frozen variable, though there may be some."
_BEFORE = "The figures are estimates from before the move."


def _clusters(complexity: float) -> str:
    estimate = (
        f"They estimate the complexity, the log of the number of clusters, at {complexity:.3g} a variable"
    )
    return f"{estimate}: less than one cluster, which is a warning." if complexity < 0 else f"{estimate}."


@dataclass(frozen=True)
class Narrator:
    formula: Formula
    origin: Array
    rules: Rules
    backtracking: bool
    refuted: int
    graph: Graph
    state: Decimation
    witness: Witness
    finishing: Finishing | None

    def explain(self) -> Explanation:
        if self.refuted != NO_CLAUSE:
            return self._told("refuted", "start", self.reason(), clauses=(int(self.origin[self.refuted]),))
        if self.finishing:
            return self._flips(self.finishing) if self.finishing.flips else self._hand_over(self.finishing)
        last = self.state.status[decimation.LAST]
        if last == decimation.START:
            return self._start()
        if last == decimation.SWEEP:
            return self._sweep()
        return self._release() if last == decimation.RELEASE else self._fix()

    def reason(self) -> str:
        """Why the run ended, or what has gone wrong so far."""
        if self.refuted != NO_CLAUSE:
            index = int(self.origin[self.refuted])
            cause = "Unit propagation falsifies" if self.formula.clause(index) else "There is no literal in"
            return f"{cause} {self.formula.clause_name(index)}, so the formula has no model."
        finishing, failure = self.finishing, self._failure()
        if finishing and finishing.solved:
            return self._success(finishing, failure)
        if finishing and finishing.gave_up:
            return " ".join(filter(None, (failure, self._giving_up(finishing), _NO_PROOF, self._caveat())))
        if failure and self.rules.fallback:
            return f"{failure} WalkSAT has found no model of the whole formula so far."
        return f"{failure} {_NO_PROOF} {self._caveat()}".rstrip() if failure else ""

    @property
    def _outcome(self) -> int:
        return int(self.state.status[decimation.OUTCOME])

    @property
    def _standing(self) -> str:
        free, live = self.graph.counts[[FREE, LIVE]].tolist()
        return f"{counted(free, 'free variable')} and {counted(live, 'clause')}"

    def _told(self, kind: str, line: str, text: str, **details: Any) -> Explanation:
        return Explanation(kind, text, list(pseudocode(self.backtracking)).index(line), **details)

    def _literal(self, code: int) -> str:
        name = self.formula.literal_name(literal_of(code))
        return name if self.formula.negations is None else f"“{name}”"

    def _clause(self, clause: int) -> str:
        index = int(self.origin[clause])
        name = self.formula.clause_name(index)
        if self.formula.labels is not None:
            return f"“{name}”"
        return f"{name} ({self.formula.disjunction(self.formula.clause(index), 6)})"

    def _start(self) -> Explanation:
        forced = self.formula.variables - int(self.graph.counts[FREE])
        text = f"Unit propagation fixed {counted(forced, 'variable')}. " if forced else ""
        if self._outcome == decimation.NO_CLAUSE_LEFT:
            return self._told("start", "start", f"{text}No clause is left to satisfy.")
        text += (
            f"Between {self._standing}, each edge starts with a random survey: "
            "an estimate of the chance that the clause needs that variable to satisfy it."
        )
        return self._told("start", "start", text)

    def _sweep(self) -> Explanation:
        change, complexity, polarisation, _ = self.state.gauges.tolist()
        (clause, place), (old, new) = self.witness.edge.tolist(), self.witness.surveys.tolist()
        codes = self.graph.codes[edges_of(self.graph, clause)].tolist()
        others = [at for at, code in enumerate(codes) if at != place and self._is_free(code >> 1)]
        same, opposite, nu = self.witness.terms[: len(codes)].T
        terms = np.column_stack([1 - same, 1 - opposite, nu]).clip(0, 1).round(12).tolist()
        number = int(self.state.status[decimation.ROUND_SWEEPS])
        text = (
            f"In sweep {number:,}, the survey from {self._clause(clause)} to {self._literal(codes[place])} "
            f"moved most, from {old:.3g} to {new:.3g}: the estimated chance that its other literals fail. "
        )
        facts = {"sweep": number, "change": change, "before": old, "after": new}
        versus = f"The change {change:.3g} is {{}} ε = {self.rules.epsilon:g}"
        if self._outcome >= decimation.NO_CONVERGENCE:
            text += self._failure()
        elif not self.state.status[decimation.CONVERGED]:
            text += f"{versus.format('not below')}, so another sweep follows."
        else:
            facts |= {"complexity": complexity, "polarisation": polarisation}
            text += f"{versus.format('below')}, so the surveys have converged"
            trivial = self._outcome == decimation.TRIVIAL
            text += f". {_TRIVIAL if trivial else _clusters(complexity)}"
        return self._told(
            "sweep",
            "trivial" if self._outcome == decimation.TRIVIAL else "sweep",
            text,
            columns=("Literal", "Needed", "Opposed", "Fails"),
            rows=tuple(
                (self.formula.literal_name(literal_of(codes[at])), *terms[at]) for at in others[:MOST_ROWS]
            ),
            variables=(codes[place] >> 1,),
            clauses=(int(self.origin[clause]),),
            facts=facts,
        )

    def _fix(self) -> Explanation:
        codes = self._changed()
        guesses = codes[self.graph.reasons[codes >> 1] == DECISION]
        first, forced = int(guesses[0]), len(codes) - len(guesses)
        facts: dict[str, Any] = {"guessed": len(guesses), "forced": forced}
        if self.state.status[decimation.LAST] == decimation.USER_FIX:
            told = self._told("imposed", "fix", f"You fixed {self._literal(first)}.")
        else:
            told = self._choice(first, len(guesses))
        if self._outcome == decimation.FALSE_CLAUSE:
            sequel, clauses = self._failure(), self.origin[[self.state.status[decimation.CULPRIT]]]
        else:
            propagated = f"Unit propagation fixed {forced:,} more, which" if forced else "That"
            sequel = f"{propagated} leaves {self._standing}."
            reasons = self.graph.reasons[codes >> 1]
            clauses = self.origin[reasons[reasons != DECISION]]
        return replace(
            told,
            text=f"{told.text} {sequel}",
            variables=tuple((codes >> 1).tolist()),
            clauses=tuple(clauses.tolist()),
            facts={**told.facts, **facts},
        )

    def _choice(self, first: int, guessed: int) -> Explanation:
        variables, shares = self._candidates()
        scores = self.state.scores[variables]
        measure, best = (
            ("1 − min(W+, W−)", "safest") if self.rules.by_safety else ("|W+ − W−|", "most biased")
        )
        plus, minus, _ = shares[0]
        frozen = f"has an estimated W+ = {plus:.3g} of being frozen true, and W− = {minus:.3g} of false"
        if guessed == 1:
            text = f"By the surveys, the {best} variable {frozen}, so {self._literal(first)} was fixed."
        else:
            leader = f"led by {self._literal(first)}, whose variable {frozen}"
            text = f"The {guessed:,} {best} variables were fixed, {leader}."
        draw, chance = float(self.state.gauges[decimation.DRAW]), self.rules.release_chance
        if chance:
            lot = f"The draw {draw:.3f} was not below r / (1 + r) = {chance:.3f}"
            text = f"{'No variable could be released' if draw < chance else lot}, so this move fixes. {text}"
        free = np.flatnonzero(self.state.scores > UNRANKED)
        literals = (variables + 1) * np.where(shares[:, 1] > shares[:, 0], -1, 1)
        return self._told(
            "fix",
            "fix",
            text,
            columns=("Leans to", "W+", "W−", "W0", measure),
            rows=self._rows(literals, shares, scores),
            chosen=0,
            facts={"candidates": tuple(variables.tolist()), "draw": draw, "chance": chance},
            caption=_BEFORE,
            ranking=Ranking("fix", free, self.state.scores[free], measure, "the free variables"),
        )

    def _release(self) -> Explanation:
        codes, (variables, shares) = self._changed(), self._candidates()
        supports = -self.state.scores[variables]
        draw, chance = float(self.state.gauges[decimation.DRAW]), self.rules.release_chance
        held = {code >> 1: literal_of(code) for code in codes.tolist()}
        literals = [held.get(each, (each + 1) * (2 * int(self.graph.values[each]) - 1)) for each in variables]
        weakest = f"{self._literal(int(codes[0]))}, which the surveys now support least, by {supports[0]:.3g}"
        released = (
            weakest if len(codes) == 1 else f"the {len(codes):,} least supported values, led by {weakest}"
        )
        return self._told(
            "release",
            "release",
            f"The draw {draw:.3f} was below r / (1 + r) = {chance:.3f}, so this move releases {released}. "
            f"That leaves {self._standing}.",
            columns=("Fixed as", "W+ if free", "W− if free", "W0 if free", "Support"),
            rows=self._rows(np.array(literals), shares, supports),
            chosen=0,
            variables=tuple(held),
            caption=_BEFORE,
            facts={"candidates": tuple(variables.tolist()), "draw": draw, "chance": chance},
        )

    def _hand_over(self, finishing: Finishing) -> Explanation:
        false = self.formula.clauses - finishing.satisfied()
        polarisation = float(self.state.gauges[decimation.POLARISATION])
        if failure := self._failure():
            line, text = "fallback", f"{failure} WalkSAT takes the whole formula, with no guess kept."
        elif self._outcome == decimation.NO_CLAUSE_LEFT:
            line, text = "hand-over", f"{self._success(finishing, '')} WalkSAT has nothing left to do."
        else:
            line = "hand-over"
            text = (
                f"The mean of max(W+, W−) is {polarisation:.2g}, below {self.rules.trivial:g}: the surveys "
                f"have nothing more to say. WalkSAT takes the {self._standing} that remain."
            )
        if failure or self._outcome != decimation.NO_CLAUSE_LEFT:
            text += f" Its random start leaves {counted(false, 'clause')} false."
        return self._told("hand-over", line, text, facts={"false": false})

    def _flips(self, finishing: Finishing) -> Explanation:
        told = finishing.walksat.explain(finishing.flips)
        flips, batch = finishing.flips, finishing.batch
        opening = f"WalkSAT's flip {flips:,}" + (f", the last of {batch:,} in this step" if batch > 1 else "")
        text = f"{opening}. {told.text} {self._giving_up(finishing) if finishing.gave_up else ''}".rstrip()
        line = list(pseudocode(self.backtracking)).index("fallback" if self._failure() else "flip")
        facts = {**told.facts, "move": told.kind, "flips": flips, "batch": batch}
        return replace(
            told, kind="flip", text=text, line=line, facts=facts, ranking=told.ranking if batch == 1 else None
        )

    def _failure(self) -> str:
        """How the surveys failed, if they did."""
        culprit = int(self.state.status[decimation.CULPRIT])
        if self._outcome == decimation.NO_CONVERGENCE:
            change = self.state.gauges[decimation.LARGEST_CHANGE]
            return f"No convergence: a survey still moved by {change:.3g} in sweep {self.rules.sweeps:,}."
        if self._outcome == decimation.FALSE_CLAUSE:
            return f"A contradiction: the fixed variables make {self._clause(culprit)} false."
        if self._outcome == decimation.WARNED_BOTH_WAYS:
            return f"A contradiction: the surveys demand both {self._literal(2 * culprit)} and its opposite."
        if self.finishing and self.finishing.attempt.wasted:
            return f"WalkSAT gave up on the remainder after {counted(self.finishing.attempt.wasted, 'flip')}."
        return ""

    def _success(self, finishing: Finishing, failure: str) -> str:
        flips = counted(finishing.flips, "flip")
        if failure:
            return f"{failure} WalkSAT then solved the whole formula alone, in {flips}."
        if not (self.state.status[decimation.SWEEPS] or self.state.status[decimation.FIXES]):
            return "Unit propagation left no clause to satisfy, so no survey was needed."
        if finishing.attempt.whole or not self.state.status[decimation.FIXES]:
            return f"The surveys were trivial, so WalkSAT solved the formula alone, in {flips}."
        fixed = (
            f"Decimation fixed {counted(self.formula.variables - int(self.graph.counts[FREE]), 'variable')}"
        )
        if self._outcome == decimation.NO_CLAUSE_LEFT:
            return f"{fixed}, which satisfy every clause."
        if not finishing.flips:
            return f"{fixed}, and random values for the rest satisfy every clause."
        return f"{fixed}, and WalkSAT found the rest in {flips}."

    def _giving_up(self, finishing: Finishing) -> str:
        false = counted(self.formula.clauses - finishing.satisfied("best_satisfied"), "clause")
        part = "the whole formula" if finishing.attempt.whole else "the remainder"
        return (
            f"WalkSAT gave up on {part} after {counted(finishing.flips, 'flip')}, with {false} false at best."
        )

    def _caveat(self) -> str:
        """Left out where it would mislead: on a large formula of one clause length."""
        return "" if len(self.graph.buckets) == 1 and self.formula.variables >= 10_000 else _SUITS

    def _is_free(self, variable: int) -> bool:
        return bool(self.graph.values[variable] == UNASSIGNED)

    def _changed(self) -> Array:
        return self.graph.changed[: self.graph.counts[CHANGED]]

    def _candidates(self) -> tuple[Array, Array]:
        """The best ranked, then the runners-up, with the biases that they were ranked by."""
        ranked, wanted = (
            self.state.ranked[: self.state.status[decimation.RANKED]],
            self.state.status[decimation.WANTED],
        )
        variables = np.concatenate(
            [ranked[: min(wanted, MOST_ROWS - decimation.RUNNERS_UP)], ranked[wanted:]]
        )
        return variables, biases(self.state.weighed.reshape(-1, 2)[variables])

    def _rows(self, literals: Array, shares: Array, scores: Array) -> tuple[tuple[Any, ...], ...]:
        numbers = np.column_stack([shares, scores]).round(12).tolist()
        return tuple(
            (self.formula.literal_name(literal), *row)
            for literal, row in zip(literals.tolist(), numbers, strict=True)
        )
