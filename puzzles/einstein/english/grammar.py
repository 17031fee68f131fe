"""The shapes of clues. A sentence comes as a line of tokens in which @0, @1 … stand for its mentions.

Each rule must account for every mention and every loaded word, or it does not apply. That is what keeps
"lives two doors down from" from being misread as "lives in".
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from puzzles.einstein.english.comparisons import Unclear, compare
from puzzles.einstein.english.places import CLASS, CLASSES
from puzzles.einstein.english.words import COPULAS, LOADED, PEOPLE, PLACES
from puzzles.einstein.kinds import KINDS
from puzzles.einstein.puzzle import POSITION, Item, Joiner, Puzzle, Statement

ASIDE = 3.0  # the doubt in each further mention of one phrase: "the Dane, who drinks tea, …"
_SPLIT = 1.0  # and in each cut of a sentence into clauses
_MOST_ATTEMPTS = 300  # bounds the ways in which one sentence is taken apart

_MENTION = re.compile(r"@(\d+)")
_LOGIC = re.compile(r"not|no|neither|nor|either|or|and|if|than|before|after|more|less")
_COUNT = r"\d\d?|one|a|an"
_DIRECTLY = (
    r"immediate(?:ly)?|direct(?:ly)?|exact(?:ly)?|just|right(?= (?:to|on|between|in))|next(?: door)?(?: and)?"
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
    r"on the left or (?:on the )?right of|to the left or right of|(?:next door )?neighbou?r(?:s|ing)?(?: of| to)?)"
)
_NEIGHBOURS = (
    r"(?:(?:right|directly|immediately) )?(?:(?:next to|beside|adjacent to|next door to) (?:each other|one another)"
    r"|(?:next door )?neighbou?rs|adjacent|neighbou?ring|side by side|next door|consecutive)"
)
_REWORDINGS = (
    (
        r" (?:next to|adjacent to|next door)(?: ,)? and(?: ,)? (?:on|to) the (left|right) of(?: ,)?",
        r" just \1 of",
    ),
    (
        r" (?:on|to) the (left|right) of( [^,]*) , (?:right |directly )?(?:next to it|adjacent)$",
        r" just \1 of\2",
    ),
)
# Without a row, these words only describe a value: "40 light years away", "the right answer".
_GRID_REWORDINGS = (
    (r"(@\d+(?: \w+){0,2}) away\b", r"\1"),
    (r" (the|his|her|their|'s) (?:left|right) (?!of\b|side\b|hand side\b|and\b|or\b)(?=[a-z])", r" \1 "),
    (r" (?:1th|last) (?=(?:\w+ed|seen|sent|built|sold|found|worn|shown|flown)\b)", " "),
)
_OWN_SUBJECT = re.compile(rf"(?:, )?(?:@\d+|the|an?|whoever|there|neither|either|of)\b")
_BARE_PHRASE = re.compile(r"(?:@\d+|the|an?|in|on|at|to|from|by|with|for|whoever)\b")


@dataclass(frozen=True)
class Reading:
    statements: tuple[Statement, ...]
    joiner: Joiner = Joiner.AND
    doubt: float = 0
    note: str = ""


class Grammar:
    def __init__(self, puzzle: Puzzle, items: Sequence[Item], harmless: set[str], row: bool) -> None:
        self.puzzle, self.items, self.row = puzzle, items, row
        self.harmless = harmless  # words of the categories' names, which are not loaded in this puzzle
        self.trouble = ""  # why a rule that almost applied did not
        self._attempts = 0

    def read(self, text: str) -> Reading | None:
        self._attempts += 1
        text = " " + " ".join(text.split()).strip(" ,;:")
        for pattern, plain in _REWORDINGS if self.row else _GRID_REWORDINGS:
            text = re.sub(pattern, plain, text)
        if self._attempts > _MOST_ATTEMPTS or text.count("@") < 2:
            return None
        rules: list[Callable[[str], Reading | None]] = [
            *(self._same, self._pairing, self._neither, self._parity, self._distinct, self._two_apart),
            *(self._between, self._sideways, self._next, self._comparison, self._conditional),
            *(self._alternatives, self._several_subjects, self._conjunction),
        ]
        for rule in rules:
            try:
                reading = rule(text)
            except Unclear as reason:
                self.trouble = self.trouble or str(reason)
                continue
            if reading and all(item.category != CLASS for each in reading.statements for item in each.items):
                return reading
        return None

    def loaded(self, text: str) -> list[str]:
        return [word for word in LOADED.findall(text) if word not in self.harmless or _LOGIC.fullmatch(word)]

    def _mentioned(self, text: str) -> list[Item]:
        return list(dict.fromkeys(self.items[int(number)] for number in _MENTION.findall(text)))

    def _phrase(self, text: str) -> list[Item] | None:
        """The items of a phrase that describes one person and says nothing else."""
        items = self._mentioned(text)
        if (
            not items
            or self.loaded(text)
            or " ;" in text
            or len({item.category for item in items}) < len(items)
        ):
            return None
        return items if all(map(_is_same_person, _MENTION.split(text)[2:-1:2])) else None

    def _relate(
        self, kind: str, phrases: Sequence[str], negated: bool = False, **details: object
    ) -> Reading | None:
        """A statement about the phrases' first items, and one more for each further item of a phrase."""
        people = [items for phrase in phrases if (items := self._phrase(phrase))]
        if len(people) < len(phrases) or (
            negated and (not KINDS[kind].denial or any(p[1:] for p in people[1:]))
        ):
            return None
        if len({items[0] for items in people}) < len(people) or (
            kind == "either" and any(p[1:] for p in people[1:])
        ):
            return None
        asides = [_together(items[0], other) for items in people for other in items[1:]]
        if asides and any(item.category < 0 for items in people if items[1:] for item in items):
            return None
        main = replace(Statement(kind, tuple(items[0] for items in people), negated), **details)  # type: ignore[arg-type]
        return Reading((main, *asides), doubt=ASIDE * len(asides))

    def _binary(self, kind: str, first: str, second: str, **details: object) -> Reading | None:
        if "@" not in first and second.count("@") == 2:  # "The house next to @0 is @1"
            cut = next(_MENTION.finditer(second)).end()
            first, second = first + second[cut:], second[:cut]
            negated = first.count(" not") == 1
            return self._relate(
                kind, [first.replace(" not", "") if negated else first, second], negated, **details
            )
        first, negated = _denied(first)
        return self._relate(kind, [first, second], negated, **details)

    def _along_row(self, reading: Reading | None) -> Reading | None:
        if reading and not self.row:
            raise Unclear("This speaks of left, right or neighbours, but the puzzle has no row of positions.")
        return reading

    def _same(self, text: str) -> Reading | None:
        text = re.sub(rf" (?:in |at )?the same (?:{PLACES}|{PEOPLE}) as\b", " as", text)
        if both := re.fullmatch(
            rf"(.*@.*) and (.*@[^@]*?)( not)? (?:\w+ ){{0,2}}the same (?:{PLACES}|{PEOPLE})", text
        ):
            text = f"{both[1]} is{both[3] or ''} {both[2]}"
        if denial := re.fullmatch(r"(.*@\d+[^@]*?) (?:not|no)( [^@]*@\d+[^@]*)", text):
            left, right = self._phrase(denial[1]), self._phrase(denial[2])
            gap = denial[1].rpartition("@")[2] + denial[2].partition("@")[0]
            if not left or not right or right[0] in left or not _is_same_person(gap):
                return None
            asides = [_together(left[0], other) for other in left[1:]]
            return Reading((_together(left[0], right[0], True), *asides), doubt=ASIDE * len(asides))
        items = self._phrase(text)
        if not items or len(items) < 2:
            return None
        return Reading(
            tuple(_together(items[0], other) for other in items[1:]), doubt=ASIDE * (len(items) - 2)
        )

    def _pairing(self, text: str) -> Reading | None:
        match = re.fullmatch(
            r" (?:(?:of|between|among|out of|as for) )?(.*@.*?) and (.*?@.*?)(?: [,:;])? (?<!the )one(?: of them)?"
            r"( .*@.*?)(?: [,;])?(?: and| while| whereas|(?<=[,;])) the other(?: one)?( .*@.*)",
            text,
        ) or re.fullmatch(
            rf"(.*@.*?) and (.*?@.*?) (?:{COPULAS})(?P<early> , in some order ,)?( .*@.*?) and (.*@.*?)"
            r"(?(early)|(?: ,)? (?:in (?:some|either|no particular) order|not necessarily (?:in that order|respectively)))",
            text,
        )
        return match and self._relate("pairing", [part for part in match.groups() if part and "@" in part])

    def _neither(self, text: str) -> Reading | None:
        if subjects := re.fullmatch(r" neither( .*@.*?)(?: ,)? nor( [^@]*@\d+)( .*@.*)", text):
            people = [*re.split(r" (?:, )?nor(?= )", subjects[1]), subjects[2]]
            denials = [self._negation(self.read(f"{person} {subjects[3]}")) for person in people]
            if len(people) == 2 and all(
                each and each.statements[0].kind in ("same", "at") for each in denials
            ):
                return self._relate("neither", [*people, subjects[3]]) or _joined(denials)
            return _joined(denials)
        if objects := re.fullmatch(
            r"(.*@.*?) (?:neither|not)( .*@.*?)(?: ,)? (?:nor|or)(?: does \w+)?( .*@.*)", text
        ):
            if objects[3].count("@") == 1 and "either" not in objects[1]:
                options = self._completed(objects[1], objects[2].replace(" either", ""), objects[3])
                return _joined([self._negation(each) for each in options])
        return None

    def _parity(self, text: str) -> Reading | None:
        match = re.fullmatch(r"(.*@.*) and (.*@.*?) (?:the )?(same|different) parity(?: positions?)?", text)
        return self._along_row(match and self._relate("parity", match.group(1, 2), match[3] == "different"))

    def _distinct(self, text: str) -> Reading | None:
        counted = re.fullmatch(
            rf" the (\d\d?) [^@,]*?(?:{COPULAS}|:)(?: :)?(?: , in [a-z ]*order ,)?( .*)", text
        )
        differ = re.fullmatch(
            r"(.*@[^@]*?)(?: all)?(?: \w+){0,2}?(?: all)?(?: (\d\d?))? (?:different|distinct|separate)(?: [a-z']+){0,4}",
            text,
        )
        if other := re.fullmatch(r"(.*@.*?) (?:an? )?different (?:\w+ ){0,2}?(?:from|than|to)( .*@.*)", text):
            return self._relate("same", other.groups(), True)
        if not (listing := counted[2] if counted else differ[1] if differ else ""):
            return None
        people = _listed(re.sub(r"(?: ,)? in (?:some|no particular) order$", "", listing))
        count = counted[1] if counted else differ and differ[2]
        if len(people) < 2 or (count and int(count) != len(people)):
            return None
        return self._relate("distinct", people)

    def _two_apart(self, text: str) -> Reading | None:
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
                (first, early), (second, late) = _denied(match["one"]), _denied(match["other"])
                if (kind, distance) == ("apart", 1):
                    return self._along_row(self._relate("next", [first, second], early or late))
                return self._along_row(
                    self._relate(kind, [first, second], early or late, amount=Fraction(distance))
                )
        if match := re.fullmatch(rf"{one} and{other} {_NEIGHBOURS}(?: (?:{PLACES})s)?", text):
            second, negated = _denied(match["other"])
            return self._along_row(self._relate("next", [match["one"], second], negated))
        return None

    def _between(self, text: str) -> Reading | None:
        match = re.fullmatch(
            rf"(.*@.*?)(?: ({_DIRECTLY})| ({_SOMEWHERE}))?(?: in)? between( .*@.*?) and( .*@.*?)((?: ,)? in that order)?",
            text,
        )
        if not match:
            return None
        middle, negated = _denied(match[1])
        if match[6] and match[2]:
            if negated:
                return None
            pairs = ([match[4], middle], [middle, match[5]])
            return self._along_row(_joined([self._relate("just left", pair) for pair in pairs]))
        kind = (
            "in order"
            if match[6]
            else "just between"
            if match[2]
            else "between"
            if match[3]
            else "plain between"
        )
        return self._along_row(self._relate(kind, [middle, match[4], match[5]], negated))

    def _sideways(self, text: str) -> Reading | None:
        text = re.sub(
            r" (to|on) ([^@]{0,40}@\d+(?: \w+)?) 's ((?:immediate )?(?:left|right))$",
            r" \1 the \3 of \2",
            text,
        )
        if not (match := _SIDEWAYS.fullmatch(text)):
            return None
        side, first, how = match["side"], match["first"], match["how"] or match["how2"] or match["how3"]
        if match["count"] and (count := _number(match["count"])) > 1:
            return self._along_row(self._binary(f"{side} by", first, match["second"], amount=Fraction(count)))
        if match["count"] in ("a", "an") or (how and re.fullmatch(_SOMEWHERE, how)):
            kind = side if match["count"] in (None, "a", "an") else f"just {side}"
        elif how or match["count"]:
            kind = f"just {side}"
        else:  # nobody says "not to the left of" to rule out only the next house
            kind = side if match["on"] != "on" and _denied(first)[1] else f"plain {side}"
        return self._along_row(self._binary(kind, first, match["second"]))

    def _next(self, text: str) -> Reading | None:
        match = re.fullmatch(rf"(.*?) {_NEXT}( .*)", text)
        if match and "@" in match[1] and match[1].endswith(" 's"):  # "@0's neighbour drinks @1"
            return self._along_row(self._relate("next", match.groups()))
        if trailing := re.fullmatch(r"(.*@.*?) ((?:the )?[^@]*@\d+[^@]*) 's (?:next door )?neighbou?r", text):
            match = trailing
        return self._along_row(match and self._binary("next", match[1], match[2]))

    def _comparison(self, text: str) -> Reading | None:
        if late := re.fullmatch(r"(.*@\d+[^@]*?)( \w+(?: \w+){0,2} than.*@[^@]*?) by( \d[^@]*)", text):
            text = late[1] + re.sub(
                r"( \w+(?: \w+)? than)", lambda found: late[3] + found[1], late[2], count=1
            )
        text = re.sub(r"( \d+ \w+) more(?= more )", r"\1", text)
        for gap in re.finditer(r"(?<=\d) [^@]*(?=@)", text):
            start = gap.start()
            if not text[:start].rpartition(" ")[2].startswith("@"):
                continue
            if found := compare(gap[0], self.puzzle.categories, self.row):
                comparison, rest = found
                first, negated = _denied(f"{text[:start]} {rest}".replace(" no ", " not "))
                kind = "more" if comparison.sign > 0 else "less"
                if comparison.scale is None:
                    kind = "right" if comparison.sign > 0 else "left"
                if comparison.amount:
                    kind = f"steps {kind}" if comparison.steps else f"{kind} by"
                phrases = [first, text[gap.end() :]]
                reading = self._relate(
                    kind, phrases, negated, amount=comparison.amount, scale=comparison.scale
                )
                return reading and replace(reading, note=comparison.note)
        return None

    def _conditional(self, text: str) -> Reading | None:
        match = re.fullmatch(r" if( .*@.*?) (?:, then|then|,)( .*@.*)", text)
        if not match:
            return None
        then = re.sub(r"^ (?:he|she|they|it)\b", _subject(match[1]), match[2])
        return _joined([self._negation(self.read(match[1])), self.read(then)], Joiner.OR)

    def _alternatives(self, text: str) -> Reading | None:
        match = re.fullmatch(r"(.*?)(?: ,)? or( .*?)(?:(?: ,)?(?: but)? (not both)|(?: ,)? (or both))?", text)
        if not match or match[2].strip() == "both":
            return None
        before, either, after = match[1].partition(" either")
        exclusive = bool(match[3] or (either and not match[4]))
        if match[1].count("@") == 1 and (cut := _MENTION.search(match[2])):  # "Either @0 or @1 drinks @2"
            subjects, predicate = [before + after, match[2][: cut.end()]], match[2][cut.end() :]
            options = [self.read(subject + predicate) for subject in subjects]
        elif match[2].count("@") > 1 and " or " not in match[2] and " , " not in match[2]:
            options = [self.read(before + after), self.read(match[2])]
        elif " not " in f"{match[1]} ":
            return None
        else:
            head = before if "@" in before and either else _subject(before + after)
            options = self._completed(head, (before + after)[len(head) :], match[2])
        reading = _joined(options, Joiner.XOR if exclusive and len(options) == 2 else Joiner.OR)
        if reading and reading.joiner is Joiner.XOR:
            one, other = reading.statements
            shared = set(one.items) & set(other.items)
            if (
                all(each.kind in ("same", "at") and not each.negated for each in (one, other))
                and len(shared) == 1
            ):
                items = (*shared, *(item for item in one.items + other.items if item not in shared))
                # In a grid puzzle, "either B or C" also says that B and C are different.
                if not match[3] or not self.row or items[1].category == items[2].category:
                    return replace(reading, statements=(Statement("either", items),), joiner=Joiner.AND)
        return reading

    def _completed(self, head: str, first: str, rest: str) -> list[Reading | None]:
        """Each alternative as a whole clause: a bare phrase takes over the verb of the first."""
        first, *others = [
            part for part in re.split(r" (?:, )?(?:or|nor)(?= )| ,(?= )", f"{first} or{rest}") if part
        ]
        verb = first[: last.start()] if (last := re.search(r"@\d+[^@]*$", first)) else first
        return [
            self.read(
                f"{head} {verb if part is not first and _BARE_PHRASE.match(part.strip()) else ''} {part}"
            )
            if self.read(f"{head} {part}") is None or self.loaded(verb)
            else self.read(f"{head} {part}")
            for part in (first, *others)
        ]

    def _several_subjects(self, text: str) -> Reading | None:
        match = re.fullmatch(r"(?: both)?((?:[^@]*@\d+[^@]*? (?:,|and))+[^@]*@\d+)( .*@.*)", text)
        if not match or " and" not in match[1]:
            return None
        predicate = re.sub(r" (?:both|all)\b", "", match[2])
        readings = [self.read(person + predicate) for person in _listed(match[1])]
        if any(
            each and each.statements[0].kind in ("same", "at") and not each.statements[0].negated
            for each in readings
        ):
            return None
        return _joined(readings)

    def _conjunction(self, text: str) -> Reading | None:
        for first, second in _splits(text):
            if opening := self.read(first):
                if " not " in f"{first} " and not re.match(r"(?:, )?(?:but|;)", text[len(first) :].strip()):
                    if _BARE_PHRASE.match(second) and second.count("@") == 1:
                        continue
                if _OWN_SUBJECT.match(second) and second.count("@") > 1:
                    closing = self.read(second)
                elif _BARE_PHRASE.match(second.removeprefix("not ")) and self.loaded(first):
                    closing = None if " not " in first else self._completed("", first, f" {second}")[-1]
                else:
                    closing = self.read(f"{_subject(first)} {re.sub(r'^(?:he|she|they|it) ', '', second)}")
                if reading := _joined([opening, closing]):
                    return replace(reading, doubt=reading.doubt + _SPLIT)
        if aside := re.fullmatch(r"([^@]*@\d+[^@,]*) , (?:who|which)( [^,]*@[^,]*) ,( .*@.*)", text):
            return _joined([self.read(aside[1] + aside[2]), self.read(aside[1] + aside[3])])
        return None

    def _negation(self, reading: Reading | None) -> Reading | None:
        if not reading or len(reading.statements) > 1 or not KINDS[reading.statements[0].kind].denial:
            return None
        return replace(
            reading, statements=(replace(reading.statements[0], negated=not reading.statements[0].negated),)
        )


