"""Logic puzzles from any text that holds them: our own format, English, or JSON lines of English."""

import json
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from puzzles.einstein import saved
from puzzles.einstein.english import layout
from puzzles.einstein.english.language import is_english
from puzzles.einstein.english.reader import read_puzzle
from puzzles.einstein.puzzle import Puzzle
from solvers.errors import InputError
from solvers.formats.text import clean, naming, read_blocks
from solvers.progress import Progress, unwatched

MAX_CHARACTERS = 20_000_000
MAX_LINE = 200_000
_JSON = re.compile(r'\s*\{\s*"')
_TEXT_KEYS = ("puzzle", "question", "text", "description", "input", "prompt")


def read(path: str | os.PathLike[str], progress: Progress = unwatched) -> list[Puzzle]:
    with naming(path):
        return parse(load(path), progress)


def load(path: str | os.PathLike[str]) -> str:
    """A file's text, refused as soon as it is too long."""
    blocks, length = [], 0
    with naming(path):
        for block in read_blocks(path):
            blocks.append(block)
            _check_length(length := length + len(block))
    return "".join(blocks)


def parse(text: str, progress: Progress = unwatched) -> list[Puzzle]:
    puzzles = []
    for entry in entries(text, progress):
        if isinstance(entry, InputError):
            raise entry
        puzzles.append(entry)
    return puzzles


def entries(text: str, progress: Progress = unwatched) -> Iterator[Puzzle | InputError]:
    """Each puzzle, or what is wrong with it, so that one bad puzzle does not hide the others."""
    _check_length(len(text))
    readers = _readers(clean(text))
    if not readers:
        raise InputError("there is no puzzle in this text")
    for at, (line, reader) in enumerate(readers):
        progress(at / len(readers))
        try:
            yield reader()
        except InputError as error:
            yield InputError(error.cause, error.line or (line if len(readers) > 1 else None))


def resembles(text: str) -> bool:
    """Whether the start of a text looks like a logic puzzle rather than a formula or a Sudoku."""
    head = clean(text[:20_000])
    if saved.HEADER.search(head):
        return True
    prose = "\n".join(
        line for line in head.split("\n") if not re.match(r"\s*(c\b|#(?!#* [A-Z])|%|//|<)", line)
    )
    verbs = re.findall(r"\b(?:is|was|are|were|lives?|has|owns|keeps|drinks)\b|[=!]=", prose, re.IGNORECASE)
    lists = re.findall(r"(?m)^[^:\n]{1,120}[^\W\d][*` ]*: [^,\n]{1,100},", prose)
    sentences = re.findall(r"(?m)[^\W\d] \S+[.?](?:\s|\\n|$)", prose)
    if len(sentences) >= 3 and len(prose.split()) >= 15 and is_english(prose):
        return True
    return len(lists) >= 2 or (len(verbs) >= 2 and len(lists) + len(sentences) >= 2)


def is_prose(text: str) -> bool:
    """Whether it is meant for the English reader, and not in our own format or JSON."""
    return bool(text.strip()) and not saved.HEADER.search(text) and not _JSON.match(text)


def _check_length(characters: int) -> None:
    if characters > MAX_CHARACTERS:
        raise InputError(f"a file of logic puzzles has at most {MAX_CHARACTERS:,} characters")


def _readers(text: str) -> list[tuple[int, Callable[[], Puzzle]]]:
    """For each puzzle, its first line and a function that reads it."""
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_LINE:
            raise InputError(f"a line has at most {MAX_LINE:,} characters", number)
    if starts := [at for at, line in enumerate(lines) if saved.HEADER.match(line)]:
        return [
            (start + 1, partial(saved.parse, "\n".join(lines[start:end]), start + 1))
            for start, end in pairwise([*starts, len(lines)])
        ]
    if _JSON.match(text):
        return [
            (number, partial(_from_json, line, number))
            for number, line in enumerate(lines, 1)
            if line.strip()
        ]
    return [(line, partial(_from_english, each, line)) for line, each in layout.split(text)]


def _from_english(text: str, first_line: int) -> Puzzle:
    try:
        return read_puzzle(text)
    except InputError as error:
        raise InputError(error.cause, error.line and error.line + first_line - 1) from None


def _from_json(line: str, number: int) -> Puzzle:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        raise InputError("this line is not a whole JSON object", number) from None
    fields = {key.casefold(): value for key, value in record.items()} if isinstance(record, dict) else {}
    text = next((fields[key] for key in _TEXT_KEYS if isinstance(fields.get(key), str)), "")
    if not text.strip():
        raise InputError("this JSON object has no text under “puzzle”", number)
    try:
        puzzle = read_puzzle(clean(text))
    except InputError as error:
        raise InputError(error.cause, number) from None
    return replace(puzzle, title=puzzle.title or " ".join(str(fields.get("id", "")).split()))
