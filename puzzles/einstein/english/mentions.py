"""Finds where a sentence names the puzzle's values, in whatever form, and what else each such word may be.

Every choice has a *doubt*: 0 for the plain reading, more for a looser one. The grammar has the last word.
"""

# ruff: noqa: SIM905

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from puzzles.einstein.english.places import position_phrases
from puzzles.einstein.english.words import (
    COPULAS,
    LOADED,
    PLACES,
    SMALL_WORDS,
    TITLES,
    Token,
    singular,
    stem,
    tokenize,
    words,
)
from puzzles.einstein.puzzle import POSITION, Category, Item
from puzzles.einstein.scales import MONTHS, UNITS, WEEKDAYS, Measure, scale_of
from puzzles.einstein.vocabulary import SYNONYMS, topic_of

_INFLECTED, _CORE, _LOOSE = 0.5, 1.0, 2.0  # a plural; a number without its unit; a stem or one word of a name
_NAMED, _HINTED, _UNQUALIFIED = 3.0, 0.5, 2.0  # what context is worth when two categories share a value
_SPELLED = 0.9  # "five" for the value 5
_LONGEST = 14  # tokens in a mention
_ENDING = 5  # letters that an inflection may add
_WINDOW = 5
_SILENT = frozenset({";", "$", "€", "£"})
_SYNONYMS = {
    spelled: group
    for group in ([tuple(words(each)) for each in names] for names in SYNONYMS)
    for spelled in group
}
_GENERIC = frozenset(
    map(
        singular,
        ("name first favorite type kind color number").split(),
    )
)


@dataclass(frozen=True)
class Mention:
    start: int
    end: int
    choices: dict[Item | None, float]  # None: these are ordinary words after all


