"""Every assignment of a small formula: its models, their clusters, and the path of a search among them.

An assignment is a *state*: a number whose bit v is the value of variable v.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from solvers.arrays import TRUE, UNASSIGNED, Array
from solvers.formula import Formula
from solvers.progress import Progress
from solvers.search import Search

MOST_VARIABLES = 22
PATH_STEPS = 40


@dataclass(frozen=True, eq=False)
class Landscape:
    """A cluster is a set of models that single flips connect. Without a model, the best states stand in."""

    variables: int
    false_counts: Array  # of each state
    fewest_false: int
    models: Array  # states, in order
    cluster_of: Array  # each model's, from 0, the largest first
    sizes: Array  # of the clusters
    true_shares: Array  # per variable: of the models in which it is true
    frozen: Array  # a row per variable: the shares of the clusters that freeze it true and false

    def given(self, assignment: Array, progress: Progress) -> "Landscape":
        """Of the models that agree with a partial assignment, clustered afresh."""
        return _clustered(
            self.variables,
            self.false_counts,
            self.fewest_false,
            self.models[self.agreeing(assignment)],
            progress,
        )

    def agreeing(self, assignment: Array) -> Array:
        """A flag for each model."""
        return self.models & state_of(assignment != UNASSIGNED) == state_of(assignment)

    def nearest(self, assignment: Array) -> tuple[int, int]:
        """The place of the nearest model, and the flips to it."""
        distances = np.bitwise_count(self.models ^ state_of(assignment))
        return int(distances.argmin()), int(distances.min())


def state_of(assignment: Array) -> int:
    return sum(1 << variable for variable in np.flatnonzero(assignment == TRUE).tolist())


def values_of(states: Array, variables: int) -> Array:
    """A row of 0 and 1 for each state."""
    return (states[:, None] >> np.arange(variables) & 1).astype(np.int8)


def survey(formula: Formula, progress: Progress) -> Landscape:
    variables = formula.variables
    cube = np.zeros((2,) * variables, np.int32)  # its last axis is variable 0
    for index in range(formula.clauses):
        progress(index / formula.clauses / 2)
        literals = set(formula.clause(index))
        if not any(-literal in literals for literal in literals):
            falsifying = {variables - abs(literal): int(literal < 0) for literal in literals}
            cube[tuple(falsifying.get(axis, slice(None)) for axis in range(variables))] += 1
    counts = cube.ravel()
    fewest = int(counts.min())
    return _clustered(variables, counts, fewest, np.flatnonzero(counts == fewest).astype(np.int32), progress)


def _clustered(
    variables: int, false_counts: Array, fewest: int, models: Array, progress: Progress
) -> Landscape:
    _, roots, sizes = np.unique(_roots(variables, models, progress), return_inverse=True, return_counts=True)
    order = np.argsort(-sizes, kind="stable")
    cluster_of, sizes = order.argsort()[roots], sizes[order]
    true_shares, frozen = np.full(variables, np.nan), np.full((variables, 2), np.nan)
    for variable in range(variables if len(models) else 0):
        progress(None)
        true = np.bincount(cluster_of, models >> variable & 1)
        true_shares[variable], frozen[variable] = (
            true.sum() / len(models),
            ((true == sizes).mean(), (true == 0).mean()),
        )
    return Landscape(variables, false_counts, fewest, models, cluster_of, sizes, true_shares, frozen)


def _roots(variables: int, models: Array, progress: Progress) -> Array:
    """For each model, the place of the first one in its cluster."""
    places, roots = np.full(1 << variables, -1, np.int32), np.arange(len(models), dtype=np.int32)
    places[models] = roots
    for variable in range(variables):
        progress(None)
        neighbours = places[models ^ 1 << variable]
        lower = np.flatnonzero(neighbours > np.arange(len(models)))
        upper = neighbours[lower]
        while (apart := roots[lower] != roots[upper]).any():
            lower, upper = lower[apart], upper[apart]
            one, other = roots[lower], roots[upper]
            roots[np.maximum(one, other)] = np.minimum(one, other)
            while not np.array_equal(shortened := roots[roots], roots):
                roots = shortened
    return roots


class Tracer:
    """A twin of a search replays its latest steps one by one, so the path is right after any rewinding."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._twin: Search | None = None
        self._path: deque[Array] = deque(maxlen=PATH_STEPS + 1)

    def path(self) -> Array | None:
        """A row for each assignment, the present one last. None for a formula that is too large."""
        search, twin, first = self._search, self._twin, max(self._search.steps - PATH_STEPS, 0)
        if search.formula.variables > MOST_VARIABLES:
            return None
        if twin is None or twin.branches != search.branches or not first <= twin.steps <= search.steps:
            twin = self._twin = search.excursion(first)
            twin.advance(first - twin.steps)
            self._path.clear()
            self._path.append(twin.assignment)
        while twin.steps < search.steps and twin.advance(1):
            self._path.append(twin.assignment)
        return np.array(self._path)
