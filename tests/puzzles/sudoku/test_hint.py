import re

import pytest

from puzzles.sudoku.hint import applied, next_hint
from puzzles.sudoku.model import classic, empty
from puzzles.sudoku.oracle import solutions
from puzzles.sudoku.path import Move, Tutor
from puzzles.sudoku.rules.lines import Thermometer
from puzzles.sudoku.techniques.step import Technique
from solvers.progress import Cancelled
from tests.sudokus import example


@pytest.mark.parametrize("name", ["6x6", "expert", "jigsaw"])
def test_applying_hints_solves_the_puzzle(name):
    puzzle = example(name)
    (solution,) = solutions(puzzle, 2)
    while isinstance(hint := next_hint(puzzle), Move):
        puzzle, before = applied(puzzle, hint), puzzle
        assert puzzle != before
    assert (hint.headline, puzzle.digits, puzzle.marks) == ("The board is complete.", solution, ())


@pytest.mark.parametrize("name", ["killer", "diagonal"])
def test_the_examples_have_whole_paths(name):
    tutor = Tutor.of(example(name))
    *_, last = tutor.path()
    assert last.result.placed == tutor.solution


def test_a_hidden_single_names_only_what_it_needs():
    hint = next_hint(empty(classic()).with_givens({12: 7, 24: 7, 28: 7, 56: 7, 80: 3}))
    assert (hint.headline, hint.where) == ("r1c1 is 7.", "box 1")
    assert hint.lines[1] == "Its other empty cells see the 7s at r2c4, r3c7, r4c2 and r7c3."


def test_a_naked_single_names_the_lines_that_it_sees():
    hint = next_hint(empty(classic()).with_givens({3: 1, 4: 2, 5: 3, 6: 4, 27: 5, 36: 6, 45: 7, 54: 8}))
    assert hint.lines == ("r1c1 can only be 9.", "Every other digit is already in row 1 or column 1.")


def test_a_step_may_only_remove_candidates():
    puzzle = empty(classic(4).with_rules([Thermometer((0, 1))]))
    hint = next_hint(puzzle)
    assert (hint.step.technique, hint.headline) == (Technique.RULE, "r1c1 is not 4, and r1c2 is not 1.")
    assert applied(puzzle, hint).marks == ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (1, 4))


@pytest.mark.parametrize("several", [False, True])
def test_a_wrong_entry_comes_first_and_then_a_rubbed_out_candidate(several):
    puzzle = example("easy")
    (solution,) = solutions(puzzle, 2)
    if several:
        puzzle = puzzle.with_givens(dict.fromkeys(range(63, 81), 0))
    sure = [move.position.layout.pairs(move.step.placements) for move in Tutor.of(puzzle).path()]
    (right, _), (wrong, _), (marked, digit) = [pair for pairs in sure for pair in pairs][:3]
    puzzle = puzzle.with_marks([(marked, digit % 9 + 1)]).with_entries({right: solution[right]})
    assert next_hint(puzzle.with_entries({wrong: solution[wrong] % 9 + 1})).wrong == (wrong,)
    assert next_hint(puzzle).missing == ((marked, digit),)


def test_hints_start_from_the_marks():
    puzzle = example("expert")
    (solution,) = solutions(puzzle, 2)
    stuck = next(move.position for move in Tutor.of(puzzle).path() if move.step.eliminations)
    cell = stuck.layout.cells(stuck.alive)[-1]
    puzzle = puzzle.with_entries(dict(stuck.layout.pairs(stuck.placed)))
    assert next_hint(puzzle).step.eliminations
    hint = next_hint(puzzle.with_marks([(cell, solution[cell])]))
    assert hint.step.placements


def test_a_forcing_chain_reads_in_order():
    tutor = Tutor.of(example("expert"))
    stuck = next(move.position for move in tutor.path() if move.step.eliminations)
    steps = list(tutor.forcing.chains(stuck))
    assert steps and not any(
        step.eliminations & tutor.solution or step.placements & ~tutor.solution for step in steps
    )
    assert re.fullmatch(
        r"Suppose r\dc\d is \d\.( Then [^.]+\.)+ So r\dc\d is not \d\.", " ".join(steps[0].lines)
    )


def test_nothing_is_forced_on_an_empty_board():
    assert next_hint(empty(classic(4))).headline == "Nothing more is forced."


def test_long_work_can_be_cancelled():
    calls = iter(range(40))

    def impatient(share):
        if next(calls, None) is None:
            raise Cancelled

    with pytest.raises(Cancelled):
        list(Tutor.of(example("expert"), impatient).path())
