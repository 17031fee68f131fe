"""The puzzles. Each line names a package whose `declaration` module holds a `PuzzleKind` as `KIND`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # the list of commands is printed without loading the solvers
    from puzzles.kind import PuzzleKind

# With what its command does. A text goes to the first that recognises it, so the strictest comes first.
PUZZLES = {
    "sudoku": "solve every Sudoku in each file",
    "einstein": "solve logic puzzles",
}


def kind(name: str) -> "PuzzleKind[Any, Any]":
    return import_module(f"puzzles.{name}.declaration").KIND
