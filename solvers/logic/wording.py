"""Cores, refutations and entailments in the user's own words, for the window and the command line."""

from collections.abc import Sequence

import numpy as np

from solvers.cores import statement_of
from solvers.formula import Formula
from solvers.logic.entailment import Entailment
from solvers.logic.translation import Translation
from solvers.refutation import Line
from solvers.wording import listed

_MOST_CITED = 12
_MOST_VALUES = 60


def noun(formula: Formula) -> str:
    """What the formula's text is made of."""
    return "statement" if isinstance(formula, Translation) else "clause"


def cited(formula: Formula, statements: Sequence[int]) -> str:
    """As in "statements 1, 3 and 4"."""
    numbers = listed([f"{index + 1:,}" for index in statements], most=_MOST_CITED)
    return f"{noun(formula)}{'' if len(statements) == 1 else 's'} {numbers}"


def statement_text(formula: Formula, statement: int, most: int = 200) -> str:
    if isinstance(formula, Translation):
        return formula.wording(statement, most)
    clauses = (
        [statement] if formula.origins is None else np.flatnonzero(formula.origins == statement).tolist()
    )
    if len(clauses) == 1:
        return formula.disjunction(formula.clause(clauses[0]))
    variables = sorted({abs(literal) for clause in clauses for literal in formula.clause(clause)})
    names = [formula.literal_name(each) for each in variables if each <= formula.own_variables]
    return f"an XOR of {listed(names, most=_MOST_CITED)}"


def core_text(formula: Formula, core: Sequence[int]) -> str:
    if len(core) == 1:
        return f"{cited(formula, core).capitalize()} cannot hold, whatever the others say."
    return f"{cited(formula, core).capitalize()} cannot all hold. Without any one of them, the others can."


def refutation_rows(formula: Formula, lines: Sequence[Line]) -> list[tuple[str, str]]:
    """Each line's clause, and where it comes from."""
    origins = statement_of(formula)
    rows = []
    for line in lines:
        if line.clause is None:
            one, other = line.parents
            reason = f"resolve {one + 1} and {other + 1} on {formula.literal_name(line.pivot)}"
        else:
            reason = f"from {cited(formula, [int(origins[line.clause])])}"
        rows.append((formula.disjunction(line.literals) if line.literals else "□ (the empty clause)", reason))
    return rows


def entailment_text(formula: Formula, entailment: Entailment) -> str:
    premises, values = entailment.premises, entailment.counterexample
    if premises is None:
        assert values is not None
        words = [name if value else f"¬{name}" for name, value in values.items()]
        where = f" Counterexample: {listed(words, most=_MOST_VALUES)}." if words else ""
        return f"It does not follow.{where}"
    if entailment.is_vacuous:
        return f"It follows, as anything does: {cited(formula, premises)} cannot hold in the first place."
    return (
        f"It follows from {cited(formula, premises)}."
        if premises
        else "It follows from nothing: it is a tautology."
    )
