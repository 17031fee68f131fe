"""A search seen from outside: everything is recomputed from the clauses and the assignments alone."""

from collections import Counter
from dataclasses import dataclass

import solvers
from solvers import Explanation
from tests.formulas import random_formula


def busy_formula(weighted=False, seed=7):
    """Mixed lengths and repeated literals, with two units, and few or no models."""
    base = random_formula(seed, 24, 84 if weighted else 130, (2, 3, 3, 3, 3, 3, 4, 5), weighted, messy=True)
    clauses = [base.clause(index) for index in range(base.clauses)] + [[25], [-25, -26], [26, 1, 2, -25]]
    weights = [*base.weights.tolist(), 5, 9] if weighted else None
    return solvers.Formula.from_clauses(clauses, 26, weights=weights)


class State:
    def __init__(self, formula, values):
        self.formula, self.values = formula, tuple(int(value) for value in values)
        self.clauses = [set(formula.clause(index)) for index in range(formula.clauses)]
        self.false = self.false_under(self.values)
        self.weights = [0] * formula.variables if formula.weights is None else formula.weights.tolist()
        self.weight = sum(weight * value for weight, value in zip(self.weights, self.values, strict=True))

    def false_under(self, values):
        true = {number if value else -number for number, value in enumerate(values, 1)}
        return {index for index, clause in enumerate(self.clauses) if true.isdisjoint(clause)}

    def flipped(self, variable):
        return tuple(value ^ (index == variable) for index, value in enumerate(self.values))

    def make_and_break(self, variable, cost=lambda clause: 1):
        after = self.false_under(self.flipped(variable))
        return sum(map(cost, self.false - after)), sum(map(cost, after - self.false))

    def score(self, variable):
        make, broken = self.make_and_break(variable)
        return make - broken

    def gain(self, variable):
        return self.weights[variable] * (1 - 2 * self.values[variable])


@dataclass
class Step:
    number: int
    before: State
    after: State
    told: Explanation
    free: list
    last_flipped: Counter  # before the step
    flips: Counter

    @property
    def variable(self):
        return self.told.variables[0]

    @property
    def candidates(self):
        return list(self.told.facts["candidates"])

    def column(self, title):
        return [row[self.told.columns.index(title)] for row in self.told.rows]

    def drawn_variables(self):
        """Those of the step's clause, which must have been false."""
        (clause,) = self.told.clauses
        assert clause in self.before.false
        assert f"clause {clause + 1} " in self.told.text
        return {abs(literal) - 1 for literal in self.before.clauses[clause]} & set(self.free)

    def check_table(self, cost=lambda clause: 1, taken=True):
        """The rows have the right makes and breaks, and the chosen one is what happened."""
        before, variable = self.before, self.variable
        expected = [before.make_and_break(each, cost) for each in self.candidates]
        assert list(zip(self.column("Make"), self.column("Break"), strict=True)) == expected
        assert self.column("Flip to") == [
            f"{'¬' * before.values[each]}x{each + 1}" for each in self.candidates
        ]
        assert self.candidates[self.told.chosen] == variable
        assert self.after.values == (before.flipped(variable) if taken else before.values)
        assert f"x{variable + 1} to {'false' if before.values[variable] else 'true'}" in self.told.text
        assert f"breaks {expected[self.told.chosen][1] or ''}" in self.told.text.replace(
            "clauses that total ", ""
        )


def watch(search, steps=300):
    """Each step, with the states around it."""
    formula, last_flipped, flips = search.formula, Counter(), Counter()
    fixed = search.stepper.insight(True).variables.get("Fixed", [False] * formula.variables)
    free = [variable for variable in range(formula.variables) if not fixed[variable]]
    before = State(formula, search.assignment)
    while search.steps < steps and search.advance(1):
        after, told = State(formula, search.assignment), search.explain()
        assert (told.facts["false"], told.facts["weight"]) == (len(after.false), after.weight)
        yield Step(search.steps, before, after, told, free, last_flipped, flips)
        if told.kind != "restart" and after.values != before.values:
            last_flipped[told.variables[0]] = search.steps
            flips[told.variables[0]] += 1
        before = after
