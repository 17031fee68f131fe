"""Puzzles written as plain lines or grids, among comments, titles and ratings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from puzzles.sudoku.formats import companions, positions, programs
from puzzles.sudoku.formats.cells import SIZE_OF, SIZES, is_blank, numbered_lines, puzzle_of, wrong_count
from puzzles.sudoku.formats.companions import Grid, Regions, regions_in
from puzzles.sudoku.formats.margins import without_margins
from puzzles.sudoku.formats.rows import Kind, Row, row_of
from puzzles.sudoku.model import Puzzle, boxed, classic
from solvers.errors import InputError
from solvers.progress import Progress
from solvers.wording import counted, listed

# Most large collections are lines of this one shape, which need no further thought.
_COMMON = re.compile(r"(?=[0-9]{0,80}[0.])(?![0-8]{81})([0-9.]{81})(?:[,:;\t][0-9.,:;\t]{0,15})?\s*")
_COMMON_DIGITS = bytes.maketrans(b".0123456789", bytes([0, *range(10)]))
_SECTION = re.compile(r"\s*\[([a-z ]{3,})\]\s*", re.IGNORECASE)
# `.sud` files are made for a program that starts from an empty board, and some leave out the last row.
_SHORT_SUD = re.compile(r"(?=.*0)(?:[0-9](?:[ \t]+[0-9]){8}[ \t]*\n\s*){8}", re.DOTALL)
_MOVE = re.compile(r"\s*[IE][0-9]{3,}\s*")  # in Simple Sudoku's history
_FRAME = re.compile(r"[\s|,;]+")
_MAX_ROWS = 250_000  # with nothing between them
_PLACES = 9**3
_FEW_DIGITS = 15  # an id, a date or a rating has no more


def parse(text: str, progress: Progress) -> Iterator[Puzzle]:
    if len(text) < 1024 and _SHORT_SUD.fullmatch(text.strip() + "\n"):
        yield puzzle_of(text.split() + ["0"] * 9, 1).with_warning("found 8 rows; row 9 is taken as empty")
        return
    unused: list[int] = []
    last = None
    for puzzle in companions.joined(found_in(text, progress, unused)):
        if last:
            yield last
        last = puzzle
    if last and unused:
        lines = f"line{'s' if len(unused) > 1 else ''} {listed(list(map(str, unused)), most=4)}"
        last = last.with_warning(f"the digits on {lines} are not used")
    if last:
        yield last


def found_in(
    text: str, progress: Progress, unused: list[int] | None = None
) -> Iterator[Puzzle | Grid | Regions]:
    """Adds to `unused` the lines whose digits are no part of any grid."""
    rows: list[Row] = []  # those since the last prose or whole puzzle
    title, unused = "", [] if unused is None else unused
    for found in _items(without_margins(text), progress, unused):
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
            if _count_digits(found.text) > _FEW_DIGITS or re.search(r"(?:[0-9.] ?){9}", found.text):
                unused.append(found.line)
        else:
            title = ""
            yield found
    yield from _grids(rows, title)


def read_cells(cells: Sequence[str], line: int, title: str = "") -> Puzzle | Regions:
    if positions.are_candidates(cells):
        return positions.from_candidates(cells, line, title)
    if regions := regions_in(cells, line):
        return regions
    puzzle = puzzle_of(cells, line, title)
    if puzzle.rules.box == (1, puzzle.size):
        return puzzle.with_warning(f"no regions are given, and {puzzle.size}×{puzzle.size} has no boxes")
    return puzzle


def _items(text: str, progress: Progress, unused: list[int]) -> Iterator[Puzzle | Grid | Regions | Row]:
    nine = classic(9)
    in_puzzle = in_progress = False  # a SadMan file has [Puzzle], then sections on the game in progress
    for number, line in _with_places_joined(numbered_lines(text, progress)):
        if section := _SECTION.fullmatch(line):
            in_progress = (in_puzzle or in_progress) and section[1].lower() != "puzzle"
            in_puzzle = section[1].lower() == "puzzle"
        elif in_progress or _MOVE.fullmatch(line):
            unused += [number] if _count_digits(line) else []
        elif common := _COMMON.fullmatch(line):
            yield Puzzle(nine, common[1].encode().translate(_COMMON_DIGITS))
        elif code := programs.CODE.search(line if re.search(r"\w#", line) else line.partition("#")[0]):
            yield programs.from_code(code, number)
        elif row := row_of(line, number):
            yield _whole(row) if _is_whole(row) else row


def _with_places_joined(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """729 places for candidates, however they are spaced and wrapped, become one line of 81 lists."""
    held: list[tuple[int, str]] = []
    places = ""
    for number, line in lines:
        bare = _FRAME.sub("", line) if held or line.lstrip(" \t|")[:1] in "1.0" else "?"
        if positions.NINE_PLACES.fullmatch(bare) or (held and not any(map(str.isalnum, bare))):
            held.append((number, line))
            places += bare if any(map(str.isalnum, bare)) else ""
            if len(places) < _PLACES:
                continue
            if len(places) == _PLACES and re.search("[1-9][.0]*[1-9]", " ".join(re.findall(".{9}", places))):
                cells = [re.sub("[.0]", "", cell) for cell in re.findall(".{9}", places)]
                held = [(held[0][0], " ".join(cells))]
            elif len(places) == _PLACES:
                held = [(held[0][0], re.sub("[.0]", "", places))]
        else:
            held.append((number, line))
        yield from held
        held, places = [], ""
    yield from held


def _is_whole(row: Row) -> bool:
    """A row of a board that is too large has as many cells as a small one, but higher numbers."""
    count = len(row.cells)
    if row.kind != Kind.CELLS or count not in SIZE_OF or count <= max(SIZES):
        return False
    high = sum(
        len(cell) == 2 and cell.isdigit() and SIZE_OF[count] < int(cell) <= count for cell in row.cells
    )
    return high < 3 or (count == 81 and positions.are_candidates(row.cells))


def _whole(row: Row) -> Puzzle | Grid | Regions:
    """With what stands beside it on its line."""
    puzzle = read_cells(row.cells, row.line, row.text)
    if isinstance(puzzle, Regions):
        return puzzle
    rest = ""
    for word in row.beside:
        if len(word) == len(row.cells) and companions.solves(word, row.cells):
            continue
        if len(word) == len(row.cells) and (regions := regions_in(word, row.line)):
            puzzle = regions.given_to(puzzle)
        else:
            rest += word
    if (digits := _count_digits(rest)) > _FEW_DIGITS:
        puzzle = puzzle.with_warning(
            f"line {row.line} has {counted(digits, 'more digit')}, which are not used"
        )
    return Grid(puzzle) if puzzle.marks else puzzle


def _count_digits(text: str) -> int:
    return sum(map(str.isdigit, text))


def _grids(rows: list[Row], title: str) -> Iterator[Puzzle | Grid | Regions]:
    if all(len(row.cells) < min(SIZES) for row in rows):
        return
    rows = _without_rules(_without_empty_fields(rows))
    if len(rows) > max(SIZES) or len(rows) not in SIZES:
        _refuse_other_sizes(rows)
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
        found = read_cells(cells, first.line, first.text or (title if len(taken) > 1 else ""))
        yield Grid(_as_framed(found, taken)) if isinstance(found, Puzzle) and len(taken) > 1 else found
        at, title = at + len(taken), ""


def _refuse_other_sizes(rows: list[Row]) -> None:
    size = len(rows)
    if size > min(SIZES) and all(len(row.cells) == size for row in rows):
        sizes = listed(list(map(str, SIZES)), "or")
        raise InputError(f"this board is {size}×{size}; a plain grid is {sizes} cells wide", rows[0].line)


def _as_framed(puzzle: Puzzle, rows: list[Row]) -> Puzzle:
    """Bars show how wide the boxes are, and lines between the rows how tall."""
    size = puzzle.size
    if len(rows) != size:
        return puzzle
    gaps = [below.line - above.line for above, below in pairwise(rows)]
    edges = [0, *(at for at, gap in enumerate(gaps, 1) if gap > min(gaps)), size]
    heights = {b - a for a, b in pairwise(edges)} - {1, size}
    widths = {width for row in rows if sum(row.stacks) == size for width in row.stacks} - {1, size}
    if len(edges) > 2 and len({b - a for a, b in pairwise(edges)}) > 1:
        heights = set()  # a stray empty line
    boxes = {(height, size / height) for height in heights} | {(size / width, width) for width in widths}
    (height, width), *others = boxes or [puzzle.rules.box or (1, size)]
    if others or height % 1 or width % 1:
        barred = all(len(row.stacks) > 1 for row in rows)
        return (
            puzzle.with_warning("its frame shows no regular boxes, so the usual ones are taken")
            if barred
            else puzzle
        )
    return replace(puzzle, rules=boxed(int(height), int(width)))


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
    """A number above wider rows, such as how many puzzles follow; or the numbers of the columns."""
    cells = rows[at].cells
    if len(rows) == len(cells) + 1 and at == 0 and cells == [str(n + 1) for n in range(len(cells))]:
        return True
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


def _without_empty_fields(rows: list[Row]) -> list[Row]:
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
