"""Asks what puzzle to generate, and shows the progress in place."""

import random

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QSpinBox, QWidget

from puzzles.sudoku.difficulty import Level
from puzzles.sudoku.generate import SYMMETRIES, Recipe, generate
from puzzles.sudoku.model import SIZES, Rules, classic
from satgui.ui.jobs import Job, JobBar
from satgui.ui.widgets import STRETCH, button, column, combo, label, row, tool_button, tooltip
from solvers import registry

_SEEDS = 1_000_000


class GenerateDialog(QDialog):
    generated = Signal(object)  # a Puzzle

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate a Sudoku")
        self.job = Job(self)
        self._layout = classic()
        usual = Recipe()
        self.size_choice = combo("Size", {f"{size} × {size}": size for size in SIZES})
        self.level = combo("Level", {str(level).capitalize(): int(level) for level in Level})
        self.level.setCurrentIndex(usual.level)
        self.level.setToolTip(
            tooltip("Easy and medium: singles. Hard: locked candidates or pairs. Expert: more than those.")
        )
        self.symmetry = combo("Symmetry", {name.capitalize().replace("-", " "): name for name in SYMMETRIES})
        self.symmetry.setCurrentIndex(self.symmetry.findData(usual.symmetry))
        self.diagonal, self.jigsaw, self.killer = (
            QCheckBox("Diagonal"),
            QCheckBox("Jigsaw"),
            QCheckBox("Killer"),
        )
        self.keep = QCheckBox("Keep the regions and cages on the board")
        self.keep.toggled.connect(self._follow_keep)
        self.seed = QSpinBox(maximum=_SEEDS)
        self.seed.setAccessibleName("Seed")
        self.seed.setToolTip("The same seed gives the same puzzle.")
        self.error = label(role="bad", wrap=True)
        self.go = button("Generate", self._start, role="primary")
        self.go.setDefault(True)
        form = QFormLayout()
        form.addRow("Size", self.size_choice)
        form.addRow("Kind", row(self.diagonal, self.jigsaw, self.killer, gap=14))
        form.addRow("", self.keep)
        form.addRow("Level", self.level)
        form.addRow("Symmetry", self.symmetry)
        form.addRow("Seed", row((self.seed, 1), tool_button("dice-5-outline", "Another seed", self._roll)))
        buttons = row(STRETCH, button("Cancel", self.reject), self.go)
        self.setLayout(column(form, self.error, JobBar(self.job), STRETCH, buttons, margin=16))
        self.job.failed.connect(self.error.setText)
        self.job.busy_changed.connect(self.go.setDisabled)
        self.rejected.connect(self.job.cancel)

    def ask(self, layout: Rules) -> None:
        self._layout = layout
        self.size_choice.setCurrentIndex(SIZES.index(layout.size))
        self.keep.setChecked(False)
        self.keep.setEnabled(layout != classic(layout.size))
        self.error.clear()
        self._roll()
        self.open()

    def _roll(self) -> None:
        self.seed.setValue(random.randrange(_SEEDS))

    def _follow_keep(self, keep: bool) -> None:
        for part in (self.size_choice, self.diagonal, self.jigsaw, self.killer):
            part.setDisabled(keep)

    def _start(self) -> None:
        kinds = (box.isChecked() for box in (self.diagonal, self.jigsaw, self.killer))
        level = Level(self.level.currentData())
        recipe = Recipe(self.size_choice.currentData(), level, self.symmetry.currentData(), *kinds)
        seed, layout = self.seed.value(), self._layout if self.keep.isChecked() else None
        self.error.clear()
        self.job.start(
            lambda progress: generate(recipe, seed, progress, layout),
            self._finish,
            "Generating",
            registry.DEFAULT,
        )

    def _finish(self, puzzle: object) -> None:
        self.accept()
        self.generated.emit(puzzle)
