"""Where things are on a board. Every edge falls on a whole device pixel, so that lines are crisp."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import ceil

from PySide6.QtCore import QLineF, QPointF, QRectF

from puzzles.sudoku.model import BOXES, Puzzle
from puzzles.sudoku.rules.outside import Outside

Rim = tuple[float, ...]  # cells of room above, left of, below and right of the grid

NO_RIM: Rim = (0, 0, 0, 0)
CLUE_ROOM = 0.8
_MOST_ROOM = 3


@dataclass(frozen=True)
class Geometry:
    size: int
    left: float
    top: float
    cell: float  # the length of a cell's side
    margin: float  # room for the numbers of rows and columns
    pixel: float  # one device pixel
    rim: Rim = NO_RIM  # between the grid and those numbers

    @classmethod
    def fitting(
        cls, size: int, width: float, height: float, ratio: float, numbered: bool, rim: Rim = NO_RIM
    ) -> "Geometry":
        margin = min(20, max(14, (min(width, height) - 6) // 28)) if numbered else 0
        axes = ((width, rim[1], rim[3]), (height, rim[0], rim[2]))
        side = min((room - 6 - margin) / (before + size + after) for room, before, after in axes)
        cell = max(1, int(side * ratio)) / ratio
        left, top = (
            int((room - cell * (size + after - before) + margin) / 2 * ratio) / ratio
            for room, before, after in axes
        )
        return cls(size, left, top, cell, margin, 1 / ratio, rim)

    @cached_property
    def frame(self) -> QRectF:
        return QRectF(self.left, self.top, self.size * self.cell, self.size * self.cell)

    @cached_property
    def squares(self) -> list[QRectF]:
        steps = [place * self.cell for place in range(self.size)]
        return [QRectF(self.left + x, self.top + y, self.cell, self.cell) for y in steps for x in steps]

    def whole(self, length: float) -> float:
        """The nearest length of whole device pixels, and at least one."""
        return max(1, round(length / self.pixel)) * self.pixel

    def point(self, row: float, column: float) -> QPointF:
        """The centre of r1c1 is (0, 0)."""
        return QPointF(self.left + (column + 0.5) * self.cell, self.top + (row + 0.5) * self.cell)

    def place_at(self, point: QPointF) -> tuple[float, float]:
        return (point.y() - self.top) / self.cell - 0.5, (point.x() - self.left) / self.cell - 0.5

    def cell_at(self, point: QPointF) -> int | None:
        column, row = int((point.x() - self.left) // self.cell), int((point.y() - self.top) // self.cell)
        return row * self.size + column if 0 <= row < self.size and 0 <= column < self.size else None

    def slots(self, caged: bool) -> list[QRectF]:
        """Where each candidate stands, from its cell's corner. A cage's line and total need room."""
        rows, columns = BOXES[self.size]
        if columns > 2 * rows:
            columns = ceil(self.size**0.5)
            rows = ceil(self.size / columns)
        side, top = (0.13, 0.27) if caged else (0.07, 0.07)
        width, height = self.cell * (1 - 2 * side) / columns, self.cell * (1 - side - top) / rows
        corners = [
            (side * self.cell + c * width, top * self.cell + r * height)
            for r in range(rows)
            for c in range(columns)
        ]
        return [QRectF(x, y, width, height) for x, y in corners]


def rim_of(puzzle: Puzzle) -> Rim:
    """The room that its clues and drawings need outside the grid."""
    places: list[tuple[float, float]] = [rule.place(puzzle.size) for rule in puzzle.rules.of(Outside)]
    places += [point for drawing in puzzle.drawings for point in drawing.points]
    rows, columns = zip((0, 0), *places, strict=True)
    beyond = (-min(rows), -min(columns), max(rows) - puzzle.size + 1, max(columns) - puzzle.size + 1)
    return tuple(min(_MOST_ROOM, cells - 1 + CLUE_ROOM) if cells > 0.4 else 0 for cells in beyond)


@lru_cache(maxsize=512)
def outline(geometry: Geometry, cells: frozenset[int], inset: float) -> list[QLineF]:
    """The border of a set of cells, drawn in by `inset`, with each straight run as one line."""
    size, half = geometry.size, geometry.cell / 2
    places = {divmod(cell, size) for cell in cells}
    lines = []
    for out_row, out_column in ((-1, 0), (1, 0), (0, -1), (0, 1)):
        exposed = {(r, c) for r, c in places if (r + out_row, c + out_column) not in places}
        down, right = abs(out_column), abs(out_row)
        for first in sorted(exposed):
            if (first[0] - down, first[1] - right) in exposed:
                continue
            last = first
            while (last[0] + down, last[1] + right) in exposed:
                last = last[0] + down, last[1] + right
            ends = []
            for (row, column), way in ((first, -1), (last, 1)):
                # The line runs past an inner corner, and stops short of an outer one.
                along = half + (inset if (row + way * down, column + way * right) in places else -inset)
                shift = QPointF(out_column, out_row) * (half - inset) + QPointF(right, down) * (way * along)
                ends.append(geometry.squares[row * size + column].center() + shift)
            lines.append(QLineF(*ends))
    return lines
