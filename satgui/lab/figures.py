"""The Lab's figures as people read them, in the window and in the terminal."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from satgui.ui.numbers import count
from solvers.experiments.runner import Standing
from solvers.experiments.statistics import Lead
from solvers.wording import percent

NONE = "–"


def duration(seconds: float) -> str:
    if 0 < seconds < 0.9995:
        return f"{seconds * 1e3:.3g} ms" if seconds >= 0.9995e-3 else f"{seconds * 1e6:.3g} µs"
    if seconds < 100:
        return f"{seconds:.3g} s"
    minutes, rest = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    if hours >= 48:
        return f"{hours // 24:,} d {hours % 24} h"
    return f"{hours} h {minutes} min" if hours else f"{minutes} min {rest} s"


def time_left(standing: Standing) -> str:
    if standing.seconds_left is None:
        return "estimating the time left" if standing.workers else "waiting for workers"
    return f"{duration(max(round(standing.seconds_left), 1))} left"


def margin(lead: Lead) -> str:
    if lead.second is None:
        return ""
    by = {"seconds": "time"}.get(lead.by, lead.by)
    score = f"better on {lead.wins:,} instance{'s' * (lead.wins != 1)}, worse on {lead.losses:,}"
    return f"{'Clearly' if lead.is_clear else 'Not clearly'} ahead of {lead.second.label} in {by}: {score}"


@dataclass(frozen=True)
class Figure:
    """A column of a summary, or of the runs."""

    name: str
    title: str
    spell: Callable[[float], str]
    help: str
    more_is_better: bool = False

    def text(self, value: float | None) -> str:
        return NONE if value is None or math.isnan(value) else self.spell(value)


_SUCCESS = "Runs that reached the optimum, where one is known, and otherwise runs that gave an answer."
_ERROR = "(optimum − weight) / optimum; 100% without a model."

SUMMARY = {
    figure.name: figure
    for figure in (
        Figure("runs", "Runs", count, "Finished runs, without the failed ones.", True),
        Figure("success", "Success", percent, _SUCCESS, True),
        Figure("satisfied", "Satisfied", percent, "Runs that found a model.", True),
        Figure("mean_error", "Mean error", percent, _ERROR),
        Figure("worst_error", "Worst error", percent, _ERROR),
        Figure(
            "median_seconds", "Median time", duration, "Processor time to set up and search, over all runs."
        ),
        Figure("mean_seconds", "Mean time", duration, "Processor time to set up and search, over all runs."),
        Figure("median_steps", "Median steps", count, "Over all runs, successful or not."),
        Figure("mean_steps", "Mean steps", count, "Over all runs, successful or not."),
        Figure("mean_decisions", "Decisions", count, "The mean, for DPLL and CDCL."),
        Figure("failed", "Failed", count, "Runs lost to a bad instance or a dead worker."),
    )
}
RUN = {
    figure.name: figure
    for figure in (
        Figure("weight", "Weight", count, "Of the best model.", True),
        Figure("cost", "Cost", count, "Of the best model."),
        Figure("optimum", "Optimum", count, "As published beside the instance, or proved by CDCL."),
        Figure("error", "Error", percent, _ERROR),
        Figure("steps", "Steps", count, "Until the run ended, or first reached the optimum."),
        Figure("seconds", "Time", duration, "Processor time to set up and search; not reading or compiling."),
        Figure("decisions", "Decisions", count, "For DPLL and CDCL."),
        Figure("conflicts", "Conflicts", count, "For DPLL and CDCL."),
    )
}


def interval(low: float, high: float) -> str:
    if math.isnan(low):
        return NONE
    parts = 1000 if high - low < 0.02 else 100  # rounded outwards
    return f"{100 * math.floor(low * parts) / parts:g}–{100 * math.ceil(high * parts) / parts:g}%"
