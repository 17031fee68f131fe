"""Drawings in the window."""

import html
from functools import lru_cache
from typing import Any

import numpy as np
import PySide6  # noqa: F401  pyqtgraph binds to whichever Qt was imported first

# isort: split
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QIcon,
    QPainter,
    QPen,
    QPixmap,
    QPolygonF,
)
from PySide6.QtWidgets import QToolTip

from satgui.ui import theme
from satgui.ui.charts.drawing import Drawing, Ink, Scale
from satgui.ui.charts.picture import Numbers, Picture, marker
from satgui.ui.theme import colours, faded
from satgui.ui.widgets import tooltip

_SEGMENTS = pg.Qt.internals.PrimitiveArray(QLineF, 4)


class Chart(pg.PlotWidget):
    """pyqtgraph's axes and view box around a picture. Its menu is off, because its SVG export crashes."""

    def __init__(self, name: str, margin: int = 0, view_box: Any = None) -> None:
        super().__init__(
            axisItems={side: _Axis(side) for side in ("left", "bottom")}, viewBox=view_box, enableMenu=False
        )
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumHeight(110)
        self.setMouseEnabled(x=view_box is not None, y=False)
        self.hideButtons()
        self._margin, self._room = margin, (0, 0, 0)
        self._canvas = _Canvas(self)
        self.scene().addItem(self._canvas)
        self.scene().sigMouseMoved.connect(self._hover)
        self.sigDeviceRangeChanged.connect(self._lay_out)  # resized
        theme.signals.changed.connect(self._lay_out)
        self.show_drawing(Drawing())

    def show_drawing(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.setAccessibleDescription(drawing.description)
        self._lay_out()

    def picture(self, painter: QPainter | None = None) -> Picture:
        """Without a painter, it can only say where things are."""
        return Picture(
            self.drawing, _Surface(painter or QPainter()), self.width(), self.height(), self._margin
        )

    def _lay_out(self) -> None:
        picture, x, y = self.picture(), self.drawing.x, self.drawing.y
        below = self.height() - picture.bottom - picture.note_height
        self.getAxis("left").follow(y, picture.y_ticks, picture.left - 4)
        self.getAxis("bottom").follow(x, picture.x_ticks, below)
        room = picture.top, round(self.width() - picture.right), picture.note_height
        if room != self._room:
            self._room = room
            self.plotItem.layout.setContentsMargins(4, *room)
        ranges = [[float(scale.linear(scale.low)), float(scale.linear(scale.high))] for scale in (x, y)]
        if ranges != self.viewRange():
            self.setRange(xRange=ranges[0], yRange=ranges[1], padding=0)
        if self.backgroundBrush().color() != colours.surface:
            self.setBackground(colours.surface)
        self.plotItem.setVisible(not self.drawing.message)
        self._canvas.prepareGeometryChange()

    def _hover(self, point: QPointF) -> None:
        tip = self.picture().tip_at(point.x(), point.y())
        QToolTip.showText(self.mapToGlobal(point.toPoint()), tooltip(tip), self)


class _Axis(pg.AxisItem):
    _state: tuple[object, ...] | None = None

    def follow(self, scale: Scale, ticks: list[tuple[float, str]], size: float) -> None:
        """Redrawing an axis is slow, so it is left alone unless it changed."""
        if (state := (scale, ticks, size, colours.muted.name())) == self._state:
            return
        if self._state is None or state[-1] != self._state[-1]:
            self.enableAutoSIPrefix(False)
            self.setStyle(
                tickFont=_font(11), tickLength=0, textFillLimits=[(0, 1)], hideOverlappingLabels=False
            )
            self.setPen(colours.border)
            self.setTextPen(colours.muted)
        self._state = state
        self.setTicks([[(float(scale.linear(value)), text) for value, text in ticks]])
        self.setGrid(115 if scale.grid else False)
        self.setLabel(html.escape(scale.title), **{"color": colours.muted.name(), "font-size": "12px"})
        (self.setWidth if self.orientation == "left" else self.setHeight)(size)

    def boundingRect(self) -> QRectF:
        """With a grid, pyqtgraph would drop the labels that stick out at either end."""
        return super().boundingRect().adjusted(0, -8, 18, 8)


class _Canvas(pg.GraphicsObject):
    """It covers the chart and paints in pixels, so that markers and text keep their size."""

    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self._chart = chart
        self.setZValue(1)  # over the grid

    def boundingRect(self) -> QRectF:
        return QRectF(self._chart.rect())

    def paint(self, painter: QPainter, *options: Any) -> None:
        if message := self._chart.drawing.message:
            painter.setPen(colours.muted)
            painter.drawText(
                self.boundingRect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, message
            )
        else:
            self._chart.picture(painter).paint()


def colour_of(ink: Ink) -> QColor:
    if isinstance(ink, str):
        return getattr(colours, ink)
    return colours.faint if ink < 0 else colours.series[ink % len(colours.series)]


def marker_icon(style: int | None, hollow: bool = False) -> QIcon:
    """Blank for None, so that rows stay aligned."""
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    if style is not None:
        with QPainter(pixmap) as painter:
            painter.scale(3, 3)
            marker(_Surface(painter), 8, 8, style, 4.6, hollow)
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon


class _Surface:
    def __init__(self, painter: QPainter) -> None:
        self._painter = painter

    def line(
        self, xs: Numbers, ys: Numbers, ink: Ink, width: float = 1, opacity: float = 1, dashed: bool = False
    ) -> None:
        painter, pen = self._painter, QPen(faded(colour_of(ink), opacity), width)
        if dashed:
            pen.setDashPattern([3, 3])
        painter.setPen(pen)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if dashed:
            painter.drawPolyline(_polygon(xs, ys))
            return
        # Separate segments, because Qt strokes a long, thick, antialiased path very slowly.
        ends = np.array([xs[:-1], ys[:-1], xs[1:], ys[1:]], float).T
        if len(ends := ends[np.isfinite(ends.sum(axis=1))]):
            _SEGMENTS.resize(len(ends))
            _SEGMENTS.ndarray()[:] = ends
            painter.drawLines(*_SEGMENTS.drawargs())

    def fill(self, xs: Numbers, ys: Numbers, ink: Ink, opacity: float = 1) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(xs) < 50)  # slow on a noisy band
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(faded(colour_of(ink), opacity))
        self._painter.drawPolygon(_polygon(xs, ys))

    def text(self, x: float, y: float, text: str, ink: Ink, align: float = 0, size: int = 11) -> None:
        if text:
            self._painter.setFont(_font(size))
            self._painter.setPen(colour_of(ink))
            self._painter.drawText(QPointF(x - align * self.measure(text, size), y + 0.35 * size), text)

    @staticmethod
    @lru_cache(maxsize=1024)
    def measure(text: str, size: int = 11) -> float:
        return QFontMetricsF(_font(size)).horizontalAdvance(text)

    def clip(self, left: float, top: float, right: float, bottom: float) -> None:
        self._painter.setClipRect(QRectF(left, top, right - left, bottom - top).toAlignedRect())


@lru_cache
def _font(size: int) -> QFont:
    return theme.font(size)


def _polygon(xs: Numbers, ys: Numbers) -> QPolygonF:
    return pg.functions.arrayToQPolygonF(np.asarray(xs), np.asarray(ys))
