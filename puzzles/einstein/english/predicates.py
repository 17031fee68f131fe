"""Verb phrases: "drinks tea", "is not the Dane", "either keeps the cat or lives next to Bob"."""

from functools import partial

from puzzles.einstein.english.chart import NOTHING, Grade, Parses, Phrase, connected, describes, rule
from puzzles.einstein.english.logic import HOLE, TRUE, UNKNOWN, both, negated, same
from puzzles.einstein.english.nouns import LINK, UNKNOWN_VERB, defining, without_verb_doubts
from puzzles.einstein.english.relations import Relations
from puzzles.einstein.english.usage import root
from puzzles.einstein.english.verbs import DOING, FORMS, HAVING, LEADING, PHRASAL, SHUNNING, Tense, analysed
from puzzles.einstein.english.words import ADVERBS, BE, HAVE, LINKS, MODALS, PRONOUNS, is_open, singular
from puzzles.einstein.puzzle import POSITION, Item

_FINITE = Tense.PRESENT | Tense.PAST | Tense.BASE
_NONFINITE = Tense.PARTICIPLE | Tense.GERUND
_ADVERB = (
    f"{'|'.join(sorted(ADVERBS))}|as well|of course|in fact|one day|that day|(?:this|last) (?:year|week|"
    "time|night)|there|in line|so far|at all|after all|in turn|(?<=did )so|(?<=does )so|either(?= , |"
    " [.] | $)"
)
# With these, as with "is", the subject and the object are one and the same.
_IDENTITY = (
    r"(?:go|goes|went|going|paired|matched|associated) with|home to|(?:occupied|inhabited) by|becomes?|became"
    r"|(?:turns?|turned) out to be|corresponds? to|known to be"
)
_LIKING = r"(?:very )?(?:fond of|keen on|partial to|interested in|crazy about)|an? (?:big|huge|great) fan of"
_SAME = r"(?:(?:in|at|on) )?the same(?: [a-z]+)? as"
_MOST_COMPLEMENTS = 6


