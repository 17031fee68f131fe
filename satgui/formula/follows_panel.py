"""Asks whether a statement follows, and shows the premises that it needs or a counterexample."""

from collections.abc import Callable

import numpy as np
from PySide6.QtWidgets import QLineEdit

from satgui.formula.panel import Panel, truth_column
from satgui.ui.jobs import JobBar
from satgui.ui.table import Column
from satgui.ui.widgets import STRETCH, button, column, named, row
from solvers import registry
from solvers.formula import Formula
from solvers.logic import wording
from solvers.logic.entailment import Entailment, follows, follows_from_rest
from solvers.progress import Progress
from solvers.wording import sentence


class FollowsPanel(Panel):
    title = "Does it follow?"
    tone = "good"

    def __init__(self) -> None:
        super().__init__()
        self.found: Entailment | None = None
        self._statement: int | None = None
        self.claim = named(QLineEdit(placeholderText="A conclusion, such as p -> r"), "A conclusion to test")
        self.claim.returnPressed.connect(self.ask_typed)
        self.ask = button("Ask", self.ask_typed, tip="Does this follow from the whole formula?")
        self.ask_own = button("", self.ask_of_statement)
        self.setLayout(
            column(
                row((self.claim, 1), self.ask),
                row(self.ask_own, STRETCH),
                self.headline,
                self.note,
                JobBar(self.job),
                (self.table, 1),
                gap=4,
                margin=6,
            )
        )
        self.table.picked.connect(self._pick)

    def show_formula(self, formula: Formula | None) -> None:
        self.found = None
        self.ask.setEnabled(formula is not None)
        super().show_formula(formula)
        self.follow_cursor(None)

    def follow_cursor(self, statement: int | None) -> None:
        self._statement = statement if self.formula else None
        which = "the statement at the cursor"
        if self.formula and statement is not None:
            which = wording.cited(self.formula, [statement])
        self.ask_own.setText(f"Does {which} follow from the rest?")
        self.ask_own.setEnabled(self._statement is not None)

    def ask_typed(self) -> None:
        if claim := self.claim.text().strip():
            self._ask(lambda formula, progress: follows(formula, claim, progress), claim)

    def ask_of_statement(self) -> None:
        if self.formula and (statement := self._statement) is not None:
            claim = wording.cited(self.formula, [statement]).capitalize()
            self._ask(lambda formula, progress: follows_from_rest(formula, statement, progress), claim)

    def _ask(self, decide: Callable[[Formula, Progress], Entailment], claim: str) -> None:
        self.found = None
        self.mark([])
        self.fill([], 0)
        self.say("")
        self.work(decide, lambda found: self._show(found, claim), "Asking", registry.DEFAULT)

    def _show(self, found: Entailment, claim: str) -> None:
        formula, self.found, premises = self.formula, found, found.premises
        assert formula is not None
        warnings = [sentence(warning) for warning in found.warnings]
        if premises is None:
            assert found.counterexample is not None
            names, values = list(found.counterexample), np.array(list(found.counterexample.values()))
            note = "In this counterexample the premises hold, and it is false."
            self.say(f"✗ {claim} does not follow", "bad", " ".join([note, *warnings]))
            columns = [Column("name", "Variable", names.__getitem__), truth_column("value", "Value", values)]
            self.fill(columns, len(names))
            return
        note = " ".join([wording.entailment_text(formula, found), *warnings])
        self.say(f"✓ {claim} follows", "warning" if found.is_vacuous else "good", note)
        columns = [
            Column(
                "number", wording.noun(formula).title(), lambda row: f"{premises[row] + 1:,}", numeric=True
            ),
            Column(
                "text", "Premise", lambda row: wording.statement_text(formula, premises[row]), trailing=True
            ),
        ]
        self.fill(columns if premises else [], len(premises))
        self.mark(premises)

    def _pick(self) -> None:
        if self.found and self.found.premises and (rows := self.table.selected_rows()):
            self.pointed.emit(self.found.premises[rows[0]])
