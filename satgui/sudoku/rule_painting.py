"""How each rule looks. Lines that differ in colour also differ in weight or pattern."""

from collections.abc import Callable, Collection, Sequence
from enum import IntEnum, auto
from functools import lru_cache, partial
from string import ascii_uppercase
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPolygonF

from puzzles.sudoku.model import Rules
from puzzles.sudoku.rules import areas, cells, dots, lines, outside, totals, whole
from puzzles.sudoku.rules.base import OnEdge, Rule
from satgui.sudoku.canvas import Canvas
from satgui.sudoku.geometry import outline
from satgui.sudoku.scene import Scene
from satgui.ui.theme import faded

_THIN = 0.045  # cells: the pen of arrows and circles
_BULB = 0.39


class Layer(IntEnum):
    SHADES = auto()  # under the lines of the grid
    BODIES = auto()  # opaque, so under other lines
    LINES = auto()
    SHAFTS = auto()
    MARKS = auto()  # over the grid


class Brush:
    """What a painter draws one rule with."""

    def __init__(
        self, canvas: Canvas, rules: Rules, rule: Rule, broken: bool, covered: Collection[int]
    ) -> None:
        self.canvas, self.rules, self.broken, self.colours = canvas, rules, broken, canvas.colours
        self.covered = covered  # cells that show digits or candidates
        self.colour = canvas.colours.bad if broken else QColor(rule.colour_at(rules.size))
        self.ink = canvas.colours.bad if broken else canvas.colours.text
        self.grey = canvas.soft(self.colour, 0.36 if broken else 0.42)
        self.rim = canvas.pen(self.ink, 0.05 if broken else 0.022)


def paint(canvas: Canvas, rules: Rules, layer: Layer, scene: Scene, covered: Collection[int] = ()) -> None:
    for rule in rules.extras:
        at, painter = PAINTERS.get(type(rule), (None, None))
        if painter and at == layer:
            canvas.painter.setOpacity(0.3 if rule in scene.faded else 1)
            painter(Brush(canvas, rules, rule, rule in scene.broken, covered), rule)
    canvas.painter.setOpacity(1)


def _cage(brush: Brush, cage: areas.Cage) -> None:
    canvas, label = brush.canvas, str(cage.value or "")
    colour = brush.ink if brush.broken else brush.colours.muted
    room = canvas.cage(cage.cells, label, colour, brush.ink, _depths(brush.rules)[cage])
    if brush.broken:
        canvas.pill(room.adjusted(-2, -2, 1, 0.5), label or "!", brush.ink)


def _region(brush: Brush, rule: Rule, part: Sequence[int] = ()) -> None:
    canvas, part = brush.canvas, part or rule.cells
    canvas.fill(part, faded(brush.colour, 0.22))
    canvas.painter.setPen(canvas.pen(faded(brush.colour, 0.8), 0.03))
    canvas.painter.drawLines(outline(canvas.geometry, frozenset(part), 0.06 * canvas.side))


