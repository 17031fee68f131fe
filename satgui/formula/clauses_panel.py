"""The conversion in the open: the clauses and helper variables of each statement."""

import numpy as np

from satgui.formula.panel import Panel
from satgui.ui.table import Column
from satgui.ui.widgets import column, combo, label, named, row
from satgui.workbench.focus import Focus
from solvers.arrays import Array
from solvers.cores import statement_of
from solvers.formats.reader import CONVERSIONS
from solvers.formula import Formula
from solvers.logic import wording
from solvers.logic.translation import Translation
from solvers.logic.tree import written
from solvers.wording import counted

_LONGEST = 240
_MOST_SELECTED = 500
_CONVERSION_HELP = (
    "Distribution adds no variables, but may take exponentially many clauses. Tseitin's method names each "
    "inner part with a helper variable. Automatic distributes while that stays small."
)


class ClausesPanel(Panel):
    """A row is a helper variable, a clause or a soft clause. They are numbered in that order."""

    title = "CNF"

    def __init__(self, focus: Focus) -> None:
        super().__init__()
        self.statement: int | None = None
        self._focus = focus
        self._items = self._origins = np.zeros(0, np.int64)  # of each row
        self._columns: list[Column] = []
        self._helpers = 0
        self.conversion = combo("Conversion", {title: name for name, title in CONVERSIONS.items()})
        named(self.conversion, "Conversion to CNF", _CONVERSION_HELP).setMinimumWidth(140)
        self._caption = label("Convert by", "muted")
        top = row((self.headline, 1), self._caption, self.conversion)
        self.setLayout(column(top, self.note, (self.table, 1), gap=4, margin=6))
        self.table.picked.connect(self._pick)

    def show_formula(self, formula: Formula | None) -> None:
        self.statement, self._columns = None, []
        for each in (self._caption, self.conversion):
            each.setVisible(formula is None or isinstance(formula, Translation))
        super().show_formula(formula)

    def start(self) -> None:
        formula = self.formula
        if formula is None:
            return
        definitions = formula.definitions if isinstance(formula, Translation) else ()
        self._helpers = len(definitions)
        origins = np.concatenate(
            [
                np.array([each.statement for each in definitions], np.int64),
                statement_of(formula),
                _soft(formula),
            ]
        )
        self._items = np.argsort(origins, kind="stable")
        self._origins = origins[self._items]
        source = wording.noun(formula).title() if formula.origins is not None else ""
        self._columns = [
            Column("origin", source, self._number, numeric=True, colour=lambda _: "muted"),
            Column("kind", "Gives", self._kind, colour=lambda _: "muted"),
            Column("text", "", self._text, trailing=True),
        ][0 if source else 1 :]
        self.fill(self._columns, len(self._items))
        self._show_statement(scroll=True)

    def follow_cursor(self, statement: int | None) -> None:
        if statement != self.statement:
            self.statement = statement
            self._show_statement(scroll=True)

    def _show_statement(self, scroll: bool) -> None:
        formula, statement = self.formula, self.statement
        if formula is None or not self._columns:
            return
        rows = np.flatnonzero(self._origins == statement) if statement is not None else np.zeros(0, int)
        if scroll:
            self.table.fill(self._columns, len(self._items), rows[:_MOST_SELECTED].tolist())
            for each in (*rows[-1:], *rows[:1]):
                self.table.scrollTo(self.table.model().index(int(each), 0))
        helpers, clauses = self._split(self._items[rows] if statement is not None else self._items)
        size = counted(len(clauses), "clause")
        size += f" and {counted(len(helpers), 'helper variable')}" if len(helpers) else ""
        self.mark([] if statement is None else [statement])
        if statement is None:
            self.say(
                f"In all, {size}", note=f"Put the cursor in a {wording.noun(formula)} to see what it gives."
            )
            return
        read_as = (
            written(formula.statements[statement].tree, _LONGEST) if isinstance(formula, Translation) else ""
        )
        self.say(f"{wording.cited(formula, [statement]).capitalize()} gives {size}", note=read_as)
        if self.isVisible():
            self._focus.select(helpers[:_MOST_SELECTED], clauses[:_MOST_SELECTED])

    def _split(self, items: Array) -> tuple[Array, Array]:
        """The variables and the clauses among them."""
        assert self.formula is not None
        clauses = items[items >= self._helpers] - self._helpers
        return items[items < self._helpers] + self.formula.own_variables, clauses[
            clauses < self.formula.clauses
        ]

    def _pick(self) -> None:
        if self.table.selected_rows() and (current := self.table.currentIndex()).isValid():
            self.statement = int(self._origins[current.row()])
            self._show_statement(scroll=False)
            self.pointed.emit(self.statement)

    def _number(self, row: int) -> str:
        return f"{self._origins[row] + 1:,}"

    def _kind(self, row: int) -> str:
        assert self.formula is not None
        clause = int(self._items[row]) - self._helpers
        return (
            "helper"
            if clause < 0
            else f"clause {clause + 1:,}"
            if clause < self.formula.clauses
            else "soft clause"
        )

    def _text(self, row: int) -> str:
        formula, item = self.formula, int(self._items[row])
        assert formula is not None
        if isinstance(formula, Translation) and item < self._helpers:
            name = formula.variable_name(formula.own_variables + item).partition("[")[0]
            return f"{name} stands for {formula.definitions[item].meaning(_LONGEST)}"
        index, soft = item - self._helpers - formula.clauses, formula.soft
        if index < 0 or soft is None:
            return formula.disjunction(formula.clause(item - self._helpers), 30)
        clause = formula.disjunction(soft.literals[soft.starts[index] : soft.starts[index + 1]].tolist(), 30)
        return f"{clause}, or else it costs {soft.weights[index]:,}"


def _soft(formula: Formula) -> Array:
    """The statement of each soft clause of typed logic."""
    statements = formula.statements if isinstance(formula, Translation) else ()
    return np.array([index for index, each in enumerate(statements) if each.weight is not None], np.int64)
