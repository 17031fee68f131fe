"""The likely meanings of a clue, as buttons."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from puzzles.einstein import notation
from puzzles.einstein.puzzle import Clue, Puzzle
from satgui.ui.widgets import button, named

_LONG = 55  # characters: longer meanings get a line each


class Meanings(QWidget):
    chosen = Signal(object)  # the clue

    def __init__(self, most: int) -> None:
        super().__init__()
        self._clues: Sequence[Clue] = ()
        self._texts: list[str] = []
        self._columns = 1
        self.buttons = [button("", partial(self._choose, at)) for at in range(most)]
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(4)
        for at, each in enumerate(self.buttons):
            each.setAccessibleName(f"Likely meaning {at + 1}")
            each.setStyleSheet("text-align: left")
            each.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self._grid.addWidget(each, at, 0)
        self.hide()

    def offer(self, clues: Sequence[Clue], puzzle: Puzzle) -> None:
        texts = [notation.describe(clue, puzzle) for clue in clues]
        self._columns = 1 if any(len(text) > _LONG for text in texts[:3]) else 2
        count = min(len(self.buttons), 3 * self._columns)
        self._clues, self._texts = clues[:count], texts[:count]
        for at, each in enumerate(self.buttons):
            self._grid.addWidget(each, *divmod(at, self._columns))
            each.setVisible(at < len(self._clues))
        self._grid.setColumnStretch(0, 1)
        self._grid.setColumnStretch(1, self._columns - 1)
        self.setVisible(bool(clues))
        self._label()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._label()

    def _label(self) -> None:
        room = self.width() // self._columns - 50
        for at, (each, text) in enumerate(zip(self.buttons, self._texts, strict=False), 1):
            shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room)
            each.setText(f"{at}   {shown.replace('&', '&&')}")
            each.setShortcut(QKeySequence(f"Alt+{at}"))
            named(each, f"Likely meaning {at}: {text}", f"{text}\n(Alt+{at})")

    def _choose(self, at: int) -> None:
        if at < len(self._clues):
            self.chosen.emit(self._clues[at])
