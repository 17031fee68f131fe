"""Open a formula of any format, recognised by its content."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from solvers.errors import InputError, ParameterError
from solvers.formats import headerless
from solvers.formats.dimacs import parse_dimacs
from solvers.formats.foreign import refuse_foreign
from solvers.formats.header import HEADER, parse_header
from solvers.formats.named import parse_named
from solvers.formats.optimum import with_optimum
from solvers.formats.text import clean, naming, read_blocks, split_blocks
from solvers.formats.wcnf import parse_numbers, parse_wcnf
from solvers.formula import Formula
from solvers.logic.parser import parse_logic
from solvers.logic.translation import translate
from solvers.progress import Progress, unwatched

FORMATS = {
    "auto": "Automatic",
    "logic": "Typed logic",
    "named": "Named CNF",
    "csv": "Clauses with commas",
    "counted": "Clauses below counts",
    "cnf": "DIMACS CNF",
    "mwcnf": "Weighted CNF",
    "wcnf": "WCNF",
}
CONVERSIONS = {"auto": "Automatic", "distribution": "Distribution", "tseitin": "Tseitin's method"}

_FIRST_STATEMENT = re.compile(r"^[ \t]*[^cC#%\s].*", re.MULTILINE)
_NUMBERS = re.compile(r"(?:[hH]|[-+–—]?[\d.]+(?:[eE]\+?\d+)?)(?: [-+–—]?[\d.]+)*")
_ENDED = re.compile(r"^[-\d \t]*(?<!\S)0[ \t]*$", re.MULTILINE)


def read(
    path: str | os.PathLike[str],
    progress: Progress = unwatched,
    *,
    format: str = "auto",
    conversion: str = "auto",
) -> Formula:
    """Read DIMACS CNF, weighted CNF, WCNF, named CNF or typed logic. The path "-" is standard input.

    `format` settles a file that has two readings, and `conversion` says how typed logic becomes CNF.
    Raises InputError with the file, the line and the cause. Lesser faults are in the formula's `warnings`.
    """
    with naming(path):
        formula = _parse_blocks(read_blocks(path, progress), format, conversion, progress)
    if formula.weights is not None and formula.soft is None and path != "-":
        formula = with_optimum(formula, path)
    return replace(formula, source=os.fspath(path))


def parse(
    text: str,
    source: str = "",
    progress: Progress = unwatched,
    *,
    format: str = "auto",
    conversion: str = "auto",
) -> Formula:
    """The same for typed or pasted text."""
    with naming(source):
        return replace(
            _parse_blocks(split_blocks(text, progress), format, conversion, progress), source=source
        )


def has_header(text: str) -> bool:
    """Whether the text, or its beginning, says that it is a formula: by a `p` line or WCNF's `h` lines."""
    beginning = clean(text[: 2**20])
    return bool(HEADER.search(beginning) or re.search(r"(?im)^[ \t]*h[-0-9 \t]*[ \t]0[ \t]*$", beginning))


def _parse_blocks(blocks: Iterator[str], format: str, conversion: str, progress: Progress) -> Formula:
    for what, value, choices in (("format", format, FORMATS), ("conversion", conversion, CONVERSIONS)):
        if value not in choices:
            raise ParameterError(f"the {what} {value!r} is not one of {', '.join(choices)}")
    if format == "logic":
        return translate(parse_logic("".join(blocks), progress), conversion, progress)
    if format == "named":
        return parse_named(list(blocks), progress, is_chosen=True)
    if format == "csv":
        return headerless.parse_separated(list(blocks), progress, is_chosen=True)
    if format == "counted":
        return _parse_counted("".join(blocks), progress)

    seen: list[str] = []
    line = 1
    for block in blocks:
        seen.append(block)
        statement = _FIRST_STATEMENT.search(block)
        line += block.count("\n", 0, statement.start() if statement else None)
        if statement is None:
            continue
        if HEADER.match(statement[0]):
            header, body = parse_header(statement[0], line, format), chain([block[statement.end() :]], blocks)
            return (parse_wcnf if header.kind == "wcnf" else parse_dimacs)(header, body, line)
        if format != "auto" or _is_ended_clause(statement[0]):
            return parse_numbers(chain([block[statement.start() :]], blocks), line, format)
        break
    seen += blocks
    refuse_foreign("".join(seen[:1] if sum(map(len, seen)) > 2**20 else seen))
    return headerless.parse_headerless(seen, conversion, progress)


def _is_ended_clause(line: str) -> bool:
    """Named CNF has no zeros. A row of a Sudoku may end with one, but then seldom has no other, or a sign."""
    words = re.sub(r"\s[cC#].*", "", line).split()
    is_plain = "0" not in words[1:-1] or "-" in line
    return words[-1] == "0" and is_plain and bool(_NUMBERS.fullmatch(" ".join(words)))


def _parse_counted(text: str, progress: Progress) -> Formula:
    """Clauses, with or without zeros or commas, below a line of counts or headings."""
    first = re.search(r"^[ \t]*(?![cC][ \t]|[cC]$|#)\S.*", text, re.MULTILINE)
    if first is None:
        raise InputError("there is no formula here: no counts and no clause")
    rest = text[: first.start()] + text[first.end() :]
    if _ENDED.search(rest):
        formula = parse_numbers([rest], 1, "cnf")
    else:
        formula = headerless.parse_separated([rest], progress, is_chosen=True)
    counts = re.findall(r"\d+", first[0])
    warnings = list(formula.warnings)
    if len(counts) > 1 and re.fullmatch(r"[\d\s,;]+", first[0]) and str(formula.clauses) not in counts:
        warnings.append(f"no count on the first line is that of the {formula.clauses:,} clauses")
    return replace(formula, format="counted", warnings=tuple(warnings))
