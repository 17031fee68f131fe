"""An explanation's table, laid out for a width and painted by hand: widgets are too slow for every frame."""

import re
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter

from satgui import glossary
from satgui.ui.theme import colours
from solvers.explanation import Explanation, cell_text

LINE = 17
_MOST_ROWS = 200
_SHORTEST_TEXT = 70
_INDENT = 8
_GUTTER = 9
_FIGURE = re.compile(r"[+−]?[\d.,]+%?|–")
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _Cell(NamedTuple):
    area: QRect
    text: str
    align: Qt.AlignmentFlag
    is_heading: bool
    whole: str  # if the text is cut short


class StepTable:
    """Numbers are never cut short. Long texts give way first; then the columns wrap into a second block."""

    def __init__(self, explanation: Explanation, metrics: QFontMetrics, width: int) -> None:
        self.width = self.height = 0
        self._cells: list[_Cell] = []
        self._lit: list[QRect] = []
        rows = explanation.rows[:_MOST_ROWS]
        if not rows:
            return
        texts = [
            [title, *map(cell_text, cells)] for title, *cells in zip(explanation.columns, *rows, strict=True)
        ]
        wordy = [_is_wordy(cell, place) for place, cell in enumerate(rows[0])]
        widths = _widths([max(map(metrics.horizontalAdvance, cells)) + 1 for cells in texts], wordy, width)
        left, top, block = _INDENT, 0, LINE * (len(rows) + 1)
        for cells, room, is_wordy in zip(texts, widths, wordy, strict=True):
            if left + room > width and left > _INDENT:
                left, top = _INDENT, top + block + 3
            for line, text in enumerate(cells):
                shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room) if is_wordy else text
                area = QRect(left, top + line * LINE, room, LINE)
                self._cells.append(
                    _Cell(
                        area, shown, _LEFT if is_wordy else _RIGHT, line == 0, "" if shown == text else text
                    )
                )
            left += room + _GUTTER
        self.width = width if top else min(left, width)
        if explanation.chosen is not None and len(rows) > 1:
            tops = range((explanation.chosen + 1) * LINE, top + block, block + 3)
            self._lit = [QRect(0, each, self.width, LINE) for each in tops]
        self.height = top + block

    def meaning_at(self, point: QPoint) -> str:
        """Of a heading's terms, or else the whole of a text that is cut short."""
        for cell in self._cells:
            if cell.area.contains(point):
                return glossary.explained(cell.text) if cell.is_heading else cell.whole
        return ""

    def paint(self, painter: QPainter) -> None:
        for area in self._lit:
            light(painter, area)
        for cell in self._cells:
            painter.setPen(colours.muted if cell.is_heading else colours.text)
            painter.drawText(cell.area, cell.align, cell.text)


def light(painter: QPainter, area: QRect) -> None:
    painter.fillRect(area, colours.accent_soft)
    painter.fillRect(QRect(area.left(), area.top(), 3, area.height()), colours.accent)


def _is_wordy(cell: object, place: int) -> bool:
    """Signed numbers and percentages come as text too. The first column holds names, even in digits."""
    return isinstance(cell, str) and not (place and _FIGURE.fullmatch(cell))


def _widths(needs: list[int], wordy: list[bool], width: int) -> list[int]:
    room = width - _INDENT - _GUTTER * (len(needs) - 1)
    for cap in range(max(needs), _SHORTEST_TEXT, -6):
        widths = [min(need, cap) if is_wordy else need for need, is_wordy in zip(needs, wordy, strict=True)]
        if sum(widths) <= room:
            return widths
    return [min(need, width - _INDENT) for need in needs]
