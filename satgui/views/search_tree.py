"""DPLL's search tree: the path it is on, and the branches that it has refuted."""

from time import monotonic

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.legend import Key, line_key
from satgui.ui.theme import colours
from satgui.views import symbols
from satgui.views.diagram import Diagram
from satgui.views.search_view import SearchView, is_fast
from satgui.views.wording import Item
from satgui.workbench.focus import Focus
from solvers.arrays import Array
from solvers.formula import Formula
from solvers.insight import SearchTree
from solvers.wording import counted

_LATEST, _MOST_ANCESTORS = 400, 60
_SECONDS_PER_TREE = 0.1  # during a fast run
_LEVEL, _CHIP = 30, 18
_WIDEST = 170


def _chip(painter: QPainter, area: QRectF, refuted: bool = False) -> None:
    painting.box(painter, area, colours.hover if refuted else colours.accent)


_KEYS = [
    Key("on the path", _chip, width=16),
    Key("refuted", lambda painter, area: _chip(painter, area, True), width=16),
    Key("conflict", lambda painter, area: painting.cross(painter, area.center(), 3, colours.bad)),
    line_key("first branch", colours.muted),
    line_key("other branch", colours.muted, dashed=True),
]


def recent_part(tree: SearchTree) -> tuple[list[int], list[int]]:
    """The latest nodes with their nearest ancestors, and their parents among them, after a root at 0."""
    count = len(tree.parents)
    kept = list(range(max(count - _LATEST, 0), count))
    ancestors: set[int] = set()
    for node in {int(parent) for parent in tree.parents[count - len(kept) :] if parent < count - len(kept)}:
        for _ in range(_MOST_ANCESTORS):
            if node < 0 or node in ancestors:
                break
            ancestors.add(node)
            node = int(tree.parents[node])
    kept = [*sorted(ancestors), *kept]
    place = {node: index for index, node in enumerate(kept, 1)}
    return kept, [place.get(parent, 0) for parent in tree.parents[kept].tolist()]


def tidy(parents: list[int]) -> tuple[Array, Array]:
    """Columns and depths of the root and the nodes: a column to each leaf, and parents over their children.

    The nodes come in the order of a depth-first search, so the leaves come from left to right.
    """
    depths, children = [0], [list[int]() for _ in range(len(parents) + 1)]
    for node, parent in enumerate(parents, 1):
        depths.append(depths[parent] + 1)
        children[parent].append(node)
    columns = (np.cumsum([not each for each in children]) - 1.0).tolist()
    for node in reversed(range(len(children))):
        if children[node]:
            columns[node] = (columns[children[node][0]] + columns[children[node][-1]]) / 2
    return np.array(columns), np.array(depths)


class TreeView(SearchView):
    title = "Tree"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.diagram = _TreeDiagram(self)
        self.lay_out((self.diagram, 1))

    @staticmethod
    def applies(snapshot: Snapshot) -> bool:
        return snapshot.insight.tree is not None

    def start(self, formula: Formula) -> None:
        self._drawn_at = -np.inf
        self.diagram.zoom = 0
        self.diagram.chip_width = min(max(symbols.name_width(formula, 11) + 10, 32), _WIDEST)

    def refresh(self, snapshot: Snapshot) -> None:
        tree, diagram = snapshot.insight.tree, self.diagram
        resting = is_fast(snapshot) and monotonic() < self._drawn_at + _SECONDS_PER_TREE
        if self._drawn_at < 0 or (tree is not diagram.tree and not resting):
            self._drawn_at = monotonic()
            diagram.show_tree(tree)
        decisions = snapshot.result.statistics.get("decisions", 0)
        self.summary = f"{counted(decisions, 'decision')} so far."
        if diagram.is_cut_short(decisions):
            self.summary += " The latest branches are drawn."
        if not diagram.roomy:
            self.summary += " Zoom in for the literals."
        self.legend.set_keys([*_KEYS, *self.mark_keys()])


