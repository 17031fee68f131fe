"""The Lab's figures as people read them, in the window and in the terminal."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from satgui.ui.numbers import count
from solvers.experiments.runner import Standing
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


def title_of(factor: str) -> str:
    return "Clause ratio" if factor == "ratio" else factor.replace("_", " ").capitalize()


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
_ERROR = "(optimum − weight) / optimum, or for WCNF (cost − optimum) / cost; 100% without a model."
_GAP = "The error; where no optimum is known, against the best model that any run found."
_PAR2 = "The mean {} to success, where a run without success counts as twice its limit."
_BEST = "The step at which the best model was found."

SUMMARY = {
    figure.name: figure
    for figure in (
        Figure("runs", "Runs", count, "Finished runs, without the failed ones.", True),
        Figure("success", "Success", percent, _SUCCESS, True),
        Figure("satisfied", "Satisfied", percent, "Runs that found a model.", True),
        Figure("mean_error", "Mean error", percent, _ERROR),
        Figure("worst_error", "Worst error", percent, "The greatest error of any run."),
        Figure("mean_gap", "Mean gap", percent, _GAP),
        Figure(
            "median_seconds", "Median time", duration, "Processor time to set up and search, over all runs."
        ),
        Figure("mean_seconds", "Mean time", duration, "Processor time to set up and search, over all runs."),
        Figure("par2_seconds", "PAR-2", duration, _PAR2.format("time")),
        Figure("par2_steps", "PAR-2 steps", count, _PAR2.format("steps")),
        Figure("median_best_step", "Best at step", count, f"{_BEST} The median."),
        Figure("median_steps", "Median steps", count, "Over all runs, successful or not."),
        Figure("mean_steps", "Mean steps", count, "Over all runs, successful or not."),
        Figure("mean_decisions", "Decisions", count, "The mean, for DPLL and CDCL."),
        Figure("failed", "Failed", count, "Runs lost to a bad instance or a dead worker."),
        Figure(
            "wrong", "Wrong", count, "Answers that our checks refuted. They count as runs without success."
        ),
    )
}
RUN = {
    figure.name: figure
    for figure in (
        Figure("weight", "Weight", count, "Of the best model.", True),
        Figure("cost", "Cost", count, "Of the best model."),
        Figure("optimum", "Optimum", count, "As published beside the instance, or proved by CDCL."),
        Figure("error", "Error", percent, _ERROR),
        Figure("best_step", "Best at step", count, _BEST),
        Figure("steps", "Steps", count, "Until the run ended, or first reached the optimum."),
        Figure("seconds", "Time", duration, "Processor time to set up and search; not reading or compiling."),
        Figure("decisions", "Decisions", count, "For DPLL and CDCL."),
        Figure("conflicts", "Conflicts", count, "For DPLL and CDCL."),
    )
}
MEASURES = RUN | {
    "gap": Figure("gap", "Gap", percent, _GAP),
    **{name: SUMMARY[name] for name in ("par2_seconds", "par2_steps")},
}
"""What a chart can show of each run."""


def interval(low: float, high: float) -> str:
    if math.isnan(low):
        return NONE
    parts = 1000 if high - low < 0.02 else 100  # rounded outwards
    return f"{100 * math.floor(low * parts) / parts:g}–{100 * math.ceil(high * parts) / parts:g}%"
