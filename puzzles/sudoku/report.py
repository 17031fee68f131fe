"""What `satgui sudoku` says of a puzzle."""

from puzzles.report import Outcome, Report
from puzzles.sudoku import check
from puzzles.sudoku.formats.cells import as_grid, as_line
from puzzles.sudoku.model import Puzzle
from puzzles.sudoku.oracle import solutions
from solvers.errors import InputError
from solvers.progress import Cancelled, Progress
from solvers.result import Status
from solvers.wording import counted

Board = tuple[int, ...]

_CUT_SHORT = "counting was cut short, so there may be more solutions"


class SudokuReport(Report[Puzzle, Board]):
    warns_apart = True

    def begin(self, puzzle: Puzzle) -> Outcome[Puzzle, Board]:
        if puzzle.rules.fault:
            raise InputError(puzzle.rules.fault)
        outcome = Outcome[Puzzle, Board](puzzle, warnings=list(puzzle.warnings))
        if clashes := check.clashes(puzzle.rules, puzzle.givens):
            outcome.status = Status.UNSATISFIABLE
            outcome.warnings += [f"the givens clash: {clash.describe(puzzle)}" for clash in clashes]
        return outcome

    def review(self, outcome: Outcome[Puzzle, Board], progress: Progress) -> None:
        if not self.args.count:
            return
        found = 0
        try:
            if outcome.status != Status.UNSATISFIABLE:
                for _ in solutions(outcome.puzzle, self.args.count, progress):
                    found += 1
        except Cancelled:
            found = max(found, int(outcome.solution is not None))
            outcome.warnings.append(_CUT_SHORT)
        outcome.fields["solutions"] = found

    def solution_data(self, puzzle: Puzzle, solution: Board) -> list[Board]:
        return [solution[first : first + puzzle.size] for first in range(0, len(solution), puzzle.size)]

    def lines(self, outcome: Outcome[Puzzle, Board]) -> list[str]:
        """A grid for a file of one puzzle, and otherwise a line."""
        puzzle, digits = outcome.puzzle, outcome.solution
        if digits is None:
            lines = ["no solution" if outcome.status == Status.UNSATISFIABLE else "unknown"]
        elif self.alone:
            lines = list(as_grid([puzzle.symbol(digit) for digit in digits], puzzle.size))
        else:
            lines = [as_line(digits, puzzle)]
        if self.args.count and outcome.status != Status.UNSATISFIABLE:
            found = outcome.fields["solutions"]
            bound = "at least " if found == self.args.count or _CUT_SHORT in outcome.warnings else ""
            lines.append(bound + counted(found, "solution"))
        return lines if self.alone else ["  ".join(lines)]
