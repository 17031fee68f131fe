"""pyqtgraph in the house style, and a curve that draws fast however noisy it is."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from satgui.ui import theme
from satgui.ui.numbers import compact
from satgui.ui.theme import colours, faded
from solvers.arrays import Array
from solvers.history import Curve


class Axis(pg.AxisItem):
    """Ticks with thousands separators, or as "2 M" where that loses nothing."""

    def __init__(self, orientation: str) -> None:
        super().__init__(orientation)
        self.whole_numbers = False
        self.enableAutoSIPrefix(False)
        self.setStyle(tickFont=theme.font(11), maxTickLevel=0, tickTextOffset=4, hideOverlappingLabels=False)

    def tickSpacing(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, float]]:
        if maxVal <= minVal:
            return []
        spacing = self._round_spacing(minVal, maxVal, size)
        return [(max(spacing, 1) if self.whole_numbers or self.logMode else spacing, 0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [compact(10**value) if value > -4 else f"{10**value:.0e}" for value in values]
        return [self._text(value, spacing) for value in values]

    def boundingRect(self) -> QRectF:
        """With a grid, pyqtgraph would drop the labels that stick out at either end."""
        return super().boundingRect().adjusted(0, -8, 18, 8)

    def logTickValues(self, minVal: float, maxVal: float, size: float, stdTicks: Any) -> Any:
        """Powers of ten; within a decade there may be none, so there the ticks are round numbers."""
        if not 1e-9 < maxVal - minVal < 1 or abs(maxVal) > 300:
            return stdTicks
        low, high = 10**minVal, 10**maxVal
        spacing = self._round_spacing(low, high, size)
        multiples = range(math.ceil(low / spacing), math.floor(high / spacing) + 1)
        return [(spacing, [math.log10(multiple * spacing) for multiple in multiples])]

    def _round_spacing(self, low: float, high: float, size: float) -> float:
        vertical = self.orientation in ("left", "right")
        room = 19 if vertical else 22 + 7 * len(self._text(high, (high - low) / 4))
        least = (high - low) / max(size / room, 3)
        decade = 10.0 ** math.floor(math.log10(least))
        return next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= least)

    def _text(self, value: float, spacing: float) -> str:
        largest = max(map(abs, self.range))
        if largest >= 10_000 and spacing >= largest / 100:
            return compact(value)
        return f"{value + 0.0:z,.{max(0, -math.floor(math.log10(spacing)))}f}"


class Plot(pg.PlotWidget):
    """Themed axes and a faint grid. pyqtgraph's own menu is off, because its SVG export crashes."""

    def __init__(self, name: str, view_box: Any = None) -> None:
        axes = {side: Axis(side) for side in ("left", "bottom")}
        super().__init__(axisItems=axes, viewBox=view_box, enableMenu=False)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.hideButtons()
        self.showGrid(x=True, y=True, alpha=0.45)
        theme.signals.changed.connect(self.restyle)
        self.restyle()

    def restyle(self) -> None:
        self.setBackground(colours.surface)
        for side in ("left", "bottom"):
            axis = self.getAxis(side)
            axis.setPen(colours.border)
            axis.setTickPen(colours.border)
            axis.setTextPen(colours.muted)


class Band(pg.GraphicsObject):
    """A series as its min-max band with the mean through it; as a staircase; or as marks across the plot."""

    def __init__(self, colour: QColor, style: str = "line") -> None:
        super().__init__()
        self.colour, self._style = colour, style
        self.points = 0
        self._lone: QPointF | None = None  # one point makes no line
        self._outline = QPolygonF()
        self._segments = pg.Qt.internals.PrimitiveArray(QLineF, 4)

    def set_curve(self, curve: Curve) -> None:
        steps, values = curve.steps.astype(float), curve.mean
        self.points = len(steps)
        self._lone = QPointF(steps[0], values[0]) if self.points == 1 and self._style != "marks" else None
        self._outline = QPolygonF()
        if self._style == "marks":
            self._set_segments(steps, np.zeros_like(steps), steps, np.ones_like(steps))
        else:
            if self._style == "best":
                steps, values = np.repeat(steps, 2)[1:], np.repeat(values, 2)[:-1]
            elif (curve.high > curve.low).any():
                self._outline = pg.functions.arrayToQPolygonF(
                    np.concatenate([steps, steps[::-1]]), np.concatenate([curve.high, curve.low[::-1]])
                )
            self._set_segments(steps[:-1], values[:-1], steps[1:], values[1:])
        self.update()

    def boundingRect(self) -> QRectF:
        return self.viewRect() or QRectF()

    def viewTransformChanged(self) -> None:
        super().viewTransformChanged()
        self.prepareGeometryChange()

    def paint(self, painter: QPainter, *options: Any) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(self.colour, 0.2))
        painter.drawPolygon(self._outline)
        if self._style == "marks":
            view = self.boundingRect()
            crowded = self.points > 40  # full lines would paint over the plot
            painter.translate(0, view.top())
            painter.scale(1, view.height() * (0.06 if crowded else 1))
            pen = QPen(faded(self.colour, 0.9 if crowded else 0.5), 1)
        else:
            # Separate segments, because Qt strokes a long, thick, antialiased path very slowly.
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            pen = QPen(
                self.colour, (2 if self._style == "best" else 1.4) * painter.device().devicePixelRatioF()
            )
        pen.setCosmetic(True)
        painter.setPen(pen)
        if self._lone is not None:
            pen.setWidthF(3 * pen.widthF())
            painter.setPen(pen)
            painter.drawPoint(self._lone)
        if len(self._segments):
            painter.drawLines(*self._segments.drawargs())

    def _set_segments(self, *ends: Array) -> None:
        self._segments.resize(len(ends[0]))
        if len(ends[0]):
            self._segments.ndarray()[:] = np.column_stack(ends)
