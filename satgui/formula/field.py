"""A field of tiles, one for each of many things, or one for each run of them when they outnumber the room."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPaintEngine, QPainter, QWheelEvent

from satgui.engine.snapshot import Snapshot
from satgui.ui.theme import colours
from satgui.views.search_view import Canvas, SearchView
from satgui.views.wording import Item
from solvers.arrays import Array

_LABELLED_FROM = 18  # pixels of height
_EDGE = 4  # room for the marks around the outer tiles
_SMALLEST, _LARGEST = 3, 64
_FEWEST_ZOOMED = 12
_MOST_MARKS = 200
_MOST_VECTORS = 3000
_DIMMED = 1  # the lowest bit of a look


@dataclass(frozen=True)
class Grid:
    columns: int
    width: int  # of a cell, with its gap
    height: int
    group: int = 1  # things in a tile
    labelled: bool = False

    @property
    def gap(self) -> int:
        return 0 if self.height < 5 else min(1 + self.height // 12, 4)

    @classmethod
    @lru_cache(maxsize=16)
    def fitting(cls, count: int, width: int, height: int, label_width: float) -> "Grid":
        """The largest tiles that fit, wide enough for their labels if that can be."""
        count, width, height = max(count, 1), max(width, _LARGEST), max(height, _SMALLEST)
        rows = ceil(count / max(width // ceil(label_width), 1))
        if rows * _LABELLED_FROM <= height and label_width > 2 * _LABELLED_FROM:
            columns = ceil(count / rows)
            return cls(
                columns, min(width // columns, int(label_width) + 60), min(height // rows, 44), labelled=True
            )
        if count * _SMALLEST**2 < width * height:
            shapes = (cls._of_rows(count, rows, width, height) for rows in range(1, height // _SMALLEST + 1))
            best = max(
                shapes, key=lambda shape: shape.width * shape.height * (shape.columns * shape.width) ** 2
            )
            if best.height >= _SMALLEST:
                return replace(best, labelled=best.height >= _LABELLED_FROM and best.width >= label_width)
        columns = width // _SMALLEST
        return cls(columns, _SMALLEST, _SMALLEST, ceil(count / (columns * (height // _SMALLEST))))

    @classmethod
    def _of_rows(cls, count: int, rows: int, width: int, height: int) -> "Grid":
        """Tiles may be a little wider than tall, and then they fill the width."""
        wide = min(width // ceil(count / rows), _LARGEST * 3 // 2)
        tall = min(height // rows, wide, _LARGEST)
        wide = min(wide, tall * 3 // 2)
        return cls(min(width // wide, count) if 0 < tall < 12 else ceil(count / rows), wide, tall)


class Field(Canvas):
    """A tile has a *look*, a small number. Each look is painted once, and numpy tiles a picture with them.

    Zooming narrows the field to the things from `first` on, `span` of them.
    """

    looks = 0  # how many there are

    def __init__(self, view: SearchView, name: str) -> None:
        super().__init__(view, name)
        self.total = self.first = self.span = 0
        self.label_width = 1.0
        self.related: Array | None = None  # the things to leave bright, in order
        self._sprite_style: tuple[object, ...] = ()
        self._sprites = self._painted = np.zeros(0, np.uint32)

    def looks_of(self, starts: Array, stop: int, grid: Grid) -> Array:
        """The look of each tile, given the first thing in each."""
        raise NotImplementedError

    def paint_look(self, painter: QPainter, area: QRectF, look: int, grid: Grid) -> None:
        raise NotImplementedError

    def paint_label(self, painter: QPainter, area: QRectF, index: int, grid: Grid) -> None:
        raise NotImplementedError

    def item_of(self, first: int, stop: int) -> Item:
        """What a tile with these things stands for."""
        raise NotImplementedError

    def among(self, item: Item) -> tuple[int, ...]:
        """Those of an item's things that belong to this field."""
        raise NotImplementedError

    @property
    def grid(self) -> Grid:
        return Grid.fitting(self.span, self.width() - 2 * _EDGE, self.height() - 2 * _EDGE, self.label_width)

    @property
    def labelled_height(self) -> int:
        """What it would need to name every tile."""
        across = max((self.width() - 2 * _EDGE) // ceil(self.label_width), 1)
        return ceil(self.total / across) * _LABELLED_FROM + 2 * _EDGE

    def reset(self, total: int, label_width: float) -> None:
        self.total, self.first, self.span, self.label_width, self.related = total, 0, total, label_width, None

    def area_of(self, index: int, grid: Grid) -> QRectF:
        row, column = divmod((index - self.first) // grid.group, grid.columns)
        left, top = _EDGE + column * grid.width, _EDGE + row * grid.height
        return QRectF(left, top, grid.width - grid.gap, grid.height - grid.gap)

    def bring_into_sight(self, index: int) -> None:
        if not self.first <= index < self.first + self.span:
            self.first = min(max(index - self.span // 2, 0), self.total - self.span)

    def zoom(self, factor: float, around: int) -> None:
        span = min(max(round(self.span / factor), _FEWEST_ZOOMED), self.total)
        first = around - round((around - self.first) * span / max(self.span, 1))
        self.first, self.span = min(max(first, around - span + 1, 0), self.total - span), span
        self.view.redraw()

    def draw(self, painter: QPainter, snapshot: Snapshot) -> None:
        if not self.span:
            return
        grid, stop, view = self.grid, self.first + self.span, self.view
        starts = np.arange(self.first, stop, grid.group)
        looks = self.looks_of(starts, stop, grid).astype(np.intp) * 2
        if self.related is not None:
            looks += _DIMMED
            bright = self.related[(self.related >= self.first) & (self.related < stop)]
            looks[(bright - self.first) // grid.group] &= ~_DIMMED
        if painter.paintEngine().type() == QPaintEngine.Type.SVG and len(looks) <= _MOST_VECTORS:
            for index, look in zip(starts.tolist(), looks.tolist(), strict=True):
                self._paint(painter, self.area_of(index, grid), look, grid)
        else:
            self._draw_mosaic(painter, looks, grid)
        if grid.labelled:
            for index, look in enumerate(looks.tolist(), self.first):
                painter.setOpacity(0.55 if look & _DIMMED else 1)
                self.paint_label(painter, self.area_of(index, grid), index, grid)
            painter.setOpacity(1)
        watched = Item(tuple(view.focus.breakpoints.variables), tuple(view.focus.breakpoints.clauses))
        marked = [
            index
            for item in (view.selection, view.touched, watched)
            for index in self.among(item)[:_MOST_MARKS]
        ]
        for index in set(marked):
            if self.first <= index < stop:
                self.mark(
                    painter,
                    self.area_of(index, grid),
                    self.item_of(index, index + 1),
                    min(grid.height / 4, 7),
                )

    def item_at(self, point: QPointF) -> Item | None:
        index = self._index_at(point)
        return (
            None
            if index is None
            else self.item_of(index, min(index + self.grid.group, self.first + self.span))
        )

    def navigate(self, key: int) -> bool:
        keys, grid, selected = Qt.Key, self.grid, self.among(self.view.selection)
        line = grid.columns * grid.group
        moves: dict[int, int] = {
            keys.Key_Left: -1,
            keys.Key_Right: 1,
            keys.Key_Up: -line,
            keys.Key_Down: line,
            keys.Key_PageUp: -self.span,
            keys.Key_PageDown: self.span,
            keys.Key_Home: -self.total,
            keys.Key_End: self.total,
        }
        zooms: dict[int, float] = {keys.Key_Plus: 2, keys.Key_Equal: 2, keys.Key_Minus: 0.5, keys.Key_0: 1e-9}
        if key in zooms:
            self.zoom(zooms[key], selected[0] if selected else self.first)
        elif key in moves and self.total:
            index = (
                selected[0] + moves[key] if selected else self.total if key == keys.Key_End else self.first
            )
            index = min(max(index, 0), self.total - 1)
            self.choose(self.item_of(index, index + 1))
        return key in zooms or key in moves

    def wheelEvent(self, event: QWheelEvent) -> None:
        index = self._index_at(event.position())
        self.zoom(
            2 ** (event.angleDelta().y() / 120), self.first + self.span // 2 if index is None else index
        )

    def _index_at(self, point: QPointF) -> int | None:
        grid = self.grid
        column, row = int((point.x() - _EDGE) // grid.width), int((point.y() - _EDGE) // grid.height)
        offset = (row * grid.columns + column) * grid.group
        return self.first + offset if 0 <= column < grid.columns and 0 <= offset < self.span else None

    def _paint(self, painter: QPainter, area: QRectF, look: int, grid: Grid) -> None:
        painter.setOpacity(0.3 if look & _DIMMED else 1)
        self.paint_look(painter, area, look >> 1, grid)
        painter.setOpacity(1)

    def _draw_mosaic(self, painter: QPainter, looks: Array, grid: Grid) -> None:
        scale = painter.deviceTransform().m11()
        width, height, blank = ceil(grid.width * scale), ceil(grid.height * scale), 2 * self.looks
        style = (grid.width, grid.height, grid.group > 1, grid.labelled, scale, colours.surface.rgb())
        if style != self._sprite_style:
            self._sprite_style, self._painted = style, np.zeros(blank + 1, bool)
            self._sprites = np.empty((blank + 1, height, width), np.uint32)
            self._sprites[blank] = colours.surface.rgb()
        for look in set(looks[~self._painted[looks]].tolist()):
            self._sprites[look], self._painted[look] = self._sprite(look, grid, width, height), True
        rows = ceil(len(looks) / grid.columns)
        cells = np.full(rows * grid.columns, blank)
        cells[: len(looks)] = looks
        # Copying each line of a sprite as one item is far quicker than copying its pixels.
        lines = self._sprites.view(f"V{4 * width}").ravel()
        pixels = lines.take(cells.reshape(rows, 1, -1) * height + np.arange(height)[:, None]).view(np.uint32)
        image = QImage(pixels.data, grid.columns * width, rows * height, QImage.Format.Format_RGB32)
        painter.drawImage(QRectF(_EDGE, _EDGE, grid.columns * grid.width, rows * grid.height), image)

    def _sprite(self, look: int, grid: Grid, width: int, height: int) -> Array:
        image = QImage(width, height, QImage.Format.Format_RGB32)
        image.fill(colours.surface)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(width / grid.width, height / grid.height)
            self._paint(painter, QRectF(0, 0, grid.width - grid.gap, grid.height - grid.gap), look, grid)
        return np.frombuffer(image.constBits(), np.uint32).reshape(height, width).copy()
