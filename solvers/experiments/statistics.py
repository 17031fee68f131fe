"""Results grouped by factors, and what is measured of each group. Failed runs count in no figure."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.experiments.plan import Setting, spelled
from solvers.experiments.results import ABSENT, FAILED, OPTIMUM, SATISFIABLE, WRONG, Results

_Z = 1.959964  # for 95%
_NAMES = ("setting", "algorithm", "preset", "set", "instance")
_WORD = re.compile("(?!unlimited)[a-z-]{3,}")
_PAR2 = {"par2_seconds": ("best_seconds", "time_limit"), "par2_steps": ("best_step", "step_limit")}


class Groups:
    """The rows, split by the values of some factors. Each method gives an entry per group."""

    def __init__(self, results: Results, rows: Array, by: Sequence[str]) -> None:
        self.results, self.rows = results, rows
        self.by = tuple(by)
        self._columns: dict[str, Array] = {}
        self.factors = [results.factor(name, rows) for name in by]
        self.member = np.zeros(len(rows), np.int64)  # the group of each row
        self.count = min(len(rows), 1)
        for factor in self.factors:
            self.member, self.count = _renumbered(self.member * len(factor.levels) + factor.codes)
        example = np.zeros(self.count, np.int64)
        example[self.member] = np.arange(len(rows))
        self.codes = [factor.codes[example] for factor in self.factors]

    def key(self, group: int) -> dict[str, Any]:
        return {
            name: factor.levels[codes[group]]
            for name, factor, codes in zip(self.by, self.factors, self.codes, strict=True)
        }

    def find(self, key: Sequence[Any]) -> int | None:
        """The group with these values of the factors."""
        fits = np.ones(self.count, bool)
        for value, factor, codes in zip(key, self.factors, self.codes, strict=True):
            fits &= codes == factor.code(value)
        return int(fits.argmax()) if fits.any() else None

    def label(self, group: int, names: Sequence[str] | None = None) -> str:
        """The group's values of these factors, or of all. A word goes without its factor's name."""
        key, words = self.key(group), []
        for name in self.by if names is None else names:
            if key[name] is not None:
                plain = name in _NAMES or (isinstance(key[name], str) and _WORD.fullmatch(key[name]))
                words.append(key[name] if plain else f"{name}={spelled(key[name])}")
        return ", ".join(words) or ("others" if self.by else "all runs")

    def column(self, name: str) -> Array:
        """A figure of every row, as reals, with NaN where a run has none."""
        if name not in self._columns:
            self._columns[name] = self._column(name)
        return self._columns[name]

    def _column(self, name: str) -> Array:
        if name == "satisfied":
            status = self.rows["status"]
            return np.where(status == FAILED, np.nan, (status == SATISFIABLE) | (status == OPTIMUM))
        if name in _PAR2:
            effort, limit = map(self.column, _PAR2[name])
            success = self.column("success")
            return np.where(np.isnan(success + limit), np.nan, np.where(success == 1, effort, 2 * limit))
        if name == "gap":
            return self._gap()
        values = self.rows[name]
        return np.where(values == ABSENT, np.nan, values) if values.dtype.kind == "i" else values.copy()

    def _gap(self) -> Array:
        """The error; and where no optimum is known, the same against the best model that any run found."""
        plan, found = self.results.plan, dict(self.results.best)
        best = np.full((len(plan.instances), 2), np.nan)
        best[list(found)] = np.array(list(found.values()), float).reshape(-1, 2)
        heaviest, cheapest = best[plan.places(self.rows["run"])[0]].T
        weight, cost, error = map(self.column, ("weight", "cost", "error"))
        gap = np.fmax((heaviest - weight) / np.fmax(abs(heaviest), 1), (cost - cheapest) / np.fmax(cost, 1))
        lacks_model = (self.column("satisfied") == 0) & ~np.isnan(np.fmax(heaviest, cheapest))
        return np.where(np.isnan(error), np.where(lacks_model, 1.0, gap), error)

    def size(self, values: Array) -> Array:
        return np.bincount(self.member[~np.isnan(values)], minlength=self.count)

    def mean(self, values: Array) -> Array:
        known = ~np.isnan(values)
        return _means(self.member[known], values[known], self.count)

    def by_instance(self, values: Array) -> Array:
        """The mean on each of the plan's instances, whatever the groups."""
        plan, known = self.results.plan, ~np.isnan(values)
        return _means(plan.places(self.rows["run"])[0][known], values[known], len(plan.instances))

    def ordered(self, values: Array) -> tuple[Array, Array]:
        """The values that are not NaN, by group and then by size; and where each group starts."""
        order = np.argsort(values)[: np.count_nonzero(~np.isnan(values))]
        member = self.member[order].astype(np.min_scalar_type(self.count))  # narrow numbers sort by radix
        starts = np.concatenate([[0], np.cumsum(self.size(values))])
        return values[order[np.argsort(member, kind="stable")]], starts

    def quantiles(self, values: Array, shares: Sequence[float]) -> Array:
        """A row for each share, interpolated as numpy does."""
        ordered, starts = self.ordered(values)
        sizes, padded = np.diff(starts), np.append(ordered, np.nan)
        places = np.where(sizes > 0, starts[:-1] + np.outer(shares, sizes - 1), len(ordered))
        low, high = padded[np.floor(places).astype(int)], padded[np.ceil(places).astype(int)]
        return low + (high - low) * (places % 1)


