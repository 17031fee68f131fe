"""Statements and facts as English that reads well, and that the English reader reads back."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from puzzles.einstein import notation
from puzzles.einstein.kinds import KINDS, is_plain
from puzzles.einstein.puzzle import POSITION, Category, Clue, Item, Joiner, Puzzle, Statement
from puzzles.einstein.scales import CARDINALS, ORDINALS, Measure, scale_of
from puzzles.einstein.vocabulary import Topic, topic_of
from solvers.wording import listed, sentence

_WHERE = {
    "end": "at one of the ends",
    "middle": "in the middle",
    "odd": "in an odd-numbered {place}",
    "even": "in an even-numbered {place}",
    "next": "next to {1}",
    "just left": "immediately to the left of {1}",
    "just right": "immediately to the right of {1}",
    "left": "somewhere to the left of {1}",
    "right": "somewhere to the right of {1}",
    "left by": "{count} to the left of {1}",
    "right by": "{count} to the right of {1}",
    "apart": "{count} away from {1}",
    "far": "at least {count} away from {1}",
    "opposite": "opposite {1}",
    "between": "somewhere between {1} and {2}",
    "in order": "somewhere between {1} and {2}, in that order",
    "just between": "directly between {1} and {2}",
    "plain left": "on the left of {1}",
    "plain right": "on the right of {1}",
    "plain between": "between {1} and {2}",
}
_LONGEST_SUBJECT = 99  # "the cat owner goes with Oslo" reads better than "Oslo keeps the cat"
_LEVELS = ("floor", "shelf", "level", "day")  # places that one is on
_YEAR = re.compile(r"(1[5-9]|20)[0-9]{2}")
_PEOPLE = re.compile(
    r"(people|persons?|child(ren)?|(wo)?men|girls?|boys?|kids?|friends?|guests?|customers?|clients?|students?"
    r"|players?|members?|owners?|employees?|contestants?|candidates?|patients?|neighbou?rs?)",
    re.IGNORECASE,
)
_OLDER = {
    "less": "younger than {1}",
    "more": "older than {1}",
    "less by": "{years} younger than {1}",
    "more by": "{years} older than {1}",
}


def worded(clue: Clue, puzzle: Puzzle) -> Clue:
    """The clue with a fresh sentence for its meaning."""
    inner = f" {clue.joiner.inner} "
    parts = [inner.join(_clause(statement, puzzle) for statement in part) for part in clue.parts]
    if clue.joiner is Joiner.AND or len(parts) == 1:
        text = ", and ".join(parts)
    else:
        text = ", or ".join(parts) + (", but not both" if clue.joiner is Joiner.XOR else ", or both")
    return replace(clue, text=sentence(text), note="", guessed=False)


def clue_numbers(indices: Iterable[int]) -> str:
    numbers = [str(index + 1) for index in indices]
    return f"clue{'s' if len(numbers) > 1 else ''} {listed(numbers)}"


def subject(item: Item, puzzle: Puzzle) -> str:
    topic = _topic(item, puzzle)
    return topic.subject.format(puzzle.name(item)) if topic else _label(item, puzzle)


def fact(first: Item, others: Sequence[Item], true: bool, puzzle: Puzzle) -> str:
    """ "the Dane is in house 2"; for several others of one category, "the Dane is not in house 1 or 4"."""
    other = others[0]
    if other.category == POSITION and puzzle.anchor is None:
        where = f"{puzzle.place} {listed([str(each.value + 1) for each in others], 'or')}"
        verb = "is" if true else "is not"
        if _is_house(first, puzzle):
            return (
                f"{where} {verb} {puzzle.name(first)}"
                if len(others) == 1
                else f"the {puzzle.name(first)} house {verb} {where}"
            )
        return f"{subject(first, puzzle)} {verb} {'on' if puzzle.place in _LEVELS else 'in'} {where}"
    if (topic := _topic(other, puzzle)) and (_topic(first, puzzle) or _is_person(first, puzzle)):
        names = listed([puzzle.name(each) for each in others], "or")
        return f"{subject(first, puzzle)} {(topic.predicate if true else topic.denial).format(names)}"
    labels = listed([*(puzzle.name(each) for each in others[:-1]), _label(others[-1], puzzle)], "or")
    return f"{subject(first, puzzle)} {'goes' if true else 'does not go'} with {labels}"


def speaks_first(one: Item, other: Item, puzzle: Puzzle) -> bool:
    """Whether `one` makes the better subject: "the Dane drinks tea", not "the tea drinker is the Dane"."""

    def clumsiness(item: Item) -> tuple[bool, int, bool]:
        topic = _topic(item, puzzle)
        length = 0 if _is_person(item, puzzle) else len(topic.subject) if topic else _LONGEST_SUBJECT
        return _category(item, puzzle) is None, length, _is_number(item, puzzle)

    return clumsiness(one) <= clumsiness(other)


def axis_name(axis: int, puzzle: Puzzle) -> str:
    """What a line of the grid chooses: "house", "pet"."""
    category = _category(Item(axis, 0), puzzle)
    name = category.name if category else puzzle.place
    return name.lower() if name.istitle() else name


def _category(item: Item, puzzle: Puzzle) -> Category | None:
    index = puzzle.anchor if item.category == POSITION else item.category
    return None if index is None else puzzle.categories[index]


def _label(item: Item, puzzle: Puzzle) -> str:
    """A year needs no category after it."""
    name = puzzle.name(item)
    return name if _YEAR.fullmatch(name) and not puzzle.is_shared(item) else puzzle.label(item)


def _is_number(item: Item, puzzle: Puzzle) -> bool:
    """Or a price, a time or a date."""
    category = _category(item, puzzle)
    return category is not None and scale_of(category.values).measure is not Measure.LISTED


def _is_person(item: Item, puzzle: Puzzle) -> bool:
    category = _category(item, puzzle)
    return bool(category and _PEOPLE.fullmatch(category.name) and puzzle.name(item)[0].isupper())


def _topic(item: Item, puzzle: Puzzle) -> Topic | None:
    category = _category(item, puzzle)
    topic = topic_of(category.name) if category else None
    if topic and topic.name != "Age" and _is_number(item, puzzle):
        return None  # a column of numbers under "Pets" counts them
    houses = puzzle.anchor is None and puzzle.place == "house"
    if topic and (
        (topic.name == "Colour" and not houses) or (topic.name == "Age" and not puzzle.name(item).isdigit())
    ):
        return None
    return topic


def _is_house(item: Item, puzzle: Puzzle) -> bool:
    topic = _topic(item, puzzle)
    return topic is not None and topic.name == "Colour"


def _predicate(item: Item, puzzle: Puzzle, negated: bool = False) -> str:
    if item.category == POSITION and puzzle.anchor is None:
        return f"{_lives(puzzle, negated)} in the {ORDINALS[item.value + 1]} {puzzle.place}"
    if topic := _topic(item, puzzle):
        return (topic.denial if negated else topic.predicate).format(puzzle.name(item))
    return f"{'does not go' if negated else 'goes'} with {puzzle.label(item)}"


def _lives(puzzle: Puzzle, negated: bool) -> str:
    if puzzle.place == "house":
        return "does not live" if negated else "lives"
    return "is not" if negated else "is"


def _clause(statement: Statement, puzzle: Puzzle) -> str:
    items, negated = statement.items, statement.negated
    who = [subject(item, puzzle) for item in items]
    does = [_predicate(item, puzzle) for item in items]
    amount = notation.number_text(statement.amount) if statement.amount else "0"
    is_ = "is not" if negated else "is"
    plural = "" if amount == "1" else "s"
    match statement.kind:
        case "same" | "at":
            return f"{who[0]} {_predicate(items[1], puzzle, negated)}"
        case "either":
            both = ", but not both" if items[1].category != items[2].category else ""
            verb = re.match(r"(?:lives in|is in|goes with|\w+) ", does[1])
            if verb and does[2].startswith(verb[0]):
                return f"{who[0]} {verb[0]}either {does[1][verb.end() :]} or {does[2][verb.end() :]}{both}"
            return f"{who[0]} either {does[1]} or {does[2]}{both}"
        case "among":
            return f"{who[0]} {'is not' if negated else 'is'} {listed(who[1:], 'or')}"
        case "neither":
            return f"neither {who[0]} nor {who[1]} {does[2]}"
        case "pairing":
            return f"of {who[0]} and {who[1]}, one {does[2]} and the other {does[3]}"
        case "distinct":
            return f"{listed(who)} are {'all ' if len(who) > 2 else ''}different people"
        case "parity":
            return f"{who[0]} and {who[1]} have {'different' if negated else 'the same'} parity positions"
        case kind if kind in _WHERE:
            houses = [f"the {puzzle.name(item)} house" for item in items if _is_house(item, puzzle)]
            number = CARDINALS[int(amount)] if amount.isdigit() and int(amount) < len(CARDINALS) else amount
            blanks = {"place": puzzle.place, "count": f"{number} {puzzle.place}{plural}"}
            if len(houses) == len(items) > 1:
                return f"{houses[0]} {is_} {_WHERE[kind].format(*houses, **blanks)}"
            names = [
                f"the {puzzle.name(item)} house" if _is_house(item, puzzle) else name
                for item, name in zip(items, who, strict=True)
            ]
            return f"{who[0]} {_lives(puzzle, negated)} {_WHERE[kind].format(*names, **blanks)}"
    assert statement.scale is not None, "only comparisons are left"
    topic = _topic(Item(statement.scale, 0), puzzle)
    if topic and topic.name == "Age" and statement.kind in _OLDER:
        older = _OLDER[statement.kind].format(*who, years=f"{amount} year{plural}")
        return f"{who[0]} {is_} {older}"
    form = (negated and KINDS[statement.kind].denial) or KINDS[statement.kind].form
    return form.replace("steps", f"step{plural}").format(
        *who, n=amount, scale=puzzle.categories[statement.scale].name
    )


def plain_note(puzzle: Puzzle) -> str:
    plain = {at: each for at, clue in enumerate(puzzle.clues) for each in clue.statements if is_plain(each)}
    if not plain:
        return ""
    phrase = KINDS[plain[min(plain)].kind].title.removeprefix("is ")
    meaning = "immediately" if puzzle.immediate else "somewhere"
    return f"In {clue_numbers(plain)}, plain “{phrase}” is taken to mean {meaning}."