class Lexicon:
    """The ways to name each value of one puzzle."""

    def __init__(self, categories: Sequence[Category], story: str = "", place: str = "house") -> None:
        self.categories, self.place = categories, place
        self._exact: dict[str, dict[Item, float]] = defaultdict(dict)
        self._stems: dict[str, dict[Item, float]] = defaultdict(dict)
        self._beginnings: set[str] = set()
        self._lengths: dict[Item, int] = {}
        self._names = [set(map(singular, words(each.name))) - SMALL_WORDS - {"'s"} for each in categories]
        self.title_words = {word for each in categories for word in words(each.name)}
        self.story_words = {token.raw for token in tokenize(story)}
        spelled = {
            Item(index, at): words(value)
            for index, category in enumerate(categories)
            for at, value in enumerate(category.values)
        }
        uses = Counter(word for value in spelled.values() for word in set(map(singular, value)))
        self._units = [
            {_unit(word) for item, value in spelled.items() if item.category == index for word in value}
            for index in range(len(categories))
        ]
        for item, value in spelled.items():
            self._lengths[item] = len(value)
            for form, doubt in self._forms(item, value, uses):
                self._learn(self._exact, _key(form), item, doubt)
                self._learn(self._exact, singular(_key(form)), item, doubt + _INFLECTED)
            if value and value[-1].isalpha():
                self._learn(self._stems, stem(_key(value)), item, _LOOSE)

    def mentions(self, tokens: Sequence[Token], *, positions: bool = True) -> list[Mention]:
        """The longest phrases that may name something, from left to right."""
        found = dict(self._values(tokens))
        if positions:
            self._add_positions(tokens, found)
        spans: list[tuple[int, int]] = []
        for start, end in sorted(found, key=lambda span: (span[0] - span[1], span[0])):
            if all(end <= first or last <= start for first, last in spans):
                spans.append((start, end))
        spans.sort()
        return [
            Mention(*span, self._weighed(found[span], tokens, span, _context(tokens, spans, at)))
            for at, span in enumerate(spans)
        ]

    def is_placelike(self, category: int) -> bool:
        """Whether the category numbers the positions itself: "Seat: 1, 2, 3" or "Order: first, second"."""
        name, scale = self.categories[category].name, scale_of(self.categories[category].values)
        called = re.search(rf"\b({PLACES}|order|address)(e?s)?\b", name.casefold())
        numbered = scale.measure is Measure.RANK or (called is not None and scale.measure is Measure.QUANTITY)
        return numbered and scale.even and list(scale.numbers) == sorted(scale.numbers)

    def _learn(self, table: dict[str, dict[Item, float]], key: str, item: Item, doubt: float) -> None:
        self._beginnings.update(key[:end] for end in range(len(key) + 1))
        if key:
            table[key][item] = min(doubt, table[key].get(item, doubt))

    def _forms(self, item: Item, value: list[str], uses: Counter[str]) -> Iterator[tuple[list[str], float]]:
        yield value, 0
        yield [*words(self.categories[item.category].name), ":", *value], 0
        yield from ((list(synonym), _CORE) for synonym in _SYNONYMS.get(tuple(value), ()))
        for at, word in enumerate(value):
            for name in (*MONTHS, *WEEKDAYS):
                if len(word) > 2 and name.startswith(word):
                    for form in {name, name[:3], name[:4]}:
                        yield from (
                            (each, _CORE) for each in _date_forms([*value[:at], form, *value[at + 1 :]])
                        )
        numbers = [word for word in value if re.match(r"-?\d", word)]
        measured = scale_of(self.categories[item.category].values).measure is not Measure.LISTED
        if len(numbers) == 1 and measured and uses[singular(numbers[0])] < len(self.categories) + 1:
            yield numbers, _CORE
            if numbers == ["1"]:
                yield ["one"], _LOOSE
        if value[:1] in (["the"], ["a"], ["an"]) or (len(value) > 1 and value[0] in TITLES):
            yield value[1:], _CORE
        for word in value if len(value) > 1 else ():
            common = word in SMALL_WORDS or word in TITLES or word in UNITS or LOADED.fullmatch(word)
            if len(word) > 2 and uses[singular(word)] == 1 and not common and word not in self.title_words:
                yield [word], _LOOSE

    def _values(self, tokens: Sequence[Token]) -> Iterator[tuple[tuple[int, int], dict[Item, float]]]:
        texts = [token.text for token in tokens]
        for start, first in enumerate(texts):
            for end in range(start + 1, min(start + _LONGEST, len(texts)) + 1):
                if first == ";" or texts[end - 1] in _SILENT:
                    continue
                key = _key(texts[start:end])
                if key[:-_ENDING] not in self._beginnings:
                    break
                choices = dict(self._exact.get(key, {}))
                if texts[end - 1] == "'s":
                    choices = {item: 0 for item, doubt in choices.items() if doubt == 0}
                elif not choices:
                    choices = {
                        item: max(doubt, _INFLECTED)
                        for item, doubt in self._exact.get(singular(key), {}).items()
                    }
                    if not choices and not LOADED.fullmatch(key) and key not in self.title_words:
                        choices = dict(self._stems.get(stem(key), {}))
                if first in SMALL_WORDS and end - start > 1:  # "in a" is not Ina
                    choices = {
                        item: doubt for item, doubt in choices.items() if self._lengths[item] >= end - start
                    }
                if choices:
                    yield (start, end), choices

    def _add_positions(
        self, tokens: Sequence[Token], found: dict[tuple[int, int], dict[Item, float]]
    ) -> None:
        line = " ".join(token.text for token in tokens)
        values = list(found.items())
        for start, end, item in position_phrases(line, len(self.categories[0].values), self.place):
            inside = [
                each
                for (first, last), choices in values
                if first < end and start < last
                for each, doubt in choices.items()
                if doubt <= _CORE
            ]
            # "Room 2" and "third place" are values where the puzzle lists such, and "Middle East" always is.
            if not any(item.category != POSITION or self._counts_places(each.category) for each in inside):
                found.setdefault((start, end), {})[item] = 0

    def _counts_places(self, category: int) -> bool:
        scale = scale_of(self.categories[category].values)
        called = re.search(rf"\b({PLACES}|number)", self.categories[category].name.casefold())
        return scale.measure in (Measure.RANK, Measure.LISTED) or called is not None

    def _weighed(
        self, found: dict[Item, float], tokens: Sequence[Token], span: tuple[int, int], context: set[str]
    ) -> dict[Item | None, float]:
        said = tokens[span[0] : span[1]]
        doubts = dict(found)
        for item in found:
            if item.category >= 0:
                value = self.categories[item.category].values[item.value]
                doubts[item] += value[0].isupper() and said[0].raw.islower()
                doubts[item] += _SPELLED * (
                    value[0].isdigit() and said[0].raw.isalpha() and said[0].text.isdigit()
                )
                if len(found) > 1:
                    doubts[item] -= self._support(item.category, [each.category for each in found], context)
        shift = min(found.values()) - min(doubts.values()) if len(found) > 1 else 0
        choices: dict[Item | None, float] = {item: doubt + shift for item, doubt in doubts.items()}
        if (ordinary := self._ordinary(said, min(doubts.values()) + shift)) is not None:
            choices[None] = ordinary
        return choices

    def _ordinary(self, said: Sequence[Token], doubt: float) -> float | None:
        """The doubt in taking these words for no value at all, or None if that is out of the question."""
        text = " ".join(token.text for token in said)
        if doubt >= _LOOSE or re.match(r"[$€£]? ?-?\d|one\b", text) or LOADED.search(text):
            return 0  # numbers and loaded words are never skipped: a rule has to account for them
        if text in SMALL_WORDS or (
            doubt >= _CORE and text.isalpha() and said[0].raw.islower() and self._is_name(text)
        ):
            return 0.5
        if all(token.raw in self.story_words or token.text in self.title_words for token in said):
            return 2 + doubt
        return None

    def _is_name(self, word: str) -> bool:
        """Whether the word is a value only when written with a capital: Long, Bill, March."""
        items = self._exact.get(word, {})
        return any(self.categories[item.category].values[item.value] == word.capitalize() for item in items)

    def _support(self, category: int, rivals: list[int], context: set[str]) -> float:
        """How strongly the words around a shared value speak for this category."""
        others = [rival for rival in rivals if rival >= 0 and rival != category]
        own = self._names[category].difference(*(self._names[other] for other in others))
        units = self._units[category].difference(*(self._units[other] for other in others))
        if own & context or {_unit(word) for word in context} & units - {None}:
            return _NAMED
        topic = topic_of(self.categories[category].name)
        if topic and context & set(map(singular, topic.after.split())) and topic.name != "Animal":
            return _NAMED
        hinted = topic and context & set(map(singular, f"{topic.before} {topic.after}".split()))
        # A bare "red" is the colour and not the hair colour; a bare "Alice" is the name and not the child.
        qualified = own - _GENERIC and any(self._names[other] <= _GENERIC for other in others)
        return _HINTED * bool(hinted) - _UNQUALIFIED * bool(qualified)


