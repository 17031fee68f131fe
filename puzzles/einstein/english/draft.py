"""A text read with one set of categories: which sentences are clues, and what each means."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile
from typing import Any

from puzzles.einstein import notation
from puzzles.einstein.english import categories as finding
from puzzles.einstein.english.arrangement import Arrangement, arrangements, conventions
from puzzles.einstein.english.chart import Grade
from puzzles.einstein.english.choice import BUDGET, Choice, choose, is_solvable
from puzzles.einstein.english.language import NOT_ENGLISH, is_english
from puzzles.einstein.english.passages import Passage, Role, is_setting
from puzzles.einstein.english.sentence import Reading, SentenceReader, is_sure
from puzzles.einstein.english.words import OPERATORS, line_of, words
from puzzles.einstein.puzzle import MAX_CLUES, POSITION, Category, Clue, Item, Puzzle, Statement, Term
from puzzles.einstein.wording import plain_note
from solvers.errors import InputError
from solvers.progress import Progress
from solvers.wording import listed

# Where a story says this, the clues do not mean what they say.
_OTHER_RULES = re.compile(
    r"\b(?:liars?|lying|lied|(?:always|who|one|them|never) lies?|false|untrue|"
    r"(?:tells?|telling|told) the truth"
    r"|(?:facing|face|faces) (?:away|outwards?|outside|south)|(?:anti|counter) ?clockwise|right to left)\b"
)
_RELATING = re.compile(
    r"\b(?:than|[a-z]{3,}est|left|right|next|beside|between|before|after|opposite|adjacent|if|either"
    r"|neither)\b"
)


@dataclass(frozen=True)
class Corrections:
    """What a person has settled. A passage is known by where it starts in the text."""

    categories: tuple[Category, ...] | None = None  # they may be of different lengths
    terms: tuple[tuple[str, str, str], ...] = ()  # the words, and the category and value that they stand for
    roles: Mapping[int, Role] = field(default_factory=dict)
    meanings: Mapping[int, str] = field(default_factory=dict)  # in notation, or in other words
    arrangement: Arrangement | None = None
    added: tuple[tuple[str, str], ...] = ()  # clues that are not in the text, each with its meaning
    fields: Mapping[str, Any] = field(default_factory=dict)  # of the puzzle, such as its title


@dataclass(frozen=True)
class Draft:
    text: str
    passages: tuple[Passage, ...]
    categories: tuple[Category, ...] = ()  # as found, without stand-ins for the values that are never named
    puzzle: Puzzle | None = None
    problem: InputError | None = None  # why there is no puzzle
    clues: Mapping[int, int] = field(default_factory=dict)  # the clue's index, by where its passage starts
    likely: Mapping[int, Clue] = field(default_factory=dict)  # for an unread clue, its likeliest meaning
    solved: bool = False  # the readings leave exactly one solution


class Drafter:
    """Reads the text for one set of categories."""

    def __init__(
        self,
        text: str,
        listing: finding.Listing,
        categories: list[Category],
        guessed: list[str],
        corrections: Corrections,
        progress: Progress,
    ) -> None:
        self.text, self.listing, self.categories = text, listing, categories
        self.guessed, self.corrections, self.progress = guessed, corrections, progress
        self.english = is_english(
            " ".join(each.text for each in listing.passages if each.role in (Role.STORY, Role.CLUE))
        )
        if not self.english and not listing.explicit and corrections.categories is None:
            raise InputError("this text does not look like English, which is the only language that is read")
        whole, self.warnings = finding.padded(categories, None if corrections.categories else listing.size)
        self.bare = Puzzle(tuple(whole))

    def draft(self) -> Draft:
        story = [each.text for each in self.listing.passages if each.role in (Role.STORY, Role.LIST)]
        self.bare = replace(
            self.bare, terms=(*finding.find_groups(self.bare.categories, story), *self._own_terms())
        )
        sorted_out, asides = self._sorted_out()
        clues = [each for each in sorted_out if each.role is Role.CLUE]
        if len(clues) + len(asides) > MAX_CLUES - 20:
            raise InputError(f"a puzzle has at most {MAX_CLUES:,} clues, not {len(clues) + len(asides):,}")
        if not clues and not asides and len(self.categories) < 2:
            raise InputError("found no clues")
        puzzle = self._with_story(sorted_out, clues)
        texts = [each.text for each in clues]
        frames = arrangements(puzzle, texts, self.corrections.arrangement, self.listing.explicit)
        tried = []
        for frame in frames:
            if len(self.categories) == 1 and frame.anchor is not None:
                continue
            readings = [
                self._readings(frame, each, "" if each.numbered else _antecedent(clues[:at]))
                for at, each in enumerate(clues)
            ]
            found = self._decided(frame, readings, sorted_out, asides)
            if found.solved or not _trouble(readings):
                return found
            tried.append((_trouble(readings), found))
        if not tried:
            raise InputError(
                f"found only one category, “{self.categories[0].name}”; list the others, as in “Pet: "
                "dog, cat”"
            )
        return min(tried, key=lambda each: each[0])[1]

    def _own_terms(self) -> list[Term]:
        items = {
            (self.bare.categories[item.category].name, self.bare.name(item)): item
            for item in self.bare.items()
        }
        said = dict.fromkeys(text for text, _, _ in self.corrections.terms)
        terms = (
            Term(
                text,
                tuple(
                    items[each[1:]]
                    for each in self.corrections.terms
                    if each[0] == text and each[1:] in items
                ),
            )
            for text in said
        )
        return [term for term in terms if term.items]

    def _sorted_out(self) -> tuple[list[Passage], list[Passage]]:
        """The passages with their final roles, and those of the story that might be clues after all."""
        reader = SentenceReader(self.bare)
        found, fixed = list(self.listing.passages), self.corrections.roles
        for at, each in enumerate(found):  # a short first line that reads as a clue is no title
            if each.heading and len(reader.named(each.text)) > 1 and self._reads(each):
                found[at] = replace(each, heading=False)
        found = [replace(each, role=Role.LIST) if self._restates(each, reader) else each for each in found]
        named = {
            each.start: len(reader.named(each.text))
            for each in found
            if each.role in (Role.STORY, Role.CLUE) and not each.heading
        }
        rules = {
            each.start
            for each in found
            if named.get(each.start, 2) < 2
            and is_setting(each.text)
            and not (named[each.start] and each.role is Role.CLUE and self._reads(each))
        }
        found = [
            replace(each, role=Role.STORY) if each.start in rules - set(fixed) else each for each in found
        ]
        for at, each in enumerate(found):  # a list of clues may open with more of the story
            if each.role is Role.CLUE and each.start not in fixed:
                if named.get(each.start) or _has_logic(each) or self._may_be_clue(each) or not self.english:
                    break
                found[at] = replace(each, role=Role.STORY)
        prose = [
            each
            for each in found
            if each.role is Role.STORY
            and each.start in named
            and each.start not in rules
            and each.start not in fixed
            and not each.text.endswith(":")
        ]
        marked = any(each.role is Role.CLUE and each.start not in fixed for each in found)
        opening = takewhile(lambda each: not each.alone and not self._may_be_clue(each), prose)
        clues = set() if marked else _run_of_clues(prose[len(list(opening)) :], named, found)
        clues |= {
            each.start
            for each in found
            if each.role is Role.STORY
            and each.start not in fixed
            and _OTHER_RULES.search(line_of(each.text[:1000]))
        }
        asides = [
            each for each in prose if each.start not in clues and (named[each.start] > 1 or _has_logic(each))
        ]
        return [replace(each, role=Role.CLUE) if each.start in clues else each for each in found], asides

    def _restates(self, passage: Passage, reader: SentenceReader) -> bool:
        """Whether it names all the values of a category, and sets none of them against another."""
        if passage.role not in (Role.STORY, Role.CLUE) or passage.start in self.corrections.roles:
            return False
        counts = Counter(item.category for item in reader.named(passage.text))
        whole = bool(counts) and min(counts.values()) >= max(self.bare.size, 3)
        return (
            whole
            and not re.search(r"\b(?:not|respectively|order)\b", passage.text.replace("not necessarily", ""))
            and not self._may_be_clue(passage)
        )

    def _may_be_clue(self, passage: Passage) -> bool:
        return bool(_RELATING.search(line_of(passage.text[:1000]))) or self._reads(passage)

    def _reads(self, passage: Passage) -> bool:
        return any(each.clue.statements for each in _readings(self.bare, passage.text, ""))

    def _with_story(self, sorted_out: list[Passage], clues: list[Passage]) -> Puzzle:
        first = sorted_out[0]
        title = first.text.strip(":. ") if first.heading and first.role is Role.STORY else ""
        told = [each.text for each in sorted_out[bool(title) :] if _tells_story(each)]
        questions = (
            re.sub(r"(?i)^(?:the )?question(?: [a-z ]{0,20}is)?[:,] *", "", each.text)
            for each in sorted_out
            if each.role is Role.QUESTION
        )
        return replace(
            self.bare,
            title=title,
            story=" ".join(told),
            question=" ".join(questions),
            clues=tuple(Clue(each.text) for each in clues),
        )

    def _readings(self, puzzle: Puzzle, passage: Passage, before: str) -> list[Reading]:
        self.progress(None)
        if (meaning := self.corrections.meanings.get(passage.start)) is not None:
            with suppress(InputError):
                return [Reading(Clue(passage.text, *notation.parse(meaning, puzzle)))]
            reworded = _readings(puzzle, meaning, before) if "[" not in meaning else ()
            if reworded:
                return [
                    replace(
                        each,
                        clue=replace(each.clue, text=passage.text),
                        implying=each.implying and replace(each.implying, text=passage.text),
                    )
                    for each in reworded
                ]
        return (
            [self._checked(each, puzzle) for each in _readings(puzzle, passage.text, before)]
            if self.english
            else []
        )

    def _checked(self, reading: Reading, puzzle: Puzzle) -> Reading:
        strays = [
            item for item in reading.clue.items if item.category >= 0 and puzzle.name(item) in self.guessed
        ]
        if not strays or reading.grade:
            return reading
        note = (
            f"“{puzzle.name(strays[0])}” is taken to belong to {puzzle.categories[strays[0].category].name}."
        )
        return replace(reading, clue=replace(reading.clue, note=note, guessed=True), grade=Grade.LIKELY)

    def _decided(
        self, puzzle: Puzzle, readings: list[list[Reading]], sorted_out: list[Passage], asides: list[Passage]
    ) -> Draft:
        reader = SentenceReader(puzzle)
        read = dict(zip((each for each in sorted_out if each.role is Role.CLUE), readings, strict=True))
        options = self._clue_options(read, reader) | self._story_options(sorted_out, asides, reader)
        added = conventions(puzzle, [each[0].clue for each in options.values() if each])
        open_ = {passage: each for passage, each in options.items() if each}
        choice = choose(puzzle, [*open_.values(), *([Reading(each)] for each in added)], self.progress)
        picks = dict(zip(open_, choice.readings, strict=False)) if choice else {}
        clues: list[Clue] = []
        likely, indices = {}, {}
        for passage in sorted(options, key=lambda each: (each not in read, each.start)):
            indices[passage.start] = len(clues)
            if passage not in read:
                clues.append(self._aside(options[passage], picks.get(passage), choice, reader))
            elif choice and passage in picks:
                clues.append(self._picked(picks[passage], read[passage], choice, reader))
            elif is_sure(read[passage]):
                clues.append(read[passage][0].clue)
            else:
                clues.append(
                    reader.flagged(passage.text, read[passage])
                    if self.english
                    else Clue(passage.text, note=NOT_ENGLISH)
                )
                if options[passage] and options[passage][0].clue.statements:
                    likely[passage.start] = options[passage][0].clue
        puzzle = replace(puzzle, clues=(*clues, *added))
        remarks = list(self._warnings(puzzle, asides, indices))
        if self._is_left_of_wrong(puzzle, choice):
            meaning = "immediately" if puzzle.immediate else "somewhere"
            remarks.append(f"With “{meaning}” for plain “left of”, the clues do not leave one solution.")
            puzzle = replace(puzzle, immediate=not puzzle.immediate)
        used = {start for start, at in indices.items() if clues[at].enabled}
        final = tuple(replace(each, role=Role.CLUE) if each.start in used else each for each in sorted_out)
        puzzle = replace(
            puzzle,
            warnings=tuple(remarks),
            source=self.text,
            sentences=tuple((each.text, str(each.role)) for each in final),
        )
        return Draft(
            self.text, final, tuple(self.categories), puzzle, None, indices, likely, choice is not None
        )

    def _clue_options(
        self, read: dict[Passage, list[Reading]], reader: SentenceReader
    ) -> dict[Passage, list[Reading]]:
        """ "A skirt was bought" only names a value. Many such clues mean that a category is missing."""
        options = {passage: _options(readings) for passage, readings in read.items()}
        idle = [passage for passage in read if not any(each.clue.statements for each in options[passage][:1])]
        for passage in idle:
            if 2 * len(idle) <= len(read) and self._may_say_nothing(passage.text, reader):
                options[passage] = options[passage] or [Reading(Clue(passage.text))]
            else:
                options[passage] = [each for each in options[passage] if each.clue.statements]
        return options

    def _may_say_nothing(self, text: str, reader: SentenceReader) -> bool:
        line, named, strangers = line_of(text[:1000]), reader.named(text), reader.strangers(text)
        if self.warnings and (strangers or not named):  # it may name the value that is missing
            return False
        relating = _RELATING.search(line) or _OTHER_RULES.search(line)
        return self.english and len(named) < 2 and len(strangers) < 2 and not relating

    def _story_options(
        self, sorted_out: list[Passage], asides: list[Passage], reader: SentenceReader
    ) -> dict[Passage, list[Reading]]:
        """For each sentence of the story that reads as a clue, the choice of taking it as one or not."""
        options = {}
        for passage in asides:
            best = next(iter(self._readings(reader.puzzle, passage, "")), None)
            if best and best.clue.statements and best.grade <= Grade.LIKELY:
                on, off = replace(best, cost=0.3 if best.grade else 0), Reading(Clue(passage.text), 0.2)
                options[passage] = sorted([on, off], key=lambda each: each.cost)
        for passage in sorted_out:
            if lined_up := _lined_up(passage, reader):
                options[passage] = [Reading(Clue(passage.text)), Reading(lined_up, 0.3, Grade.LIKELY)]
        return options

    def _picked(self, pick: Reading, readings: list[Reading], choice: Choice, reader: SentenceReader) -> Clue:
        clue = pick.clue
        if not clue.statements:
            return replace(
                clue,
                enabled=False,
                guessed=False,
                note=f"{reader.flagged(clue.text, []).note} The other clues leave one solution without it.",
            )
        if choice.implying and pick.implying:
            custom = (
                "People named apart are taken to be different, and men and women to have men’s and "
                "women’s names."
            )
            return replace(pick.implying, note=f"{clue.note} {custom}".strip(), guessed=True)
        if not is_sure(readings) and not pick.grade:
            return replace(
                clue,
                guessed=True,
                note="The words allow another reading; this one gives the puzzle exactly one solution.",
            )
        return clue

    def _aside(
        self, options: list[Reading], pick: Reading | None, choice: Choice | None, reader: SentenceReader
    ) -> Clue:
        if pick and choice and pick.clue.statements:
            return self._picked(pick, [pick], choice, reader)
        return replace(next(each.clue for each in options if each.clue.statements), enabled=False)

    def _is_left_of_wrong(self, puzzle: Puzzle, choice: Choice | None) -> bool:
        """Where only one meaning of plain "left of" leaves a solution, that is the one."""
        if choice or not plain_note(puzzle):
            return choice is not None and choice.immediate != puzzle.immediate
        other = replace(puzzle, immediate=not puzzle.immediate)
        return not is_solvable(puzzle, self.progress) and is_solvable(other, self.progress)

    def _warnings(self, puzzle: Puzzle, asides: list[Passage], indices: dict[int, int]) -> Iterator[str]:
        if not self.english:
            yield "This text does not look like English, which is the only language that is read."
        found = [each.name for each in self.categories[len(self.listing.categories) :]]
        if found and self.corrections.categories is None:
            yield f"The values of {listed(found)} were gathered from the clues."
        yield from self.warnings
        reader = SentenceReader(puzzle)
        for passage in asides:
            if passage.start not in indices and len(reader.named(passage.text)) > 1:
                yield f"This sentence names values, but is taken for story: “{passage.text}”"
        for at, clue in enumerate(puzzle.clues):
            if not clue.enabled and clue.statements:
                yield f"This sentence of the story may be a clue, and is switched off: “{clue.text}”"
            elif not clue.enabled:
                yield f"Clue {at + 1} is switched off: “{clue.text}” {clue.note}"


@lru_cache(maxsize=8)
def _reader(puzzle: Puzzle) -> SentenceReader:
    return SentenceReader(puzzle)


@lru_cache(maxsize=1024)
def _readings(puzzle: Puzzle, text: str, before: str) -> tuple[Reading, ...]:
    """Kept, so that a correction to one clue does not parse all the others again."""
    return tuple(_reader(puzzle).readings(text, before))


def _options(readings: Sequence[Reading]) -> list[Reading]:
    """The readings that a single solution could bear out."""
    if is_sure(readings):
        return [readings[0]]
    near = [each for each in readings if each.grade < Grade.UNLIKELY]
    if not near or near[0].cost > readings[0].cost + BUDGET:
        return []
    return [each for each in near if each.cost <= near[0].cost + BUDGET]


def _trouble(readings: Sequence[Sequence[Reading]]) -> int:
    usable = ([each for each in _options(rivals) if each.clue.statements] for rivals in readings)
    return sum(each[0].grade if each else 2 * Grade.UNLIKELY for each in usable)


def _tells_story(passage: Passage) -> bool:
    """A label does not, and a line that is nothing but a list is in the categories already."""
    if passage.role is not Role.LIST:
        label = passage.text.endswith(":") and len(passage.text) < 40
        return passage.role is Role.STORY and not passage.heading and not label
    listed_words = sum(len(words(f"{each.name} {', '.join(each.values)}")) for each in passage.lists)
    sentence = passage.text.endswith(".") and ":" not in passage.text
    return "|" not in passage.text and (sentence or len(words(passage.text)) > listed_words + 4)


def _lined_up(passage: Passage, reader: SentenceReader) -> Clue | None:
    """ "From left to right, they are Ann, Bob and Cy"."""
    _, cue, rest = passage.text.casefold().partition("left to right")
    named = (
        reader.named(passage.text[len(passage.text) - len(rest) :])
        if cue and passage.role is Role.LIST
        else []
    )
    if reader.puzzle.anchor is not None or len(named) != reader.puzzle.size:
        return None
    seats = (Statement("at", (item, Item(POSITION, at))) for at, item in enumerate(named))
    return Clue(
        passage.text, tuple(seats), note="The list is taken to be in the order of the row.", guessed=True
    )


def _antecedent(earlier: Sequence[Passage]) -> str:
    """The sentence that a "she" at the start of the next one looks back to."""
    texts = (each.text for each in reversed(earlier))
    return next((text for text in texts if not re.match(r"(?i)(?:s?he|it|they|his|her)\b", text)), "")


def _has_logic(passage: Passage) -> bool:
    return any(
        word in OPERATORS or word.endswith("est") or (word[-2:] == "th" and word[0].isdigit())
        for word in words(passage.text[:1000])
    )


def _run_of_clues(prose: list[Passage], named: dict[int, int], found: list[Passage]) -> set[int]:
    """Where nothing marks the clues, they run from the first sentence that relates values to the last.

    A line of its own beside them, or between them and the lists, counts too.
    """
    ends = [
        at
        for at, each in enumerate(prose)
        if named[each.start] > 1 or (named[each.start] and (each.alone or _has_logic(each)))
    ]
    if not ends:
        return set()
    first, last = prose[ends[0]], prose[ends[-1]]
    lists_end = max(
        (each.end for each in found if each.role is Role.LIST and each.alone and each.end < first.start),
        default=first.start,
    )
    return {
        each.start
        for each in prose
        if first.start <= each.start <= last.start
        or (
            each.start > last.start
            and each.paragraph == last.paragraph
            and (each.alone or named[each.start] or _has_logic(each))
        )
        or (
            each.start < first.start
            and each.alone
            and first.alone
            and each.paragraph == first.paragraph
            and (each.start > lists_end or lists_end == first.start)
        )
    }
