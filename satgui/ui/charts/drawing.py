"""What a chart shows, as plain values. They can be worked out on any thread."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from satgui.ui.numbers import compact, count
from solvers.arrays import Array
from solvers.wording import percent

Ink = str | int
"""The name of one of the theme's colours, or the style of a series; style -1 is grey."""

STYLES = 8  # each has its own colour and marker
_MOST_POINTS = 400


@dataclass(frozen=True)
class Scale:
    """An axis. With `names` it is a row of categories, at 0, 1, 2..."""

    title: str
    low: float
    high: float
    spell: Callable[[float], str] = count
    log: bool = False
    offset: float = 0.0  # added before the logarithm, so that counts from 0 fit
    names: tuple[str, ...] = ()
    whole: bool = False
    grid: bool = True
    labelled: bool = True

    def place(self, values: Array | float) -> Array:
        """From 0 at the low end to 1 at the high one."""
        low = self.linear(self.low)
        return np.asarray((self.linear(values) - low) / (self.linear(self.high) - low))

    @lru_cache(maxsize=64)  # noqa: B019 (a live plot asks again at every frame)
    def ticks(self, most: int) -> list[tuple[float, str]]:
        most = max(most, 2)
        if self.names:
            return [(float(place), name) for place, name in enumerate(self.names)][
                :: math.ceil(len(self.names) / most)
            ]
        values = self._decades(most) if self.log else []
        if len(values) < 2 or (len(values) == 2 and self.high < 8 * self.low):
            values = self._even(max(most, 3))
            values = values if len(values) > 1 else self._even(6)
        texts = [(compact if self.spell is count else self.spell)(value) for value in values]
        inexact = self.high < 10_000 or any(float(f"{value:.3g}") != value for value in values)
        if len(set(texts)) < len(texts) or (self.spell is count and inexact):
            texts = [f"{value:,.10g}" for value in values]
        return list(zip(values, texts, strict=True))

    def linear(self, values: Array | float) -> Array | float:
        return np.log10(np.maximum(values, self.low) + self.offset) if self.log else values

    def _decades(self, most: int) -> list[float]:
        first = 0 if self.offset else math.floor(math.log10(self.low))
        powers = range(first, math.ceil(math.log10(self.high)) + 1)
        for multiples in ((1, 2, 5), (1, 3), (1,)):
            values = [0.0, *(float(f"{each}e{power}") for power in powers for each in multiples)]
            values = [value for value in values if self.low <= value <= self.high]
            values = [value for value in values if not self.whole or value.is_integer()]
            if len(values) <= most:
                break
        return values[:: math.ceil(len(values) / most) or 1]

    def _even(self, most: int) -> list[float]:
        least = max((self.high - self.low) / most, self.whole)
        decade = 10.0 ** math.floor(math.log10(least))
        step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= least)
        return [
            float(f"{i * step:.14g}")
            for i in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        ]


def categories(title: str, names: Sequence[str]) -> Scale:
    return Scale(title, -0.5, len(names) - 0.5, names=tuple(names), grid=False)


def share_scale(title: str) -> Scale:
    return Scale(title, -0.03, 1.04, percent)


def fitted(
    title: str,
    parts: Sequence[Array],
    spell: Callable[[float], str] = count,
    log: bool = False,
    room: float = 0.04,
) -> Scale:
    """A scale with a little room around the values."""
    values = np.concatenate([np.zeros(0), *map(np.ravel, parts)])
    values = values[np.isfinite(values)]
    whole = bool((values == np.round(values)).all()) and spell is not percent
    if log and values.min(initial=1) >= 0 and values.max(initial=0) > 0:
        offset = float(whole and values.min() == 0)
        low, high = float(values[values + offset > 0].min()) + offset, float(values.max()) + offset
        room = max((high / low) ** room, 1.05)
        return Scale(title, low / room - offset, high * room - offset, spell, True, offset, whole=whole)
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if low == high == 0:
        high = 0.01 if spell is percent else 1
    room = room * (high - low) or 0.1 * abs(high)
    return Scale(title, low - room, high + room, spell, whole=whole)


@dataclass(frozen=True, eq=False)
class Line:
    label: str  # a line without one stays out of the legend
    style: int
    x: Array
    y: Array
    stairs: bool = False
    every_point: bool = False  # has a marker; otherwise only a few do
    spread: tuple[Array, Array] | None = None  # an error bar at every point, or else a band
    width: float = 1.8
    nudge: float = 0  # pixels to the right, so that equal points and their bars stay apart
    joined: bool = True  # or only its markers are drawn
    tips: Sequence[str] = ()  # what each point is
    dashed: bool = False
    faint: bool = False


@dataclass(frozen=True, eq=False)
class Box:
    style: int
    row: int
    quantiles: Array  # at BOX_SHARES
    tip: str
    aside: str = ""  # beside the plot
    faint: bool = False


BOX_SHARES = (0, 0.05, 0.25, 0.5, 0.75, 0.95, 1)


@dataclass(frozen=True)
class Cell:
    column: int
    row: int
    shade: float  # from 0 to 1
    text: str
    tip: str
    best: bool


@dataclass(frozen=True, eq=False)
class Drawing:
    x: Scale = field(default_factory=lambda: Scale("", 0, 1))
    y: Scale = field(default_factory=lambda: Scale("", 0, 1))
    lines: Sequence[Line] = ()
    boxes: Sequence[Box] = ()
    cells: Sequence[Cell] = ()
    shades: tuple[str, str, str] | None = None  # what the cells' colours mean: title, lowest, highest
    goal: tuple[str, float] | None = None  # a named level
    marks: Array = field(default_factory=lambda: np.zeros(0))  # places along x, such as restarts
    diagonal: bool = False
    # Where the series are not the rows of the table beside the chart: the style of each row that is in one.
    row_styles: Mapping[int, int] | None = None
    playhead: float | None = None
    legend: bool = True  # if not, its room stays, to line up with a chart that has it
    note: str = ""  # under the chart
    message: str = ""  # instead of the chart

    @property
    def description(self) -> str:
        names = ", ".join(line.label for line in self.lines if line.label)
        return self.message or f"{self.y.title} by {self.x.title}. {names}"


def thinned(size: int) -> Array:
    """Indices of enough points of a sorted sample to draw it, with both tails in full."""
    if size <= _MOST_POINTS:
        return np.arange(size)
    tail = np.geomspace(1, size, _MOST_POINTS // 4).astype(int).clip(1, size) - 1
    return np.unique(np.r_[tail, np.linspace(0, size - 1, _MOST_POINTS // 2).astype(int), size - 1 - tail])
