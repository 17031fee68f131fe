"""One sentence: tries the ways to take its words, and keeps the least doubtful that the grammar accepts."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise, product

from puzzles.einstein import notation, wording
from puzzles.einstein.english.comparisons import extreme
from puzzles.einstein.english.grammar import Grammar
from puzzles.einstein.english.mentions import Mention, lexicon_of
from puzzles.einstein.english.words import PEOPLE, PLACES, SMALL_WORDS, TITLES, Token, tokenize
from puzzles.einstein.puzzle import Clue, Item, Puzzle
from solvers.errors import InputError

MAX_WORDS = 150
_MOST_MENTIONS = 14
_MOST_CHOICES = 512
_MOST_TRIED = 48
_MARGIN = 0.9  # readings closer than this in doubt are rivals


class SentenceReader:
    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.lexicon = lexicon_of(puzzle.categories, puzzle.story, puzzle.place)
        self._row = puzzle.anchor is None or self.lexicon.is_placelike(puzzle.anchor)

    def read(self, text: str) -> Clue:
        """The clue, unread unless it has exactly one reading."""
        readings = self.readings(text)
        return readings[0][1] if len(readings) == 1 else self.undecided([clue for _, clue in readings])

    def undecided(self, rivals: Sequence[Clue]) -> Clue:
        one, other = (notation.describe(clue, self.puzzle) for clue in rivals[:2])
        return Clue(rivals[0].text, note=f"This could mean “{one}” or “{other}”.")

    def readings(self, text: str) -> list[tuple[float, Clue]]:
        """The rival readings with their doubts, the likeliest first; or just an unread clue that says why."""
        text = " ".join(text.split())
        if re.search(r"\[.*\]", text[: 20 * MAX_WORDS]):
            with suppress(InputError):
                return [(0, wording.worded(Clue(text, *notation.parse(text, self.puzzle)), self.puzzle))]
        tokens = tokenize(text[: 20 * MAX_WORDS])
        mentions = self.mentions(tokens) if len(tokens) <= MAX_WORDS and len(text) <= 20 * MAX_WORDS else None
        if mentions is None or len(mentions) > _MOST_MENTIONS:
            return [(0, Clue(text, note="This is too long for one clue; please split it."))]
        found: dict[object, tuple[float, Clue]] = {}
        trouble = ""
        for doubt, chosen in _choices(mentions):
            if found and doubt >= min(each for each, _ in found.values()) + _MARGIN:
                break
            line, items, strangers = self._line(tokens, mentions, chosen)
            grammar = Grammar(self.puzzle, items, self.lexicon.title_words, self._row)
            reading = grammar.read(line)
            if reading and not strangers:
                clue = Clue(text, reading.statements, reading.joiner, note=reading.note)
                key = reading.statements, reading.joiner
                found[key] = min(
                    found.get(key, (float("inf"), clue)), (doubt + reading.doubt, clue), key=_doubt
                )
            trouble = trouble or grammar.trouble or self._trouble(grammar, line, items, strangers)
        ranked = sorted(found.values(), key=_doubt)
        return [each for each in ranked if each[0] < ranked[0][0] + _MARGIN] or [
            (0, Clue(text, note=trouble))
        ]

    def mentions(self, tokens: Sequence[Token]) -> list[Mention]:
        found = self.lexicon.mentions(tokens, positions=self._row)
        for at, token in enumerate(tokens):
            covered = any(each.start <= at < each.end for each in found)
            following = tokens[at + 1].text if at + 1 < len(tokens) else ""
            value = None if covered or following == "of" else extreme(token.text, self.puzzle.categories)
            if value:
                found.append(Mention(at, at + 1, {Item(*value): 0}))
        return sorted(found, key=lambda mention: mention.start)

    def _line(
        self, tokens: Sequence[Token], mentions: list[Mention], chosen: Sequence[Item | None]
    ) -> tuple[str, list[Item], list[str]]:
        """The sentence with @0, @1 … for the chosen items; and its names that the puzzle does not know."""
        texts = [token.text for token in tokens]
        items: list[Item] = []
        for mention, item in zip(mentions, chosen, strict=True):
            if item is not None:
                texts[mention.start : mention.end] = [f"@{len(items)}"] + [""] * (
                    mention.end - mention.start - 1
                )
                items.append(item)
        for at, (before, token) in enumerate(pairwise(tokens), 1):  # the 9 of "K-9" counts nothing
            glued = len(before.raw) == 1 and before.raw.isupper() and token.start <= before.start + 2
            if (
                glued
                and texts[at].isdigit()
                and texts[at - 1] == before.text
                and token.raw in self.lexicon.story_words
            ):
                texts[at] = ""
        beside = {
            at
            for mention, item in zip(mentions, chosen, strict=True)
            if item
            for at in (mention.start - 1, mention.end)
        }
        strangers = [
            token.raw
            for at, token in enumerate(tokens)
            if at and texts[at] == token.text and tokens[at - 1].text not in ";:" and self._is_stranger(token)
            if at not in beside and not (at + 1 in beside and tokens[at + 1].raw.istitle())
        ]
        title_case = (
            2 * sum(token.raw.istitle() for token in tokens if token.text in SMALL_WORDS)
            > len(tokens) / 4 + 2
        )
        return " ".join(filter(None, texts)), items, [] if title_case else strangers

    def _is_stranger(self, token: Token) -> bool:
        lexicon = self.lexicon
        ordinary = (
            token.text in SMALL_WORDS
            or token.text in TITLES
            or re.fullmatch(f"{PEOPLE}|{PLACES}", token.text)
        )
        familiar = token.raw in lexicon.story_words or token.text in lexicon.title_words
        return (
            len(token.raw) > 2 and token.raw.istitle() and token.text.isalpha() and not (ordinary or familiar)
        )

    def _trouble(self, grammar: Grammar, line: str, items: list[Item], strangers: list[str]) -> str:
        if strangers:
            return f"“{strangers[0]}” is not a value of any category."
        if not items:
            return "No value of any category is named here."
        if len(set(items)) == 1:
            named = f"“{self.puzzle.name(items[0])}”" if items[0].category >= 0 else "a position"
            return f"Only {named} is recognised here. Is a value missing from the categories?"
        if loaded := [word for word in grammar.loaded(line) if word not in ("and", "not")]:
            word = re.sub(r"(?<=\d)th$", "", loaded[0])
            return f"It is not clear what “{word}” says here."
        if len(items) == 2 and items[0].category == items[1].category >= 0:
            name = self.puzzle.categories[items[0].category].name
            return f"Both values belong to {name}, and it is not clear how they are related."
        return "It is not clear how the values in this sentence are related."


def _doubt(reading: tuple[float, Clue]) -> float:
    return reading[0]


def _choices(mentions: list[Mention]) -> Iterator[tuple[float, tuple[Item | None, ...]]]:
    ordered = [sorted(mention.choices, key=mention.choices.__getitem__) for mention in mentions]
    weighed = [
        (sum(mention.choices[item] for mention, item in zip(mentions, chosen, strict=True)), chosen)
        for chosen in islice(product(*ordered), _MOST_CHOICES)
    ]
    return islice(sorted(weighed, key=lambda choice: choice[0]), _MOST_TRIED)