class Predicates(Relations):
    @rule
    def predicates(self, at: int) -> Parses:
        yield from self.predicate(at)
        for end, found in self.series(self.predicate, at):
            said = connected(found.quantifier, found.members)
            if found.quantifier == "or" and found.members[0].form.op == "not":
                said = said.dearer(1.5)  # the "not" of "does not ski or swim" reaches both
            yield end, said.dearer(1 if found.quantifier == "," else 0)

    @rule
    def predicate(self, at: int) -> Parses:
        for end, said in self.gapped(at):
            bare = said.form.parts[0] if said.form.op == "not" else said.form
            if bare == TRUE:
                why = f"“{self.said(at, end)}” names no value, and is left out."
                said = said.saying(UNKNOWN).doubting(Grade.LIKELY, why).dearer(0.5)
            yield end, said

    @rule
    def gapped(self, at: int) -> Parses:
        """A verb with all that belongs to it. It may lack its object, as in "the shoes that Ann bought"."""
        for start, auxiliary, denied, cost in self.auxiliaries(at):
            bodies = list(self._body(start, auxiliary))
            if auxiliary:
                for end, found in self.series(partial(self._verbal_body, auxiliary), start):
                    if found.quantifier != "," and all(map(describes, found.members)):
                        bodies.append((end, connected(found.quantifier, found.members).dearer(0.1)))
            for end, said in bodies:
                yield end, (said.saying(negated(said.form)) if denied else said).dearer(cost)
            for end, said in self._contrast(start, auxiliary) if denied else ():
                yield end, said.dearer(cost)

    def _verbal_body(self, auxiliary: str, at: int) -> Parses:
        return self._body(at, auxiliary, True)

    def _contrast(self, at: int, auxiliary: str) -> Parses:
        """ "Is not the Dane but the Swede"."""
        for middle, first in self._body(at, auxiliary):
            for start in self.past("(?:, )?but(?: rather| instead)?", middle):
                for end, second in self._sequence(start, auxiliary == "be"):
                    if describes(first) and describes(second):
                        yield end, first.saying(negated(first.form)).plus(second)

    def auxiliaries(self, at: int) -> list[tuple[int, str, bool, float]]:
        """Where the words before the main verb may end, the last of them, whether they deny, and the cost."""
        found = [(at, "", False, 0.0)]
        auxiliary, denied, cost = "", False, 0.0
        for end in range(at + 1, min(at + 7, self.size + 1)):
            word = self.words[end - 1]
            if word == "not" and not denied:
                denied = True
            elif word in BE or (word == "'s" and end == at + 1):
                auxiliary, cost = "be", cost + (1.5 if word == "'s" else 0)
            elif word in HAVE:
                auxiliary = "have"
            elif word in MODALS and (word != "could" or self.words[end] == "not"):
                auxiliary = "do"
            elif word not in ADVERBS and not (
                word in ("immediately", "directly") and self.words[end].startswith(("follow", "preced"))
            ):
                break
            if self.words[end] != "not" or denied:
                found.append((end, auxiliary, denied, cost))
        return found

    @rule
    def _body(self, at: int, auxiliary: str, verbal: bool = False) -> Parses:
        yield from self.relational_verb(at)
        for start in self.past(_IDENTITY, at):
            yield from self.complements(start, True)
        if auxiliary == "do" and self.words[at] == "so":
            yield from self.complements(at + 1, False)
        for start in self.past(_LIKING, at) if auxiliary == "be" else ():
            yield from self.complements(start, False)
        if auxiliary in ("be", "have") and not verbal:
            yield from self.complements(at, auxiliary == "be")
        tenses = {"": _FINITE, "do": Tense.BASE, "have": Tense.PARTICIPLE | Tense.PAST, "be": _NONFINITE}
        yield from self._verb_phrase(at, tenses[auxiliary])
        if (
            auxiliary == "be"
            and at not in self.covering
            and self.words[at + 1] in LINKS
            and (plain := self.ordinary(at))
        ):
            if not self.usage.knows_noun(self.words[at]):  # "is partial to", "is afraid of"
                plain = self._licensed(plain, at)
            yield from ((end, plain.plus(rest).dearer(0.1)) for end, rest in self.complements(at + 1, False))

    @rule
    def participle(self, at: int) -> Parses:
        """ "Wearing the red shirt", "made by Acme", "partial to tea"."""
        denied = self.words[at] == "not"
        start = at + denied
        found = list(self._verb_phrase(start, _NONFINITE))
        for rest, auxiliary in self.match("having|being|to be|to have", start):
            found += self._body(rest, "be" if "be" in auxiliary[0] else "have")
        for rest in self.past("to", start):  # "the first to arrive"
            found += [
                (end, said.dearer(0.2))
                for end, said in self._verb_phrase(rest, Tense.BASE)
                if self.words[rest] in FORMS
            ]
        for end, said in found:
            if describes(said) or self.words[start] == "to":
                active = analysed(self.words[start])[1] & Tense.PAST and self.words[start + 1] not in LINKS
                yield end, (said.saying(negated(said.form)) if denied else said).dearer(0.3 if active else 0)

    @rule
    def event(self, at: int) -> Parses:
        """After "before": "buying the pumps", "he mowed the lawn", "Bob arrived"."""
        found = list(self.participle(at))
        for middle, subject in self.noun(at):
            if not describes(subject) or self.words[at] not in PRONOUNS:
                owner = self.link(subject, identity=True)
                found += [
                    (end, owner.plus(said).dearer(0.4))
                    for end, said in self.gapped(middle)
                    if said.form.op != "not"
                ]
        return [
            (end, defining(said)._replace(quantifier="the", linked=frozenset(), key=-at))
            for end, said in found
        ]

    @rule
    def _verb_phrase(self, at: int, tenses: Tense) -> Parses:
        for start, verb in self._verb(at, tenses):
            for end, rest in [(start, NOTHING), *self.complements(start, False)]:
                won = (
                    rest.form == TRUE
                    and analysed(self.words[at])[0] == "win"
                    and self.puzzle.order == "better"
                )
                if (
                    analysed(self.words[at])[0] in SHUNNING
                    and root(self.words[at]) not in self.usage.told
                    and rest.form.op == "same"
                ):
                    yield (
                        end,
                        rest.saying(negated(rest.form)).doubting(
                            Grade.LIKELY, f"“{self.words[at]}” is taken to deny it."
                        ),
                    )
                    continue
                if start == at + 1 and self._is_circumstance(start, end, rest):
                    yield end, without_verb_doubts(verb).plus(rest)
                    continue
                yield end, verb.plus(rest, same(HOLE, Item(POSITION, 0)) if won else None)
            for stop in self.past(LINK, start):  # "the house that Ann lives in"
                yield stop, verb.dearer(0.3)

    def _is_circumstance(self, start: int, end: int, rest: Phrase) -> bool:
        """In "docks next to the Dane" or "visited Grandma on Monday", it is not the verb that links."""
        if any(stop == end for first in self.maybe(LINK, start) for stop, _ in self.relation(first)):
            return rest.quantifier == "relation"
        named = [each for at, each in self.mentions.items() if start <= at < end]
        if not named:
            return describes(rest)  # "left first"
        return bool(named) and all(
            self.usage.is_time(each.likeliest)
            and {"on", "in", "at"} & set(self.words[max(each.start - 2, start) : each.start])
            for each in named
        )

    def _verb(self, at: int, tenses: Tense) -> Parses:
        word = self.words[at]
        if word.endswith("ly") and word not in FORMS and (adverb := self.ordinary(at)):
            adverb = adverb.doubting(Grade.SHAKY, f"“{word}” is taken to change nothing.")
            yield from ((end, adverb.plus(verb)) for end, verb in self._verb(at + 1, tenses))
        if (
            word in ("1th", "last")
            and analysed(self.words[at + 1])[1] & Tense.PARTICIPLE
            and not self.usage.row
        ):
            yield from self._verb(at + 1, tenses)  # "first seen by"
        if at in self.mentions and self.mentions[at].loose and analysed(word)[1] & tenses & ~Tense.BASE:
            yield from ((end, value.dearer(0.3)) for end, value in self.value(at))  # "paints", for painting
        closed = word in ("do", "did", "does", "end", "ends", "last") or (
            word == "left" and self.words[at + 1] not in ("of", "to", "from", "or")
        )
        verb = Phrase(cost=0.4) if closed else self.ordinary(at)
        name, tense = analysed(word)
        if not verb or not tense & tenses:
            return
        if word not in FORMS:
            verb = verb.dearer(0.3 if tense != Tense.BASE or tenses == Tense.BASE else 1.5)
        elif tense == Tense.BASE and tenses == _FINITE:
            verb = verb.dearer(0.2)
        if at and self.tokens[at].raw.istitle() and not self.tokens[at - 1].raw.istitle():
            verb = verb.dearer(1)
        yield at + 1, self._licensed(verb, at)
        if (name, self.words[at + 1]) in PHRASAL:
            yield at + 2, verb
        elif self.words[at + 1] in ("up", "out", "off", "down", "away", "over", "around", "through", "along"):
            yield at + 2, verb.doubting(Grade.SHAKY, f"“{self.said(at, at + 2)}” {UNKNOWN_VERB}")
        leads = name in LEADING or (name != "use" and self.usage.knows_verb(word, self._category_after(at)))
        first = verb if leads else verb.doubting(Grade.SHAKY, f"“{self.said(at, at + 3)}” {UNKNOWN_VERB}")
        for start in self.past("to (?:be|have)", at + 1):
            yield start, first
            yield from ((end, first.plus(second)) for end, second in self._verb(start, _NONFINITE))
        following = (
            self._verb(at + 2, Tense.BASE) if self.words[at + 1] == "to" else self._verb(at + 1, Tense.GERUND)
        )
        yield from ((end, first.plus(second)) for end, second in following)

    def _licensed(self, verb: Phrase, at: int) -> Phrase:
        word = self.words[at]
        name = analysed(word)[0]
        habit = word == "used" and self.words[at + 1] == "to"
        if not habit and (name in HAVING or self.usage.knows_verb(word, self._category_after(at))):
            return verb
        return verb.doubting(
            Grade.LIKELY if name in DOING else Grade.SHAKY, f"“{self.tokens[at].raw}” {UNKNOWN_VERB}"
        )

    def _category_after(self, at: int) -> int | None:
        return next((each.likeliest.category for start, each in self.mentions.items() if start > at), None)

    @rule
    def complements(self, at: int, identity: bool) -> Parses:
        """What follows a verb. With `identity`, the first noun phrase is the subject over again."""
        yield from self._sequence(at, identity)
        for end, found in self.series(lambda start: self._alternative(start, identity, start > at + 1), at):
            if found.quantifier != "," and all(map(describes, found.members)):
                # In "before the one who has the cat but after Bob", the "but" answers "before".
                kinds = found.members[0].quantifier, found.members[-1].quantifier
                turning = 0.6 if kinds == ("noun", "relation") and "but" in self.words[at:end] else 0
                # In "next to Bob or the Dane", it is the neighbour who may be the Dane.
                mixed = kinds == ("relation", "noun")
                yield (
                    end,
                    connected(found.quantifier, found.members)
                    .dearer(turning)
                    .dearer(
                        2.5
                        if mixed
                        else 0.7
                        if found.quantifier == "and" and found.members[-1].quantifier == "noun"
                        else 0.1
                    ),
                )
        for middle, first in self._sequence(at, identity):
            for start in self.past("(?:, )?(?:rather than|instead of)", middle):
                for end, second in self._sequence(start, identity):
                    if describes(second):
                        yield end, first.plus(second, both(first.form, negated(second.form)))

    def _alternative(self, at: int, identity: bool, later: bool) -> Parses:
        denied = later and self.words[at] == "not"
        for end, said in self._sequence(at + denied, identity):
            yield end, said.saying(negated(said.form)) if denied and describes(said) else said

    @rule
    def _sequence(self, at: int, identity: bool) -> Parses:
        frontier = list(self.complement(at, identity))
        for _ in range(_MOST_COMPLEMENTS):
            yield from frontier
            frontier = self.pruned(
                (stop, self._followed(so_far, more))
                for end, so_far in frontier
                for stop, more in self._further(end)
            )

    def _followed(self, so_far: Phrase, more: Phrase) -> Phrase:
        cost = 0.5 if more.quantifier == "noun" else 0
        if so_far.quantifier == "relation" and describes(more):
            cost += 0.9  # it more likely describes the other person
        return (
            so_far.plus(more)
            .dearer(cost)
            ._replace(
                quantifier="relation"
                if "relation" in (so_far.quantifier, more.quantifier)
                else so_far.quantifier
            )
        )

    def _further(self, at: int) -> Parses:
        adrift = is_open(self.words[at]) and at not in self.mentions  # "owner" belongs to "the cat" before it
        surname = at in self.mentions and at - 1 in self.covering and self.tokens[at].raw.istitle()
        for end, said in self.complement(at, False):
            if not adrift or said.quantifier != "noun":
                yield end, said.dearer(0.5 if surname else 0)
        for start in self.past("to", at):
            yield from ((end, said.dearer(0.4)) for end, said in self._verb_phrase(start, Tense.BASE))
        for start in self.maybe(f"(?:, )?(?:{LINK}|while|when)|,", at):
            yield from ((end, said.dearer(0.6)) for end, said in self._verb_phrase(start, Tense.GERUND))
        for start in self.past(",", at):
            yield from (
                (end, said.dearer(0.7))
                for end, said in self.complement(start, False)
                if said.quantifier != "noun"
            )

    @rule
    def complement(self, at: int, identity: bool) -> Parses:
        """Its quantifier tells what it is: a relation, a bare noun phrase, or neither."""
        for start in self.maybe(LINK, at):
            yield from ((end, said._replace(quantifier="relation")) for end, said in self.relation(start))
        for start in self.maybe("exactly|precisely|just|a total of", at):
            for end, noun in self.nouns(start):
                said = self.link(noun, identity).dearer(0.6 if noun.quantifier == "and" else 0)
                yield end, said._replace(quantifier="noun")
        for start in self.past(
            rf"(?:(?:exactly|right(?= in| at| on)|directly|somewhere) )?{LINK}(?: {LINK})?(?: exactly)?", at
        ):
            for end, noun in self.nouns(start):
                if self.words[start - 1] == "as" and "as" in self.words[start : start + 4]:
                    continue
                said = self.link(noun, self.words[start - 1] == "as")
                if self.words[at] == "by" or self.words[at - 1].startswith("belong"):
                    said = said._replace(
                        linked=frozenset("agent" if sort == "person" else sort for sort in said.linked)
                    )
                if self.words[at] == "by" and noun.sort == singular(self.puzzle.place) and describes(noun):
                    said = said.doubting(Grade.UNLIKELY, "“By” may mean next to.")
                yield end, said
        for start in self.past(r"(?:(?:in|at|on) )?the same [a-z]+(?: that| as)?", at):
            yield from (
                (end, self.link(said, True).dearer(0.3)) for end, said in self.event(start) if describes(said)
            )
        for start in self.past(_SAME, at):
            yield from ((end, self.link(noun, True)) for end, noun in self.someone(start))
        for start in self.past(r"(?:(?:in|at|on) )?(?:an? )?different(?: [a-z]+){0,2}? (?:from|than|to)", at):
            for end, noun in self.someone(start):
                said = self.link(noun, True)
                yield end, said.saying(negated(said.form))
        yield from ((end, NOTHING) for end in self.past(_ADVERB, at))
        if self.is_liked_best(at):
            yield at + 1, NOTHING
