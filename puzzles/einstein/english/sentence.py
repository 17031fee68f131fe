"""One clue: every way to take its words, the likeliest first, and how sure each is."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from puzzles.einstein import notation, wording
from puzzles.einstein.english.chart import NOTHING, Grade, Phrase, TooLong
from puzzles.einstein.english.grammar import Grammar
from puzzles.einstein.english.language import NOT_ENGLISH, is_foreign
from puzzles.einstein.english.logic import (
    PRONOUN,
    TRUE,
    Form,
    Senseless,
    both,
    essence,
    items_of,
    put,
    statements,
)
from puzzles.einstein.english.mentions import Mention
from puzzles.einstein.english.nouns import UNKNOWN_VERB
from puzzles.einstein.english.people import PRONOUN_GENDERS
from puzzles.einstein.english.usage import COMMON, LONGEST_CLUE, Usage, root
from puzzles.einstein.english.words import Token, is_open, is_operator, tokenize
from puzzles.einstein.puzzle import Clue, Item, Puzzle
from solvers.errors import InputError

MAX_WORDS = 150
CLOSE = 0.45  # a reading is sure only if no other comes this close in cost
_KEPT, _MOST_PRONOUNS = 8, 3
_PLAIN = ("not", "no", "or", "nor", "either", "neither", "than", "other", "just", "exactly", "somewhere")


@dataclass(frozen=True)
class Reading:
    clue: Clue  # without statements, if the words name a value but say nothing of it
    cost: float = 0
    grade: Grade = Grade.SURE
    implying: Clue | None = None  # with what custom implies too, if that is more
    verb_unknown: bool = False


class SentenceReader:
    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.usage = Usage(puzzle)

    def read(self, text: str) -> Clue:
        """The clue, unread unless its meaning is sure."""
        readings = self.readings(text)
        return readings[0].clue if is_sure(readings) else self.flagged(text, readings)

    def flagged(self, text: str, readings: Sequence[Reading]) -> Clue:
        """The clue as unread, with the reason."""
        text = " ".join(text.split())
        meant = [each for each in readings if each.clue.statements]
        if not meant or not readings[0].clue.statements:
            return Clue(text, note=self._trouble(text))
        if meant[0].grade:
            return Clue(text, note=meant[0].clue.note.replace(" is taken ", " may be taken "))
        one, other = (notation.describe(each.clue, self.puzzle) or "nothing" for each in readings[:2])
        return Clue(text, note=f"This could mean “{one}” or “{other}”.")

    def mentions(self, tokens: Sequence[Token]) -> list[Mention]:
        return self.usage.lexicon.mentions(tokens)

    def named(self, text: str) -> list[Item]:
        """The values that the text most likely names, in order."""
        mentions = self.mentions(tokenize(text[:LONGEST_CLUE]))
        likely = (each for each in mentions if each.likeliest.category >= 0)
        return list(dict.fromkeys(each.likeliest for each in likely))

    def readings(self, text: str, before: str = "") -> list[Reading]:
        """`before` is the sentence that a pronoun may look back to."""
        text = " ".join(text.split())
        if re.search(r"\[.*\]", text[:LONGEST_CLUE]):
            with suppress(InputError):
                return [Reading(wording.worded(Clue(text, *notation.parse(text, self.puzzle)), self.puzzle))]
        tokens = tokenize(text[:LONGEST_CLUE])
        if not 0 < len(tokens) <= MAX_WORDS or len(text) > LONGEST_CLUE or is_foreign(text, self.puzzle):
            return []
        grammar = Grammar(tokens, self.usage)
        try:
            parses = _sentences(grammar)
        except (TooLong, RecursionError):
            return []
        found: dict[object, Reading] = {}
        for phrase in sorted(
            (each for parse in parses for each in self._resolved(parse, grammar, before)), key=_cost
        ):
            with suppress(Senseless):
                reading = self._reading(text, phrase)
                key = essence(reading.clue.statements, reading.clue.joiner)
                if key not in found or (
                    reading.grade < found[key].grade and reading.cost < found[key].cost + 1
                ):
                    found[key] = replace(reading, cost=found.get(key, reading).cost)
        return list(found.values())[:_KEPT]

    def _reading(self, text: str, phrase: Phrase) -> Reading:
        form = both(phrase.form, phrase.given)
        doubts = [doubt for doubt in phrase.doubts if doubt.grade]
        grade = max((doubt.grade for doubt in doubts), default=Grade.SURE)
        note = " ".join(
            dict.fromkeys(doubt.why for doubt in sorted(doubts, key=lambda each: -each.grade)[:2])
        )
        clue = Clue(text, *statements(form, self.puzzle, hints=False), note=note, guessed=grade > Grade.SURE)
        implying = None
        with suppress(Senseless):
            implying = Clue(text, *statements(form, self.puzzle, hints=True), note=note, guessed=clue.guessed)
        cost = phrase.cost + (0 if clue.statements else 1)
        verb_unknown = any(doubt.why.endswith(UNKNOWN_VERB) for doubt in doubts)
        return Reading(clue, cost, grade, None if implying == clue else implying, verb_unknown)

    def _resolved(self, phrase: Phrase, grammar: Grammar, before: str) -> Iterator[Phrase]:
        """The phrase with somebody for each pronoun: the last subject, or less likely anyone else named."""
        said = [item for item in items_of(phrase.form) if item.category == PRONOUN]
        pronouns = list(
            dict.fromkeys([*said, *(item for item in items_of(phrase.given) if item.category == PRONOUN)])
        )
        choices = [self._antecedents(each, phrase, grammar, before) for each in pronouns]
        for chosen in product(
            *(
                each if at < _MOST_PRONOUNS and pronouns[at] in said else each[:1] or [(0, None)]
                for at, each in enumerate(choices)
            )
        ):
            whole = phrase
            for pronoun, (cost, who) in zip(pronouns, chosen, strict=True):
                if who is None:
                    whole = whole._replace(given=_without_hints(whole.given, pronoun))
                    continue
                whole = whole._replace(
                    form=put(whole.form, pronoun, who), given=put(whole.given, pronoun, who)
                )
                if cost and pronoun in said:
                    why = f"“{grammar.tokens[pronoun.value].raw}” is taken to be {self.puzzle.name(who)}."
                    whole = whole.doubting(Grade.LIKELY, why).dearer(cost)
            yield whole

    def _antecedents(
        self, pronoun: Item, phrase: Phrase, grammar: Grammar, before: str
    ) -> Sequence[tuple[float, Item | None]]:
        at = pronoun.value
        subjects = [
            who
            for start, who in sorted(phrase.subjects, reverse=True)
            if start < at and who.category != PRONOUN
        ]
        named = [each.likeliest for start, each in grammar.mentions.items() if start < at]
        if not subjects and not named:
            named = self.named(before)
            subjects = named[:1]
        gender = PRONOUN_GENDERS.get(grammar.words[at])
        fitting = [
            who for who in dict.fromkeys([*subjects[:1], *named[::-1]]) if self.usage.may_be(who, gender)
        ]
        return [
            (0 if who in subjects[:1] else 0.2, who)
            for who in fitting
            if who in subjects or who.category >= 0
        ][:3]

    def strangers(self, text: str) -> list[str]:
        """The words with a capital that are neither values nor words of the story."""
        capitals = (
            token for token in self._free(text) if token.start and token.raw.istitle() and len(token.raw) > 2
        )
        return [
            token.raw
            for token in capitals
            if is_open(token.text) and root(token.text) not in self.usage.told | COMMON
        ]

    def _free(self, text: str) -> list[Token]:
        tokens = tokenize(text[:LONGEST_CLUE])
        covered = {at for each in self.mentions(tokens) for at in range(each.start, each.end)}
        return [token for at, token in enumerate(tokens) if at not in covered]

    def _trouble(self, text: str) -> str:
        tokens = tokenize(text[:LONGEST_CLUE])
        if len(tokens) > MAX_WORDS or len(text) > LONGEST_CLUE:
            return "This is too long for one clue; please split it."
        if is_foreign(text, self.puzzle):
            return NOT_ENGLISH
        named = self.named(text)
        free, strangers = self._free(text), self.strangers(text)
        if strangers:
            return f"“{strangers[0]}” is not a value of any category."
        if not named:
            return "No value of any category is named here."
        operators = [token.raw for token in free if is_operator(token.text) and token.text not in _PLAIN]
        if operators:
            return f"It is not clear what “{operators[0]}” says here."
        if len(named) == 1:
            return (
                f"Only “{self.puzzle.name(named[0])}” is recognised here. Is a value missing from the "
                "categories?"
            )
        if len(named) == 2 and named[0].category == named[1].category:
            name = self.puzzle.categories[named[0].category].name
            return f"Both values belong to {name}, and it is not clear how they are related."
        return "It is not clear how the values in this sentence are related."


def is_sure(readings: Sequence[Reading]) -> bool:
    if not readings or readings[0].grade or not readings[0].clue.statements:
        return False
    return all(each.cost > readings[0].cost + CLOSE for each in readings[1:])


def _sentences(grammar: Grammar) -> list[Phrase]:
    """The parses of a clue of one or more sentences. One that has none is left out, with a doubt."""
    stops = [at for at, word in enumerate(grammar.words) if word == "."]
    wholes = [NOTHING]
    for start, stop in zip([0, *(at + 1 for at in stops)], [*stops, grammar.size], strict=True):
        parses = [phrase for end, phrase in grammar.sentence(start) if end == stop]
        if stops:
            values = sum(start <= at < stop for at in grammar.mentions)
            grade = Grade.UNLIKELY if values > 1 else Grade.LIKELY
            parses.append(
                NOTHING.dearer(3 + 2 * values).doubting(
                    grade, f"“{grammar.said(start, stop)}” is not understood, and is left out."
                )
            )
        wholes = sorted((whole.plus(parse) for whole in wholes for parse in parses), key=_cost)[: 2 * _KEPT]
    return wholes


def _without_hints(form: Form, pronoun: Item) -> Form:
    if form.op == "hint" and pronoun in items_of(form):
        return TRUE
    return both(*(_without_hints(part, pronoun) for part in form.parts)) if form.op == "and" else form


def _cost(phrase: Phrase) -> float:
    return phrase.cost
