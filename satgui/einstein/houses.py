"""The row of houses, with what the search has put in each."""

from functools import lru_cache, partial

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFontMetricsF,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPolygonF,
)
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from puzzles.einstein import grid
from puzzles.einstein.puzzle import POSITION, Category, Item
from satgui.einstein import painting
from satgui.einstein.grid_view import ARROWS
from satgui.einstein.stamps import stamp
from satgui.einstein.state import PuzzleState
from satgui.ui import theme
from satgui.ui.painting import box, pen
from satgui.ui.theme import colours
from satgui.ui.widgets import tooltip
from satgui.workbench.focus import Focus
from solvers.arrays import TRUE, UNASSIGNED
from solvers.wording import listed

Slot = tuple[int, int]  # category, position

_ROW_HEIGHTS = 19, 38
_HOUSE_WIDTHS = 56, 170
# Roofs in the colours that the puzzle names, a little softer than the pure ones.
_PAINTS = {
    **{"red": "#d9483b", "green": "#3f9e5a", "blue": "#3f74d8", "yellow": "#f0c93a", "purple": "#8e5bc0"},
    **{"orange": "#ee8a2f", "pink": "#f09bb9", "brown": "#93623c", "black": "#2b2d33", "ivory": "#f5edd0"},
}


class Houses(QWidget):
    def __init__(self, state: PuzzleState, focus: Focus) -> None:
        super().__init__()
        self._state, self._focus = state, focus
        self._cursor = (0, 0)  # row, position
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Houses")
        state.edited.connect(self._reshape)
        for signal in (state.moved, state.selected, focus.changed):
            signal.connect(self.update)
        self._reshape()

    def height_for(self, row_height: int) -> int:
        return int(row_height * (len(self._rows) + self._roof_rows) + 18)

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def text_at(self, category: int, position: int) -> str:
        """What the slot holds, in words."""
        true, possible = self._contents((category, position))
        if len(true) == 1:
            return true[0]
        if true:
            return f"{listed(true)} at once"
        return f"could be {listed(possible, 'or')}" if possible else "no value"

    def slot_rect(self, row: int, position: int) -> QRectF:
        left, top, width, height = self._geometry()
        return QRectF(left + position * width, top + row * height, width, height).adjusted(
            self._gap + 3, 1.5, -self._gap - 3, -1.5
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_houses(painter)
            self._draw_slots(painter)
            for position, item in self._state.board.touched:
                if position.category == POSITION:
                    rect = self.slot_rect(self._rows.index(item.category), position.value)
                    box(painter, rect, None, pen(colours.accent, 2))
            if self.hasFocus() and self._rows:
                ring = self.slot_rect(*self._cursor).adjusted(-2, -1.5, 2, 1.5)
                box(painter, ring, None, pen(colours.text, 1, dashed=True), 6)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            found = self._slot_at(event.pos())
            QToolTip.showText(event.globalPos(), tooltip(self._described(*found)) if found else "", self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if found := self._slot_at(event.position().toPoint()):
            self._go_to(*found)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in ARROWS or not self._rows:
            super().keyPressEvent(event)
            return
        down, right = ARROWS[Qt.Key(event.key())]
        self._go_to(
            (self._cursor[0] + down) % len(self._rows), (self._cursor[1] + right) % self._state.puzzle.size
        )

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        snapshot, puzzle = self._state.snapshot, self._state.puzzle
        if snapshot is None or not self._rows:
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for item, variable in zip(
            puzzle.items(self._rows[self._cursor[0]]), self._variables(*self._cursor), strict=True
        ):
            self._focus.add_variable_actions(
                menu.addMenu(puzzle.name(item).replace("&", "&&")), snapshot, variable
            )
        menu.popup(self.mapToGlobal(self.slot_rect(*self._cursor).bottomLeft().toPoint()))

    def _reshape(self) -> None:
        puzzle = self._state.puzzle
        self._rows = grid.axes(puzzle)[1:]
        self.roofed = puzzle.anchor is None and puzzle.place in (
            "house",
            "home",
            "cottage",
            "villa",
            "cabin",
        )
        self._roof_rows = 1.6 if self.roofed else 1.1
        self._gap = 5 if puzzle.size < 8 else 1.5
        metrics = QFontMetricsF(theme.font(12))
        widest = max(metrics.horizontalAdvance(each.name) for each in puzzle.categories)
        self._label_width = min(widest, 110) + 10
        self._cursor = (0, 0)
        self.setMinimumSize(
            int(self._label_width + puzzle.size * _HOUSE_WIDTHS[0]), self.height_for(_ROW_HEIGHTS[0])
        )
        self.update()

    def _geometry(self) -> tuple[float, float, float, float]:
        """The corner of the first slot, and the width of a house and the height of a row."""
        size, rows = self._state.puzzle.size, len(self._rows) + self._roof_rows
        width = min((self.width() - self._label_width - 4) / size, _HOUSE_WIDTHS[1])
        height = min((self.height() - 18) / rows, _ROW_HEIGHTS[1])
        left = max(self._label_width, (self.width() - width * size) / 2)
        return left, (self.height() - height * rows) / 2 + height * self._roof_rows - 2, width, height

    def _contents(self, slot: Slot) -> tuple[list[str], list[str]]:
        """The values that are true in a slot, and those that are still open."""
        values = self._state.puzzle.categories[slot[0]].values
        column = self._state.board.placements[slot[0], :, slot[1]].tolist()
        true, possible = (
            [name for name, value in zip(values, column, strict=True) if value == wanted]
            for wanted in (TRUE, UNASSIGNED)
        )
        return true, possible

    def _draw_houses(self, painter: QPainter) -> None:
        """The empty houses, and the names of the rows."""
        puzzle = self._state.puzzle
        left, top, width, height = self._geometry()
        roof = height * self._roof_rows - 4
        size = QSizeF(width - 2 * self._gap, roof + height * len(self._rows) + 9)
        for position in range(puzzle.size):
            corner = QPointF(left + position * width + self._gap, top - 4 - roof)
            paint, solved = self._paint(position), self._state.board.solution is not None
            key = puzzle.name(Item(POSITION, position)), puzzle.anchor, roof, solved, paint and paint.rgb()
            stamp(painter, [corner], size, key, partial(self._draw_house, position, roof))
        painter.setFont(theme.font(12))
        for row, category in enumerate([puzzle.anchor, *self._rows], -1):
            if category is not None:
                label = QRectF(left - self._label_width, top + row * height, self._label_width - 6, height)
                painting.line(painter, label, puzzle.categories[category].name, colours.muted, painting.RIGHT)

    def _draw_slots(self, painter: QPainter) -> None:
        puzzle, clue = self._state.puzzle, self._state.selected_clue
        _, _, width, height = self._geometry()
        named = set(clue.items) if clue else set()
        painter.setFont(theme.font(int(min(14, height * 0.48 + 1.5, width / 9 + 4)), bold=width > 80))
        for row, category in enumerate(self._rows):
            table, first = self._state.board.placements[category], self.slot_rect(row, 0)
            repeated = ((table == TRUE).sum(axis=1) > 1)[:, None] & (table == TRUE)
            shared = (
                puzzle.categories[category].values,
                [item.value for item in named if item.category == category],
            )
            for position, truth in enumerate(
                zip(table.T.tolist(), repeated.any(axis=0).tolist(), strict=True)
            ):
                corner = first.topLeft() + QPointF(position * width, 0)
                draw = partial(self._draw_slot, (category, position), named)
                stamp(painter, [corner], first.size(), repr((shared, truth)), draw)

    def _draw_house(self, position: int, roof: float, painter: QPainter, whole: QRectF) -> None:
        puzzle, body = self._state.puzzle, whole.adjusted(0, roof, 0, 0)
        solved = self._state.board.solution is not None
        outline = pen(colours.good if solved else colours.strong_border)
        paint = self._paint(position)
        fill = paint or colours.hover
        head = QRectF(body.x(), body.y() - roof, body.width(), roof)
        if self.roofed:
            box(painter, body.adjusted(0, -2, 0, 0), colours.raised, outline, 4)
            eaves, ridge = min(self._gap - 1.5, 3), body.width() * 0.2
            corners = [
                (head.left() - eaves, head.bottom()),
                (head.left() + ridge, head.top() + 6),
                (head.right() - ridge, head.top() + 6),
                (head.right() + eaves, head.bottom()),
            ]
            edge = pen(paint.darker(125) if paint and paint.lightness() > 60 else colours.strong_border)
            box(
                painter,
                QRectF(head.right() - ridge - 0.16 * body.width(), head.top(), 0.09 * body.width(), 10),
                fill.darker(112),
                edge,
                1,
            )
            painter.setBrush(fill)
            painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
            head.setTop(head.top() + 6)
        else:
            box(painter, body.adjusted(0, -roof, 0, 0), colours.raised, outline, 7)
            box(painter, head.adjusted(3, 3, -3, 0), fill)
            head.adjust(4, 3, -4, 0)
        ink = colours.text if paint is None else QColor("#1b2130" if _is_light(paint) else "#ffffff")
        painter.setFont(theme.font(int(min(15, head.height() * 0.5 + 2, head.width() / 9 + 5)), bold=True))
        name = str(position + 1) if puzzle.anchor is None else puzzle.name(Item(POSITION, position))
        painting.line(painter, head, name, ink)

    def _paint(self, position: int) -> QColor | None:
        category = _colour_category(self._state.puzzle.categories)
        true = [] if category is None else self._contents((category, position))[0]
        return QColor(_PAINTS.get(true[0].casefold(), true[0])) if len(true) == 1 else None

    def _draw_slot(self, slot: Slot, named: set[Item], painter: QPainter, rect: QRectF) -> None:
        true, possible = self._contents(slot)
        column = self._state.board.placements[slot[0], :, slot[1]]
        lit = any(item.category == slot[0] and column[item.value] == TRUE for item in named)
        inner = rect.adjusted(2, 0, -2, 0)
        if len(true) == 1:
            twice = np.count_nonzero(self._state.board.placements[slot[0], column.argmax()] == TRUE) > 1
            fill = colours.bad_soft if twice else colours.accent_soft if lit else colours.surface
            edge = colours.bad if twice else colours.accent if lit else colours.border
            box(
                painter,
                rect,
                fill,
                pen(edge, 1, dashed=bool(twice)),
            )
            painting.line(painter, inner, true[0], colours.text)
        elif true or not possible:
            box(
                painter,
                rect,
                colours.bad_soft if true else None,
                pen(colours.bad, 1, dashed=True),
            )
            both = " + ".join(true)
            fits = painter.fontMetrics().horizontalAdvance(both) <= inner.width()
            painting.line(painter, inner, (both if fits else f"{len(true)} values") or "none", colours.bad)
        else:
            self._draw_candidates(painter, rect, slot, named, possible)

    def _draw_candidates(
        self, painter: QPainter, rect: QRectF, slot: Slot, named: set[Item], possible: list[str]
    ) -> None:
        """The last two or three by name if they fit; otherwise a dot for each value, tiny once ruled out."""
        font, few = painter.font(), " / ".join(possible)
        painter.setFont(theme.font(11))
        if (
            len(possible) < min(4, self._state.puzzle.size)
            and painter.fontMetrics().horizontalAdvance(few) < rect.width()
        ):
            painting.line(painter, rect, few, colours.muted)
        else:
            column = self._state.board.placements[slot[0], :, slot[1]].tolist()
            pitch = min(11, (rect.width() - 4) / len(column))
            painter.setPen(Qt.PenStyle.NoPen)
            for value, truth in enumerate(column):
                centre = QPointF(
                    rect.center().x() + pitch * (value - (len(column) - 1) / 2), rect.center().y()
                )
                open_ = truth == UNASSIGNED
                painter.setBrush(
                    colours.accent
                    if open_ and Item(slot[0], value) in named
                    else colours.strong_border
                    if open_
                    else colours.border
                )
                radius = pitch * (0.25 if open_ else 0.1)
                painter.drawEllipse(centre, radius, radius)
        painter.setFont(font)

    def _slot_at(self, point: QPoint) -> tuple[int, int] | None:
        left, top, width, height = self._geometry()
        row, position = int((point.y() - top) // height), int((point.x() - left) // width)
        return (
            (row, position)
            if 0 <= row < len(self._rows) and 0 <= position < self._state.puzzle.size
            else None
        )

    def _variables(self, row: int, position: int) -> list[int]:
        size = self._state.puzzle.size
        return [(row * size + value) * size + position for value in range(size)]

    def _described(self, row: int, position: int) -> str:
        puzzle, category = self._state.puzzle, self._rows[row]
        where = puzzle.name(Item(POSITION, position))
        held = f"{puzzle.categories[category].name}: {self.text_at(category, position)}"
        return f"{where[:1].upper()}{where[1:]}, {held}"

    def _go_to(self, row: int, position: int) -> None:
        self._cursor = row, position
        self.setAccessibleDescription(self._described(row, position))
        if self._state.snapshot:
            self._focus.select(variables=self._variables(row, position))
        self.update()


def _is_light(colour: QColor) -> bool:
    return 0.3 * colour.redF() + 0.59 * colour.greenF() + 0.11 * colour.blueF() > 0.58


@lru_cache(maxsize=8)
def _colour_category(categories: tuple[Category, ...]) -> int | None:
    """The first category whose values are all colours."""
    return next(
        (
            at
            for at, each in enumerate(categories)
            if all(v.isalpha() and QColor.isValidColorName(v) for v in each.values)
        ),
        None,
    )
