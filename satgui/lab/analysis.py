"""The answer to what the results view asks: grouped, sorted and ready to show. It runs off the GUI thread."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from satgui.lab.conclusion import margin, verdicts, wrong_answers
from satgui.ui.charts.drawing import STYLES
from solvers.arrays import Array
from solvers.experiments.results import Results
from solvers.experiments.statistics import Groups, Lead, Summary, comparable, lead


@dataclass(frozen=True)
class Query:
    by: tuple[str, ...] = ("setting",)
    where: Mapping[str, Any] = field(default_factory=dict)
    selected: tuple[tuple[Any, ...], ...] = ()  # the keys of some groups
    group_order: tuple[str, bool] | None = (
        None  # a column, and whether it descends; by default the best first
    )
    run_order: tuple[str, bool] | None = None


class Analysis:
    def __init__(self, results: Results, query: Query, earlier: "Analysis | None" = None) -> None:
        """Selecting, sorting and turning to another chart can use the figures of the `earlier` analysis."""
        self.results, self.query = results, query
        self._rows = results.rows  # more may arrive meanwhile, and the chart must show what the table does
        self._basis: tuple[object, ...] = (results, len(self._rows), query.by, query.where)
        if earlier and earlier._basis == self._basis:
            self.summary: Summary = earlier.summary
            self.lead: Lead | None = earlier.lead
            self.headlines: list[str] = earlier.headlines
        else:
            self.summary = Summary(Groups(results, self.rows_for(query.by), query.by))
            self.lead = lead(results, self.rows_for(()))
            self.headlines = self._headlines()
        self.groups = self.summary.groups
        self.order = self._group_order()
        self.selected = [group for key in query.selected if (group := self.groups.find(key)) is not None]
        self.runs = self._runs()
        self._styles = {group: place for place, group in enumerate(sorted(self.charted(STYLES)))}

    def rows_for(self, by: tuple[str, ...]) -> Array:
        return comparable(self.results, by, dict(self.query.where), self._rows)

    def charted(self, most: int) -> list[int]:
        """The groups that a chart has room for: the selected ones and the table's first, in its order."""
        chosen = list(dict.fromkeys([*self.selected, *self.order[:most].tolist()]))[:most]
        return sorted(chosen, key=lambda group: self.places[group])

    @cached_property
    def places(self) -> Array:
        """Each group's row in the table."""
        return np.argsort(self.order)

    def style(self, group: int) -> int | None:
        return self._styles.get(group)

    def is_faint(self, group: int) -> bool:
        return bool(self.selected) and group not in self.selected

    def _headlines(self) -> list[str]:
        """The conclusion so far, in a line or two."""
        results, lead = self.results, self.lead
        so_far = " so far" if results.finished < results.plan.runs else ""
        if lead is None:
            return wrong_answers(results)
        if results.plan.tuning and not so_far:
            found = verdicts(results, self.rows_for(()))
            return [" ".join(verdict for verdict, _ in found), *(evidence for _, evidence in found[:1])]
        rank = f"Best{so_far}" if lead.second else f"The only setting ranked{so_far}"
        return [f"{rank}: {lead.best.label}", *wrong_answers(results), margin(lead)]

    def _group_order(self) -> Array:
        if self.query.group_order is None:
            return self.summary.ranking()
        name, descending = self.query.group_order
        if name in self.query.by:
            return _sorted(self.groups.codes[self.query.by.index(name)], descending)
        if name in self.summary.columns:
            return _sorted(self.summary.columns[name], descending)
        return self.summary.ranking()

    def _runs(self) -> Array:
        """The rows of the selected groups, or of all."""
        groups = self.groups
        places = np.arange(len(groups.rows))
        if self.selected:
            places = places[np.isin(groups.member, self.selected)]
        places = places[np.argsort(groups.rows["run"][places], kind="stable")]
        if self.query.run_order:
            name, descending = self.query.run_order
            is_factor = name in self.results.factors
            values = self.results.factor(name, groups.rows).codes if is_factor else groups.column(name)
            places = places[_sorted(values[places], descending)]
        return groups.rows.take(places)  # several times as fast as indexing, for records


def first_grouping(results: Results) -> tuple[str, ...]:
    """By setting, or by a grid's parameters; with few settings, also by what tells the instances apart."""
    settings = len(results.plan.settings)
    swept = tuple(name for name in results.varying() if name in ("preset", *results.parameters))
    if len(swept) > 1 and len(results.levels("algorithm")) == 1:
        return swept
    for name in ("encoding", "variables", "set"):
        known = all(name in each.factors for each in results.plan.instances)
        if known and 1 < len(results.levels(name)) <= 8 // settings:
            return ("setting", name) if settings > 1 else (name,)
    return ("setting",)


def _sorted(values: Array, descending: bool) -> Array:
    """What has no value comes last either way."""
    return np.argsort(-values if descending else values, kind="stable")
