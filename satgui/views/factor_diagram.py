"""Draws a factor graph, with the surveys on its edges where there are any."""

from math import sqrt

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.theme import colours, faded
from satgui.views import symbols
from satgui.views.diagram import Diagram
from satgui.views.factor_layout import ASPECT, Subgraph
from satgui.views.search_view import SearchView
from satgui.views.wording import Item
from solvers.arrays import Array
from solvers.formula import Formula
from solvers.insight import Surveys
from solvers.states import State, state_of

_DEAD, _IDLE, _TRUE, _SURVEY = range(4)  # kinds of edge; a survey adds its degree to the last
_SURVEY_DEGREES = 6
_STRONG = 100  # added to the style of an edge that is not faded
_CLEAR_UP_TO = 250  # edges
_MOST_FIGURES = 24
_WIDEST, _NARROWEST = 120, 64  # a variable in the whole graph, and a labelled clause


def badge(painter: QPainter, area: QRectF, fixed: bool) -> None:
    """A triangle that points down at a variable just fixed, and up from one just released."""
    x, y, down = area.center().x(), area.center().y(), 5 if fixed else -5
    painter.setPen(painting.pen(colours.surface))
    painter.setBrush(colours.text if fixed else colours.bad)
    painter.drawPolygon([QPointF(x - 6, y - down), QPointF(x + 6, y - down), QPointF(x, y + down)])


def _edge_style(kind: int) -> tuple[QColor, float]:
    if kind >= _SURVEY:
        share = (kind - _SURVEY) / (_SURVEY_DEGREES - 1)
        return faded(symbols.HEAT, min(0.45 + share, 1)), 1 + 3 * share
    return {_DEAD: colours.hover, _IDLE: colours.faint, _TRUE: colours.good}[kind], 1


