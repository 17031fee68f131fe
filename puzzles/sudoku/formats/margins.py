"""Takes away what stands around a posted grid: tags, remarks, and labels of rows and columns."""

import re
from collections.abc import Iterator
from string import ascii_lowercase

from puzzles.sudoku.formats.cells import SIZES
from puzzles.sudoku.formats.rows import Kind, row_of

_LONGEST = 1_000_000  # characters; a collection has no labels
_AROUND = re.compile(
    r"""\[/?(?:code|quote|b|i|u|tt|pre|font|size|color|center|spoiler|hidden)(?:=[^\]\n]{0,80})?\]
      | </?(?:pre|code|tt|br|p|div|span|b)\b[^<>\n]{0,200}>
      | ^[ \t]*(?:>[ \t]?)+ | ^[ \t]*```\w* | ```[ \t]*$ | ^[ \t]*Code:(?:[ ]Select[ ]all)?
      | ^[^\n"']{0,60}=[ \t]*(?:\"\"\"|''')\\?""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_REMARK = re.compile(
    r"(?<=[0-9.|_*-])[ \t]+(?:[\[(][^][()\n]*[^\W\d_]{2}[^][()\n]*[])]|(?:<[-=]|←).*)[ \t]*$"
)
_LABEL = re.compile(r"[\s|]*((?:row|r)? ?[0-9]{1,2}|[a-z])(?=[\s|:)│║\[,;])[:)]?[,;\t]?", re.IGNORECASE)
_WORD = re.compile(r"(?:col|c)?[0-9]+|[a-z]", re.IGNORECASE)
_NUMBERS = [str(number) for number in range(max(SIZES) + 2)]
_SEQUENCES = (list(ascii_lowercase), list(ascii_lowercase.replace("i", "")), _NUMBERS[1:], _NUMBERS)


def without_margins(text: str) -> str:
    """Lines keep their numbers."""
    if len(text) > _LONGEST:
        return text
    lines = [_without_remark(line) for line in _AROUND.sub("", text).split("\n")]
    filled = [at for at, line in enumerate(lines) if any(map(str.isalnum, line))]
    place = 0
    while place < len(filled):
        ahead = filled[place : place + max(SIZES) + 1] if _LABEL.match(lines[filled[place]]) else []
        rows = _labelled([lines[at] for at in ahead]) if ahead else []
        for at, row in zip(ahead, rows, strict=False):
            lines[at] = row
        for edge in (place - 1, place + len(rows)) if rows else ():
            if 0 <= edge < len(filled) and _is_heading(lines[filled[edge]], len(rows)):
                lines[filled[edge]] = ""
        place += len(rows) or 1
    return "\n".join(lines)


def _without_remark(line: str) -> str:
    remark = _REMARK.search(line) if len(line) < 200 else None
    return line if remark is None or _width(line[: remark.start()]) not in SIZES else line[: remark.start()]


def _labelled(lines: list[str]) -> list[str]:
    """The rows that start the lines, without their labels, if they are as many as each then has cells."""
    for sequence in _SEQUENCES:
        rows = list(_after_labels(lines, sequence))
        if len(rows) in SIZES and all(_width(row) == len(rows) for row in rows):
            following = lines[len(rows) :][:1]
            # The first column of a larger grid may count up too.
            if not (following and _width(following[0]) == _width(lines[0]) == len(rows) + 1):
                return rows
    return []


def _after_labels(lines: list[str], sequence: list[str]) -> Iterator[str]:
    rows = []
    for line, expected in zip(lines, sequence, strict=False):
        label = _LABEL.match(line)
        if label is None or re.sub(r"^(?:row|r) ?(?=[0-9])", "", label[1].lower()) != expected:
            break
        rows.append((line[label.end() :], re.compile(rf"(?<=[\s|│║]){re.escape(label[1])}[\s|]*$")))
    on_both_sides = all(again.search(row) and _width(again.sub("", row)) == len(rows) for row, again in rows)
    return (again.sub("", row) if on_both_sides else row for row, again in rows)


def _is_heading(line: str, size: int) -> bool:
    words = [word.lower().lstrip("col") or word.lower() for word in _WORD.findall(line)]
    return any(sequence[:size] in (words, list("".join(words))) for sequence in _SEQUENCES)


def _width(line: str) -> int:
    row = row_of(line, 0) if len(line) < 400 else None
    return len(row.cells) if row and row.kind != Kind.PROSE else 0
