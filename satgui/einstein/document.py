"""What the workspace edits: the puzzles of one file, with the user's marks on each."""

from dataclasses import dataclass, field, replace
from typing import Any

from puzzles.einstein import grid, saved
from puzzles.einstein.grid import Marks
from puzzles.einstein.puzzle import Item, Puzzle
from satgui.bundled import asset

EXAMPLES = {
    "Who keeps the fish?": "fish.txt",
    "Who owns the zebra?": "zebra.txt",
    "Three lighthouses (a first puzzle)": "lighthouses.txt",
    "The night market (a grid puzzle)": "market.txt",
    "Six neighbours (hard)": "neighbours.txt",
}


@dataclass(frozen=True)
class Sheet:
    puzzle: Puzzle
    marks: Marks = field(default_factory=dict)


@dataclass(frozen=True)
class Document:
    sheets: tuple[Sheet, ...]
    index: int = 0
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, *puzzles: Puzzle) -> "Document":
        return cls(tuple(map(Sheet, puzzles)))

    @classmethod
    def example(cls, file: str) -> "Document":
        return cls.of(saved.parse(asset(f"einstein/{file}").read_text(encoding="utf-8")))

    @property
    def sheet(self) -> Sheet:
        return self.sheets[self.index]

    def with_sheet(self, sheet: Sheet) -> "Document":
        return replace(self, sheets=(*self.sheets[: self.index], sheet, *self.sheets[self.index + 1 :]))

    def text(self) -> str:
        return "\n".join(saved.write(sheet.puzzle) for sheet in self.sheets)

    def dump(self) -> dict[str, Any]:
        """A mark is its two items, as category and value from 0, and whether it is a tick."""
        sheets = [
            {
                "text": saved.write(sheet.puzzle),
                "marks": [[*a, *b, tick] for (a, b), tick in sheet.marks.items()],
            }
            for sheet in self.sheets
        ]
        return {"puzzles": sheets, "shown": self.index}

    @classmethod
    def undump(cls, data: Any) -> "Document":
        sheets = []
        for each in data["puzzles"]:
            if not isinstance(each["text"], str) or not saved.HEADER.match(each["text"]):
                raise ValueError("a puzzle's text has no header")
            puzzle = saved.parse(each["text"])
            marks = {
                (Item(int(a), int(b)), Item(int(c), int(d))): bool(tick) for a, b, c, d, tick in each["marks"]
            }
            if marks and not marks.keys() <= set(grid.cells(puzzle)):
                raise ValueError("a mark is outside the grid")
            sheets.append(Sheet(puzzle, marks))
        if data["shown"] not in range(len(sheets)):
            raise ValueError("the puzzle to show is not among them")
        return cls(tuple(sheets), int(data["shown"]))
