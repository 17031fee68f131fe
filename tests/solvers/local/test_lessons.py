"""Each lesson shows what it tells the student to watch for."""

from itertools import pairwise

import pytest

from tests.formulas import best_weight
from tests.lessons import lesson_search


def weights(search, told):
    losses = [each for each in told if each.facts.get("change", 0) <= -1]
    return (
        sum(each.kind == "accepted" for each in losses if each.step <= 9) >= 2
        and sum(each.kind == "rejected" for each in losses if each.step > 20) >= 5
        and search.stepper.best_step() > 12
        and told[-1].facts["weight"] == search.result().weight == best_weight(search.formula)
    )


def tabu(search, told):
    return any(
        down.rows[down.chosen][-3] < 0
        and "a dead end" in down.text
        and "is better, but tabu" in after.text
        and after.rows[0][-2] != "no"
        and after.chosen > 0
        and after.facts["candidates"][0] == down.variables[0]
        for down, after in pairwise(told)
    )


def gsat(search, told):
    best = [each.facts["best"] for each in told if each.kind == "greedy"]
    return told[0].kind == told[1].kind == "greedy" and min(best[:2]) >= 2 and best.count(0) >= 4


def walksat(search, told):
    first = told[:6]
    return {each.kind for each in first} == {"free", "greedy", "noisy"} and len(
        {e.variables for e in first}
    ) > 4


def probsat(search, told):
    chances = [each.facts["chance"] for each in told]
    return min(chances) < 0.15 and sum(chance > 0.5 for chance in chances) > len(chances) / 2


def weighting(search, told):
    return any(
        first.kind == second.kind == "raise" and len(first.clauses) == 1 and first.step < 8
        for first, second in pairwise(told)
    )


def steps_of(search):
    return [search.explain() for _ in range(33) if search.advance(1)]


@pytest.mark.parametrize("shows_its_idea", [weights, tabu, gsat, walksat, probsat, weighting])
def test_lesson(shows_its_idea):
    name = shows_its_idea.__name__
    search = lesson_search(name)
    told = steps_of(search)
    assert len(told) >= 8
    assert search.result().model
    assert shows_its_idea(search, told)
