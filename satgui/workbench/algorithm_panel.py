"""Choosing the algorithm, its preset, its parameters and the seed."""

import random

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from satgui.ui.widgets import STRETCH, column, combo, label, named, row, tool_button, tooltip
from satgui.workbench.parameter_form import CHOICE_WIDTH, FIELD_WIDTH, ParameterForm
from solvers import registry
from solvers.algorithm import Algorithm
from solvers.errors import ParameterError
from solvers.parameters import SEED, Settings


class AlgorithmPanel(QWidget):
    changed = Signal()
    lesson_wanted = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.seed = SEED.default
        self._forms: dict[str, ParameterForm] = {}  # each algorithm keeps its values while another is tried
        self.algorithms = combo(
            "Algorithm", {registry.algorithm(each).title: each for each in registry.NAMES}
        )
        for index, each in enumerate(registry.NAMES):
            tip = tooltip(registry.algorithm(each).description)
            self.algorithms.setItemData(index, tip, Qt.ItemDataRole.ToolTipRole)
        self.presets = combo("Preset")
        self.presets.setPlaceholderText("custom")
        self.presets.setFixedWidth(CHOICE_WIDTH + 30)
        self.seed_field = named(QLineEdit(), "Seed", SEED.help)
        self.seed_field.setFixedWidth(FIELD_WIDTH)
        self._description = label(role="small", wrap=True)
        self._form_slot = column()
        self.lesson_button = tool_button(
            "school-outline", "Open the lesson on this algorithm", self.lesson_wanted.emit
        )
        dice = tool_button(
            "dice-5-outline", "Draw a new seed", lambda: self._enter_seed(random.randrange(10**6))
        )
        self.setLayout(
            column(
                row(label("Algorithm", "heading"), STRETCH, self.lesson_button),
                self.algorithms,
                row((label("Preset"), 1), self.presets),
                row((label("Seed"), 1), dice, self.seed_field, gap=4),
                self._form_slot,
                self._description,
                gap=5,
            )
        )
        self.algorithms.activated.connect(lambda: self.choose(self.algorithms.currentData()))
        self.presets.textActivated.connect(
            lambda preset: self.choose(self.algorithm.name, self.algorithm.settings(preset))
        )
        self.seed_field.editingFinished.connect(lambda: self._enter_seed(self.seed_field.text()))
        self.choose(name)

    @property
    def form(self) -> ParameterForm:
        return self._forms[self.algorithm.name]

    def choose(self, name: str, settings: Settings | None = None, seed: int | None = None) -> None:
        self.algorithm: Algorithm = registry.algorithm(name)
        if name not in self._forms:
            self._forms[name] = ParameterForm(self.algorithm.parameters, self.algorithm.settings())
            self._form_slot.addWidget(self.form)
            self.form.edited.connect(self._announce)
        for other, form in self._forms.items():
            form.setVisible(other == name)
        if settings is not None:
            self.form.set_settings(self.algorithm.settings(overrides=settings))
        self.seed = self.seed if seed is None else seed
        self.seed_field.setText(str(self.seed))
        self.algorithms.setCurrentIndex(self.algorithms.findData(name))
        self._description.setText(self.algorithm.description)
        self.algorithms.setToolTip(tooltip(self.algorithm.description))
        self.presets.clear()
        for index, (title, preset) in enumerate(self.algorithm.presets.items()):
            self.presets.addItem(title)
            self.presets.setItemData(index, tooltip(preset.description), Qt.ItemDataRole.ToolTipRole)
        self.presets.view().setMinimumWidth(self.presets.view().sizeHintForColumn(0) + 24)
        self._announce()

    def forget(self, name: str, settings: Settings, seed: int) -> None:
        """Put these back to their defaults, unless the user has changed them since."""
        if (form := self._forms.get(name)) and form.settings == settings:
            form.set_settings(registry.algorithm(name).settings())
        self.choose(self.algorithm.name, seed=SEED.default if self.seed == seed else None)

    def _announce(self) -> None:
        presets = self.algorithm.presets
        matching = next((name for name in presets if self.algorithm.settings(name) == self.form.settings), "")
        self.presets.setCurrentIndex(self.presets.findText(matching))
        self.presets.setToolTip(tooltip(presets[matching].description if matching else "Your own values"))
        self.changed.emit()

    def _enter_seed(self, entry: object) -> None:
        try:
            seed = SEED.parse(entry)
        except ParameterError:
            seed = self.seed
            self.form.complain("The seed must be a whole number, 0 or more.")
        if seed != self.seed:
            self.choose(self.algorithm.name, self.form.settings, seed)
        self.seed_field.setText(str(self.seed))
