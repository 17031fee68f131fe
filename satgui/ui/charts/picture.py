"""Lays a drawing out in pixels, paints it on a surface, and finds what is under the pointer."""

import math
from typing import Protocol

import numpy as np

from satgui.ui.charts.drawing import Box, Cell, Drawing, Ink, Line, Scale
from solvers.arrays import Array

Numbers = Array | list[float]

_FAINT = 0.25
_MARKER_GAP = 90
_REACH = 16
_ROW = 19  # of the legend
_CROWDED = 40  # marks, whose full lines would paint over the plot
_BREAK = math.nan
# Corners, turn, and the outer and inner radius. Each series has its own, so colour is never the only signal.
_MARKERS = (
    (10, 0, 1, 1),
    (2, 1 / 8, 1.25, 1.25),
    (3, 0, 1.35, 0.675),
    (2, 0, 1.3, 1.3),
    (3, 1 / 2, 1.35, 0.675),
    (4, 1 / 8, 1.6, 0.6),
    (5, 0, 1.5, 0.7),
    (3, 1 / 4, 1.35, 0.675),
)


class Surface(Protocol):
    def line(
        self, xs: Numbers, ys: Numbers, ink: Ink, width: float = 1, opacity: float = 1, dashed: bool = False
    ) -> None:
        """Through the points, with a gap at each NaN."""

    def fill(self, xs: Numbers, ys: Numbers, ink: Ink, opacity: float = 1) -> None: ...

    def text(self, x: float, y: float, text: str, ink: Ink, align: float = 0, size: int = 11) -> None:
        """`y` is the middle of the line, and `align` the share of the text that comes before `x`."""

    def measure(self, text: str, size: int = 11) -> float: ...

    def clip(self, left: float, top: float, right: float, bottom: float) -> None: ...


def marker(
    surface: Surface,
    x: float,
    y: float,
    style: int,
    radius: float = 4,
    hollow: bool = False,
    opacity: float = 1,
) -> None:
    corners, turn, outer, inner = _MARKERS[style % len(_MARKERS)]
    angles = math.tau * (np.arange(2 * corners) / (2 * corners) + turn)
    radii = np.tile([outer, inner], corners)
    layers: list[tuple[Ink, float]] = [("surface", radius + 0.5), (style, radius - 0.2)]
    if hollow:
        layers = [(style, radius + 0.6), ("surface", radius - 0.8)]
    for ink, size in layers:
        surface.fill(x + size * radii * np.sin(angles), y - size * radii * np.cos(angles), ink, opacity)


