"""The categories that were found in a text, as a table to correct. They may be of different lengths."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from puzzles.einstein import notation
from puzzles.einstein.english.guide import free_name
from puzzles.einstein.english.lists import name_for
from puzzles.einstein.puzzle import MAX_CATEGORIES, Category
from satgui.einstein import painting
from satgui.einstein.source_view import category_colour
from satgui.ui import theme
from satgui.ui.theme import colours, faded
from satgui.ui.widgets import named, tooltip

_NAME, _VALUES, _COUNT = range(3)


class FoundCategories(QTableWidget):
    """The last row is empty, for a new category."""

    edited = Signal(object)  # all the categories

    def __init__(self) -> None:
        super().__init__(0, 3)
        named(self, "Categories found in the text", "Type over a name, or over its values, with commas.")
        self._categories: list[Category] = []
        self._size = 0
        self.setHorizontalHeaderLabels(["Category", "Values", ""])
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(self.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setMinimumSectionSize(20)
        header.resizeSection(_NAME, 96)
        header.setSectionResizeMode(_VALUES, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(_COUNT, QHeaderView.ResizeMode.ResizeToContents)
        self.itemChanged.connect(self._changed)
        theme.signals.changed.connect(self._fill)

    def show_categories(self, categories: Sequence[Category], size: int) -> None:
        self._categories, self._size = list(categories), size
        self._fill()

    def start_new(self) -> None:
        self.setFocus()
        self.setCurrentCell(self.rowCount() - 1, _NAME)
        self.edit(self.currentIndex())

    def remove_current(self) -> None:
        if 0 <= (at := self.currentRow()) < len(self._categories):
            self.edited.emit(self._categories[:at] + self._categories[at + 1 :])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QAbstractItemView.State.EditingState
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and not editing:
            self.remove_current()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resizeRowsToContents()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.rowCount() > len(self._categories):
            cell = self.visualRect(self.model().index(self.rowCount() - 1, _VALUES))
            with QPainter(self.viewport()) as painter:
                painting.line(
                    painter,
                    QRectF(cell).adjusted(4, 0, 0, 0),
                    "Type a new one: a, b, c",
                    colours.faint,
                    painting.LEFT,
                )

    def _fill(self) -> None:
        self.blockSignals(True)
        self.setRowCount(min(len(self._categories) + 1, MAX_CATEGORIES))
        for at in range(self.rowCount()):
            category = self._categories[at] if at < len(self._categories) else None
            values = (
                ", ".join(
                    notation.escape(value, ",") if ", " in value else value for value in category.values
                )
                if category
                else ""
            )
            name = self._cell(at, _NAME, category.name if category else "")
            name.setFont(theme.font(13, bold=True))
            name.setBackground(faded(category_colour(at), 0.3 if category else 0))
            self._cell(at, _VALUES, values).setToolTip(tooltip(values or "Type “Pet: cat, dog, fish” here."))
            short = category is not None and len(category.values) < self._size
            count = self._cell(
                at,
                _COUNT,
                ""
                if not category
                else f"{len(category.values)} of {self._size}"
                if short
                else str(len(category.values)),
            )
            count.setFlags(Qt.ItemFlag.ItemIsEnabled)
            count.setForeground(colours.warning if short else colours.muted)
        self.blockSignals(False)
        self.resizeRowsToContents()

    def _cell(self, row: int, column: int, text: str) -> QTableWidgetItem:
        """The same item as before, so that a cell that is being typed in stays open."""
        item = self.item(row, column) or QTableWidgetItem()
        if item.tableWidget() is None:
            self.setItem(row, column, item)
        if item.text() != text:
            item.setText(text)
        return item

    def _changed(self, item: QTableWidgetItem) -> None:
        at, text = item.row(), " ".join(item.text().replace("\t", ", ").split())
        others = self._categories[:at] + self._categories[at + 1 :]
        old = self._categories[at] if at < len(self._categories) else Category(free_name(others), ())
        whole = re.fullmatch(r"([^:,]*[^\d:,]): ?(.*,.*)", text)
        if whole:
            new = Category(whole[1].strip(), _values(whole[2]))
        elif item.column() == _VALUES or "," in text:
            values = _values(text)
            unnamed = at == len(self._categories) and values
            new = Category(free_name(others, name_for(values)) if unnamed else old.name, values)
        else:
            new = Category(text or old.name, old.values)
        self._categories = [*others[:at], new, *others[at:]]
        self.edited.emit(self._categories)


def _values(text: str) -> tuple[str, ...]:
    """The comma of "$1,500" parts nothing."""
    parts = notation.split_at(re.sub(r"(?<=\d),(?=\d{3}\b)", r"\\,", text), ",")
    return tuple(filter(None, map(notation.unescape, parts)))
