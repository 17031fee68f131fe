"""Clocks that stand still while numba compiles a kernel or loads it from its cache."""

import threading
from collections.abc import Callable

import numpy.ma  # noqa: F401  numba would import it at the first call of a kernel, on the clock
from numba.core import event


class _Compiling(threading.local):
    seconds = 0.0
    depth = 0  # numba takes its lock recursively
    began = 0.0


class WorkClock(event.Listener):
    def __init__(self, clock: Callable[[], float]) -> None:
        self.clock = clock
        self._compiling = _Compiling()
        event.register("numba:compiler_lock", self)

    @property
    def left_out(self) -> float:
        """The seconds that this thread has spent compiling."""
        return self._compiling.seconds

    def now(self) -> float:
        return self.clock() - self._compiling.seconds

    def on_start(self, _: object) -> None:
        if not self._compiling.depth:
            self._compiling.began = self.clock()
        self._compiling.depth += 1

    def on_end(self, _: object) -> None:
        self._compiling.depth = max(self._compiling.depth - 1, 0)
        if not self._compiling.depth:
            self._compiling.seconds += self.clock() - self._compiling.began
