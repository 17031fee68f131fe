"""How each sign is drawn, on the board and in the legend."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from satgui.sudoku.scene import Scene, Sign
from satgui.ui.legend import Key, Legend
from satgui.ui.painting import dot
from satgui.ui.theme import colours, faded

OUTLINES = (Sign.AREA, Sign.FAULT, Sign.CONFLICT, Sign.LESSON)
TINTS = (Sign.WASH, Sign.FRESH, Sign.CONFLICT, Sign.CLASH, Sign.CROWD)


def tint(sign: Sign) -> QColor:
    """A film, through which the rules show."""
    strong = {Sign.CROWD: colours.series[1], Sign.FRESH: colours.accent, Sign.WASH: colours.accent}
    return faded(strong.get(sign, colours.bad), 0.13 if sign == Sign.WASH else 0.17)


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
    if sign in TINTS:
        painter.fillRect(square, tint(sign))
    draw_shape(painter, sign, square)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if sign in OUTLINES:
        painter.setPen(outline_pen(sign, 1.4))
        painter.drawRect(square.adjusted(1, 1, -1, -1))
    elif sign == Sign.CROWD:
        painter.setPen(QPen(colours.warning, 3, c=Qt.PenCapStyle.RoundCap))
        painter.drawPoints([square.center() + QPointF(-2.5, -2.5), square.center() + QPointF(2.5, 2.5)])
    elif sign == Sign.BIAS:
        dot(painter, square.center(), square.width() * 0.4, faded(colours.accent, 0.5))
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
