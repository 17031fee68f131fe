"""Turns what is typed or drawn on the board into edits, according to the tool in hand."""

from dataclasses import dataclass, replace
from enum import Enum
from time import monotonic

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal

from puzzles.document import Document
from puzzles.sudoku import check, editing
from puzzles.sudoku.model import COLOURS, Puzzle, Rules, boxed, classic, empty
from puzzles.sudoku.rules.areas import Cage
from puzzles.sudoku.rules.base import OnCell, OnEdge, OnLine, Rule, WholeBoard, WithDigits
from puzzles.sudoku.rules.outside import Outside
from satgui.sudoku.board import Board
from satgui.sudoku.figures import CONTROL, SHIFT
from satgui.ui.jobs import Job
from solvers.arrays import Array
from solvers.errors import InputError
from solvers.wording import sentence

_SECOND_FIGURE_SECONDS = 1.5


class Tool(Enum):
    GIVENS = "Givens"
    ENTRIES = "Entries"
    MARKS = "Centre"
    CORNERS = "Corner"
    COLOURS = "Colour"
    RULES = "Rules"


WITH_MODIFIERS = {CONTROL: Tool.MARKS, SHIFT: Tool.CORNERS, CONTROL | SHIFT: Tool.COLOURS}
_NOTES = {
    Tool.MARKS: ("marks", Puzzle.with_marks),
    Tool.CORNERS: ("corners", Puzzle.with_corners),
    Tool.COLOURS: ("colours", Puzzle.with_colours),
}


@dataclass(frozen=True)
class _Typing:
    """A number that another figure may still extend."""

    number: int
    tool: Tool
    before: Puzzle
    after: Puzzle
    when: float


