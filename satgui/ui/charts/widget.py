"""Drawings in the window."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QIcon,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QPolygonF,
)
from PySide6.QtWidgets import QToolTip, QWidget
from shiboken6 import VoidPtr

from satgui.ui import theme
from satgui.ui.charts.drawing import Drawing, Ink
from satgui.ui.charts.picture import Numbers, Picture, marker
from satgui.ui.theme import colours, faded
from satgui.ui.widgets import tooltip


class Chart(QWidget):
    def __init__(self, name: str, margin: int = 0) -> None:
        super().__init__(accessibleName=name, mouseTracking=True, minimumHeight=110)
        self.drawing = Drawing()
        self._margin = margin

    def show_drawing(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.setAccessibleDescription(drawing.description)
        self.update()

    def picture(self, painter: QPainter | None = None) -> Picture:
        """Without a painter, it can only say where things are."""
        return Picture(
            self.drawing, _Surface(painter or QPainter()), self.width(), self.height(), self._margin
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.drawing.message:
                painter.setPen(colours.muted)
                centred = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect(), centred, self.drawing.message)
            else:
                self.picture(painter).paint()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        tip = self.picture().tip_at(event.position().x(), event.position().y())
        QToolTip.showText(event.globalPosition().toPoint(), tooltip(tip), self)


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
        painter, points = self._painter, np.array([xs, ys], float).T
        pen = QPen(faded(colour_of(ink), opacity), width)
        if dashed:
            pen.setDashPattern([3, 3])
        painter.setPen(pen)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if dashed:
            painter.drawPolyline(_polygon(points))
            return
        # Separate segments, because Qt strokes a long, thick, antialiased path very slowly.
        segments = np.concatenate([points[:-1], points[1:]], axis=1)
        if ends := _polygon(segments[np.isfinite(segments.sum(axis=1))].reshape(-1, 2)):
            painter.drawLines(ends.data(), ends.size() // 2)

    def fill(self, xs: Numbers, ys: Numbers, ink: Ink, opacity: float = 1) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(xs) < 50)  # slow on a noisy band
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(faded(colour_of(ink), opacity))
        self._painter.drawPolygon(_polygon(np.array([xs, ys], float).T))

    def text(
        self, x: float, y: float, text: str, ink: Ink, align: float = 0, size: int = 11, turned: bool = False
    ) -> None:
        painter = self._painter
        if turned:
            painter.rotate(-90)
            self.text(-y, x, text, ink, align, size)
            painter.rotate(90)
        elif text:
            painter.setFont(_font(size))
            painter.setPen(colour_of(ink))
            painter.drawText(QPointF(x - align * self.measure(text, size), y + 0.35 * size), text)

    @staticmethod
    @lru_cache(maxsize=1024)
    def measure(text: str, size: int = 11) -> float:
        return QFontMetricsF(_font(size)).horizontalAdvance(text)

    def clip(self, left: float, top: float, right: float, bottom: float) -> None:
        self._painter.setClipRect(QRectF(left, top, right - left, bottom - top).toAlignedRect())


@lru_cache
def _font(size: int) -> QFont:
    return theme.font(size)


def _polygon(points: np.ndarray) -> QPolygonF:
    """Filled in place, since a Python object for each point would cost more than drawing it."""
    polygon = QPolygonF()
    polygon.resize(len(points))
    if len(points):
        np.frombuffer(VoidPtr(polygon.data(), 16 * len(points), True))[:] = points.ravel()  # type: ignore[call-arg,arg-type]
    return polygon
