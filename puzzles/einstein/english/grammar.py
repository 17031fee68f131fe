"""Clauses and whole sentences. The rules build on those for noun phrases, relations and predicates."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from re import Match

from puzzles.einstein.english.chart import (
    NOTHING,
    Grade,
    Parses,
    Phrase,
    about,
    connected,
    describes,
    person,
    relate,
    rule,
)
from puzzles.einstein.english.comparisons import STEPS, comparisons
from puzzles.einstein.english.logic import (
    DESCRIBED,
    HOLE,
    NAMELESS,
    TRUE,
    UNKNOWN,
    Form,
    both,
    conjuncts,
    joined,
    negated,
    put,
    same,
    some,
    twin,
)
from puzzles.einstein.english.nouns import LINK, is_second_one
from puzzles.einstein.english.predicates import Predicates
from puzzles.einstein.english.relations import COUNT, distance
from puzzles.einstein.english.verbs import FORMS
from puzzles.einstein.english.words import BE, LINKS, MODALS, NUMBER
from puzzles.einstein.puzzle import POSITION, Item

_IS = "(?:is|was|are|were|will be)"
_OPENING = (
    r"(?:(?:also|however|but|and|so|now|then|finally|furthermore|moreover|meanwhile|additionally|in addition"
    r"|of course|lastly)(?: ,)?|(?:besides|next) ,|(?:we|you) (?:also )?know that|it is (?:also )?"
    r"(?:known|true) that"
    r"|note(?: that| :)|(?:remember|given|assume) that)"
)
_ANY_ORDER = (
    r"in (?:some|either|any|no particular|one) order(?: or (?:an|the )other)?"
    r"|(?:though |but )?not necessarily (?:in that order|respectively)"
)
_JOINT = "(?:[,;] )?(?:and|while|whereas|but)|[,;.]"
_AT_ONE_END = "(?:(?!not )[a-z]+ ){1,2}(?:at|on) one end(?: of the [a-z]+)?"
_SO_OR_NOT = rf"(?:does|did|do|has|{_IS})( not)?(?:(?: ,)? either)?(?= [,;.]| $)"
_EACH_OTHER = "(?:each other|one another)"
_SIDE_BY_SIDE = (
    rf"(?:(?:right|directly|immediately) )?(?:(?:next to|beside|adjacent to|next door to) {_EACH_OTHER}"
    r"|(?:next door |immediate )?neighbors|side by side|next door|(?:(?:in|on|at) )?"
    r"(?:adjacent|neighboring|adjoining)(?: [a-z]+s)?)"
)


class Grammar(Predicates):
    @rule
    def sentence(self, at: int) -> Parses:
        openings = [(start, NOTHING) for start in self.maybe(_OPENING, at)]
        openings += [(end + 1, said) for end, said in self.remark(at) if self.words[end] in (",", ":")]
        for start, opening in openings:
            for end, said in self._conditional(start):
                said = opening.plus(said)
                yield from ((stop, said) for stop in self.maybe(",", end))
                for rest in self.past(r"[,;:]|(?:, )?(?:and|but|because|so|while|although|though)|when", end):
                    yield from ((stop, said.plus(remark)) for stop, remark in self.remark(rest, closing=True))

    @rule
    def _conditional(self, at: int) -> Parses:
        for start in self.past("if", at):
            for middle, premise in self.clauses(start):
                for rest in self.past(", then|then|,", middle):
                    yield from ((end, _implies(premise, then)) for end, then in self.clauses(rest))
        for middle, first in self.clauses(at):
            yield middle, first
            for start, found in self.match(r"(?:, )?(if and only if|only if|if|unless)", middle):
                for end, second in self.clauses(start):
                    forms = {
                        "if": _implies(second, first).form,
                        "only if": _implies(first, second).form,
                        "unless": joined("or", first.form, second.form),
                        "if and only if": both(_implies(second, first).form, _implies(first, second).form),
                    }
                    yield end, first.plus(second, forms[found[1]])

    @rule
    def clauses(self, at: int) -> Parses:
        yield from self._close_clauses(at)
        for end, found in self.series(self._close_clauses, at):
            yield end, _clauses(found).dearer(0.6 if found.quantifier == "," else 0)
        for start in self.past("although|though|while|whereas", at):
            for middle, first in self._close_clauses(start):
                for rest in self.past(",", middle):
                    yield from ((end, first.plus(second)) for end, second in self.clauses(rest))

    @rule
    def _close_clauses(self, at: int) -> Parses:
        """Clauses that no comma parts belong together: "A and B, or C and D"."""
        yield from self.clause(at)
        for end, found in self.series(self.clause, at, commas=False):
            yield end, _clauses(found).dearer(0.1 if found.quantifier == "and" else 0.7)
        for middle, first in self.clause(at):
            for start in self.past("(?:, |; )?(?:nor|and neither) (?:does|did|do|is|was|will|has)", middle):
                for rest, subject in self.noun(start):
                    bodies = (*self.predicate(rest), *self.complements(rest, self.words[start - 1] in BE))
                    for end, said in bodies:
                        yield end, first.plus(self._of(subject, said.saying(negated(said.form)), start))

    @rule
    def clause(self, at: int) -> Parses:
        yield from self._plain(at)
        yield from self._fronted(at)
        yield from self._pairing(at)
        yield from self._listing(at)
        yield from self._gap(at)
        yield from self._unlike(at)
        yield from self._difference(at)
        for start in (
            self.past(rf"there {_IS} (?:nobody|no one) (?:in )?between", at) if self.usage.row else ()
        ):
            yield from ((end, relate("next", pair.members)) for end, pair in self.two(start))
        for middle, owner in self.someone(at) if self.usage.row else ():
            for start in self.past(rf"'s (?:2 )?neighbors {_IS}", middle):
                yield from (
                    (end, relate("just between", [owner, *pair.members])) for end, pair in self.two(start)
                )
        yield from self._sum(at)
        for start in self.past(rf"it {_IS} (?:not the case|not true|false|untrue|wrong) that", at):
            yield from ((end, said.saying(negated(said.form))) for end, said in self.clause(start))
        for start in self.past(rf"it {_IS} (?:on|in|at)", at):  # "It was on Monday that Ann left"
            for middle, when in self.someone(start):
                for rest in self.past("that", middle):
                    for end, said in self._inner_clause(rest):
                        if said.form.op != "not":
                            yield end, self._of(when, said, start)
        for start, found in self.match(rf"it {_IS}( not)?", at):
            for middle, subject in self.someone(start, several=True):
                for rest in self.past("who|that", middle):
                    for end, said in self.predicates(rest):
                        yield (
                            end,
                            self._of(subject, said.saying(negated(said.form)) if found[1] else said, at),
                        )

    @rule
    def _plain(self, at: int) -> Parses:
        for middle, subject in self.nouns(at):
            plural = subject.quantifier in ("and", "both")
            for start in self.maybe(",", middle):
                if plural and describes(subject):
                    yield from self._together(subject.members, start)
                for end, said in self.predicates(start):
                    if plural and (twin(HOLE, said.form) or not describes(subject)):
                        yield from ((end, clause) for clause in self._as_pair(subject, said, at))
                    else:
                        yield end, self._of(subject, said, at).dearer(0.3 if start > middle else 0)
                    yield from self._echo(subject, said, at, end)
                    if describes(subject) and describes(said):
                        yield from self._elliptical(subject, said, at, start, end)
                    if (
                        is_second_one(subject.sort, said)
                        and said.form.op == "same"
                        and len(self.usage.names) < 2
                    ):
                        apart = said._replace(form=negated(said.form), linked=frozenset())
                        why = "This is taken to say only that they are two different ones."
                        yield end, self._of(subject, apart, at).doubting(Grade.LIKELY, why)

    def _as_pair(self, subject: Phrase, said: Phrase, at: int) -> Iterator[Phrase]:
        """Two people do not share a value, unless they are a pair: "Ted and his partner drive the van"."""
        named = [each for each in subject.members if describes(each)]
        if named and len(subject.members) == 2:
            pair = connected("both", [self._of(each, said, at) for each in named])
            if self.words[subject.members[1].key // 1000] not in ("his", "her"):
                pair = pair.doubting(Grade.LIKELY, "The two people are taken to be a pair.")
            yield pair.dearer(0.5)
        elif not named:
            yield self._of(subject, said, at)

    def _echo(self, subject: Phrase, said: Phrase, at: int, end: int) -> Parses:
        """ "Ann has no cat; nor does Bob", "Ann is next to Cy, as is Bob"."""
        opening = "nor|neither" if said.form.op == "not" else "as|so"
        for rest in self.past(rf"[,;] (?:and )?(?:{opening}) (?:does|did|do|has|{_IS})", end):
            for stop, other in self.someone(rest):
                yield stop, self._of(subject, said, at).plus(self._of(other, said._replace(cost=0), rest))

    def _elliptical(self, subject: Phrase, said: Phrase, at: int, verb: int, end: int) -> Parses:
        """A second clause that leaves out what the first has said. That one's predicate starts at `verb`."""
        for start in self.past(_JOINT, end):
            if subject.quantifier in ("either", "or") and len(subject.members) == 2:
                for rest in self.past("the other(?: one)?", start):  # "Ann or Bob has it; the other is Greek"
                    for stop, second in self.predicates(rest):
                        if said.form.op == second.form.op == "same":
                            yield stop, self._matched(subject.members, [said, second])
            if subject.quantifier in ("and", "both"):
                for rest in self.past("one of (?:them|the 2)", start):
                    for stop, second in self.predicates(rest):
                        either = self._of(subject._replace(quantifier="or"), second, rest)
                        yield stop, self._of(subject, said, at).plus(either)
            if subject.members:
                continue
            first = self._of(subject, said, at)
            yield from ((stop, first.plus(rest)) for stop, rest in self._parallel(subject, said, end))
            for middle, other in self.someone(start):
                denied = said.form.op == "not"
                claim = said.form.parts[0] if denied else said.form
                for stop, found in self.match(_SO_OR_NOT, middle) if claim.op == "same" else ():
                    echoed = Phrase(negated(claim) if found[1] else claim)  # "…, but Bob didn't"
                    yield stop, first.plus(self._of(other, echoed, start))
                if denied:
                    continue
                for rest in self._repeated(verb, middle):
                    for stop, later in self.since(subject, rest) if said.form.op == "same" else ():
                        yield stop, first.plus(self._of(other, later, start))
                    for stop in self.past(rf"(?:{LINK} )?the other(?: one| end)?", rest):
                        if end in self.past(_AT_ONE_END, verb) and self.usage.row:
                            length = Fraction(self.puzzle.size - 1)
                            yield stop, first.plus(relate("apart", [subject, other], amount=length))
                        elif said.form.op in ("choice", "or"):
                            yield from ((stop, whole) for whole in self._opposed(subject, other, said))

    def _repeated(self, verb: int, at: int) -> Iterator[int]:
        """Where the words of an earlier verb end, if they stand here again; or here, if they are left out."""
        yield at
        for length in range(3):
            word = self.words[verb + length]
            if word != self.words[at + length] or not (word in BE or word in FORMS):
                return
            yield at + length + 1

    def _opposed(self, one: Phrase, other: Phrase, said: Phrase) -> Iterator[Phrase]:
        """ "Ann has the cat or the dog, and Bob has the other"."""
        options = said.form.parts
        if [each.op for each in options] == ["same", "same"]:
            yield self._matched([one, other], [said.saying(options[0]), Phrase(options[1])])

    def _parallel(self, subject: Phrase, said: Phrase, at: int) -> Parses:
        """After "Ann went to Peru": "Bob to Kenya, and Cy to Japan". Each is of the same two categories."""
        if said.form.op != "same":
            return
        model = person(subject).category, person(said).category
        for start in self.past(_JOINT, at):
            for middle, other in self.someone(start):
                for rest in self.maybe(f",|{LINK}", middle):
                    for end, thing in self.someone(rest):
                        alike = (person(other).category, person(thing).category) == model
                        if alike and min(model) >= POSITION and thing.quantifier != "no":
                            clause = self._of(other, self.link(thing, identity=True), start)
                            yield end, clause
                            for stop, more in self._parallel(subject, said, end):
                                yield stop, clause.plus(more)

    def _unlike(self, at: int) -> Parses:
        """ "Ann, unlike Bob, has a cat"."""
        pairs = [
            (rest + 1, subject, other)
            for middle, subject in self.someone(at)
            for start in self.past(", unlike", middle)
            for rest, other in self.someone(start)
            if self.words[rest] == ","
        ]
        pairs += [
            (rest, subject, other)
            for start in self.past("unlike", at)
            for middle, other in self.someone(start)
            for pause in self.past(",", middle)
            for rest, subject in self.someone(pause)
        ]
        for rest, subject, other in pairs:
            for end, said in self.predicate(rest):
                denial = self._of(other, Phrase(negated(said.form)), at)._replace(subjects=())
                yield end, self._of(subject, said, at).plus(denial)

    def _difference(self, at: int) -> Parses:
        """ "The difference in age between Ann and Bob is two years"."""
        for start, found in self.match("the (?:[a-z]+ )?difference(?: in [a-z]+)? between", at):
            for middle, pair in self.two(start):
                for rest in self.past(_IS, middle):
                    for end in range(rest + 1, min(rest + 4, self.size) + 1):
                        for said in self._differing(pair.members, " ".join(self.words[rest:end]), found[0]):
                            yield end, said

    def _differing(self, people: Sequence[Phrase], gap: str, context: str) -> Iterator[Phrase]:
        for amount in filter(None, self._amounts(gap, ())):
            for word in ("more", "after"):
                for option in comparisons(word, amount, context, self.puzzle):
                    if option.scale is not None and option.evidence > 1:
                        kind = "steps apart" if option.steps else "differ by"
                        yield relate(kind, people, amount=option.amount, scale=option.scale).dearer(0.1)

    def _of(self, subject: Phrase, said: Phrase, at: int) -> Phrase:
        """The clause that a subject and a predicate make."""
        for each in subject.members or [subject]:
            said = self.one_thing(said, each.sort, said) if describes(each) else said
        said = said._replace(linked=frozenset())
        if not describes(subject):
            form = _of_anyone(said.form, Item(DESCRIBED if subject.quantifier == "no" else NAMELESS, at))
            if subject.quantifier in ("no", "every"):
                form = negated(form) if subject.quantifier == "no" else UNKNOWN
            clause = Phrase(given=subject.given, cost=subject.cost, doubts=subject.doubts).plus(said, form)
            who = twin(HOLE, said.form)
            return (
                clause._replace(subjects=((at, who), *clause.subjects))
                if who and subject.quantifier == "a"
                else clause
            )
        if subject.quantifier == "neither" and len(subject.members) == 2 and said.form.op == "same":
            # By the custom of grid puzzles, "neither A nor B" also says that A and B are different.
            one, other = map(person, subject.members)
            if all(each.quantifier == "the" for each in subject.members) and (
                self.puzzle.anchor is not None or one.category == other.category
            ):
                trio = relate("neither", [*subject.members, Phrase(said.form, quantifier="the")])
                return trio.plus(said, trio.form)
        clause = about(subject, lambda who: said._replace(form=put(said.form, HOLE, who), cost=0)).dearer(
            said.cost
        )
        if not subject.members:
            who = twin(HOLE, subject.form) or twin(HOLE, said.form) or person(subject)
            clause = clause._replace(subjects=((at, who), *clause.subjects))
        return clause

    def _fronted(self, at: int) -> Parses:
        """ "In the red house lives the Dane", "On Monday, Ann got the cat", "There is a dog next to Ann"."""
        for start in self.past(rf"there {_IS}", at):
            for middle, subject in self.someone(start):
                yield from (
                    (end, self._of(subject, said, at)) for end, said in self.complements(middle, False)
                )
        for middle, front in self.complements(at, False):
            if front.quantifier == "noun" or (front.quantifier != "relation" and self.words[at] not in LINKS):
                continue
            for start in self.maybe(",", middle):
                for rest in self.past(
                    rf"(?:there )?(?:{_IS}|lives|lived|sits|sat|stands|stood|lies|comes|came|resides)", start
                ):
                    yield from ((end, self._of(subject, front, rest)) for end, subject in self.someone(rest))
                for rest, subject in self.noun(start):
                    for end, said in self.gapped(rest):
                        denied = said.form.op == "not"
                        form = both(front.form, said.form.parts[0] if denied else said.form)
                        whole = front.plus(said, negated(form) if denied else form)
                        yield end, self._of(subject, whole, start).dearer(0.2)

    def _pairing(self, at: int) -> Parses:
        """ "Of Ann and Bob, one drinks tea and the other is Greek"."""
        for start in self.maybe(r"(?:of|between|among|out of|as for)(?: the 2(?: [a-z]+)? ,)?", at):
            for middle, pair in self.two(start):
                for rest in self.past(r"(?:[,:;] )?one(?: of them)?", middle):
                    for pause, first in self.predicates(rest):
                        for last in self.past(
                            r"(?:[,;] )?(?:and |while |whereas |but )?(?:the other(?: one)?|one)", pause
                        ):
                            for end, second in (*self.predicates(last), *self.complements(last, True)):
                                if describes(first) and describes(second):
                                    yield end, self._matched(pair.members, [first, second])

    def _matched(self, people: Sequence[Phrase], predicates: Sequence[Phrase]) -> Phrase:
        """Each of the people is one of those whom the predicates describe."""
        others = [
            said._replace(quantifier="the", members=(), key=people[0].key + 500 + at)
            for at, said in enumerate(predicates)
        ]
        if len(people) == 2 and all(said.form.op == "same" or twin(HOLE, said.form) for said in others):
            return relate("pairing", [*people, *others])._replace(linked=frozenset())
        if len(people) == 2:
            orders = [
                connected("both", [self._of(who, said, 0) for who, said in zip(people, order, strict=True)])
                for order in (predicates, predicates[::-1])
            ]
            return (
                orders[0]
                .saying(joined("or", *(order.form for order in orders)))
                .plus(relate("distinct", people))
            )
        whole = relate("distinct", people).plus(
            connected("and", [relate("among", [who, *others]) for who in people])
        )
        return whole._replace(cost=sum(each.cost for each in (*people, *others)))

    def _listing(self, at: int) -> Parses:
        """ "The five guests are A, B, C, D and E"."""
        for start, found in self.match(
            rf"(?:the|all) (\d\d?) (?:[a-z']+ ){{0,4}}?(?:{_IS}(?: :)?|:)"
            rf"(?: ,? ?(?:{_ANY_ORDER})(?: [,:])?)?",
            at,
        ):
            for middle, people in self.someone(start, several=True):
                if people.quantifier == "and" and len(people.members) == int(found[1]):
                    for end in self.maybe(f"(?:, )?(?:{_ANY_ORDER})", middle):
                        yield end, relate("distinct", people.members)

    def _gap(self, at: int) -> Parses:
        """ "There are two houses between Ann and Bob"."""
        count = (
            rf"(?:there {_IS} )?{COUNT}(?: other)?(?: [a-z]+)??"
            rf"(?: {_IS})?(?: [a-z]+)??"
        )
        for start, found in (
            self.match(rf"{count} (?:in )?(?:between|separates?|separating)", at) if self.usage.row else ()
        ):
            for end, pair in self.two(start):
                yield end, _apart(found, pair.members, between=True)
                for stop, side in self.match("(?:on|to) the (left|right)", end):  # where the second is
                    if steps := _steps_between(found):
                        yield stop, relate(f"{side[1]} by", pair.members[::-1], amount=steps)
            for middle, first in self.someone(start):
                for rest in self.past("from", middle) if "separat" in found[0] else ():
                    for end, second in self.someone(rest):
                        yield end, _apart(found, [first, second], between=True)
                for rest, side in self.match("(?:on|to) the (left|right) and", middle):
                    for end, second in self.someone(rest) if (steps := _steps_between(found)) else ():
                        yield end, relate(f"{side[1]} by", [first, second], amount=steps)
        for start in self.past("between", at) if self.usage.row else ():
            for middle, pair in self.two(start):
                for end, found in self.match(rf"(?:, )?(?:there )?[a-z]+ {COUNT}(?: other)? [a-z]+", middle):
                    yield end, _apart(found, pair.members, between=True)

    def _sum(self, at: int) -> Parses:
        total = rf"(?:[$€£] )?(?P<number>{NUMBER})(?: [a-z]+)?(?: old)?"
        forms = (
            (r"the (?:sum|total) of|the (?:combined|total) [a-z]+ of", rf"(?:{_IS}|equals) {total}"),
            (
                "",
                r"(?:together )?(?:adds? up to|added up to|totals?|totall?ed|sums? to|(?:have|had) a "
                rf"(?:combined|total) [a-z]+ of) {total}",
            ),
            ("", rf"(?:together|combined) [a-z]+ {total}"),
            (
                "",
                rf"[a-z]+ (?=.*(?:together|total|combined|between them) )(?:a total of )?{total}"
                r"(?: together| in total| combined| between them)?",
            ),
        )
        for opening, closing in forms:
            for start in self.past(opening, at) if opening else [at]:
                for middle, pair in self.two(start):
                    for end, found in self.match(closing, middle):
                        for scale in self.measured(None, " ".join(self.words[at:end])):
                            yield (
                                end,
                                relate("sum", pair.members, amount=Fraction(found["number"]), scale=scale),
                            )
                    for rest in self.past(rf"{_IS}(?: equal to)?|equals", middle) if opening else ():
                        for end, whole in self.someone(rest):
                            for scale in self.measured(None, " ".join(self.words[at:end])):
                                yield end, relate("sum of", [whole, *pair.members], scale=scale).dearer(1)

    def _together(self, people: Sequence[Phrase], at: int) -> Parses:
        """What is said of several people at once: that they are neighbours, different, or these and those."""
        for middle, _, denied, _ in self.auxiliaries(at):
            verbs = [(middle, NOTHING)] if middle > at and self.words[middle - 1] not in MODALS else []
            if self.words[middle] in FORMS:
                verbs += self._verb(middle, FORMS[self.words[middle]][1])
            for start, verb in verbs:
                for end, said in self._mutual(people, start):
                    yield end, said.saying(negated(said.form)) if denied else said
                for end, said in () if denied else self._shared_out(people, start):
                    yield end, verb.plus(said)

    def _mutual(self, people: Sequence[Phrase], at: int) -> Parses:
        for end, found in self.match(
            rf"(?:all )?(?:{LINK} )?(?:(\d\d?) )?(?:different|distinct|separate)"
            r"(?: (?!and |but |or )[a-z']+){0,4}",
            at,
        ):
            if not found[1] or int(found[1]) == len(people):
                yield end, relate("distinct", people)
        if len(people) > 2:
            return
        for end in self.past(r"(?:(?:in|at|on) )?the same (?!parity)[a-z]+|one and the same", at):
            yield end, about(people[0], lambda one: about(people[1], lambda other: Phrase(same(one, other))))
        for end, found in self.match(r"(?:(?:in|on|at) )?(?:consecutive|successive)(?: [a-z]+)?", at):
            if self.puzzle.anchor is None:
                yield end, relate("next", people).dearer(0.5)
            for option in comparisons("after", None, found[0], self.puzzle)[:1]:
                if option.scale is not None:
                    yield end, relate("steps apart", people, amount=Fraction(1), scale=option.scale)
        for end in range(at + 2, min(at + 6, self.size + 1)):
            if self.words[end - 1] == "apart":
                gap = " ".join(self.words[at : end - 1])
                yield from ((end, said) for said in self._differing(people, gap, ""))
        if self.usage.row:
            yield from self._mutual_places(people, at)

    def _mutual_places(self, people: Sequence[Phrase], at: int) -> Parses:
        yield from ((end, relate("next", people)) for end in self.past(_SIDE_BY_SIDE, at))
        for end in self.past("together", at):
            yield (
                end,
                relate("next", people).doubting(Grade.LIKELY, "“Together” is taken to mean side by side."),
            )
        for end, found in self.match(r"(?:the )?(same|different) parity(?: positions?)?", at):
            said = relate("parity", people)
            yield end, said.saying(said.form if found[1] == "same" else negated(said.form)).dearer(-0.5)
        for end in self.past(
            rf"(?:directly )?(?:opposite(?: to)?|across from|facing)(?: {_EACH_OTHER})?", at
        ):
            if self.puzzle.ring and self.puzzle.size % 2 == 0:
                yield end, relate("opposite", people)
        for end in self.past(
            r"(?:at|on) (?:the 2|the|opposite|the opposite|the extreme) ends(?: of the [a-z]+)?", at
        ):
            if not self.puzzle.ring:
                yield end, relate("apart", people, amount=Fraction(self.puzzle.size - 1)).dearer(-0.5)
        for end, found in self.match(rf"{COUNT} [a-z]+ (?:apart|away from {_EACH_OTHER})", at):
            if STEPS.fullmatch(found[0].split()[-2 if "apart" in found[0] else -5]):
                yield end, _apart(found, people, between=False)
        for pattern in (
            rf"separated by {COUNT}(?: other)? [a-z]+",
            rf"{COUNT}(?: other)? [a-z]+ (?:in )?between(?: them)?",
        ):
            yield from ((end, _apart(found, people, between=True)) for end, found in self.match(pattern, at))

    def _shared_out(self, people: Sequence[Phrase], at: int) -> Parses:
        """ "Ann and Bob have the cat and the dog, in some order"."""
        for middle in self.maybe(rf"(?:, )?(?:{_ANY_ORDER})(?: ,)?", at):
            for start in self.maybe(LINK, middle):
                for pause, things in self.someone(start, several=True):
                    if things.quantifier != "and" or len(things.members) != len(people):
                        continue
                    predicates = [self.link(each, identity=True) for each in things.members]
                    matched = self._matched(people, predicates)
                    yield (
                        pause,
                        matched
                        if middle > at
                        else matched.doubting(Grade.LIKELY, "They are taken in either order."),
                    )
                    yield from (
                        (end, matched) for end in self.past(rf"(?:, )?(?:{_ANY_ORDER})(?: ,)?", pause)
                    )
                    for end in self.past(r"(?:, )?(?:respectively|in that order)", pause):
                        yield (
                            end,
                            connected(
                                "both",
                                [
                                    self._of(who, said, at)
                                    for who, said in zip(people, predicates, strict=True)
                                ],
                            ),
                        )


