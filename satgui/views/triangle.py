"""W+, W− and W0 add up to 1, so each variable is a point in a triangle: a dot, or a part of a density."""

from math import sqrt

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QImage, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from satgui.engine.snapshot import Snapshot
from satgui.ui import theme
from satgui.ui.theme import colours, faded
from satgui.ui.widgets import tooltip
from satgui.workbench.focus import Focus
from solvers.arrays import Array

CORNERS = ("W+ frozen true", "W− frozen false", "W0 not frozen")
MOST_DOTS = 500
_MOST_NAMES = 30
_CELLS = 72  # across the density
_MARGIN = 22
_REACH = 10  # of the pointer, in pixels
_HEIGHT = sqrt(3) / 2

Align = Qt.AlignmentFlag


def _places(shares: Array) -> Array:
    """x and y in a unit square, with W0 at the top and W+ on the right."""
    plus, _, zero = shares
    return np.array([plus + zero / 2, 1 - zero])


class Triangle(QWidget):
    def __init__(self, focus: Focus) -> None:
        super().__init__()
        self._focus = focus
        self._snapshot: Snapshot | None = None
        self._free, self._shares = np.zeros(0, np.intp), np.zeros((3, 0))
        self.setAccessibleName("Biases of the free variables")
        self.setMinimumSize(210, 120)
        self.setMouseTracking(True)

    def show_biases(self, snapshot: Snapshot | None, free: Array, shares: Array) -> None:
        """`shares` has a column for each of the `free` variables."""
        self._snapshot, self._free, self._shares = snapshot, free, shares
        self.update()

    def points(self, shares: Array) -> list[QPointF]:
        box = self._box()
        return [
            QPointF(box.left() + x * box.width(), box.top() + y * box.height()) for x, y in _places(shares).T
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        outline = QPainterPath()
        outline.addPolygon(self.points(np.eye(3)))
        outline.closeSubpath()
        with QPainter(self) as painter:
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            painter.fillPath(outline, colours.raised)
            self._draw_grid(painter)
            if len(self._free) > MOST_DOTS:
                painter.setClipPath(outline)
                painter.drawImage(self._box(), self._density())
                painter.setClipping(False)
            painter.strokePath(outline, QPen(colours.strong_border))
            self._draw_corners(painter)
            self._draw_dots(painter)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place, text = self._nearest(event.position()), ""
        if place is not None and self._snapshot:
            plus, minus, zero = self._shares[:, place]
            name = self._snapshot.formula.variable_name(self._free[place])
            text = tooltip(f"{name}: W+ {plus:.3f}, W− {minus:.3f}, W0 {zero:.3f}")
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place = self._nearest(event.position())
        self._focus.select([] if place is None else [self._free[place]])

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        place = self._nearest(QPointF(event.pos()))
        if place is not None and self._snapshot:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            self._focus.add_variable_actions(menu, self._snapshot, int(self._free[place]))
            menu.popup(event.globalPos())

    def _box(self) -> QRectF:
        side = max(min(self.width() - 2 * _MARGIN, (self.height() - 2 * _MARGIN) / _HEIGHT), 1)
        return QRectF((self.width() - side) / 2, (self.height() - side * _HEIGHT) / 2, side, side * _HEIGHT)

    def _nearest(self, pointer: QPointF) -> int | None:
        box, (x, y) = self._box(), _places(self._shares)
        gaps = np.hypot(
            box.left() + x * box.width() - pointer.x(), box.top() + y * box.height() - pointer.y()
        )
        return int(gaps.argmin()) if gaps.min(initial=np.inf) <= _REACH else None

    def _draw_grid(self, painter: QPainter) -> None:
        painter.setPen(colours.border)
        for level in (0.25, 0.5, 0.75):
            for corner in range(3):
                ends = np.roll([[level, level], [1 - level, 0], [0, 1 - level]], corner, axis=0)
                painter.drawLine(*self.points(ends))

    def _draw_corners(self, painter: QPainter) -> None:
        box = self._box()
        spare = min(box.left(), 40)
        below = QRectF(box.left() - spare, box.bottom() + 6, box.width() + 2 * spare, _MARGIN)
        above = QRectF(0, box.top() - _MARGIN, self.width(), _MARGIN)
        painter.setPen(colours.text)
        painter.setFont(theme.font(12, bold=True))
        painter.drawText(below, Align.AlignRight, CORNERS[0])
        painter.drawText(below, Align.AlignLeft, CORNERS[1])
        painter.drawText(above, Align.AlignHCenter, CORNERS[2])

    def _density(self) -> QImage:
        """Opacity follows the logarithm of the count, as the corners hold far more than the middle."""
        x, y = np.minimum((_CELLS * _places(self._shares)).astype(np.intp), _CELLS - 1)
        weight = np.log1p(np.bincount(y * _CELLS + x, minlength=_CELLS**2))
        pixels = (255 * weight / weight.max()).astype(np.uint32) << 24 | colours.accent.rgb() & 0xFFFFFF
        return QImage(pixels.data, _CELLS, _CELLS, QImage.Format.Format_ARGB32).copy()

    def _draw_dots(self, painter: QPainter) -> None:
        selected = np.flatnonzero(np.isin(self._free, self._focus.variables))[:MOST_DOTS]
        if len(self._free) <= MOST_DOTS:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(colours.accent, 0.65))
            for point in self.points(self._shares):
                painter.drawEllipse(point, 4, 4)
        painter.setPen(QPen(colours.text, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for point in self.points(self._shares[:, selected]):
            painter.drawEllipse(point, 6, 6)
        others = np.arange(len(self._free) if len(self._free) <= _MOST_NAMES else 0)
        self._draw_names(painter, np.concatenate([selected[:_MOST_NAMES], others]))

    def _draw_names(self, painter: QPainter, places: Array) -> None:
        """Each beside its dot, unless it would cover an earlier one."""
        painter.setFont(theme.font(11))
        taken: list[QRectF] = []
        for variable, point in zip(self._free[places], self.points(self._shares[:, places]), strict=True):
            name = self._snapshot.formula.variable_name(variable) if self._snapshot else ""
            room = QRectF(point.x() + 8, point.y() - 8, painter.fontMetrics().horizontalAdvance(name) + 2, 14)
            if room.right() > self.width():
                room.moveRight(point.x() - 8)
            if not any(room.intersects(other) for other in taken):
                taken.append(room)
                painter.drawText(room, Align.AlignVCenter, name)
