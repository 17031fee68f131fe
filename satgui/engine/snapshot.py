"""What goes into the engine, and what comes out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

import numpy as np

from solvers import check
from solvers.algorithm import Algorithm
from solvers.arrays import ELIMINATED, UNASSIGNED, Array
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.history import History
from solvers.insight import Insight
from solvers.parameters import Settings
from solvers.questions.question import Question
from solvers.result import Result
from solvers.search import Search
from solvers.trace import Event


@dataclass(frozen=True, eq=False)
class Problem:
    title: str
    build: Callable[[], Formula]  # called off the GUI thread; may raise InputError

    @cached_property
    def formula(self) -> Formula:
        return self.build()


@dataclass(frozen=True, eq=False)
class Setup:
    """All that decides a run."""

    problem: Problem
    algorithm: Algorithm
    settings: Settings
    seed: int
    branches: Mapping[int, int] = field(default_factory=dict)


class Activity(Enum):
    COMPILING = auto()  # there is no search yet, and every variable is unassigned
    PAUSED = auto()
    RUNNING = auto()
    SEEKING = auto()
    FINISHED = auto()


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One step of a run. Nothing in it changes after it is published."""

    setup: Setup
    formula: Formula
    activity: Activity
    assignment: Array
    result: Result  # the best answer up to this step, checked
    history: History  # of the whole run, which after rewinding reaches past this step
    explanation: Explanation
    insight: Insight = field(default_factory=Insight)
    readings: Mapping[str, float] = field(default_factory=dict)
    step: int = 0
    goal: int = 0  # the step being sought
    best_step: int = 0  # of the whole run
    rate: float = 0.0  # steps a second
    stopped_by: Event = Event.NONE
    branches: Mapping[int, int] = field(default_factory=dict)
    detail: History | None = None  # a stretch replayed for a zoomed plot
    steerable: Array | None = None  # while paused: a flag for each variable that a what-if may set
    path: Array | None = None  # the assignments of the latest steps, this one last, if they were asked for
    questions: tuple[Question, ...] | None = None  # on the next step, while paused and if they were asked for

    @property
    def moving(self) -> bool:
        return self.activity in (Activity.RUNNING, Activity.SEEKING)

    def start_again(self) -> Search:
        """The same run at step 0, with no checkpoints. It is slow, so not for the GUI thread."""
        setup = self.setup
        return Search(
            self.formula, setup.algorithm, setup.settings, setup.seed, branches=self.branches, memory=0
        )

    @cached_property
    def shown_values(self) -> Array:
        """The assignment, with the eliminated variables told apart until a model sets them."""
        values, eliminated = self.assignment, self.insight.eliminated
        if eliminated is None:
            return values
        return np.where(eliminated & (values == UNASSIGNED), np.int8(ELIMINATED), values)

    @cached_property
    def true_counts(self) -> Array:
        """How many literals of each clause are true."""
        return check.true_counts(self.formula, self.assignment)
