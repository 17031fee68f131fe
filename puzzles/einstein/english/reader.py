"""A whole puzzle from English: which sentences are clues, what they mean, and whether there is a row."""

import re
from dataclasses import replace
from heapq import heappop, heappush
from itertools import compress

from puzzles.einstein.analysis import ClueSolver
from puzzles.einstein.english import layout
from puzzles.einstein.english.inference import infer
from puzzles.einstein.english.layout import Line, Parts
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.english.words import PLACES, tokenize, words
from puzzles.einstein.kinds import KINDS, is_plain
from puzzles.einstein.puzzle import MAX_CLUES, POSITION, Clue, Puzzle, Statement
from puzzles.einstein.scales import Measure, scale_of
from puzzles.einstein.wording import clue_numbers
from solvers.errors import InputError

MAX_CHARACTERS = 200_000  # of one puzzle
_MOST_CHOICES = 2000

_SETTING = re.compile(
    r"^there (?:are|were|is) (?:a row of )?\d+ (?!.*\bbetween\b)|^(?:in )?"
    r"(?:each|every|all|no \w+|these|the \d+)\b"
    r".*\b(?:different|same|certain|unique|distinct|exactly one)\b|\bnumbered\b.*\bleft\b|\bleft to right\b"
    r"|\b(?:clues|hints|puzzle|riddle|good luck)\b"
)
_ASKING = re.compile(
    r"^(?:(?:now|so|the question is|question) [,:] )?(?:who|which|what|"
    r"whose|where|can you|find|determine)\b(?!ever)"
)
_SPATIAL = re.compile(r"\b(?:(?:left|right) of|next to|neighbou?r)")
_NOT_ALONG_ROW = ("same", "either", "neither", "pairing", "distinct")


def read_clue(text: str, puzzle: Puzzle) -> Clue:
    return SentenceReader(puzzle).read(text)


def read_puzzle(lines: list[Line]) -> Puzzle:
    if sum(len(line.text) for line in lines) > MAX_CHARACTERS:
        raise InputError(f"a puzzle has at most {MAX_CHARACTERS:,} characters", lines[0].number)
    parts = layout.parts(lines)
    certain, prose, questions = _sorted_out(parts)
    if len(certain) > MAX_CLUES or len(prose) > 2 * MAX_CLUES:
        raise InputError(f"a puzzle has at most {MAX_CLUES:,} clues, not {max(len(certain), len(prose)):,}")
    question = " ".join(questions)
    warnings: list[str] = []
    categories = parts.categories
    if not categories:
        setting = [text for _, text in prose if certain or _is_setting(text)]
        clues = [text for _, text in certain or prose if text not in setting]
        categories, warnings = infer(clues, question, " ".join(setting))
    puzzle = Puzzle(tuple(categories), title=parts.title, question=question, place=_place(parts))
    texts, story, doubtful = _clue_texts(puzzle, parts, certain, prose)
    if len(texts) > MAX_CLUES:
        raise InputError(f"a puzzle has at most {MAX_CLUES:,} clues, not {len(texts):,}")
    if not texts and len(categories) < 2:
        raise InputError("found no clues")
    puzzle = _with_clues(replace(puzzle, story=" ".join(story)), texts)
    for text in doubtful[: MAX_CLUES - len(texts)]:
        warnings.append(f"This sentence of the story may be a clue, and is switched off: “{text}”")
        puzzle = replace(puzzle, clues=(*puzzle.clues, replace(read_clue(text, puzzle), enabled=False)))
    return replace(puzzle, warnings=tuple(warnings))


Sentence = tuple[Line, str]


def _sorted_out(parts: Parts) -> tuple[list[Sentence], list[Sentence], list[str]]:
    """The sentences that are set out as clues, the other statements, and the questions."""
    announced = parts.announced
    if any(line.listed for line in announced):
        last = max(line.number for line in announced if line.listed)
        announced = [
            line for line in announced if line.listed or (line.number < last and line.text[-1] != ":")
        ]
    elif announced:  # a paragraph after a block of clues is the story again
        block = next((at for at, line in enumerate(announced) if at and line.parted), len(announced))
        announced = announced[:block] if block > 2 else announced
    numbers = {line.number for line in announced or [line for line in parts.lines if line.listed]}
    certain: list[Sentence] = []
    prose, questions = [], []
    for line in parts.lines:
        pieces = layout.sentences(line.text)
        asked = [each for each in pieces if each.endswith("?") or _ASKING.match(" ".join(words(each[:80])))]
        questions += [re.sub(r"(?i)^(?:the )?question(?: [a-z ]{0,20}is)?[:,] *", "", each) for each in asked]
        pieces = [each for each in pieces if each not in asked]
        if line.number not in numbers or (pieces and all(map(_is_setting, pieces)) and not certain):
            prose += [(line, each) for each in pieces]
        elif pieces:
            certain += [(line, " ".join(pieces))] if line.listed else [(line, each) for each in pieces]
    return certain, prose, questions


