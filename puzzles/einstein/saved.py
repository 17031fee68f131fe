"""Our own text format. Each clue keeps its exact meaning, so a file never depends on the English reader."""

import re
from dataclasses import replace

from puzzles.einstein import notation
from puzzles.einstein.english.reader import read_clue
from puzzles.einstein.puzzle import MAX_CLUES, Category, Clue, Puzzle, check_category
from solvers.errors import InputError

VERSION = 1
HEADER = re.compile(r"^[ \t]*Einstein\s+puzzle,\s+format\s+(\d{1,9})[ \t]*$", re.IGNORECASE | re.MULTILINE)

_IMMEDIATE = {"immediately": True, "somewhere": False}
_FIELDS = ("title", "story", "question", "place", "ordered by", "left of", "table", "first is", "term")
_CLUE = re.compile(r"\d+\.(?:\s+|$)(\(off\)\s*)?(.*)", re.IGNORECASE)

Line = tuple[int, str]


def write(puzzle: Puzzle) -> str:
    fields = {
        "Title": puzzle.title,
        "Story": puzzle.story,
        "Question": puzzle.question,
        "Place": puzzle.place,
        "Ordered by": "" if puzzle.anchor is None else puzzle.categories[puzzle.anchor].name,
        "Left of": "" if puzzle.immediate else "somewhere",
        "Table": "round" if puzzle.ring else "",
        "First is": puzzle.order,
    }
    lines = [f"Einstein puzzle, format {VERSION}"]
    lines += [f"{key}: {_one_line(value)}" for key, value in fields.items() if value]
    lines += [f"Term: {notation.write_term(term, puzzle)}" for term in puzzle.terms]
    lines += ["", "Categories"]
    for category in puzzle.categories:
        values = ", ".join(notation.escape(value, ",") for value in category.values)
        lines.append(f"{notation.escape(category.name, ':#')}: {values}")
    lines += ["", "Clues"]
    for number, clue in enumerate(puzzle.clues, 1):
        text = re.sub(r"^(?=\\|\(off\))", r"\\", _one_line(clue.text), flags=re.IGNORECASE)
        lines.append(f"{number}. {'' if clue.enabled else '(off) '}{text}".rstrip())
        lines.append(f"   = {notation.write(clue, puzzle) if clue.statements else '?'}")
        if clue.note or clue.guessed:
            lines.append(f"   {'~' if clue.guessed else '!'} {_one_line(clue.note)}".rstrip())
    return "\n".join(lines) + "\n"


def parse(text: str, first_line: int = 1) -> Puzzle:
    """The one puzzle of a text that starts with the header."""
    numbered = [(number, line.strip()) for number, line in enumerate(text.split("\n"), first_line)]
    (top, header), *lines = [(number, line) for number, line in numbered if line and line[0] != "#"]
    version = HEADER.match(header)
    if not version or int(version[1]) != VERSION:
        raise InputError(f"this version of satgui reads only “Einstein puzzle, format {VERSION}”", top)
    sections: dict[str, list[Line]] = {"fields": [], "categories": [], "clues": []}
    section = sections["fields"]
    for number, line in lines:
        if (heading := line.casefold().removesuffix(":")) in ("categories", "clues"):
            section = sections[heading]
        else:
            section.append((number, line))
    puzzle = _with_fields(_bare_puzzle(sections["categories"], top), sections["fields"])
    return replace(puzzle, clues=_clues(sections["clues"], puzzle))


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _bare_puzzle(lines: list[Line], top: int) -> Puzzle:
    if not lines:
        raise InputError("no categories are listed under a line “Categories”", top)
    categories: list[Category] = []
    for number, line in lines:
        name, *rest = notation.split_at(line, ":")
        try:
            if not rest:
                raise InputError("a category is written “Name: value, value, value”")
            values = tuple(map(notation.unescape, notation.split_at(":".join(rest), ",")))
            categories.append(Category(notation.unescape(name), values))
            check_category(categories[-1], len(categories[0].values))
            puzzle = Puzzle(tuple(categories))
        except InputError as error:
            raise InputError(error.cause, number) from None
    return puzzle


def _with_fields(puzzle: Puzzle, lines: list[Line]) -> Puzzle:
    names = [category.name.casefold() for category in puzzle.categories]
    for number, line in lines:
        key, _, value = map(_one_line, line.partition(":"))
        match key.casefold():
            case "title":
                puzzle = replace(puzzle, title=value)
            case "story":
                puzzle = replace(puzzle, story=value)
            case "question":
                puzzle = replace(puzzle, question=value)
            case "place":
                puzzle = replace(puzzle, place=value or puzzle.place)
            case "ordered by":
                if value.casefold() not in names:
                    raise InputError(f"there is no category “{value}” to order by", number)
                puzzle = replace(puzzle, anchor=names.index(value.casefold()))
            case "left of":
                if value.casefold() not in _IMMEDIATE:
                    raise InputError("“Left of” is either “immediately” or “somewhere”", number)
                puzzle = replace(puzzle, immediate=_IMMEDIATE[value.casefold()])
            case "table":
                if value.casefold() != "round":
                    raise InputError("“Table” can only be “round”", number)
                puzzle = replace(puzzle, ring=True)
            case "first is":
                puzzle = replace(puzzle, order=value)
            case "term":
                try:
                    puzzle = replace(puzzle, terms=(*puzzle.terms, notation.parse_term(value, puzzle)))
                except InputError as error:
                    raise InputError(error.cause, number) from None
            case _:
                raise InputError(f"“{key[:40]}” is not a field; they are {', '.join(_FIELDS)}", number)
    return puzzle


def _clues(lines: list[Line], puzzle: Puzzle) -> tuple[Clue, ...]:
    clues: list[Clue] = []
    given: set[int] = set()  # the clues whose meaning the file states
    for number, line in lines:
        if start := _CLUE.fullmatch(line):
            if len(clues) == MAX_CLUES:
                raise InputError(f"a puzzle has at most {MAX_CLUES:,} clues", number)
            clues.append(Clue(_one_line(start[2]).removeprefix("\\"), enabled=not start[1]))
        elif line[0] in "!~" and clues:
            clues[-1] = replace(clues[-1], note=_one_line(line[1:]), guessed=line[0] == "~")
        elif line[0] == "=" and clues and len(clues) - 1 not in given:
            given.add(len(clues) - 1)
            if line[1:].strip() != "?":
                try:
                    statements, joiner = notation.parse(line[1:], puzzle)
                except InputError as error:
                    raise InputError(error.cause, number) from None
                clues[-1] = replace(clues[-1], statements=statements, joiner=joiner)
        else:
            raise InputError("expected a numbered clue, or one line “= meaning” under it", number)
    return tuple(
        clue if index in given else replace(read_clue(clue.text, puzzle), enabled=clue.enabled)
        for index, clue in enumerate(clues)
    )
