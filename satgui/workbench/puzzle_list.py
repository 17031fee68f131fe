"""The puzzles of a file, as a virtual list of any length."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableView

from satgui.ui.theme import colours
from satgui.ui.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex


class PuzzleList(QTableView):
    chosen = Signal(int)  # by the user

    def __init__(self, describe: Callable[[int], tuple[str, str]]) -> None:
        """`describe` gives a puzzle's name, and a few words on its size."""
        super().__init__()
        self._model = _Model(self, describe)
        self._current = 0
        self.setModel(self._model)
        self.setAccessibleName("Puzzles in the file")
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.horizontalHeader().hide()
        self.horizontalHeader().setDefaultSectionSize(80)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(26)
        self.selectionModel().currentRowChanged.connect(self._choose)

    def show_puzzles(self, count: int, current: int) -> None:
        self._current = current
        if count != self._model.count:
            self._model.beginResetModel()
            self._model.count = count
            self._model.endResetModel()
        self.selectRow(current)
        self.viewport().update()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and index.row() != self._current:
            self._current = index.row()
            self.chosen.emit(index.row())


class _Model(QAbstractTableModel):
    def __init__(self, view: PuzzleList, describe: Callable[[int], tuple[str, str]]) -> None:
        super().__init__(view)
        self.count = 0
        self._describe = describe

    def rowCount(self, parent: Index | None = None) -> int:
        return self.count

    def columnCount(self, parent: Index | None = None) -> int:
        return 2

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self._describe(index.row())[index.column()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip("\n".join(self._describe(index.row())))
        if role == Qt.ItemDataRole.ForegroundRole and index.column():
            return colours.muted
        if role == Qt.ItemDataRole.TextAlignmentRole and index.column():
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None
