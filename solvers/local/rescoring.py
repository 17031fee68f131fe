"""Which scores a flip changed, for the algorithms that keep their variables ranked."""

import numpy as np

from solvers.arrays import Array
from solvers.jit import inline
from solvers.local.problem import Index, Problem, clause_at, span, variable_at
from solvers.local.walk import Walk, sole_variable, true_count


def room_for_rescored(problem: Problem) -> Array:
    lengths = np.diff(problem.starts)
    reach = np.bincount(problem.codes >> 1, np.repeat(lengths, lengths))
    return np.empty(int(reach.max(initial=0)) + 2, np.uint32)


@inline
def list_rescored(problem: Problem, walk: Walk, variable: Index, rescored: Array) -> int:
    """After flipping the variable, list all whose make or break changed, some twice. Returns the length."""
    now = walk.status[0]
    rescored[0], length = variable, 1
    true_code = 2 * variable + 1 - walk.values[variable]
    for place in span(problem.occurs_starts, true_code):
        tally = walk.tallies[clause_at(problem, place)]
        rescored[np.uint64(length)] = sole_variable(tally) ^ variable
        length += true_count(tally) == 2
    for place in span(problem.occurs_starts, true_code ^ 1):
        tally = walk.tallies[clause_at(problem, place)]
        rescored[np.uint64(length)] = sole_variable(tally)
        length += true_count(tally) == 1
    for index in range(now.made + now.broken):
        clause = walk.made[index] if index < now.made else walk.false[now.false - 1 - (index - now.made)]
        for place in span(problem.starts, clause):
            rescored[np.uint64(length)] = variable_at(problem, place)
            length += variable_at(problem, place) != variable
    return length
