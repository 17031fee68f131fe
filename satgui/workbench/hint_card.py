"""A hint that gives little away at first: where to look, then the technique, and only then the step."""

from collections.abc import Callable, Sequence
from enum import IntEnum

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from puzzles.argument import Deduction
from satgui.ui.notice import Tone
from satgui.ui.widgets import STRETCH, button, column, label, named, row, scrolled, set_role, tool_button
from solvers.wording import sentence

_LOWEST, _TALLEST = 30, 200


class Grade(IntEnum):
    WHERE = 0
    TECHNIQUE = 1
    STEP = 2


class DeductionText(QFrame):
    """A headline and an argument, which scroll if need be."""

    def __init__(self, footer: Sequence[QWidget | None] = ()) -> None:
        super().__init__()
        self.headline, self.body = label(role="title", wrap=True), label(wrap=True)
        self.note = label(role="small", wrap=True)
        self.body.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._text = column(self.headline, self.body, self.note, STRETCH, gap=4)
        self._text.setContentsMargins(10, 7, 6, 7)
        self._area = named(scrolled(self._text), "The argument")
        self._area.setMinimumHeight(_LOWEST)
        self._area.verticalScrollBar().rangeChanged.connect(self._allow_keys)
        self._footer = row(*footer, gap=4)
        self._footer.setContentsMargins(8, 0, 4, 6 if footer else 0)
        self.setLayout(column(self._area, self._footer, gap=0))

    def say(self, headline: str, body: str = "", note: str = "", tone: Tone = "info") -> None:
        for widget, text in ((self.headline, headline), (self.body, body), (self.note, note)):
            widget.setText(text)
            widget.setVisible(bool(text))
        self.setAccessibleName(self.text())
        set_role(self, tone)
        self._area.verticalScrollBar().setValue(0)
        self.updateGeometry()

    def tell(self, deduction: Deduction, note: str = "") -> None:
        """A chain has a line for each link."""
        self.say(deduction.headline, "\n".join(deduction.lines), note)

    def text(self) -> str:
        return " ".join(filter(None, (self.headline.text(), self.body.text(), self.note.text())))

    def _allow_keys(self, _: int, furthest: int) -> None:
        self._area.setFocusPolicy(Qt.FocusPolicy.TabFocus if furthest else Qt.FocusPolicy.NoFocus)


class HintCard(DeductionText):
    changed = Signal()  # what the board should show of it

    def __init__(self) -> None:
        self.go = button("More", self.go_on, role="primary")
        super().__init__((self.go, STRETCH, tool_button("close", "Dismiss the hint", self.clear)))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        self.grade = Grade.WHERE
        self._deduction: Deduction | None = None
        self._apply: Callable[[], object] | None = None
        self.hide()

    @property
    def has_more(self) -> bool:
        return self._deduction is not None and self.grade < Grade.STEP

    def sizeHint(self) -> QSize:
        """As tall as its text, up to a limit."""
        width = self.width()
        return QSize(
            width, min(self._text.heightForWidth(width) + 4, _TALLEST) + self._footer.sizeHint().height()
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def offer(self, deduction: Deduction, apply: Callable[[], object]) -> None:
        self._deduction, self._apply = deduction, apply
        self._reveal(deduction, Grade.WHERE)

    def remark(
        self, headline: str, reason: str, tone: Tone, remedy: tuple[str, Callable[[], object]] | None = None
    ) -> None:
        """In place of a step. A remedy is a button's text and what it does."""
        self._deduction, self.grade = None, Grade.STEP
        text, self._apply = remedy or ("", None)
        self.say(headline, reason, tone=tone)
        self._show(text)

    def go_on(self) -> None:
        """Say more, or once all is said, apply it."""
        if self._deduction and self.has_more:
            self._reveal(self._deduction, Grade(self.grade + 1))
        elif apply := self._apply:
            self.clear()
            apply()

    def clear(self) -> None:
        self._deduction = self._apply = None
        if not self.isHidden():
            self.hide()
            self.changed.emit()

    def _reveal(self, deduction: Deduction, grade: Grade) -> None:
        self.grade, look = grade, sentence(f"look at {deduction.where}")
        if grade == Grade.WHERE:
            self.say(look)
        elif grade == Grade.TECHNIQUE:
            self.say(deduction.title, deduction.idea, look)
        else:
            self.tell(deduction, deduction.title)
        self._show(("Name the technique", "Show the step", "Apply")[grade])

    def _show(self, action: str) -> None:
        self.go.setText(action)
        self.go.setVisible(bool(action))
        self.show()
        self.changed.emit()
