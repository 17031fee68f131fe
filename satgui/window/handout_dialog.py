"""Asks which stretch of the run to hand over, and in which form."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from satgui.engine.snapshot import Snapshot
from satgui.handout import export, stretch
from satgui.ui import dialogs
from satgui.ui.widgets import PADDING, STRETCH, button, column, label, row
from satgui.window.documents import Documents, capture
from satgui.workbench.parameter_form import ParameterForm
from satgui.workbench.workspace import Workspace
from solvers.errors import InputError
from solvers.expression import UNLIMITED
from solvers.parameters import Choice, Integer
from solvers.progress import Progress
from solvers.wording import sentence

_PARAMETERS = (
    Integer("first_step", 0, "The export starts with this step.", 0, UNLIMITED),
    Integer("last_step", 0, "It ends with this one, or with the search.", 0, UNLIMITED),
    Choice("pictures", export.THEMES[0], "The theme of a web page.", export.THEMES),
)
_ABOUT = (
    "A web page steps in any browser, with the views that are open now. Markdown and LaTeX give a trace "
    f"for a model answer. Each holds up to {stretch.MOST_STEPS:,} steps."
)


class HandoutDialog(QDialog):
    def __init__(self, documents: Documents, key: str, workspace: Workspace, snapshot: Snapshot) -> None:
        super().__init__(workspace)
        self._documents, self._snapshot = documents, snapshot
        self._title, self._saved = workspace.title(), capture(key, workspace)
        first, last = stretch.bounds(snapshot.step or snapshot.history.end or 50, None, None)
        self.form = ParameterForm(
            _PARAMETERS, {"first_step": first, "last_step": last, "pictures": export.THEMES[0]}
        )
        self.go = button("Export…", self._export, role="primary")
        buttons = row(STRETCH, button("Cancel", self.reject), self.go)
        self.go.setDefault(True)
        self.setLayout(column(label(_ABOUT, "small", wrap=True), self.form, buttons, margin=PADDING))
        self.setWindowTitle("Export the run")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(380)

    def _export(self) -> None:
        snapshot, settings, title, saved = self._snapshot, self.form.settings, self._title, self._saved
        if any(field.property("role") == "bad" for field in self.form.fields.values()):
            return
        try:
            steps = stretch.bounds(snapshot.step, settings["first_step"], settings["last_step"])
        except InputError as error:
            self.form.complain(sentence(str(error)))
            return
        if not (chosen := dialogs.ask_save(self, "Export the run", Path(title).stem, export.FILTERS)):
            return

        def write(progress: Progress) -> None:
            search = snapshot.start_again()
            export.export(chosen[0], title, saved(), search, steps, progress, theme=settings["pictures"])

        self._documents.write(chosen[0], write)
        self.accept()
