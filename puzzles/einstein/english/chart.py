"""The machinery of the parser. A rule starts at a token, and gives each way to go on with where it ends.

No rule skips a word. One that lets a word pass without knowing it records a doubt, so a reading without
doubts has accounted for the whole sentence.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import IntEnum
from functools import lru_cache, wraps
from itertools import accumulate
from typing import Any, NamedTuple, TypeVar

from puzzles.einstein.english.comparisons import comparative_of, is_comparative
from puzzles.einstein.english.logic import DESCRIBED, HOLE, TRUE, Form, both, joined, negated, put, some, twin
from puzzles.einstein.english.mentions import Mention
from puzzles.einstein.english.usage import Usage, root
from puzzles.einstein.english.words import Token, is_open, is_operator
from puzzles.einstein.puzzle import Item

MENTION_COST = 0.35  # for each unit of a mention's doubt
_BEAM, _SPREAD = 6, 5.0  # how many parses of one stretch are kept, and how much dearer than the best
_MOST_PARSES = 60_000


class TooLong(Exception):
    pass


class Grade(IntEnum):
    SURE = 0
    LIKELY = 1  # a guess, which a single solution bears out
    SHAKY = 2  # the same, but the words might also mean the opposite
    UNLIKELY = 3  # only ever offered to a person


class Doubt(NamedTuple):
    grade: Grade
    why: str


class Phrase(NamedTuple):
    """A description or a predicate of HOLE, or a whole clause."""

    form: Form = TRUE
    given: Form = TRUE  # taken for granted, so outside any "not" or "or" around the phrase
    cost: float = 0
    doubts: tuple[Doubt, ...] = ()
    quantifier: str = ""  # of a noun phrase: the, a, no or every; of a series, its connective
    members: tuple["Phrase", ...] = ()  # of a series
    sort: str = ""  # what a noun phrase is of: "person", "ship"
    linked: frozenset[str] = (
        frozenset()
    )  # the sorts that a predicate joins its subject to, other than by "is"
    subjects: tuple[tuple[int, Item], ...] = ()  # of its clauses, by their first token; for pronouns
    key: int = 0  # tells the people of two noun phrases apart

    def plus(self, other: "Phrase", form: Form | None = None) -> "Phrase":
        """With the other's costs and givens; and with its form too, unless the joint form is named."""
        return self._replace(
            form=both(self.form, other.form) if form is None else form,
            given=both(self.given, other.given),
            cost=self.cost + other.cost,
            doubts=self.doubts + other.doubts,
            linked=self.linked | other.linked,
            subjects=self.subjects + other.subjects,
        )

    def dearer(self, cost: float) -> "Phrase":
        return self._replace(cost=self.cost + cost)

    def doubting(self, grade: Grade, why: str) -> "Phrase":
        cost = (0, 0.5, 1.0, 4.0)[grade]
        return self._replace(cost=self.cost + cost, doubts=(*self.doubts, Doubt(grade, why)))

    def saying(self, form: Form) -> "Phrase":
        return self._replace(form=form)


Parses = Iterable[tuple[int, Phrase]]
Rule = TypeVar("Rule", bound=Callable[..., Parses])
NOTHING = Phrase()

_SEPARATOR = (
    r"(?:(?P<pause>[,;:]) )?(?P<word>and yet|and|but|yet|while|whilst|whereas|although|though|because"
    r"|since|or else|or"
    r"|nor)|[,;]"
)


def rule(method: Rule) -> Rule:
    """Parses each stretch once, and keeps only its cheapest meanings."""

    @wraps(method)
    def cached(self: "Chart", *where: Any) -> Parses:
        key = method, where
        if key not in self.memo:
            self.memo[key] = []
            self.memo[key] = self.pruned(method(self, *where))
        return self.memo[key]

    return cached  # type: ignore[return-value]


