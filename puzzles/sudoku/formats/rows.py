"""What one line of a text is: a whole puzzle, a row of a grid, a frame or prose."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from itertools import groupby, takewhile

from puzzles.sudoku.formats.cells import BLANKS, SIZE_OF, SIZES, is_blank
from puzzles.sudoku.formats.companions import regions_in
from puzzles.sudoku.formats.positions import PENCILLED
from solvers.errors import InputError

_COMMENT = re.compile(r"#(?![A-Z]+[/!?])|//|^\s*%|^\s*;(?=.*[A-Za-z]{2})")  # but not a sheet's #N/A
_SEPARATORS = re.compile(r"""[\s,;:|!+/\\=\[\](){}"'`‘’“”─-╿]+""")
_BAR = re.compile("[|!│║┃]")
_CELL = re.compile(r"-1|[0-9]{1,2}|[A-Za-z]|([._*?-])\1?|")
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+(?!0[0-9])[0-9]{2,3}", re.IGNORECASE)
_WHOLE = re.compile(r"(?<=[0-9])(?:[.,]0+)?(?:[eE]\+00)?$")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}[./][0-9]{1,2}[./]20[0-9]{2}")
_LOOKALIKES = str.maketrans("０１２３４５６７８９．，", "0123456789.,") | str.maketrans(
    {"…": "...", "·": ".", "•": ".", "–": "-", "—": "--", "−": "-"}
)
_PLAIN = frozenset("0123456789" + BLANKS)
_LONG = 30  # no row has this many cells


class Kind(Enum):
    CELLS = auto()
    SHEET = auto()  # fields, some of them empty
    BLANK = auto()  # one blank character over and over: an empty row, or a rule between bands
    PROSE = auto()


@dataclass(frozen=True)
class Row:
    line: int
    kind: Kind
    cells: list[str]
    text: str = ""  # prose, or the words beside a puzzle
    tabbed: bool = False
    stacks: tuple[int, ...] = ()  # how many cells stand between one bar and the next
    beside: tuple[str, ...] = ()  # the other words on the line of a whole puzzle


def row_of(line: str, number: int) -> Row | None:
    """None for a comment, a frame or an empty line."""
    if cells := _pencilled(line if "|" in line else _COMMENT.split(line, 1)[0]):
        return Row(number, Kind.CELLS, cells, stacks=_stacks(line, cells, cells))
    line, *comment = _COMMENT.split(line, 1)
    line = line.translate(_LOOKALIKES)
    words = [word for word in _SEPARATORS.split(line) if word]
    if fields := _fields(line):
        return Row(number, Kind.SHEET if "" in fields else Kind.CELLS, fields, tabbed="\t" in line)
    if not any(map(str.isalnum, line)):
        return _without_digits(line, words, number)
    if _ROUNDED.search(line) and not any(map(_is_puzzle, words)):
        raise InputError(
            "a spreadsheet has rounded the puzzle as a number; format its column as text", number
        )
    if puzzle := _puzzle_among(words):
        _require_no_other(puzzle, line, number)
        words.remove(puzzle)
        return Row(number, Kind.CELLS, list(puzzle), "".join(comment).strip(), beside=tuple(words))
    cells = _cells_among(words)
    if _is_prose(cells) or _DATE.fullmatch(line.strip()):
        return Row(number, Kind.PROSE, [], " ".join(line.strip(' \t,;"').split()))
    beside = ("".join(words)[len("".join(cells)) :],)
    return Row(number, Kind.CELLS, cells, stacks=_stacks(line, words, cells), beside=beside)


def _pencilled(line: str) -> list[str]:
    """The cells of a row, or of a whole board, that lists candidates."""
    words = [word for word in _SEPARATORS.split(line) if word]
    if len(words) not in (4, 5, 6, 7, 8, 9, 81) or not all(map(PENCILLED.fullmatch, words)):
        return []
    lists = [[digit for digit in word if digit.isdigit()] for word in words]
    # Digits in groups, as in 58 214 937, are a row of their own. So are a few lines of a small board.
    ordered = all(each == sorted(each) for each in lists) or len(words) >= 9
    fits = all(len(set(each)) == len(each) and int(max(each)) <= len(words) for each in lists)
    return words if fits and ordered and any(len(word) > 1 for word in words) else []


def _stacks(line: str, words: list[str], cells: list[str]) -> tuple[int, ...]:
    parts = [part for part in _BAR.split(line) if part.strip()]
    if len(parts) == 1:
        parts = words if cells != words else re.split(r"(?<=\S) {2,}(?=\S)", line) if len(cells) < 10 else []
    groups = [[word for word in _SEPARATORS.split(part) if word] for part in parts]
    return tuple(len(group) if cells == words else len("".join(group)) for group in groups)