def _clauses(series: Phrase) -> Phrase:
    if series.quantifier not in ("and", ","):
        return connected(series.quantifier, series.members)
    whole = connected("both", series.members)
    people = tuple(dict.fromkeys(each.subjects[0][1] for each in series.members if each.subjects))
    if (
        whole.form.op == "unknown" and len(people) > 1 and min(people).category >= 0
    ):  # "One is Sam, and one is Greek"
        return whole.saying(Form("distinct", people)).doubting(
            Grade.LIKELY, "They are taken to be different people."
        )
    return whole


def _implies(premise: Phrase, conclusion: Phrase) -> Phrase:
    return premise.plus(conclusion, joined("or", negated(premise.form), conclusion.form))


def _steps_between(count: Match[str]) -> Fraction | None:
    apart = distance(count, HOLE, HOLE, between=True)
    return apart.amount if apart.op == "apart" else None


def _apart(count: Match[str], pair: Sequence[Phrase], between: bool) -> Phrase:
    return about(
        pair[0], lambda one: about(pair[1], lambda other: Phrase(distance(count, one, other, between)))
    )


def _of_anyone(form: Form, who: Item) -> Form:
    """The subject is the story's own, as in "Harriet bought the pumps at Tootsies": only the rest counts."""
    if form.op in ("not", "also"):
        return form._replace(parts=tuple(_of_anyone(part, who) for part in form.parts))
    parts = conjuncts(form)
    if form == TRUE or (len(parts) == 1 and form.op == "same"):
        return UNKNOWN
    return some(who, put(form, HOLE, who))
