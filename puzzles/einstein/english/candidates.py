"""Words of a text that may be values, each with the slots that it stands in: "smokes _", "the _ shirt"."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from puzzles.einstein.english.classes import class_of
from puzzles.einstein.english.comparisons import is_comparative
from puzzles.einstein.english.mentions import Lexicon
from puzzles.einstein.english.people import GENDERS, PEOPLE, RANKS
from puzzles.einstein.english.usage import COMMON, root
from puzzles.einstein.english.verbs import FORMS, Tense, analysed
from puzzles.einstein.english.words import (
    ADVERBS,
    ARTICLES,
    BE,
    HAVE,
    LINKS,
    MODALS,
    NUMBER,
    PLACES,
    POSSESSIVES,
    Token,
    is_open,
    is_operator,
    singular,
    tokenize,
    words,
)
from puzzles.einstein.puzzle import MAX_NAME, MAX_POSITIONS, Category
from puzzles.einstein.scales import MONTHS, UNITS, WEEKDAYS
from puzzles.einstein.vocabulary import SYNONYMS, TOPICS, topic

_DETERMINERS = ARTICLES | POSSESSIVES | {"'s", "each", "every", "whose", "no"}
_OWNING = frozenset(map(root, ("own", "keep", "rear", "raise", "breed", "have", "with", "pet")))
_LIKING = frozenset(map(root, ("like", "love", "prefer", "enjoy", "favorite", "fan", "lover")))
_NO_SLOT = (
    frozenset(map(root, (*PEOPLE, "live", "sit", "stand", "position")))
    - _OWNING
    - _LIKING
    - frozenset(map(root, ("drink", "smoke", "play", "eat", "drive", "grow", "wear", "ride")))
)
TOPIC_WORDS = {root(word): each.name for each in TOPICS for word in f"{each.before} {each.after}".split()}
_SAME_VALUE = {word.casefold(): group[0].casefold() for group in SYNONYMS for word in group}
_PARTNERS = frozenset(map(root, topic("Partner").after.split()))
_SETTING_AGAINST = (
    "than",
    "before",
    "after",
    "to",
    "of",
    "beside",
    "between",
    "nor",
    "neither",
    "above",
    "below",
)
_PROPER = ("Name", "Nationality", "Day", "Month", "Smoke", "City", "State", "Surname", "Blood type")
_MOST_VALUES = 150


@dataclass
class Found:
    """A value that the text seems to name, or a group of them."""

    values: list[str]
    slots: Counter[str] = field(default_factory=Counter)
    shape: str = ""  # values of different shapes never share a category: numbers, days, months, words
    unlike: set[str] = field(default_factory=set)  # the keys of the values that a clue ties it to
    keys: set[str] = field(default_factory=set)
    name: str = ""  # of a listed category


class Finder:
    def __init__(self, listed: Sequence[Category], clues: Sequence[str], story: Sequence[str]) -> None:
        self.listed = listed
        self.lexicon = Lexicon(listed) if listed else None
        every = [tokenize(text[:1000]) for text in (*clues, *story)]
        self.small = {token.text for tokens in every for token in tokens if token.raw.islower()}
        self.proper = {
            token.text
            for tokens in every
            for before, token in pairwise(tokens)
            if token.raw[0].isupper() and before.text not in ".:"
        }
        self.told = " ".join(words(" ".join(story)[:5000]))
        self.said = " . ".join(" ".join(token.text for token in tokens) for tokens in every[: len(clues)])
        kinds = Counter(class_of(word) for word in set(self.said.split()))
        self.adjectives = {kind for kind in ("Colour", "Nationality") if kinds[kind] > 2}
        self.surnames = bool(
            re.search(
                r"\b(last name|surname|full name|family name)", " ".join([self.told, *clues]).casefold()
            )
        )
        self.alone = {
            tokens[start].text
            for tokens in every
            for start, end in self._runs(tokens, set())
            if end == start + 1
        }
        self.counted = set(
            map(root, re.findall(r"(?:^|\. |the )\d+ ([a-z]+s)\b", f"{self.told} . {self.said}"))
        )
        self.heads = self._heads(every[: len(clues)]) | self.counted
        # Whoever the story is about turns up in it, and in many of the clues.
        uses = Counter(word for tokens in every[: len(clues)] for word in {token.text for token in tokens})
        self.cast = {
            word
            for word in self.proper
            if uses[word] > max(2, 0.45 * len(clues)) and word in self.told.split() and len(word) > 1
        }

    def groups(self, texts: Sequence[str]) -> list[Found]:
        found = {
            f"#{at}": Found(
                list(each.values),
                self._listed_slots(each),
                _shape(each.values[0]),
                keys={f"#{at}"},
                name=each.name,
            )
            for at, each in enumerate(self.listed)
        }
        for text in texts:
            tokens, keys = tokenize(text[:1000]), []
            for key, value, slots in self._values(tokens, text):
                if len(value) <= MAX_NAME and len(found) < _MOST_VALUES:
                    group = found.setdefault(key, Found([value], shape=_shape(value), keys={key}))
                    group.slots.update(slots)
                    keys.append(key)
            if len(keys) <= 3 and not any(
                token.text in ("and", "or", "nor", ",", ".")
                or (is_operator(token.text) and token.text != "not" and token.text.isalpha())
                for token in tokens
            ):
                for key in keys:
                    found[key].unlike |= set(keys) - {key}
        return _without_variants(found)

    def _listed_slots(self, category: Category) -> Counter[str]:
        slots = Counter(f"class {known}" for value in category.values if (known := class_of(value)))
        slots.update(f"word {root(word)}" for word in words(category.name) if is_open(word))
        return slots

    def _heads(self, every: Sequence[Sequence[Token]]) -> set[str]:
        """Nouns for the things that have the values: "ship" in "the Greek ship" and "the French ship"."""
        modifiers = defaultdict(set)
        for tokens in every:
            verbs = _verbs(tokens)
            for at, (before, token) in enumerate(pairwise(tokens), 1):
                described = is_open(before.text) or before.text[0].isdigit() or before.text == "'s"
                if described and is_open(token.text) and token.raw.islower() and not {at, at - 1} & verbs:
                    modifiers[root(token.text)].add(
                        tokens[at - 2].text if before.text == "'s" else before.text
                    )
        self.counted |= {head for head, before in modifiers.items() if len(before) > 2}
        # In "the runner who …" or "the order with …", the noun is not the value.
        nouns = re.findall(r"\bthe (?:[a-z]+ )??([a-z]+) (?:who|whose|that|which|from|with)\b", self.said)
        announced = re.findall(
            r"\b(?:\d+|different|each|every|which|what|whose|their|of)(?: different)? ([a-z]+)"
            r"(?: ([a-z]+s)\b)?",
            self.told,
        )
        named = [
            word
            for word in nouns
            if not class_of(word) and (nouns.count(word) > 1 or word.endswith(("er", "or", "ant", "ist")))
        ]
        named += [word for each in self.listed for word in words(each.name)]
        return {head for head, before in modifiers.items() if len(before) > 1} | {
            root(word)
            for word in (*named, *(word for pair in announced for word in pair))
            if word and class_of(word) in ("", "Relation") and (word.endswith("s") or not class_of(word))
        }

    def _is_proper(self, tokens: Sequence[Token], at: int) -> bool:
        token = tokens[at]
        if not token.raw[0].isupper() or token.text in RANKS - {"prince"}:
            return False
        if len(token.text) == 1:
            return token.text != "i" and (token.text != "a" or "a" in self.proper)
        if token.raw.isupper() and at and tokens[at - 1].raw == "the":  # "the IT department"
            return True
        opening = at == 0 or tokens[at - 1].text in ".:"
        if opening and class_of(token.raw) not in ("", *_PROPER) and token.text not in self.proper:
            return False
        return (
            is_open(token.text) or token.raw[-1] in "+-" or (token.text in ("may", "will") and not opening)
        ) and (
            not opening
            or token.text in self.proper
            or class_of(token.raw) == "Name"
            or not (token.text in self.small or token.text in FORMS or token.text.endswith("ly"))
        )

    def _runs(self, tokens: Sequence[Token], taken: set[int]) -> Iterator[tuple[int, int]]:
        """Words with capitals, side by side."""
        at = 0
        while at < len(tokens):
            end = at
            while end < len(tokens) and end not in taken and self._is_proper(tokens, end):
                glued = (
                    end + 2 < len(tokens) and tokens[end + 1].raw == "&" and tokens[end + 2].raw[0].isupper()
                )
                end += 2 if glued else 1
            if end > at:
                yield at, end
            at = end + 1

    def _values(self, tokens: Sequence[Token], text: str) -> Iterator[tuple[str, str, list[str]]]:
        """The key, the spelling and the slots of each value in a sentence."""
        verbs, taken = _verbs(tokens), set[int]()
        spans: list[tuple[int, int, list[str]]] = []
        for mention in self.lexicon.mentions(tokens) if self.lexicon else ():
            said = tokens[mention.start].text
            if mention.choices.get(None) != 0 or (
                said[0].isdigit() and not _is_amount(tokens, mention.start)
            ):
                taken.update(range(mention.start, mention.end))
                if (
                    mention.start + 1 == mention.end and mention.likeliest.category >= 0
                ) or not mention.loose:
                    yield (
                        f"#{mention.likeliest.category}",
                        "",
                        self._slots(tokens, verbs, mention.start, mention.end),
                    )
        for at, token in enumerate(tokens):
            if (
                at not in taken
                and re.fullmatch(rf"{NUMBER}|\d+:\d\d", token.text)
                and not _is_amount(tokens, at)
            ):
                start, end, slots = _number(tokens, at)
                spans.append((start, end, slots))
                taken.update(range(start, end))
        for start, end in self._runs(tokens, taken):
            taken.update(range(start, end))
            spans += self._names(tokens, start, end, start - 1 in taken)
        taken |= {
            end
            for _, end, _ in spans
            if end < len(tokens) and end not in verbs and self._completes(tokens[end - 1], tokens[end])
        }
        spans += self._nouns(tokens, verbs, taken)
        for start, end, slots in sorted(spans):
            if end < len(tokens) and end not in verbs and self._completes(tokens[end - 1], tokens[end]):
                end += 1
            if (
                end < len(tokens)
                and text[tokens[end - 1].end : tokens[end].start] == "-"
                and tokens[end].text in GENDERS
            ):
                slots, end = [*slots, f"head -{tokens[end].text}"], end + 1  # "Tie-man"
            value = " ".join(text[tokens[start].start : tokens[end - 1].end].split()).rstrip(".")
            if tokens[start].text in self.cast or (
                root(value.casefold())
                in (self.heads if class_of(value) in ("", "Relation") else self.counted)
            ):
                continue
            slots = [*slots, *self._slots(tokens, verbs, start, end)]
            known = class_of(value.removesuffix("-in-law")) if "class Surname" not in slots else ""
            if (
                known
                and known not in _PROPER
                and (start == 0 or text.isupper() or (value.isupper() and len(value) > 3))
            ):
                value = value.lower()
            if any(slot.startswith("head ") and slot.split()[1] in _PARTNERS for slot in slots):
                slots, known = [slot for slot in slots if slot != "class Name"], "Partner"
            if (
                not known
                and tokens[start - 1].text in ARTICLES
                and re.search(r"\w\w(?:ist|ian|[^ -]man|[^ -]{3}[eo]r)$", value)
            ):
                slots.append("link trade")
            if (
                not known
                and value[0].isupper()
                and re.search(
                    r"\b(?:from|(?:liv\w+|born) in|(?:resident|native) of|town (?:is|was))$",
                    " ".join(token.text for token in tokens[:start]),
                )
            ):
                slots = [slot for slot in slots if slot != "class Name"] + ["class City"]
            if known == "Name":  # so that known first names keep together, apart from other names
                slots.append("link first")
            if known == "Job" or (known and value.endswith("ist")):
                slots.append("link trade")
            key = key_of(value)
            if known == "Colour" or _shape(value) == "number":  # the red shirt is not the red car
                key += next((f"/{slot}" for slot in slots if slot.startswith(("head", "unit"))), "")
            yield key, value, [*slots, *([f"class {known}"] if known else [])]

    def _completes(self, last: Token, following: Token) -> bool:
        """Whether a noun is the end of the value before it, as in "Ferris wheel" and "bumper cars"."""
        noun = following.raw.islower() and is_open(following.text) and following.text not in PEOPLE
        shared = (
            root(following.text) in self.heads
            or (following.text in FORMS and not FORMS[following.text][1] & Tense.BASE)
            or class_of(following.text)
        )
        return (
            noun
            and not shared
            and last.text.isalpha()
            and not class_of(last.raw)
            and not following.text.endswith(("ed", "ly", "er"))
        )

    def _names(
        self, tokens: Sequence[Token], start: int, end: int, after_name: bool
    ) -> Iterator[tuple[int, int, list[str]]]:
        before = tokens[start - 1].text if start else ""
        told = " ".join(token.text for token in tokens[max(start - 4, 0) : start])
        if (
            before in RANKS
            or (after_name and self.surnames)
            or re.search(r"(last name|surname) (is|was)( not)?$", told)
        ):
            yield start, end, ["class Surname"]
        elif re.search(
            rf"\b(?:{'|'.join(sorted(PEOPLE))}|friend|name|named|called)(?: is| was)?$", told
        ) and not class_of(tokens[start].raw):
            yield start, end, ["class Name"]
        elif (
            end == start + 2
            and before not in ARTICLES
            and (class_of(tokens[start].raw) == "Name" or tokens[start].text in self.alone)
            and (self.surnames or {tokens[start].text, tokens[start + 1].text} & self.alone)
        ):
            yield start, start + 1, ["class Name"]
            yield start + 1, end, ["class Surname"]
        elif (
            end == start + 2
            and class_of(tokens[start].raw) == "Colour"
            and not class_of(f"{tokens[start].raw} {tokens[start + 1].raw}")
            and root(tokens[start + 1].text) in self.heads | COMMON
        ):
            yield start, start + 1, []
        else:
            following = tokens[end].text if end < len(tokens) else ""
            acting = before in (
                "",
                ",",
                ".",
                "and",
                "but",
                "than",
                "nor",
                "neither",
                "between",
                "beside",
                "if",
                "of",
                "before",
                "after",
            ) or told.endswith("next to")
            yield (
                start,
                end,
                ["class Name"]
                if acting
                and not class_of(tokens[start].raw)
                and following not in ("are", "were")
                and root(following or "-") not in self.heads - set(map(root, FORMS))
                else [],
            )

    def _nouns(
        self, tokens: Sequence[Token], verbs: set[int], taken: set[int]
    ) -> Iterator[tuple[int, int, list[str]]]:
        def is_content(at: int) -> bool:
            word = tokens[at].text
            if root(word) in self.counted:
                return False
            common = root(word) in COMMON or root(word) in self.heads or word in UNITS or word.endswith("ly")
            return (
                is_open(word)
                and at not in verbs
                and at not in taken
                and not (
                    common
                    and class_of(word) in ("", "Relation")
                    and (root(word) in self.heads or not class_of(word))
                )
                and not (word in RANKS and at + 1 in taken)
            )

        at = 0
        while at < len(tokens):
            end = at
            while end < len(tokens) and is_content(end):
                end += 3 if [token.text for token in tokens[end + 1 : end + 3]] == ["in", "law"] else 1
            if (
                end > at
                and end < len(tokens)
                and is_open(tokens[end].text)
                and class_of(f"{tokens[end - 1].text} {tokens[end].text}")
            ):
                end += 1  # orange juice
            phrase = " ".join(token.text for token in tokens[at:end])
            if end > at + 1 and class_of(tokens[at].text) in self.adjectives and not class_of(phrase):
                yield at, at + 1, []
                at += 1
            elif end > at + 1 and class_of(tokens[end - 1].text) in self.adjectives and not class_of(phrase):
                at = end - 1  # "the hideous orange"
            predicative = (
                at > 0
                and tokens[at - 1].text in BE | {"not"}
                and end < len(tokens)
                and tokens[end].text in LINKS
            )
            if end > at and (class_of(phrase) or not predicative):
                yield at, end, []
            at = end + 1

    def _slots(self, tokens: Sequence[Token], verbs: set[int], start: int, end: int) -> list[str]:
        texts = [token.text for token in tokens] + [""] * 4
        slots = []
        after = end + (texts[end] == "'s")
        if (
            is_open(texts[after])
            and after not in verbs
            and not tokens[after].raw[0].isupper()
            and root(texts[after]) not in _NO_SLOT
        ):
            noun = root(texts[after])
            slots.append(f"{'owns' if after > end and noun not in _PARTNERS else 'head'} {noun}")
        before = start - 1
        while before >= 0 and (
            texts[before] in _DETERMINERS - {"'s"} | ADVERBS | {"either", "neither", "not"}
        ):
            before -= 1
        link = texts[before] if before >= 0 and texts[before] in LINKS else ""
        before -= bool(link)
        if (
            before >= 0
            and texts[before] in BE
            and before > 0
            and root(texts[before - 1]) in self.heads | COMMON - _NO_SLOT
        ):
            slots.append(f"word {root(texts[before - 1])}")  # "whose pet is the cat"
        elif before >= 0 and (before in verbs or texts[before] in HAVE):
            slots += [
                f"word {root(texts[before]) if before in verbs else 'have'} {link}".strip(),
                *([f"link {link}"] if link else []),
            ]
        elif link and link != "of" and texts[before] not in ("next", "adjacent"):
            slots.append("word have" if link == "with" else f"link {link}")
        elif texts[before] in BE and texts[start - 1] in ARTICLES and not slots:
            slots.append("link is")
        if not slots and texts[start - 1] == "the" and texts[start - 2] in _SETTING_AGAINST:
            slots.append("link against")
        if (
            texts[end] in BE and end + 1 in verbs and not slots and not texts[end + 1].endswith("ing")
        ):  # "Kools are smoked"
            slots.append(f"word {root(texts[end + 1])}")
        return [
            _general(slot)
            for slot in slots
            if slot.split()[1:] and (slot.split()[1] not in _NO_SLOT or len(slot.split()) > 2)
        ]


def _general(slot: str) -> str:
    """One slot for "owns the cat", "keeps the cat" and "the cat owner", and one for "smokes" and "smoker"."""
    kind, word, *_ = slot.split()
    if word in _OWNING or word == "have":
        return "weak have"
    if word in _LIKING:
        return "weak like"
    return (
        f"word {word}"
        if kind == "head" and word in TOPIC_WORDS and TOPIC_WORDS[word] not in ("Colour", "Shirt", "Hair")
        else slot
    )


def _verbs(tokens: Sequence[Token]) -> set[int]:
    texts = [token.text for token in tokens] + [""]
    found: set[int] = set()
    for at, token in enumerate(tokens):
        before = next((word for word in texts[:at][::-1] if word not in ADVERBS), "")
        tense, following = analysed(token.text)[1], texts[at + 1]
        if (
            not is_open(token.text)
            or before in _DETERMINERS
            or (at and token.raw[0].isupper() and not token.raw.isupper() and before != ".")
        ):
            continue
        last = following in ("", ",", ".", "and", "or", "but") or following in BE
        if before in MODALS | {"who", "that"} or (
            before in ("not", "to") and token.text in FORMS and not (last and class_of(token.text))
        ):
            verb = True
        elif tense & Tense.GERUND:
            verb = (
                not last
                and (token.text in FORMS or not class_of(token.text))
                and not (at - 1 in found and class_of(token.text))
            )
        elif at - 1 in found or before in LINKS or at == 0:
            verb = False
        elif tense & (Tense.PAST | Tense.PARTICIPLE):
            verb = token.text in FORMS or len(token.text) > 4
        elif tense & Tense.PRESENT:
            verb = not last and (
                token.text in FORMS
                or (
                    not found
                    and not set(texts) & (BE | HAVE | MODALS)
                    and not any(word in FORMS for word in texts[at:])
                )
            )
        else:
            verb = token.text in FORMS and before.endswith("s") and before not in BE | HAVE and not last
        if verb:
            found.add(at)
    return found


def _is_amount(tokens: Sequence[Token], at: int) -> bool:
    """Whether a number is a difference, a count or a position, rather than a value."""
    following = [token.text for token in tokens[at + 1 : at + 4]]
    before = tokens[at - 1].text if at else ""
    if before in ("or", "nor") and at > 2 and re.fullmatch(PLACES, tokens[at - 3].text):  # "house 1 or 4"
        return True
    for word in following:
        if is_comparative(word) or word in (
            "apart",
            "away",
            "times",
            "between",
            "left",
            "right",
            "different",
            "or",
        ):
            return True
        if not is_open(word):
            break
    place = (
        re.fullmatch(rf"(?:{PLACES}|clue|statement)s?", before)
        and int(float(tokens[at].text.split("/")[0].split(":")[0])) <= MAX_POSITIONS
    )
    if (
        before == "the" and at > 1 and tokens[at - 2].text == "of" and tokens[at].raw.isalpha()
    ):  # "the oldest of the five"
        return True
    counting = before in ("the", "") and following and following[0].endswith("s") and tokens[at].raw.isalpha()
    return bool(
        place or counting or (following and re.fullmatch(rf"(?:{PLACES})s|people|men|women", following[0]))
    )


def _number(tokens: Sequence[Token], at: int) -> tuple[int, int, list[str]]:
    texts = [token.text for token in tokens] + [""] * 3
    if texts[at - 1] in ("$", "€", "£"):
        return at - 1, at + 1, ["unit money"]
    if (
        texts[at + 1] in ("am", "pm")
        or texts[at + 1 : at + 3] in (["a", "m"], ["p", "m"])
        or ":" in tokens[at].raw
        or texts[at + 1] == "o"
    ):
        return at, at + 1 + {"am": 1, "pm": 1, "a": 2, "p": 2}.get(texts[at + 1], 0), ["unit time"]
    if texts[at + 1] in ("year", "years") or texts[at - 1] in ("age", "aged"):
        return at, at + 1, ["unit age"]
    if re.fullmatch(r"(1[5-9]|20)\d\d", tokens[at].raw) and not is_open(texts[at + 1]):
        return at, at + 1, ["unit year"]
    if texts[at + 1] in UNITS:
        return at, at + 2, [f"unit {UNITS[texts[at + 1]].dimension}"]
    if is_open(texts[at - 1]) and texts[at - 1] not in FORMS:
        return at, at + 1, [f"unit {root(texts[at - 1])}"]
    return at, at + 1, []


def key_of(value: str) -> str:
    plain = value.casefold()
    return singular("".join(words(_SAME_VALUE.get(plain, plain))))


def _shape(value: str) -> str:
    plain = value.casefold()
    if re.match(r"[$€£]? ?\d", " ".join(words(value))):
        return "number"
    return "day" if plain in WEEKDAYS else "month" if plain in MONTHS and plain != "may" else "word"


def _without_variants(found: dict[str, Found]) -> list[Found]:
    """ "The grinning leprechauns" are "the leprechauns", and a bare "red" is the red of "the red house"."""
    thin = Counter(key.partition("/")[2] for key in found if "/" in key)
    for key, group in list(found.items()):
        bare, _, head = key.partition("/")
        said = words(group.values[0])
        twins = (
            other
            for other, rival in found.items()
            if other != key
            and not rival.name
            and not group.name
            and (
                (other.partition("/")[0] == bare and thin[head] < 2)
                or (
                    len(said) > 1
                    and group.shape == "word"
                    and not class_of(group.values[0])
                    and other == key_of(said[-1])
                    and rival.values[0].islower() == group.values[0].islower()
                )
            )
        )
        if twin := next(twins, None):
            found[twin].slots.update(group.slots)
            found[twin].keys |= group.keys
            found[twin].unlike |= group.unlike
            del found[key]
    return list(found.values())
