"""Virtual lists and tables: only the rows in sight cost anything."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.legend import Key
from satgui.ui.theme import colours, faded
from satgui.views import symbols
from satgui.views.keys import BREAKPOINT_KEY
from satgui.views.search_view import Canvas, SearchView
from satgui.views.wording import Item

SCROLL_BAR = 10
GUTTER = 24


class Rows(Canvas):
    """Rows of one height, with a scroll bar."""

    row_height = 21
    header_height = 0

    def __init__(self, view: SearchView, name: str) -> None:
        super().__init__(view, name)
        self.count = 0
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self.scroll_bar.setAccessibleName(f"Scroll: {name}")
        self.scroll_bar.valueChanged.connect(lambda: self.update())

    @property
    def page(self) -> int:
        return max((self.height() - self.header_height) // self.row_height, 1)

    def set_count(self, count: int) -> None:
        self.count = count
        self.scroll_bar.setRange(0, max(count - self.page, 0))
        self.scroll_bar.setPageStep(self.page)
        self.scroll_bar.setVisible(count > self.page)

    def scroll_to(self, row: int) -> None:
        top = self.scroll_bar.value()
        if not top <= row < top + self.page:
            near = top - 1 <= row <= top + self.page
            self.scroll_bar.setValue(
                min(row, max(top, row - self.page + 1)) if near else row - self.page // 2
            )

    def rows_in_sight(self) -> range:
        top = self.scroll_bar.value()
        return range(top, min(top + self.page, self.count))

    def area_of(self, row: int) -> QRectF:
        top = self.header_height + (row - self.scroll_bar.value()) * self.row_height
        return QRectF(0, top, self.width() - SCROLL_BAR, self.row_height)

    def row_at(self, point: QPointF) -> int | None:
        row = self.scroll_bar.value() + int((point.y() - self.header_height) // self.row_height)
        return row if row in self.rows_in_sight() else None

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.scroll_bar.setGeometry(
            self.width() - SCROLL_BAR, self.header_height, SCROLL_BAR, self.height() - self.header_height
        )
        self.set_count(self.count)
        if self.view.snapshot:
            self.view.reveal(self.view.selection if any(self.view.selection) else self.view.touched)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.scroll_bar.event(event)


class Column(NamedTuple):
    title: str
    width: float  # 0 takes what the others leave
    align: float = painting.LEFT


def _shade(painter: QPainter, area: QRectF, selected: bool, touched: bool) -> None:
    """A selected row has a bar at its left, and one that the last step touched a pointer."""
    if selected or touched:
        painter.fillRect(area, colours.accent_soft if selected else faded(symbols.STEP, 0.13))
    if selected:
        painter.fillRect(QRectF(area.left(), area.top(), 2, area.height()), colours.accent)
    if touched:
        x, y = area.left() + 4, area.center().y()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(symbols.STEP)
        painter.drawPolygon([QPointF(x, y - 4), QPointF(x + 5, y), QPointF(x, y + 4)])


_ROW_KEYS = [
    Key("this step", lambda painter, area: _shade(painter, area, False, True)),
    Key("selected", lambda painter, area: _shade(painter, area, True, False)),
]


class Table(Rows):
    """A subclass sets `columns` and the count, and says what each row is."""

    header_height = 22

    def __init__(self, view: SearchView, name: str) -> None:
        super().__init__(view, name)
        self.columns: Sequence[Column] = ()
        self.current = -1
        self.empty_text = ""
        self.header_clicked: Callable[[str], object] = lambda title: None

    def item_of(self, row: int) -> Item:
        raise NotImplementedError

    def draw_row(self, painter: QPainter, snapshot: Snapshot, row: int, cells: list[QRectF]) -> None:
        raise NotImplementedError

    def is_among(self, item: Item, others: Item) -> bool:
        if item.clauses:
            return item.clauses[0] in others.clauses
        return item.variables == others.variables if item.note else item.variables[0] in others.variables

    def mark_keys(self) -> list[Key]:
        return [*_ROW_KEYS, *[BREAKPOINT_KEY] * self.view.focus.breakpoints.watching]

    def draw(self, painter: QPainter, snapshot: Snapshot) -> None:
        view, spans, watched = self.view, self._spans(), self.view.focus.breakpoints
        if self.header_height:
            for column, (left, width) in zip(self.columns, spans, strict=True):
                cell = QRectF(left, 0, width, self.header_height - 2)
                painting.write(painter, cell, column.title, colours.muted, column.align)
            painter.fillRect(QRectF(0, self.header_height - 1, self.width(), 1), colours.border)
        for row in self.rows_in_sight():
            area, item = self.area_of(row), self.item_of(row)
            if row % 2:
                painter.fillRect(area, colours.raised)
            selected = any(view.selection) and self.is_among(item, view.selection)
            _shade(painter, area, selected, not item.note and self.is_among(item, view.touched))
            if not item.note and (
                watched.clauses.intersection(item.clauses) or watched.variables.intersection(item.variables)
            ):
                symbols.mark_breakpoint(painter, QPointF(15, area.center().y()))
            cells = [QRectF(left, area.top(), width, area.height()) for left, width in spans]
            self.draw_row(painter, snapshot, row, cells)
        if not self.count:
            self.explain_emptiness(painter, self.empty_text)

    def item_at(self, point: QPointF) -> Item | None:
        row = self.row_at(point)
        return None if row is None else self.item_of(row)

    def navigate(self, key: int) -> bool:
        keys, at = Qt.Key, self.current
        targets: dict[int, int] = {
            keys.Key_Up: at - 1,
            keys.Key_Down: at + 1,
            keys.Key_PageUp: at - self.page,
            keys.Key_PageDown: at + self.page,
            keys.Key_Home: 0,
            keys.Key_End: self.count,
        }
        if key not in targets or not self.count:
            return False
        row = min(max(targets[key], 0), self.count - 1)
        self.choose(self.item_of(row))
        self.go_to(row)
        return True

    def go_to(self, row: int) -> None:
        self.current = row
        self.scroll_to(row)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if point.y() >= self.header_height:
            row = self.row_at(point)
            super().mousePressEvent(event)
            self.current = self.current if row is None else row
            return
        for column, (left, width) in zip(self.columns, self._spans(), strict=True):
            if left <= point.x() < left + width + 8:
                self.header_clicked(column.title)

    def _spans(self) -> list[tuple[float, float]]:
        """The left edge and the width of each column. They shrink together when room is short."""
        room = self.width() - SCROLL_BAR - GUTTER
        fixed = sum(column.width for column in self.columns)
        scale = min(1, 0.78 * room / max(fixed, 1))
        spans, left = [], float(GUTTER)
        for column in self.columns:
            width = column.width * scale or room - fixed * scale
            spans.append((left, width - 8))
            left += width
        return spans
