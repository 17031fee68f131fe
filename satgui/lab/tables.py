"""Summaries as tables of text: for the terminal, the report and LaTeX."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from satgui.lab import figures
from satgui.lab.figures import SUMMARY, title_of
from satgui.markup import latex
from solvers.arrays import Array
from solvers.experiments.plan import spelled
from solvers.experiments.statistics import Summary


@dataclass(frozen=True)
class TextTable:
    caption: str
    titles: Sequence[str]
    rows: Sequence[Sequence[str]]
    names: int  # so many of the first columns are words, and the rest are numbers

    def latex(self) -> str:
        """It needs no package."""
        head, *body = (" & ".join(map(latex, cells)) + r" \\" for cells in (self.titles, *self.rows))
        columns = "l" * self.names + "r" * (len(self.titles) - self.names)
        tabular = [
            rf"\begin{{tabular}}{{{columns}}}",
            r"\hline",
            head,
            r"\hline",
            *body,
            r"\hline",
            r"\end{tabular}",
        ]
        opening = [
            r"\begin{table}[htbp]",
            r"\centering\footnotesize\setlength{\tabcolsep}{3pt}",
            rf"\caption{{{latex(self.caption)}}}",
        ]
        return "\n".join([*opening, *tabular, r"\end{table}", ""])


def telling(summary: Summary) -> list[str]:
    """The figures that these runs have, without those that only repeat another."""
    values, rows = summary.columns, summary.groups

    def same(name: str, other: str) -> bool:
        return np.array_equal(values[name], values[other], equal_nan=True)

    idle = {
        "satisfied": same("satisfied", "success") or (values["satisfied"] == 1).all(),
        "mean_gap": same("mean_gap", "mean_error"),
        "par2_steps": not np.isnan(values["par2_seconds"]).all(),
        "median_best_step": np.isnan(rows.column("weight")).all() and np.isnan(rows.column("cost")).all(),
        "mean_steps": True,
        "failed": not values["failed"].any(),
        "wrong": not values["wrong"].any(),
    }
    return [name for name in SUMMARY if not (idle.get(name) or np.isnan(values[name]).all())]


def summary_table(summary: Summary, shown: Array, names: Sequence[str], caption: str = "") -> TextTable:
    """Of these groups, with those of the named figures that tell something."""
    groups, values = summary.groups, summary.columns
    columns = [[title_of(name), *(spelled(groups.key(group)[name]) for group in shown)] for name in groups.by]
    for name in filter(names.__contains__, telling(summary)):
        columns.append([SUMMARY[name].title, *map(SUMMARY[name].text, values[name][shown])])
        if name == "success":
            ends = values["success_low"][shown], values["success_high"][shown]
            columns.append(["95% interval", *map(figures.interval, *ends)])
    titles, *rows = zip(*columns, strict=True)
    return TextTable(caption, titles, rows, len(groups.by))
