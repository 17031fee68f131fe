"""Telling named CNF, comma-separated clauses and typed logic apart. None of them says which it is."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from solvers.errors import InputError
from solvers.formats.header import without_fractions
from solvers.formats.named import KNUTH_COMMENT, is_name, parse_named, refuse_header, signed_name
from solvers.formats.operators import COMMON_NAMES, V, might_be_logic
from solvers.formats.text import quoted
from solvers.formula import Formula
from solvers.logic.parser import parse_logic
from solvers.logic.spelling import C_COMMENT, NEGATIONS, OPERATOR_WORDS
from solvers.logic.translation import translate
from solvers.progress import Progress

_COMMENT = re.compile(rf"^[ \t]*{C_COMMENT}|#(?<!\S#).*|^```\w*$", re.MULTILINE)
_SEPARATOR = re.compile(r"[,;](?![^()\[\]{}\n]*[)\]}])")  # not the comma of at(1,2)
_TABLE = re.compile(r"[-+\d.eE,;\s]*")
_ERROR_CELL = re.compile(r"#(N/A|DIV/0!|[A-Z]{3,5}[!?])")
_KEYWORDS = OPERATOR_WORDS | {"v"}
_LINES_SAMPLED = 200


def parse_headerless(blocks: Sequence[str], conversion: str, progress: Progress) -> Formula:
    """Logic if it may have an operator and it parses; otherwise clauses, if they are beyond doubt."""
    bare = [_COMMENT.sub("", block) for block in blocks]
    if all(map(_TABLE.fullmatch, bare)) and any(re.search(r"\de[-+]", block, re.I) for block in bare):
        blocks = bare = [_whole_numbers(block) for block in blocks]  # the + of 1e+00 is no "or"
    operators = _operators(bare)
    if not operators:
        return _parse_clauses(blocks, bare, progress)
    try:
        script = parse_logic("".join(blocks), progress)
    except InputError as error:
        return _instead_of_logic(error, blocks, bare, progress)
    if all(re.fullmatch(r"\w+'+", name) for name in operators):
        return _with_primes(translate(script, conversion, progress), blocks, progress)
    return translate(script, conversion, progress)


def parse_separated(blocks: Sequence[str], progress: Progress, is_chosen: bool) -> Formula:
    """A clause a line, with commas or semicolons between its literals, as a spreadsheet saves it."""
    spaced = [without_fractions(_SEPARATOR.sub(" ", block).replace('"', "")) for block in blocks]
    for block in blocks:
        if cell := _ERROR_CELL.search(block):
            raise InputError(f"a cell holds the spreadsheet's error {cell[0]}")
    rows = [
        words for block in spaced for line in _COMMENT.sub("", block).split("\n") if (words := line.split())
    ]
    if rows and all(words[-1] == "0" for words in rows):
        spaced = [re.sub(r"(?m)(?<=\S)[ \t]+0[ \t]*$", "", block) for block in spaced]
    is_numeric = [all(signed_name(word)[0].isdigit() for word in words) for words in rows]
    if len(rows) > 1 and not is_numeric[0] and all(is_numeric[1:]):
        raise InputError(
            "the first line looks like the headings of columns; remove it, or use --format counted"
        )
    formula = parse_named(spaced, progress, is_chosen)
    odd = [name for name in formula.names or () if not (name.isascii() and name.isdigit())]
    if odd and not is_chosen and 2 * sum(is_numeric) >= len(rows) and len(odd) < formula.variables:
        raise InputError(f"{quoted(odd[0])} stands among numbers; --format csv reads it as a name")
    warning = (
        "each line was read as a clause, with 'or' for its commas; "
        "--format logic reads them as 'and', and --format named as parts of names"
    )
    return replace(
        formula, format="csv", warnings=formula.warnings if is_chosen else (warning, *formula.warnings)
    )


def is_logic(text: str) -> bool:
    """Whether a text begins as typed logic beyond doubt, and so is no puzzle."""
    sample = "\n".join(text[: 2**16].split("\n")[:_LINES_SAMPLED])
    with suppress(InputError):
        return bool(
            _operators([_COMMENT.sub("", sample)])
            and parse_logic(sample)
            and re.search(r"[^\W\d]|\[", sample)
        )
    return False


def is_mostly_logic(text: str) -> bool:
    """Whether most of a text's first lines have operators, even if it has mistakes."""
    lines = [line for line in _COMMENT.sub("", text[: 2**16]).split("\n") if line.strip()][:_LINES_SAMPLED]
    with_operators = [line for line in lines if _operators([line]) and not _is_prose(line)]
    return bool(with_operators) and len(with_operators) >= sum(len(line.split()) > 1 for line in lines) / 2