class _TreeDiagram(Diagram):
    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The search tree")
        self.tree: SearchTree | None = None
        self.chip_width = 32.0

    def show_tree(self, tree: SearchTree | None) -> None:
        """Point 0 is the root, which is no node."""
        self.tree, self.current = tree, -1
        kept, parents = recent_part(tree) if tree else ([], [])
        columns, depths = tidy(parents)
        gaps = np.array([columns.max(), depths.max()])
        self._all_points = np.where(gaps > 0, np.column_stack([columns, depths]) / gaps.clip(1), 0.5)
        self.points, self._parents = self._all_points[1:], np.array(parents, int)
        self.needed, self.ample = (
            gaps * (self.chip_width + 4, _LEVEL - 6),
            gaps * (self.chip_width + 60, 2 * _LEVEL),
        )
        self.margin = np.array([self.chip_width / 2 + 8, 26])
        if tree and kept:
            self._literals, self._refuted = tree.literals[kept], tree.refuted[kept]
            self._is_leaf = ~np.isin(np.arange(1, len(kept) + 1), parents)
            self._is_second = np.ones(len(kept), bool)
            self._is_second[np.unique(self._parents, return_index=True)[1]] = False
            self._latest = kept.index(tree.current) if tree.current in kept else -1
            self.bring_into_sight(self._latest)

    def is_cut_short(self, decisions: int) -> bool:
        return len(self.points) > 0 and int(np.count_nonzero(~self._is_second)) < decisions

    def item_of(self, node: int) -> Item:
        assert self.view.snapshot is not None
        literal = int(self._literals[node])
        how = "The other branch" if self._is_second[node] else "The decision"
        fate = "refuted" if self._refuted[node] else "on the current path"
        return Item(
            (abs(literal) - 1,), note=f"{how} {self.view.snapshot.formula.literal_name(literal)}: {fate}"
        )

    def size_of(self, node: int) -> tuple[float, float]:
        return (self.chip_width, _CHIP) if self.roomy else (6, 6)

    def draw_nodes(self, painter: QPainter, snapshot: Snapshot) -> None:
        if not len(self.points):
            self.explain_emptiness(painter, "No decision has been made. Press Step (F10).")
            return
        pixels, roomy = self.pixels(self._all_points) + 0.5, self.roomy
        nodes = pixels[1:]
        lines = np.hstack([pixels[self._parents], nodes])
        seen = self.in_sight(nodes) | self.in_sight(pixels[self._parents])
        for refuted, second in ((True, False), (True, True), (False, False), (False, True)):
            chosen = seen & (self._refuted == refuted) & (self._is_second == second)
            width = 2 if roomy and not refuted else 1
            painter.setPen(painting.pen(colours.faint if refuted else colours.accent, width, second))
            painter.drawLines([QLineF(*line) for line in lines[chosen].tolist()])
        painting.dot(painter, QPointF(*pixels[0].tolist()), 4, colours.text)
        dead_ends = nodes[seen & self._refuted & self._is_leaf] + (0, _CHIP / 2 + 7 if roomy else 0)
        reach = 3 if roomy else 2
        painter.setPen(painting.pen(colours.bad, 1.5 if roomy else 1))
        painter.drawLines(
            [line for x, y in dead_ends.tolist() for line in painting.cross_strokes(QPointF(x, y), reach)]
        )
        self._draw_chips(painter, snapshot, nodes, np.flatnonzero(self.in_sight(nodes)))

    def _draw_chips(self, painter: QPainter, snapshot: Snapshot, pixels: Array, shown: Array) -> None:
        view, roomy, (width, height) = self.view, self.roomy, self.size_of(0)
        watched = view.focus.breakpoints.variables
        selected = np.isin(np.abs(self._literals) - 1, view.selection.variables)
        if not roomy:
            shown = shown[~self._refuted[shown] | selected[shown] | (shown == self._latest)]
        for node, (x, y) in zip(shown.tolist(), pixels[shown].tolist(), strict=True):
            area = QRectF(round(x - width / 2), round(y - height / 2), round(width), height)
            refuted, literal = bool(self._refuted[node]), int(self._literals[node])
            if roomy:
                _chip(painter, area, refuted)
                ink, name = (
                    colours.muted if refuted else colours.on_accent,
                    snapshot.formula.literal_name(literal),
                )
                painting.write(painter, area.adjusted(3, 0, -3, 0), name, ink, painting.CENTRE, 11)
            elif not refuted:
                painter.fillRect(area.adjusted(1, 1, -1, -1), colours.accent)
            if selected[node]:
                symbols.mark_selected(painter, area)
            if node == self._latest and any(view.touched):
                symbols.mark_step(painter, area)
            if abs(literal) - 1 in watched:
                symbols.mark_breakpoint(painter, area.topLeft())
