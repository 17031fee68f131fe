"""What the panels beside the formula's text share."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from satgui.ui.jobs import Job
from satgui.ui.table import Column, Table
from satgui.ui.widgets import label, set_role
from solvers.arrays import Array
from solvers.formula import Formula
from solvers.progress import Progress
from solvers.wording import sentence

Value = TypeVar("Value")

MOST_COLUMNS = 300


class Panel(QWidget):
    """It works on a formula only once it is in sight, and marks some of its statements in the text."""

    title = ""
    tone = "accent"  # of its marks
    marked = Signal()
    pointed = Signal(int)  # at a statement, which the text then shows

    def __init__(self) -> None:
        super().__init__()
        self.formula: Formula | None = None
        self.marks: list[int] = []
        self.job = Job(self)
        self.headline, self.note = label(wrap=True), label(role="muted", wrap=True)
        self.table = Table(self.title, sortable=False)
        self._is_stale = False
        self.job.failed.connect(lambda cause: self.say(f"✗ {sentence(cause)}", "bad"))

    def show_formula(self, formula: Formula | None) -> None:
        self.formula, self._is_stale = formula, True
        self.job.cancel()
        self.mark([])
        self.fill([], 0)
        self.say("" if formula else "There is no formula yet.", "muted")
        self._catch_up()

    def follow_cursor(self, statement: int | None) -> None:
        """The text's cursor is now in this statement."""

    def start(self) -> None:
        """Called once for each formula, or None, when the panel is in sight."""

    def say(self, headline: str, role: str = "", note: str = "") -> None:
        self.headline.setText(headline)
        set_role(self.headline, role)
        self.note.setText(note)
        self.note.setVisible(bool(note))

    def fill(self, columns: Sequence[Column], rows: int) -> None:
        self.table.fill(columns, rows)
        self.table.horizontalHeader().setVisible(bool(columns))

    def mark(self, statements: list[int]) -> None:
        self.marks = statements
        self.marked.emit()

    def work(
        self,
        find: Callable[[Formula, Progress], Value],
        done: Callable[[Value], object],
        title: str,
        needs: str | None,
    ) -> None:
        if self.formula is not None:
            self.job.start(partial(find, self.formula), done, title, needs)

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def hideEvent(self, event: QHideEvent) -> None:
        """What is unfinished would take a core from the search, so it starts again when it is next seen."""
        if self.job.busy:
            self.job.cancel()
            self._is_stale = True

    def _catch_up(self) -> None:
        if self._is_stale and self.isVisible():
            self._is_stale = False
            self.start()


def truth_column(
    name: str, title: str, values: Array, help: str = "", true: str = "accent", false: str = "muted"
) -> Column:
    """T or F for each row, in the theme's colours of these names."""
    return Column(
        name,
        title,
        lambda row: "T" if values[row] else "F",
        help or title,
        colour=lambda row: true if values[row] else false,
    )
