"""Grids as programs write them: lists in JSON, Python, numpy, C, Java and the like."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from puzzles.sudoku.formats import companions, grids
from puzzles.sudoku.formats.cells import SIZE_OF, SIZES, wrong_count
from puzzles.sudoku.formats.companions import Grid, Regions
from puzzles.sudoku.model import Puzzle
from solvers.errors import InputError
from solvers.progress import Progress, unwatched
from solvers.wording import counted, listed

_START = re.compile(r"""[\[{(][\s|]*(?:[\[{("']|(?:[-\w.]+[\s,;|]+){15})""")
_TOKEN = re.compile(
    r"""(?:\#|//|%)[^\n]*
      | (?P<name>"[^"\n]*"|'[^'\n]*'|\b[A-Za-z_]\w*)(?:\[\w*\])*\s*(?::=?|=|<-)(?!=)
      | (?<!\w)(?P<text>"(?:[^"\\\n]|\\.)*"|'[^'\n]*')
      | (?P<open>[\[{(]) | (?P<close>[]})]) | (?P<word>-?[\w.?*]+|-)""",
    re.VERBOSE,
)
_NOTHING = re.compile(r"none|null|nil|nan|np\.nan|na|undefined|\s*", re.IGNORECASE)
_WHOLE = re.compile(r"(?<=[0-9])\.0*$")
_SOLUTION = re.compile(r"sol|answer|expected|output|result", re.IGNORECASE)
_DEEPEST = 50
_FEW_DIGITS = 4  # more in one list are worth a warning


@dataclass
class _List:
    name: str
    line: int
    items: list["_List | _Word"] = field(default_factory=list)


@dataclass(frozen=True)
class _Word:
    name: str
    line: int
    text: str


def parse(text: str, progress: Progress) -> Iterator[Puzzle] | None:
    """None if no list in the text is a grid."""
    if not _START.search(text[:100_000]):
        return None
    root, outside = _tree(text, progress)
    if not any(map(_holds_grid, root.items)):
        return None
    return _with_rest(companions.joined(_puzzles(root)), outside)


def _tree(text: str, progress: Progress) -> tuple[_List, str]:
    """The lists, and the text that is in none."""
    stack, name, line, place, outside, left_at = [_List("", 1)], "", 1, 0, [], 0
    for count, token in enumerate(_TOKEN.finditer(text)):
        line, place = line + text.count("\n", place, token.start()), token.start()
        if count % 4096 == 0:
            progress(place / len(text))
        if token["name"]:
            name = token["name"].strip("\"'")
        elif token["open"]:
            if len(stack) == 1:
                outside.append(text[left_at:place])
            if len(stack) > _DEEPEST:
                raise InputError(f"brackets are nested more than {_DEEPEST} deep", line)
            stack[-1].items.append(opened := _List(name, line))
            stack, name, left_at = [*stack, opened], "", len(text)
        elif token["close"] and len(stack) > 1:
            stack.pop()
            left_at = token.end() if len(stack) == 1 else left_at
        elif len(stack) > 1 and (token["text"] or token["word"]) and text[token.end() :][:1] != "(":
            word = (
                token["text"][1:-1].replace("\\n", "\n") if token["text"] else _WHOLE.sub("", token["word"])
            )
            stack[-1].items.append(_Word(name, line, "." if _NOTHING.fullmatch(word) else word))
            name = ""
    return stack[0], "\n".join([*outside, text[left_at:]])


def _rows(node: _List | _Word) -> list[list[str]] | None:
    """The cells of a list that is meant as a grid, even if some are missing."""
    if isinstance(node, _Word) or len(node.items) < min(SIZES) - 1 or any(item.name for item in node.items):
        return None
    words = [item.text for item in node.items if isinstance(item, _Word)]
    if len(words) == len(node.items):
        if all(len(word) <= 2 for word in words):
            return [words] if len(words) in SIZE_OF or len(words) > max(SIZES) else None
        rows = [word.split() if " " in word.strip() and "  " not in word else list(word) for word in words]
        rows = [[cell.strip() or "." for cell in row] for row in rows]
    elif words:
        return None
    else:
        rows = [_row(item) for item in node.items if isinstance(item, _List)]
    width = max(map(len, rows))
    near = width in SIZES and abs(width - len(rows)) <= 1 and min(map(len, rows)) >= width - 1
    is_prose = width < 10 and len({cell for row in rows for cell in row if cell.isalpha()}) > width
    return rows if near and not is_prose else None


def _row(node: _List) -> list[str]:
    if len(node.items) == 1 and isinstance(node.items[0], _Word):  # as list("..3.")
        return list(node.items[0].text)
    plain = all(isinstance(item, _Word) and not item.name for item in node.items)
    return [item.text for item in node.items if isinstance(item, _Word)] if plain else []


def _in_word(word: _Word) -> list[Puzzle | Grid | Regions]:
    if len(word.text) < min(SIZE_OF):
        return []
    try:
        return list(grids.found_in(word.text, unwatched))
    except InputError as error:
        if sum(map(str.isalpha, word.text)) > len(word.text) / 4 or len(word.text) < 2 * min(SIZE_OF):
            return []  # an id or a date
        raise InputError(error.cause, word.line) from None


def _holds_grid(node: _List | _Word) -> bool:
    if isinstance(node, _Word):
        return bool(_in_word(node))
    return _rows(node) is not None or any(map(_holds_grid, node.items))


def _puzzles(node: _List) -> Iterator[Puzzle | Grid | Regions]:
    """Of one object or list. What stands beside its puzzles and is not read gives each a warning."""
    parts = [item for item in node.items if _holds_grid(item)]
    unread = _unread(node, parts)
    for part in [part for part in parts if not _SOLUTION.search(part.name)] or parts:
        for found in _found(part):
            puzzle = found.puzzle if isinstance(found, Grid) else found
            if isinstance(puzzle, Puzzle) and unread:
                puzzle = puzzle.with_warning(f"the digits under {listed(unread, most=4)} are not used")
            is_full = isinstance(puzzle, Puzzle) and all(puzzle.givens)
            yield Grid(puzzle) if isinstance(puzzle, Puzzle) and is_full else puzzle


def _unread(node: _List, parts: list[_List | _Word]) -> list[str]:
    taken = set(map(id, parts))
    others = [item for item in node.items if id(item) not in taken]
    lists = [item for item in others if _digits(item) > (_FEW_DIGITS if isinstance(item, _List) else 15)]
    return list(dict.fromkeys(f"“{item.name}”" if item.name else "another list" for item in lists))


def _found(node: _List | _Word) -> Iterator[Puzzle | Grid | Regions]:
    if isinstance(node, _Word):
        yield from _in_word(node)
    elif (rows := _rows(node)) is None:
        yield from _puzzles(node)
    elif len(rows) > 1 and any(len(row) != len(rows) for row in rows):
        raise wrong_count(sum(map(len, rows)), node.line, f" in {counted(len(rows), 'list')}")
    else:
        yield grids.read_cells([cell for row in rows for cell in row], node.line)


def _digits(node: _List | _Word) -> int:
    return sum(map(str.isdigit, node.text)) if isinstance(node, _Word) else sum(map(_digits, node.items))


def _with_rest(puzzles: Iterator[Puzzle], outside: str) -> Iterator[Puzzle]:
    """The rest is usually a program, but it may be another puzzle."""
    stray = re.search(r"(?:[0-9.][ |,]{0,3}){9}", outside)
    for puzzle in puzzles:
        yield (
            puzzle.with_warning(f"the digits outside the lists, from “{stray[0]}”, are not used")
            if stray
            else puzzle
        )
        stray = None
