"""Turns what is typed or drawn on the board into edits, according to the tool in hand."""

from dataclasses import dataclass, replace
from enum import Enum
from time import monotonic

from PySide6.QtCore import QObject, Signal

from puzzles.document import Document
from puzzles.sudoku.model import Puzzle, classic, empty, total_range
from puzzles.sudoku.rules.areas import Cage
from puzzles.sudoku.rules.whole import DIAGONALS
from satgui.sudoku.board import Board

_SECOND_FIGURE_SECONDS = 1.5


class Tool(Enum):
    GIVENS = "Givens"
    ENTRIES = "Entries"
    MARKS = "Marks"
    REGIONS = "Regions"
    CAGES = "Cages"


@dataclass(frozen=True)
class _Typing:
    """A number that another figure may still extend."""

    number: int
    before: Puzzle
    after: Puzzle
    when: float


class Editor(QObject):
    tool_changed = Signal()
    refused = Signal(str)

    def __init__(self, board: Board, document: Document[Puzzle]) -> None:
        super().__init__(board)
        self.tool = Tool.GIVENS
        self.advances = False  # to the next cell, after each given
        self._board, self._document = board, document
        self._typing: _Typing | None = None
        self._painted: tuple[int, Puzzle] | None = None
        board.typed.connect(self.type)
        board.erased.connect(self.erase)
        board.confirmed.connect(self._confirm)
        board.swept.connect(self._paint)
        board.tool_turned.connect(self._turn_tool)
        board.selection_changed.connect(self._stop_typing)

    def take(self, tool: Tool) -> None:
        self.tool, self._typing = tool, None
        self._board.shows_regions = tool == Tool.REGIONS
        self._board.update()
        self.tool_changed.emit()

    def type(self, character: str) -> None:
        puzzle = self._document.puzzle
        if puzzle.symbols and self.tool not in (Tool.REGIONS, Tool.CAGES) and character in puzzle.symbols:
            self.enter(puzzle.symbols.index(character) + 1)
        elif character in "0123456789":
            self._type_figure(int(character))
        elif character in ".,":
            self.erase()
            self._advance()
        elif self.tool != Tool.CAGES and 10 <= (number := ord(character) - ord("A") + 10) <= puzzle.size:
            self.enter(number)

    def enter(self, number: int) -> None:
        """A whole digit, region or total."""
        self._typing = None
        self._apply(self._document.puzzle, number)
        self._advance()

    def erase(self) -> None:
        puzzle, cells = self._document.puzzle, self._board.selection
        nothing = dict.fromkeys(cells, 0)
        if self.tool == Tool.CAGES:
            edited = replace(puzzle, rules=puzzle.rules.without(_cages(puzzle, cells)))
        elif self.tool == Tool.REGIONS:
            boxes = classic(puzzle.size).regions
            regions = [
                boxes[cell] if cell in cells else each for cell, each in enumerate(puzzle.rules.regions)
            ]
            edited = replace(puzzle, rules=replace(puzzle.rules, regions=tuple(regions)))
        elif self.tool == Tool.GIVENS and any(puzzle.givens[cell] for cell in cells):
            edited = puzzle.with_givens(nothing)
        elif self.tool != Tool.MARKS and any(cell in cells for cell, _ in puzzle.entries):
            edited = puzzle.with_entries(nothing)
        else:
            edited = puzzle.with_marks(mark for mark in puzzle.marks if mark[0] not in cells)
        self._document.edit(edited, "erasing")

    def mark_candidates(self) -> None:
        """Pencil in every digit that no peer holds."""
        puzzle = self._document.puzzle
        digits, every = puzzle.digits, set(range(1, puzzle.size + 1))
        blanks = [cell for cell, digit in enumerate(digits) if not digit]
        marks = [
            (cell, d) for cell in blanks for d in every - {digits[peer] for peer in puzzle.rules.peers(cell)}
        ]
        self._document.edit(puzzle.with_marks(marks), "pencilling in")

    def clear_progress(self) -> None:
        self._document.edit(replace(self._document.puzzle, entries=(), marks=()), "starting over")

    def clear_board(self) -> None:
        self._document.edit(empty(classic(self._document.puzzle.size)), "clearing the board")
        self.take(Tool.GIVENS)

    def resize(self, size: int) -> None:
        if size != self._document.puzzle.size:
            self._document.edit(empty(classic(size)), "the change of size")
            self.take(Tool.GIVENS)

    def set_diagonal(self, diagonal: bool) -> None:
        puzzle = self._document.puzzle
        self._document.edit(
            replace(puzzle, rules=(puzzle.rules.with_rules if diagonal else puzzle.rules.without)(DIAGONALS)),
            "the diagonals",
        )

    def _type_figure(self, figure: int) -> None:
        puzzle, typing = self._document.puzzle, self._typing
        most = total_range(puzzle.size, puzzle.size)[1] if self.tool == Tool.CAGES else puzzle.size
        number, before = figure, puzzle
        recent = typing and typing.after is puzzle and monotonic() - typing.when < _SECOND_FIGURE_SECONDS
        if typing and recent and 10 * typing.number + figure <= most:
            number, before = 10 * typing.number + figure, typing.before
        if number == 0:
            self.erase()
        elif number <= most:
            self._apply(before, number)
        self._typing = _Typing(number, before, self._document.puzzle, monotonic()) if number else None
        if number == 0 or number <= most < 10 * number:
            self._advance()

    def _apply(self, puzzle: Puzzle, number: int) -> None:
        self._board.ensure_selection()
        cells, rules = self._board.selection, puzzle.rules
        free = {cell for cell in cells if not puzzle.givens[cell]}
        match self.tool:
            case Tool.GIVENS:
                edited, what = puzzle.with_givens(dict.fromkeys(cells, number)), "the given"
            case Tool.REGIONS:
                edited, what = replace(puzzle, rules=rules.with_region(cells, number - 1)), "the region"
            case Tool.CAGES:
                # A total typed into one cell of a cage is meant for that cage.
                old = _cages(puzzle, cells)
                cage = Cage(old[0].cells if old and len(cells) == 1 else cells, number)
                caged = rules.without(old).with_rules([cage])
                edited, what = replace(puzzle, rules=caged), "the cage"
            case _ if not free:
                self.refused.emit("That is a given. Take the Givens tool to change it.")
                return
            case Tool.ENTRIES:
                edited, what = _entered(puzzle, dict.fromkeys(free, number)), "the entry"
            case _:
                marks, old = {(cell, number) for cell in free}, set(puzzle.marks)
                edited, what = puzzle.with_marks(old - marks if marks <= old else old | marks), "the mark"
        self._document.edit(edited, what, amends=puzzle is not self._document.puzzle)

    def _confirm(self) -> None:
        if self.tool == Tool.CAGES and self._typing is None and len(self._board.selection) > 1:
            if not all(_cages(self._document.puzzle, frozenset({cell})) for cell in self._board.selection):
                self.enter(0)
        else:
            self._typing = None
            self._advance()

    def _paint(self, first: int, cell: int) -> None:
        """A drag spreads its first cell's region, and is undone as a whole."""
        if self.tool == Tool.REGIONS:
            puzzle = self._document.puzzle
            rules = puzzle.rules.with_region([cell], puzzle.rules.regions[first])
            if rules != puzzle.rules:
                self._document.edit(
                    replace(puzzle, rules=rules), "the region", self._painted == (first, puzzle)
                )
                self._painted = first, self._document.puzzle

    def _advance(self) -> None:
        if self.advances and self.tool == Tool.GIVENS:
            cell = (self._board.cell + 1) % self._document.puzzle.rules.cells
            self._board.select({cell}, cell)

    def _turn_tool(self, way: int) -> None:
        tools = list(Tool)
        self.take(tools[(tools.index(self.tool) + way) % len(tools)])

    def _stop_typing(self) -> None:
        self._typing = None


def _cages(puzzle: Puzzle, cells: frozenset[int]) -> list[Cage]:
    return [cage for cage in puzzle.rules.of(Cage) if not cells.isdisjoint(cage.cells)]


def _entered(puzzle: Puzzle, digits: dict[int, int]) -> Puzzle:
    """An entry rubs out its digit's pencil marks in the cells that see it."""
    struck = {(peer, digit) for cell, digit in digits.items() for peer in puzzle.rules.peers(cell)}
    return puzzle.with_entries(digits).with_marks(set(puzzle.marks) - struck)
