"""A puzzle's solution as a list of deductions to step through, beside a board that shows each."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QWidget

from puzzles.argument import Deduction, in_one_line
from satgui.ui.jobs import Job, JobBar
from satgui.ui.widgets import STRETCH, button, column, holder, label, named, row, tool_button
from satgui.workbench.hint_card import DeductionText
from solvers import registry
from solvers.progress import Progress

Step = TypeVar("Step", bound=Deduction)

_SIDE_WIDTHS = 290, 420
_COLLECT_MS = 200


class SolutionPath(QWidget, Generic[Step]):
    """It starts working only when it is shown, and lists the steps as they are found."""

    def __init__(self, board: QWidget) -> None:
        super().__init__()
        self.steps: list[Step] = []
        self.finished = False
        self.job = Job(self)
        self._found: list[Step] = []  # the job's thread appends to it
        self._started = False
        self._timer = QTimer(self, interval=_COLLECT_MS)
        self.list = named(QListWidget(), "Deductions")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setUniformItemSizes(True)
        self.list.setStyleSheet("QListWidget { font-size: 12px; } QListWidget::item { padding: 2px; }")
        self.counter, self.card = label(role="heading"), DeductionText()
        self.back = tool_button("chevron-left", "Previous deduction", lambda: self._turn(-1))
        self.next = tool_button("chevron-right", "Next deduction", lambda: self._turn(1))
        self._again = button("Explain", self._start)
        tools = row(self.counter, STRETCH, self._again, self.back, self.next, gap=2)
        side = holder(column(tools, JobBar(self.job), (self.card, 1), (self.list, 1), gap=5))
        side.setMinimumWidth(_SIDE_WIDTHS[0])
        side.setMaximumWidth(_SIDE_WIDTHS[1])
        self.setLayout(row((board, 3), (side, 2), margin=6))
        self.list.currentRowChanged.connect(self._show)
        self._timer.timeout.connect(self._collect)
        self.job.failed.connect(lambda cause: self.card.say("No explanation.", cause, tone="bad"))
        self.job.busy_changed.connect(self._follow_job)
        self._again.hide()

    def obstacle(self) -> tuple[str, str] | None:
        """A headline and a reason, if the puzzle cannot be explained yet."""
        raise NotImplementedError

    def work(self) -> Callable[[Progress], Iterable[Step]]:
        """For the job's thread."""
        raise NotImplementedError

    def draw(self, at: int | None) -> None:
        """Show that step on the board; for None, the bare puzzle."""
        raise NotImplementedError

    def note(self, at: int) -> str:
        """Small print under the step."""
        return f"{self.steps[at].title}. {self.steps[at].idea}"

    def showEvent(self, event: QShowEvent) -> None:
        if not self._started:
            self._start()

    def text(self) -> str:
        return "".join(
            f"{at}. {step.title}: {in_one_line([step.headline, *step.lines])}\n"
            for at, step in enumerate(self.steps, 1)
        )

    def forget(self) -> None:
        """The puzzle has changed."""
        self.job.cancel()
        self._reset()
        if self.isVisible():
            self._start()

    def _reset(self) -> None:
        self._started, self.finished, self.steps, self._found = False, False, [], []
        self.list.clear()
        self._again.hide()
        self._count()
        self.draw(None)

    def _start(self) -> None:
        self._reset()
        self._started = True
        if obstacle := self.obstacle():
            self.card.say(*obstacle, tone="warning")
            return
        work, found = self.work(), self._found
        self.card.say("Working it out…", "Looking for the easiest deduction, again and again.")
        self.job.start(lambda progress: found.extend(work(progress)), self._finish, "", registry.DEFAULT)

    def _follow_job(self, busy: bool) -> None:
        self._again.setVisible(not busy)
        if busy:
            self._timer.start()
            return
        self._timer.stop()
        self._collect()
        if not self.steps:
            self.card.say("Stopped.", "Press Explain to start again.")

    def _finish(self, _: object) -> None:
        self.finished = True
        self._again.hide()
        if self.steps:
            self._show(self.list.currentRow())
        else:
            self.card.say("Nothing follows.", "Not a single cell is forced.")

    def _collect(self) -> None:
        new, first = self._found[len(self.steps) :], len(self.steps) + 1
        self.steps += new
        self.list.addItems([f"{at}. {step.title}: {step.headline}" for at, step in enumerate(new, first)])
        if self.steps and self.list.currentRow() < 0:
            self.list.setCurrentRow(0)
        self._count()

    def _turn(self, by: int) -> None:
        self.list.setCurrentRow(max(0, min(self.list.currentRow() + by, len(self.steps) - 1)))

    def _count(self) -> None:
        at = self.list.currentRow()
        self.counter.setText(f"STEP {at + 1} OF {len(self.steps)}" if self.steps else "")
        self.back.setEnabled(at > 0)
        self.next.setEnabled(0 <= at < len(self.steps) - 1)

    def _show(self, at: int) -> None:
        if 0 <= at < len(self.steps):
            self.card.tell(self.steps[at], self.note(at))
            self.draw(at)
        self._count()
