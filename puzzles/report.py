"""What a puzzle's command finds out, and how it says so."""

from abc import ABC, abstractmethod
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from solvers.progress import Progress
from solvers.result import Status

Puzzle = TypeVar("Puzzle")
Solution = TypeVar("Solution")


@dataclass(slots=True)
class Outcome(Generic[Puzzle, Solution]):
    puzzle: Puzzle
    status: str = Status.UNKNOWN
    solution: Solution | None = None
    steps: int = 0
    statistics: Mapping[str, int] | None = None
    warnings: list[str] = field(default_factory=list)
    fields: dict[str, Any] = field(default_factory=dict)  # the puzzle's own, in JSON


class Report(ABC, Generic[Puzzle, Solution]):
    """For one file. The command calls `begin`, searches if the status is still unknown, then `review`."""

    warns_apart = False  # on standard error, where the lines are meant for other programs

    def __init__(self, args: Namespace, file: str, alone: bool) -> None:
        self.args, self.file, self.alone = args, file, alone

    @staticmethod
    def add_arguments(parser: ArgumentParser) -> None:
        """The command's own options."""

    def begin(self, puzzle: Puzzle) -> Outcome[Puzzle, Solution]:
        """With whatever is plain without a search."""
        return Outcome(puzzle)

    @abstractmethod
    def review(self, outcome: Outcome[Puzzle, Solution], progress: Progress) -> None:
        """Count the solutions if `args.count` asks. `progress` raises Cancelled at the time limit."""

    def explain(self, outcome: Outcome[Puzzle, Solution]) -> None:
        """Add fields that take no part in the time."""

    @abstractmethod
    def solution_data(self, puzzle: Puzzle, solution: Solution) -> Any:
        """For JSON."""

    @abstractmethod
    def lines(self, outcome: Outcome[Puzzle, Solution]) -> list[str]:
        """For people."""
