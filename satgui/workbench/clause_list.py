"""Some of a formula's clauses under their labels, as a virtual list."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from satgui.ui.theme import colours, font
from satgui.ui.widgets import tooltip
from solvers.arrays import Array
from solvers.formula import Formula

Index = QModelIndex | QPersistentModelIndex

_LABEL = Qt.ItemDataRole.UserRole
_ROW_HEIGHT = 36


class ClauseList(QTableView):
    """A table of one column, since a list view would measure every row."""

    chosen = Signal(int)  # the clause's index in the formula

    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setItemDelegate(_TwoLines(self))
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.horizontalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.selectionModel().selectionChanged.connect(self._choose)

    def show_clauses(self, formula: Formula | None, clauses: Array | None = None) -> None:
        """By default, all of them."""
        model = self._model
        model.beginResetModel()
        model.formula = formula
        model.clauses = np.arange(formula.clauses if formula else 0) if clauses is None else clauses
        model.endResetModel()

    def _choose(self) -> None:
        for index in self.selectedIndexes():
            self.chosen.emit(int(self._model.clauses[index.row()]))


class _Model(QAbstractListModel):
    formula: Formula | None = None
    clauses: Array = np.zeros(0, int)

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.clauses)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if self.formula is None:
            return None
        clause = int(self.clauses[index.row()])
        if role == Qt.ItemDataRole.DisplayRole:
            return self.formula.disjunction(self.formula.clause(clause))
        if role == _LABEL:
            return self.formula.clause_name(clause)
        if role in (Qt.ItemDataRole.ToolTipRole, Qt.ItemDataRole.AccessibleTextRole):
            literals = self.formula.disjunction(self.formula.clause(clause), 30)
            text = f"{self.formula.clause_name(clause)}\n{literals}"
            return tooltip(text) if role == Qt.ItemDataRole.ToolTipRole else text
        return None


class _TwoLines(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, _ROW_HEIGHT)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, colours.accent_soft)
            painter.fillRect(option.rect.adjusted(0, 0, 2 - option.rect.width(), 0), colours.accent)
        area = option.rect.adjusted(6, 3, -4, -3)
        lines = (
            (index.data(_LABEL), 11, colours.muted, Qt.AlignmentFlag.AlignTop),
            (index.data(), 12, colours.text, Qt.AlignmentFlag.AlignBottom),
        )
        for text, pixels, colour, edge in lines:
            painter.setFont(font(pixels))
            painter.setPen(colour)
            shown = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, area.width())
            painter.drawText(area, edge | Qt.AlignmentFlag.AlignLeft, shown)
        painter.restore()
