"""The order of a category: the numbers that its values stand for (prices, times, dates, ranks)."""

# ruff: noqa: SIM905

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

MONTHS = ("january february march april may june july august september october november december").split()
WEEKDAYS = ("monday tuesday wednesday thursday friday saturday sunday").split()
CARDINALS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen twenty"
).split()
ORDINALS = (
    "zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth "
    "thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
).split()
MULTIPLIERS = {"hundred": 100, "thousand": 10**3, "million": 10**6, "billion": 10**9, "trillion": 10**12}


@dataclass(frozen=True)
class Unit:
    dimension: str
    size: Fraction  # comparable within the dimension


def _units(table: dict[str, dict[str, int]]) -> dict[str, Unit]:
    return {
        spelling: Unit(dimension, Fraction(size))
        for dimension, sizes in table.items()
        for spellings, size in sizes.items()
        for word in spellings.split()
        for spelling in (word, word + "s")
    }


UNITS = _units(
    {
        "time": {"second sec": 1, "minute min": 60, "hour hr": 3600, "day night": 86400, "week": 604800},
        "calendar": {"month": 1, "year yr": 12, "decade": 120, "century centuries": 1200},
        "money": {"cent ¢ penny pence": 1, "$ dollar buck € euro £": 100},
        "length": {'inch inches "': 1, "foot feet ft '": 12, "yard yd": 36, "mile mi": 63360},
        "metric length": {
            "mm millimeter": 1,
            "cm centimeter": 10,
            "meter metre": 1000,
            "km kilometer": 10**6,
        },
        "weight": {"ounce oz": 1, "pound lb": 16, "ton": 32000},
        "metric weight": {"mg milligram": 1, "gram": 1000, "kg kilo kilogram": 10**6},
        "volume": {"ml milliliter": 1, "liter litre": 1000},
        "share": {"% percent": 1},
        "speed": {"mph": 1},
    }
)


class Measure(StrEnum):
    QUANTITY = "quantity"
    RANK = "rank"  # first, second
    MOMENT = "moment"  # clock times, dates, months and years
    LISTED = "listed"  # no numbers: the order is that of the list


@dataclass(frozen=True)
class Scale:
    numbers: tuple[Fraction, ...]
    measure: Measure
    unit: Unit | None = None

    @property
    def ranks(self) -> tuple[int, ...]:
        return tuple(sorted(self.numbers).index(number) for number in self.numbers)

    @property
    def even(self) -> bool:
        return len({high - low for low, high in pairwise(sorted(self.numbers))}) == 1

    def has_gap(self, amount: Fraction) -> bool:
        return amount > 0 and any(number + amount in self.numbers for number in self.numbers)


@lru_cache(maxsize=1024)
def scale_of(values: tuple[str, ...]) -> Scale:
    texts = [value.casefold().replace("’", "'").replace("”", '"') for value in values]
    readers: list[Callable[[list[str]], Scale | None]] = [_clock, _dates, _weekdays, _ranks, _quantities]
    for reader in readers:
        scale = reader(texts)
        if scale and len(set(scale.numbers)) == len(values):
            return scale
    return Scale(tuple(map(Fraction, range(len(values)))), Measure.LISTED)


def month_of(text: str) -> int | None:
    """The month, from 1, that a value names in full or in short."""
    for word in re.findall(r"[a-z]{3,}", text.casefold()):
        for number, month in enumerate(MONTHS, 1):
            if month.startswith(word):
                return number
    return None


def unwrapped(numbers: Sequence[int], period: int) -> tuple[Fraction, ...]:
    """November, December, January: a list that runs over the end of its cycle goes on counting."""
    falls = [at for at in range(1, len(numbers)) if numbers[at] < numbers[at - 1]]
    if len(falls) == 1 and len(numbers) > 2:
        onward = [number + period * (at >= falls[0]) for at, number in enumerate(numbers)]
        if onward[-1] - onward[0] <= max(numbers) - min(numbers):
            numbers = onward
    return tuple(map(Fraction, numbers))


_CLOCK = re.compile(r"(?:12 ?)?(noon|midnight)|(\d\d?)(?:[:.](\d\d))? ?(?:([ap])\.?m\.?|(o'clock|noon))?")


def _clock(texts: list[str]) -> Scale | None:
    matches = [match for text in texts if (match := _CLOCK.fullmatch(text))]
    if len(matches) < len(texts) or not all(m[1] or m[4] or m[5] or ":" in m[0] for m in matches):
        return None
    minutes = []
    for match in matches:
        hour = {"noon": 12, "midnight": 0}[match[1]] if match[1] else int(match[2])
        if match[4]:
            hour = hour % 12 + 12 * (match[4] == "p")
        minutes.append(60 * hour + int(match[3] or 0))
    whole_day = any(match[4] for match in matches) or max(minutes) >= 13 * 60
    return Scale(unwrapped(minutes, 1440 if whole_day else 720), Measure.MOMENT, UNITS["minute"])


