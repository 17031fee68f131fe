"""Running a search to a limit of steps, time or weight."""

from dataclasses import dataclass
from time import perf_counter

from solvers.breakpoints import NO_BREAKPOINTS, Breakpoints
from solvers.expression import UNLIMITED
from solvers.progress import Progress, unwatched
from solvers.search import Search
from solvers.trace import Event

_ON_IMPROVEMENT = Breakpoints(Event.IMPROVEMENT)


@dataclass(frozen=True)
class Limits:
    steps: int | None = None  # counted from step 0
    seconds: float | None = None  # counted from the call of `run`
    target: int | None = None  # a weight to reach; for WCNF, a cost to get down to


def run(search: Search, limits: Limits, progress: Progress = unwatched) -> None:
    """Advance until the search ends or meets a limit. With no step or time limit, the algorithm picks one."""
    goal = limits.steps
    if goal is None and limits.seconds is None:
        goal = search.stepper.sensible_steps()
    goal = UNLIMITED if goal is None else goal
    deadline = float("inf") if limits.seconds is None else perf_counter() + limits.seconds
    # Pausing on each improvement makes the step at which a target is met independent of the clock.
    breakpoints = NO_BREAKPOINTS if limits.target is None else _ON_IMPROVEMENT
    reached = _reached(search, limits.target)
    while not (reached or search.finished or search.steps >= goal or perf_counter() >= deadline):
        search.advance_slice(goal, breakpoints)
        reached = bool(search.stopped_by) and _reached(search, limits.target)
        progress(None)


def _reached(search: Search, target: int | None) -> bool:
    if target is None:
        return False
    result = search.result()
    if result.cost is not None:
        return result.cost <= target
    return result.weight is not None and result.weight >= target
