"""`weighting` on soft clauses, and the start by decimation."""

import numpy as np
import pytest

import solvers
from solvers import check, registry
from solvers.breakpoints import Breakpoints
from solvers.formats.reader import parse
from solvers.local import strategies
from solvers.local.soft_walk import UNIT
from solvers.trace import Event
from tests.formulas import least_cost, random_wcnf
from tests.solvers.test_contract import portrait, run_to_breakpoint

WEIGHTS = {"small": range(8), "equal": (1,), "huge": (0, 1, 2**57, 2**57 + 1)}
with_and_without_hard_clauses = pytest.mark.parametrize("hard", [0, 110])


@pytest.fixture(autouse=True)
def short_stints(monkeypatch):
    monkeypatch.setattr(strategies, "_LEAST_STINT", 0)
    monkeypatch.setattr(strategies, "_STINT_PER_LITERAL", 4)
    monkeypatch.setattr(strategies, "_LEAST_PATIENCE", 0)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("settings", [{}, {"decimation": False}, {"propagate": False}], ids=str)
def test_the_least_cost_is_reached(weights, settings):
    for seed in range(25):
        formula = random_wcnf(seed, 8, seed, 25, WEIGHTS[weights])
        search = solvers.start(formula, "weighting", seed=seed, **settings)
        search.advance(3000)
        assert search.result().cost == least_cost(formula)


@with_and_without_hard_clauses
def test_split_and_rewound_runs_equal_whole_ones(hard, monkeypatch):
    monkeypatch.setattr("solvers.search._CHECKPOINT_SECONDS", 0)
    formula = random_wcnf(1, 40, hard, 120)
    whole, split = (solvers.start(formula, "weighting") for _ in range(2))
    whole.advance(4000)
    for budget in (1, 1, 2, 96, 300) * 10:
        split.advance(budget)
        portrait(split)
    assert portrait(split) == portrait(whole)
    split.seek(2500)
    while split.steps < 4000:
        run_to_breakpoint(split, Breakpoints(~Event.NONE, frozenset({0, 50})), goal=4000)
    assert portrait(split) == portrait(whole)
    assert whole.stepper.state.stints > 6


@with_and_without_hard_clauses
def test_explanations_and_readings_equal_a_recount(hard):
    formula, kinds = random_wcnf(2, 40, hard, 120), set()
    search, lines = solvers.start(formula, "weighting"), registry.algorithm("weighting").pseudocode
    s = search.stepper.state

    def satisfied_search_weight(values):
        true = np.add.reduceat(values[s.codes >> 1] ^ (s.codes & 1), s.starts[:-1]) > 0
        return (s.penalties * np.where(s.kinds, s.price, 1))[true].sum() / UNIT

    for _ in range(1500):
        before = search.assignment
        search.advance(1)
        told, readings, values = search.explain(), search.readings(), search.assignment
        kinds.add(told.kind)
        assert 0 <= told.line < len(lines)
        assert readings["satisfied"] == np.count_nonzero(check.true_counts(formula, values))
        assert readings["weight"] == formula.soft.ceiling - check.cost(formula.soft, values)
        if told.variables:
            gain = satisfied_search_weight(values) - satisfied_search_weight(before)
            assert told.facts["gain"] == pytest.approx(gain, abs=1e-6)
            assert told.facts["cost_change"] == check.cost(formula.soft, values) - check.cost(
                formula.soft, before
            )
        if told.kind in ("greedy", "repair"):
            assert told.rows[0][1] == pytest.approx(max(row[1] for row in told.rows))
    assert kinds >= {"greedy", "noisy", "repair", "pull", "restart", "raise" if hard else "lower"}


def test_a_variable_can_be_flipped_by_hand_but_a_selector_cannot():
    search = solvers.start(parse("h 1 2 0\n3 -1 3 0\n2 -2 -3 0\n1 -1 0\n1 -2 0"), "weighting")
    literals = [-number if value else number for number, value in enumerate(search.assignment, 1)]
    assert "soft clause" in search.stepper.refusal(literals[3])
    search.branch(literals[2])
    search.seek(1)
    assert (search.explain().kind, search.assignment[2]) == ("imposed", literals[2] > 0)


@pytest.mark.parametrize("watched", [0, 55], ids=["variable", "selector"])
def test_a_breakpoint_stops_at_the_first_change(watched):
    stepped, search = (solvers.start(random_wcnf(3, 40, 60, 120), "weighting") for _ in range(2))
    while stepped.assignment[watched] == search.assignment[watched]:
        stepped.advance(1)
    run_to_breakpoint(search, Breakpoints(variables=frozenset({watched})), goal=stepped.steps + 50)
    assert (search.steps, search.stopped_by) == (stepped.steps, Event.BREAKPOINT)


@pytest.mark.parametrize("name", ["weighting", "annealing", "tabu"])
def test_decimation_follows_a_chain_that_random_values_break(name):
    chain = [f"h {sign * link} {-sign * (link + 1)} 0" for link in range(1, 300) for sign in (1, -1)]
    formula = parse("\n".join([*chain, "5 1 0", "2 -300 0"]))
    assert solvers.start(formula, name).result().cost == 2
    assert "decimation" in solvers.start(formula, name).explain().text
    assert solvers.start(formula, name, decimation=False).result().cost is None
