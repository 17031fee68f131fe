"""Reading and writing puzzles. A format is recognised by its content."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from puzzles.sudoku.formats import fpuzzles, grids, ksudoku, literals, native, positions, programs
from puzzles.sudoku.formats.cells import SIZES, as_line, puzzle_of
from puzzles.sudoku.model import Puzzle, classic
from solvers.errors import InputError
from solvers.formats.text import clean, naming, read_text
from solvers.progress import Progress, unwatched

MAX_PUZZLES = 2_000_000

_SAMPLE = 20_000
_FORMULA_HEADER = re.compile(r"^[ \t]*p[ \t]+\w*cnf\b", re.IGNORECASE | re.MULTILINE)
_NEGATIVE_LITERAL = re.compile(r"(?<!\S)-(?!1(?!\S))\w+(?!\S)")


def read(path: str | Path, progress: Progress = unwatched) -> list[Puzzle]:
    with naming(path):
        return _parse(read_text(path, progress), progress)


def parse(text: str, progress: Progress = unwatched) -> list[Puzzle]:
    """Every puzzle in the text: at least one."""
    return _parse(clean(text), progress)


def recognises(text: str) -> bool:
    """Whether a clean text looks meant as Sudoku, mistakes and all."""
    if any(each.recognises(text) for each in (native, fpuzzles, ksudoku)) or programs.is_opensudoku(text):
        return True
    head = text[:_SAMPLE]
    if _FORMULA_HEADER.search(head):
        return False
    with suppress(InputError):
        if coded := literals.parse(head, unwatched):
            return not _NEGATIVE_LITERAL.search(re.sub(r"[][,]", " ", head)) and not all(next(coded).givens)
        if next(grids.found_in(head, unwatched), None):
            return True
    lines = [line for line in head.splitlines() if not line.lstrip().startswith("#")]
    rest = "".join("".join(lines).split())
    cells = len(re.findall(r"[-0-9.*_|+,;]|(?<![a-z])[A-P](?![a-z])", rest))
    is_clauses = _NEGATIVE_LITERAL.search(head) or all(line.rstrip().endswith(" 0") for line in lines)
    return bool(programs.CODE.search(head)) or (cells >= max(15, 0.7 * len(rest)) and not is_clauses)


def write(puzzles: Sequence[Puzzle], in_full: bool = False) -> str:
    """Lines, which other programs read, unless they would lose something. Then our own format."""
    if not in_full and all(map(_is_plain, puzzles)):
        return write_lines(puzzles)
    return "\n".join(map(native.write, puzzles))


def write_position(puzzle: Puzzle) -> str:
    """With the entries and marks: as grids that other programs read, if those hold it all."""
    bare = replace(puzzle.unplayed(), title="")
    if _is_plain(bare) and puzzle.size <= 9 and not (puzzle.symbols or puzzle.corners or puzzle.colours):
        return positions.write(puzzle)
    return native.write(puzzle)


def write_lines(puzzles: Sequence[Puzzle]) -> str:
    """The givens of each puzzle as a line, and nothing else."""
    if odd := next((puzzle for puzzle in puzzles if puzzle.rules != classic(puzzle.size)), None):
        raise InputError(f"a line cannot hold the rules of a {odd.rules.description} Sudoku")
    return "".join(f"{as_line(puzzle.givens, puzzle)}\n" for puzzle in puzzles)


def _parse(text: str, progress: Progress) -> list[Puzzle]:
    found: Iterator[Puzzle]
    if native.recognises(text):
        found = native.parse(text, progress)
    elif fpuzzles.recognises(text):
        found = fpuzzles.parse(text, progress)
    elif ksudoku.recognises(text):
        found = iter([ksudoku.parse(text)])
    elif programs.is_opensudoku(text):
        found = programs.opensudoku(text)
    else:
        found = map(positions.settled, literals.parse(text, progress) or grids.parse(text, progress))
    puzzles = list(islice(found, MAX_PUZZLES + 1))
    if len(puzzles) > MAX_PUZZLES:
        raise InputError(f"more puzzles than the limit of {MAX_PUZZLES:,}")
    if not puzzles:
        raise InputError("no Sudoku was found")
    return puzzles


def _is_plain(puzzle: Puzzle) -> bool:
    if puzzle.size not in SIZES or puzzle != Puzzle(
        classic(puzzle.size), puzzle.givens, symbols=puzzle.symbols
    ):
        return False
    # A line does not say what its letters mean, and a few of them may be taken for others.
    with suppress(InputError):
        return not puzzle.symbols or puzzle_of(as_line(puzzle.givens, puzzle), None) == puzzle
    return False
