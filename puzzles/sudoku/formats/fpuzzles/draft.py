"""What the readers of f-puzzles and of SudokuPad have in common."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from puzzles.sudoku import check
from puzzles.sudoku.drawings import COLOUR, Drawing
from puzzles.sudoku.model import Puzzle, cell_name, classic
from puzzles.sudoku.rules.base import Rule
from solvers.errors import InputError
from solvers.formats.text import clean, quoted
from solvers.wording import counted, listed

FOG = "the fog is lifted: every clue is shown at once"

_NOTE = re.compile(
    r"\s*(title|author|rules|solution|msg\w+|source|foglight)\s*:\s*(.*)", re.DOTALL | re.IGNORECASE
)
_NAMED_COLOURS = {"black": "#000", "white": "#fff", "#0": "#000", "#f": "#fff", "none": "", "transparent": ""}
_MOST_PARTS = 10_000


class Draft:
    """A puzzle while it is read."""

    def __init__(self, size: int) -> None:
        self.size, self.regions = size, list(classic(size).regions)
        self.givens = bytearray(size * size)
        self.rules: list[Rule] = []
        self.drawings: list[Drawing] = []  # those that may stand for a rule
        self.shading: list[Drawing] = []
        self.notes: dict[str, list[tuple[int, int]]] = {
            "entries": [],
            "marks": [],
            "corners": [],
            "colours": [],
        }
        self.about: dict[str, Any] = {}  # title, author, rules and solution
        self.warnings: list[str] = []

    def digit(self, value: Any, cell: int) -> int:
        if (digit := whole_number(value)) is None or not 1 <= digit <= self.size:
            name = cell_name(self.size, cell)
            raise InputError(f"{name} has {quoted(str(value))}, which is no digit from 1 to {self.size}")
        return digit

    def add_notes(self, kind: str, cell: int, values: Iterable[Any] | None) -> None:
        for value in values or ():
            try:
                self.notes[kind].append((cell, self.digit(value, cell)))
            except InputError:
                self.warnings.append("a player's notes that are no digits were left out")

    def took_note(self, value: Any) -> bool:
        """SudokuPad keeps facts about a puzzle as the labels of cages."""
        if str(value).upper() in ("FOW", "FOGLIGHT"):
            self.warnings.append(FOG)
            return True
        if note := _NOTE.fullmatch(str(value)):
            name = note[1].lower()
            earlier = self.about.get(name) if name == "rules" else None
            self.about[name] = f"{earlier}\n{note[2]}" if earlier else note[2]
        return bool(note)

    def report_unknown(self, data: dict[str, Any], known: Iterable[str], where: str = "") -> None:
        for key in sorted(data.keys() - set(known)):
            if data[key] not in (None, False, "", [], {}):
                self.warnings.append(
                    f"the unknown key {quoted(key)}{where} was left out, with any rule that it holds"
                )

    def finished(self) -> Puzzle:
        if len(self.rules) + len(self.drawings) > _MOST_PARTS:
            raise InputError(f"more rules and drawings than the limit of {_MOST_PARTS:,}")
        rules = replace(classic(self.size), regions=tuple(self.regions), extras=tuple(self.rules))
        title, author, ruleset = (_text(self.about.get(name)) for name in ("title", "author", "rules"))
        puzzle = (
            Puzzle(
                rules,
                bytes(self.givens),
                " ".join(title.split()),
                author=" ".join(author.split()),
                ruleset=ruleset,
            )
            .with_entries(dict(self.notes["entries"]))
            .with_marks(self.notes["marks"])
            .with_corners(self.notes["corners"])
            .with_colours(self.notes["colours"])
        )
        if shapes := Counter(drawing.shape for drawing in self.drawings):
            drawn = listed([counted(count, shape) for shape, count in shapes.items()])
            verb = "is" if shapes.total() == 1 else "are"
            self.warnings.append(
                f"{drawn} {verb} only drawn, so any rule that goes with the drawing is not applied"
            )
        if self.about.get("solution") and (cause := self._disagreement(puzzle)):
            self.warnings.append(f"the stored solution disagrees with the rules as they were read: {cause}")
        drawings = (*self.shading, *self.drawings)
        return replace(puzzle, drawings=drawings, warnings=tuple(dict.fromkeys(self.warnings)))

    def _disagreement(self, puzzle: Puzzle) -> str:
        stored, size = self.about["solution"], self.size
        if not isinstance(stored, list):
            words = re.split(r"[\s,]+", str(stored).strip())
            stored = words if len(words) == size * size else list("".join(words))
        stored = [each for part in stored for each in (part if isinstance(part, list) else [part])]
        if len(stored) != size * size:
            return f"it has {counted(len(stored), 'cell')}"
        digits = [0 if word in (".", "?", "", None) else _stored_digit(word) for word in stored]
        for cell, (digit, given) in enumerate(zip(digits, puzzle.givens, strict=True)):
            if not 0 <= digit <= size or (digit and given not in (0, digit)):
                return f"it has {quoted(str(stored[cell]))} at {cell_name(size, cell)}"
        clashes = check.clashes(puzzle.rules, digits)
        return clashes[0].describe(puzzle) if clashes else ""


def whole_number(value: Any) -> int | None:
    """Numbers are often written as strings."""
    found = re.fullmatch(r"\s*([0-9]{1,9})(?:\.0*)?\s*", str(value))
    return int(found[1]) if found else None


def colour(value: Any) -> str:
    """Grey for one that is written in an unusual way."""
    text = str(value or "").strip().lower()
    text = _NAMED_COLOURS.get(text, text)
    return next((each for each in (text, f"#{text}") if COLOUR.fullmatch(each)), "#909090")


def _stored_digit(word: Any) -> int:
    number = whole_number(word)
    if number is None and re.fullmatch(r"[A-Za-z]", str(word)):
        return int(word, 36)
    return -1 if number is None else number


def _text(value: Any) -> str:
    return clean("\n".join(map(str, value)) if isinstance(value, list) else str(value or "")).strip()
