"""The right side of an experiment: it runs it, shows how far it has come, and acts on its results."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QWidget

from satgui.engine.snapshot import Problem, Setup
from satgui.lab import figures
from satgui.lab.batch import Batch, formula_of
from satgui.lab.controls import menu_button
from satgui.lab.past import remember
from satgui.lab.report import report
from satgui.lab.results_view import ResultsView
from satgui.lab.start_page import StartPage
from satgui.lab.tables import summary_table
from satgui.ui import dialogs, theme
from satgui.ui.export import export_picture
from satgui.ui.jobs import Job, JobBar
from satgui.ui.notice import Notice
from satgui.ui.widgets import (
    GAP,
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
from solvers.experiments.folder import REPORT
from solvers.experiments.plan import Setting
from solvers.experiments.results import FAILED, Results
from solvers.experiments.runner import Standing
from solvers.experiments.spec import to_table
from solvers.formats.atomic import write_atomically
from solvers.formula import Formula
from solvers.progress import Progress
from solvers.wording import counted

_POLL_MS = 200


class ExperimentView(QWidget):
    running_changed = Signal()
    afresh_wanted = Signal()

    def __init__(self, host: Host) -> None:
        super().__init__()
        self.batch: Batch | None = None  # while it runs
        self.folder: Path | None = None
        self._host = host
        self._table: dict[str, Any] = {}  # the spec of the results on show
        self._warnings_seen = 0
        self._outdated = False  # the form has gone on to another experiment than the running one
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
            action(self, "The summary as &LaTeX…", self._export_latex),
            action(self, "The re&port as HTML…", self._export_report),
        ]
        self._pages = QStackedWidget()
        self.start_page = StartPage()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(holder(column(self._header(), (self.results, 1))))
        self.setLayout(column(self.notice, JobBar(self._reading), JobBar(self.writing), (self._pages, 1)))

    def start(self, batch: Batch) -> None:
        self.batch, self._warnings_seen, self._outdated = batch, 0, False
        self.notice.hide()
        self._running.start(batch.run, lambda _: self._end())
        self._timer.start()
        self.running_changed.emit()

    def stop(self) -> None:
        if self.batch:
            self.batch.stopping = True

    def show_results(self, results: Results, table: dict[str, Any], folder: Path) -> None:
        self._table, self.folder = table, folder
        remember(folder)
        self._title.setText(str(table.get("name") or "Experiment"))
        self._open_folder.setToolTip(tooltip(f"Open the results folder\n{folder}"))
        self.results.show_results(results)
        self._pages.setCurrentIndex(1)
        self._show_progress(Standing.of(results))
        self.running_changed.emit()

    def put_away(self) -> None:
        """The form now holds another experiment. One that is running stays on show while it runs."""
        self._outdated = True
        if self.batch is None:
            self.folder = None
            self.results.shut_down()
            self.notice.hide()
            self._pages.setCurrentIndex(0)
            self.running_changed.emit()

    def toggle_past(self) -> None:
        self._pages.setCurrentIndex(1 if self.folder and self._pages.currentIndex() == 0 else 0)

    def shut_down(self) -> None:
        self._timer.stop()
        self.results.shut_down()

    def _header(self) -> QWidget:
        self._title, self.status = LiveLabel(), LiveLabel("muted", Qt.AlignmentFlag.AlignRight)
        self._title.setFont(theme.font(13, bold=True))
        self._bar = named(QProgressBar(textVisible=False), "Runs finished")
        self._bar.setFixedWidth(100)
        self._open_folder = tool_button("folder-open-outline", "Open the results folder", self._reveal)
        export = menu_button("Export", lambda menu: menu.addActions(self.exports), "export", "flat")
        self.report = button(
            "Report", self._open_report, "file-chart-outline", "flat", "Open the report in a browser"
        )
        layout = row(
            (self._title, 3), (self.status, 5), self._bar, self._open_folder, self.report, export, gap=4
        )
        layout.setContentsMargins(12, 3, GAP // 2, 3)
        return frame("card", layout)

    def _follow(self) -> None:
        batch = self.batch
        if not (batch and batch.experiment and batch.folder):
            return
        if batch.experiment.results is not self.results.results:
            self.show_results(batch.experiment.results, to_table(batch.spec), batch.folder)
        standing = batch.experiment.standing()
        self._show_progress(standing, "stopping" if batch.stopping else figures.time_left(standing))
        if (count := len(batch.warnings)) > self._warnings_seen:
            self._warnings_seen, latest = count, batch.warnings[count - 1]
            self.notice.say(
                f"{latest} ({counted(count - 1, 'earlier warning')})" if count > 1 else latest, "warning"
            )

    def _show_progress(self, standing: Standing, state: str = "stopped; Run resumes") -> None:
        total, finished, results = standing.total, standing.finished, self.results.results
        parts = [
            f"✓ All {counted(total, 'run')}"
            if finished == total
            else f"{finished:,} of {counted(total, 'run')}"
        ]
        if results and results.is_tuning:
            parts.insert(0, "tuning")
        if results and results.notes.reused:
            parts.append(f"{results.notes.reused:,} taken over")
        if standing.failed:
            parts.append(f"{standing.failed:,} failed")
        self.status.setText("  ·  ".join(parts if finished == total else [*parts, state]))
        self._bar.setRange(0, total)
        self._bar.setValue(finished)
        self._bar.setVisible(finished < total)

    def _end(self, failure: str = "") -> None:
        self._follow()
        self._timer.stop()
        batch, self.batch = self.batch, None
        experiment = batch.experiment if batch else None
        if batch and experiment and (batch.stopping or failure) and self._outdated:
            self.put_away()
        elif experiment:
            self._show_progress(experiment.standing())
            self.results.refresh()
        if failure:
            self.notice.say(failure, "bad")
        elif experiment and experiment.resumed + experiment.reused == experiment.standing().total:
            self.notice.say("These runs were done already.", "info", {"Run afresh": self.afresh_wanted.emit})
        self.running_changed.emit()

    def _reveal(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.folder)))

    def _open_report(self) -> None:
        if folder := self.folder:
            url = QUrl.fromLocalFile(str(folder / REPORT))
            self._write_report(folder / REPORT, lambda: QDesktopServices.openUrl(url))

    def _export_report(self) -> None:
        if chosen := dialogs.ask_save(self, "Export the report", "report", ["Web page (*.html)"]):
            self._write_report(chosen[0])

    def _write_report(self, path: Path, then: Callable[[], object] | None = None) -> None:
        if results := self.results.results:
            make = partial(report, self._table, results, path.parent)
            self._save(path, lambda progress: write_atomically(path, make(progress)), then)

    def _save(
        self, path: Path, write: Callable[[Progress], None], then: Callable[[], object] | None = None
    ) -> None:
        done = then or partial(self.notice.say, f"Saved {path.name}.", "good")
        self.writing.start(write, lambda _: done(), f"Saving {path.name}")

    def _export_latex(self) -> None:
        analysis = self.results.analysis
        if analysis and (
            chosen := dialogs.ask_save(self, "Export the summary", "summary", ["LaTeX (*.tex)"])
        ):
            shown = [each.name for each in self.results.summary.shown_columns()] or list(figures.SUMMARY)
            table = partial(summary_table, analysis.summary, analysis.order, shown, self._title.text())
            self._save(chosen[0], lambda _: write_atomically(chosen[0], table().latex()))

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
        if setting.outside:
            self.notice.say("An outside solver's run cannot be replayed.", "warning")
            return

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
            self._save(chosen[0], lambda progress: write_csv(chosen[0], rows(), progress))