@dataclass(frozen=True, eq=False)
class Summary:
    groups: Groups

    @cached_property
    def columns(self) -> dict[str, Array]:
        groups = self.groups
        success, error, seconds, steps = map(groups.column, ("success", "error", "seconds", "steps"))
        runs, rate = groups.size(success), groups.mean(success)
        low, high = wilson(rate, runs)
        satisfied = groups.mean(groups.column("satisfied"))
        satisfied_low, satisfied_high = wilson(satisfied, runs)
        return {
            "runs": runs,
            "failed": np.bincount(groups.member, minlength=groups.count) - runs,
            "success": rate,
            "success_low": low,
            "success_high": high,
            "satisfied": satisfied,
            "satisfied_low": satisfied_low,
            "satisfied_high": satisfied_high,
            "mean_error": groups.mean(error),
            "worst_error": groups.quantiles(error, [1])[0],
            "median_seconds": groups.quantiles(seconds, [0.5])[0],
            "mean_seconds": groups.mean(seconds),
            "median_steps": groups.quantiles(steps, [0.5])[0],
            "mean_steps": groups.mean(steps),
            "mean_decisions": groups.mean(groups.column("decisions")),
            "mean_gap": groups.mean(groups.column("gap")),
            "median_best_step": groups.quantiles(groups.column("best_step"), [0.5])[0],
            **{name: groups.mean(groups.column(name)) for name in _PAR2},
            "wrong": np.bincount(groups.member[groups.rows["status"] == WRONG], minlength=groups.count),
        }

    @cached_property
    def criteria(self) -> dict[str, Array]:
        """The means that rank the groups, the weightiest first, by the figure that they are of."""
        effort = self.groups.results.effort
        means = self.columns["success"], np.nan_to_num(self.columns["mean_gap"])
        return {"success": means[0], "gap": means[1], effort: self.groups.mean(self.groups.column(effort))}

    def ranking(self) -> Array:
        """The groups, best first: by success, then error, then effort. A wrong answer disqualifies."""
        success, gap, effort = self.criteria.values()
        return np.lexsort((effort, gap, -success, self.columns["wrong"] > 0))

    def dictionaries(self) -> list[dict[str, Any]]:
        figures = {name: values.tolist() for name, values in self.columns.items()}
        return [
            self.groups.key(group)
            | {name: None if np.isnan(values[group]) else values[group] for name, values in figures.items()}
            for group in range(self.groups.count)
        ]


def summarise(results: Results, by: Sequence[str] = ("setting",), **where: Any) -> Summary:
    return Summary(Groups(results, comparable(results, by, where), by))


def comparable(
    results: Results, by: Sequence[str], where: dict[str, Any], rows: Array | None = None
) -> Array:
    """The chosen rows. A run counts once, at its last budget, unless `by` or `where` names the budget."""
    budgets = results.plan.budgets.labels
    return results.select(
        where if "budget" in by or len(budgets) == 1 else {"budget": budgets[-1]} | where, rows
    )


@dataclass(frozen=True)
class Lead:
    """The best setting, and how it fares against the second best, instance by instance."""

    best: Setting
    second: Setting | None = None
    by: str = ""  # the figure that decided: success, gap, or the results' effort
    wins: int = 0
    losses: int = 0

    @property
    def is_clear(self) -> bool:
        """By a two-sided sign test at 5%."""
        decided = self.wins + self.losses
        if decided > 1000:
            return self.wins - self.losses > _Z * math.sqrt(decided)
        return 40 * sum(math.comb(decided, k) for k in range(self.losses + 1)) < 2**decided


def lead(results: Results, rows: Array) -> Lead | None:
    """Which setting did best in these rows."""
    plan, groups = results.plan, Groups(results, rows, ["setting"])
    summary = Summary(groups)
    sound = (summary.columns["runs"] > 0) & (summary.columns["wrong"] == 0)
    ranked = [group for group in summary.ranking() if sound[group]][:2]
    settings = plan.places(rows["run"])[1]
    leaders = [plan.settings[settings[np.argmax(groups.member == group)]] for group in ranked]
    if len(leaders) < 2:
        return Lead(leaders[0]) if leaders else None
    differing = [by for by, means in summary.criteria.items() if np.ptp(means[ranked]) > 0]
    by = next(iter(differing), results.effort)
    badness = groups.column(by) * (-1 if by == "success" else 1)
    best, second = (groups.by_instance(np.where(groups.member == group, badness, np.nan)) for group in ranked)
    return Lead(leaders[0], leaders[1], by, int((best < second).sum()), int((best > second).sum()))


def wilson(rate: Array, runs: Array) -> tuple[Array, Array]:
    """Wilson's 95% interval, which stays sensible at rates of 0 and 1."""
    runs = np.maximum(runs, 1)
    spread = _Z**2 / runs
    centre = (rate + spread / 2) / (1 + spread)
    half = np.sqrt(spread * rate * (1 - rate) + spread**2 / 4) / (1 + spread)
    return np.where(rate == 0, 0, centre - half), np.where(rate == 1, 1, centre + half)


def _renumbered(keys: Array) -> tuple[Array, int]:
    """The keys numbered from 0 in their order, and how many differ."""
    if keys.max(initial=0) > 8 * len(keys):
        distinct, numbers = np.unique(keys, return_inverse=True)
        return numbers, len(distinct)
    present = np.bincount(keys) > 0
    return (np.cumsum(present) - 1)[keys], int(present.sum())


def _means(member: Array, values: Array, count: int) -> Array:
    total, size = np.bincount(member, values, count), np.bincount(member, minlength=count)
    return np.where(size > 0, total / np.maximum(size, 1), np.nan)
