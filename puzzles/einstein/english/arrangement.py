"""How a puzzle's positions are laid out: not at all, in a row, on floors, in some order, or round a table."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import StrEnum

from puzzles.einstein.english.categories import is_stand_in
from puzzles.einstein.english.comparisons import comparative_of, comparisons, order_of
from puzzles.einstein.english.mentions import is_placelike, lexicon_of
from puzzles.einstein.english.words import PLACES, line_of, tokenize
from puzzles.einstein.puzzle import POSITION, Clue, Item, Joiner, Puzzle, Statement
from puzzles.einstein.scales import Measure, scale_of


class Arrangement(StrEnum):
    GRID = "grid"
    ROW = "row"
    RING = "round table"


_SPATIAL = re.compile(
    r"\b(?:(?:left|right)(?: hand)?(?: side)? of|(?:the|far|his|her|'s|immediate|extreme) "
    r"(?:left|right)|(?:left|right) ?most"
    r"|next (?:to|door)|neighbor|beside\b|adjacent|side by side|parity|"
    r"(?:of the|either|an|at the) ends?\b(?! of the (?:day|week|month|year))"
    r"|in the (?:middle|center)|(?:odd|even) (?:numbered|position))"
)
_ROW = re.compile(r"\bin a (?:row|line|queue)\b|left to right|side by side|\d (?:\w+ )?houses")
_RING = re.compile(
    r"\b(?:round|circular) (?:\w+ )?table|\ba?round (?:a|the) (?:\w+ ){0,2}(?:table|circle|campfire)"
    r"|\bin a (?:circle|ring)\b"
)
_NUMBERED = re.compile(
    rf"\b(?:\dth|last|middle|center|top|bottom) ({PLACES})\b|\b({PLACES}) (?:number |no )?(?:\d|one)\b"
)
_RANKING = re.compile(r"\b(?:finish|race|rank|beat|won\b|winner|better|worse|faster|slower)")


def arrangement_of(puzzle: Puzzle) -> Arrangement:
    if puzzle.ring:
        return Arrangement.RING
    in_row = puzzle.anchor is None or is_placelike(puzzle.categories[puzzle.anchor])
    return Arrangement.ROW if in_row else Arrangement.GRID


def arrangements(
    puzzle: Puzzle, clues: Sequence[str], wanted: Arrangement | None, own: int
) -> Iterator[Puzzle]:
    """The puzzle laid out in each way that the text suggests, the likeliest first.

    The first `own` categories had lines of their own. Days or times that only the prose gives set the order.
    """
    said, story = " . ".join(_without_values(text, puzzle) for text in clues), line_of(puzzle.story[:20_000])
    placelike = next((at for at, each in enumerate(puzzle.categories) if is_placelike(each)), None)
    ordered = [
        at for at, each in enumerate(puzzle.categories) if scale_of(each.values).measure is not Measure.LISTED
    ]
    numbered = _NUMBERED.search(said) or _NUMBERED.search(story)
    floors = re.search(
        r"\b(?:floor|storey)s?\b", said if placelike is None else puzzle.categories[placelike].name.casefold()
    )
    place = "floor" if floors else numbered and (numbered[1] or numbered[2])
    if not place or place == "place":
        place = "house" if "house" in said + story else "position"
    order = "lower" if floors else "better" if _RANKING.search(said) else ""
    row = replace(puzzle, anchor=placelike, place=place, order=order, immediate=_is_immediate(said))
    complete = [at for at, each in enumerate(puzzle.categories) if not is_stand_in(each.values[-1])]
    moments = [at for at in ordered if scale_of(puzzle.categories[at].values).measure is Measure.MOMENT]
    timed = [at for at in moments if at >= own]
    grid = replace(puzzle, anchor=next(iter(timed + complete), 0), place=place)
    ring = _RING.search(story) or ("table" in story and re.search(r"\b(?:opposite|across)\b", said))
    if wanted is Arrangement.GRID:
        yield grid
    elif wanted is Arrangement.RING or (wanted is None and ring):
        yield replace(row, ring=True, place="seat", order="", immediate=True)
    elif (
        wanted
        or _SPATIAL.search(said)
        or (placelike is None and (floors or (_ROW.search(story) and 0 not in ordered)))
    ):
        yield row
        if order := _unnamed_order(said, grid) if not _SPATIAL.search(said) else "":
            yield replace(row, order=row.order or order)
    else:
        yield grid
        order = _unnamed_order(said, grid)
        counted = re.search(r"\b(?:\dth|last|between|middle|won)\b", said) and not moments
        if placelike is not None or order or counted or _NUMBERED.search(said):
            yield replace(row, order=row.order or order, place=place if numbered else "position")


def conventions(puzzle: Puzzle, clues: Sequence[Clue]) -> list[Clue]:
    """Clues that pick one from among solutions that differ in nothing but their labels."""
    found = []
    named = {item for clue in clues for item in clue.items}
    for index, category in enumerate(puzzle.categories):
        blanks = [
            item for item in puzzle.items(index) if is_stand_in(puzzle.name(item)) and item not in named
        ]
        if len(blanks) > 1 and index != puzzle.anchor and not puzzle.ring:
            in_order = tuple(Statement("left", pair) for pair in itertools.pairwise(blanks))
            found.append(Clue(f"(The unnamed values of {category.name} are lettered in order.)", in_order))
    kinds = {statement.kind for clue in clues for statement in clue.statements}
    seated = any(item.category in (POSITION, puzzle.anchor) for item in named) or kinds & {"odd", "even"}
    if puzzle.ring and not seated and puzzle.size > 2 and (puzzle.anchor != 0 or puzzle.categories[1:]):
        first, second, third, *_ = puzzle.items(1 if puzzle.anchor == 0 else 0)
        found.append(
            Clue(
                f"(The seats are counted from {puzzle.name(first)}.)",
                (Statement("at", (first, Item(POSITION, 0))),),
            )
        )
        if not any("left" in kind or "right" in kind or kind == "in order" for kind in kinds):
            half = puzzle.items(POSITION)[1 : (puzzle.size + 1) // 2]
            sides = (
                Statement("among", (second, *half)),
                Statement("opposite", (second, first)),
                Statement("among", (third, *half), tied=True),
            )
            found.append(
                Clue("(No clue tells left from right, so the mirror image fits too.)", sides, Joiner.OR)
            )
    return found


def _without_values(text: str, puzzle: Puzzle) -> str:
    tokens = tokenize(text[:3000])
    mentions = lexicon_of(puzzle.categories, puzzle.story, puzzle.terms).mentions(tokens)
    hidden = {at for each in mentions if None not in each.choices for at in range(each.start, each.end)}
    return " ".join("@" if at in hidden else token.text for at, token in enumerate(tokens))


def _unnamed_order(said: str, grid: Puzzle) -> str:
    """The order that the clues speak of, if no category has it: "older", where there are no ages."""
    said = re.sub(r"\b(?:like|love|enjoy)(?:s|d|ed)? (?:[a-z]+ ){0,3}best\b", "", said)
    compared = re.findall(
        r"\b([a-z]+er)(?: [a-z]+){0,3} than\b|\b([a-z]+est|before|after|ahead|behind|above|below)\b", said
    )
    comparatives = filter(None, (comparative_of(one or other) for one, other in compared))
    orders = Counter(order_of(word) for word in comparatives if not comparisons(word, None, "", grid))
    return orders.most_common(1)[0][0] if orders else ""


def _is_immediate(said: str) -> bool:
    """A text that has "directly left", but never "somewhere", uses plain "to the left" loosely."""
    explicit = re.search(r"\b(?:immediate|direct|exact)(?:ly)? (?:to |on )?(?:the )?(?:left|right)", said)
    plain_on = re.search(r"(?<!ly) on the (?:left|right) of", said)
    return not explicit or plain_on is not None or "somewhere" in said
