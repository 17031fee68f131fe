"""The `Search` contract with all the searches taking turns, and what their steps say."""

import random

import numpy as np
import pytest

import solvers
from solvers import Formula, check, registry
from solvers.breakpoints import Breakpoints
from solvers.formats.reader import parse
from solvers.trace import Event
from tests.formulas import all_models, random_formula, random_wcnf
from tests.solvers.test_contract import portrait, run_to_breakpoint

each_bounding = pytest.mark.parametrize("bounding", ["both", "cores"])


def hard_wcnf():
    return random_wcnf(1, 90, 90, 400, range(1, 6), (1, 2, 2, 3))


def tight_models(formula):
    """Those in which a selector is true just when its clause is."""
    own = formula.soft.variables
    clauses = [formula.clause(index) for index in range(formula.clauses)]
    models = all_models(Formula.from_clauses([each for each in clauses if abs(each[-1]) <= own], own))
    softs = [np.array(each[:-1]) for each in clauses if abs(each[-1]) > own]
    return np.column_stack(
        [models, *((models[:, abs(each) - 1] == (each > 0)).any(axis=1) for each in softs)]
    )


def full_portrait(search):
    return portrait(search), search.result().bound, search.stepper.effort.spent.tolist()


@each_bounding
def test_split_paused_and_rewound_runs_equal_a_whole_one(bounding, monkeypatch):
    monkeypatch.setattr("solvers.search._CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr("solvers.search._WORK_PER_CHECKPOINT", 0)
    end, rng = 1500 if bounding == "both" else 100, random.Random(1)
    whole, split = (solvers.start(hard_wcnf(), bounding=bounding) for _ in range(2))
    assert whole.advance(end) == end
    assert whole.result().model
    assert len(whole.stepper.sides) == 3
    while split.steps < end:
        split.advance(min(rng.choice([1, 1, 2, end // 40]), end - split.steps))
        portrait(split)
        split.stepper.insight(detailed=True)
    assert full_portrait(split) == full_portrait(whole)
    for step in (end - 1, end // 2, 20, 3):
        split.seek(step)
        while split.steps < end:
            run_to_breakpoint(split, Breakpoints(Event.IMPROVEMENT, frozenset({0})), goal=end)
        assert full_portrait(split) == full_portrait(whole)


@each_bounding
def test_a_saved_state_goes_on_alike_in_a_new_stepper(bounding):
    steps = 700 if bounding == "both" else 60
    first, second = (solvers.start(hard_wcnf(), bounding=bounding) for _ in range(2))
    first.advance(steps)
    second.stepper.restore(first.stepper.save())
    for search in (first, second):
        search.advance(steps)
    assert (first.explain().text, first.result().bound) == (second.explain().text, second.result().bound)
    assert first.stepper.effort.spent.tolist() == second.stepper.effort.spent.tolist()


@each_bounding
def test_each_step_explains_itself_and_the_readings_equal_a_recount(bounding):
    lines = registry.algorithm("cdcl").pseudocode
    for formula in (hard_wcnf(), random_formula(1, 50, 150, (2, 3, 3), weighted=True)):
        search = solvers.start(formula, bounding=bounding)
        while search.steps < 300 and search.advance(1):
            told, readings, values = search.explain(), search.readings(), search.assignment
            assert 0 <= told.line < len(lines)
            assert all(len(row) == len(told.columns) for row in told.rows)
            assert all(0 <= variable < formula.variables for variable in told.variables)
            assert all(0 <= clause < formula.clauses for clause in told.clauses)
            assert readings["satisfied"] == np.count_nonzero(check.true_counts(formula, values))
            assert readings["weight"] == check.weight(formula.weights, values)
            assert readings["bound"] >= readings.get("best_weight", 0)


def test_a_core_cannot_hold_and_adds_its_least_weight_to_the_bound():
    cores = 0
    for seed in range(20):
        formula = random_wcnf(seed, 8, 8, 24, range(5, 9), (1, 2, 2, 2))
        search, models, has_hardened = (
            solvers.start(formula, preset="core-guided"),
            tight_models(formula),
            False,
        )
        bound = search.result().bound
        while len(models) and search.advance(1):
            told = search.explain()
            literals, has_hardened = (
                np.array(told.facts.get("literals")),
                has_hardened or told.kind == "harden",
            )
            if (
                told.kind in ("core", "group")
                and not has_hardened
                and max(abs(literals)) <= formula.variables
            ):
                holding = (models[:, abs(literals) - 1] == (literals > 0)).sum(axis=1)
                weights = [row[1] for row in told.rows]
                gain = min(weights) if told.kind == "core" else sum(weights) - max(weights)
                assert holding.max() < (len(literals) if told.kind == "core" else 2)
                assert search.result().bound == bound + gain
                assert f"is now {bound + gain}" in told.text
                cores += told.kind == "core"
            bound = search.result().bound
    assert cores > 5


def test_a_core_names_its_soft_clauses_and_the_hard_ones_behind_it():
    search = solvers.start(
        parse("h -1 -2 -3 0\nh -4 0\n5 1 0\n4 2 4 0\n3 3 0"), preset="core-guided", simplification=False
    )
    while search.explain().kind != "core":
        assert search.advance(1)
    told = search.explain()
    assert told.rows == (("x1", 5, 2), ("(x2 ∨ x4)", 4, 1), ("x3", 3, 0))
    assert "because of clause 1 and clause 2" in told.text
    assert set(told.clauses) == {0, 1, 2}


def test_the_plotted_bound_closes_on_the_best_model():
    search = solvers.start(random_wcnf(2, 20, 30, 70), preset="core-guided")
    search.advance(10**6)
    bound, best = (search.history.curve(name).mean for name in ("bound", "best_weight"))
    assert len(set(bound)) > 5
    assert (np.diff(bound) <= 0).all()
    assert bound[-1] == best[-1]


def test_a_decision_can_be_imposed_between_the_turns():
    search = solvers.start(hard_wcnf())
    while search.stepper.turn.note is None or not search.stepper.steerable().any():
        search.advance(1)
    variable = int(np.flatnonzero(search.stepper.steerable())[-1])
    here = search.steps
    search.branch(variable + 1)
    search.seek(here + 1)
    assert search.stepper.turn.note is None
    while search.explain().kind != "decision":
        search.advance(1)
    assert "you chose it" in search.explain().text
    assert "branch and bound" in solvers.start(hard_wcnf(), bounding="cores").stepper.refusal(1)
