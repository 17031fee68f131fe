"""Every kind of instance that a spec can name: the solvers' own, and the puzzles."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from puzzles.einstein import encode as einstein_encoding
from puzzles.einstein import formats as einstein_formats
from puzzles.einstein import generate as einstein_generator
from puzzles.einstein.puzzle import MAX_CATEGORIES, MAX_POSITIONS, MIN_POSITIONS
from puzzles.sudoku import encode as sudoku_encoding
from puzzles.sudoku import formats as sudoku_formats
from puzzles.sudoku import generate as sudoku_generator
from puzzles.sudoku.difficulty import Level
from puzzles.sudoku.model import SIZES
from solvers.errors import InputError
from solvers.experiments import instances
from solvers.experiments.instances import FIRST_SEED, Family, Instance, Kind, digest_of, file_digest, files_at
from solvers.formula import Formula
from solvers.parameters import Choice, Integer, Settings


@dataclass(frozen=True)
class _Puzzles:
    """Lists the instances of one kind of puzzle. Its functions must pickle, since workers call them."""

    read: Callable[[Path], Sequence[Any]]
    generate: Callable[[Settings, int], Any]
    encode: Callable[[Settings, Any], Formula]
    set_name: str  # of generated puzzles, with their parameters in braces
    encoding: tuple[str, ...] = ()  # the parameters that tell apart the formulas of one puzzle

    def __call__(self, family: Family, values: Settings) -> Iterator[Instance]:
        swept = [values[name] for name in self.encoding if name in family.sweep]
        factors = {name: value for name, value in values.items() if name != "seed"}
        for group, number, digest, recipe in (self._read if family.path else self._generated)(family, values):
            group = ", ".join([group, *swept])
            yield Instance(
                f"{group} #{number}", digest_of(digest, number, factors), {"set": group, **factors}, recipe
            )

    def _read(
        self, family: Family, values: Settings
    ) -> Iterator[tuple[str, int, str, Callable[[], Formula]]]:
        for file in files_at(family.path):
            digest = file_digest(file)
            try:
                puzzles = self.read(file)[: family.count]
            except InputError as error:
                yield file.name, 1, digest, partial(_unreadable, str(error))
            else:
                for number, puzzle in enumerate(puzzles, 1):
                    yield file.name, number, digest, partial(self.encode, values, puzzle)

    def _generated(
        self, family: Family, values: Settings
    ) -> Iterator[tuple[str, int, str, Callable[[], Formula]]]:
        for seed in family.seeds(values):
            yield self.set_name.format(**values), seed, "", partial(self._formula, values, seed)

    def _formula(self, values: Settings, seed: int) -> Formula:
        return self.encode(values, self.generate(values, seed))


def _unreadable(cause: str) -> NoReturn:
    raise InputError(cause)


def _generate_sudoku(values: Settings, seed: int) -> Any:
    recipe = sudoku_generator.Recipe(int(values["size"]), Level[values["level"].upper()])
    return sudoku_generator.generate(recipe, seed)


def _encode_sudoku(values: Settings, puzzle: Any) -> Formula:
    options = sudoku_encoding.Options(values["encoding"], values["at_most_one"])
    return sudoku_encoding.encode(puzzle, options).formula


def _generate_einstein(values: Settings, seed: int) -> Any:
    return einstein_generator.generate(values["positions"], values["categories"], values["level"], seed=seed)


def _encode_einstein(_: Settings, puzzle: Any) -> Formula:
    """Without a clue it would be an easier puzzle, and its figures would mislead."""
    for clue in puzzle.clues:
        if clue.enabled and not clue.statements:
            raise InputError(f"a clue was not understood: {clue.text}")
    return einstein_encoding.encode(puzzle).formula


SUDOKU = Kind(
    "sudoku",
    "Sudoku",
    "optional",
    _Puzzles(
        sudoku_formats.read,
        _generate_sudoku,
        _encode_sudoku,
        "{level} {size}×{size} Sudoku",
        ("encoding", "at_most_one"),
    ),
    parameters=(
        Choice("encoding", "extended", "Extended adds redundant clauses.", sudoku_encoding.STYLES),
        Choice("at_most_one", "pairwise", "How ‘at most one’ is written.", sudoku_encoding.AT_MOST_ONE),
    ),
    generator=(
        Choice("size", "9", "Cells in a row.", tuple(map(str, SIZES))),
        Choice("level", "medium", "How hard it is for a person.", tuple(each.name.lower() for each in Level)),
        FIRST_SEED,
    ),
)
EINSTEIN = Kind(
    "einstein",
    "Logic puzzles",
    "optional",
    _Puzzles(
        einstein_formats.read, _generate_einstein, _encode_einstein, "{level} {positions}×{categories} puzzle"
    ),
    generator=(
        Integer("positions", 5, "Houses in the row.", MIN_POSITIONS, MAX_POSITIONS),
        Integer("categories", 5, "Such as colour, drink and pet.", 1, MAX_CATEGORIES),
        Choice("level", "medium", "Which kinds of clue are used.", tuple(einstein_generator.LEVELS)),
        FIRST_SEED,
    ),
)
KINDS = (*instances.KINDS, SUDOKU, EINSTEIN)
