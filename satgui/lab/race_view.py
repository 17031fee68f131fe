"""The right side of a race: the curves overlaid, and the standings."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from satgui.engine.compiler import compiler
from satgui.engine.snapshot import Problem, Setup
from satgui.lab import figures
from satgui.lab.controls import check_box, menu_button, placeholder
from satgui.lab.race_charts import Entry, View, drawings, fewest_unsatisfied
from satgui.ui import dialogs, theme
from satgui.ui.charts.drawing import STYLES, Drawing
from satgui.ui.charts.widget import Chart, marker_icon
from satgui.ui.export import export_picture
from satgui.ui.jobs import Job
from satgui.ui.notice import Notice
from satgui.ui.numbers import compact
from satgui.ui.table import ROW_HEIGHT, Column, Table
from satgui.ui.widgets import (
    GAP,
    LiveLabel,
    action,
    button,
    column,
    combo,
    frame,
    holder,
    label,
    row,
)
from satgui.workbench.page import Host
from solvers.experiments.export import write_csv
from solvers.experiments.race import Entrant, Lane, Race
from solvers.experiments.trial import reaches, value_of
from solvers.progress import Cancelled, Progress
from solvers.result import Status

_FRAME_MS = 40
_MOST_PINNED = 4
_AXIS_WIDTH = 72
_MOST_ROWS = 6


class RaceView(QWidget):
    running_changed = Signal()

    def __init__(self, host: Host) -> None:
        super().__init__()
        self.race: Race | None = None
        self.entries: list[Entry] = []
        self.pinned: list[Entry] = []
        self._host = host
        self._problem: Problem | None = None
        self._stopping = False
        self._shown: tuple[Lane, ...] | None = None
        self._selected: Entrant | None = None
        self.job = Job(self)
        self.job.failed.connect(self._end)
        self.notice = Notice()
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._follow)
        self.exports = [
            action(self, "The &curves as PNG or SVG…", lambda: export_picture(self._charts, "race")),
            action(self, "The &standings as CSV…", self._export),
        ]
        self._pages = QStackedWidget()
        advice = "The entrants search the same problem, and their curves are overlaid by time or by steps."
        self._pages.addWidget(placeholder("flag-checkered", "Press Race to see who gets there first", advice))
        self._pages.addWidget(holder(column((self._chart_card(), 1), self._table_card())))
        self.setLayout(column(self.notice, (self._pages, 1)))
        theme.signals.changed.connect(self._draw)

    @property
    def running(self) -> bool:
        return self.job.busy

    def start(self, problem: Problem, entrants: Sequence[Entrant], seconds: float) -> None:
        def work(progress: Progress) -> None:
            def watch(share: float | None) -> None:
                progress(share)
                if self._stopping:
                    raise Cancelled

            with suppress(Cancelled):
                for entrant in entrants:
                    compiler.wait(entrant.algorithm.name, watch)
                self.race = Race(problem.formula, entrants, seconds)
                self.race.run(watch)

        self.race, self._problem, self._stopping, self._selected = None, problem, False, None
        self.notice.hide()
        self._title.setText(problem.title)
        self.job.start(work, lambda _: self._end())
        self._pages.setCurrentIndex(1)
        self._timer.start()
        self._draw()
        self.running_changed.emit()

    def stop(self) -> None:
        self._stopping = True

    def shut_down(self) -> None:
        self._timer.stop()

    def _chart_card(self) -> QWidget:
        self._title = LiveLabel()
        self._title.setFont(theme.font(13, bold=True))
        self.against = combo("Horizontal axis", {"Time": True, "Steps": False})
        self.log = check_box("Logarithmic", True, "Gives the start of a run as much room as its end")
        self.current = check_box(
            "Current values", False, "The unsatisfied clauses at each step, as thin lines"
        )
        for changed in (self.against.currentIndexChanged, self.log.toggled, self.current.toggled):
            changed.connect(self._draw)
        self.clauses, self.weights = (
            Chart("Fewest unsatisfied clauses so far", _AXIS_WIDTH),
            Chart("Best weight so far", _AXIS_WIDTH),
        )
        self._charts = holder(column((self.clauses, 4), (self.weights, 5), gap=0))
        export = menu_button("Export", lambda menu: menu.addActions(self.exports), "export", "flat")
        top = row(
            (self._title, 1),
            label("Best so far, by", "muted"),
            self.against,
            self.log,
            self.current,
            export,
            gap=10,
        )
        layout = column(top, (self._charts, 1), gap=2)
        layout.setContentsMargins(12, 4, GAP // 2, 6)
        return frame("card", layout)

    def _table_card(self) -> QWidget:
        self.table = Table("Standings", sortable=False)
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.picked.connect(self._select)
        self.table.opened.connect(lambda place: self._replay(self.entries[place]))
        self.pin = button(
            "Pin", self._on_chosen(self._toggle_pin), "pin-outline", "flat", "Keep this run for the next race"
        )
        self.replay = button(
            "Replay", self._on_chosen(self._replay), "replay", "flat", "Step through this run"
        )
        self.adopt = button(
            "Adopt", self._on_chosen(self._adopt), "star-outline", "flat", "Use it on the problem's page"
        )
        self._chosen_name = LiveLabel("muted")
        layout = column(
            self.table, row((self._chosen_name, 1), self.pin, self.replay, self.adopt, gap=2), gap=4
        )
        layout.setContentsMargins(GAP, 4, GAP, 4)
        return frame("card", layout)

    def _follow(self) -> None:
        if self.race and self.race.lanes is not self._shown and self.isVisible():
            self._draw()

    def _end(self, failure: str = "") -> None:
        self._timer.stop()
        self._draw()
        if failure:
            self.notice.say(failure, "bad")
        self.running_changed.emit()

    def _draw(self) -> None:
        self._shown = self.race.lanes if self.race else ()
        self.entries = self._entries(self._shown)
        view = View(self.against.currentData(), self.log.isChecked(), self.current.isChecked())
        clauses, weights = drawings(self.entries, view, self.race.optimum if self.race else None)
        waiting = "Getting the entrants ready…" if self.running else "Nothing has run."
        self.clauses.show_drawing(clauses if self.entries else Drawing(message=waiting))
        self.weights.setVisible(weights is not None)
        if weights:
            self.weights.show_drawing(weights)
        selected = [place for place, entry in enumerate(self.entries) if entry.lane.entrant is self._selected]
        self.table.fill(self._columns(), len(self.entries), selected)
        self.table.setFixedHeight(30 + ROW_HEIGHT * min(max(len(self.entries), 2), _MOST_ROWS))
        chosen = self._chosen()
        self._chosen_name.setText(
            f"{'Selected' if selected else 'Leading'}: {chosen.label}" if chosen else ""
        )
        self.pin.setText("Unpin" if chosen and self._is_pinned(chosen) else "Pin")
        self.pin.setEnabled(bool(chosen and chosen.lane.finished))
        self.replay.setEnabled(bool(chosen))
        self.adopt.setEnabled(bool(chosen))

    def _entries(self, lanes: Sequence[Lane]) -> list[Entry]:
        """This race's lanes, by rank once it has ended; then the pinned ones of earlier races."""
        problem = self._problem
        if problem is None:
            return []
        earlier = [
            each for each in self.pinned if all(each.lane.entrant is not lane.entrant for lane in lanes)
        ]
        entrants = [lane.entrant for lane in (*lanes, *(each.lane for each in earlier))]
        names = Counter(label for label, _ in {(each.label, each.seed) for each in entrants})

        def name(entry: Entry) -> str:
            entrant = entry.lane.entrant
            text = f"{entrant.label}, seed {entrant.seed}" if names[entrant.label] > 1 else entrant.label
            if entry.problem is not problem:
                text += f", on {entry.problem.title}"
            return f"{text} (pinned)" if self._is_pinned(entry) else text

        entries = [Entry(lane, problem, "", style) for style, lane in enumerate(lanes)]
        if not self.running:
            entries.sort(key=lambda entry: _rank(entry.lane))
        entries += [replace(each, style=style % STYLES) for each, style in zip(earlier, count(len(lanes)))]
        singled_out = any(entry.lane.entrant is self._selected for entry in entries)
        return [
            replace(entry, label=name(entry), faint=singled_out and entry.lane.entrant is not self._selected)
            for entry in entries
        ]

    def _columns(self) -> list[Column]:
        entries = self.entries
        lanes, icons = (
            [each.lane for each in entries],
            [marker_icon(each.style, each.pinned) for each in entries],
        )
        outcomes = [self._outcome(each) for each in entries]

        def numbers(
            title: str, value: Callable[[Lane], float | None], spell: Callable[[float], str], tip: str = ""
        ) -> Column:
            figure = figures.Figure(title, title, spell, tip)
            return Column(title, title, lambda row: figure.text(value(lanes[row])), tip, numeric=True)

        columns = [
            Column("entrant", "Entrant", lambda row: entries[row].label, icon=icons.__getitem__),
            Column("outcome", "Outcome", lambda row: outcomes[row][0], colour=lambda row: outcomes[row][1]),
            numbers(
                "Unsatisfied", fewest_unsatisfied, figures.count, "The fewest unsatisfied clauses so far."
            ),
        ]
        if formulas := [lane.result.formula for lane in lanes if lane.result.formula.weights is not None]:
            columns.append(
                numbers(
                    "Cost" if formulas[0].soft else "Weight",
                    lambda lane: value_of(lane.result),
                    figures.count,
                )
            )
        return [
            *columns,
            numbers("Best after", _time_to_best, figures.duration, "The time until its best state."),
            numbers("Time", lambda lane: lane.seconds, figures.duration),
            numbers("Steps", lambda lane: lane.steps, figures.count),
            numbers(
                "Steps a second",
                lambda lane: lane.steps / max(lane.seconds, 1e-9),
                compact,
                "Set-up included.",
            ),
        ]

    def _outcome(self, entry: Entry) -> tuple[str, str]:
        result = entry.lane.result
        optimum = (
            self.race.optimum if self.race and entry.problem is self._problem else result.formula.optimum
        )
        if result.status == Status.OPTIMUM or reaches(result, optimum):
            return ("✓ optimum, proved" if result.status == Status.OPTIMUM else "✓ optimum"), "good"
        if not entry.lane.finished:
            return "running", "muted"
        if result.status == Status.UNKNOWN:
            return "no model", "muted"
        if result.status == Status.SATISFIABLE and optimum is not None:
            return "not optimal", "muted"
        return f"✓ {result.status}", "good"

    def _select(self) -> None:
        rows = self.table.selected_rows()
        self._selected = self.entries[rows[0]].lane.entrant if rows else None
        self._draw()

    def _chosen(self) -> Entry | None:
        """The selected entry, or else the leader."""
        selected = [entry for entry in self.entries if entry.lane.entrant is self._selected]
        return min(
            selected or self.entries, key=lambda entry: (entry.pinned, _rank(entry.lane)), default=None
        )

    def _on_chosen(self, act: Callable[[Entry], None]) -> Callable[[], object]:
        return lambda: act(entry) if (entry := self._chosen()) else None

    def _is_pinned(self, entry: Entry) -> bool:
        return any(each.lane.entrant is entry.lane.entrant for each in self.pinned)

    def _toggle_pin(self, entry: Entry) -> None:
        if self._is_pinned(entry):
            self.pinned = [each for each in self.pinned if each.lane.entrant is not entry.lane.entrant]
        elif len(self.pinned) < _MOST_PINNED:
            self.pinned.append(replace(entry, pinned=True))
        else:
            self.notice.say(f"{_MOST_PINNED} runs are pinned already. Unpin one first.", "warning")
        self._draw()

    def _replay(self, entry: Entry) -> None:
        entrant = entry.lane.entrant
        self._host.replay(
            Setup(entry.problem, entrant.algorithm, entrant.settings, entrant.seed), _answer_step(entry.lane)
        )

    def _adopt(self, entry: Entry) -> None:
        self._host.adopt(entry.lane.entrant.algorithm.name, entry.lane.entrant.settings)

    def _export(self) -> None:
        rows = [_standing(entry) for entry in self.entries]
        if chosen := dialogs.ask_save(self, "Export the standings", "race", ["CSV (*.csv)"]):
            write_csv(chosen[0], rows)
            self.notice.say(f"Saved {chosen[0].name}.", "good")


def _answer_step(lane: Lane) -> int:
    return lane.steps if lane.result.status == Status.UNSATISFIABLE else lane.best_step or lane.steps


def _time_to_best(lane: Lane) -> float:
    return float(lane.seconds_at(_answer_step(lane)))


def _rank(lane: Lane) -> tuple[Any, ...]:
    result = lane.result
    if result.status == Status.UNKNOWN:
        return 1, fewest_unsatisfied(lane) or 0, _time_to_best(lane)
    return 0, result.cost or -(result.weight or 0), _time_to_best(lane)


def _standing(entry: Entry) -> dict[str, Any]:
    lane, result = entry.lane, entry.lane.result
    return {
        "problem": entry.problem.title,
        "setting": lane.entrant.label,
        "seed": lane.entrant.seed,
        "status": result.status.value,
        "unsatisfied": fewest_unsatisfied(lane),
        "weight": result.weight,
        "cost": result.cost,
        "steps": lane.steps,
        "seconds": lane.seconds,
        "best_step": _answer_step(lane),
        "best_seconds": _time_to_best(lane),
    }
