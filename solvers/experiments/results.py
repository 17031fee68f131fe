"""An experiment's results in memory: a row for each run and budget, in columns that numpy can group."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.experiments.instances import natural
from solvers.experiments.plan import Plan
from solvers.experiments.trial import Record
from solvers.expression import UNLIMITED
from solvers.parameters import Settings

STATUSES = ("unknown", "satisfiable", "unsatisfiable", "optimum", "failed", "wrong")
UNKNOWN, SATISFIABLE, UNSATISFIABLE, OPTIMUM, FAILED, WRONG = range(6)
ABSENT = np.iinfo(np.int64).min  # in a column of whole numbers; the others use NaN

_COUNTS = ("weight", "cost", "steps", "best_step", "decisions", "conflicts")
_ROW = np.dtype(
    [
        *((name, np.int32) for name in ("run", "budget", "status", "reason")),
        *((name, np.int64) for name in ("optimum", *_COUNTS)),
        *((name, np.float64) for name in ("seconds", "best_seconds", "success", "error")),
        *((name, np.float64) for name in ("step_limit", "time_limit")),
    ]
)
_ALWAYS = ("setting", "algorithm", "preset", "instance", "seed", "budget", "variables", "ratio")


@dataclass(frozen=True)
class Factor:
    """Something to group by. Row r has the value `levels[codes[r]]`; None where it does not apply."""

    levels: list[Any]
    codes: Array

    def code(self, value: Any) -> int:
        return self.levels.index(value) if value in self.levels else -1


@dataclass(frozen=True)
class Round:
    """One race of a tuning."""

    runs: int  # spent by its end
    winner: Settings
    penalties: list[float]  # of its settings, the winner first; each is a mean over the runs that it got


@dataclass
class Notes:
    """How the results came about."""

    sources: str = ""  # the digest of the program that did all of the runs, if one did
    machines: list[str] = field(default_factory=list)
    commands: dict[str, str] = field(default_factory=dict)  # only ever shown
    reused: int = 0
    rounds: list[Round] = field(default_factory=list)
    searched: int = 0  # the runs that tuning took, once it has ended


class Results:
    """One thread adds records while others read. `rows` is a snapshot; only a refuted claim changes in it."""

    def __init__(self, plan: Plan, notes: Notes | None = None) -> None:
        self.plan = plan
        self.notes = notes or Notes()
        self.best: dict[
            int, tuple[int | None, int | None]
        ] = {}  # each instance's weight and cost, by any run
        self._claims: dict[
            int, list[int]
        ] = {}  # the rows in which an outside solver says that none is better
        self.done = np.zeros(plan.runs, bool)
        self.finished = 0
        self.failures: dict[int, str] = {}
        self.reasons = [""]
        self.rows = self._store = np.zeros(0, _ROW)
        self._reason_codes = {"": 0}
        self._budgets = plan.budgets.labels
        self._sizes: dict[int, dict[str, Any]] = {}  # of the instances that have been read
        self._levels: dict[str, tuple[int, list[Any], Array]] = {}
        self._of_instances = dict.fromkeys(name for each in plan.instances for name in each.factors)
        taken = {*_ALWAYS, *self._of_instances, *(_ROW.names or ())}
        self._of_settings = {
            f"{each.algorithm} {name}" if name in taken else name: name
            for each in plan.settings
            for name in each.factors
        }

    def add(self, record: Record) -> None:
        """A damaged record raises, and adds nothing."""
        run = record["run"]
        if type(run) is not int or run < 0 or self.done[run]:
            raise ValueError(f"run {run!r} cannot be added")
        failed = "failure" in record
        reports = record.get("reports")
        if failed:
            reports = [{"status": "failed", "reason": record["failure"]}] * len(self._budgets)
        if reports is None or len(reports) != len(self._budgets):
            raise ValueError("a report for each budget is needed")
        count = len(self.rows)
        if count + len(reports) > len(self._store):
            self._store = np.concatenate([self.rows, np.zeros(count + len(reports), _ROW)])
        instance, setting, _ = self.plan.places(run)
        outside = self.plan.settings[setting].outside
        n = 1 if failed else int(record.get("n") or record["variables"])
        limits = self.plan.budgets.limits(n, outside)
        for budget, report in enumerate(reports):
            self._store[count + budget] = self._row(
                run, budget, dict(report), record.get("optimum"), *limits[budget]
            )
        if failed:
            self.failures[run] = str(record["failure"])
        elif instance not in self._sizes:
            variables = int(record["variables"])
            ratio = round(record["clauses"] / max(variables, 1), 2)
            self._sizes[instance] = {"variables": variables, "ratio": ratio}
        for place, report in enumerate(reports, count):
            self._compare(instance, place, report, outside)
        self.done[run] = True
        self.finished += 1
        self.rows = self._store[: count + len(reports)]

    @property
    def is_tuning(self) -> bool:
        """Is the plan's last setting still to be found?"""
        return self.plan.tuning is not None and not self.notes.searched

    @property
    def effort(self) -> str:
        """The figure that decides between equally good settings. After tuning, the one that was tuned."""
        if self.plan.tuning is None:
            return "seconds"
        return "best_step" if self.plan.budgets.counts_steps else "best_seconds"

    @property
    def parameters(self) -> list[str]:
        """The factors that are parameters of an algorithm."""
        return list(self._of_settings)

    @property
    def traits(self) -> list[str]:
        """The factors that the instances of a set have in common."""
        return [name for name in self._of_instances if name != "set"]

    @property
    def factors(self) -> list[str]:
        names = (*_ALWAYS[:3], *self._of_settings, "budget", *self._of_instances, *_ALWAYS[6:], *_ALWAYS[3:5])
        return list(dict.fromkeys(names))

    def varying(self) -> list[str]:
        """The factors that take several values."""
        return [name for name in self.factors if len(self.levels(name)) > 1]

    def levels(self, name: str) -> list[Any]:
        return self._coded(name)[0]

    def factor(self, name: str, rows: Array) -> Factor:
        levels, codes = self._coded(name)
        if name == "budget":
            return Factor(levels, codes[rows["budget"]])
        instance, setting, seed = self.plan.places(rows["run"])
        of_setting = name in _ALWAYS[:3] or name in self._of_settings
        return Factor(levels, codes[seed if name == "seed" else setting if of_setting else instance])

    def select(self, where: Mapping[str, Any], rows: Array | None = None) -> Array:
        """The rows, of these or of all, in which each named factor has the given value."""
        rows = self.rows if rows is None else rows
        for name, value in where.items():
            factor = self.factor(name, rows)
            rows = rows.compress(factor.codes == factor.code(value))
        return rows

    def dictionaries(self, rows: Array | None = None) -> Iterator[dict[str, Any]]:
        """Each row's factors and figures as plain values; by default all rows, in the plan's order."""
        if rows is None:
            rows = self.rows
            rows = rows[np.lexsort((rows["budget"], rows["run"]))]
        factors = {name: self.factor(name, rows) for name in self.factors}
        for place, row in enumerate(rows):
            entry = {name: factor.levels[factor.codes[place]] for name, factor in factors.items()}
            yield entry | self.figures(row)

    def figures(self, row: Any) -> dict[str, Any]:
        values = dict(zip(_ROW.names or (), row.item(), strict=True))
        values = {
            name: None if value == ABSENT or value != value else value for name, value in values.items()
        }
        return {
            "status": STATUSES[values["status"]],
            "success": None if values["success"] is None else bool(values["success"]),
            **{name: values[name] for name in ("weight", "cost", "optimum", "error", "steps", "seconds")},
            **{name: values[name] for name in ("best_step", "best_seconds", "decisions", "conflicts")},
            "reason": self.reasons[values["reason"]],
        }

    def _row(
        self, run: int, budget: int, report: dict[str, Any], optimum: int | None, steps: int, seconds: float
    ) -> tuple[Any, ...]:
        status = STATUSES.index(report["status"])
        if not all(0 <= report.get(name, 0) < 1e12 for name in ("seconds", "best_seconds")):
            raise ValueError("no run takes that time")
        reason = str(report.get("reason") or _limit_met(report, steps, seconds))
        error = relative_error(status, report.get("weight"), report.get("cost"), optimum)
        success = np.nan if status == FAILED else status not in (UNKNOWN, WRONG) and not error > 0
        return (
            *(run, budget, status, self._reason_code(reason), ABSENT if optimum is None else optimum),
            *(report.get(name, ABSENT) for name in _COUNTS),
            *(report.get("seconds", np.nan), report.get("best_seconds", np.nan), success, error),
            *(steps if steps < UNLIMITED else np.nan, seconds if seconds < np.inf else np.nan),
        )

    def _reason_code(self, reason: str) -> int:
        if reason not in self._reason_codes:
            self._reason_codes[reason] = len(self.reasons)
            self.reasons.append(reason)
        return self._reason_codes[reason]

    def _compare(self, instance: int, place: int, report: dict[str, Any], outside: bool) -> None:
        """A checked model refutes an outside solver that said there is none, or none so good."""
        status = self._store["status"][place]
        if status in (SATISFIABLE, OPTIMUM):
            found = report.get("weight"), report.get("cost")
            self.best[instance] = max(self.best.get(instance, found), found, key=_merit)
        if outside and status in (UNSATISFIABLE, OPTIMUM):
            self._claims.setdefault(instance, []).append(place)
        for claim in self._claims.get(instance, ()) if instance in self.best else ():
            row = self._store[claim]
            own = [None if row[name] == ABSENT else int(row[name]) for name in ("weight", "cost")]
            if row["status"] == UNSATISFIABLE:
                reason = "It said unsatisfiable, but another run found a model."
            elif row["status"] == OPTIMUM and _merit(own) < _merit(self.best[instance]):
                reason = "It said that its model is optimal, but another run found a better one."
            else:
                continue
            row["status"], row["success"], row["error"] = WRONG, False, np.nan
            row["weight"], row["cost"], row["reason"] = ABSENT, ABSENT, self._reason_code(reason)

    def _coded(self, name: str) -> tuple[list[Any], Array]:
        """A factor's levels, and the level of each instance, setting, seed or budget."""
        known = len(self._sizes) if name in ("variables", "ratio") else 0
        if name not in self._levels or self._levels[name][0] != known:
            values = self._values(name)
            levels = list(dict.fromkeys(values))
            if name in ("variables", "ratio"):
                levels = [level for level in levels if level is not None] or levels
            if all(isinstance(level, int | float | None) for level in levels):
                levels.sort(key=lambda level: (level is None, level))
            elif name == "instance":
                levels.sort(key=natural)
            places = {level: place for place, level in enumerate(levels)}
            self._levels[name] = known, levels, np.array([places.get(value, 0) for value in values], np.int32)
        return self._levels[name][1:]

    def _values(self, name: str) -> Sequence[Any]:
        plan = self.plan
        if name in _ALWAYS[:3]:
            return [getattr(each, "label" if name == "setting" else name) for each in plan.settings]
        if name in self._of_settings:
            return [each.factors.get(self._of_settings[name]) for each in plan.settings]
        if name in ("seed", "budget"):
            return plan.seeds if name == "seed" else self._budgets
        if name == "instance":
            return [each.name for each in plan.instances]
        if name not in self.factors:
            raise KeyError(f"there is no factor {name!r}; there are {', '.join(self.factors)}")
        return [
            each.factors.get(name, self._sizes.get(place, {}).get(name))
            for place, each in enumerate(plan.instances)
        ]


def _merit(values: Sequence[int | None]) -> int:
    weight, cost = values
    return int(weight or 0) - int(cost or 0)


def _limit_met(report: dict[str, Any], steps: int, seconds: float) -> str:
    """Why a search ended that gave no reason of its own."""
    if report.get("steps", 0) < steps and seconds < np.inf:
        return "The time ran out."
    return "The steps ran out."


def relative_error(status: int, weight: int | None, cost: int | None, optimum: int | None) -> float:
    """(optimum - weight) / optimum, or (cost - optimum) / cost; 1 without a model, NaN without an optimum."""
    if status == OPTIMUM and optimum is None:
        return 0.0
    if optimum is None or status == FAILED:
        return np.nan
    if cost is not None:
        return (cost - optimum) / max(cost, 1)
    return 1.0 if weight is None else (optimum - weight) / max(abs(optimum), 1)
