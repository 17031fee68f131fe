"""Clauses that follow from several rules together, and that a search would take long to learn."""

from collections.abc import Iterator

import numpy as np

from puzzles.sudoku import sums
from puzzles.sudoku.builder import IMPLIED
from puzzles.sudoku.encoder import Encoder
from puzzles.sudoku.model import Rules, total_range
from puzzles.sudoku.relations import Sum, terms_of
from solvers.arrays import Array

_LARGEST = 16  # boards; beyond it, looking for sums takes longer than it saves
_MOST_CELLS = 4  # of a sum that is worth adding; longer ones cost more than they prune
_MOST_LINES = 4  # rows or columns side by side, that are added up


def add_clauses(encoder: Encoder) -> None:
    encoder.builder.rule = IMPLIED
    if encoder.size <= _LARGEST:
        _add_sums(encoder)
    with encoder.defining():
        _lock_digits(encoder)


def _lock_digits(encoder: Encoder) -> None:
    """A digit that some cells must have leaves every cell that sees them all."""
    rules = encoder.rules
    for cells, (name, has) in encoder.contents.items():
        if seers := sorted(frozenset.intersection(*map(rules.peers, cells))):
            encoder.builder.across(
                f"no cell that sees all of {name} repeats its digits", -has, -encoder.holds[seers]
            )
        for house in rules.houses:
            if set(cells) < set(house.cells):
                rest = encoder.holds[sorted(set(house.cells) - set(cells))]
                encoder.builder.rows(
                    f"what {name} lacks is elsewhere in {house.name}", np.vstack((has, rest)).T
                )


def _add_sums(encoder: Encoder) -> None:
    """The rule of 45: a house has a known sum, so the totals within it leave one for the cells that remain.

    An equation is a row with a factor for each cell, and then its total.
    """
    rules = encoder.rules
    known = _known_sums(rules)
    if not len(known):
        return
    houses = np.array([_row(rules, house.cells) for house in rules.houses])
    found = {}
    for row in known:
        shorter = _shortened(row, houses)
        if (shorter != row).any():
            found[shorter.tobytes()] = "with whole houses taken away", shorter
    for name, area in _areas(rules, houses):
        rest = _shortened(area, known)
        if (rest != area).any() and np.count_nonzero(rest[:-1]) <= _MOST_CELLS:
            found[rest.tobytes()] = f"in {name}", rest
    for where, row in found.values():
        terms = terms_of(rules, dict(enumerate(row[:-1].tolist())))
        sums.add_up(
            encoder,
            f"{where}, the totals leave {sums.written(encoder, terms)} to be {row[-1]}",
            terms,
            int(row[-1]),
        )


def _known_sums(rules: Rules) -> Array:
    rows = [_row(rules, group.cells, group.total) for group in rules.groups if group.total]
    for relation in rules.relations:
        if isinstance(relation, Sum):
            rows.append(row := np.zeros(rules.cells + 1, np.int32))
            for factor, cells in relation.terms:
                row[list(cells)] = factor
            row[-1] = relation.total
    return np.array(rows)


def _areas(rules: Rules, houses: Array) -> Iterator[tuple[str, Array]]:
    yield from zip((house.name for house in rules.houses), houses, strict=True)
    size = rules.size
    for name, lines in (("rows", houses[:size]), ("columns", houses[size : 2 * size])):
        for count in range(2, _MOST_LINES + 1):
            for first in range(size - count + 1):
                area = lines[first : first + count].sum(axis=0, dtype=np.int32)
                yield f"{name} {first + 1} to {first + count}", area


def _shortened(row: Array, others: Array) -> Array:
    """Add or take away other equations, for as long as that leaves fewer cells."""
    others = np.vstack((others, -others))
    while True:
        results = row - others
        lengths = np.count_nonzero(results[:, :-1], axis=1)
        if lengths.min() >= np.count_nonzero(row[:-1]):
            return row
        row = results[lengths.argmin()]


def _row(rules: Rules, cells: tuple[int, ...], total: int = 0) -> Array:
    row = np.zeros(rules.cells + 1, np.int32)
    row[list(cells)], row[-1] = 1, total or total_range(rules.size, rules.size)[1]
    return row
