"""How every view draws a variable, a clause and their marks. Each state has a shape as well as a colour."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from satgui.ui import painting, theme
from satgui.ui.painting import box, cross, dot, mix, pen, text_width
from satgui.ui.theme import colours
from solvers.arrays import ELIMINATED, FALSE, TRUE, UNASSIGNED, Array
from solvers.formula import Formula
from solvers.states import State, literal_value

HEAT, STEP = colours.series[1], colours.series[3]

_DETAILED_FROM = 7  # pixels: a smaller tile is one flat colour


def name_width(formula: Formula, pixels: int = 12) -> float:
    """Room for a literal, judged by a sample of the names."""
    sample = range(formula.variables, 0, -max(formula.variables // 24, 1))
    return max((text_width(formula.literal_name(-number), pixels) for number in sample), default=0)


def value_fill(value: int) -> QColor:
    if value == UNASSIGNED:
        return colours.surface
    if value == ELIMINATED:
        return mix(colours.surface, colours.series[4], 0.3)
    return colours.accent if value == TRUE else mix(colours.surface, colours.muted, 0.36)


def value_ink(value: int) -> QColor:
    return colours.on_accent if value == TRUE else colours.text if value == FALSE else colours.muted


def glow(heat: float) -> QColor:
    return mix(colours.warning_soft, HEAT, 0.3 + 0.7 * heat)


def variable_tile(
    painter: QPainter, area: QRectF, value: int, heat: float = 0, weight: float = 0, round_ends: bool = False
) -> None:
    """Blue for true, grey for false, hollow and dashed for unassigned, slashed for eliminated.

    Heat and weight run from 0 to 1.
    """
    side = area.height()
    if side < _DETAILED_FROM:
        cold = colours.raised if value == UNASSIGNED else value_fill(value)
        painter.fillRect(area, glow(heat) if heat else cold)
        return
    outline = pen(colours.strong_border, dashed=side > 14) if value == UNASSIGNED else None
    box(painter, area, value_fill(value), outline, side / 2 if round_ends else min(side / 5, 6))
    if value == ELIMINATED:
        corner = min(side, 13) / 2
        _slash(painter, area.topLeft() + QPointF(corner, corner), corner - 2.5)
    if weight and side >= 19:
        inset = min(side / 6, 7)
        bar = QRectF(area.left() + inset, area.bottom() - inset - 1, area.width() - 2 * inset, 2.5)
        box(painter, bar, theme.faded(value_ink(value), 0.16), radius=1)
        bar.setWidth(bar.width() * weight)
        box(painter, bar, theme.faded(value_ink(value), 0.8 if value == TRUE else 0.5), radius=1)
    if heat:
        box(painter, area, None, pen(glow(heat), min(side / 4, 1 + 2.2 * heat)), min(side / 5, 6) - 1)


def _slash(painter: QPainter, centre: QPointF, reach: float) -> None:
    painter.setPen(pen(colours.series[4], 1.4))
    painter.drawLine(centre + QPointF(-reach, reach), centre + QPointF(reach, -reach))


def state_fill(state: int) -> QColor:
    if state == State.FALSE:
        return colours.bad
    if state == State.UNIT:
        return colours.warning_soft
    if state == State.OPEN:
        return colours.raised
    if state == State.REPLACED:
        return value_fill(ELIMINATED)
    return mix(colours.surface, colours.good, 0.46 if state == State.TRUE else 0.18)


def clause_tile(painter: QPainter, area: QRectF, state: int, labelled: bool = False) -> None:
    """A cross for false, a dot for critical, a stroke for unit, hollow for open, slashed for replaced."""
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
    elif state == State.REPLACED:
        _slash(painter, centre, reach)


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


def mark_watched(painter: QPainter, centre: QPointF) -> None:
    x, y = centre.x(), centre.y()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(HEAT)
    painter.drawPolygon([QPointF(x - 4, y + 2.5), QPointF(x + 4, y + 2.5), QPointF(x, y - 2.5)])


def mark_tabu(painter: QPainter, centre: QPointF, radius: float) -> None:
    """A no-entry sign."""
    dot(painter, centre, radius, colours.bad, colours.surface)
    painter.fillRect(QRectF(centre.x() - 0.6 * radius, centre.y() - 0.8, 1.2 * radius, 1.6), colours.surface)


def literal(
    painter: QPainter, area: QRectF, name: str, value: int, underlined: bool = False, pixels: int = 12
) -> float:
    """A true literal is boxed and a false one struck through. Returns the width taken."""
    width = min(text_width(name, pixels) + 8, area.width())
    chip = QRectF(area.left(), area.center().y() - 8, width, 16)
    if value == TRUE:
        painter.fillRect(chip, state_fill(State.CRITICAL))
    ink = colours.muted if value == FALSE else colours.good if value == TRUE else colours.text
    painting.write(painter, chip.adjusted(4, 0, -4, 0), name, ink, pixels=pixels)
    if value == FALSE:
        painter.fillRect(
            QRectF(chip.left() + 3, chip.center().y(), width - 6, 1), theme.faded(colours.bad, 0.4)
        )
    if underlined:
        painter.fillRect(QRectF(chip.left(), chip.bottom(), width, 2), colours.text)
    return width


def disjunction_width(formula: Formula, literals: Sequence[int], pixels: int) -> float:
    return sum(text_width(formula.literal_name(each), pixels) + 17 for each in literals)


def disjunction(
    painter: QPainter,
    area: QRectF,
    formula: Formula,
    literals: Sequence[int],
    assignment: Array,
    selected: Collection[int] = (),
    watched: Collection[int] = (),
    pixels: int = 12,
) -> None:
    """As many of the literals as fit, and a count of the others. The false ones give way first."""
    rest = QRectF(area)
    crowded = len(literals) > 20 or disjunction_width(formula, literals, pixels) > area.width()
    if crowded:
        literals = sorted(
            literals, key=lambda each: (TRUE, UNASSIGNED, FALSE).index(literal_value(assignment, each))
        )
    if not literals:
        painting.write(painter, rest, "the empty clause", colours.muted)
    for place, each in enumerate(literals):
        name, more = formula.literal_name(each), len(literals) - place
        if crowded and place and text_width(name) + (60 if more > 1 else 18) > rest.width():
            painting.write(painter, rest, f" +{more:,}", colours.muted)
            return
        if place:
            rest.setLeft(rest.left() + painting.write(painter, rest, "∨", colours.faint, pixels=pixels) + 1)
        taken = literal(
            painter, rest, name, literal_value(assignment, each), abs(each) - 1 in selected, pixels
        )
        if each in watched:
            mark_watched(painter, QPointF(rest.left() + taken / 2, rest.center().y() + 8))
        rest.setLeft(rest.left() + taken + 1)
