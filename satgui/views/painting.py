"""How every view draws a variable, a clause and their marks. Each state has a shape as well as a colour."""

from collections.abc import Collection, Sequence
from functools import cache, lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QStaticText

from satgui.ui import theme
from satgui.ui.theme import colours
from satgui.views.states import State, literal_value
from solvers.arrays import FALSE, TRUE, UNASSIGNED, Array
from solvers.formula import Formula

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
HEAT, STEP = colours.series[1], colours.series[3]

_DETAILED_FROM = 7  # pixels: a smaller tile is one flat colour
_NO_PEN, _NO_BRUSH = Qt.PenStyle.NoPen, Qt.BrushStyle.NoBrush


def mix(base: QColor, other: QColor, share: float) -> QColor:
    return _mixed(base.rgb(), other.rgb(), share)


@lru_cache(maxsize=512)
def _mixed(base: int, other: int, share: float) -> QColor:
    channels = ((base >> shift & 255, other >> shift & 255) for shift in (16, 8, 0))
    return QColor(*(round(start + (end - start) * share) for start, end in channels))


def pen(colour: QColor, width: float = 1, dashed: bool = False) -> QPen:
    made = QPen(colour, width, c=Qt.PenCapStyle.FlatCap if dashed else Qt.PenCapStyle.RoundCap)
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


