"""Works out what a setter wants to know, in the background and a stage at a time, after each edit."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from puzzles.undo import Notifier
from solvers import registry
from solvers.progress import Progress

_POLL_SECONDS = 0.01


@dataclass(frozen=True)
class Stage:
    title: str
    work: Callable[[Progress], Any]  # returns all that is known so far
    delay: float = 0  # seconds, for work that is slow to cancel: the user may still be typing
    laborious: bool = False  # it waits until someone looks


class Runner(Protocol):
    """Runs one piece of work at a time on another thread, and then `done` on the caller's."""

    def start(
        self, work: Callable[[Progress], Any], done: Callable[[Any], object], title: str, needs: str
    ) -> None: ...

    def cancel(self) -> None: ...


class Analyst:
    def __init__(self, next_stage: Callable[[Any, Any], Stage | None], runner: Runner) -> None:
        self.changed = Notifier()
        self.puzzle: Any = None
        self.found: Any = None
        self.watched = False  # whether someone looks
        self._next_stage, self._runner = next_stage, runner

    def analyse(self, puzzle: object, known: object = None) -> None:
        self.puzzle = puzzle
        self._runner.cancel()
        self._take(known)

    def go_on(self) -> None:
        stage = None if self.puzzle is None else self._next_stage(self.puzzle, self.found)
        if stage and (self.watched or not stage.laborious):
            self._runner.start(
                lambda progress: _run(stage, progress), self._take, stage.title, registry.DEFAULT
            )

    def _take(self, found: object) -> None:
        self.found = found
        self.go_on()
        self.changed.emit()


def _run(stage: Stage, progress: Progress) -> Any:
    for _ in range(round(stage.delay / _POLL_SECONDS)):
        time.sleep(_POLL_SECONDS)
        progress(None)
    return stage.work(progress)
