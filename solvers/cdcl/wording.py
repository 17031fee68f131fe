"""Literals, clauses and weights inside a sentence."""

from collections.abc import Sequence

from solvers import check
from solvers.cdcl.state import LEARNED, State
from solvers.formula import Formula

MOST_ROWS = 12
_MOST_LISTED = 4
_MOST_WRITTEN = 6


def quoted(formula: Formula, literal: int) -> str:
    """A puzzle's names are phrases, so they need quotation marks."""
    name = formula.literal_name(literal)
    return f"“{name}”" if " " in name else name


def listed(formula: Formula, literals: Sequence[int]) -> str:
    words = [quoted(formula, literal) for literal in literals[:_MOST_LISTED]]
    if len(literals) > _MOST_LISTED:
        words[-1] = f"{len(literals) - _MOST_LISTED + 1:,} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def written(formula: Formula, clause: Sequence[int]) -> str:
    length = f", {len(clause):,} literals" if len(clause) > _MOST_WRITTEN else ""
    return f"({formula.disjunction(clause, _MOST_WRITTEN)}{length})"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def source(formula: Formula, reason: int) -> str:
    if reason < 0:
        return "a learned clause" if reason == LEARNED else "the bound"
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
