"""Comparisons such as "cost 25 dollars more than": in which category, in which direction, and by how much."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from puzzles.einstein.english.words import (
    NUMBER,
    PLACES,
    SMALL_WORDS,
    is_open,
    line_of,
    singular,
    stem,
    words,
)
from puzzles.einstein.puzzle import Category, Puzzle
from puzzles.einstein.scales import MULTIPLIERS, UNITS, Measure, Scale, Unit, month_of, scale_of, unwrapped
from puzzles.einstein.vocabulary import topic_of

# What a category measures, told by its name or its values.
_TRAITS = {
    "golf": r"golf|stroke|handicap",  # where the lowest is ahead
    "depth": r"depth|deep|below",  # where the lowest has the highest number
    "age": r"\bages?\b|\bold\b|\bago\b",
    "money": r"[$€£]|price|cost|dollar|salar|earning|budget|\bfees?\b|\bbids?\b|\brents?\b",
    "length": r"height|length|distance|width|span|altitude|elevation|diameter"
    r"|\b(ft|feet|inch|miles?|cm|km|pages)",
    "weight": r"weight|\b(lbs?|pounds?|kg|ounces?|oz|grams?|tons?)\b",
    "speed": r"speed|mph|km/h|knots",
    "duration": r"duration|\btimes?\b|\b(second|minute|hour|day|week|month|year)s\b|\d (sec|min|hour|day)",
    "score": r"score|point|vote|goal|rating|\bwins\b|\bruns\b|percent|%",
    "level": r"floor|level|\bstor(e?y|ies|eys)\b|grade|shelf|shelves|deck",
    "rank": r"\brank|\bplac(e|ing|ement)s?\b|position|standing|\bseed|\border",
}
_ANY = "golf depth money length weight speed duration score level age count listed"

# A comparative: for each trait that it can speak of, whether it means a higher or a lower number.
# Those after the bar are possible, but no sign that this category is meant.
# fmt: off
_COMPARATIVES = {
    "more/less fewer": f"| {_ANY} clock",
    "greater larger bigger/smaller lesser": f"| {_ANY}",
    "after later/before earlier sooner prior": "moment clock rank | duration level count listed",
    "older elder/younger newer": "age -moment | duration count",
    "taller/": "length | count level listed",
    "longer/shorter": "length duration | depth clock count listed",
    "wider deeper thicker farther further/narrower shallower thinner closer nearer": "length depth | count",
    "heavier/lighter": "weight | count",
    "pricier costlier dearer richer/cheaper poorer": "money | count",
    "hotter warmer louder brighter stronger/colder cooler quieter dimmer weaker": "| count",
    "faster quicker/slower": "speed -duration | -clock",
    "higher above/lower below beneath": "level -rank | money length weight speed duration score age count",
    "ahead/behind": "score -rank | -duration -clock -moment length money",
    "better/worse": "score -rank | -duration",
}
# fmt: on
_SIGNS = {
    word: (sign, traits)
    for pair, traits in _COMPARATIVES.items()
    for sign, half in zip((1, -1), pair.split("/"), strict=True)
    for word in half.split()
}
_ADJECTIVES = {
    **{"expensive": "pricier", "costly": "pricier", "recent": "later", "recently": "later"},
    **{
        "quickly": "faster",
        "slowly": "slower",
        "cheaply": "cheaper",
        "distant": "farther",
        "highly": "higher",
    },
    **{"many": "more", "much": "more", "most": "more", "least": "less", "few": "fewer", "far": "farther"},
    **{"good": "better", "well": "better", "best": "better", "worst": "worse", "eldest": "older"},
    **{
        "top": "higher",
        "bottom": "lower",
        "last": "later",
        "final": "later",
        "under": "below",
        "over": "above",
    },
}
# Along a row that has no order of its own, these tell of a higher position, or a lower one.
_ALONG = {
    "after": 1,
    "later": 1,
    "behind": 1,
    "before": -1,
    "earlier": -1,
    "sooner": -1,
    "prior": -1,
    "ahead": -1,
}
_RANKED = {"better": -1, "higher": -1, "above": -1, "faster": -1, "quicker": -1}
_RANKED |= {"worse": 1, "lower": 1, "below": 1, "beneath": 1, "slower": 1}
STEPS = re.compile(rf"({PLACES}|rank|step|size|turn|stop|row|grade)(e?s)?")
_SPENDING = re.compile(
    r"\b(costs?|paid|pays?|spent|spends?|priced?|sold for|sells for|charged?s?|earn(s|ed))\b"
)
_TERM = re.compile(
    rf"(?:and )?(?P<sign>[$€£] )?(?P<number>half an?|(?:{NUMBER}|one)(?: \d/[1-9])?|an?|the)"
    r"(?P<half> and a half)?"
    rf"(?: (?P<times>{'|'.join(MULTIPLIERS)}))?"
    r"(?P<nouns>(?: (?!and\b|one\b)(?:[a-z]+|[%¢'\"])){0,3})(?: |$)"
)
_FIRST_CATEGORY = 1.0  # grid puzzles list the category that they compare first


@dataclass(frozen=True)
class Comparison:
    sign: int  # 1 if the first item has the higher number
    scale: int | None  # None: along the row
    evidence: float
    amount: Fraction | None = None
    steps: bool = False  # the amount counts values in order, not their units
    doubt: str = ""


@dataclass(frozen=True)
class Amount:
    terms: tuple[tuple[Fraction, int, Unit | None], ...]  # number, multiplier, unit
    nouns: tuple[str, ...]


ONE_STEP = Amount(((Fraction(1), 1, None),), ("step",))


def is_comparative(word: str) -> bool:
    return word in _SIGNS


def comparative_of(word: str) -> str | None:
    """For "old", "older" and "oldest" alike, it is "older"."""
    forms = (
        word,
        word.removesuffix("st") + "r",
        word + "er",
        word + "r",
        word + word[-1] + "er",
        word[:-1] + "ier",
    )
    return _ADJECTIVES.get(word) or next((form for form in forms if form in _SIGNS), None)


def order_of(word: str) -> str:
    """What the first position is, in a row that this comparative puts in order."""
    if word in _ALONG or word in _RANKED:
        return "better"
    return next(each for each, (sign, traits) in _SIGNS.items() if (sign, traits) == (1, _SIGNS[word][1]))


def amount_of(text: str, counted: Sequence[str], puzzle: Puzzle) -> Amount | None:
    """The text as a quantity, if it is nothing else. `counted` follows the comparative: "4 more days"."""
    terms: list[tuple[Fraction, int, Unit | None]] = []
    nouns: list[str] = []
    own = {singular(word) for category in puzzle.categories for word in words(category.name)}
    at = 0
    while at < len(text):
        term = _TERM.match(text, at)
        if not term or not all(word in UNITS or is_open(word) for word in term["nouns"].split()):
            return None
        at, said = term.end(), term["nouns"].split()
        if term["number"] in ("a", "an", "the"):  # "a year" is an amount, and "a hat" is not
            if len(said) != 1 or not (
                said[0] in UNITS or STEPS.fullmatch(said[0]) or singular(said[0]) in own
            ):
                return None
            number = Fraction(1)
        elif term["number"].startswith("half"):
            number = Fraction(1, 2)
        else:
            number = sum(map(Fraction, term["number"].replace("one", "1").split()), Fraction())
        unit = next(
            (UNITS[word] for word in (*said, (term["sign"] or "").strip(), *counted) if word in UNITS), None
        )
        terms.append(
            (number + (Fraction(1, 2) if term["half"] else 0), MULTIPLIERS.get(term["times"], 1), unit)
        )
        nouns += said
    return Amount(tuple(terms), (*nouns, *counted)) if terms else None


def comparisons(word: str, amount: Amount | None, context: str, puzzle: Puzzle) -> list[Comparison]:
    """Each way to understand a comparative among the words around it, the likeliest first."""
    sign, table = _SIGNS[word]
    telling, possible = (part.split() for part in f"{table}|".split("|")[:2])
    if re.search(r"\b(born|hatched|lived|built|made|founded)\b", context) and "moment" in telling:
        telling = ["-age", *telling]
    if re.search(r"\bfinish", context) and "clock" in telling:
        telling = [*telling, "duration"]
    if "age" in telling and any("age" in _traits(each, scale_of(each.values)) for each in puzzle.categories):
        telling, possible = ["age"], []  # beside ages, "older" is not about dates
    said = {stem(each) for each in context.split() if each not in SMALL_WORDS}
    options = []
    for index, category in enumerate(puzzle.categories):
        scale = scale_of(category.values)
        traits = _traits(category, scale)
        fitting = (each for own in traits for each in (*telling, *possible) if each.lstrip("-") == own)
        trait = next(fitting, None)
        measured = _measure(amount, category, scale) if amount else (None, False, 0)
        if trait is None or measured is None:
            continue
        named = bool(said & set(map(stem, words(category.name))))
        evidence = measured[2] + 2 * (trait in telling) + 2 * named
        if index == 0 and puzzle.anchor is not None:
            evidence += _FIRST_CATEGORY
        if "money" in traits and _SPENDING.search(context):
            evidence += 3
        established = evidence or (not telling and _measured_by_clues(puzzle) == [index])
        doubt = "" if established else f"“{word}” is taken to compare {category.name}."
        if scale.measure is Measure.LISTED:
            if not (named or (index == 0 and puzzle.anchor == 0)) or not _is_in_order(category, amount):
                continue
            evidence, doubt = (
                evidence - 2,
                f"The values of {category.name} are taken to be listed from lowest to highest.",
            )
        direction = -sign if trait[0] == "-" else sign
        options.append(Comparison(direction, index, evidence, measured[0], measured[1], doubt))
    if puzzle.anchor is None and not puzzle.ring:
        options += _along_row(word, amount, context, puzzle)
    return sorted(options, key=lambda option: -option.evidence)


def _measured_by_clues(puzzle: Puzzle) -> list[int]:
    """The categories whose values differ by every amount in the clues' "50 more" and "20 dollars less"."""
    said = " . ".join(line_of(clue.text[:1000]) for clue in puzzle.clues)
    amounts = re.findall(rf"(?<![^ ])({NUMBER}) (?:[a-z]+ ){{0,2}}(?:more|less|fewer|larger|smaller)\b", said)
    return [
        at
        for at in quantities("", puzzle)
        if amounts and all(scale_of(puzzle.categories[at].values).has_gap(Fraction(each)) for each in amounts)
    ]