def name_width(formula: Formula, pixels: int = 12) -> float:
    """Room for a literal, judged by a sample of the names."""
    sample = range(formula.variables, 0, -max(formula.variables // 24, 1))
    return max((text_width(formula.literal_name(-number), pixels) for number in sample), default=0)


def box(
    painter: QPainter, area: QRectF, fill: QColor | None, outline: QPen | None = None, radius: float = 4
) -> None:
    painter.setPen(outline or _NO_PEN)
    painter.setBrush(fill or _NO_BRUSH)
    inset = outline.widthF() / 2 if outline else 0
    painter.drawRoundedRect(area.adjusted(inset, inset, -inset, -inset), radius, radius)


def dot(painter: QPainter, centre: QPointF, radius: float, colour: QColor, rim: QColor | None = None) -> None:
    painter.setPen(pen(rim) if rim else _NO_PEN)
    painter.setBrush(colour)
    painter.drawEllipse(centre, radius, radius)


def cross(painter: QPainter, centre: QPointF, reach: float, colour: QColor) -> None:
    x, y = centre.x(), centre.y()
    painter.setPen(pen(colour, min(max(reach / 2, 1.2), 2)))
    painter.drawLines([QLineF(x - reach, y + side, x + reach, y - side) for side in (reach, -reach)])


def value_fill(value: int) -> QColor:
    if value == UNASSIGNED:
        return colours.surface
    return colours.accent if value == TRUE else mix(colours.border, colours.strong_border, 0.1)


def value_ink(value: int) -> QColor:
    return colours.on_accent if value == TRUE else colours.text if value == FALSE else colours.muted


def glow(heat: float) -> QColor:
    return mix(colours.warning_soft, HEAT, 0.3 + 0.7 * heat)


def variable_tile(
    painter: QPainter, area: QRectF, value: int, heat: float = 0, weight: float = 0, round_ends: bool = False
) -> None:
    """Dark for true, pale for false, hollow for unassigned. Heat and weight run from 0 to 1."""
    side = area.height()
    if side < _DETAILED_FROM:
        cold = colours.raised if value == UNASSIGNED else value_fill(value)
        painter.fillRect(area, glow(heat) if heat else cold)
        return
    outline = pen(colours.strong_border) if value == UNASSIGNED else None
    box(painter, area, value_fill(value), outline, side / 2 if round_ends else min(side / 5, 6))
    if weight and side >= 19:
        inset = min(side / 6, 7)
        bar = QRectF(area.left() + inset, area.bottom() - inset - 1, area.width() - 2 * inset, 2.5)
        box(painter, bar, theme.faded(value_ink(value), 0.16), radius=1)
        bar.setWidth(bar.width() * weight)
        box(painter, bar, theme.faded(value_ink(value), 0.8 if value == TRUE else 0.5), radius=1)
    if heat:
        box(painter, area, None, pen(glow(heat), min(side / 4, 1 + 2.2 * heat)), min(side / 5, 6) - 1)


def state_fill(state: int) -> QColor:
    if state == State.FALSE:
        return colours.bad
    if state == State.UNIT:
        return colours.warning_soft
    if state == State.OPEN:
        return colours.raised
    return mix(colours.surface, colours.good, 0.46 if state == State.TRUE else 0.18)


def clause_tile(painter: QPainter, area: QRectF, state: int, labelled: bool = False) -> None:
    """A cross for false, a dot for critical, a stroke for unit, hollow for open."""
    side = area.height()
    if side < _DETAILED_FROM:
        painter.fillRect(area, colours.warning if state == State.UNIT else state_fill(state))
        return
    rims: dict[int, QColor] = {State.UNIT: colours.warning, State.OPEN: colours.strong_border}
    box(painter, area, state_fill(state), pen(rims[state]) if state in rims else None, min(side / 5, 6))
    centre = QPointF(area.left() + 10, area.center().y()) if labelled else area.center()
    reach = 3 if labelled else min(side / 5, 5)
    if state == State.FALSE:
        cross(painter, centre, reach, colours.on_accent)
    elif state == State.CRITICAL:
        dot(painter, centre, max(reach * 0.6, 1.2), colours.good)
    elif state == State.UNIT:
        painter.setPen(pen(colours.warning, 1.8))
        painter.drawLine(centre - QPointF(0, reach), centre + QPointF(0, reach))


def mark_selected(painter: QPainter, area: QRectF, radius: float = 6) -> None:
    box(painter, area.adjusted(-2.5, -2.5, 2.5, 2.5), None, pen(colours.text, 1.8), radius)


def mark_step(painter: QPainter, area: QRectF, least: float = 14) -> None:
    """Corner brackets, at least so many pixels high."""
    grow = max(2, (least - area.height()) / 2)
    area = area.adjusted(-grow, -grow, grow, grow)
    arm = min(max(area.height() / 3.2, 3), 8)
    painter.setPen(pen(STEP, 2.2))
    lines = []
    for x, across in ((area.left(), arm), (area.right(), -arm)):
        for y, down in ((area.top(), arm), (area.bottom(), -arm)):
            lines += [QLineF(x, y, x + across, y), QLineF(x, y, x, y + down)]
    painter.drawLines(lines)


def mark_breakpoint(painter: QPainter, centre: QPointF) -> None:
    """A pause sign."""
    dot(painter, centre, 5.5, colours.text, colours.surface)
    for left in (-2.2, 0.7):
        painter.fillRect(QRectF(centre.x() + left, centre.y() - 2.5, 1.5, 5), colours.surface)


def mark_tabu(painter: QPainter, centre: QPointF, radius: float) -> None:
    """A no-entry sign."""
    dot(painter, centre, radius, colours.bad, colours.surface)
    painter.fillRect(QRectF(centre.x() - 0.6 * radius, centre.y() - 0.8, 1.2 * radius, 1.6), colours.surface)


def literal(painter: QPainter, area: QRectF, name: str, value: int, underlined: bool = False) -> float:
    """A true literal is boxed and a false one struck through. Returns the width taken."""
    width = min(text_width(name) + 8, area.width())
    chip = QRectF(area.left(), area.center().y() - 8, width, 16)
    if value == TRUE:
        painter.fillRect(chip, state_fill(State.CRITICAL))
    ink = colours.muted if value == FALSE else colours.good if value == TRUE else colours.text
    write(painter, chip.adjusted(4, 0, -4, 0), name, ink)
    if value == FALSE:
        painter.fillRect(
            QRectF(chip.left() + 3, chip.center().y(), width - 6, 1), theme.faded(colours.bad, 0.4)
        )
    if underlined:
        painter.fillRect(QRectF(chip.left(), chip.bottom(), width, 2), colours.text)
    return width


def disjunction(
    painter: QPainter,
    area: QRectF,
    formula: Formula,
    literals: Sequence[int],
    assignment: Array,
    selected: Collection[int] = (),
) -> None:
    """As many of the literals as fit, and a count of the others. The false ones give way first."""
    rest = QRectF(area)
    if (
        len(literals) > 20
        or sum(text_width(formula.literal_name(each)) + 18 for each in literals) > area.width()
    ):
        literals = sorted(
            literals, key=lambda each: (TRUE, UNASSIGNED, FALSE).index(literal_value(assignment, each))
        )
    if not literals:
        write(painter, rest, "the empty clause", colours.muted)
    for place, each in enumerate(literals):
        name, more = formula.literal_name(each), len(literals) - place
        if place and text_width(name) + (60 if more > 1 else 18) > rest.width():
            write(painter, rest, f" +{more:,}", colours.muted)
            return
        if place:
            rest.setLeft(rest.left() + write(painter, rest, "∨", colours.faint) + 1)
        taken = literal(painter, rest, name, literal_value(assignment, each), abs(each) - 1 in selected)
        rest.setLeft(rest.left() + taken + 1)
