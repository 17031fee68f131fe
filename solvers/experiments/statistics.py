"""Results grouped by factors, and what is measured of each group. Failed runs count in no figure."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.experiments.plan import spelled
from solvers.experiments.results import ABSENT, FAILED, OPTIMUM, SATISFIABLE, Results

_Z = 1.959964  # for 95%


class Groups:
    """The rows, split by the values of some factors. Each method gives an entry per group."""

    def __init__(self, results: Results, rows: Array, by: Sequence[str]) -> None:
        self.rows = rows
        self.by = tuple(by)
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
            fits &= codes == (factor.levels.index(value) if value in factor.levels else -1)
        return int(fits.argmax()) if fits.any() else None

    def label(self, group: int) -> str:
        named = ("setting", "algorithm", "preset", "set", "instance")
        words = [
            spelled(value)
            if name in named or (len(self.by) == 1 and isinstance(value, str))
            else f"{name}={spelled(value)}"
            for name, value in self.key(group).items()
            if value is not None
        ]
        return ", ".join(words) or ("others" if self.by else "all runs")

    def column(self, name: str) -> Array:
        """A figure of every row, as reals, with NaN where a run has none."""
        if name == "satisfied":
            status = self.rows["status"]
            return np.where(status == FAILED, np.nan, (status == SATISFIABLE) | (status == OPTIMUM))
        values = self.rows[name]
        return np.where(values == ABSENT, np.nan, values) if values.dtype.kind == "i" else values.copy()

    def size(self, values: Array) -> Array:
        return np.bincount(self.member[~np.isnan(values)], minlength=self.count)

    def mean(self, values: Array) -> Array:
        total, size = np.bincount(self.member, np.nan_to_num(values), self.count), self.size(values)
        return np.where(size > 0, total / np.maximum(size, 1), np.nan)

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
        }

    def ranking(self) -> Array:
        """The groups, best first: by success rate, then mean error, then mean time."""
        success, error, seconds = (self.columns[name] for name in ("success", "mean_error", "mean_seconds"))
        return np.lexsort((seconds, np.nan_to_num(error), -success))

    def dictionaries(self) -> list[dict[str, Any]]:
        figures = {name: values.tolist() for name, values in self.columns.items()}
        return [
            self.groups.key(group)
            | {name: None if np.isnan(values[group]) else values[group] for name, values in figures.items()}
            for group in range(self.groups.count)
        ]


def summarise(results: Results, by: Sequence[str] = ("setting",), **where: Any) -> Summary:
    return Summary(Groups(results, comparable(results, by, where), by))


def comparable(results: Results, by: Sequence[str], where: dict[str, Any]) -> Array:
    """The chosen rows. A run counts once, at its last budget, unless `by` or `where` names the budget."""
    budgets = results.plan.budgets.labels
    return results.select(where if "budget" in by or len(budgets) == 1 else {"budget": budgets[-1]} | where)


def best_setting(results: Results, rows: Array) -> int | None:
    """The index of the setting that did best in these rows."""
    summary = Summary(Groups(results, rows, ["setting"]))
    if not summary.columns["runs"].any():
        return None
    row = np.argmax(summary.groups.member == summary.ranking()[0])
    return int(results.plan.places(rows["run"][row])[1])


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
