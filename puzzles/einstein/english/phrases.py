"""Phrases that describe one person, and statements made of them. In a phrase, @0, @1 … are mentions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from puzzles.einstein.english.places import CLASS, CLASSES
from puzzles.einstein.english.words import COPULAS, LOADED, PEOPLE
from puzzles.einstein.kinds import KINDS
from puzzles.einstein.puzzle import POSITION, Item, Joiner, Puzzle, Statement
from puzzles.einstein.vocabulary import topic_of

ASIDE = 3.0  # the doubt in each further mention of one phrase: "the Dane, who drinks tea, …"
MENTION = re.compile(r"@(\d+)")
_LOGIC = re.compile(r"not|no|neither|nor|either|or|and|if|than|before|after|more|less")
_KIN = re.compile(
    r"'s (brother|sister|friend|cousin|son|daughter|boss)\b|\b(brother|sister|friend|cousin) of\b"
)
_SOMEONE = re.compile(rf" (?:the|an?) (?:{PEOPLE}) (?:who|that|whose|with|\w+ing)\b")
_AGENT = re.compile(r" (?:drinker|smoker|owner|keeper|lover|player|eater|driver)\b")
_LINK = re.compile(
    rf"(?:^|\b(?:{COPULAS}|also|as|by|not|actually|indeed|lives?|sits|"
    r"stands|houses|of|(?:goes|go) with)| [,:]"
    rf"|\b(?:belong\w*|home|goes|went|go) to|\b(?:{COPULAS}) \w+ (?:to|for))$"
)
_HOUSE = re.compile(r" (?:house|home|villa|cottage)\b")
_LEAD_IN = re.compile(r"([a-z]+) (?:the|an?) $")
_DWELLING = re.compile(
    rf"{COPULAS}|in|inside|into|within|at|of|to|with|from|as|not|also|ha(?:s|d|ve|ving)|bought|built|chose|got|"
    r"(?:own|occup|inhabit|buy|rent|paint|call|pick|keep|lik|lov|prefer|possess|liv|resid|stand)\w*"
)
_NOT_HAVING = re.compile(r"\b(?:(?:afraid|scared|frightened|terrified) of|fears|wish(?:es|ed)?|claims to)\b")
_HAD = ("Colour", "Pet", "Drink", "Smoke")  # under another name, a category could be what people fear


@dataclass(frozen=True)
class Reading:
    statements: tuple[Statement, ...]
    joiner: Joiner = Joiner.AND
    doubt: float = 0
    note: str = ""


class Phrases:
    def __init__(self, puzzle: Puzzle, items: Sequence[Item], harmless: set[str], row: bool) -> None:
        self.puzzle, self.items, self.row = puzzle, items, row
        self.harmless = harmless  # words of the categories' names, which are not loaded in this puzzle

    def loaded(self, text: str) -> list[str]:
        return [word for word in LOADED.findall(text) if word not in self.harmless or _LOGIC.fullmatch(word)]

    def _mentioned(self, text: str) -> list[Item]:
        return list(dict.fromkeys(self.items[int(number)] for number in MENTION.findall(text)))

    def phrase(self, text: str) -> list[Item] | None:
        """The items of a phrase that describes one person and says nothing else."""
        items = self._mentioned(text)
        if (
            not items
            or self.loaded(text)
            or " ;" in text
            or len({item.category for item in items}) < len(items)
        ):
            return None
        return items if self.is_one_person(text) else None

    def is_one_person(self, text: str) -> bool:
        """False for someone or somewhere else: "@0 admires the @1 drinker", "@0 visits the @1 house"."""
        if any(kin not in self.harmless for found in _KIN.findall(text) for kin in found if kin):
            return False
        pieces = MENTION.split(text)
        for gap, number, following in zip(pieces[2:-1:2], pieces[3::2], pieces[4::2], strict=True):
            category = self.items[int(number)].category
            topic = topic_of(self.puzzle.categories[category].name) if category >= 0 else None
            if topic and topic.name in _HAD and _NOT_HAVING.search(gap):
                return False
            lead_in = self.row and _HOUSE.match(following) and _LEAD_IN.search(gap)
            if lead_in and not _DWELLING.fullmatch(lead_in[1]):
                return False
            is_person = _AGENT.match(following) or (
                topic and topic.name == "Nationality" and not following.strip()
            )
            someone = _SOMEONE.search(gap) or (is_person and re.search(r" the $", gap))
            if someone and not _LINK.search(gap[: someone.start()]):
                return False
        return True

    def relate(
        self,
        kind: str,
        phrases: Sequence[str],
        negated: bool = False,
        amount: Fraction | None = None,
        scale: int | None = None,
    ) -> Reading | None:
        """A statement about the phrases' first items, and one more for each further item of a phrase."""
        people = [items for phrase in phrases if (items := self.phrase(phrase))]
        if len(people) < len(phrases) or (
            negated and (not KINDS[kind].denial or any(p[1:] for p in people[1:]))
        ):
            return None
        if len({items[0] for items in people}) < len(people) or (
            kind == "either" and any(p[1:] for p in people[1:])
        ):
            return None
        asides = [together(items[0], other) for items in people for other in items[1:]]
        if asides and any(item.category < 0 for items in people if items[1:] for item in items):
            return None
        main = Statement(kind, tuple(items[0] for items in people), negated, amount, scale)
        return Reading((main, *asides), doubt=ASIDE * len(asides))

    def binary(self, kind: str, first: str, second: str, amount: Fraction | None = None) -> Reading | None:
        if "@" not in first and second.count("@") == 2:  # "The house next to @0 is @1"
            cut = next(MENTION.finditer(second)).end()
            first, second = first + second[cut:], second[:cut]
            negated = first.count(" not") == 1
            return self.relate(
                kind, [first.replace(" not", "") if negated else first, second], negated, amount
            )
        first, negated = denied(first)
        return self.relate(kind, [first, second], negated, amount)


def together(one: Item, other: Item, negated: bool = False) -> Statement:
    if one.category < 0:
        one, other = other, one
    if other.category == CLASS:
        return Statement(CLASSES[other.value], (one,), negated)
    return Statement("at" if other.category == POSITION else "same", (one, other), negated)


def denied(phrase: str) -> tuple[str, bool]:
    """The phrase without a "not" after its last mention, and whether there was one."""
    head, at, tail = phrase.rpartition("@")
    bare, count = re.subn(r" not\b", "", tail, count=1)
    return (head + at + bare, True) if count and at else (phrase, False)


def joined(readings: Sequence[Reading | None], joiner: Joiner = Joiner.AND) -> Reading | None:
    parts = [each for each in readings if each and (len(each.statements) == 1 or each.joiner is joiner)]
    if len(parts) < len(readings):
        return None
    statements = tuple(statement for each in parts for statement in each.statements)
    return Reading(
        statements, joiner, sum(each.doubt for each in parts), next((p.note for p in parts if p.note), "")
    )
