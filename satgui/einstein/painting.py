"""Ticks, crosses and wrapped text, as the boards and lists draw them. Text is never taken for markup."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QPainter,
)

from satgui.ui.painting import cross_strokes, pen
from satgui.ui.theme import colours, faded

BLANK, TICK, CROSS, FAINT_CROSS = range(4)  # a faint cross follows from a tick in its line

CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def tick(x: float, y: float, side: float) -> list[QLineF]:
    """The strokes of a tick in the square with this corner."""
    foot = x + 0.42 * side, y + 0.72 * side
    return [QLineF(x + 0.24 * side, y + 0.52 * side, *foot), QLineF(*foot, x + 0.77 * side, y + 0.29 * side)]


def cross_in(x: float, y: float, side: float) -> list[QLineF]:
    return cross_strokes(QPointF(x + side / 2, y + side / 2), 0.18 * side)


def mark(kind: int, painter: QPainter, cell: QRectF) -> None:
    """A mark of the grid, in a cell whose top and left edges are grid lines."""
    side = cell.width()
    strokes, colour, width = {
        FAINT_CROSS: (cross_in, faded(colours.faint, 0.55), side / 16),
        CROSS: (cross_in, colours.muted, side / 14),
        TICK: (tick, colours.good, side / 7.5),
    }[kind]
    if kind == TICK:
        painter.fillRect(cell.adjusted(1, 1, -0.5, -0.5), colours.good_soft)
    painter.setPen(pen(colour, max(width, 1)))
    painter.drawLines(list(strokes(cell.x() + 0.5, cell.y() + 0.5, side)))


def line(
    painter: QPainter, rect: QRectF, text: str, colour: QColor, align: Qt.AlignmentFlag = CENTRE
) -> None:
    """One line in the painter's font, cut short if need be."""
    painter.setPen(colour)
    shown = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, rect.width())
    painter.drawText(rect, align, shown)
