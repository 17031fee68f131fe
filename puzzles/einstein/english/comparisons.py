"""Comparisons such as "cost 25 dollars more than": in which category, in which direction, and by how much."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from puzzles.einstein.english.words import COPULAS, PEOPLE, PLACES, SMALL_WORDS, singular, words
from puzzles.einstein.puzzle import Category
from puzzles.einstein.scales import MULTIPLIERS, UNITS, Measure, Scale, Unit, month_of, scale_of, unwrapped
from puzzles.einstein.vocabulary import topic_of


class Unclear(Exception):
    """The sentence has a known shape but no certain meaning. The message says why."""


# What a category measures, told by its name or its values.
_TRAITS = {
    "golf": r"golf|stroke|handicap",  # where the lowest is ahead
    "depth": r"depth|deep|below",  # where the lowest has the highest number
    "age": r"\bages?\b|\bold\b|\bago\b",
    "money": r"[$€£]|price|cost|dollar|salar|earning|budget|\bfees?\b|\bbids?\b|\brents?\b",
    "length": r"height|length|distance|width|span|altitude|elevation|diameter|\b(ft|feet|inch|miles?|cm|km)",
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
_ADJECTIVES = {
    **{"expensive": "pricier", "costly": "pricier", "recent": "later", "recently": "later"},
    **{"quickly": "faster", "slowly": "slower", "cheaply": "cheaper", "distant": "farther"},
}
_SUPERLATIVES = {"earliest": "earlier", "latest": "later", "fewest": "fewer", "eldest": "older"}
_SIGNS = {
    word: (sign, traits)
    for pair, traits in _COMPARATIVES.items()
    for sign, half in zip((1, -1), pair.split("/"), strict=True)
    for word in half.split()
}
_DIRECTLY = ("immediately", "directly", "just", "right", "straight")
_PREPOSITIONS = ("before", "after", "above", "below", "beneath", "behind", "ahead", "prior")
_STEPS = re.compile(rf"({PLACES}|rank|step|size|level|turn|stop|row|grade)(e?s)?")
_SPENDING = re.compile(
    r"\b(costs?|paid|pays?|spent|spends?|priced?|sold for|sells for|charged?s?|earn(s|ed))\b"
)
_NUMBER = re.compile(r"\d{1,18}(\.\d{1,18}|/[1-9]\d{0,8})?")
_VAGUE = re.compile(
    r"\b(one or more|at least one|an? (unknown|unspecified|certain) (number|"
    r"amount) of|an? (few|bit|little|lot)|far)\b"
)
_ONLY_POSITION = (
    rf"{COPULAS}|{PEOPLE}|lives|sits|sitting|stands|standing|comes|somewhere|immediately|directly|just|right|"
    r"straight|exactly|before|after|not|one|\d+"
)
_FIRST_CATEGORY = 2.5  # grid puzzles list the category that they compare first


@dataclass(frozen=True)
class Comparison:
    sign: int  # 1 if the first item has the higher number
    scale: int | None  # None: along the row
    amount: Fraction | None = None
    steps: bool = False  # the amount counts values in order, not their units
    note: str = ""


@dataclass(frozen=True)
class _Amount:
    terms: tuple[tuple[Fraction, int, Unit | None], ...]  # number, multiplier, unit
    nouns: tuple[str, ...]


def compare(text: str, categories: Sequence[Category], row: bool) -> tuple[Comparison, str] | None:
    """Read the words between two mentions. Also returns the words that the comparison did not account for."""
    tokens = _VAGUE.sub("somewhat", text).split()
    found = [at for at, word in enumerate(tokens) if word in _SIGNS]
    if not found or not (tokens[found[-1]] in _PREPOSITIONS or "than" in tokens[found[-1] :]):
        return None
    at, word = found[-1], tokens[found[-1]]
    used = {at, *([tokens.index("than", at)] if "than" in tokens[at:] else [])}
    flip = 1
    if word in ("more", "less") and tokens[at + 1] in _ADJECTIVES:
        word, flip = _ADJECTIVES[tokens[at + 1]], 1 if word == "more" else -1
    amount = _amount(tokens, at, used, categories)
    rest = " ".join(token for index, token in enumerate(tokens) if index not in used)
    options = _options(word, amount, " ".join(tokens[: max(used) + 1]), categories, row)
    if not options:
        if amount:
            raise Unclear(
                f"No ordered category has two values that differ by the amount before “{tokens[at]}”."
            )
        raise Unclear(f"It is not clear which category “{tokens[at]}” compares, or in which direction.")
    if len(options) > 1 and options[0][0] - options[1][0] < 1:
        one, other = (
            "position" if each.scale is None else categories[each.scale].name for _, each in options[:2]
        )
        raise Unclear(f"“{tokens[at]}” could compare {one} or {other}.")
    best = options[0][1]
    return Comparison(best.sign * flip, best.scale, best.amount, best.steps, best.note), rest


def extreme(word: str, categories: Sequence[Category]) -> tuple[int, int] | None:
    """The category and value that a superlative such as "youngest" picks, if only one category fits."""
    comparative = _SUPERLATIVES.get(word, word.removesuffix("st") + "r")
    if not word.endswith("est") or comparative not in _SIGNS:
        return None
    options = [
        each for score, each in _options(comparative, None, "", categories, False, prior=0) if score > 0
    ]
    if len(options) != 1 or (scale := options[0].scale) is None:
        return None
    ranks = scale_of(categories[scale].values).ranks
    return scale, ranks.index(len(ranks) - 1 if options[0].sign > 0 else 0)


def _amount(tokens: list[str], at: int, used: set[int], categories: Sequence[Category]) -> _Amount | None:
    """The quantity that stands just before the comparative, whose tokens are added to `used`."""
    if at and tokens[at - 1] in _DIRECTLY and tokens[at] in _PREPOSITIONS:
        used.add(at - 1)
        return _Amount(((Fraction(1), 1, None),), ("step",))
    own = {singular(word) for category in categories for word in words(category.name)}
    terms: list[tuple[Fraction, int, Unit | None]] = []
    first = at
    for index in range(at - 1, -1, -1):
        word, following = tokens[index], tokens[index + 1 : first]
        if len(following) > (2 if terms else 4) or re.fullmatch(rf"{COPULAS}|has|had|,|'s|not", word):
            break
        counted = len(following) == 1 and (
            following[0] in UNITS or _STEPS.fullmatch(following[0]) or singular(following[0]) in own
        )
        if _NUMBER.fullmatch(word):
            number = Fraction(word)
        elif (word == "one" and tokens[index - 1 : index] != ["the"] and len(following) < 3) or (
            counted and not terms and (word in ("a", "an") or (word == "the" and tokens[at] in _PREPOSITIONS))
        ):
            number = Fraction(1)
        else:
            continue
        if (index and tokens[index - 1] == "half") or following[:1] == ["half"]:
            number /= 2
            used.add(index - 1)
        unit = next(
            (UNITS[each] for each in (*following, *tokens[max(index - 1, 0) : index]) if each in UNITS), None
        )
        if terms and not (following == [] or (unit and terms[0][2] and unit != terms[0][2])):
            break
        times = next((MULTIPLIERS[each] for each in following if each in MULTIPLIERS), 1)
        terms.insert(0, (number, times, unit or (terms[0][2] if terms else None)))
        first = index
    if not terms:
        return None
    used.update(range(first, at))
    if "times" in tokens[first:at]:
        raise Unclear("Ratios, such as “three times more”, are not understood.")
    end = tokens.index("than", at) if "than" in tokens[at:] else at
    nouns = [word for word in tokens[first:end] if not _NUMBER.fullmatch(word) and word not in _SIGNS]
    if len(terms) == 1 and terms[0][2] is None:  # "4 more days"
        terms = [(*terms[0][:2], next((UNITS[noun] for noun in nouns if noun in UNITS), None))]
    return _Amount(tuple(terms), tuple(nouns))


def _options(
    word: str,
    amount: _Amount | None,
    text: str,
    categories: Sequence[Category],
    row: bool,
    prior: float = _FIRST_CATEGORY,
) -> list[tuple[float, Comparison]]:
    """Each way to understand the comparison with its evidence, the strongest first."""
    sign, table = _SIGNS[word]
    telling, possible = (part.split() for part in f"{table}|".split("|")[:2])
    if re.search(r"\b(born|hatched|lived|built|made|founded)\b", text) and "moment" in telling:
        telling = ["-age", *telling]
    said = {singular(each) for each in text.split() if each not in SMALL_WORDS}
    options = []
    for index, category in enumerate(categories):
        scale = scale_of(category.values)
        traits = _traits(category, scale)
        trait = next((each for each in (*telling, *possible) if each.lstrip("-") == traits[0]), None)
        trait = trait or next(
            (each for each in (*telling, *possible) if each.lstrip("-") in traits[1:]), None
        )
        measured = _measure(amount, category, scale) if amount else (None, False, 0)
        if trait is None or measured is None:
            continue
        named = bool(said & set(map(singular, words(category.name))))
        evidence = measured[2] + 2 * (trait in telling) + 2 * named + prior * (index == 0)
        evidence += 3 * ("money" in traits and _SPENDING.search(text) is not None)
        listed = scale.measure is Measure.LISTED
        if evidence > 0 and (not listed or (index == 0 and not row and _is_in_order(category, amount))):
            note = f"Takes the values of {category.name} to be listed from lowest to highest." * listed
            direction = -sign if trait[0] == "-" else sign
            options.append(
                (evidence - 2 * listed, Comparison(direction, index, measured[0], measured[1], note))
            )
    along = amount is None or (len(amount.terms) == 1 and all(map(_STEPS.fullmatch, amount.nouns)))
    bare = all(re.fullmatch(_ONLY_POSITION, each) or _STEPS.fullmatch(each) for each in text.split()[-3:])
    rivalled = bare and all(each.scale != 0 for _, each in options)
    if row and along and word in ("before", "after") and (rivalled or not options):
        note = f"Takes “{word}” to mean to the {'right' if sign > 0 else 'left'} of."
        options.append((9, Comparison(sign, None, amount.terms[0][0] if amount else None, note=note)))
    return sorted(options, key=lambda option: -option[0])


def _is_in_order(category: Category, amount: _Amount | None) -> bool:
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
    return found[:1] + ["count"] * (not found or found[0] in ("score", "level"))


def _measure(amount: _Amount, category: Category, scale: Scale) -> tuple[Fraction, bool, float] | None:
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
    stepwise = any(_STEPS.fullmatch(noun) for noun in amount.nouns[:1])
    counts_itself = named or (scale.measure is Measure.RANK and amount.nouns != ("step",))
    if scale.measure is Measure.LISTED or (stepwise and not counts_itself):
        fits = plain.denominator == 1 and 0 < plain < len(scale.numbers) and (stepwise or named)
        return (plain, True, 2 * named) if fits else None
    readings = [plain, amount.terms[0][0], *([plain / 100] if unit == UNITS["cent"] else [])]
    evidence = 4 * (named or (stepwise and scale.measure is Measure.RANK))
    return next(((each, False, evidence) for each in readings if scale.has_gap(each)), None)


def _renumbered(amount: _Amount, category: Category, scale: Scale) -> Sequence[Fraction | int] | None:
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
