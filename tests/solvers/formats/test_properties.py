"""Seeded properties of the readers and writers."""

import gzip
import itertools
import random
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

import solvers
from solvers import InputError, check
from solvers.formats.answers import parse_answer
from solvers.formats.reader import parse
from solvers.formats.writer import dimacs, named_cnf, tokens
from tests.formulas import all_models, random_formula

SEEDS = range(150)
ODD_NAMES = [
    "c",
    "C",
    "p",
    "cnf",
    "h",
    "0",
    "1",
    "7",
    "-x",
    "#",
    "a b",
    "a\nb",
    "",
    "f(x",
    "é",
    "the",
    "x.",
    "%",
]


def contents(formula):
    weights = None if formula.weights is None else formula.weights.tolist()
    return formula.variables, formula.literals.tolist(), formula.starts.tolist(), weights


def random_wcnf(rng, variables=4):
    """Clauses with their weights, None for hard, and their text in either form."""
    formula = random_formula(rng.random(), variables, rng.randint(1, 7), lengths=(0, 1, 1, 2, 3), messy=True)
    weights = [rng.choice([None, 0, 1, 5, 2**58]) for _ in range(formula.clauses)]
    clauses = [(weight, formula.clause(index)) for index, weight in enumerate(weights)]
    hard, header = rng.choice([("h", ""), (2**62, f"p wcnf {variables} {len(clauses)} {2**62}\n")])
    lines = [
        " ".join(map(str, [hard if weight is None else weight, *clause, 0])) for weight, clause in clauses
    ]
    return clauses, header + "\n".join(lines)


@pytest.mark.parametrize("weighted", [False, True], ids=["plain", "weighted"])
def test_dimacs_round_trip(weighted):
    for seed in SEEDS:
        formula = random_formula(seed, 1 + seed % 17, seed % 9, (0, 1, 2, 5), weighted, messy=True)
        formula = replace(formula, names=ODD_NAMES[: formula.variables])
        again = parse(dimacs(formula, comment="two\nlines"))
        assert (contents(again), again.warnings) == (contents(formula), ())


def test_numbers_of_every_length():
    rng = random.Random(1)
    for digits in [*range(1, 20)] * 5:
        weights = [rng.choice((-1, 1)) * rng.randrange(min(10**digits, 2**61)) for _ in range(3)]
        assert parse(f"p mwcnf 3 0\nw {' '.join(map(str, weights))} 0").weights.tolist() == weights


def test_named_round_trip():
    for seed in range(600):
        formula = random_formula(seed, 5, 1 + seed % 6, (1, 2, 3), messy=True)
        formula = replace(formula, names=random.Random(seed).choices(ODD_NAMES, k=5))
        again = parse(named_cnf(formula))
        spelled = [[(tokens(each)[abs(x) - 1], x > 0) for x in each.literals] for each in (formula, again)]
        assert spelled[0] == spelled[1]
        assert again.starts.tolist() == formula.starts.tolist()


def test_the_reduction_of_soft_clauses_keeps_every_cost():
    for seed in SEEDS:
        clauses, text = random_wcnf(random.Random(seed))
        for formula in (parse(text), parse(dimacs(parse(text)))):
            own = formula.soft.variables
            expected = {}
            for values in itertools.product((0, 1), repeat=own):
                false = [w for w, clause in clauses if all(values[abs(x) - 1] != (x > 0) for x in clause)]
                if None not in false:
                    expected[values] = sum(false)
            found = {}
            for model in all_models(formula):
                values, cost = tuple(model[:own]), formula.soft.ceiling - int(model @ formula.weights)
                found[values] = min(cost, found.get(values, cost))
                assert check.cost(formula.soft, model) == expected[values]
            assert found == expected, text


def damaged(rng, data):
    scraps = [
        b"0",
        b"-",
        b" ",
        b"\n",
        b"c",
        b"h ",
        b"w ",
        b"%",
        b"\nw 0",
        b"9" * 10,
        b"9" * 25,
        b"\xff",
        b"\0",
    ]
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        stop = start + rng.choice([0, 0, 1, 3, 12, len(data)])
        data = data[:start] + rng.choice([b"", b"", rng.randbytes(1), *scraps]) + data[stop:]
    return data


SAMPLES = {
    "dimacs": lambda rng: dimacs(random_formula(rng.random(), 5, 4)).encode(),
    "weighted": lambda rng: dimacs(random_formula(rng.random(), 4, 2, weighted=True)).encode(),
    "wcnf": lambda rng: random_wcnf(rng)[1].encode(),
    "named": lambda rng: named_cnf(random_formula(rng.random(), 5, 4)).encode(),
    "utf-16": lambda rng: dimacs(random_formula(rng.random(), 5, 4)).encode("utf-16"),
    "gzip": lambda rng: gzip.compress(dimacs(random_formula(rng.random(), 5, 4)).encode(), mtime=0),
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_damage_gives_our_error_or_a_formula_that_kernels_can_take(kind, tmp_path, rounds=250):
    rng, path, refused = random.Random(kind), tmp_path / "damaged", 0
    for _ in range(rounds):
        path.write_bytes(damaged(rng, SAMPLES[kind](rng)))
        try:
            formula = solvers.read(path)
        except InputError as error:
            assert error.file == str(path) and str(error).isprintable()
            refused += 1
            continue
        if formula.variables < 1000:
            search = solvers.start(formula)
            search.advance(1000)
            search.result()  # checks the model
    assert refused > rounds / 10


def test_damaged_answers_give_our_error_or_an_assignment():
    rng, formula = random.Random(1), random_formula(1, 4, 2)
    for _ in range(1000):
        with suppress(InputError):
            values = parse_answer(
                damaged(rng, b"s SATISFIABLE\nv 1 -2\nv 3 4 0\n").decode("latin-1"), formula
            )
            assert len(values) == 4 and np.isin(values, (-1, 0, 1)).all()
