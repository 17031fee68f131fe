"""The body of a DIMACS-like file as one array of numbers.

numpy does the work a block at a time: that keeps up with a parser in C, and there is nothing to compile.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats.header import HEADER
from solvers.formats.text import quoted
from solvers.formula import MAX_WEIGHT

MARK = -(2**63)  # stands for the `h` or `w` that starts a line

_PLAIN = b"0123456789- \t\n"
_SAFE_DIGITS = 18
_COMMENT = re.compile(r"\n[ \t]*[cC#].*")
_LATE_COMMENT = re.compile(r"(?<![^ \t\n])0[ \t]+[cC#].*")
_END = re.compile(r"\n[ \t]*%.*")
_SIGN = re.compile(r"(?<!\S)[+–—](?=[0-9])")  # word processors turn a minus into a dash


@dataclass(frozen=True)
class Numbers:
    values: Array
    firsts: Array  # for each line that has numbers, the index of its first
    lines: Array  # and that line's number in the file

    def line_of(self, index: int) -> int:
        return int(self.lines[np.searchsorted(self.firsts, index, "right") - 1])

    def error(self, cause: str, index: int) -> InputError:
        return InputError(cause, self.line_of(index))

    def without(self, start: int, stop: int) -> "Numbers":
        """All but `values[start:stop]`, which begins a line."""
        kept = (self.firsts < start) | (self.firsts >= stop)
        if stop < len(self.values) and stop not in self.firsts:
            raise self.error("the clauses should start on a new line", stop)
        firsts = self.firsts[kept]
        firsts[firsts >= stop] -= stop - start
        return Numbers(np.delete(self.values, slice(start, stop)), firsts, self.lines[kept])


def scan(
    blocks: Iterable[str], line: int, warnings: list[str], letter: str = "", top: int | None = None
) -> Numbers:
    """Read blocks that start at `line`. MARK stands for the `letter`, and for a `top` beyond 64 bits."""
    parts = [Numbers(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.int32))]
    count = 0
    for first_line, data in _without_comments(iter(blocks), line, warnings):
        part = _scan_block(data, first_line, letter, top)
        parts.append(Numbers(part.values, part.firsts + count, part.lines))
        count += len(part.values)
    return Numbers(
        np.concatenate([part.values for part in parts]),
        np.concatenate([part.firsts for part in parts]),
        np.concatenate([part.lines for part in parts]),
    )


def _without_comments(blocks: Iterator[str], line: int, warnings: list[str]) -> Iterator[tuple[int, bytes]]:
    """Each block's first line number and its bytes between two added line ends, up to a `%` line."""
    for block in blocks:
        text, end = f"\n{block}\n", None
        if _has_words(text):
            text = _COMMENT.sub("\n", text)
            if end := _END.search(text):
                text, rest = text[: end.start() + 1], text[end.end() :]
                if any(_COMMENT.sub("", f"\n{more}").strip("0 \t\n") for more in (rest, next(blocks, ""))):
                    at = line + text.count("\n") - 1
                    warnings.append(f"line {at}: '%' ends the formula, so the text after it was not read")
            if _has_words(text, b"h"):
                text = _SIGN.sub(lambda sign: "-" * (sign[0] != "+"), _LATE_COMMENT.sub("0", text))
        yield line, text.encode()
        if end:
            return
        line += block.count("\n")


def _has_words(text: str, allowed: bytes = b"") -> bool:
    return bool(text.encode().translate(None, _PLAIN + allowed))


def _scan_block(data: bytes, line: int, letter: str, top: int | None) -> Numbers:
    letters = (letter + letter.upper()).encode()
    characters = np.frombuffer(data, np.uint8)
    solid = characters > ord(" ")
    edges = np.flatnonzero(solid[1:] != solid[:-1]) + 1
    starts, stops = edges[::2], edges[1::2]
    lengths, initials = stops - starts, characters[starts]
    negative = initials == ord("-")
    marked = (initials | 32) == ord(letter or "\0")
    # Every character that is no digit or space must be a number's sign, or the letter on its own.
    others = len(data.translate(None, b"0123456789 \t\n"))
    if others != np.count_nonzero(negative & (lengths > 1)) + np.count_nonzero(marked & (lengths == 1)):
        raise _first_fault(data.decode(), line, letter)

    digits = data.translate(bytes.maketrans(letters, b"0" * len(letters))) if marked.any() else data
    values = np.fromstring(digits, np.int64, len(starts), sep=" ") if len(starts) else starts
    values[marked] = MARK
    for index in np.flatnonzero(lengths > _SAFE_DIGITS):
        word = data[starts[index] : stops[index]].decode()
        if len(word) <= 100 and abs(int(word)) <= MAX_WEIGHT:
            values[index] = int(word)
        elif len(word) <= 100 and top is not None and int(word) >= top:
            values[index] = MARK
        else:
            at = line + data.count(b"\n", 1, starts[index])
            raise InputError(f"{quoted(word)} is beyond the limit of 64 bits", at)

    before_line = np.searchsorted(starts, np.flatnonzero(characters == ord("\n")))
    filled = np.flatnonzero(np.diff(before_line))
    is_narrow = not marked.any() and lengths.max(initial=0) <= 9
    return Numbers(
        values.astype(np.int32) if is_narrow else values,
        before_line[filled].astype(np.int32),
        (filled + line).astype(np.int32),
    )


def _first_fault(text: str, line: int, letter: str) -> InputError:
    good = f"-?[0-9]+|{letter}" if letter else "-?[0-9]+"
    fault = re.search(rf"(?<=[ \t\n])(?!(?:{good})[ \t\n])[^ \t\n]+", text, re.IGNORECASE | re.ASCII)
    assert fault is not None
    line += text.count("\n", 1, fault.start())
    if HEADER.match(text, text.rfind("\n", 0, fault.start()) + 1):
        return InputError("a header in the middle of the formula; there can be one, before the clauses", line)
    return InputError(f"expected a whole number, not {quoted(fault[0])}", line)
