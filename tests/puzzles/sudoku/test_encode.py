import pickle
from itertools import product

import numpy as np
import pytest

import solvers
from puzzles.sudoku import check, exchange
from puzzles.sudoku.encode import AT_MOST_ONE, FAMILIES, STYLES, Options, encode
from puzzles.sudoku.model import classic, empty
from puzzles.sudoku.rules.areas import Cage
from puzzles.sudoku.rules.whole import DIAGONALS
from solvers.cdcl.incremental import Solver
from solvers.errors import CheckError, InputError, ParameterError
from solvers.formats import reader, writer
from tests.sudokus import all_solutions, example, random_puzzle

SMALL = {
    "empty": empty(classic(4)),
    "diagonal": empty(classic(4).with_rules(DIAGONALS)),
    "jigsaw": random_puzzle(1, 6, 0.3, jigsaw=True),
    "killer": random_puzzle(2, 6, 0.08, killer=True),
    "cage with no total": empty(classic(4).with_rules([Cage([1, 6, 11])])),
}


@pytest.mark.parametrize(("style", "at_most_one"), list(product(STYLES, AT_MOST_ONE)))
@pytest.mark.parametrize("puzzle", SMALL.values(), ids=SMALL)
def test_the_models_are_the_solutions(puzzle, style, at_most_one):
    encoding = encode(puzzle, Options(style, at_most_one))
    models = Solver(encoding.formula).models(over=puzzle.size**3)
    assert sorted(map(encoding.decode, models)) == all_solutions(puzzle) != []


def test_families_add_up_to_the_textbook_sizes():
    ladder = [encode(empty(classic()), Options("minimal", families=FAMILIES[:n])) for n in range(1, 6)]
    assert [each.formula.clauses for each in ladder] == [37, 2997, 3078, 3159, 3240]
    assert [bool(each.note) for each in ladder] == [True] * 4 + [False]
    assert encode(empty(classic())).formula.clauses == 11_988


def test_the_formula_speaks_of_the_board():
    encoding = encode(empty(classic()).with_givens({22: 7}))
    formula = pickle.loads(pickle.dumps(encoding.formula))
    (given,) = formula.clause(formula.clauses - 1)
    assert (formula.literal_name(given), formula.literal_name(-given)) == ("r3c5 is 7", "r3c5 is not 7")
    clause = list(formula.labels).index("row 3 holds one 7")
    assert encoding.cells_of(formula.clause(clause)) == set(range(18, 27))
    mentions = [c for c in range(formula.clauses) if 22 in encoding.cells_of(formula.clause(c))]
    assert encoding.clauses_of([22]).tolist() == mentions


@pytest.mark.parametrize(
    ("rules", "cause"),
    [(classic().with_region([3], 0), "region 1 has 10"), (classic().with_rules([Cage([0, 1], 18)]), "3–17")],
)
def test_unfinished_rules_are_refused(rules, cause):
    with pytest.raises(InputError, match=cause):
        encode(empty(rules))


def test_unknown_options_are_refused():
    with pytest.raises(ParameterError, match="pairwise"):
        Options(at_most_one="ladder")


def test_the_checker_rejects_every_wrong_board():
    puzzle = SMALL["killer"]
    solutions = all_solutions(puzzle)
    assert check.checked(puzzle, solutions[0]) == solutions[0]
    other_totals = [{1: 2, 2: 1}.get(digit, digit) for digit in solutions[0]]
    slips = [(*solutions[0][:at], digit, *solutions[0][at + 1 :]) for at in range(36) for digit in range(8)]
    for board in [other_totals, *(slip for slip in slips if slip != solutions[0])]:
        with pytest.raises(CheckError):
            check.checked(puzzle, board)
    assert not check.is_solution(puzzle.with_givens({0: solutions[0][1]}), solutions[0])


@pytest.mark.parametrize("name", ["expert", "killer", "16x16"])
@pytest.mark.parametrize("export", [exchange.dimacs, exchange.named_cnf])
def test_an_outside_answer_comes_back_onto_the_board(name, export):
    encoding = encode(example(name))
    search = solvers.start(reader.parse(export(encoding)))
    search.advance(10**8)
    values = exchange.read_answer(writer.answer(search.result()), encoding)
    assert check.is_solution(encoding.puzzle, encoding.decode(values.ravel()))


@pytest.mark.parametrize("name", ["6x6", "16x16"])
def test_a_named_export_is_adopted_again(name):
    encoding = encode(example(name))
    text = exchange.named_cnf(encoding)
    adopted = exchange.adopt(reader.parse(text))
    assert exchange.is_named_after_cells(text)
    assert adopted.puzzle == encoding.puzzle
    assert np.array_equal(adopted.formula.literals, encoding.formula.literals)


def test_the_dartmouth_files_match_our_minimal_encoding(data):
    def clauses(formula):
        return {frozenset(formula.clause(index)) for index in range(formula.clauses)}

    theirs = exchange.adopt(solvers.read(data / "dartmouth" / "puzzle1.cnf"))
    assert clauses(theirs.formula) == clauses(encode(theirs.puzzle, Options("minimal")).formula)
    values = exchange.read_answer((data / "dartmouth" / "puzzle1.sol").read_text(), theirs)
    assert check.is_solution(theirs.puzzle, theirs.decode(values.ravel()))
