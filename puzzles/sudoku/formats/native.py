"""Our own text format, which keeps all of a puzzle. docs/sudoku.md describes it."""

import json
import re
from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import groupby
from math import isqrt

from puzzles.sudoku.drawings import Drawing
from puzzles.sudoku.formats.cells import as_grid, numbered_lines, puzzle_of, puzzle_of_size
from puzzles.sudoku.model import COLOURS, NO_REGION, SIZES, Puzzle, classic
from puzzles.sudoku.rules import KINDS
from puzzles.sudoku.rules.base import parse_cells, parse_number
from puzzles.sudoku.rules.whole import DIAGONALS
from solvers.errors import InputError
from solvers.progress import Progress

VERSION = 2

_HEADER = re.compile(r"^[ \t]*satgui[ \t]+sudoku[ \t]+[0-9]+[ \t]*$", re.IGNORECASE | re.MULTILINE)
_KEYWORD = re.compile(r"[^\W\d_]+(?:-[a-z]+)*", re.IGNORECASE)
_GRIDS = ("givens", "regions", "entries")
_TEXTS = ("title", "author", "ruleset")
_NOTES = ("marks", "corners", "colours")
_FIRST_KEYWORDS = {"title", "symbols", "diagonal", "givens", "regions", "cage", "entries", "marks"}
_FIRST_SIZES = (4, 6, 9, 12, 16, 25)
_MAX_LINES = 20_000  # of one puzzle
_MAX_LINE = 200_000  # characters; a setter's words stand on one line

Line = tuple[int, str]


def recognises(text: str) -> bool:
    return _HEADER.search(text, 0, 65_536) is not None


def write(puzzle: Puzzle) -> str:
    rules, size = puzzle.rules, puzzle.size
    lines = [f"{name} {_quoted(text)}" for name in _TEXTS if (text := getattr(puzzle, name))]
    if puzzle.symbols:
        lines.append(f"symbols {puzzle.symbols}")
    if set(DIAGONALS) <= set(rules.extras):
        lines.append("diagonal")
        rules = rules.without(DIAGONALS)
    lines += ["givens", *as_grid([str(digit or ".") for digit in puzzle.givens], size)]
    if rules.regions != classic(size).regions:
        lines += ["regions", *as_grid([str(region + 1 or ".") for region in rules.regions], size)]
    lines += [" ".join([rule.keyword, *rule.words(size)]) for rule in rules.extras]
    for drawing in puzzle.drawings:
        lines.append(f"drawing {_quoted({name: part for name, part in asdict(drawing).items() if part})}")
    if entries := dict(puzzle.entries):
        lines += ["entries", *as_grid([str(entries.get(cell, ".")) for cell in range(rules.cells)], size)]
    for name in _NOTES:
        for cell, notes in groupby(getattr(puzzle, name), lambda note: note[0]):
            lines.append(f"{name} {rules.cell_name(cell)} {' '.join(str(number) for _, number in notes)}")
    # What the first version could say is still written as that, so that it can read it.
    keywords = {line.split()[0] for line in lines if line[0].isalpha()}
    first = keywords <= _FIRST_KEYWORDS and size in _FIRST_SIZES and NO_REGION not in rules.regions
    return "\n".join([f"satgui sudoku {1 if first else VERSION}", *lines, ""])


def parse(text: str, progress: Progress) -> Iterator[Puzzle]:
    block: list[Line] = []
    for number, line in numbered_lines(text, progress, _MAX_LINE):
        if _HEADER.match(line):
            if block:
                yield _puzzle(block)
            if line.split()[2] not in ("1", str(VERSION)):
                raise InputError(f"version {line.split()[2][:12]} needs a newer satgui", number)
            block = [(number, line)]
        elif line.strip() and not line.lstrip().startswith("#"):
            if not block:
                raise InputError("expected 'satgui sudoku 1'", number)
            if len(block) > _MAX_LINES:
                raise InputError(f"the puzzle is longer than the limit of {_MAX_LINES:,} lines", number)
            block.append((number, line.strip()))
    if block:
        yield _puzzle(block)


