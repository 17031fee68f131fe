from itertools import product
from random import Random

import pytest

from puzzles.deduction import BACKGROUND, Deducer
from solvers import Formula


def has_model(clauses, variables):
    return any(
        all(any((literal > 0) == values[abs(literal) - 1] for literal in clause) for clause in clauses)
        for values in product([False, True], repeat=variables)
    )


@pytest.mark.parametrize("seed", range(25))
def test_deductions_are_forced_minimal_and_complete(seed):
    random, variables = Random(seed), 6
    clauses = [
        [
            variable * random.choice([1, -1])
            for variable in random.sample(range(1, 7), random.choice([1, 2, 2, 3, 3]))
        ]
        for _ in range(10)
    ]
    rule_of = [random.randrange(6) for _ in clauses]
    deducer = Deducer(
        Formula.from_clauses(clauses, variables), rule_of, [random.randint(1, 5) for _ in range(6)]
    )

    def forces(rules, facts, conclusions):
        given = [clause for clause, rule in zip(clauses, rule_of, strict=True) if rule in rules]
        denial = [[-literal for literal in conclusions]] if conclusions else []
        return not has_model(given + [[fact] for fact in facts] + denial, variables)

    known = set()
    for step in deducer.sequence():
        rules, facts = set(step.rules), set(step.facts)
        assert facts <= known and not known & set(step.conclusions)
        assert forces(rules, facts, step.conclusions)
        assert not any(forces(rules - {rule}, facts, step.conclusions) for rule in rules)
        assert not any(forces(rules, facts - {fact}, step.conclusions) for fact in facts)
        known |= set(step.conclusions)
    if has_model(clauses, variables):
        assert known == {each for each in range(-6, 7) if each and forces(range(6), (), [each])}


def test_the_cheapest_rule_goes_first_and_the_background_is_never_cited():
    formula = Formula.from_clauses([[1], [2], [-2, -3], [3, 4]])
    steps = list(Deducer(formula, [0, 1, BACKGROUND, 2], [9, 1, 2]).sequence())
    assert [(step.conclusions, step.rules, step.facts) for step in steps] == [
        ((2,), (1,), ()),
        ((4,), (2,), (2,)),
        ((1,), (0,), ()),
    ]


def test_detours_are_dropped_and_wrong_facts_are_named():
    deducer = Deducer(Formula.from_clauses([[1], [2], [-1, 3]]), [0, 1, 2], [1, 1, 1])
    assert [step.conclusions for step in deducer.essential(list(deducer.sequence()), [3])] == [(1,), (3,)]
    clash = deducer.next([2, -3])
    assert (clash.conclusions, clash.rules, clash.facts) == ((), (0, 2), (-3,))
    assert deducer.contradiction([2]) is None
