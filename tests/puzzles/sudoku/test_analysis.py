import random

import numpy as np
import pytest

from puzzles.sudoku import analysis
from puzzles.sudoku.analysis import Verdict
from puzzles.sudoku.model import classic, empty
from tests.sudokus import all_solutions, random_puzzle


def analysed(puzzle):
    found = analysis.judge(puzzle)
    while not found.complete:
        found = analysis.deepen(found)
    return found


def only(puzzle, cells):
    return puzzle.with_givens({cell: 0 for cell in puzzle.given_cells if cell not in cells})


@pytest.mark.parametrize("seed", range(12))
def test_solvable_puzzles_against_backtracking(seed):
    puzzle = random_puzzle(seed, 6, 0.45, jigsaw=seed % 3 == 1, killer=seed % 6 == 2)
    found, solutions = analysed(puzzle), all_solutions(puzzle)
    assert found.verdict == (Verdict.UNIQUE if len(solutions) == 1 else Verdict.SEVERAL)
    assert len(set(found.solutions) & set(solutions)) == min(2, len(solutions))
    spare = [cell for cell in puzzle.given_cells if all_solutions(puzzle.with_givens({cell: 0})) == solutions]
    assert found.spare == spare
    if len(solutions) > 1:
        assert np.array_equal(found.possible, np.eye(6, dtype=bool)[np.array(solutions) - 1].any(axis=0))
        assert found.differences


@pytest.mark.parametrize("seed", range(12))
def test_conflicting_givens_are_minimal(seed):
    rng, puzzle = random.Random(seed), empty(classic(4))
    while all_solutions(puzzle):
        cell = rng.randrange(16)
        free = {1, 2, 3, 4} - {puzzle.givens[peer] for peer in puzzle.rules.peers(cell)}
        puzzle = puzzle.with_givens({cell: rng.choice(sorted(free))})
    found = analysed(puzzle)
    assert found.verdict == Verdict.NONE
    assert not all_solutions(only(puzzle, found.conflict))
    assert all(all_solutions(only(puzzle, set(found.conflict) - {cell})) for cell in found.conflict)


def test_a_clash_takes_no_search():
    found = analysis.at_a_glance(empty(classic()).with_givens({0: 5, 8: 5}))
    assert (found.verdict, found.conflict, found.reason) == (
        Verdict.NONE,
        [0, 8],
        "row 1 repeats 5 (r1c1, r1c9)",
    )