def _dates(texts: list[str]) -> Scale | None:
    months = [month for text in texts if (month := month_of(text))]
    if len(months) < len(texts) or any(len(re.findall(r"[a-z]{3,}", text)) > 2 for text in texts):
        return None
    days = [int(day[1]) for text in texts if (day := re.search(r"\b(\d\d?)(?!\d)", text))]
    years = [int(year[0]) for text in texts if (year := re.search(r"\b[12]\d{3}\b", text))]
    dated = len(years) == len(texts)
    if len(days) < len(texts):
        counted = [month + 12 * year for month, year in zip(months, years, strict=False)] if dated else months
        return Scale(unwrapped(counted, 0 if dated else 12), Measure.MOMENT, UNITS["month"])
    usual = 2000 if (2, 29) in zip(months, days, strict=True) else 2001
    try:
        ordinals = [
            date(years[at] if dated else usual, months[at], days[at]).toordinal() for at in range(len(texts))
        ]
    except ValueError:
        return None
    return Scale(unwrapped(ordinals, 0 if dated else 365), Measure.MOMENT, UNITS["day"])


def _weekdays(texts: list[str]) -> Scale | None:
    days = [at for text in texts for at, day in enumerate(WEEKDAYS) if len(text) > 2 and day.startswith(text)]
    return Scale(unwrapped(days, 7), Measure.MOMENT, UNITS["day"]) if len(days) == len(texts) else None


def _ranks(texts: list[str]) -> Scale | None:
    ranks = []
    for text in texts:
        found = [ORDINALS.index(word) for word in re.findall(r"[a-z]+", text) if word in ORDINALS]
        found += [int(number) for number in re.findall(r"(\d{1,6})(?:st|nd|rd|th)\b", text)]
        if len(found) != 1 or re.search(r"\d[ -]second", text):
            return None
        ranks += found
    return Scale(tuple(map(Fraction, ranks)), Measure.RANK)


_AMOUNT = re.compile(
    r"(?P<minus>(?<![\w.])[-−])?(?P<sign>[$€£])?"
    r"(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>[1-9]\d*)|(?P<digits>\d+(?:,\d{3})*(?:\.\d+)?|\.\d+))"
    rf"[ -]?(?P<times>{'|'.join(MULTIPLIERS)}|k\b)?[ -]?(?P<unit>[a-z]+|[%¢'\"])?"
)


def _quantities(texts: list[str]) -> Scale | None:
    spelled = [re.sub(r"[a-z]+", _as_digits, text) for text in texts]
    # "Room 3" and "4 lbs" are measures; "Tela G5" and "Belhino 5" merely have digits in their names.
    shapes = {" ".join(_unmeasured(word) for word in re.findall(r"[a-z]+", text)).strip() for text in spelled}
    terms = [[_term(match) for match in _AMOUNT.finditer(text)] for text in spelled]
    units = {unit for value in terms for _, unit in value if unit}
    if len(shapes - {""}) > 1 or not all(terms) or len({unit.dimension for unit in units}) > 1:
        return None
    if any(len(value) > 1 and not all(unit for _, unit in value) for value in terms):
        return None
    base = min(units, key=lambda unit: unit.size, default=None)
    numbers = [
        sum(
            (number * unit.size / base.size if unit and base else number for number, unit in value),
            Fraction(),
        )
        for value in terms
    ]
    eras = [re.search(r"\b(b\.?c\.?e?|a\.?d|c\.?e)\b", text) for text in texts]
    numbers = [
        -number if era and era[1][0] == "b" else number for number, era in zip(numbers, eras, strict=True)
    ]
    if any(eras) or all(re.fullmatch(r"(1\d|2[01])\d\ds?", text) for text in texts):
        return Scale(tuple(numbers), Measure.MOMENT, UNITS["year"])
    return Scale(tuple(numbers), Measure.QUANTITY, base)


def _as_digits(word: re.Match[str]) -> str:
    return str(CARDINALS.index(word[0])) if word[0] in CARDINALS else word[0]


def _unmeasured(word: str) -> str:
    eras = ("a", "b", "c", "d", "e", "ad", "bc", "ce", "bce", "in", "k")
    return (
        "" if word in UNITS or word in MULTIPLIERS or word in eras else re.sub(r"(ie|e)?s$|[ye]$", "", word)
    )


def _term(match: re.Match[str]) -> tuple[Fraction, Unit | None]:
    if match["digits"]:
        number = Fraction(match["digits"].replace(",", ""))
    else:
        number = int(match["whole"] or 0) + Fraction(int(match["over"]), int(match["under"]))
    number *= {**MULTIPLIERS, "k": 1000}.get(match["times"], 1) * (-1 if match["minus"] else 1)
    return number, UNITS.get(match["sign"] or {"in": "inch"}.get(match["unit"], match["unit"]))
