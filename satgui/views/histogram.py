"""A small histogram: of a bias between 0 and 1, or of whole numbers."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from satgui.ui import theme
from satgui.ui.numbers import compact
from satgui.ui.theme import colours
from solvers.arrays import Array

BINS = 25
_LINE = 16  # the height of a line of text
_AXIS = 44

Align = Qt.AlignmentFlag


class Histogram(QWidget):
    def __init__(self, name: str, colour: QColor, tip: str) -> None:
        super().__init__()
        self.counts = np.zeros(BINS, np.int64)
        self._name, self._colour, self._mean = name, colour, ""
        self._ticks = ["0", "0.5", "1"]
        self.setAccessibleName(f"Histogram of {name}")
        self.setToolTip(tip)
        self.setMinimumSize(150, 3 * _LINE)

    def show_values(self, values: Array) -> None:
        self.counts = np.bincount(np.minimum((values * BINS).astype(np.intp), BINS - 1), minlength=BINS)
        self._mean = f"mean {values.mean():.3f}" if len(values) else ""
        self.setAccessibleDescription(self._mean)
        self.update()

    def show_whole_numbers(self, values: Array) -> None:
        """A bar for each number if they are few, and otherwise bars that widen by a constant factor."""
        low, high = (int(values.min()), int(values.max())) if len(values) else (0, 0)
        if high - low < 2 * BINS:
            edges = np.arange(low, high + 2)
        else:
            edges = np.unique(np.geomspace(low + 1, high + 2, BINS + 1).round().astype(int)) - 1
        self.counts = np.histogram(values, edges)[0]
        middle = f"{edges[len(self.counts) // 2]:,}"
        self._ticks = (
            [f"{low:,}", middle if len(self.counts) > 4 else "", f"{high:,}"]
            if high > low
            else ["", middle, ""]
        )
        self._mean = f"mean {values.mean():,.1f}" if len(values) else ""
        self.setAccessibleDescription(f"from {low:,} to {high:,}, {self._mean}")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        heading = QRectF(0, 0, self.width(), _LINE)
        area = QRectF(self.rect()).adjusted(_AXIS, _LINE + 5, -4, -_LINE)
        tallest, width = max(int(self.counts.max()), 1), area.width() / len(self.counts)
        with QPainter(self) as painter:
            for place in np.flatnonzero(self.counts):
                height = max(area.height() * self.counts[place] / tallest, 1)
                bar = QRectF(area.left() + place * width, area.bottom() - height, max(width - 1, 1), height)
                painter.fillRect(bar, self._colour)
            painter.setPen(colours.strong_border)
            painter.drawLine(area.bottomLeft(), area.bottomRight())
            painter.setPen(colours.text)
            painter.setFont(theme.font(12, bold=True))
            painter.drawText(heading, Align.AlignLeft, self._name)
            room = self.width() - painter.fontMetrics().horizontalAdvance(self._name) - 8
            painter.setPen(colours.muted)
            painter.setFont(theme.font(11))
            if painter.fontMetrics().horizontalAdvance(self._mean) <= room:
                painter.drawText(heading, Align.AlignRight, self._mean)
            top = QRectF(0, area.top() - 4, _AXIS - 5, _LINE)
            painter.drawText(
                top,
                Align.AlignRight,
                (f"{tallest:,}" if tallest < 10_000 else compact(tallest)) if self.counts.any() else "",
            )
            ticks = QRectF(area.left(), area.bottom() + 2, area.width(), _LINE)
            for text, align in zip(
                self._ticks, (Align.AlignLeft, Align.AlignHCenter, Align.AlignRight), strict=True
            ):
                painter.drawText(ticks, align, text)
