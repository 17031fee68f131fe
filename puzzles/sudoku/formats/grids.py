"""Puzzles written as plain lines or grids, among comments, titles and ratings."""

import re
from collections.abc import Iterator
from dataclasses import replace

from puzzles.sudoku.formats import programs
from puzzles.sudoku.formats.cells import SIZE_OF, SIZES, is_blank, numbered_lines, puzzle_of, wrong_count
from puzzles.sudoku.formats.rows import Kind, Row, row_of
from puzzles.sudoku.model import Puzzle, classic
from solvers.errors import InputError
from solvers.progress import Progress

# Most large collections are lines of this one shape, which need no further thought.
_COMMON = re.compile(r"(?=[0-9]{0,80}[0.])([0-9.]{81})(?:[,:;\t][0-9.,:;\t]*)?\s*")
_COMMON_DIGITS = bytes.maketrans(b".0123456789", bytes([0, *range(10)]))
_SECTION = re.compile(r"\s*\[([a-z ]{3,})\]\s*", re.IGNORECASE)
# `.sud` files are made for a program that starts from an empty board, and some leave out the last row.
_SHORT_SUD = re.compile(r"(?=.*0)(?:[0-9](?:[ \t]+[0-9]){8}[ \t]*\n\s*){8}", re.DOTALL)
_MAX_ROWS = 250_000  # with nothing between them


def parse(text: str, progress: Progress) -> Iterator[Puzzle]:
    if len(text) < 1024 and _SHORT_SUD.fullmatch(text.strip() + "\n"):
        yield puzzle_of(text.split() + ["0"] * 9, 1).with_warning("found 8 rows; row 9 is taken as empty")
        return
    rows: list[Row] = []  # those since the last prose or whole puzzle
    title = ""
    for found in _items(text, progress):
        if isinstance(found, Row) and found.kind != Kind.PROSE:
            rows.append(found)
            if len(rows) > _MAX_ROWS:
                raise InputError(f"more rows of grids in one run than the limit of {_MAX_ROWS:,}", found.line)
            continue
        if rows:
            yield from _grids(rows, title)
            rows = []
        if isinstance(found, Row):
            title = found.text[:100] if any(map(str.isalpha, found.text)) else ""
        else:
            title = ""
            yield found
    yield from _grids(rows, title)


def _items(text: str, progress: Progress) -> Iterator[Puzzle | Row]:
    nine = classic(9)
    in_puzzle = in_progress = False  # a SadMan file has [Puzzle], then sections on the game in progress
    for number, line in numbered_lines(text, progress):
        if section := _SECTION.fullmatch(line):
            in_progress = (in_puzzle or in_progress) and section[1].lower() != "puzzle"
            in_puzzle = section[1].lower() == "puzzle"
        elif in_progress:
            continue
        elif common := _COMMON.fullmatch(line):
            yield Puzzle(nine, common[1].encode().translate(_COMMON_DIGITS))
        elif code := programs.CODE.search(line.partition("#")[0]):
            yield programs.from_code(code[0], number)
        elif row := row_of(line, number):
            whole = row.kind == Kind.CELLS and len(row.cells) in SIZE_OF and len(row.cells) > max(SIZES)
            yield puzzle_of(row.cells, number, row.text) if whole else row


def _grids(rows: list[Row], title: str) -> Iterator[Puzzle]:
    if all(len(row.cells) < min(SIZES) for row in rows):
        return
    rows = _without_rules(_without_margins(rows))
    at = 0
    while at < len(rows):
        first, width = rows[at], len(rows[at].cells)
        if _is_heading(rows, at):
            at += 1
            continue
        taken = rows[at : at + _height(rows, at)]
        cells = [cell for row in taken for cell in row.cells]
        uneven = next((row for row in taken if len(row.cells) != width), None)
        if uneven and len(cells) in SIZE_OF:
            raise InputError(f"this row has {len(uneven.cells)} cells and the first has {width}", uneven.line)
        if uneven or (width in SIZES and len(taken) not in (1, width)):
            raise _miscounted(taken)
        yield puzzle_of(cells, first.line, first.text or (title if len(taken) > 1 else ""))
        at, title = at + len(taken), ""


