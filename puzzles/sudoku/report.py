"""What `satgui sudoku` says of a puzzle."""

from argparse import ArgumentParser
from typing import Any

from puzzles.argument import in_one_line
from puzzles.report import Outcome, Report
from puzzles.sudoku import check
from puzzles.sudoku.formats.cells import as_grid, as_line
from puzzles.sudoku.hint import Remark, resume
from puzzles.sudoku.model import Puzzle
from puzzles.sudoku.oracle import solutions
from puzzles.sudoku.path import Move
from puzzles.sudoku.rating import rate
from solvers.errors import InputError
from solvers.progress import Cancelled, Progress
from solvers.result import Status
from solvers.wording import counted

Board = tuple[int, ...]

_CUT_SHORT = "counting was cut short, so there may be more solutions"


class SudokuReport(Report[Puzzle, Board]):
    warns_apart = True

    @staticmethod
    def add_arguments(parser: ArgumentParser) -> None:
        parser.add_argument("--explain", action="store_true", help="show the solution path and a rating")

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

    def explain(self, outcome: Outcome[Puzzle, Board]) -> None:
        """The path starts from the entries and pencil marks, if they are right. The rating ignores them."""
        if not self.args.explain:
            return
        outcome.fields |= {"rating": None, "deductions": []}
        found = resume(outcome.puzzle)
        if isinstance(found, Remark) and (found.wrong or found.missing):
            outcome.warnings.append(f"the path starts from the givens alone. {found.headline} {found.reason}")
            found = resume(outcome.puzzle.unplayed())
        if isinstance(found, Remark):
            return
        tutor, position = found
        outcome.fields |= {"deductions": list(map(_deduction, tutor.path(position))), "rating": rate(tutor)}
        if not position.unique:
            outcome.warnings.append("there are several solutions, so the path goes only as far as they agree")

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
        if rating := outcome.fields.get("rating"):
            lines.append(f"rating {rating}")
        steps = [
            f"Step {number}. {step['technique']}: {step['text']}"
            for number, step in enumerate(outcome.fields.get("deductions", ()), 1)
        ]
        return steps + (lines if self.alone else ["  ".join(lines)])


def _deduction(move: Move) -> dict[str, Any]:
    layout = move.position.layout
    placements, eliminations = (
        [[cell // layout.size + 1, cell % layout.size + 1, digit] for cell, digit in layout.pairs(candidates)]
        for candidates in (move.step.placements, move.step.eliminations)
    )
    return {
        "technique": move.title.lower(),
        "text": in_one_line(move.lines),
        "placements": placements,
        "eliminations": eliminations,
    }