class FactorDiagram(Diagram):
    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The factor graph")
        self.graph: Subgraph | None = None
        self.name_width = 0.0
        self.caption = ""
        self._walked: Item | None = None
        self._is_whole = True
        self._sizes = [(0.0, 0.0)] * 2  # of a variable and a clause

    @property
    def walking(self) -> bool:
        """The arrow keys made the selection, which then leaves a neighbourhood's centre alone."""
        return self._walked == self.view.selection

    def show_graph(self, graph: Subgraph | None, caption: str, is_whole: bool = True) -> None:
        """The caption stands in for a missing graph, or above a neighbourhood."""
        self.caption, earlier = caption, self.graph
        if graph is earlier:
            return
        self.graph, self._is_whole = graph, is_whole
        self.points = graph.points if graph else np.zeros((0, 2))
        if not (graph and earlier and graph.nodes == earlier.nodes):
            self.current, self.zoom, self._walked = -1 if is_whole else 0, 0, None
        pill = min(self.name_width + 8, _WIDEST)
        if graph and is_whole:
            area = sum(520 if node.is_clause else 39 * (pill + 4) for node in graph.nodes)
            self.needed = np.array([sqrt(area * ASPECT), sqrt(area / ASPECT)])
            self.ample, self.margin = np.maximum(3 * self.needed, 60), np.array([pill / 2 + 10, 20])
        else:
            self.needed, self.ample = np.array([200.0, 60]), np.array([900.0, 520])
            self.margin = np.array([min(max(self.name_width + 8, 84), 190) / 2 + 4, 14])

    def item_of(self, node: int) -> Item:
        assert self.graph is not None
        number, is_clause = self.graph.nodes[node]
        return Item(clauses=(number,)) if is_clause else Item((number,))

    def size_of(self, node: int) -> tuple[float, float]:
        return self._sizes[self.graph is not None and self.graph.nodes[node].is_clause]

    def navigate(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._walked = None
            self.view.redraw()
            return True
        return super().navigate(key)

    def walk_to(self, node: int) -> None:
        self._walked = self.item_of(node)
        super().walk_to(node)

    def choose(self, item: Item) -> None:
        super().choose(item)
        if self._grip:  # a click
            self._walked = None
            self.view.redraw()

    def draw_nodes(self, painter: QPainter, snapshot: Snapshot) -> None:
        graph, surveys = self.graph, snapshot.insight.surveys
        if graph is None:
            self.explain_emptiness(painter, self.caption)
            return
        roomy, pixels = self.roomy, self.pixels(self.points)
        self._sizes = [(min(self.name_width + 8, _WIDEST), 18), (13, 13)] if roomy else [(13, 13), (7, 7)]
        if not self._is_whole:
            self._sizes = self._sizes_in_rings(snapshot.formula, graph)
            painting.write(
                painter, QRectF(0, 0, self.width(), 14), self.caption, colours.muted, painting.CENTRE, 11
            )
        lines = self._lines(graph, pixels)
        self._draw_edges(painter, snapshot, graph, lines)
        seen = np.flatnonzero(self.in_sight(pixels)).tolist()
        areas = {
            node: self.area_of(node, x, y) for node, (x, y) in zip(seen, pixels[seen].tolist(), strict=True)
        }
        for node, area in areas.items():
            self._draw_node(painter, snapshot, area, *graph.nodes[node], roomy)
        for node, area in areas.items():
            self.mark(painter, area, self.item_of(node), 5 if graph.nodes[node].is_clause else 11)
        if surveys:
            self._draw_badges(painter, graph, surveys, areas)
        if surveys and surveys.edges is not None and any(self.view.selection):
            self._draw_figures(painter, graph, surveys.edges[graph.entries], lines)

    def _sizes_in_rings(self, formula: Formula, graph: Subgraph) -> list[tuple[float, float]]:
        """A variable and a clause share the distance between two rings."""
        labels = [formula.clause_name(number) for number, is_clause in graph.nodes if is_clause]
        label = max((painting.text_width(text, 10) + 22 for text in labels), default=0)
        both, outer = float(self.extent[0]) / 2 - 20, 2 * float(self.margin[0]) - 8
        variable = min(self.name_width + 8, max(0.55 * both, both - min(label, _NARROWEST)), outer)
        clause = min(label, both - variable, outer if graph.nodes[0].is_clause else both)
        return [(variable, 18), (clause, 17)]

    def _draw_node(
        self, painter: QPainter, snapshot: Snapshot, area: QRectF, number: int, is_clause: bool, roomy: bool
    ) -> None:
        formula = snapshot.formula
        if is_clause:
            hidden = self.view.focus.hides_states
            state = State.OPEN if hidden else state_of(formula.clause(number), snapshot.shown_values)
            symbols.clause_tile(painter, area, state, labelled=not self._is_whole)
            if not self._is_whole:
                ink = colours.on_accent if state == State.FALSE else colours.text
                painting.write(
                    painter, area.adjusted(17, 0, -2, 0), formula.clause_name(number), ink, pixels=10
                )
            return
        value = int(snapshot.shown_values[number])
        symbols.variable_tile(painter, area, value, round_ends=True)
        if roomy:
            name, ink = formula.variable_name(number), symbols.value_ink(value)
            painting.write(painter, area.adjusted(4, 0, -4, 0), name, ink, painting.CENTRE, 11)

    def _draw_badges(
        self, painter: QPainter, graph: Subgraph, surveys: Surveys, areas: dict[int, QRectF]
    ) -> None:
        variables = [-1 if node.is_clause else node.number for node in graph.nodes]
        for moved, fixed in ((surveys.fixed, True), (surveys.released, False)):
            for node in areas.keys() & np.flatnonzero(np.isin(variables, moved)).tolist():
                top = QPointF(areas[node].center().x(), areas[node].top() - 5)
                place = top if self._is_whole else QPointF(areas[node].right() + 2, areas[node].top() + 4)
                badge(painter, QRectF(place, place), fixed)

    def _lines(self, graph: Subgraph, pixels: Array) -> Array:
        """In a neighbourhood they join the nodes' facing sides."""
        lines = pixels[graph.ends].reshape(-1, 4) + 0.5
        if not self._is_whole:
            reaches = np.array([self._sizes[node.is_clause][0] / 2 - 1 for node in graph.nodes])[graph.ends]
            outward = np.sign(lines[:, 2] - lines[:, 0])
            lines[:, 0] += outward * reaches[:, 0]
            lines[:, 2] -= outward * reaches[:, 1]
        return lines

    def _draw_edges(self, painter: QPainter, snapshot: Snapshot, graph: Subgraph, lines: Array) -> None:
        literals, surveys = snapshot.formula.literals[graph.entries], snapshot.insight.surveys
        kinds = np.where(snapshot.assignment[np.abs(literals) - 1] == (literals > 0), _TRUE, _IDLE)
        messages = None if surveys is None or surveys.edges is None else surveys.edges[graph.entries]
        if messages is not None:
            degrees = np.nan_to_num(messages * _SURVEY_DEGREES).clip(0, _SURVEY_DEGREES - 1).astype(int)
            kinds = np.where(np.isnan(messages), _DEAD, _SURVEY + degrees)
        selected = any(self.view.selection)
        lit = self._edges_of(graph, self.view.selection if selected else self.view.touched)
        fading = self._is_whole and (selected or (len(lit) > _CLEAR_UP_TO and messages is None))
        styles = kinds * 2 + (literals < 0) + _STRONG * (lit | (not fading))
        for style in np.unique(styles).tolist():
            kind, negated = divmod(style % _STRONG, 2)
            colour, width = _edge_style(kind)
            painter.setPen(
                painting.pen(colour if style >= _STRONG else faded(colour, 0.22), width, bool(negated))
            )
            painter.drawLines([QLineF(*line) for line in lines[styles == style].tolist()])

    def _draw_figures(self, painter: QPainter, graph: Subgraph, messages: Array, lines: Array) -> None:
        """The surveys on the selection's edges, the strongest first, as far as there is room."""
        edges = np.flatnonzero(self._edges_of(graph, self.view.selection) & ~np.isnan(messages))
        taken: list[QRectF] = []
        for edge in edges[np.argsort(-messages[edges])][:_MOST_FIGURES]:
            x, y = lines[edge].reshape(2, 2).mean(axis=0).tolist()
            area = QRectF(x - 14, y - 7, 28, 14)
            if not any(map(area.intersects, taken)):
                taken.append(area)
                painting.box(painter, area, colours.surface, painting.pen(colours.border))
                painting.write(painter, area, f"{messages[edge]:.2f}", align=painting.CENTRE, pixels=10)

    @staticmethod
    def _edges_of(graph: Subgraph, item: Item) -> Array:
        among = set(item.variables), set(item.clauses)
        chosen = np.array([node.number in among[node.is_clause] for node in graph.nodes])
        return chosen[graph.ends[:, 0]] | chosen[graph.ends[:, 1]]
