from collections import Counter
from math import comb

import numpy as np
import pytest

from solvers import ParameterError
from solvers.generate import HEAVIEST, random_ksat
from tests.formulas import all_models

PINNED = [-47, 27, -23, -12, 1, -16]


@pytest.mark.parametrize(("variables", "k"), [(1, 1), (3, 3), (7, 5), (500, 3), (120, 100)])
def test_clauses_hold_k_different_variables(variables, k):
    formula = random_ksat(variables, 200, k, seed=1)
    assert (formula.variables, formula.clauses) == (variables, 200)
    assert all(len({abs(literal) for literal in formula.clause(c)}) == k for c in range(200))


def test_every_clause_is_equally_likely():
    formula, kinds = random_ksat(6, 32_000, seed=2), comb(6, 3) * 8
    seen = Counter(map(frozenset, formula.literals.reshape(-1, 3).tolist()))
    expected = formula.clauses / kinds
    chi_square = sum((count - expected) ** 2 / expected for count in seen.values())
    assert len(seen) == kinds
    assert abs(chi_square - kinds) < 4 * (2 * kinds) ** 0.5


def test_a_seed_gives_the_same_formula_for_ever():
    assert random_ksat(50, 2, seed=7).literals.tolist() == PINNED
    assert random_ksat(50, 2, seed=-7).literals.tolist() != PINNED


def test_weights_leave_the_clauses_alone():
    plain, weighted = (random_ksat(5000, 100, seed=3, weighted=flag) for flag in (False, True))
    assert plain.weights is None
    assert np.array_equal(plain.literals, weighted.literals)
    assert 1 <= weighted.weights.min() < weighted.weights.max() <= HEAVIEST


@pytest.mark.parametrize("k", [1, 2, 3])
def test_a_planted_formula_has_a_model_far_beyond_the_threshold(k):
    assert len(all_models(random_ksat(10, 400, k, seed=4))) == 0
    assert len(all_models(random_ksat(10, 400, k, seed=4, planted=True))) == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0, 5), "number of variables"),
        ((10.5, 5), "number of variables"),
        ((10, -1), "number of clauses"),
        ((10, 10**12), "number of clauses"),
        ((10, 5, 0), "clause length"),
        ((2, 5, 3), "need 3 variables"),
    ],
)
def test_impossible_sizes_are_refused(arguments, cause):
    with pytest.raises(ParameterError, match=cause):
        random_ksat(*arguments, seed=1)
