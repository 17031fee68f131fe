"""Asks for a generator's parameters, and shows its progress in place."""

from collections.abc import Callable
from random import randrange
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QWidget

from satgui.ui.jobs import Job, JobBar
from satgui.ui.widgets import PADDING, STRETCH, button, column, label, row, set_role
from satgui.workbench.parameter_form import ParameterForm
from solvers.parameters import SEED, Parameter, Settings
from solvers.progress import Progress
from solvers.wording import sentence

_DRAWN_SEEDS = 10**6  # short enough to pass on


class GeneratorDialog(QDialog):
    generated = Signal(object)

    def __init__(
        self,
        parent: QWidget,
        title: str,
        parameters: tuple[Parameter, ...],
        generate: Callable[[Settings, int, Progress], Any],
        forecast: Callable[[Settings], str],
        needs: str | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._generate, self._forecast, self._needs = generate, forecast, needs
        self.job = Job(self)
        parameters = (*parameters, SEED)
        self.form = ParameterForm(parameters, {each.name: each.default for each in parameters})
        self.note = label(role="small", wrap=True)
        self.note.setMinimumHeight(36)
        self.go = button("Generate", self._start, role="primary")
        self.go.setDefault(True)
        draw = button("Another seed", self._draw_seed, "dice-5-outline", "flat")
        buttons = row(draw, STRETCH, button("Cancel", self.reject), self.go)
        self.setLayout(column(self.form, self.note, JobBar(self.job), STRETCH, buttons, margin=PADDING + 4))
        self.setMinimumWidth(380)
        self.form.edited.connect(self._foresee)
        self.job.failed.connect(lambda cause: self._say(sentence(cause), "bad"))
        self.rejected.connect(self.job.cancel)

    def ask(self, **settings: object) -> None:
        self.form.set_settings(self.form.settings | settings)
        self._draw_seed()
        self._foresee()
        self.open()

    def _draw_seed(self) -> None:
        self.form.set_settings(self.form.settings | {"seed": randrange(_DRAWN_SEEDS)})

    def _foresee(self) -> None:
        self._say(self._forecast(self.form.settings), "small")

    def _say(self, text: str, role: str) -> None:
        self.note.setText(text)
        set_role(self.note, role)

    def _start(self) -> None:
        if self.form.error.isHidden():
            settings = dict(self.form.settings)
            self.job.start(
                lambda progress: self._generate(settings, settings["seed"], progress),
                self._finish,
                "Generating",
                self._needs,
            )

    def _finish(self, made: object) -> None:
        self.accept()
        self.generated.emit(made)
