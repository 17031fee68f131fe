"""The truth table of a small formula."""

import numpy as np

from satgui.formula.panel import Panel, truth_column
from satgui.ui.widgets import column
from solvers.arrays import Array
from solvers.counting import MOST_TABULATED, TruthTable, truth_table
from solvers.formula import Formula
from solvers.logic import wording
from solvers.wording import counted

_MOST_STATEMENTS = 60
_LONGEST_TITLE = 18


class TruthPanel(Panel):
    title = "Truth table"
    tone = "bad"

    def __init__(self) -> None:
        super().__init__()
        self._false = np.zeros((0, 0), bool)
        self._statements: Array = np.zeros(0, int)
        self.setLayout(column(self.headline, self.note, (self.table, 1), gap=4, margin=6))
        self.table.picked.connect(self._pick)

    def start(self) -> None:
        if self.formula is not None:
            self.work(truth_table, self._show, "Tabulating", None)

    def _show(self, table: TruthTable | None) -> None:
        formula = self.formula
        assert formula is not None
        if table is None:
            limit = f"It takes at most {MOST_TABULATED} variables, and no XOR of more than five."
            self.say("This formula is too large for a truth table.", "muted", limit)
            return
        self._false, self._statements = ~table.truths, table.statements
        columns = [
            truth_column(f"variable {each}", formula.variable_name(each), values)
            for each, values in enumerate(table.assignments.T)
        ]
        columns.append(
            truth_column("all", "Model", table.is_model, "Whether all that must hold does", "good", "bad")
        )
        for statement, values in zip(
            table.statements[:_MOST_STATEMENTS].tolist(), table.truths.T, strict=False
        ):
            text = wording.statement_text(formula, statement)
            help = f"{wording.cited(formula, [statement]).capitalize()}: {text}"
            title = text if len(text) <= _LONGEST_TITLE else f"{wording.noun(formula)} {statement + 1}"
            columns.append(truth_column(f"statement {statement}", title, values, help, "text", "bad"))
        self.fill(columns, len(table.assignments))
        count = int(table.is_model.sum())
        self.say(
            f"{counted(count, 'model')} in {counted(len(table.assignments), 'row')}",
            note=_note(formula, len(table.statements)),
        )

    def _pick(self) -> None:
        rows = self.table.selected_rows()
        self.mark(self._statements[self._false[rows[0]]].tolist() if rows else [])


def _note(formula: Formula, statements: int) -> str:
    noun = wording.noun(formula)
    cut = f" Only the first {_MOST_STATEMENTS} have a column." if statements > _MOST_STATEMENTS else ""
    return f"Select a row to mark the {noun}s that are false in it.{cut}"
