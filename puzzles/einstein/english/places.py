"""Phrases that name a position, such as "the third house", or a class of them, such as "at an end"."""

import re
from collections.abc import Iterator

from puzzles.einstein.english.words import PLACES
from puzzles.einstein.puzzle import POSITION, Item

CLASS = -2  # the category of the items that stand for a class of positions
CLASSES = ("end", "middle", "odd", "even")  # kinds of statement, by such an item's value

_END, _MIDDLE, _ODD, _EVEN = (Item(CLASS, value) for value in range(len(CLASSES)))
_ROW = r"(?: of the (?:row|street|line|block|road))?"
_FAR = "(?:far|extreme|very|farthest|furthest)"


def position_phrases(text: str, size: int, place: str) -> Iterator[tuple[int, int, Item]]:
    """The start, end and meaning of each phrase in a line of tokens, counted in tokens. They may overlap."""
    noun = f"(?:{PLACES}|{re.escape(place.casefold())})"
    side = r"(?: (?:from|on|counting from) the (?P<side>left|right)(?! of))?"
    alone = r"(?= (?:or|nor|and|,|;)(?: |$)|$| in (?:line|the (?:row|line|queue)))"
    middle = Item(POSITION, size // 2) if size % 2 else _MIDDLE
    first, last = Item(POSITION, 0), Item(POSITION, size - 1)
    classes = {
        rf"{_FAR} left or (?:on )?(?:the )?{_FAR} right"
        rf"|(?:one of the|either|an|the) ends?{_ROW}(?: {noun}s?)?|(?:one of the 2|one) ends?{_ROW}"
        rf"|(?:corner|outermost) {noun}|(?<=on the )(?:border|edge)(?! of)": _END,
        rf"(?:very |exact )?(?:middle|center|centre|central)(?: {noun}| one)?{_ROW}(?! of)": middle,
        rf"odd (?:numbered )?{noun}|{noun} with an odd number": _ODD,
        rf"even (?:numbered )?{noun}|{noun} with an even number": _EVEN,
        rf"(?:{_FAR} (?:to the )?left(?: end)?|left end|left ?most(?: {noun})?){_ROW}(?! of)": first,
        rf"(?:{_FAR} (?:to the )?right(?: end)?|right end|right ?most(?: {noun})?){_ROW}(?! of)": last,
        rf"(?:last|final) {noun}(?: on the right(?! of))?|last(?: one)?{alone}": last,
        rf"(?:2th (?:to |from (?:the )?)?last|next to last|penultimate)(?: {noun})?": Item(
            POSITION, size - 2
        ),
    }
    for pattern, item in classes.items():
        for match in _search(pattern, text):
            yield *_span(match), item
    numbered = (
        rf"(?P<number>\d\d?)th(?: {noun}| one|(?= from the)|{alone}){side}",
        rf"{noun} (?:number |no )?(?P<number>\d\d?|one){side}",
        rf"(?<=\d or )(?P<number>\d\d?){side}$",
        rf"number (?P<number>\d\d?|one){side}",
    )
    for pattern in numbered:
        for match in _search(pattern, text):
            number = 1 if match["number"] == "one" else int(match["number"])
            if 1 <= number <= size:
                yield *_span(match), Item(POSITION, size - number if match["side"] == "right" else number - 1)


def _search(pattern: str, text: str) -> Iterator[re.Match[str]]:
    return re.finditer(f"(?<![^ ])(?:{pattern})(?![^ ])", text)


def _span(match: re.Match[str]) -> tuple[int, int]:
    start = match.string.count(" ", 0, match.start())
    return start, start + match[0].count(" ") + 1