def quantities(context: str, puzzle: Puzzle) -> list[int]:
    """The categories that a sum or a ratio may be about: those that are named, or else all with numbers."""
    said = set(map(stem, context.split()))
    found = [
        at for at, each in enumerate(puzzle.categories) if scale_of(each.values).measure is Measure.QUANTITY
    ]
    return [at for at in found if said & set(map(stem, words(puzzle.categories[at].name)))] or found


def _along_row(word: str, amount: Amount | None, context: str, puzzle: Puzzle) -> list[Comparison]:
    signs = _ALONG
    if re.search(r"\bnumber(?:ed)?\b(?! of)", context):
        signs = {"more": 1, "higher": 1, "greater": 1, "larger": 1, "less": -1, "lower": -1, "smaller": -1}
    elif puzzle.order == "better":
        signs = _ALONG | _RANKED
    elif puzzle.order in _SIGNS:
        first, family = _SIGNS[puzzle.order]
        signs = {each: -sign * first for each, (sign, traits) in _SIGNS.items() if traits == family}
    if word not in signs:
        return []
    if amount is None:
        return [Comparison(signs[word], None, 0.8)]
    count = amount.terms[0][0]
    steps = all(STEPS.fullmatch(noun) or singular(noun) == singular(puzzle.place) for noun in amount.nouns)
    fits = steps and len(amount.terms) == 1 and count.denominator == 1 and 0 < count < puzzle.size
    return [Comparison(signs[word], None, 0.8 if amount is ONE_STEP else 4, count)] if fits else []


