"""A Sudoku on paper."""

from functools import partial

from puzzles.sudoku.model import Puzzle
from puzzles.sudoku.oracle import solutions
from puzzles.sudoku.rules import explanations
from satgui.sudoku.painting import draw_clean
from satgui.workbench.sheets import Printing, Sheet
from solvers.progress import Progress


def _sheet(puzzle: Puzzle) -> Sheet:
    title, byline = puzzle.title or puzzle.rules.description, puzzle.author and f"by {puzzle.author}"
    words = puzzle.ruleset.replace("\t", " ").splitlines() or explanations(puzzle.rules)
    return Sheet(title, byline, words, partial(draw_clean, puzzle=puzzle))


def _solutions(puzzle: Puzzle, progress: Progress) -> list[tuple[int, ...]]:
    return [] if puzzle.rules.fault else list(solutions(puzzle, 2, progress))


def _answer(puzzle: Puzzle, solution: tuple[int, ...]) -> Sheet:
    return Sheet("", draw=partial(draw_clean, puzzle=puzzle, solution=solution))


PRINTING = Printing(_sheet, _solutions, _answer, answers_to_a_page=4)
