"""The puzzles of f-puzzles and SudokuPad, as JSON or in links. Nothing here uses the network."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from puzzles.sudoku.formats.fpuzzles import links, reader, sudokupad, writer
from puzzles.sudoku.model import Puzzle
from solvers.errors import InputError
from solvers.progress import Progress

# Rows of cells that are objects. Other JSON has rows of numbers or strings.
_ROWS = re.compile(r"""["'](?:grid|cells)["']\s*:\s*\[\s*\[\s*\{""")
_SHORTENED = re.compile(r"\s*\{.*\bce:\[\[", re.DOTALL)
_SAMPLE = 200_000
_OPENING = re.compile(r"[{\[]\s*[\[{\"]")


def recognises(text: str) -> bool:
    head = text[:_SAMPLE]
    return bool(_ROWS.search(head) or _SHORTENED.match(head)) or links.recognises(head)


def parse(text: str, progress: Progress) -> Iterator[Puzzle]:
    if _SHORTENED.match(text[:_SAMPLE]):
        yield _puzzle(sudokupad.unshortened(text))
        return
    is_json = bool(_ROWS.search(text))
    warnings = [] if is_json else links.unread(text)
    for line, data in (_objects if is_json else links.contents)(text, progress):
        try:
            puzzle = _puzzle(data)
        except InputError as error:
            raise InputError(error.cause, line) from None
        yield replace(puzzle, warnings=(*puzzle.warnings, *warnings))
        warnings = []


def write(puzzles: Sequence[Puzzle]) -> str:
    """JSON, a line for each puzzle."""
    return "".join(json.dumps(writer.to_data(puzzle), separators=(",", ":")) + "\n" for puzzle in puzzles)


def link(puzzle: Puzzle, solution: Sequence[int] = ()) -> str:
    """For SudokuPad, without the player's progress. With the solution, it can tell a player who is done."""
    return links.to_sudokupad(writer.to_data(puzzle.unplayed(), solution))


def _puzzle(data: Any) -> Puzzle:
    if not _is_puzzle(data):
        raise InputError("this is neither an f-puzzles nor a SudokuPad puzzle: it has no grid of cells")
    try:
        return reader.from_data(data) if "grid" in data else sudokupad.from_data(data)
    except InputError:
        raise
    except (TypeError, ValueError, KeyError, IndexError, AttributeError, OverflowError):
        raise InputError("a part of the puzzle is not laid out as f-puzzles or SudokuPad write it") from None


def _is_puzzle(data: Any) -> bool:
    match data:
        case {"grid": [[dict(), *_], *_]} | {"cells": [[dict(), *_], *_]}:
            return True
    return False


def _objects(text: str, progress: Progress) -> Iterator[tuple[int, Any]]:
    """The puzzles in each JSON document, however deep, and the line on which it starts."""
    at, line = 0, 1
    while opening := _OPENING.search(text, at):
        progress(at / len(text))
        line += text.count("\n", at, opening.start())
        try:
            document, at = json.JSONDecoder(strict=False).raw_decode(text, opening.start())
        except json.JSONDecodeError as error:
            raise InputError(
                f"the JSON is damaged: {error.msg.lower()}", error.lineno, column=error.colno
            ) from None
        except (RecursionError, ValueError):
            raise InputError("the JSON is nested too deeply, or has a huge number", line) from None
        waiting = [document]
        while waiting:
            if _is_puzzle(part := waiting.pop()):
                yield line, part
            elif isinstance(part, dict | list):
                waiting += reversed(part.values() if isinstance(part, dict) else part)
        line += text.count("\n", opening.start(), at)