def _is_setting(text: str) -> bool:
    return _SETTING.search(" ".join(words(text[:400]))) is not None


def _clue_texts(
    puzzle: Puzzle, parts: Parts, certain: list[Sentence], prose: list[Sentence]
) -> tuple[list[str], list[str], list[str]]:
    """The clues, the story, and the sentences of the story that might be clues after all."""
    reader = SentenceReader(puzzle)
    named = [_named(reader, text) for _, text in prose]
    if parts.announced and certain:
        is_clue = [line.listed and count > 1 for (line, _), count in zip(prose, named, strict=True)]
    elif certain:
        is_clue = [count > 1 and not _is_setting(text) for (_, text), count in zip(prose, named, strict=True)]
    else:
        is_clue = _run_of_clues(parts, prose, named)
    clues = sorted([*certain, *compress(prose, is_clue)], key=lambda each: each[0].number)
    story = [(text, count) for (_, text), flag, count in zip(prose, is_clue, named, strict=True) if not flag]
    doubtful = [text for text, count in story if count > 1]
    return [text for _, text in clues], [text for text, _ in story], doubtful


def _named(reader: SentenceReader, text: str) -> int:
    """How many values and positions the sentence names for certain; 0 if it names no value."""
    mentions = reader.mentions(tokenize(text[:2000]))
    likeliest = [min(each.choices, key=lambda item: (each.choices[item], item is None)) for each in mentions]
    items = set(filter(None, likeliest))
    return len(items) if any(item.category >= 0 for item in items) else 0


def _run_of_clues(parts: Parts, prose: list[Sentence], named: list[int]) -> list[bool]:
    """Where nothing marks the clues, they run from the first sentence that names a value to the last.

    A line of its own beside them, or between them and the categories, counts too.
    """
    plain = [
        count > 1 or not (_is_setting(text) or text.endswith(":"))
        for (_, text), count in zip(prose, named, strict=True)
    ]
    alone = [" ".join(line.text.split()) == text for line, text in prose]
    ends = [at for at, count in enumerate(named) if plain[at] and (count > 1 or (count and alone[at]))]
    if not ends:
        return [False] * len(prose)
    blocks, after_lists = _blocks(prose), parts.listed_until or float("inf")
    first, last = ends[0], ends[-1]
    return [
        plain[at]
        and (
            first <= at <= last
            or (blocks[at] == blocks[last] and at > last and (alone[at] or named[at] > 0))
            or (at < first and alone[at] and (blocks[at] == blocks[first] or line.number > after_lists))
        )
        for at, (line, _) in enumerate(prose)
    ]


def _blocks(prose: list[Sentence]) -> list[int]:
    """For each sentence, the number of its paragraph."""
    numbers = [0]
    for at, (line, _) in enumerate(prose):
        before = prose[at - 1][0] if at else line
        numbers.append(numbers[-1] + (before != line and (line.parted or line.number > before.number + 1)))
    return numbers[1:]


def _place(parts: Parts) -> str:
    """What the text calls its positions."""
    text = " ".join(line.text for line in parts.lines).casefold()
    counted = re.search(rf"\b(?:first|second|third|fourth|fifth|last|middle) ({PLACES})\b", text)
    return counted[1] if counted and counted[1] != "place" else "house" if "house" in text else "position"


def _with_clues(puzzle: Puzzle, texts: list[str]) -> Puzzle:
    """Read the clues as a grid puzzle's, unless they speak of a row."""
    lexicon = SentenceReader(puzzle).lexicon
    placelike = [at for at in range(len(puzzle.categories)) if lexicon.is_placelike(at)]
    ordered = scale_of(puzzle.categories[0].values).measure is not Measure.LISTED
    in_row = _read_all(puzzle, texts)
    statements = [each for rivals in in_row for each in rivals[0][1].statements]
    spatial = any(map(_is_along_row, statements)) or any(_SPATIAL.search(text.casefold()) for text in texts)
    placed = any(item.category == POSITION for each in statements for item in each.items)
    told = re.search(
        r"\bin a (?:row|line)\b|left to right|side by side|\d houses", " ".join(words(puzzle.story))
    )
    anchor: int | None
    if spatial and placelike:
        anchor = placelike[0]
    elif placed or (spatial and (told or not ordered)) or (told and not ordered):
        anchor = None
    else:
        anchor = 0
    puzzle = replace(puzzle, anchor=anchor, immediate=_is_immediate(texts))
    readings = in_row if anchor is None else _read_all(puzzle, texts)
    return _decided(puzzle, readings)


