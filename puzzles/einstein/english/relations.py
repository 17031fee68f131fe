"""Predicates that set one person against another: left of, next to, between, older than, twice as old as."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from puzzles.einstein.english.chart import Grade, Parses, Phrase, about, connected, describes, relate, rule
from puzzles.einstein.english.comparisons import (
    ONE_STEP,
    STEPS,
    Amount,
    Comparison,
    amount_of,
    comparative_of,
    comparisons,
    is_comparative,
    quantities,
)
from puzzles.einstein.english.logic import HOLE, PRONOUN, Form, both, joined, negated, same
from puzzles.einstein.english.nouns import LINK, Nouns
from puzzles.einstein.english.verbs import FORMS
from puzzles.einstein.english.words import ARTICLES, LINKS, NUMBER, PLACES, is_open
from puzzles.einstein.puzzle import POSITION, Item
from puzzles.einstein.scales import UNITS, Measure, scale_of

DIRECTLY = "immediately|directly|exactly|just|right|straight|precisely|next"
_SOMEWHERE = "somewhere|anywhere|further|farther|some (?:place|way|distance)"
COUNT = (
    r"(?:(?:exactly|only|just|precisely) |(?P<bound>at least|at most|more than|no more than|within|fewer than"
    r"|less than) )?(?P<count>\d\d?|one|an?|no)"
)
_STEPS = rf"(?:{PLACES}|step|person|people)(?:e?s)?"
_SIDE = r"(?:(?P<close>immediate|direct) )?(?P<side>left|right)(?: hand)?(?: side)?(?: , your (?P=side) ,)?"
_APPROACH = (
    rf"(?:(?P<directly>{DIRECTLY}) |(?P<somewhere>{_SOMEWHERE}) |{COUNT} (?:[a-z]+ )??"
    r"(?:further |away |over )?"
    rf"|(?:(?:in|at|on) )?(?:the )?(?P<ordinal>\d)th (?:[a-z]+ )??"
    r"|(?P<adjoining>next to|adjacent to|next door)(?: ,)?(?: and)?(?: ,)? )??"
)
_NEXT = (
    rf"(?:(?:{DIRECTLY}) )?(?:next door to|next to|beside|adjacent to|alongside|by the side of"
    r"|side by side with"
    r"|(?:on|to) the left or (?:on |to )?(?:the )?right of|(?:on )?(?:either|one) side of"
    r"|(?:an? |the )?(?:next door |immediate )?neighbor (?:of|to)|neighbors with|neighboring)"
)
_NOT_DIRECTLY = r"(?:, )?(?:but |though )?not (necessarily )?(?:directly|immediately|adjacent)"
_VAGUE = (
    r"somewhat|somewhere|(?:at )?some ?(?:time|point)|some|much|far|slightly|a (?:few|bit|little|lot)"
    r"(?: [a-z]+)?"
    r"|several [a-z]+"
    r"|(?:one or more|at least one|an? (?:unknown|unspecified|certain) (?:number|amount) of)(?: [a-z]+)?"
)
_PREPOSITIONS = {
    **{word: word for word in ("before", "after", "above", "below", "beneath", "behind")},
    **{
        "ahead of": "ahead",
        "in front of": "ahead",
        "prior to": "prior",
        "under": "below",
        "underneath": "below",
    },
    **{"following": "after", "preceding": "before", "followed by": "before", "preceded by": "after"},
    **{"on top of": "above", "beaten by": "behind"},
}
_VERBS = {
    "follow(?:s|ed)?": "after",
    "preced(?:e|es|ed)": "before",
    "beats?|outrank(?:s|ed)?|outscor(?:e|es|ed)": "ahead",
    "lost to|loses to": "behind",
    "outweigh(?:s|ed)?": "heavier",
}
_CONTEST = r" (?:rac(?:e|es|ed)|contest|competition|tournament|marathon|finish(?:ed|ing)?) "
_RATIOS = {
    "twice": Fraction(2),
    "double": Fraction(2),
    "half": Fraction(1, 2),
    "triple": Fraction(3),
    "thrice": Fraction(3),
}
_BOUNDS = {"over": ">", "above": ">", "under": "<", "below": "<", "at least": ">=", "at most": "<="}


def distance(found: re.Match[str], one: Item, other: Item, between: bool = False) -> Form:
    """How far apart a match of COUNT puts two people. It may count the places between them."""
    count = {"no": 0, "one": 1, "a": 1, "an": 1}.get(found["count"])
    steps = (int(found["count"]) if count is None else count) + between

    def at_least(least: int) -> Form:
        return Form("far", (one, other), amount=Fraction(least))

    match found["bound"]:
        case None:
            return (
                Form("next", (one, other))
                if steps == 1
                else Form("apart", (one, other), amount=Fraction(steps))
            )
        case "at least":
            return at_least(steps)
        case "more than":
            return at_least(steps + 1)
        case "fewer than" | "less than":
            return both(negated(same(one, other)), negated(at_least(steps)))
    return both(negated(same(one, other)), negated(at_least(steps + 1)))


class Relations(Nouns):
    def event(self, at: int) -> Parses:
        raise NotImplementedError

    @rule
    def relation(self, at: int) -> Parses:
        found = [*self._comparison(at), *self._ratio(at), *self._bound(at), *self._between(at)]
        if self.usage.row:
            found += [*self._sideways(at), *self._beside(at)]
        # In "is three years older", the three is no value, even if there is such an age.
        number = self._number_before(at)
        if number is None:
            dated = self.words[max(at - 3, 0) : at] == [
                "on",
                "the",
                "day",
            ]  # the day before is one day before
            return [(end, said.dearer(1 if dated else 0)) for end, said in found]
        start = self.covering[number].start if number in self.covering else number
        if (
            self.words[start - 1] in ARTICLES | LINKS
            or self.words[start] == "the"
            or self.words[start] not in ("$", self.words[number])
        ):
            return [(end, said.dearer(1)) for end, said in found]
        return [
            (end, said.doubting(Grade.UNLIKELY, "No two values differ by this amount."))
            for end, said in found
        ]

    def _number_before(self, at: int) -> int | None:
        """Where a number stands that only its unit parts from this token."""
        for back in range(at - 1, max(at - 4, -1), -1):
            word = self.words[back]
            unit = back == at - 2 and (self.words[at - 1] in UNITS or STEPS.fullmatch(self.words[at - 1]))
            if re.fullmatch(NUMBER, word) or (word == "one" and (unit or back in self.covering)):
                return back
            if (
                unit
                and word in ARTICLES
                and self.words[back - 1] not in LINKS
                and self.words[at] in _PREPOSITIONS
            ):
                return back
            if unit and word in ("a", "an") and is_comparative(self.words[at]):
                return back
            if not is_open(word) or (
                word in FORMS and (word.endswith("ed") or not self.usage.knows_noun(word))
            ):
                break
        return None

    def relational_verb(self, at: int) -> Parses:
        for pattern, word in _VERBS.items():
            for start in self.past(pattern, at):
                why = f"“{self.words[at]}” is taken to mean somewhere {word}."
                for end, said in self._compared(word, [None], at, start):
                    yield end, said if self._is_contest(word) else said.doubting(Grade.LIKELY, why)
                if word in ("after", "before"):
                    direct = self.words[at - 1] in ("immediately", "directly")
                    for end, said in self._compared(word, [ONE_STEP], at, start):
                        yield (
                            end,
                            said.dearer(-1)
                            if direct
                            else said.dearer(0.3).doubting(
                                Grade.LIKELY, f"“{self.words[at]}” is taken to mean just {word}."
                            ),
                        )
        if self.usage.row:
            for start in self.past(
                r"adjoins?|abuts?|borders?(?: on)?|neighbors?|shares? a (?:wall|fence) with", at
            ):
                yield from self._against("next", start)
            for start in self.past(r"(?:has|have|had) an? (?:next door )?neighbor (?:who|that|with)", at):
                for end, said in (
                    self.predicates(start) if self.words[start - 1] != "with" else self.someone(start)
                ):
                    yield end, relate("next", [said._replace(quantifier="a", key=-start)], (HOLE,))
            for end, found in self.match(r"(?:has|have|had) (?:only |just |exactly )?(one|2) neighbors?", at):
                if not self.puzzle.ring:
                    yield (
                        end,
                        Phrase(Form("end", (HOLE,)) if found[1] == "one" else negated(Form("end", (HOLE,)))),
                    )
            yield from self._flanked(at)
        for start in self.past("faces?|faced", at) if self.puzzle.ring else ():
            yield from self._against("opposite", start)

    def _is_contest(self, word: str) -> bool:
        """Whether the puzzle has places, scores or weights for "beat" or "outweighs" to be about."""
        if word in ("after", "before"):
            return False
        racing = self.puzzle.order == "better" and re.search(_CONTEST, self.usage.story)
        options = comparisons(word, None, "", self.puzzle)
        return any(racing if each.scale is None else each.evidence >= 2 for each in options[:1])

    def _flanked(self, at: int) -> Parses:
        """ "Has Bob on her left", "has Bob as a neighbour"."""
        for start in self.past("has|had", at):
            for middle, other in self.someone(start):
                for end in self.past("(?:as|for) (?:a|his|her) (?:next door )?neighbor", middle):
                    yield end, relate("next", [other], (HOLE,))
                for rest, approach in self.match(rf"{_APPROACH}(?P<on>to|on|at) (?:his|her)", middle):
                    for end, side in () if approach["bound"] else self.match(_SIDE, rest):
                        kind, amount = _side(approach, side)
                        yield end, about(other, partial(_beside_subject, kind, amount))

    def _against(self, kind: str, at: int, amount: Fraction | None = None) -> Parses:
        for start in self.maybe(",", at):
            for end, other in self.someone(start, several=True):
                yield end, relate(kind, [other], (HOLE,), amount=amount)

    def _sideways(self, at: int) -> Parses:
        for start, found in self.match(
            rf"{_APPROACH}(?:(?P<on>to|on|at|towards?) )?(?:the )?{_SIDE}(?P<neighbor> neighbor)? "
            r"(?:of|from|to)",
            at,
        ):
            if not found["bound"]:
                kind, amount = _side(found, found)
                yield from self._against(kind, start, amount)
                for middle, somewhere in self._against(found["side"], start):
                    for end, rider in self.match(_NOT_DIRECTLY, middle):
                        close = (
                            each
                            for stop, each in self._against(f"just {found['side']}", start)
                            if stop == middle
                        )
                        yield (
                            end,
                            somewhere
                            if rider[1]
                            else somewhere.saying(both(somewhere.form, negated(next(close).form))),
                        )
        for start, approach in self.match(rf"{_APPROACH}(?P<on>to|on|at)", at):
            owners = [(end, owner) for end, owner in self.someone(start) if self.words[end] == "'s"]
            if self.words[start] in ("his", "her", "its"):
                owners.append((start, Phrase(same(HOLE, Item(PRONOUN, start)), quantifier="the")))
            for middle, owner in () if approach["bound"] else owners:
                for end, side in self.match(_SIDE, middle + 1):
                    kind, amount = _side(approach, side)
                    yield end, relate(kind, [owner], (HOLE,), amount=amount)

    def _beside(self, at: int) -> Parses:
        for start, found in self.match("(?:further|farther|more) (?:to the )?(left|right) than", at):
            yield from self._against(found[1], start)
        for start in self.past(_NEXT, at):
            yield from self._against("next", start)
        across = (
            r"(?:(?:directly|exactly|diametrically|right) )?"
            r"(?:opposite(?: to| of| from)?|across (?:the table )?from|facing)"
        )
        for start in self.past(across, at) if self.puzzle.ring and self.puzzle.size % 2 == 0 else ():
            yield from self._against("opposite", start)
        for start, found in self.match(
            rf"{COUNT} {_STEPS}(?:(?: away| down| along| over| up| apart)? from| of)", at
        ):
            for end, other in (
                self.someone(start) if (self.words[start - 1] == "of") == (found["bound"] == "within") else ()
            ):
                yield end, about(other, partial(_at_distance, found, False))
        for start in self.past("separated from", at):
            for middle, other in self.someone(start):
                for end, found in self.match(rf"by {COUNT}(?: other)? [a-z]+", middle):
                    yield end, about(other, partial(_at_distance, found, True))

    def _between(self, at: int) -> Parses:
        for start, found in self.match(
            rf"(?:({DIRECTLY}|sandwiched) |({_SOMEWHERE}|some ?time) )?(?:in )?between|"
            r"(in the middle of|flanked by)",
            at,
        ):
            for end, pair in self.someone(start, several=True):
                if pair.quantifier != "and" or len(pair.members) != 2:
                    continue
                if not self.usage.row:
                    yield from ((end, said) for said in self._between_values(pair.members, at))
                    continue
                close = found[1] or found[3]
                yield (
                    end,
                    relate(
                        "just between" if close else "between" if found[2] else "plain between",
                        pair.members,
                        (HOLE,),
                    ),
                )
                if not (close or found[2]):
                    loose = relate("between", pair.members, (HOLE,)).dearer(0.3)
                    yield end, loose.doubting(Grade.LIKELY, "“Between” is taken to mean somewhere between.")
                for stop in self.past("(?:, )?in (?:that|this) order", end):
                    if close:
                        left, right = pair.members
                        yield (
                            stop,
                            relate("just right", [left], (HOLE,)).plus(relate("just left", [right], (HOLE,))),
                        )
                    else:
                        yield stop, relate("in order", pair.members, (HOLE,))

    def _between_values(self, pair: Sequence[Phrase], at: int) -> list[Phrase]:
        found = []
        for option in comparisons("after", None, self.context(at, at + 1), self.puzzle):
            orders = [
                relate("more", [low], (HOLE,), scale=option.scale).plus(
                    relate("less", [high], (HOLE,), scale=option.scale)
                )
                for low, high in (pair, pair[::-1])
            ]
            found.append(
                connected("or", orders).doubting(
                    Grade.LIKELY, "“Between” is taken to mean somewhere between."
                )
            )
        return found

    def _comparison(self, at: int) -> Parses:
        for middle in range(at, min(at + 10, self.size)):
            lead = " ".join(self.words[at:middle])
            for start, found in self.match("|".join(_PREPOSITIONS), middle):
                direct = re.fullmatch(DIRECTLY, lead) or (not lead and found[0] == "on top of ")
                amounts = [ONE_STEP] if direct else self._amounts(lead, ())
                yield from self._compared(_PREPOSITIONS[found[0].strip()], amounts, at, start)
            if is_comparative(self.words[middle]) and self.words[middle] not in _PREPOSITIONS:
                yield from self._than(lead, at, middle)
            if self.words[middle] in ("@", ",", ".", ""):
                break
        for start, found in (
            self.match(r"(?:as|so) ([a-z]+)(?: [a-z]+)? as", at)
            if self.words[at - 1] == "not" or self.words[at - 2] == "not"
            else ()
        ):
            if word := comparative_of(found[1]):
                for end, said in self._compared(word, [None], at, start, flip=True):
                    yield end, said.saying(negated(said.form))

    def since(self, other: Phrase, at: int) -> Parses:
        """ "Two days later" or "the next day", counted from somebody who has just been named."""
        for end, found in self.match(
            r"(?P<lead>(?:\S+ ){0,3}?)(?P<word>later|earlier)"
            r"|(?:on )?the (?:very )?(?P<step>next|following|previous|preceding) (?P<unit>[a-z]+)",
            at,
        ):
            word = found["word"] or ("later" if found["step"] in ("next", "following") else "earlier")
            for amount in self._amounts(found["lead"].strip() if found["word"] else f"1 {found['unit']}", ()):
                for option in comparisons(word, amount, "", self.puzzle):
                    if option.evidence >= 2 and not option.doubt and "least" not in found[0]:
                        yield end, about(other, partial(_compared_with, [option], False, False))

    def _than(self, lead: str, at: int, middle: int) -> Parses:
        for start, found in self.match(
            rf"(\w+)((?: (?:[a-z]+|%)){{0,6}}?)(?: ,)? than(?: (?:does|did|do|is|was|has|had|{LINK}))?",
            middle,
        ):
            word, counted, flip = found[1], found[2].split(), False
            if (
                word in ("more", "less")
                and counted
                and (quality := comparative_of(counted[0]))
                and counted[0] not in UNITS
            ):
                word, counted, flip = quality, counted[1:], word == "less"
            harmless = ("the", "a", "his", "her", "their", "up", "down", "back", "%", "times")
            if all(
                is_open(each) or each in LINKS or each in harmless or each in self.usage.lexicon.title_words
                for each in counted
            ):
                nouns = (
                    [each for each in counted[:2] if is_open(each)]
                    if counted[:1] and counted[0] not in LINKS
                    else []
                )
                lead = re.sub(r"^an?(?: (?=[$€£\d])|$)| (?:more|away)$", "", lead)
                yield from self._compared(word, self._amounts(lead, nouns), at, start, flip)

    def _amounts(self, lead: str, counted: Sequence[str]) -> list[Amount | None]:
        """The amounts that the words before a comparative allow: one, several, any (None), or none at all."""
        lead = re.sub(r"^(?:exactly|precisely|just|only|at least(?= [$€£]? ?\d)) ", "", lead)
        if not lead or re.fullmatch(rf"(?:an? )?(?:{_VAGUE})", lead):
            return [None]
        choice = re.fullmatch(
            rf"(?:either )?((?:[$€£] )?(?:{NUMBER}|one)) or ((?:[$€£] )?{NUMBER})(.*)", lead
        )
        texts = [choice[1] + choice[3], choice[2] + choice[3]] if choice else [lead]
        amounts = [amount_of(text, counted, self.puzzle) for text in texts]
        return amounts if all(amounts) else []

    def _compared(
        self, word: str, amounts: Sequence[Amount | None], at: int, start: int, flip: bool = False
    ) -> Parses:
        if not amounts:
            return
        least = self.past(r"at least [$€£]? ?\d\S*", at) != []
        for end, other in self._standards(start):
            tails: list[tuple[int, Sequence[Amount | None]]] = [(end, amounts)]
            for stop in (
                range(end + 2, min(end + 6, self.size + 1))
                if self.words[end] == "by" and amounts == [None]
                else ()
            ):
                tails.append(
                    (stop, list(filter(None, self._amounts(" ".join(self.words[end + 1 : stop]), ()))))
                )
            for stop, choices in tails:
                options = [
                    each
                    for amount in choices
                    for each in comparisons(word, amount, self.context(at, start), self.puzzle)
                ]
                for scale in dict.fromkeys(option.scale for option in options):
                    own = [option for option in options if option.scale == scale]
                    said = about(
                        other,
                        partial(_compared_with, own, flip, least),
                    )
                    said = said.dearer(0.4 * (max(each.evidence for each in options) - own[0].evidence))
                    yield stop, said.doubting(Grade.LIKELY, own[0].doubt) if own[0].doubt else said

    def _standards(self, at: int) -> Parses:
        """What follows "than" or "before": people, or what happens to one."""
        for end, other in self.someone(at, several=True):
            if other.quantifier == "either" and self.words[at - 1] == "than":  # "than either A or B" is both
                yield end, other.dearer(0.6)
                other = other._replace(quantifier="both")
            yield from ((stop, other) for stop in self.maybe("does|did|do|is|was|has|had", end))
        yield from ((end, said.dearer(0.3)) for end, said in self.event(at) if describes(said))

    def _ratio(self, at: int) -> Parses:
        times = (
            rf"(?:exactly )?(?:(?P<word>{'|'.join(_RATIOS)})|(?P<number>{NUMBER}) times|(?:one|an?) "
            r"(?P<part>[3-9])th)"
        )
        for start, found in self.match(
            rf"{times}(?: (?:as (?P<quality>[a-z]+)(?: [a-z]+){{0,2}}? as|the [a-z]+"
            r"(?: of [a-z]+ as| of| as)|that of|of|what))?",
            at,
        ):
            ratio = _RATIOS.get(found["word"]) or Fraction(found["number"] or f"1/{found['part']}")
            for scale in self.measured(found["quality"], self.context(at, start + 4)):
                for end, other in self._standards(start):
                    yield end, relate("times", [other], (HOLE,), amount=ratio, scale=scale)
        total = r"(?:equal to )?the (?:sum|total) of|as (?P<quality>[a-z]+)(?: [a-z]+)? as"
        for start, found in self.match(total, at):
            for middle, pair in self.two(start):
                for end in self.past("(?:put )?together|combined", middle) if found["quality"] else [middle]:
                    for scale in self.measured(found["quality"], self.context(at, end)):
                        yield end, relate("sum of", pair.members, (HOLE,), scale=scale)

    def two(self, at: int) -> Parses:
        """ "Ann and Bob", or "the ages of Ann and Bob"."""
        for start in self.maybe("the [a-z]+s of", at):
            yield from (
                (end, pair)
                for end, pair in self.someone(start, several=True)
                if pair.quantifier == "and" and len(pair.members) == 2
            )

    def measured(self, quality: str | None, context: str) -> list[int]:
        """The categories of quantities that "as old as" or "the sum" may be about."""
        found = quantities(context, self.puzzle)
        if quality in (None, "many", "much"):
            return found
        word = comparative_of(quality)
        options = comparisons(word, None, context, self.puzzle) if word else []
        return [
            each.scale
            for each in options
            if each.scale in found and each.sign > 0 and not each.doubt and each.scale is not None
        ]

    def _bound(self, at: int) -> Parses:
        """ "Over 30", "more than $7", "before 1990": the bound need not be a value."""
        pattern = (
            rf"(?:(?P<bound>{'|'.join(_BOUNDS)})|(?P<word>before|after|[a-z]+(?= than))(?: than)?) "
            rf"(?P<sign>[$€£] )?(?P<number>{NUMBER})"
        )
        for middle, found in self.match(pattern, at):
            word = found["word"] or ("more" if _BOUNDS[found["bound"]][0] == ">" else "less")
            ends = [
                middle,
                *(
                    middle + count
                    for count in (1, 2)
                    if all(map(is_open, self.words[middle : middle + count]))
                ),
            ]
            options = (
                comparisons(word, None, self.context(at, ends[-1]), self.puzzle)
                if is_comparative(word)
                else []
            )
            limit, closed = Fraction(found["number"]), "=" in _BOUNDS.get(found["bound"], "")
            for option in options:
                if option.scale is None and "number" in self.context(at, at):  # "house number is over 2"
                    places = [
                        each
                        for each in self.puzzle.items(POSITION)
                        if (each.value + 1 - limit) * option.sign > 0 or (closed and each.value + 1 == limit)
                    ]
                    yield from [(middle, Phrase(Form("among", (HOLE, *places))))] if places else []
                if option.scale is None or (found["word"] and middle - 1 in self.covering):
                    continue
                scale = scale_of(self.puzzle.categories[option.scale].values)
                literal = scale.measure is Measure.QUANTITY or scale.unit == UNITS["year"]
                if literal and min(scale.numbers) <= limit <= max(scale.numbers):
                    fitting = [
                        Item(option.scale, value)
                        for value, number in enumerate(scale.numbers)
                        if (number - limit) * option.sign > 0 or (closed and number == limit)
                    ]
                    yield from ((end, Phrase(Form("among", (HOLE, *fitting)))) for end in ends if fitting)


def _side(approach: re.Match[str], side: re.Match[str]) -> tuple[str, Fraction | None]:
    """The kind of statement and its amount, from the words before "left" or "right" and around it."""
    count = approach["ordinal"] or approach["count"]
    if count and count.isdigit() and int(count) > 1:
        return f"{side['side']} by", Fraction(count)
    if approach["somewhere"]:
        return side["side"], None
    if (
        count in ("1", "one")
        or approach["directly"]
        or approach["adjoining"]
        or side["close"]
        or "neighbor" in side[0]
    ):
        return f"just {side['side']}", None
    return f"{'plain' if approach['on'] == 'on' else 'loose'} {side['side']}", None


def _beside_subject(kind: str, amount: Fraction | None, other: Item) -> Phrase:
    return Phrase(Form(kind, (other, HOLE), amount=amount))


def _at_distance(count: re.Match[str], between: bool, other: Item) -> Phrase:
    return Phrase(distance(count, HOLE, other, between))


def _compared_with(choices: Sequence[Comparison], flip: bool, at_least: bool, other: Item) -> Phrase:
    return Phrase(joined("or", *(_lead(each, other, flip, at_least) for each in choices)))


def _lead(comparison: Comparison, other: Item, flip: bool, at_least: bool) -> Form:
    higher = (comparison.sign > 0) != flip
    kind = ("right" if higher else "left") if comparison.scale is None else "more" if higher else "less"
    pair = HOLE, other
    if at_least and (comparison.scale is None or comparison.steps):
        return (
            both(Form(kind, pair, scale=comparison.scale), Form("far", pair, amount=comparison.amount))
            if comparison.scale is None
            else Form("or")
        )
    if at_least:
        return Form(
            "well above", pair if higher else pair[::-1], amount=comparison.amount, scale=comparison.scale
        )
    if comparison.amount:
        kind = f"steps {kind}" if comparison.steps else f"{kind} by"
    return Form(kind, pair, amount=comparison.amount, scale=comparison.scale)
