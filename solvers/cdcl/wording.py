"""Literals and clauses inside a sentence. A puzzle's names are phrases, so they need quotation marks."""

from collections.abc import Sequence

from solvers.formula import Formula

_MOST_LISTED = 4
_MOST_WRITTEN = 6


def quoted(formula: Formula, literal: int) -> str:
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
