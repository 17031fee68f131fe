"""What the Sudoku workspace has open, and its edits."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from puzzles.sudoku import exchange, formats
from puzzles.sudoku.encode import DEFAULT, Encoding, Options
from puzzles.sudoku.model import Puzzle
from solvers.arrays import Array
from solvers.formats import reader
from solvers.progress import Progress


@dataclass(frozen=True)
class Content:
    puzzles: list[Puzzle]
    name: str = ""
    current: int = 0
    options: Options = DEFAULT
    foreign: Encoding | None = None  # a file's own clauses, which stand in for ours until the givens change
    answer: Array | None = field(default=None, repr=False)

    @classmethod
    def parse(cls, text: str, source: str, progress: Progress) -> "Content":
        name = Path(source).name
        if not exchange.is_named_after_cells(text):
            return cls(formats.parse(text, progress), name or "Pasted puzzle")
        encoding = exchange.adopt(reader.parse(text, progress=progress))
        if len(encoding.formula.literals) > encoding.formula.clauses:
            return cls([encoding.puzzle], name, foreign=encoding)
        board = encoding.puzzle.with_givens(dict.fromkeys(encoding.puzzle.given_cells, 0))
        return cls([board], name, answer=exchange.read_answer(text, encoding))  # only units: a `.sol` file

    def to_data(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "puzzles": formats.write(self.puzzles),
            "current": self.current,
            "encoding": asdict(self.options),
            "clauses": self.foreign and exchange.named_cnf(self.foreign),
        }

    @classmethod
    def from_data(cls, data: Any) -> "Content":
        puzzles, current = formats.parse(str(data["puzzles"])), int(data["current"])
        if not 0 <= current < len(puzzles):
            raise ValueError(f"there is no puzzle {current + 1}")
        foreign = exchange.adopt(reader.parse(str(data["clauses"]))) if data["clauses"] else None
        return cls(puzzles, str(data["name"]), current, Options(**data["encoding"]), foreign)


class Document(QObject):
    """A list of puzzles, one of which is on the board."""

    changed = Signal()

    def __init__(self, stack: QUndoStack, content: Content) -> None:
        super().__init__(stack)
        self._stack = stack
        self.puzzles, self.name, self.current = list(content.puzzles), content.name, content.current

    @property
    def puzzle(self) -> Puzzle:
        return self.puzzles[self.current]

    def title_of(self, index: int) -> str:
        title = self.puzzles[index].title
        if len(self.puzzles) == 1:
            return title or self.name or "New puzzle"
        return f"{index + 1:,}. {title or self.name}"

    def load(self, content: Content) -> None:
        self._stack.clear()
        self.puzzles, self.name, self.current = list(content.puzzles), content.name, content.current
        self.changed.emit()

    def go_to(self, index: int) -> None:
        if 0 <= index < len(self.puzzles) and index != self.current:
            self.put(index, self.puzzles[index])

    def edit(self, puzzle: Puzzle, what: str, amends: bool = False) -> None:
        """With `amends`, it is undone together with the edit before it."""
        if puzzle != self.puzzle:
            self._stack.push(_Edit(self, puzzle, what, amends))

    def put(self, index: int, puzzle: Puzzle) -> None:
        self.current, self.puzzles[index] = index, puzzle
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, after: Puzzle, what: str, amends: bool) -> None:
        super().__init__(what)
        self._document, self._index = document, document.current
        self._before, self._after, self._amends = document.puzzle, after, amends

    def redo(self) -> None:
        self._document.put(self._index, self._after)

    def undo(self) -> None:
        self._document.put(self._index, self._before)

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if isinstance(other, _Edit) and other._amends and other._index == self._index:
            self._after = other._after
            return True
        return False