class Chart:
    def __init__(self, tokens: Sequence[Token], usage: Usage) -> None:
        self.tokens, self.usage, self.puzzle = tokens, usage, usage.puzzle
        self.size = len(tokens)
        self.mentions = {each.start: each for each in usage.mentions(tokens)}
        self.covering: dict[int, Mention] = {
            at: each for each in self.mentions.values() for at in range(each.start, each.end)
        }
        # A word that can only be a value is hidden from the rules that look for words.
        self.words = [
            "@" if at in self.covering and None not in self.covering[at].choices else token.text
            for at, token in enumerate(tokens)
        ] + [""] * 4
        self.line = " ".join(self.words[: self.size]) + " "
        self._offsets = [0, *accumulate(len(word) + 1 for word in self.words[: self.size])]
        self.memo: dict[object, list[tuple[int, Phrase]]] = {}
        self._parses = 0

    def match(self, pattern: str, at: int) -> Iterator[tuple[int, re.Match[str]]]:
        """The pattern's match from this token on, if there is one, and where it ends."""
        if at <= self.size and (found := _compiled(pattern).match(self.line, self._offsets[at])):
            yield at + found[0].count(" "), found

    def past(self, pattern: str, at: int) -> list[int]:
        return [end for end, _ in self.match(pattern, at)]

    def maybe(self, pattern: str, at: int) -> list[int]:
        return [at, *self.past(pattern, at)]

    def said(self, start: int, end: int) -> str:
        raws = dict.fromkeys((token.start, token.raw) for token in self.tokens[start:end])
        return re.sub(r" (?=['’,;:.)]|n't)", "", " ".join(raw for _, raw in raws))

    def ordinary(self, at: int) -> Phrase | None:
        """The cost of taking this token for a noun, adjective or verb, if it can be one."""
        word, following = self.words[at], self.words[at + 1]
        titled = word in self.usage.lexicon.title_words and word not in ("not", "no", "or", "than")
        naming = word in ("1th", "last", "middle") and following in ("name", "names")
        graded = is_comparative(word) or (word.endswith("est") and comparative_of(word) is not None)
        if graded and root(word) not in self.usage.told:
            return None
        if not (is_open(word) or naming or (titled and is_operator(word))):
            return None
        mention = self.covering.get(at)
        cost = MENTION_COST * mention.choices[None] if mention and at == mention.start else 0
        plain, raw = Phrase(cost=cost + (0 if is_open(word) or naming else 1)), self.tokens[at].raw
        item = mention.likeliest if mention and is_open(word) and not titled else None
        if item and item.category >= 0 and raw.istitle() and raw == self.puzzle.name(item):
            return plain.doubting(Grade.LIKELY, f"“{raw}” is taken for an ordinary word here.")
        return plain

    def names_value(self, start: int, end: int) -> bool:
        return any(start <= at < end and not each.loose for at, each in self.mentions.items())

    def pruned(self, parses: Parses) -> list[tuple[int, Phrase]]:
        best: dict[int, dict[object, Phrase]] = defaultdict(dict)
        for end, phrase in parses:
            self._parses += 1
            if self._parses > _MOST_PARSES:
                raise TooLong
            key = phrase.form, phrase.given, phrase.quantifier, phrase.members, phrase.sort, phrase.linked
            if (rival := best[end].get(key)) is None or phrase.cost < rival.cost:
                best[end][key] = phrase
        kept = []
        for end, phrases in best.items():
            ranked = sorted(phrases.values(), key=lambda phrase: phrase.cost)[:_BEAM]
            kept += [(end, phrase) for phrase in ranked if phrase.cost <= ranked[0].cost + _SPREAD]
        return kept

    def series(self, part: Callable[[int], Parses], at: int, commas: bool = True) -> Parses:
        """Two or more parts with one connective as the quantifier: and, both, or, either, xor, neither.

        It is a comma where there is none.
        """
        for start in self.maybe("either|neither|both", at):
            lead = self.words[at] if start > at else ""
            frontier = [
                (end, Phrase(cost=first.cost, quantifier=",", members=(first,))) for end, first in part(start)
            ]
            while frontier := self.pruned(self._lengthened(frontier, part, commas)):
                for end, found in frontier:
                    yield from self._closed(end, found, lead)

    def _lengthened(self, frontier: Parses, part: Callable[[int], Parses], commas: bool) -> Parses:
        for end, so_far in frontier:
            for start, separator in self.match(_SEPARATOR, end):
                if self.words[end] == ";" and so_far.members[0].key:  # it parts clauses, not noun phrases
                    continue
                word = separator["word"] or (
                    "and" if separator[0] == "; " or self.words[start] == "not" else ","
                )
                joint = {"or else": "or", "or": "or", "nor": "nor", ",": ","}.get(word, "and")
                if so_far.quantifier not in (",", joint) or (not commas and self.words[end] in ",;:"):
                    continue
                for stop, member in part(start):
                    members = (*so_far.members, member)
                    yield stop, Phrase(cost=so_far.cost + member.cost, quantifier=joint, members=members)

    def _closed(self, end: int, found: Phrase, lead: str) -> Parses:
        connective = {
            ("", ","): ",",
            ("", "and"): "and",
            ("both", "and"): "both",
            ("", "or"): "or",
            ("", "nor"): "or",  # "is not A nor B"
            ("either", "or"): "either",
            ("neither", "nor"): "neither",
            ("neither", "or"): "neither",
        }.get((lead, found.quantifier))
        if connective:
            yield end, found._replace(quantifier=connective)
        if connective in ("or", "either"):
            for stop, tail in self.match(r"(?:, )?(?:(?:but )?(not) both|or both)", end):
                yield stop, found._replace(quantifier="xor" if tail[1] else "or")


