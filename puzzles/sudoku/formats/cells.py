"""From the words that stand for cells to digits, and back."""

import re
from collections.abc import Iterator, Sequence
from string import ascii_uppercase, digits

from puzzles.sudoku.model import Puzzle, classic
from solvers.errors import InputError
from solvers.progress import Progress

BLANKS = "._*-?"
SIZES = (4, 5, 6, 7, 8, 9, 10, 12, 16, 25)  # that a bare count of cells may stand for
SIZE_OF = {size * size: size for size in SIZES}
MAX_LINE = 20_000

_EMPTY = {"", "-1", *BLANKS, *(2 * blank for blank in BLANKS)}
_LINE = re.compile(r"^.*$", re.MULTILINE)


def numbered_lines(text: str, progress: Progress, longest: int = MAX_LINE) -> Iterator[tuple[int, str]]:
    for number, found in enumerate(_LINE.finditer(text), 1):
        if number % 1024 == 0:
            progress(found.start() / len(text))
        if found.end() - found.start() > longest:
            raise InputError(f"the line is longer than the limit of {longest:,} characters", number)
        yield number, found[0]


def is_blank(word: str) -> bool:
    return word in _EMPTY


def wrong_count(count: int, line: int | None, detail: str = "") -> InputError:
    nearest = min(SIZE_OF, key=lambda cells: abs(cells - count))
    size = SIZE_OF[nearest]
    return InputError(f"found {count:,} cells{detail}; a {size}×{size} Sudoku has {nearest}", line)


def puzzle_of(words: Sequence[str], line: int | None, title: str = "") -> Puzzle:
    """A classic puzzle from a word, or a character, for each cell."""
    if len(words) not in SIZE_OF:
        raise wrong_count(len(words), line)
    return puzzle_of_size(SIZE_OF[len(words)], words, line, title)


def puzzle_of_size(size: int, words: Sequence[str], line: int | None, title: str = "") -> Puzzle:
    words = [word.upper() for word in words]
    symbols = _symbols(words, size)
    values = {"0": 0, "00": 0, "X": 0} | dict.fromkeys(_EMPTY, 0)
    for digit, symbol in enumerate(symbols, 1):
        values[symbol] = values[symbol.zfill(2)] = digit
    rules = classic(size)
    for cell, word in enumerate(words):
        if word not in values:
            allowed = f"{size}×{size} Sudoku with {symbols[0]} to {symbols[-1]}"
            raise InputError(
                f"{rules.cell_name(cell)} is {word[:12]!r}, which is no digit of a {allowed}", line
            )
    return Puzzle(
        rules, bytes(values[word] for word in words), title, symbols if isinstance(symbols, str) else ""
    )


def as_line(digits: Sequence[int], puzzle: Puzzle) -> str:
    """The digits in the puzzle's symbols; with spaces between them if some take two figures."""
    if puzzle.size < 10 or puzzle.symbols:
        return bytes(digits).decode().translate("." + (puzzle.symbols or "123456789"))
    return " ".join(str(digit or ".") for digit in digits)


def as_grid(words: Sequence[str], size: int) -> list[str]:
    width = max(map(len, words))
    return [" ".join(word.rjust(width) for word in words[row * size :][:size]) for row in range(size)]


def _symbols(words: list[str], size: int) -> Sequence[str]:
    """How the digits are written: a string of characters, or a list of numbers."""
    used = set(words) - _EMPTY
    letters = used & set(ascii_uppercase[:size])
    from_one, from_zero = (digits + ascii_uppercase)[1 : size + 1], (digits + ascii_uppercase)[:size]
    numbers = [str(number) for number in range(size + 1)]
    if letters and used.isdisjoint(digits[1:]):
        return ascii_uppercase[:size]
    # A digit appears at most once in a row, so more zeros than rows are empty cells.
    zero_is_digit = size > 9 and 0 < words.count("0") + words.count("00") <= size
    zero_is_digit &= len(used) < len(set(words)) or len(used) == size
    if letters and size > 9:
        return from_zero if zero_is_digit and from_one[-1] not in used else from_one
    return numbers[:-1] if zero_is_digit and numbers[-1] not in used else numbers[1:]
