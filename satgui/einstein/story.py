"""The puzzle's story, kept in sight above the editors."""

from PySide6.QtWidgets import QPlainTextEdit

from satgui.einstein.state import PuzzleState
from satgui.ui import theme
from satgui.ui.widgets import named

_LINES = 3


class Story(QPlainTextEdit):
    def __init__(self, state: PuzzleState) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        named(self, "The story")
        self._state = state
        self.setFont(theme.font(12))
        self.document().setDocumentMargin(1)
        self.hide()
        state.edited.connect(self._refresh)

    def _refresh(self) -> None:
        puzzle = self._state.puzzle
        story = f"{puzzle.story} {puzzle.question}".strip()
        self.setVisible(bool(puzzle.story))
        if story != self.toPlainText():
            self.setPlainText(story)
            self.setFixedHeight(min(_LINES, 1 + len(story) // 110) * self.fontMetrics().lineSpacing() + 14)
