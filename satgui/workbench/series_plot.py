"""One plot of the stack: a title with the current values, and the curves under it."""

import math
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from satgui.ui import theme
from satgui.ui.plot import Band, Plot
from satgui.ui.theme import colours
from satgui.ui.widgets import STRETCH, column, label, row
from solvers.algorithm import Series
from solvers.explanation import cell_text
from solvers.history import Curve

_AXIS_WIDTH = 48
_SMALLEST = 1e-12  # where a logarithmic axis draws zero


class SeriesPlot(QWidget):
    def __init__(self, title: str, series: list[Series], first_colour: int, view_box: pg.ViewBox) -> None:
        super().__init__()
        self.title = title
        self.series = series
        self.plot = Plot(title, view_box)
        self._logarithmic = series[0].logarithmic
        self._range = (0.0, 0.0)
        self._goal: tuple[str, float] | None = None
        palette = colours.series[first_colour:] + colours.series[:first_colour]
        self.bands = {
            each.name: Band(colour, each.style) for each, colour in zip(series, palette, strict=False)
        }
        self.pinned = {each.name: Band(colours.faint, each.style) for each in series}
        self.marks = Band(colours.faint, "marks")
        self.header = _Header(title)
        self._goal_line = pg.InfiniteLine(angle=0)
        self._playhead = pg.InfiniteLine(angle=90)
        for item in (
            self.marks,
            *self.pinned.values(),
            self._goal_line,
            *self.bands.values(),
            self._playhead,
        ):
            self.plot.addItem(item, ignoreBounds=True)
        self._waiting = label("None yet", "small")
        self._waiting.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.plot.setLayout(row(STRETCH, self._waiting, STRETCH))
        self.plot.getAxis("left").setWidth(_AXIS_WIDTH)
        self.plot.getAxis("left").setLogMode(self._logarithmic)
        self.plot.getAxis("bottom").whole_numbers = True
        self.plot.plotItem.layout.setContentsMargins(0, 6, 18, 0)
        self.plot.showGrid(x=False)
        self.plot.setMinimumHeight(48)
        self.setLayout(column(self.header, (self.plot, 1), gap=0))
        self.label_steps(False)
        theme.signals.changed.connect(self._restyle)
        self._restyle()

    def label_steps(self, shown: bool) -> None:
        self.plot.getAxis("bottom").setStyle(showValues=shown)
        self.plot.getAxis("bottom").setHeight(20 if shown else 7)

    def set_goal(self, goal: tuple[str, float] | None) -> None:
        """A dashed line and its name: all the clauses, or the optimum."""
        if goal != self._goal or goal is None:
            self._goal = goal
            self._goal_line.setVisible(goal is not None)
            self._goal_line.setValue(goal[1] if goal else 0)

    def set_playhead(self, step: int | None) -> None:
        self._playhead.setVisible(step is not None)
        if step is not None:
            self._playhead.setValue(step)

    def set_readings(self, readings: dict[str, float]) -> None:
        entries = [
            (
                each.label if len(self.series) > 1 else "",
                self.bands[each.name].colour,
                readings.get(each.name),
            )
            for each in self.series
        ]
        self.header.set_entries(entries, self._goal)

    def set_curves(self, curves: dict[str, Curve], pinned: dict[str, Curve]) -> None:
        drawn = []
        for bands, given in ((self.bands, curves), (self.pinned, pinned)):
            for name, band in bands.items():
                band.setVisible(name in given)
                if name in given:
                    drawn.append(_logarithm(given[name]) if self._logarithmic else given[name])
                    band.set_curve(drawn[-1])
        ends = [end for curve in drawn if len(curve.steps) for end in _extremes(curve)]
        self._waiting.setVisible(not ends)
        ends += [self._goal[1]] if self._goal else []
        self._fit(float(min(ends, default=0)), float(max(ends, default=1)))

    def _fit(self, low: float, high: float) -> None:
        """Redrawing an axis is slow and restless, so it moves only when it must."""
        span = high - low or max(abs(high) * 0.2, 1e-9 if high else 1)
        shown_low, shown_high = self._range
        if not shown_low <= low <= high <= shown_high or shown_high - shown_low > 1.6 * span:
            middle = (low + high) / 2
            self._range = (middle - 0.58 * span, middle + 0.58 * span)
            whole = span >= 2 or (low.is_integer() and high.is_integer() and span >= 1)
            self.plot.getAxis("left").whole_numbers = whole
            self.plot.setYRange(*self._range, padding=0)

    def _restyle(self) -> None:
        self._goal_line.setPen(pg.mkPen(colours.muted, style=Qt.PenStyle.DashLine))
        self._playhead.setPen(pg.mkPen(colours.text))


def _extremes(curve: Curve) -> tuple[float, float]:
    """In a long run, the first climb from a random state would flatten all the rest."""
    skipped = int(len(curve.steps) > 60 and curve.steps[0] == 0 and curve.steps[-1] > 3000)
    return curve.low[skipped:].min(), curve.high[skipped:].max()


def _logarithm(curve: Curve) -> Curve:
    positive = curve.low[curve.low > 0]
    floor = max(positive.min() if len(positive) else 1, _SMALLEST)
    low, high, mean = (np.log10(np.maximum(values, floor)) for values in (curve.low, curve.high, curve.mean))
    return replace(curve, low=low, high=high, mean=mean)


class _Header(QWidget):
    """The title, and a legend that doubles as the readout."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.entries: list[tuple[str, QColor | None]] = []
        self._title = title
        self._fonts = theme.font(12, bold=True), theme.font(11)
        self.setFixedHeight(17)

    def set_entries(
        self, values: list[tuple[str, QColor, float | None]], goal: tuple[str, float] | None
    ) -> None:
        entries: list[tuple[str, QColor | None]] = [
            (
                f"{name} {'–' if value is None or not math.isfinite(value) else cell_text(value)}".strip(),
                colour,
            )
            for name, colour, value in values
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