@lru_cache(maxsize=8)
def lexicon_of(categories: tuple[Category, ...], story: str, place: str) -> Lexicon:
    return Lexicon(categories, story, place)


def _key(texts: Sequence[str]) -> str:
    """Without spaces, so that Blue Master is BlueMaster and F-150 is f150."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(text for text in texts if text not in _SILENT))


def _unit(word: str) -> object:
    return UNITS.get(word) or (singular(word) if word.isalpha() and word not in SMALL_WORDS else None)


def _date_forms(value: list[str]) -> Iterator[list[str]]:
    yield value
    if len(value) == 2 and (day := next((word for word in value if word[0].isdigit()), None)):
        month = value[value[0] == day]
        for number in (day.removesuffix("th"), day.removesuffix("th") + "th"):
            yield from ([month, number], [number, month], [number, "of", month])


def _context(tokens: Sequence[Token], spans: list[tuple[int, int]], at: int) -> set[str]:
    """The words that describe one mention: those after it up to a verb, and those before it."""
    start, end = spans[at]
    before = [token.text for token in tokens[spans[at - 1][1] if at else 0 : start]]
    after = [token.text for token in tokens[end : spans[at + 1][0] if at + 1 < len(spans) else None]]
    if at:
        before = before[len(_trailing(before)) :]
    inside = [token.text for token in tokens[start:end] if token.text in _SILENT]
    return {
        form for word in (*before[-_WINDOW:], *inside, *_trailing(after)) for form in (word, singular(word))
    }


def _trailing(following: list[str]) -> list[str]:
    """The nouns that a value stands in front of: "red hair", "7 page essay", "Fred's mother"."""
    stops = (
        rf"{COPULAS}|and|or|nor|,|;|has|have|had|lives?|does|did|who|that|"
        r"the|an?|in|on|at|with|loves|likes|owns"
    )
    for at, word in enumerate(following[:3]):
        if re.fullmatch(stops, word) or (at and word.endswith(("s", "ed")) and following[at - 1] != "'s"):
            return following[:at]
    return following[:2]
