"""The columns of the summary and of the list of runs."""

from collections.abc import Callable, Mapping

from satgui.lab import figures
from satgui.lab.analysis import Analysis
from satgui.lab.figures import RUN, SUMMARY, Figure, title_of
from satgui.lab.tables import telling
from satgui.ui.charts.drawing import STYLES
from satgui.ui.charts.widget import marker_icon
from satgui.ui.table import Column
from solvers.arrays import Array
from solvers.experiments.plan import spelled
from solvers.experiments.results import ABSENT, FAILED, STATUSES, UNKNOWN, WRONG

_OPTIONAL = ("runs", "satisfied", "worst_error", "median_seconds", "median_steps", "optimum", "conflicts")


def summary_columns(analysis: Analysis, styles: Mapping[int, int] | None) -> list[Column]:
    """`styles` gives the groups the markers of a chart whose series are not these groups."""
    groups, order, values = analysis.groups, analysis.order, analysis.summary.columns
    style_of = analysis.style if styles is None else styles.get
    icons = {style: marker_icon(style) for style in (None, *range(STYLES))}

    def of_factor(name: str | None) -> Callable[[int], str]:
        return lambda row: spelled(groups.key(order[row])[name]) if name else "all runs"

    def interval(row: int) -> tuple[float, float, float]:
        low, rate, high = (values[name][order[row]] for name in ("success_low", "success", "success_high"))
        return low, rate, high

    def of_figure(name: str) -> Column:
        return _numbers(SUMMARY[name], lambda row: values[name][order[row]])

    first, *others = groups.by or (None,)
    return [
        Column(
            first or "",
            title_of(first or "group"),
            of_factor(first),
            icon=lambda row: icons[style_of(order[row])],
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
        *(of_figure(name) for name in telling(analysis.summary) if name not in ("runs", "success")),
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
        if status in (FAILED, WRONG):
            return f"✕ {STATUSES[status]}", "bad"
        if runs["success"][row]:
            return "✓ optimum" if runs["error"][row] == 0 else f"✓ {STATUSES[status]}", "good"
        return ("unknown" if status == UNKNOWN else "not optimal"), "muted"

    named = ["instance", "setting", "seed", *(name for name in analysis.query.by if name == "budget")]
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
