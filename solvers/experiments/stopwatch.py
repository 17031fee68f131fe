"""Timing that leaves out numba's compiling and its loading of compiled code."""

import sys
import threading
import time
from typing import Any

from numba.core import event

# Processor time stays fair on a busy machine, but Windows counts it in ticks of 16 ms.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time


class _Compiling(threading.local):
    seconds = 0.0
    depth = 0
    began = 0.0


_compiling = _Compiling()


class _Listener(event.Listener):
    def on_start(self, _: Any) -> None:
        if not _compiling.depth:
            _compiling.began = _clock()
        _compiling.depth += 1

    def on_end(self, _: Any) -> None:
        _compiling.depth = max(_compiling.depth - 1, 0)
        if not _compiling.depth:
            _compiling.seconds += _clock() - _compiling.began


event.register("numba:compiler_lock", _Listener())


class Stopwatch:
    """Adds up the time spent inside its `with` blocks."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self.compiled = False

    def __enter__(self) -> None:
        self._compiling, self._began = _compiling.seconds, _clock()

    def __exit__(self, *_: object) -> None:
        compiling = _compiling.seconds - self._compiling
        self.seconds += max(_clock() - self._began - compiling, 0.0)
        self.compiled |= compiling > 0
