"""The rules for where people are in the row: left, right, next to, between, and how far apart."""

import re
from fractions import Fraction

from puzzles.einstein.english.comparisons import Unclear
from puzzles.einstein.english.phrases import Phrases, Reading, denied, joined
from puzzles.einstein.english.words import PLACES

_COUNT = r"\d\d?|one|a|an"
_DIRECTLY = (
    r"immediate(?:ly)?|direct(?:ly)?|exact(?:ly)?|just|straight|"
    r"right(?= (?:to|on|between|in))|next(?: door)?(?: and)?"
)
_SOMEWHERE = r"somewhere|anywhere|someplace|further|farther"
_UNITS = rf"(?:{PLACES}|person|people|step|other)(?:e?s)?(?: {PLACES}s)?|m[ae]n|wom[ae]n"
_SIDEWAYS = re.compile(
    rf"(?P<first>.*?)(?: (?:exactly )?(?P<count>{_COUNT}) (?:{_UNITS})(?: further| away| over)?)?"
    rf"(?: (?P<how>{_DIRECTLY}|{_SOMEWHERE}))?(?: (?P<on>to|on|at) the)?(?: (?P<how2>immediate|direct))?"
    r" (?P<side>left|right)(?: hand)?(?: side| (?P<how3>neighbou?r))? (?:of|from|to)(?P<second> .*)"
)
_NEXT = (
    r"(?:(?:right|directly|immediately|just) )?(?:next door to|next to|beside|adjacent to|alongside|"
    r"adjoins?|abuts?|borders(?: on)?|shares a (?:wall|fence) with|"
    r"on the left or (?:on the )?right of|to the left or right of|"
    r"(?:next door )?neighbou?r(?:s|ing)?(?: of| to)?)"
)
_NEIGHBOURS = (
    r"(?:(?:right|directly|immediately) )?(?:(?:next to|beside|adjacent to|"
    r"next door to) (?:each other|one another)"
    r"|(?:next door )?neighbou?rs|adjacent|neighbou?ring|side by side|next door|consecutive)"
)


def _along_row(phrases: Phrases, reading: Reading | None) -> Reading | None:
    if reading and not phrases.row:
        raise Unclear("This speaks of left, right or neighbours, but the puzzle has no row of positions.")
    return reading


def _parity(phrases: Phrases, text: str) -> Reading | None:
    match = re.fullmatch(r"(.*@.*) and (.*@.*?) (?:the )?(same|different) parity(?: positions?)?", text)
    return _along_row(phrases, match and phrases.relate("parity", match.group(1, 2), match[3] == "different"))


def _two_apart(phrases: Phrases, text: str) -> Reading | None:
    count = rf"(?:exactly |just |only )?(?P<least>at least )?(?P<count>{_COUNT}|no) (?:{_UNITS})"
    one, other = r"(?P<one>.*@.*?)", r"(?P<other> .*@.*?)"
    gaps = (
        rf"(?: there (?:is|are))? {count}(?: \w+)? (?:between|separates?){one} (?:and|from){other}",
        rf" between{one} and{other}(?: ,)?(?: there)? \w+ {count}",
        rf"{one} and{other} (?:separated by {count}|{count} (?:in )?between(?: them)?)",
    )
    distances = (
        rf"{one} and{other} {count} (?:apart|away from each other)",
        rf"{one} {count}(?: away| down| along| over| up| apart)? from{other}",
    )
    for pattern in (*gaps, *distances):
        renamed = re.sub(r"(<least>.*<count>.*)<least>(.*)<count>", r"\1<least2>\2<count2>", pattern)
        if match := re.fullmatch(renamed, text):
            found = match.groupdict()
            distance = _number(found["count"] or found["count2"]) + (pattern in gaps)
            kind = "far" if found["least"] or found.get("least2") else "apart"
            (first, early), (second, late) = denied(match["one"]), denied(match["other"])
            if (kind, distance) == ("apart", 1):
                return _along_row(phrases, phrases.relate("next", [first, second], early or late))
            return _along_row(
                phrases, phrases.relate(kind, [first, second], early or late, amount=Fraction(distance))
            )
    if match := re.fullmatch(rf"{one} and{other} {_NEIGHBOURS}(?: (?:{PLACES})s)?", text):
        second, negated = denied(match["other"])
        return _along_row(phrases, phrases.relate("next", [match["one"], second], negated))
    return None


def _between(phrases: Phrases, text: str) -> Reading | None:
    match = re.fullmatch(
        rf"(.*@.*?)(?: ({_DIRECTLY})| ({_SOMEWHERE}))?(?: in)? between( .*@.*?) and( .*@.*?)("
        r"(?: ,)? in that order)?",
        text,
    )
    if not match:
        return None
    middle, negated = denied(match[1])
    if match[6] and match[2]:
        if negated:
            return None
        pairs = ([match[4], middle], [middle, match[5]])
        return _along_row(phrases, joined([phrases.relate("just left", pair) for pair in pairs]))
    kind = (
        "in order" if match[6] else "just between" if match[2] else "between" if match[3] else "plain between"
    )
    return _along_row(phrases, phrases.relate(kind, [middle, match[4], match[5]], negated))


def _sideways(phrases: Phrases, text: str) -> Reading | None:
    if not (match := _SIDEWAYS.fullmatch(text)):
        return None
    side, first, how = match["side"], match["first"], match["how"] or match["how2"] or match["how3"]
    if match["count"] and (count := _number(match["count"])) > 1:
        return _along_row(
            phrases, phrases.binary(f"{side} by", first, match["second"], amount=Fraction(count))
        )
    if match["count"] in ("a", "an") or (how and re.fullmatch(_SOMEWHERE, how)):
        kind = side if match["count"] in (None, "a", "an") else f"just {side}"
    elif how or match["count"]:
        kind = f"just {side}"
    else:  # nobody says "not to the left of" to rule out only the next house
        kind = side if match["on"] != "on" and denied(first)[1] else f"plain {side}"
    return _along_row(phrases, phrases.binary(kind, first, match["second"]))


def _next(phrases: Phrases, text: str) -> Reading | None:
    match = re.fullmatch(rf"(.*?) {_NEXT}( .*)", text)
    if match and "@" in match[1] and match[1].endswith(" 's"):  # "@0's neighbour drinks @1"
        return _along_row(phrases, phrases.relate("next", match.groups()))
    if trailing := re.fullmatch(r"(.*@.*?) ((?:the )?[^@]*@\d+[^@]*) 's (?:next door )?neighbou?r", text):
        match = trailing
    return _along_row(phrases, match and phrases.binary("next", match[1], match[2]))


def _number(word: str) -> int:
    return int(word) if word.isdigit() else int(word != "no")


RULES = (_parity, _two_apart, _between, _sideways, _next)
