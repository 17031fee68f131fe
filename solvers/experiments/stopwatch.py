"""The processor time of a run, without compiling."""

import sys
import time

from solvers.clock import WorkClock

# Processor time stays fair on a busy machine, but Windows counts it in ticks of 16 ms.
_CLOCK = WorkClock(time.perf_counter if sys.platform == "win32" else time.thread_time)


class Stopwatch:
    """Adds up the time spent inside its `with` blocks."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self.compiled = False

    def __enter__(self) -> None:
        self._left_out, self._began = _CLOCK.left_out, _CLOCK.now()

    def __exit__(self, *_: object) -> None:
        self.seconds += max(_CLOCK.now() - self._began, 0.0)
        self.compiled |= _CLOCK.left_out > self._left_out
