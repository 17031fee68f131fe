"""The models of a formula, over its own variables: how many, which, and what they all share."""

from collections.abc import Iterator

import numpy as np

from solvers import check
from solvers.arrays import Array
from solvers.cdcl.incremental import Solver
from solvers.errors import CheckError
from solvers.formula import Formula
from solvers.progress import Progress, unwatched


def count_models(formula: Formula, limit: int, progress: Progress = unwatched) -> int:
    """Up to the limit. Weights are ignored."""
    return Solver(formula, progress).count(limit=limit, over=formula.own_variables)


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
