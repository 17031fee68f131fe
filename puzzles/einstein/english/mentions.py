"""Finds where a sentence names the puzzle's values, in whatever form, and what else each such word may be.

Every choice has a *doubt*: 0 for the plain reading, more for a looser one. The grammar has the last word.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from os.path import commonpath

from puzzles.einstein.english.people import GENDERS, RANKS
from puzzles.einstein.english.verbs import FORMS
from puzzles.einstein.english.words import (
    BE,
    FUNCTION_WORDS,
    PLACES,
    SMALL_WORDS,
    TITLES,
    Token,
    singular,
    stem,
    tokenize,
    word_set,
    words,
)
from puzzles.einstein.puzzle import Category, Item, Term
from puzzles.einstein.scales import MONTHS, UNITS, WEEKDAYS, Measure, scale_of
from puzzles.einstein.vocabulary import SYNONYMS, topic_of

GROUP = -2  # the category of the items that stand for a term with several values
LOOSE = 2.0  # a stem, or one word of a name
_SLIP = 4.0  # one wrong letter
_INFLECTED, _CORE = 0.5, 1.0  # a plural; a number without its unit
_NAMED, _HINTED, _UNQUALIFIED = 3.0, 0.5, 2.0  # what context is worth when two categories share a value
_SPELLED = 0.9  # "five" for the value 5
_LONGEST = 14  # tokens in a mention
_ENDING = 5  # letters that an inflection may add
_WINDOW = 5
_SILENT = frozenset({".", "$", "€", "£"})
_SYNONYMS = {
    spelled: group
    for group in ([tuple(words(each)) for each in names] for names in SYNONYMS)
    for spelled in group
}
_GENERIC = frozenset(map(singular, word_set("name 1th favorite type kind color number")))


@dataclass(frozen=True)
class Mention:
    start: int
    end: int
    choices: dict[Item | None, float]  # None: these are ordinary words after all
    loose: bool = False  # the words are not quite those of the value

    @property
    def likeliest(self) -> Item:
        return min((item for item in self.choices if item), key=self.choices.__getitem__)


class Lexicon:
    """The ways to name each value of one puzzle."""

    def __init__(self, categories: Sequence[Category], story: str = "", terms: Sequence[Term] = ()) -> None:
        self.categories = categories
        self._exact: dict[str, dict[Item, float]] = defaultdict(dict)
        self._stems: dict[str, dict[Item, float]] = defaultdict(dict)
        self._beginnings: set[str] = set()
        self._spaced: set[str] = set()  # the forms, word by word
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
            for form, doubt in self._forms(item, value, uses):
                self._learn_form(form, item, doubt)
            if value and value[-1].isalpha() and len(value[-1]) > 2:
                self._learn(self._stems, stem(_key(value)), item, LOOSE)
        for index, term in enumerate(terms):
            if term.words not in GENDERS:
                item = term.items[0] if len(term.items) == 1 else Item(GROUP, index)
                self._learn_form(words(term.words), item, 0)
        self._long_words = [key for key in self._exact if len(key) > 5 and key.isalpha()]

    def mentions(self, tokens: Sequence[Token]) -> list[Mention]:
        """The longest phrases that may name something, from left to right."""
        found = dict(self._values(tokens))
        spans: list[tuple[int, int]] = []
        for start, end in sorted(found, key=lambda span: (span[0] - span[1], span[0])):
            if all(end <= first or last <= start for first, last in spans):
                spans.append((start, end))
        spans.sort()
        return [
            Mention(
                *span,
                self._weighed(found[span], tokens, span, _context(tokens, spans, at)),
                min(found[span].values()) >= LOOSE,
            )
            for at, span in enumerate(spans)
        ]

    def _learn_form(self, form: Sequence[str], item: Item, doubt: float) -> None:
        self._spaced.add(singular(" ".join(word for word in form if word not in _SILENT)))
        self._learn(self._exact, _key(form), item, doubt)
        if form and len(form[-1]) > 1:  # the plural of "Line E" is not "line"
            self._learn(self._exact, singular(_key(form)), item, doubt + _INFLECTED)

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
                yield ["one"], _CORE
            if numbers[0].isdigit() and is_placelike(self.categories[item.category]):
                yield [numbers[0] + "th"], _CORE
        if value[:1] in (["the"], ["a"], ["an"]) or (len(value) > 1 and value[0] in TITLES | RANKS):
            yield value[1:], _CORE
        for word in value if len(value) > 1 else ():
            common = word in FUNCTION_WORDS or word in TITLES or word in UNITS or not word.isalpha()
            if len(word) > 2 and uses[singular(word)] == 1 and not common and word not in self.title_words:
                proper = word.capitalize() in self.categories[item.category].values[item.value].split()
                yield [word], _CORE if proper and word not in FORMS else LOOSE

    def _values(self, tokens: Sequence[Token]) -> Iterator[tuple[tuple[int, int], dict[Item, float]]]:
        texts = [token.text for token in tokens]
        capitals = any(token.raw[0].isupper() for token in tokens)
        for start, first in enumerate(texts):
            counting = first == "one" and _is_pronoun(texts, start)
            for end in range(start + 1, min(start + _LONGEST, len(texts)) + 1):
                if first == "." or texts[end - 1] in _SILENT:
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
                    if not choices and key not in FUNCTION_WORDS and key not in self.title_words:
                        choices = dict(self._stems.get(stem(key), {}))
                if end - start > 1 and {first, texts[end - 1]} & FUNCTION_WORDS:  # "in a" is not Ina
                    spaced = singular(" ".join(word for word in texts[start:end] if word not in _SILENT))
                    choices = choices if spaced in self._spaced else {}
                if first in SMALL_WORDS and tokens[start].raw.islower() and end - start == 1 and capitals:
                    choices = {
                        item: doubt for item, doubt in choices.items() if first in self._value(item).split()
                    }
                if choices and not (counting and end == start + 1):
                    yield (start, end), choices
            if len(first) > 5 and first not in FORMS and tokens[start].raw not in self.story_words:
                known = singular(first) in self._exact or first in self._exact or first in FUNCTION_WORDS
                near = [] if known else [key for key in self._long_words if _is_slip(first, key)]
                if len(near) == 1 and stem(first) not in self._stems:
                    yield (start, start + 1), dict.fromkeys(self._exact[near[0]], _SLIP)

    def _value(self, item: Item) -> str:
        return self.categories[item.category].values[item.value] if item.category >= 0 else ""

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
        if re.match(r"[$€£]? ?-?\d|one\b", text) or all(token.text in FUNCTION_WORDS for token in said):
            return 0  # these are never skipped: a rule has to account for them
        if doubt >= LOOSE:
            return 3 if doubt < _SLIP else 0
        if doubt >= _CORE and text.isalpha() and said[0].raw.islower() and self._is_name(text):
            return 1.5
        if all(token.raw in self.story_words or token.text in self.title_words for token in said):
            return 4 + doubt
        return None

    def _is_name(self, word: str) -> bool:
        """Whether the word is a value only when written with a capital: Long, Bill, March."""
        items = self._exact.get(word, {})
        return any(self._value(item) == word.capitalize() for item in items)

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
def lexicon_of(categories: tuple[Category, ...], story: str, terms: tuple[Term, ...]) -> Lexicon:
    return Lexicon(categories, story, terms)


def is_placelike(category: Category) -> bool:
    """Whether the category numbers the positions itself: "Seat: 1, 2, 3" or "Order: first, second"."""
    scale = scale_of(category.values)
    called = re.search(rf"\b({PLACES}|order|address|rank|number)(e?s)?\b(?! of)", category.name.casefold())
    numbered = scale.measure is Measure.RANK or (called is not None and scale.measure is Measure.QUANTITY)
    return numbered and scale.even and list(scale.numbers) == sorted(scale.numbers)


def _is_pronoun(texts: Sequence[str], at: int) -> bool:
    """Whether this "one" is somebody, and not the number: "one of them", "and one is a chef"."""
    following = texts[at + 1] if at + 1 < len(texts) else ""
    return following == "of" or (following in BE and (not at or texts[at - 1] in (",", ";", ":", "and")))


def _is_slip(one: str, other: str) -> bool:
    """Whether one letter is added, left out or changed, or two are swapped. The first is always right."""
    if one[0] != other[0] or abs(len(one) - len(other)) > 1:
        return False
    at = len(commonpath([one, other]))
    one, other = one[at:], other[at:]
    return one[1:] in (other, other[1:]) or one == other[1:] or one == other[1::-1] + other[2:]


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
        rf"{'|'.join(BE)}|and|or|nor|,|;|has|have|had|lives?|does|did|who|that|"
        r"the|an?|in|on|at|with|loves|likes|owns"
    )
    for at, word in enumerate(following[:3]):
        if re.fullmatch(stops, word) or (at and word.endswith(("s", "ed")) and following[at - 1] != "'s"):
            return following[:at]
    return following[:2]
