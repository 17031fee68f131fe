"""The runs that earlier experiments have done, so that none is done twice."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solvers.errors import InputError
from solvers.experiments.folder import saved_runs
from solvers.experiments.instances import FormulaFile, Instance
from solvers.experiments.machine import SOURCES
from solvers.experiments.manifest import read_manifest
from solvers.experiments.plan import Plan
from solvers.experiments.results import Notes
from solvers.experiments.trial import Record, Task
from solvers.progress import Progress


@dataclass(frozen=True)
class _Facts:
    """Of a formula as it is read today."""

    sizes: tuple[int, int]
    n: int
    weighted: bool
    optimum: int | None


class Earlier:
    """A run is taken over only if doing it again would give the same result. The first folder goes first."""

    def __init__(self, folders: Sequence[Path], plan: Plan, progress: Progress) -> None:
        self.machines: dict[str, None] = {}  # of the runs that were found
        self._runs: dict[object, list[tuple[Record, Plan, Notes]]] = {}
        self._facts: dict[Instance, _Facts | None] = {}
        wanted = {each.digest for each in plan.all_instances}
        for folder in folders:
            _, old, notes = read_manifest(folder)
            if wanted.intersection(each.digest for each in old.all_instances):
                for identity, record in saved_runs(folder, old, progress):
                    self._runs.setdefault(identity, []).append((record, old, notes))

    def __bool__(self) -> bool:
        return bool(self._runs)

    def find(self, task: Task) -> Record | None:
        """Each of the task's budgets may come from another folder."""
        candidates = self._runs.get(task.identity)
        if not candidates or (facts := self._facts_of(task.instance)) is None:
            return None
        outside = bool(task.command)
        wanted = task.budgets.limits(facts.n, outside)
        candidates = [each for each in candidates if _is_alike(task, facts, *each)]
        reports: dict[object, Any] = {}
        for record, old, _ in candidates:
            limits = old.budgets.limits(facts.n, outside)
            # An outside solver gives its best model when it is stopped, so only at its longest limit.
            same_end = not (outside and facts.weighted) or max(limits) == max(wanted)
            if same_end and record.get("optimum") == candidates[0][0].get("optimum"):
                reports = dict(zip(limits, record["reports"], strict=True)) | reports
        if not all(limit in reports for limit in wanted):
            return None
        record, _, notes = candidates[0]
        self.machines |= dict.fromkeys(notes.machines)
        return record | {"run": task.run, "reports": [reports[limit] for limit in wanted]}

    def _facts_of(self, instance: Instance) -> _Facts | None:
        if instance not in self._facts:
            try:
                formula = instance.formula()
                sizes = formula.variables, formula.clauses
                self._facts[instance] = _Facts(
                    sizes, formula.own_variables, formula.weights is not None, formula.optimum
                )
            except (InputError, OSError, MemoryError):
                self._facts[instance] = None  # its runs will say why
        return self._facts[instance]


def _is_alike(task: Task, facts: _Facts, record: Record, old: Plan, notes: Notes) -> bool:
    if (record["variables"], record["clauses"]) != facts.sizes:
        return False
    if notes.sources != SOURCES:
        # Between versions, parameters keep their meaning. But a puzzle may be read or generated otherwise,
        # and an algorithm may pick another limit for itself.
        is_formula = isinstance(task.instance.recipe, FormulaFile) or "k" in task.instance.factors
        if not (is_formula and (old.budgets.steps or old.budgets.seconds)):
            return False
    if not facts.weighted:
        return True
    if old.stop_at_optimum != task.stop_at_optimum:
        return False
    if facts.optimum is None and task.prove_optima:
        return old.prove_optima or "optimum" in record
    return record.get("optimum") == facts.optimum  # a list of optima may have come or gone
