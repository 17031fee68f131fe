"""The variables as a table, with whatever the algorithm knows about each."""

from time import monotonic

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.theme import colours
from satgui.ui.widgets import combo, holder, label, row, tool_button
from satgui.views import symbols
from satgui.views.finder import Finder, find_variables
from satgui.views.keys import value_keys
from satgui.views.search_view import SearchView, is_fast
from satgui.views.table import Column, Table
from satgui.views.wording import VALUES, Item, figure
from satgui.workbench.focus import Focus
from solvers.arrays import FALSE, TRUE, Array
from solvers.formula import Formula
from solvers.wording import counted

_NAME, _VALUE = "Variable", "Value"
_SECONDS_PER_SORT = 1.0  # during a fast run


class VariablesView(SearchView):
    title = "Variables"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.table = _VariableTable(self)
        self.finder = Finder("Find a variable", find_variables)
        self.order = combo("Sort by")
        self.order.setMinimumWidth(120)
        self.reverse = tool_button("swap-vertical", "Reverse the order", self._sort_again)
        self.reverse.setCheckable(True)
        self._sorted_at = -np.inf
        self.finder.found.connect(self._sort_again)
        self.order.activated.connect(self._sort_again)
        self.table.horizontalHeader().sectionClicked.connect(self._sort_by)
        tools = holder(row((self.finder, 1), label("Sort by", "small"), self.order, self.reverse, gap=6))
        self.controls.append(tools)
        self.lay_out(tools, (self.table, 1))

    def start(self, formula: Formula) -> None:
        self.finder.start(formula)
        self._sorted_at = -np.inf
        self.table.rewind()

    def refresh(self, snapshot: Snapshot) -> None:
        formula, table = snapshot.formula, self.table
        weights = {} if formula.weights is None else {"Weight": formula.weights}
        table.figures = {**weights, **snapshot.insight.variables}
        table.values = snapshot.shown_values
        titles = [_NAME, _VALUE, *table.figures]
        if titles != [column.title for column in table.columns]:
            self._set_columns(titles)
        if not is_fast(snapshot) or monotonic() > self._sorted_at + _SECONDS_PER_SORT:
            self._sorted_at = monotonic()
            table.variables = self._ordered(snapshot)
            table.set_count(len(table.variables))
        counts = {value: np.count_nonzero(table.values == value) for value in VALUES}
        parts = [
            f"{count:,} {VALUES[value]}" for value, count in counts.items() if count or value in (TRUE, FALSE)
        ]
        found = "" if self.finder.flags is None else f"{table.count:,} found among "
        self.summary = f"{found}{counted(formula.variables, 'variable')}: {', '.join(parts)}"
        self.legend.set_keys([*value_keys(snapshot), *table.mark_keys()])

    def reveal(self, item: Item) -> None:
        variables = item.variables
        if item.clauses and not variables and self.snapshot:
            variables = tuple(
                abs(literal) - 1 for literal in self.snapshot.formula.clause(item.clauses[0])[:1]
            )
        if variables:
            for place in np.flatnonzero(self.table.variables == variables[0]).tolist():
                (self.table.go_to if item is self.selection else self.table.scroll_to)(place)

    def _set_columns(self, titles: list[str]) -> None:
        figures = [
            Column(title, max(painting.text_width(title) + 16, 68), painting.RIGHT) for title in titles[2:]
        ]
        self.table.set_columns([Column(_NAME, 0), Column(_VALUE, 98), *figures])
        chosen = self.order.currentText()
        self.order.clear()
        self.order.addItems(titles)
        self.order.setCurrentText(chosen)

    def _ordered(self, snapshot: Snapshot) -> Array:
        """By number, or with the largest figures first."""
        flags = self.finder.flags
        variables = np.arange(snapshot.formula.variables) if flags is None else np.flatnonzero(flags)
        key = {_VALUE: self.table.values, **self.table.figures}.get(self.order.currentText())
        if key is not None:
            keys = key[variables] if key.dtype.kind in "if" else key[variables].astype(np.int64)
            variables = variables[np.argsort(-keys, kind="stable")]
        return variables[::-1] if self.reverse.isChecked() else variables

    def _sort_by(self, column: int) -> None:
        title = self.table.columns[column].title
        self.reverse.setChecked(title == self.order.currentText() and not self.reverse.isChecked())
        self.order.setCurrentText(title)
        self._sort_again()

    def _sort_again(self) -> None:
        self._sorted_at = -np.inf
        self.redraw()
        self.table.scrollToTop()


class _VariableTable(Table):
    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "Variables")
        self.variables: Array = np.zeros(0, int)
        self.values: Array = np.zeros(0, np.int8)
        self.figures: dict[str, Array] = {}
        self.empty_text = "There is no such variable."

    def item_of(self, row: int) -> Item:
        return Item((int(self.variables[row]),))

    def draw_content(
        self, painter: QPainter, snapshot: Snapshot, row: int, column: int, area: QRectF
    ) -> None:
        variable, formula, title = int(self.variables[row]), snapshot.formula, self.columns[column].title
        if title == _NAME:
            clauses = self.view.selection.clauses
            in_clause = len(clauses) == 1 and variable + 1 in map(abs, formula.clause(clauses[0]))
            width = painting.write(painter, area, formula.variable_name(variable), bold=in_clause)
            if in_clause:
                painter.fillRect(QRectF(area.left(), area.bottom() - 3, width, 2), colours.text)
        elif title == _VALUE:
            value = int(self.values[variable])
            symbols.variable_tile(painter, QRectF(area.left(), area.top() + 5, 11, 11), value)
            ink = colours.text if value == TRUE else colours.muted
            painting.write(painter, area.adjusted(17, 0, 0, 0), VALUES[value], ink)
        else:
            text = figure(title, self.figures[title][variable])
            painting.write(
                painter, area, text or "–", colours.text if text else colours.faint, painting.RIGHT
            )
