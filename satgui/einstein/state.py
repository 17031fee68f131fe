"""The state that the workspace's tabs share. They read it, ask it for edits, and listen to its signals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QObject, Signal

from puzzles.analyst import Analyst
from puzzles.document import Document
from puzzles.einstein.analysis import Analysis
from puzzles.einstein.encode import Encoding, encode, placements
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.grid import Marks
from puzzles.einstein.puzzle import Clue, Item, Puzzle, Solution
from satgui.engine.snapshot import Snapshot
from solvers.arrays import UNASSIGNED, Array


@dataclass(frozen=True, eq=False)
class Derived:
    """What is worked out from a puzzle when it is first needed, the encoding on the engine's thread."""

    puzzle: Puzzle

    @cached_property
    def encoding(self) -> Encoding:
        return encode(self.puzzle)

    @cached_property
    def reader(self) -> SentenceReader:
        return SentenceReader(self.puzzle)


@dataclass(frozen=True, eq=False)
class Board:
    """What the houses and the grid show: a step of the search, or a solution that is being browsed."""

    placements: Array  # [category, value, position]
    states: list[bool | None]  # of the clues: held, broken or open
    solution: Solution | None = None  # checked against the rules
    touched: frozenset[tuple[Item, Item]] = frozenset()  # the cells that the last step was about


class PuzzleState(QObject):
    edited = Signal()  # the puzzle
    marked = Signal()
    analysed = Signal()
    moved = Signal()  # the board
    selected = Signal()
    editor_wanted = Signal(int)  # for this clue

    def __init__(self, parent: QObject, document: Document[Puzzle], analyst: Analyst) -> None:
        super().__init__(parent)
        self.document, self._analyst = document, analyst
        self.edit, self.mark = document.edit, document.mark
        self.derived = Derived(self.puzzle)
        self._shown: int | None = None  # which puzzle of the document
        self.browsed: int | None = None  # the solution on the board, instead of the search
        self.clue: int | None = None  # the selected one
        self.snapshot: Snapshot | None = None
        self._board: Board | None = None
        document.changed.connect(self._follow_document)
        analyst.changed.connect(self.analysed.emit)

    @property
    def puzzle(self) -> Puzzle:
        return self.document.puzzle

    @property
    def marks(self) -> Marks:
        return self.document.marks

    @property
    def analysis(self) -> Analysis | None:
        return self._analyst.found if self._analyst.puzzle is self.puzzle else None

    @property
    def selected_clue(self) -> Clue | None:
        return None if self.clue is None else self.puzzle.clues[self.clue]

    @property
    def board(self) -> Board:
        self._board = self._board or self._make_board()
        return self._board

    def start_afresh(self) -> None:
        """The next change brings another document."""
        self._shown = None

    def select(self, clue: int | None) -> None:
        if clue != self.clue:
            self.clue = clue
            self.selected.emit()

    def browse(self, solution: int | None) -> None:
        self.browsed, self._board = solution, None
        self.moved.emit()

    def follow(self, snapshot: Snapshot | None) -> None:
        earlier, self.snapshot = self.snapshot, snapshot
        if snapshot and earlier and (snapshot.step != earlier.step or snapshot.setup is not earlier.setup):
            self.browsed = None
        self.browse(self.browsed)

    def _follow_document(self) -> None:
        another, self._shown = self._shown != self.document.current, self.document.current
        if another or self.derived.puzzle is not self.puzzle:
            if another or (self.clue or 0) >= len(self.puzzle.clues):
                self.clue = None
            self.derived = Derived(self.puzzle)
            self.browsed = self.snapshot = self._board = None
            self.edited.emit()
            self._analyst.analyse(self.puzzle)
            self.selected.emit()
            self.moved.emit()
        self.marked.emit()

    def _make_board(self) -> Board:
        puzzle, snapshot = self.puzzle, self.snapshot
        if self.browsed is not None and self.analysis:
            solution = self.analysis.solutions[self.browsed]
            held: list[bool | None] = [clue.active or None for clue in puzzle.clues]
            return Board(np.eye(puzzle.size, dtype=np.int8)[np.array(solution)], held, solution)
        if snapshot is None:
            blank = np.full(len(puzzle.items()) * puzzle.size, UNASSIGNED, np.int8)
            return Board(placements(puzzle, blank), [None] * len(puzzle.clues))
        encoding, model = self.derived.encoding, snapshot.result.assignment
        at_model = model is not None and np.array_equal(model, snapshot.assignment)
        touched = (encoding.meanings[variable] for variable in snapshot.explanation.variables)
        return Board(
            placements(puzzle, snapshot.assignment),
            encoding.clue_states(snapshot.assignment),
            encoding.decode(snapshot.assignment) if at_model else None,
            frozenset(() if at_model else (cell for cell in touched if not isinstance(cell, int))),
        )
