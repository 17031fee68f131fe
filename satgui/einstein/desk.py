"""The state that the workspace's tabs share. They read it, ask it for edits, and listen to its signals."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from puzzles.einstein.analysis import Analysis, analyse
from puzzles.einstein.encode import Encoding, encode, placements
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.grid import Marks
from puzzles.einstein.puzzle import Clue, Item, Puzzle, Solution
from satgui.einstein.document import Document, Sheet
from satgui.engine.snapshot import Snapshot
from satgui.ui.jobs import Job
from solvers import registry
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


class Desk(QObject):
    edited = Signal()  # the puzzle
    marked = Signal()
    analysed = Signal()
    moved = Signal()  # the board
    selected = Signal()
    editor_wanted = Signal(int)  # for this clue

    def __init__(self, parent: QObject, undo_stack: QUndoStack, document: Document) -> None:
        super().__init__(parent)
        self.document = document
        self.derived = Derived(self.puzzle)
        self.analysis: Analysis | None = None
        self.analysing = Job(self)
        self.browsed: int | None = None  # the solution on the board, instead of the search
        self.clue: int | None = None  # the selected one
        self.snapshot: Snapshot | None = None
        self._board: Board | None = None
        self._undo_stack = undo_stack

    @property
    def puzzle(self) -> Puzzle:
        return self.document.sheet.puzzle

    @property
    def marks(self) -> Marks:
        return self.document.sheet.marks

    @property
    def selected_clue(self) -> Clue | None:
        return None if self.clue is None else self.puzzle.clues[self.clue]

    @property
    def board(self) -> Board:
        self._board = self._board or self._make_board()
        return self._board

    def edit(self, puzzle: Puzzle, title: str, *, keep_marks: bool = True) -> None:
        if puzzle != self.puzzle:
            self._push(Sheet(puzzle, self.marks if keep_marks else {}), title)

    def mark(self, marks: Marks, title: str) -> None:
        if marks != self.marks:
            self._push(Sheet(self.puzzle, marks), title)

    def show(self, document: Document, *, fresh: bool = False) -> None:
        before, self.document = self.document, document
        if fresh or before.index != document.index or before.sheet.puzzle is not self.puzzle:
            if fresh or before.index != document.index or (self.clue or 0) >= len(self.puzzle.clues):
                self.clue = None
            self.derived = Derived(self.puzzle)
            self.analysis = self.browsed = self.snapshot = self._board = None
            self.analyse()
            self.edited.emit()
            for signal in (self.analysed, self.selected, self.moved):
                signal.emit()
        self.marked.emit()

    def analyse(self) -> None:
        puzzle = self.puzzle
        self.analysing.cancel()
        if not puzzle.unread:
            self.analysing.start(
                lambda progress: analyse(puzzle, progress), self._analysed, needs=registry.DEFAULT
            )

    def turn_to(self, index: int) -> None:
        self.show(replace(self.document, index=index))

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

    def _push(self, sheet: Sheet, title: str) -> None:
        self._undo_stack.push(_Change(self, self.document, self.document.with_sheet(sheet), title))

    def _analysed(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.analysed.emit()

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


class _Change(QUndoCommand):
    def __init__(self, desk: Desk, before: Document, after: Document, title: str) -> None:
        super().__init__(title)
        self._desk, self._before, self._after = desk, before, after

    def redo(self) -> None:
        self._desk.show(self._after)

    def undo(self) -> None:
        self._desk.show(self._before)
