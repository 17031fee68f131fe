"""The columns of the summary and of the list of runs."""

from collections.abc import Callable

import numpy as np

from satgui.lab import figures
from satgui.lab.analysis import Analysis
from satgui.lab.charts import title_of
from satgui.lab.figures import RUN, SUMMARY, Figure
from satgui.lab.table import Column
from satgui.ui.charts.widget import marker_icon
from solvers.arrays import Array
from solvers.experiments.plan import spelled
from solvers.experiments.results import ABSENT, FAILED, STATUSES, UNKNOWN

_FIGURES = (
    "satisfied",
    "mean_error",
    "worst_error",
    "median_seconds",
    "mean_seconds",
    "median_steps",
    "mean_decisions",
)
_OPTIONAL = ("runs", "satisfied", "median_seconds", "optimum", "conflicts")


def summary_columns(analysis: Analysis) -> list[Column]:
    groups, order, values = analysis.groups, analysis.order, analysis.summary.columns
    icons = {style: marker_icon(style) for style in {None, *map(analysis.style, analysis.charted(8))}}

    def of_factor(name: str | None) -> Callable[[int], str]:
        return lambda row: spelled(groups.key(order[row])[name]) if name else "all runs"

    def interval(row: int) -> tuple[float, float, float]:
        low, rate, high = (values[name][order[row]] for name in ("success_low", "success", "success_high"))
        return low, rate, high

    def of_figure(name: str) -> Column:
        return _numbers(SUMMARY[name], lambda row: values[name][order[row]])

    first, *others = groups.by or (None,)
    useful = [name for name in _FIGURES if not np.isnan(values[name]).all()] + ["failed"] * bool(
        values["failed"].any()
    )
    if (
        np.array_equal(values["satisfied"], values["success"], equal_nan=True)
        or (values["satisfied"] == 1).all()
    ):
        useful = [name for name in useful if name != "satisfied"]
    return [
        Column(
            first or "",
            title_of(first or "group"),
            of_factor(first),
            icon=lambda row: icons[analysis.style(order[row])],
        ),
        *(Column(name, title_of(name), of_factor(name)) for name in others if name),
        of_figure("runs"),
        of_figure("success"),
        Column(
            "success_low",
            "95% interval",
            lambda row: figures.interval(*interval(row)[::2]),
            "Wilson's interval for the success rate.",
            numeric=True,
            more_is_better=True,
            bar=interval,
        ),
        *map(of_figure, useful),
    ]


def run_columns(analysis: Analysis) -> list[Column]:
    results, runs = analysis.results, analysis.runs

    def of_factor(name: str) -> Column:
        def text(row: int) -> str:
            factor = results.factor(name, runs[row : row + 1])
            return spelled(factor.levels[factor.codes[0]])

        return Column(name, title_of(name), text, numeric=name == "seed", keep_end=True)

    def of_figure(figure: Figure) -> Column:
        values = runs[figure.name]
        return _numbers(figure, lambda row: None if values[row] == ABSENT else values[row])

    def outcome(row: int) -> tuple[str, str]:
        status = runs["status"][row]
        if status == FAILED:
            return "✕ failed", "bad"
        if runs["success"][row]:
            return "✓ optimum" if runs["error"][row] == 0 else f"✓ {STATUSES[status]}", "good"
        return ("unknown" if status == UNKNOWN else "not optimal"), "muted"

    named = ["instance", "setting", "seed", *["budget"] * ("budget" in analysis.query.by)]
    return [
        *map(of_factor, named),
        Column(
            "success",
            "Outcome",
            lambda row: outcome(row)[0],
            more_is_better=True,
            colour=lambda row: outcome(row)[1],
        ),
        *(of_figure(figure) for figure in RUN.values() if _any_present(analysis.groups.rows[figure.name])),
        Column("reason", "Why it ended", lambda row: results.reasons[runs["reason"][row]], trailing=True),
    ]


def _numbers(figure: Figure, value: Callable[[int], float | None]) -> Column:
    return Column(
        figure.name,
        figure.title,
        lambda row: figure.text(value(row)),
        figure.help,
        numeric=True,
        more_is_better=figure.more_is_better,
        optional=figure.name in _OPTIONAL,
    )


def _any_present(values: Array) -> bool:
    return bool((values > ABSENT).any())
