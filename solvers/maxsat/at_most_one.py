"""Groups of soft literals of which at most one can hold (Ignatiev, Morgado and Marques-Silva).

Propagating a soft literal shows which others it excludes. The groups are disjoint cliques of that graph.
One group of k literals does the work of k - 1 cores, and needs no totalizer.
"""

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.linking import routine
from solvers.cdcl.propagate import propagate
from solvers.cdcl.state import DECIDED, FREE, NONE, State
from solvers.cdcl.trail import assign, backtrack, open_level
from solvers.jit import kernel

_MOST_TICKS, _MOST_EDGES = 3_000_000, 400_000  # keep the step short
_OUT, _CANDIDATE, _KEPT = range(3)


def exclusive_groups(s: State, literals: Array, weights: Array) -> list[tuple[int, ...]]:
    """The state must stand on level 0, without a conflict."""
    count, order = len(literals), np.argsort(literals)
    literals, weights = literals[order], weights[order]
    places, edges = np.full(2 * s.variables, NONE, np.int32), np.empty(2 * _MOST_EDGES, np.int64)
    places[literals] = np.arange(count)
    found = _probe(s, literals, places, edges, s.ticks + _MOST_TICKS)
    if not found:
        return []
    edges = np.sort(edges[:found])
    sources, neighbours = np.divmod(edges[np.diff(edges, prepend=NONE) > 0], count)
    starts = np.searchsorted(sources, np.arange(count + 1))
    s.ticks += 10 * found

    def cover(seeds: Array, greedily: bool) -> Array:
        groups, marks = np.full(count, NONE), np.zeros(count, np.int8)
        _cover(starts, neighbours, weights * float(greedily), seeds, groups, marks, np.zeros(count))
        return groups

    def certain_loss(groups: Array) -> int:
        heaviest = np.zeros(count + 1, np.int64)
        np.maximum.at(heaviest, groups, weights)
        return int(weights[groups != NONE].sum() - heaviest[:count].sum())

    # Encodings tend to number the values of one variable in a row, which no greedy rule is sure to find.
    covers = cover(np.lexsort((np.diff(starts), -weights)), True), cover(np.arange(count), False)
    groups = max(covers, key=certain_loss)
    members = np.flatnonzero(groups != NONE)
    members = members[np.argsort(groups[members], kind="stable")]
    parts = np.split(literals[members], np.flatnonzero(np.diff(groups[members])) + 1)
    return [tuple(part.tolist()) for part in parts]


@kernel
def _probe(s: State, literals: Array, places: Array, edges: Array, until: int) -> int:
    """List each exclusion both ways, as one number. Returns how many entries that took."""
    found, count = 0, len(literals)
    for place in range(count):
        if s.ticks < until and s.values[literals[place]] == FREE:
            open_level(s)
            assign(s, literals[place], DECIDED)
            propagate(s)
            for implied in range(s.level_start[1], s.assigned if s.conflict == NONE else 0):
                other = places[s.trail[implied] ^ 1]
                if other != NONE and found < len(edges):
                    edges[found], edges[found + 1] = place * count + other, other * count + place
                    found += 2
            backtrack(s, 0)
            s.ticks += s.undone
    return found


@kernel
def _cover(
    starts: Array, neighbours: Array, weights: Array, seeds: Array, groups: Array, marks: Array, reach: Array
) -> None:
    """Grow a clique from each seed, by the first of the candidates that leave most weight in reach."""
    for rank in range(len(seeds)):
        seed = seeds[rank]
        first, end = starts[seed], starts[seed + 1]
        if groups[seed] != NONE:
            continue
        for place in range(first, end):
            reach[neighbours[place]] = weights[neighbours[place]]
        for place in range(first, end):
            if groups[neighbours[place]] == NONE:
                marks[neighbours[place]] = _CANDIDATE
                _spread(starts, neighbours, reach, neighbours[place], weights[neighbours[place]])
        while True:
            best = NONE
            for place in range(first, end):
                if marks[neighbours[place]] and (best == NONE or reach[neighbours[place]] > reach[best]):
                    best = neighbours[place]
            if best == NONE:
                break
            groups[seed] = groups[best] = rank
            for place in range(starts[best], starts[best + 1]):
                if marks[neighbours[place]]:
                    marks[neighbours[place]] = _KEPT
            for place in range(first, end):
                other = neighbours[place]
                if marks[other] == _CANDIDATE:
                    _spread(starts, neighbours, reach, other, -weights[other])
                marks[other] = _CANDIDATE if marks[other] == _KEPT else _OUT


@routine
def _spread(starts: Array, neighbours: Array, reach: Array, vertex: int, weight: float) -> None:
    for place in range(starts[vertex], starts[vertex + 1]):
        reach[neighbours[place]] += weight