def _together(one: Item, other: Item, negated: bool = False) -> Statement:
    if one.category < 0:
        one, other = other, one
    if other.category == CLASS:
        return Statement(CLASSES[other.value], (one,), negated)
    return Statement("at" if other.category == POSITION else "same", (one, other), negated)


def _is_same_person(gap: str) -> bool:
    """False if the words between two mentions bring in someone else: "@0 visits the man who keeps @1"."""
    someone = re.search(rf"(\w+) (?:the|an?) (?:{PEOPLE}) (?:who|that|whose|with|\w+ing)\b", gap)
    linking = rf"{COPULAS}|\d+|also|as|by|not|actually|indeed|lives?|sits|stands|of|to|for|with"
    kin = (
        r"'s (?:brother|sister|friend|cousin)\b|\b(?:brother|sister|friend|cousin) of\b|\bmarried to\b"
        r"|\b(?:visits|knows|meets|beats|defeated|talks to|sits with)(?: the)? $"
    )
    return not re.search(kin, gap) and (not someone or re.fullmatch(linking, someone[1]) is not None)


def _denied(phrase: str) -> tuple[str, bool]:
    """The phrase without a "not" after its last mention, and whether there was one."""
    head, at, tail = phrase.rpartition("@")
    bare, count = re.subn(r" not\b", "", tail, count=1)
    return (head + at + bare, True) if count and at else (phrase, False)


def _subject(clause: str) -> str:
    first = _MENTION.search(clause)
    return clause[: first.end()] if first else clause


def _listed(text: str) -> list[str]:
    return [part for part in re.split(r" (?:, and|,|and)(?= |$)", text) if part.strip()]


def _splits(text: str) -> Iterator[tuple[str, str]]:
    for match in re.finditer(r" (?:(?:[,;] )?(?:and|but|while|whereas|yet)|;|,)(?: also| then)? ", text):
        yield text[: match.start()], text[match.end() :]


def _number(word: str) -> int:
    return int(word) if word.isdigit() else int(word != "no")


def _joined(readings: Sequence[Reading | None], joiner: Joiner = Joiner.AND) -> Reading | None:
    parts = [each for each in readings if each and (len(each.statements) == 1 or each.joiner is joiner)]
    if len(parts) < len(readings):
        return None
    statements = tuple(statement for each in parts for statement in each.statements)
    return Reading(
        statements, joiner, sum(each.doubt for each in parts), next((p.note for p in parts if p.note), "")
    )
