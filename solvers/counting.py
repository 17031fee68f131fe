"""The models of a formula, over its own variables: how many, which, and what they all share."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers import check
from solvers.arrays import Array
from solvers.cdcl.incremental import Solver
from solvers.cores import statement_of
from solvers.errors import CheckError
from solvers.formula import Formula
from solvers.logic.translation import Translation
from solvers.progress import Progress, unwatched

MOST_TABULATED = 10  # variables
_MOST_CELLS = 20_000_000


class TruthTable(NamedTuple):
    assignments: Array  # a row for each, from all true down to all false
    statements: Array  # the index of each column of `truths`
    truths: Array
    is_model: Array


def count_models(formula: Formula, limit: int, progress: Progress = unwatched) -> int:
    """Up to the limit. Weights are ignored. Each variable in no clause doubles the count, and is not tried."""
    own = formula.own_variables
    unused = np.setdiff1d(np.arange(1, own + 1), np.abs(formula.literals))
    factor = 2 ** min(len(unused), limit.bit_length())
    return min(factor * Solver(formula, progress).count(unused, -(-limit // factor), over=own), limit)


def models(formula: Formula, limit: int, progress: Progress = unwatched) -> Iterator[Array]:
    """Each is checked, and has a value for every variable, helpers included."""
    for model in Solver(formula, progress).models(limit=limit, over=formula.own_variables):
        if not check.is_model(formula, model):
            raise CheckError("the solver's model does not satisfy the formula")
        yield model


def backbone(formula: Formula, progress: Progress = unwatched) -> list[int] | None:
    """The literals that hold in every model; None if there is no model."""
    solver = Solver(formula, progress)
    if not solver.solve():
        return None
    numbers = np.unique(np.abs(formula.literals))
    numbers = numbers[numbers <= formula.own_variables]
    candidates = np.where(solver.model[numbers - 1] == 1, numbers, -numbers)
    fixed = []
    while len(candidates):
        literal, candidates = int(candidates[0]), candidates[1:]
        if solver.solve([-literal]):
            candidates = candidates[solver.model[np.abs(candidates) - 1] == (candidates > 0)]
        else:
            fixed.append(literal)
        progress(1 - len(candidates) / len(numbers))
    return fixed


def truth_table(formula: Formula, progress: Progress = unwatched) -> TruthTable | None:
    """None if it would be too large. It is worked out from the statements, with no solver."""
    own = formula.own_variables
    if own > MOST_TABULATED or len(formula.literals) * 2**own > _MOST_CELLS:
        return None
    assignments = (np.arange(2**own)[::-1, None] >> np.arange(own)[::-1] & 1).astype(np.int8)
    if isinstance(formula, Translation):
        truths = formula.truths(assignments)
        return TruthTable(
            assignments, np.arange(truths.shape[1]), truths, np.all(truths[:, formula.is_hard], axis=1)
        )
    if formula.helpers:
        return None
    # A soft clause holds wherever its selector is false, so it has no column.
    padded = np.pad(assignments, ((0, 0), (0, formula.variables - own)))
    false = np.array([check.true_counts(formula, row) == 0 for row in padded])
    owners = np.repeat(statement_of(formula), np.diff(formula.starts))
    statements = np.setdiff1d(statement_of(formula), owners[np.abs(formula.literals) > own])
    truths = np.ones((len(assignments), len(statements)), bool)
    rows, clauses = np.nonzero(false)
    truths[rows, np.searchsorted(statements, statement_of(formula)[clauses])] = False
    return TruthTable(assignments, statements, truths, np.all(truths, axis=1))
