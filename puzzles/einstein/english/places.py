"""Phrases that name a position, such as "the third house", or a class of them, such as "at an end"."""

import re
from collections.abc import Iterator

from puzzles.einstein.english.logic import HOLE, Form, same
from puzzles.einstein.english.words import PLACES
from puzzles.einstein.puzzle import POSITION, Item, Puzzle
from puzzles.einstein.scales import scale_of

_ROW = r"(?: (?:of|in) (?:the|a|this) [a-z]+)?"
_FAR = "(?:far|extreme|very|farthest|furthest)"
# "The second house to the left of Ann" and "the second oldest" name no position.
_RELATIVE = (
    r"(?! (?:\w+ )?(?:(?:to|on|from) the (?:left|right) of|after|before)| names?\b| \w+est\b| most| least"
    r"| last| (?:to|from) (?:the )?last)"
)


def position_phrases(line: str, puzzle: Puzzle) -> Iterator[tuple[int, int, Form]]:
    """The start, end and meaning of each phrase in a line of tokens, counted in tokens. They may overlap."""
    size = puzzle.size
    noun = f"(?:{PLACES}|{re.escape(puzzle.place.casefold())})"
    line = re.sub(rf"\b({noun}s?|number) one\b", r"\1 1", line.rstrip())
    for pattern, form in _fixed_phrases(noun, puzzle).items():
        for match in _search(pattern, line):
            yield *_span(match), form
    origin = (
        r"(?: (?:from|on|counting from) the (?P<side>left|right|front|back|rear|end|top|bottom)"
        r"(?: end| side)?(?! of))?"
    )
    numbered = (
        rf"(?P<number>\d\d?)th{_RELATIVE}(?: {noun}| one| [a-z]+(?= from the))?{origin}",
        rf"(?:{noun}s? (?:number |numbered |no )?|number |no )(?P<number>\d\d?){origin}",
        rf"(?:(?<=\d or )|(?<=\d nor )|(?<=\d , )|(?<=\d and ))(?P<number>\d\d?){origin}(?= ,| or| and|$)",
        r"(?P<number>\d)th (?:to |from (?:the )?)?(?P<side>last)",
    )
    backward = ("right", "back", "rear", "end", "last", "top" if puzzle.order == "lower" else "bottom")
    for pattern in numbered:
        for match in _search(pattern, line):
            number = int(match["number"])
            if 1 <= number <= size and (match["side"] or _counts_from_one(puzzle)):
                yield *_span(match), _at(size - number if match["side"] in backward else number - 1)
    for match in _search(
        r"(?:one of the |among the )?(?P<end>1th|last|top|bottom) (?P<number>\d)(?: [a-z]+s)?", line
    ):
        count = int(match["number"])
        if 1 < count < size:
            run = range(size - count, size) if match["end"] in backward else range(count)
            yield *_span(match), Form("among", (HOLE, *(Item(POSITION, at) for at in run)))


def _fixed_phrases(noun: str, puzzle: Puzzle) -> dict[str, Form]:
    size = puzzle.size
    first, last = _at(0), _at(size - 1)
    anywhere = {
        rf"(?:an )?odd (?:numbered )?{noun}s?|odd numbered|an odd number|odd(?= ,| and| but| ?$)": Form(
            "odd", (HOLE,)
        ),
        rf"(?:an )?even (?:numbered )?{noun}s?|even numbered|an even number|even(?= ,| and| but| ?$)": Form(
            "even", (HOLE,)
        ),
    }
    if puzzle.ring:
        return anywhere
    top, bottom = (last, first) if puzzle.order == "lower" else (first, last)
    return anywhere | {
        rf"{_FAR} left or (?:on )?(?:the )?{_FAR} right"
        r"|(?:(?:one|either|any) of the (?:2 )?|either |an |one |(?<=the ))(?:extreme |far )?ends?"
        rf"(?: {noun}s?)?{_ROW}"
        rf"|(?:corner|outermost|outer) {noun}|(?<=on the )(?:border|edge|outside){_ROW}"
        r"|(?:one of the )?extremes|one of the corners": Form("end", (HOLE,)),
        rf"(?:very |exact )?(?:middle|center|central)(?! names?\b)(?: {noun}| one)?{_ROW}(?! of)": (
            _at(size // 2) if size % 2 else Form("middle", (HOLE,))
        ),
        **{
            rf"(?:{_FAR} (?:to the |on the )?{side}(?: hand)?(?: end| side)?|{side}(?: hand)? end"
            rf"|{side} ?most)"
            rf"{_ROW}(?! of)": form
            for side, form in (("left", first), ("right", last))
        },
        rf"(?:last|final)(?! but){_RELATIVE}(?: {noun}| one)?(?: on the right(?! of))?": last,
        r"(?:next to last|next to the last|penultimate|last but one)": _at(size - 2),
        rf"(?:(?<=at the )|(?<=in the ))(?:very )?(?:front|head|beginning|start){_ROW}(?! of)": first,
        rf"(?:(?<=at the )|(?<=in the ))(?:very )?(?:back|rear){_ROW}(?! of)": last,
        rf"(?<=the )(?:very )?(?:top|topmost|uppermost){_ROW}(?! of| \d)": top,
        rf"(?<=the )(?:very )?(?:bottom|ground(?= floor)){_ROW}(?! of)": bottom,
    }


def _counts_from_one(puzzle: Puzzle) -> bool:
    """Among floors 2 to 5, "the third floor" is a value, and not the third position."""
    if puzzle.anchor is None:
        return True
    numbers = scale_of(puzzle.categories[puzzle.anchor].values).numbers
    return numbers == tuple(range(1, puzzle.size + 1))


def _at(position: int) -> Form:
    return same(HOLE, Item(POSITION, position))


def _search(pattern: str, text: str) -> Iterator[re.Match[str]]:
    return re.finditer(f"(?<![^ ])(?:{pattern})(?![^ ])", text)


def _span(match: re.Match[str]) -> tuple[int, int]:
    start = match.string.count(" ", 0, match.start())
    return start, start + match[0].count(" ") + 1
