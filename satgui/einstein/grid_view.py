"""The tick-and-cross grid. It only draws, and turns clicks and keys into requests."""

from collections.abc import Iterable, Mapping
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QFontMetricsF,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from puzzles.einstein import grid
from puzzles.einstein.grid import Cell, Marks
from puzzles.einstein.puzzle import POSITION, Item, Puzzle
from satgui.einstein import painting
from satgui.einstein.painting import BLANK, CROSS, FAINT_CROSS, TICK
from satgui.einstein.stamps import stamp
from satgui.ui import theme
from satgui.ui.painting import box, pen
from satgui.ui.theme import colours
from satgui.ui.widgets import tooltip
from solvers.arrays import FALSE, TRUE, Array

_SIDES = 11, 44  # of a cell, in pixels
_BAND = 15  # the strip that names a category
ARROWS = {
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
}
_KEYS = {
    Qt.Key.Key_X: False,
    Qt.Key.Key_O: True,
    Qt.Key.Key_Return: True,
    Qt.Key.Key_Enter: True,
    Qt.Key.Key_Delete: None,
    Qt.Key.Key_Backspace: None,
}


class GridView(QAbstractScrollArea):
    """The columns run through the axes and the rows back again, so the blocks form a staircase."""

    requested = Signal(object, object)  # a cell, and True, False or None for a tick, a cross or a blank

    def __init__(self, puzzle: Puzzle, name: str) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(200, 160)
        self.viewport().setMouseTracking(True)
        self._zoom = 0
        self.set_puzzle(puzzle)

    def set_puzzle(self, puzzle: Puzzle) -> None:
        self._puzzle, axes = puzzle, grid.axes(puzzle)
        self._columns = [item for axis in axes[:-1] for item in puzzle.items(axis)]
        self._rows = [item for axis in axes[:0:-1] for item in puzzle.items(axis)]
        self._column_of = {item: at for at, item in enumerate(self._columns)}
        self._row_of = {item: at for at, item in enumerate(self._rows)}
        blocks = np.arange(len(self._rows)) // puzzle.size
        self._exists = blocks[:, None] + blocks[None, :] < len(axes) - 1
        self.table = np.zeros(self._exists.shape, np.int8)
        self._lights: Mapping[str, Iterable[Cell]] = {}
        self._cursor = (0, 0)
        self._pointed: tuple[int, int] | None = None
        self._fit()

    def mark_at(self, cell: Cell) -> int:
        return int(self.table[self._place(cell)])

    def show_marks(self, marks: Marks) -> None:
        table, size = np.zeros_like(self.table), self._puzzle.size
        for row, column in (self._place(cell) for cell, ticked in marks.items() if ticked):
            top, left = row - row % size, column - column % size
            table[row, left : left + size] = table[top : top + size, column] = FAINT_CROSS
        for cell, ticked in marks.items():
            table[self._place(cell)] = TICK if ticked else CROSS
        self.table = table
        self.viewport().update()

    def show_placements(self, placements: Array) -> None:
        """Two values are ticked if some position has both, and crossed if none can."""
        where = np.concatenate((placements, np.eye(self._puzzle.size, dtype=np.int8)[None]))  # POSITION is -1
        rows, columns = (
            where[tuple(np.array(items, int).reshape(-1, 2).T)] for items in (self._rows, self._columns)
        )
        ticked = (rows == TRUE) @ (columns == TRUE).T
        possible = (rows != FALSE) @ (columns != FALSE).T
        self.table = np.where(ticked, TICK, np.where(possible, BLANK, CROSS)) * self._exists
        self.viewport().update()

    def light(self, **cells: Iterable[Cell]) -> None:
        """Cells to stand out, as `new`, `used`, `wrong` or `chosen`."""
        self._lights = {
            kind: [cell for cell in each if cell[1] in self._row_of and cell[0].category != cell[1].category]
            for kind, each in cells.items()
        }
        self.viewport().update()

    def reveal(self, cell: Cell) -> None:
        self._scroll_to(*self._place(cell))

    def zoom(self, by: int) -> None:
        self._zoom = max(0, min(self._zoom + by, 6))
        self._fit()

    def cell_rect(self, cell: Cell) -> QRectF:
        return self._rect(*self._place(cell))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            if not self._rows:
                painting.line(
                    painter, QRectF(self.viewport().rect()), "Add a category to get a grid.", colours.muted
                )
                return
            area = QRectF(self.viewport().rect())
            area.setTopLeft(QPointF(self._left - 1, self._top - 1))
            painter.setClipRect(area)
            self._draw_blocks(painter)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_marks(painter)
            for sideways in (False, True):
                self._draw_labels(painter, sideways)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            place = self._place_at(event.pos())
            QToolTip.showText(event.globalPos(), tooltip(self._described(*place)) if place else "", self)
            return True
        if event.type() == QEvent.Type.Leave:
            self._point(None)
        return super().viewportEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point(self._place_at(event.position().toPoint()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if place := self._place_at(event.position().toPoint()):
            self._go_to(*place)
            if event.button() == Qt.MouseButton.RightButton:
                self._request(None if self.table[place] == TICK else True)
            else:
                self._cycle()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1 if event.angleDelta().y() > 0 else -1)
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if not self._rows:
            super().keyPressEvent(event)
        elif key in ARROWS:
            row, column = (at + by for at, by in zip(self._cursor, ARROWS[key], strict=True))
            if 0 <= row < len(self._rows) and 0 <= column < len(self._columns) and self._exists[row, column]:
                self._go_to(row, column)
        elif key == Qt.Key.Key_Space:
            self._cycle()
        elif key in _KEYS:
            self._request(_KEYS[key])
        elif event.text() in ("+", "=", "-"):
            self.zoom(-1 if event.text() == "-" else 1)
        else:
            super().keyPressEvent(event)

    def _place(self, cell: Cell) -> tuple[int, int]:
        return self._row_of[cell[1]], self._column_of[cell[0]]

    def _name(self, item: Item) -> str:
        return (
            str(item.value + 1)
            if item.category == POSITION and self._puzzle.anchor is None
            else self._puzzle.name(item)
        )

    def _title(self, axis: int) -> str:
        category = self._puzzle.anchor if axis == POSITION else axis
        return self._puzzle.place.capitalize() if category is None else self._puzzle.categories[category].name

    def _fit(self) -> None:
        count, area = max(len(self._rows), 1), self.maximumViewportSize()
        for side in range(_SIDES[1], _SIDES[0] - 1, -1):
            self._side = side + 4 * self._zoom
            self._font = theme.font(max(10, min(13, side * 2 // 3)))
            metrics = QFontMetricsF(self._font)
            self._left, self._top = (
                int(
                    min(max((metrics.horizontalAdvance(self._name(item)) for item in items), default=0), most)
                )
                + _BAND
                + 10
                for items, most in ((self._rows, 60 + 2 * side), (self._columns, 24 + 2.5 * side))
            )
            if (
                self._left + count * side + 2 <= area.width()
                and self._top + count * side + 2 <= area.height()
            ):
                break
        cramped = {
            item.category
            for item in self._columns
            if metrics.horizontalAdvance(self._name(item)) > self._side - 2
        }
        self._upright = {item.category for item in self._columns} - cramped
        self._margin = max(0, (area.width() - self._left - count * self._side) // 2)
        self._left += self._margin
        view = self.viewport().size()
        for bar, room in (
            (self.horizontalScrollBar(), view.width() - self._left),
            (self.verticalScrollBar(), view.height() - self._top),
        ):
            bar.setRange(0, max(0, count * self._side + 2 - room))
            bar.setPageStep(room)
            bar.setSingleStep(self._side)
        self.viewport().update()

    def _rect(self, row: int, column: int, rows: int = 1, columns: int = 1) -> QRectF:
        x = self._left + column * self._side - self.horizontalScrollBar().value()
        y = self._top + row * self._side - self.verticalScrollBar().value()
        return QRectF(x, y, columns * self._side, rows * self._side)

    def _visible(self) -> tuple[range, range]:
        view = self.viewport()
        rows, columns = (
            range(bar.value() // self._side, min(len(self._rows), (bar.value() + room) // self._side + 1))
            for bar, room in (
                (self.verticalScrollBar(), view.height() - self._top),
                (self.horizontalScrollBar(), view.width() - self._left),
            )
        )
        return rows, columns

    def _place_at(self, point: QPoint) -> tuple[int, int] | None:
        corner = self._rect(0, 0)
        row, column = int((point.y() - corner.y()) // self._side), int((point.x() - corner.x()) // self._side)
        inside = point.x() >= self._left and point.y() >= self._top and max(row, column) < len(self._rows)
        return (row, column) if inside and self._exists[row, column] else None

    def _guide(self) -> tuple[int, int] | None:
        return self._pointed or (self._cursor if self.hasFocus() else None)

    def _draw_blocks(self, painter: QPainter) -> None:
        size, count = self._puzzle.size, len(self._rows)
        if guide := self._guide():
            painter.fillRect(self._rect(guide[0], 0, 1, guide[1] + 1), colours.hover)
            painter.fillRect(self._rect(0, guide[1], guide[0] + 1, 1), colours.hover)
        fills = {
            "chosen": colours.accent_soft,
            "used": colours.warning_soft,
            "new": colours.accent_soft,
            "wrong": colours.bad_soft,
        }
        for kind, cells in self._lights.items():
            for cell in cells:
                painter.fillRect(self.cell_rect(cell), fills[kind])
        corner, side = self._rect(0, 0), self._side
        thin: list[QLineF] = []
        thick: list[QLineF] = []
        for at in range(count + 1):
            reach = (count - max(at - 1, 0) // size * size) * side
            x, y = corner.x(), corner.y()
            lines = (
                QLineF(x, y + at * side, x + reach, y + at * side),
                QLineF(x + at * side, y, x + at * side, y + reach),
            )
            (thin if at % size else thick).extend(lines)
        for colour, lines_ in ((colours.border, thin), (colours.muted, thick)):
            painter.setPen(colour)
            painter.drawLines(lines_)

    def _draw_marks(self, painter: QPainter) -> None:
        rows, columns = self._visible()
        shown, side = self.table[rows.start : rows.stop, columns.start : columns.stop], self._side
        corner = self._rect(rows.start, columns.start)
        x, y = corner.x(), corner.y()
        for mark in (FAINT_CROSS, CROSS, TICK):
            places = np.argwhere(shown == mark).tolist()
            corners = [QPointF(x + column * side, y + row * side) for row, column in places]
            stamp(painter, corners, corner.size(), mark, partial(painting.mark, mark))
        outlines = {
            "used": pen(colours.warning, 1.3, dashed=True),
            "new": pen(colours.accent, 2),
            "wrong": pen(colours.bad, 2),
            "chosen": pen(colours.accent, 1),
        }
        for kind, cells in self._lights.items():
            for cell in cells:
                box(
                    painter,
                    self.cell_rect(cell).adjusted(1, 1, 0, 0),
                    None,
                    outlines[kind],
                    side / 2 if kind == "wrong" else 2,
                )
        if self.hasFocus():
            box(
                painter,
                self._rect(*self._cursor).adjusted(0.5, 0.5, 0.5, 0.5),
                None,
                pen(colours.text, 1.5),
                1,
            )

    def _draw_labels(self, painter: QPainter, sideways: bool) -> None:
        """The names of the rows, or turned sideways, of the columns. They do not scroll away."""
        items, side, size = self._columns if sideways else self._rows, self._side, self._puzzle.size
        corner, guide, view = self._rect(0, 0), self._guide(), QRectF(self.viewport().rect())
        lit = {cell[0 if sideways else 1] for kind in ("new", "wrong") for cell in self._lights.get(kind, ())}
        lit |= {items[guide[sideways]]} if guide else set()
        painter.setClipRect(
            view.adjusted(self._left, 0, 0, 0) if sideways else view.adjusted(0, self._top, 0, 0)
        )
        visible = self._visible()[sideways]
        painter.setFont(theme.font(10, bold=True))
        for first in range(visible.start - visible.start % size, visible.stop, size):
            painter.save()
            if sideways:
                painter.translate(corner.x() + first * side, 0)
            else:
                painter.translate(self._margin, corner.y() + (first + size) * side)
                painter.rotate(-90)
            band = QRectF(1.5, 0, size * side - 2, _BAND)
            box(painter, band, colours.hover, radius=3)
            painting.line(painter, band, self._title(items[first].category), colours.muted)
            painter.restore()
        painter.setFont(self._font)
        for at in visible:
            name, colour = self._name(items[at]), colours.accent if items[at] in lit else colours.text
            if not sideways:
                start = self._margin + _BAND + 2
                painting.line(
                    painter,
                    QRectF(start, corner.y() + at * side, self._left - start - 4, side + 1),
                    name,
                    colour,
                    painting.RIGHT,
                )
            elif items[at].category in self._upright:
                painting.line(
                    painter, QRectF(corner.x() + at * side - 1, self._top - 18, side + 3, 16), name, colour
                )
            else:
                painter.save()
                painter.translate(corner.x() + at * side, self._top - 4)
                painter.rotate(-90)
                painting.line(
                    painter, QRectF(0, 0, self._top - _BAND - 5, side + 1), name, colour, painting.LEFT
                )
                painter.restore()

    def _described(self, row: int, column: int) -> str:
        state = ("blank", "tick", "cross", "ruled out by a tick")[self.table[row, column]]
        return (
            f"{self._puzzle.label(self._rows[row])} and {self._puzzle.label(self._columns[column])}: {state}"
        )

    def _point(self, place: tuple[int, int] | None) -> None:
        if place != self._pointed:
            self._pointed = place
            self.viewport().update()

    def _go_to(self, row: int, column: int) -> None:
        self._cursor, self._pointed = (row, column), None
        self._scroll_to(row, column)
        self.setAccessibleDescription(self._described(row, column))
        self.viewport().update()

    def _scroll_to(self, row: int, column: int) -> None:
        for bar, at in ((self.verticalScrollBar(), row), (self.horizontalScrollBar(), column)):
            if not bar.value() <= at * self._side <= bar.value() + bar.pageStep() - self._side - 2:
                bar.setValue(at * self._side - bar.pageStep() // 2)

    def _cycle(self) -> None:
        self._request({CROSS: True, TICK: None}.get(int(self.table[self._cursor]), False))

    def _request(self, mark: bool | None) -> None:
        row, column = self._cursor
        self.requested.emit((self._columns[column], self._rows[row]), mark)
        self.setAccessibleDescription(self._described(row, column))
