"""What the local searches do beyond the common contract."""

import math
from collections import Counter

import numpy as np
import pytest

import solvers
from solvers import Formula, Status, registry
from solvers.breakpoints import Breakpoints
from solvers.formats.reader import parse
from solvers.generate import random_ksat
from solvers.limits import Limits, run
from solvers.trace import Event
from tests.formulas import all_models, best_weight, random_formula
from tests.solvers.local.recount import State, busy_formula, watch

OPTIMISERS = ["annealing", "tabu", "weighting"]
RESETTING = ["gsat", "walksat", "probsat"]
each_algorithm = pytest.mark.parametrize("name", OPTIMISERS + RESETTING)
each_optimiser = pytest.mark.parametrize("name", OPTIMISERS)


@each_algorithm
def test_propagation_fixes_variables_and_keeps_the_numbering(name):
    formula = Formula.from_clauses([[3], [-3, -5], [5, -3, 1], [2, 4, 5], [-2, -4], [-1, 6, 2]])
    search = solvers.start(formula, name)
    assert np.flatnonzero(search.stepper.insight(False).variables["Fixed"]).tolist() == [0, 2, 4]
    assert "fixed 3 variables" in search.explain().text
    assert "Unit propagation fixed “¬x5”" in search.stepper.refusal(5)
    run(search, Limits())
    assert {1, 3, -5} < set(search.result().model)
    assert "Fixed" not in solvers.start(formula, name, propagate=False).stepper.insight(False).variables


@each_algorithm
def test_a_chain_of_units_refutes_under_every_preset(name):
    formula = Formula.from_clauses([[-1, 2], [-2, 3], [-3, -1, -2], [1], [4, 5]])
    for preset in registry.algorithm(name).presets:
        search = solvers.start(formula, name, preset=preset)
        assert search.finished
        assert search.result().status == Status.UNSATISFIABLE


@each_algorithm
def test_the_default_uses_its_whole_budget_and_claims_nothing(name):
    search = solvers.start(Formula.from_clauses([[1, 2], [1, -2], [-1, 2], [-1, -2]]), name)
    assert search.advance(300_000) == 300_000
    assert search.result().status == Status.UNKNOWN


@each_algorithm
def test_columns_and_best_step_equal_a_recount(name):
    search = solvers.start(busy_formula(weighted=name in OPTIMISERS), name)
    best, best_step = None, 0
    for step in watch(search, 200):
        old, new = (
            (-len(each.false), 0 if each.false else each.weight) for each in (step.before, step.after)
        )
        best = best or old
        if new > best:
            best, best_step = new, step.number
        assert search.stepper.best_step() == best_step
    insight = search.stepper.insight(False)
    costs = insight.clauses.get("Search weight", np.ones(search.formula.clauses, int))
    for variable in step.free:
        shown = [insight.variables[title][variable] for title in ("Last flipped", "Flips", "Break")]
        broken = step.after.make_and_break(variable, costs.item)[1]
        assert shown == [step.last_flipped[variable], step.flips[variable], broken]


def test_the_tabu_column_and_series_count_the_same_variables():
    search, sizes = solvers.start(busy_formula(), "tabu", tenure=2, tenure_spread=9, patience=30), set()
    for _ in range(300):
        search.advance(1)
        assert search.stepper.insight(False).variables["Tabu"].sum() == search.readings()["tabu"]
        sizes.add(search.readings()["tabu"])
    assert len(sizes) > 3
    assert search.result().statistics["restarts"] > 3


@each_algorithm
def test_every_declared_series_is_recorded_with_its_extremes(name):
    formula = busy_formula(weighted=name in OPTIMISERS)
    stepped, whole, seen = solvers.start(formula, name), solvers.start(formula, name), {}
    for _ in range(2500):
        stepped.advance(1)
        for series, value in stepped.stepper.readings().items():
            seen.setdefault(series, []).append(value)
    whole.advance(2500)
    for series in whole.algorithm.series:
        if series.applies(formula, whole.settings) and series.name not in ("restarts", "acceptance"):
            curve = whole.history.curve(series.name)
            assert (curve.low.min(), curve.high.max()) == (min(seen[series.name]), max(seen[series.name]))
            assert curve.steps[-1] >= 2498


@each_algorithm
def test_a_what_if_flip_is_explained_and_counted(name):
    search = solvers.start(busy_formula(), name)
    search.advance(20)
    before = State(search.formula, search.assignment)
    literal = -4 if before.values[3] else 4
    with pytest.raises(solvers.ParameterError, match="holds already"):
        search.branch(-literal)
    search.branch(literal)
    search.seek(21)
    assert tuple(search.assignment) == before.flipped(3)
    assert search.explain().kind == "imposed"
    assert search.explain().rows[0][1:] == before.make_and_break(3)
    search.advance(200)
    false = State(search.formula, search.assignment).false
    assert search.readings()["satisfied"] == search.formula.clauses - len(false)


