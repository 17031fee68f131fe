"""How each sign is drawn, on the board and in the legend."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from satgui.sudoku.scene import Scene, Sign
from satgui.ui.legend import Key, Legend
from satgui.ui.theme import colours, faded

OUTLINES = (Sign.AREA, Sign.FAULT, Sign.CONFLICT, Sign.LESSON)


def tint(sign: Sign) -> QColor | None:
    match sign:
        case Sign.CLASH | Sign.CONFLICT:
            return colours.bad_soft
        case Sign.CROWD:
            return colours.warning_soft
        case Sign.FRESH:
            return colours.accent_soft
        case Sign.WASH:
            return faded(colours.accent, 0.13)
    return None


def outline_pen(sign: Sign, width: float) -> QPen:
    colour = {Sign.AREA: colours.accent, Sign.LESSON: colours.series[1]}.get(sign, colours.bad)
    pen = QPen(colour, width * (1.5 if sign == Sign.CONFLICT else 1), j=Qt.PenJoinStyle.MiterJoin)
    if sign == Sign.LESSON:
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([2.5, 1.5])
    return pen


def draw_shape(painter: QPainter, sign: Sign, square: QRectF) -> None:
    """What a sign adds to one cell, under its digit."""
    side, centre = square.width(), square.center()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    match sign:
        case Sign.CLASH:
            corner, leg = square.bottomRight(), max(6.0, side * 0.24)
            painter.setBrush(colours.bad)
            painter.drawPolygon([corner, corner - QPointF(leg, 0), corner - QPointF(0, leg)])
        case Sign.GAP:
            painter.setPen(QPen(colours.warning, max(1.2, side / 32), Qt.PenStyle.DotLine))
            painter.drawEllipse(centre, max(5.0, side * 0.2), max(5.0, side * 0.2))
        case Sign.DECISION:
            painter.setBrush(colours.accent)
            painter.drawEllipse(centre, side * 0.4, side * 0.4)
        case Sign.FRESH:
            painter.setBrush(colours.accent)
            radius = max(1.5, side * 0.045)
            painter.drawEllipse(square.bottomLeft() + QPointF(2.8, -2.8) * radius, radius, radius)
        case Sign.RING:
            painter.setPen(QPen(colours.accent, max(1.2, side / 26)))
            painter.drawEllipse(centre, side * 0.38, side * 0.38)
        case Sign.SPARE:
            painter.setPen(QPen(colours.warning, max(1.2, side / 26), c=Qt.PenCapStyle.RoundCap))
            painter.drawLine(centre + QPointF(-0.28, 0.28) * side, centre + QPointF(0.28, -0.28) * side)


def draw_sample(painter: QPainter, square: QRectF, sign: Sign) -> None:
    if colour := tint(sign):
        painter.fillRect(square, colour)
    draw_shape(painter, sign, square)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if sign in OUTLINES:
        painter.setPen(outline_pen(sign, 1.4))
        painter.drawRect(square.adjusted(1, 1, -1, -1))
    elif sign == Sign.CROWD:
        painter.setPen(QPen(colours.warning, 3, c=Qt.PenCapStyle.RoundCap))
        painter.drawPoints([square.center() + QPointF(-2.5, -2.5), square.center() + QPointF(2.5, 2.5)])
    elif sign == Sign.DENIAL:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colours.accent)
        painter.drawRoundedRect(square.adjusted(0, 1, 0, -1), 3, 3)
        painter.setPen(colours.on_accent)
        painter.drawText(square, Qt.AlignmentFlag.AlignCenter, "≠")


def explain(scene: Scene, legend: Legend) -> None:
    keys = [Key(text, partial(draw_sample, sign=sign), width=14, height=14) for sign, text in scene.legend()]
    legend.set_keys([*keys, *scene.keys])
    legend.set_caption(scene.caption, scene.tone)
