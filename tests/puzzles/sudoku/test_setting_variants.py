import random
from dataclasses import replace

import pytest

from puzzles.sudoku import analysis
from puzzles.sudoku.analysis import Verdict
from puzzles.sudoku.difficulty import Level, level_of
from puzzles.sudoku.generate import Recipe, generate
from puzzles.sudoku.model import classic, empty
from puzzles.sudoku.rules import KINDS
from tests.sudokus import all_solutions, example, random_rule

BOARDS = all_solutions(empty(classic(4)))


def solutions(puzzle, rules):
    kept = [
        board for board in BOARDS if all(board[cell] == puzzle.givens[cell] for cell in puzzle.given_cells)
    ]
    return [board for board in kept if all(rule.holds(rules, board) for rule in rules.active)]


def analysed(puzzle):
    found = analysis.judge(puzzle)
    while not found.complete:
        found = analysis.deepen(found)
    return found


def drawn(seed, solvable):
    rng = random.Random(seed)
    board = rng.choice(BOARDS)
    puzzle = empty(classic(4)).with_givens({cell: board[cell] for cell in rng.sample(range(16), 2)})
    while len(puzzle.rules.extras) < 5:
        rules = puzzle.rules.with_rules([random_rule(rng.choice(list(KINDS.values())), puzzle.rules, rng)])
        if bool(solutions(puzzle, rules)) == (solvable or len(rules.extras) < 5):
            puzzle = replace(puzzle, rules=rules)
    return puzzle


@pytest.mark.parametrize("seed", range(12))
def test_rules_that_are_not_needed(seed):
    found = analysed(puzzle := drawn(seed, True))
    rules, boards = puzzle.rules, solutions(puzzle, puzzle.rules)
    assert found.verdict == (Verdict.UNIQUE if len(boards) == 1 else Verdict.SEVERAL)
    assert found.spare_rules == [
        rule for rule in rules.extras if solutions(puzzle, rules.without([rule])) == boards
    ]
    if len(boards) > 1:
        assert found.possible.sum() == len({place for board in boards for place in enumerate(board)})


@pytest.mark.parametrize("seed", range(12))
def test_conflicting_rules_and_givens_are_minimal(seed):
    found = analysed(puzzle := drawn(seed, False))
    core = puzzle.with_givens({cell: 0 for cell in puzzle.given_cells if cell not in found.conflict})
    rules = replace(puzzle.rules, idle=frozenset(puzzle.rules.extras) - set(found.conflicting_rules))
    assert not solutions(core, rules)
    assert all(solutions(core, replace(rules, idle=rules.idle | {rule})) for rule in found.conflicting_rules)
    assert all(solutions(core.with_givens({cell: 0}), rules) for cell in found.conflict)


@pytest.mark.parametrize("level", [Level.EASY, Level.EXPERT])
def test_givens_are_taken_away_under_drawn_rules(level):
    rules = example("thermo").rules
    puzzle = generate(Recipe(level=level), 1, layout=rules)
    assert (puzzle.rules, analysis.judge(puzzle).verdict, level_of(puzzle)) == (rules, Verdict.UNIQUE, level)
    assert level == Level.EASY or analysis.judge(replace(puzzle, rules=classic())).verdict == Verdict.SEVERAL
