"""The body of a DIMACS-like file as one array of numbers.

numpy does the work a block at a time: that keeps up with a parser in C, and there is nothing to compile.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats import foreign
from solvers.formats.header import HEADER, without_fractions
from solvers.formats.text import quoted
from solvers.formula import MAX_WEIGHT

MARK = -(2**63)  # stands for the `h`, `w` or `x` that starts a line

_SAFE_DIGITS = 18
_MARGIN = b" " * 24  # so that three words of eight bytes can be loaded before any number's end
_LAST_DIGITS = np.array([0x0F0F0F0F0F0F0F0F >> 8 * cut << 8 * cut for cut in range(8, -1, -1)], np.uint64)
_COMMENT = re.compile(r"\n[ \t]*[cC#].*")
_LATE_COMMENT = re.compile(r"(?<![^ \t\n])0[ \t]+[cC#].*")
_END = re.compile(r"\n[ \t]*%.*")
_SIGN = re.compile(r"(?<!\S)[+–—](?=[0-9])")  # word processors turn a minus into a dash
_GLUED_X = re.compile(r"\n[ \t]*[xX](?=-?[0-9])")
_WEIGHTS = {"h": re.compile(r"\n[ \t]*[0-9]+[.eE]\S*"), "w": re.compile(r"\n[ \t]*[wW][ \t].*")}


@dataclass(frozen=True)
class Numbers:
    values: Array
    firsts: Array  # for each line that has numbers, the index of its first
    lines: Array  # and that line's number in the file
    letters: Array = field(
        default_factory=lambda: np.zeros(0, np.uint8)
    )  # in lower case, of each letter's MARK

    def marks(self, letter: str) -> Array:
        """Where the letter is among the values."""
        if not len(self.letters):
            return np.zeros(0, np.int64)
        return np.flatnonzero(self.values == MARK)[self.letters == ord(letter)]

    def lines_of(self, indices: Array) -> Array:
        if np.array_equal(indices, self.firsts):
            return self.lines
        return self.lines[np.searchsorted(self.firsts, indices, "right") - 1]

    def line_of(self, index: int) -> int:
        return int(self.lines[np.searchsorted(self.firsts, index, "right") - 1])

    def error(self, cause: str, index: int) -> InputError:
        return InputError(cause, self.line_of(index))

    def without(self, start: int, stop: int) -> "Numbers":
        """All but `values[start:stop]`, which is the `w` line."""
        kept = (self.firsts < start) | (self.firsts >= stop)
        if stop < len(self.values) and stop not in self.firsts:
            raise self.error("the clauses should start on a new line", stop)
        firsts = self.firsts[kept]
        firsts[firsts >= stop] -= stop - start
        letters = self.letters[self.letters != ord("w")]
        return Numbers(np.delete(self.values, slice(start, stop)), firsts, self.lines[kept], letters)


def scan(
    blocks: Iterable[str], line: int, warnings: list[str], letters: str = "", top: int | None = None
) -> Numbers:
    """Read blocks that start at `line`. MARK stands for the `letters`, and for a `top` beyond 64 bits."""
    parts = [Numbers(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.int32))]
    count = 0
    for part in _parts(iter(blocks), line, warnings, letters, top):
        parts.append(replace(part, firsts=part.firsts + count))
        count += len(part.values)
    return Numbers(
        np.concatenate([part.values for part in parts]),
        np.concatenate([part.firsts for part in parts]),
        np.concatenate([part.lines for part in parts]),
        np.concatenate([part.letters for part in parts]),
    )


def _parts(
    blocks: Iterator[str], line: int, warnings: list[str], letters: str, top: int | None
) -> Iterator[Numbers]:
    """The numbers of each block, up to a `%` line."""
    for block in blocks:
        text, end = f"\n{block}\n", None
        scanned = _scan_block(text, line, letters, top)
        if scanned is None:
            text = _COMMENT.sub("\n", text)
            if end := _END.search(text):
                text, rest = text[: end.start() + 1], text[end.end() :]
                if any(_COMMENT.sub("", f"\n{more}").strip("0 \t\n") for more in (rest, next(blocks, ""))):
                    at = line + text.count("\n") - 1
                    warnings.append(f"line {at}: '%' ends the formula, so the text after it was not read")
            scanned = _scan_block(text, line, letters, top)
        if scanned is None:
            text = _respelled(text, letters)
            scanned = _scan_block(text, line, letters, top)
        if scanned is None:
            raise _first_fault(text, line, letters)
        part, line = scanned
        yield part
        if end:
            return


def _respelled(text: str, letters: str) -> str:
    """Rarer spellings as the usual ones."""
    text = _SIGN.sub(lambda sign: "" if sign[0] == "+" else "-", _LATE_COMMENT.sub("0", text))
    for letter, weights in _WEIGHTS.items():
        if letter in letters:
            text = weights.sub(lambda found: without_fractions(found[0]), text)
    return _GLUED_X.sub("\nx ", text) if "x" in letters else text


def _scan_block(text: str, line: int, letters: str, top: int | None) -> tuple[Numbers, int] | None:
    """The numbers between two added line ends, and the next block's line; None if there is anything else."""
    if "c" in text:  # a comment: not worth trying
        return None
    data = _MARGIN + text.encode()
    characters = np.frombuffer(data, np.uint8)
    is_line_end = characters == ord("\n")
    is_blank = is_line_end | (characters == ord(" ")) | (characters == ord("\t"))
    edges = np.flatnonzero(is_blank[1:] != is_blank[:-1])
    starts, stops = edges[::2] + 1, edges[1::2] + 1
    initials = characters.take(starts)
    is_negative = initials == ord("-")
    is_marked = initials > ord("9")
    found = initials[is_marked] | 32
    if len(found) and not np.isin(found, list(letters.encode())).all():
        return None
    digits = stops - starts - (is_negative | is_marked)
    # The sign is followed by digits, the letter by none, and nothing else is anything but a digit.
    if digits.sum() != np.count_nonzero(characters - ord("0") < 10) or ((digits == 0) != is_marked).any():
        return None

    line_ends = np.flatnonzero(is_line_end)
    longest = int(digits.max(initial=0))
    values = _eight_digits(data, stops, digits)
    for done in range(8, min(longest, _SAFE_DIGITS), 8):
        values += _eight_digits(data, stops - done, digits - done) * 10**done
    if longest <= 9 and not is_marked.any():
        values = values.astype(np.int32)
    else:
        values[is_marked] = MARK
    values *= 1 - 2 * is_negative.view(np.int8)
    for index in np.flatnonzero(digits > _SAFE_DIGITS):
        at = line + int(np.searchsorted(line_ends, starts[index])) - 1
        values[index] = _long_number(data[starts[index] : stops[index]].decode(), top, at)

    before_line = np.searchsorted(starts, line_ends).astype(np.int32)
    filled = np.flatnonzero(before_line[1:] != before_line[:-1]).astype(np.int32)
    return Numbers(values, before_line.take(filled), filled + line, found), line + len(before_line) - 2


