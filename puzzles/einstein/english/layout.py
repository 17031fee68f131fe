"""The shape of a pasted text: its puzzles, and in each the lines, paragraphs, items and sentences.

Everything keeps its place in the original text, so that it can be shown there.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf
from statistics import median

from puzzles.einstein.english.lists import labelled, vertical_lists
from puzzles.einstein.english.words import FUNCTION_WORDS, OPERATORS, ends_sentence

_MARKER = re.compile(
    r"(?:[-*+•·‣◦▪–]\s+|(?:(?:clue|hint|fact|rule) ?)?[(#\[]?\d{1,4}(?:[.):\]]\)?|\t| -)"
    r"(?:\s+|(?=(?-i:[A-Z][a-z])))"
    r"|(?-i:\(?(?:[a-z]|[ivx]{2,4})\)\s+|[a-z]\.\s+(?=[A-Z])|\([A-Z]\)\s+))+",
    re.I,
)
_BARE_NUMBER = re.compile(r"(\d\d?) +(?=[A-Z]\w*,? \S+ \S)")
_RULE = re.compile(r"[-=_*~#]{3,}")
_NEW_PUZZLE = re.compile(r"(?:puzzle|riddle|problem) #?\d.{0,60}", re.I)
_MARKUP = re.compile(
    r"^[ \t]*(?:>[ >]*|#+ |\.?::|```.*)|::\.$|`|\*\*|__|(?<![^\s(])[*_](?=\w)|(?<=[\w.?!])[*_](?!\w)"
    r"|\\(?=[.*_-])"
    r"|\[(?=[^\][\n]{1,200}\]\()|\]\([^()\n]{0,500}\)",
    re.M,
)
_LONGEST_BLOCK = 5000


@dataclass(frozen=True)
class Block:
    """A line, or several that were one before they were wrapped."""

    start: int
    end: int
    text: str
    line: int
    marked: bool = False  # it had a number or a bullet
    heading: bool = False
    parted: bool = False  # a blank line stands before it
    indent: int = 0

    @property
    def finished(self) -> bool:
        return self.text.rstrip("\"”')")[-1:] in (".", "?", "!", ":", ";")


def split(text: str) -> list[tuple[int, str]]:
    """The first line and the text of each puzzle. A rule or a heading parts two only if each is whole."""
    chunks: list[list[Block]] = [[]]
    for line in _lines(text):
        if _RULE.fullmatch(line.text) or (_NEW_PUZZLE.fullmatch(line.text) and chunks[-1]):
            chunks.append([])
        if not _RULE.fullmatch(line.text):
            chunks[-1].append(line)
    puzzles: list[list[Block]] = [[]]
    whole = False
    for chunk in filter(None, chunks):
        listings = [labelled(line.text) is not None for line in chunk]
        has_clues = any(
            line.marked or line.text.endswith(".")
            for line, listing in zip(chunk, listings, strict=True)
            if not listing
        )
        opens = bool(_NEW_PUZZLE.fullmatch(chunk[0].text)) or sum(listings) > 1
        if whole and opens:
            puzzles.append([])
            whole = False
        whole = whole or (has_clues and (opens or any(labelled(line.text) for line in puzzles[-1][:50])))
        puzzles[-1] += chunk
    rows = text.split("\n")
    return [
        (lines[0].line, "\n".join(rows[lines[0].line - 1 : lines[-1].line])) for lines in puzzles if lines
    ]


def unmarked(text: str) -> str:
    """With spaces in place of Markdown's marks."""
    return _MARKUP.sub(lambda mark: " " * len(mark[0]), text)


def blocks(text: str) -> list[Block]:
    lines = [line for line in _lines(text) if not _RULE.fullmatch(line.text)]
    stacked = {at for first, last in vertical_lists(lines) for at in range(first, last)}
    # Only a text with full stops shows where it was wrapped. Lines that run on are of about one width.
    running = [
        len(line.text) for line in lines if not line.finished and len(line.text) > 45 and ":" not in line.text
    ]
    stops = len(re.findall(r"[a-z]\.(?:\s|$)", text))
    broken = any(not one.finished and other.text[0].islower() for one, other in pairwise(lines))
    width = median(running) if running and stops > 1 and (broken or stops > len(running)) else inf
    joined: list[Block] = []
    for at, line in enumerate(lines):
        if joined and not {at, at - 1} & stacked and _continues(joined[-1], lines, at, width):
            joined[-1] = replace(joined[-1], end=line.end, text=plain(f"{joined[-1].text}\n{line.text}"))
        else:
            joined.append(line)
    bare = unmarked(text)
    return [item for block in joined for item in _inline_items(block, bare)]


def sentences(block: Block, bare: str) -> list[Block]:
    """`bare` is the whole text, unmarked."""
    cuts = [block.start]
    for stop in re.finditer(r"([^\W_]*)[)\"”']?([.!?]+)[\"”')]*(?=\s)", bare[block.start : block.end]):
        following = bare[block.start + stop.end() : min(block.end, block.start + stop.end() + 60)]
        lower_case = block.text.islower() and len(stop[1]) > 3
        if ends_sentence(stop[1], following) or (following.strip() and (stop[2] == "?" or lower_case)):
            cuts.append(block.start + stop.end())
    return [_part(block, bare, start, end) for start, end in zip(cuts, [*cuts[1:], block.end], strict=True)]


