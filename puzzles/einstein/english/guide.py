"""The guided import: a pasted text with all that is shown of it, and the corrections that can be made."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from puzzles.einstein import notation
from puzzles.einstein.english import layout, lists
from puzzles.einstein.english.arrangement import Arrangement, arrangement_of
from puzzles.einstein.english.categories import is_stand_in
from puzzles.einstein.english.draft import Corrections, Draft
from puzzles.einstein.english.mentions import Lexicon
from puzzles.einstein.english.passages import Passage, Role
from puzzles.einstein.english.reader import draft
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.english.suggestions import suggestions
from puzzles.einstein.english.usage import LONGEST_CLUE
from puzzles.einstein.english.words import tokenize
from puzzles.einstein.puzzle import MAX_CLUES, Category, Clue, Puzzle
from solvers.errors import InputError
from solvers.progress import Progress, unwatched

_MOST_SUGGESTED = 40  # clues that get suggestions at one time


class State(StrEnum):
    """Of a clue, the most pressing first."""

    UNREAD = "not understood"
    LIKELY = "to be confirmed"
    GUESSED = "a guess"
    OFF = "switched off"
    SURE = "understood"


class Mark(NamedTuple):
    start: int
    end: int
    category: int


@dataclass(frozen=True, eq=False)
class Guide:
    corrections: Corrections
    draft: Draft
    puzzle: Puzzle  # the draft's, or a stand-in that keeps the text
    marks: tuple[Mark, ...]
    options: Mapping[int, Sequence[Clue]]  # likely meanings, by where the passage starts

    def clue(self, passage: Passage) -> Clue | None:
        at = self.draft.clues.get(passage.start)
        return None if at is None else self.puzzle.clues[at]

    def state(self, passage: Passage) -> State | None:
        if (clue := self.clue(passage)) is None:
            return None
        if not clue.enabled:
            return State.OFF
        if not clue.statements:
            return State.LIKELY if passage.start in self.draft.likely else State.UNREAD
        return State.GUESSED if clue.guessed else State.SURE

    def having(self, *states: State) -> list[Passage]:
        return [each for state in states for each in self.draft.passages if self.state(each) is state]

    def stranger(self, passage: Passage) -> tuple[int, int]:
        """Where an unread clue has a name that is no value; or else an empty stretch at its start."""
        text = self.draft.text[passage.start : passage.end]
        names = SentenceReader(self.puzzle).strangers(text) if self.state(passage) is State.UNREAD else []
        found = (
            re.search(rf"\b{re.escape(names[0])}(?:\s+(?:{'|'.join(map(re.escape, names))}))*", text)
            if names
            else None
        )
        return (
            (passage.start + found.start(), passage.start + found.end())
            if found
            else (passage.start, passage.start)
        )

    def with_categories(self, categories: Sequence[Category]) -> Corrections:
        return replace(self.corrections, categories=tuple(categories))

    def with_value(self, words: str, category: int | None) -> Corrections:
        """The words become a value of this category, or of a new one, and of no other."""
        value = " ".join(words.split())
        kept = [
            Category(each.name, tuple(own for own in each.values if own.casefold() != value.casefold()))
            for each in self.draft.categories
        ]
        if category is None:
            return self.with_categories([*kept, Category(free_name(kept, lists.name_for([value])), (value,))])
        kept[category] = Category(kept[category].name, (*kept[category].values, value))
        return self.with_categories(kept)

    def with_term(self, words: str, category: int, value: str) -> Corrections:
        """The words stand for this value too. Words that stand for several are the name of a group."""
        term = " ".join(words.split()).casefold(), self.draft.categories[category].name, value
        return replace(self.corrections, terms=(*self.corrections.terms, term))

    def with_role(self, passage: Passage, role: Role) -> Corrections:
        changed = replace(self.corrections, roles={**self.corrections.roles, passage.start: role})
        if role is not Role.LIST or passage.lists:
            return changed
        categories = list(self.draft.categories)
        for listing in [each for each, _ in lists.prose_lists(passage.text)]:
            categories.append(Category(free_name(categories, listing.name), listing.values))
        return replace(changed, categories=tuple(categories))

    def with_meanings(self, meanings: Mapping[int, Clue | str]) -> Corrections:
        """For each passage, by its start, a meaning or other words for it."""
        lines = {
            start: each if isinstance(each, str) else notation.write(each, self.puzzle)
            for start, each in meanings.items()
        }
        roles = {
            **self.corrections.roles,
            **{start: Role.CLUE for start in lines if self._role(start) is not Role.CLUE},
        }
        return replace(self.corrections, meanings={**self.corrections.meanings, **lines}, roles=roles)

    def with_all_confirmed(self) -> Corrections:
        guessed = {each.start: clue for each in self.having(State.GUESSED) if (clue := self.clue(each))}
        return self.with_meanings({**self.draft.likely, **guessed})

    def with_arrangement(self, arrangement: Arrangement) -> Corrections:
        return replace(self.corrections, arrangement=arrangement)

    def following(self, edited: Puzzle) -> Corrections:
        """The corrections that keep what was changed elsewhere, so that reading again loses none of it."""
        before, changed = self.puzzle, self.corrections
        if edited.categories != before.categories:
            named = (
                Category(each.name, tuple(v for v in each.values if not is_stand_in(v)))
                for each in edited.categories
            )
            changed = replace(changed, categories=tuple(named))
        if arrangement_of(edited) is not arrangement_of(before):
            changed = replace(changed, arrangement=arrangement_of(edited))
        fields = {
            name: getattr(edited, name)
            for name in ("title", "question", "immediate", "place")
            if getattr(edited, name) != getattr(before, name)
        }
        remaining, roles, meanings = list(edited.clues), dict(changed.roles), dict(changed.meanings)
        for start, at in self.draft.clues.items():
            old = before.clues[at]
            new = next((clue for clue in remaining if clue.text == old.text), None)
            if new is not None:
                remaining.remove(new)
            if new is None or (old.enabled and not new.enabled):
                roles[start] = Role.STORY
            elif new.active and new != old:
                roles[start], meanings[start] = Role.CLUE, notation.write(new, edited)
        own = {clue.text for clue in before.clues} - {text for text, _ in changed.added}
        added = tuple(
            (clue.text, notation.write(clue, edited))
            for clue in remaining
            if clue.enabled and clue.text not in own
        )
        return replace(
            changed, roles=roles, meanings=meanings, added=added, fields={**changed.fields, **fields}
        )

    def _role(self, start: int) -> Role:
        return next(each.role for each in self.draft.passages if each.start == start)


def guide(text: str, corrections: Corrections, progress: Progress = unwatched) -> Guide:
    found = draft(text, corrections, progress)
    puzzle = _amended(found.puzzle, corrections) if found.puzzle else stand_in(found)
    reader = SentenceReader(puzzle)
    shown = Guide(corrections, found, puzzle, _marks(found, reader), {})
    doubtful = shown.having(State.UNREAD, State.LIKELY, State.GUESSED, State.OFF)[:_MOST_SUGGESTED]
    return replace(shown, options={each.start: suggestions(reader, each.text, progress) for each in doubtful})


def stand_in(found: Draft) -> Puzzle:
    """For a text that makes no puzzle yet. It cannot be solved, and saving it loses nothing."""
    cause = found.problem.cause if found.problem else "found no clues"
    texts = [each.text for each in found.passages][:MAX_CLUES] or [
        " ".join(found.text[:LONGEST_CLUE].split())
    ]
    blank = Category("Category", ("unnamed value A", "unnamed value B"))
    clues = tuple(Clue(text, note="There are no categories to read this with yet.") for text in texts)
    return Puzzle((blank,), clues, warnings=(f"This is no puzzle yet: {cause}.",), source=found.text)


def free_name(categories: Sequence[Category], wanted: str = "") -> str:
    taken = {each.name.casefold() for each in categories}
    names = (wanted, *(f"Category {at}" for at in range(len(categories) + 1, 2 * len(categories) + 2)))
    return next(name for name in names if name and name.casefold() not in taken)


def _amended(puzzle: Puzzle, corrections: Corrections) -> Puzzle:
    clues = list(puzzle.clues)
    for text, meaning in corrections.added[: MAX_CLUES - len(clues)]:
        clues.append(Clue(text, note="A value of this clue is gone."))
        with suppress(InputError):
            clues[-1] = Clue(text, *notation.parse(meaning, puzzle))
    return replace(puzzle, clues=tuple(clues), **corrections.fields)


def _marks(found: Draft, reader: SentenceReader) -> tuple[Mark, ...]:
    """Where the text names values. In a clue that is read, a shared word goes by the meaning."""
    if not found.categories:
        return ()
    lexicon = reader.usage.lexicon if found.puzzle else Lexicon(found.categories)
    bare, marks = layout.unmarked(found.text), []
    for passage in found.passages:
        at = found.clues.get(passage.start)
        meant = found.puzzle.clues[at].items if found.puzzle and at is not None else ()
        tokens = tokenize(bare[passage.start : passage.end][:LONGEST_CLUE])
        for mention in lexicon.mentions(tokens):
            item = next((each for each in mention.choices if each in meant), None)
            doubtful = mention.loose or (
                mention.choices.get(None) == 0
                and passage.role is not Role.LIST
                and (meant or passage.role is not Role.CLUE)
            )
            item = item or (None if doubtful else mention.likeliest)
            if item and item.category >= 0:
                said = [token.text for token in tokens[mention.start : mention.end]]
                first = mention.start + (said.index(":") + 1 if ":" in said[:-1] else 0)  # "Pet: cat"
                start, end = tokens[first].start, tokens[mention.end - 1].end
                marks.append(Mark(passage.start + start, passage.start + end, item.category))
    return tuple(marks)