def _eight_digits(data: bytes, stops: Array, digits: Array) -> Array:
    """The value of up to eight digits before each stop, loaded as one word and added up in pairs."""
    words = np.ndarray(len(data) - 7, "<u8", data, strides=(1,)).take(stops - 8)
    words &= _LAST_DIGITS.take(digits, mode="clip")
    for width, halves in ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0x00000000FFFFFFFF)):
        words *= (10**width << 8 * width) + 1
        words >>= 8 * width
        words &= halves
    return words.view("<i8")


def _long_number(word: str, top: int | None, line: int) -> int:
    if len(word) <= 100 and abs(int(word)) <= MAX_WEIGHT:
        return int(word)
    if len(word) <= 100 and top is not None and int(word) >= top:
        return MARK
    raise InputError(f"{quoted(word)} is beyond the limit of 64 bits", line)


def _first_fault(text: str, line: int, letters: str) -> InputError:
    good = "|".join(["-?[0-9]+", *letters])
    fault = re.search(rf"(?<=[ \t\n])(?!(?:{good})[ \t\n])[^ \t\n]+", text, re.IGNORECASE | re.ASCII)
    assert fault is not None
    line += text.count("\n", 1, fault.start())
    start = text.rfind("\n", 0, fault.start()) + 1
    whole_line = text[start : text.index("\n", start)]
    if HEADER.match(whole_line):
        return InputError("a header in the middle of the formula; there can be one, before the clauses", line)
    if kind := foreign.kind_of_line(whole_line):
        return foreign.refusal(kind, line)
    is_weight = any(letter in letters and each.match(f"\n{whole_line}") for letter, each in _WEIGHTS.items())
    advice = "; multiply all weights by a power of ten" if is_weight and "." in fault[0] else ""
    return InputError(f"expected a whole number, not {quoted(fault[0])}{advice}", line)
