"""The Lab page: races and experiments. Its document is the experiment in the form."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QMenu, QSplitter, QStackedWidget

from puzzles.instances import KINDS
from satgui.lab.batch import Batch
from satgui.lab.controls import chain_focus, menu_button, show_running, tab_bar
from satgui.lab.draft import Draft, Table
from satgui.lab.experiment_panel import ExperimentPanel
from satgui.lab.experiment_view import ExperimentView
from satgui.lab.form import can_show
from satgui.lab.race_panel import RacePanel
from satgui.lab.race_view import RaceView
from satgui.lab.ready_made import SIZES, TITLES, ready_made
from satgui.ui import dialogs
from satgui.ui.jobs import Job, JobBar
from satgui.ui.widgets import GAP, STRETCH, action, column, frame, holder, row, tool_button
from satgui.workbench.page import FileType, Host, Page
from solvers.errors import InputError
from solvers.experiments.folder import open_results
from solvers.experiments.manifest import MANIFEST
from solvers.experiments.results import Results
from solvers.experiments.spec import from_table, to_table, with_paths
from solvers.experiments.spec_file import parse_spec, spec_text
from solvers.progress import Progress

RACE, EXPERIMENT = range(2)
_PANEL_WIDTH = 330
_SPEC = re.compile(r"^[ \t]*(\[\[?[ \t]*(instances|algorithms)\b|(instances|algorithms)[ \t]*=)", re.I | re.M)
_MANIFEST = re.compile(r'\s*\{\s*"version"\s*:\s*\d+,\s*"spec"')
_BLANK: Table = {
    "seeds": 3,
    "steps": 50_000,
    "instances": [{"kind": "random", "count": 20, "variables": 200, "ratio": [3.9, 4.0, 4.1]}],
    "algorithms": [
        {"name": "walksat", "preset": "classic-skc", "parameters": {"noise": [0.3, 0.45, 0.6, 0.75]}}
    ],
}


@dataclass(frozen=True)
class Content:
    table: Table
    results: Results | None = None
    folder: Path | None = None


class LabPage(Page):
    noun = "experiment"

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.draft = Draft(_BLANK, self.undo_stack)
        self.race_panel, self.race_view = RacePanel(), RaceView(host)
        self.experiment_panel, self.experiment_view = ExperimentPanel(self.draft), ExperimentView(host)
        self.tabs = tab_bar("Race or experiment", ("Race", "Experiment"))
        self.ready = menu_button("Ready-made", self._offer_ready_made, role="flat")
        self.past = tool_button("history", "Past experiments", self._show_past)
        self.opening = Job(self)
        self.opening.failed.connect(lambda cause: host.notify(f"Not opened. {cause}", "bad"))
        self._panels, self._views = QStackedWidget(), QStackedWidget()
        for panel, view in ((self.race_panel, self.race_view), (self.experiment_panel, self.experiment_view)):
            self._panels.addWidget(panel)
            self._views.addWidget(view)
        self._new = [
            action(self, "&Experiment", lambda: host.open_in("lab", Content(_BLANK))),
            action(self, "Experiment from &results…", self._open_results),
        ]
        self._lay_out()
        self.tabs.currentChanged.connect(self._turn)
        self.draft.edited.connect(self.renamed)
        self.race_panel.run_wanted.connect(self._toggle_race)
        self.experiment_panel.run_wanted.connect(self._toggle_experiment)
        self.experiment_view.afresh_wanted.connect(partial(self._toggle_experiment, afresh=True))
        start_page = self.experiment_view.start_page
        start_page.ready_made_wanted.connect(lambda name: self.open_ready_made(name, "quick"))
        start_page.past_wanted.connect(self._read_results)
        for each in (self.race_view, self.experiment_view):
            each.running_changed.connect(self._refresh)
        self._refresh()

    @classmethod
    def recognises(cls, text: str) -> bool:
        return bool(_MANIFEST.match(text) or _SPEC.search(text[:100_000]))

    @classmethod
    def parse(cls, text: str, source: str, progress: Progress) -> Content:
        folder = Path(source).absolute().parent if source else Path()
        if not _MANIFEST.match(text):
            return Content(to_table(parse_spec(text, KINDS, folder)))
        if not source:
            raise InputError(f"open {MANIFEST} where it lies, beside its results")
        return _saved_results(folder, progress)

    def load(self, content: Content) -> None:
        self.draft.replace(content.table)
        self.experiment_panel.folder.setText(str(content.folder or ""))
        self.tabs.setCurrentIndex(EXPERIMENT)
        self.experiment_view.put_away()
        if content.results and content.folder:
            if self.experiment_view.batch:
                self.host.notify("Stop the running experiment to see these results.", "warning")
            else:
                self.experiment_view.show_results(content.results, content.table, content.folder)

    def dump(self) -> Callable[[], Any]:
        table = self.draft.table
        return lambda: table

    @classmethod
    def undump(cls, data: Any) -> Content:
        if not can_show(data):
            raise ValueError("it holds no experiment that this satgui knows")
        return Content(data)

    @staticmethod
    def with_paths(data: Any, change: Callable[[str], str]) -> Any:
        return with_paths(data, change) if can_show(data) else data

    def document_title(self) -> str:
        return self.draft.table.get("name", "")

    def file_types(self) -> list[FileType]:
        def text(folder: Path | None = None) -> str:
            return spec_text(from_table(table, KINDS), folder)

        table = self.draft.table
        return [FileType("Experiment spec (*.toml)", text, text)]

    def examples(self) -> Mapping[str, Callable[[], Content]]:
        return {
            f"{title} ({size})": partial(_ready, name, size)
            for name, title in TITLES.items()
            for size in SIZES
        }

    def menu_actions(self, menu: str) -> list[QAction]:
        return {"New": self._new, "Export": [*self.race_view.exports, *self.experiment_view.exports]}.get(
            menu, []
        )

    def key_help(self) -> Mapping[str, str]:
        return {
            "Enter": "In a table: list a group's runs, or replay a run",
            "S": "In a table: sort by the current column",
            "Esc": "In a table: select nothing",
        }

    def copy_text(self) -> str:
        if self.tabs.currentIndex() == RACE:
            return self.race_view.table.as_text()
        results = self.experiment_view.results
        return (results.runs if results.table_tabs.currentIndex() else results.summary).as_text()

    def toggle_run(self) -> None:
        (self._toggle_race if self.tabs.currentIndex() == RACE else self._toggle_experiment)()

    def shut_down(self) -> None:
        for part in (self.race_view, self.experiment_panel, self.experiment_view):
            part.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        self.race_panel.set_setup(self.host.current_setup())

    def _lay_out(self) -> None:
        top = row(self.tabs, STRETCH, self.ready, self.past, gap=0)
        top.setContentsMargins(GAP, 2, GAP // 2, 0)
        left = frame("card", column(top, frame("rule"), (self._panels, 1), gap=0))
        left.setMinimumWidth(_PANEL_WIDTH - 20)
        right = holder(column(JobBar(self.opening), (self._views, 1)))
        splitter = QSplitter(handleWidth=GAP, childrenCollapsible=False)
        for stretch, side in enumerate((left, right)):
            splitter.addWidget(side)
            splitter.setStretchFactor(stretch, stretch)
        splitter.setSizes([_PANEL_WIDTH, 930])
        self.setLayout(column(splitter))
        chain_focus(self.tabs, self.ready, self.past, self._panels, right)

    def _turn(self, place: int) -> None:
        self._panels.setCurrentIndex(place)
        self._views.setCurrentIndex(place)
        self._refresh()

    def _refresh(self) -> None:
        race, experiment, place = self.race_view, self.experiment_view, self.tabs.currentIndex()
        show_running(self.race_panel.run, race.running, "Race")
        show_running(self.experiment_panel.run, experiment.batch is not None, "Run")
        for own, view, ready in ((RACE, race, race.race), (EXPERIMENT, experiment, experiment.folder)):
            for item in view.exports:
                item.setVisible(place == own)
                item.setEnabled(bool(ready))

    def _toggle_race(self) -> None:
        setup, entrants = self.host.current_setup(), self.race_panel.entrants()
        self.race_panel.set_setup(setup)
        if self.race_view.running:
            self.race_view.stop()
        elif setup is None:
            self.race_view.notice.say("Open a formula or a puzzle first, on its own page.", "warning")
        elif not entrants:
            self.race_view.notice.say("Add an entrant first.", "warning")
        else:
            self.race_panel.seconds.interpretText()
            self.race_view.start(setup.problem, entrants, self.race_panel.seconds.value())

    def _toggle_experiment(self, afresh: bool = False) -> None:
        panel, view = self.experiment_panel, self.experiment_view
        if view.batch:
            view.stop()
        elif spec := panel.spec():
            if afresh:
                panel.folder.clear()
            where = panel.jobs.value(), panel.scheduler.text().strip()
            view.start(Batch(spec, panel.chosen_folder(), *where, afresh))

    def _offer_ready_made(self, menu: QMenu) -> None:
        for name, title in TITLES.items():
            submenu = menu.addMenu(title)
            for size in SIZES:
                submenu.addAction(size.capitalize(), partial(self.open_ready_made, name, size))
            submenu.addSeparator()
            for size in SIZES:
                submenu.addAction(
                    f"{size.capitalize()}, on a folder…", partial(self.open_ready_made, name, size, True)
                )
        menu.addSeparator()
        menu.addAction("Open earlier results…", self._open_results)

    def open_ready_made(self, name: str, size: str, on_folder: bool = False) -> None:
        folder = dialogs.ask_folder(self, "Folder of instances") if on_folder else None
        if folder or not on_folder:
            self.host.open_in("lab", _ready(name, size, folder))

    def _show_past(self) -> None:
        self.tabs.setCurrentIndex(EXPERIMENT)
        self.experiment_view.toggle_past()

    def _open_results(self) -> None:
        if folder := dialogs.ask_folder(self, "Results folder"):
            self._read_results(folder)

    def _read_results(self, folder: Path) -> None:
        show = partial(self.host.open_in, "lab")
        self.opening.start(partial(_saved_results, folder), show, f"Reading {folder.name}")


def _ready(name: str, size: str, folder: Path | None = None) -> Content:
    return Content(to_table(ready_made(name, size, folder)))


def _saved_results(folder: Path, progress: Progress) -> Content:
    table, results = open_results(folder, progress)
    return Content(to_table(from_table(table, KINDS)), results, folder)
