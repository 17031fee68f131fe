"""The puzzle's shape: its title, positions, categories and their values."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QLineEdit, QSpinBox, QTableView, QWidget

from puzzles.einstein import edits
from puzzles.einstein.notation import number_text
from puzzles.einstein.puzzle import MAX_CATEGORIES, MAX_POSITIONS, MIN_POSITIONS, Category, Puzzle
from puzzles.einstein.scales import Measure, scale_of
from satgui.einstein.clue_list import Index
from satgui.einstein.state import PuzzleState
from satgui.einstein.story import Story
from satgui.ui import theme
from satgui.ui.notice import Notice
from satgui.ui.widgets import STRETCH, button, column, combo, ignore_stray_wheel, label, named, row, tooltip
from solvers.errors import InputError

# What a position is called, what an earlier one is, and whether they go round.
_ROWS = (
    *((place, "", False) for place in ("house", "position", "seat", "room")),
    ("seat", "", True),
    ("floor", "lower", False),
    *(("position", order, False) for order in ("better", "older", "taller", "heavier")),
)


def _row_title(place: str, order: str, ring: bool) -> str:
    if ring:
        return f"{place}s round a table"
    return f"{place}s, the {order} first" if order else f"{place}s in a row"


class CategoriesTab(QWidget):
    def __init__(self, state: PuzzleState, switch: QWidget) -> None:
        super().__init__()
        self._state = state
        self.title, self.question = named(QLineEdit(), "Title"), named(QLineEdit(), "Question")
        self.question.setPlaceholderText("Who keeps the fish?")
        self.size_box = named(QSpinBox(minimum=MIN_POSITIONS, maximum=MAX_POSITIONS), "Positions")
        self.size_box.setKeyboardTracking(False)
        ignore_stray_wheel(self.size_box)
        self.layout_box = combo("What the positions are")
        self.layout_box.setMinimumContentsLength(16)
        self.add = button("Add category", self._add, "plus")
        self.remove = button(
            "Remove", self._remove, tip="Remove the selected category. Its clues stay, flagged."
        )
        self.notice = Notice()
        self.model = _Model(self)
        self.table = named(QTableView(), "Categories and their values")
        self.table.setModel(self.model)
        self.table.setTabKeyNavigation(False)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.setEditTriggers(self.table.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.table.setWordWrap(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(26)
        self.table.horizontalHeader().setMinimumSectionSize(78)
        self.table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        advice = (
            "Type over any name. To fill a row at once, type or paste its values into one cell, with commas."
        )
        self.setLayout(
            column(
                row(switch, self.size_box, self.layout_box, STRETCH, self.add, self.remove, gap=5),
                row(label("Title", "muted"), (self.title, 1), label("Question", "muted"), (self.question, 1)),
                Story(state),
                self.notice,
                (self.table, 1),
                label(advice, "small", wrap=True),
                gap=6,
                margin=6,
            )
        )
        self.title.editingFinished.connect(self._retitle)
        self.question.editingFinished.connect(self._retitle)
        self.size_box.valueChanged.connect(self._resize)
        self.layout_box.activated.connect(self._lay_out)
        state.edited.connect(self._refresh)

    @property
    def puzzle(self) -> Puzzle:
        return self._state.puzzle

    def rename(self, category: int, column_: int, text: str) -> bool:
        old, text = self.puzzle.categories[category], " ".join(text.replace("\t", ", ").split())
        name, values = old.name, list(old.values)
        if column_ == 0:
            name, _, text = text.partition(":") if ", " in text else (text, "", "")
        typed = [each.strip() for each in text.split(", ")] if column_ or text else []
        start = 0 if len(typed) == len(values) else max(column_ - 1, 0)
        values[start : start + len(typed)] = typed
        categories = list(self.puzzle.categories)
        categories[category] = Category(name.strip(), tuple(values))
        reordered = len(typed) > 1 and set(old.values) & set(typed)
        return self._change(
            lambda puzzle: edits.with_categories(puzzle, categories, range(len(categories))),
            "rename",
            keep_marks=not reordered,
        )

    def _change(self, edit: Callable[[Puzzle], Puzzle], title: str, keep_marks: bool = True) -> bool:
        try:
            changed = edit(self.puzzle)
        except InputError as error:
            self.notice.say(f"Not changed: {error.cause}.", "bad")
            return False
        self.notice.hide()
        self._state.edit(changed, title, keep_marks=keep_marks)
        return True

    def _retitle(self) -> None:
        title, question = (" ".join(field.text().split()) for field in (self.title, self.question))
        self._state.edit(replace(self.puzzle, title=title, question=question), "change the title or question")

    def _resize(self, size: int) -> None:
        if size != self.puzzle.size:
            self._change(
                lambda puzzle: edits.resized(puzzle, size), "change the size", size > self.puzzle.size
            )

    def _add(self) -> None:
        if self._change(edits.with_new_category, "add a category"):
            name = self.model.index(self.model.rowCount() - 1, 0)
            self.table.setFocus()
            self.table.setCurrentIndex(name)
            self.table.edit(name)

    def _remove(self) -> None:
        at = self.table.currentIndex().row()
        if at < 0:
            self.notice.say("Select the category to remove first.")
        else:
            self._change(
                lambda puzzle: edits.without_category(puzzle, at), "remove a category", keep_marks=False
            )

    def _lay_out(self) -> None:
        choice = self.layout_box.currentData()
        if isinstance(choice, int):
            anchor, (place, order, ring) = choice, (self.puzzle.place, "", False)
        else:
            anchor, (place, order, ring) = None, self._rows[choice]
        changed = replace(self.puzzle, anchor=anchor, place=place, order=order, ring=ring)
        self._state.edit(changed, "change the positions", keep_marks=anchor == self.puzzle.anchor)

    def _refresh(self) -> None:
        puzzle = self.puzzle
        for field, text in ((self.title, puzzle.title), (self.question, puzzle.question)):
            field.setText(text)
            field.setCursorPosition(0)
        self.size_box.setValue(puzzle.size)
        self.layout_box.clear()
        own = puzzle.place, puzzle.order, puzzle.ring
        self._rows = {_row_title(*each): each for each in (*_ROWS, own)}
        for title in self._rows:
            self.layout_box.addItem(title, title)
        self.layout_box.insertSeparator(self.layout_box.count())
        for at, category in enumerate(puzzle.categories):
            self.layout_box.addItem(f"in order of {category.name}", at)
        self.layout_box.setCurrentIndex(
            self.layout_box.findData(_row_title(*own) if puzzle.anchor is None else puzzle.anchor)
        )
        self.add.setEnabled(len(puzzle.categories) < MAX_CATEGORIES)
        self.remove.setEnabled(len(puzzle.categories) > 1)
        self.model.follow(puzzle)


class _Model(QAbstractTableModel):
    def __init__(self, tab: CategoriesTab) -> None:
        super().__init__(tab)
        self._tab, self._puzzle = tab, tab.puzzle

    def follow(self, puzzle: Puzzle) -> None:
        if (len(puzzle.categories), puzzle.size + 1) == (self.rowCount(), self.columnCount()):
            self._puzzle = puzzle  # no reset, so the cursor stays
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, puzzle.size))
        else:
            self.beginResetModel()
            self._puzzle = puzzle
            self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self._puzzle.categories)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return self._puzzle.size + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        return {0: "Category", 1: "Values"}.get(section, "") if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        category = self._puzzle.categories[index.row()]
        text = (category.name, *category.values)[index.column()]
        if role == Qt.ItemDataRole.FontRole and index.column() == 0:
            return theme.font(13, bold=True)
        if role == Qt.ItemDataRole.ToolTipRole:
            scale = scale_of(category.values)
            if index.column() and scale.measure is Measure.QUANTITY:
                text += f"\nCompared as {number_text(scale.numbers[index.column() - 1])}"
            return tooltip(text)
        return text if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole) else None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        return value != self.data(index) and self._tab.rename(index.row(), index.column(), str(value))
