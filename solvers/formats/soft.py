"""Soft clauses as weights on variables, which is all that the algorithms know."""

import numpy as np

from solvers.arrays import Array
from solvers.formats import limits
from solvers.formats.dimacs import starts_of
from solvers.formula import Formula, SoftClauses


def with_soft_clauses(
    variables: int, literals: Array, lengths: Array, weights: Array, is_hard: Array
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
        origins=np.flatnonzero(is_kept),
    )
