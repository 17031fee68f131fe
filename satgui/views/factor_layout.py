"""Where the nodes of a factor graph go: all of a small one, or the neighbourhood of one node."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.formula import Formula
from solvers.progress import Progress
from solvers.states import clauses_with

ASPECT = 2.1  # of the usual canvas

_SMOOTHING_ROUNDS, _SPREADING_ROUNDS = 60, 50
_MOST_RANKED = 80


class Node(NamedTuple):
    number: int  # from 0
    is_clause: bool


@dataclass(frozen=True, eq=False)
class Subgraph:
    """An edge is an entry of `Formula.literals`."""

    nodes: list[Node]
    points: Array  # in the unit square
    entries: Array
    ends: Array  # the two nodes of each edge; in a neighbourhood, the inner one first


def whole(formula: Formula, progress: Progress) -> Subgraph:
    """By stress majorisation (Gansner, Koren and North, 2004). It depends on the formula alone."""
    count = formula.variables + formula.clauses
    owners = np.repeat(np.arange(formula.variables, count), np.diff(formula.starts))
    ends = np.column_stack([owners, np.abs(formula.literals) - 1])
    points = np.full((count, 2), 0.5)
    if count > 1:
        places = _least_stress(_distances(ends, count), progress)
        points = _spread(_normalised(places), formula.variables, progress)
    variables = [Node(index, False) for index in range(formula.variables)]
    clauses = [Node(index, True) for index in range(formula.clauses)]
    return Subgraph(variables + clauses, points, np.arange(len(owners)), ends)


def _distances(ends: Array, count: int) -> Array:
    """In edges. Nodes that no path joins count as a little farther apart than any others."""
    joined = np.eye(count, dtype=bool)
    joined[ends[:, 0], ends[:, 1]] = joined[ends[:, 1], ends[:, 0]] = True
    distances = np.where(joined, 1, np.inf).astype(np.float32)
    np.fill_diagonal(distances, 0)
    for middle in range(count):
        np.minimum(distances, distances[:, middle, None] + distances[middle], out=distances)
    far = np.isinf(distances)
    distances[far] = distances[~far].max() + 1
    return distances


def _least_stress(distances: Array, progress: Progress) -> Array:
    """Places as complex numbers, starting from the distances to two pairs of far-apart nodes."""
    count = len(distances)
    poles = [int(distances.sum(axis=1).argmax())]
    for _ in range(3):
        poles.append(int(distances[poles].min(axis=0).argmax()))
    west, east, north, south = distances[poles]
    places = ((west - east) + 1j * (north - south) + 0.1 * np.exp(2.4j * np.arange(count))).astype(
        np.complex64
    )
    weights = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    pushes, totals = weights * distances, weights.sum(axis=1)
    for done in range(_SMOOTHING_ROUNDS):
        progress(done / _SMOOTHING_ROUNDS)
        apart = places[:, None] - places
        ideal = (weights * places + apart * (pushes / np.maximum(np.abs(apart), 1e-6))).sum(axis=1) / totals
        places = 0.15 * places + 0.85 * ideal  # all nodes move at once, and would swing for ever undamped
    places -= places.mean()
    return places * np.exp(-0.5j * np.angle((places**2).sum()))  # with its long axis level


def _normalised(places: Array) -> Array:
    points = np.column_stack([places.real, places.imag])
    spans = np.ptp(points, axis=0)
    spans = np.maximum(spans, 0.2 * spans.max() + 1e-9)
    return (points - (points.max(axis=0) + points.min(axis=0)) / 2) / spans + 0.5


def _spread(points: Array, variables: int, progress: Progress) -> Array:
    """Push apart the nodes that would overlap. A variable, with its name, needs more room."""
    sizes = np.where(np.arange(len(points)) < variables, 1.9, 1.0)
    sizes *= min(0.42 * np.sqrt(ASPECT / (sizes**2).sum()), 0.07)
    wanted = (sizes[:, None] + sizes).astype(np.float32)
    places = (points[:, 0] * ASPECT + 1j * points[:, 1]).astype(np.complex64)
    for _ in range(_SPREADING_ROUNDS):
        progress(None)
        apart = places[:, None] - places
        lengths = np.maximum(np.abs(apart), 1e-6)
        places = places + 0.35 * (apart * (np.maximum(wanted - lengths, 0) / lengths)).sum(axis=1)
        places = places.real.clip(0, ASPECT) + 1j * places.imag.clip(0, 1)
    return np.column_stack([places.real / ASPECT, places.imag])


def neighbours(formula: Formula, node: Node) -> Array:
    if node.is_clause:
        return np.unique(np.abs(np.array(formula.clause(node.number), int)) - 1)
    return clauses_with(formula, [node.number])


def around(
    formula: Formula, centre: Node, rows: int, urgency: Callable[[int], int]
) -> tuple[Subgraph, int, int]:
    """Two rings of neighbours as a tree, half to each side, so a node may appear twice in the outer ring.

    Of more clauses than the rows hold, the most urgent are kept. It also returns how many of the centre's
    neighbours are shown, and how many there are.
    """

    def ranked(node: Node, most: int, but: Node | None = None) -> tuple[list[Node], int]:
        found = neighbours(formula, node)
        others = [Node(number, not node.is_clause) for number in found[:_MOST_RANKED].tolist()]
        others = [other for other in others if other != but]
        if not node.is_clause and len(others) > most:
            others.sort(key=lambda clause: -urgency(clause.number))
        return sorted(others[:most]), len(found)

    binary = not centre.is_clause and len(formula.literals) < 2.5 * formula.clauses
    inner, total = ranked(centre, 2 * rows if binary else rows - rows % 2)
    nodes, points, ends, half = [centre], [(0.5, 0.5)], [], (len(inner) + 1) // 2
    for members, near, far in ((inner[:half], 0.25, 0.0), (inner[half:], 0.75, 1.0)):
        families = [ranked(member, rows // len(members), centre)[0] for member in members]
        lines, line = sum(max(len(family), 1) for family in families), 0
        for member, family in zip(members, families, strict=True):
            ends += [(0, len(nodes)), *((len(nodes), len(nodes) + 1 + place) for place in range(len(family)))]
            nodes += [member, *family]
            points.append((near, (line + max(len(family), 1) / 2) / lines))
            points += [(far, (line + place + 0.5) / lines) for place in range(len(family))]
            line += max(len(family), 1)
    entries = [_entry(formula, nodes[one], nodes[other]) for one, other in ends]
    graph = Subgraph(nodes, np.array(points), np.array(entries, int), np.array(ends, int).reshape(-1, 2))
    return graph, len(inner), total


def _entry(formula: Formula, one: Node, other: Node) -> int:
    clause, variable = (one, other) if one.is_clause else (other, one)
    place = [abs(literal) - 1 for literal in formula.clause(clause.number)].index(variable.number)
    return int(formula.starts[clause.number]) + place
