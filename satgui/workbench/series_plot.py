"""One plot of the stack: a title with the current values, and the curves under it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRect, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from satgui import glossary
from satgui.ui import theme
from satgui.ui.charts.drawing import Drawing, Line, Scale, fitted
from satgui.ui.charts.widget import Chart, colour_of
from satgui.ui.prose import Explaining
from satgui.ui.theme import colours
from satgui.ui.widgets import STRETCH, column, label, row
from solvers.algorithm import Series
from solvers.arrays import Array
from solvers.explanation import cell_text
from solvers.history import Curve

_AXIS_WIDTH = 48
_SMALLEST = 1e-12  # where a logarithmic axis draws zero
_GREY = -1


class StepBox(pg.ViewBox):
    """Its horizontal axis is the step, which can be clicked, dragged and zoomed."""

    clicked = Signal(float)

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setLimits(xMin=0, minXRange=8)

    def mouseClickEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            event.accept()
            self.clicked.emit(self.mapSceneToView(event.scenePos()).x())


class SeriesPlot(QWidget):
    def __init__(self, title: str, series: list[Series], first_colour: int) -> None:
        super().__init__()
        self.title = title
        self.series = series
        self.header = _Header(title)
        self.box = StepBox()
        self.chart = Chart(title, _AXIS_WIDTH, self.box)
        self.chart.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.chart.setMinimumHeight(48)
        self.chart.drawing = Drawing(Scale("", 0, 1, whole=True, grid=False, labelled=False))
        self._styles = {each.name: style for style, each in enumerate(series, first_colour)}
        self._goal: tuple[str, float] | None = None
        self._waiting = label("None yet", "small")
        self._waiting.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.chart.setLayout(row(STRETCH, self._waiting, STRETCH))
        self.setLayout(column(self.header, (self.chart, 1), gap=0))

    def label_steps(self, shown: bool) -> None:
        self._change(x=replace(self.chart.drawing.x, labelled=shown))

    def set_readings(self, readings: dict[str, float], goal: tuple[str, float] | None = None) -> None:
        """The goal is a dashed line and its name: all the clauses, or the optimum."""
        self._goal = goal
        entries = [
            (each.label if len(self.series) > 1 else "", self._styles[each.name], readings.get(each.name))
            for each in self.series
        ]
        self.header.set_entries(entries, goal)

    def set_curves(
        self,
        span: tuple[int, int],
        curves: dict[str, Curve],
        pinned: dict[str, Curve],
        marks: Array,
        playhead: int | None = None,
    ) -> None:
        lines = [
            _line(given[each.name], each, _GREY if given is pinned else self._styles[each.name])
            for given in (pinned, curves)
            for each in self.series
            if each.name in given
        ]
        ends = [_extremes(curve) for curve in (*curves.values(), *pinned.values()) if len(curve.steps)]
        self._waiting.setVisible(not ends)
        goal = self._goal and ("", self._goal[1])
        x = replace(self.chart.drawing.x, low=span[0], high=span[1])
        y = self._fit(np.concatenate([*ends, goal[1:] if goal else []]))
        self._change(x=x, y=y, lines=lines, goal=goal, marks=marks, playhead=playhead)

    def _change(self, **changes: Any) -> None:
        self.chart.show_drawing(replace(self.chart.drawing, **changes))

    def _fit(self, values: Array) -> Scale:
        """An axis that followed every change would be restless, so it moves only when it must."""
        shown, log = self.chart.drawing.y, self.series[0].logarithmic
        if log:
            values = values[values > 0].clip(_SMALLEST)
        if len(values) and shown.log == log and shown.low <= values.min() <= values.max() <= shown.high:
            low, high = shown.place(np.array([values.min(), values.max()]))
            if high - low > 0.62:
                return shown
        return fitted("", [values], log=log, room=0.08)


def _line(curve: Curve, series: Series, style: int) -> Line:
    """A staircase, or the mean through the band between minimum and maximum."""
    if series.style == "best":
        return Line("", style, curve.steps, curve.mean, stairs=True, width=2)
    band = (curve.low, curve.high) if (curve.high > curve.low).any() else None
    return Line("", style, curve.steps, curve.mean, spread=band, width=1.4)


def _extremes(curve: Curve) -> Array:
    """In a long run, the first climb from a random state would flatten all the rest."""
    skipped = int(len(curve.steps) > 60 and curve.steps[0] == 0 and curve.steps[-1] > 3000)
    return np.append(curve.low[skipped:], curve.high[skipped:])


class _Header(Explaining):
    """The title, and a legend that doubles as the readout."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.entries: list[tuple[str, QColor | None]] = []
        self._title = title
        self._fonts = theme.font(12, bold=True), theme.font(11)
        self.setFixedHeight(17)

    def meaning_at(self, point: QPointF) -> str:
        return glossary.explained(" ".join([self._title, *(text for text, _ in self.entries)]))

    def set_entries(
        self, values: list[tuple[str, int, float | None]], goal: tuple[str, float] | None
    ) -> None:
        entries: list[tuple[str, QColor | None]] = [
            (
                f"{name} {'–' if value is None or not math.isfinite(value) else cell_text(value)}".strip(),
                colour_of(style),
            )
            for name, style, value in values
        ]
        entries += [(f"{goal[0]} {cell_text(goal[1])}", None)] if goal else []
        if entries != self.entries:
            self.entries = entries
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        align = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            painter.setFont(self._fonts[0])
            painter.setPen(colours.text)
            painter.drawText(self.rect().adjusted(6, 0, 0, 0), align, self._title)
            start = left = painter.fontMetrics().horizontalAdvance(self._title) + 16
            painter.setFont(self._fonts[1])
            top = 0
            for text, colour in self.entries:
                width = painter.fontMetrics().horizontalAdvance(text) + 21
                if left + width - 8 > self.width() and left > 6:
                    left, top = (start if start + width < self.width() else 6), top + 15
                for dash in ((0, 10),) if colour else ((0, 4), (6, 4)):
                    painter.fillRect(left + dash[0], top + 8, dash[1], 2, colour or colours.muted)
                painter.drawText(QRect(left + 13, top, width, 17), align, text)
                left += width
        if top + 17 > self.height():  # it never shrinks back, or the plots would jump as the numbers change
            self.setFixedHeight(top + 17)
