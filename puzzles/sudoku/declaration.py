"""Sudoku, as its page, its command and the Lab see it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from puzzles.analyst import Stage
from puzzles.document import Content
from puzzles.kind import PuzzleKind
from puzzles.sudoku import analysis, check, exchange, formats, practice
from puzzles.sudoku.difficulty import Level
from puzzles.sudoku.encode import (
    AT_MOST_ONE,
    DEFAULT,
    STRONG,
    STYLES,
    Encoding,
    Options,
    digits_of,
    encode,
    encode_rules,
    given_literals,
)
from puzzles.sudoku.formats import fpuzzles
from puzzles.sudoku.generate import SYMMETRIES, Recipe, generate
from puzzles.sudoku.model import SIZES, Puzzle, Rules
from puzzles.sudoku.report import SudokuReport
from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats import reader
from solvers.formula import Formula
from solvers.parameters import Choice, Settings, Switch
from solvers.progress import Progress, unwatched

_SMALL = 12
_QUIET_SECONDS = 0.25
_LARGEST_SHARED = 16  # beyond it the search outweighs the set-up, and is faster with givens as clauses
_TECHNIQUE = "To practise: the hints use it, and nothing harder. It takes the place of the level."
_LEVELS = "Easy and medium: singles. Hard: locked candidates or pairs. Expert: more than those."


@dataclass(frozen=True)
class SudokuContent(Content[Puzzle]):
    options: Options = DEFAULT
    foreign: Encoding | None = None  # a file's own clauses, which stand in for ours until the givens change
    answer: Array | None = field(default=None, repr=False)

    @classmethod
    def of(cls, content: Content[Puzzle]) -> "SudokuContent":
        return content if isinstance(content, cls) else cls(**vars(content))


class Sudoku(PuzzleKind[Puzzle, tuple[int, ...]]):
    name, noun, plural = "sudoku", "Sudoku", "Sudoku"
    examples: ClassVar = {
        "Classic, expert": "expert.sudoku",
        "Classic, easy": "easy.sudoku",
        "Diagonal": "diagonal.sudoku",
        "Jigsaw": "jigsaw.sudoku",
        "Killer": "killer.sudoku",
        "Thermometers": "thermo.sudoku",
        "Arrows": "arrows.sudoku",
        "Kropki dots, all given": "kropki.sudoku",
        "Coloured lines": "lines.sudoku",
        "Clues outside the board": "outside.sudoku",
        "Anti-knight, with a bit of everything": "medley.sudoku",
        "4×4, small enough to step through": "4x4.sudoku",
        "6×6": "6x6.sudoku",
        "16×16": "16x16.sudoku",
        "25×25": "25x25.sudoku",
    }
    generator = (
        Choice("size", "9", "Cells in a row.", tuple(map(str, SIZES))),
        Choice("technique", "any", _TECHNIQUE, ("any", *practice.TECHNIQUES)),
        Choice("level", "medium", _LEVELS, tuple(map(str, Level)), when={"technique": ("any",)}),
        Choice("symmetry", Recipe.symmetry, "Of the pattern of givens.", tuple(SYMMETRIES)),
        Switch("diagonal", False, "The two diagonals hold every digit too."),
        Switch("jigsaw", False, "Irregular regions in place of boxes."),
        Switch("killer", False, "Cages with totals."),
    )
    set_name = "{level} {size}×{size} Sudoku"
    encoding = (
        Choice("encoding", "extended", "Extended and strong add redundant clauses.", STYLES),
        Choice("at_most_one", "pairwise", "How ‘at most one’ is written.", AT_MOST_ONE),
    )
    report = SudokuReport

    def recognises(self, text: str) -> bool:
        return exchange.is_named_after_cells(text) or formats.recognises(text)

    def entries(self, text: str, progress: Progress = unwatched) -> list[Puzzle]:
        return formats.parse(text, progress)

    def open(self, text: str, source: str, progress: Progress = unwatched) -> SudokuContent:
        name = Path(source).name
        if not exchange.is_named_after_cells(text):
            return SudokuContent(formats.parse(text, progress), name or "Pasted puzzle")
        encoding = exchange.adopt(reader.parse(text, progress=progress))
        if len(encoding.formula.literals) > encoding.formula.clauses:
            return SudokuContent([encoding.puzzle], name, foreign=encoding)
        board = encoding.puzzle.with_givens(dict.fromkeys(encoding.puzzle.given_cells, 0))
        return SudokuContent([board], name, answer=exchange.read_answer(text, encoding))  # a `.sol` file

    def adopt(self, formula: Formula, name: str) -> SudokuContent | None:
        with suppress(InputError):
            encoding = exchange.adopt(formula)
            return SudokuContent([encoding.puzzle], name, foreign=encoding)
        return None

    def file_forms(self) -> Mapping[str, Callable[[Sequence[Puzzle]], str]]:
        return {
            "Sudoku with all its details (*.sudoku)": partial(formats.write, in_full=True),
            "Sudoku, a line each (*.txt)": formats.write_lines,
            "f-puzzles (*.json)": fpuzzles.write,
        }

    def write_generated(self, puzzles: Sequence[Puzzle]) -> str:
        return formats.write([replace(puzzle, title="") for puzzle in puzzles])

    def dump(self, content: Content[Puzzle]) -> dict[str, Any]:
        content = SudokuContent.of(content)
        return {
            "name": content.name,
            "puzzles": formats.write(content.puzzles),
            "current": content.current,
            "encoding": asdict(content.options),
            "clauses": content.foreign and exchange.named_cnf(content.foreign),
        }

    def undump(self, data: Any) -> SudokuContent:
        return SudokuContent(
            formats.parse(str(data["puzzles"])),
            str(data["name"]),
            int(data["current"]),
            options=Options(**data["encoding"]),
            foreign=exchange.adopt(reader.parse(str(data["clauses"]))) if data["clauses"] else None,
        )

    def generate(
        self, settings: Settings, seed: int, progress: Progress = unwatched, layout: Rules | None = None
    ) -> Puzzle:
        chosen: dict[str, Any] = {each.name: settings[each.name] for each in self.generator}
        chosen |= {"size": int(chosen["size"]), "level": Level[chosen["level"].upper()]}
        if technique := practice.TECHNIQUES.get(chosen.pop("technique")):
            return practice.needing(technique, Recipe(**chosen), seed, progress, layout)
        return generate(Recipe(**chosen), seed, progress, layout)

    def obstacle(self, puzzle: Puzzle) -> str:
        return puzzle.rules.fault

    def encode(self, puzzle: Puzzle, settings: Settings | None = None) -> Formula:
        options = Options(settings["encoding"], settings["at_most_one"]) if settings else STRONG
        return encode(puzzle, options).formula

    def formula(self, content: Content[Puzzle]) -> Formula:
        content = SudokuContent.of(content)
        return (content.foreign or encode(content.puzzle, content.options)).formula

    def shared_rules(self, puzzle: Puzzle) -> tuple[Formula, list[int]] | None:
        if puzzle.size > _LARGEST_SHARED:
            return None
        return encode_rules(puzzle.rules, STRONG, "").formula, given_literals(puzzle)

    def decode(self, puzzle: Puzzle, model: Array) -> tuple[int, ...]:
        return check.checked(puzzle, digits_of(model[: puzzle.size**3].reshape(-1, puzzle.size)).tolist())

    def analysis(self, puzzle: Puzzle, found: analysis.Analysis | None) -> Stage | None:
        """On a large board, setting up cannot be cancelled, and late stages take thousands of searches."""
        large = puzzle.size > _SMALL
        if found is None:
            return Stage("Solving", partial(analysis.judge, puzzle), _QUIET_SECONDS if large else 0)
        if found.complete:
            if found.verdict != analysis.Verdict.UNIQUE or found.rating is not None:
                return None
            return Stage(
                "Rating", partial(analysis.rated, found), laborious=large or bool(puzzle.rules.relations)
            )
        laborious = large and (found.verdict == analysis.Verdict.SEVERAL or found.level is not None)
        laborious |= found.spare is not None and bool(puzzle.rules.relations)  # a search for each rule
        return Stage("Analysing", partial(analysis.deepen, found), laborious=laborious)


KIND = Sudoku()
