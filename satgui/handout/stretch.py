"""The steps of a stretch of a run, replayed and put into words."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.algorithm import Algorithm
from solvers.arrays import UNASSIGNED
from solvers.errors import InputError
from solvers.explanation import Explanation, cell_text
from solvers.formula import Formula
from solvers.insight import DECISION
from solvers.progress import Progress
from solvers.result import Status
from solvers.search import Search
from solvers.wording import counted

MOST_STEPS = 500
_MOST_CLAUSES, _MOST_LITERALS, _MOST_ROWS = 100, 40, 20
_OUTCOMES = {
    Status.SATISFIABLE: "The formula is satisfiable; the model has been checked.",
    Status.OPTIMUM: "The best model is proved optimal, and has been checked.",
    Status.UNSATISFIABLE: "The formula is unsatisfiable.",
    Status.UNKNOWN: "The search gave up, which proves nothing.",
}


class Step(NamedTuple):
    number: int
    text: str
    line: int | None
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    chosen: int | None
    state: str  # the trail or the assignment after it, if that is short


@dataclass(frozen=True)
class Stretch:
    title: str
    about: str  # the algorithm, the formula's size and the steps
    settings: str
    algorithm: Algorithm
    clauses: Sequence[tuple[str, str]]  # the name and literals of each, for a small formula
    steps: Sequence[Step]
    outcome: str  # if the search ends within it


def bounds(saved: int, first: int | None, last: int | None) -> tuple[int, int]:
    """By default up to the saved step, from as early as the limit allows."""
    if last is None:
        last = saved if first is None or first <= saved else first + MOST_STEPS
    if first is None:
        first = max(last - MOST_STEPS, 0)
    if not 0 <= first <= last:
        raise InputError(f"there is no stretch from step {first:,} to step {last:,}")
    if last - first > MOST_STEPS:
        raise InputError(
            f"steps {first:,} to {last:,} are more than the {MOST_STEPS:,} that one export holds"
        )
    return first, last


def replay(title: str, search: Search, first: int, last: int, progress: Progress) -> Stretch:
    """It ends early if the search does."""
    search.approach(first)
    while search.steps < first and not search.finished:
        progress(search.steps / first)
        search.advance_slice(first)
    if search.steps < first:
        raise InputError(f"the search ends at step {search.steps:,}, before step {first:,}")
    steps = [_step(search)]
    while search.steps < last and search.advance(1):
        progress(None)
        steps.append(_step(search))
    formula, algorithm = search.formula, search.algorithm
    size = f"{counted(formula.variables, 'variable')} and {counted(formula.clauses, 'clause')}"
    return Stretch(
        title,
        f"{algorithm.title} on {size}, steps {first:,} to {search.steps:,}.",
        ", ".join(f"{name} = {value}" for name, value in {"seed": search.seed, **search.settings}.items()),
        algorithm,
        _clauses(formula),
        steps,
        _OUTCOMES[search.result().status] if search.finished else "",
    )


def _clauses(formula: Formula) -> list[tuple[str, str]]:
    if formula.clauses > _MOST_CLAUSES:
        return []
    return [
        (formula.clause_name(index), formula.disjunction(formula.clause(index), _MOST_LITERALS))
        for index in range(formula.clauses)
    ]


def _step(search: Search) -> Step:
    told: Explanation = search.explain()
    rows = [[cell_text(cell) for cell in row] for row in told.rows[:_MOST_ROWS]]
    chosen = told.chosen if len(rows) > 1 else None
    return Step(told.step, told.text, told.line, told.columns if rows else (), rows, chosen, _state(search))


def _state(search: Search) -> str:
    formula, values = search.formula, search.assignment
    assigned = np.flatnonzero(values != UNASSIGNED).tolist()
    if not 0 < len(assigned) <= _MOST_LITERALS:
        return ""
    if trail := search.stepper.insight(detailed=False).trail:
        entries = zip(trail.literals.tolist(), trail.levels.tolist(), trail.reasons.tolist(), strict=True)
        return "Trail: " + ", ".join(
            formula.literal_name(literal) + (f" (decision {level:,})" if reason == DECISION else "")
            for literal, level, reason in entries
        )
    literals = (variable + 1 if values[variable] else -variable - 1 for variable in assigned)
    return "Values: " + ", ".join(map(formula.literal_name, literals))
