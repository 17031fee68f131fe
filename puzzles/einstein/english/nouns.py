"""Noun phrases: "the Dane", "Ann's neighbour", "the man in the red house who does not drink tea"."""

from collections import defaultdict
from collections.abc import Sequence

from puzzles.einstein.english.chart import (
    MENTION_COST,
    NOTHING,
    Chart,
    Grade,
    Parses,
    Phrase,
    about,
    describes,
    person,
    relate,
    rule,
)
from puzzles.einstein.english.classes import BELONGINGS, ORNAMENTS, class_of
from puzzles.einstein.english.comparisons import comparative_of, comparisons, quantities
from puzzles.einstein.english.logic import (
    HOLE,
    PRONOUN,
    TRUE,
    Form,
    both,
    conjuncts,
    joined,
    negated,
    put,
    same,
)
from puzzles.einstein.english.mentions import GROUP
from puzzles.einstein.english.people import GENDERS, KIN, PEOPLE, PRONOUN_GENDERS
from puzzles.einstein.english.places import position_phrases
from puzzles.einstein.english.usage import COMMON, Usage, root
from puzzles.einstein.english.verbs import FORMS, SHUNNING, Tense
from puzzles.einstein.english.words import (
    ARTICLES,
    BE,
    LINKS,
    POSSESSIVES,
    PRONOUNS,
    TITLES,
    Token,
    is_operator,
    singular,
)
from puzzles.einstein.puzzle import POSITION, Item
from puzzles.einstein.scales import UNITS, Measure, scale_of

LINK = f"(?:{'|'.join(sorted(LINKS))})"
_QUANTIFIERS = {
    **dict.fromkeys(("the", "this", "that", *POSSESSIVES), "the"),
    **dict.fromkeys(("a", "an", "some", "one", "any", "another"), "a"),
    **{"no": "no", "every": "every", "each": "every"},
}
_ANYONE = {"someone": "a", "somebody": "a", "something": "a", "anyone": "a", "anything": "a"}
_ANYONE |= {"nobody": "no", "no one": "no", "none": "no"}
_SUPERLATIVE = (
    r"(?:(?P<rank>\d)th |(?P<next>next )(?:to )?)?(?:(?P<degree>most|least) (?P<quality>[a-z]+)"
    r"|(?P<word>[a-z]+est|most|least|worst|top|bottom|last|final))|(?P<ordinal>\d)th"
)
_LONGEST_CORE = 12
_SHUNNERS = frozenset(map(root, SHUNNING))
_WORN_OR_DRIVEN = ("Garment", "Vehicle")
_BY_NAMES = "Men and women are told apart by their first names."
UNKNOWN_VERB = "is taken to mean that they go together."


