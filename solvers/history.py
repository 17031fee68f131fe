"""A run's series in bounded memory. Buckets keep minimum and maximum, so spikes survive any length of run."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array
from solvers.trace import COUNT, HIGH, LOW, SHIFT, TOTAL, UNTIL, Trace

BUCKETS = 2048
_FIRST_BUCKETS = 128  # most puzzles end before they would repay the allocation of all
_EMPTY = np.array([np.inf, -np.inf, 0.0, 0.0])


@dataclass(frozen=True)
class Curve:
    """One series, with an entry for each bucket that has a value."""

    steps: Array  # the bucket's first step
    low: Array
    high: Array
    mean: Array


class History:
    """Buckets of 2**shift steps each, from step `origin` to step `end`."""

    def __init__(self, names: tuple[str, ...], origin: int = 0) -> None:
        self.names = names
        self.origin = origin
        self.end = origin
        self.shift = 0
        self.cells = empty_cells(_FIRST_BUCKETS, len(names))

    def make_room(self) -> int:
        """Make sure that the step after `end` has a bucket, and return the last step that has one."""
        size = len(self.cells)
        if self._bucket(self.end + 1) >= size:
            kept = self.cells
            if size == BUCKETS:
                kept = _merged_in_pairs(kept)
                self.shift += 1
            else:  # only once: fresh memory costs more than a short search
                self.cells = np.empty((BUCKETS, *kept.shape[1:]))
            self.cells[: len(kept)] = kept
            self.cells[len(kept) :] = empty_cells(1, len(self.names))
        return self.origin + (len(self.cells) << self.shift) - 1

    def fill_in(self, readings: dict[str, float]) -> None:
        """Give the series that have no value in the last bucket their current one."""
        row = self.cells[self._bucket(self.end)]
        for series, name in enumerate(self.names):
            if name in readings and not row[series, COUNT]:
                row[series] = (readings[name], readings[name], readings[name], 1)

    def forget_after(self, step: int) -> None:
        """Forget whole buckets, so `end` may fall before the step; replaying records the rest again."""
        bucket = self._bucket(step + 1)
        if step < self.end:
            self.cells[bucket:] = _EMPTY
            self.end = max(self.origin + (bucket << self.shift) - 1, self.origin)

    def copy(self) -> "History":
        twin = History.__new__(History)
        vars(twin).update(vars(self), cells=self.cells[: self._bucket(self.end) + 1].copy())
        return twin

    def curve(self, name: str, points: int = BUCKETS) -> Curve:
        """The series in about `points` buckets at most."""
        return self.stretch(name, self.origin, self.end, points)

    def stretch(self, name: str, first: int, last: int, points: int) -> Curve:
        """The part of the series that covers the steps from `first` to `last`."""
        start, stop = max(self._bucket(first), 0), max(self._bucket(min(last, self.end)) + 1, 0)
        merges = (max(stop - start - 1, 0) // max(points, 1)).bit_length()
        start = start >> merges << merges
        cells = self.cells[start : stop + (1 << merges), self.names.index(name)]
        groups = np.arange(0, len(cells), 1 << merges)
        low, high = np.minimum.reduceat(cells[:, LOW], groups), np.maximum.reduceat(cells[:, HIGH], groups)
        total, count = np.add.reduceat(cells[:, TOTAL:], groups).T
        kept = np.flatnonzero(count)
        steps = self.origin + ((start + groups[kept]) << self.shift)
        return Curve(steps, low[kept], high[kept], total[kept] / count[kept])

    def _bucket(self, step: int) -> int:
        return (step - self.origin) >> self.shift


def empty_cells(buckets: int, series: int) -> Array:
    return np.tile(_EMPTY, (buckets, series, 1))


def private_trace(series: int = 1) -> Trace:
    """For steps that are no part of a run's history. It sets no limit, and has a single bucket."""
    clock, nothing = np.zeros(8, np.int64), (np.zeros(0, kind) for kind in (np.uint8, np.int8, np.int32))
    clock[UNTIL], clock[SHIFT] = 2**62 - 1, 62
    return Trace(clock, empty_cells(1, series), *nothing)


def _merged_in_pairs(cells: Array) -> Array:
    merged, second = cells[::2].copy(), cells[1::2]
    first = merged[: len(second)]
    np.minimum(first[..., LOW], second[..., LOW], out=first[..., LOW])
    np.maximum(first[..., HIGH], second[..., HIGH], out=first[..., HIGH])
    first[..., TOTAL] += second[..., TOTAL]
    first[..., COUNT] += second[..., COUNT]
    return merged
