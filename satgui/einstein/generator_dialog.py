"""Asks what kind of puzzle to generate."""

from functools import partial
from random import randrange

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QSpinBox, QWidget

from puzzles.einstein.generate import LEVELS, generate
from puzzles.einstein.puzzle import MAX_CATEGORIES, MAX_POSITIONS, MIN_POSITIONS, Puzzle
from satgui.ui.jobs import Job, JobBar
from satgui.ui.widgets import PADDING, STRETCH, button, column, combo, label, named, row, tool_button
from solvers import registry

_SEEDS = 999_999


class GeneratorDialog(QDialog):
    generated = Signal(object)  # a Puzzle

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate a puzzle")
        self.job = Job(self)
        self.positions = named(QSpinBox(minimum=MIN_POSITIONS, maximum=MAX_POSITIONS, value=5), "Houses")
        self.categories = named(QSpinBox(minimum=1, maximum=MAX_CATEGORIES, value=5), "Categories")
        self.level = combo("Level", {level.capitalize(): level for level in LEVELS})
        self.level.setCurrentIndex(1)
        self.seed = named(
            QSpinBox(minimum=0, maximum=_SEEDS, value=1), "Seed", "The same seed gives the same puzzle."
        )
        form = QFormLayout()
        form.addRow("&Houses", self.positions)
        form.addRow("C&ategories", self.categories)
        form.addRow("&Level", self.level)
        shuffle = tool_button(
            "dice-5-outline", "A random seed", lambda: self.seed.setValue(randrange(_SEEDS))
        )
        form.addRow("Seed", row((self.seed, 1), shuffle, gap=2))
        self.note = label("It will have exactly one solution and no needless clue.", "small", wrap=True)
        self.go = button("Generate", self._start, role="primary")
        self.go.setDefault(True)
        buttons = row(STRETCH, button("Cancel", self.reject), self.go)
        self.setLayout(column(form, self.note, JobBar(self.job), buttons, margin=PADDING + 4))
        self.setMinimumWidth(340)
        self.job.failed.connect(self.note.setText)
        self.rejected.connect(self.job.cancel)

    def _start(self) -> None:
        shape = self.positions.value(), self.categories.value(), self.level.currentData()
        work = partial(generate, *shape, seed=self.seed.value())
        self.job.start(lambda progress: work(progress=progress), self._done, "Generating", registry.DEFAULT)

    def _done(self, puzzle: Puzzle) -> None:
        self.seed.stepUp()
        self.accept()
        self.generated.emit(puzzle)
