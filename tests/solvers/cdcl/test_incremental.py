import random

import numpy as np
import pytest

from solvers import Formula, InputError, check
from solvers.cdcl.incremental import Solver
from solvers.progress import Cancelled
from tests.formulas import all_models, random_formula


def under(models, literals):
    for literal in literals:
        models = models[models[:, abs(literal) - 1] == (literal > 0)]
    return models


def some_literals(rng, variables, most):
    return [rng.choice((-1, 1)) * rng.randint(1, variables) for _ in range(rng.randint(0, most))]


def small_formula(seed):
    return random_formula(seed, 10, 10 + seed % 25, (2, 3, 3, 3, 4, 5), messy=True)


def propagated(clauses, literals):
    true = set(literals)
    while not any(-literal in true for literal in true):
        left = [{x for x in clause if -x not in true} for clause in clauses if not true & set(clause)]
        if not all(left):
            break
        units = set().union(*(clause for clause in left if len(clause) == 1))
        if not units:
            return true
        true |= units
    return None


@pytest.mark.parametrize("seed", range(40))
def test_any_sequence_of_questions_agrees_with_brute_force(seed):
    rng, formula = random.Random(seed), small_formula(seed)
    solver, clauses = Solver(formula), [formula.clause(index) for index in range(formula.clauses)]
    assumptions = []
    for _ in range(25):
        assumptions = assumptions[: rng.randint(0, 4)] + some_literals(rng, 10, 3)
        everything = all_models(Formula.from_clauses(clauses, 10))
        models = under(everything, assumptions)
        solver.solve(some_literals(rng, 10, 3), steps=rng.randint(0, 12))  # left half done

        assert solver.solve(assumptions) == (len(models) > 0)
        if len(models):
            assert solver.model.tolist() in models.tolist()
        else:
            assert set(solver.core()) <= set(assumptions)
            assert not len(under(everything, solver.core()))

        core = solver.minimal_core(assumptions)
        assert (core is None) == (len(models) > 0)
        if core is not None:
            assert not len(under(everything, core))
            assert all(len(under(everything, set(core) - {literal})) for literal in core)

        over = rng.choice([10, rng.randint(0, 10)])
        expected = sorted({tuple(row[:over]) for row in models.tolist()})
        assert solver.count(assumptions, limit=2000, over=over) == len(expected)
        assert solver.count(assumptions, limit=3, over=over) == min(len(expected), 3)
        assert sorted(tuple(row[:over]) for row in solver.models(assumptions, 2000, over)) == expected

        if rng.random() < 0.2:
            clauses.append(some_literals(rng, 10, 5) or [1])
            solver.add_clause(clauses[-1])
        if rng.random() < 0.2:
            solver.reset()


@pytest.mark.parametrize("seed", range(20))
def test_implied_is_unit_propagation_whatever_was_learned(seed):
    rng, formula = random.Random(seed), small_formula(seed)
    solver, clauses = Solver(formula), [formula.clause(index) for index in range(formula.clauses)]
    for _ in range(20):
        assumptions = some_literals(rng, 10, 4)
        solver.solve(assumptions)
        values = solver.implied(assumptions)
        found = None if values is None else {v if x else -v for v, x in enumerate(values, 1) if x >= 0}
        assert found == propagated(clauses, assumptions)


def test_the_solver_can_be_used_while_models_are_listed():
    formula = Formula.from_clauses([[1, 2, 3]])
    solver, listed = Solver(formula), set()
    for model in solver.models():
        assert solver.count() == 7
        assert solver.solve([-1, -2])
        listed.add(tuple(model))
    assert len(listed) == 7


def test_assumptions_that_hold_already_do_not_disturb_counting():
    solver = Solver(Formula.from_clauses([[-1, 2], [-1, 3]]))
    assert solver.count([1, 2, 3], limit=5) == 1
    assert solver.count([-2, -1], limit=5) == 2


def test_counting_thousands_of_models_outgrows_the_arena():
    formula = random_formula(1, 16, 14)
    assert Solver(formula).count() == len(all_models(formula)) > 5000


def test_reset_makes_the_work_repeat_exactly():
    solver = Solver(random_formula(3, 100, 420))
    work = []
    for _ in range(2):
        before = solver.steps
        solver.solve([1, -2])
        work.append(solver.steps - before)
        solver.solve([5])
        solver.reset()
    assert work[0] == work[1] > 100


def test_a_step_limit_leaves_the_question_open():
    formula = random_formula(4, 120, 480)
    solver = Solver(formula)
    assert solver.solve(steps=10) is None
    assert solver.steps == 10
    assert solver.solve()
    assert check.is_model(formula, solver.model)


def test_progress_can_cancel():
    def cancel(share):
        raise Cancelled

    with pytest.raises(Cancelled):
        Solver(random_formula(1, 400, 2000), cancel).solve()


@pytest.mark.parametrize("literal", [0, 4, -4, np.iinfo(np.int64).min])
def test_unknown_variables_are_refused(literal):
    solver = Solver(Formula.from_clauses([[1, 2, 3]]))
    for ask in (solver.solve, solver.add_clause, solver.implied, solver.count):
        with pytest.raises(InputError, match="beyond the 3 variables"):
            ask([1, literal])
    assert solver.count() == 7
