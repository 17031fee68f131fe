"""Survey propagation transcribed directly from its equations, sharing nothing with the kernels.

`surveys` maps (clause, literal) to the survey on each live edge.
"""

from math import isnan, log, prod


def read_surveys(formula, edges):
    """From a value for each entry of `formula.literals`."""
    return {
        (clause, literal): survey
        for clause in range(formula.clauses)
        for literal, survey in zip(formula.clause(clause), edges[formula.starts[clause] :], strict=False)
        if not isnan(survey)
    }


def no_warning(surveys, literal, without=None):
    return prod(1 - eta for (clause, held), eta in surveys.items() if held == literal and clause != without)


def nu(surveys, clause, literal):
    same, opposite = no_warning(surveys, literal, clause), no_warning(surveys, -literal)
    return same * (1 - opposite) / (same + opposite - same * opposite)


def updated(surveys, clause):
    free = [literal for held_by, literal in surveys if held_by == clause]
    return {(clause, i): prod(nu(surveys, clause, j) for j in free if j != i) for i in free}


def shares(positive, negative):
    total = positive + negative - positive * negative
    return (1 - positive) * negative / total, (1 - negative) * positive / total, positive * negative / total


def biases(surveys, variable):
    return shares(no_warning(surveys, variable + 1), no_warning(surveys, -variable - 1))


def complexity(surveys):
    total = 0.0
    for number in {abs(literal) for _, literal in surveys}:
        positive, negative = no_warning(surveys, number), no_warning(surveys, -number)
        total += log(positive + negative - positive * negative)
    for clause in {clause for clause, _ in surveys}:
        free = [literal for held_by, literal in surveys if held_by == clause]
        total += (1 - len(free)) * log(1 - prod(nu(surveys, clause, j) for j in free))
    return total


def biases_if_free(formula, values, surveys, variable):
    products = {variable + 1: 1.0, -variable - 1: 1.0}
    for clause in range(formula.clauses):
        others = [j for j in formula.clause(clause) if j not in products]
        if not any(values[abs(j) - 1] == (j > 0) for j in others):
            for own in products.keys() & formula.clause(clause):
                products[own] *= 1 - prod(nu(surveys, clause, j) for j in others if values[abs(j) - 1] < 0)
    return shares(*products.values())


def support(formula, values, surveys, variable):
    plus, minus, _ = biases_if_free(formula, values, surveys, variable)
    return 1 - (minus if values[variable] else plus)
