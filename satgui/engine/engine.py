"""The engine thread. Commands only change what it is aiming at; between them it works in short slices."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from queue import Empty, SimpleQueue
from time import perf_counter, thread_time
from typing import Concatenate, ParamSpec

from satgui.engine import observer
from satgui.engine.compiler import SIMPLIFICATION, SOFT_CLAUSES, compiler
from satgui.engine.pace import FRAME_SECONDS, Pace
from satgui.engine.snapshot import Activity, Setup, Snapshot
from satgui.failures import describe
from solvers.breakpoints import NO_BREAKPOINTS, Breakpoints
from solvers.errors import ParameterError
from solvers.expression import UNLIMITED
from solvers.landscape import Tracer
from solvers.questions.examiner import Examiner
from solvers.search import Search
from solvers.trace import Event

Arguments = ParamSpec("Arguments")

_DETAILED_BELOW = 200  # steps a second
_TRACED_UP_TO = 1000
_WORK_PER_SNAPSHOT = 6  # searching takes at least this many times as long as observing
_SLOW_DETAIL_LITERALS = 300_000  # past this, a pause is shown at once and its detail a moment later
_QUIET_SEEK_SECONDS = 0.25  # a shorter seek shows none of the steps on its way


def command(
    method: Callable[Concatenate["Engine", Arguments], None],
) -> Callable[Concatenate["Engine", Arguments], None]:
    """Calling the method queues it for the engine's thread."""

    @wraps(method)
    def post(self: "Engine", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        self._commands.put(lambda: method(self, *args, **kwargs))

    return post


def _waits_for_kernels(search: Search) -> bool:
    return search.stepper.is_hard() and not compiler.ready(SIMPLIFICATION)


class Engine:
    """Other threads call the commands, and read `snapshot` and `errors`."""

    def __init__(self) -> None:
        self.snapshot: Snapshot | None = None
        self.errors: SimpleQueue[str] = SimpleQueue()
        self._commands: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._pace = Pace()
        self._breakpoints = NO_BREAKPOINTS
        self._open, self._asking, self._tracing = True, False, False
        self._zoomed: tuple[Search, int] | None = None  # a replay for the plots, and its last step
        self._forget(None)
        self._thread = threading.Thread(target=self._loop, name="engine", daemon=True)
        self._thread.start()

    @property
    def idle(self) -> bool:
        """It has no problem, as after a failure, and none is on its way."""
        return self._setup is None and self._commands.empty()

    def close(self) -> None:
        self._open = False
        self._commands.put(lambda: None)
        self._thread.join()

    @command
    def load(self, setup: Setup | None, step: int = 0) -> None:
        self._forget(setup)
        self._aim(Activity.SEEKING, step)
        if setup is None:
            self.snapshot = None

    @command
    def run(self, until: Event = Event.NONE) -> None:
        """Run at the set speed, or flat out until the event. A finished search starts over."""
        if self._search and self._search.finished:
            self._search.approach(0)
        self._aim(Activity.RUNNING, until=until)

    @command
    def pause(self) -> None:
        self._aim(Activity.PAUSED)

    @command
    def seek(self, step: int) -> None:
        self._aim(Activity.SEEKING, step)

    @command
    def step(self, count: int) -> None:
        """Quick presses add up, even if the first has not been carried out yet."""
        self._aim(
            Activity.SEEKING, (self._goal if self._activity == Activity.SEEKING else self._steps) + count
        )

    @command
    def impose(self, literal: int) -> None:
        if self._search:
            here = self._steps
            self._search.branch(literal)
            self._zoomed = None
            self._aim(Activity.SEEKING, here + 1)

    @command
    def set_speed(self, speed: float | None) -> None:
        self._pace.speed = speed
        self._pace.restart(self._steps)

    @command
    def set_breakpoints(self, breakpoints: Breakpoints) -> None:
        self._breakpoints = breakpoints

    @command
    def set_asking(self, asking: bool) -> None:
        """Should a paused snapshot carry questions on the next step?"""
        self._unpublished |= asking and not self._asking
        self._asking = asking

    @command
    def trace_path(self) -> None:
        """From now on, a small formula's snapshots carry the path that led to them, unless it is fast."""
        self._unpublished |= not self._tracing
        self._tracing = True

    @command
    def zoom(self, first: int, last: int) -> None:
        """While paused, replay a stretch of the run for `Snapshot.detail`."""
        if self._search:
            self._zoomed = self._search.excursion(first), min(last, self._search.history.end)

    @property
    def _steps(self) -> int:
        return self._search.steps if self._search else 0

    def _forget(self, setup: Setup | None) -> None:
        self._setup = setup
        self._search: Search | None = None
        self._zoomed = None
        self._breakpoints = replace(self._breakpoints, events=Event.NONE)
        self._aim(Activity.PAUSED)

    def _aim(self, activity: Activity, goal: int = 0, until: Event = Event.NONE) -> None:
        self._activity, self._goal, self._stopped_by = activity, max(goal, 0), Event.NONE
        self._breakpoints = replace(self._breakpoints, events=until)
        self._pace.restart(self._steps)
        self._unpublished = True
        self._publish_at = perf_counter() + (_QUIET_SEEK_SECONDS if activity == Activity.SEEKING else 0)

    def _loop(self) -> None:
        rest: float | None = None
        while self._open:
            try:
                self._obey(rest)
                rest = self._work()
            except ParameterError as refusal:
                self.errors.put(str(refusal))
                if self._search is None:
                    self._setup = self.snapshot = None
                rest = 0
            except Exception as error:  # the window must outlive any fault in an algorithm
                self.errors.put(describe(error))
                self._forget(None)
                self.snapshot, rest = None, 0

    def _obey(self, rest: float | None) -> None:
        try:
            if rest != 0:
                self._commands.get(timeout=rest)()
            while True:
                self._commands.get_nowait()()
        except Empty:
            pass

    def _work(self) -> float | None:
        """Do one slice, and return how long there is nothing to do; None means until the next command."""
        if self._setup is None or not self._open:
            return None
        if self._search is None:
            return self._start(self._setup)
        rest: float | None = 0
        if self._activity == Activity.RUNNING:
            rest = self._run_slice(self._search)
        elif self._activity == Activity.SEEKING:
            rest = self._seek_slice(self._search)
        elif not self._unpublished and not self._zoom_slice():
            return None
        if self._unpublished and perf_counter() >= self._publish_at:
            self._publish(self._search)
        return rest

    def _start(self, setup: Setup) -> float:
        needed = [setup.algorithm.name]
        if setup.problem.formula.soft is not None and setup.algorithm.uses_weights:
            needed.append(SOFT_CLAUSES)
        if setup.settings.get("simplification") and setup.settings["hard_after"] == 0:
            needed.append(SIMPLIFICATION)
        if not all(map(compiler.ready, needed)):
            if self.snapshot is None or self.snapshot.setup is not setup:
                self.snapshot = observer.waiting(setup)
            return FRAME_SECONDS
        self._search = Search(
            setup.problem.formula, setup.algorithm, setup.settings, setup.seed, branches=setup.branches
        )
        self._search.readings()  # gives the plots their point at step 0
        self._observer = observer.Observer(setup, self._search)
        self._tracer = Tracer(self._search)
        self._examiner = Examiner(self._search)
        self._pace.restart(0)
        return 0

    def _run_slice(self, search: Search) -> float:
        due = UNLIMITED if self._breakpoints.events else self._pace.due(search.steps)
        if due <= search.steps or _waits_for_kernels(search):
            return FRAME_SECONDS / 2
        search.advance_slice(due, self._breakpoints)
        self._unpublished = True
        if search.stopped_by or search.finished:
            self._aim(Activity.PAUSED)
            self._stopped_by = search.stopped_by
        return FRAME_SECONDS / 2 if search.steps == due else 0

    def _seek_slice(self, search: Search) -> float:
        search.approach(self._goal)
        if search.steps < self._goal and _waits_for_kernels(search):
            return FRAME_SECONDS / 2
        search.advance_slice(self._goal)
        self._unpublished = True
        if search.steps == self._goal or search.finished:
            self._aim(Activity.PAUSED)
        return 0

    def _zoom_slice(self) -> bool:
        if self._zoomed is None:
            return False
        twin, last = self._zoomed
        if twin.steps >= last or twin.finished:
            return False
        twin.advance_slice(last)
        self._unpublished = twin.steps >= last or twin.finished or perf_counter() >= self._publish_at
        return True

    def _publish(self, search: Search) -> None:
        began, worked, speed = perf_counter(), thread_time(), self._pace.speed
        running = self._activity == Activity.RUNNING
        slow = running and speed is not None and speed < _DETAILED_BELOW and not self._breakpoints.events
        paused = self._activity == Activity.PAUSED
        traceable = running and speed is not None and speed <= _TRACED_UP_TO and not self._breakpoints.events
        was_running = self.snapshot is not None and self.snapshot.activity == Activity.RUNNING
        hasty = paused and was_running and len(search.formula.literals) > _SLOW_DETAIL_LITERALS
        self.snapshot = self._observer.snapshot(
            Activity.FINISHED if search.finished else self._activity,
            detailed=slow or (paused and not hasty),
            goal=self._goal,
            rate=self._pace.rate(search.steps) if running else 0.0,
            stopped_by=self._stopped_by,
            detail=self._zoomed[0].history.copy() if self._zoomed else None,
            path=self._tracer.path() if self._tracing and (paused or traceable) else None,
            steerable=search.stepper.steerable() if paused and not search.finished else None,
            questions=self._examiner.questions() if self._asking and paused and not hasty else None,
        )
        rest = max(FRAME_SECONDS * 0.8, _WORK_PER_SNAPSHOT * (thread_time() - worked))
        self._unpublished, self._publish_at = hasty, began + (0 if hasty else rest)
