"""Small formulas with the structure that simplification feeds on."""

import itertools
import random

from solvers import Formula
from tests.formulas import random_formula

TECHNIQUES = ("lucky_phases", "congruence", "equivalence", "parity", "probing", "vivification")
TECHNIQUES += ("subsumption", "elimination")


def parity_clauses(literals):
    """An odd number of them hold."""
    for signs in itertools.product((1, -1), repeat=len(literals)):
        if signs.count(-1) % 2 == 0:
            yield [sign * literal for sign, literal in zip(signs, literals, strict=True)]


def gate_clauses(kind, output, inputs):
    if kind == "and":
        return [[output, *(-each for each in inputs)], *([-output, each] for each in inputs)]
    if kind == "xor":
        return list(parity_clauses([-output, *inputs]))
    condition, then, otherwise = inputs
    cases = ((-condition, then), (condition, otherwise))
    return [[unless, sign * value, -sign * output] for unless, value in cases for sign in (1, -1)]


def miter(rng, inputs, gates, faults=0, messy=False):
    """Two copies of a random circuit, of which some output differs. Without faults that cannot be.

    With `messy`, a gate may have the same input twice.
    """
    wires, fresh, clauses = [(each, each) for each in range(1, inputs + 1)], itertools.count(inputs + 1), []
    faulty = rng.sample(range(gates), faults)
    for number in range(gates):
        kind = rng.choice(("and", "and", "xor", "ite"))
        chosen = (rng.choices if messy else rng.sample)(
            wires[-3 * inputs :], k=3 if kind == "ite" else rng.choice((2, 2, 3))
        )
        signs, outputs = [rng.choice((1, -1)) for _ in chosen], (next(fresh), next(fresh))
        for copy, output in enumerate(outputs):
            feeds = [sign * pair[copy] for sign, pair in zip(signs, chosen, strict=True)]
            clauses += gate_clauses(kind, -output if copy and number in faulty else output, feeds)
        wires.append(outputs)
    differences = [next(fresh) for _ in range(4)]
    for difference, pair in zip(differences, wires[-4:], strict=True):
        clauses += gate_clauses("xor", difference, pair)
    return [*clauses, differences]


def tseitin(rng, nodes, degree, odd):
    """A parity constraint for each node of a random graph, over its edges. An odd total has no model."""
    ends = [*range(1, nodes * degree // 2 + 1)] * 2
    rng.shuffle(ends)
    while any(len(set(ends[node::nodes])) < degree for node in range(nodes)):
        rng.shuffle(ends)
    ends[0] *= -1 if nodes % 2 != odd else 1
    return [clause for node in range(nodes) for clause in parity_clauses(ends[node::nodes])]


def shuffled(rng, clauses):
    variables = max(abs(literal) for clause in clauses for literal in clause)
    names = [0, *(rng.choice((1, -1)) * each for each in rng.sample(range(1, variables + 1), variables))]
    renamed = [[names[abs(each)] * (1 if each > 0 else -1) for each in clause] for clause in clauses]
    return Formula.from_clauses(rng.sample(renamed, len(renamed)), variables)


def structured_formula(seed):
    rng = random.Random(seed)
    if seed % 5 == 0:
        return random_formula(seed, 60, rng.randint(190, 260), (2, *[3] * 9, 4, 5), messy=seed % 2)
    if seed % 5 == 1:
        clauses = tseitin(rng, rng.choice((6, 8, 10)), rng.choice((3, 4)), rng.random() < 0.5)
    else:
        clauses = miter(rng, rng.randint(4, 9), rng.randint(8, 45), rng.choice((0, 0, 1)), messy=seed % 2)
    top = max(abs(literal) for clause in clauses for literal in clause)
    for _ in range(rng.choice((0, 0, 3, 8))):
        clauses.append([rng.choice((1, -1)) * rng.randint(1, top) for _ in range(rng.randint(1, 4))])
    return shuffled(rng, clauses)
