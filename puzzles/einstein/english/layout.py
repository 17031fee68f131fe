"""The parts of a pasted text: its puzzles, and in each the title, story, categories, clues and question."""

# ruff: noqa: SIM905

import re
from collections import Counter
from dataclasses import dataclass, field

from puzzles.einstein.english.words import is_abbreviation
from puzzles.einstein.puzzle import MAX_CATEGORIES, MAX_POSITIONS, Category, check_category
from solvers.errors import InputError

_MARKER = re.compile(
    r"(?:[-*+•·‣◦▪–]\s+|(?:(?:clue|hint) ?)?[(#]?\d{1,4}(?:[.):]|\t|"
    r" -)(?:\s+|(?=[A-Z][a-z]))|\(?[a-z]\)\s+)+",
    re.I,
)
_LONGEST_LIST = 3000  # characters
_RULE = re.compile(r"[-=_*~#]{3,}")
_CLUES = re.compile(
    r"(?:\w+ ){0,3}(?:clues?|hints?|facts?|constraints?|conditions|statements|info|"
    r"information|rules|premises)(?: are)?(?: as follows)?",
    re.I,
)
_ANSWER = re.compile(r"(?:the |final |correct )?(?:answers?|solutions?)", re.I)
_NEW_PUZZLE = re.compile(r"(?:puzzle|riddle|problem) #?\d.{0,60}", re.I)
_PROSE_LIST = re.compile(
    r"(?:the |their )(?:\w+ )??(?:\d+ |two |three |four |five |six |seven |eight |nine |ten )?"
    r"(?P<name>[\w' -]{2,40}?) (?:are|were|include)(?:,? in [a-z ]*order,?)?:? (?P<values>.*,.*)",
    re.I,
)
_FILLER = frozenset(
    (
        "each every everyone everybody person people they all the a an has have is are of in for their "
        "own owns use uses keep keeps prefers lives unique different distinct something possible "
        "accompanied by there"
    ).split()
)


@dataclass(frozen=True)
class Line:
    number: int
    text: str
    listed: bool = False  # it had a number or a bullet
    heading: bool = False
    parted: bool = False  # a blank line stands before it


@dataclass
class Parts:
    title: str = ""
    listed_until: int | None = None  # the line of the last category
    categories: list[Category] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)  # all but the categories, headings and answer
    announced: list[Line] = field(default_factory=list)  # those of them that stand under a "Clues" heading


def split(text: str) -> list[list[Line]]:
    """The lines of each puzzle. A rule or a heading parts two puzzles only if each side is a whole one."""
    chunks: list[list[Line]] = [[]]
    for line in _lines(text):
        if _RULE.fullmatch(line.text) or (_NEW_PUZZLE.fullmatch(line.text) and chunks[-1]):
            chunks.append([])
        if not _RULE.fullmatch(line.text):
            chunks[-1].append(line)
    puzzles: list[list[Line]] = [[]]
    whole = False
    for chunk in filter(None, chunks):
        has_clues = (
            sum(line.listed or line.text.endswith(".") for line in chunk if not _listing(line.text)) > 0
        )
        opens = (
            bool(_NEW_PUZZLE.fullmatch(chunk[0].text)) or sum(bool(_listing(line.text)) for line in chunk) > 1
        )
        if whole and opens:
            puzzles.append([])
            whole = False
        whole = whole or (has_clues and (opens or any(_listing(line.text) for line in puzzles[-1][:50])))
        puzzles[-1] += chunk
    return [lines for lines in puzzles if lines]


def parts(lines: list[Line]) -> Parts:
    found = Parts()
    listings: list[tuple[Line, str, list[str]]] = []
    under_clues = answered = False
    table: list[Line] = []
    for line in _unwrapped(lines):
        label = line.text.rstrip(":. ")
        short = line.heading or line.text.endswith(":") or (not line.listed and line.text[-1] not in ".?!")
        if _ANSWER.fullmatch(line.text.partition(":")[0].strip()) and (found.lines or listings):
            answered = True
        elif short and (
            _CLUES.fullmatch(label) or (line.text.endswith(":") and "clues" in label.casefold()[-30:])
        ):
            under_clues, answered = True, False
        elif answered:
            continue
        elif line.text.count("|") > 1 and not _listing(line.text):
            table += [] if under_clues else [line]
        elif not (under_clues and (line.listed or not line.parted)) and (listing := _listing(line.text)):
            listings.append((line, *listing))
            under_clues, found.listed_until = False, line.number
        elif line.heading or (line is lines[0] and short and len(label.split()) < 8 and _is_title(label)):
            found.title = found.title or ("" if found.lines or listings else label)
            under_clues = False
        else:
            found.lines.append(line)
            found.announced += [line] * under_clues
    _add_categories(found, listings or _columns(table) or _prose_listings(found))
    return found


