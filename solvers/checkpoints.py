"""Saved states of one run, thinned out to stay within a memory budget."""

from bisect import bisect_right, insort
from collections import deque
from typing import Any

import numpy as np

from solvers.stepper import size_of

MEMORY = 112 * 2**20
_MOST = 2048


class Checkpoints:
    def __init__(self, memory: int) -> None:
        self.memory = memory
        self.size = 0
        self._steps: list[int] = []
        self._states: dict[int, Any] = {}
        self._latest: deque[int] = deque(maxlen=3)

    def add(self, step: int, state: Any) -> None:
        if step in self._states:
            return
        insort(self._steps, step)
        self._states[step] = state
        self._latest.append(step)
        self.size += size_of(state)
        while self.size > self.memory or len(self._steps) > _MOST:
            self._remove(self._least_useful())

    def before(self, step: int) -> tuple[int, Any]:
        """The last checkpoint at or before the step; (0, None) if the run must start again."""
        place = bisect_right(self._steps, step)
        return (self._steps[place - 1], self._states[self._steps[place - 1]]) if place else (0, None)

    def forget_after(self, step: int) -> None:
        while self._steps and self._steps[-1] > step:
            self._remove(self._steps[-1])

    def _least_useful(self) -> int:
        """The one whose loss leaves the smallest gap. The latest are where the user is, so they stay."""
        steps = np.array([0, *self._steps, np.inf])
        gaps = steps[2:] - steps[:-2]
        gaps[np.isin(steps[1:-1], self._latest)] = np.inf
        return self._steps[int(gaps.argmin())]

    def _remove(self, step: int) -> None:
        self._steps.remove(step)
        self.size -= size_of(self._states.pop(step))
