"""Which search works next. Effort is counted in ticks, never by the clock, so that a run can be replayed.

Each search has a share, which is large while it makes progress and falls as it works without any. The one
that has had least for its share goes next.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Array

BRANCH, PREPROCESS, CORES, LOCAL, POLISH = range(5)
_FULL_PROGRESS = 0.05  # restores a search's whole share
_SHORTEST_TURN, _LONGEST_TURN = 2_000, 1_000_000


class Share(NamedTuple):
    most: float
    least: float
    patience: float  # the ticks without progress that halve what it has above the least


SHARES = (Share(3, 0.3, 8e6), Share(8, 8, 1), Share(6, 2.5, 2e7), Share(4, 0.3, 6e6), Share(4, 0.6, 1e7))


class Effort(NamedTuple):
    """Each array has an entry for each search."""

    spent: Array
    idle: Array  # ticks that no progress has made up for
    served: Array  # ticks, each divided by the share at the time

    def next_search(self, able: list[int]) -> int:
        chosen = min(able, key=lambda search: self.served[search])
        np.maximum(self.served, self.served[chosen], out=self.served)  # one that waits saves nothing up
        return chosen

    def turn(self) -> int:
        """Short at first, so that a small formula shows all the searches."""
        return min(max(int(self.spent.sum()) // 8, _SHORTEST_TURN), _LONGEST_TURN)

    def charge(self, search: int, ticks: int, progress: float) -> None:
        """`progress` is the share of the gap between the bound and the best model that the work closed."""
        most, least, patience = SHARES[search]
        self.served[search] += ticks / (least + (most - least) / (1 + (self.idle[search] / patience) ** 2))
        self.spent[search] += ticks
        self.idle[search] = int((self.idle[search] + ticks) * max(1 - progress / _FULL_PROGRESS, 0))


def new_effort() -> Effort:
    return Effort(np.zeros(len(SHARES), np.int64), np.zeros(len(SHARES), np.int64), np.zeros(len(SHARES)))
