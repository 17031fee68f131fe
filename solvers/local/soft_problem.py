"""A weighted formula as hard and soft clauses, with no selectors between them.

A formula weighs variables, so a soft clause reaches it as a hard clause with a *selector*: a weighted
variable that occurs nowhere else, and whose worse value satisfies the clause. A flip that repairs such a
clause gains nothing until a second flip turns the selector, which blinds a local search. Here the clause
carries the weight itself, and its selector merely follows it. Every other weighted variable is a soft clause
of one literal.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import TRUE, UNASSIGNED, Array
from solvers.clauses import Clauses
from solvers.local.problem import Preparation, indexed


class SoftProblem(NamedTuple):
    codes: Array  # as in `Problem`, as are the next four
    starts: Array
    occurs: Array
    occurs_starts: Array
    free: Array
    values: Array  # those of the variables that are not free
    costs: Array  # per clause: the weight that is lost while it is false; 0 for a hard clause
    selectors: Array  # per clause: the code that is true when it is, or -1
    ideal: int  # the formula's weight when no soft clause is false


def soft_problem(preparation: Preparation) -> SoftProblem:
    """The clauses keep their order, and the soft clauses of one literal follow them."""
    problem = preparation.problem
    codes, weights, lengths = problem.codes.astype(np.int32), problem.weights, np.diff(problem.starts)
    weighted = problem.free[weights[problem.free] != 0].astype(np.int32)
    better = 2 * weighted + (weights[weighted] < 0)
    occurrences = np.diff(problem.occurs_starts)
    lone = better[(occurrences[better] == 0) & (occurrences[better ^ 1] == 1)]
    lone = lone[lengths[problem.occurs[problem.occurs_starts[lone ^ 1]]] > 1]
    lone = lone[::-1]  # of several in one clause the last is taken, which is where readers put theirs
    softened, first = np.unique(problem.occurs[problem.occurs_starts[lone ^ 1]], return_index=True)
    selectors = np.full(len(lengths), -1, np.int32)
    selectors[softened] = lone[first]
    is_selector = np.zeros(len(weights), bool)
    idle = better[(occurrences[better] == 0) & (occurrences[better ^ 1] == 0)]  # their clauses always hold
    is_selector[lone[first] >> 1] = is_selector[idle >> 1] = True
    units = better[~is_selector[weighted]]

    costs = np.zeros(len(lengths) + len(units), np.int64)
    costs[softened], costs[len(lengths) :] = np.abs(weights[lone[first] >> 1]), np.abs(weights[units >> 1])
    sizes = np.concatenate([[0], lengths - (selectors >= 0), np.ones(len(units), np.int64)])
    clauses = Clauses(np.append(codes[~is_selector[codes >> 1]], units), np.cumsum(sizes), preparation.origin)
    fixed, values = preparation.fixed, preparation.fixed.clip(min=0)
    values[idle >> 1] = 1 - (idle & 1)
    return SoftProblem(
        *indexed(clauses, len(weights)),
        free=problem.free[~is_selector[problem.free]],
        values=values,
        costs=costs,
        selectors=np.append(selectors, np.full(len(units), -1, np.int32)),
        ideal=int(weights[fixed == TRUE].sum() + weights[fixed == UNASSIGNED].clip(min=0).sum()),
    )
