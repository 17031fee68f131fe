"""DIMACS CNF and weighted CNF, with the faults that published files have."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats import limits
from solvers.formats.header import Header
from solvers.formats.numbers import MARK, Numbers, scan
from solvers.formula import MAX_WEIGHT, Formula


class Spans(NamedTuple):
    """Clause c is `values[starts[c]:stops[c]]`, without its 0."""

    starts: Array
    stops: Array


def parse_dimacs(header: Header, blocks: Iterable[str], line: int) -> Formula:
    """The formula in the blocks that follow a `p cnf` or `p mwcnf` header, from `line` on."""
    warnings: list[str] = []
    numbers = scan(blocks, line, warnings, "w" if header.kind == "mwcnf" else "")
    weights = None
    if header.kind == "mwcnf":
        weights, numbers = _take_weights(numbers, header.variables)
    is_zero = numbers.values == 0
    spans = clause_spans(numbers, is_zero, header, warnings)
    variables = count_variables(numbers, numbers.values, header.variables, warnings)
    if weights is not None and variables > len(weights):
        weights = np.pad(weights, (0, variables - len(weights)))
        warnings.append("the variables beyond the header's count have weight 0")
    starts = starts_of(spans.stops - spans.starts)
    return Formula(variables, numbers.values[~is_zero], starts, weights, warnings=tuple(warnings))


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


def _take_weights(numbers: Numbers, variables: int) -> tuple[Array, Numbers]:
    """The weights after `w`, and the other numbers. A weight may be 0, so their count decides."""
    values, firsts = numbers.values, numbers.firsts
    marks = np.flatnonzero(values == MARK)
    if not len(marks):
        raise InputError("weighted CNF needs a line 'w WEIGHT... 0' with a weight for each variable")
    if len(marks) > 1:
        raise numbers.error("a second 'w' line; all the weights belong on one", marks[1])
    start = int(marks[0])
    if start not in firsts:
        raise numbers.error("'w' should start its line", start)
    # The list may be wrapped: it runs to the first line that ends with 0, or that completes it.
    stops = np.append(firsts, len(values))
    stops = stops[stops > start]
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
