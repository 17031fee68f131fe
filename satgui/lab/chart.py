"""A chart: pyqtgraph's axes around a painted drawing, with its legend and a note."""

import html
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QLinearGradient, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QStackedLayout, QToolTip, QWidget

from satgui.lab.drawing import Drawing, Scale
from satgui.lab.markers import colour_of, draw_marker
from satgui.lab.painting import Picture, shade_colour
from satgui.ui import theme
from satgui.ui.plot import Plot
from satgui.ui.theme import colours
from satgui.ui.widgets import LiveLabel, column, holder, label, row, tooltip

_LEGEND_ROW = 19
_MIDDLE_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Chart(QWidget):
    def __init__(self, name: str, left_margin: int = 0) -> None:
        super().__init__(accessibleName=name)
        self.drawing = Drawing()
        self.plot = Plot(name)
        self._left_margin = left_margin  # lines up charts that are stacked
        self._axes: dict[str, object] = {}
        self._canvas = _Canvas(self)
        self._legend = _Legend(self)
        self._note = LiveLabel("muted")
        self._note.setFont(theme.font(11))
        self._message = label(role="muted", wrap=True)
        self._message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.plot.setMouseEnabled(False, False)
        self.plot.setRange(xRange=(0, 1), yRange=(0, 1), padding=0)
        self.plot.plotItem.layout.setContentsMargins(0, 8, 16, 0)
        self.plot.setMinimumHeight(90)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(
            holder(column((row((self.plot, 1), self._legend, gap=0), 1), self._note, gap=2))
        )
        self._pages.addWidget(self._message)
        theme.signals.changed.connect(self._restyle)

    def show_drawing(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self._message.setText(drawing.message)
        self._pages.setCurrentIndex(bool(drawing.message))
        self._note.setText(drawing.note)
        self._note.setVisible(bool(drawing.note))
        names = ", ".join(line.label for line in drawing.lines if line.label)
        self.setAccessibleDescription(drawing.message or f"{drawing.y.title} by {drawing.x.title}. {names}")
        self._lay_out()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def _restyle(self) -> None:
        self._axes.clear()
        self._lay_out()

    def _lay_out(self) -> None:
        drawing, metrics = self.drawing, QFontMetrics(theme.font(11))
        self._legend.fit()
        height = self.height() - 60
        ticks = drawing.y.ticks(height // (12 if drawing.y.names else 20 if drawing.y.log else 28))
        ticks = _elided(ticks, metrics, self.width() // 3)
        widest = max((metrics.horizontalAdvance(text) for _, text in ticks), default=0)
        margin = max(widest + 12 + 20 * bool(drawing.y.title), self._left_margin)
        self._set_axis("left", drawing.y, ticks, margin)
        width = max(self.width() - margin - self._legend.width() - 16, 50)
        ticks = drawing.x.ticks(width // (44 if drawing.x.names else 64))
        if drawing.x.names:
            ticks = _elided(ticks, metrics, width // len(ticks) - 6)
        self._set_axis("bottom", drawing.x, ticks, 38 if drawing.x.title else 22)
        self._canvas.update()
        self._legend.update()

    def _set_axis(self, side: str, scale: Scale, ticks: list[tuple[float, str]], size: int) -> None:
        """Redrawing an axis is slow, so it is left alone unless it changed."""
        placed = [(float(scale.place(value)), text) for value, text in ticks]
        state = (placed, scale.title, size, bool(scale.names))
        if self._axes.get(side) != state:
            self._axes[side], axis = state, self.plot.getAxis(side)
            axis.setTicks([placed])
            axis.setGrid(False if scale.names else 115)
            axis.setStyle(tickLength=0, textFillLimits=[(0, 1)])
            axis.setLabel(html.escape(scale.title), **{"color": colours.muted.name(), "font-size": "12px"})
            (axis.setWidth if side == "left" else axis.setHeight)(size)

    def _hover(self, point: QPointF) -> None:
        tip = self._canvas.picture().tip_at(self._canvas.mapFromScene(point))
        QToolTip.showText(self.plot.mapToGlobal(self.plot.mapFromScene(point)), tooltip(tip), self.plot)


def _elided(ticks: list[tuple[float, str]], metrics: QFontMetrics, width: int) -> list[tuple[float, str]]:
    return [(value, metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)) for value, text in ticks]


class _Canvas(pg.GraphicsObject):
    """It covers the view box and paints in pixels, so that markers and text keep their size."""

    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self._chart, self._view = chart, chart.plot.getViewBox()
        self.setParentItem(self._view)
        self._view.setZValue(1)  # over the grid
        self._view.sigResized.connect(self.prepareGeometryChange)

    def picture(self) -> Picture:
        return Picture(self._chart.drawing, self._view.rect())

    def boundingRect(self) -> QRectF:
        return self._view.rect()

    def paint(self, painter: QPainter, *options: Any) -> None:
        self.picture().paint(painter)


class _Legend(QWidget):
    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self._chart = chart
        self.setFont(theme.font(12))

    def fit(self) -> None:
        drawing = self._chart.drawing
        texts = [*(line.label for line in drawing.lines if line.label), *(drawing.shades or ())]
        wanted = max((self.fontMetrics().horizontalAdvance(text) + 36 for text in texts), default=0)
        self.setFixedWidth(min(wanted, self._chart.width() // 3))
        self.setToolTip(tooltip("\n".join(texts)))

    def paintEvent(self, event: QPaintEvent) -> None:
        drawing = self._chart.drawing
        if not drawing.legend:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if drawing.shades:
                self._colour_bar(painter, *drawing.shades)
            for place, line in enumerate(line for line in drawing.lines if line.label):
                y = 16 + place * _LEGEND_ROW
                painter.setOpacity(0.45 if line.faint else 1)
                painter.setPen(QPen(colour_of(line.style), 1.8))
                painter.drawLine(QLineF(2, y, 24, y))
                draw_marker(painter, 13, y, line.style, hollow=line.dashed)
                self._text(painter, 30, y, line.label)

    def _colour_bar(self, painter: QPainter, title: str, lowest: str, highest: str) -> None:
        bar = QRectF(2, 30, 12, max(min(self.height() - 70, 140), 30))
        gradient = QLinearGradient(bar.bottomLeft(), bar.topLeft())
        gradient.setStops([(0, shade_colour(0)), (1, shade_colour(1))])
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(gradient)
        painter.drawRoundedRect(bar, 3, 3)
        for left, y, text in ((2, 16, title), (20, bar.top() + 6, highest), (20, bar.bottom() - 6, lowest)):
            self._text(painter, left, int(y), text)

    def _text(self, painter: QPainter, left: int, middle: int, text: str) -> None:
        width = self.width() - left
        shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, width)
        painter.setPen(colours.text)
        painter.drawText(QRect(left, middle - 9, width, 18), _MIDDLE_LEFT, shown)