def sentences(text: str) -> list[str]:
    pieces = re.split(r"(?:(?<=[.!?])|(?<=[.!?][\"”'])) (?=[\"“']?[A-Z])", " ".join(text.split()))
    joined = pieces[:1]
    for piece in pieces[1:]:
        if is_abbreviation(re.split(r"[ .]", joined[-1][-20:].rstrip("."))[-1].casefold()):
            joined[-1] += " " + piece
        else:
            joined.append(piece)
    return joined


def _is_title(label: str) -> bool:
    return not re.search(r"\b(is|are|lives?|has|drinks|keeps|owns)\b|[:=]\S|==", label, re.I)


def _lines(text: str) -> list[Line]:
    lines = []
    parted = False
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip().lstrip("> ")
        if not line or line.startswith("```"):
            parted = True
            continue
        heading = bool(re.match(r"#+ |\.::", line) or re.fullmatch(r"\*\*[^*.]+\*\*:?", line))
        if not _RULE.fullmatch(line):
            line = re.sub(r"\[([^\][]{1,200})\]\([^()]{0,500}\)", r"\1", line)
            line = re.sub(
                r"^#+ |^\.::|::\.$|`|\*\*|__|(?<![^\s(])[*_](?=\w)|(?<=[\w.?!])[*_](?!\w)|\\(?=[.*_-])",
                "",
                line,
            )
        marker = _MARKER.match(line := line.strip())
        listed = marker is not None and not re.match(r"[A-Z]\)", line)
        body = line[marker.end() :] if marker else line
        if body.strip():
            kept = body if "\t" in body and _listing(body) else " ".join(body.split())
            lines.append(Line(number, kept, listed, heading, parted))
        parted = False
    return lines


def _unwrapped(lines: list[Line]) -> list[Line]:
    """Joins a line that was broken in mid-sentence to the one before it."""
    joined: list[Line] = []
    for line in lines:
        last = joined[-1] if joined else None
        loose = (
            last
            and not (line.listed or line.parted or line.heading or last.heading)
            and last.text[-1] not in ".?!:"
        )
        dangling = last and re.search(r"(,| the| an?| of| to| and| or| in| who| is| than)$", last.text)
        ends = (
            line.text[0].islower()
            and last
            and (last.listed or last.text[0].isupper())
            and len(last.text) > 30
        )
        if (
            last
            and loose
            and ":" not in line.text
            and len(last.text) < 5000
            and (dangling or (ends and not _listing(last.text)))
        ):
            joined[-1] = Line(last.number, f"{last.text} {line.text}", last.listed, False, last.parted)
        else:
            joined.append(line)
    return joined


def _listing(text: str) -> tuple[str, list[str]] | None:
    """The name and values of a line such as "Pets: dog, cat and fish"."""
    match = len(text) <= _LONGEST_LIST and re.fullmatch(
        r"([^:=\t]{1,120}?) ?(?:(?<!\d):|:(?!\d\d)|=|\t)\s*([^=]+)", text
    )
    if not match or len(match[1].split()) > 16 or re.search(r"[a-z]:\w", match[2], re.I):
        return None
    if (
        re.match(r"[^:]*:\S.* (?:is|and|have) ", text) and "," not in text
    ):  # "Pet:dog is on the left or right"
        return None
    values = _values(match[2])
    return (_short_name(match[1]), values) if values else None


def _values(text: str) -> list[str] | None:
    text = re.sub(r"^[\[{(](.*)[\]})]$", r"\1", text.strip().removesuffix(".").strip())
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
        last = max(
            at for at, word in enumerate(spoken) if at == 0 or word.casefold() in _FILLER - {"of", "in"}
        )
        kept = spoken[last + 1 :] or spoken
        spoken = kept[1:] if kept[0] in ("of", "in") and kept[1:] else kept
    return " ".join(spoken)


