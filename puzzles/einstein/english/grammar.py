"""The shapes of clues. A sentence comes as a line of tokens in which @0, @1 … stand for its mentions.

Each rule must account for every mention and every loaded word, or it does not apply. That is what keeps
"lives two doors down from" from being misread as "lives in".
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from puzzles.einstein.english import spatial
from puzzles.einstein.english.comparisons import Unclear, compare
from puzzles.einstein.english.phrases import ASIDE, MENTION, Phrases, Reading, denied, joined, together
from puzzles.einstein.english.places import CLASS
from puzzles.einstein.english.words import COPULAS, PEOPLE, PLACES
from puzzles.einstein.kinds import KINDS
from puzzles.einstein.puzzle import Joiner, Statement
from puzzles.einstein.scales import Measure, scale_of

_SPLIT = 1.0  # and in each cut of a sentence into clauses
_MOST_ATTEMPTS = 300  # bounds the ways in which one sentence is taken apart

_REWORDINGS = (
    (r" (to|on) ([^@]{0,40}@\d+(?: \w+)?) 's ((?:immediate )?(?:left|right))$", r" \1 the \3 of \2"),
    (r" is ([^@]{0,40}@\d+(?: \w+)?) 's (left|right)(?: hand)? neighbou?r$", r" is just \2 of \1"),
    (
        r" (?:next to|adjacent to|next door)(?: ,)? and(?: ,)? (?:on|to) the (left|right) of(?: ,)?",
        r" just \1 of",
    ),
    (
        r" (?:on|to) the (left|right) of( [^,]*) , (?:right |directly )?(?:next to it|adjacent)$",
        r" just \1 of\2",
    ),
)
# In a grid puzzle, "first seen by" names no rank.
_GRID_REWORDINGS = ((r" (?:1th|last) (?=(?:\w+ed|seen|sent|built|sold|found|worn|shown|flown)\b)", " "),)
_OWN_SUBJECT = re.compile(r"(?:, )?(?:@\d+|the|an?|whoever|there|neither|either|of)\b")
_BARE_PHRASE = re.compile(r"(?:@\d+|the|an?|in|on|at|to|from|by|with|for|whoever)\b")


class Grammar(Phrases):
    trouble = ""  # why a rule that almost applied did not
    _attempts = 0

    def read(self, text: str) -> Reading | None:
        self._attempts += 1
        text = " " + " ".join(text.split()).strip(" ,;:")
        text = re.sub(r"(@(\d+)(?: \w+){0,2}) away\b", self._without_away, text)
        for pattern, plain in _REWORDINGS * self.row + _GRID_REWORDINGS * (self.puzzle.anchor is not None):
            text = re.sub(pattern, plain, text)
        if self._attempts > _MOST_ATTEMPTS or text.count("@") < 2:
            return None
        rules: list[Callable[[str], Reading | None]] = [
            *(self._same, self._pairing, self._neither),
            *(partial(rule, self) for rule in spatial.RULES),
            *(self._distinct, self._comparison, self._conditional),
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

    def _without_away(self, match: re.Match[str]) -> str:
        """In "the star 40 light years away" the word belongs to the value, and relates it to no other."""
        category = self.items[int(match[2])].category
        measured = (
            category >= 0 and scale_of(self.puzzle.categories[category].values).measure is Measure.QUANTITY
        )
        return match[1] if measured and not self.row else match[0]

    def _same(self, text: str) -> Reading | None:
        text = re.sub(rf" (?:in |at )?the same (?:{PLACES}|{PEOPLE}) as\b", " as", text)
        if both := re.fullmatch(
            rf"(.*@.*) and (.*@[^@]*?)( not)? (?:\w+ ){{0,2}}the same (?:{PLACES}|{PEOPLE})", text
        ):
            text = f"{both[1]} is{both[3] or ''} {both[2]}"
        if denial := re.fullmatch(r"(.*@\d+[^@]*?) (?:not|no)( [^@]*@\d+[^@]*)", text):
            left, right = self.phrase(denial[1]), self.phrase(denial[2])
            if not left or not right or right[0] in left or not self.is_one_person(denial[1] + denial[2]):
                return None
            asides = [together(left[0], other) for other in left[1:]]
            return Reading((together(left[0], right[0], True), *asides), doubt=ASIDE * len(asides))
        items = self.phrase(text)
        if not items or len(items) < 2:
            return None
        return Reading(
            tuple(together(items[0], other) for other in items[1:]), doubt=ASIDE * (len(items) - 2)
        )

    def _pairing(self, text: str) -> Reading | None:
        match = re.fullmatch(
            r" (?:(?:of|between|among|out of|as for) )?(.*@.*?) and (.*?@.*?)"
            r"(?: [,:;])? (?<!the )one(?: of them)?"
            r"( .*@.*?)(?: [,;])?(?: and| while| whereas|(?<=[,;])) the other(?: one)?( .*@.*)",
            text,
        ) or re.fullmatch(
            rf"(.*@.*?) and (.*?@.*?) (?:{COPULAS})(?P<early> , in some order ,)?( .*@.*?) and (.*@.*?)"
            r"(?(early)|(?: ,)? (?:in (?:some|either|no particular) order|"
            r"not necessarily (?:in that order|respectively)))",
            text,
        )
        return match and self.relate("pairing", [part for part in match.groups() if part and "@" in part])

    def _neither(self, text: str) -> Reading | None:
        if subjects := re.fullmatch(r" neither( .*@.*?)(?: ,)? nor( [^@]*@\d+)( .*@.*)", text):
            people = [*re.split(r" (?:, )?nor(?= )", subjects[1]), subjects[2]]
            denials = [self._negation(self.read(f"{person} {subjects[3]}")) for person in people]
            kinds = {each.statements[0].kind if each else None for each in denials}
            trio = (
                len(people) == 2
                and kinds <= {"same", "at"}
                and self.relate("neither", [*people, subjects[3]])
            )
            # By the custom of grid puzzles, "neither A nor B" also says that A and B are different.
            if trio and (
                self.puzzle.anchor is not None
                or len({each.category for each in trio.statements[0].items[:2]}) == 1
            ):
                return trio
            return joined(denials)
        objects = re.fullmatch(
            r"(.*@.*?) (?:neither|not)( .*@.*?)(?: ,)? (?:nor|or)(?: does \w+)?( .*@.*)", text
        )
        if not objects or objects[3].count("@") > 1 or " either" in objects[1]:
            return None
        options = self._completed(objects[1], objects[2].replace(" either", ""), objects[3])
        return joined([self._negation(each) for each in options])

    def _distinct(self, text: str) -> Reading | None:
        counted = re.fullmatch(
            rf" the (\d\d?) [^@,]*?(?:{COPULAS}|:)(?: :)?(?: , in [a-z ]*order ,)?( .*)", text
        )
        differ = re.fullmatch(
            r"(.*@[^@]*?)(?: all)?(?: \w+){0,2}?(?: all)?(?: (\d\d?))? "
            r"(?:different|distinct|separate)(?: [a-z']+){0,4}",
            text,
        )
        if other := re.fullmatch(r"(.*@.*?) (?:an? )?different (?:\w+ ){0,2}?(?:from|than|to)( .*@.*)", text):
            return self.relate("same", other.groups(), True)
        if not (listing := counted[2] if counted else differ[1] if differ else ""):
            return None
        people = _listed(re.sub(r"(?: ,)? in (?:some|no particular) order$", "", listing))
        count = counted[1] if counted else differ and differ[2]
        if len(people) < 2 or (count and int(count) != len(people)):
            return None
        return self.relate("distinct", people)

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
                first, negated = denied(f"{text[:start]} {rest}".replace(" no ", " not "))
                kind = "more" if comparison.sign > 0 else "less"
                if comparison.scale is None:
                    kind = "right" if comparison.sign > 0 else "left"
                if comparison.amount:
                    kind = f"steps {kind}" if comparison.steps else f"{kind} by"
                phrases = [first, text[gap.end() :]]
                reading = self.relate(
                    kind, phrases, negated, amount=comparison.amount, scale=comparison.scale
                )
                return reading and replace(reading, note=comparison.note)
        return None

    def _conditional(self, text: str) -> Reading | None:
        match = re.fullmatch(r" if( .*@.*?) (?:, then|then|,)( .*@.*)", text)
        if not match:
            return None
        then = re.sub(r"^ (?:he|she|they|it)\b", _subject(match[1]), match[2])
        return joined([self._negation(self.read(match[1])), self.read(then)], Joiner.OR)

    def _alternatives(self, text: str) -> Reading | None:
        match = re.fullmatch(r"(.*?)(?: ,)? or( .*?)(?:(?: ,)?(?: but)? (not both)|(?: ,)? (or both))?", text)
        if not match or match[2].strip() == "both":
            return None
        before, either, after = match[1].partition(" either")
        exclusive = bool(match[3] or (either and not match[4]))
        if match[1].count("@") == 1 and (cut := MENTION.search(match[2])):  # "Either @0 or @1 drinks @2"
            subjects, predicate = [before + after, match[2][: cut.end()]], match[2][cut.end() :]
            options = [self.read(subject + predicate) for subject in subjects]
        elif match[2].count("@") > 1 and " or " not in match[2] and " , " not in match[2]:
            options = [self.read(before + after), self.read(match[2])]
        elif " not " in f"{match[1]} ":
            return None
        else:
            head = before if "@" in before and either else _subject(before + after)
            options = self._completed(head, (before + after)[len(head) :], match[2])
        reading = joined(options, Joiner.XOR if exclusive and len(options) == 2 else Joiner.OR)
        if reading and reading.joiner is Joiner.XOR:
            one, other = reading.statements
            shared = set(one.items) & set(other.items)
            if (
                all(each.kind in ("same", "at") and not each.negated for each in (one, other))
                and len(shared) == 1
            ):
                items = (*shared, *(item for item in one.items + other.items if item not in shared))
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
        return joined(readings)

    def _conjunction(self, text: str) -> Reading | None:
        for first, second in _splits(text):
            if opening := self.read(first):
                contrasted = re.match(r"(?:, )?(?:but|;)", text[len(first) :].strip())
                if (
                    " not " in first
                    and not contrasted
                    and _BARE_PHRASE.match(second)
                    and second.count("@") == 1
                ):
                    continue  # "@0 does not keep @1 and @2": how far does the "not" reach?
                if _OWN_SUBJECT.match(second) and second.count("@") > 1:
                    closing = self.read(second)
                elif _BARE_PHRASE.match(second.removeprefix("not ")) and self.loaded(first):
                    closing = None if " not " in first else self._completed("", first, f" {second}")[-1]
                else:
                    closing = self.read(f"{_subject(first)} {re.sub(r'^(?:he|she|they|it) ', '', second)}")
                if reading := joined([opening, closing]):
                    return replace(reading, doubt=reading.doubt + _SPLIT)
        if aside := re.fullmatch(r"([^@]*@\d+[^@,]*) , (?:who|which)( [^,]*@[^,]*) ,( .*@.*)", text):
            return joined([self.read(aside[1] + aside[2]), self.read(aside[1] + aside[3])])
        return None

    def _negation(self, reading: Reading | None) -> Reading | None:
        if not reading or len(reading.statements) > 1 or not KINDS[reading.statements[0].kind].denial:
            return None
        return replace(
            reading, statements=(replace(reading.statements[0], negated=not reading.statements[0].negated),)
        )


def _subject(clause: str) -> str:
    first = MENTION.search(clause)
    return clause[: first.end()] if first else clause


def _listed(text: str) -> list[str]:
    return [part for part in re.split(r" (?:, and|,|and)(?= |$)", text) if part.strip()]


def _splits(text: str) -> Iterator[tuple[str, str]]:
    for match in re.finditer(r" (?:(?:[,;] )?(?:and|but|while|whereas|yet)|;|,)(?: also| then)? ", text):
        yield text[: match.start()], text[match.end() :]
