"""An experiment's results as they come in: a chart over a table, and the best setting."""

from dataclasses import dataclass, replace
from functools import partial
from time import monotonic
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QMenu, QSplitter, QStackedWidget, QWidget

from satgui.lab.analysis import Analysis, Query, first_grouping
from satgui.lab.chart_kinds import CHARTS, ChartKind
from satgui.lab.columns import run_columns, summary_columns
from satgui.lab.controls import Picker, menu_button, menu_text, tab_bar
from satgui.lab.figures import title_of
from satgui.ui import theme
from satgui.ui.charts.drawing import Drawing
from satgui.ui.charts.widget import Chart
from satgui.ui.jobs import Job
from satgui.ui.table import Table
from satgui.ui.widgets import GAP, STRETCH, LiveLabel, button, column, combo, frame, label, row, tooltip
from solvers.experiments.plan import Setting, spelled
from solvers.experiments.results import Results

_POLL_MS = 100
_LEAST_SECONDS = 0.25  # between two updates while results come in
_MOST_SELECTED = 200
_TUNING = len(CHARTS) - 1
_MOST_FILTER_VALUES = 60
_ADOPT = (
    "Use it on the problem's page. The best has the most success, then the least error, then the least time."
)


@dataclass(frozen=True)
class _Answer:
    analysis: Analysis
    offers: dict[str, dict[str, str]]  # for each of the chart's options
    choices: dict[str, str]
    drawing: Drawing

    @staticmethod
    def of(analysis: Analysis, kind: ChartKind, chosen: dict[str, str]) -> "_Answer":
        return _Answer(analysis, *kind.answer(analysis, chosen))


