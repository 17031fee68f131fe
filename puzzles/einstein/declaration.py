"""Logic puzzles, as their page, their command and the Lab see them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from puzzles.analyst import Stage
from puzzles.document import Content
from puzzles.einstein import formats, grid, saved
from puzzles.einstein.analysis import Analysis, analyse
from puzzles.einstein.encode import decode, encode
from puzzles.einstein.english.guide import stand_in
from puzzles.einstein.english.reader import MAX_CHARACTERS, draft
from puzzles.einstein.generate import LEVELS, generate
from puzzles.einstein.puzzle import MAX_CATEGORIES, MAX_POSITIONS, MIN_POSITIONS, Item, Puzzle, Solution
from puzzles.einstein.report import EinsteinReport
from puzzles.einstein.wording import clue_numbers
from puzzles.kind import PuzzleKind
from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats.text import clean
from solvers.formula import Formula
from solvers.parameters import Choice, Integer, Settings
from solvers.progress import Progress, unwatched


class Einstein(PuzzleKind[Puzzle, Solution]):
    name, noun, plural = "einstein", "logic puzzle", "Logic puzzles"
    examples: ClassVar = {
        "Who keeps the fish?": "fish.txt",
        "Who owns the zebra?": "zebra.txt",
        "Three lighthouses (a first puzzle)": "lighthouses.txt",
        "The night market (a grid puzzle)": "market.txt",
        "Six neighbours (hard)": "neighbours.txt",
    }
    generator = (
        Integer("positions", 5, "Houses in the row.", MIN_POSITIONS, MAX_POSITIONS),
        Integer("categories", 5, "Such as colour, drink and pet.", 1, MAX_CATEGORIES),
        Choice("level", "medium", "Which kinds of clue are used.", tuple(LEVELS)),
    )
    set_name = "{level} {positions}×{categories} puzzle"
    report = EinsteinReport

    def recognises(self, text: str) -> bool:
        return formats.resembles(text)

    def load(self, path: str | Path) -> str:
        return formats.load(path)

    def entries(self, text: str, progress: Progress = unwatched) -> Iterator[Puzzle | InputError]:
        return formats.entries(text, progress)

    def open(self, text: str, source: str, progress: Progress = unwatched) -> Content[Puzzle]:
        """English that makes no puzzle yet is opened all the same, to be corrected in the guided import."""
        try:
            return super().open(text, source, progress)
        except InputError:
            if not formats.is_prose(text) or len(text) > MAX_CHARACTERS:
                raise
            found = draft(clean(text), progress=progress)
            return Content([found.puzzle or stand_in(found)], Path(source).name)

    def file_forms(self) -> Mapping[str, Callable[[Sequence[Puzzle]], str]]:
        return {"Logic puzzle as text (*.txt)": lambda puzzles: "\n".join(map(saved.write, puzzles))}

    def dump(self, content: Content[Puzzle]) -> dict[str, Any]:
        """A mark is its two items, as category and value from 0, and whether it is a tick."""
        puzzles = [
            {
                "text": saved.write(puzzle),
                "marks": [[*a, *b, tick] for (a, b), tick in content.marks.get(place, {}).items()],
            }
            for place, puzzle in enumerate(content.puzzles)
        ]
        return {"puzzles": puzzles, "shown": content.current}

    def undump(self, data: Any) -> Content[Puzzle]:
        puzzles, marks = [], {}
        for place, each in enumerate(data["puzzles"]):
            if not isinstance(each["text"], str) or not saved.HEADER.match(each["text"]):
                raise ValueError("a puzzle's text has no header")
            puzzles.append(saved.parse(each["text"]))
            own = {
                (Item(int(a), int(b)), Item(int(c), int(d))): bool(tick) for a, b, c, d, tick in each["marks"]
            }
            if own:
                if not own.keys() <= set(grid.cells(puzzles[-1])):
                    raise ValueError("a mark is outside the grid")
                marks[place] = own
        return Content(puzzles, current=int(data["shown"]), marks=marks)

    def generate(self, settings: Settings, seed: int, progress: Progress = unwatched) -> Puzzle:
        shape = settings["positions"], settings["categories"], settings["level"]
        return generate(*shape, seed=seed, progress=progress)

    def obstacle(self, puzzle: Puzzle) -> str:
        """Without the clue it would be another puzzle."""
        if not (unread := puzzle.unread):
            return ""
        verb, them = ("are", "them") if len(unread) > 1 else ("is", "it")
        return (
            f"{clue_numbers(unread).capitalize()} {verb} not understood. Correct {them} or switch {them} off."
        )

    def encode(self, puzzle: Puzzle, settings: Settings | None = None) -> Formula:
        return encode(puzzle).formula

    def decode(self, puzzle: Puzzle, model: Array) -> Solution:
        return decode(puzzle, model)

    def analysis(self, puzzle: Puzzle, found: Analysis | None) -> Stage | None:
        return None if found or puzzle.unread else Stage("Counting", partial(analyse, puzzle))


KIND = Einstein()
