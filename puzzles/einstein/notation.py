"""What a clue means, as one exact line: `[Brit] goes with [red]`. Saved files hold it; users may type it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache

from puzzles.einstein.kinds import KINDS, resolved
from puzzles.einstein.puzzle import POSITION, Clue, Item, Joiner, Puzzle, Statement, Term
from solvers.errors import InputError

MAX_STATEMENTS = 50

Span = tuple[str, Item | int | None]  # a piece of a line, and the item or category that it names

_BRACKETS = re.compile(r"\[((?:\\.|[^\\\]])*)\]")
_BLANK = re.compile(r"{(\w+)}")


def escape(name: str, special: str) -> str:
    return re.sub(f"[{re.escape(special)}\\\\]", lambda match: "\\" + match[0], name)


def unescape(text: str) -> str:
    return " ".join(re.sub(r"\\(.)", r"\1", text).split())


def split_at(text: str, separator: str) -> list[str]:
    """The still escaped parts between the separators that are not escaped."""
    parts = [""]
    for piece in re.findall(r"\\.?|.", text):
        if piece == separator:
            parts.append("")
        else:
            parts[-1] += piece
    return parts


def number_text(amount: Fraction) -> str:
    decimal = Decimal(amount.numerator) / amount.denominator
    return f"{decimal:f}" if decimal == amount else str(amount)


def spans(clue: Clue, puzzle: Puzzle) -> list[Span]:
    """The meaning for people to read, with plain "left of" spelled out."""
    statements = [resolved(statement, puzzle) for statement in clue.statements]
    return [
        (re.sub(r"\b1 (place|step)s", r"1 \1", text), named) if named is None else (text, named)
        for text, named in _spans(statements, clue.joiner, puzzle)
    ]


def describe(clue: Clue, puzzle: Puzzle) -> str:
    return "".join(text for text, _ in spans(clue, puzzle))


def write(clue: Clue, puzzle: Puzzle) -> str:
    pieces = _spans(list(clue.statements), clue.joiner, puzzle)
    return "".join(text if named is None else f"[{_reference(named, puzzle)}]" for text, named in pieces)


def parse(line: str, puzzle: Puzzle) -> tuple[tuple[Statement, ...], Joiner]:
    references = iter(_BRACKETS.findall(line))
    parts = re.split(
        r" ?; ?(and|or else|or) ", " ".join(_BRACKETS.sub("@", line).casefold().split()).rstrip(".")
    )
    if len(set(parts[1::2])) > 1:
        raise InputError("a clue joins its parts with only one of “and”, “or” and “or else”")
    joiner = Joiner(parts[1]) if len(parts) > 1 else Joiner.AND
    shapes = [
        (shape, at > 0) for part in parts[::2] for at, shape in enumerate(part.split(f", {joiner.inner} "))
    ]
    if len(shapes) > MAX_STATEMENTS:
        raise InputError(f"a clue has at most {MAX_STATEMENTS} parts")
    return tuple(replace(_statement(shape, references, puzzle), tied=tied) for shape, tied in shapes), joiner


def write_term(term: Term, puzzle: Puzzle) -> str:
    return f"{escape(term.words, '=')} = {', '.join(f'[{_reference(item, puzzle)}]' for item in term.items)}"


def parse_term(line: str, puzzle: Puzzle) -> Term:
    words, *rest = split_at(line, "=")
    listing = "=".join(rest)
    if not unescape(words) or not re.fullmatch(r"\s*@(\s*,\s*@)*\s*", _BRACKETS.sub("@", listing)):
        raise InputError("a term is written “women = [Ann], [Di]”")
    return Term(unescape(words), tuple(_item(each, puzzle) for each in _BRACKETS.findall(listing)))


def _spans(statements: list[Statement], joiner: Joiner, puzzle: Puzzle) -> Iterator[Span]:
    for index, statement in enumerate(statements):
        kind = KINDS[statement.kind]
        form = kind.denial if statement.negated and kind.denial else kind.form
        *others, last = (f"{{{at}}}" for at in range(len(statement.items)))
        form = form.replace("{all}", f"{', '.join(others)} and {last}")
        form = form.replace("{rest}", ", ".join([*others[1:], last]))
        form = form.replace("{n}", number_text(statement.amount or Fraction()))
        if index:
            form = f", {joiner.inner} {form}" if statement.tied else f"; {joiner} {form}"
        for at, piece in enumerate(_BLANK.split(form)):
            if at % 2 == 0:
                yield piece, None
            elif piece.isdigit():
                yield puzzle.label(statement.items[int(piece)]), statement.items[int(piece)]
            elif statement.scale is not None:
                yield puzzle.categories[statement.scale].name, statement.scale


def _reference(named: Item | int, puzzle: Puzzle) -> str:
    if isinstance(named, int):
        return escape(puzzle.categories[named].name, ":]#")
    if named.category == POSITION:
        return f"#{named.value + 1}"
    value = escape(puzzle.name(named), ":]#")
    return f"{_reference(named.category, puzzle)}: {value}" if puzzle.is_shared(named) else value


@cache
def _patterns() -> list[tuple[re.Pattern[str], str, bool, list[str]]]:
    blanks = {"n": r"(\d{1,30}(?:\.\d{1,30}|/[1-9]\d{0,30})?)", "all": "@(?:, @)* and @", "rest": "@(?:, @)*"}
    patterns = []
    for name, kind in KINDS.items():
        for negated, form in ((False, kind.form), (True, kind.denial)):
            if form:
                pattern = _BLANK.sub(lambda blank: blanks.get(blank[1], "@"), form)
                patterns.append((re.compile(pattern), name, negated, _BLANK.findall(form)))
    return patterns


def _statement(shape: str, references: Iterator[str], puzzle: Puzzle) -> Statement:
    for pattern, name, negated, blanks in _patterns():
        if match := pattern.fullmatch(shape):
            slots = (
                ["item"] * shape.count("@") if KINDS[name].arity is None else [b for b in blanks if b != "n"]
            )
            filled = [(slot, next(references, "")) for slot in slots]
            items = tuple(_item(text, puzzle) for slot, text in filled if slot != "scale")
            scale = next((_category(text, puzzle) for slot, text in filled if slot == "scale"), None)
            if len(items) > len(puzzle.items()):
                raise InputError("the list is longer than the puzzle has values")
            return Statement(name, items, negated, Fraction(match[1]) if "n" in blanks else None, scale)
    raise InputError(f"“{shape[:80].replace('@', '[…]')}” is not one of the forms of a clue")


def _category(reference: str, puzzle: Puzzle) -> int:
    for index, category in enumerate(puzzle.categories):
        if category.name.casefold() == unescape(reference).casefold():
            return index
    raise InputError(f"there is no category “{unescape(reference)}”")


def _item(reference: str, puzzle: Puzzle) -> Item:
    if position := re.fullmatch(r"\s*#([0-9]{1,4})\s*", reference):
        if not 1 <= int(position[1]) <= puzzle.size:
            raise InputError(f"there is no position {position[1]}")
        return Item(POSITION, int(position[1]) - 1)
    *qualifier, value = split_at(reference, ":")
    name = unescape(value)
    candidates = puzzle.items(_category(":".join(qualifier), puzzle) if qualifier else None)
    found = [item for item in candidates if puzzle.name(item).casefold() == name.casefold()]
    if len(found) > 1:
        example = f"[{_reference(found[0], puzzle)}]"
        raise InputError(f"“{name}” is in more than one category; write, for example, {example}")
    if not found:
        raise InputError(f"there is no value “{name}”")
    return found[0]
