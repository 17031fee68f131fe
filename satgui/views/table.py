"""The tables of the views. Qt scrolls and lays them out, and their cells are painted from the snapshot."""

from collections.abc import Sequence
from time import thread_time
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    QPointF,
    QRectF,
    Qt,
)
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from satgui import glossary
from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.legend import Key
from satgui.ui.theme import colours, faded
from satgui.ui.widgets import tooltip
from satgui.views import symbols
from satgui.views.keys import BREAKPOINT_KEY
from satgui.views.search_view import Pointable, SearchView
from satgui.views.wording import Item, describe

Index = QModelIndex | QPersistentModelIndex

_GUTTER, _PADDING = 18, 6


class Column(NamedTuple):
    title: str
    width: float  # 0 shares what the others leave
    align: float = painting.LEFT
    tip: str = ""  # by default, the meaning of the terms in its title


class Rows(Pointable, QTableView):
    """A subclass sets the columns and the count, and paints the cells."""

    row_height, gutter = 21, 0

    def __init__(self, view: SearchView, name: str) -> None:
        self.count, self.empty_text = 0, ""
        self.columns: Sequence[Column] = [Column("", 0)]
        super().__init__(view, name)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setItemDelegate(_Cells(self))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.NoSelection)  # the workspace's focus holds the selection
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerItem)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(1)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.row_height)

    def draw_cell(self, painter: QPainter, snapshot: Snapshot, row: int, column: int, area: QRectF) -> None:
        raise NotImplementedError

    def item_of(self, row: int) -> Item:
        raise NotImplementedError

    @property
    def page(self) -> int:
        return max(self.viewport().height() // self.row_height, 1)

    def set_columns(self, columns: Sequence[Column]) -> None:
        if columns != self.columns:
            self._model.beginResetModel()
            self.columns = columns
            self._model.endResetModel()
            self._share_width()

    def set_count(self, count: int) -> None:
        """Rows come and go at the end, which leaves the scrolling alone."""
        model, earlier = self._model, self.count
        if count > earlier:
            model.beginInsertRows(QModelIndex(), earlier, count - 1)
            self.count = count
            model.endInsertRows()
        elif count < earlier:
            model.beginRemoveRows(QModelIndex(), count, earlier - 1)
            self.count = count
            model.endRemoveRows()
        self.updateGeometries()

    def scroll_to(self, row: int) -> None:
        """A far jump puts the row in the middle."""
        top, hints = self.rowAt(0), self.ScrollHint
        near = top - 1 <= row <= top + self.page
        self.scrollTo(self._model.index(row, 0), hints.EnsureVisible if near else hints.PositionAtCenter)

    def area_of(self, row: int) -> QRectF:
        return QRectF(0, self.rowViewportPosition(row), self.viewport().width(), self.row_height)

    def row_at(self, point: QPointF) -> int | None:
        row = self.rowAt(int(point.y()))
        return None if row < 0 else row

    def viewportEvent(self, event: QEvent) -> bool:
        return self.event(event) if isinstance(event, QHelpEvent) else super().viewportEvent(event)

    def follow_view(self) -> None:
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        began = thread_time()
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            if self.view.snapshot and not self.count:
                self.explain_emptiness(painter, self.empty_text)
            self.finish_painting(painter, began)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()
        if self.view.snapshot:
            self.view.reveal(self.view.selection if any(self.view.selection) else self.view.touched)

    def _share_width(self) -> None:
        """The columns shrink together when room is short."""
        room, fixed = self.viewport().width() - self.gutter, sum(column.width for column in self.columns)
        scale = min(1, 0.85 * room / max(fixed, 1))
        rest = (room - fixed * scale) / max(sum(not column.width for column in self.columns), 1)
        for place, column in enumerate(self.columns):
            width = int(column.width * scale or rest)
            self.setColumnWidth(place, width if place else width + self.gutter)


class _Model(QAbstractTableModel):
    """It gives the table its size and its titles, and screen readers its rows."""

    def __init__(self, rows: Rows) -> None:
        super().__init__(rows)
        self._rows = rows

    def rowCount(self, parent: Index | None = None) -> int:
        return self._rows.count

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self._rows.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.AccessibleTextRole and (snapshot := self._rows.view.snapshot):
            return describe(snapshot, self._rows.item_of(index.row()))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        title, _, align, tip = self._rows.columns[section]
        if role == Qt.ItemDataRole.TextAlignmentRole:
            side = Qt.AlignmentFlag.AlignRight if align == painting.RIGHT else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(tip or glossary.explained(title))
        return title if role == Qt.ItemDataRole.DisplayRole else None


class _Cells(QStyledItemDelegate):
    def __init__(self, rows: Rows) -> None:
        super().__init__(rows)
        self._rows = rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if snapshot := self._rows.view.snapshot:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._rows.draw_cell(painter, snapshot, index.row(), index.column(), QRectF(option.rect))


def shade(painter: QPainter, area: QRectF, selected: bool, touched: bool) -> None:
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
    Key("this step", lambda painter, area: shade(painter, area, False, True)),
    Key("selected", lambda painter, area: shade(painter, area, True, False)),
]


class Table(Rows):
    """Each row is one item, which can be selected."""

    gutter = _GUTTER  # for the marks

    def __init__(self, view: SearchView, name: str, titled: bool = True) -> None:
        super().__init__(view, name)
        self.current = -1
        self.horizontalHeader().setVisible(titled)
        self.horizontalHeader().setStyleSheet(f"::section:first {{ padding-left: {_GUTTER + _PADDING}px; }}")

    def draw_content(
        self, painter: QPainter, snapshot: Snapshot, row: int, column: int, area: QRectF
    ) -> None:
        raise NotImplementedError

    def is_among(self, item: Item, others: Item) -> bool:
        if item.clauses:
            return item.clauses[0] in others.clauses
        return item.variables == others.variables if item.note else item.variables[0] in others.variables

    def mark_keys(self) -> list[Key]:
        return [*_ROW_KEYS, BREAKPOINT_KEY] if self.view.focus.breakpoints.watching else _ROW_KEYS

    def draw_cell(self, painter: QPainter, snapshot: Snapshot, row: int, column: int, area: QRectF) -> None:
        if column == 0:
            self._draw_marks(painter, row)
            area.setLeft(area.left() + self.gutter)
        self.draw_content(painter, snapshot, row, column, area.adjusted(_PADDING, 0, -_PADDING, 0))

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

    def rewind(self) -> None:
        self.current = -1
        self.scrollToTop()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self.row_at(event.position())
        super().mousePressEvent(event)
        self.current = self.current if row is None else row

    def _draw_marks(self, painter: QPainter, row: int) -> None:
        view, watched = self.view, self.view.focus.breakpoints
        area, item = self.area_of(row), self.item_of(row)
        if row % 2:
            painter.fillRect(area, colours.raised)
        selected = any(view.selection) and self.is_among(item, view.selection)
        shade(painter, area, selected, not item.note and self.is_among(item, view.touched))
        if not item.note and (
            watched.clauses.intersection(item.clauses) or watched.variables.intersection(item.variables)
        ):
            symbols.mark_breakpoint(painter, QPointF(15, area.center().y()))
