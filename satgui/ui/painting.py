"""Pens, boxes, crosses and lines of text, for all that is painted by hand. Text is never taken for markup."""

from functools import cache, lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QStaticText

from satgui.ui import theme
from satgui.ui.theme import colours

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0

_NO_PEN, _NO_BRUSH = Qt.PenStyle.NoPen, Qt.BrushStyle.NoBrush


def mix(base: QColor, other: QColor, share: float) -> QColor:
    return _mixed(base.rgb(), other.rgb(), share)


@lru_cache(maxsize=512)
def _mixed(base: int, other: int, share: float) -> QColor:
    channels = ((base >> shift & 255, other >> shift & 255) for shift in (16, 8, 0))
    return QColor(*(round(start + (end - start) * share) for start, end in channels))


def pen(colour: QColor, width: float = 1, dashed: bool = False) -> QPen:
    cap = Qt.PenCapStyle.FlatCap if dashed else Qt.PenCapStyle.RoundCap
    made = QPen(colour, width, c=cap, j=Qt.PenJoinStyle.RoundJoin)
    if dashed:
        made.setDashPattern([4 / max(width, 1), 3 / max(width, 1)])
    return made


@cache
def _font(pixels: int, bold: bool) -> tuple[QFont, QFontMetricsF]:
    font = theme.font(pixels, bold)
    return font, QFontMetricsF(font)


@lru_cache(maxsize=4096)
def text_width(text: str, pixels: int = 12, bold: bool = False) -> float:
    return _font(pixels, bold)[1].horizontalAdvance(text)


def write(
    painter: QPainter,
    area: QRectF,
    text: str,
    colour: QColor = colours.text,
    align: float = LEFT,
    pixels: int = 12,
    bold: bool = False,
) -> float:
    """One line, cut in the middle if need be, since names tend to differ at their ends. Returns its width."""
    left, room = area.left(), area.width()
    line, width, font, ascent = _set_line(text, int(room) + 1, pixels, bold)
    painter.setFont(font)
    painter.setPen(colour)
    baseline = round(area.center().y() + 0.36 * pixels)
    painter.drawStaticText(QPointF(left + (room - width) * align, baseline - ascent), line)
    return width


@lru_cache(maxsize=4096)
def _set_line(text: str, room: int, pixels: int, bold: bool) -> tuple[QStaticText, float, QFont, float]:
    """Shaping is most of the cost of drawing a text, and most texts are there again in the next frame."""
    font, metrics = _font(pixels, bold)
    if text_width(text, pixels, bold) > room:
        text = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, room)
    line = QStaticText(text)
    line.setTextFormat(Qt.TextFormat.PlainText)
    return line, text_width(text, pixels, bold), font, metrics.ascent()


def box(
    painter: QPainter, area: QRectF, fill: QColor | None, outline: QPen | None = None, radius: float = 4
) -> None:
    """The outline stays inside the area."""
    painter.setPen(outline or _NO_PEN)
    painter.setBrush(fill or _NO_BRUSH)
    inset = outline.widthF() / 2 if outline else 0
    painter.drawRoundedRect(area.adjusted(inset, inset, -inset, -inset), radius, radius)


def dot(painter: QPainter, centre: QPointF, radius: float, colour: QColor, rim: QColor | None = None) -> None:
    painter.setPen(pen(rim) if rim else _NO_PEN)
    painter.setBrush(colour)
    painter.drawEllipse(centre, radius, radius)


def cross_strokes(centre: QPointF, reach: float) -> list[QLineF]:
    """For drawing many crosses in one call."""
    x, y = centre.x(), centre.y()
    return [QLineF(x - reach, y + side, x + reach, y - side) for side in (reach, -reach)]


def cross(painter: QPainter, centre: QPointF, reach: float, colour: QColor, width: float = 0) -> None:
    """Unless it is given, the width of the strokes follows their reach."""
    painter.setPen(pen(colour, width or min(max(reach / 2, 1.2), 2)))
    painter.drawLines(cross_strokes(centre, reach))
