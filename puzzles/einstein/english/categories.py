"""The categories of a pasted puzzle: from its lists, from its story, and from its clues."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import gcd

from puzzles.einstein.english import lists
from puzzles.einstein.english.mentions import Lexicon
from puzzles.einstein.english.passages import Passage, Role, is_setting
from puzzles.einstein.english.people import GENDERS
from puzzles.einstein.english.slots import discover
from puzzles.einstein.english.words import FUNCTION_WORDS, line_of, singular, tokenize, words
from puzzles.einstein.puzzle import (
    MAX_CATEGORIES,
    MAX_NAME,
    MAX_POSITIONS,
    MIN_POSITIONS,
    Category,
    Item,
    Term,
    check_category,
)
from puzzles.einstein.scales import MONTHS, UNITS, WEEKDAYS, Measure, scale_of
from puzzles.einstein.vocabulary import topic_of
from solvers.errors import InputError
from solvers.wording import listed

_MOST_MISSING = 2
_NOT_COUNTED = re.compile(
    r"(?:statement|clue|hint|fact|rule|thing|question|sentence|time|categorie|attribute"
    r"|characteristic|condition|page|point)s"
)
_INTRODUCING = re.compile(
    r"there (?:are|were) \d|(?:the|their) (?:\d+ )?[a-z' ]{2,40}s (?:are|were|include)\b|\d+ [a-z]+s\b"
)


@dataclass
class Listing:
    """What the text lists. The categories may be of different lengths."""

    passages: list[Passage]
    categories: list[Category] = field(default_factory=list)
    size: int | None = None
    explicit: int = 0  # how many of them stood on lines of their own
    earlier: int = 0  # how many stand above the run of lists that is being read


def find_lists(passages: Sequence[Passage]) -> Listing:
    """Also gives the role of a list to each sentence that holds one, and takes it from what only looks so."""
    found = Listing(list(passages))
    for at, passage in enumerate(passages):
        if passage.role is Role.LIST:
            prose = _prose(passages, passage)
            used = [
                each
                for each in passage.lists
                if _uses(each, prose)
                or len(passage.text.partition(":")[0].split()) < 4
                or passage.text.count("`")
            ]
            used = [each for each in used if not _names_categories(each)]
            if not at or passages[at - 1].role is not Role.LIST or passages[at - 1].line < passage.line - 1:
                found.earlier = len(found.categories)
            for category in used:
                _add(found, category, passage.line)
            if not used and not any(
                len(each.values) == len(other.values) for each in passage.lists for other in found.categories
            ):
                found.passages[at] = replace(passage, role=Role.STORY, lists=())
            elif not used and not _names_categories(passage.lists[0]):
                _add(found, passage.lists[0], passage.line)
    found.explicit = len(found.categories)
    found.categories = _evened(found.categories)
    stated = stated_size(passages)
    inline = [
        (at, category) for at, passage in enumerate(found.passages) for category in _inline(passage, passages)
    ]
    sizes = Counter(len(each.values) for each in found.categories or [category for _, category in inline])
    if found.explicit:
        found.size = max(sizes)
    elif sizes:
        found.size = (
            stated
            if stated and sizes[stated] == max(sizes.values())
            else max(sizes, key=lambda size: (sizes[size], size))
        )
    if stated and (found.size is None or (stated == found.size + 1 and found.explicit and len(sizes) > 1)):
        found.size = stated
    for at, passage in enumerate(found.passages):
        if passage.role in (Role.STORY, Role.QUESTION):
            inline += [(at, each) for each in lists.ranges(passage.text, found.size)]
    for at, category in inline:
        found.size = found.size or len(category.values)
        if len(category.values) == found.size and (
            _add(found, category, None) or _restates(found.categories, category)
        ):
            passage = found.passages[at]
            found.passages[at] = replace(
                passage,
                role=Role.QUESTION if passage.role is Role.QUESTION else Role.LIST,
                lists=(*passage.lists, category),
            )
    return found


def stated_size(passages: Sequence[Passage]) -> int | None:
    """The number in "five houses" or "four friends", but not in "5 statements" or "two houses between"."""
    counts: Counter[int] = Counter()
    for passage in passages:
        if not passage.heading and (
            passage.role is not Role.CLUE
            or is_setting(passage.text)
            or _INTRODUCING.match(line_of(passage.text[:100]))
        ):
            line = line_of(passage.text[:1000])
            for match in re.finditer(
                r"(?<![^ ])(\d\d?) (other )?((?:[a-z]+ ){0,2}?)([a-z]+s|people|men|women|children)\b"
                r"(?! (?:between|apart|away|to the))",
                line,
            ):
                plain = (
                    not set(match[3].split()) - {"different"} & FUNCTION_WORDS
                    and match[4] not in FUNCTION_WORDS
                )
                rule = re.search(r"\b(no|puzzle|issue|page|to) $", line[: match.start()])
                if (
                    plain
                    and not rule
                    and not _NOT_COUNTED.fullmatch(match[4])
                    and match[4] not in UNITS.keys() - {"days"}
                ):
                    counts[int(match[1]) + bool(match[2])] += 1
    sizes = [size for size in counts if MIN_POSITIONS <= size <= MAX_POSITIONS]
    return max(sizes, key=lambda size: (size > 2, counts[size]), default=None)


def with_discovered(
    found: Listing, clues: Sequence[str], story: Sequence[str]
) -> tuple[list[Category], list[str]]:
    """The listed categories and those that the clues give; and the values whose category is a guess."""
    categories, guessed = discover(found.categories, clues, story, found.size)
    if found.explicit:  # beside lists, only a full set of one known sort is a category that they left out
        own = len(found.categories)
        categories[own:] = [
            each
            for each in categories[own:]
            if len(each.values) == found.size
            and (lists.name_for(each.values) or scale_of(each.values).measure is not Measure.LISTED)
        ]
        guessed += [value for each in categories[own:] for value in each.values]
    named: list[Category] = []
    for category in categories[:MAX_CATEGORIES]:
        named.append(replace(category, name=_free_name(category, named)))
    return named, guessed


def completions(category: Category, size: int, clues: Sequence[str]) -> list[Category]:
    """Each evenly spaced run of days, months or numbers that holds the values that are named."""
    values = category.values
    for names in (WEEKDAYS, MONTHS):
        if all(value.casefold() in names for value in values):
            runs = (
                tuple(name.capitalize() for name in (names + names)[at : at + size])
                for at in range(len(names))
            )
            return [
                Category(category.name, run)
                for run in runs
                if size <= len(names) and {value.capitalize() for value in values} <= set(run)
            ]
    shapes = [re.fullmatch(r"(\D*)(\d[\d,]{0,12})(\D*)", value) for value in values]
    numbers = [int(shape[2].replace(",", "")) for shape in shapes if shape]
    if len(numbers) < len(values) or not shapes[0]:
        return []
    said = " . ".join(line_of(text[:1000]) for text in clues)
    amounts = [
        int(amount)
        for amount, word in re.findall(
            r"\b(\d{1,9}) (?=(?:[a-z]+ )?([a-z]+) than|[a-z]+ (?:before|after)\b)", said
        )
    ]
    step = gcd(*(number - numbers[0] for number in numbers), *amounts)
    if not step:
        return []
    lowest = range(max(numbers) - step * (size - 1), min(numbers) + 1, step)
    spelling = "{}{:,}{}" if "," in "".join(values) else "{}{}{}"
    return [
        Category(
            category.name,
            tuple(spelling.format(shapes[0][1], low + step * at, shapes[0][3]) for at in range(size)),
        )
        for low in lowest
        if low > 0
    ]


def padded(categories: Sequence[Category], size: int | None) -> tuple[list[Category], list[str]]:
    """All of one length, with a stand-in for each value that is never named; and a warning of that."""
    if not categories:
        raise InputError(
            "found no categories; list them above the clues, one a line, as in “Pet: dog, cat, fish”"
        )
    size = max(size or 0, *(len(each.values) for each in categories))
    whole = []
    for category in categories:
        missing = size - len(category.values)
        name = f"unnamed {category.name.lower()}"[: MAX_NAME - 2]
        blanks = [f"{name} {'ABCDEFGHIJ'[at % 10]}" if missing > 1 else name for at in range(missing)]
        whole.append(Category(category.name, (*category.values, *blanks)))
    short = [each.name for each in categories if len(each.values) < size]
    return whole, [
        f"The text does not name all {size} values of {listed(short)}. Please add the rest."
    ] if short else []


def is_stand_in(value: str) -> bool:
    return value.startswith("unnamed ")


def find_groups(categories: Sequence[Category], story: Sequence[str]) -> list[Term]:
    """ "Two women, Ann and Di", "the boys are Al and Bob", "Ann and Di are the sisters"."""
    lexicon, groups = Lexicon(categories), dict[str, tuple[Item, ...]]()
    for sentence in story:
        tokens = tokenize(sentence[:1000])
        texts = [token.text for token in tokens]
        items = {}
        for mention in lexicon.mentions(tokens):
            if not mention.loose:
                texts[mention.start : mention.end] = [f"@{mention.start}"] + [""] * (
                    mention.end - mention.start - 1
                )
                items[f"@{mention.start}"] = mention.likeliest
        line, members = (
            " ".join(filter(None, texts)),
            r"(?P<members>(?:(?:the )?@\d+ (?:, )?)*?(?:and )?(?:the )?@\d+)\b"
            r"(?! and (?:the )?@| , (?:and )?@)",
        )
        patterns = (
            rf"\b(?P<count>\d|one|the) (?P<noun>[a-z]+) (?:, |: |are |were |is |named ){{1,2}}{members}",
            rf"{members} (?:are|were) (?P<count>the |)(?P<noun>[a-z]+)(?= ,| and| while|$)",
        )
        for match in (match for pattern in patterns for match in re.finditer(pattern, line)):
            group = tuple(items[each] for each in re.findall(r"@\d+", match["members"]))
            counted = match["count"].strip() in ("the", "", str(len(group)), "one" if len(group) == 1 else "")
            sensible = match["noun"] in GENDERS or (
                len(group) > 1 and match["noun"].endswith("s") and match["noun"] not in FUNCTION_WORDS
            )
            if (
                counted
                and sensible
                and len({item.category for item in group}) == 1
                and len(group) < len(categories[0].values)
            ):
                groups[GENDERS.get(match["noun"], match["noun"])] = group
    return [Term(noun, group) for noun, group in groups.items()]


def _prose(passages: Sequence[Passage], without: Passage) -> set[str]:
    texts = (
        each.text[:2000]
        for each in passages
        if each.start != without.start and each.role not in (Role.LIST, Role.ANSWER)
    )
    return {singular(word) for text in texts for word in words(text)}


def _uses(category: Category, prose: set[str]) -> int:
    """How many of its values the rest of the text names."""
    shared = set.intersection(*(set(words(value)) for value in category.values))
    return sum(
        any(
            singular(word) in prose
            for word in words(value)
            if word not in shared and (word not in FUNCTION_WORDS or len(value) == 1)
        )
        for value in category.values
    )


def _inline(passage: Passage, passages: Sequence[Passage]) -> list[Category]:
    """The lists in a sentence that are of values, not of people in a clue or of things to find out."""
    if (
        passage.heading
        or passage.role in (Role.LIST, Role.ANSWER)
        or (passage.role is Role.CLUE and not _INTRODUCING.match(line_of(passage.text[:200])))
    ):
        return []
    if re.match(r"(?i)(?:categories|determine|find)\b[^()]*$", passage.text):
        return []
    found = []
    for category, set_off in lists.prose_lists(passage.text):
        used = _uses(category, _prose(passages, passage))
        distinctive = (
            set_off
            or all(not value[0].islower() for value in category.values)
            or lists.name_for(category.values)
        )
        described = any(
            re.search(r"\b(?:who|with|that|different|same|certain)\b|'s ", value) for value in category.values
        )
        forms = {
            (bare[0].isupper(), bare[0].isdigit() or bare[0] in "$€£")
            for value in category.values
            if (bare := value.removeprefix("the "))
        }
        if described or (len(forms) > 1 and not set_off) or "etc" in category.values[-1].split():
            continue
        dated = set_off and lists.name_for(category.values) in ("Day", "Month")
        if (
            dated
            or forms == {(False, True)}
            or (
                used
                and (distinctive or (passage.role is not Role.QUESTION and 2 * used >= len(category.values)))
            )
        ):
            found.append(category)
    sexes = [each for each in found if each.name.casefold() in GENDERS]
    if len(sexes) == 2:  # "three men (…) and three women (…)" may be six people, or three couples
        found.append(Category("Name", sexes[0].values + sexes[1].values))
    return found


def _names_categories(category: Category) -> bool:
    """ "Colour, nationality, pet" are no values."""
    return 2 * sum(topic_of(value) is not None for value in category.values) > len(category.values)


def _restates(categories: Sequence[Category], category: Category) -> bool:
    """Whether it lists a category that is known already, perhaps in other words."""
    lexicon = Lexicon(categories)
    named = [
        {each.likeliest.category for each in lexicon.mentions(tokenize(value))} for value in category.values
    ]
    return any(sum(at in each for each in named) >= max(len(named) - 1, 2) for at in range(len(categories)))


def _add(found: Listing, category: Category, line: int | None) -> bool:
    """A list that stands on a line of its own is taken at its word, and what is wrong with it is an error."""
    keys = {value.casefold() for value in category.values}
    if line is None:
        lexicon = Lexicon(found.categories)
        known = sum(bool(lexicon.mentions(tokenize(value))) for value in category.values)
        if (
            2 * known > len(keys)
            or len(keys) < len(category.values)
            or len(found.categories) >= MAX_CATEGORIES
        ):
            return False
    elif (twin := _twin(found.categories[: found.earlier if category.name else None], category)) is not None:
        if 0 < len(category.values) - len(found.categories[twin].values) <= _MOST_MISSING:
            found.categories[twin] = replace(category, name=found.categories[twin].name)
        return False
    category = replace(category, name=_free_name(category, found.categories))
    try:
        if len(found.categories) >= MAX_CATEGORIES:
            raise InputError(f"a puzzle has at most {MAX_CATEGORIES} categories")
        check_category(_paired(category), len(_paired(category).values))
    except InputError as error:
        if line is None:
            return False
        raise InputError(error.cause, line) from None
    found.categories.append(_paired(category))
    return True


def _twin(categories: Sequence[Category], category: Category) -> int | None:
    """The category that this one lists again. Two of colours, or of numbers, may have the same values."""
    own = [set(map(singular, words(value))) for value in category.values]
    common = lists.name_for(category.values) == "Colour" or any(map(str.isdigit, "".join(category.values)))
    for at, other in enumerate(categories):
        rival = [set(map(singular, words(value))) for value in other.values]
        shared = sum(any(one <= each or each <= one for each in rival) for one in own)
        namesake = not category.name or singular(other.name.casefold()) == singular(category.name.casefold())
        respelt = (
            bool(category.name) and namesake and shared > 2
        )  # one of its values may be written otherwise
        if shared + respelt >= min(len(own), len(rival)) and (namesake or not common):
            return at
    return None


def _paired(category: Category) -> Category:
    """ "Portland, OR" and "May 5, 1990" are one value each."""
    values = category.values
    if (
        len(values) > 3
        and len(values) % 2 == 0
        and all(re.fullmatch(r"\d{4}|[A-Z]{2}", each) for each in values[1::2])
        and not any(re.fullmatch(r"\d+|[A-Z]{2}", each) for each in values[::2])
    ):
        return Category(
            category.name,
            tuple(f"{one}, {other}" for one, other in zip(values[::2], values[1::2], strict=True)),
        )
    return category


def _evened(categories: Sequence[Category]) -> list[Category]:
    """The last "and" of a list parts two values, unless the list is long enough without that."""
    pairs = [re.split(r" (?:and|or|&) ", each.values[-1], maxsplit=1) for each in categories]
    plain = [len(each.values) for each, pair in zip(categories, pairs, strict=True) if len(pair) == 1]
    return [
        each if len(each.values) == max(plain, default=0) else Category(each.name, (*each.values[:-1], *pair))
        for each, pair in zip(categories, pairs, strict=True)
    ]


def _free_name(category: Category, others: Sequence[Category]) -> str:
    proper = all(value[0].isupper() for value in category.values)
    name = (
        category.name or lists.name_for(category.values) or ("Name" if proper and not others else "Category")
    )
    taken = {each.name.casefold() for each in others}
    return next(
        each for each in (name, *(f"{name} #{at}" for at in range(2, 99))) if each.casefold() not in taken
    )
