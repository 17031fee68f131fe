"""DIMACS CNF and weighted CNF, with the faults that published files have."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats import limits
from solvers.formats.header import Header
from solvers.formats.numbers import MARK, Numbers, scan
from solvers.formats.xor import with_xors
from solvers.formula import MAX_WEIGHT, Formula


class Spans(NamedTuple):
    """Clause c is `values[starts[c]:stops[c]]`, without its 0."""

    starts: Array
    stops: Array


def parse_dimacs(header: Header, blocks: Iterable[str], line: int) -> Formula:
    """The formula in the blocks that follow a `p cnf` or `p mwcnf` header, from `line` on."""
    warnings: list[str] = []
    return dimacs_of(scan(blocks, line, warnings, "wx"), header, warnings)


def dimacs_of(numbers: Numbers, header: Header | None, warnings: list[str], kind: str = "cnf") -> Formula:
    """With no header, `kind` is what it would say."""
    kind, declared, weights = header.kind if header else kind, header.variables if header else None, None
    if kind == "mwcnf" or len(numbers.marks("w")):
        if kind == "cnf":
            line = numbers.line_of(numbers.marks("w")[0])
            warnings.append(f"line {line}: the 'w' line makes this weighted CNF, whose header is 'p mwcnf'")
        kind, (weights, numbers) = "mwcnf", _take_weights(numbers, declared)
        declared = len(weights)
    values, xors = numbers.values, numbers.marks("x")
    is_skipped = is_zero = values == 0
    if header and len(xors) and np.count_nonzero(is_zero) == header.clauses + len(xors):
        header = replace(header, clauses=header.clauses + len(xors))  # some count only the plain clauses
    spans = (
        clause_spans(numbers, is_zero, header, warnings)
        if header
        else _ended_spans(numbers, is_zero, warnings)
    )
    lengths = spans.stops - spans.starts
    if len(xors):
        if len(stray := np.setdiff1d(xors, spans.starts)):
            raise numbers.error("expected a whole number, not 'x'", stray[0])
        is_xor, is_skipped = np.isin(spans.starts, xors), is_zero | (values == MARK)
        values, lengths = np.where(is_skipped, 0, values), lengths - is_xor
    variables = count_variables(numbers, values, declared, warnings)
    if (
        declared is not None
        and variables > declared
        and weights is None
        and _may_have_weights(values, spans, declared)
    ):
        warnings.append("each clause's first number may be a weight; --format wcnf reads it so")
    if weights is not None and variables > len(weights):
        weights = np.pad(weights, (0, variables - len(weights)))
        warnings.append("the variables beyond the header's count have weight 0")
    formula = Formula(
        variables,
        values[~is_skipped],
        starts_of(lengths),
        weights,
        warnings=tuple(warnings),
        format=kind,
        lines=numbers.lines_of(spans.starts),
    )
    return with_xors(formula, is_xor) if len(xors) else formula


def _may_have_weights(values: Array, spans: Spans, variables: int) -> bool:
    """Every clause starts with a positive number, and only those are beyond the header's count."""
    is_first_positive = (values[spans.starts] > 0).all()
    return bool(is_first_positive and np.abs(np.delete(values, spans.starts)).max(initial=0) <= variables)


def _ended_spans(numbers: Numbers, is_zero: Array, warnings: list[str]) -> Spans:
    """With no header to count against, only zeros end clauses."""
    if len(is_zero) and not is_zero[-1]:
        raise numbers.error("the last clause does not end with 0", len(is_zero) - 1)
    stops = np.flatnonzero(is_zero)
    limits.require_at_most(len(stops), limits.MAX_CLAUSES, "clauses")
    starts = np.append(0, stops + 1)[:-1]
    for empty in starts[starts == stops][:1]:
        warnings.append(f"line {numbers.line_of(empty)}: a lone 0 was read as the empty clause")
    return Spans(starts, stops)


def starts_of(lengths: Array) -> Array:
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts


