"""Changes to a puzzle's shape. The clues follow their values, and none is ever lost."""

from collections.abc import Sequence
from dataclasses import replace

from puzzles.einstein import wording
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.puzzle import POSITION, Category, Clue, Item, Puzzle, Statement, Term
from puzzles.einstein.scales import scale_of
from puzzles.einstein.vocabulary import TOPICS, topic_of


def with_clue(puzzle: Puzzle, index: int, clue: Clue) -> Puzzle:
    """Replace a clue; an index just past the last adds one."""
    return replace(puzzle, clues=(*puzzle.clues[:index], clue, *puzzle.clues[index + 1 :]))


def without_clue(puzzle: Puzzle, index: int) -> Puzzle:
    return replace(puzzle, clues=puzzle.clues[:index] + puzzle.clues[index + 1 :])


def with_clue_moved(puzzle: Puzzle, index: int, to: int) -> Puzzle:
    clues = list(puzzle.clues)
    clues.insert(to, clues.pop(index))
    return replace(puzzle, clues=tuple(clues))


def with_categories(puzzle: Puzzle, categories: Sequence[Category], origins: Sequence[int | None]) -> Puzzle:
    """`origins[c]` is the index that category c had, or None if it is new.

    A value is followed by its name, or by its place in the list if it was renamed. A clue that loses a
    value is read again from its sentence, like every unread clue.
    """
    kept = {old: new for new, old in enumerate(origins) if old is not None}
    anchor = None if puzzle.anchor is None else kept.get(puzzle.anchor, 0)
    changed = replace(puzzle, categories=tuple(categories), anchor=anchor, warnings=())
    moved = {Item(POSITION, at): Item(POSITION, at) for at in range(min(puzzle.size, changed.size))}
    for old, new in kept.items():
        before, after = puzzle.categories[old].values, categories[new].values
        for at, value in enumerate(before):
            if value in after:
                moved[Item(old, at)] = Item(new, after.index(value))
            elif at < len(after) and after[at] not in before:
                moved[Item(old, at)] = Item(new, at)
    terms = (
        Term(term.words, tuple(moved[item] for item in term.items if item in moved)) for term in puzzle.terms
    )
    changed = replace(changed, terms=tuple(term for term in terms if term.items))
    reader = SentenceReader(changed)
    clues = []
    for clue in puzzle.clues:
        scales = {each.scale for each in clue.statements} - {None}
        if clue.statements and moved.keys() >= set(clue.items) and kept.keys() >= scales:
            followed = replace(clue, statements=tuple(_moved(each, moved, kept) for each in clue.statements))
            renamed = any(puzzle.name(item) != changed.name(moved[item]) for item in clue.items)
            clues.append(wording.worded(followed, changed) if renamed else followed)
        else:
            clues.append(replace(reader.read(clue.text), enabled=clue.enabled))
    return replace(changed, clues=tuple(clues))


def resized(puzzle: Puzzle, size: int) -> Puzzle:
    categories = [Category(each.name, _filled(each.name, each.values, size)) for each in puzzle.categories]
    return with_categories(puzzle, categories, range(len(categories)))


def with_new_category(puzzle: Puzzle) -> Puzzle:
    """Adds a usual category that the puzzle lacks, ready to be renamed."""
    used = {topic_of(each.name) for each in puzzle.categories}
    name = next(each.name for each in TOPICS if each not in used and len(each.values) >= puzzle.size)
    added = Category(name, _filled(name, (), puzzle.size))
    return with_categories(puzzle, [*puzzle.categories, added], [*range(len(puzzle.categories)), None])


def without_category(puzzle: Puzzle, index: int) -> Puzzle:
    origins = [at for at in range(len(puzzle.categories)) if at != index]
    return with_categories(puzzle, [puzzle.categories[at] for at in origins], origins)


def blank(size: int = 4, categories: int = 3) -> Puzzle:
    return Puzzle(tuple(Category(each.name, tuple(each.values[:size])) for each in TOPICS[:categories]))


def _moved(statement: Statement, moved: dict[Item, Item], kept: dict[int, int]) -> Statement:
    scale = None if statement.scale is None else kept[statement.scale]
    return replace(statement, items=tuple(moved[item] for item in statement.items), scale=scale)


def _filled(name: str, values: tuple[str, ...], size: int) -> tuple[str, ...]:
    """Cut to size, or continued: numbers in step, a usual category from the vocabulary, others by count."""
    topic = topic_of(name)
    spare = [
        *(topic.values if topic else ()),
        *(f"{name[:90]} {at + 1}" for at in range(len(values), 3 * size)),
    ]
    if (
        len(values) > 1
        and all(value.isascii() and value.isdigit() for value in values)
        and scale_of(values).even
    ):
        spare[:0] = [str(int(values[-1]) + at * (int(values[-1]) - int(values[-2]))) for at in range(1, size)]
    named = {value.casefold(): value for value in reversed((*values, *spare))}
    return tuple(dict.fromkeys(named[value.casefold()] for value in (*values, *spare)))[:size]
