from itertools import combinations, product
from random import Random

import pytest

from puzzles.argument import essential, told
from puzzles.deduction import Deducer
from solvers import Formula
from solvers.cores import BACKGROUND


def has_model(clauses, variables):
    return any(
        all(any((literal > 0) == values[abs(literal) - 1] for literal in clause) for clause in clauses)
        for values in product([False, True], repeat=variables)
    )


def deducer_of(clauses, rule_of=None, costs=None, hidden=()):
    formula = Formula.from_clauses(clauses)
    rule_of = range(len(clauses)) if rule_of is None else rule_of
    helpers = [variable + 1 in hidden for variable in range(formula.variables)]
    return Deducer(formula, list(rule_of), costs or [1] * len(clauses), helpers)


def sequence_of(deducer):
    return list(deducer.sequence([], deducer.solution([])))


def check(argument, known, forces):
    """Each link follows from its rules and premises alone, and those were stated before."""
    assert set(argument.facts) <= known and argument.links
    stated = {*argument.facts, *argument.supposed}
    for link in argument.links:
        assert set(link.premises) <= stated
        if link.case:
            check(link.case, stated, forces)
            assert link.conclusions == link.case.conclusions
        else:
            assert forces(link.rules, link.premises, link.conclusions)
        stated.update(link.conclusions)
    assert bool(argument.supposed) == (not argument.links[-1].conclusions)


@pytest.mark.parametrize("seed", range(30))
def test_every_link_holds_and_all_that_is_forced_is_found(seed):
    random, variables = Random(seed), 8
    planted = [random.choice([1, -1]) * variable for variable in range(1, 9)]
    drawn = (
        [each * random.choice([1, -1]) for each in random.sample(planted, random.choice([2, 3, 3, 3, 3]))]
        for _ in range(45)
    )
    clauses = [clause for clause in drawn if set(clause) & set(planted)]
    rule_of = [random.randrange(30) for _ in clauses]

    def forces(rules, facts, conclusions):
        given = [clause for clause, rule in zip(clauses, rule_of, strict=True) if rule in rules]
        denial = [[-literal for literal in conclusions]] if conclusions else []
        return not has_model(given + [[fact] for fact in facts] + denial, variables)

    known = set()
    for argument in sequence_of(deducer_of(clauses, rule_of, [random.randint(1, 5) for _ in range(30)], [8])):
        check(argument, known, forces)
        assert not known & set(argument.conclusions)
        known |= set(argument.conclusions)
    assert known == {each for each in range(-7, 8) if each and forces(range(30), (), [each])}


def test_the_cheapest_rule_goes_first_and_the_background_is_never_cited():
    steps = sequence_of(deducer_of([[1], [2], [-2, -3], [3, 4]], [0, 1, BACKGROUND, 2], [9, 1, 2]))
    assert [(step.conclusions, step.rules, step.facts) for step in steps] == [
        ((2,), (1,), ()),
        ((4,), (2,), (2,)),
        ((1,), (0,), ()),
    ]


def test_the_shorter_of_two_chains_is_taken():
    long = [[-1, 2], [-2, 3], [-3, 4], [-4, 5], [-5, -1]]
    deducer = deducer_of([*long, [-1, 6], [-6, -1]])
    deducer.know([])
    assert deducer.chains([-1])[0].rules in ((5, 6), (6, 5))


def pigeons_if_1(count):
    """Variable 1 would put so many pigeons in one hole fewer."""
    holes = [[2 + pigeon * (count - 1) + hole for hole in range(count - 1)] for pigeon in range(count)]
    apart = [[-a, -b] for hole in zip(*holes, strict=True) for a, b in combinations(hole, 2)]
    return [[-1, *choices] for choices in holes] + apart


class Plain:
    def all_of(self, literals):
        return " and ".join(map(str, literals))

    def follows(self, link, facts):
        return self.all_of(link.conclusions)

    def fails(self, link, facts):
        return "it fails"


def test_cases_are_split_only_when_no_chain_will_do():
    deducer = deducer_of(pigeons_if_1(3))
    deducer.know([])
    assert not deducer.chains([-1])
    (argument,) = deducer.cases([-1])
    lines = list(told(argument, Plain()))
    assert argument.depth == 1 and len(lines) == argument.length + 2
    assert (
        lines[0] == "Suppose 1."
        and lines[1].startswith("    Suppose also that")
        and lines[-1] == "Then it fails."
    )


def test_a_search_stands_in_for_an_argument_that_is_too_long():
    deducer = deducer_of(pigeons_if_1(7))
    deducer.know([])
    (argument,) = deducer.cases([-1, -2])
    assert (argument.conclusions, argument.links) == ((-1,), ())


def test_detours_are_dropped_and_wrong_facts_are_named():
    deducer = deducer_of([[1], [2], [-1, 3]])
    assert [step.conclusions for step in essential(sequence_of(deducer), [3])] == [(1,), (3,)]
    clash = deducer.contradiction([2, -3])
    assert (clash.conclusions, clash.rules, clash.premises) == ((), (0, 2), (-3,))
    assert deducer.contradiction([2]) is None
