"""The grid to fill in by hand, with hints and a check; it shows the search instead while one is under way."""

from itertools import combinations

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from puzzles.einstein import grid
from puzzles.einstein.explain import Explainer, Step
from puzzles.einstein.grid import Cell, Marks
from puzzles.einstein.puzzle import POSITION
from satgui.einstein.clue_list import ClueList
from satgui.einstein.explain_tab import lights_of
from satgui.einstein.grid_view import GridView
from satgui.einstein.state import PuzzleState
from satgui.einstein.switch import switch
from satgui.ui.jobs import Job, JobBar
from satgui.ui.notice import Notice
from satgui.ui.widgets import STRETCH, button, column, holder, row, tool_button
from satgui.workbench.hint_card import Grade, HintCard
from solvers import registry
from solvers.wording import counted

MARKS, SEARCH = range(2)
SIDE_WIDTH = 290


class GridTab(QWidget):
    def __init__(self, state: PuzzleState) -> None:
        super().__init__()
        self._state = state
        self._shown: object = None  # the step or solution that the grid last followed
        self._lights: dict[str, list[Cell]] = {}
        self.job = Job(self)
        self.grid = GridView(state.puzzle, "Grid")
        self.clues = ClueList(state, lit=False)
        self.notice, self.card = Notice(), HintCard()
        self._step: Step | None = None
        self.mode = switch("What the grid shows", "Marks", "Search")
        self.hint_button = button(
            "Hint", self.hint, tip="The easiest next deduction from your marks (Ctrl+I)."
        )
        self.check_button = button("Check", self.check, tip="Find marks that are wrong (Ctrl+K).")
        self.offer = button("Mark it on the grid", self._take_offer, role="primary")
        self._offered: Marks = {}
        self.clear_button = tool_button("eraser", "Clear my marks", lambda: state.mark({}, "clear the marks"))
        tools = row(self.mode, STRETCH, self.hint_button, self.check_button, self.clear_button, gap=3)
        side = holder(
            column(tools, JobBar(self.job), self.notice, self.offer, self.card, (self.clues, 1), gap=5)
        )
        side.setMinimumWidth(SIDE_WIDTH)
        side.setMaximumWidth(SIDE_WIDTH + 130)
        self.setLayout(row((self.grid, 3), (side, 2), margin=6))
        self.grid.requested.connect(self._mark)
        self.mode.currentChanged.connect(self._refresh)
        self.card.changed.connect(self._follow_hint)
        self.job.failed.connect(lambda cause: self.notice.say(cause, "bad"))
        state.edited.connect(lambda: self.grid.set_puzzle(state.puzzle))
        state.marked.connect(self._forget_advice)
        state.moved.connect(self._follow)
        state.selected.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hint(self) -> None:
        """Asking again says more."""
        if self.card.has_more:
            self.card.go_on()
        elif self._may_advise():
            puzzle, marks = self._state.puzzle, self._state.marks
            self.job.start(
                lambda progress: Explainer(puzzle, marks, progress).hint(),
                self._show_hint,
                "Thinking",
                registry.DEFAULT,
            )

    def check(self) -> None:
        if not self._may_advise():
            return
        state, puzzle, marks = self._state, self._state.puzzle, self._state.marks
        if not marks:
            self.notice.say("Click a cell for a cross, and again for a tick. Then check.")
        elif state.analysis and state.analysis.unique:
            self._show_mistakes(grid.wrong_marks(marks, state.analysis.solutions[0]))
        else:
            self.job.start(
                lambda progress: Explainer(puzzle, marks, progress).contradiction(),
                lambda step: self._show_hint(step) if step else self._show_mistakes([]),
                "Checking",
                registry.DEFAULT,
            )

    def _may_advise(self) -> bool:
        self.mode.setCurrentIndex(MARKS)
        self._forget_advice()
        if self._state.puzzle.unread:
            self.notice.say("Correct or switch off the clues that are not understood first.", "warning")
        return not self._state.puzzle.unread

    def _show_mistakes(self, wrong: list[Cell]) -> None:
        state = self._state
        if wrong:
            self._lights = {"wrong": wrong}
            self.grid.reveal(wrong[0])
            rest = {cell: ticked for cell, ticked in state.marks.items() if cell not in wrong}
            self._offer("Remove the wrong marks", rest)
            self.notice.say(f"{counted(len(wrong), 'wrong mark')}, circled on the grid.", "bad")
        elif self._is_complete():
            self.notice.say("Solved: every value is in its place.", "good")
        else:
            self.notice.say(f"No mistakes in your {counted(len(state.marks), 'mark')}.", "good")
        self._refresh()

    def _is_complete(self) -> bool:
        placed = sum(ticked and cell[0].category == POSITION for cell, ticked in self._state.marks.items())
        return placed == (len(grid.axes(self._state.puzzle)) - 1) * self._state.puzzle.size

    def _show_hint(self, step: Step | None) -> None:
        if step is None:
            done = self._is_complete()
            self.notice.say(
                "Solved: every value is in its place." if done else "The clues force nothing more.",
                "good" if done else "info",
            )
            return
        self._step = step
        if step.conclusions:
            self.card.offer(step, lambda: self._apply(step))
            self.card.go.setFocus()
        else:
            self.card.remark(step.headline, step.lines[0], "bad")

    def _follow_hint(self) -> None:
        step = None if self.card.isHidden() else self._step
        shown = step if self.card.grade == Grade.STEP else None
        self._lights = lights_of(shown) if shown else {}
        self.clues.cited = step.clues if step else ()
        if shown and shown.conclusions:
            self.grid.reveal(shown.conclusions[0][0])
        if step and step.clues:
            self.clues.scrollTo(self.clues.model().index(step.clues[0], 0))
        self._refresh()

    def _apply(self, step: Step) -> None:
        self.grid.setFocus()
        self._state.mark({**self._state.marks, **dict(step.conclusions)}, "apply the hint")

    def _offer(self, text: str, marks: Marks) -> None:
        self._offered = marks
        self.offer.setText(text)
        self.offer.show()
        self.offer.setFocus()

    def _take_offer(self) -> None:
        self.grid.setFocus()
        self._state.mark(self._offered, self.offer.text().lower())

    def _mark(self, cell: Cell, ticked: bool | None) -> None:
        if (
            self.mode.currentIndex() == SEARCH
        ):  # the user's marks were hidden, so show them before changing any
            self.mode.setCurrentIndex(MARKS)
            return
        marks = {other: mark for other, mark in self._state.marks.items() if other != cell}
        self._state.mark(marks if ticked is None else {**marks, cell: ticked}, "mark the grid")

    def _forget_advice(self) -> None:
        self.job.cancel()
        self.notice.hide()
        self.card.clear()
        self.offer.hide()
        self._lights, self.clues.cited = {}, ()
        self.clear_button.setEnabled(bool(self._state.marks))
        self._refresh()

    def _follow(self) -> None:
        state = self._state
        shown = state.browsed, state.snapshot.step if state.snapshot else 0
        if shown != self._shown:
            self._shown = shown
            self.mode.setTabText(SEARCH, "Search" if state.browsed is None else "Solution")
            self.mode.setCurrentIndex(MARKS if shown == (None, 0) else SEARCH)
        if self.mode.currentIndex() == SEARCH:
            self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        state, searching = self._state, self.mode.currentIndex() == SEARCH
        items = state.selected_clue.items if state.selected_clue else ()
        chosen = [grid.cell_of(one, other, state.puzzle) for one, other in combinations(items, 2)]
        if searching:
            self.grid.show_placements(state.board.placements)
            self.grid.light(chosen=chosen, new=state.board.touched)
        else:
            self.grid.show_marks(state.marks)
            self.grid.light(**{"chosen": chosen, **self._lights})
        if not searching or not self.clues.lit:
            self.clues.lit = searching
            self.clues.viewport().update()
