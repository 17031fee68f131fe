"""Our own text format, which keeps all of a puzzle. docs/sudoku.md describes it."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from puzzles.sudoku.formats.cells import as_grid, numbered_lines, puzzle_of
from puzzles.sudoku.model import Cage, Puzzle, classic
from solvers.errors import InputError
from solvers.progress import Progress

VERSION = 1

_HEADER = re.compile(r"^[ \t]*satgui[ \t]+sudoku[ \t]+[0-9]+[ \t]*$", re.IGNORECASE | re.MULTILINE)
_CELL = re.compile(r"r([0-9]{1,2})c([0-9]{1,2})", re.IGNORECASE)
_GRIDS = ("givens", "regions", "entries")
_MAX_LINES = 2_000  # of one puzzle

Line = tuple[int, str]


def recognises(text: str) -> bool:
    return _HEADER.search(text, 0, 65_536) is not None


def write(puzzle: Puzzle) -> str:
    rules, size = puzzle.rules, puzzle.size
    lines = [f"satgui sudoku {VERSION}"]
    if puzzle.title:
        lines.append(f"title {json.dumps(puzzle.title, ensure_ascii=not puzzle.title.isprintable())}")
    if puzzle.symbols:
        lines.append(f"symbols {puzzle.symbols}")
    if rules.diagonal:
        lines.append("diagonal")
    lines += ["givens", *as_grid([str(digit or ".") for digit in puzzle.givens], size)]
    if rules.regions != classic(size).regions:
        lines += ["regions", *as_grid([str(region + 1) for region in rules.regions], size)]
    lines += [f"cage {cage.total} {' '.join(map(rules.cell_name, cage.cells))}" for cage in rules.cages]
    if entries := dict(puzzle.entries):
        lines += ["entries", *as_grid([str(entries.get(cell, ".")) for cell in range(rules.cells)], size)]
    for cell, marks in groupby(puzzle.marks, lambda mark: mark[0]):
        lines.append(f"marks {rules.cell_name(cell)} {' '.join(str(digit) for _, digit in marks)}")
    return "\n".join(lines) + "\n"


def parse(text: str, progress: Progress) -> Iterator[Puzzle]:
    block: list[Line] = []
    for number, line in numbered_lines(text, progress):
        if _HEADER.match(line):
            if block:
                yield _puzzle(block)
            if line.split()[2] != str(VERSION):
                raise InputError(f"version {line.split()[2][:12]} needs a newer satgui", number)
            block = [(number, line)]
        elif line.strip() and not line.lstrip().startswith("#"):
            if not block:
                raise InputError(f"expected 'satgui sudoku {VERSION}'", number)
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
        if statements and statements[-1][1] in _GRIDS and not keyword.isalpha():
            statements[-1][2].extend(line.split())
        else:
            keyword = keyword.lower()
            statements.append((number, keyword, rest if keyword == "title" else "".join(rest).split()))
    givens = [statement for statement in statements if statement[1] == "givens"]
    if len(givens) != 1:
        raise InputError("a puzzle needs one grid of givens", block[0][0])
    puzzle = puzzle_of(givens[0][2], givens[0][0])
    for number, keyword, words in statements:
        try:
            puzzle = puzzle if keyword == "givens" else _applied(puzzle, keyword, words)
        except InputError as error:
            raise InputError(error.cause, number) from None
    return puzzle


def _applied(puzzle: Puzzle, keyword: str, words: list[str]) -> Puzzle:
    rules, size = puzzle.rules, puzzle.size
    match keyword, words:
        case "title", [title]:
            return replace(puzzle, title=_unquoted(title))
        case "symbols", [symbols] if len(set(symbols)) == len(symbols) == size and symbols.isalnum():
            return replace(puzzle, symbols=symbols)
        case "diagonal", []:
            return replace(puzzle, rules=replace(rules, diagonal=True))
        case "regions", _:
            regions = tuple(_number(word, 1, size) - 1 for word in words)
            return replace(puzzle, rules=replace(rules, regions=regions))
        case "cage", [total, *names]:
            cage = Cage(tuple(sorted(_cell(name, size) for name in names)), _number(total, 0, 999))
            return replace(puzzle, rules=replace(rules, cages=tuple(sorted([*rules.cages, cage]))))
        case "entries", _ if len(words) == rules.cells:
            return puzzle.with_entries(dict(enumerate(puzzle_of(words, None).givens)))
        case "marks", [name, *digits]:
            marks = [(_cell(name, size), _number(digit, 1, size)) for digit in digits]
            return puzzle.with_marks([*puzzle.marks, *marks])
    raise InputError(f"cannot read {' '.join([keyword, *words])[:40]!r} for a {size}×{size} Sudoku")


def _unquoted(title: str) -> str:
    try:
        return json.loads(title) if title.startswith('"') else title
    except ValueError:
        return title


def _number(word: str, least: int, most: int) -> int:
    if not re.fullmatch(r"[0-9]{1,3}", word) or not least <= int(word) <= most:
        raise InputError(f"{word[:12]!r} is not a number from {least} to {most}")
    return int(word)


def _cell(name: str, size: int) -> int:
    found = _CELL.fullmatch(name)
    if not found:
        raise InputError(f"{name[:12]!r} is not a cell, such as r1c2")
    return (_number(found[1], 1, size) - 1) * size + _number(found[2], 1, size) - 1
