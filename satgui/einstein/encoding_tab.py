"""The encoding in the open: a clue's clauses, and the numbered variables that they use."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from puzzles.einstein import grid
from puzzles.einstein.encode import RULES, Encoding
from puzzles.einstein.puzzle import POSITION, Item
from satgui.einstein.clue_list import ClueList, Index
from satgui.einstein.state import PuzzleState
from satgui.ui import theme
from satgui.ui.theme import colours
from satgui.ui.widgets import LiveLabel, button, column, holder, named, row, tooltip
from satgui.workbench.clause_list import ClauseList
from satgui.workbench.focus import Focus
from solvers.wording import counted

_ROW_HEIGHT = 21
_ROWS_SHOWN = 7


class EncodingTab(QWidget):
    def __init__(self, state: PuzzleState, focus: Focus, export: Callable[[], None]) -> None:
        super().__init__()
        self._state, self._focus = state, focus
        self._shown: object = self  # the encoding and the clue
        self.clues = ClueList(state)
        self.summary = LiveLabel()
        self.summary.setFont(theme.font(13, bold=True))
        self.model = _Variables(self, state)
        self.variables = named(QTableView(), "Variables, by value and position")
        self.variables.setModel(self.model)
        self.variables.setTabKeyNavigation(False)
        self.variables.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.variables.setFont(theme.font(12))
        self.variables.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.variables.horizontalHeader().setMinimumSectionSize(34)
        self.variables.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        self.variables.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.variables.verticalHeader().setMaximumWidth(140)
        self.clauses = ClauseList("Clauses")
        self.rules = button(
            "The rules", lambda: state.select(None), tip="The clauses that belong to no clue."
        )
        self.export = button("Export DIMACS…", export, tip="With the table of variable names as comments.")
        side = holder(column((self.clues, 1), row(self.rules, self.export, gap=4), gap=5))
        detail = column(self.summary, self.variables, (self.clauses, 1), gap=5)
        self.setLayout(row((side, 2), (detail, 3), gap=12, margin=6))
        self.clauses.chosen.connect(lambda clause: focus.select(clauses=[clause]))
        for signal in (state.selected, state.moved, focus.changed):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        state = self._state
        encoding = state.derived.encoding if state.snapshot else None
        if self._shown != (encoding, state.clue):
            self._shown = encoding, state.clue
            self._show(encoding, state.clue)
        self.model.light(self._focus.clauses)
        self.variables.viewport().update()

    def _show(self, encoding: Encoding | None, clue: int | None) -> None:
        self.variables.setVisible(encoding is not None)
        if encoding is None:
            self.summary.setText(
                "Nothing is encoded while a clue is not understood." if self._state.puzzle.unread else ""
            )
            self.clauses.show_clauses(None)
            self.model.show_items(None, [])
            return
        clauses = encoding.clauses_of(RULES if clue is None else clue)
        cells = encoding.cells_of(clauses)
        items = sorted({item for position, item in cells if position.category == POSITION})
        if clue is None:
            summary = f"The rules: {counted(len(clauses), 'clause')}. Select a clue to see its own."
        elif encoding.puzzle.clues[clue].active:
            summary = f"Clue {clue + 1}: {counted(len(clauses), 'clause')} over {counted(len(cells), 'cell')}"
        else:
            summary = f"Clue {clue + 1} is switched off."
        self.summary.setText(summary)
        self.clauses.show_clauses(encoding.formula, clauses)
        self.model.show_items(encoding, items)
        self.variables.setFixedHeight(_ROW_HEIGHT * min(len(items), _ROWS_SHOWN) + 27)


class _Variables(QAbstractTableModel):
    """The DIMACS number of each value at each position, with its truth value in the search."""

    def __init__(self, parent: QWidget, state: PuzzleState) -> None:
        super().__init__(parent)
        self._state = state
        self._encoding: Encoding | None = None
        self._items: list[Item] = []
        self._lit: set[grid.Cell] = set()
        self._clauses: tuple[int, ...] = ()

    def show_items(self, encoding: Encoding | None, items: list[Item]) -> None:
        self.beginResetModel()
        self._encoding, self._items, self._clauses, self._lit = encoding, items, (), set()
        self.endResetModel()

    def light(self, clauses: tuple[int, ...]) -> None:
        if self._encoding and clauses != self._clauses:
            self._clauses, self._lit = clauses, self._encoding.cells_of(clauses)

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self._items)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return self._encoding.puzzle.size if self._encoding else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or self._encoding is None:
            return None
        puzzle = self._encoding.puzzle
        if orientation == Qt.Orientation.Vertical:
            return puzzle.label(self._items[section])
        return (
            str(section + 1)
            if puzzle.anchor is None and puzzle.size > 6
            else puzzle.name(Item(POSITION, section))
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if self._encoding is None:
            return None
        cell = Item(POSITION, index.column()), self._items[index.row()]
        variable, snapshot = self._encoding.variable_of(cell), self._state.snapshot
        current = snapshot is not None and snapshot.formula is self._encoding.formula
        value = int(snapshot.assignment[variable]) if snapshot and current else -1
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return f"{variable + 1}{(' ✕', ' ✓', '')[value]}"
            case Qt.ItemDataRole.ForegroundRole:
                return (colours.muted, colours.good, colours.text)[value]
            case Qt.ItemDataRole.BackgroundRole:
                return colours.accent_soft if cell in self._lit else None
            case Qt.ItemDataRole.TextAlignmentRole:
                return Qt.AlignmentFlag.AlignCenter
            case Qt.ItemDataRole.ToolTipRole:
                return tooltip(f"Variable {variable + 1}: {self._encoding.formula.variable_name(variable)}")
        return None