def _is_in_order(category: Category, amount: Amount | None) -> bool:
    """Whether a list without numbers may be taken for an order. One in alphabetical order is just a list."""
    values = [value.casefold() for value in category.values]
    lettered = all(re.search(r"(^| )[a-z]$", value) for value in values)
    measured = amount is not None and _renumbered(amount, category, scale_of(category.values)) is not None
    by_length = all(len(one) < len(other) for one, other in pairwise(values))
    return topic_of(category.name) is None and (values != sorted(values) or lettered or measured or by_length)


def _traits(category: Category, scale: Scale) -> list[str]:
    """What the category measures, the surest first."""
    if scale.measure is Measure.LISTED:
        return ["listed"]
    if scale.measure is Measure.MOMENT:
        return ["clock" if scale.unit == UNITS["minute"] else "moment"]
    text = f"{category.name} {' '.join(category.values)}".casefold()
    found = [trait for trait, pattern in _TRAITS.items() if re.search(pattern, text)]
    if scale.measure is Measure.RANK:
        return ["level", "count"] if "level" in found else ["rank"]
    if (
        "duration" in found
        and scale.unit
        and scale.unit.dimension in ("time", "calendar")
        and "age" not in found
    ):
        return ["duration"]
    return [*found[:1], "count"] if not found or found[0] in ("score", "level") else found[:1]


