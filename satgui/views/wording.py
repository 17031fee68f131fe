"""What a variable or a clause is at one step, in words."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from satgui.engine.snapshot import Snapshot
from solvers.arrays import ELIMINATED, FALSE, TRUE, UNASSIGNED, Array
from solvers.explanation import cell_text
from solvers.formula import Formula
from solvers.insight import BOUND, DECISION, LEARNED, OTHER_BRANCH, SIMPLIFIED, LearnedClauses
from solvers.states import clauses_with, literals_in, state_of
from solvers.wording import counted

VALUES = {TRUE: "true", FALSE: "false", UNASSIGNED: "unassigned", ELIMINATED: "eliminated"}
LAST_FLIPPED = "Last flipped"

_SOURCES = {
    DECISION: "decision",
    LEARNED: "learned clause",
    OTHER_BRANCH: "other branch",
    BOUND: "weight bound",
    SIMPLIFIED: "simplification",
}
_LISTED = 6


class Item(NamedTuple):
    """Something that a view draws: what a click on it selects, and what to say of it if not the usual."""

    variables: tuple[int, ...] = ()
    clauses: tuple[int, ...] = ()
    note: str = ""


def is_partial(snapshot: Snapshot) -> bool:
    """May the algorithm leave variables unassigned?"""
    insight = snapshot.insight
    return bool(insight.trail or insight.surveys or snapshot.assignment.min(initial=0) < 0)


def describe(snapshot: Snapshot, item: Item, with_state: bool = True) -> str:
    formula = snapshot.formula
    if item.note:
        return item.note
    if len(item.clauses) == 1:
        literals = formula.clause(item.clauses[0])
        state = state_of(literals, snapshot.shown_values).name.lower()
        name = formula.clause_name(item.clauses[0])
        facts = [f"{name}: {state}" if with_state else name, formula.disjunction(literals)]
        return "  ·  ".join(facts + _figures(snapshot.insight.clauses, item.clauses[0]))
    if item.clauses:
        names = dict.fromkeys(map(formula.clause_name, item.clauses[:_LISTED]))
        return _some(len(item.clauses), "clause", names)
    if len(item.variables) == 1:
        return "  ·  ".join(_facts(snapshot, item.variables[0]))
    return _some(len(item.variables), "variable", map(formula.variable_name, item.variables[:_LISTED]))


def _some(count: int, noun: str, names: Iterable[str]) -> str:
    return f"{counted(count, noun)}: {', '.join(names)}{'…' if count > _LISTED else ''}"


def learned_item(formula: Formula, learned: LearnedClauses, index: int) -> Item:
    """A learned clause is no clause of the formula, so it is selected as its variables."""
    literals = sorted(literals_in(learned, index), key=abs)
    note = f"learned {index + 1:,}: {formula.disjunction(literals)}"
    return Item(tuple(abs(literal) - 1 for literal in literals), note=note)


def learned_index(learned: LearnedClauses | None, literals: Sequence[int]) -> int | None:
    """Of the learned clause that has these literals."""
    if learned is None or not literals:
        return None
    holders = clauses_with(learned, [abs(literals[0]) - 1]).tolist()
    return next(
        (each for each in reversed(holders) if set(literals_in(learned, each)) == set(literals)), None
    )


def source(formula: Formula, reason: int) -> str:
    return _SOURCES[reason] if reason < 0 else formula.clause_name(reason)


def figure(title: str, value: np.generic) -> str:
    """An entry of one of `Insight`'s columns. It is empty where there is nothing to say."""
    number = value.item()
    if isinstance(number, bool):
        return "yes" if number else ""
    return "" if number != number or (title == LAST_FLIPPED and not number) else cell_text(number)


def _facts(snapshot: Snapshot, variable: int) -> list[str]:
    formula, trail = snapshot.formula, snapshot.insight.trail
    facts = [f"{formula.variable_name(variable)}: {VALUES[int(snapshot.shown_values[variable])]}"]
    if trail is not None:
        for reason in trail.reasons[np.abs(trail.literals) == variable + 1].tolist():
            forced = reason not in (DECISION, OTHER_BRANCH)
            facts.append(f"{'forced by ' if forced else ''}{source(formula, reason)}")
    eliminated = snapshot.insight.eliminated
    if eliminated is not None and eliminated[variable]:
        facts.append("its value is worked out from the others' in a model")
    if formula.soft and variable >= formula.soft.variables:
        facts.append("added to stand for a soft clause")
    if formula.weights is not None:
        facts.append(f"weight {formula.weights[variable]:,}")
    return facts + _figures(snapshot.insight.variables, variable)


def _figures(columns: Mapping[str, Array], index: int) -> list[str]:
    facts = []
    for title, column in columns.items():
        if text := figure(title, column[index]):
            name = title.lower() if len(title) > 2 else title
            facts.append(name if column.dtype == bool else f"{name} {text}")
    return facts
