"""The charts that an experiment offers, and the choices over each."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from satgui.lab.analysis import Analysis
from satgui.lab.charts import (
    BOXES,
    Choices,
    box_plots,
    cactus,
    heat_map,
    run_lengths,
    scatter,
    short_labels,
    trend,
    tuning,
)
from satgui.lab.figures import MEASURES, SUMMARY, title_of
from satgui.ui.charts.drawing import (
    Drawing,
)
from solvers.arrays import Array
from solvers.experiments.statistics import Groups, Summary

_MOST_SETTINGS = 200


@dataclass(frozen=True)
class Option:
    """A drop-down over the chart. `offers` maps titles to values, with the likeliest first."""

    name: str
    caption: str  # before it, if there is room for one
    offers: Callable[[Analysis], dict[str, str]]


@dataclass(frozen=True)
class ChartKind:
    title: str
    options: tuple[Option, ...]
    draw: Callable[[Analysis, Choices], Drawing]

    def answer(
        self, analysis: Analysis, chosen: Choices
    ) -> tuple[dict[str, dict[str, str]], dict[str, str], Drawing]:
        """What each option offers, what is taken of that, and the drawing."""
        offers = {option.name: option.offers(analysis) for option in self.options}
        choices = {name: next(iter(values.values()), "") for name, values in offers.items()}
        choices |= {name: value for name, value in chosen.items() if value in offers[name].values()}
        results = analysis.results
        if self.draw is tuning or analysis.summary.columns["runs"].any():
            return offers, choices, self.draw(analysis, choices)
        if results.is_tuning:
            return (
                offers,
                choices,
                Drawing(message="The confirmation fills in here once the tuning has ended."),
            )
        some = results.finished > len(results.failures)
        return (
            offers,
            choices,
            Drawing(message="No finished run matches." if some else "No run has finished yet."),
        )


def _present(*names: str) -> Callable[[Analysis], dict[str, str]]:
    def offers(analysis: Analysis) -> dict[str, str]:
        columns = {name: analysis.groups.column(name) for name in names}
        charted = np.isin(analysis.groups.member, analysis.charted(BOXES))
        if "gap" in columns and np.array_equal(columns["gap"], columns["error"], equal_nan=True):
            del columns["gap"]
        found = [name for name, values in columns.items() if not np.isnan(values).all()] or ["steps"]

        def drawbacks(name: str) -> tuple[bool, bool]:
            """An outside solver counts no steps, and would be missing from such a chart."""
            lacking = analysis.groups.size(columns[name])[analysis.charted(BOXES)] == 0
            return bool(lacking.any()), _is_flat(columns[name][charted])

        return {MEASURES[name].title: name for name in sorted(found, key=drawbacks)}

    return offers


def _figures(*names: str) -> Callable[[Analysis], dict[str, str]]:
    """A figure that is the same for every run comes last."""

    def offers(analysis: Analysis) -> dict[str, str]:
        columns = analysis.summary.columns
        found = [name for name in names if not np.isnan(columns[name]).all()] or ["success"]
        flat = [name for name in found if set(columns[name].tolist()) in ({0}, {1})]
        return {SUMMARY[name].title: name for name in sorted(found, key=flat.__contains__)}

    return offers


def _is_flat(values: Array) -> bool:
    return not np.fmax.reduce(values, initial=-np.inf) > np.fmin.reduce(values, initial=np.inf)


def _axes(analysis: Analysis) -> list[str]:
    """What varies, parameters first."""
    results = analysis.results
    varying = [name for name in results.varying() if name not in analysis.query.where]
    swept = [name for name in results.parameters if name in varying and None not in results.levels(name)]
    generated = "k" in results.traits
    first = (
        *swept,
        *(("ratio", "variables") if generated else ()),
        *(() if swept else ("setting",)),
        "set",
        "budget",
    )
    return [name for name in dict.fromkeys((*first, *varying)) if name in varying]


def _across(analysis: Analysis) -> dict[str, str]:
    names = _axes(analysis)
    if names[:1] == ["setting"] and len(names) > 1:  # long names fit better down the side
        names[:2] = names[1], names[0]
    return {title_of(name): name for name in names}


def _along(analysis: Analysis) -> dict[str, str]:
    names = [name for name in _axes(analysis) if name not in ("setting", "instance", "seed")]
    likely = ("ratio", "budget", "variables") if "k" in analysis.results.traits else ("budget",)
    return {title_of(name): name for name in (*likely, *names) if name in names}


def _settings(analysis: Analysis) -> dict[str, str]:
    """The best first; and after tuning, the tuned one."""
    groups = Groups(analysis.results, analysis.rows_for(()), ["setting"])
    ranked = sorted(
        Summary(groups).ranking()[:_MOST_SETTINGS],
        key=lambda group: not groups.label(group).endswith(" tuned"),
    )
    return dict(zip(short_labels(groups, ranked), map(groups.label, ranked), strict=True))


def _rotated(offers: Callable[[Analysis], dict[str, str]]) -> Callable[[Analysis], dict[str, str]]:
    """The same offers for a second axis, with the second likeliest first."""

    def second(analysis: Analysis) -> dict[str, str]:
        entries = list(offers(analysis).items())
        return dict(entries[1:] + entries[:1])

    return second


_TIMES = (
    "median_seconds",
    "mean_seconds",
    "par2_seconds",
    "median_steps",
    "mean_steps",
    "par2_steps",
    "median_best_step",
)
_ALL = _figures("success", "satisfied", "mean_error", "worst_error", "mean_gap", "mean_decisions", *_TIMES)

CHARTS = (
    ChartKind(
        "Box plots",
        (
            Option(
                "measure",
                "Of",
                _present(
                    "gap",
                    "error",
                    "seconds",
                    "steps",
                    "best_step",
                    "decisions",
                    "conflicts",
                    "weight",
                    "cost",
                ),
            ),
        ),
        box_plots,
    ),
    ChartKind(
        "Run lengths",
        (Option("effort", "In", _present("steps", "seconds", "decisions", "conflicts")),),
        run_lengths,
    ),
    ChartKind(
        "Cactus", (Option("effort", "In", _present("seconds", "steps", "decisions", "conflicts")),), cactus
    ),
    ChartKind(
        "Heat map",
        (
            Option("figure", "Of", _ALL),
            Option("across", "across", _across),
            Option("down", "down", _rotated(_across)),
        ),
        heat_map,
    ),
    ChartKind("Trend", (Option("figure", "Of", _ALL), Option("along", "against", _along)), trend),
    ChartKind(
        "Scatter",
        (
            Option(
                "measure",
                "",
                _present("par2_seconds", "par2_steps", "gap", "error", "seconds", "steps", "weight", "cost"),
            ),
            Option("first", "", _settings),
            Option("second", "against", _rotated(_settings)),
        ),
        scatter,
    ),
    ChartKind("Tuning", (), tuning),
)
