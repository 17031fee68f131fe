"""An implication graph, in columns, so that its arrows run to the right and its cut is a straight line."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

import numpy as np

from solvers.arrays import Array
from solvers.formula import Formula
from solvers.insight import DECISION, LEARNED, Conflict, Implication, Insight
from solvers.states import clauses_with, literals_in

FALSE_CLAUSE = 0  # stands for the conflict, where a literal is expected

_MOST_NODES, _MOST_GROWING = 150, 24
_MOST_CAUSES = 16  # of one node, between conflicts
_MOST_SETTLED = 5
_MOST_BENDS = 400
_BEND_HEIGHT, _UIP_HEIGHT = 0.3, 1.7  # of a node's; the first UIP carries a flag
_SWEEPS = 3


@dataclass(frozen=True)
class Drawing:
    nodes: list[Implication]
    points: Array  # of the nodes and then of the bends, in the unit square
    arrows: list[list[int]]  # the points that each passes through
    columns: int
    rows: float
    cut: float | None  # across the unit square
    omitted: int  # nodes


def of_conflict(conflict: Conflict) -> Drawing:
    """Of a huge graph, the end: the part nearest to the false clause."""
    last = Implication(
        FALSE_CLAUSE, conflict.level, conflict.reason, tuple(-each for each in conflict.clause)
    )
    nodes = {node.literal: node for node in _without_settled([*conflict.nodes, last])}
    kept = {conflict.uip, FALSE_CLAUSE}
    for node in reversed(nodes.values()):
        if node.literal in kept:
            kept.update([cause for cause in node.causes if cause in nodes][: max(_MOST_NODES - len(kept), 0)])
    resolved = {step.variable + 1 for step in conflict.resolutions} | {FALSE_CLAUSE}
    shown = [node for node in nodes.values() if node.literal in kept]
    beyond_cut = {node.literal for node in shown if abs(node.literal) in resolved} if conflict.uip else set()
    return _laid_out(shown, beyond_cut, len(nodes) - len(shown), conflict.uip)


def of_latest_level(formula: Formula, insight: Insight) -> Drawing:
    """What the latest decision has forced so far, with the causes from earlier levels."""
    trail = insight.trail
    if trail is None or not len(trail.literals):
        return _laid_out([], set(), 0)
    end = len(trail.literals)
    opening = int(trail.levels.searchsorted(trail.levels[-1]))
    first = max(opening, end - _MOST_GROWING)
    places = np.full(formula.variables + 1, end)
    places[np.abs(trail.literals)] = np.arange(end)
    causes: dict[int, list[int]] = {}
    for place in range(first, end):
        literal, reason = int(trail.literals[place]), int(trail.reasons[place])
        clause = formula.clause(reason) if reason >= 0 else []
        if reason == LEARNED:
            clause = _learned_reason(insight, literal, places)
        causes[place] = sorted({int(places[abs(each)]) for each in clause if places[abs(each)] < place})[
            -_MOST_CAUSES:
        ]
    nodes = [
        Implication(
            int(trail.literals[place]),
            int(trail.levels[place]),
            int(trail.reasons[place]),
            tuple(trail.literals[causes.get(place, [])].tolist()),
        )
        for place in sorted({*causes, *(cause for each in causes.values() for cause in each)})
    ]
    omitted = end - opening - sum(node.level == int(trail.levels[-1]) for node in nodes)
    return _laid_out(_without_settled(nodes), set(), omitted)


def _without_settled(nodes: list[Implication]) -> list[Implication]:
    """What holds at level 0 holds for good, and a puzzle's givens would crowd out the rest."""
    later = [node for node in nodes if node.level]
    return later if later and len(nodes) - len(later) > _MOST_SETTLED else nodes


