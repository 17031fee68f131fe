"""The board as a widget. It draws, and turns the mouse and the keys into requests."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from puzzles.sudoku.model import Puzzle
from puzzles.sudoku.rules.areas import Cage
from satgui.sudoku.geometry import Geometry
from satgui.sudoku.painting import Cursor, Picture
from satgui.sudoku.scene import Scene
from satgui.ui.widgets import tooltip

_MOVES: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
}
_JUMPS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Home: (0, -1),
    Qt.Key.Key_End: (0, 1),
    Qt.Key.Key_PageUp: (-1, 0),
    Qt.Key.Key_PageDown: (1, 0),
}
_EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class Board(QWidget):
    selection_changed = Signal()
    typed = Signal(str)
    erased = Signal()
    confirmed = Signal()
    dismissed = Signal()
    tool_turned = Signal(int)
    swept = Signal(int, int)  # a drag from the first cell has reached the second
    menu_wanted = Signal(QPoint)

    def __init__(self, puzzle: Puzzle, editable: bool = True) -> None:
        super().__init__()
        self.puzzle, self.scene = puzzle, Scene()
        self.cell = 0
        self.selection: frozenset[int] = frozenset()
        self.shows_regions = False
        self._editable = editable
        self._geometry: Geometry | None = None
        self._drag_from: int | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Sudoku board")
        self.setMinimumSize(200, 200)

    def show_scene(self, puzzle: Puzzle, scene: Scene) -> None:
        resized, self.puzzle, self.scene = puzzle.size != self.puzzle.size, puzzle, scene
        if resized:
            self._drag_from = None
            self.select((), 0)
        self._announce()
        self.update()

    def select(self, cells: Iterable[int], current: int) -> None:
        self.selection, self.cell = frozenset(cells), current
        self.selection_changed.emit()
        self._announce()
        self.update()

    def geometry_now(self) -> Geometry:
        ratio = self.devicePixelRatioF()
        fitting = Geometry.fitting(self.puzzle.size, self.width(), self.height(), ratio, self._editable)
        if fitting != self._geometry or self._geometry is None:  # the one that is kept has its squares ready
            self._geometry = fitting
        return self._geometry

    def event(self, event: QEvent) -> bool:
        """On a large board candidates are only dots, so a tooltip spells them out."""
        if isinstance(event, QHelpEvent) and self.puzzle.size > 9:
            cell = self.geometry_now().cell_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), "" if cell is None else tooltip(self._describe(cell)), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        cursor = Cursor(self.cell, self.selection, self.hasFocus(), self.shows_regions)
        with QPainter(self) as painter:
            Picture(painter, self.geometry_now(), self.puzzle, self.scene).draw(cursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cell = self.geometry_now().cell_at(event.position())
        if cell is None:
            self.select((), self.cell)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._drag_from = cell
            self.select(self.selection ^ {cell} if event.modifiers() & _EXTENDING else {cell}, cell)
        elif cell not in self.selection:
            self.select({cell}, cell)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        cell = self.geometry_now().cell_at(event.position())
        if self._drag_from is not None and cell is not None and cell != self.cell:
            self.select({cell} if self.shows_regions else self.selection | {cell}, cell)
            self.swept.emit(self._drag_from, cell)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag_from = None

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.selection:
            centre = self.mapToGlobal(self.geometry_now().squares[self.cell].center().toPoint())
            self.menu_wanted.emit(event.globalPos() if event.reason() == event.Reason.Mouse else centre)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text, size = event.key(), event.text(), self.puzzle.size
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in _MOVES or key in _JUMPS:
            self._move(key, shifted)
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            self.select(range(size * size), self.cell)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.erased.emit()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.confirmed.emit()
        elif key == Qt.Key.Key_Escape:
            self.dismissed.emit()
        elif key == Qt.Key.Key_Space:
            self.tool_turned.emit(-1 if shifted else 1)
        elif len(text) == 1 and (text.isalnum() or text in ".,") and not _is_command(event):
            self.ensure_selection()
            self.typed.emit(text.upper())
        else:
            super().keyPressEvent(event)

    def ensure_selection(self) -> None:
        if not self.selection:
            self.select({self.cell}, self.cell)

    def _move(self, key: int, extending: bool) -> None:
        size, (row, column) = self.puzzle.size, divmod(self.cell, self.puzzle.size)
        if key in _JUMPS:
            row, column = (
                min(size - 1, max(0, at + way * size))
                for at, way in zip((row, column), _JUMPS[key], strict=True)
            )
        elif self.selection:
            row, column = (row + _MOVES[key][0]) % size, (column + _MOVES[key][1]) % size
        cell = row * size + column
        self.select(self.selection | {cell} if extending else {cell}, cell)

    def _announce(self) -> None:
        """Tell a screen reader about the current cell."""
        if (text := self._describe(self.cell)) != self.accessibleDescription():
            self.setAccessibleDescription(text)

    def _describe(self, cell: int) -> str:
        puzzle, scene = self.puzzle, self.scene
        entry = None if scene.hides_player else dict(puzzle.entries).get(cell)
        digit = scene.digits.get(cell) or puzzle.givens[cell] or entry
        words = [puzzle.rules.cell_name(cell), puzzle.symbol(digit) if digit else "empty"]
        words += ["given"] * (digit == puzzle.givens[cell])
        small = [mark for at, mark in puzzle.marks if at == cell and not scene.hides_player]
        if scene.candidates is not None:
            small = (scene.candidates[cell].nonzero()[0] + 1).tolist()
        if small and not digit:
            words.append(f"candidates {' '.join(map(puzzle.symbol, small))}")
        words += [
            f"cage of {cage.value or 'any total'}" for cage in puzzle.rules.of(Cage) if cell in cage.cells
        ]
        words += [f"region {puzzle.rules.regions[cell] + 1}"] * puzzle.rules.jigsaw
        words += [marking.meaning for marking in scene.markings if marking.meaning and cell in marking.cells]
        return ", ".join(words)


def _is_command(event: QKeyEvent) -> bool:
    return bool(event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier))
