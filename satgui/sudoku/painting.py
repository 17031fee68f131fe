"""Draws a puzzle and a scene, layer by layer."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from puzzles.sudoku.model import COLOURS, NO_REGION, Puzzle, Rules
from puzzles.sudoku.rules.areas import Cage
from satgui.sudoku import rule_painting, signs
from satgui.sudoku.canvas import LEGIBLE, PAPER, Canvas, is_shading
from satgui.sudoku.geometry import Geometry, outline, rim_of
from satgui.sudoku.rule_painting import Layer
from satgui.sudoku.scene import Scene, Sign
from satgui.sudoku.small_digits import SmallDigits
from satgui.ui.theme import Colours, colours, faded, font

_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_ROOMY = 30  # pixels; a cell this large has room for a note in its corner
_CLEAN_CELL = 60  # the side of a cell, in the units in which a clean puzzle is drawn


@dataclass(frozen=True)
class Cursor:
    """The editor's own marks, which an exported picture leaves out."""

    cell: int
    path: tuple[int, ...]  # the selection, in order
    focused: bool
    shows_regions: bool
    traces: bool  # a line is being drawn
    spotlight: int  # the digit whose marks stand out, if not that of the selected cell


def draw_clean(painter: QPainter, area: QRectF, puzzle: Puzzle, solution: tuple[int, ...] = ()) -> None:
    """For paper, at any size: the rules and the givens, in the middle of the area, whatever the theme."""
    scale = min(area.width(), area.height()) / (puzzle.size * _CLEAN_CELL)
    geometry = Geometry.fitting(
        puzzle.size, area.width() / scale, area.height() / scale, 1, False, rim_of(puzzle)
    )
    painter.save()
    painter.translate(area.topLeft())
    painter.scale(scale, scale)
    Picture(painter, geometry, puzzle.unplayed(), Scene(digits=dict(enumerate(solution))), PAPER).draw(None)
    painter.restore()


