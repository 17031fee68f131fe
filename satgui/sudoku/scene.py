"""What the board shows on top of its puzzle, as plain data."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from puzzles.sudoku.rules.base import Rule
from satgui.sudoku.geometry import Geometry
from satgui.ui.legend import Key
from solvers.arrays import Array


class Sign(Enum):
    """A way of marking cells. Each has a shape of its own, so that colour is never the only signal."""

    CLASH = auto()  # a red cell with a flag in its corner
    GAP = auto()  # a dotted circle in place of a digit
    CROWD = auto()  # a yellow cell with small digits
    DECISION = auto()  # the digit on a disc
    DENIAL = auto()  # a note in the corner, from `Scene.denied`
    FRESH = auto()  # a blue cell with a dot in its corner
    RING = auto()  # a circle around the digit
    SPARE = auto()  # a stroke through the digit
    BIAS = auto()  # a disc under a candidate, from `Scene.biases`
    WASH = auto()  # a faint tint
    AREA = auto()  # a blue outline around all the cells
    FAULT = auto()  # a heavy red one
    CONFLICT = auto()  # the same around red cells
    LESSON = auto()  # a dashed yellow one


@dataclass(frozen=True)
class Marking:
    sign: Sign
    cells: frozenset[int]
    meaning: str = ""  # for the legend


@dataclass
class Scene:
    caption: str = ""
    tone: str = "muted"  # the name of the caption's colour
    digits: dict[int, int] = field(default_factory=dict)  # in place of the givens and entries
    solved: bool = False
    candidates: Array | None = None  # for each cell and digit; in place of the pencil marks
    markings: list[Marking] = field(default_factory=list)
    denied: list[tuple[int, int]] = field(default_factory=list)  # cells, and digits decided against
    tags: dict[int, str] = field(default_factory=dict)  # a few characters on a cell's corner
    biases: Array | None = None  # for each cell and digit, from 0 to 1
    broken: set[Rule] = field(default_factory=set)
    faded: set[Rule] = field(default_factory=set)
    broken_rows: frozenset[int] = frozenset()
    broken_columns: frozenset[int] = frozenset()
    hides_player: bool = False  # entries and pencil marks are not the solver's
    overlay: Callable[[QPainter, Geometry, Sequence[QRectF]], None] | None = None  # under the candidates
    keys: list[Key] = field(default_factory=list)  # what the overlay's shapes mean

    def mark(self, sign: Sign, cells: Iterable[int], meaning: str = "") -> None:
        self.markings.append(Marking(sign, frozenset(map(int, cells)), meaning))

    def cells(self, sign: Sign) -> set[int]:
        return {cell for marking in self.markings if marking.sign == sign for cell in marking.cells}

    def legend(self) -> list[tuple[Sign, str]]:
        return [(marking.sign, marking.meaning) for marking in self.markings if marking.meaning]