def plain(text: str) -> str:
    """On one line, with the words that a line break had split made whole."""
    text = re.sub(
        r"([^\W\d_]+)-[ \t]*\n\s*(?=[a-z])", lambda cut: cut[1] + ("-" if cut[1] in _HYPHENATED else ""), text
    )
    return " ".join(text.split())


_HYPHENATED = ("year", "left", "right", "next", "in", "odd", "even")


def _part(block: Block, bare: str, start: int, end: int) -> Block:
    piece = bare[start:end]
    start += len(piece) - len(piece.lstrip())
    return replace(block, start=start, end=start + len(piece.strip()), text=plain(piece))


def _is_counted(text: str) -> bool:
    """Whether the numbers that open lines, with no stop after them, run 1, 2, 3 and so on."""
    found = (_BARE_NUMBER.match(line.lstrip()) for line in text.split("\n"))
    numbers = [int(each[1]) for each in found if each]
    return len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1))


def _lines(text: str) -> Iterator[Block]:
    offset, parted, counted = 0, False, _is_counted(text)
    for number, (raw, line) in enumerate(zip(text.split("\n"), unmarked(text).split("\n"), strict=True), 1):
        if _RULE.fullmatch(raw.strip()):
            line = raw
        heading = bool(re.match(r"\s*(#+ |\.?::)", raw) or re.fullmatch(r"\s*\*\*[^*.?]+\*\*:?\s*", raw))
        heading = heading and not re.search(r"[a-z] [a-z]+\.$", line.strip())  # a sentence in a comment
        line = line.rstrip()
        indent = len(line) - len(line.lstrip())
        marker = _MARKER.match(line, indent) or (_BARE_NUMBER.match(line, indent) if counted else None)
        start = marker.end() if marker else indent
        if body := line[start:].rstrip():
            kept = body if "\t" in body and labelled(body) else " ".join(body.split())
            yield Block(
                offset + start,
                offset + start + len(body),
                kept,
                number,
                bool(marker),
                heading,
                parted,
                indent,
            )
        parted = not body
        offset += len(raw) + 1


def _continues(block: Block, lines: list[Block], at: int, width: float) -> bool:
    line, last = lines[at], lines[at - 1]
    if line.marked or line.parted or line.heading or block.heading or len(block.text) > _LONGEST_BLOCK:
        return False
    if (
        "|" in line.text
        or "|" in last.text
        or (labelled(line.text) and (line.text[0].isupper() or labelled(block.text)))
    ):
        return False
    ending = re.search(r"(\w+|\S)$", last.text)
    dangling = ending is not None and (
        ending[0] in (",", "-", "(", "&")
        or ending[0] in FUNCTION_WORDS - OPERATORS - {"one", "it", "her", "him", "too"} | {"than"}
    )
    if dangling or re.search(r"\b(?:Mrs?|Ms|Dr)\.$", last.text):
        return True
    if labelled(block.text):
        return False
    run = _run(lines, at)
    if block.marked:  # the lines up to the next item belong to this one
        followed = at + len(run) < len(lines) and lines[at + len(run)].marked
        if line.indent > block.indent or (followed and not run[-1].text.endswith(":")):
            return True
    if block.finished and not (block.text.endswith(";") and line.text[0].islower()):
        return False
    closes = any(each.finished for each in run)
    wrapped = len(last.text) > max(0.8 * width, 45) and closes
    return wrapped or (not line.text[0].isupper() and (closes or block.marked or block.text[0].isupper()))


def _run(lines: list[Block], at: int) -> list[Block]:
    """This line and those that directly follow it, up to a blank line or an item."""
    end = at + 1
    while end < min(len(lines), at + 30) and not (
        lines[end].marked or lines[end].parted or lines[end].heading
    ):
        end += 1
    return lines[at:end]


def _inline_items(block: Block, bare: str) -> list[Block]:
    """A paragraph such as "Clues: 1. Ann … 2. Bob …" is several items."""
    marks: list[re.Match[str]] = []
    first = 2 if block.marked else 1
    for mark in re.compile(r"(?<=[\s])\(?(\d\d?)[.)]\s+(?=[A-Z])").finditer(bare, block.start, block.end):
        if int(mark[1]) == first + len(marks) and bare[block.start : mark.start()].rstrip()[-1:] in ".:?!;":
            marks.append(mark)
    if first + len(marks) < 3:
        return [block]
    starts, ends = (
        [block.start, *(mark.end() for mark in marks)],
        [*(mark.start() for mark in marks), block.end],
    )
    return [
        replace(_part(block, bare, start, end), marked=block.marked or start > block.start)
        for start, end in zip(starts, ends, strict=True)
    ]
