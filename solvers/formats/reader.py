"""Open a formula of any format, recognised by its content."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from solvers.formats.dimacs import parse_dimacs
from solvers.formats.header import HEADER, parse_header
from solvers.formats.named import parse_named
from solvers.formats.optimum import with_optimum
from solvers.formats.text import clean, naming, read_blocks, split_blocks
from solvers.formats.wcnf import parse_wcnf
from solvers.formula import Formula
from solvers.progress import Progress, unwatched

_FIRST_STATEMENT = re.compile(r"^[ \t]*[^cC#%\s].*", re.MULTILINE)


def read(path: str | os.PathLike[str], progress: Progress = unwatched) -> Formula:
    """Read DIMACS CNF, weighted CNF, WCNF or named CNF. The path "-" is standard input.

    Raises InputError with the file, the line and the cause. Lesser faults are in the formula's `warnings`.
    """
    with naming(path):
        formula = _parse_blocks(read_blocks(path, progress), progress)
    if formula.weights is not None and formula.soft is None and path != "-":
        formula = with_optimum(formula, path)
    return replace(formula, source=os.fspath(path))


def parse(text: str, source: str = "", progress: Progress = unwatched) -> Formula:
    """The same for typed or pasted text."""
    with naming(source):
        return replace(_parse_blocks(split_blocks(text, progress), progress), source=source)


def has_header(text: str) -> bool:
    """Whether the text, or its beginning, says that it is a formula: by a `p` line or WCNF's `h` lines."""
    beginning = clean(text[: 2**20])
    return bool(HEADER.search(beginning) or re.search(r"(?im)^[ \t]*h[-0-9 \t]*[ \t]0[ \t]*$", beginning))


def _parse_blocks(blocks: Iterator[str], progress: Progress) -> Formula:
    seen: list[str] = []
    line = 1
    for block in blocks:
        seen.append(block)
        statement = _FIRST_STATEMENT.search(block)
        line += block.count("\n", 0, statement.start() if statement else None)
        if statement is None:
            continue
        if HEADER.match(statement[0]):
            header, body = parse_header(statement[0], line), chain([block[statement.end() :]], blocks)
            return (parse_wcnf if header.kind == "wcnf" else parse_dimacs)(header, body, line)
        if _is_weighted_clause(statement[0]):
            return parse_wcnf(None, chain([block[statement.start() :]], blocks), line)
        break
    return parse_named([*seen, *blocks], progress)


def _is_weighted_clause(line: str) -> bool:
    """Named CNF has no zeros, and a row of a Sudoku seldom has one only at its end."""
    words = re.sub(r"\s[cC#].*", "", line).split()
    return words[-1] == "0" and "0" not in words[1:-1] and bool(re.fullmatch(r"[hH]|[-+]?[\d.]+", words[0]))
