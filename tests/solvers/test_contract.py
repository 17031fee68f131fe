"""What every registered algorithm promises, under every preset."""

import random

import numpy as np
import pytest

import solvers
from solvers import Formula, Status, check, registry
from solvers.breakpoints import Breakpoints
from solvers.limits import Limits, run
from solvers.trace import Event
from tests.formulas import all_models, best_weight, random_formula

each_algorithm = pytest.mark.parametrize("name", registry.NAMES)
plain_and_weighted = pytest.mark.parametrize("weighted", [False, True], ids=["plain", "weighted"])


def hard_formula(weighted=False):
    return random_formula(5, variables=90, clauses=380, weighted=weighted)


def presets(name):
    return registry.algorithm(name).presets


def portrait(search):
    result = search.result()
    return (
        search.steps,
        search.finished,
        search.assignment.tolist(),
        str(search.explain()),
        (result.status, result.model, result.weight, dict(result.statistics)),
    )


@each_algorithm
@plain_and_weighted
def test_split_runs_equal_whole_runs(name, weighted):
    rng = random.Random(1)
    for preset in presets(name):
        whole, split = (solvers.start(hard_formula(weighted), name, seed=3, preset=preset) for _ in range(2))
        whole.advance(3000)
        while split.steps < 3000 and not split.finished:
            split.advance(min(rng.choice([1, 1, 2, 17, 300]), 3000 - split.steps))
            portrait(split)  # looking must change nothing
            split.stepper.insight(detailed=True)
        assert portrait(split) == portrait(whole), preset


