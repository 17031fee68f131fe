"""A small formula's assignments, flattened onto a plane: its models as dots, and the search's path."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.legend import Key, line_key
from satgui.ui.theme import colours, faded
from satgui.views import symbols
from satgui.views.dots import draw_dots
from satgui.views.search_view import Canvas, SearchView
from satgui.views.wording import Item
from solvers.arrays import UNASSIGNED, Array
from solvers.landscape import Landscape, state_of, values_of
from solvers.wording import counted

_SAMPLE = 4000  # models that choose the axes
_MOST_DOTS, _MOST_LINKED, _MOST_NAMED = 30_000, 300, 12
_SPREAD = 0.14  # of a direction of its own for each variable, so that no flip stands still
_GOLDEN_ANGLE = 2.39996
_MARGIN, _REACH = 18, 9


def _here(painter: QPainter, area: QRectF) -> None:
    painting.box(painter, area, None, painting.pen(colours.text, 2), area.width() / 2)


KEYS = [
    Key("model", lambda painter, area: painting.dot(painter, area.center(), 4, colours.series[0])),
    line_key("one flip", colours.faint, 1),
    line_key("latest steps", symbols.STEP, 2),
    Key("now", _here),
]


@dataclass(frozen=True, eq=False)
class Projection:
    """Each variable pulls an assignment one way if it is true, and the other way if it is false."""

    landscape: Landscape
    pulls: Array  # a row per variable
    shown: (
        Array  # the places of the models that are drawn: all, or an even sample that has every large cluster
    )
    points: Array  # of those
    links: Array  # pairs of points that are one flip apart

    def place(self, assignments: Array) -> Array:
        """An unassigned variable does not pull, so a partial assignment lies amid its completions."""
        return np.where(assignments == UNASSIGNED, 0, 2 * assignments - 1) @ self.pulls


def project(landscape: Landscape) -> Projection:
    """Along the two directions in which the models differ most."""
    models, variables = landscape.models, landscape.variables
    rng = np.random.default_rng(0)
    shown = (
        np.arange(len(models))
        if len(models) <= _MOST_DOTS
        else np.sort(rng.choice(len(models), _MOST_DOTS, replace=False))
    )
    signs = 2.0 * values_of(models[shown], variables) - 1
    sample = signs[:: len(signs) // _SAMPLE + 1]
    strengths, axes = np.linalg.svd(sample - sample.mean(axis=0), full_matrices=False)[1:]
    turns = _GOLDEN_ANGLE * np.arange(variables)
    pulls = _SPREAD * np.column_stack([np.cos(turns), np.sin(turns)])
    for side, axis in enumerate(axes[strengths > 1e-6][:2]):
        pulls[:, side] += axis if axis @ pulls[:, side] >= 0 else -axis
    few = models if len(models) <= _MOST_LINKED else models[:0]
    links = np.argwhere(np.triu(np.bitwise_count(few[:, None] ^ few) == 1))
    return Projection(landscape, pulls, shown, signs @ pulls, links)


class ModelSpace(Canvas):
    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The models and the path of the search")
        self.projection: Projection | None = None
        self.current = -1
        self._empty_text = ""
        self.setMinimumWidth(120)

    def show_projection(self, projection: Projection | None) -> None:
        self.projection, self.current, self._empty_text = projection, -1, ""

    def fail(self, cause: str) -> None:
        self._empty_text = cause
        self.update()

    def pixels(self, points: Array) -> Array:
        """The frame holds every model and nearly every other assignment, and never moves."""
        assert self.projection
        usual = np.minimum(
            2.3 * np.linalg.norm(self.projection.pulls, axis=0), np.abs(self.projection.pulls).sum(axis=0)
        )
        reach = np.maximum(np.abs(self.projection.points).max(axis=0), usual).clip(1e-6)
        half = np.array([self.width(), self.height()]) / 2
        return half + (points / reach).clip(-1.04, 1.04) * (half - _MARGIN)

    def draw(self, painter: QPainter, snapshot: Snapshot) -> None:
        if (projection := self.projection) is None:
            self.explain_emptiness(painter, self._empty_text)
            return
        whole, values, pixels = projection.landscape, snapshot.assignment, self.pixels(projection.points)
        painting.box(painter, QRectF(self.rect()), colours.raised)
        painter.setPen(painting.pen(colours.faint))
        painter.drawLines([QLineF(*ends) for ends in pixels[projection.links].reshape(-1, 4).tolist()])
        clusters, bright = whole.cluster_of[projection.shown], self._bright(projection, snapshot)
        palette = [*(painting.mix(colours.raised, each, 0.22) for each in colours.series), *colours.series]
        shades = clusters % len(colours.series) + np.where(bright, len(colours.series), 0)
        draw_dots(painter, pixels, shades, palette, float(np.clip(90 / np.sqrt(len(pixels)), 2, 10)))
        self._name_clusters(painter, pixels, clusters)
        if snapshot.path is not None:
            self._draw_path(painter, self.pixels(projection.place(snapshot.path)))
        if self.current >= 0:
            symbols.mark_selected(painter, _square(pixels[self.current], 5), 8)
        here = _square(self.pixels(projection.place(values)), 8)
        _here(painter, here)
        if not (values == UNASSIGNED).any() and (false := int(whole.false_counts[state_of(values)])):
            self._tag(painter, here.center() + QPointF(0, -18), f"{false:,} false", colours.bad)

    def item_at(self, point: QPointF) -> Item | None:
        if self.projection is None:
            return None
        gaps = np.hypot(*(self.pixels(self.projection.points) - (point.x(), point.y())).T)
        return self._item(int(gaps.argmin())) if gaps.min() <= _REACH else None

    def navigate(self, key: int) -> bool:
        moves: dict[int, int] = {
            Qt.Key.Key_Left: -1,
            Qt.Key.Key_Up: -1,
            Qt.Key.Key_Right: 1,
            Qt.Key.Key_Down: 1,
        }
        if key in moves and self.projection:
            self.current = (self.current + moves[key]) % len(self.projection.shown)
            self.view.hovered = self._item(self.current)
            self.view.say()
            self.update()
        return key in moves

    def _item(self, point: int) -> Item:
        assert self.projection and self.view.snapshot
        whole, formula, place = (
            self.projection.landscape,
            self.view.snapshot.formula,
            self.projection.shown[point],
        )
        values, cluster = values_of(whole.models[[place]], whole.variables)[0], whole.cluster_of[place]
        literals = " ".join(
            formula.literal_name(number if value else -number)
            for number, value in enumerate(values.tolist(), 1)
        )
        size = counted(int(whole.sizes[cluster]), "state" if whole.fewest_false else "model")
        weight = "" if formula.weights is None else f"  ·  weight {int(formula.weights @ values):,}"
        return Item(note=f"Cluster {cluster + 1:,}, of {size}{weight}  ·  {literals}")

    def _bright(self, projection: Projection, snapshot: Snapshot) -> Array:
        """The models that a partial assignment leaves, and in which a selected variable is true."""
        values, selected = snapshot.assignment, self.view.selection.variables
        wanted = values.copy() if (values == UNASSIGNED).any() else np.full_like(values, UNASSIGNED)
        if len(selected) == 1 and wanted[selected[0]] == UNASSIGNED:
            wanted[selected[0]] = 1
        models = projection.landscape.models[projection.shown]
        return models & state_of(wanted != UNASSIGNED) == state_of(wanted)

    def _name_clusters(self, painter: QPainter, pixels: Array, clusters: Array) -> None:
        for cluster in range(min(int(clusters.max()) + 1, _MOST_NAMED)):
            if len(members := pixels[clusters == cluster]):
                x, y = members[members[:, 1].argmax()].tolist()
                self._tag(
                    painter,
                    QPointF(x, y + 13),
                    str(cluster + 1),
                    colours.series[cluster % len(colours.series)],
                )

    def _draw_path(self, painter: QPainter, pixels: Array) -> None:
        for age, (start, end) in enumerate(zip(pixels[-2::-1].tolist(), pixels[:0:-1].tolist(), strict=True)):
            colour = faded(symbols.STEP, max(1 - age / 30, 0.25))
            painter.setPen(painting.pen(colour, 2 if age < 5 else 1.3))
            painter.drawLine(QLineF(*start, *end))
            painting.dot(painter, QPointF(*start), 2, colour)

    def _tag(self, painter: QPainter, centre: QPointF, text: str, colour: QColor) -> None:
        width = painting.text_width(text, 11, True) + 4
        left = min(max(centre.x() - width / 2, 0), self.width() - width)
        area = QRectF(left, min(max(centre.y() - 7, 0), self.height() - 14), width, 14)
        painting.write(painter, area, text, colour, painting.CENTRE, 11, bold=True)


def _square(centre: Array, reach: float) -> QRectF:
    return QRectF(centre[0] - reach, centre[1] - reach, 2 * reach, 2 * reach)
