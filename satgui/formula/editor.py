"""The tab in which a formula is typed, with the reader's verdict under it and its meaning beside it."""

import re
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QShowEvent, QUndoStack
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from satgui.formula.answer_panel import AnswerPanel
from satgui.formula.clauses_panel import ClausesPanel
from satgui.formula.document import FormulaDocument, Reading
from satgui.formula.follows_panel import FollowsPanel
from satgui.formula.outline import Outline
from satgui.formula.panel import Panel
from satgui.formula.text_field import TextField
from satgui.formula.truth_panel import TruthPanel
from satgui.ui.widgets import GAP, button, column, combo, label, named, row, set_role, tool_button
from satgui.workbench.focus import Focus
from solvers.cores import statement_of
from solvers.formats.reader import CONVERSIONS, FORMATS
from solvers.formula import Formula
from solvers.logic.translation import Translation
from solvers.wording import counted, sentence

_PROMPT = (
    "Type a statement a line:\n\nrain or sprinkler -> wet\n(p v q) & ~r\natmost 1 of (a, b, c)\n"
    "weight 3: not wet\n\nor a clause a line:\n\nrain sprinkler -wet\n\nor DIMACS:\n\np cnf 3 1\n1 2 -3 0"
)
_TOO_LARGE = "This formula is too large to edit here. Save it as DIMACS and use a text editor."
_MOST_WARNINGS = 3
_MOST_MARKS = 2000
_OPTION = re.compile(r"--(format|conversion) (\w+)")