@pytest.mark.parametrize("name", RESETTING)
def test_resetting_gives_up_after_its_tries(name):
    search = solvers.start(busy_formula(), name, flips_per_try="n", tries=3)
    search.advance(10_000)
    assert (search.steps, search.finished) == (3 * 24 + 2, True)
    assert search.history.curve("restarts").steps.tolist() == [25, 50]
    assert search.result().status == Status.UNKNOWN
    assert "gives up" in search.result().reason
    search.seek(25)
    assert search.explain().text.startswith("Try 1 found no model in 24 flips")


def test_a_clause_breakpoint_stops_exactly_when_it_becomes_false_even_across_restarts():
    formula = busy_formula()
    clause = next(index for index in range(formula.clauses) if len(set(map(abs, formula.clause(index)))) == 3)
    stepped, search = (solvers.start(formula, "walksat", flips_per_try=2) for _ in range(2))
    expected = [step.number for step in watch(stepped, 600) if clause in step.after.false - step.before.false]
    stops = []
    while search.steps < 600:
        search.advance_slice(600, Breakpoints(clauses=frozenset({clause})))
        stops += [search.steps] * (search.stopped_by == Event.BREAKPOINT)
    assert stops == expected
    assert any(step % 3 == 0 for step in stops)


@each_optimiser
@pytest.mark.parametrize("scale", [1, 2**52], ids=["small", "huge"])
def test_optima_with_negative_and_zero_weights(name, scale):
    for seed in range(12):
        plain = random_formula(seed, 13, 36, (2, 3, 3, 4))
        weights = np.random.default_rng(seed).integers(-9, 10, 13) * scale
        formula = Formula(13, plain.literals, plain.starts, weights)
        search = solvers.start(formula, name)
        search.advance(20_000)
        assert search.result().weight == best_weight(formula)
        assert search.result().status != Status.OPTIMUM


@each_optimiser
def test_weighted_maxsat_reaches_the_least_cost(name):
    soft = random_formula(2, 10, 60, (1, 2, 2, 3))
    lines = [f"{index % 7 + 1} {' '.join(map(str, soft.clause(index)))} 0" for index in range(soft.clauses)]
    states = [State(soft, values) for values in all_models(Formula.from_clauses([[1, 2]], 10))]
    search = solvers.start(parse("\n".join(["h 1 2 0", *lines])), name)
    search.advance(200_000)
    assert search.result().cost == min(sum(index % 7 + 1 for index in state.false) for state in states)


@pytest.mark.parametrize("name", RESETTING)
def test_ignoring_weights_is_said_and_the_weight_reported(name):
    search = solvers.start(busy_formula(weighted=True), name)
    run(search, Limits())
    assert search.result().weight == State(search.formula, search.assignment).weight
    assert "ignores weights" in search.result().reason


@each_algorithm
def test_a_large_easy_formula_is_solved(name):
    """Large enough for the paths that sample and prefetch."""
    search = solvers.start(random_ksat(30_000, 70_000, seed=1), name)
    search.advance(5_000_000)
    assert search.result().status == Status.SATISFIABLE


@pytest.mark.parametrize(("lengths", "rule"), [((3,), "skc"), ((5,), "skc"), ((2, 2, 9), "novelty")])
def test_walksat_chooses_its_rule(lengths, rule):
    search = solvers.start(random_formula(1, 30, 600, lengths), "walksat")
    search.advance(1)
    assert search.explain().facts["rule"] == rule


def test_tabu_draws_neighbours_by_weight():
    plain = random_formula(1, 16, 150)
    formula = Formula(16, plain.literals, plain.starts, np.array([1] * 8 + [20] * 8))
    search = solvers.start(formula, "tabu", neighbours="by-weight")
    drawn = Counter(each >= 8 for step in watch(search, 200) for each in step.candidates)
    assert drawn.total() == 200 * math.log2(16)
    assert 8 * drawn[False] < drawn[True] < 40 * drawn[False]


@each_optimiser
def test_published_optima_of_a_deceptive_set(name, data):
    for path in sorted((data / "mwcnf" / "wuf50-218-Q").iterdir())[:5]:
        formula = solvers.read(path)
        search = solvers.start(formula, name)
        run(search, Limits(steps=3_000_000, target=formula.optimum))
        assert search.result().weight == formula.optimum
