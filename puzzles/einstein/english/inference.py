"""Categories for a text that lists none, from the built-in vocabulary and from words such as "smokes"."""

import re
from collections import Counter
from collections.abc import Sequence

from puzzles.einstein.english.mentions import Lexicon
from puzzles.einstein.english.words import (
    LOADED,
    PEOPLE,
    PLACES,
    SMALL_WORDS,
    TITLES,
    Token,
    singular,
    tokenize,
    words,
)
from puzzles.einstein.puzzle import MAX_CATEGORIES, MAX_NAME, MAX_POSITIONS, MIN_POSITIONS, Category
from puzzles.einstein.vocabulary import TOPICS, topic
from solvers.errors import InputError
from solvers.wording import listed

_KNOWN = [each for each in TOPICS if each.values and each.name not in ("Name", "Age")]
_LEXICON = Lexicon([Category(each.name, tuple(each.values)) for each in _KNOWN])
_COLOURED = {word: name for name in ("Colour", "Shirt", "Hair") for word in topic(name).after.split()}
_VAGUE_VERBS = ("has", "owns", "pet", "aquarium")
_VERBS = {word: each.name for each in TOPICS for word in each.before.split() if word not in _VAGUE_VERBS}
_NOUNS = {word: each.name for each in TOPICS if each.name != "Animal" for word in each.after.split()}
_PLAIN = re.compile(
    rf"({PEOPLE}|{PLACES}|live|sit|stand|own|like|love|want|wear|there|"
    r"whoever|somewhere|immediately|directly|"
    r"exactly|also|only|now|question|pet|side|finally|then|when|how|which|this|these)(e?s|ing)?|\W+s?"
)


def infer(clues: Sequence[str], question: str, story: str) -> tuple[list[Category], list[str]]:
    """The categories, and a warning for each that the text does not name in full."""
    found: dict[str, dict[str, str]] = {}
    for sentence in (*clues, question):
        for name, value in _values(tokenize(sentence[:1000]), sentence):
            known = any(singular(value.casefold()) in values for values in found.values())
            if len(value) <= MAX_NAME and not (name == "Name" and known):
                found.setdefault(name, {}).setdefault(singular(value.casefold()), value)
    for key in found.get("Partner", {}):
        found.get("Name", {}).pop(key, None)
    stated = re.search(
        rf"\b(\d\d?) (?:\w+ ){{0,2}}?(?:(?:{PLACES})s|people|men|women|friends|\w+s are)\b",
        " ".join(words(story[:5000])),
    )
    counts = Counter(len(values) for values in found.values() if len(values) > 1)
    if not counts:
        raise InputError(
            "found no categories; list them above the clues, one a line, as in “Pet: dog, cat, fish”"
        )
    size = int(stated[1]) if stated else max(counts, key=lambda count: (counts[count], count))
    if not MIN_POSITIONS <= size <= MAX_POSITIONS:
        raise InputError(f"a puzzle has {MIN_POSITIONS} to {MAX_POSITIONS} positions, not {size}")
    categories, warnings, short = [], [], []
    for name, keyed in list(found.items())[:MAX_CATEGORIES]:
        values = sorted(keyed.values()) if name == "Age" else list(keyed.values())
        if len(values) > size:
            warnings.append(
                f"The text has more than {size} values for {name}: {', '.join(values)}. Please list them."
            )
        elif 2 * len(values) >= size:
            if missing := size - len(values):
                short.append(name)
            blanks = [f"unnamed {name.lower()}" + f" {'ABCDE'[at]}" * (missing > 1) for at in range(missing)]
            categories.append(Category(name, (*values, *blanks)))
    if short:
        warnings.append(f"The text does not name all {size} values of {listed(short)}. Please add the rest.")
    if not categories:
        raise InputError(
            f"found no category with {size} values; list them above the clues, as in “Pet: dog, cat”"
        )
    return categories, warnings


def _values(tokens: list[Token], sentence: str) -> list[tuple[str, str]]:
    """The category and the value of each word that seems to be one."""
    texts = [token.text for token in tokens] + ["", "", ""]
    found: dict[int, tuple[str, str]] = {}
    taken: set[int] = set()
    for mention in _LEXICON.mentions(tokens, positions=False):
        doubt, item = min((doubt, item) for item, doubt in mention.choices.items() if item)
        name, value = _KNOWN[item.category].name, _KNOWN[item.category].values[item.value]
        if (
            doubt > 2
            or (doubt > 1.5 and name != "Nationality")
            or (value == "juice" and mention.start - 1 in taken)
        ):
            continue
        following = texts[mention.end]
        if value == "juice" and mention.start and _is_content(texts[mention.start - 1]):
            continue
        if name == "Colour" and following in _NOUNS and following not in _COLOURED:
            continue
        if name == "Colour":
            name = _COLOURED.get(singular(following), _COLOURED.get(following, "Colour"))
            name = (
                f"{following.capitalize()} colour"
                if following in ("car", "door", "hat", "bike", "roof")
                else name
            )
        spelled = _raw(tokens, mention.start, mention.end, sentence)
        if name in ("Nationality", "Smoke", "Vehicle") and not value.islower():
            value = spelled if spelled[0].isupper() and doubt < 1 and name == "Smoke" else value
        found[mention.start] = name, value
        taken.update(range(mention.start, mention.end))
    at = 0
    while at < len(tokens):
        end = at
        while (
            end < len(tokens)
            and end not in taken
            and _is_content(texts[end])
            and (end == at or tokens[end].raw.istitle())
        ):
            end += 1
        if texts[at].isdigit() and texts[at + 1] in ("year", "years") and texts[at + 2] == "old":
            found[at] = "Age", texts[at]
        elif end > at and (pointed := _category(tokens, texts, at, end)):
            name = pointed
            value = _raw(tokens, at, end + (texts[end] == "juice"), sentence)
            found[at] = (
                name,
                value.title() if name in ("Name", "Partner") else value.lower() if name == "Drink" else value,
            )
        at = max(end, at + 1)
    return [found[at] for at in sorted(found)]


def _category(tokens: list[Token], texts: list[str], at: int, end: int) -> str | None:
    """The category that the words around an unknown one point to."""
    lead = [word for word in texts[max(0, at - 2) : at] if word not in ("a", "an", "the")]
    if lead and lead[-1] in _VERBS:
        return _VERBS[lead[-1]]
    if noun := _NOUNS.get(texts[end + (texts[end] == "'s")]):
        return noun if (noun == "Partner") == (texts[end] == "'s") else "Name" if texts[end] == "'s" else None
    determined = at and texts[at - 1] in ("the", "a", "an")
    is_subject = at == 0 and (texts[end] in ("is", "'s", "and", "does", "has") or texts[end].endswith("s"))
    return "Name" if not determined and (is_subject or (at and tokens[at].raw.istitle())) else None


def _is_content(word: str) -> bool:
    plain = word in SMALL_WORDS or word in TITLES or word in _VERBS or word in _NOUNS or word in _VAGUE_VERBS
    return word.isalpha() and not (
        plain or LOADED.fullmatch(word) or _PLAIN.fullmatch(word) or word in ("left", "right")
    )


def _raw(tokens: list[Token], start: int, end: int, sentence: str) -> str:
    return " ".join(sentence[tokens[start].start : tokens[end - 1].start + len(tokens[end - 1].raw)].split())
