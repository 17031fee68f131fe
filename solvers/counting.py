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
_BATCH = 2000  # models
_MOST_SPLIT = 3000  # variables; a split takes a search for each
_MOST_CELLS = 20_000_000


class TruthTable(NamedTuple):
    assignments: Array  # a row for each, from all true down to all false
    statements: Array  # the index of each column of `truths`
    truths: Array
    is_model: Array


def count_models(formula: Formula, limit: int, progress: Progress = unwatched) -> int:
    """Up to the limit. Weights are ignored. A variable that is in no clause just doubles the count."""
    own = np.arange(1, formula.own_variables + 1)
    is_used = np.isin(own, np.abs(formula.literals))
    factor = 2 ** min(int(np.count_nonzero(~is_used)), limit.bit_length())
    found = _count_in_parts(Solver(formula, progress), own[is_used], own[~is_used], -(-limit // factor))
    return min(factor * found, limit)


def _count_in_parts(solver: Solver, used: Array, fixed: Array, limit: int) -> int:
    """Each model leaves a clause that slows the next, so a part with many is split and counted afresh.

    A model splits it by where the others first differ from that one. Parts that agree longest go first.
    """
    batch = _BATCH if len(used) <= _MOST_SPLIT else limit
    total, parts = 0, [used[:0]]  # each has values for the first so many of the used variables
    while parts and total < limit:
        part, wanted = parts.pop(), min(limit - total, batch)
        found = solver.count(np.append(fixed, part), wanted, over=solver.formula.own_variables)
        if found < wanted or total + found == limit:
            total += found
            continue
        model = np.where(solver.model[used - 1] == 1, used, -used)
        parts += [np.append(model[:place], -model[place]) for place in range(len(part), len(used))]
        total += 1
    return total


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
