"""Minimal cores over groups of clauses: a statement, a clue, a rule of a puzzle.

A selector variable switches each group on, so a core of selectors is a set of groups that cannot all hold.
"""

from collections.abc import Sequence

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.incremental import Solver
from solvers.formula import Formula
from solvers.progress import Progress, unwatched

BACKGROUND = -1  # the group of clauses that always hold, and are never cited


def guarded(formula: Formula, group_of: Array, groups: int) -> Formula:
    """The formula in which group g holds only if its selector, `formula.variables + 1 + g`, is true."""
    cited = group_of != BACKGROUND
    selectors = formula.variables + 1 + group_of[cited]
    literals = np.insert(formula.literals, formula.starts[1:][cited], -selectors)
    starts = formula.starts + np.concatenate(([0], np.cumsum(cited)))
    return Formula(formula.variables + groups, literals, starts)


def statement_of(formula: Formula) -> Array:
    """For each clause, the index of the statement that it comes from."""
    return np.arange(formula.clauses) if formula.origins is None else formula.origins


def clauses_of(formula: Formula, statements: Sequence[int]) -> list[int]:
    return np.flatnonzero(np.isin(statement_of(formula), statements)).tolist()


def minimal_core(
    formula: Formula, group_of: Array | None = None, progress: Progress = unwatched
) -> list[int] | None:
    """Groups that cannot all hold, and of which none can be dropped; None if there is a model.

    By default the groups are the formula's statements. Earlier ones are preferred.
    """
    group_of = statement_of(formula) if group_of is None else group_of
    first, groups = formula.variables + 1, int(group_of.max(initial=BACKGROUND)) + 1
    solver = Solver(guarded(formula, group_of, groups), progress)
    core = solver.minimal_core(range(first, first + groups))
    return None if core is None else [selector - first for selector in core]
