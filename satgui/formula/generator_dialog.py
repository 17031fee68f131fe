"""Asks what kind of random formula to make."""

from functools import partial
from random import randrange

from PySide6.QtWidgets import QCheckBox, QDialog, QDoubleSpinBox, QFormLayout, QSpinBox, QWidget

from satgui.formula.document import FormulaDocument
from satgui.ui.jobs import Job, JobBar
from satgui.ui.widgets import PADDING, STRETCH, button, column, label, named, row, set_role, tool_button
from solvers.generate import MAX_LENGTH, MAX_VARIABLES
from solvers.wording import counted

# Clauses per variable at which large random k-SAT turns unsatisfiable (Mertens, Mézard and Zecchina, 2006).
_THRESHOLDS = {2: 1.0, 3: 4.267, 4: 9.931, 5: 21.117, 6: 43.37, 7: 87.79}


class GeneratorDialog(QDialog):
    """On `accepted`, `document` holds the new formula."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate random k-SAT")
        self.document: FormulaDocument | None = None
        self.job = Job(self)
        self.variables = named(QSpinBox(minimum=1, maximum=MAX_VARIABLES, value=100), "Variables")
        self.variables.setGroupSeparatorShown(True)
        self.ratio = named(QDoubleSpinBox(decimals=3, maximum=10**6, singleStep=0.05), "Clauses per variable")
        self.ratio.setValue(4.2)
        self.k = named(QSpinBox(minimum=1, maximum=MAX_LENGTH, value=3), "Literals per clause")
        self.seed = named(
            QSpinBox(maximum=2**31 - 1, value=1), "Seed", "The same seed gives the same formula."
        )
        self.weighted = named(
            QCheckBox("&Weighted"), "Weighted", "Give each variable a weight, to be maximised."
        )
        self.planted = named(
            QCheckBox("&Planted model"), "Planted model", "Hide a model, so that there is one."
        )
        shuffle = tool_button("dice-5-outline", "A random seed", lambda: self.seed.setValue(randrange(10**6)))
        form = QFormLayout()
        form.addRow("&Variables", self.variables)
        form.addRow("&Clauses per variable", self.ratio)
        form.addRow("&Literals per clause (k)", self.k)
        form.addRow("Seed", row((self.seed, 1), shuffle, gap=2))
        self.note = label(role="small", wrap=True)
        self.note.setMinimumHeight(36)
        self.go = button("Generate", self._start, role="primary")
        self.go.setDefault(True)
        options = row(self.weighted, self.planted, STRETCH, gap=16)
        buttons = row(STRETCH, button("Cancel", self.reject), self.go)
        self.setLayout(column(form, options, self.note, JobBar(self.job), buttons, margin=PADDING + 4))
        self.setMinimumWidth(380)
        for signal in (
            self.variables.valueChanged,
            self.ratio.valueChanged,
            self.k.valueChanged,
            self.planted.toggled,
        ):
            signal.connect(self._forecast)
        self.job.failed.connect(self._complain)
        self.rejected.connect(self.job.cancel)
        self._forecast()

    def _forecast(self) -> None:
        k, text = self.k.value(), f"{counted(round(self.variables.value() * self.ratio.value()), 'clause')}."
        if self.planted.isChecked():
            text += " It is sure to have a model."
        elif k in _THRESHOLDS:
            text += f" Large random {k}-SAT has models up to about {_THRESHOLDS[k]:g} clauses per variable."
        self.note.setText(text)
        set_role(self.note, "small")

    def _complain(self, cause: str) -> None:
        self.note.setText(cause[:1].upper() + cause[1:])
        set_role(self.note, "bad")

    def _start(self) -> None:
        shape = self.variables.value(), self.ratio.value(), self.k.value(), self.seed.value()
        make = partial(FormulaDocument.random, *shape, self.weighted.isChecked(), self.planted.isChecked())
        self.job.start(lambda _: make(), self._done, "Generating")

    def _done(self, document: FormulaDocument) -> None:
        self.document = document
        self.accept()
