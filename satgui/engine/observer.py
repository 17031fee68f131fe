"""Takes snapshots of a search, as cheaply as it can."""

from dataclasses import replace
from typing import Any

import numpy as np

from satgui.engine.snapshot import Activity, Setup, Snapshot
from solvers.arrays import UNASSIGNED
from solvers.explanation import Explanation
from solvers.history import History
from solvers.result import Result, Status, checked
from solvers.search import Search


def waiting(setup: Setup) -> Snapshot:
    """The formula alone, while its algorithm compiles."""
    formula = setup.problem.formula
    return Snapshot(
        setup,
        formula,
        Activity.COMPILING,
        np.full(formula.variables, UNASSIGNED, np.int8),
        Result(formula, Status.UNKNOWN),
        History(tuple(series.name for series in setup.algorithm.series)),
        Explanation(
            "start", f"{setup.algorithm.title} is being compiled for this computer. That happens once."
        ),
        branches=setup.branches,
    )


class Observer:
    def __init__(self, setup: Setup, search: Search) -> None:
        self._setup = setup
        self._search = search
        self._result = Result(search.formula, Status.UNKNOWN)
        self._best_step = 0

    def snapshot(self, activity: Activity, detailed: bool, **engine_fields: Any) -> Snapshot:
        search = self._search
        if search.steps == search.history.end:
            self._best_step = search.stepper.best_step()
        readings = search.readings()  # first, as it adds to the history
        return Snapshot(
            self._setup,
            search.formula,
            activity,
            search.assignment,
            self._checked_result(),
            search.history.copy(),
            search.explain(),
            search.stepper.insight(detailed),
            readings,
            search.steps,
            best_step=self._best_step,
            branches=search.branches,
            **engine_fields,
        )

    def _checked_result(self) -> Result:
        """Checking scans the formula, so a model is checked only when it is new."""
        claim, known = self._search.stepper.claim(), self._result
        if (
            claim.status == known.status
            and claim.assignment is not None
            and known.assignment is not None
            and np.array_equal(claim.assignment, known.assignment)
        ):
            self._result = replace(known, reason=claim.reason, statistics=claim.statistics)
        else:
            self._result = checked(self._search.formula, claim)
        return self._result
