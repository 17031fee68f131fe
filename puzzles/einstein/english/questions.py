"""Answers a puzzle's question, such as "Who keeps the fish?", from a solution."""

import re

from puzzles.einstein import wording
from puzzles.einstein.english.places import position_phrases
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.english.words import line_of, singular, tokenize, words
from puzzles.einstein.puzzle import POSITION, Item, Puzzle, Solution
from puzzles.einstein.vocabulary import topic_of


def answers(reader: SentenceReader, solution: Solution) -> str:
    """A sentence for each question that names exactly one value; empty if none does."""
    puzzle, said = reader.puzzle, []
    for question in re.split(r"\?|\band (?=wh)", puzzle.question):
        tokens = tokenize(question)
        named = reader.named(question)
        for _, _, form in position_phrases(line_of(question), puzzle) if puzzle.anchor is None else ():
            named += [item for item in form.items[1:2] if form.op == "same" and item not in named]
        if (
            len(named) == 1
            and (category := _asked_for(puzzle, named[0], [token.text for token in tokens])) is not None
        ):
            (item,) = named
            position = item.value if item.category == POSITION else solution[item.category][item.value]
            found = Item(category, position if category == POSITION else solution[category].index(position))
            one, other = (found, item) if wording.speaks_first(found, item, puzzle) else (item, found)
            said.append(wording.sentence(wording.fact(one, [other], True, puzzle)))
    return " ".join(said)


def _asked_for(puzzle: Puzzle, item: Item, question: list[str]) -> int | None:
    others = [at for at in range(len(puzzle.categories)) if at != item.category]
    asked = set(map(singular, question))
    if "where" in asked or (puzzle.place in asked and "which" in asked):
        return None if item.category == POSITION else POSITION
    if not asked & {"who", "whos", "whose"}:
        return next(
            (at for at in others if asked & set(map(singular, words(puzzle.categories[at].name)))), None
        )

    def is_people(at: int) -> tuple[bool, bool]:
        topic = topic_of(puzzle.categories[at].name)
        return bool(topic and topic.name in ("Name", "Nationality")), puzzle.categories[at].values[
            0
        ].istitle()

    return max(others, key=is_people, default=None)
