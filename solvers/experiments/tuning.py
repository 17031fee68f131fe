"""Tuning by iterated racing.

Each round races new settings near the best so far. They all run on the same few instances and seeds; the
worse half drops out, with any that is clearly behind; the rest run on as many again. Given the same records
it makes the same choices, so it resumes by going through them once more.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solvers import registry
from solvers.arrays import Array
from solvers.experiments.instances import Instance
from solvers.experiments.plan import Plan, effective
from solvers.experiments.results import STATUSES, UNKNOWN, Round, relative_error
from solvers.experiments.trial import Record
from solvers.experiments.variation import Variation
from solvers.parameters import Settings

Trial = tuple[Instance, Settings, int]  # with a seed

MISS_PENALTY = 2  # as in PAR-2
ERROR_PENALTY = 20  # so that 10% of error weighs as much again
_FIELDS = (32, 16, 8, 4, 2)  # how many settings start a round; a small budget affords only a small field
_FEWEST_ROUNDS = 7
_FIRST_LAPS = 4
_PARENTS = 3
_CLEARLY = 3.0  # standard errors
_FIRST_SEED = 1001  # away from those of the confirmation


class Tuner:
    def __init__(self, plan: Plan, perform: Callable[[Sequence[Trial]], list[Record]]) -> None:
        assert plan.tuning
        self._plan, self._tuning, self._perform = plan, plan.tuning, perform
        self._algorithm = plan.settings[0].algorithm
        self._variation = Variation(registry.algorithm(self._algorithm), plan.tuning.ranges)
        self._seen: set[object] = set()
        self._best: dict[Instance, int] = {}  # stands in for an optimum that is not known
        self._laps = self._runs = 0

    def rounds(self) -> Iterator[Round]:
        """Until the budget has no room for another, or there is no new setting left to try."""
        budget = self._tuning.runs
        size = next((size for size in _FIELDS if _FEWEST_ROUNDS * _most_runs(size) <= budget), _FIELDS[-1])
        parents = [each.parameters for each in self._plan.settings[: self._tuning.starts]]
        self._seen.update(effective(self._algorithm, each) for each in parents)
        while True:
            field = [*parents, *self._children(parents, max(size - len(parents), 1))]
            if self._runs and (len(field) == len(parents) or self._runs + _most_runs(len(field)) > budget):
                return
            ranking, penalties = self._race(field)
            parents = [field[place] for place in ranking[: min(_PARENTS, size // 2)]]
            yield Round(self._runs, parents[0], [penalties[place] for place in ranking])

    def _children(self, parents: list[Settings], count: int) -> list[Settings]:
        children: list[Settings] = []
        for _ in range(20 * count):
            child = self._variation.near(self._variation.pick([parents[0], *parents]))
            if len(children) < count and (identity := effective(self._algorithm, child)) not in self._seen:
                self._seen.add(identity)
                children.append(child)
        return children

    def _race(self, field: list[Settings]) -> tuple[list[int], dict[int, float]]:
        """The places in the field, best first. The first, which holds the title, stays to the end."""
        records: list[list[Record]] = [[] for _ in field]
        instances: list[Instance] = []
        racing, dropped, means = list(range(len(field))), list[int](), dict[int, float]()
        for laps, room in _stages(len(field)):
            laps = min(laps, (self._tuning.runs - self._runs) // len(racing))
            if instances and (len(racing) == 1 or not laps):
                break
            self._run_laps(max(laps, 1), [(field[place], records[place]) for place in racing], instances)
            penalties = {
                place: np.array(list(map(self._penalty, instances, records[place]))) for place in racing
            }
            means |= {place: float(each.mean()) for place, each in penalties.items()}
            racing.sort(key=means.__getitem__)
            close = [
                place for place in racing[:room] if not _is_behind(penalties[place], penalties[racing[0]])
            ]
            dropped[:0] = [place for place in racing if place and place not in close]
            racing = [place for place in racing if place not in dropped]
        return racing + dropped, means

    def _run_laps(
        self, count: int, racers: list[tuple[Settings, list[Record]]], instances: list[Instance]
    ) -> None:
        """Each lap is an instance with a seed that no round has used, so luck does not carry over."""
        training, trials = self._tuning.instances, list[Trial]()
        for lap in range(self._laps, self._laps + count):
            instances.append(training[lap % len(training)])
            trials += [(instances[-1], settings, _FIRST_SEED + lap) for settings, _ in racers]
        self._laps, self._runs = self._laps + count, self._runs + len(trials)
        for place, ((instance, _, _), record) in enumerate(zip(trials, self._perform(trials), strict=True)):
            racers[place % len(racers)][1].append(record)
            report = record.get("reports", [{}])[-1]
            for name, better in (("weight", max), ("cost", min)):
                if name in report:
                    self._best[instance] = better(self._best.get(instance, report[name]), report[name])

    def _penalty(self, instance: Instance, record: Record) -> float:
        """The share of the limit that a success took; a miss costs more, the greater its error."""
        if "failure" in record:
            return MISS_PENALTY + ERROR_PENALTY
        report, budgets = record["reports"][-1], self._plan.budgets
        status, optimum = STATUSES.index(report["status"]), record.get("optimum", self._best.get(instance))
        error = relative_error(status, report.get("weight"), report.get("cost"), optimum)
        if status == UNKNOWN or error > 0:
            return MISS_PENALTY + ERROR_PENALTY * min(float(np.nan_to_num(error)), 1)
        steps, seconds = budgets.limits(record.get("n", record["variables"]))[-1]
        return (
            report["best_step"] / max(steps, 1) if budgets.counts_steps else report["best_seconds"] / seconds
        )


def _stages(size: int) -> Iterator[tuple[int, int]]:
    """How many laps are added, and how many settings go on after them."""
    done = 0
    while not done or size > 1:
        size = (size + 1) // 2
        yield (laps := done or _FIRST_LAPS), size
        done += laps


def _most_runs(size: int) -> int:
    runs = 0
    for laps, room in _stages(size):
        runs, size = runs + laps * size, room + 1
    return runs


def _is_behind(penalties: Array, leaders: Array) -> bool:
    """By a paired t statistic."""
    gaps = penalties - leaders
    return len(gaps) > 1 and bool(gaps.mean() > _CLEARLY * gaps.std(ddof=1) / np.sqrt(len(gaps)))
