import random

import numpy as np
import pytest

from puzzles.sudoku import analysis
from puzzles.sudoku.analysis import Verdict
from puzzles.sudoku.hint import next_hint
from puzzles.sudoku.model import classic, empty
from tests.sudokus import all_solutions, example, random_puzzle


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


@pytest.mark.parametrize("name", ["6x6", "expert", "killer"])
def test_hints_lead_to_the_solution(name):
    puzzle = example(name)
    (solution,) = analysis.judge(puzzle).solutions
    for _ in range(3 if puzzle.rules.extras else 12):
        hint = next_hint(puzzle)
        assert (puzzle.digits[hint.cell], hint.digit) == (0, solution[hint.cell])
        assert all(puzzle.digits[cell] for cell in hint.evidence)
        puzzle = puzzle.with_entries({hint.cell: hint.digit})


def test_a_hint_names_only_what_it_needs():
    hint = next_hint(empty(classic()).with_givens({12: 7, 24: 7, 28: 7, 56: 7, 80: 3}))
    assert (hint.headline, hint.evidence) == ("r1c1 is 7", (12, 24, 28, 56))
    assert hint.reason.startswith("Box 1 holds one 7")


def test_a_hint_points_at_a_wrong_entry():
    puzzle = example("easy")
    (solution,) = analysis.judge(puzzle).solutions
    right, wrong = [cell for cell, digit in enumerate(puzzle.givens) if not digit][:2]
    hint = next_hint(puzzle.with_entries({right: solution[right], wrong: solution[wrong] % 9 + 1}))
    assert (hint.cell, hint.mistakes) == (None, (wrong,))


def test_nothing_is_forced_on_an_empty_board():
    assert next_hint(empty(classic(4))).headline == "No cell is forced."


def test_a_naked_single_names_the_lines_that_it_sees():
    hint = next_hint(empty(classic()).with_givens({3: 1, 4: 2, 5: 3, 6: 4, 27: 5, 36: 6, 45: 7, 54: 8}))
    assert (hint.headline, hint.reason) == (
        "r1c1 is 9",
        "Every other digit is already in row 1 and column 1.",
    )


def test_out_of_patience_a_hint_is_still_right(monkeypatch):
    monkeypatch.setattr("puzzles.sudoku.hint._PATIENCE_SECONDS", -1)
    hint = next_hint(puzzle := example("expert"))
    assert analysis.judge(puzzle).solutions[0][hint.cell] == hint.digit
    assert "No short argument" in hint.reason
