"""What a setter drew on a board without giving it a meaning that a program can read."""

import re
from dataclasses import dataclass

from solvers.errors import InputError

SHAPES = ("line", "arrow", "circle", "rectangle", "text", "cage")
COLOUR = re.compile(r"#(?:[0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})|", re.IGNORECASE)  # as in CSS; or none
REACH = 100  # cells

Point = tuple[float, float]  # row and column, in cells; the centre of r1c1 is (0, 0)


@dataclass(frozen=True)
class Drawing:
    shape: str
    points: tuple[Point, ...]  # along a line; the cells of a cage; any other shape lies at their mean
    stroke: str = ""
    fill: str = ""
    width: float = 0  # in cells: of a shape, or of a line's pen
    height: float = 0  # of a shape, or of a text's letters
    angle: float = 0  # degrees, clockwise
    text: str = ""
    ink: str = ""  # of the text

    def __post_init__(self) -> None:
        lengths = [self.width, self.height, self.angle / 360, *(at for point in self.points for at in point)]
        if self.shape not in SHAPES or not self.points or any(len(point) != 2 for point in self.points):
            raise InputError(f"a drawing is one of {', '.join(SHAPES)}, with points of a row and a column")
        if not all(abs(length) <= REACH for length in lengths):
            raise InputError("a drawing lies far outside the board")
        if not all(map(COLOUR.fullmatch, (self.stroke, self.fill, self.ink))) or not isinstance(
            self.text, str
        ):
            raise InputError("a drawing's colours are written as #RRGGBB, and its text in quotes")

    @property
    def centre(self) -> Point:
        rows, columns = zip(*self.points, strict=True)
        return sum(rows) / len(rows), sum(columns) / len(columns)