def _learned_reason(insight: Insight, literal: int, places: Array) -> list[int]:
    """The trail does not say which learned clause it was, so it is named only if just one can have been."""
    learned, trail, place = insight.learned, insight.trail, places[abs(literal)]
    if learned is None or trail is None:
        return []
    candidates = [
        clause
        for clause in (literals_in(learned, index) for index in clauses_with(learned, [abs(literal) - 1]))
        if all(
            each == literal or (places[abs(each)] < place and trail.literals[places[abs(each)]] == -each)
            for each in clause
        )
    ]
    return candidates[0] if len(candidates) == 1 else []


def _laid_out(nodes: list[Implication], beyond_cut: set[int], omitted: int, uip: int = 0) -> Drawing:
    index = {node.literal: place for place, node in enumerate(nodes)}
    edges = [
        (index[cause], place) for place, node in enumerate(nodes) for cause in node.causes if cause in index
    ]
    columns, cut = _columns(nodes, edges, [node.literal in beyond_cut for node in nodes])
    bent = sum(columns[head] - columns[tail] - 1 for tail, head in edges) <= _MOST_BENDS
    # A long arrow gets a point in each column that it crosses, which keeps a lane free for it.
    lanes: dict[tuple[int, int], int] = {}
    arrows = []
    for tail, head in edges:
        crossed = range(columns[tail] + 1, columns[head]) if bent else ()
        arrows.append(
            [tail, *(lanes.setdefault((tail, column), len(nodes) + len(lanes)) for column in crossed), head]
        )
    columns += [column for _, column in lanes]
    heights = [_UIP_HEIGHT if uip and node.literal == uip else 1 for node in nodes] + [_BEND_HEIGHT] * len(
        lanes
    )
    across = max(columns, default=0)
    down, rows = _rows(columns, heights, arrows)
    points = np.column_stack([np.divide(columns, across) if across else np.full(len(columns), 0.5), down])
    return Drawing(
        nodes, points, arrows, across + 1, rows, (cut - 0.5) / across if cut and across else None, omitted
    )


def _columns(
    nodes: Sequence[Implication], edges: list[tuple[int, int]], beyond: list[bool]
) -> tuple[list[int], int]:
    """Each node's column, and the first one beyond the cut, or 0."""
    columns, cut = [0] * len(nodes), 0
    for side in (False, True):
        if side and any(beyond):
            cut = max(columns) + 1
            columns = [cut if far else column for column, far in zip(columns, beyond, strict=True)]
        for tail, head in edges:
            if beyond[head] == side:
                columns[head] = max(columns[head], columns[tail] + 1)
    heads, latest = {head for _, head in edges}, max((node.level for node in nodes), default=0)
    nearest: dict[int, int] = {}
    for tail, head in edges:
        nearest[tail] = min(nearest.get(tail, cut or len(nodes)), columns[head])
    for tail, column in nearest.items():  # a cause from an earlier level moves up to what it causes
        if (
            tail not in heads
            and not beyond[tail]
            and (nodes[tail].level < latest or nodes[tail].reason != DECISION)
        ):
            columns[tail] = column - 1
    return columns, cut


def _rows(columns: list[int], heights: list[float], arrows: list[list[int]]) -> tuple[Array, float]:
    """Sort each column by the mean height of its points' neighbours, sweeping back and forth."""
    members: list[list[int]] = [[] for _ in range(max(columns, default=0) + 1)]
    before: list[list[int]] = [[] for _ in columns]
    after: list[list[int]] = [[] for _ in columns]
    for point, column in enumerate(columns):
        members[column].append(point)
    for arrow in arrows:
        for tail, head in pairwise(arrow):
            after[tail].append(head)
            before[head].append(tail)
    down = [0.0] * len(columns)
    for sweep in range(_SWEEPS):
        ahead = sweep % 2 == 1
        near = before if ahead else after
        for stack in members if ahead else reversed(members):
            stack.sort(key=lambda point: fmean([down[each] for each in near[point]] or [down[point]]))
            top = -sum(heights[point] for point in stack) / 2
            for point in stack:
                down[point], top = top + heights[point] / 2, top + heights[point]
    span = max(map(abs, down), default=0) * 2
    return np.array(down) / (span or 1) + 0.5, span + 1