def connected(connective: str, parts: Sequence[Phrase]) -> Phrase:
    forms = [part.form for part in parts]
    if connective == "neither":
        form = negated(joined("or", *forms))
    else:
        form = joined(
            {",": "also", "and": "also", "both": "and", "either": "choice"}.get(connective, connective),
            *forms,
        )
    whole = NOTHING
    for part in parts:
        whole = whole.plus(part, form)
    return whole


def person(noun: Phrase) -> Item:
    """The value that names whoever a noun phrase describes, or else a stand-in."""
    return twin(HOLE, noun.form) or Item(DESCRIBED, noun.key)


def about(noun: Phrase, say: Callable[[Item], Phrase]) -> Phrase:
    """What is said of whoever the noun phrase describes; or of each member, if it is a series."""
    if noun.members:
        own = noun.cost - sum(member.cost for member in noun.members)
        whole = connected(noun.quantifier, [about(member, say) for member in noun.members]).dearer(own)
        people = tuple(map(person, noun.members))
        named = min(people).category >= 0 and len({who.category for who in people}) > 1
        # By custom, "neither Ann nor the Dane" also says that Ann is not the Dane.
        custom = named and (
            noun.quantifier == "neither" or all(each.quantifier == "the" for each in noun.members)
        )
        return whole.plus(Phrase(given=joined("hint", Form("distinct", people)))) if custom else whole
    bare = Phrase(given=noun.given, cost=noun.cost, doubts=noun.doubts)
    if noun.quantifier == "the" or (noun.quantifier == "a" and noun.form.op == "same"):
        who = person(noun)
        return bare.plus(Phrase(given=put(noun.form, HOLE, who))).plus(say(who))
    who = Item(DESCRIBED, noun.key)
    said = say(who)
    claim = negated(said.form) if noun.quantifier == "every" else said.form
    form = some(who, both(put(noun.form, HOLE, who), claim))
    return bare.plus(said, form if noun.quantifier == "a" else negated(form))


def relate(kind: str, nouns: Sequence[Phrase], before: tuple[Item, ...] = (), **measure: Any) -> Phrase:
    """A statement about the items so far, and about whoever the noun phrases describe."""
    if not nouns:
        return Phrase(Form(kind, before, **measure))
    return about(nouns[0], lambda who: relate(kind, nouns[1:], (*before, who), **measure))


def describes(noun: Phrase) -> bool:
    """Whether a noun phrase tells who is meant, as "the party" does not."""
    return (
        all(map(describes, noun.members)) if noun.members else noun.form != TRUE and noun.form.op != "unknown"
    )


@lru_cache(maxsize=512)
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?:{pattern}) ")
