"""The right side of an experiment: it runs it, shows how far it has come, and acts on its results."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QGridLayout, QLayout, QProgressBar, QStackedWidget, QWidget

from satgui.engine.snapshot import Problem, Setup
from satgui.lab import figures
from satgui.lab.batch import Batch, formula_of
from satgui.lab.controls import menu_button, placeholder
from satgui.lab.ready_made import TITLES
from satgui.lab.results_view import ResultsView
from satgui.ui import dialogs, theme
from satgui.ui.export import export_picture
from satgui.ui.jobs import Job, JobBar
from satgui.ui.notice import Notice
from satgui.ui.widgets import (
    GAP,
    STRETCH,
    LiveLabel,
    action,
    button,
    column,
    frame,
    holder,
    named,
    row,
    tool_button,
    tooltip,
)
from satgui.workbench.page import Host
from solvers import registry
from solvers.experiments.export import write_csv
from solvers.experiments.plan import Setting
from solvers.experiments.results import FAILED, Results
from solvers.experiments.spec import to_table
from solvers.formula import Formula
from solvers.wording import counted

_POLL_MS = 200


class ExperimentView(QWidget):
    running_changed = Signal()
    afresh_wanted = Signal()
    ready_made_wanted = Signal(str)

    def __init__(self, host: Host) -> None:
        super().__init__()
        self.batch: Batch | None = None  # while it runs
        self.folder: Path | None = None
        self._host = host
        self._table: dict[str, Any] = {}  # the spec of the results on show
        self._warnings_seen = 0
        self.results = ResultsView()
        self.notice = Notice()
        self._running, self._reading, self.writing = Job(self), Job(self), Job(self)
        self._running.failed.connect(self._end)
        for job in (self._reading, self.writing, self.results.job):
            job.failed.connect(lambda cause: self.notice.say(cause, "bad"))
        self.results.replay_wanted.connect(self._replay)
        self.results.adopt_wanted.connect(self._adopt)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._follow)
        self.exports = [
            action(self, "The &chart as PNG or SVG…", lambda: export_picture(self.results.chart, "chart")),
            action(self, "The &summary as CSV…", partial(self._export, "summary")),
            action(self, "The &runs as CSV…", partial(self._export, "runs")),
        ]
        self._pages = QStackedWidget()
        advice = "Describe an experiment on the left and press Run, or start from one of these."
        self._pages.addWidget(
            placeholder("flask-outline", "Results fill in here as the runs finish", advice, self._starters())
        )
        self._pages.addWidget(holder(column(self._header(), (self.results, 1))))
        self.setLayout(column(self.notice, JobBar(self._reading), JobBar(self.writing), (self._pages, 1)))

    def start(self, batch: Batch) -> None:
        self.batch, self._warnings_seen = batch, 0
        self.notice.hide()
        self._running.start(batch.run, lambda _: self._end())
        self._timer.start()
        self.running_changed.emit()

    def stop(self) -> None:
        if self.batch:
            self.batch.stopping = True

    def show_results(self, results: Results, table: dict[str, Any], folder: Path) -> None:
        self._table, self.folder = table, folder
        self._title.setText(str(table.get("name") or "Experiment"))
        self._open_folder.setToolTip(tooltip(f"Open the results folder\n{folder}"))
        self.results.show_results(results)
        self._pages.setCurrentIndex(1)
        self._show_progress(results, "")
        self.running_changed.emit()

    def shut_down(self) -> None:
        self._timer.stop()
        self.results.shut_down()

    def _starters(self) -> QLayout:
        grid = QGridLayout()
        grid.setSpacing(GAP)
        grid.setContentsMargins(0, 12, 0, 0)
        for place, (name, title) in enumerate(TITLES.items()):
            grid.addWidget(button(title, partial(self.ready_made_wanted.emit, name)), *divmod(place, 2))
        return row(STRETCH, grid, STRETCH)

    def _header(self) -> QWidget:
        self._title, self.status = LiveLabel(), LiveLabel("muted", Qt.AlignmentFlag.AlignRight)
        self._title.setFont(theme.font(13, bold=True))
        self._bar = named(QProgressBar(textVisible=False), "Runs finished")
        self._bar.setFixedWidth(150)
        self._open_folder = tool_button("folder-open-outline", "Open the results folder", self._reveal)
        export = menu_button("Export", lambda menu: menu.addActions(self.exports), "export", "flat")
        layout = row((self._title, 3), (self.status, 4), self._bar, self._open_folder, export)
        layout.setContentsMargins(12, 3, GAP // 2, 3)
        return frame("card", layout)

    def _follow(self) -> None:
        batch = self.batch
        if not (batch and batch.experiment and batch.folder):
            return
        results = batch.experiment.results
        if results is not self.results.results:
            self.show_results(results, to_table(batch.spec), batch.folder)
        self._show_progress(
            results, "stopping" if batch.stopping else figures.time_left(batch.experiment.standing())
        )
        if (count := len(batch.warnings)) > self._warnings_seen:
            self._warnings_seen, latest = count, batch.warnings[count - 1]
            more = f" ({counted(count - 1, 'earlier warning')})" * (count > 1)
            self.notice.say(latest + more, "warning")

    def _show_progress(self, results: Results, state: str) -> None:
        total, finished = results.plan.runs, results.finished
        parts = [f"{finished:,} of {counted(total, 'run')}", state or "stopped; Run resumes"]
        if finished == total:
            parts = [f"✓ All {counted(total, 'run')}"]
        parts[1:1] = [f"{len(results.failures):,} failed"] * bool(results.failures)
        self.status.setText("  ·  ".join(parts))
        self._bar.setRange(0, total)
        self._bar.setValue(finished)
        self._bar.setVisible(finished < total)

    def _end(self, failure: str = "") -> None:
        self._follow()
        self._timer.stop()
        batch, self.batch = self.batch, None
        experiment = batch.experiment if batch else None
        if experiment:
            self._show_progress(experiment.results, "")
            self.results.refresh()
        if failure:
            self.notice.say(failure, "bad")
        elif experiment and experiment.resumed == experiment.plan.runs:
            self.notice.say("These runs were done already.", "info", {"Run afresh": self.afresh_wanted.emit})
        self.running_changed.emit()

    def _reveal(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.folder)))

    def _adopt(self, setting: Setting) -> None:
        self._host.adopt(setting.algorithm, setting.parameters)

    def _replay(self, run: int, budget: int) -> None:
        assert self.results.results
        results, table = self.results.results, self._table
        rows, plan = results.rows, results.plan
        outcome = rows[(rows["run"] == run) & (rows["budget"] == budget)][0]
        if outcome["status"] == FAILED:
            self.notice.say(f"That run failed: {results.failures[run]}", "warning")
            return
        instance, setting, seed = (
            part[place]
            for part, place in zip((plan.instances, plan.settings, plan.seeds), plan.places(run), strict=True)
        )

        def show(formula: Formula) -> None:
            algorithm = registry.algorithm(setting.algorithm)
            settings = algorithm.settings(overrides=setting.parameters)  # they may come from a file
            setup = Setup(Problem(instance.name, lambda: formula), algorithm, settings, seed)
            self._host.replay(setup, int(outcome["best_step"]))

        self._reading.start(partial(formula_of, instance, table), show, f"Reading {instance.name}")

    def _export(self, what: str) -> None:
        """As the table shows them: filtered and in its order."""
        if (analysis := self.results.analysis) is None:
            return

        def summary() -> Iterator[dict[str, Any]]:
            entries = analysis.summary.dictionaries()
            return (entries[group] for group in analysis.order)

        rows: Callable[[], Any] = (
            summary if what == "summary" else partial(analysis.results.dictionaries, analysis.runs)
        )
        if chosen := dialogs.ask_save(self, f"Export the {what}", what, ["CSV (*.csv)"]):
            path = chosen[0]
            self.writing.start(
                lambda progress: write_csv(path, rows(), progress),
                lambda _: self.notice.say(f"Saved {path.name}.", "good"),
                f"Saving {path.name}",
            )