def _fields(line: str) -> list[str]:
    """The cells of a row from a spreadsheet or a table, where an empty field may be an empty cell."""
    for delimiter in "\t;,|":
        inner = line.strip().removeprefix("|").removesuffix("|") if delimiter == "|" else line
        if delimiter in inner:
            fields = [_WHOLE.sub("", field.strip(" \"'")) for field in inner.split(delimiter)]
            # Bars also part the boxes of a small grid, and rule the head of a table.
            enough = len(fields) >= min(SIZES) or delimiter == "\t"
            odd = [field for field in fields if not _CELL.fullmatch(field)]
            if (
                len(odd) == 1
                and len(fields) in SIZES
                and len(fields) >= 9
                and any(map(str.isdigit, fields))
                and len(odd[0]) < 16
            ):
                return fields  # so that the message names the cell
            if enough and not odd and "--" not in fields:
                heading = "".join(fields).upper() in "ABCDEFGHI" and len(fields) < 11 and any(fields)
                return [] if heading else fields
    return []


def _without_digits(line: str, words: list[str], number: int) -> Row | None:
    characters = set("".join(words))
    if "+" in line or not characters or not characters <= set(BLANKS) or len(characters) > 1:
        return None
    spaced = len(words) >= min(SIZES) and all(len(word) <= 2 for word in words)
    cells = words if spaced else list("".join(words))
    return Row(number, Kind.BLANK, cells, stacks=_stacks(line, words, cells))


def _is_puzzle(word: str) -> bool:
    """Whether a word is all the cells of a puzzle, or was meant to be."""
    plain = sum(map(_PLAIN.__contains__, word))
    if len(word) >= 140:
        return word.isascii() and (word.isupper() or word.islower() or plain > len(word) / 2)
    return len(word) >= _LONG and plain >= 0.8 * len(word) and any(map(str.isalnum, word))


def _puzzle_among(words: list[str]) -> str:
    """The puzzle on a line that may also hold its solution, a name and ratings."""
    long = [word for word in words if _is_puzzle(word)]
    if not long and not any(len(word) > 16 and set(word) <= _PLAIN for word in words):
        long = [word for word in words if len(word) == 16 and set(word) <= set("01234" + BLANKS)]
    longest = max(map(len, long), default=0)
    long = [word for word in long if len(long) == 1 or not regions_in(word, None)]
    # A spreadsheet drops leading zeros, and the short puzzle must not be passed over for its solution.
    long = [word for word in long if len(word) > longest / 2]
    return next(
        (word for word in long if any(c == "0" or is_blank(c) for c in word)), long[0] if long else ""
    )


def _require_no_other(puzzle: str, line: str, number: int) -> None:
    """A full board beside a code that we cannot read is that code's solution, not a puzzle."""
    if "0" not in puzzle and not any(map(is_blank, puzzle)):
        for field in line.split():
            if len(field) >= len(puzzle) > _LONG and puzzle not in field and not regions_in(field, number):
                raise InputError(f"the puzzle that starts {field[:12]!r} is in an unknown format", number)


def _cells_among(words: list[str]) -> list[str]:
    """The words if each is a cell, or else their characters. After a whole puzzle, a remark may follow."""
    leading = list(takewhile(_CELL.fullmatch, words))
    if len(leading) == len(words) >= min(SIZES) or (len(leading) in SIZE_OF and len(leading) > _LONG):
        return leading
    cells: list[str] = []
    for word in words:
        remark = word[0].isalpha() or re.fullmatch(r"[0-9]{1,2}\.[0-9]", word)
        if remark and len(cells) == 81 and set(cells) <= _PLAIN and sum(map(len, words)) < 144:
            break
        cells += word
    return cells


def _names_regions(letters: str) -> bool:
    """As AAABBBCCC does."""
    size = SIZE_OF.get(len(letters), len(letters))
    early = all(0 <= ord(letter) - ord("a") < size for letter in letters.lower())
    runs = len(list(groupby(letters)))
    return size in SIZES and early and (letters.isupper() or letters.islower()) and runs < 0.8 * len(letters)


def _is_prose(cells: list[str]) -> bool:
    """Rows of the larger boards have letters too, but in one case, and none of them twice."""
    others = [cell for cell in cells if cell not in _PLAIN and not cell.isdigit() and not is_blank(cell)]
    if len(cells) < min(SIZES):
        return True
    if not others or set(others) <= {"x", "X"}:
        return False
    if len(cells) - len(others) >= 2 * _LONG > 2 * len(others):
        return False
    letters = "".join(others)
    if len(letters) == len(cells) and _names_regions(letters):
        return False
    if len(cells) in (144, 256, 625):
        return not (letters.isalpha() and (letters.isupper() or letters.islower()))
    if len(cells) in SIZES and len(others) == 1 and not others[0] == cells[0] in "IEie":
        return False  # a slip of the finger, which gets its own message; moves of Simple Sudoku begin so
    one_case = letters.isascii() and letters.isalpha() and (letters.isupper() or letters.islower())
    if len(cells) not in SIZES or len(cells) < 10 or not one_case:
        return True
    return max(letters.upper()) > chr(ord("A") + len(cells) - 1) or len(set(letters)) < len(letters) - 1
