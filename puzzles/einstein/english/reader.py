"""A whole puzzle from English, as a draft that shows how each sentence was taken and can be corrected."""

from collections.abc import Iterator
from dataclasses import replace

from puzzles.einstein.english import categories as finding
from puzzles.einstein.english.draft import Corrections, Draft, Drafter
from puzzles.einstein.english.passages import Role, is_setting, passages
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.puzzle import MAX_CLUES, Category, Clue, Puzzle
from puzzles.einstein.scales import Measure, scale_of
from puzzles.einstein.wording import clue_numbers, plain_note
from solvers.errors import InputError
from solvers.progress import Progress, unwatched

MAX_CHARACTERS = 200_000  # of one puzzle


def read_clue(text: str, puzzle: Puzzle) -> Clue:
    return SentenceReader(puzzle).read(text)


def read_puzzle(text: str, progress: Progress = unwatched) -> Puzzle:
    found = draft(text, progress=progress)
    if found.puzzle is None:
        raise found.problem or InputError("there is no puzzle in this text")
    return found.puzzle


def draft(text: str, corrections: Corrections | None = None, progress: Progress = unwatched) -> Draft:
    """Never fails: where there is no puzzle yet, the draft says why."""
    corrections = corrections or Corrections()
    if len(text) > MAX_CHARACTERS:
        return Draft(text, (), problem=InputError(f"a puzzle has at most {MAX_CHARACTERS:,} characters"))
    laid_out = passages(text)
    try:
        listing = finding.find_lists(laid_out)
    except InputError as error:
        if corrections.categories is None:
            return Draft(text, tuple(laid_out), problem=error)
        listing = finding.Listing(laid_out)
    listing.passages = [
        replace(each, role=corrections.roles.get(each.start, each.role)) for each in listing.passages
    ]

    def read(categories: list[Category], guessed: list[str]) -> Draft:
        try:
            return Drafter(text, listing, categories, guessed, corrections, progress).draft()
        except InputError as error:
            return Draft(text, tuple(listing.passages), tuple(categories), problem=error)

    drafts = []
    for categories, guessed in _category_sets(listing, corrections):
        drafts.append(read(categories, guessed))
        if not _shortfall(drafts[-1])[0]:
            if _is_whole(drafts[-1]):
                break
            continue  # what it left out may be the values of another category
        if listing.explicit and not corrections.categories and _adds_words(categories, listing):
            drafts.pop()  # only a solution shows that the lists left a whole category out
        # Where the clues give only some of the prices, one run of them may solve the puzzle.
        runs = [] if corrections.categories else _completed(categories, listing)
        tried = [read(whole, [*guessed, *added]) for whole, added in runs]
        solved = [each for each in tried if not _shortfall(each)[0]]
        if len(solved) == 1:
            return solved[0]
        if len(tried) == 1 and not (listing.explicit and _adds_words(categories, listing)):
            drafts += tried
    return min(drafts, key=_shortfall)


def _is_whole(found: Draft) -> bool:
    return found.puzzle is not None and all(clue.active and not clue.guessed for clue in found.puzzle.clues)


def _adds_words(categories: list[Category], listing: finding.Listing) -> bool:
    added = categories[len(listing.categories) :]
    return any(scale_of(each.values).measure is Measure.LISTED for each in added)


def _completed(
    categories: list[Category], listing: finding.Listing
) -> list[tuple[list[Category], list[str]]]:
    """The categories with the gaps in an ordered one filled, in each possible way; and the values added."""
    size = max([listing.size or 0, *(len(each.values) for each in categories)])
    clues = [each.text for each in listing.passages if each.role in (Role.CLUE, Role.STORY)]
    for at, category in enumerate(categories):
        if len(category.values) < size and (runs := finding.completions(category, size, clues)):
            return [
                ([*categories[:at], run, *categories[at + 1 :]], list(run.values) if len(runs) > 1 else [])
                for run in runs
            ]
    return []


def _shortfall(found: Draft) -> tuple[int, int]:
    """Less for a draft that is solved, and then for one that makes sense of more values."""
    if found.puzzle is None:
        return 2, 0
    meanings = (*found.puzzle.clues, *found.likely.values())
    return int(not found.solved or bool(found.puzzle.unread)), -sum(
        item.category >= 0 for clue in meanings for item in clue.items
    )


def _category_sets(
    listing: finding.Listing, corrections: Corrections
) -> Iterator[tuple[list[Category], list[str]]]:
    """The categories to try, each time with the values whose category is a guess."""
    if corrections.categories is not None:
        yield list(corrections.categories), []
        return
    complete = listing.categories and all(len(each.values) == listing.size for each in listing.categories)
    if complete:
        yield listing.categories, []
    prose = [each for each in listing.passages if each.role in (Role.STORY, Role.CLUE) and not each.heading]
    marked = [each for each in prose if each.role is Role.CLUE and not is_setting(each.text)]
    clues = (marked or [each for each in prose if not is_setting(each.text)])[:MAX_CLUES]
    story = [
        each.text
        for each in listing.passages
        if each not in clues and each.role is not Role.ANSWER and not each.heading
    ]
    found, guessed = finding.with_discovered(listing, [each.text for each in clues], story)
    if found != listing.categories or not complete:
        yield found, guessed
    if listing.categories and found != listing.categories and not complete:
        yield listing.categories, []


def notes(puzzle: Puzzle) -> list[str]:
    """What a person should know about how the text was understood."""
    remarks = [
        f"Clue {at + 1}: {clue.note}" for at, clue in enumerate(puzzle.clues) if clue.active and clue.note
    ]
    return [
        *filter(None, [guess_note(puzzle)]),
        *puzzle.warnings,
        *filter(None, [plain_note(puzzle), order_note(puzzle)]),
        *remarks,
    ]


def guess_note(puzzle: Puzzle) -> str:
    return (
        f"The solution is not sure: it rests on a guess at {clue_numbers(puzzle.guesses)}."
        if puzzle.guesses
        else ""
    )


def order_note(puzzle: Puzzle) -> str:
    if puzzle.ring:
        return "The seats are numbered clockwise round a table, and everyone faces the middle."
    return (
        f"Each {puzzle.place} is {puzzle.order} than the next."
        if puzzle.order not in ("", "better") and puzzle.anchor is None
        else ""
    )
