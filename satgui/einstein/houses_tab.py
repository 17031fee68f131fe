"""The first tab: the question, the houses, and the clues under them."""

from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from puzzles.einstein.english.questions import answers
from satgui.einstein.clue_list import ClueList
from satgui.einstein.houses import Houses
from satgui.einstein.state import PuzzleState
from satgui.ui import theme
from satgui.ui.widgets import LiveLabel, column
from satgui.workbench.focus import Focus


class HousesTab(QWidget):
    def __init__(self, state: PuzzleState, focus: Focus) -> None:
        super().__init__()
        self._state = state
        self._solution: object = self  # the one that the headline was written for
        self.headline = LiveLabel()
        self.headline.setFont(theme.font(14, bold=True))
        self.houses = Houses(state, focus)
        self.clues = ClueList(state)
        self._street = QScrollArea(widgetResizable=True)
        self._street.setWidget(self.houses)
        self._street.setFocusProxy(self.houses)
        self.houses.setAutoFillBackground(False)
        self.setLayout(column(self.headline, (self._street, 1), self.clues, gap=4, margin=6))
        state.edited.connect(self._forget)
        state.analysed.connect(self._share_height)
        state.moved.connect(self._ask_or_answer)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_height()

    def showEvent(self, event: QShowEvent) -> None:
        self._share_height()
        self._ask_or_answer()

    def _forget(self) -> None:
        self._solution = self

    def _share_height(self) -> None:
        """The clues get what they need, as long as the houses stay readable."""
        if self.isVisible():
            room = self.height() - self.headline.height() - 20
            needed = self.clues.two_column_height(self.width() - 12)
            fits = room - needed >= self.houses.height_for(21)
            self.clues.setFixedHeight(max(needed if fits else room - self.houses.height_for(23), 72))

    def _ask_or_answer(self) -> None:
        state = self._state
        if self.isVisible() and (solution := state.board.solution) != self._solution:
            self._solution, puzzle = solution, state.puzzle
            question = puzzle.question or puzzle.title or "Who goes where?"
            if solution is None:
                self.headline.setText(question, "text")
            else:
                said = answers(state.derived.reader, solution) or "Every clue holds."
                said = f"{question}  {said}" if puzzle.question else said
                if puzzle.guesses:
                    self.headline.setText(f"≈ If the guesses are right: {said}", "warning")
                else:
                    self.headline.setText(f"✓ {said}", "good")
