"""Lists of values: set out on lines of their own or in tables, or inside the sentences of a story."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Protocol

from puzzles.einstein.english.classes import class_of
from puzzles.einstein.english.people import PEOPLE, RANKS
from puzzles.einstein.english.verbs import FORMS, Tense
from puzzles.einstein.english.words import (
    ARTICLES,
    BE,
    FUNCTION_WORDS,
    HAVE,
    MODALS,
    PLACES,
    PRONOUNS,
    TITLES,
    is_open,
    line_of,
    word_set,
)
from puzzles.einstein.puzzle import MAX_POSITIONS, Category
from puzzles.einstein.scales import CARDINALS, MONTHS, WEEKDAYS

_LONGEST_LIST = 3000  # characters
_FILLER = word_set(
    "each every everyone everybody person people they all the a an has have is are of in for their own owns "
    "wearing eating "
    "use uses keep keeps prefers lives unique different distinct something possible accompanied by there"
)
_NO_LABELS = re.compile(
    r"(?:note|clues?|hints?|question|determine|find|categories|source|https?|options?|facts?)\b", re.I
)
_WORD = re.compile(
    r"[$€£#]?\d+(?:[,:.]\d+)*[^\s,;:()\[\].!?]*|(?:[A-Z]|Mrs?|Ms|Dr|St|Jr|Col|Prof|Capt|[ap]\.m)\."
    r"|[^\s,;:()\[\].!?—–]+|\S"
)
_CLAUSAL = (
    BE | HAVE | MODALS | PRONOUNS - {"i"} | word_set("who which what where when whose each not but that how")
)
_OPENERS = ("(", "[", ":", "-", "—", "–", "--")
_ANY_ORDER = re.compile(
    r"[,(]? ?\(?(?:(?:though |but )?not necessarily in th(?:at|is) order|in "
    r"(?:some|no particular|any|random|alphabetical) order)\)?,?",
    re.I,
)
_VAGUE_NAMES = word_set(
    "following different named called either respectively namely include includes choices options possible"
)


class Line(Protocol):
    @property
    def text(self) -> str: ...
    @property
    def marked(self) -> bool: ...
    @property
    def heading(self) -> bool: ...
    @property
    def parted(self) -> bool: ...


def labelled(text: str) -> Category | None:
    """A line such as "Pets: dog, cat and fish"."""
    match = len(text) <= _LONGEST_LIST and re.fullmatch(
        r"([^:=\t]{1,120}?) ?(?:(?<!\d):|:(?!\d\d)|=|\t| [-–] (?=[^-–]*,[^-–]*$))\s*([^=]+)", text
    )
    if (
        not match
        or len(match[1].split()) > 16
        or re.search(r"[a-z]:\w", match[2], re.I)
        or _NO_LABELS.match(text)
    ):
        return None
    if re.match(r"one [a-z].* and one ", match[2]):
        return Category(
            _short_name(match[1]),
            tuple(map(_thing, re.split(r"(?:,? and|,) (?=one )", match[2].rstrip(".")))),
        )
    if (
        re.match(r"[^:]*:\S.* (?:is|and|have) ", text) and "," not in text
    ):  # "Pet:dog is on the left or right"
        return None
    if re.search(r"[a-z]{4}[.?] [A-Z]|,.*,|\(.*,", match[1]) or re.search(
        r"[a-z]{4}[.?] [A-Z]\w* [a-z]", match[2]
    ):
        return None
    values = _values(match[2])
    if not values or any(_CLAUSAL - {"will", "am", "can"} & set(value.split()[1:]) for value in values):
        return None
    return _category(_short_name(match[1]), values)


def vertical_lists(lines: Sequence[Line]) -> Iterator[tuple[int, int]]:
    """The lines of each name that has its values below it, one a line."""

    def is_value(line: Line) -> bool:
        said = line.text.split()
        sentence = re.search(r"[a-z]{3}[.?!]$|[:|=]\D|:$|, ", line.text) or (
            len(said) > 2 and set(said) & (_CLAUSAL | FORMS.keys())
        )
        return len(said) <= 4 and not sentence and not line.heading

    at = 0
    while at < len(lines):
        head, end = lines[at], at + 1
        while (
            end < len(lines)
            and is_value(lines[end])
            and (end == at + 1 or (not lines[end].parted and lines[end].marked == lines[at + 1].marked))
        ):
            end += 1
        announced = (
            head.heading or head.text.endswith(":") or (is_value(head) and end - at > 3 and not head.marked)
        )
        if (
            announced
            and end - at > 2
            and (len(head.text.split()) <= 5 or head.text.endswith(":"))
            and not _NO_LABELS.match(head.text)
        ):
            yield at, end
            at = end
        else:
            at += 1


def table_lists(texts: Sequence[str]) -> list[Category]:
    """A table with a category in each column or row, or an empty grid with values along its edges."""
    rows = [
        [cell.strip() for cell in text.strip().removeprefix("|").removesuffix("|").split("|")]
        for text in texts
        if re.search(r"\w", text)
    ]
    if len(rows) < 3:
        return []
    head, *body = rows
    if not any(cell for row in body for cell in row[1:]):
        down, across = tuple(row[0] for row in body), tuple(filter(None, head[1:]))
        return [
            Category(head[0] or name_for(down), down),
            *([Category(name_for(across), across)] if len(across) == len(down) else []),
        ]
    if len({len(row) for row in rows}) > 1:
        return []
    if len(head) == 2 and all(_values(text) for _, text in body):
        return [_category(name, _values(text) or []) for name, text in body]
    if all(re.search(r"\d", cell) for cell in head[1:]):
        return [Category(row[0], tuple(row[1:])) for row in body if all(row)]
    return [Category(column[0], tuple(column[1:])) for column in zip(*rows, strict=True) if all(column)]


def prose_lists(sentence: str) -> list[tuple[Category, bool]]:
    """Lists such as "three pets (dog, cat and fish)", each with whether brackets or a colon set it off."""
    words = _WORD.findall(_ANY_ORDER.sub(" ", sentence[:_LONGEST_LIST]).replace("--", " — "))
    words = [word.strip('"“”') for word in words if word.strip('"“”')]
    found, at = [], 0
    while at < len(words):
        run = _run(words, at) if words[at] in (",", "and", "or") else None
        if run:
            start, at, items = run
            name = "Age" if words[at : at + 2] == ["years", "old"] else _name_before(words[:start])
            name = name or _counted(items, words[:start], words[at:])
            found.append((_category(name, items), words[start - 1] in _OPENERS and start > 0))
        else:
            at += 1
    return found


def ranges(sentence: str, size: int | None) -> Iterator[Category]:
    """ "Monday to Friday", "aged from two to six", "from $10 to $50". Numbers of places are no category."""
    line = line_of(re.sub(r"(?<=\w) ?[-–] ?(?=[$\dA-Z])", " to ", sentence[:_LONGEST_LIST])).replace(
        " one ", " 1 "
    )
    for names, title in ((WEEKDAYS, "Day"), (MONTHS, "Month")):
        either = "|".join(names)
        for match in re.finditer(
            rf"\b({either}) (?:to|through|thru|until|till) ({either})\b|between ({either}) and ({either})",
            line,
        ):
            first, last = (names.index(each) for each in match.groups() if each)
            count = (last - first) % len(names) + 1
            yield Category(title, tuple(names[(first + at) % len(names)].capitalize() for at in range(count)))
    pattern = (
        r"([$€£] )?(\d{1,9})(?: ([ap] ?m))? (?:to|through|thru|(?P<and>and)) (?:[$€£] )?(\d{1,9})\b"
        r"(?: ([ap] ?m|[a-z]+)\b)?"
    )
    for match in re.finditer(pattern, line):
        before = line[: match.start()].split()
        low, high, unit = int(match[2]), int(match[5]), (match[6] or "").replace(" ", "")
        clock = unit in ("am", "pm")
        if clock:
            low, high = (
                low % 12 + (12 if (match[3] or unit)[0] == "p" else 0),
                high % 12 + (12 if unit == "pm" else 0),
            )
        step, left = divmod(high - low, size - 1) if size else (1, 0)
        if (
            step < 1
            or left
            or not 1 < high - low < MAX_POSITIONS * step
            or (match["and"] and before[-1:] != ["between"])
        ):
            continue
        nouns = [
            word
            for word in [*([unit] if unit.endswith("s") else []), *before[::-1]]
            if word.isalpha() and word not in FUNCTION_WORDS and not word.startswith("rang")
        ]
        name = "Time" if clock else "Price" if match[1] else next(iter(nouns), "Number")
        if re.fullmatch(r"age[ds]?|years|old", name):
            name = "Age"
        if (
            low == 1
            and not clock
            and re.search(rf"\b(?:{PLACES}|numbered|rank)(?:s|ed)?\b", " ".join([*before[-4:], unit]))
        ):
            continue
        numbers = range(low, high + 1, step)
        sign = (match[1] or "").strip()
        values = (
            f"{(each - 1) % 12 + 1}{'pm' if each > 11 else 'am'}" if clock else f"{sign}{each}"
            for each in numbers
        )
        yield Category(name.capitalize(), tuple(values))


def name_for(values: Sequence[str]) -> str:
    """What a category with these values is usually called; empty if that is not known."""
    classes = [class_of(value) for value in values]
    best = max(classes, key=lambda each: bool(each) * classes.count(each))
    if best and 2 * classes.count(best) >= len(values):
        return best
    return ""


def _category(name: str, values: Sequence[str]) -> Category:
    """Without the articles, and without the noun in "a red book, a blue book"."""
    articles = [bool(re.match(r"(?:an?|the|one) ", value)) for value in values]
    if 2 * sum(articles) >= len(values) or (articles[0] and not any(articles[1:])):
        values = [re.sub(r"^(?:one )?(?:an?|the|one) ", "", value) for value in values]
        heads = {value.split()[-1] for value in values}
        if len(heads) == 1 and all(" " in value and not value[0].isdigit() for value in values):
            name, values = name or heads.pop(), [value.rpartition(" ")[0] for value in values]
    if all(re.match(r"\w+ \w+ of \w", value) for value in values):  # "ten pounds of sugar"
        values = [value.split(" of ", 1)[1] for value in values]
    return Category(name or name_for(values), tuple(values))


def _run(words: list[str], at: int) -> tuple[int, int, list[str]] | None:
    """The start, end and items of a list whose first comma or "and" is this word."""
    middle: list[list[str]] = []
    position, closed = at, False
    while not closed and words[position : position + 1] in ([","], ["and"], ["or"], ["&"]):
        start = (
            position
            + 1
            + (words[position] == "," and words[position + 1 : position + 2] in (["and"], ["or"], ["&"]))
        )
        closed = words[start - 1] != ","
        position = start
        while position < len(words) and not _is_break(words[position]):
            position += 1
        item = words[start:position]
        if not closed and not _is_item(item):
            return None
        middle.append(item)
    start = at
    while start > 0 and not _is_break(words[start - 1]):
        start -= 1
    set_off = start > 0 and words[start - 1] in _OPENERS
    if len(middle) < (1 if set_off and closed else 2) or not (
        closed or set_off or words[start - 1 : start] != [","]
    ):
        return None
    patterns = middle[:-1] or [words[start:at]]
    first = (
        words[start:at]
        if set_off and _is_item(words[start:at])
        else _trimmed(words[start:at][::-1], patterns, True)[::-1]
    )
    bracketed = words[position : position + 1] in ([")"], ["]"])
    last = (
        middle[-1]
        if (bracketed or not closed) and _is_item(middle[-1])
        else _trimmed(middle[-1], [first, *patterns], False)
    )
    if not first or not last:
        return None
    items = [" ".join(item) for item in (first, *middle[:-1], last)]
    return at - len(first), position - len(middle[-1]) + len(last), items


def _is_break(word: str) -> bool:
    return word in ("and", "or", "&", *_OPENERS) or (len(word) == 1 and word in ",;)].!?")


def _is_item(item: list[str]) -> bool:
    return (
        0 < len(item) <= 5 and not _CLAUSAL & set(item) and item[0] not in ("in", "on", "from", "with", "as")
    )


def _trimmed(words: list[str], patterns: list[list[str]], backwards: bool) -> list[str]:
    """The part of the words beside a list that is like its other items. Backwards, they come reversed."""
    bare = [[word for word in item if word not in ARTICLES] or item for item in patterns if item]
    proper = all(item[0][0].isupper() for item in bare) and all(item[-1][0].isupper() for item in bare)
    counted = all(re.match(r"[$€£#]?\d", item[0]) or item[0] in CARDINALS for item in bare)
    longest = max(map(len, bare), default=1)
    kept: list[str] = []
    for word in words:
        lower = word.casefold().rstrip(".")
        article = lower in ARTICLES and (word.islower() or not proper or bool(kept) or len(bare[0][0]) > 1)
        if article and (kept if backwards else not kept):
            kept.append(lower)
            if backwards:
                break
            continue
        count = len([each for each in kept if each not in ARTICLES])
        if proper:
            fits = (
                word[0].isupper()
                and (not count or lower not in FUNCTION_WORDS)
                and (
                    count < longest
                    or not backwards
                    or lower in TITLES | RANKS
                    or (len(bare[0][0]) > 1 and word != words[-1])
                )
            )
        elif counted:
            number = bool(re.match(r"[$€£#]?\d", word)) or lower in CARDINALS
            fits = count < longest and (number or bool(count) or (backwards and longest > 1))
        else:
            verb = lower in FORMS and (count > 0) and (backwards or not FORMS[lower][1] & Tense.BASE)
            fits = (
                lower not in FUNCTION_WORDS
                and not verb
                and count < max(longest, 2)
                and lower not in _VAGUE_NAMES
            )
            if backwards and count and not any(item[0] in ARTICLES for item in patterns):
                fits = (
                    fits and not lower.endswith("s") and (longest > 1 or bool(class_of(f"{word} {kept[0]}")))
                )
        if not fits:
            break
        kept.append(word)
    return kept if any(word not in ARTICLES for word in kept) else []


def _name_before(words: list[str]) -> str:
    """The noun that a list gives examples of: "their last names are", "a different pet:"."""
    said = [word.casefold() for word in words[-12:]]
    if not said or not (said[-1] in (*_OPENERS, ",", "named", "called", "include", "of") or said[-1] in BE):
        return ""
    proper = {word.casefold() for word in words[1:] if word[0].isupper()}
    for before, word in reversed(list(pairwise(["", *said]))):
        if word in (",", ";", ")") and word != said[-1]:
            break
        if word.isalpha() and word not in FUNCTION_WORDS and word not in _VAGUE_NAMES:
            if word in proper or (said[-1] == ":" and before in ("the", "a") and not word.endswith("s")):
                break
            if said[-1] == "," and not word.endswith(("s", "men", "people", "children")):
                break
            if word in FORMS and not FORMS[word][1] & (Tense.BASE | Tense.PRESENT):
                break
            return (
                f"{before} {word}".capitalize()
                if before in ("first", "last", "favorite", "favourite", "hair", "shirt", "car")
                else word.capitalize()
            )
    return ""


def _counted(items: list[str], before: list[str], after: list[str]) -> str:
    """What bare numbers are of: "2, 4 and 6 pounds", "rooms 101, 102 and 103"."""
    nouns = (word for word in (*after[:1], *before[-1:]) if word.endswith("s") and is_open(word.casefold()))
    plain = (word for word in nouns if word not in FORMS or re.fullmatch(f"(?:{PLACES})s", word))
    return next(plain, "").capitalize() if all(map(str.isdigit, items)) else ""


def _thing(clause: str) -> str:
    """ "One is wearing sandals" gives "sandals", and "one is a tea drinker" gives "tea"."""
    said = clause.split()
    while said[1:] and (
        said[0] in FUNCTION_WORDS or (said[0] in FORMS and not FORMS[said[0]][1] & Tense.BASE)
    ):
        said = said[1:]
    return " ".join(said[:-1] if said[1:] and said[-1] in PEOPLE else said)


def _values(text: str) -> list[str] | None:
    text = re.sub(
        r"^[\[{(](.*)[\]})]$", r"\1", _ANY_ORDER.sub("", text).strip().rstrip(",;").removesuffix(".").strip()
    )
    separator = next(
        (each for each in (r"\t+", ";", r"\|", ", ", r",", " / ") if re.search(each, text)), None
    )
    values = re.split(r",(?: |(?!\d{3}))" if separator == ", " else separator, text) if separator else [text]
    values = [" ".join(value.split()) for value in values if value.strip()]
    if values and (last := re.fullmatch(r"(?:and|or|&) (.+)", values[-1])):
        values[-1] = last[1]
    elif len(values) == 1:
        values = re.split(r" (?:and|or) ", values[0])
    values = [re.sub(r"""^["“‘'](.+)["”’']$""", r"\1", value) for value in values]
    short = all(len(value.split()) <= 8 and "?" not in value[:-1] for value in values)
    return (
        values
        if len(values) > 1 and short and sum(len(value.split()) for value in values) <= 5 * len(values)
        else None
    )


def _short_name(description: str) -> str:
    """ "Each person has a unique type of pet" is "type of pet"."""
    spoken = description.split()
    if len(spoken) > 3 and _FILLER & {word.casefold() for word in spoken[:2]}:
        if re.search(r" (?:are|is) (?:unique|different)$", description):
            spoken = re.split(r" (?:in|of|are|is) ", description)[0].split()
        spoken = spoken[:-1] if spoken[-1] in BE else spoken
        last = max(
            at
            for at, word in enumerate(spoken)
            if at == 0 or word.casefold() in _FILLER - {"of", "in"} or word in CARDINALS
        )
        kept = spoken[last + 1 :] or spoken
        spoken = kept[1:] if kept[0] in ("of", "in") and kept[1:] else kept
    return " ".join(spoken)
