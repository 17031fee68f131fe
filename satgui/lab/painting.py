"""Paints a drawing's lines, boxes and cells in pixels, and finds what is under the pointer."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from satgui.lab.drawing import Box, Cell, Drawing, Line, Scale
from satgui.lab.markers import colour_of, draw_marker
from satgui.ui import theme
from satgui.ui.theme import colours, faded
from solvers.arrays import Array

_FAINT = 0.25
_MARKER_GAP = 90
_REACH = 16


def shade_colour(shade: float) -> QColor:
    low, high = np.array(colours.raised.getRgbF()), np.array(colours.accent.getRgbF())
    return QColor.fromRgbF(*(low + (high - low) * (0.06 + 0.94 * shade)))


class Picture:
    def __init__(self, drawing: Drawing, area: QRectF) -> None:
        self._drawing, self._area = drawing, area

    def paint(self, painter: QPainter) -> None:
        drawing = self._drawing
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(theme.font(11))
        if drawing.goal:
            self._goal(painter, *drawing.goal)
        for cell in drawing.cells:
            self._cell(painter, cell)
        for box in drawing.boxes:
            painter.setOpacity(_FAINT if box.faint else 1)
            self._box(painter, box)
        for line in sorted(drawing.lines, key=lambda line: not line.faint):
            painter.setOpacity(_FAINT if line.faint else 1)
            if len(line.x):
                self._line(painter, line)

    def tip_at(self, point: QPointF) -> str:
        drawing = self._drawing
        for cell in drawing.cells:
            if self._slot(cell.column, cell.row).contains(point):
                return cell.tip
        for box in drawing.boxes:
            if self._y(box.row + 0.5) <= point.y() <= self._y(box.row - 0.5):
                return box.tip
        nearest, tip = _REACH, ""
        for line in drawing.lines:
            if line.label and len(line.x):
                distances = np.hypot(self._x(line.x) - point.x(), self._y(line.y) - point.y())
                if distances.min() < nearest:
                    nearest, at = distances.min(), distances.argmin()
                    tip = (
                        f"{line.label}\n{_reading(drawing.x, line.x[at])}\n{_reading(drawing.y, line.y[at])}"
                    )
        return tip

    def _x(self, values: Array | float) -> Array:
        return self._area.left() + self._area.width() * self._drawing.x.place(values)

    def _y(self, values: Array | float) -> Array:
        return self._area.bottom() - self._area.height() * self._drawing.y.place(values).clip(-1, 2)

    def _slot(self, column: int, row: int) -> QRectF:
        left, right = self._x(np.array([column - 0.5, column + 0.5]))
        top, bottom = self._y(np.array([row + 0.5, row - 0.5]))
        return QRectF(left, top, right - left, bottom - top)

    def _goal(self, painter: QPainter, name: str, level: float) -> None:
        y = float(self._y(level))
        painter.setPen(QPen(colours.muted, 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(self._area.left(), y, self._area.right(), y))
        painter.drawText(
            QPointF(self._area.left() + 6, y + (14 if y < self._area.center().y() else -5)), name
        )

    def _cell(self, painter: QPainter, cell: Cell) -> None:
        slot, fill = self._slot(cell.column, cell.row).adjusted(1, 1, -1, -1), shade_colour(cell.shade)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(fill)
        painter.drawRoundedRect(slot, 3, 3)
        painter.setFont(theme.font(12, bold=cell.best))
        text = f"★ {cell.text}" if cell.best else cell.text
        if slot.height() >= 12 and painter.fontMetrics().horizontalAdvance(text) < slot.width():
            light = 0.3 * fill.redF() + 0.59 * fill.greenF() + 0.11 * fill.blueF() > 0.52
            painter.setPen(QColor(Qt.GlobalColor.black if light else Qt.GlobalColor.white))
            painter.drawText(slot, Qt.AlignmentFlag.AlignCenter, text)

    def _box(self, painter: QPainter, box: Box) -> None:
        least, low, lower, median, upper, high, most = self._x(box.quantiles)
        y, colour = float(self._y(box.row)), colour_of(box.style)
        half = min(0.32 * self._area.height() / len(self._drawing.y.names), 13)
        painter.setPen(QPen(colour, 1.3))
        for end, side in ((low, lower), (high, upper)):
            painter.drawLine(QLineF(end, y, side, y))
            painter.drawLine(QLineF(end, y - half / 2, end, y + half / 2))
        painter.setBrush(faded(colour, 0.22))
        painter.drawRoundedRect(QRectF(lower, y - half, upper - lower, 2 * half), 2, 2)
        painter.setBrush(colours.surface)
        for extreme, end in ((least, low), (most, high)):
            if abs(extreme - end) > 1:
                painter.drawEllipse(QPointF(extreme, y), 2.4, 2.4)
        painter.setPen(QPen(colours.text, 2, c=Qt.PenCapStyle.FlatCap))
        painter.drawLine(QLineF(median, y - half, median, y + half))

    def _line(self, painter: QPainter, line: Line) -> None:
        xs, ys, colour = self._x(line.x) + line.nudge, self._y(line.y), colour_of(line.style)
        if line.spread:
            painter.setPen(QPen(faded(colour, 0.45), 1.2))
            for x, low, high in zip(xs, *map(self._y, line.spread), strict=True):
                painter.drawLines(
                    [QLineF(x, low, x, high), *(QLineF(x - 2.5, y, x + 2.5, y) for y in (low, high))]
                )
        path = (np.repeat(xs, 2)[1:], np.repeat(ys, 2)[:-1]) if line.stairs else (xs, ys)
        corners = _corners(*path)
        pen = QPen(colour, 1.8 if line.label else 1, c=Qt.PenCapStyle.RoundCap)
        if line.dashed:
            pen.setDashPattern([2, 3])
            painter.setPen(pen)
            painter.drawPolyline(pg.functions.arrayToQPolygonF(*corners))
        elif len(corners[0]) > 1:
            # Separate segments, because Qt strokes a long, thick, antialiased path very slowly.
            segments = pg.Qt.internals.PrimitiveArray(QLineF, 4)
            segments.resize(len(corners[0]) - 1)
            segments.ndarray()[:] = np.column_stack(
                [*(each[:-1] for each in corners), *(each[1:] for each in corners)]
            )
            painter.setPen(pen)
            painter.drawLines(*segments.drawargs())
        if line.label:
            for at in range(len(xs)) if line.every_point else _spaced(xs, line.style):
                draw_marker(painter, xs[at], ys[at], line.style, hollow=line.dashed)


def _corners(xs: Array, ys: Array) -> tuple[Array, Array]:
    """Without the points inside a level stretch, or within half a pixel of the one before."""
    keep = np.ones(len(xs), bool)
    keep[1:-1] = ((np.diff(np.round(2 * xs)) != 0) | (np.diff(np.round(2 * ys)) != 0))[:-1]
    xs, ys = xs[keep], ys[keep]
    keep = np.ones(len(xs), bool)
    keep[1:-1] = (ys[:-2] != ys[1:-1]) | (ys[2:] != ys[1:-1])
    return xs[keep], ys[keep]


def _spaced(xs: Array, style: int) -> list[int]:
    """A few points and the last, staggered so that the markers of lines on top of each other all show."""
    wanted = np.arange(xs[0] + _MARKER_GAP * (1 + style % 8) / 8, xs[-1] - 20, _MARKER_GAP)
    return sorted({*np.searchsorted(xs, wanted).tolist(), len(xs) - 1})


def _reading(scale: Scale, value: float) -> str:
    if scale.names:
        return f"{scale.title}: {scale.names[round(value)]}"
    return f"{scale.title}: {f'{value:,.0f}' if scale.whole else scale.spell(value)}"
