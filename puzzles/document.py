"""The puzzles of one file: as they are read and saved, and while they are open."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, NamedTuple, TypeVar

from puzzles.undo import Edit, Notifier

Puzzle = TypeVar("Puzzle")


@dataclass(frozen=True)
class Content(Generic[Puzzle]):
    puzzles: Sequence[Puzzle]
    name: str = ""
    current: int = 0
    marks: Mapping[int, Any] = field(default_factory=dict)  # a player's, where the puzzle does not hold them
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not 0 <= self.current < len(self.puzzles):
            raise ValueError(f"there is no puzzle {self.current + 1}")

    @property
    def puzzle(self) -> Puzzle:
        return self.puzzles[self.current]


class _State(NamedTuple):
    """Of one puzzle, since a file may hold a million."""

    place: int
    puzzle: Any
    marks: Any


class Document(Generic[Puzzle]):
    """One of the puzzles is on the board. Edits go to `record`, which applies and keeps them."""

    def __init__(self, content: Content[Puzzle], record: Callable[[Edit], None]) -> None:
        self.changed = Notifier()
        self.puzzles: list[Puzzle]
        self.current: int
        self._record = record
        self._take(content)

    @property
    def puzzle(self) -> Puzzle:
        return self.puzzles[self.current]

    @property
    def marks(self) -> Any:
        return self._marks.get(self.current) or {}

    def content(self) -> Content[Puzzle]:
        marks = {place: marks for place, marks in self._marks.items() if marks}
        return replace(self._opened, puzzles=list(self.puzzles), current=self.current, marks=marks)

    def load(self, content: Content[Puzzle]) -> None:
        self._take(content)
        self.changed.emit()

    def go_to(self, place: int) -> None:
        if 0 <= place < len(self.puzzles) and place != self.current:
            self.current = place
            self.changed.emit()

    def edit(self, puzzle: Puzzle, title: str, amends: bool = False, keep_marks: bool = True) -> None:
        """With `amends`, it is undone together with the edit before it."""
        if puzzle != self.puzzle:
            self._push(_State(self.current, puzzle, self.marks if keep_marks else {}), title, amends)

    def mark(self, marks: Any, title: str) -> None:
        if marks != self.marks:
            self._push(_State(self.current, self.puzzle, marks), title, False)

    def _take(self, content: Content[Puzzle]) -> None:
        self._opened, self.name, self.current = content, content.name, content.current
        self.puzzles, self._marks = list(content.puzzles), dict(content.marks)

    def _push(self, after: _State, title: str, amends: bool) -> None:
        before = _State(self.current, self.puzzle, self.marks)
        self._record(
            Edit(title, self._put, before, after, lambda last: amends and last.after.place == after.place)
        )

    def _put(self, state: _State) -> None:
        self.current, self.puzzles[state.place], self._marks[state.place] = state
        self.changed.emit()