class Editor(QWidget):
    reading_chosen = Signal(Reading)

    def __init__(self, stack: QUndoStack, actions: Sequence[QAction], focus: Focus) -> None:
        super().__init__()
        self.field = TextField(stack)
        self.answer, self.clauses = AnswerPanel(), ClausesPanel(focus)
        self.truth, self.follows = TruthPanel(), FollowsPanel()
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("What the formula means")
        self.verdict = label(role="muted", wrap=True)
        self.locate = tool_button("crosshairs-gps", "Go to the marked line", self._go_to_mark)
        self.format = combo("Read as", {title: name for name, title in FORMATS.items()})
        named(self.format, "Read as", "Settles a text that can be read in two ways.").setMinimumWidth(165)
        self._panels: list[Panel] = [self.answer, self.clauses, self.truth, self.follows]
        self._focus = focus
        self._formula: Formula | None = None
        self._outline = Outline()
        self._lay_out(actions)
        self.field.describe = lambda place: self._outline.bracketed(self._statement_at(place))
        self.field.edited.connect(self._forget_places)
        self.field.cursorPositionChanged.connect(self._follow_cursor)
        self.tabs.currentChanged.connect(self._mark)
        for choice in (self.format, self.clauses.conversion):
            choice.activated.connect(self._choose)

    def open(self, text: str | None) -> None:
        """None stands for a formula that is too large."""
        self._forget_places()
        self.field.set_text(text or "")
        self.field.setReadOnly(text is None)
        self.field.setPlaceholderText(_TOO_LARGE if text is None else _PROMPT)

    def show_reading(self, reading: Reading) -> None:
        for choice, name in zip((self.format, self.clauses.conversion), reading, strict=True):
            choice.setCurrentIndex(choice.findData(name))

    def show_document(self, document: FormulaDocument, formula: Formula | None) -> None:
        """The formula is None for a mistake, and while the engine is still building it."""
        self._outline = Outline(formula, self.field.text, is_own_text=document.text is not None)
        self.format.setEnabled(not self.field.isReadOnly() or bool(document.path or document.long_text))
        self._show_verdict(document, formula)
        self.field.highlight(
            isinstance(formula, Translation) or bool(document.error and document.error.column)
        )
        if formula is not self._formula or formula is None:
            self._formula = formula
            for panel in self._panels:
                panel.show_formula(formula)
        self._follow_cursor()
        self._mark()

    def showEvent(self, event: QShowEvent) -> None:
        """What was selected in another view leads to its statement."""
        formula, statement = self._formula, None
        if formula is not None and self._focus.clauses and self._focus.clauses[0] < formula.clauses:
            statement = int(statement_of(formula)[self._focus.clauses[0]])
        elif isinstance(formula, Translation) and self._focus.variables:
            helper = self._focus.variables[0] - formula.own_variables
            statement = formula.definitions[helper].statement if 0 <= helper < formula.helpers else None
        if statement is not None:
            self.tabs.setCurrentWidget(self.clauses)
            self._point_at(statement)
            self.clauses.follow_cursor(statement)

    def _lay_out(self, actions: Sequence[QAction]) -> None:
        for panel in self._panels:
            self.tabs.addTab(panel, panel.title)
            panel.marked.connect(self._mark)
            panel.pointed.connect(self._point_at)
        halves = QSplitter(Qt.Orientation.Horizontal, handleWidth=GAP)
        halves.addWidget(self.field)
        halves.addWidget(self.tabs)
        halves.setCollapsible(0, False)
        halves.setSizes([4400, 5600])
        buttons = [button(each.iconText(), each.trigger, role="flat") for each in actions]
        for each, made in zip(actions, buttons, strict=True):
            made.setIcon(each.icon())
        foot = row(self.locate, (self.verdict, 1), label("Read as", "muted"), self.format, *buttons, gap=6)
        self.setLayout(column((halves, 1), foot, gap=4, margin=6))
        self.setFocusProxy(self.field)

    def _show_verdict(self, document: FormulaDocument, formula: Formula | None) -> None:
        error, warnings = document.error, document.warnings
        marks = {int(found[1]): "warning" for each in warnings if (found := re.match(r"line (\d+)", each))}
        if error and document.text is not None and not document.text.strip():
            text, role = "Nothing is typed yet.", "muted"
        elif error:
            text, role, marks = f"✗ {in_window(str(error))}", "bad", {error.line: "bad"} if error.line else {}
        elif warnings:
            text, role = f"⚠ {' '.join(map(in_window, warnings[:_MOST_WARNINGS]))}", "warning"
        else:
            text, role = (f"✓ {_size(formula)}", "good") if formula else ("", "muted")
        self.verdict.setText(text)
        set_role(self.verdict, role)
        self.field.setAccessibleDescription(text)
        self.field.set_marks(marks if document.text is not None else {}, error.column if error else None)
        self.locate.setVisible(bool(self.field.marks))

    def _go_to_mark(self) -> None:
        self.field.go_to_line(min(self.field.marks, default=1), self.field.column or 1)

    def _choose(self) -> None:
        self.reading_chosen.emit(Reading(self.format.currentData(), self.clauses.conversion.currentData()))

    def _forget_places(self) -> None:
        """Until the edited text has been read, nobody knows where its statements are."""
        self._outline = Outline()

    def _statement_at(self, place: int) -> int | None:
        text = self.field.text
        end = text.find("\n", place)
        return self._outline.statement_in(
            place, (text.rfind("\n", 0, place) + 1, len(text) if end < 0 else end)
        )

    def _follow_cursor(self) -> None:
        statement = self._statement_at(self.field.place)
        for panel in self._panels:
            panel.follow_cursor(statement)

    def _point_at(self, statement: int) -> None:
        for start, _ in self._outline.spans([statement]):
            if self._statement_at(start) == statement:  # DIMACS may have several clauses on a line
                self.field.go_to(start)

    def _mark(self) -> None:
        """The core stays marked unless the panel in front has marks of its own."""
        front = self._panels[self.tabs.currentIndex()]
        panel = front if front.marks else self.answer
        self.field.set_spans(self._outline.spans(panel.marks[:_MOST_MARKS]), panel.tone)


def in_window(message: str) -> str:
    """The reader's messages name the command line's options, for which the window has lists."""
    return sentence(_OPTION.sub(_choice, message))


def _choice(option: re.Match[str]) -> str:
    caption, titles = ("Read as", FORMATS) if option[1] == "format" else ("Convert by", CONVERSIONS)
    return f"“{caption}: {titles[option[2]]}”" if option[2] in titles else option[0]


def _size(formula: Formula) -> str:
    counts = [counted(formula.own_variables, "variable"), counted(formula.clauses, "clause")]
    if isinstance(formula, Translation):
        counts.insert(0, counted(len(formula.statements), "statement"))
    if formula.helpers:
        counts.append(counted(formula.helpers, "helper variable"))
    return f"{FORMATS[formula.format]}: {', '.join(counts)}" if formula.format else ", ".join(counts)
