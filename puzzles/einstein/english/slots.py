"""Values that only the clues give, put into categories by the slots that they share.

"Smokes Dunhill" and "the Prince smoker" share a slot, as do "the red shirt" and "the blue shirt".
"""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

from puzzles.einstein.english.candidates import TOPIC_WORDS, Finder, Found, key_of
from puzzles.einstein.english.classes import class_of
from puzzles.einstein.english.lists import name_for
from puzzles.einstein.english.usage import root
from puzzles.einstein.english.words import (
    is_open,
    words,
)
from puzzles.einstein.puzzle import MAX_POSITIONS, Category
from puzzles.einstein.scales import MONTHS, WEEKDAYS, Measure, scale_of


def discover(
    listed: Sequence[Category], clues: Sequence[str], story: Sequence[str], size: int | None
) -> tuple[list[Category], list[str]]:
    """The listed categories with what they lack, then the new ones; and the values that no slot placed."""
    finder = Finder(listed, clues, story)
    groups = _merged(finder.groups(clues), size or MAX_POSITIONS, 1 if size else 2)
    size = size or max((len(group.values) for group in groups), default=0)
    least = max(2, size - 2, size // 2 + 1)
    kept = [
        group
        for group in groups
        if group.name or len(group.values) >= least or (group.shape != "word" and len(group.values) > 1)
    ]
    strays = [group for group in groups if group not in kept]
    known = {key for group in groups for key in group.keys}
    for extra in finder.groups(story):  # "Who owns the zebra?"
        extra.slots -= Counter({"class Name": 99} if class_of(extra.values[0]) != "Name" else {})
        homes = [
            group
            for group in kept
            if not extra.name and not extra.keys & known and _affinity(group, extra, size) >= 1.5
        ]
        if homes:
            _absorb(max(homes, key=lambda group: _affinity(group, extra, size)), extra)
    guessed = _place_strays(kept, strays, size)
    spellings = {
        root(word): word for text in (*story, *clues) for word in words(text[:1000]) if is_open(word)
    }
    categories = [
        Category(group.name or _name(group, spellings), _ordered(group, size, clues)) for group in kept
    ]
    return categories, guessed


def _affinity(one: Found, other: Found, size: int) -> float:
    """How strongly their slots say that two groups are one category; below zero if they cannot be."""
    if one.shape != other.shape or (one.name and other.name) or len(one.values) + len(other.values) > size:
        return -1
    if (
        one.unlike & other.keys
        or other.unlike & one.keys
        or set(map(key_of, one.values)) & set(map(key_of, other.values))
    ):
        return -1
    weights = {"class": 2.5, "head": 3, "unit": 3, "owns": 1.2, "word": 2.5, "weak": 1.2, "link": 1}
    score = sum(weights[slot.split()[0]] for slot in one.slots if slot in other.slots)
    score += 3 if one.shape in ("day", "month") else 0
    for kind in ("head", "unit", "class", "owns"):
        own, rival = ({slot for slot in each.slots if slot.startswith(kind)} for each in (one, other))
        if own and rival and not own & rival and kind != "owns":
            score -= 1.2 if kind != "unit" else 3
    for first, second in ((one, other), (other, one)):  # "smokes X" belongs with the known cigars
        if any(
            f"class {TOPIC_WORDS.get(slot.split()[1])}" in second.slots
            for slot in first.slots
            if slot.startswith("word")
        ):
            score += 1
    return max(score, 0)


def _absorb(group: Found, other: Found) -> None:
    group.values += other.values
    group.slots += other.slots
    group.keys |= other.keys
    group.unlike |= other.unlike


def _merged(groups: list[Found], size: int, threshold: float) -> list[Found]:
    while len(groups) > 1:
        # Of equal pairs, the larger goes first, so that a category is not left in two halves.
        one, other = max(
            combinations(groups, 2),
            key=lambda pair: (_affinity(pair[0], pair[1], size), len(pair[0].values) + len(pair[1].values)),
        )
        if _affinity(one, other, size) < threshold:
            break
        _absorb(one, other)
        groups = [group for group in groups if group is not other]
    return groups


def _place_strays(kept: list[Found], strays: list[Found], size: int) -> list[str]:
    """Puts a value that shares no slot where there is room for it, if that is in one category only."""

    def fits(group: Found, stray: Found) -> bool:
        capitals = {value[0].isupper() for value in group.values}
        return _affinity(group, stray, size) >= 0 and stray.values[0][0].isupper() in capitals

    placed = []
    for stray in sorted(strays, key=lambda each: -each.slots.total()):
        homes = [group for group in kept if fits(group, stray)]
        rivals = [each for each in strays if each.slots or not stray.slots]
        if len(homes) == 1 and sum(len(each.values) for each in rivals if fits(homes[0], each)) <= size - len(
            homes[0].values
        ):
            _absorb(homes[0], stray)
            strays.remove(stray)
            placed += stray.values
    for capital in (True, False):
        rest = [each for each in strays if each.values[0][0].isupper() == capital and each.shape == "word"]
        together = not any(one.unlike & other.keys for one, other in combinations(rest, 2))
        if together and size > 2 and size - 1 <= sum(len(each.values) for each in rest) <= size:
            for each in rest[1:]:
                _absorb(rest[0], each)
            kept.append(rest[0])
            placed += rest[0].values
    return placed


def _name(group: Found, spellings: dict[str, str]) -> str:
    kinds = dict(reversed([slot.split()[:2] for slot, _ in group.slots.most_common()]))
    usual, head = name_for(group.values), spellings.get(kinds.get("head", ""), "").capitalize()
    if "unit" in kinds:
        return {"money": "Price", "metric": "Measure"}.get(
            kinds["unit"], spellings.get(kinds["unit"], kinds["unit"]).capitalize()
        )
    if usual == "Colour" and kinds.get("head", "hous") not in ("hous", "hom"):
        return f"{head} colour"
    return usual or TOPIC_WORDS.get(kinds.get("word", "")) or kinds.get("class") or head


def _ordered(group: Found, size: int, clues: Sequence[str]) -> tuple[str, ...]:
    """Numbers, days and months are put in order."""
    values = tuple(group.values)
    if group.shape == "word" or (group.name and len(values) == size and len(group.keys) == 1):
        return values
    scale = scale_of(values)
    if scale.measure is Measure.LISTED:
        return values
    if group.shape in ("day", "month"):
        names = [name.capitalize() for name in (WEEKDAYS if group.shape == "day" else MONTHS)]
        return tuple(
            sorted(
                values,
                key=lambda value: names.index(value.capitalize()) if value.capitalize() in names else 0,
            )
        )
    ordered = [value for _, value in sorted(zip(scale.numbers, values, strict=True))]
    if len(ordered) < size:
        extremes = {word for text in clues for word in words(text) if word in ("youngest", "oldest")}
        if (
            ("unit age" in group.slots or "word age" in group.slots)
            and len(ordered) + len(extremes) <= size
            and extremes
        ):
            return (
                *(["youngest"] if "youngest" in extremes else []),
                *ordered,
                *(["oldest"] if "oldest" in extremes else []),
            )
    return tuple(ordered)
