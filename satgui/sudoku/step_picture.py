"""A step on the board: its candidates on coloured shapes, and its links as arrows."""

from collections.abc import Callable, Sequence
from functools import partial
from math import hypot

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from puzzles.sudoku.path import Move
from puzzles.sudoku.techniques.position import members
from puzzles.sudoku.techniques.step import Technique
from satgui.sudoku.geometry import Geometry
from satgui.sudoku.scene import Scene, Sign
from satgui.ui.legend import Key, line_key
from satgui.ui.painting import box, mix, pen
from satgui.ui.theme import colours

_SINGLES = (Technique.FULL_HOUSE, Technique.HIDDEN_SINGLE, Technique.NAKED_SINGLE)
_TINT = 0.3
_BEND = 0.12  # of an arrow's length, so that it passes beside the candidates in line with its ends

Shape = Callable[[QPainter, QRectF], None]


def show_place(scene: Scene, move: Move) -> None:
    scene.mark(Sign.WASH, cells := move.position.layout.cells(move.step.where.area))
    scene.mark(Sign.AREA, cells, "look here")


def show_step(scene: Scene, move: Move, pencilled: bool) -> None:
    """A single needs no candidates, unless some have been struck out already."""
    step, position, layout = move.step, move.position, move.position.layout
    scene.mark(Sign.WASH, layout.cells(step.area))
    if filled := layout.cells(step.on & position.placed):
        scene.mark(Sign.RING, filled, "because of")
    if step.technique in _SINGLES:
        scene.digits |= dict(layout.pairs(step.placements))
        scene.mark(Sign.DECISION, layout.cells(step.placements), "next")
        if pencilled:
            scene.candidates = _table(move, position.alive & ~layout.area(layout.cells(step.placements)))
        return
    scene.candidates = _table(move, position.alive)
    chain = bool(step.length)
    taken = ~position.alive
    layers = []
    for candidates, shape, meaning in (
        (step.eliminations, _struck, "goes"),
        (step.placements, _ringed, "is true"),
        (step.on, _disc, "then true" if chain else "pattern"),
        (step.off, _square, "then false" if chain else "other colour" if step.arrows else "also used"),
        (step.extra, _diamond, "rest of the set" if chain else "extra"),
    ):
        if candidates & ~taken:
            layers.append((candidates & ~taken, shape))
            scene.keys.append(Key(meaning, shape, width=13, height=13))
        taken |= candidates
    for strong in sorted({arrow.strong for arrow in step.arrows}, reverse=True):
        meaning = ("makes true" if strong else "makes false") if chain else "one of two"
        scene.keys.append(line_key(meaning, colours.text, dashed=not strong))
    scene.overlay = partial(_draw, move, layers)


def _table(move: Move, candidates: int) -> np.ndarray:
    size = move.position.layout.size
    table = np.zeros(size**3, bool)
    table[list(members(candidates))] = True
    return table.reshape(-1, size)


def _draw(
    move: Move,
    layers: Sequence[tuple[int, Shape]],
    painter: QPainter,
    geometry: Geometry,
    slots: Sequence[QRectF],
) -> None:
    radius = min(slots[0].width(), slots[0].height()) * 0.56

    def centre(candidate: int) -> QPointF:
        cell, digit = divmod(candidate, geometry.size)
        return geometry.squares[cell].topLeft() + slots[digit].center()

    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for arrow in move.step.arrows:
        ends = [(centre(tail), centre(head)) for tail in members(arrow.tail) for head in members(arrow.head)]
        start, end = min(ends, key=lambda pair: (pair[1] - pair[0]).manhattanLength())
        _arrow(painter, start, end, radius, arrow.strong)
    reach = QPointF(radius, radius)
    for candidates, shape in layers:
        for middle in map(centre, members(candidates)):
            shape(painter, QRectF(middle - reach, middle + reach))


def _arrow(painter: QPainter, start: QPointF, end: QPointF, radius: float, strong: bool) -> None:
    way = end - start
    length = hypot(way.x(), way.y())
    if length < 2.4 * radius:  # neighbours in one cell
        return
    bend = start + way / 2 + QPointF(way.y(), -way.x()) * min(_BEND, 4 * radius / length)
    leaving, arriving = (each / hypot(each.x(), each.y()) for each in (bend - start, end - bend))
    tip, head = end - arriving * radius, max(4.0, 0.8 * radius)
    base, side = tip - arriving * head, QPointF(arriving.y(), -arriving.x()) * head / 2
    path = QPainterPath(start + leaving * radius)
    path.quadTo(bend, base)
    colour = mix(colours.surface, colours.text, 0.72)
    painter.strokePath(path, pen(colour, max(1.1, radius / 5.5), dashed=not strong))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon(QPolygonF([tip, base + side, base - side]))


def _tinted(colour: QColor) -> QColor:
    return mix(colours.surface, colour, _TINT)


def _disc(painter: QPainter, area: QRectF) -> None:
    box(painter, area, _tinted(colours.good), pen(colours.good), area.width() / 2)


def _ringed(painter: QPainter, area: QRectF) -> None:
    box(painter, area.adjusted(-2, -2, 2, 2), _tinted(colours.good), pen(colours.good, 2.5), area.width())


def _square(painter: QPainter, area: QRectF) -> None:
    box(painter, area.adjusted(0.5, 0.5, -0.5, -0.5), _tinted(colours.accent), pen(colours.accent), 1.5)


def _diamond(painter: QPainter, area: QRectF) -> None:
    middle, reach = area.center(), 0.62 * area.width()
    painter.setPen(pen(colours.warning))
    painter.setBrush(_tinted(colours.warning))
    painter.drawPolygon(
        QPolygonF([middle + QPointF(x, y) * reach for x, y in ((0, -1), (1, 0), (0, 1), (-1, 0))])
    )


def _struck(painter: QPainter, area: QRectF) -> None:
    box(painter, area, _tinted(colours.bad), pen(colours.bad, 1.4), area.width() / 2)
    painter.drawLine(area.bottomLeft(), area.topRight())
