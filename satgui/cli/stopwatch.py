"""Timing that leaves out compiling and loading kernels, whenever in a run that happens."""

import sys
from time import perf_counter

import numpy.ma  # noqa: F401 (numba would import it at the first call of a kernel, on the clock)
from numba.core import event


class Stopwatch:
    """Runs from the moment that it is made."""

    def __init__(self) -> None:
        self._began = _COMPILER.clock()

    @property
    def seconds(self) -> float:
        return _COMPILER.clock() - self._began


class _CompilerTime(event.Listener):
    """numba holds one lock, recursively, both to compile and to load from its cache."""

    def __init__(self) -> None:
        self._depth = 0
        self._spent = 0.0
        self._since = 0.0

    def clock(self) -> float:
        return perf_counter() - self._spent

    def on_start(self, _: object) -> None:
        if not self._depth:
            self._since = perf_counter()
        self._depth += 1

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if not self._depth:
            self._spent += perf_counter() - self._since


class _CompilerNotice(event.Listener):
    """Tells a person at a terminal, once, why nothing seems to happen."""

    shown = False

    def on_start(self, _: object) -> None:
        if not self.shown and sys.stderr is not None and sys.stderr.isatty():
            print("satgui: compiling the solver; later runs start at once", file=sys.stderr)
        self.shown = True

    def on_end(self, _: object) -> None:
        pass


_COMPILER = _CompilerTime()
_NOTICE = _CompilerNotice()
event.register("numba:compiler_lock", _COMPILER)
event.register("numba:compile", _NOTICE)
