"""Which words a puzzle itself establishes, and who in it is a man or a woman."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from puzzles.einstein.english.classes import class_of
from puzzles.einstein.english.lists import name_for
from puzzles.einstein.english.mentions import Mention, is_placelike, lexicon_of
from puzzles.einstein.english.people import FIRST_NAMES, GENDERS, KIN, MEN, PEOPLE, WOMEN
from puzzles.einstein.english.verbs import DOING, SUITED, analysed
from puzzles.einstein.english.words import (
    ADVERBS,
    BE,
    HAVE,
    MODALS,
    PLACES,
    Token,
    is_open,
    singular,
    stem,
    tokenize,
    word_set,
    words,
)
from puzzles.einstein.puzzle import Item, Puzzle
from puzzles.einstein.scales import Measure, scale_of
from puzzles.einstein.vocabulary import TOPICS, topic_of

_PLURALS = {"children": "child", "men": "man", "women": "woman", "wives": "wife"}
_STRAY = 5.0  # the doubt in taking a value for an ordinary word
LONGEST_CLUE = 3000  # characters
_GENERAL = word_set(
    "name surname named favorite own choice type kind sort brand style color colored year years old age "
    "aged day night morning afternoon evening week month time clock o am pm row line street road queue "
    "number thing item pair piece cup glass bottle bowl plate bag pet job animal car shirt hair haired "
    "nationality drink beverage food hobby sport race contest competition lunch dinner breakfast new living "
    "profession winner member occupation order shelf bench vase bouquet bunch sack box slice can jar scoop "
    "basket pot set mug pint loaf bar carton packet pack gift present model variety flavor breed amount money"
)


def root(word: str) -> str:
    """One spelling for bought, buys and buyer."""
    return stem(_PLURALS.get(word) or analysed(word)[0])


COMMON = frozenset(map(root, _GENERAL | PEOPLE | set(PLACES.split("|"))))
_CAST = frozenset(map(singular, PEOPLE | KIN))


class Usage:
    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.lexicon = lexicon_of(puzzle.categories, puzzle.story, puzzle.terms)
        self.row = puzzle.anchor is None or is_placelike(puzzle.categories[puzzle.anchor])
        self.topics = [topic.name if (topic := topic_of(each.name)) else "" for each in puzzle.categories]
        self.titles = frozenset(map(root, self.lexicon.title_words))
        told = words(f"{puzzle.title}. {puzzle.story}. {puzzle.question}. {puzzle.place}")
        spelled = [word for each in puzzle.categories for value in each.values for word in words(value)]
        usual = [
            word
            for each in TOPICS
            if each.name in self.topics
            for word in f"{each.before} {each.after}".split()
        ]
        self.told = self.titles | frozenset(map(root, [*told, *usual]))
        self._spelled = frozenset(map(root, spelled))
        self.story = f" {' '.join(told)} "
        self._uses: Counter[str] = Counter()  # in how many clues a word stands
        self._describing: set[tuple[str, int]] = (
            set()
        )  # "the ship that leaves at six": the verb and the category
        self._linking: Counter[tuple[str, int]] = Counter()  # in how many clues a verb leads to a category
        self._lower_case: set[Item] = set()  # the values that some clue writes without a capital
        for text in dict.fromkeys(clue.text[:LONGEST_CLUE] for clue in puzzle.clues):
            self._learn(text)

    def mentions(self, tokens: Sequence[Token]) -> list[Mention]:
        """Where the clues write most of a category in lower case, "rope" is Rope, and no ordinary word."""
        counts = Counter(item.category for item in self._lower_case)
        found = self.lexicon.mentions(tokens)
        for each in found:
            item, spelt = each.likeliest, tokens[each.start].text.capitalize()
            common = item.category >= 0 and 2 * counts[item.category] > self.puzzle.size
            if common and spelt == self.puzzle.name(item) and is_open(spelt.lower()) and None in each.choices:
                each.choices[None] = _STRAY
        return found

    def knows_noun(self, word: str) -> bool:
        key = root(word)
        return key in COMMON or key in self.told or key in self._spelled or self.repeats(word)

    def repeats(self, word: str) -> bool:
        return self._uses[root(word)] > 1

    def knows_verb(self, word: str, category: int | None) -> bool:
        use = root(word), category
        return use[0] in self.told or use in self._describing or use in self._customary

    @cached_property
    def _customary(self) -> set[tuple[str, int]]:
        """The verbs that several clues use for one category, or that its sort calls for."""
        found = {use for use, count in self._linking.items() if count > 1}
        for at, category in enumerate(self.puzzle.categories):
            titles = [category.name.casefold(), name_for(category.values).casefold()]
            for sorts, verbs in SUITED.items():
                if any(re.fullmatch(rf"(?:\w+ )?(?:{sorts})(?:e?s)?", title) for title in titles):
                    found |= {(root(verb), at) for verb in verbs}
        return found

    @cached_property
    def names(self) -> list[int]:
        """The categories of people's first names."""
        return [
            at
            for at, category in enumerate(self.puzzle.categories)
            if self.topics[at] in ("Name", "Partner")
            or (singular(category.name.casefold()) in _CAST and self.is_proper(Item(at, 0)))
            or 2 * sum(map(bool, map(_gender, category.values))) > self.puzzle.size
        ]

    @cached_property
    def stated_genders(self) -> dict[str, tuple[Item, ...]]:
        stated = {GENDERS[term.words]: term.items for term in self.puzzle.terms if term.words in GENDERS}
        if len(stated) == 1:
            ((gender, items),) = stated.items()
            rest = tuple(item for item in self.puzzle.items(items[0].category) if item not in items)
            stated[MEN if gender == WOMEN else WOMEN] = rest
        return stated if all(stated.values()) else {}

    @cached_property
    def genders(self) -> dict[str, tuple[Item, ...]]:
        """Who may be a man, and who a woman, if there are both. A name that is not known may be either."""
        if self.stated_genders or len(self.names) != 1:
            return self.stated_genders
        known = {item: _gender(self.puzzle.name(item)) for item in self.puzzle.items(self.names[0])}
        groups = {
            gender: tuple(item for item in known if known[item] in (gender, None)) for gender in (MEN, WOMEN)
        }
        return {gender: group for gender, group in groups.items() if 0 < len(group) < len(known)}

    def is_proper(self, item: Item) -> bool:
        """Whether it has a name that may well be a person's."""
        values = self.puzzle.categories[item.category].values if item.category >= 0 else ("",)
        return all(value[:1].isupper() and class_of(value) in ("", "Name", "Surname") for value in values)

    def is_time(self, item: Item) -> bool:
        return (
            item.category >= 0
            and scale_of(self.puzzle.categories[item.category].values).measure is Measure.MOMENT
        )

    def may_be(self, item: Item, gender: str | None) -> bool:
        group = self.genders.get(gender or "", ())
        return not group or item.category != group[0].category or item in group

    def _learn(self, text: str) -> None:
        texts = words(text)
        self._uses.update({root(word) for word in texts if is_open(word)})
        start, linking = 0, set()
        tokens = tokenize(text)
        for mention in self.lexicon.mentions(tokens):
            if tokens[mention.start].raw.islower() and not mention.loose:
                self._lower_case.add(mention.likeliest)
            lead = [word for word in texts[start : mention.start] if word not in BE | HAVE | MODALS | ADVERBS]
            for at, word in enumerate(lead[1:], 1):
                relative = lead[at - 1] in ("who", "that") and lead[at - 2 : at - 1] != [","]
                if relative or (word.endswith("ing") and lead[at - 2 : at - 1] in (["the"], ["a"])):
                    self._describing.add((root(word), mention.likeliest.category))
            last = next((word for word in reversed(lead) if is_open(word)), "")
            if start and analysed(last)[0] in DOING:
                linking.add((root(last), mention.likeliest.category))
            start = mention.end
        self._linking.update(linking)


def _gender(name: str) -> str | None:
    first = next(iter(words(name)), "")
    return FIRST_NAMES.get(first) or (GENDERS.get(first) if " " in name else None)
