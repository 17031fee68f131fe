"""The runs of the lessons."""

import solvers
from puzzles import registry as puzzles
from puzzles.sudoku.encode import encode
from satgui import course


def lesson_search(name):
    lesson = course.lesson_for(name)
    if lesson.path.suffix == ".sudoku":
        formula = encode(puzzles.kind("sudoku").open(lesson.path.read_text("utf-8"), "").puzzle).formula
    else:
        formula = solvers.read(lesson.path)
    return solvers.start(formula, lesson.algorithm, seed=lesson.seed, **lesson.all_settings)