def _columns(table: list[Line]) -> list[tuple[Line, str, list[str]]]:
    """A Markdown table with a category in each column, or in each row if its head is a row of numbers."""
    rows = [
        [cell.strip() for cell in line.text.strip("|").split("|")]
        for line in table
        if re.search(r"\w", line.text)
    ]
    if len(rows) < 3 or len({len(row) for row in rows}) > 1:
        return []
    if len(rows[0]) == 2:
        return [(table[0], name, values) for name, text in rows[1:] if (values := _values(text))]
    if all(re.search(r"\d", cell) for cell in rows[0][1:]):
        return [(table[0], row[0], row[1:]) for row in rows[1:] if all(row)]
    return [(table[0], column[0], list(column[1:])) for column in zip(*rows, strict=True) if all(column)]


def _prose_listings(found: Parts) -> list[tuple[Line, str, list[str]]]:
    """Lists inside the story: "The pets are a dog, a cat and a fish", or "three pets (dog, cat, fish)"."""
    listings = []
    for line in found.lines:
        for sentence in [] if line in found.announced else sentences(line.text):
            lists = re.findall(r"\b(\w+) \(([^(),]*,[^()]*)\)", sentence[:_LONGEST_LIST])
            if match := _PROSE_LIST.fullmatch(sentence[:_LONGEST_LIST]):
                lists = [match.group("name", "values")]
            for name, text in lists:
                values = _values(re.sub(r",? (?:and|or) (?=[^,]*$)", ", ", text)) or []
                if values and all(len(value.split()) <= 3 for value in values):
                    listings.append((line, name, [re.sub(r"^(?:an?|the) ", "", value) for value in values]))
    return listings if len(listings) > 1 else []


def _add_categories(found: Parts, listings: list[tuple[Line, str, list[str]]]) -> None:
    """A list of another length than the rest is an error if the clues use it, and otherwise just prose."""
    if not listings:
        return
    if len(listings) > 3 * MAX_CATEGORIES:
        cause = f"a puzzle has at most {MAX_CATEGORIES} categories, not {len(listings):,}"
        raise InputError(cause, listings[MAX_CATEGORIES][0].number)
    prose = " ".join(line.text for line in found.lines).casefold()
    used = [any(value.casefold() in prose for value in values) for _, _, values in listings]
    if not any(used) and found.lines and len(listings) == 1:
        found.lines = sorted([*found.lines, listings[0][0]], key=lambda line: line.number)
        return
    sizes = Counter(
        len(values) for (_, _, values), use in zip(listings, used, strict=True) if use or not any(used)
    )
    size = sizes.most_common(1)[0][0]
    for (line, name, values), use in zip(listings, used, strict=True):
        if len(values) == size - 1 and len(pair := re.split(r" (?:and|or|&) ", values[-1], maxsplit=1)) == 2:
            values = [*values[:-1], *pair]
        if (
            len(values) == 2 * size
            and size <= MAX_POSITIONS
            and all(re.fullmatch(r"\d{4}|[A-Z]{2}", v) for v in values[1::2])
        ):
            values = [f"{one}, {other}" for one, other in zip(values[::2], values[1::2], strict=True)]
        if len(values) != size and not use and any(used):
            if line not in found.lines:
                found.lines = sorted([*found.lines, line], key=lambda each: each.number)
            continue
        taken = sum(
            category.name.casefold().partition(" #")[0] == name.casefold() for category in found.categories
        )
        category = Category(f"{name} #{taken + 1}" if taken else name, tuple(values))
        try:
            check_category(category, size)
        except InputError as error:
            raise InputError(error.cause, line.number) from None
        found.categories.append(category)
        found.lines = [
            _without_list(each, values) if each.number == line.number else each for each in found.lines
        ]
    found.lines = [line for line in found.lines if line.text]


def _without_list(line: Line, values: list[str]) -> Line:
    rest = [each for each in sentences(line.text) if not all(value in each for value in values)]
    return Line(line.number, " ".join(rest), line.listed)
