"""The flips that tabu search compares on one step."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.jit import inline
from solvers.local.problem import Index, Problem, span, variable_at
from solvers.local.walk import NONE, Walk, gain, random_false_clause, random_free_variable
from solvers.rng import random_unit

KINDS = ("focused", "all", "uniform", "by-weight")
FOCUSED, ALL, UNIFORM, BY_WEIGHT = range(4)
_MOST_VARIABLES = 128  # of more, a focused step looks at a sample, to take a bounded time
_DRAWS_PER_NEIGHBOUR = 8


class Neighbourhood(NamedTuple):
    kind: int
    sample: int  # how many are drawn: log n
    ladder: Array  # the running sum of the free variables' weights, to draw by


class Neighbours(NamedTuple):
    variables: Array
    tabu_until: Array  # of each, when it was looked at
    listed_at: Array  # per variable: the last step that listed it


def new_neighbourhood(problem: Problem, kind: str) -> Neighbourhood:
    sizes = np.abs(problem.weights[problem.free]).astype(float)
    ladder = np.cumsum(sizes if sizes.any() else sizes + 1)
    return Neighbourhood(KINDS.index(kind), max((len(problem.free) - 1).bit_length(), 1), ladder)


def new_neighbours(problem: Problem) -> Neighbours:
    room = len(problem.free) + 1
    return Neighbours(np.resize(problem.free, room), np.zeros(room, np.int64), np.zeros_like(problem.weights))


@inline
def list_neighbours(
    problem: Problem, walk: Walk, hood: Neighbourhood, neighbours: Neighbours, step: int
) -> int:
    """Fill `neighbours.variables`, and return their number, which is at least 1."""
    now, length = walk.status[0], 0
    now.clause = NONE
    if hood.kind == ALL:  # they were listed once and for all
        return len(problem.free)
    if hood.kind != FOCUSED:
        for _ in range(_DRAWS_PER_NEIGHBOUR * hood.sample):
            length = _add(neighbours, length, _draw(problem, walk, hood), step)
            if length == hood.sample:
                break
        return length
    if now.false:
        now.clause = random_false_clause(walk)
        for place in span(problem.starts, now.clause):
            length = _add(neighbours, length, variable_at(problem, place), step)
    if problem.weighted and now.false <= 1:
        few = len(problem.free) <= _MOST_VARIABLES
        for index in range(min(len(problem.free), _MOST_VARIABLES)):
            variable = problem.free[index] if few else random_free_variable(problem, walk)
            if gain(problem, walk, variable) > 0:
                length = _add(neighbours, length, variable, step)
    return length or _add(neighbours, length, random_free_variable(problem, walk), step)


@inline
def _add(neighbours: Neighbours, length: int, variable: Index, step: int) -> int:
    is_new = neighbours.listed_at[variable] != step
    neighbours.variables[np.uint64(length)], neighbours.listed_at[variable] = variable, step
    return length + is_new


@inline
def _draw(problem: Problem, walk: Walk, hood: Neighbourhood) -> Index:
    if hood.kind == UNIFORM:
        return random_free_variable(problem, walk)
    height, low, high = random_unit(walk.rng) * hood.ladder[-1], 0, len(hood.ladder) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if hood.ladder[middle] <= height else (low, middle)
    return problem.free[low]
