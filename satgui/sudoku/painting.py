"""Draws a puzzle and a scene, layer by layer."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from puzzles.sudoku.model import Puzzle, Rules
from puzzles.sudoku.rules.areas import Cage
from puzzles.sudoku.rules.whole import DIAGONALS
from satgui.sudoku import signs
from satgui.sudoku.geometry import Geometry, outline
from satgui.sudoku.scene import Scene, Sign
from satgui.ui.theme import colours, faded, font
from solvers.arrays import Array

_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_LEGIBLE = 7  # pixels; smaller candidates become dots
_ROOMY = 30  # pixels; a cell this large has room for a note in its corner


@dataclass(frozen=True)
class Cursor:
    """The editor's own marks, which an exported picture leaves out."""

    cell: int
    selection: frozenset[int]
    focused: bool
    shows_regions: bool


class Picture:
    def __init__(self, painter: QPainter, geometry: Geometry, puzzle: Puzzle, scene: Scene) -> None:
        self._painter, self._geometry, self._puzzle, self._scene = painter, geometry, puzzle, scene
        self._rules, self._squares, self._side = puzzle.rules, geometry.squares, geometry.cell
        own = {} if scene.hides_player else dict(puzzle.entries)
        self._digits = {cell: puzzle.givens[cell] for cell in puzzle.given_cells} | own | scene.digits

    def draw(self, cursor: Cursor | None) -> None:
        painter = self._painter
        painter.fillRect(self._geometry.frame, colours.surface)
        self._regions(cursor is not None and cursor.shows_regions)
        if cursor:
            self._selection(cursor)
        for sign in (Sign.WASH, Sign.FRESH, Sign.CONFLICT, Sign.CLASH, Sign.CROWD):
            self._fill(self._scene.cells(sign), signs.tint(sign) or colours.surface)
        self._grid()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._diagonals()
        self._cages()
        for marking in self._scene.markings:
            for cell in () if marking.sign in signs.OUTLINES else marking.cells:
                if marking.sign != Sign.GAP or cell not in self._digits:
                    signs.draw_shape(painter, marking.sign, self._squares[cell])
        if self._scene.overlay:
            self._painter.save()
            self._scene.overlay(
                self._painter, self._geometry, self._geometry.slots(bool(self._rules.of(Cage)))
            )
            self._painter.restore()
        self._candidates()
        self._large_digits()
        self._outlines(cursor)
        self._denials()
        self._tags()
        if self._geometry.margin:
            self._numbers(cursor)

    def _fill(self, cells: Iterable[int], colour: QColor) -> None:
        for cell in cells:
            self._painter.fillRect(self._squares[cell], colour)

    def _regions(self, editing: bool) -> None:
        if editing or self._rules.jigsaw:
            for region, shade in enumerate(_shades(self._rules)):
                self._fill(self._rules.region(region), faded(colours.series[shade], 0.2 if editing else 0.07))
        if editing:
            self._painter.setFont(font(max(_LEGIBLE, int(self._side * 0.22))))
            self._painter.setPen(colours.muted)
            corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop
            for square, region in zip(self._squares, self._rules.regions, strict=True):
                self._painter.drawText(square.adjusted(0, 2, -3, 0), corner, str(region + 1))

    def _selection(self, cursor: Cursor) -> None:
        if len(cursor.selection) == 1 and not self._scene.hides_player and not cursor.shows_regions:
            self._fill(self._rules.peers(cursor.cell), faded(colours.muted, 0.07))
            digit = self._digits.get(cursor.cell)
            self._fill(
                [cell for cell, held in self._digits.items() if held == digit], faded(colours.accent, 0.13)
            )
        self._fill(cursor.selection, faded(colours.accent, 0.18))

    def _grid(self) -> None:
        geometry, painter = self._geometry, self._painter
        thin, thick = geometry.whole(0.8), geometry.whole(max(1.6, min(self._side / 22, 3.5)))
        frame, before = geometry.frame, thick / 2 // geometry.pixel * geometry.pixel
        for place in range(1, geometry.size):
            at = place * self._side
            painter.fillRect(
                QRectF(frame.left() + at, frame.top(), thin, frame.height()),
                faded(colours.strong_border, 0.6),
            )
            painter.fillRect(
                QRectF(frame.left(), frame.top() + at, frame.width(), thin), faded(colours.strong_border, 0.6)
            )
        ink = colours.muted if colours.surface.lightness() < 128 else colours.text
        for line in _walls(geometry, self._rules.regions):
            wall = QRectF(line.p1(), line.p2()).translated(-before, -before).adjusted(0, 0, thick, thick)
            painter.fillRect(wall, ink)

    def _diagonals(self) -> None:
        if DIAGONALS[0] in self._rules.extras:
            frame = self._geometry.frame
            self._painter.setPen(
                QPen(faded(colours.series[3], 0.35), max(1.5, self._side / 20), c=Qt.PenCapStyle.FlatCap)
            )
            self._painter.drawLine(frame.topLeft(), frame.bottomRight())
            self._painter.drawLine(frame.bottomLeft(), frame.topRight())

    def _cages(self) -> None:
        geometry, painter = self._geometry, self._painter
        width, inset = geometry.whole(max(0.9, self._side / 60)), geometry.whole(self._side * 0.085)
        pen = QPen(colours.muted, width, c=Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([3, 2])
        painter.setFont(font(max(_LEGIBLE, round(self._side * 0.23)), bold=True))
        metrics = QFontMetricsF(painter.font())
        crisp = geometry.pixel / 2 * (round(width / geometry.pixel) % 2)
        for cage in self._rules.of(Cage):
            total, corner = str(cage.value or ""), self._squares[cage.cells[0]].topLeft()
            corner += QPointF(inset * 0.75, inset * 0.9)
            room = QRectF(
                corner.x(), corner.y(), metrics.horizontalAdvance(total) + 1.5, metrics.capHeight() + 2
            )
            painter.setPen(pen)
            lines = outline(geometry, frozenset(cage.cells), inset)
            painter.drawLines(
                [(_clear_of(room, line) if total else line).translated(crisp, crisp) for line in lines]
            )
            if cage.cells[0] in self._scene.broken_cages:
                self._pill(room.adjusted(-2, -2, 1, 0.5), total or "!", colours.bad)
            else:
                painter.setPen(colours.text)
                painter.drawText(corner + QPointF(0, metrics.capHeight()), total)

    def _candidates(self) -> None:
        table = self._candidate_table()
        cells, digits = np.nonzero(table)
        painter, slots = self._painter, self._geometry.slots(bool(self._rules.of(Cage)))
        crowded = self._scene.cells(Sign.CROWD)
        pixels = min(slots[0].height() * 0.95, slots[0].width() * (0.95 if self._is_narrow() else 0.8))
        painter.setPen(colours.muted)
        listed = {cell for cell in crowded if table[cell].sum() <= 3}
        if pixels >= _LEGIBLE:
            painter.setFont(font(round(min(pixels, self._side * 0.25))))
            for cell, digit in zip(cells.tolist(), digits.tolist(), strict=True):
                if cell not in listed:
                    slot = slots[digit].translated(self._squares[cell].topLeft())
                    painter.drawText(slot, _CENTRED, self._puzzle.symbol(digit + 1))
        else:
            listed |= set(np.flatnonzero(table.sum(axis=1) <= self._side // 9).tolist())
            dotted = ~np.isin(cells, list(listed))
            self._dots(cells[dotted], digits[dotted], slots)
        for cell in listed.intersection(cells.tolist()):
            self._in_a_row(cell, np.flatnonzero(table[cell]) + 1, cell in crowded)

    def _candidate_table(self) -> Array:
        table = np.zeros((self._rules.cells, self._rules.size), bool)
        if self._scene.candidates is not None:
            table |= self._scene.candidates
        elif not self._scene.hides_player:
            for cell, digit in self._puzzle.marks:
                table[cell, digit - 1] = True
        table[list(self._digits)] = False
        return table

    def _dots(self, cells: Array, digits: Array, slots: list[QRectF]) -> None:
        geometry = self._geometry
        offsets = np.array([(slot.center().x(), slot.center().y()) for slot in slots])[digits]
        x = geometry.left + cells % geometry.size * self._side + offsets[:, 0]
        y = geometry.top + cells // geometry.size * self._side + offsets[:, 1]
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._painter.setPen(QPen(colours.faint, geometry.whole(slots[0].height() * 0.42)))
        if len(x):
            self._painter.drawPointsNp(x, y)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _in_a_row(self, cell: int, digits: Array, crowded: bool) -> None:
        words = [self._puzzle.symbol(int(digit)) for digit in digits]
        text = (
            ("\u2009" if crowded and len(words) == 2 else "")
            if self._is_narrow()
            else "\n"
            if len(words) == 2
            else " "
        ).join(words)
        self._painter.setFont(
            font(max(_LEGIBLE, round(self._side * (0.38 if crowded else 0.33))), bold=crowded)
        )
        self._painter.setPen(colours.warning if crowded else colours.muted)
        self._painter.drawText(self._squares[cell], _CENTRED | Qt.TextFlag.TextWordWrap, text)

    def _large_digits(self) -> None:
        painter, puzzle, scene = self._painter, self._puzzle, self._scene
        pixels = round(self._side * (0.56 if self._rules.of(Cage) or not self._is_narrow() else 0.62))
        clashing, decided, spare = (scene.cells(sign) for sign in (Sign.CLASH, Sign.DECISION, Sign.SPARE))
        for given in (True, False):
            painter.setFont(font(pixels, bold=given))
            metrics = QFontMetricsF(painter.font())
            words = ["", *map(puzzle.symbol, range(1, puzzle.size + 1))]
            shifts = [
                QPointF(-metrics.horizontalAdvance(word) / 2, metrics.capHeight() / 2) for word in words
            ]
            usual = colours.text if given else colours.good if scene.solved else colours.accent
            for cell, digit in self._digits.items():
                if (puzzle.givens[cell] == digit) == given:
                    odd = colours.on_accent if cell in decided else colours.bad if cell in clashing else None
                    painter.setPen(odd or (colours.muted if cell in spare else usual))
                    painter.drawText(self._squares[cell].center() + shifts[digit], words[digit])

    def _outlines(self, cursor: Cursor | None) -> None:
        width = self._geometry.whole(max(1.5, self._side / 24))
        if cursor and cursor.selection:
            colour = colours.accent if cursor.focused else colours.faint
            self._painter.setPen(QPen(colour, width))
            self._painter.drawLines(outline(self._geometry, cursor.selection, width / 2))
        spacious = self._side >= _ROOMY and not self._rules.of(Cage)
        for marking in self._scene.markings:
            if marking.sign in signs.OUTLINES:
                inset = width * (2 if marking.sign == Sign.LESSON and spacious else 0.5)
                self._painter.setPen(signs.outline_pen(marking.sign, width))
                self._painter.drawLines(outline(self._geometry, marking.cells, inset))

    def _denials(self) -> None:
        """A decision against a digit has the colour of one for it, but stays in the cell's corner."""
        against: dict[int, list[str]] = {}
        for cell, digit in self._scene.denied:
            against.setdefault(cell, []).append(self._puzzle.symbol(digit))
        roomy = self._side >= _ROOMY
        self._painter.setFont(font(round(self._side * (0.23 if roomy else 0.36)), bold=True))
        for cell, words in against.items():
            pill = self._pill_for(text := "≠" + (",".join(words[-2:]) if roomy else ""), 4 if roomy else 2)
            pill.moveTopRight(self._squares[cell].topRight() + QPointF(1, -1))
            self._pill(pill, text, colours.accent)

    def _tags(self) -> None:
        if self._side < _ROOMY and len(self._scene.tags) > 1:  # they would cover the cells below
            return
        self._painter.setFont(font(max(10, round(self._side * 0.23)), bold=True))
        for cell, text in self._scene.tags.items():
            pill, square = self._pill_for(text, 6), self._squares[cell]
            pill.moveCenter(
                QPointF(square.center().x(), square.bottom() + pill.height() / 2 - self._side / 7)
            )
            pill.moveBottom(min(pill.bottom(), self._geometry.frame.bottom() + 3))
            self._pill(pill, text, colours.text)

    def _pill_for(self, text: str, padding: float) -> QRectF:
        metrics = QFontMetricsF(self._painter.font())
        return QRectF(0, 0, metrics.horizontalAdvance(text) + padding, metrics.capHeight() + padding + 1)

    def _numbers(self, cursor: Cursor | None) -> None:
        geometry, painter, scene = self._geometry, self._painter, self._scene
        here = divmod(cursor.cell, geometry.size) if cursor and cursor.selection else (-1, -1)
        side = min(geometry.margin - 2, self._side)
        painter.setFont(font(round(min(11, side * 0.8))))
        for place in range(geometry.size):
            along, away = (place + 0.5) * self._side, -geometry.margin / 2 - 2
            sides = ((away, along, scene.broken_rows, here[0]), (along, away, scene.broken_columns, here[1]))
            for x, y, broken, current in sides:
                area = QRectF(geometry.left + x - side / 2, geometry.top + y - side / 2, side, side)
                if place in broken:
                    self._pill(area, str(place + 1), colours.bad)
                else:
                    painter.setPen(colours.accent if place == current else colours.muted)
                    painter.drawText(area, _CENTRED, str(place + 1))

    def _pill(self, area: QRectF, text: str, colour: QColor) -> None:
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour)
        self._painter.drawRoundedRect(area, 3, 3)
        self._painter.setPen(colours.on_accent)
        self._painter.drawText(area, _CENTRED, text)

    def _is_narrow(self) -> bool:
        """Whether every digit is one character."""
        return self._puzzle.size < 10 or bool(self._puzzle.symbols)


@lru_cache(maxsize=4)
def _walls(geometry: Geometry, regions: tuple[int, ...]) -> list[QLineF]:
    members = [frozenset(c for c, each in enumerate(regions) if each == region) for region in set(regions)]
    return [line for cells in members for line in outline(geometry, cells, 0)]


@lru_cache(maxsize=4)
def _shades(rules: Rules) -> list[int]:
    """A series colour for each region, its own if that differs from those of its neighbours."""
    shades: list[int] = []
    for region in range(rules.size):
        around = {rules.regions[other] for cell in rules.region(region) for other in rules.neighbours(cell)}
        taken = {shades[other] for other in around if other < region}
        shades.append(next((n % 7 for n in range(region, region + 7) if n % 7 not in taken), 7))
    return shades


def _clear_of(room: QRectF, line: QLineF) -> QLineF:
    """A cage's line, shortened if it starts under the total."""
    if not room.adjusted(-1, -1, 0, 0).contains(line.p1()):
        return line
    start = QPointF(room.right(), line.y1()) if line.dx() > line.dy() else QPointF(line.x1(), room.bottom())
    return QLineF(start, line.p2())