def _measure(amount: Amount, category: Category, scale: Scale) -> tuple[Fraction, bool, float] | None:
    """The amount in the category's own terms, whether it counts steps, and the evidence for this."""
    own = {singular(word) for text in (category.name, *category.values) for word in words(text)} - SMALL_WORDS
    named = any(singular(noun) in own for noun in amount.nouns)
    unit = amount.terms[0][2]
    plain = sum((number * times for number, times, _ in amount.terms), Fraction())
    if (other := _renumbered(amount, category, scale)) is not None:
        ranked = [number for _, number in sorted(zip(scale.numbers, other, strict=True))]
        gaps = {high - low for low, high in pairwise(ranked)}
        steps = plain / gaps.pop() if len(gaps) == 1 and min(gaps) > 0 else Fraction(1, 2)
        return (steps, True, 4) if steps.denominator == 1 and 0 < steps < len(ranked) else None
    target = scale.unit or next((UNITS[word] for word in words(category.name) if word in UNITS), None)
    if unit and target:
        if any(each is None or each.dimension != target.dimension for _, _, each in amount.terms):
            return None
        exact = sum((number * times * each.size for number, times, each in amount.terms if each), Fraction())
        readings = [
            exact / target.size,
            *([plain] if scale.measure is Measure.MOMENT and unit.size == 1 else []),
        ]
        return next(((each, False, 4) for each in readings if scale.has_gap(each)), None)
    if len(amount.terms) > 1 and unit:
        return None
    stepwise = any(STEPS.fullmatch(noun) for noun in amount.nouns[:1])
    counts_itself = named or (scale.measure is Measure.RANK and amount.nouns != ("step",))
    if scale.measure is Measure.LISTED or (stepwise and not counts_itself):
        fits = plain.denominator == 1 and 0 < plain < len(scale.numbers) and (stepwise or named)
        return (plain, True, 2 * named) if fits else None
    readings = [plain, amount.terms[0][0], *([plain / 100] if unit == UNITS["cent"] else [])]
    evidence = 4 * (named or (stepwise and scale.measure is Measure.RANK))
    return next(((each, False, evidence) for each in readings if scale.has_gap(each)), None)


def _renumbered(amount: Amount, category: Category, scale: Scale) -> Sequence[Fraction | int] | None:
    """Other numbers for the values, where the amount calls for them: dates by month, words by length."""
    if (
        amount.terms[0][2] == UNITS["month"]
        and scale.measure is Measure.MOMENT
        and scale.unit == UNITS["day"]
    ):
        return unwrapped([month_of(value) or 0 for value in category.values], 12)
    if scale.measure is Measure.LISTED and {"letter", "letters"} & set(amount.nouns):
        return [sum(map(str.isalpha, value)) for value in category.values]
    return None
