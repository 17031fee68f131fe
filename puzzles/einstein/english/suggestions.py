"""The likely meanings of a clue that is not sure, for a person to choose from."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from puzzles.einstein.analysis import ClueSolver
from puzzles.einstein.english.logic import essence
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.english.words import line_of
from puzzles.einstein.notation import MAX_STATEMENTS
from puzzles.einstein.puzzle import MAX_CLUES, Clue, Item, Statement
from puzzles.einstein.scales import Measure, scale_of
from solvers.progress import Progress, unwatched

MOST = 6
_MOST_VALUES = 6

# Words that speak for a kind of statement.
_CUES = {
    "next": r"next|beside|neighbor|adjacent|near|close",
    "just left": r"left|before|front",
    "just right": r"right|after|behind",
    "left": r"left|before|ahead|earlier",
    "right": r"right|after|behind|later",
    "opposite": r"opposite|across|facing",
    "less": r"than|before|less|fewer|earlier|younger",
    "more": r"than|after|more|later|older",
    "either": r"either|\bor\b",
    "neither": r"neither|\bnor\b",
    "between": r"between",
    "pairing": r"the other|order",
    "distinct": r"different|distinct",
}


def suggestions(reader: SentenceReader, text: str, progress: Progress = unwatched) -> list[Clue]:
    """The grammar's own readings, then statements of each kind about the values that the text names.

    Of the latter, those that contradict the other clues come last.
    """
    puzzle = reader.puzzle
    read = [each.clue for each in reader.readings(text) if each.clue.statements]
    read[1:] = [clue for clue in read[1:] if len(clue.statements) <= len(read[0].statements) + 2][:2]
    built = [*_understood_parts(reader, text), *_built(reader, text)]
    others = tuple(clue for clue in puzzle.clues if clue.active and clue.text != text)
    if built and len(others) + len(built) <= MAX_CLUES:
        solver = ClueSolver(replace(puzzle, clues=(*others, *built)), progress)
        settled = [solver.switches[at] for at in range(len(others))]
        fits = {
            clue: solver.solver.solve([*settled, solver.switches[len(others) + at]])
            for at, clue in enumerate(built)
        }
        built.sort(key=lambda clue: not fits[clue])
    distinct = {essence(clue.statements, clue.joiner): None for clue in (*read, *built)}
    first = {essence(clue.statements, clue.joiner): clue for clue in reversed((*read, *built))}
    return [Clue(text, first[key].statements, first[key].joiner) for key in distinct][:MOST]


def _understood_parts(reader: SentenceReader, text: str) -> Iterator[Clue]:
    """What the parts of a long sentence say, each taken by itself."""
    parts = re.split(r"[,;.] (?:and |but |though )?| (?:and|but|though|while) ", text[:1000])
    found: list[Statement] = []
    for before, part in zip(["", *parts], parts if len(parts) > 1 else (), strict=False):
        reading = next(iter(reader.readings(part, before)), None)
        if reading and reading.clue.joiner == "and":
            found += reading.clue.statements
    if 0 < len(found) <= MAX_STATEMENTS and not re.search(r"\b(?:if|or|unless)\b", text, re.I):
        yield Clue(text, tuple(found))


def _built(reader: SentenceReader, text: str) -> list[Clue]:
    items, line = reader.named(text)[:_MOST_VALUES], line_of(text[:1000])
    denied = re.search(r"\b(?:not|no)\b", line) is not None
    meanings = list(_meanings(reader, items, denied))
    meanings.sort(key=lambda each: not re.search(_CUES.get(each[0].kind, r"(?!)"), line))
    return [Clue(text, each) for each in meanings]


def _meanings(reader: SentenceReader, items: Sequence[Item], denied: bool) -> Iterator[tuple[Statement, ...]]:
    puzzle = reader.puzzle
    if len(items) > 2:
        if len({item.category for item in items}) == len(items):
            yield tuple(Statement("same", (items[0], other)) for other in items[1:])
        kinds = {3: ("either", "neither", *(["between"] if reader.usage.row else [])), 4: ("pairing",)}
        yield from ((Statement(kind, tuple(items)),) for kind in (*kinds.get(len(items), ()), "distinct"))
        yield from (
            (Statement("same", pair, denied),)
            for pair in combinations(items, 2)
            if pair[0].category != pair[1].category
        )
    if len(items) != 2:
        return
    pair = items[0], items[1]
    if pair[0].category != pair[1].category:
        yield from ((Statement("same", pair, negated),) for negated in (denied, not denied))
    along = ("next", "opposite") if puzzle.ring else ("next", "left", "right")
    for kind in (*along, "just left", "just right") if reader.usage.row else ():
        yield (Statement(kind, pair, denied),)
    for scale, category in enumerate(puzzle.categories):
        if scale_of(category.values).measure is not Measure.LISTED:
            yield from ((Statement(kind, pair, denied, scale=scale),) for kind in ("less", "more"))
