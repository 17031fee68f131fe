"""Formulas for outside solvers, their answers, and other people's encodings of Sudoku."""

import re
from dataclasses import replace

import numpy as np

from puzzles.sudoku.builder import Builder
from puzzles.sudoku.encode import Encoding, cell_variables, encode, literal, placement
from puzzles.sudoku.model import SIZES, classic, empty
from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats import writer
from solvers.formats.answers import parse_answer
from solvers.formula import Formula

_NAME = re.compile(r"([1-9])([1-9])([1-9])|r([1-9][0-9]?)c([1-9][0-9]?)_is_([0-9A-Z]{1,2})")


def dimacs(encoding: Encoding) -> str:
    about = f"Sudoku, {encoding.puzzle.rules.description}. {encoding.note}"
    return writer.dimacs(encoding.formula, about)


def named_cnf(encoding: Encoding) -> str:
    return writer.named_cnf(_with_short_names(encoding))


def read_answer(text: str, encoding: Encoding) -> Array:
    """`v` lines for the DIMACS export, or a `.sol` file for the named one, as `Encoding.values`."""
    if encoding.formula.variables < encoding.puzzle.size**3:
        encoding = encode(encoding.puzzle)
    return encoding.values(parse_answer(text, _with_short_names(encoding)))


def is_named_after_cells(text: str) -> bool:
    """Whether a text starts like a named CNF, or a `.sol` file, of a Sudoku."""
    lines = [line for line in text[:2048].splitlines() if not line.lstrip().startswith("#")]
    words = " ".join(lines).split()[:-1]
    return len(words) > 2 and all(_NAME.fullmatch(word.removeprefix("-")) for word in words)


def adopt(formula: Formula) -> Encoding:
    """A formula whose names speak of cells, as 357 and r3c5_is_7 do, with its unit clauses as givens."""
    names = formula.names or ()
    matches = {index: found for index, name in enumerate(names) if (found := _NAME.fullmatch(name))}
    places = {index: [part for part in found.groups() if part] for index, found in matches.items()}
    symbols = sorted({symbol for _, _, symbol in places.values()}, key=lambda symbol: (len(symbol), symbol))
    size = len(symbols)
    if size not in SIZES or any(max(int(row), int(column)) > size for row, column, _ in places.values()):
        raise InputError("the formula's variables are not named after a Sudoku's cells, as 357 or r3c5_is_7")
    letters = "".join(symbols)
    board = replace(empty(classic(size)), symbols="" if letters.isdigit() else letters[:size])

    builder = Builder(sequential=False)
    numbers = np.zeros(formula.variables + 1, np.int32)
    for index, (row, column, symbol) in places.items():
        numbers[index + 1] = literal(size, (int(row) - 1) * size + int(column) - 1, symbols.index(symbol) + 1)
    others = [index for index in range(formula.variables) if index not in places]
    cell_variables(builder, board, size * size if others else -(-int(numbers.max()) // size))
    numbers[np.array(others, int) + 1] = builder.variables((names[i], f"¬{names[i]}", ()) for i in others)
    literals = np.sign(formula.literals) * numbers[np.abs(formula.literals)]
    renamed = replace(
        builder.formula(), literals=literals, starts=formula.starts, labels=None, source=formula.source
    )
    units = literals[formula.starts[:-1][np.diff(formula.starts) == 1]].tolist()
    givens = dict(placement(size, unit) for unit in units if 0 < unit <= size**3)
    return Encoding(board.with_givens(givens), renamed, None, builder.homes, np.zeros(0, np.int32))


def _with_short_names(encoding: Encoding) -> Formula:
    """Row, column and digit as one number, as courses on SAT write it, where each is one figure."""
    formula, size = encoding.formula, encoding.puzzle.size
    if size > 9:
        return formula
    figures = range(1, size + 1)
    short = [f"{row}{column}{digit}" for row in figures for column in figures for digit in figures]
    return replace(formula, names=[*short, *(formula.names or ())[len(short) :]][: formula.variables])
