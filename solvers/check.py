"""The independent checker: plain numpy on the original clauses, sharing nothing with the kernels."""

import numpy as np

from solvers.arrays import TRUE, UNASSIGNED, Array
from solvers.formula import Formula, SoftClauses


def true_counts(clauses: Formula | SoftClauses, assignment: Array) -> Array:
    """How many literals of each clause are true."""
    values = assignment[np.abs(clauses.literals) - 1]
    return _per_clause(clauses, values == (clauses.literals > 0))


def free_counts(formula: Formula, assignment: Array) -> Array:
    """How many literals of each clause are unassigned."""
    return _per_clause(formula, assignment[np.abs(formula.literals) - 1] == UNASSIGNED)


def is_model(formula: Formula, assignment: Array) -> bool:
    if len(assignment) != formula.variables or (assignment == UNASSIGNED).any():
        return False
    return bool(true_counts(formula, assignment).all())


def weight(weights: Array, assignment: Array) -> int:
    return int(weights[assignment == TRUE].sum())


def cost(soft: SoftClauses, assignment: Array) -> int:
    return int(soft.weights[true_counts(soft, assignment) == 0].sum())


def _per_clause(clauses: Formula | SoftClauses, flags: Array) -> Array:
    running = np.zeros(len(flags) + 1, np.int32)
    np.cumsum(flags, out=running[1:])
    return np.diff(running[clauses.starts])
