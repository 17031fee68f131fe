"""The rule checker: tests a decoded solution against the puzzle itself, with no clause involved."""

from puzzles.einstein.kinds import clue_relation
from puzzles.einstein.puzzle import Puzzle, Solution
from puzzles.einstein.relations import holds
from solvers.errors import CheckError


def broken_clues(puzzle: Puzzle, solution: Solution) -> list[int]:
    return [
        index
        for index, clue in enumerate(puzzle.clues)
        if clue.active and not holds(clue_relation(clue, puzzle), solution)
    ]


def checked(puzzle: Puzzle, solution: Solution) -> Solution:
    row = list(range(puzzle.size))
    if len(solution) != len(puzzle.categories) or any(sorted(positions) != row for positions in solution):
        raise CheckError("the decoded solution does not give each value a position of its own")
    if puzzle.anchor is not None and list(solution[puzzle.anchor]) != row:
        raise CheckError("the decoded solution moves the category that fixes the order")
    if broken := broken_clues(puzzle, solution):
        raise CheckError(f"the decoded solution breaks clue {broken[0] + 1}")
    return solution