def _puzzle(block: list[Line]) -> Puzzle:
    """Each statement is a keyword and its words. A grid's words go on over the following lines."""
    statements: list[tuple[int, str, list[str]]] = []
    for number, line in block[1:]:
        keyword, *rest = line.split(None, 1)
        if statements and statements[-1][1] in _GRIDS and not _KEYWORD.fullmatch(keyword):
            statements[-1][2].extend(line.split())
        else:
            keyword = keyword.lower()
            whole = keyword in (*_TEXTS, "drawing")
            statements.append((number, keyword, rest if whole else "".join(rest).split()))
    givens = [statement for statement in statements if statement[1] == "givens"]
    if len(givens) != 1:
        raise InputError("a puzzle needs one grid of givens", block[0][0])
    puzzle, extras = _grid(givens[0][2], givens[0][0]), []
    for number, keyword, words in statements:
        try:
            if keyword in KINDS:
                extras.append(KINDS[keyword].from_words(puzzle.size, words))
                extras[-1].validate(puzzle.size)
            elif keyword != "givens":
                puzzle = _applied(puzzle, keyword, words)
        except InputError as error:
            raise InputError(error.cause, number) from None
    return replace(puzzle, rules=puzzle.rules.with_rules(extras)) if extras else puzzle


def _grid(words: list[str], line: int | None) -> Puzzle:
    size = isqrt(len(words))
    return (
        puzzle_of_size(size, words, line)
        if size in SIZES and size**2 == len(words)
        else puzzle_of(words, line)
    )


def _applied(puzzle: Puzzle, keyword: str, words: list[str]) -> Puzzle:
    rules, size = puzzle.rules, puzzle.size
    match keyword, words:
        case "title", [text]:
            return replace(puzzle, title=_unquoted(text))
        case "author", [text]:
            return replace(puzzle, author=_unquoted(text))
        case "ruleset", [text]:
            return replace(puzzle, ruleset=_unquoted(text))
        case "symbols", [symbols] if len(set(symbols)) == len(symbols) == size and symbols.isalnum():
            return replace(puzzle, symbols=symbols)
        case "diagonal", []:
            return replace(puzzle, rules=rules.with_rules(DIAGONALS))
        case "regions", _:
            regions = tuple(NO_REGION if word == "." else parse_number(word, 1, size) - 1 for word in words)
            return replace(puzzle, rules=replace(rules, regions=regions))
        case "drawing", [text]:
            return replace(puzzle, drawings=(*puzzle.drawings, _drawing(text)))
        case "entries", _ if len(words) == rules.cells:
            return puzzle.with_entries(dict(enumerate(_grid(words, None).givens)))
        case "marks", [_, *_]:
            return puzzle.with_marks([*puzzle.marks, *_notes(size, words, size)])
        case "corners", [_, *_]:
            return puzzle.with_corners([*puzzle.corners, *_notes(size, words, size)])
        case "colours", [_, *_]:
            return puzzle.with_colours([*puzzle.colours, *_notes(size, words, len(COLOURS))])
    raise InputError(f"cannot read {' '.join([keyword, *words])[:40]!r} for a {size}×{size} Sudoku")


def _notes(size: int, words: list[str], most: int) -> list[tuple[int, int]]:
    (cell,) = parse_cells(size, words[:1])
    return [(cell, parse_number(word, 1, most)) for word in words[1:]]


def _drawing(text: str) -> Drawing:
    try:
        parts = json.loads(text)
        return Drawing(**parts | {"points": tuple(map(tuple, parts["points"]))})
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        raise InputError('a drawing is written as {"shape": "line", "points": [[0, 0], [1, 1]]}') from None


def _quoted(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if text.isprintable() else json.dumps(value)


def _unquoted(text: str) -> str:
    try:
        return json.loads(text) if text.startswith('"') else text
    except ValueError:
        return text
