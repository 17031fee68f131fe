"""WCNF, the MaxSAT Evaluation's format, with a header or with `h` for hard clauses."""

from collections.abc import Iterable

import numpy as np

from solvers.arrays import Array
from solvers.formats import limits
from solvers.formats.dimacs import Spans, check_total, clause_spans, count_variables, starts_of
from solvers.formats.header import Header
from solvers.formats.numbers import MARK, Numbers, scan
from solvers.formula import MAX_WEIGHT, Formula, SoftClauses

_IF_PLAIN = "plain CNF needs the header 'p cnf VARIABLES CLAUSES'"


def parse_wcnf(header: Header | None, blocks: Iterable[str], line: int) -> Formula:
    warnings: list[str] = []
    top = header.top if header else None
    numbers = scan(blocks, line, warnings, "h", top)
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
    if header is None and not is_hard.any():
        warnings.append(f"read as WCNF, with each line's first number as its weight; {_IF_PLAIN}")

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
    return _reduced(variables, literals[literals != 0].astype(np.int32), lengths, weights, is_hard, warnings)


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


def _reduced(
    variables: int, literals: Array, lengths: Array, weights: Array, is_hard: Array, warnings: list[str]
) -> Formula:
    """The formula whose heaviest models are the cheapest ones of these clauses; see `SoftClauses`."""
    is_unit, is_selected = (weights > 0) & (lengths == 1), (weights > 0) & (lengths > 1)
    selectors = np.arange(variables, variables + np.count_nonzero(is_selected), dtype=np.int32) + 1
    limits.require_at_most(variables + len(selectors), limits.MAX_VARIABLES, "variables and soft clauses")

    units, unit_weights = literals[starts_of(lengths)[:-1][is_unit]], weights[is_unit]
    gains = np.concatenate([np.zeros(variables, np.int64), weights[is_selected]])
    np.add.at(gains, np.abs(units) - 1, np.sign(units) * unit_weights)
    soft = SoftClauses(
        literals[np.repeat(~is_hard, lengths)],
        starts_of(lengths[~is_hard]),
        weights[~is_hard],
        variables,
        ceiling=int(weights.sum()) - int(unit_weights[units < 0].sum()),
    )

    is_kept = is_hard | is_selected
    selector_places = starts_of(lengths[is_kept])[1:][is_selected[is_kept]]
    return Formula(
        len(gains),
        np.insert(literals[np.repeat(is_kept, lengths)], selector_places, -selectors),
        starts_of((lengths + is_selected)[is_kept]),
        gains,
        soft=soft,
        warnings=tuple(warnings),
    )