def _whole_numbers(block: str) -> str:
    return "".join(map(without_fractions, re.split("([,;])", block)))


def _is_prose(line: str) -> bool:
    """Three plain words in a row, and no sign that only logic has."""
    plain = "".join("w" if word.isalpha() and word.lower() not in _KEYWORDS else " " for word in line.split())
    return "www" in plain and not re.search("[∧∨¬→↔&|]|[-=]>", line)


def _operators(blocks: Sequence[str]) -> set[str]:
    """The words, without their signs, that might be logic. `v` is a name if it is signed, first or last."""
    words: set[str] = set()
    for block in blocks:
        words.update(block.split())
    found = {name for word in words if not word.isdigit() and might_be_logic(name := signed_name(word)[0])}
    for v in words.intersection(V):
        edge = re.compile(rf"^[ \t]*{v}(?!\S)|(?<!\S){v}[ \t]*$", re.MULTILINE)
        if words.isdisjoint(sign + v for sign in f"{NEGATIONS}+") and not any(map(edge.search, blocks)):
            found.add(v)
    return found


def _parse_clauses(blocks: Sequence[str], bare: Sequence[str], progress: Progress) -> Formula:
    """Commas separate literals unless spaces do so too, as in `1,1 -1,2`."""
    if any(("," in block or ";" in block) and _SEPARATOR.search(block) for block in bare):
        cells = (cell for block in bare for line in block.split("\n") for cell in _SEPARATOR.split(line))
        if all(len(cell.split()) <= 1 for cell in cells):
            return parse_separated(blocks, progress, is_chosen=False)
    return parse_named(blocks, progress)


def _instead_of_logic(
    error: InputError, blocks: Sequence[str], bare: Sequence[str], progress: Progress
) -> Formula:
    """Named CNF, if it has a clause that logic cannot have meant; otherwise the more helpful error."""
    refuse_header(blocks)
    bare = [KNUTH_COMMENT.sub("", block) for block in bare]
    if not _operators(bare):
        return _parse_clauses(blocks, bare, progress)
    try:
        formula = parse_named(blocks, progress)
    except InputError as other:
        is_grid = "row of cells" in other.cause or "Sudoku" in other.cause
        if is_grid or (not is_mostly_logic("".join(blocks[:2])) and (other.line or 0) >= (error.line or 0)):
            raise
        raise error from None
    negated = {formula.variable_name(-literal - 1) for literal in np.unique(formula.literals) if literal < 0}
    keywords = _KEYWORDS - {name.lower() for name in (*negated, *COMMON_NAMES)}
    if not any(_has_neighbours(line, keywords) for block in bare for line in block.split("\n")):
        raise error
    doubts = [
        f"'{v}' was read as a name, not as 'or', since {error} (as typed logic)"
        for v in _operators(bare) & {*V}
    ]
    return replace(formula, warnings=(*doubts, *formula.warnings))


def _has_neighbours(line: str, keywords: Collection[str]) -> bool:
    """Whether two names stand side by side."""
    is_operand = [word.lower() not in keywords and is_name(signed_name(word)[0]) for word in line.split()]
    return any(map(all, pairwise(is_operand)))


def _with_primes(logic: Formula, blocks: Sequence[str], progress: Progress) -> Formula:
    """Lines such as x' are both named CNF and logic. Whoever negates with - hardly does so with ' as well."""
    with suppress(InputError):
        named = parse_named(blocks, progress)
        if (named.literals < 0).any():
            return replace(named, warnings=(*named.warnings, "--format logic reads ' as 'not'"))
        return replace(
            logic, warnings=(*logic.warnings, "' was read as 'not'; --format named keeps it in names")
        )
    return logic
