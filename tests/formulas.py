"""Small random formulas and their answers by brute force."""

import random

import numpy as np

from solvers import Formula


def random_formula(seed, variables=10, clauses=40, lengths=(3,), weighted=False, messy=False):
    """With `messy`, clauses may repeat a variable in either sign."""
    rng = random.Random(seed)
    numbers = range(1, variables + 1)

    def clause():
        length = min(rng.choice(lengths), variables)
        chosen = rng.choices(numbers, k=length) if messy else rng.sample(numbers, length)
        return [rng.choice((-1, 1)) * number for number in chosen]

    weights = [rng.randint(0, 50) for _ in numbers] if weighted else None
    return Formula.from_clauses([clause() for _ in range(clauses)], variables, weights=weights)


def all_models(formula):
    """A row of 0s and 1s for each model."""
    rows = (np.arange(2**formula.variables)[:, None] >> np.arange(formula.variables)) & 1
    for index in range(formula.clauses):
        literals = np.array(formula.clause(index), int)
        rows = rows[(rows[:, np.abs(literals) - 1] == (literals > 0)).any(axis=1)]
    return rows


def best_weight(formula):
    models = all_models(formula)
    return int((models @ formula.weights).max()) if len(models) else None