def _read_all(puzzle: Puzzle, texts: list[str]) -> list[list[tuple[float, Clue]]]:
    reader = SentenceReader(puzzle)
    return [reader.readings(text) for text in texts]


def _is_along_row(statement: Statement) -> bool:
    return statement.kind not in _NOT_ALONG_ROW and not KINDS[statement.kind].has_scale


def _is_immediate(texts: list[str]) -> bool:
    """A text that has "directly left", but never "somewhere", uses plain "to the left" loosely."""
    text = " ".join(texts).casefold()
    explicit = re.search(r"\b(?:immediate|direct|exact)(?:ly)? (?:to |on )?(?:the )?(?:left|right)", text)
    plain_on = re.search(r"(?<!ly) on the (?:left|right) of", text)
    return not explicit or plain_on is not None or "somewhere" in text


def _decided(puzzle: Puzzle, readings: list[list[tuple[float, Clue]]]) -> Puzzle:
    """Where sentences have rival readings, take them only if one choice stands out by giving one solution."""
    reader = SentenceReader(puzzle)
    clues = [
        rivals[0][1] if len(rivals) == 1 else reader.undecided([c for _, c in rivals]) for rivals in readings
    ]
    open_ = [at for at, rivals in enumerate(readings) if len(rivals) > 1]
    if open_ and all(rivals[0][1].statements for rivals in readings) and sum(map(len, readings)) <= MAX_CLUES:
        chosen = _well_posed(puzzle, readings) or clues
        note = "The words allow another reading; this one gives the puzzle exactly one solution."
        clues = [replace(c, note=note) if at in open_ and c.statements else c for at, c in enumerate(chosen)]
    return replace(puzzle, clues=tuple(clues))


def _well_posed(puzzle: Puzzle, readings: list[list[tuple[float, Clue]]]) -> list[Clue] | None:
    """The least doubtful choice of readings that has exactly one solution, if no other ties with it."""
    everything = tuple(clue for rivals in readings for _, clue in rivals)
    board = ClueSolver(replace(puzzle, clues=everything))
    switches = dict(zip(everything, board.switches.values(), strict=True))
    settled = [switches[rivals[0][1]] for rivals in readings if len(rivals) == 1]
    open_ = [rivals for rivals in readings if len(rivals) > 1]
    found: list[tuple[float, tuple[int, ...]]] = []
    queue: list[tuple[float, tuple[int, ...]]] = [(0, ())]  # partial choices, the least doubtful first
    for _ in range(_MOST_CHOICES):
        if not queue or (found and queue[0][0] > found[0][0]):
            break
        doubt, choice = heappop(queue)
        assumed = settled + [switches[rivals[at][1]] for rivals, at in zip(open_, choice, strict=False)]
        if len(choice) == len(open_):
            found += [(doubt, choice)] * (board.solver.count(assumed, 2) == 1)
        elif board.solver.solve(assumed):
            rivals = open_[len(choice)]
            for at, (more, _) in enumerate(rivals):
                heappush(queue, (doubt + more - rivals[0][0], (*choice, at)))
    else:
        return None
    if len(found) != 1:
        return None
    picks = iter(found[0][1])
    return [rivals[next(picks) if len(rivals) > 1 else 0][1] for rivals in readings]


def notes(puzzle: Puzzle) -> list[str]:
    """What a person should know about how the text was understood."""
    remarks = [
        f"Clue {at + 1}: {clue.note}" for at, clue in enumerate(puzzle.clues) if clue.active and clue.note
    ]
    return [*puzzle.warnings, *filter(None, [plain_note(puzzle)]), *remarks]


def plain_note(puzzle: Puzzle) -> str:
    plain = {at: each for at, clue in enumerate(puzzle.clues) for each in clue.statements if is_plain(each)}
    if not plain:
        return ""
    phrase = KINDS[plain[min(plain)].kind].title.removeprefix("is ")
    meaning = "immediately" if puzzle.immediate else "somewhere"
    return f"In {clue_numbers(plain)}, plain “{phrase}” is taken to mean {meaning}."