@each_algorithm
@plain_and_weighted
def test_seeking_equals_a_fresh_run(name, weighted, monkeypatch):
    monkeypatch.setattr("solvers.search._CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr("solvers.search._WORK_PER_CHECKPOINT", 0)
    for preset in presets(name):
        search = solvers.start(hard_formula(weighted), name, seed=4, preset=preset)
        end = search.advance(5000)
        for step in (end // 2, end // 2 - 1, end, 0, end // 3, 1, end - 1):
            search.seek(max(step, 0))
            fresh = solvers.start(hard_formula(weighted), name, seed=4, preset=preset)
            fresh.advance(max(step, 0))
            assert portrait(search) == portrait(fresh), (preset, step)


@each_algorithm
def test_counters_equal_a_recount(name):
    formula = random_formula(2, 40, 150, lengths=(2, 3, 3, 4, 5), weighted=True, messy=True)
    for preset in presets(name):
        search = solvers.start(formula, name, seed=1, preset=preset)
        for budget in (0, 1, 1, 5, 30, 200, 1000):
            search.advance(budget)
            readings, values = search.readings(), search.assignment
            assert readings["satisfied"] == np.count_nonzero(check.true_counts(formula, values)), preset
            if "weight" in readings:
                assert readings["weight"] == check.weight(formula.weights, values), preset


@each_algorithm
@plain_and_weighted
def test_answers_agree_with_brute_force(name, weighted):
    algorithm, found, satisfiable = registry.algorithm(name), 0, 0
    for seed in range(60):
        formula = random_formula(seed, 3 + seed % 8, 4 + seed % 29, (1, 2, 3, 3, 3, 3, 4, 6), weighted, True)
        search = solvers.start(formula, name, seed=seed)
        search.advance(20_000)
        result, has_model = search.result(), len(all_models(formula)) > 0
        satisfiable += has_model
        found += result.model is not None
        assert result.status != Status.UNSATISFIABLE or not has_model
        if algorithm.complete:
            solved = Status.OPTIMUM if weighted else Status.SATISFIABLE
            assert result.status == (solved if has_model else Status.UNSATISFIABLE)
        if result.status == Status.OPTIMUM:
            assert result.weight == best_weight(formula)
    assert found >= 0.8 * satisfiable > 0


@each_algorithm
@pytest.mark.parametrize(
    ("variables", "clauses", "status"),
    [
        pytest.param(0, [], "satisfiable", id="nothing"),
        pytest.param(3, [], "satisfiable", id="no-clauses"),
        pytest.param(1, [[1, -1]], "satisfiable", id="tautology"),
        pytest.param(2, [[1, 2, 1], [-2]], "satisfiable", id="duplicate-literal"),
        pytest.param(3, [[1], [-2]], "satisfiable", id="only-units"),
        pytest.param(1, [[1], [-1]], "unsatisfiable", id="opposite-units"),
        pytest.param(2, [[1, 2], []], "unsatisfiable", id="empty-clause"),
    ],
)
def test_degenerate_formulas(name, variables, clauses, status):
    for preset in presets(name):
        search = solvers.start(Formula.from_clauses(clauses, variables), name, preset=preset)
        run(search, Limits())
        assert search.result().status == status, preset
        assert search.explain().text


@each_algorithm
def test_explanations_point_into_the_pseudocode_and_the_formula(name):
    formula, algorithm = hard_formula(weighted=True), registry.algorithm(name)
    for preset in presets(name):
        search = solvers.start(formula, name, seed=2, preset=preset)
        while search.steps < 200 and search.advance(1):
            explanation = search.explain()
            assert explanation.step == search.steps
            assert 0 <= explanation.line < len(algorithm.pseudocode)
            assert all(len(row) == len(explanation.columns) for row in explanation.rows)
            assert all(0 <= variable < formula.variables for variable in explanation.variables)
            assert all(0 <= clause < formula.clauses for clause in explanation.clauses)


def run_to_breakpoint(search, breakpoints, goal=3000):
    search.advance_slice(goal, breakpoints)
    while not (search.stopped_by or search.finished or search.steps >= goal):
        search.advance_slice(goal, breakpoints)


@each_algorithm
def test_a_variable_breakpoint_stops_on_its_first_new_value(name):
    stepped = solvers.start(hard_formula(), name, seed=2)
    before = stepped.assignment
    stepped.advance(min(40, solvers.start(hard_formula(), name, seed=2).advance(40)))
    while not (changed := np.flatnonzero((stepped.assignment != before) & (stepped.assignment >= 0))).size:
        assert stepped.advance(1)
    variable = int(changed[0])
    stepped.seek(0)
    while stepped.assignment[variable] in (before[variable], -1):
        stepped.advance(1)
    search = solvers.start(hard_formula(), name, seed=2)
    run_to_breakpoint(search, Breakpoints(variables=frozenset({variable})), goal=stepped.steps + 100)
    assert (search.steps, search.stopped_by) == (stepped.steps, Event.BREAKPOINT)


@each_algorithm
def test_pausing_on_events_does_not_change_the_run(name):
    paused, whole = (solvers.start(hard_formula(True), name, seed=2) for _ in range(2))
    whole.advance(3000)
    seen = Event.NONE
    while paused.steps < 3000 and not paused.finished:
        run_to_breakpoint(paused, Breakpoints(~Event.NONE))
        seen |= paused.stopped_by
    assert portrait(paused) == portrait(whole)
    assert seen
    assert seen in registry.algorithm(name).events


@each_algorithm
def test_a_branch_is_replayed_after_rewinding(name):
    search = solvers.start(hard_formula(), name, seed=2)
    search.advance(500)
    search.seek(3)
    if not registry.algorithm(name).what_if:
        with pytest.raises(solvers.ParameterError):
            search.branch(1)
        return
    literals = [-(v + 1) if value == 1 else v + 1 for v, value in enumerate(search.assignment)]
    literal = next(literal for literal in reversed(literals) if not search.stepper.refusal(literal))
    search.branch(literal)
    search.seek(4)
    while search.assignment[abs(literal) - 1] == -1:
        assert search.advance(1)
    assert search.assignment[abs(literal) - 1] == (literal > 0)
    search.seek(300)
    branched = portrait(search)
    search.seek(1)
    search.seek(300)
    assert portrait(search) == branched
