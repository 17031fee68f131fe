"""A canvas of nodes that can be panned, zoomed and walked with the arrow keys."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QEnterEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.theme import colours
from satgui.ui.widgets import frame, row, tool_button
from satgui.views.search_view import Canvas, SearchView
from satgui.views.wording import Item
from solvers.arrays import Array

_ZOOM_STEP, _MOST_ZOOM = 1.3, 3
_DRAG_FROM = 4  # pixels
_MAP, _MOST_ON_MAP = np.array([64, 30]), 500
_DIRECTIONS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Diagram(Canvas):
    """Zooming moves the nodes apart and leaves their size alone. They have labels while it is `roomy`."""

    def __init__(self, view: SearchView, name: str) -> None:
        super().__init__(view, name)
        self.points: Array = np.zeros((0, 2))  # of the nodes, in the unit square
        self.needed = np.ones(2)  # the pixels between the outermost nodes at which labels fit
        self.ample = np.full(2, np.inf)  # and beyond which it is not stretched
        self.margin = np.full(2, 16.0)
        self.zoom = 0.0  # of `needed`; it always fills the canvas, so 0 shows everything
        self.centre = np.full(2, 0.5)
        self.current = -1
        self._grip: tuple[QPointF, Array] | None = None
        self._dragged = False
        buttons = (
            tool_button("plus", "Zoom in (+)", lambda: self.zoom_by(_ZOOM_STEP)),
            tool_button("minus", "Zoom out (−)", lambda: self.zoom_by(1 / _ZOOM_STEP)),
            tool_button("fit-to-screen-outline", "Show everything (0)", lambda: self.zoom_by(0)),
        )
        for button in buttons:
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._controls = frame("card", row(*buttons, gap=0))  # only under the pointer, so never in an export
        self._controls.setParent(self)
        self._controls.hide()

    def draw_nodes(self, painter: QPainter, snapshot: Snapshot) -> None:
        raise NotImplementedError

    def item_of(self, node: int) -> Item:
        raise NotImplementedError

    def size_of(self, node: int) -> tuple[float, float]:
        raise NotImplementedError

    @property
    def room(self) -> Array:
        return np.maximum((self.width(), self.height()) - 2 * self.margin, 1)

    @property
    def extent(self) -> Array:
        return np.maximum(np.minimum(self.room, self.ample), self.needed * self.zoom).clip(1)

    @property
    def roomy(self) -> bool:
        return bool((self.extent >= self.needed - 0.5).all())

    def pixels(self, points: Array) -> Array:
        extent = self.extent
        return np.round((points - self._clamped(extent)) * extent + (self.width() / 2, self.height() / 2))

    def area_of(self, node: int, x: float, y: float) -> QRectF:
        width, height = self.size_of(node)
        return QRectF(round(x - width / 2), round(y - height / 2), round(width), round(height))

    def in_sight(self, pixels: Array) -> Array:
        return (
            (pixels > -self.margin) & (pixels < self.margin + np.array([self.width(), self.height()]))
        ).all(axis=1)

    def bring_into_sight(self, node: int) -> None:
        reach = self.room / self.extent / 2
        self.centre = self._clamped(self.extent).clip(self.points[node] - reach, self.points[node] + reach)

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        offset = (
            np.zeros(2)
            if around is None
            else np.subtract((around.x(), around.y()), (self.width() / 2, self.height() / 2))
        )
        fixed = self._clamped(self.extent) + offset / self.extent
        least = float((np.minimum(self.room, self.ample).clip(1) / self.needed.clip(1)).min())
        before = max(self.zoom, least)
        after = min(before * factor, _MOST_ZOOM)
        self.zoom = 1 if before < 1 < after else after if after > least else 0
        self.centre = fixed - offset / self.extent
        self.update()

    def node_at(self, point: QPointF) -> int | None:
        pixels = self.pixels(self.points)
        for node in np.abs(pixels - (point.x(), point.y())).dot((0.4, 1)).argsort()[:6].tolist():
            if self.area_of(node, *pixels[node]).adjusted(-3, -3, 3, 3).contains(point):
                return node
        return None

    def item_at(self, point: QPointF) -> Item | None:
        node = self.node_at(point)
        return None if node is None else self.item_of(node)

    def navigate(self, key: int) -> bool:
        keys = Qt.Key
        zooms: dict[int, float] = {
            keys.Key_Plus: _ZOOM_STEP,
            keys.Key_Equal: _ZOOM_STEP,
            keys.Key_Minus: 1 / _ZOOM_STEP,
            keys.Key_0: 0,
        }
        if key in zooms:
            self.zoom_by(zooms[key])
        elif key in _DIRECTIONS and len(self.points):
            self.walk_to(self._next(np.array(_DIRECTIONS[key])))
        return key in zooms or key in _DIRECTIONS

    def walk_to(self, node: int) -> None:
        self.current = node
        self.bring_into_sight(node)
        self.choose(self.item_of(node))
        self.update()

    def draw(self, painter: QPainter, snapshot: Snapshot) -> None:
        self.draw_nodes(painter, snapshot)
        if len(self.points) and (self.extent > self.room + self.margin).any():
            self._draw_map(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip, self._dragged = (event.position(), self._clamped(self.extent)), False
        if event.button() != Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not (self._grip and event.buttons() & Qt.MouseButton.LeftButton):
            super().mouseMoveEvent(event)
            return
        moved = event.position() - self._grip[0]
        self._dragged |= moved.manhattanLength() > _DRAG_FROM
        if self._dragged:
            self.centre = self._grip[1] - (moved.x(), moved.y()) / self.extent
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self._dragged and self.view.snapshot:
            node = self.node_at(event.position())
            self.current = -1 if node is None else node
            self.choose(self.item_at(event.position()) or Item())
        self._grip = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom_by(_ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())

    def enterEvent(self, event: QEnterEvent) -> None:
        self._controls.setVisible(len(self.points) > 0)

    def leaveEvent(self, event: QEvent) -> None:
        self._controls.hide()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._controls.adjustSize()
        self._controls.move(self.width() - self._controls.width(), self.height() - self._controls.height())

    def _draw_map(self, painter: QPainter) -> None:
        """All of the graph in small, with a frame around the part in sight."""
        inset = QRectF(self.width() - _MAP[0] - 10, 2, _MAP[0] + 8, _MAP[1] + 8)
        corner, extent = np.array([inset.left() + 4, inset.top() + 4]), self.extent
        painting.box(painter, inset, colours.surface, painting.pen(colours.strong_border))
        shares = np.minimum(self.room / extent, 1)
        left, top = corner + (self._clamped(extent) - shares / 2) * _MAP
        window = QRectF(left, top, *(shares * _MAP).tolist()).adjusted(-2, -2, 2, 2)
        painting.box(painter, window, colours.accent_soft, painting.pen(colours.accent), 2)
        for x, y in (corner + self.points[:: len(self.points) // _MOST_ON_MAP + 1] * _MAP).tolist():
            painter.fillRect(QRectF(x - 0.8, y - 0.8, 1.6, 1.6), colours.muted)

    def _clamped(self, extent: Array) -> Array:
        reach = np.minimum(self.room / extent / 2, 0.5)
        return self.centre.clip(reach, 1 - reach)

    def _next(self, direction: Array) -> int:
        """The nearest node that way, or the one in the middle if none is current."""
        pixels = self.pixels(self.points)
        if not 0 <= self.current < len(pixels):
            return int(np.abs(pixels - (self.width() / 2, self.height() / 2)).sum(axis=1).argmin())
        offsets = pixels - pixels[self.current]
        ahead, aside = offsets.dot(direction), np.abs(offsets.dot(direction[::-1]))
        return (
            int(np.where(ahead > 0, ahead + 2 * aside, np.inf).argmin())
            if (ahead > 0).any()
            else self.current
        )