def clause_spans(numbers: Numbers, is_end: Array, header: Header, warnings: list[str]) -> Spans:
    """Cut the numbers into clauses at the zeros in `is_end`, or at line ends if only that fits the header."""
    declared, size = header.clauses, len(is_end)
    is_open = size > 0 and not is_end[-1]
    spans, stray = _cut(np.flatnonzero(is_end), size, is_end, declared)
    found = len(spans.starts)
    if is_open and found == declared and spans.starts[-1] >= numbers.firsts[-1]:
        warnings.append(f"line {numbers.lines[-1]}: the last clause does not end with 0")
    elif is_open or found < declared:
        lasts = np.append(numbers.firsts, size)[1:] - 1
        unended = lasts[~is_end[lasts]]
        # A file that is a clause short is no sign of missing zeros if each 0 has a line to itself.
        if is_open or (len(unended) and not is_end[np.minimum(unended + 1, size - 1)].all()):
            ends = is_end.copy()
            ends[unended] = True
            spans, stray = _cut(np.flatnonzero(ends), size, is_end, declared)
            if len(spans.starts) != declared or (spans.starts == spans.stops).any():
                raise numbers.error(
                    f"the clause does not end with 0, and neither the zeros ({found:,}) nor the lines "
                    f"({len(spans.starts):,}) give the header's count of clauses ({declared:,})",
                    unended[0],
                )
            line = numbers.line_of(unended[0])
            warnings.append(f"line {line}: zeros are missing, so each line was read as one clause")
    if stray:
        warnings.append(f"line {numbers.lines[-1]}: a lone 0 after the last clause was ignored")
    if len(spans.starts) != declared:
        warnings.append(
            f"the header's count of clauses is {declared:,}, but the file has {len(spans.starts):,}"
        )
    limits.require_at_most(len(spans.starts), limits.MAX_CLAUSES, "clauses")
    return spans


def count_variables(numbers: Numbers, literals: Array, declared: int | None, warnings: list[str]) -> int:
    """`literals` is `numbers.values`, with 0 for whatever is not a literal."""
    largest = max(int(literals.max(initial=0)), -int(literals.min(initial=0)))
    if largest > limits.MAX_VARIABLES:
        index = int(((literals > limits.MAX_VARIABLES) | (literals < -limits.MAX_VARIABLES)).argmax())
        raise numbers.error(f"a variable is beyond the limit of {limits.MAX_VARIABLES:,}", index)
    if declared is not None and largest > declared:
        index = int((np.abs(literals) > declared).argmax())
        warnings.append(
            f"line {numbers.line_of(index)}: variable {abs(literals[index])} is beyond "
            f"the header's count of {declared:,}"
        )
    return max(largest, declared or 0)


def check_total(numbers: Numbers, weights: Array, places: Array) -> None:
    """Refuse weights, from 0 up and found at `places`, whose sum a signed 64-bit integer cannot hold."""
    is_beyond = np.cumsum(weights, dtype=np.uint64) > MAX_WEIGHT  # it cannot wrap before it is beyond
    if is_beyond.any():
        cause = "the weights add up to more than the limit of 64 bits (2^63 - 1)"
        raise numbers.error(cause, places[is_beyond.argmax()])


def _cut(ends: Array, size: int, is_zero: Array, declared: int) -> tuple[Spans, bool]:
    """The clauses that end at `ends` or with the numbers, less stray zeros; and whether there were any."""
    if size and (not len(ends) or ends[-1] != size - 1):
        ends = np.append(ends, size - 1)
    starts, stops = np.append(0, ends + 1)[:-1], ends + ~is_zero[ends]
    filled = np.flatnonzero(stops[declared:] > starts[declared:])
    count = declared + (int(filled[-1]) + 1 if len(filled) else 0)
    return Spans(starts[:count], stops[:count]), count < len(ends)


def _take_weights(numbers: Numbers, variables: int | None) -> tuple[Array, Numbers]:
    """The weights after `w`, and the other numbers. A weight may be 0, so their count decides."""
    values, firsts = numbers.values, numbers.firsts
    marks = numbers.marks("w")
    if not len(marks):
        raise InputError("weighted CNF needs a line 'w WEIGHT... 0' with a weight for each variable")
    if len(marks) > 1:
        cause = "a second 'w' line; all the weights belong on one, and weighted model counting is not read"
        raise numbers.error(cause, marks[1])
    start = int(marks[0])
    if start not in firsts:
        raise numbers.error("'w' should start its line", start)
    # The list may be wrapped: it runs to the first line that ends with 0, or that completes it.
    stops = np.append(firsts, len(values))
    stops = stops[stops > start]
    if variables is None:
        variables = int(stops[0]) - start - 1 - int(values[stops[0] - 1] == 0)
    closing = (values[stops - 1] == 0) | (stops > start + variables + (stops > stops[0]))
    stop = int(stops[closing.argmax() if closing.any() else -1])
    is_closed = values[stop - 1] == 0
    found = stop - start - 1 - is_closed
    if not is_closed and stop < len(values) and values[stop] == 0:
        stop += 1
    if found != variables:
        raise numbers.error(f"{found:,} weights for {variables:,} variables", start)
    places = np.arange(start + 1, start + 1 + variables)
    check_total(numbers, np.abs(values[places]), places)
    return values[places], numbers.without(start, stop)
