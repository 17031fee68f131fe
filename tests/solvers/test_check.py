import numpy as np
import pytest

import solvers
from solvers import Formula, InputError, Status
from solvers.errors import CheckError
from solvers.limits import Limits, run
from solvers.result import Claim, checked
from tests.formulas import best_weight, random_formula

FORMULA = Formula.from_clauses([[1, 2], [-1, 3]], weights=[5, 7, 11])


def claim(*values):
    return Claim(Status.SATISFIABLE, np.array(values, np.int8))


def test_a_model_is_weighed():
    result = checked(FORMULA, claim(1, 0, 1))
    assert (result.model, result.weight) == ([1, -2, 3], 16)


@pytest.mark.parametrize("values", [(1, 0, 0), (0, 0, 1), (1, -1, 1), (0, 1)])
def test_a_wrong_or_partial_model_is_rejected(values):
    with pytest.raises(CheckError):
        checked(FORMULA, claim(*values))


@pytest.mark.parametrize(
    ("clauses", "details"),
    [
        ([[1, 0]], {}),
        ([[3]], {"variables": 2}),
        ([[1, 2]], {"variables": 2, "weights": [1]}),
        ([[1, 2]], {"weights": [2**62, 2**62]}),
    ],
)
def test_a_malformed_formula_never_reaches_a_kernel(clauses, details):
    with pytest.raises(InputError):
        Formula.from_clauses(clauses, **details)


def test_a_target_stops_on_the_very_step_that_reaches_it():
    formula = random_formula(4, 14, 40, weighted=True)
    search = solvers.start(formula, "annealing")
    run(search, Limits(steps=10**6, target=best_weight(formula)))
    assert search.result().weight == best_weight(formula)
    search.seek(search.steps - 1)
    assert search.result().weight != best_weight(formula)