def _clone(brush: Brush, clone: areas.Clone) -> None:
    canvas, number = brush.canvas, brush.rules.of(areas.Clone).index(clone)
    letter = ascii_uppercase[number % 26] + "′" * (number // 26)
    for half in clone.halves:
        _region(brush, clone, half)
        corner = QPointF(0.3 - 0.2 * _earlier_clones(brush.rules, clone, max(half)), 0.3) * canvas.side
        canvas.text(canvas.centre(max(half)) + corner, letter, 0.22, brush.colours.muted, bold=True)


def _quadruple(brush: Brush, rule: areas.Quadruple) -> None:
    canvas, words = brush.canvas, list(map(str, rule.digits))
    centre, rows = canvas.centre(*rule.cells), [words[:2], words[2:]] if len(words) > 2 else [words]
    canvas.disc(centre, 0.29, brush.colours.surface, brush.rim)
    for number, row in enumerate(rows):
        down = QPointF(0, 0.21 * (number - (len(rows) - 1) / 2)) * canvas.side
        canvas.text(centre + down, "\u2009".join(row), 0.22, brush.ink, bold=True, room=0.42)


def _line(brush: Brush, rule: Rule, width: float, dashes: Sequence[float] = ()) -> None:
    brush.canvas.stroke(brush.canvas.centres(rule.cells), faded(brush.colour, 0.55), width, dashes)


def _hollow(brush: Brush, rule: Rule) -> None:
    canvas, points = brush.canvas, brush.canvas.centres(rule.cells)
    canvas.stroke(points, canvas.soft(brush.colour, 0.8), 0.26)
    canvas.stroke(points, canvas.soft(brush.colour, 0.25), 0.15)


def _whisper(brush: Brush, rule: Rule) -> None:
    _line(brush, rule, 0.16)
    if rule.value != rule.usual(brush.rules.size):
        canvas = brush.canvas
        place = canvas.towards(canvas.centre(rule.cells[0]), canvas.centre(*rule.cells[:2]), 0.35)
        canvas.text(place, str(rule.value), 0.22, brush.ink, bold=True)


def _zipper(brush: Brush, rule: Rule) -> None:
    canvas, count = brush.canvas, len(rule.cells)
    colour = canvas.soft(brush.colour, 0.55)
    canvas.stroke(canvas.centres(rule.cells), colour, 0.17)
    middle = rule.cells[(count - 1) // 2 : count // 2 + 1]
    canvas.disc(canvas.centre(*middle), 0.3 if count % 2 else 0.17, colour)


def _thermometer(brush: Brush, rule: Rule) -> None:
    points = brush.canvas.centres(rule.cells)
    brush.canvas.stroke(points, brush.grey, 0.27)
    brush.canvas.disc(points[0], _BULB, brush.grey)


def _slow_thermometer(brush: Brush, rule: Rule) -> None:
    canvas, points = brush.canvas, brush.canvas.centres(rule.cells)
    for less, strength in ((0, 0.8), (_THIN, 0.1)):
        canvas.stroke(points, canvas.soft(brush.colour, strength), 0.27 - 2 * less)
        canvas.disc(points[0], _BULB - less, canvas.soft(brush.colour, strength))


def _arrow(brush: Brush, arrow: totals.Arrow) -> None:
    canvas, points = brush.canvas, brush.canvas.centres(arrow.cells)
    points[0] = canvas.towards(points[0], points[1], _BULB)
    points[-1] = canvas.towards(points[-1], points[-2], -0.12)
    canvas.stroke(points, brush.colour, _THIN)
    canvas.head(points[-2], points[-1], brush.colour, _THIN)
    reach, bulb = _BULB * canvas.side, QPolygonF(canvas.centres(arrow.bulb)).boundingRect()
    canvas.painter.setBrush(Qt.BrushStyle.NoBrush)
    canvas.painter.drawRoundedRect(bulb.adjusted(-reach, -reach, reach, reach), reach, reach)


def _between(brush: Brush, rule: Rule, heads: bool = False) -> None:
    canvas, points = brush.canvas, brush.canvas.centres(rule.cells)
    for end, inner in ((0, 1), (-1, -2)) if len(points) > 1 else ():
        canvas.disc(points[end], _BULB, faded(brush.colour, 0.12), canvas.pen(brush.colour, _THIN))
        points[end] = canvas.towards(points[end], points[inner], _BULB)
        if heads:
            canvas.head(points[inner], points[end], brush.colour, _THIN)
    canvas.stroke(points, brush.colour, _THIN)


def _on_edge(brush: Brush, rule: Rule) -> QPointF:
    """Marks that share an edge stand side by side."""
    canvas, sharing = brush.canvas, [each for each in brush.rules.of(OnEdge) if each.cells == rule.cells]
    across = canvas.centre(rule.cells[1]) - canvas.centre(rule.cells[0])
    shift = 0.3 * (sharing.index(rule) - (len(sharing) - 1) / 2)  # type: ignore[arg-type]
    return canvas.centre(*rule.cells) + QPointF(across.y(), across.x()) * shift


def _dot(brush: Brush, rule: Rule, black: bool) -> None:
    """Black and white in both themes, since that is what the rules call them."""
    canvas, centre = brush.canvas, _on_edge(brush, rule)
    fill, ink = (QColor("black"), QColor("white")) if black else (QColor("white"), QColor("black"))
    usual = rule.value == rule.usual(brush.rules.size)
    canvas.disc(centre, 0.115 if usual else 0.16, fill, brush.rim)
    if not usual:
        canvas.text(centre, str(rule.value), 0.24, ink, bold=True, room=0.26)


def _letter(brush: Brush, rule: Rule) -> None:
    centre = _on_edge(brush, rule)
    brush.canvas.disc(centre, 0.17, brush.colours.surface)
    brush.canvas.text(centre, rule.noun, 0.32, brush.ink, bold=True)


def _odd(brush: Brush, rule: Rule) -> None:
    brush.canvas.disc(brush.canvas.centre(*rule.cells), _BULB, faded(brush.colour, 0.42))


def _even(brush: Brush, rule: Rule) -> None:
    brush.canvas.square(brush.canvas.centre(*rule.cells), 0.37, faded(brush.colour, 0.42))


def _extreme(brush: Brush, rule: cells.Maximum | cells.Minimum) -> None:
    canvas, centre = brush.canvas, brush.canvas.centre(*rule.cells)
    canvas.fill(rule.cells, faded(brush.colour, 0.25))
    for other in canvas.centres(rule.others(brush.rules)):
        tip = canvas.towards(centre, other, 0.44 if rule.sign > 0 else 0.33)
        canvas.head(centre if rule.sign > 0 else other, tip, brush.ink, 0.028, 0.13)


def _allowed(brush: Brush, rule: cells.Allowed) -> None:
    if brush.broken or rule.cells[0] not in brush.covered:
        canvas, text = brush.canvas, ("" if brush.rules.size < 10 else " ").join(map(str, rule.digits))
        place = canvas.centre(*rule.cells) + QPointF(0, 0.34 * canvas.side)
        canvas.text(place, text, 0.22, brush.ink, bold=True, room=0.9)


def _indexer(brush: Brush, rule: Rule, sign: str) -> None:
    canvas = brush.canvas
    canvas.fill(rule.cells, faded(brush.colour, 0.45 if brush.broken else 0.2))
    canvas.text(canvas.centre(*rule.cells) + QPointF(0.34, -0.34) * canvas.side, sign, 0.22, brush.colour)


def _clue(brush: Brush, rule: outside.Outside, frame: Callable[..., None] | None = None) -> None:
    canvas = brush.canvas
    centre = canvas.geometry.point(*rule.place(brush.rules.size))
    centre += QPointF(rule.step[1], rule.step[0]) * 0.08 * canvas.side
    if frame:
        frame(canvas, centre, 0.3, None, brush.rim)
    canvas.text(
        centre, str(rule.value), 0.36 if frame else 0.44, brush.ink, brush.broken, 0.46 if frame else 0.8
    )


def _little_killer(brush: Brush, rule: outside.Outside) -> None:
    canvas, way = brush.canvas, QPointF(rule.step[1], rule.step[0]) * brush.canvas.side
    centre = canvas.geometry.point(*rule.place(brush.rules.size))
    canvas.text(centre + way * 0.04, str(rule.value), 0.36, brush.ink, brush.broken, 0.6)
    canvas.stroke([centre + way * 0.26, centre + way * 0.44], brush.ink, 0.028)
    canvas.head(centre, centre + way * 0.44, brush.ink, 0.028, 0.12)


def _diagonal(brush: Brush, rule: Rule, rising: bool) -> None:
    frame: QRectF = brush.canvas.geometry.frame
    ends = [frame.bottomLeft(), frame.topRight()] if rising else [frame.topLeft(), frame.bottomRight()]
    brush.canvas.stroke(ends, faded(brush.colour, 0.8 if brush.broken else 0.55), 0.04)


@lru_cache(maxsize=4)
def _depths(rules: Rules) -> dict[Rule, int]:
    depths: dict[Rule, int] = {}
    taken: list[set[int]] = [set(), set(), set()]
    for cage in rules.of(areas.Cage):
        depths[cage] = next((at for at, used in enumerate(taken) if used.isdisjoint(cage.cells)), 2)
        taken[depths[cage]].update(cage.cells)
    return depths


def _earlier_clones(rules: Rules, clone: areas.Clone, cell: int) -> int:
    """How many letters already stand in the cell."""
    clones = rules.of(areas.Clone)
    return sum(max(half) == cell for each in clones[: clones.index(clone)] for half in each.halves)


# Rules for the whole board that are missing here have no picture.
PAINTERS: dict[type[Rule], tuple[Layer, Callable[[Brush, Any], None]]] = {
    areas.Cage: (Layer.MARKS, _cage),
    areas.ExtraRegion: (Layer.SHADES, _region),
    areas.Clone: (Layer.SHADES, _clone),
    areas.Quadruple: (Layer.MARKS, _quadruple),
    lines.Thermometer: (Layer.BODIES, _thermometer),
    lines.SlowThermometer: (Layer.BODIES, _slow_thermometer),
    lines.Palindrome: (Layer.LINES, partial(_line, width=0.2)),
    lines.Between: (Layer.SHAFTS, _between),
    lines.Renban: (Layer.LINES, partial(_line, width=0.27)),
    lines.Nabner: (Layer.BODIES, _hollow),
    lines.Whisper: (Layer.LINES, _whisper),
    lines.Entropic: (Layer.LINES, partial(_line, width=0.2, dashes=(1.4, 1.1))),
    lines.Modular: (Layer.LINES, partial(_line, width=0.17, dashes=(0.01, 1.2))),
    totals.Arrow: (Layer.SHAFTS, _arrow),
    totals.DoubleArrow: (Layer.SHAFTS, partial(_between, heads=True)),
    totals.RegionSum: (Layer.LINES, partial(_line, width=0.1)),
    totals.Zipper: (Layer.BODIES, _zipper),
    dots.Difference: (Layer.MARKS, partial(_dot, black=False)),
    dots.Ratio: (Layer.MARKS, partial(_dot, black=True)),
    dots.X: (Layer.MARKS, _letter),
    dots.V: (Layer.MARKS, _letter),
    cells.Odd: (Layer.SHAFTS, _odd),
    cells.Even: (Layer.SHAFTS, _even),
    cells.Maximum: (Layer.SHAFTS, _extreme),
    cells.Minimum: (Layer.SHAFTS, _extreme),
    cells.Allowed: (Layer.MARKS, _allowed),
    cells.ColumnIndexer: (Layer.SHADES, partial(_indexer, sign="C")),
    cells.RowIndexer: (Layer.SHADES, partial(_indexer, sign="R")),
    cells.BoxIndexer: (Layer.SHADES, partial(_indexer, sign="B")),
    outside.LittleKiller: (Layer.MARKS, _little_killer),
    outside.Sandwich: (Layer.MARKS, _clue),
    outside.XSum: (Layer.MARKS, partial(_clue, frame=Canvas.disc)),
    outside.Skyscraper: (Layer.MARKS, partial(_clue, frame=Canvas.square)),
    whole.FallingDiagonal: (Layer.LINES, partial(_diagonal, rising=False)),
    whole.RisingDiagonal: (Layer.LINES, partial(_diagonal, rising=True)),
}
