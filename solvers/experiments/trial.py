"""One run of an experiment, as a worker performs it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from solvers import registry
from solvers.errors import InputError, ParameterError
from solvers.experiments import outside
from solvers.experiments.command import program_digest
from solvers.experiments.instances import Instance
from solvers.experiments.plan import Plan, effective
from solvers.experiments.spec import Budgets
from solvers.experiments.stopwatch import Stopwatch
from solvers.expression import UNLIMITED
from solvers.formula import Formula
from solvers.limits import Limits, run
from solvers.parameters import Settings
from solvers.progress import Cancelled, Progress, unwatched
from solvers.result import Result, Status
from solvers.search import Search

Record = dict[str, Any]
"""A finished run, as a line of the results file: `run`, and either `failure` or sizes and `reports`."""
Identity = tuple[object, ...]

PROOF_STEPS = 50_000_000
_WORTH_REPEATING = 1.0  # seconds


@dataclass(frozen=True)
class Task:
    run: int
    instance: Instance
    algorithm: str
    parameters: Settings
    seed: int
    budgets: Budgets
    prove_optima: bool
    stop_at_optimum: bool
    label: str = ""
    command: tuple[str, ...] = ()  # of an outside solver

    @staticmethod
    def of(plan: Plan, run: int) -> "Task":
        instance, place, seed = plan.places(run)
        setting = plan.settings[place]
        what = plan.instances[instance], setting.algorithm, setting.parameters, plan.seeds[seed]
        how = plan.budgets, plan.prove_optima, plan.stop_at_optimum
        return Task(run, *what, *how, setting.label, plan.commands.get(setting.algorithm, ()))

    @property
    def identity(self) -> Identity:
        return identity(self.instance.digest, self.algorithm, self.parameters, self.seed)

    def __str__(self) -> str:
        return f"{self.label} on {self.instance.name}, seed {self.seed}"


def identity(digest: str, algorithm: str, parameters: Settings, seed: int) -> Identity:
    """Equal for runs that take the same steps, whatever they are called."""
    return digest, algorithm if algorithm in registry.NAMES else "", effective(algorithm, parameters), seed


def perform(task: Task, progress: Progress = unwatched) -> Record:
    """Whatever goes wrong costs this run only."""
    try:
        formula = _formula(task.instance)
        optimum = formula.optimum
        if optimum is None and formula.weights is not None and task.prove_optima:
            optimum = _own_answer(task.instance)[1]
        reports = (_outside_reports if task.command else _own_reports)(task, formula, optimum, progress)
    except Cancelled:
        raise
    except Exception as error:
        return failure(task.run, error)
    sizes = {"variables": formula.variables, "clauses": formula.clauses}
    n = None if formula.own_variables == formula.variables else formula.own_variables
    return {"run": task.run, **sizes, **_present(n=n, optimum=optimum), "reports": reports}


def failure(run: int, error: Exception) -> Record:
    plain = isinstance(error, InputError | ParameterError | OSError)
    return {"run": run, "failure": str(error) if plain else f"{type(error).__name__}: {error}"}


def value_of(result: Result) -> int | None:
    return result.weight if result.cost is None else result.cost


def reaches(result: Result, optimum: int | None) -> bool:
    value = value_of(result)
    if value is None or optimum is None:
        return False
    return value >= optimum if result.cost is None else value <= optimum


@lru_cache(maxsize=2)  # the runs of an instance follow one another
def _formula(instance: Instance) -> Formula:
    return instance.formula()


@lru_cache(maxsize=16)
def _own_answer(instance: Instance) -> tuple[Status, int | None]:
    """With the optimum, if it is proved. Limited by steps, not time, so that every machine gets as far."""
    prover = registry.algorithm("cdcl")
    search = Search(_formula(instance), prover, prover.settings(), 1, memory=0)
    run(search, Limits(steps=PROOF_STEPS))
    result = search.result()
    return result.status, value_of(result) if result.status == Status.OPTIMUM else None


def _own_reports(
    task: Task, formula: Formula, optimum: int | None, progress: Progress
) -> list[dict[str, Any]]:
    trial = _Trial(task, formula, optimum)
    reports = trial.reports(progress)
    if trial.watch.compiled and trial.watch.seconds < _WORTH_REPEATING:
        # A kernel's first call costs more than the compiling that the stopwatch sees.
        return _Trial(task, formula, optimum).reports(progress)
    return reports


def _outside_reports(
    task: Task, formula: Formula, optimum: int | None, progress: Progress
) -> list[dict[str, Any]]:
    if program_digest(task.command) != task.parameters["program"]:
        raise InputError("the solver on this worker is not the one with which the experiment began")
    limits = [seconds for _, seconds in task.budgets.limits(formula.own_variables, True)]
    printed = outside.execute(
        formula, task.command, task.seed, max(limits), task.parameters["megabytes"], progress
    )
    return outside.reports(printed, formula, optimum, lambda: _own_answer(task.instance)[0], limits)


class _Trial:
    def __init__(self, task: Task, formula: Formula, optimum: int | None) -> None:
        algorithm = registry.algorithm(task.algorithm)
        self.watch = Stopwatch()
        with self.watch:
            self.search = Search(formula, algorithm, task.parameters, task.seed, memory=0)
        self.budgets = task.budgets
        # A complete search goes on to prove the optimum.
        self.target = optimum if task.stop_at_optimum and not algorithm.complete else None
        self.reached = False
        self.next_look = 0
        self.step_marks, self.time_marks = [0], [self.watch.seconds]

    def reports(self, progress: Progress) -> list[dict[str, Any]]:
        limits, reports = self._limits(), {}
        for limit in sorted(set(limits)):
            self._advance(*limit, progress)
            reports[limit] = self._report()
        return [reports[limit] for limit in limits]

    def _limits(self) -> Sequence[tuple[int, float]]:
        if self.budgets.steps or self.budgets.seconds:
            return self.budgets.limits(self.search.formula.own_variables)
        return [(self.search.stepper.sensible_steps() or UNLIMITED, np.inf)]

    def _advance(self, goal: int, seconds: float, progress: Progress) -> None:
        search, watch = self.search, self.watch
        while not (self.reached or search.finished or search.steps >= goal or watch.seconds >= seconds):
            if self.target is not None and search.steps >= self.next_look:
                # Looking at fixed steps keeps the outcome independent of the clock.
                self.next_look = search.steps + max(search.steps // 4, 256)
                self.reached = reaches(search.result(), self.target)
                continue
            with watch:
                search.advance_slice(goal if self.target is None else min(goal, self.next_look))
            if watch.seconds > self.time_marks[-1] * 1.001:
                self.step_marks.append(search.steps)
                self.time_marks.append(watch.seconds)
            progress(None)

    def _report(self) -> dict[str, Any]:
        search, result = self.search, self.search.result()
        steps, seconds, reason = search.steps, self.watch.seconds, result.reason
        best_step, best_seconds = steps, seconds
        if result.assignment is not None and search.formula.weights is not None:
            best_step = search.stepper.best_step() if search.algorithm.uses_weights else steps
            best_seconds = float(np.interp(best_step, [*self.step_marks, steps], [*self.time_marks, seconds]))
            if reaches(result, self.target):
                steps, seconds, reason = best_step, best_seconds, "It reached the known optimum."
        return _present(
            status=result.status.value,
            weight=result.weight,
            cost=result.cost,
            steps=steps,
            seconds=round(seconds, 7),
            best_step=int(best_step),
            best_seconds=round(best_seconds, 7),
            **{
                name: int(result.statistics[name])
                for name in ("decisions", "conflicts")
                if name in result.statistics
            },
            reason=reason or None,
        )


def _present(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}