class Editor(QObject):
    tool_changed = Signal()
    refused = Signal(str)

    def __init__(self, board: Board, document: Document[Puzzle]) -> None:
        super().__init__(board)
        self.tool = Tool.GIVENS
        self.kind: type[Rule] | None = Cage  # what the Rules tool draws; None for regions
        self.advances = False  # to the next cell, after each given
        self.pencilling = Job(self)
        self._board, self._document = board, document
        self._typing: _Typing | None = None
        self._painted: tuple[int, Puzzle] | None = None
        board.typed.connect(self.write)
        board.erased.connect(self.erase)
        board.confirmed.connect(self._confirm)
        board.stacked.connect(self._stack)
        board.swept.connect(self._paint)
        board.clicked_at.connect(self._click)
        board.dragged.connect(self._finish_drag)
        board.tool_turned.connect(self._turn_tool)
        board.selection_changed.connect(self._stop_typing)

    def take(self, tool: Tool) -> None:
        self.tool, self._typing, board = tool, None, self._board
        board.shows_regions = tool == Tool.RULES and self.kind is None
        board.traces, board.needs_rim = self._draws(OnLine, Outside), self._draws(Outside)
        board.update()
        self.tool_changed.emit()

    def take_rule(self, kind: type[Rule] | None) -> None:
        self.kind = kind
        self.take(Tool.RULES)

    def write(self, character: str, held: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier) -> None:
        puzzle, tool = self._document.puzzle, WITH_MODIFIERS.get(held, self.tool)
        writes_digits = tool != Tool.COLOURS and (tool != Tool.RULES or self._draws(WithDigits))
        if writes_digits and puzzle.symbols and character in puzzle.symbols:
            self.enter(puzzle.symbols.index(character) + 1, tool)
        elif character in "0123456789":
            self._type_figure(int(character), tool)
        elif character in ".,":
            self.erase()
            self._advance(tool)
        elif (writes_digits or self.kind is None) and 10 <= (
            number := ord(character) - ord("A") + 10
        ) <= self.largest(tool):
            self.enter(number, tool)

    def enter(self, number: int, tool: Tool | None = None) -> None:
        """A whole digit, colour, region or value."""
        self._typing = None
        self._apply(self._document.puzzle, number, tool or self.tool)
        self._advance(tool or self.tool)

    def largest(self, tool: Tool) -> int:
        size = self._document.puzzle.size
        if tool == Tool.RULES and self.kind:
            return self.kind.largest(size)
        return len(COLOURS) if tool == Tool.COLOURS else size

    def draw(self, value: int | None = None, on_top: bool = False) -> None:
        """The rule in hand, on the selected cells."""
        self._draw(self._document.puzzle, value, on_top)

    def erase(self, tool: Tool | None = None) -> None:
        """What the tool writes; where there is none of that, whatever else the player has in the cells."""
        puzzle, cells, tool = self._document.puzzle, self._board.selection, tool or self.tool
        nothing = dict.fromkeys(cells, 0)
        without = {
            each: write(puzzle, [note for note in getattr(puzzle, name) if note[0] not in cells])
            for each, (name, write) in _NOTES.items()
        }
        if tool == Tool.RULES:
            edits = [replace(puzzle, rules=self._without_rule(puzzle.rules))]
        elif tool in _NOTES:
            edits = [without[tool], *without.values()]
        else:
            edits = [puzzle.with_givens(nothing)] if tool == Tool.GIVENS else []
            edits += [puzzle.with_entries(nothing), *without.values()]
        self._document.edit(next((each for each in edits if each != puzzle), puzzle), "erasing")

    def mark_candidates(self) -> None:
        """Pencil in every digit that breaks no rule."""
        puzzle = self._document.puzzle

        def write(table: Array) -> None:
            if self._document.puzzle is puzzle:
                marks = [(cell, offset + 1) for cell, offset in np.argwhere(table).tolist()]
                self._document.edit(puzzle.with_marks(marks), "pencilling in")

        if puzzle.rules.extras:
            self.pencilling.start(lambda _: check.candidates(puzzle.rules, puzzle.digits), write)
        else:
            write(check.candidates(puzzle.rules, puzzle.digits))

    def clear_progress(self) -> None:
        self._document.edit(self._document.puzzle.unplayed(), "starting over")

    def clear_drawings(self) -> None:
        self._document.edit(replace(self._document.puzzle, drawings=(), warnings=()), "erasing the drawings")

    def clear_board(self) -> None:
        rules = self._document.puzzle.rules
        self._document.edit(
            empty(boxed(*rules.box) if rules.box else classic(rules.size)), "clearing the board"
        )
        self.take(Tool.GIVENS)

    def reshape(self, rows: int, columns: int) -> None:
        """Give the board boxes of this shape. Another size starts an empty one."""
        puzzle, rules = self._document.puzzle, boxed(rows, columns)
        if rules.size == puzzle.size:
            self._document.edit(
                replace(puzzle, rules=replace(puzzle.rules, regions=rules.regions)), "the boxes"
            )
        else:
            self._document.edit(empty(rules), "the change of size")
            self.take(Tool.RULES if self.tool == Tool.RULES else Tool.GIVENS)

    def _draws(self, *kinds: type[Rule]) -> bool:
        return self.tool == Tool.RULES and self.kind is not None and issubclass(self.kind, kinds)

    def _type_figure(self, figure: int, tool: Tool) -> None:
        puzzle, typing, most = self._document.puzzle, self._typing, self.largest(tool)
        number, before = figure, puzzle
        recent = typing and typing.after is puzzle and monotonic() - typing.when < _SECOND_FIGURE_SECONDS
        if typing and recent and typing.tool == tool and 10 * typing.number + figure <= most:
            number, before = 10 * typing.number + figure, typing.before
        if number == 0 and not (tool == Tool.RULES and self._draws(Outside)):  # a sandwich may be empty
            self.erase(tool)
        elif number <= most:
            self._apply(before, number, tool)
        self._typing = _Typing(number, tool, before, self._document.puzzle, monotonic()) if number else None
        if number == 0 or number <= most < 10 * number:
            self._advance(tool)

    def _apply(self, puzzle: Puzzle, number: int, tool: Tool) -> None:
        self._board.ensure_selection()
        cells = self._board.selection
        free = cells if tool == Tool.COLOURS else {cell for cell in cells if not puzzle.givens[cell]}
        match tool:
            case Tool.GIVENS:
                edited, what = puzzle.with_givens(dict.fromkeys(cells, number)), "the given"
            case Tool.RULES if self.kind:
                self._draw(puzzle, number, False)
                return
            case Tool.RULES:
                edited, what = (
                    replace(puzzle, rules=puzzle.rules.with_region(cells, number - 1)),
                    "the region",
                )
            case _ if not free:
                self.refused.emit("That is a given. Take the Givens tool to change it.")
                return
            case Tool.ENTRIES:
                edited, what = _entered(puzzle, dict.fromkeys(free, number)), "the entry"
            case _:
                name, write = _NOTES[tool]
                new, old = {(cell, number) for cell in free}, set(getattr(puzzle, name))
                edited = write(puzzle, old - new if new <= old else old | new)
                what = "the colour" if tool == Tool.COLOURS else "the mark"
        self._document.edit(edited, what, amends=puzzle is not self._document.puzzle)

    def _draw(self, puzzle: Puzzle, value: int | None, on_top: bool) -> None:
        kind, path = self.kind, self._board.path
        if kind is None:
            return
        try:
            rules = (
                editing.drawn(puzzle.rules, kind, path, value, on_top)
                if path or self._draws(WholeBoard)
                else None
            )
        except InputError as error:
            self.refused.emit(sentence(error.cause))
            return
        if rules is None:
            self.refused.emit(kind.advice)
        else:
            amends = puzzle is not self._document.puzzle
            self._document.edit(replace(puzzle, rules=rules), f"the {kind.noun}", amends=amends)

    def _without_rule(self, rules: Rules) -> Rules:
        if self.kind:
            return (
                editing.erased(rules, self.kind, self._board.path)
                if self._board.path or self._draws(WholeBoard)
                else rules
            )
        boxes, cells = classic(rules.size).regions, self._board.selection
        regions = [boxes[cell] if cell in cells else each for cell, each in enumerate(rules.regions)]
        return replace(rules, regions=tuple(regions))

    def _confirm(self) -> None:
        """After a typed number, Enter only ends it."""
        typed, self._typing = self._typing, None
        if self.tool == Tool.RULES and typed is None and self._board.path:
            self.draw()
        self._advance(self.tool)

    def _stack(self) -> None:
        if self.tool == Tool.RULES:
            self.draw(on_top=True)

    def _click(self, row: float, column: float) -> None:
        board = self._board
        if self.tool != Tool.RULES or self.kind is None:
            return
        if cells := editing.pointed_at(board.puzzle.rules, self.kind, row, column, board.previous):
            board.select(cells, cells[0])
        if cells and self._draws(OnEdge):
            self.draw()
        else:
            self._finish_drag(OnCell)

    def _finish_drag(self, *kinds: type[Rule]) -> None:
        if (
            self._draws(*kinds or (OnCell, OnEdge, OnLine))
            and not self._draws(WithDigits)
            and self._board.path
        ):
            self.draw()

    def _paint(self, first: int, cell: int) -> None:
        """A drag spreads its first cell's region, and is undone as a whole."""
        if self._board.shows_regions:
            puzzle = self._document.puzzle
            rules = puzzle.rules.with_region([cell], puzzle.rules.regions[first])
            if rules != puzzle.rules:
                self._document.edit(
                    replace(puzzle, rules=rules), "the region", self._painted == (first, puzzle)
                )
                self._painted = first, self._document.puzzle

    def _advance(self, tool: Tool) -> None:
        if self.advances and tool == Tool.GIVENS:
            cell = (self._board.cell + 1) % self._document.puzzle.rules.cells
            self._board.select([cell], cell)

    def _turn_tool(self, way: int) -> None:
        tools = list(Tool)
        self.take(tools[(tools.index(self.tool) + way) % len(tools)])

    def _stop_typing(self) -> None:
        self._typing = None


def _entered(puzzle: Puzzle, digits: dict[int, int]) -> Puzzle:
    """An entry rubs out its digit's pencil marks in the cells that see it."""
    struck = {(peer, digit) for cell, digit in digits.items() for peer in puzzle.rules.peers(cell)}
    return (
        puzzle.with_entries(digits)
        .with_marks(set(puzzle.marks) - struck)
        .with_corners(set(puzzle.corners) - struck)
    )