class Picture:
    def __init__(
        self, painter: QPainter, geometry: Geometry, puzzle: Puzzle, scene: Scene, palette: Colours = colours
    ) -> None:
        self._painter, self._geometry, self._puzzle, self._scene = painter, geometry, puzzle, scene
        self._rules, self._squares, self._side = puzzle.rules, geometry.squares, geometry.cell
        self._canvas, self._colours = Canvas(painter, geometry, palette), palette
        self._caged = bool(puzzle.rules.of(Cage))
        own = {} if scene.hides_player else dict(puzzle.entries)
        self._digits = {cell: puzzle.givens[cell] for cell in puzzle.given_cells} | own | scene.digits

    def draw(self, cursor: Cursor | None) -> None:
        painter, canvas, scene = self._painter, self._canvas, self._scene
        spotlight = self._spotlight(cursor)
        painter.fillRect(self._geometry.frame, self._colours.surface)
        self._regions(cursor is not None and cursor.shows_regions)
        if not scene.hides_player:
            self._player_colours()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._under_the_grid()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if cursor:
            self._selection(cursor, spotlight)
        for sign in signs.TINTS:
            canvas.fill(scene.cells(sign), signs.tint(sign))
        self._grid()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._over_the_grid()
        for marking in scene.markings:
            for cell in () if marking.sign in signs.OUTLINES else marking.cells:
                if marking.sign != Sign.GAP or cell not in self._digits:
                    signs.draw_shape(painter, marking.sign, self._squares[cell])
        small = SmallDigits(canvas, self._puzzle, scene, set(self._digits), spotlight)
        if scene.overlay:
            painter.save()
            scene.overlay(painter, self._geometry, small.slots)
            painter.restore()
        small.draw()
        self._large_digits()
        self._outlines(cursor)
        self._denials()
        self._tags()
        if self._geometry.margin:
            self._numbers(cursor)

    def _spotlight(self, cursor: Cursor | None) -> int:
        if cursor is None or self._scene.hides_player or cursor.shows_regions:
            return 0
        return cursor.spotlight or (self._digits.get(cursor.cell, 0) if len(cursor.path) == 1 else 0)

    def _under_the_grid(self) -> None:
        for drawing in filter(is_shading, self._puzzle.drawings):
            self._canvas.drawing(drawing)
        for layer in (Layer.SHADES, Layer.BODIES, Layer.LINES, Layer.SHAFTS):
            rule_painting.paint(self._canvas, self._rules, layer, self._scene)

    def _over_the_grid(self) -> None:
        for drawing in self._puzzle.drawings:
            if not is_shading(drawing):
                self._canvas.drawing(drawing)
        covered = self._digits if self._scene.candidates is None else range(self._rules.cells)
        rule_painting.paint(self._canvas, self._rules, Layer.MARKS, self._scene, covered)

    def _player_colours(self) -> None:
        """Several in one cell stand side by side."""
        for cell, notes in groupby(self._puzzle.colours, lambda note: note[0]):
            numbers, square = [number for _, number in notes], self._squares[cell]
            for place, number in enumerate(numbers):
                width = square.width() / len(numbers)
                stripe = QRectF(square.left() + place * width, square.top(), width, square.height())
                self._painter.fillRect(stripe, faded(QColor(COLOURS[number - 1]), 0.42))

    def _regions(self, editing: bool) -> None:
        if editing or self._rules.jigsaw:
            for region, shade in enumerate(_shades(self._rules)):
                self._canvas.fill(
                    self._rules.region(region), faded(self._colours.series[shade], 0.2 if editing else 0.07)
                )
        if editing:
            self._painter.setFont(font(max(LEGIBLE, int(self._side * 0.22))))
            self._painter.setPen(colours.muted)
            corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop
            for square, region in zip(self._squares, self._rules.regions, strict=True):
                self._painter.drawText(square.adjusted(0, 2, -3, 0), corner, str(region + 1 or "–"))

    def _selection(self, cursor: Cursor, spotlight: int) -> None:
        if len(cursor.path) == 1 and not self._scene.hides_player and not cursor.shows_regions:
            self._canvas.fill(self._rules.peers(cursor.cell), faded(colours.muted, 0.07))
        same = [cell for cell, held in self._digits.items() if held == spotlight]
        self._canvas.fill(same, faded(colours.accent, 0.13))
        self._canvas.fill(set(cursor.path), faded(colours.accent, 0.18))

    def _grid(self) -> None:
        geometry, painter = self._geometry, self._painter
        thin, thick = geometry.whole(0.8), geometry.whole(max(1.6, min(self._side / 22, 3.5)))
        frame, before = geometry.frame, thick / 2 // geometry.pixel * geometry.pixel
        for place in range(1, geometry.size):
            at = place * self._side
            painter.fillRect(
                QRectF(frame.left() + at, frame.top(), thin, frame.height()),
                faded(self._colours.strong_border, 0.6),
            )
            painter.fillRect(
                QRectF(frame.left(), frame.top() + at, frame.width(), thin),
                faded(self._colours.strong_border, 0.6),
            )
        ink = self._colours.muted if self._canvas.dark else self._colours.text
        for line in _walls(geometry, self._rules.regions):
            wall = QRectF(line.p1(), line.p2()).translated(-before, -before).adjusted(0, 0, thick, thick)
            painter.fillRect(wall, ink)

    def _large_digits(self) -> None:
        painter, puzzle, scene, colours = self._painter, self._puzzle, self._scene, self._colours
        pixels = round(
            self._side * (0.56 if self._caged or (puzzle.size > 9 and not puzzle.symbols) else 0.62)
        )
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
        if cursor:
            colour = colours.accent if cursor.focused else colours.faint
            self._painter.setPen(QPen(colour, width))
            self._painter.drawLines(outline(self._geometry, frozenset(cursor.path), width / 2))
            if cursor.path and cursor.cell not in cursor.path:
                self._painter.setPen(QPen(colour, width, Qt.PenStyle.DotLine))
                self._painter.drawLines(outline(self._geometry, frozenset({cursor.cell}), width))
            if cursor.traces and len(cursor.path) > 1:
                self._canvas.stroke(self._canvas.centres(cursor.path), faded(colour, 0.6), 0.03)
        spacious = self._side >= _ROOMY and not self._caged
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
            self._canvas.pill(pill, text, colours.accent)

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
            self._canvas.pill(pill, text, colours.text)

    def _pill_for(self, text: str, padding: float) -> QRectF:
        metrics = QFontMetricsF(self._painter.font())
        return QRectF(0, 0, metrics.horizontalAdvance(text) + padding, metrics.capHeight() + padding + 1)

    def _numbers(self, cursor: Cursor | None) -> None:
        geometry, painter, scene = self._geometry, self._painter, self._scene
        here = divmod(cursor.cell, geometry.size) if cursor and cursor.path else (-1, -1)
        side = min(geometry.margin - 2, self._side)
        painter.setFont(font(round(min(11, side * 0.8))))
        for place in range(geometry.size):
            along = (place + 0.5) * self._side
            above, beside = (-room * self._side - geometry.margin / 2 - 2 for room in geometry.rim[:2])
            sides = (
                (beside, along, scene.broken_rows, here[0]),
                (along, above, scene.broken_columns, here[1]),
            )
            for x, y, broken, current in sides:
                area = QRectF(geometry.left + x - side / 2, geometry.top + y - side / 2, side, side)
                if place in broken:
                    self._canvas.pill(area, str(place + 1), colours.bad)
                else:
                    usual = colours.faint if any(geometry.rim) else colours.muted  # they are no clues
                    painter.setPen(colours.accent if place == current else usual)
                    painter.drawText(area, _CENTRED, str(place + 1))


@lru_cache(maxsize=4)
def _walls(geometry: Geometry, regions: tuple[int, ...]) -> list[QLineF]:
    members = [frozenset(c for c, each in enumerate(regions) if each == region) for region in set(regions)]
    if {
        regions[row * geometry.size + at] - row for row in range(geometry.size) for at in range(geometry.size)
    } == {0}:
        members = [frozenset(range(len(regions)))]  # a Latin square, whose regions are only its rows
    return [line for cells in members for line in outline(geometry, cells, 0)]


@lru_cache(maxsize=4)
def _shades(rules: Rules) -> list[int]:
    """A series colour for each region, its own if that differs from those of its neighbours."""
    shades: list[int] = []
    for region in range(rules.size):
        around = {rules.regions[other] for cell in rules.region(region) for other in rules.neighbours(cell)}
        taken = {shades[other] for other in around if NO_REGION < other < region}
        shades.append(next((n % 7 for n in range(region, region + 7) if n % 7 not in taken), 7))
    return shades
