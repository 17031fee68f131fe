"""Differential tests against python-sat and brute force."""

import itertools
import random
from dataclasses import replace

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Minisat22

import solvers
from solvers import Formula, Status
from solvers.breakpoints import Breakpoints
from solvers.cdcl.state import BRANCHING
from solvers.formats.reader import parse
from solvers.stepper import size_of
from solvers.trace import Event
from tests.formulas import best_weight, random_formula

SWITCHES = ("phase_saving", "walking", "minimisation", "restarts", "deletion")
MIXED = (2, *[3] * 20, 4, 4, 5, 9)
VARIANTS = [
    ("cdcl", {}),
    ("cdcl", {"preset": "classic"}),
    ("cdcl", {"lookahead": False}),
    ("cdcl", {"branching": "random"}),
    ("cdcl", {"branching": "dlis"}),
    ("cdcl", {"hard_after": 1}),
    ("dpll", {}),
    ("dpll", {"branching": "vsids"}),
]


def solved(formula, name="cdcl", **settings):
    search = solvers.start(formula, name, **settings)
    search.advance(10**9)
    return search.result()


def minisat_says(formula):
    with Minisat22(bootstrap_with=map(formula.clause, range(formula.clauses))) as minisat:
        return Status.SATISFIABLE if minisat.solve() else Status.UNSATISFIABLE


@pytest.mark.parametrize("hard_after", [1000, 1])
@pytest.mark.parametrize("branching", BRANCHING)
def test_every_combination_of_switches_agrees_with_minisat(branching, hard_after):
    statuses, conflicts = set(), 0
    variables = 150 if branching == "vsids" else 80 if hard_after > 1 else 110
    for seed, values in enumerate(itertools.product((False, True), repeat=len(SWITCHES))):
        formula = random_formula(seed, variables, int(4.5 * variables), MIXED, messy=seed % 3 == 0)
        switches = dict(zip(SWITCHES, values, strict=True))
        switches["hard_after"] = hard_after
        result = solved(formula, seed=seed, branching=branching, noise=seed % 5 / 50, **switches)
        assert result.status == minisat_says(formula), switches
        statuses.add(result.status)
        conflicts += result.statistics["conflicts"]
    assert len(statuses) == 2
    assert conflicts > 1000


@pytest.mark.parametrize("branching", BRANCHING)
def test_dpll_agrees_with_minisat(branching):
    for seed in range(30):
        formula = random_formula(seed, 40, 180, MIXED, messy=seed % 2)
        assert solved(formula, "dpll", seed=seed, branching=branching).status == minisat_says(formula)


@pytest.mark.parametrize(
    ("switch", "kind"), [("restarts", "restart"), ("deletion", "reduction"), ("walking", "walk")]
)
def test_a_switch_turns_its_steps_off(switch, kind):
    def happens(on):
        search = solvers.start(random_formula(1, 170, 800), **{switch: on})
        search.advance(100_000)
        return getattr(search.stepper.state, f"{kind}s") > 0

    assert happens(True)
    assert not happens(False)


def test_minimisation_shortens_learned_clauses():
    def mean_size(on):
        search = solvers.start(random_formula(1, 170, 800), minimisation=on)
        search.advance(30_000)
        return search.history.curve("learned_size", 1).mean[0]

    assert mean_size(True) < 0.9 * mean_size(False)


def test_walking_solves_a_large_random_formula_that_learning_alone_does_not():
    formula = random_formula(1, 1000, 4000)
    for walking, status in ((True, Status.SATISFIABLE), (False, Status.UNKNOWN)):
        search = solvers.start(formula, walking=walking, simplification=False)
        search.advance(1_000_000)
        assert search.result().status == status


@pytest.mark.parametrize(("name", "settings"), VARIANTS)
@pytest.mark.parametrize("scale", [1, 40, 2**59])
def test_optima_of_signed_weights_agree_with_brute_force(name, settings, scale):
    for seed in range(40):
        rng = random.Random(seed)
        weights = [rng.choice((0, 1, 1, 1, -1)) * rng.randint(1, scale) for _ in range(12)]
        formula = replace(random_formula(seed, 12, 5 + seed, (2, 2, 3, 3, 3, 4)), weights=weights)
        result, best = solved(formula, name, seed=seed, **settings), best_weight(formula)
        assert (result.status, result.weight) == ("unsatisfiable" if best is None else "optimum", best)


def test_weights_may_fill_all_64_bits():
    formula = Formula.from_clauses([[-1, -2], [2, 3]], weights=[2**62, 2**62 - 2, -1])
    assert solved(formula).weight == 2**62 - 1


@pytest.mark.parametrize("seed", range(25))
def test_wcnf_optima_agree_with_rc2(seed):
    rng, problem = random.Random(seed), WCNF()
    hard, soft = random_formula(seed, 30, 40), random_formula(-seed - 1, 30, 110, (1, 2, 2, 2, 3))
    problem.extend(map(hard.clause, range(hard.clauses)))
    for index in range(soft.clauses):
        problem.append(soft.clause(index), weight=rng.randint(1, 1 + seed % 6))
    result = solved(parse(problem.to_dimacs()), hard_after=1000 if seed % 2 else 1)
    with RC2(problem) as rc2:
        rc2.compute()
        assert (result.status, result.cost) == (Status.OPTIMUM, rc2.cost)


def test_models_improve_and_are_optimal_only_at_the_end():
    search, seen = solvers.start(random_formula(2, 60, 170, weighted=True)), {}
    while not search.finished:
        assert search.result().status == (Status.SATISFIABLE if seen else Status.UNKNOWN)
        search.advance_slice(10**9, Breakpoints(Event.IMPROVEMENT))
        if search.explain().kind == "model":
            seen[search.steps] = search.result().weight
    weights = list(seen.values())
    assert len(weights) > 2
    assert weights == sorted(set(weights))
    assert (search.result().status, search.result().weight) == (Status.OPTIMUM, weights[-1])
    assert search.stepper.best_step() == max(seen)


def test_a_long_run_stays_small_and_rewinds_exactly():
    search = solvers.start(random_formula(1, 300, 1400))
    search.advance(1_000_000)
    saved, then = search.stepper.save(), search.steps
    search.advance(1_000_000)
    expected = str(search.explain()), search.assignment.tolist(), search.result().statistics
    assert search.stepper.state.kept < search.result().statistics["conflicts"] / 5
    assert size_of(saved) < 2**20
    search.seek(then // 3)
    search.seek(2_000_000)
    assert (str(search.explain()), search.assignment.tolist(), search.result().statistics) == expected


def test_a_crowded_arena_is_reduced_even_without_deletion(monkeypatch):
    monkeypatch.setattr("solvers.cdcl.load._MOST_LEARNED_WORDS", 2000)
    formula = random_formula(3, 110, 500)
    search = solvers.start(formula, deletion=False)
    search.advance(10**9)
    assert search.stepper.state.reductions > 0
    assert search.result().status == minisat_says(formula)


def test_published_optima(data):
    paths = sorted(data.glob("mwcnf/wuf[57]*/*.mwcnf"))[::10]
    assert paths
    for formula in map(solvers.read, paths):
        result = solved(formula)
        assert (result.status, result.weight) == (Status.OPTIMUM, formula.optimum)
