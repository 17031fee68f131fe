"""The hint: worked out in the background, told in words, and drawn on the board."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from puzzles.sudoku.hint import Hint, next_hint
from puzzles.sudoku.model import Puzzle
from satgui.sudoku.scene import Scene, Sign
from satgui.ui.jobs import Job, JobBar
from satgui.ui.widgets import STRETCH, button, column, frame, label, row, set_role, tool_button
from solvers import registry

_MOST_OUTLINES = 4


class HintCard(QWidget):
    changed = Signal()
    accepted = Signal(int, int)  # the cell and its digit

    def __init__(self) -> None:
        super().__init__()
        self.hint: Hint | None = None
        self.job = Job(self)
        self.headline, self.reason = label(role="title"), label(wrap=True)
        self.accept = button("Fill in", self.fill_in, tip="Write the digit as an entry (Enter)")
        top = row(
            self.headline, STRETCH, self.accept, tool_button("close", "Dismiss the hint", self.clear), gap=2
        )
        body = column(top, self.reason, gap=2)
        body.setContentsMargins(10, 4, 4, 8)
        self._card = frame("info", body)
        self._card.hide()
        self.setLayout(column(JobBar(self.job), self._card, gap=0))

    def ask(self, puzzle: Puzzle) -> None:
        self.job.start(partial(next_hint, puzzle), self._show, "Looking", registry.DEFAULT)

    def fill_in(self) -> None:
        if self.hint and self.hint.cell is not None:
            self.accepted.emit(self.hint.cell, self.hint.digit)

    def clear(self) -> None:
        self.job.cancel()
        if self.hint:
            self.hint = None
            self._card.hide()
            self.changed.emit()

    def add_to(self, scene: Scene) -> None:
        hint = self.hint
        if hint and hint.mistakes:
            scene.mark(Sign.CLASH, hint.mistakes, "mistake")
        if hint and hint.cell is not None:
            scene.digits[hint.cell] = hint.digit
            scene.mark(Sign.DECISION, [hint.cell], "next")
            scene.mark(Sign.RING, hint.evidence, "because of")
            scene.mark(Sign.WASH, [cell for line in hint.sightlines for cell in line.cells])
            for cells in hint.rules:
                scene.mark(Sign.AREA if len(hint.rules) <= _MOST_OUTLINES else Sign.WASH, cells)
            scene.mark(Sign.AREA if len(hint.rules) <= _MOST_OUTLINES else Sign.WASH, (), "rule")

    def _show(self, hint: Hint) -> None:
        self.hint = hint
        self.headline.setText(hint.headline)
        self.reason.setText(hint.reason)
        self.accept.setVisible(hint.cell is not None)
        set_role(self._card, "bad" if hint.mistakes else "info")
        self._card.show()
        self.changed.emit()
