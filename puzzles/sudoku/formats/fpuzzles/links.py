"""Links that hold a whole puzzle, however they were damaged on the way; and those that only name one."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any
from urllib.parse import unquote

from puzzles.sudoku.formats.fpuzzles import lzstring, sudokupad
from solvers.errors import InputError
from solvers.formats.text import quoted
from solvers.progress import Progress
from solvers.wording import counted

_PREFIX = "(?:fpuzzles|fpuz|scl|ctc)"
_START = re.compile(
    rf"""(?: [?&]load=
           | (?:sudokupad|crackingthecryptic)[\w.:/?=\\-]{{0,60}}?[/=]{_PREFIX}
           | (?<![\w+/%]){_PREFIX}?(?=N4Ig)
           | /{_PREFIX}(?=N4Ig)
         )(?=[A-Za-z0-9+/%\\ ]{{24}})""",
    re.VERBOSE,
)
_NAMED = re.compile(
    r"(?:https?://)?(?:[\w-]{1,30}\.){0,3}"
    r"(?:sudokupad\.(?:app|com)|crackingthecryptic\.com|f-puzzles\.com|tinyurl\.com|bit\.ly)/\S+|sudokupad://\S+"
)
_DATA = re.compile(r"[A-Za-z0-9+/]*")
_CELLS = re.compile(r"[0-9.]")
_MOST_REPAIRS = 200  # attempts
_NEAR = 60  # characters, within which damage shows


def recognises(text: str) -> bool:
    """A link to a server may also be a remark on a puzzle that is written out."""
    return bool(_START.search(text) or (_NAMED.search(text) and not _has_cells(text)))


def contents(text: str, progress: Progress) -> Iterator[tuple[int, Any]]:
    """The line of each link, and the data in it."""
    starts = list({found.end(): found for found in _START.finditer(text)}.values())
    if not starts and (named := _NAMED.search(text)):
        raise InputError(_refusal(named[0]), text.count("\n", 0, named.start()) + 1)
    line, counted_to = 1, 0
    for start, following in pairwise([*starts, None]):
        assert start is not None
        progress(start.start() / len(text))
        line, counted_to = line + text.count("\n", counted_to, start.start()), start.start()
        try:
            yield line, _unpacked(text[start.end() : following.start() if following else None])
        except InputError as error:
            raise InputError(error.cause, line) from None


def unread(text: str) -> list[str]:
    """Warnings about what else the text holds."""
    warnings = []
    if named := [link for link in _NAMED.findall(text) if not _START.search(link)]:
        warnings.append(f"{counted(len(named), 'link')} could not be read: {_refusal(named[0])}")
    if _has_cells(text):
        warnings.append("the digits beside the links were not read")
    return warnings


def to_sudokupad(data: object) -> str:
    packed = lzstring.compress(json.dumps(data, separators=(",", ":"), ensure_ascii=False))
    return "https://sudokupad.app/fpuzzles" + packed.replace("//", "%2F%2F")  # some sites collapse them


def _has_cells(text: str) -> bool:
    words = [
        word
        for word in _NAMED.sub("", text).split()
        if not (len(word) > 30 and word.strip("0123456789.,\"'"))
    ]
    return sum(len(_CELLS.findall(word)) for word in words if not any(map(str.isalpha, word))) >= 16


def _refusal(link: str) -> str:
    shown = quoted(link.partition("://")[2] or link)
    if re.search(r"[/=]scf\S{12}", link):
        return (
            f"{shown} is in SudokuPad's compact scf form, which cannot be read; use an fpuzzles or scl link"
        )
    return (
        f"the link {shown} only names a puzzle on a server, and satgui uses no network; "
        "use a long link, which holds the puzzle itself"
    )


def _unpacked(tail: str) -> Any:
    """Queries turn + into a space, mail wraps lines, and some sites make one slash of two."""
    tail = unquote(unquote(tail)).replace("\\", "").replace("-", "/")
    joined = re.sub(r"\n[> \t]*", "", tail).replace(" ", "+")
    found = _DATA.match(joined)
    waiting = [(found[0] if found else "", 0)]
    for _ in range(_MOST_REPAIRS):
        if not waiting:
            break
        data, repaired_to = waiting.pop()
        try:
            text, place = lzstring.decompress(data)
        except lzstring.DamageError as damage:
            place = damage.place
        else:
            with suppress(ValueError, RecursionError):
                return json.loads(text, strict=False)
            with suppress(InputError):
                return sudokupad.unshortened(text)
        slashes = [
            at for at in range(max(repaired_to, place - _NEAR), min(place + 1, len(data))) if data[at] == "/"
        ]
        waiting += [(f"{data[:at]}/{data[at:]}", at + 1) for at in slashes]
    raise InputError("the link is cut short or damaged")
