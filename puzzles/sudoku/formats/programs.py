"""The formats of other programs: OpenSudoku, and the codes that fit on a line."""

import html
import re
from collections.abc import Iterator

from puzzles.sudoku.formats import aids, solo
from puzzles.sudoku.formats.cells import SIZE_OF, puzzle_of, wrong_count
from puzzles.sudoku.model import Puzzle, Rules, classic, empty
from puzzles.sudoku.rules.areas import Cage
from puzzles.sudoku.rules.whole import DIAGONALS
from solvers.errors import InputError

_CODES = {
    "sumocue": r"""(?i:SumoCueV1)[^\s,;"']*""",
    "jsudoku": r"""\b\d[xX]\d:\w{0,4}:\w{0,4}:[^\s,;"']*""",
    "solo": solo.CODE,
    "hodoku": aids.HODOKU,
    "sudokuwiki": aids.SUDOKUWIKI,
}
CODE = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _CODES.items()))

_XML_PART = re.compile(r"<!--.*?(?:-->|\Z)|<game\b([^<>]*)(>?)|<name>([^<]*)<", re.IGNORECASE | re.DOTALL)
_XML_DATA = re.compile(r"""\sdata\s*=\s*(?:"([^"]*)"|'([^']*)')""", re.IGNORECASE)
_SUMOCUE_CELL = re.compile(r"([=+])([0-9]{1,3})J([0-9]{1,2})", re.IGNORECASE)


def is_opensudoku(text: str) -> bool:
    return "<opensudoku" in text[:4096].lower()


def opensudoku(text: str) -> Iterator[Puzzle]:
    """Only attributes matter, so no XML parser is let loose on the file's entities."""
    name, line, place = "", 1, 0
    for part in _XML_PART.finditer(text):
        line, place = line + text.count("\n", place, part.start()), part.start()
        if part[3] is not None:
            name = " ".join(html.unescape(part[3]).split())
        elif part[1] is not None:
            data = _XML_DATA.search(part[1])
            if not data or not part[2]:
                raise InputError("the game has no data, or is cut short", line)
            yield _game(html.unescape(data[1] or data[2] or ""), line, name)


def from_code(code: re.Match[str], line: int) -> Puzzle:
    """The puzzle of a match of `CODE`."""
    readers = (_sumocue, _jsudoku, solo.from_id, aids.hodoku, aids.sudokuwiki)
    try:
        return dict(zip(_CODES, readers, strict=True))[str(code.lastgroup)](code[0])
    except InputError as error:
        raise InputError(error.cause, line) from None


def _game(data: str, line: int, name: str) -> Puzzle:
    """A saved game is a version, then `value|notes|editable|` for each cell; editable ones are no givens."""
    saved = re.fullmatch(r"version: *\d+\s+(.*)", data, re.DOTALL)
    if not saved:
        return puzzle_of("".join(data.split()), line, name)
    fields = saved[1].strip().rstrip("|").split("|")
    values, notes, editable = fields[::3], fields[1::3], fields[2::3]
    givens = [value if each == "0" else "0" for value, each in zip(values, editable, strict=False)]
    puzzle = puzzle_of(givens, line, name).with_entries(dict(enumerate(puzzle_of(values, line).givens)))
    if all(re.fullmatch(r"-|0?|(?:[1-9],)+", note) for note in notes):
        marks = [(cell, int(digit)) for cell, note in enumerate(notes) for digit in re.findall("[1-9]", note)]
        return puzzle.with_marks(marks)
    return puzzle.with_warning("the game's notes are not read")


def _sumocue(code: str) -> Puzzle:
    """`=15J0` opens a cage of 15 in region 0, and `+3J0` joins that of cell 3. A cage of one is a given."""
    if rest := _SUMOCUE_CELL.sub("", code[len("SumoCueV1") :]):
        raise InputError(f"{rest[:12]!r} is no part of a SumoCue cell, such as =5J0")
    cells = [(sign, int(number), int(region)) for sign, number, region in _SUMOCUE_CELL.findall(code)]
    size = _size(len(cells))
    members = {cell: [cell] for cell, (sign, _, _) in enumerate(cells) if sign == "="}
    for cell, (sign, head, _) in enumerate(cells):
        if sign == "+":
            if head not in members:
                raise InputError(f"cell {cell} joins cell {head}, which opens no cage")
            members[head].append(cell)
    cages = [Cage(tuple(sorted(each)), cells[head][1]) for head, each in members.items() if len(each) > 1]
    givens = [
        min(number, 255) if members.get(cell) == [cell] else 0 for cell, (_, number, _) in enumerate(cells)
    ]
    regions = tuple(region for _, _, region in cells)
    return Puzzle(Rules(size, regions, tuple(cages)), bytes(givens))


def _jsudoku(code: str) -> Puzzle:
    """`3x3::k:` or `3x3:d:k:`, then for each cell 256 times its cage's total plus the cage's number."""
    box, flags, kind, *values = code.lower().rstrip(":").split(":") + [""] * (code.rstrip(":").count(":") < 2)
    if kind != "k" or flags not in ("", "d"):
        raise InputError(
            f"of JSudoku's codes only killers are read, such as 3x3::k:, not {box}:{flags}:{kind}:"
        )
    size = _size(len(values))
    if size != int(box[0]) * int(box[2]):
        raise InputError(f"found {len(values)} cells, which do not make {box} boxes")
    members: dict[int, list[int]] = {}
    for cell, value in enumerate(values):
        if not re.fullmatch(r"[0-9]{1,6}", value):
            raise InputError(f"{classic(size).cell_name(cell)} is {value[:12]!r}, which is no cage's number")
        members.setdefault(int(value), []).append(cell)
    cages = tuple(Cage(tuple(cells), value // 256) for value, cells in members.items() if value >= 256)
    return empty(classic(size).with_rules(cages + DIAGONALS if flags == "d" else cages))


def _size(cells: int) -> int:
    if cells not in SIZE_OF:
        raise wrong_count(cells, None)
    return SIZE_OF[cells]
