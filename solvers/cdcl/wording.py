"""Literals, clauses and weights inside a sentence."""

from collections.abc import Sequence

from solvers import check
from solvers.cdcl.state import DERIVED, LEARNED, State
from solvers.formula import Formula
from solvers.wording import listed

MOST_ROWS = 12
_MOST_LISTED = 4
_MOST_WRITTEN = 6


def quoted(formula: Formula, literal: int) -> str:
    """A puzzle's names are phrases, so they need quotation marks."""
    name = formula.literal_name(literal)
    return f"“{name}”" if " " in name else name


def quoted_list(formula: Formula, literals: Sequence[int]) -> str:
    return listed([quoted(formula, literal) for literal in literals], most=_MOST_LISTED)


def written(formula: Formula, clause: Sequence[int]) -> str:
    length = f", {len(clause):,} literals" if len(clause) > _MOST_WRITTEN else ""
    return f"({formula.disjunction(clause, _MOST_WRITTEN)}{length})"


def source(formula: Formula, reason: int) -> str:
    if reason < 0:
        return {LEARNED: "a learned clause", DERIVED: "a simplified clause"}.get(reason, "the bound")
    return formula.clause_name(reason) if formula.labels is None else f"“{formula.clause_name(reason)}”"


def worth(formula: Formula, s: State) -> str:
    """Of the best model."""
    if formula.soft is not None:
        return f"cost {check.cost(formula.soft, s.best):,}"
    return f"weight {s.ideal - s.allowed - 1:,}"


def within_reach(formula: Formula, s: State) -> tuple[int, str]:
    """The greatest weight that the last check of the bound left possible, and that in words."""
    weight = s.ideal - int(s.lost[s.counted]) - s.certain
    ahead = f" (looking ahead shows that {s.certain:,} more must be lost)" if s.certain else ""
    if formula.soft is not None:
        return weight, f"a model from here costs at least {formula.soft.ceiling - weight:,}{ahead}"
    return weight, f"a model from here weighs at most {weight:,}{ahead}"
