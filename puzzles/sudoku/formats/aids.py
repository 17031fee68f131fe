"""Positions as the solving aids pass them on: HoDoKu's library lines and SudokuWiki's links."""

import re

from puzzles.sudoku import check
from puzzles.sudoku.formats.cells import puzzle_of, wrong_count
from puzzles.sudoku.model import Puzzle, classic
from solvers.errors import InputError
from solvers.wording import counted

_PLACED = r"(?=[.0-9]{0,80}\+)(?:\+[1-9]|[.0-9]){81}"
HODOKU = rf"(?<!\S):[0-9]{{4}}[-\w]*:\w*:[-+.0-9]{{16,}}:[0-9 :]*|(?<![^\s,;\"']){_PLACED}(?![^\s,;\"'])"
SUDOKUWIKI = r"sudokuwiki\.org/\S*?[?&]bd=[\w.]+|\bS9B[0-9a-z]{100,}"

_CELL = re.compile(r"\+?.")
_CELLS = 81


def hodoku(code: str) -> Puzzle:
    """`:technique:digits:grid:deleted:eliminations:placements`, or the grid alone. `+5` is an entry."""
    grid, deleted, *step = [*code.split(":")[3:], ""][:4] if code[0] == ":" else [code, ""]
    cells = _CELL.findall(grid)
    if len(cells) != _CELLS:
        raise wrong_count(len(cells), None)
    puzzle = puzzle_of(["." if cell[0] == "+" else cell for cell in cells], None)
    puzzle = puzzle.with_entries(dict(enumerate(puzzle_of([cell[-1] for cell in cells], None).givens)))
    if gone := {_candidate(word) for word in deleted.split()}:
        cells_and_offsets = zip(*check.candidates(puzzle.rules, puzzle.digits).nonzero(), strict=True)
        puzzle = puzzle.with_marks({(int(cell), int(at) + 1) for cell, at in cells_and_offsets} - gone)
    if changes := len(" ".join(step).split()):
        return puzzle.with_warning(f"the line's own step, of {counted(changes, 'change')}, is not applied")
    return puzzle


def sudokuwiki(code: str) -> Puzzle:
    """81 digits, or two characters for each cell, with its candidates as bits."""
    page, _, board = code.rpartition("bd=")
    if page and not re.search(r"/(?:sudoku\.(?:htm|aspx)|sudokusolver\.\w+)?\?", page, re.IGNORECASE):
        raise InputError("of SudokuWiki's links only those of the classic solver are read")
    if len(board) == _CELLS:
        return puzzle_of(board, None)
    newer, pairs = board.startswith("S9B"), re.findall("..?", board.removeprefix("S9B"))
    if len(pairs) != _CELLS or not re.fullmatch(
        "[0-9a-z]{162}" if newer else "[0-9a-v]{162}", "".join(pairs)
    ):
        raise InputError("the link's board has neither 81 digits nor two characters for each cell")
    givens, entries, marks = bytearray(_CELLS), {}, []
    for cell, pair in enumerate(pairs):
        number = int(pair, 36 if newer else 32)
        mask = max(number - 18, 0) if newer else number >> 1
        digits = [digit for digit in range(1, 10) if mask >> (digit - 1) & 1]
        if mask >> 9 or (not newer and number & 1 and len(digits) != 1):
            raise InputError(f"{classic().cell_name(cell)} is {pair!r}, which is no cell of SudokuWiki")
        if newer and number <= 9:
            givens[cell] = number
        elif newer and number <= 18:
            entries[cell] = number - 9
        elif not newer and number & 1:
            givens[cell] = digits[0]
        elif not newer and len(digits) == 1:
            entries[cell] = digits[0]
        else:
            marks += [(cell, digit) for digit in digits]
    return Puzzle(classic(), bytes(givens)).with_entries(entries).with_marks(marks)


def _candidate(word: str) -> tuple[int, int]:
    if not re.fullmatch("[1-9]{3}", word):
        raise InputError(f"{word[:12]!r} is no candidate, which is a digit, a row and a column")
    digit, row, column = map(int, word)
    return 9 * (row - 1) + column - 1, digit
