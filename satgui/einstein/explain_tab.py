"""The solution one deduction at a time, each shown on the grid with the clues and facts behind it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QWidget

from puzzles.einstein.explain import Step, explain
from satgui.einstein.grid_tab import SIDE_WIDTH
from satgui.einstein.grid_view import GridView
from satgui.einstein.state import PuzzleState
from satgui.ui.jobs import Job, JobBar
from satgui.ui.widgets import (
    STRETCH,
    button,
    column,
    frame,
    holder,
    label,
    named,
    row,
    scrolled,
    set_role,
    tool_button,
)
from solvers import registry


class ExplainTab(QWidget):
    """It starts working only when it is shown."""

    def __init__(self, state: PuzzleState) -> None:
        super().__init__()
        self._state = state
        self._started = False
        self.steps: list[Step] = []
        self.job = Job(self)
        self.grid = GridView(state.puzzle, "The deductions on the grid")
        self.list = named(QListWidget(), "Deductions")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setUniformItemSizes(True)
        self.list.setStyleSheet("QListWidget { font-size: 12px; } QListWidget::item { padding: 2px; }")
        self.counter = label(role="heading")
        self.headline, self.reason = label(role="title", wrap=True), label(wrap=True)
        self.cited = label(role="small", wrap=True)
        self.back = tool_button("chevron-left", "Previous deduction", lambda: self._turn(-1))
        self.next = tool_button("chevron-right", "Next deduction", lambda: self._turn(1))
        self._again = button("Explain", self._start)
        text = scrolled(column(self.headline, self.reason, self.cited, STRETCH, gap=4, margin=8))
        self._card = frame("info", column(text))
        self._card.setFixedHeight(150)
        tools = row(self.counter, STRETCH, self._again, self.back, self.next, gap=2)
        side = holder(column(tools, JobBar(self.job), self._card, (self.list, 1), gap=5))
        side.setMinimumWidth(SIDE_WIDTH)
        side.setMaximumWidth(SIDE_WIDTH + 130)
        self.setLayout(row((self.grid, 3), (side, 2), margin=6))
        self.list.currentRowChanged.connect(self._show_step)
        self.job.failed.connect(lambda cause: self._say("No explanation.", cause, "bad"))
        self.job.busy_changed.connect(self._offer_again)
        state.edited.connect(self._forget)
        self._again.hide()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._started:
            self._start()

    def text(self) -> str:
        puzzle = self._state.puzzle
        return "".join(
            f"{at}. {step.headline(puzzle)} {step.reason(puzzle)}\n" for at, step in enumerate(self.steps, 1)
        )

    def _forget(self) -> None:
        self.job.cancel()
        self._started = False
        self.steps = []
        self.list.clear()
        self.grid.set_puzzle(self._state.puzzle)
        if self.isVisible():
            self._start()

    def _start(self) -> None:
        puzzle, self._started = self._state.puzzle, True
        if puzzle.unread:
            self._say(
                "Some clues are not understood.",
                "Correct them or switch them off on the Edit tab.",
                "warning",
            )
        else:
            self._say("Working it out…", "Looking for the easiest deduction, again and again.")
            self.job.start(
                lambda progress: explain(puzzle, None, progress), self._show_steps, "", registry.DEFAULT
            )

    def _offer_again(self, busy: bool) -> None:
        self._again.setVisible(not busy)
        if not busy:
            self._say("Stopped.", "Press Explain to start again.")

    def _say(self, headline: str, reason: str, tone: str = "info", cited: str = "") -> None:
        for widget, text in ((self.headline, headline), (self.reason, reason), (self.cited, cited)):
            widget.setText(text)
        set_role(self._card, tone)
        at = self.list.currentRow()
        self.counter.setText(f"STEP {at + 1} OF {len(self.steps)}" if self.steps else "")
        self.back.setEnabled(at > 0)
        self.next.setEnabled(0 <= at < len(self.steps) - 1)
        self._again.setVisible(headline == "Stopped.")

    def _show_steps(self, steps: list[Step]) -> None:
        self.steps = steps
        self.list.addItems([f"{at}. {step.headline(self._state.puzzle)}" for at, step in enumerate(steps, 1)])
        self.list.setCurrentRow(0)
        if not steps:
            self._say("Nothing follows yet.", "The clues do not settle a single cell.")

    def _turn(self, by: int) -> None:
        self.list.setCurrentRow(max(0, min(self.list.currentRow() + by, len(self.steps) - 1)))

    def _show_step(self, at: int) -> None:
        if not 0 <= at < len(self.steps):
            return
        state, step = self._state, self.steps[at]
        self.grid.show_marks(
            {cell: ticked for each in self.steps[: at + 1] for cell, ticked in each.conclusions}
        )
        self.grid.light(used=[cell for cell, _ in step.facts], new=[cell for cell, _ in step.conclusions])
        if step.conclusions:
            self.grid.reveal(step.conclusions[0][0])
        cited = [f"Clue {clue + 1}: {state.puzzle.clues[clue].text}" for clue in step.clues]
        if at == len(self.steps) - 1 and step.conclusions and state.analysis:
            cited.append(
                "That solves it."
                if state.analysis.unique
                else "Nothing more is forced: there are several solutions."
            )
        self._say(
            step.headline(state.puzzle),
            step.reason(state.puzzle),
            "info" if step.conclusions else "bad",
            "\n".join(cited),
        )
