"""Small random formulas and their answers by brute force."""

import random

import numpy as np

from solvers import Formula, check
from solvers.formats.reader import parse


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


def random_wcnf(seed, variables=10, hard=12, soft=30, weights=range(8), lengths=(1, 1, 2, 2, 3)):
    """Clauses may repeat a variable in either sign."""
    rng = random.Random(seed)
    parts = (
        (random_formula(seed, variables, hard, (2, 3, 3, 3, 4), messy=True), ["h"]),
        (random_formula(-seed - 1, variables, soft, lengths, messy=True), weights),
    )
    lines = [
        f"{rng.choice(marks)} {' '.join(map(str, part.clause(index)))} 0"
        for part, marks in parts
        for index in range(part.clauses)
    ]
    return parse("\n".join([f"h {variables} -{variables} 0", *lines]))


def least_cost(formula):
    """Of WCNF. Only the file's own variables are enumerated."""
    own = formula.soft.variables
    hard = [clause for clause in map(formula.clause, range(formula.clauses)) if max(map(abs, clause)) <= own]
    models = all_models(Formula.from_clauses(hard, own))
    return min((check.cost(formula.soft, model) for model in models), default=None)
