"""A virtual table: it asks for a cell's text only when that cell is on the screen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    Qt,
    Signal,
)
from PySide6.QtGui import QIcon, QKeyEvent, QKeySequence, QPainter, QResizeEvent
from PySide6.QtWidgets import QApplication, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from satgui.ui.theme import colours, faded
from satgui.ui.widgets import tooltip
from solvers.experiments.export import inert

Sorting = tuple[str, bool]
"""A column's name, and whether it descends."""
Index = QModelIndex | QPersistentModelIndex

_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
ROW_HEIGHT = 24
_BAR = 54
_ICON = 22
_SAMPLED_ROWS = 12


@dataclass(frozen=True)
class Column:
    name: str
    title: str
    text: Callable[[int], str]  # of a row
    help: str = ""
    numeric: bool = False
    more_is_better: bool = False
    keep_end: bool = False  # of a text that is too long
    trailing: bool = False  # it may lie past the right edge, and takes no room from the others
    optional: bool = False  # it gives way when room is short
    icon: Callable[[int], QIcon] | None = None
    bar: Callable[[int], tuple[float, float, float]] | None = None  # a share between the ends of its interval
    colour: Callable[[int], str] | None = None  # the name of one of the theme's


class Table(QTableView):
    sorted = Signal()
    picked = Signal()  # by the user
    opened = Signal(int)  # a row, by double-click or Enter

    def __init__(self, name: str, sortable: bool = True) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.setStyleSheet("QTableView::corner { background: transparent; }")
        self.sorting: Sorting | None = None
        self._model = _Model(self)
        self._filling = False
        self._widths: dict[str, int] = {}
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(sortable)
        header.sectionClicked.connect(self.sort_by)
        self.doubleClicked.connect(lambda index: self.opened.emit(index.row()))
        self.selectionModel().selectionChanged.connect(lambda: None if self._filling else self.picked.emit())

    @property
    def columns(self) -> Sequence[Column]:
        return self._model.columns

    def shown_columns(self) -> list[Column]:
        return [column for place, column in enumerate(self.columns) if not self.isColumnHidden(place)]

    def selected_rows(self) -> list[int]:
        selection = self.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def fill(self, columns: Sequence[Column], rows: int, selected: Sequence[int] = ()) -> None:
        """The scroll position stays, and `selected` says where the selected rows are now."""
        self._filling = True
        if [each.name for each in columns] != [each.name for each in self.columns]:
            self._widths.clear()
        self._model.replace(columns, rows)
        if sorted(selected) != self.selected_rows():
            self._select(selected)
        self._filling = False
        self._measure()

    def sort_by(self, place: int) -> None:
        """Best first, then the reverse, then the table's own order."""
        column = self.columns[place]
        first, second = (column.name, column.more_is_better), (column.name, not column.more_is_better)
        self.sorting = second if self.sorting == first else None if self.sorting == second else first
        self.horizontalHeader().viewport().update()
        self.sorted.emit()

    def as_text(self) -> str:
        """The selected rows, for pasting into a spreadsheet."""
        lines = [[column.title for column in self.columns]]
        lines += [[column.text(row) for column in self.columns] for row in self.selected_rows()]
        return "".join(
            "\t".join(str(inert(" ".join(cell.split()))) for cell in line) + "\n" for line in lines
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        current = self.currentIndex()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and current.isValid():
            self.opened.emit(current.row())
        elif event.text() == "s" and current.isValid() and self.horizontalHeader().sectionsClickable():
            self.sort_by(current.column())
        elif event.key() == Qt.Key.Key_Escape:
            self.clearSelection()
        elif event.matches(QKeySequence.StandardKey.Copy):
            QApplication.clipboard().setText(self.as_text())
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Qt's would read every row."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _select(self, rows: Sequence[int]) -> None:
        model, selection, flags = self._model, QItemSelection(), QItemSelectionModel.SelectionFlag
        for row in rows:
            selection.select(model.index(row, 0), model.index(row, len(self.columns) - 1))
        self.selectionModel().select(selection, flags.ClearAndSelect)
        if rows:
            self.setAutoScroll(False)
            current = model.index(rows[0], max(self.currentIndex().column(), 0))
            self.selectionModel().setCurrentIndex(current, flags.NoUpdate)
            self.setAutoScroll(True)

    def _measure(self) -> None:
        """Columns only widen, or they would jitter as results come in."""
        metrics, before = self.fontMetrics(), dict(self._widths)
        rows = range(0, self._model.rows, max(self._model.rows // _SAMPLED_ROWS, 1))
        for column in self.columns:
            widest = max((metrics.horizontalAdvance(column.text(row)) for row in rows), default=0)
            widest += 14 + (_ICON if column.icon else 0) + (_BAR + 6 if column.bar else 0)
            title = self.horizontalHeader().fontMetrics().horizontalAdvance(column.title) + 14
            self._widths[column.name] = min(max(widest, title, before.get(column.name, 0)), 380)
        if self._widths != before:
            self._share_width()

    def _share_width(self) -> None:
        """Spare room is shared by all columns; when it is short, optional ones and long texts give way."""
        columns = [column for column in self.columns if not column.trailing]
        widths = [self._widths.get(column.name, 60) for column in columns]
        for place, column in reversed(list(enumerate(columns))):
            sorting = self.sorting is not None and self.sorting[0] == column.name
            hidden = column.optional and not sorting and sum(widths) > self.viewport().width()
            self.setColumnHidden(place, hidden)
            widths[place] = 0 if hidden else widths[place]
        spare = self.viewport().width() - sum(widths)
        for place, column in enumerate(self.columns[len(columns) :], len(columns)):
            self.setColumnWidth(place, max(self._widths.get(column.name, 60), spare))
            spare = min(spare, 0)
        slack = [
            0 if each.numeric else max(width - 170, 0) for each, width in zip(columns, widths, strict=True)
        ]
        for place, width in enumerate(widths):
            change = (
                spare // sum(map(bool, widths))
                if spare >= 0
                else max(spare * slack[place] // max(sum(slack), 1), -slack[place])
            )
            self.setColumnWidth(place, width + change)


class _Model(QAbstractTableModel):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.columns: Sequence[Column] = ()
        self.rows = 0
        self._table = table

    def replace(self, columns: Sequence[Column], rows: int) -> None:
        if len(columns) != len(self.columns) or rows < self.rows:
            self.beginResetModel()
            self.columns, self.rows = columns, rows
            self.endResetModel()
            return
        self.columns = columns
        if rows > self.rows:
            self.beginInsertRows(_ROOT, self.rows, rows - 1)
            self.rows = rows
            self.endInsertRows()
        self._table.viewport().update()
        self._table.horizontalHeader().viewport().update()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        column = self.columns[index.column()]
        if role == _ROLE.DisplayRole:
            return column.text(index.row())
        return tooltip(column.text(index.row())) if role == _ROLE.ToolTipRole and not column.numeric else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column, sorting = self.columns[section], self._table.sorting
        if role == _ROLE.DisplayRole:
            return (
                column.title + (" ▾" if sorting[1] else " ▴")
                if sorting and sorting[0] == column.name
                else column.title
            )
        if role == _ROLE.TextAlignmentRole:
            return _RIGHT if column.numeric else _LEFT
        return tooltip(column.help) if role == _ROLE.ToolTipRole else None


class _Delegate(QStyledItemDelegate):
    """Qt's own asks the model for seven roles of each cell, which is slow from Python."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        column, row, state = self._table.columns[index.column()], index.row(), option.state
        if state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, colours.accent_soft)
        elif row % 2:
            painter.fillRect(option.rect, colours.raised)
        if state & QStyle.StateFlag.State_HasFocus:
            painter.fillRect(option.rect.adjusted(0, ROW_HEIGHT - 2, 0, 0), colours.accent)
        area = option.rect.adjusted(6, 0, -6, 0)
        if column.icon:
            column.icon(row).paint(painter, area.left(), area.top() + 4, 16, 16)
            area.adjust(_ICON, 0, 0, 0)
        if column.bar:
            _paint_bar(painter, area.right() - _BAR + 3, area.top() + ROW_HEIGHT / 2, *column.bar(row))
            area.adjust(0, 0, -_BAR - 4, 0)
        painter.setPen(getattr(colours, column.colour(row)) if column.colour else colours.text)
        cut = Qt.TextElideMode.ElideLeft if column.keep_end else Qt.TextElideMode.ElideMiddle
        text = option.fontMetrics.elidedText(column.text(row), cut, area.width() + 2)
        painter.drawText(area, (_RIGHT if column.numeric else _LEFT) | Qt.TextFlag.TextSingleLine, text)


def _paint_bar(painter: QPainter, left: float, y: float, low: float, share: float, high: float) -> None:
    if share >= 0:  # not NaN
        width = _BAR - 6
        painter.fillRect(QRectF(left, y - 3, width, 6), faded(colours.faint, 0.25))
        painter.fillRect(
            QRectF(left + low * width, y - 3, (high - low) * width, 6), faded(colours.accent, 0.45)
        )
        painter.fillRect(QRectF(left + share * width - 1, y - 5, 2, 10), colours.accent)