class Nouns(Chart):
    def __init__(self, tokens: Sequence[Token], usage: Usage) -> None:
        super().__init__(tokens, usage)
        self.places: dict[int, list[tuple[int, Form]]] = defaultdict(list)
        for start, end, form in position_phrases(self.line, self.puzzle) if usage.row else ():
            for position in self.puzzle.items(POSITION) if self.puzzle.anchor is not None else ():
                form = put(form, position, position._replace(category=self.puzzle.anchor or 0))
            self.places[start].append((end, form))

    def predicates(self, at: int) -> Parses:
        raise NotImplementedError

    def participle(self, at: int) -> Parses:
        raise NotImplementedError

    def relation(self, at: int) -> Parses:
        raise NotImplementedError

    @rule
    def nouns(self, at: int) -> Parses:
        """One noun phrase, or a series of them."""
        yield from self.noun(at)
        for start, found in self.match("(none|neither|one) of", at):
            for end, group in self.someone(start, several=True):
                if group.quantifier in ("and", "or"):
                    yield end, group._replace(quantifier="or" if found[1] == "one" else "neither")
        yield from (
            (end, found)
            for end, found in self.series(self.noun, at)
            if found.quantifier != ","
            and self.words[end - 3 : end] not in ([",", "and", "he"], [",", "and", "she"])  # a new clause
            and (describes(found) or found.quantifier == "and" or not any(map(describes, found.members)))
        )

    def someone(self, at: int, several: bool = False) -> Parses:
        """Noun phrases that tell who is meant."""
        return [(end, noun) for end, noun in (self.nouns if several else self.noun)(at) if describes(noun)]

    @rule
    def noun(self, at: int) -> Parses:
        frontier = list(self._heads(at))
        for depth in range(4):
            for end, noun in frontier:
                yield end, self._finished(noun, at, end)
            frontier = self.pruned(
                (stop, wider.dearer(0.3 if depth else 0))
                for end, noun in frontier
                if not noun.members
                for stop, wider in self._modified(noun, end)
            )

    @rule
    def core(self, at: int) -> Parses:
        """Values, adjectives and nouns in a row, up to the head of the phrase."""
        frontier: list[tuple[int, Phrase]] = [(at, NOTHING)]
        for _ in range(_LONGEST_CORE):
            frontier = self.pruned(
                parse for end, so_far in frontier for parse in self._grown(so_far, at, end)
            )
            yield from (
                (end, noun)
                for end, noun in frontier
                if self.words[end - 1] not in TITLES
                or (noun.form != TRUE and not (self.words[end - 1] in GENDERS and end in self.mentions))
            )

    def _heads(self, at: int) -> Parses:
        word = self.words[at]
        for end, core in self.core(at):
            if end == at + 1 and core.form == TRUE and word.endswith("ed") and self.words[end] in LINKS:
                continue  # "married to" is no noun
            proper = self.tokens[at].raw[0].isupper() or "'s" in self.words[at:end]
            yield end, core._replace(quantifier=core.quantifier or ("the" if proper else "a"))
        if word in _QUANTIFIERS:
            for end, core in self.core(at + 1 + (self.words[at + 1] == word == "the")):
                titled = (
                    word == "the"
                    and end - 1 in self.mentions
                    and self._topic(end - 1) in ("Nationality", "Job")
                )
                quantifier = core.quantifier or _QUANTIFIERS[word]
                core = core._replace(quantifier=quantifier, sort="person" if titled else core.sort)
                if word in ("his", "her", "its", "their") and core.form.op != "next":
                    yield from self._owned(core, at, end)
                else:
                    yield end, core
        for start in self.past("(?:all |both )?(?:of )?the(?: \\d)?", at):
            yield from self._whole_group(start)
        for end, found in self.match(r"(one|either|neither|none|each|both|all) of the(?: \d)?", at):
            quantifier = {"one": "a", "either": "a", "neither": "no", "none": "no"}.get(found[1], "every")
            yield from ((stop, core._replace(quantifier=quantifier)) for stop, core in self.core(end))
        for end, found in self.match("|".join(_ANYONE), at):
            yield (
                end,
                Phrase(quantifier=_ANYONE[found[0].strip()], sort="" if "thing" in found[0] else "person"),
            )
        if word in ("one", "another") and self.words[at + 1] not in ("of", "who"):
            yield at + 1, Phrase(quantifier="a", cost=0.2)
        if word in PRONOUNS or (word in ("this", "that") and self.words[at + 1] in BE):
            yield at + 1, self._pronoun(at)._replace(quantifier="the", cost=0.6 if word == "they" else 0)
            nobody, why = Phrase(quantifier="the"), f"“{word}” is taken to be none of the values."
            yield at + 1, nobody if self._is_impersonal(at) else nobody.doubting(Grade.LIKELY, why)
        yield from self._neighbour(at) if self.usage.row else ()
        for start in self.past("what|when|where", at) if not at or self.words[at - 1] in BE else ():
            for end, said in self._inner_clause(start):  # "Peru is where Ann went"
                yield end, said._replace(quantifier="the", linked=frozenset())
        if word == "that" and self.words[at + 1] == "of":
            yield at + 1, Phrase(quantifier="the")
        for start in self.past(
            r"whoever|^who|whichever [a-z]+|(?:he|she) who"
            r"|(?<=of )who|(?<=to )who|(?<=than )who|(?<=and )who",
            at,
        ):
            for end, said in self.predicates(start):
                yield end, defining(said)._replace(quantifier="the", linked=frozenset())

    def _neighbour(self, at: int) -> Parses:
        """ "A neighbour of Ann", "neither of Ann's neighbours"."""
        owners = [
            (end, owner, "a")
            for start in self.past("^(?:the|a) neighbor of", at)
            for end, owner in self.someone(start)
        ]
        for start, found in self.match("(one|neither|none) of", at):
            for middle, owner in self.someone(start):
                quantifier = "a" if found[1] == "one" else "no"
                owners += [(end, owner, quantifier) for end in self.past("'s (?:2 )?neighbors", middle)]
        for end, owner, quantifier in owners:
            yield end, relate("next", [owner], (HOLE,))._replace(quantifier=quantifier, sort="person")

    def _is_impersonal(self, at: int) -> bool:
        """In "they drink tea in the red house", "they" are whoever lives there."""
        return (
            self.words[at] == "they"
            and self.puzzle.anchor is None
            and not {"not", "no", "neither", "and", "."} & set(self.words)
            and self.puzzle.place.casefold() in self.words
        )

    def _owned(self, core: Phrase, at: int, end: int) -> Parses:
        """ "Her event was on Friday" is about her. In "Ann drank her tea", the "her" adds nothing."""
        owner = self._pronoun(at)
        opening = self.words[at - 1] in ("", ",", ";", ".", "and", "but", "while", "then")
        if opening or core.form == TRUE:
            yield end, core.plus(owner)
        yield end, core.plus(owner, core.form).dearer(0.6 if opening else 0)

    def _whole_group(self, at: int) -> Parses:
        """ "The women", as a series of them all."""
        mention, end = self.mentions.get(at), at + 1
        group = self.usage.genders.get(GENDERS.get(self.words[at], ""), ())
        guessed = not self.usage.stated_genders
        if mention and mention.likeliest.category == GROUP:
            group, end, guessed = self.puzzle.terms[mention.likeliest.value].items, mention.end, False
        if len(group) > 1 and self.tokens[end - 1].text.endswith(("s", "men")):
            members = [Phrase(same(HOLE, item), quantifier="the", sort="person") for item in group]
            if guessed:
                members[0] = members[0].doubting(Grade.LIKELY, _BY_NAMES)
            yield end, Phrase(cost=members[0].cost - 0.5, quantifier="and", members=tuple(members))

    def _pronoun(self, at: int) -> Phrase:
        who = Item(PRONOUN, at)
        return Phrase(
            same(HOLE, who), given=put(self._gender(PRONOUN_GENDERS.get(self.words[at])), HOLE, who)
        )

    def _gender(self, gender: str | None) -> Form:
        group = self.usage.genders.get(gender or "")
        return joined("hint", Form("among", (HOLE, *group))) if group else TRUE

    def _topic(self, at: int) -> str:
        category = self.mentions[at].likeliest.category
        return self.usage.topics[category] if category >= 0 else ""

    def _grown(self, so_far: Phrase, start: int, at: int) -> Parses:
        word, first = self.words[at], at == start or self.words[at - 1] == "'s"
        for end, value in self.value(at):
            # Two values side by side are one person's in "Ann Hill" and "the red Ford", but seldom otherwise.
            yield (
                end,
                so_far.plus(value)
                ._replace(sort=value.sort)
                .dearer(0 if first or so_far.form == TRUE else 0.1),
            )
        if word == "'s" and at > start:
            yield at + 1, so_far._replace(sort="")
            for end, found in self.match(
                r"'s (?:(left|right)(?: hand)? |next door |immediate )?neighbor", at
            ):
                if describes(so_far) and self.usage.row:
                    owner = so_far._replace(quantifier="the", key=-at)
                    beside = relate(f"just {found[1]}" if found[1] else "next", [owner], (HOLE,))
                    yield end, beside._replace(quantifier="a", sort="person")
        elif word == "neighbor" and self.words[at - 1] in POSSESSIVES and self.usage.row:
            yield at + 1, Phrase(Form("next", (HOLE, Item(PRONOUN, at - 1))), quantifier="a", sort="person")
        elif (word in ("one", "ones") and (at > start or self.words[at - 1] in ARTICLES)) or (
            word in ("only", "very") and self.words[at - 1] in (*ARTICLES, *POSSESSIVES)
        ):
            yield at + 1, so_far
        elif word == "mr" and self.words[at + 1 : at + 3] == ["and", "mrs"]:
            yield at + 3, so_far
        elif (word, self.words[at + 1]) == ("best", "friend") or (word in ("many", "several") and first):
            yield at + 1, so_far
        elif word in TITLES and word != "no":
            yield at + 1, so_far.plus(Phrase(self._gender(GENDERS.get(word))))
        elif word in ("%", "'", '"') and at > start:
            yield at + 1, so_far
        elif (plain := self.ordinary(at)) is not None:
            grown = self._accounted(so_far.plus(plain), start, at).plus(
                Phrase(self._gender(GENDERS.get(word)))
            )
            human = word in PEOPLE or word in KIN
            yield at + 1, grown._replace(sort="person" if human else singular(word))
        elif is_operator(word) and f" {word} {self.words[at + 1]} " in self.usage.story:
            yield (
                at + 1,
                so_far.dearer(1).doubting(
                    Grade.LIKELY, f"“{self.said(at, at + 2)}” is taken from the story."
                ),
            )

    def _is_named(self, at: int) -> bool:
        """Whether a value follows at once: "her teacher, Mr. Fox", "whose child is named Bella"."""
        return any(start in self.mentions for start in self.maybe(r",(?: mrs?| ms)?|is (?:named|called)", at))

    def _is_plain(self, at: int, owned: bool) -> bool:
        """Whether the word adds nothing where it stands: "last name", "Ann's trip", "the lovely cat"."""
        word = self.words[at]
        return (
            (word in ("1th", "last") and self.words[at + 1] in ("name", "names"))
            or (owned and word in BELONGINGS)
            or (word in ORNAMENTS and at + 1 in self.mentions and self.tokens[at].raw.islower())
        )

    def _accounted(self, noun: Phrase, start: int, at: int) -> Phrase:
        """With what there is against taking this word for a harmless part of the phrase."""
        word, raw, usage = self.words[at], self.tokens[at].raw, self.usage
        owned = "'s" in self.words[start:at] or self.words[start - 1] in POSSESSIVES
        after_value = self.names_value(start, at) and self.words[at - 1] != "'s"
        verbal = word in FORMS and not FORMS[word][1] & Tense.BASE
        if verbal and self.words[at - 1] not in ("'s", *ARTICLES, *POSSESSIVES):
            noun = noun.dearer(0.2 if at > start and word.endswith(("s", "ing")) else 0.6)
        if word in KIN and (owned or self.words[at + 1] == "of") and root(word) not in usage.titles:
            grade = (
                Grade.LIKELY
                if len(usage.names) > 1 or usage.repeats(word) or self._is_named(at + 1)
                else Grade.UNLIKELY
            )
            if grade is Grade.UNLIKELY and root(word) in usage.told:
                grade = Grade.SHAKY
            return noun.doubting(grade, f"The {raw} may be somebody else.")
        if word.endswith(("er", "ers")) and root(word) in _SHUNNERS and root(word) not in usage.told:
            return noun.doubting(Grade.UNLIKELY, f"“{raw}” may deny it.")
        if usage.knows_noun(word) or self._is_plain(
            at, owned or (describes(noun) and self.words[start - 1] == "the")
        ):
            return noun
        if after_value and (self.words[start - 1] not in ("a", "an") or class_of(word) in _WORN_OR_DRIVEN):
            return noun
        if self.words[at - 1] == "the" and self.words[at + 1] != "of" and at + 1 not in self.mentions:
            return noun._replace(doubts=(*noun.doubts, *NOTHING.doubting(Grade.SURE, raw).doubts))
        shaky = self.words[at + 1] in ("of", "to") or word in ("non", "ex", "anti")
        return noun.doubting(Grade.SHAKY if shaky else Grade.LIKELY, f"“{raw}” is not a word of this puzzle.")

    @rule
    def value(self, at: int) -> Parses:
        yield from (
            (end, Phrase(form, cost=-0.5 if "or" in self.words[at:end] else 0))
            for end, form in self.places.get(at, ())
        )
        if mention := self.mentions.get(at):
            for item, doubt in mention.choices.items():
                if item is None:
                    continue
                group = self.puzzle.terms[item.value].items if item.category == GROUP else ()
                found = Phrase(
                    Form("among", (HOLE, *group)) if group else same(HOLE, item), cost=MENTION_COST * doubt
                )
                if self._is_amount(mention.end, item):
                    found = found.dearer(2)
                if self.usage.names == [item.category]:
                    found = found._replace(sort="person")
                elif self.usage.is_proper(item) and self.words[at - 1] not in ARTICLES:
                    found = found._replace(sort="proper")
                if mention.loose and not group:
                    why = f"“{self.said(at, mention.end)}” is taken for {self.puzzle.name(item)}."
                    found = found.doubting(Grade.LIKELY, why).dearer(-0.5)
                yield mention.end, found
        for end, parity in self.match(r"(odd|even)(?: numbered| number(?: of [a-z]+)?)?", at):
            placed = any(
                stop > end for start in (at - 1, at) for stop, _ in self.places.get(start, ())
            )  # "an even-numbered house"
            for scale in () if placed else quantities(self.context(at, end + 1), self.puzzle):
                numbers = scale_of(self.puzzle.categories[scale].values).numbers
                fitting = [
                    Item(scale, value)
                    for value, number in enumerate(numbers)
                    if number % 2 == (parity[1] == "odd")
                ]
                if fitting:
                    yield end, Phrase(Form("among", (HOLE, *fitting)), cost=0.2)
        if at not in self.places and (not mention or mention.loose) and not self.is_liked_best(at):
            yield from self._superlative(at)

    def is_liked_best(self, at: int) -> bool:
        """In "likes the slide best", the last word is no rank."""
        if self.words[at] != "best" or self.words[at + 1] not in ("", ",", ";", ".", "and", "but", "is"):
            return False
        verbs = [FORMS[word][0] for word in self.words[:at] if word in FORMS]
        return verbs[-1:] in (["like"], ["love"], ["enjoy"]) and self.words[at - 1] != "the"

    def _is_amount(self, end: int, item: Item) -> bool:
        """ "1 hour" is not the time 1:00."""
        counted = item.category >= 0 and self.words[end] in UNITS and self.words[end - 1].isdigit()
        return counted and scale_of(self.puzzle.categories[item.category].values).measure is Measure.MOMENT

    def _superlative(self, at: int) -> Parses:
        """ "The youngest", "the second highest score", "the most expensive", and "last" among times."""
        for end, found in self.match(_SUPERLATIVE, at):
            degree, quality = found["degree"], found["quality"] and comparative_of(found["quality"])
            if degree and not quality:
                end, degree, quality = end - 1, None, comparative_of(found["degree"])
            word = "earlier" if found["ordinal"] else quality or comparative_of(found["word"])
            if not word or self.words[end] in ("name", "names") or self.words[at - 1] == "at":
                continue
            rank = int(found["rank"] or found["ordinal"] or (2 if found["next"] else 1))
            options = comparisons(word, None, self.context(at, end + 3), self.puzzle)
            for option in options if 0 < rank <= self.puzzle.size else ():
                place = self.puzzle.size - rank if (option.sign > 0) != (degree == "least") else rank - 1
                item = Item(POSITION, place)
                if found["ordinal"] and self.usage.row and option.scale in (None, self.puzzle.anchor):
                    continue  # that is a position, if anything
                if found["ordinal"] and option.evidence < 2:
                    continue
                if option.scale is not None:
                    item = Item(
                        option.scale, scale_of(self.puzzle.categories[option.scale].values).ranks.index(place)
                    )
                picked = Phrase(same(HOLE, item), cost=0.4 * (options[0].evidence - option.evidence))
                if option.doubt or (found["ordinal"] and self.words[at - 1] == "the"):
                    picked = picked.doubting(
                        Grade.LIKELY, f"“{self.said(at, end)}” is taken for {self.puzzle.label(item)}."
                    )
                for stop in self.maybe(r"(?:[a-z]+ )?of (?:all the \d|the \d|them all|them|all)", end):
                    yield stop, picked
        for end in self.past("winner", at) if self.puzzle.order == "better" else ():
            yield end, Phrase(same(HOLE, Item(POSITION, 0)))

    def context(self, start: int, end: int) -> str:
        """The words of a stretch, and those before it back to the last value."""
        first = max((each.end for each in self.mentions.values() if each.end <= start), default=0)
        # In "paid more than Ann but less than Bob", the verb serves both.
        if first and set(self.words[first:start]) - {","} in ({"and"}, {"but"}):
            verbs = [word for word in self.words[:first] if word in FORMS]
            return " ".join([*verbs[-1:], *self.words[start:end]])
        return " ".join(self.words[max(first, start - 8) : end])

    def _finished(self, noun: Phrase, start: int, end: int) -> Phrase:
        noun = noun._replace(key=start * 1000 + end)
        hints = [part for part in conjuncts(noun.form) if part.op == "hint"]
        if hints and len(hints) == len(
            conjuncts(noun.form)
        ):  # "a man", with no more said, is more than a hint
            noun = noun.saying(both(*(hint.parts[0] for hint in hints)))
            if not self.usage.stated_genders:
                noun = noun.doubting(Grade.LIKELY, _BY_NAMES)
        # An unknown noun is accounted for if it heads a description, as in "the flier from Ohio".
        pending = [doubt.why for doubt in noun.doubts if doubt.grade is Grade.SURE]
        noun = noun._replace(doubts=tuple(doubt for doubt in noun.doubts if doubt.grade))
        for word in () if describes(noun) else pending:
            noun = noun.doubting(Grade.LIKELY, f"“{word}” is not a word of this puzzle.")
        return noun

    def _modified(self, noun: Phrase, at: int) -> Parses:
        named = describes(noun) and noun.form.op != "hint"
        for end, said in self._restriction(
            at, named or noun.sort in ("", "person") or root(noun.sort) in COMMON
        ):
            if describes(said) or said.doubts or said.form == TRUE:
                wider = noun.plus(said if named else defining(said))
                if named or (
                    noun.quantifier == "the" and self.words[at] != "of"
                ):  # but in "is a match for the Dane", it may be the subject's
                    wider = wider._replace(linked=frozenset())
                yield (
                    end,
                    self.one_thing(wider, noun.sort, said).dearer(
                        0.3 if named and self.words[at] not in ("who", "that", "which", "whose", "of") else 0
                    ),
                )
        if self.words[at] == ",":
            for end, said in self._aside(at + 1, named):
                if self.words[end] in (",", ";", ".", ""):
                    wider = self.one_thing(noun.plus(said)._replace(linked=frozenset()), noun.sort, said)
                    if noun.quantifier == "a" and noun.form.op == "same":  # no "not" outside reaches an aside
                        wider = wider._replace(quantifier="the")
                    yield from ((stop, wider) for stop in self.maybe(",", end))

    def _restriction(self, at: int, ordinary: bool) -> Parses:
        """After an `ordinary` noun, "of" means belonging. After "a patient", it may lead to somebody else."""
        yield from self._relative(at)
        yield from self.participle(at)
        yield from self.relation(at)
        for start in self.past(LINK, at):
            for end, other in self.nouns(start):
                said = self.link(
                    other, identity=self.words[at] == "as" or (self.words[at] == "of" and ordinary)
                )
                yield end, said.dearer(0.3 if other.members else 0)
        for start in self.past("but|except(?: for)?|other than", at) if self.words[at - 1] in _ANYONE else ():
            for end, other in self.someone(start, several=True):
                said = self.link(other, identity=True)
                yield end, said.saying(negated(said.form))
        for end, said in self._inner_clause(at):  # "the shoes Ann bought"
            yield end, said.dearer(0.6)

    def _relative(self, at: int) -> Parses:
        for start in self.past("who|that|which", at):
            yield from self.predicates(start)
        for start in self.past(rf"(?:{LINK} )?(?:whom|which)|who|that|where", at):
            yield from ((end, said.dearer(0.1)) for end, said in self._inner_clause(start))
        for start in self.past("whose|(?<=the person )'s", at):
            for middle, owned in self.core(start):
                for end, said in (*self.predicates(middle), *self._inner_clause(middle)):
                    rest = TRUE if said.form.op == "unknown" and describes(owned) else said.form
                    yield end, owned.plus(said, both(owned.form, rest))._replace(linked=frozenset())

    @rule
    def _inner_clause(self, at: int) -> Parses:
        """A clause with a subject of its own, about the same person: "where the horse is kept"."""
        if self.words[at] not in ("the", "a", "an", *PRONOUNS) and not (
            at < self.size and self.tokens[at].raw[0].isupper()
        ):
            return
        for middle, subject in self._heads(at):
            subject = self._finished(subject, at, middle)
            for end, said in self.gapped(middle):
                owner = self.link(subject, identity=False)
                whole = owner.plus(said)
                if said.form.op == "not":
                    whole = whole.saying(negated(both(owner.form, said.form.parts[0])))
                yield end, whole

    def gapped(self, at: int) -> Parses:
        raise NotImplementedError

    def _aside(self, at: int, named: bool) -> Parses:
        yield from self._relative(at)
        yield from ((end, said.dearer(0.3)) for end, said in self.participle(at))
        for start in self.maybe("not", at):
            for end, other in self.noun(start):
                said = self.link(other, identity=True)
                if start > at and describes(other):
                    yield end, said.saying(negated(said.form)).dearer(0.6)
                elif start == at:
                    yield end, said.dearer(1.2 if named and describes(other) else 0.3)
        for start in self.past(LINK, at):
            yield from ((end, self.link(other, False).dearer(0.8)) for end, other in self.noun(start))
        yield from self.remark(at)

    def remark(self, at: int, closing: bool = False) -> Parses:
        """Words up to a pause that name no value, or one at the close. Leaving them out can only say less."""
        pauses = [stop for stop in range(at, self.size + 1) if self.words[stop] in (",", ";", ":", ".", "")]
        for end in pauses[:3] if closing else pauses[:1]:
            said = self.words[at:end]
            values = sum(at <= start < end and not each.loose for start, each in self.mentions.items())
            if (
                said
                and "." not in said
                and values <= closing
                and not {"or", "if", "unless", "except", "false", "untrue"} & set(said)
                and said[0] != "not"
            ):
                cost = 1.5 + 2 * values + any(map(is_operator, said))
                yield (
                    end,
                    Phrase(cost=cost).doubting(
                        Grade.LIKELY, f"“{self.said(at, end)}” is not understood, and is left out."
                    ),
                )

    def link(self, noun: Phrase, identity: bool) -> Phrase:
        """The predicate of going with whoever, or whatever, the noun phrase describes."""
        members = noun.members or (noun,)
        sorts = frozenset(
            () if identity else (each.sort for each in members if each.sort and describes(each))
        )
        if not describes(noun) and any(map(describes, members)):
            return Phrase(cost=noun.cost).doubting(Grade.UNLIKELY, "One of these is no value.")
        if not describes(noun):
            doubts = tuple(doubt for each in members for doubt in each.doubts)
            if noun.quantifier in ("no", "neither"):
                return Phrase(cost=noun.cost).doubting(Grade.UNLIKELY, "It is not clear what is denied.")
            return Phrase(given=noun.given, cost=noun.cost, doubts=doubts)
        if (
            not noun.members
            and noun.quantifier == "the"
            and person(noun).category not in (PRONOUN, *range(POSITION, len(self.puzzle.categories)))
        ):
            noun = noun._replace(quantifier="a")  # "is not in the house next to Ann" rules out both of them
        return about(noun, lambda who: Phrase(same(HOLE, who)))._replace(linked=sorts | noun.linked)

    def one_thing(self, whole: Phrase, sort: str, said: Phrase) -> Phrase:
        """A person can be a person, but one who likes, marries or visits a person is somebody else."""
        if is_second_one(sort, said):
            if len(self.usage.names) > 1:
                return whole.doubting(Grade.LIKELY, "The two people are taken to be a pair.")
            return whole.doubting(
                Grade.UNLIKELY, "This relates two different ones, in a way that is not known."
            )
        return whole


def is_second_one(sort: str, said: Phrase) -> bool:
    """Whether a predicate leads from a subject of this sort to another one like it."""
    return bool(said.linked & {"person": {"person", "agent"}, "proper": {"person"}}.get(sort, {sort}))


def defining(said: Phrase) -> Phrase:
    """In "the man who rears birds", the verb has to pick out one person. So the puzzle establishes it."""
    return said if said.form.op in ("not", "unknown") else without_verb_doubts(said)


def without_verb_doubts(said: Phrase) -> Phrase:
    verbs = [doubt for doubt in said.doubts if doubt.why.endswith(UNKNOWN_VERB)]
    kept = tuple(doubt for doubt in said.doubts if doubt not in verbs)
    return said._replace(doubts=kept, cost=said.cost - 0.4 * len(verbs))
