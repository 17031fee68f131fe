"""The left side of an experiment: its form, where it runs, how large it is, and the Run button."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QApplication, QLineEdit, QSpinBox, QWidget

from puzzles.instances import KINDS
from satgui.lab.draft import Draft
from satgui.lab.form import ExperimentForm, captioned
from satgui.lab.solver_commands import saved_commands
from satgui.ui import dialogs
from satgui.ui.jobs import Job
from satgui.ui.widgets import (
    GAP,
    STRETCH,
    button,
    column,
    frame,
    ignore_stray_wheel,
    label,
    scrolled,
    set_role,
    tool_button,
)
from solvers.experiments.machine import cores
from solvers.experiments.plan import Plan, commands_of, make_plan
from solvers.experiments.spec import Spec, SpecError, from_table
from solvers.progress import Progress
from solvers.wording import counted

_TYPING_MS = 250
_LAYOUT_MS = 30


class ExperimentPanel(QWidget):
    run_wanted = Signal()

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.form = ExperimentForm(draft)
        self.jobs = QSpinBox(minimum=1, maximum=max(4 * cores(), 8), value=cores())
        ignore_stray_wheel(self.jobs)
        self.scheduler = QLineEdit(placeholderText="this computer")
        self.scheduler.textChanged.connect(lambda text: self.jobs.setEnabled(not text.strip()))
        self.folder = QLineEdit(placeholderText="automatic")
        browse = tool_button("folder-outline", "Choose the results folder", self._choose_folder)
        heading = label("Where", "heading")
        heading.setContentsMargins(0, 8, 0, 2)
        self._area = scrolled(
            column(
                self.form,
                heading,
                captioned("Workers", self.jobs, tip="Processes on this computer."),
                captioned("Scheduler", self.scheduler, tip="A Dask scheduler's address, as tcp://host:8786."),
                captioned(
                    "Results folder",
                    self.folder,
                    browse,
                    tip="Running again resumes. A changed experiment gets a folder beside it.",
                ),
                STRETCH,
                gap=5,
                margin=GAP,
            )
        )
        self.size_text = label(role="small", wrap=True)
        self.run = button("Run", self.run_wanted.emit, "play", "primary", "Run or stop the experiment (F5)")
        self.setLayout(
            column((self._area, 1), frame("rule"), column(self.size_text, self.run, gap=6, margin=GAP), gap=0)
        )
        self.counting = Job(self)
        self.counting.failed.connect(lambda cause: self._say(cause, "bad"))
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self._typing.timeout.connect(self._count)
        draft.edited.connect(self._typing.start)
        self.form.command_edited.connect(self._typing.start)
        draft.reshaped.connect(self._await_layout)
        self._count()

    def spec(self) -> Spec | None:
        """The form's spec; or None, with the focus on the mistake."""
        try:
            spec = _spec(self._draft.table)
            commands_of(spec)
            return spec
        except SpecError as error:
            if culprit := self._blame(error):
                culprit.setFocus()
                self._area.ensureWidgetVisible(culprit)
            return None

    def chosen_folder(self) -> Path | None:
        text = self.folder.text().strip()
        return Path(text).expanduser().absolute() if text else None

    def shut_down(self) -> None:
        self._typing.stop()

    def _count(self) -> None:
        self.counting.start(partial(_plan, self._draft.table), self._show_size)

    def _show_size(self, plan: Plan | SpecError) -> None:
        if isinstance(plan, SpecError):
            self._blame(plan)
            return
        self.form.mark(None)
        sizes = (len(plan.instances), "instance"), (len(plan.settings), "setting"), (len(plan.seeds), "seed")
        size = f"{' × '.join(counted(*each) for each in sizes)} = {counted(plan.runs, 'run')}"
        if tuning := plan.tuning:
            training = counted(len(tuning.instances), "instance")
            size = f"Up to {tuning.runs:,} runs of tuning on {training}, then {size}"
        self._say(size, "small")

    def _blame(self, error: SpecError) -> QWidget | None:
        culprit = self.form.mark(error)
        if error.key in (("instances",), ("algorithms",)) and not self._draft.get(error.key):
            self._say(f"Add some {error.key[0]}.", "bad")
        else:
            self._say(f"{culprit.accessibleName()}: {error.problem}" if culprit else str(error), "bad")
        return culprit

    def _say(self, text: str, role: str) -> None:
        self.size_text.setText(text[:300])
        set_role(self.size_text, role)

    def _await_layout(self) -> None:
        """A new form is squeezed until the scroll area has grown for it, and would flicker."""
        self._area.setUpdatesEnabled(False)
        QTimer.singleShot(_LAYOUT_MS, self, self._follow_focus)

    def _follow_focus(self) -> None:
        self._area.setUpdatesEnabled(True)
        if (focus := QApplication.focusWidget()) and self.form.isAncestorOf(focus):
            self._area.ensureWidgetVisible(focus)

    def _choose_folder(self) -> None:
        if folder := dialogs.ask_folder(self, "Results folder"):
            self.folder.setText(str(folder))


def _spec(table: dict[str, object]) -> Spec:
    return replace(from_table(table, KINDS), commands=saved_commands())


def _plan(table: dict[str, object], progress: Progress) -> Plan | SpecError:
    try:
        return make_plan(_spec(table), progress)
    except SpecError as error:
        return error
