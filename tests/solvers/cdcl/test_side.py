"""The local searches that take turns beside a hard search."""

import itertools

import pytest

import solvers
from solvers import Status
from solvers.cdcl import state
from solvers.generate import random_ksat
from tests.formulas import random_formula
from tests.solvers.test_contract import portrait

LARGE_AND_EASY = random_ksat(2000, 7900, seed=1)  # for flips


def turns_of(search):
    """The kernel returns after a turn, so a slice ends on each."""
    while not search.finished:
        search.advance_slice(10**9)
        if search.stepper.state.kind == state.SIDE:
            yield search.explain()


def test_a_model_from_the_side_is_followed_without_a_conflict():
    search = solvers.start(LARGE_AND_EASY, hard_after=5)
    found = next(turn for turn in turns_of(search) if not turn.facts["false"])
    conflicts = search.result().statistics["conflicts"]
    assert "satisfies every clause" in found.text
    search.advance(1)
    assert "next will follow its values" in search.explain().text
    assert search.readings()["level"] == 0
    search.advance(10**9)
    assert (search.result().status, search.result().statistics["conflicts"]) == (
        Status.SATISFIABLE,
        conflicts,
    )
    assert search.stepper.state.gone > 0


def test_the_two_alternate_and_go_on_from_where_they_stopped():
    search = solvers.start(random_formula(1, 300, 1400), hard_after=5)
    turns = [turn.facts for turn in itertools.islice(turns_of(search), 6)]
    assert [turn["algorithm"] for turn in turns] == ["walksat", "weighting"] * 3
    for earlier, later in zip(turns, turns[2:], strict=False):
        assert earlier["steps"] < later["steps"] and earlier["false"] >= later["false"] > 0


@pytest.mark.parametrize(
    ("weighted", "settings"), [(False, {"side_searches": False}), (False, {"walking": False}), (True, {})]
)
def test_they_stay_away(weighted, settings):
    search = solvers.start(random_formula(1, 300, 1400, weighted=weighted), hard_after=5, **settings)
    search.advance(20_000)
    assert search.stepper.state.hard and not search.stepper.state.side_turns


def test_a_saved_state_goes_on_alike_on_any_stepper():
    formula = random_formula(1, 300, 1400)
    whole, fresh = (solvers.start(formula, hard_after=5) for _ in range(2))
    saved = [
        (whole.steps, whole.stepper.save(), portrait(whole)) for _ in itertools.islice(turns_of(whole), 5)
    ]
    for step, then, _ in (saved[2], saved[0], saved[1]):
        fresh.seek(step)
        fresh.stepper = solvers.start(formula, hard_after=5).stepper if step == saved[2][0] else whole.stepper
        fresh.stepper.restore(then)
        fresh.advance(saved[-1][0] - step)
        assert portrait(fresh) == saved[-1][2]