class ResultsView(QWidget):
    replay_wanted = Signal(int, int)  # a run, and one of its budgets
    adopt_wanted = Signal(object)  # a Setting

    def __init__(self) -> None:
        super().__init__()
        self.results: Results | None = None
        self.analysis: Analysis | None = None
        self.query = Query()
        self.job = Job(self)
        self._stale = False
        self._rows_seen, self._due = 0, 0.0
        self._choices: dict[str, dict[str, str]] = {}  # what the user chose, by chart and option
        self._run: tuple[int, int] | None = None  # the selected one
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=GAP)
        splitter.addWidget(self._chart_card())
        splitter.addWidget(self._table_card())
        splitter.setSizes([325, 265])
        self.setLayout(column(splitter))
        theme.signals.changed.connect(self.refresh)

    @property
    def settled(self) -> bool:
        """Does the view show all that there is, as it was last asked to?"""
        return not (
            self.job.busy or self._stale or (self.results and _amount(self.results) != self._rows_seen)
        )

    def show_results(self, results: Results) -> None:
        """A repeated or resumed experiment keeps the view's choices."""
        if (
            self.results is None
            or self.results.factors != results.factors
            or self.results.plan != results.plan
        ):
            self._choices.clear()
            self.summary.sorting = self.runs.sorting = None
            self.query = Query(first_grouping(results))
        self.job.cancel()
        self.results, self.analysis, self._run = results, None, None
        self.chart_tabs.setTabVisible(_TUNING, results.plan.tuning is not None)
        if results.is_tuning:
            self.chart_tabs.setCurrentIndex(_TUNING)
        elif results.plan.tuning is None and self.chart_tabs.currentIndex() == _TUNING:
            self.chart_tabs.setCurrentIndex(0)
        self.group_by.offer({name: title_of(name) for name in results.factors}, self.query.by)
        self.summary.fill([], 0)
        self.runs.fill([], 0)
        self._name_filter()
        self._timer.start()
        self.refresh()

    def refresh(self) -> None:
        self._stale = True
        self._poll()

    def shut_down(self) -> None:
        self._timer.stop()
        self.job.cancel()
        self.results = self.analysis = None

    def set_filter(self, name: str, *value: Any) -> None:
        """Keep only the runs with this value; with none, lift the filter."""
        where = {other: kept for other, kept in self.query.where.items() if other != name}
        self._ask(where=where | dict(zip([name], value, strict=False)))
        self._name_filter()

    def _chart_card(self) -> QWidget:
        self.chart_tabs = tab_bar("Chart", (kind.title for kind in CHARTS))
        self.chart_tabs.currentChanged.connect(self.refresh)
        self.chart = Chart("Chart of the results")
        self.options = [
            (label(role="muted"), combo("")) for _ in range(max(len(kind.options) for kind in CHARTS))
        ]
        for place, (_, box) in enumerate(self.options):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.setMinimumWidth(76)
            box.setMaximumWidth(150)
            box.activated.connect(partial(self._choose, place))
        top = row(self.chart_tabs, STRETCH, *(part for pair in self.options for part in pair), gap=6)
        layout = column(top, (self.chart, 1), gap=2)
        layout.setContentsMargins(GAP, 4, GAP, 6)
        return frame("card", layout)

    def _table_card(self) -> QWidget:
        self.table_tabs = tab_bar("Table", ("Summary", "Runs"))
        self.summary, self.runs = Table("Summary"), Table("Runs")
        self.runs.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.tables = QStackedWidget()
        for table in (self.summary, self.runs):
            self.tables.addWidget(table)
            table.sorted.connect(
                lambda: self._ask(group_order=self.summary.sorting, run_order=self.runs.sorting)
            )
        self.table_tabs.currentChanged.connect(self._turn_table)
        self.summary.picked.connect(self._select_groups)
        self.summary.opened.connect(self._open_group)
        self.runs.picked.connect(self._select_run)
        self.runs.opened.connect(self._replay)
        self.group_by = Picker("Group by", nothing="nothing")
        self.group_by.setMinimumContentsLength(16)
        self.group_by.changed.connect(self._regroup)
        self.filter = menu_button("Filter", self._fill_filter, "filter-variant")
        self.filter.setAccessibleName("Filter")
        self._hint = LiveLabel("muted")
        self._hint.setFont(theme.font(12))
        self.best, self._margin = LiveLabel(), LiveLabel("muted")
        self.best.setFont(theme.font(12, bold=True))
        self._margin.setFont(theme.font(11))
        self.adopt = button("Adopt the best", self._adopt_best, "star-outline", tip=_ADOPT)
        self.adopt_selected = button("Adopt selected", self._adopt_selected, role="flat")
        top = row(
            self.table_tabs, (self._hint, 1), label("Group by", "muted"), self.group_by, self.filter, gap=6
        )
        layout = column(
            top,
            (self.tables, 1),
            row((column(self.best, self._margin, gap=0), 1), self.adopt_selected, self.adopt),
            gap=4,
        )
        layout.setContentsMargins(GAP, 4, GAP, 6)
        return frame("card", layout)

    def _ask(self, **changes: Any) -> None:
        self.query = replace(self.query, **changes)
        self.refresh()

    def _poll(self) -> None:
        results = self.results
        if results is None or self.job.busy:
            return
        if self._stale or (_amount(results) != self._rows_seen and monotonic() >= self._due):
            self._stale, self._rows_seen, began = False, _amount(results), monotonic()
            kind = CHARTS[self.chart_tabs.currentIndex()]
            analyse, chosen = (
                partial(Analysis, results, self.query, self.analysis),
                dict(self._choices.get(kind.title, {})),
            )
            self.job.start(
                lambda _: _Answer.of(analyse(), kind, chosen),
                lambda answer: self._show(kind, answer, monotonic() - began),
            )

    def _show(self, kind: ChartKind, answer: _Answer, seconds: float) -> None:
        self._due = monotonic() + max(_LEAST_SECONDS, 4 * seconds)  # the workers need the cores more
        if self._stale:  # the user has asked for something else meanwhile
            self._poll()
            return
        self.analysis = answer.analysis
        self.chart.show_drawing(answer.drawing)
        for place, (caption, box) in enumerate(self.options):
            option = kind.options[place] if place < len(kind.options) else None
            for part in (caption, box):
                part.setVisible(bool(option and answer.offers[option.name]))
            if option:
                caption.setText(option.caption)
                caption.setVisible(bool(option.caption and answer.offers[option.name]))
                box.setAccessibleName(f"{kind.title} {option.name}")
                _offer(box, answer.offers[option.name], answer.choices[option.name])
        self._fill_table()
        self._show_best(answer.analysis)

    def _turn_table(self, place: int) -> None:
        self.tables.setCurrentIndex(place)
        self._fill_table()

    def _fill_table(self) -> None:
        if (analysis := self.analysis) is None:
            return
        if self.tables.currentWidget() is self.summary:
            selected = [int(analysis.places[group]) for group in analysis.selected]
            self.summary.fill(
                summary_columns(analysis, self.chart.drawing.row_styles), analysis.groups.count, selected
            )
            self._hint.setText("Double-click a row for its runs.")
        else:
            run, budget = self._run or (-1, -1)
            selected = np.flatnonzero(
                (analysis.runs["run"] == run) & (analysis.runs["budget"] == budget)
            ).tolist()
            self.runs.fill(run_columns(analysis), len(analysis.runs), selected)
            hint = "Double-click to replay."
            self._hint.setText(f"Of the selection. {hint}" if analysis.selected else hint)
        self.table_tabs.setTabText(1, f"Runs ({len(analysis.runs):,})")
        self.adopt_selected.setVisible(self._selected_setting() is not None)

    def _show_best(self, analysis: Analysis) -> None:
        self.adopt.setEnabled(analysis.lead is not None and not analysis.lead.best.outside)
        first, *others = analysis.headlines or [""]
        self.best.setText(first)
        self._margin.setText(" ".join(others))

    def _choose(self, place: int, _: int) -> None:
        kind = CHARTS[self.chart_tabs.currentIndex()]
        if place < len(kind.options):
            chosen = self._choices.setdefault(kind.title, {})
            chosen[kind.options[place].name] = self.options[place][1].currentData()
            self.refresh()

    def _regroup(self) -> None:
        self._ask(by=tuple(self.group_by.picked), selected=())
        self._name_filter()

    def _select_groups(self) -> None:
        if analysis := self.analysis:
            groups = analysis.order[self.summary.selected_rows()[:_MOST_SELECTED]]
            self._ask(selected=tuple(tuple(analysis.groups.key(group).values()) for group in groups))

    def _open_group(self) -> None:
        self.table_tabs.setCurrentIndex(1)
        self.runs.setFocus()

    def _select_run(self) -> None:
        if self.analysis:
            rows = self.analysis.runs[self.runs.selected_rows()]
            self._run = (int(rows["run"][0]), int(rows["budget"][0])) if len(rows) else None
            self.adopt_selected.setVisible(self._selected_setting() is not None)

    def _replay(self, place: int) -> None:
        if self.analysis:
            self.replay_wanted.emit(
                int(self.analysis.runs["run"][place]), int(self.analysis.runs["budget"][place])
            )

    def _selected_setting(self) -> Setting | None:
        """The one setting of the selected run or groups, if they have just one."""
        if (analysis := self.analysis) is None:
            return None
        plan = analysis.results.plan
        runs = analysis.runs["run"] if analysis.selected else np.zeros(0, int)
        if self._run and self.tables.currentWidget() is self.runs:
            runs = np.array(self._run[:1])
        places = plan.places(runs)[1]
        if not len(places) or (places != places[0]).any() or plan.settings[places[0]].outside:
            return None
        return plan.settings[places[0]]

    def _adopt_selected(self) -> None:
        if setting := self._selected_setting():
            self.adopt_wanted.emit(setting)

    def _adopt_best(self) -> None:
        if self.analysis and self.analysis.lead:
            self.adopt_wanted.emit(self.analysis.lead.best)

    def _fill_filter(self, menu: QMenu) -> None:
        if (results := self.results) is None:
            return
        for name in dict.fromkeys([*results.varying(), *self.query.where]):
            if len(levels := results.levels(name)) > _MOST_FILTER_VALUES:
                continue
            submenu, chosen = menu.addMenu(menu_text(title_of(name))), name in self.query.where
            entries: list[tuple[str, tuple[Any, ...]]] = [("The last" if name == "budget" else "Any", ())]
            for text, value in entries + [(spelled(level), (level,)) for level in levels]:
                item = submenu.addAction(menu_text(text), partial(self.set_filter, name, *value))
                item.setCheckable(True)
                item.setChecked(value == ((self.query.where[name],) if chosen else ()))
        menu.addSeparator()
        menu.addAction("Show all", self._lift_filters).setEnabled(bool(self.query.where))

    def _lift_filters(self) -> None:
        self._ask(where={})
        self._name_filter()

    def _name_filter(self) -> None:
        where = dict(self.query.where)
        if (
            self.results
            and len(budgets := self.results.levels("budget")) > 1
            and "budget" not in self.query.by
        ):
            where.setdefault("budget", budgets[-1])
        text = ", ".join(f"{name} = {spelled(value)}" for name, value in where.items())
        self.filter.setText(
            menu_text(self.fontMetrics().elidedText(text or "Filter", Qt.TextElideMode.ElideRight, 190))
        )
        self.filter.setToolTip(tooltip(text or "Keep only some of the runs"))


def _amount(results: Results) -> int:
    return len(results.rows) + len(results.notes.rounds)


def _offer(box: QComboBox, offers: dict[str, str], chosen: str) -> None:
    """The entries stay in place while the user may be looking at them."""
    if {box.itemData(place) for place in range(box.count())} != set(offers.values()):
        box.clear()
        for title, value in offers.items():
            box.addItem(title, value)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
    if not box.view().isVisible():
        box.setCurrentIndex(box.findData(chosen))
