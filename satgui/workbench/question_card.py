"""Asks questions one after another. What is selected in the views becomes the answers on offer."""

from collections.abc import Mapping, Sequence
from functools import partial
from math import isfinite
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QGridLayout, QLineEdit, QMenu, QPushButton, QWidget

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.prose import Prose
from satgui.ui.widgets import STRETCH, button, column, frame, holder, label, named, row, set_role, tooltip
from satgui.workbench.focus import Focus
from solvers.questions.question import Form, Question
from solvers.states import clauses_with, literals_in

_MOST_BUTTONS, _MOST_OFFERS = 6, 60
_HINTS = {
    Form.VARIABLE: "Select a variable, or a clause that holds it.",
    Form.LITERAL: "Select a variable, or a clause that holds the literal.",
    Form.CLAUSE: "Select a clause, or one of its variables.",
    Form.LITERALS: "Select variables, and add their literals one by one.",
}


class QuestionCard(QWidget):
    changed = Signal()  # another question is open, or none
    finished = Signal()  # the closing button was pressed

    def __init__(self, focus: Focus) -> None:
        super().__init__()
        self.snapshot: Snapshot | None = None
        self.question: Question | None = None  # while it is open
        self.asked = self.right = 0  # right at the first try
        self.offers: list[QPushButton] = []
        self._focus, self._closing = focus, ""
        self._waiting: list[Question] = []
        self._literals: set[int] = set()
        self._tried = False
        self.prompt, self.verdict = Prose(), Prose()
        self._hint, self._built, self._unit = label(role="small", wrap=True), label(wrap=True), label()
        self.field = named(QLineEdit(), "Your answer")
        self.field.returnPressed.connect(self._check)
        self.check = button("Check", self._check, role="primary")
        self.give_up = button("Show me", self._give_up, role="flat")
        self.go_on = button("", self._go_on, role="primary")
        self._grid = QGridLayout()
        self._grid.setSpacing(4)
        self._entry = row((self.field, 1), self._unit, (self._built, 1), self.check, gap=4)
        self._answering = holder(column(self._hint, self._grid, self._entry, gap=4))
        self._verdict_frame = frame("good", column(self.verdict, margin=8))
        buttons = row(self.give_up, STRETCH, self.go_on)
        self.setLayout(column(self.prompt, self._answering, self._verdict_frame, buttons, gap=6))
        focus.changed.connect(self._offer)
        self.ask(())

    def ask(self, questions: Sequence[Question], closing: str = "", otherwise: str = "") -> None:
        """`closing` names the button after the last question. `otherwise` is said if there is none."""
        self._waiting, self._closing = list(questions), closing
        self._next(otherwise)

    def answer(self, answer: Any) -> None:
        if self.question:
            right, reason = self.question.judge(answer)
            self._count(right)
            self._tell(f"{'Right.' if right else 'No.'} {reason}", "good" if right else "bad")
            if right:
                self._close()

    def take_keyboard(self) -> None:
        for control in (*self.offers, self.field, self.check, self.go_on, self.give_up):
            if control.isVisibleTo(self):
                control.setFocus()
                return

    def _next(self, otherwise: str = "") -> None:
        question = self.question = self._waiting.pop(0) if self._waiting else None
        self._literals, self._tried = set(), False
        self.prompt.setText(question.prompt if question else otherwise)
        self._tell("", "good")
        self.field.clear()
        form = question.form if question else None
        self.field.setVisible(form == Form.NUMBER)
        self._unit.setText(question.unit if question else "")
        self._unit.setVisible(bool(self._unit.text()))
        self._built.setVisible(form == Form.LITERALS)
        self.check.setVisible(form in (Form.NUMBER, Form.LITERALS))
        self._show_buttons()
        self._offer()
        self.changed.emit()

    def _show_buttons(self) -> None:
        is_open = self.question is not None
        self._answering.setVisible(is_open)
        self.give_up.setVisible(is_open)
        self.go_on.setText("Next question" if self._waiting else self._closing)
        self.go_on.setVisible(not is_open and bool(self.go_on.text()))

    def _close(self) -> None:
        self.question = None
        self._show_buttons()
        self.take_keyboard()
        self.changed.emit()

    def _go_on(self) -> None:
        self._focus.select()
        if self._waiting:
            self._next()
            self.take_keyboard()
        else:
            self.finished.emit()

    def _give_up(self) -> None:
        if question := self.question:
            self._count(False)
            choice = f"{question.answer}. " if question.form == Form.CHOICE else ""
            self._tell(choice + question.solution, "info")
            self._close()

    def _count(self, right: bool) -> None:
        if not self._tried:
            self._tried, self.asked, self.right = True, self.asked + 1, self.right + right

    def _tell(self, text: str, tone: str) -> None:
        self.verdict.setText(text)
        self._verdict_frame.setVisible(bool(text))
        set_role(self._verdict_frame, tone)

    def _check(self) -> None:
        if self.question and self.question.form == Form.LITERALS:
            self.answer(frozenset(self._literals))
        elif (number := _number(self.field.text())) is not None:
            self.answer(number)
        else:
            self._tell("Type a number.", "warning")

    def _take(self, answer: Any) -> None:
        if self.question and self.question.form == Form.LITERALS:
            self._literals = (self._literals - {-answer}) ^ {answer}
            self._show_built()
        else:
            self.answer(answer)

    def _show_built(self) -> None:
        literals = sorted(self._literals, key=abs)
        written = self.snapshot.formula.disjunction(literals, 40) if self.snapshot and literals else "…"
        self._built.setText(f"({written})")

    def _offer(self) -> None:
        had_keyboard = QApplication.focusWidget() in self.offers
        for old in self.offers:
            self._grid.removeWidget(old)
            old.hide()
            old.deleteLater()
        offers = self._on_offer(self.question, self.snapshot) if self.question and self.snapshot else {}
        self.offers = self._buttons(offers)
        short = all(painting.text_width(text, 13) < 50 for text in offers.values())
        for place, each in enumerate(self.offers):
            self._grid.addWidget(each, *divmod(place, 3 if short else 1))
            each.show()
        hint = _HINTS.get(self.question.form, "") if self.question and not offers else ""
        self._hint.setText(hint)
        self._hint.setVisible(bool(hint))
        self._show_built()
        if had_keyboard:
            self.take_keyboard()

    def _buttons(self, offers: Mapping[Any, str]) -> list[QPushButton]:
        choices = [(text.replace("&", "&&"), partial(self._take, answer)) for answer, text in offers.items()]
        if len(choices) > _MOST_BUTTONS:
            chooser = QPushButton("Choose…")
            menu = QMenu(chooser)
            for text, take in choices:
                menu.addAction(text, take)
            chooser.setMenu(menu)
            return [chooser]
        buttons = [button(text, take) for text, take in choices]
        for each, text in zip(buttons, offers.values(), strict=True):
            each.setMinimumWidth(40)
            each.setToolTip(tooltip(text))
        return buttons

    def _on_offer(self, question: Question, snapshot: Snapshot) -> dict[Any, str]:
        formula, variables, clauses = snapshot.formula, self._focus.variables, self._focus.clauses
        if question.form in (Form.CHOICE, Form.NUMBER):
            return {choice: choice for choice in question.choices}
        if question.form == Form.CLAUSE:
            return _clauses_on_offer(snapshot, variables, clauses)
        literals = [each for clause in clauses[:1] for each in formula.clause(clause)] or [
            sign * (variable + 1) for variable in variables[:_MOST_OFFERS] for sign in (1, -1)
        ]
        if question.form == Form.VARIABLE:
            return {abs(each) - 1: formula.variable_name(abs(each) - 1) for each in literals[:_MOST_OFFERS]}
        return {each: formula.literal_name(each) for each in literals[:_MOST_OFFERS]}


def _clauses_on_offer(snapshot: Snapshot, variables: Sequence[int], clauses: Sequence[int]) -> dict[Any, str]:
    """The views select a learned clause as its variables."""
    formula, learned = snapshot.formula, snapshot.insight.learned
    if not clauses and len(variables) == 1:
        clauses = clauses_with(formula, variables).tolist()
    offers = {clause: formula.clause_name(clause) for clause in clauses[:_MOST_OFFERS]}
    if learned and variables:
        for index in clauses_with(learned, variables[:1])[::-1].tolist():
            if len(offers) < 2 * _MOST_OFFERS and set(variables) <= {
                abs(each) - 1 for each in literals_in(learned, index)
            }:
                offers[formula.clauses + index] = f"learned {index + 1:,}"
    return offers


def _number(text: str) -> float | None:
    """With a decimal point or comma, and perhaps a percent sign."""
    try:
        number = float(text.strip().rstrip("%").replace("−", "-").replace(",", "."))
    except ValueError:
        return None
    return number if isfinite(number) else None
