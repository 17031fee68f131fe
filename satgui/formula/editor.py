"""The tab in which a small formula is typed, with the reader's verdict under it."""

import re
from collections.abc import Sequence

from PySide6.QtGui import QAction, QUndoStack
from PySide6.QtWidgets import QWidget

from satgui.formula.document import FormulaDocument
from satgui.formula.text_field import TextField
from satgui.ui.widgets import button, column, label, row, set_role, tool_button
from solvers.wording import counted, sentence

_PROMPT = (
    "Type a clause a line, with - for not:\n\nrain sprinkler -wet\n-rain wet\n\n"
    "or DIMACS:\n\np cnf 3 2\n1 2 -3 0\n-1 3 0"
)
_TOO_LARGE = "This formula is too large to edit here. Save it as DIMACS and use a text editor."
_MOST_WARNINGS = 3


class Editor(QWidget):
    def __init__(self, stack: QUndoStack, actions: Sequence[QAction]) -> None:
        super().__init__()
        self.field = TextField(stack)
        self.verdict = label(role="muted", wrap=True)
        self.locate = tool_button("crosshairs-gps", "Go to the marked line", self._go_to_mark)
        buttons = [button(each.iconText(), each.trigger, role="flat") for each in actions]
        for each, made in zip(actions, buttons, strict=True):
            made.setIcon(each.icon())
        foot = row(self.locate, (self.verdict, 1), *buttons, gap=4)
        self.setLayout(column((self.field, 1), foot, gap=4, margin=6))
        self.setFocusProxy(self.field)

    def open(self, text: str | None) -> None:
        """None stands for a formula that is too large."""
        self.field.set_text(text or "")
        self.field.setReadOnly(text is None)
        self.field.setPlaceholderText(_TOO_LARGE if text is None else _PROMPT)

    def show_verdict(self, document: FormulaDocument) -> None:
        error, warnings = document.error, document.warnings
        marks = {int(found[1]): "warning" for each in warnings if (found := re.match(r"line (\d+)", each))}
        if error and not self.field.text.strip():
            text, role = "Nothing is typed yet.", "muted"
        elif error:
            text, role, marks = f"✗ {sentence(str(error))}", "bad", {error.line: "bad"} if error.line else {}
        elif warnings:
            text, role = f"⚠ {' '.join(map(sentence, warnings[:_MOST_WARNINGS]))}", "warning"
        elif self.field.isReadOnly():
            text, role = "", "muted"
        else:
            formula = document.problem.formula
            text, role = (
                f"✓ {counted(formula.variables, 'variable')}, {counted(formula.clauses, 'clause')}",
                "good",
            )
        self.verdict.setText(text)
        set_role(self.verdict, role)
        self.field.setAccessibleDescription(text)
        self.field.set_marks(marks if document.text is not None else {})
        self.locate.setVisible(bool(self.field.marks))

    def _go_to_mark(self) -> None:
        self.field.go_to_line(min(self.field.marks, default=1))
