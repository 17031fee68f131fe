"""WCNF, the MaxSAT Evaluation's format, with a header or with `h` for hard clauses."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats import limits
from solvers.formats.dimacs import Spans, check_total, clause_spans, count_variables, dimacs_of
from solvers.formats.header import Header
from solvers.formats.numbers import MARK, Numbers, scan
from solvers.formats.soft import with_soft_clauses
from solvers.formula import MAX_WEIGHT, Formula

_IF_PLAIN = "plain CNF needs the header 'p cnf VARIABLES CLAUSES', or --format cnf"


def parse_wcnf(header: Header, blocks: Iterable[str], line: int) -> Formula:
    warnings: list[str] = []
    return _wcnf_of(scan(blocks, line, warnings, "h", header.top), header, warnings)


def parse_numbers(blocks: Iterable[str], line: int, format: str) -> Formula:
    """Lines that end with 0, and no header: WCNF as it has been since 2022, unless only plain CNF fits."""
    warnings: list[str] = []
    numbers = scan(blocks, line, warnings, {"auto": "hx", "wcnf": "h"}.get(format, "wx"))
    if not len(numbers.values):
        raise InputError("there is no formula here: no header and no clause")
    if format in ("cnf", "mwcnf"):
        return dimacs_of(numbers, None, warnings, format)
    if format == "auto" and len(numbers.marks("h")) and len(xors := numbers.marks("x")):
        raise numbers.error("WCNF cannot have XOR lines", xors[0])
    if format == "auto" and not len(numbers.marks("h")):
        if _is_only_plain(numbers):
            warnings.append("there is no header 'p cnf VARIABLES CLAUSES'; read as DIMACS CNF")
            return dimacs_of(numbers, None, warnings)
        warnings.append(
            "read as WCNF, with each line's first number as its weight, but it could be plain CNF "
            "without a header; --format cnf or --format wcnf picks one"
        )
    return _wcnf_of(numbers, None, warnings)


def _is_only_plain(numbers: Numbers) -> bool:
    """Some line starts with what cannot be a weight, or holds several clauses; and no clause is empty."""
    values = numbers.values
    is_zero = values == 0
    if is_zero[0] or (is_zero[1:] & is_zero[:-1]).any() or not is_zero[numbers.firsts - 1].all():
        return False
    has_several = np.count_nonzero(is_zero) > len(numbers.firsts)
    return bool((values[numbers.firsts] < 0).any() or (has_several and (values < 0).any()))


def _wcnf_of(numbers: Numbers, header: Header | None, warnings: list[str]) -> Formula:
    top = header.top if header else None
    values, is_end = numbers.values, _clause_ends(numbers)
    spans = clause_spans(numbers, is_end, header, warnings) if header else _line_spans(numbers, is_end)
    if (spans.starts == spans.stops).any():
        raise numbers.error("a clause needs a weight", spans.starts[(spans.starts == spans.stops).argmax()])

    weights = values[spans.starts].astype(np.int64)
    is_hard = weights == MARK
    negative = np.flatnonzero((weights < 0) & ~is_hard)
    if len(negative):
        cause = f"a soft clause cannot have the negative weight {weights[negative[0]]}"
        raise numbers.error(cause if header else f"{cause}; {_IF_PLAIN}", spans.starts[negative[0]])
    if top is not None and top <= MAX_WEIGHT:
        is_hard |= weights >= top

    literals = values.copy()
    literals[spans.starts] = 0
    if (literals == MARK).any():
        raise numbers.error(
            "a hard clause starts before the last has ended", int((literals == MARK).argmax())
        )
    variables = count_variables(numbers, literals, header.variables if header else None, warnings)
    lengths = spans.stops - spans.starts - 1
    weights[is_hard] = 0
    check_total(numbers, weights, spans.starts)
    formula = with_soft_clauses(
        variables, literals[literals != 0].astype(np.int32), lengths, weights, is_hard
    )
    return replace(formula, warnings=tuple(warnings), format="wcnf", lines=numbers.lines_of(spans.starts))


def _clause_ends(numbers: Numbers) -> Array:
    """The zeros, but for those that are weights: they start a clause and a line that goes on."""
    is_end = numbers.values == 0
    firsts = numbers.firsts[np.diff(numbers.firsts, append=len(is_end)) > 1]
    is_end[firsts[(firsts == 0) | is_end[firsts - 1]]] = False
    return is_end


def _line_spans(numbers: Numbers, is_end: Array) -> Spans:
    """With no header to count against, only a clause a line is beyond doubt."""
    lasts = np.append(numbers.firsts, len(is_end))[1:] - 1
    expected = np.zeros_like(is_end)
    expected[lasts] = True
    if (is_end != expected).any():
        cause = f"a line of WCNF is a weight or 'h', literals and one 0; {_IF_PLAIN}"
        raise numbers.error(cause, int((is_end != expected).argmax()))
    limits.require_at_most(len(lasts), limits.MAX_CLAUSES, "clauses")
    return Spans(numbers.firsts, lasts)
