"""Differential tests of each search alone and of all together, against brute force and RC2."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import pytest
from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF
from pysat.solvers import Minisat22

import solvers
from solvers import Formula, Status
from solvers.clauses import literal_of
from solvers.formats.reader import parse
from solvers.maxsat.totalizer import extended, totalizer
from tests.formulas import best_weight, least_cost, random_formula, random_wcnf

MIXES = [
    {"bounding": "cores", "improving": False, "simplification": False},
    {"bounding": "cores", "improving": True},
    {"bounding": "branching", "improving": True},
    {"bounding": "both", "improving": True},
]
WEIGHTS = {"small": range(8), "equal": (1,), "tiers": (0, 1, 2, 100, 10**4), "huge": (0, 1, 2**57, 2**57 + 1)}
each_mix = pytest.mark.parametrize("mix", MIXES, ids=lambda mix: "-".join(map(str, mix.values())))


def finished(formula, bounds=None, **settings):
    """The result, and how often each kind of step was taken on the side."""
    search, kinds = solvers.start(formula, **settings), Counter()
    while not search.finished:
        search.advance_slice(10**9)
        if note := search.stepper.turn.note:
            kinds[note.kind] += 1
            if bounds is not None:
                bounds.append(search.result().bound)
    return search.result(), kinds


@each_mix
@pytest.mark.parametrize("weights", WEIGHTS)
def test_least_costs_agree_with_brute_force(mix, weights):
    for seed in range(14):
        formula, bounds = random_wcnf(seed, 8, 3 * seed, 24, WEIGHTS[weights]), []
        result, least = finished(formula, bounds, seed=seed, **mix)[0], least_cost(formula)
        assert (result.status, result.cost, result.bound) == (
            Status.UNSATISFIABLE if least is None else Status.OPTIMUM,
            least,
            least,
        )
        if least is not None:
            assert bounds == sorted(bounds)
            assert max(bounds, default=least) <= least


@each_mix
def test_models_of_a_simplified_formula_are_completed(mix):
    """Few variables have weight, so the others can be eliminated."""
    eliminated = 0
    for seed in range(30):
        formula = random_wcnf(seed, 12, 22, 9, WEIGHTS["huge" if seed % 2 else "small"], (1, 2, 2))
        search = solvers.start(formula, seed=seed, **mix)
        costs = []
        while search.advance(1):
            costs += [search.result().cost] if search.result().model else []
        assert search.result().cost == least_cost(formula)
        assert costs == sorted(costs, reverse=True)
        eliminated += bool(search.stepper.reduction and len(search.stepper.reduction.extension))
    if mix["bounding"] == "cores":
        assert (eliminated > 10) == mix.get("simplification", True)


@each_mix
@pytest.mark.parametrize("scale", [0, 1, 40, 2**59])
def test_optima_of_signed_weights_agree_with_brute_force(mix, scale):
    for seed in range(12):
        rng = random.Random(seed)
        weights = [rng.choice((0, 1, 1, 1, -1)) * rng.randint(scale // 8, scale) for _ in range(12)]
        formula = replace(random_formula(seed, 12, 5 + 3 * seed, (2, 2, 3, 3, 3, 4)), weights=weights)
        result, best = finished(formula, seed=seed, **mix)[0], best_weight(formula)
        assert (result.status, result.weight) == ("unsatisfiable" if best is None else "optimum", best)


@each_mix
@pytest.mark.parametrize(
    ("clauses", "weights", "best"),
    [
        pytest.param([], [], 0, id="nothing"),
        pytest.param([], [3, -2, 0], 3, id="no-clauses"),
        pytest.param([[1], [-2]], [-4, 5], -4, id="only-units"),
        pytest.param([[1], [-1]], [1], None, id="opposite-units"),
        pytest.param([[1, 2], []], [1, 1], None, id="empty-clause"),
        pytest.param([[-1, -2], [2, 3]], [2**62, 2**62 - 2, -1], 2**62 - 1, id="all-64-bits"),
        pytest.param([[-1], [-2]], [2**62, 2**62 - 1], 0, id="all-64-bits-lost"),
    ],
)
def test_degenerate_formulas(mix, clauses, weights, best):
    result = finished(Formula.from_clauses(clauses, weights=weights), **mix)[0]
    assert (result.status, result.weight) == ("unsatisfiable" if best is None else "optimum", best)


@each_mix
def test_larger_optima_agree_with_rc2_and_every_kind_of_step_is_taken(mix):
    seen = Counter()
    for seed in range(10):
        rng, problem = random.Random(seed), WCNF()
        hard, soft = random_formula(seed, 32, 64), random_formula(-seed - 1, 32, 80, (1, 2, 2, 2, 3))
        problem.extend([*map(hard.clause, range(hard.clauses)), [seed + 1]])
        for index in range(soft.clauses):
            problem.append(soft.clause(index), weight=rng.randint(1, 1 + seed**2))
        result, kinds = finished(parse(problem.to_dimacs()), seed=seed, **mix)
        with RC2Stratified(problem, exhaust=True, minz=True) as rc2:
            rc2.compute()
            assert (result.status, result.cost) == (Status.OPTIMUM, rc2.cost)
        seen += kinds
    if mix["bounding"] == "cores":
        assert set(seen) >= {"core", "group", "forced", "relax", "stratum", "harden"}
    assert ({"local", "polish"} <= set(seen)) == mix["improving"]


@pytest.mark.parametrize("size", [2, 3, 5, 6])
def test_a_totalizer_that_grows_by_one_output_at_a_time_counts(size):
    tree, clauses, codes = totalizer(range(0, 2 * size, 2)), [], itertools.count(2 * size, 2)
    for count in range(1, size + 1):
        tree = extended(tree, count, codes.__next__, clauses)
        with Minisat22(bootstrap_with=[list(map(literal_of, clause)) for clause in clauses]) as minisat:
            for signs in itertools.product((1, -1), repeat=size):
                inputs = [sign * number for number, sign in enumerate(signs, 1)]
                assert minisat.solve([*inputs, -literal_of(tree.outputs[-1])]) == (signs.count(1) < count)
