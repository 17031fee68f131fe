from dataclasses import replace
from random import Random

import numpy as np
import pytest

import solvers
from puzzles.einstein.check import broken_clues, checked
from puzzles.einstein.encode import RULES, encode
from puzzles.einstein.kinds import KINDS
from puzzles.einstein.puzzle import POSITION, Clue
from solvers.cdcl.incremental import Solver
from solvers.errors import CheckError
from tests.logic_puzzles import arrangements, example, puzzle_of, random_clue, random_statement

AGES = [4, 1, 2, 7]  # out of order and unevenly spaced
FOUR = puzzle_of(Age="4, 1, 2, 7", Pet="cat, dog, fox, owl")
THREE = puzzle_of(Age="4, 1, 2", Pet="cat, dog, fox", Drink="tea, milk, beer")

# What each kind means, written a second time, on positions from 1 or on the numbers of a category.
MEANINGS = {
    "same": lambda n, a, b: a == b,
    "at": lambda n, a, b: a == b,
    "end": lambda n, a: a in (1, 4),
    "middle": lambda n, a: a in (2, 3),
    "odd": lambda n, a: a in (1, 3),
    "even": lambda n, a: a in (2, 4),
    "next": lambda n, a, b: a in (b - 1, b + 1),
    "just left": lambda n, a, b: a + 1 == b,
    "just right": lambda n, a, b: a - 1 == b,
    "plain left": lambda n, a, b: a + 1 == b,
    "plain right": lambda n, a, b: a - 1 == b,
    "left": lambda n, a, b: a < b,
    "right": lambda n, a, b: a > b,
    "left by": lambda n, a, b: a + n == b,
    "right by": lambda n, a, b: a - n == b,
    "apart": lambda n, a, b: a in (b - n, b + n),
    "far": lambda n, a, b: not b - n < a < b + n,
    "parity": lambda n, a, b: a % 2 == b % 2,
    "between": lambda n, a, b, c: b < a < c or c < a < b,
    "in order": lambda n, a, b, c: b < a < c,
    "just between": lambda n, a, b, c: {b, c} == {a - 1, a + 1},
    "plain between": lambda n, a, b, c: {b, c} == {a - 1, a + 1},
    "either": lambda n, a, b, c: (a == b) != (a == c),
    "neither": lambda n, a, b, c: len({a, b, c}) == 3,
    "pairing": lambda n, a, b, c, d: a != b and {a, b} == {c, d},
    "distinct": lambda n, *all: len(set(all)) == len(all),
    "less": lambda n, a, b: a < b,
    "more": lambda n, a, b: a > b,
    "less by": lambda n, a, b: a + n == b,
    "more by": lambda n, a, b: a - n == b,
    "differ by": lambda n, a, b: abs(a - b) == n,
    "steps less": lambda n, a, b: a + n == b,
    "steps more": lambda n, a, b: a - n == b,
    "steps apart": lambda n, a, b: abs(a - b) == n,
    "well above": lambda n, a, b: a >= b + n,
    "opposite": lambda n, a, b: {a, b} in ({1, 3}, {2, 4}),
    "among": lambda n, a, *rest: a in rest,
    "times": lambda n, a, b: a == n * b,
    "sum": lambda n, a, b: a + b == n,
    "sum of": lambda n, a, b, c: a == b + c,
}


def is_true(statement, solution):
    readings = [
        1 + (each.value if each.category == POSITION else solution[each.category][each.value])
        for each in statement.items
    ]
    if statement.scale is not None:
        numbers = range(4) if statement.scale else [2, 0, 1, 3] if "steps" in statement.kind else AGES
        readings = [numbers[solution[statement.scale].index(at - 1)] for at in readings]
    return MEANINGS[statement.kind](statement.amount, *readings) != statement.negated


def all_solutions(puzzle):
    encoding = encode(puzzle)
    return sorted(encoding.decode(model) for model in Solver(encoding.formula).models())


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_has_one_model_for_each_solution_of_brute_force(kind):
    random = Random(kind)
    for anchor in (None, 0, 0, 0, 1, 1):
        statement = random_statement(FOUR, random, kind)
        puzzle = replace(FOUR, clues=(Clue("", (statement,)),), anchor=anchor)
        assert all_solutions(puzzle) == [each for each in arrangements(puzzle) if is_true(statement, each)], (
            statement
        )


@pytest.mark.parametrize("seed", range(20))
def test_compound_clues_agree_with_the_rule_checker(seed):
    random = Random(seed)
    puzzle = replace(THREE, anchor=random.choice([None, 0]), immediate=seed % 2 == 0)
    puzzle = replace(puzzle, clues=tuple(random_clue(puzzle, random) for _ in range(2)))
    assert all_solutions(puzzle) == [each for each in arrangements(puzzle) if not broken_clues(puzzle, each)]


def test_the_classic_speaks_the_puzzles_language():
    encoding = encode(example("fish"))
    formula, dane_in_2 = encoding.formula, 25 + 2 * 5 + 1 + 1
    assert formula.variables == 125
    assert formula.literal_name(dane_in_2) == "the Dane is in house 2"
    assert formula.literal_name(-dane_in_2) == "the Dane is not in house 2"
    assert {formula.clause_name(clause) for clause in encoding.clauses_of(3)} == {"clue 4"}
    assert len(formula.labels) == formula.clauses
    assert formula.clause_name(encoding.clauses_of(RULES)[0]) == "red has at least one house"


def test_the_classic_has_the_one_model_of_the_published_encoding(data):
    published = solvers.read(data / "einstein" / "einstein.cnf")
    (model,) = Solver(published).models()
    lines = (data / "einstein" / "reference.txt").read_text().splitlines()
    facts = [
        line.partition("(")[2].rstrip(")").split(", ")
        for line, true in zip(lines, model, strict=False)
        if true
    ]
    puzzle = example("fish")
    (solution,) = all_solutions(puzzle)
    ours = {
        (str(at), value.casefold()[:4])
        for at, row in enumerate(puzzle.rows(solution), 1)
        for value in row.values()
    }
    spelled = {"swed": "swed", "dani": "dane"}
    assert published.variables == 125 and len(facts) == 25
    assert {(at, spelled.get(name[:4], name[:4])) for at, name in facts} == ours


def test_clues_are_lit_by_their_clauses():
    encoding = encode(
        puzzle_of(
            "The cat is in house 1.", "The dog is in house 1.", "The fox is at an end.", Pet="cat, dog, fox"
        )
    )
    assignment = np.array([1, 0, 0, 0, -1, -1, 0, -1, -1], np.int8)
    assert encoding.clue_states(assignment) == [True, False, None]


@pytest.mark.parametrize("solution", [((1, 0),), ((0, 0),)], ids=["breaks the clue", "shares a house"])
def test_the_checker_refuses_a_wrong_solution(solution):
    with pytest.raises(CheckError):
        checked(puzzle_of("The cat is in house 1.", Pet="cat, dog"), solution)
