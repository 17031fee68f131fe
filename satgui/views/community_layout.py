"""Lays out a formula's variable graph, in which a clause links its variables, as a disc for each community.

The communities are those of the Leiden method. It cannot be interrupted, so it has a process of its own.
"""

from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.progress import Progress

ASPECT = 1.6
_LONGEST_CLIQUE = 6  # a longer clause links its variables in a ring
_MOST_DISCS = 400  # the smaller communities share one more
_MOST_ROADS = 3  # for each disc
_ROUNDS, _SETTLING_ROUNDS, _SMOOTHINGS = 120, 150, 4
_GAP = 1.08


class Atlas(NamedTuple):
    """Lengths are in units in which each variable has an area of π."""

    points: Array  # of the variables, in the unit square
    size: Array  # of that square
    community_of: Array  # each variable's, from 0, the largest first
    centres: Array  # of the discs, in the unit square
    radii: Array
    roads: Array  # pairs of discs, the most strongly linked first
    traffic: Array  # the strength of each, from 0 to 1
    communities: int
    modularity: float
    degrees: Array  # how many literals each variable has


def lay_out(variables: int, literals: Array, starts: Array, progress: Progress) -> Atlas:
    from graspologic_native import leiden_csr  # the window's own process needs neither
    from scipy import sparse

    progress(0.1)
    weights, one, other = _links(np.abs(literals) - 1, starts)
    graph = sparse.csr_matrix((weights, (one, other)), (variables, variables))
    graph = graph + graph.T
    progress(0.2)
    labels, modularity = np.arange(variables), 0.0
    if graph.nnz:
        edges = graph.indptr.astype(np.int64), graph.indices.astype(np.int32), graph.data
        modularity, found = leiden_csr(*edges, variables, seed=1)
        labels = np.unique(
            [found.get(each, variables + each) for each in labels.tolist()], return_inverse=True
        )[1]
    progress(0.7)
    sizes = np.bincount(labels)
    community_of = np.argsort(-sizes, kind="stable").argsort()[labels]
    communities = int(np.count_nonzero(sizes > 1))
    disc_of = np.minimum(community_of, min(communities, _MOST_DISCS))
    radii = np.sqrt(np.bincount(disc_of) - 1) // 2 * 2 + 2  # around the last ring
    members = sparse.csr_matrix((np.ones(variables), (np.arange(variables), disc_of)))
    between = (members.T @ graph @ members).toarray()
    np.fill_diagonal(between, 0)
    centres = _place_discs(between, radii)
    progress(0.85)
    points = _fill_discs(graph, disc_of, centres)
    corner = (centres - radii[:, None]).min(axis=0)
    size = (centres + radii[:, None]).max(axis=0) - corner
    degrees = np.bincount(np.abs(literals) - 1, minlength=variables)
    return Atlas(
        (points - corner) / size,
        size,
        community_of,
        (centres - corner) / size,
        radii,
        *_roads(between),
        communities,
        modularity,
        degrees,
    )


def _links(members: Array, starts: Array) -> tuple[Array, Array, Array]:
    """Weights and ends. Each clause has a weight of 1 to share among its links."""
    lengths = np.diff(starts)
    parts = [(np.zeros(0), members[:0], members[:0])]
    for length in range(2, _LONGEST_CLIQUE + 1):
        firsts, pairs = starts[:-1][lengths == length], length * (length - 1) // 2
        for one, other in zip(*np.triu_indices(length, 1), strict=True):
            parts.append((np.full(len(firsts), 1 / pairs), members[firsts + one], members[firsts + other]))
    owners = np.repeat(np.arange(len(lengths)), lengths)
    places = np.flatnonzero(lengths[owners] > _LONGEST_CLIQUE)
    first, size = starts[owners[places]], lengths[owners[places]]
    parts.append((1 / size, members[places], members[first + (places - first + 1) % size]))
    weights, ones, others = map(np.concatenate, zip(*parts, strict=True))
    distinct = ones != others
    return weights[distinct], ones[distinct], others[distinct]


def _place_discs(between: Array, radii: Array) -> Array:
    """From the graph's spectrum, by springs that fade, until no two discs overlap."""
    count, reach = len(radii), np.sqrt((radii**2).sum())
    stretch = np.array([np.sqrt(ASPECT), 1 / np.sqrt(ASPECT)])
    shares = between / between.sum(axis=1, keepdims=True).clip(1e-12)
    centres = np.random.default_rng(0).uniform(-1, 1, (count, 2))
    if count > 3:
        linked = between + max(between.sum(), 1) * 0.002 / count**2  # keeps separate parts within reach
        scale = 1 / np.sqrt(linked.sum(axis=1))
        spectrum = np.linalg.eigh(linked * scale * scale[:, None])[1][:, [-2, -3]] * scale[:, None]
        centres = 0.03 * centres + np.linspace(-1, 1, count)[spectrum.argsort(axis=0).argsort(axis=0)]
    centres *= reach * stretch
    for turn in range(_ROUNDS + _SETTLING_ROUNDS):
        if (pull := 1 - turn / _ROUNDS) > 0:
            centres += 0.06 * pull * (shares @ centres - shares.sum(axis=1)[:, None] * centres)
            centres -= 0.02 * pull * (centres - centres.mean(axis=0)) / stretch**3
        across, down = (centres[:, side, None] - centres[:, side] for side in (0, 1))
        distances = np.hypot(across, down) + np.eye(count) * 4 * reach + 1e-9
        overlaps = (_GAP * (radii[:, None] + radii) - distances).clip(0)
        if pull <= 0 and (overlaps < (_GAP - 1) * (radii[:, None] + radii) / 2).all():
            break
        push = overlaps / distances * radii / (radii[:, None] + radii)
        centres += np.column_stack([(push * across).sum(axis=1), (push * down).sum(axis=1)])
    return centres


def _fill_discs(graph: Any, disc_of: Array, centres: Array) -> Array:
    """Evenly, in rings. A variable faces its neighbours; the more lie outside, the nearer the rim it is."""
    home, strengths = centres[disc_of], np.asarray(graph.sum(axis=1)).clip(1e-12)
    drawn = home
    for _ in range(_SMOOTHINGS):
        drawn = (home + 2 * np.where(strengths > 1e-12, graph @ drawn / strengths, home)) / 3
    away = drawn - home
    rings = np.sqrt(_ranks(disc_of, np.hypot(*away.T))).astype(int) // 2
    ring_of = np.unique(disc_of * (rings.max() + 1) + rings, return_inverse=True)[1]
    angles = (
        2
        * np.pi
        * (_ranks(ring_of, np.arctan2(away[:, 1], away[:, 0])) + 0.5)
        / np.bincount(ring_of)[ring_of]
        - np.pi
    )
    return home + (2 * rings + 1)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _ranks(groups: Array, keys: Array) -> Array:
    """The place of each key among those of its group."""
    sizes = np.bincount(groups)
    return np.lexsort((keys, groups)).argsort() - (sizes.cumsum() - sizes)[groups]


def _roads(between: Array) -> tuple[Array, Array]:
    pairs = np.argwhere(np.triu(between) > 0)
    strengths = between[pairs[:, 0], pairs[:, 1]]
    strongest = np.argsort(-strengths, kind="stable")[: _MOST_ROADS * len(between)]
    return pairs[strongest], strengths[strongest] / strengths.max(initial=1e-12)
