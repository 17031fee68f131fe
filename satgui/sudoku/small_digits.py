"""The small digits of a board: a search's candidates and biases, and a player's marks."""

from itertools import groupby
from math import ceil

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPen

from puzzles.sudoku.model import Notes, Puzzle
from puzzles.sudoku.rules.areas import Cage
from satgui.sudoku.canvas import LEGIBLE, Canvas
from satgui.sudoku.scene import Scene, Sign
from satgui.ui.theme import faded, font
from solvers.arrays import Array

_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
# In the order that players expect: the corners, the middles of the sides, and then between those.
_CORNERS = ((-1, -1), (1, -1), (-1, 1), (1, 1), (0, -1), (0, 1), (-1, 0), (1, 0), (-0.5, -1), (0.5, -1))


class SmallDigits:
    def __init__(
        self, canvas: Canvas, puzzle: Puzzle, scene: Scene, filled: set[int], spotlight: int
    ) -> None:
        self._canvas, self._puzzle, self._scene = canvas, puzzle, scene
        self._filled, self._spotlight = filled, spotlight
        self._caged = bool(puzzle.rules.of(Cage))
        self._narrow = puzzle.size < 10 or bool(puzzle.symbols)  # every digit is one character
        self.slots = canvas.geometry.slots(self._caged)

    def draw(self) -> None:
        if self._scene.biases is not None:
            self._biases(self._scene.biases)
        if self._scene.candidates is not None:
            table = self._scene.candidates.copy()
            table[list(self._filled)] = False
            self._candidates(table)
        elif not self._scene.hides_player:
            self._centre_marks()
            self._corner_marks()

    def _biases(self, biases: Array) -> None:
        """A disc under each candidate, whose area is its bias."""
        canvas = self._canvas
        largest = 0.62 * min(self.slots[0].width(), self.slots[0].height()) / canvas.side
        for cell, digit in np.argwhere(biases > 0.02).tolist():
            if cell not in self._filled:
                bias, centre = float(biases[cell, digit]), self._slot(cell, digit).center()
                canvas.disc(centre, largest * bias**0.5, faded(canvas.colours.accent, 0.2 + 0.35 * bias))

    def _candidates(self, table: Array) -> None:
        canvas, slots, painter = self._canvas, self.slots, self._canvas.painter
        cells, digits = np.nonzero(table)
        crowded = self._scene.cells(Sign.CROWD)
        pixels = min(slots[0].height() * 0.95, slots[0].width() * (0.95 if self._narrow else 0.8))
        listed = {cell for cell in crowded if table[cell].sum() <= 3}
        if pixels >= LEGIBLE:
            painter.setFont(font(round(min(pixels, canvas.side * 0.25))))
            for cell, digit in zip(cells.tolist(), digits.tolist(), strict=True):
                if cell not in listed:
                    self._write(self._slot(cell, digit), digit + 1)
        else:
            listed |= set(np.flatnonzero(table.sum(axis=1) <= canvas.side // 9).tolist())
            dotted = ~np.isin(cells, list(listed))
            self._dots(cells[dotted], digits[dotted])
        for cell in listed.intersection(cells.tolist()):
            self._in_a_row(cell, np.flatnonzero(table[cell]) + 1, cell in crowded)

    def _centre_marks(self) -> None:
        canvas, marks = self._canvas, self._by_cell(self._puzzle.marks)
        if not self._narrow or canvas.side * 0.25 < LEGIBLE:  # a row of them could not be read
            table = np.zeros((self._puzzle.rules.cells, self._puzzle.size), bool)
            for cell, digits in marks.items():
                table[cell, np.array(digits) - 1] = True
            self._candidates(table)
            return
        for cell, digits in marks.items():
            across = len(digits) if len(digits) <= 5 else ceil(len(digits) / ceil(len(digits) / 5))
            rows = [digits[first : first + across] for first in range(0, len(digits), across)]
            height = canvas.side * min(0.28, 1.2 / across, 0.5 / len(rows))
            canvas.painter.setFont(font(max(LEGIBLE, round(height))))
            for down, row in enumerate(rows):
                for along, digit in enumerate(row):
                    shift = QPointF(0.66 * (along - (len(row) - 1) / 2), down - (len(rows) - 1) / 2) * height
                    self._write(_around(canvas.centre(cell) + shift, 0.7 * height, height), digit)

    def _corner_marks(self) -> None:
        canvas = self._canvas
        height, reach = canvas.side * 0.22, canvas.side * (0.28 if self._caged else 0.33)
        totals = {cage.cells[0] for cage in self._puzzle.rules.of(Cage) if cage.value}
        canvas.painter.setFont(font(max(LEGIBLE, round(height))))
        for cell, digits in self._by_cell(self._puzzle.corners).items():
            places = sorted(_CORNERS[cell in totals :][: len(digits)], key=lambda place: place[::-1])
            for place, digit in zip(places, digits, strict=False):
                self._write(_around(canvas.centre(cell) + QPointF(*place) * reach, height, height), digit)
            if len(digits) > len(places):
                canvas.painter.drawText(
                    _around(canvas.centre(cell) + QPointF(0.5, 1) * reach, 1, 1), _CENTRED, "…"
                )

    def _write(self, area: QRectF, digit: int) -> None:
        canvas, symbol = self._canvas, self._puzzle.symbol(digit)
        if digit == self._spotlight:
            canvas.pill(
                _around(area.center(), min(area.width(), area.height()), area.height()),
                symbol,
                canvas.colours.accent,
            )
        else:
            canvas.painter.setPen(canvas.colours.muted)
            canvas.painter.drawText(area, _CENTRED, symbol)

    def _dots(self, cells: Array, digits: Array) -> None:
        canvas, geometry, painter = self._canvas, self._canvas.geometry, self._canvas.painter
        offsets = np.array([(slot.center().x(), slot.center().y()) for slot in self.slots])[digits]
        x = geometry.left + cells % geometry.size * canvas.side + offsets[:, 0]
        y = geometry.top + cells // geometry.size * canvas.side + offsets[:, 1]
        lit = digits + 1 == self._spotlight
        painter.setRenderHint(painter.RenderHint.Antialiasing, False)
        for chosen, colour, share in ((~lit, canvas.colours.faint, 0.42), (lit, canvas.colours.accent, 1)):
            painter.setPen(QPen(colour, geometry.whole(self.slots[0].height() * share)))
            if chosen.any():
                painter.drawPointsNp(x[chosen], y[chosen])
        painter.setRenderHint(painter.RenderHint.Antialiasing)

    def _in_a_row(self, cell: int, digits: Array, crowded: bool) -> None:
        canvas, words = self._canvas, [self._puzzle.symbol(int(digit)) for digit in digits]
        if self._narrow:
            gap = "\u2009" if crowded and len(words) == 2 else ""
        else:
            gap = "\n" if len(words) == 2 else " "
        usual = canvas.colours.accent if self._spotlight in digits else canvas.colours.muted
        canvas.painter.setFont(font(max(LEGIBLE, round(canvas.side * (0.38 if crowded else 0.33))), crowded))
        canvas.painter.setPen(canvas.colours.warning if crowded else usual)
        canvas.painter.drawText(
            canvas.geometry.squares[cell], _CENTRED | Qt.TextFlag.TextWordWrap, gap.join(words)
        )

    def _slot(self, cell: int, offset: int) -> QRectF:
        return self.slots[offset].translated(self._canvas.geometry.squares[cell].topLeft())

    def _by_cell(self, notes: Notes) -> dict[int, list[int]]:
        grouped = groupby(notes, lambda note: note[0])
        return {cell: [digit for _, digit in each] for cell, each in grouped if cell not in self._filled}


def _around(centre: QPointF, width: float, height: float) -> QRectF:
    return QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)
