"""The live plots of a run, on one step axis that can be clicked and zoomed."""

import csv
import io
import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from satgui.engine.snapshot import Snapshot
from satgui.ui import theme
from satgui.ui.export import export_picture
from satgui.ui.widgets import STRETCH, LiveLabel, column, frame, holder, label, row, tool_button
from satgui.workbench.series_plot import SeriesPlot
from solvers.algorithm import SATISFIED, WEIGHT, Series
from solvers.formula import Formula
from solvers.history import Curve, History

_FIRST_SPAN = 30
_HEADROOM = 1.35
_ZOOM_SETTLES_MS = 120
_HINT = "Step  ·  click to go there, scroll to zoom"


class PlotStack(QWidget):
    step_clicked = Signal(object)  # steps outgrow Qt's 32-bit int
    zoomed = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.plots: list[SeriesPlot] = []
        self._built: dict[SeriesPlot, QAction] = {}  # late ones too, as building one would stall a run
        self.optimum: int | None = None  # a weight, or for WCNF a cost
        self._snapshot: Snapshot | None = None
        self._shown: tuple[tuple[Series, ...], bool] = ((), False)
        self._hidden: dict[str, bool] = {}
        self._pinned: History | None = None
        self._span = (0, _FIRST_SPAN)
        self._drawn_pixel: object = None
        self._following = True
        self._slots = column(gap=3)
        self._caption = LiveLabel("muted", Qt.AlignmentFlag.AlignHCenter)
        self._caption.setFont(theme.font(11))
        self._canvas = holder(column((self._slots, 1), self._caption, gap=0))
        self._settle = QTimer(self, singleShot=True, interval=_ZOOM_SETTLES_MS)
        self._settle.timeout.connect(self._ask_for_detail)
        self.pin = tool_button(
            "pin-outline", "Pin this run in grey, to compare it with the next", self._toggle_pin
        )
        self.pin.setCheckable(True)
        self._whole = tool_button("magnify-minus-outline", "Show the whole run", self.show_whole_run)
        self._whole.setEnabled(False)
        picture = tool_button("image-outline", "Export the plots as a picture", self.export)
        chooser = tool_button("format-list-checks", "Choose the plots")
        self._choices = QMenu(chooser)
        chooser.setMenu(self._choices)
        chooser.setPopupMode(chooser.ToolButtonPopupMode.InstantPopup)
        tools = row(label("Plots", "heading"), STRETCH, self._whole, self.pin, chooser, picture, gap=0)
        tools.setContentsMargins(6, 0, 0, 0)
        self.setLayout(column(frame("card", column(tools, (self._canvas, 1), gap=0, margin=5))))
        self.setMinimumWidth(270)

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        earlier, self._snapshot = self._snapshot, snapshot
        if snapshot is None:
            self._pinned = None
            self.pin.setChecked(False)
            for plot in self.plots:
                plot.set_readings({})
                plot.set_curves(self._span, {}, {}, np.zeros(0))
            return
        if earlier is None or earlier.setup is not snapshot.setup:
            self._lay_out(snapshot)
            self.plots, self._following = [], True
        due = [plot for plot in self._built if plot in self.plots or _has_begun(plot, snapshot)]
        if due != self.plots:
            self.plots, self._drawn_pixel = due, None
            self._arrange()
        self._draw(snapshot)

    def show_whole_run(self) -> None:
        self._following = True
        self.redraw()

    def zoom(self, first: float, last: float) -> None:
        if self._snapshot:
            end = self._end(self._snapshot)
            self._following = first <= 0 and last >= end
            self._span = int(min(first, max(end - (last - first) / 4, 0))), math.ceil(last)
            self._settle.start()
            self.redraw()

    def zoom_by(self, factor: float) -> None:
        """Around the current step."""
        if self._snapshot:
            half = max((self._span[1] - self._span[0]) * factor / 2, 4)
            self.zoom(max(self._snapshot.step - half, 0), self._snapshot.step + half)

    def redraw(self) -> None:
        self._drawn_pixel = None
        if self._snapshot:
            self._draw(self._snapshot)

    def export(self) -> None:
        caption = self._caption.text()
        self._caption.setText("Step" if caption == _HINT else caption)
        try:
            export_picture(self._canvas, "plots")
        finally:
            self._caption.setText(caption)

    def series_csv(self) -> str:
        """A row for each series and bucket of steps."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["series", "step", "min", "mean", "max"])
        if snapshot := self._snapshot:
            for series in self._shown[0]:
                curve = _as_shown(snapshot.history.curve(series.name), series, snapshot.formula)
                name = (
                    series.name.replace("weight", "cost")
                    if _is_cost(series, snapshot.formula)
                    else series.name
                )
                columns = (curve.steps, curve.low, curve.mean, curve.high)
                writer.writerows(
                    (name, *values) for values in zip(*(c.tolist() for c in columns), strict=True)
                )
        return text.getvalue()

    def _lay_out(self, snapshot: Snapshot) -> None:
        series, formula = _plotted(snapshot), snapshot.formula
        if (series, formula.soft is not None) == self._shown:
            return
        self._shown = series, formula.soft is not None
        groups: dict[str, list[Series]] = {}
        for each in series:
            if each.style != "marks":
                groups.setdefault("Cost" if _is_cost(each, formula) else each.plot or each.label, []).append(
                    each
                )
        for plot in self._built:
            self._slots.removeWidget(plot)
            plot.hide()
            plot.deleteLater()
        self._choices.clear()
        self._built = dict(self._add_plot(title, members) for title, members in groups.items())

    def _arrange(self) -> None:
        chosen = [plot for plot in self.plots if not self._hidden.get(plot.title)] or self.plots[:1]
        for plot, choice in self._built.items():
            choice.setVisible(plot in self.plots)
            plot.setVisible(plot in chosen)
            plot.label_steps(plot is chosen[-1])

    def _choose(self, title: str, shown: bool) -> None:
        self._hidden[title] = not shown
        self._arrange()
        self.redraw()

    def _add_plot(self, title: str, series: list[Series]) -> tuple[SeriesPlot, QAction]:
        colour = 2 if SATISFIED in series else 1 if title == "Temperature" else 0
        plot = SeriesPlot(title, series, colour)
        plot.box.clicked.connect(self._clicked)
        plot.box.sigRangeChangedManually.connect(lambda: self.zoom(*plot.box.viewRange()[0]))
        plot.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        plot.customContextMenuRequested.connect(lambda point: self._offer_menu(plot, point))
        self._slots.addWidget(plot, 4 if colour or series[0].plot == WEIGHT.plot else 3)
        choice = self._choices.addAction(title)
        choice.setCheckable(True)
        choice.setChecked(not self._hidden.get(title))
        choice.toggled.connect(lambda shown: self._choose(title, shown))
        return plot, choice

    def _draw(self, snapshot: Snapshot) -> None:
        end = self._end(snapshot)
        first, last = self._span
        if self._following and (first or not end <= last <= max(end * _HEADROOM * 1.01, _FIRST_SPAN)):
            self._span = 0, max(int(end * (_HEADROOM if snapshot.moving else 1.02)), _FIRST_SPAN)
        self._whole.setEnabled(not self._following)
        plots, formula = [plot for plot in self.plots if not plot.isHidden()], snapshot.formula
        for plot in plots:
            readings = dict(snapshot.readings)
            if formula.soft and _is_cost(plot.series[0], formula):
                readings = {name: formula.soft.ceiling - value for name, value in readings.items()}
            plot.set_readings(readings, self._goal(plot, formula))
        # Painting holds the GIL against the engine, so curves wait until the run has moved by a pixel.
        pixel = self._span, snapshot.step * self.width() // (self._span[1] - self._span[0])
        if pixel != self._drawn_pixel or not snapshot.moving:
            self._drawn_pixel = pixel
            self._draw_curves(snapshot, plots)

    def _draw_curves(self, snapshot: Snapshot, plots: list[SeriesPlot]) -> None:
        history, formula = self._finest_history(snapshot), snapshot.formula
        marked = [each for each in self._shown[0] if each.style == "marks"]
        marks = next(
            (curve.steps for curve in self._curves(history, marked[:1], formula).values()), np.zeros(0)
        )
        self._caption.setText(f"Step  ·  grey marks: {marked[0].label.lower()}" if len(marks) else _HINT)
        rewound = snapshot.step < self._end(snapshot) or not self._following
        for plot in plots:
            curves, pinned = (self._curves(each, plot.series, formula) for each in (history, self._pinned))
            plot.set_curves(self._span, curves, pinned, marks, snapshot.step if rewound else None)

    def _curves(self, history: History | None, series: list[Series], formula: Formula) -> dict[str, Curve]:
        if history is None:
            return {}
        first, last = self._span
        points = max(self.width() * 2 // 3, 64)
        return {
            each.name: _as_shown(history.stretch(each.name, first, last, points), each, formula)
            for each in series
            if each.name in history.names
        }

    def _finest_history(self, snapshot: Snapshot) -> History:
        detail = snapshot.detail
        first, last = self._span
        if detail and detail.origin <= first and detail.end >= min(last, snapshot.history.end):
            return min(detail, snapshot.history, key=lambda history: history.shift)
        return snapshot.history

    def _goal(self, plot: SeriesPlot, formula: Formula) -> tuple[str, float] | None:
        if SATISFIED in plot.series:
            return "of", formula.clauses
        if plot.series[0].plot == WEIGHT.plot and self.optimum is not None:
            return "Optimum", self.optimum
        return None

    def _end(self, snapshot: Snapshot) -> int:
        return max(snapshot.history.end, self._pinned.end if self._pinned else 0)

    def _ask_for_detail(self) -> None:
        first, last = self._span
        if (
            self._snapshot
            and (shift := self._snapshot.history.shift)
            and (last - first) >> shift < self.width() // 2
        ):
            self.zoomed.emit(min(first, self._snapshot.history.end), last)

    def _clicked(self, position: float) -> None:
        if self._snapshot:
            self.step_clicked.emit(min(max(round(position), 0), self._snapshot.history.end))

    def _toggle_pin(self) -> None:
        self._pinned = self._snapshot.history if self._snapshot and self.pin.isChecked() else None
        self.redraw()

    def _offer_menu(self, plot: SeriesPlot, point: QPoint) -> None:
        def export() -> None:
            plot.label_steps(True)
            try:
                export_picture(plot, plot.title.lower())
            finally:
                self._arrange()

        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Show the whole run", self.show_whole_run)
        menu.addAction("Export this plot…", export)
        menu.popup(plot.mapToGlobal(point))


def _plotted(snapshot: Snapshot) -> tuple[Series, ...]:
    setup = snapshot.setup
    return tuple(each for each in setup.algorithm.series if each.applies(snapshot.formula, setup.settings))


def _has_begun(plot: SeriesPlot, snapshot: Snapshot) -> bool:
    return any(not each.late or each.name in snapshot.readings for each in plot.series)


def _is_cost(series: Series, formula: Formula) -> bool:
    return formula.soft is not None and series.plot == WEIGHT.plot


def _as_shown(curve: Curve, series: Series, formula: Formula) -> Curve:
    """WCNF speaks of the cost of the false soft clauses, where the search maximises weight."""
    if formula.soft is None or not _is_cost(series, formula):
        return curve
    ceiling = float(formula.soft.ceiling)
    return replace(curve, low=ceiling - curve.high, high=ceiling - curve.low, mean=ceiling - curve.mean)
