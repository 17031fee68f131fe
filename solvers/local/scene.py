"""The state just before the last step, and the words that explanations are made of."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.explanation import Explanation, Ranking, cell_text
from solvers.formula import Formula
from solvers.jit import kernel
from solvers.local.problem import Preparation, Problem
from solvers.local.walk import LAST_FLIPPED, NONE, Walk, add_to_makes, flip
from solvers.wording import counted

MOST_ROWS = 10

Column = Sequence[Any] | Array


class Scene:
    """Kernels note only what they chose. What they saw is recovered here, by undoing the flip on a copy."""

    def __init__(self, formula: Formula, preparation: Preparation, walk: Walk, flipped: bool) -> None:
        self.formula = formula
        self.problem, self.origin = preparation.problem, preparation.origin
        self.now = walk.status[0]
        self.move, self.variable = int(self.now["move"]), int(self.now["variable"])
        self._flips, self._flipped = walk.flips, self.variable if flipped else NONE
        before = _scratch_copy(walk)
        _undo(self.problem, before, self._flipped, np.empty(2 * len(walk.made), np.int64))
        self.values = before.values
        self.makes, self.breaks = before.makes, before.breaks[: len(before.makes)]
        self.false, self.weight = int(before.status[0]["false"]), int(before.status[0]["weight"])
        self.false_clauses = before.false[: self.false]

    def scores(self, variables: Array | int) -> Any:
        return self.makes[variables] - self.breaks[variables]

    def gains(self, variables: Array | int) -> Any:
        return self.problem.weights[variables] * (1 - 2 * self.values[variables])

    def last_flipped(self, variable: int) -> int:
        undone = variable == self._flipped
        return int(self.now["flipped_before"] if undone else self._flips[variable, LAST_FLIPPED])

    def variables_of(self, clause: int) -> Array:
        return self.problem.codes[self.problem.starts[clause] : self.problem.starts[clause + 1]] >> 1

    def leaders(self, variables: Array, merits: Array) -> Array:
        """The best few, best first, with the chosen one ahead of its equals or else at the end."""
        bar = np.partition(merits, -MOST_ROWS)[-MOST_ROWS] if len(merits) > MOST_ROWS else merits.min()
        kept = np.flatnonzero((merits > bar) | (variables == self.variable))
        kept = np.concatenate(
            [kept, np.flatnonzero((merits == bar) & (variables != self.variable))[:MOST_ROWS]]
        )
        return variables[kept[np.lexsort((variables[kept] != self.variable, -merits[kept]))]]

    def literal(self, variable: int) -> int:
        """The one that flipping the variable makes true."""
        return (int(variable) + 1) * (-1 if self.values[variable] else 1)

    def flipping(self) -> str:
        return flipping(self.formula, self.literal(self.variable))

    def effect(self) -> str:
        return effect(int(self.makes[self.variable]), int(self.breaks[self.variable]))

    def clause_words(self, clause: int) -> str:
        return clause_words(self.formula, int(self.origin[clause]))

    def drawn_clause(self) -> str:
        """The opening of a sentence on a step that drew a false clause."""
        clause = self.clause_words(self.now["clause"])
        if self.false == 1:
            return f"The only false clause was {clause}"
        return f"Of the {self.false:,} false clauses, {clause} was drawn"

    def explanation(
        self,
        kind: str,
        text: str,
        line: int,
        candidates: Array,
        columns: Mapping[str, Column],
        ranking: Ranking | None = None,
        **facts: Any,
    ) -> Explanation:
        """With a row for each of the first candidates, and for the chosen one in any case."""
        shown = list(range(min(len(candidates), MOST_ROWS)))
        chosen = int(np.flatnonzero(candidates == self.variable)[0])
        shown[-1] = max(shown[-1], chosen)
        rows = tuple(
            (
                self.formula.literal_name(self.literal(candidates[row])),
                *(_plain(column[row]) for column in columns.values()),
            )
            for row in shown
        )
        return Explanation(
            kind,
            text,
            line,
            ("Flip to", *columns),
            rows,
            shown.index(chosen),
            (self.variable,),
            (int(self.origin[self.now["clause"]]),) if self.now["clause"] >= 0 else (),
            {"candidates": tuple(candidates[shown].tolist()), **facts},
            caption=""
            if self._flipped == NONE
            else "The figures are from before the flip; the views show the state after it.",
            ranking=ranking,
        )

    def clause_ranking(self, clause: int, by_break: bool) -> Ranking:
        """Of the variables of a drawn clause, by break or else by make − break."""
        variables, among = self.variables_of(clause), f"the variables of {self.clause_words(clause)}"
        scores, measure = (
            (self.breaks[variables], "break") if by_break else (self.scores(variables), "make − break")
        )
        return Ranking("flip", variables, scores, measure, among, least=by_break, by_chance=True)

    def make_and_break(self, candidates: Array) -> dict[str, Column]:
        return {"Make": self.makes[candidates], "Break": self.breaks[candidates]}


def flipping(formula: Formula, literal: int) -> str:
    """The flip that makes the literal true, to follow that verb: "x5 to true", or "to “r3c5 is 7”"."""
    if formula.negations is not None:
        return f"to “{formula.literal_name(literal)}”"
    return f"{formula.variable_name(abs(literal) - 1)} to {'true' if literal > 0 else 'false'}"


def clause_words(formula: Formula, index: int) -> str:
    if formula.labels is not None:
        return f"“{formula.clause_name(index)}”"
    return f"{formula.clause_name(index)} ({formula.disjunction(formula.clause(index), 6)})"


def effect(made: int, broken: int) -> str:
    if not made:
        return f"satisfies no false clause and breaks {broken or 'none'}"
    return f"satisfies {counted(made, 'clause')} and breaks {broken or 'none'}"


def weight_words(gained: int) -> str:
    return f", {'adding' if gained > 0 else 'losing'} weight {abs(gained):,}" if gained else ""


def signed(value: float) -> str:
    return f"{'−' if value < 0 else '+' if value else ''}{cell_text(abs(value))}"


def _plain(cell: Any) -> Any:
    return cell.item() if isinstance(cell, np.generic) else cell


def _scratch_copy(walk: Walk) -> Walk:
    """Only what a flip changes, since the window asks for an explanation on every frame.

    The tallies are most of that, so they are shared, and `_undo` leaves them as it found them.
    """
    false, places = np.empty_like(walk.false), np.empty_like(walk.places)
    listed = walk.false[: walk.status[0]["false"]]
    false[: len(listed)], places[listed] = listed, np.arange(len(listed))
    copies = {name: getattr(walk, name).copy() for name in ("values", "breaks", "made", "status")}
    return walk._replace(false=false, places=places, makes=np.zeros_like(walk.makes), **copies)


@kernel
def _undo(problem: Problem, walk: Walk, variable: int, kept: Array) -> None:
    """`kept` has room for the tallies of both of the variable's literals."""
    if variable != NONE:
        first, end = problem.occurs_starts[2 * variable], problem.occurs_starts[2 * variable + 2]
        clauses = problem.occurs[first:end]
        for index, clause in enumerate(clauses):
            kept[index] = walk.tallies[clause]
        flip(problem, walk, np.uint32(variable), True)
        for index, clause in enumerate(clauses):
            walk.tallies[clause] = kept[index]
    for index in range(walk.status[0].false):
        add_to_makes(problem, walk, walk.false[index], walk.penalties[walk.false[index]])