def _height(rows: list[Row], at: int) -> int:
    """How many rows make the puzzle that starts here."""
    width = len(rows[at].cells)
    if width in SIZE_OF:
        # Sixteen cells are a whole 4×4, and 25 a 5×5, unless they stand with others that have higher digits.
        words = {cell for row in rows[at : at + width] if len(row.cells) == width for cell in row.cells}
        if all(word in "012345"[: SIZE_OF[width] + 1] or is_blank(word) for word in words):
            return 1
    following = [len(row.cells) for row in rows[at : at + 4]]
    usual = max(following, key=following.count)
    if usual in SIZES:
        return usual
    wrapped = [cells // width for cells in SIZE_OF if cells % width == 0 and cells // width == len(rows)]
    return wrapped[0] if wrapped else 1 if width > max(SIZES) else max(SIZES)


def _is_heading(rows: list[Row], at: int) -> bool:
    """A number above wider rows, such as how many puzzles follow."""
    cells = rows[at].cells
    wider = at + 1 < len(rows) and len(rows[at + 1].cells) >= len(cells) + 3
    return len(cells) <= 6 and (wider or len(rows) == 1) and all(map(str.isdigit, cells))


def _miscounted(rows: list[Row]) -> InputError:
    widths = [len(row.cells) for row in rows]
    usual = max(widths, key=lambda width: (widths.count(width), width in SIZES))
    odd = next((row for row in rows if len(row.cells) != usual), None)
    if odd:
        return wrong_count(sum(widths), odd.line, f", {len(odd.cells)} of them in this row")
    return wrong_count(sum(widths), rows[0].line, f" in {len(rows)} rows of {usual}")


def _without_rules(rows: list[Row]) -> list[Row]:
    """A line of dashes is an empty row only where dashes are empty cells, and it is as wide as the rest."""
    filled = [row for row in rows if row.kind != Kind.BLANK]
    blanks = {cell[0] for row in filled for cell in row.cells if is_blank(cell) and cell not in ("", "-1")}
    widths = {len(row.cells) for row in filled}

    def is_rule(row: Row) -> bool:
        character, width = row.cells[0][0], len(row.cells)
        if not filled:
            return character != "." or (width not in SIZE_OF and width not in SIZES)
        fits = width in widths or (character == "." and width in SIZES)
        return not (fits and character in {".", *blanks})

    return [row for row in rows if row.kind != Kind.BLANK or not is_rule(row)]


def _without_margins(rows: list[Row]) -> list[Row]:
    """Decide which empty fields of a spreadsheet are cells, and which only lie around the grid."""
    if not any(row.kind == Kind.SHEET for row in rows):
        return rows
    filled = [row for row in rows if any(row.cells)]
    if not filled:
        return []
    width = max(len(row.cells) for row in filled)
    if all(len(row.cells) == width for row in rows) and width in SIZES and len(rows) % width == 0:
        return rows
    words = {cell for row in filled for cell in row.cells if cell}
    if any(map(is_blank, words)) or ("0" in words and not any(map(str.isalpha, words))):
        return [replace(row, cells=[cell for cell in row.cells if cell]) for row in filled]
    if width in SIZE_OF and width > 16:
        return filled

    used = [column for row in filled for column, cell in enumerate(row.cells) if cell]
    left, right = min(used), max(used) + 1
    if width in SIZES or right - left not in SIZES:
        left, right = 0, width - (width - 1 in SIZES and right < width)
    size = right - left
    spanned = [row for row in rows if filled[0].line <= row.line <= filled[-1].line]
    if len(rows) % size:
        rows = next((each for each in (spanned, filled) if len(each) % size == 0), rows)
    # Editors trim the tabs at the end of a line.
    return [replace(row, cells=(row.cells + [""] * width * row.tabbed)[left:right]) for row in rows]
