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
from satgui.sudoku.figures import figure_of, held_with_figure
from satgui.sudoku.geometry import CLUE_ROOM, Geometry, rim_of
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
_AIM = 0.6  # of a cell


class Board(QWidget):
    selection_changed = Signal()
    typed = Signal(str, object)  # a character, and the modifiers that were held with a figure
    erased = Signal()
    confirmed = Signal()
    stacked = Signal()  # confirmed, with Shift
    dismissed = Signal()
    tool_turned = Signal(int)
    swept = Signal(int, int)  # a drag from the first cell has reached the second
    clicked_at = Signal(float, float)  # a row and a column; the centre of r1c1 is (0, 0)
    dragged = Signal()  # a drag has ended
    menu_wanted = Signal(QPoint)

    def __init__(self, puzzle: Puzzle, editable: bool = True) -> None:
        super().__init__()
        self.puzzle, self.scene = puzzle, Scene()
        self.cell = 0
        self.path: tuple[int, ...] = ()  # the selected cells, in order
        self.shows_regions = False
        self.traces = False  # a selection is a line, which may run diagonally, cross itself and be taken back
        self.needs_rim = False
        self.spotlight = 0
        self._before_click: tuple[int, ...] | None = None  # the selection, until a click turns out a drag
        self.previous: tuple[int, ...] = ()  # the selection before the last click
        self._editable = editable
        self._geometry: Geometry | None = None
        self._drag_from: int | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Sudoku board")
        self.setMinimumSize(200, 200)

    @property
    def selection(self) -> frozenset[int]:
        return frozenset(self.path)

    def shine_on(self, digit: int) -> None:
        self.spotlight = digit
        self.update()

    def show_scene(self, puzzle: Puzzle, scene: Scene) -> None:
        resized, self.puzzle, self.scene = puzzle.size != self.puzzle.size, puzzle, scene
        if resized:
            self._drag_from = None
            self.select((), 0)
        self._announce()
        self.update()

    def select(self, cells: Iterable[int], current: int) -> None:
        self.path, self.cell = tuple(cells), current
        self.selection_changed.emit()
        self._announce()
        self.update()

    def geometry_now(self) -> Geometry:
        ratio = self.devicePixelRatioF()
        rim = tuple(max(room, CLUE_ROOM) if self.needs_rim else room for room in rim_of(self.puzzle))
        fitting = Geometry.fitting(self.puzzle.size, self.width(), self.height(), ratio, self._editable, rim)
        if fitting != self._geometry or self._geometry is None:  # the one that is kept has its squares ready
            self._geometry = fitting
        return self._geometry

    def event(self, event: QEvent) -> bool:
        """On a large board candidates are only dots, so a tooltip spells them out. It names rules too."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            if self.path and figure_of(event):  # Ctrl with a figure would turn the page
                event.accept()
                return True
        elif isinstance(event, QHelpEvent) and (self.puzzle.size > 9 or self.puzzle.rules.extras):
            cell = self.geometry_now().cell_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), "" if cell is None else tooltip(self._describe(cell)), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        cursor = Cursor(
            self.cell, self.path, self.hasFocus(), self.shows_regions, self.traces, self.spotlight
        )
        with QPainter(self) as painter:
            Picture(painter, self.geometry_now(), self.puzzle, self.scene).draw(cursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cell, left = (
            self.geometry_now().cell_at(event.position()),
            event.button() == Qt.MouseButton.LeftButton,
        )
        extending = bool(event.modifiers() & _EXTENDING)
        self._before_click = self.path if left and not extending else None
        self._drag_from = cell if left else None
        if cell is None:
            self.select((), self.cell)
        elif left and extending:
            self._toggle(cell)
        elif left or cell not in self.path:
            self.select([cell], cell)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        geometry = self.geometry_now()
        cell = geometry.cell_at(event.position())
        if self._drag_from is None or cell is None or cell == self.cell:
            return
        # A diagonal stroke brushes the corners of the cells beside it.
        off_centre = (event.position() - geometry.squares[cell].center()).manhattanLength()
        if off_centre < _AIM * geometry.cell or not self.traces:
            self._before_click = None
            for step in _steps(self.puzzle.size, self.cell, cell):
                self.select([step] if self.shows_regions else self._extended(step), step)
                self.swept.emit(self._drag_from, step)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._before_click is not None:
            self.previous, self._before_click = self._before_click, None
            self.clicked_at.emit(*self.geometry_now().place_at(event.position()))
        elif self._drag_from is not None and not event.modifiers() & _EXTENDING:
            self.dragged.emit()
        self._drag_from = None

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.selection:
            centre = self.mapToGlobal(self.geometry_now().squares[self.cell].center().toPoint())
            self.menu_wanted.emit(event.globalPos() if event.reason() == event.Reason.Mouse else centre)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text, size = event.key(), event.text(), self.puzzle.size
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if figure := figure_of(event):
            self.ensure_selection()
            self.typed.emit(figure, held_with_figure(event))
        elif key in _MOVES or key in _JUMPS:
            self._move(key, shifted, bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))
        elif key in (Qt.Key.Key_Insert, Qt.Key.Key_Plus):
            self._toggle(self.cell)
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            self.select(range(size * size), self.cell)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.erased.emit()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            (self.stacked if shifted else self.confirmed).emit()
        elif key == Qt.Key.Key_Escape:
            self.dismissed.emit()
        elif key == Qt.Key.Key_Space:
            self.tool_turned.emit(-1 if shifted else 1)
        elif len(text) == 1 and (text.isalnum() or text in ".,") and not _is_command(event):
            self.ensure_selection()
            self.typed.emit(text.upper(), Qt.KeyboardModifier.NoModifier)
        else:
            super().keyPressEvent(event)

    def ensure_selection(self) -> None:
        if not self.selection:
            self.select({self.cell}, self.cell)

    def _toggle(self, cell: int) -> None:
        closes = self.traces and len(self.path) > 2 and cell == self.path[0] != self.path[-1]
        without = [each for each in self.path if each != cell]
        self.select([*self.path, cell] if closes or cell not in self.path else without, cell)

    def _extended(self, cell: int) -> tuple[int, ...]:
        if self.traces and self.path[-2:-1] == (cell,):
            return self.path[:-1]
        is_new = cell not in (self.path[-1:] if self.traces else self.path)
        return (*self.path, cell) if is_new else self.path

    def _move(self, key: int, extending: bool, passing: bool) -> None:
        size, (row, column) = self.puzzle.size, divmod(self.cell, self.puzzle.size)
        if key in _JUMPS:
            row, column = (
                min(size - 1, max(0, at + way * size))
                for at, way in zip((row, column), _JUMPS[key], strict=True)
            )
        elif self.selection:
            row, column = (row + _MOVES[key][0]) % size, (column + _MOVES[key][1]) % size
        cell = row * size + column
        self.select(
            self.path if passing and self.path else self._extended(cell) if extending else [cell], cell
        )

    def _announce(self) -> None:
        """Tell a screen reader about the current cell."""
        if (text := self._describe(self.cell)) != self.accessibleDescription():
            self.setAccessibleDescription(text)

    def _describe(self, cell: int) -> str:
        puzzle, scene = self.puzzle, self.scene
        entry = None if scene.hides_player else dict(puzzle.entries).get(cell)
        digit = scene.digits.get(cell) or puzzle.givens[cell] or entry
        words = [puzzle.rules.cell_name(cell), puzzle.symbol(digit) if digit else "empty"]
        if digit and digit == puzzle.givens[cell]:
            words.append("given")
        notes = {"candidates": puzzle.marks, "corner marks": puzzle.corners}
        small = {
            name: [mark for at, mark in each if at == cell and not scene.hides_player]
            for name, each in notes.items()
        }
        if scene.candidates is not None:
            small = {"candidates": (scene.candidates[cell].nonzero()[0] + 1).tolist()}
        words += [
            f"{name} {' '.join(map(puzzle.symbol, each))}"
            for name, each in small.items()
            if each and not digit
        ]
        words += [f"colour {number}" for at, number in puzzle.colours if at == cell]
        for rule in (rule for rule in puzzle.rules.extras if cell in rule.cells):
            words.append(f"{rule.noun} of {rule.value}" if rule.value else rule.noun)
        if puzzle.rules.jigsaw:
            words.append(f"region {puzzle.rules.regions[cell] + 1 or 'none'}")
        words += [marking.meaning for marking in scene.markings if marking.meaning and cell in marking.cells]
        return ", ".join(words)


def _steps(size: int, start: int, end: int) -> list[int]:
    """The cells that a quick stroke has passed over, and its end."""
    (row, column), (last_row, last_column) = divmod(start, size), divmod(end, size)
    down, right = last_row - row, last_column - column
    count = max(abs(down), abs(right))
    return [
        (row + round(down * n / count)) * size + column + round(right * n / count)
        for n in range(1, count + 1)
    ]


def _is_command(event: QKeyEvent) -> bool:
    return bool(event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier))
