"""Holds a run to a speed, and measures the speed that it has."""

from collections import deque
from time import perf_counter

from solvers.expression import UNLIMITED

FRAME_SECONDS = 1 / 40
_RATE_SECONDS = 1.0


class Pace:
    def __init__(self) -> None:
        self.speed: float | None = None  # steps a second; None is flat out
        self._samples: deque[tuple[float, int]] = deque()
        self.restart(0)

    def restart(self, step: int) -> None:
        self._since, self._from_step = perf_counter(), step
        self._samples.clear()

    def due(self, step: int) -> int:
        """The step that the run should have reached by now."""
        if self.speed is None:
            return UNLIMITED
        due = self._from_step + 1 + int((perf_counter() - self._since) * self.speed)
        if due - step > 1 + self.speed:  # the search cannot keep up, and must not run up a debt
            self._since, self._from_step = perf_counter(), step + int(self.speed / 2)
        return due

    def rate(self, step: int) -> float:
        now = perf_counter()
        self._samples.append((now, step))
        while len(self._samples) > 2 and now - self._samples[1][0] > _RATE_SECONDS:
            self._samples.popleft()
        then, earlier = self._samples[0]
        return (step - earlier) / (now - then) if now > then else 0.0
