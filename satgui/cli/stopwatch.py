"""Timing that leaves out compiling and loading kernels, whenever in a run that happens."""

import sys
from time import perf_counter

from numba.core import event

from solvers.clock import WorkClock

_CLOCK = WorkClock(perf_counter)


class Stopwatch:
    """Runs from the moment that it is made."""

    def __init__(self) -> None:
        self._began = _CLOCK.now()

    @property
    def seconds(self) -> float:
        return _CLOCK.now() - self._began


class _CompilerNotice(event.Listener):
    """Tells a person at a terminal, once, why nothing seems to happen."""

    shown = False

    def on_start(self, _: object) -> None:
        if not self.shown and sys.stderr is not None and sys.stderr.isatty():
            print("satgui: compiling the solver; later runs start at once", file=sys.stderr)
        self.shown = True

    def on_end(self, _: object) -> None:
        pass


_NOTICE = _CompilerNotice()
event.register("numba:compile", _NOTICE)
