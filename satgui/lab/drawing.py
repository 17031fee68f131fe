"""What a chart shows, as plain values. They are worked out off the GUI thread, and `chart` paints them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from satgui.lab import figures
from satgui.ui.numbers import compact
from solvers.arrays import Array

STYLES = 8  # each has its own colour and marker
_MOST_POINTS = 400


@dataclass(frozen=True)
class Scale:
    """An axis. With `names` it is a row of categories, at 0, 1, 2..."""

    title: str
    low: float
    high: float
    spell: Callable[[float], str] = compact
    log: bool = False
    offset: float = 0.0  # added before the logarithm, so that counts from 0 fit
    names: tuple[str, ...] = ()
    whole: bool = False

    def place(self, values: Array | float) -> Array:
        """From 0 at the low end to 1 at the high one."""
        low, high, given = (self._linear(np.asarray(each, float)) for each in (self.low, self.high, values))
        return (given - low) / (high - low)

    def ticks(self, most: int) -> list[tuple[float, str]]:
        most = max(most, 2)
        if self.names:
            return [(float(place), name) for place, name in enumerate(self.names)][
                :: math.ceil(len(self.names) / most)
            ]
        values = self._decades(most) if self.log else []
        if len(values) < 2 or (len(values) == 2 and self.high < 8 * self.low):
            values = self._even(most)
        texts = [self.spell(value) for value in values]
        if len(set(texts)) < len(texts):
            texts = [f"{value:,.10g}" for value in values]
        return list(zip(values, texts, strict=True))

    def _linear(self, values: Array) -> Array:
        return np.log10(np.maximum(values, self.low) + self.offset) if self.log else values

    def _decades(self, most: int) -> list[float]:
        first = 0 if self.offset else math.floor(math.log10(self.low))
        powers = range(first, math.ceil(math.log10(self.high)) + 1)
        for multiples in ((1, 2, 5), (1, 3), (1,)):
            values = [0.0] * bool(self.offset) + [
                each * 10.0**power for power in powers for each in multiples
            ]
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
            round(i * step, 12) for i in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        ]


def categories(title: str, names: Sequence[str]) -> Scale:
    return Scale(title, -0.5, len(names) - 0.5, names=tuple(names))


def share_scale(title: str) -> Scale:
    return Scale(title, -0.03, 1.04, figures.percent)


def fitted(title: str, parts: Sequence[Array], spell: Callable[[float], str], log: bool = False) -> Scale:
    """A scale with a little room around the values."""
    values = np.concatenate([np.zeros(0), *map(np.ravel, parts)])
    values = values[np.isfinite(values)]
    whole = bool((values == np.round(values)).all()) and spell is not figures.percent
    spell = compact if spell is figures.count else spell
    if log and values.min(initial=1) >= 0 and values.max(initial=0) > 0:
        offset = float(whole and values.min() == 0)
        low, high = float(values[values + offset > 0].min()) + offset, float(values.max()) + offset
        room = max((high / low) ** 0.03, 1.05)
        return Scale(title, low / room - offset, high * room - offset, spell, True, offset, whole=whole)
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if low == high == 0:
        high = 0.01 if spell is figures.percent else 1
    room = 0.04 * (high - low) or 0.1 * abs(high)
    return Scale(title, low - room, high + room, spell, whole=whole)


@dataclass(frozen=True, eq=False)
class Line:
    label: str  # a line without one stays out of the legend
    style: int
    x: Array
    y: Array
    stairs: bool = False
    every_point: bool = False  # has a marker; otherwise only a few do
    spread: tuple[Array, Array] | None = None  # an error bar at each point
    nudge: float = 0  # pixels to the right, so that equal points and their bars stay apart
    dashed: bool = False
    faint: bool = False


@dataclass(frozen=True, eq=False)
class Box:
    style: int
    row: int
    quantiles: Array  # at BOX_SHARES
    tip: str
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
    legend: bool = True  # if not, its room stays, to line up with a chart that has it
    note: str = ""  # under the chart
    message: str = ""  # instead of the chart


def thinned(count: int) -> Array:
    """Indices of enough points of a sorted sample to draw it, with both tails in full."""
    if count <= _MOST_POINTS:
        return np.arange(count)
    tail = np.geomspace(1, count, _MOST_POINTS // 4).astype(int).clip(1, count) - 1
    return np.unique(np.r_[tail, np.linspace(0, count - 1, _MOST_POINTS // 2).astype(int), count - 1 - tail])
