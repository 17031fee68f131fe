"""How a puzzle declares itself. Its page, its command, its generator and the Lab all read this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

from puzzles.analyst import Stage
from puzzles.document import Content
from puzzles.report import Report
from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats.text import naming, read_text
from solvers.formula import Formula
from solvers.parameters import Parameter, Settings
from solvers.progress import Progress, unwatched

Puzzle = TypeVar("Puzzle")
Solution = TypeVar("Solution")


class PuzzleKind(ABC, Generic[Puzzle, Solution]):
    """Puzzles are immutable values. The Lab's workers call these methods, so a kind keeps no state."""

    name: ClassVar[str]  # its line in the registry
    noun: ClassVar[str]  # "Generate a {noun}"
    plural: ClassVar[str]  # as a heading
    examples: ClassVar[Mapping[str, str]]  # title -> file in assets/{name}; the first is shown at the start
    generator: ClassVar[tuple[Parameter, ...]]
    set_name: ClassVar[str]  # of generated puzzles in the Lab, with parameters in braces
    encoding: ClassVar[tuple[Parameter, ...]] = ()
    report: ClassVar[type[Report[Any, Any]]]

    @abstractmethod
    def recognises(self, text: str) -> bool:
        """Does the text look meant as this puzzle, even if it has mistakes?"""

    @abstractmethod
    def entries(self, text: str, progress: Progress = unwatched) -> Iterable[Puzzle | InputError]:
        """Each puzzle in the text, or what is wrong with it."""

    @abstractmethod
    def file_forms(self) -> Mapping[str, Callable[[Sequence[Puzzle]], str]]:
        """A filter such as "Text (*.txt)", and how to write that form. The first loses nothing."""

    @abstractmethod
    def dump(self, content: Content[Puzzle]) -> Any:
        """As JSON data for a workbench file, which `undump` must read in every later version."""

    @abstractmethod
    def undump(self, data: Any) -> Content[Puzzle]:
        """KeyError, TypeError and ValueError mean a damaged file."""

    @abstractmethod
    def generate(self, settings: Settings, seed: int, progress: Progress = unwatched) -> Puzzle:
        """One with exactly one solution."""

    @abstractmethod
    def encode(self, puzzle: Puzzle, settings: Settings | None = None) -> Formula:
        """Saved runs depend on the order of its variables and clauses."""

    @abstractmethod
    def decode(self, puzzle: Puzzle, model: Array) -> Solution:
        """The solution in a model, checked against the rules without the clauses."""

    @abstractmethod
    def analysis(self, puzzle: Puzzle, found: Any) -> Stage | None:
        """The next thing to work out for a setter, given what the last stage found, or None at first."""

    def obstacle(self, puzzle: Puzzle) -> str:
        """Why it cannot be encoded yet, if so."""
        return ""

    def shared_rules(self, puzzle: Puzzle) -> tuple[Formula, list[int]] | None:
        """A formula that a collection can share, and the literals that make it this puzzle."""
        return None

    def formula(self, content: Content[Puzzle]) -> Formula:
        """What a run of this document searches."""
        if obstacle := self.obstacle(content.puzzle):
            raise InputError(obstacle)
        return self.encode(content.puzzle)

    def adopt(self, formula: Formula, name: str) -> Content[Puzzle] | None:
        """The puzzle that a formula's names speak of, if they do."""
        return None

    def write_generated(self, puzzles: Sequence[Puzzle]) -> str:
        return next(iter(self.file_forms().values()))(puzzles)

    def load(self, path: str | Path) -> str:
        return read_text(path)

    def read(self, path: str | Path) -> list[Puzzle | InputError]:
        with naming(path):
            return list(self.entries(self.load(path)))

    def open(self, text: str, source: str, progress: Progress = unwatched) -> Content[Puzzle]:
        """As a document. One bad puzzle does not hide the others."""
        entries = list(self.entries(text, progress))
        puzzles = [entry for entry in entries if not isinstance(entry, InputError)]
        errors = [entry for entry in entries if isinstance(entry, InputError)]
        if not errors:
            return Content(puzzles, Path(source).name)
        if not puzzles:
            raise errors[0]
        skipped = f"{len(errors):,} of {len(entries):,} puzzles could not be read. The first: {errors[0]}."
        return Content(puzzles, Path(source).name, warnings=(skipped,))