class Picture:
    def __init__(self, drawing: Drawing, surface: Surface, width: int, height: int, margin: int = 0) -> None:
        """`margin` is the least room left of the plot, which lines up charts that are stacked."""
        self._drawing, self._surface, self._width, self._height = drawing, surface, width, height
        x, y = drawing.x, drawing.y
        self._legend = [*(line.label for line in drawing.lines if line.label), *(drawing.shades or ())]
        self._legend += [box.aside for box in drawing.boxes if box.aside]
        legend = max((surface.measure(text, 12) + 36 for text in self._legend), default=0)
        self.top, self.right = 7, width - 16 - min(legend, width // 3)
        self.note_height = 18 if drawing.note else 0
        self.bottom = height - (38 if x.title else 20 if x.labelled else 6) - self.note_height
        ticks = y.ticks((self.bottom - self.top) // (12 if y.names else 19))
        self.y_ticks = [(value, self.elided(text, width / 3)) for value, text in ticks]
        widest = max((surface.measure(text) for _, text in self.y_ticks), default=0)
        self.left = max(widest + (34 if y.title else 12), margin)
        self.right = max(self.right, self.left + 20)
        ticks = x.ticks(int(self.right - self.left) // (44 if x.names else 64))
        room = (self.right - self.left) / len(ticks) - 6 if x.names else width
        self.x_ticks = [(value, self.elided(text, room) if x.labelled else "") for value, text in ticks]

    def paint(self) -> None:
        """All but the axes, which are pyqtgraph's in the window."""
        drawing = self._drawing
        if drawing.legend:
            self._key()
        self._surface.text(0, self._height - 8, self.elided(drawing.note, self._width), "muted")
        self._surface.clip(self.left, self.top, self.right, self.bottom)
        self._guides()
        for cell in drawing.cells:
            self._cell(cell)
        for box in drawing.boxes:
            if not np.isnan(box.quantiles[0]):
                self._box(box)
        for line in sorted(drawing.lines, key=lambda line: not line.faint):
            if len(line.x):
                self._line(line)
        if drawing.playhead is not None:
            self._surface.line([_crisp(self.x(drawing.playhead))] * 2, [self.top, self.bottom], "text")

    def tip_at(self, x: float, y: float) -> str:
        drawing = self._drawing
        if y > self.bottom or x > self.right:
            return drawing.note if y > self.bottom else "\n".join(self._legend)
        for cell in drawing.cells:
            left, top, right, bottom = self._slot(cell)
            if left <= x <= right and top <= y <= bottom:
                return cell.tip
        for box in drawing.boxes:
            if self.y(box.row + 0.5) <= y <= self.y(box.row - 0.5):
                return box.tip
        nearest, tip = _REACH, ""
        for line in drawing.lines:
            if line.label and len(line.x):
                distances = np.hypot(self.x(line.x) - x, self.y(line.y) - y)
                if distances.min() < nearest:
                    nearest, at = distances.min(), int(distances.argmin())
                    name = line.tips[at] if line.tips else line.label
                    tip = f"{name}\n{_reading(drawing.x, line.x[at])}\n{_reading(drawing.y, line.y[at])}"
        return tip

    def x(self, values: Array | float) -> Array:
        return self.left + (self.right - self.left) * self._drawing.x.place(values)

    def y(self, values: Array | float) -> Array:
        return self.bottom - (self.bottom - self.top) * self._drawing.y.place(values)

    def elided(self, text: str, room: float, size: int = 11) -> str:
        shown, kept = text, min(len(text), 200) // 2
        while kept and self._surface.measure(shown, size) > room:
            kept -= 1
            shown = f"{text[: kept + 1]}…{text[len(text) - kept :]}"
        return shown

    def _rectangle(
        self, left: float, top: float, right: float, bottom: float, ink: Ink, opacity: float
    ) -> None:
        self._surface.fill([left, right, right, left], [top, top, bottom, bottom], ink, opacity)

    def _key(self) -> None:
        drawing, left = self._drawing, self.right + 16

        def write(x: float, y: float, text: str) -> None:
            self._surface.text(x, y, self.elided(text, self._width - x, 12), "text", size=12)

        if drawing.shades:
            edges = np.linspace(max(min(self._height - 40, 170), 60), 30, 11)
            for step in range(10):
                self._rectangle(left, edges[step], left + 12, edges[step + 1], "accent", _depth(step / 9))
            write(left, 16, drawing.shades[0])
            write(left + 18, edges[0] - 6, drawing.shades[1])
            write(left + 18, edges[-1] + 6, drawing.shades[2])
        for box in drawing.boxes:
            write(left, float(self.y(box.row)), box.aside)
        for place, line in enumerate(line for line in drawing.lines if line.label):
            y, opacity = 16 + place * _ROW, 0.45 if line.faint else 1
            if line.joined:
                self._surface.line([left + 2, left + 24], [y, y], line.style, line.width, opacity)
            marker(self._surface, left + 13, y, line.style, hollow=line.dashed, opacity=opacity)
            write(left + 30, y, line.label)

    def _guides(self) -> None:
        drawing, surface = self._drawing, self._surface
        if count := len(drawing.marks):
            top, opacity = (self.bottom - 6, 0.9) if count > _CROWDED else (self.top, 0.5)
            xs = np.floor(self.x(drawing.marks)) + 0.5
            surface.line(xs.repeat(3), [top, self.bottom, _BREAK] * count, "faint", opacity=opacity)
        if drawing.diagonal:
            surface.line([self.left, self.right], [self.bottom, self.top], "muted", dashed=True)
        if drawing.goal:
            y = _crisp(self.y(drawing.goal[1]))
            surface.line([self.left, self.right], [y, y], "muted", dashed=True)
            surface.text(self.left + 6, y + (10 if y < self.bottom / 2 else -9), drawing.goal[0], "muted")

    def _slot(self, cell: Cell) -> tuple[float, float, float, float]:
        left, right = self.x(np.array([cell.column - 0.5, cell.column + 0.5]))
        top, bottom = self.y(np.array([cell.row + 0.5, cell.row - 0.5]))
        return left, top, right, bottom

    def _cell(self, cell: Cell) -> None:
        left, top, right, bottom = self._slot(cell)
        self._rectangle(left + 1, top + 1, right - 1, bottom - 1, "accent", _depth(cell.shade))
        text = f"★ {cell.text}" if cell.best else cell.text
        if bottom - top >= 14 and self._surface.measure(text, 12) < right - left - 2:
            ink = "on_accent" if cell.shade > 0.68 else "text"
            self._surface.text((left + right) / 2, (top + bottom) / 2, text, ink, 0.5, 12)

    def _box(self, box: Box) -> None:
        least, low, lower, median, upper, high, most = self.x(box.quantiles)
        surface, y, opacity = self._surface, float(self.y(box.row)), _FAINT if box.faint else 1
        half = min(0.32 * (self.bottom - self.top) / len(self._drawing.y.names), 13)
        self._rectangle(lower, y - half, upper, y + half, box.style, 0.22 * opacity)
        for end, side, extreme in ((low, lower, least), (high, upper, most)):
            xs = [end, end, end, side, side, median, _BREAK, side, side, median]
            ys = y + half * np.array([-0.5, 0.5, 0, 0, -1, -1, _BREAK, 0, 1, 1])
            surface.line(xs, ys, box.style, 1.3, opacity)
            if abs(extreme - end) > 1:
                marker(surface, extreme, y, box.style, 2.4, True, opacity)
        surface.line([median, median], [y - half, y + half], "text", 2, opacity)

    def _line(self, line: Line) -> None:
        surface, opacity = self._surface, _FAINT if line.faint else 1
        xs, ys = self.x(line.x) + line.nudge, self.y(line.y)
        if line.spread and line.every_point:
            for x, low, high in zip(xs, *map(self.y, line.spread), strict=True):
                bar = x + 2.5 * np.array([-1, 1, 0, 0, -1, 1])
                surface.line(bar, [low] * 3 + [high] * 3, line.style, 1.2, 0.45 * opacity)
        elif line.spread:
            low, high = map(self.y, line.spread)
            surface.fill(np.append(xs, xs[::-1]), np.append(high, low[::-1]), line.style, 0.2 * opacity)
        path = (np.repeat(xs, 2)[1:], np.repeat(ys, 2)[:-1]) if line.stairs else (xs, ys)
        across, down = _corners(*path) if len(xs) > 300 else path
        if line.joined:
            surface.line(across, down, line.style, line.width, opacity, line.dashed)
        if line.label:
            for at in range(len(xs)) if line.every_point else _spaced(xs, line.style):
                marker(surface, xs[at], ys[at], line.style, hollow=line.dashed, opacity=opacity)
        elif len(xs) == 1:  # one point makes no line
            marker(surface, xs[0], ys[0], line.style, 2.4, opacity=opacity)


def _crisp(position: Array | float) -> float:
    """The middle of a pixel, where a thin line is sharp."""
    return math.floor(position) + 0.5


def _depth(shade: float) -> float:
    return 0.08 + 0.92 * shade


def _corners(xs: Array, ys: Array) -> tuple[Array, Array]:
    """Without the points inside a level stretch, or within half a pixel of the one before."""
    keep = np.ones(len(xs), bool)
    keep[1:-1] = ((np.diff(np.round(2 * xs)) != 0) | (np.diff(np.round(2 * ys)) != 0))[:-1]
    xs, ys = xs[keep], ys[keep]
    keep = np.ones(len(xs), bool)
    keep[1:-1] = (ys[:-2] != ys[1:-1]) | (ys[2:] != ys[1:-1])
    return xs[keep], ys[keep]


def _spaced(xs: Array, style: int) -> list[int]:
    """A few points and the last, staggered so that the markers of lines on top of each other all show."""
    wanted = np.arange(xs[0] + _MARKER_GAP * (1 + style % 8) / 8, xs[-1] - 20, _MARKER_GAP)
    return sorted({*np.searchsorted(xs, wanted).tolist(), len(xs) - 1})


def _reading(scale: Scale, value: float) -> str:
    return f"{scale.title}: {scale.names[round(value)] if scale.names else scale.spell(value)}"
