"""What `satgui einstein` says of a puzzle."""

from argparse import ArgumentParser
from contextlib import suppress
from dataclasses import replace

from puzzles.einstein import notation, printing
from puzzles.einstein.analysis import ClueSolver
from puzzles.einstein.encode import encode
from puzzles.einstein.english.questions import answers
from puzzles.einstein.english.reader import notes
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.explain import explain
from puzzles.einstein.puzzle import Puzzle, Solution
from puzzles.einstein.wording import clue_numbers
from puzzles.report import Outcome, Report
from solvers.cdcl.incremental import Solver
from solvers.progress import Cancelled, Progress
from solvers.result import Status
from solvers.wording import sentence

UNREAD = "unread"


class EinsteinReport(Report[Puzzle, Solution]):
    @staticmethod
    def add_arguments(parser: ArgumentParser) -> None:
        parser.add_argument(
            "--left-of",
            choices=("immediately", "somewhere"),
            help='what plain "on the left of" and "between" mean (default: immediately)',
        )
        parser.add_argument(
            "--explain", action="store_true", help="show how each clue was read, and the deductions"
        )

    def begin(self, puzzle: Puzzle) -> Outcome[Puzzle, Solution]:
        if self.args.left_of:
            puzzle = replace(puzzle, immediate=self.args.left_of == "immediately")
        outcome = Outcome[Puzzle, Solution](puzzle, warnings=notes(puzzle))
        outcome.fields["unread"] = [puzzle.clues[at].text for at in puzzle.unread]
        outcome.fields["guessed"] = [puzzle.clues[at].text for at in puzzle.guesses]
        outcome.fields["sentences"] = [{"text": text, "role": role} for text, role in puzzle.sentences]
        if self.args.count:
            outcome.fields["solutions"] = None
        for at in puzzle.unread:
            outcome.status = UNREAD
            outcome.warnings.append(f"Clue {at + 1} is not understood. {puzzle.clues[at].note}".strip())
        return outcome

    def review(self, outcome: Outcome[Puzzle, Solution], progress: Progress) -> None:
        """A second solution, or none, often means that a clue was misread, so it is reported even unasked."""
        puzzle, count = outcome.puzzle, self.args.count
        if outcome.status == UNREAD:
            return
        with suppress(Cancelled):
            if count or outcome.solution:
                found = Solver(encode(puzzle).formula, progress).count(limit=max(count or 0, 2))
                if count:
                    outcome.fields["solutions"] = min(found, count)
                if found > 1:
                    outcome.warnings.append("The clues allow more than one solution.")
            if outcome.status == Status.UNSATISFIABLE:
                clues = ClueSolver(puzzle, progress).contradiction()
                together = ("", "both ", "all ")[min(len(clues), 3) - 1]
                outcome.warnings.append(sentence(f"{clue_numbers(clues)} cannot {together}hold"))
        if count and outcome.fields["solutions"] is None:
            outcome.warnings.append("Counting was stopped before it ended.")

    def explain(self, outcome: Outcome[Puzzle, Solution]) -> None:
        if self.args.explain:
            puzzle = outcome.puzzle
            steps = [] if puzzle.unread else explain(puzzle)
            outcome.fields |= {
                "clues": [notation.describe(clue, puzzle) if clue.active else None for clue in puzzle.clues],
                "deductions": [step.text for step in steps],
            }

    def solution_data(self, puzzle: Puzzle, solution: Solution) -> list[dict[str, str]]:
        return puzzle.rows(solution)

    def lines(self, outcome: Outcome[Puzzle, Solution]) -> list[str]:
        puzzle, fields = outcome.puzzle, outcome.fields
        lines = [f"{': '.join(filter(None, [self.file, puzzle.title]))}: {outcome.status}"]
        if outcome.solution is not None and puzzle.guesses:
            lines[0] += ", but not sure"
        for number, (clue, meaning) in enumerate(zip(puzzle.clues, fields.get("clues", ()), strict=False), 1):
            lines += [
                f"{number:>3}. {clue.text}",
                f"     = {meaning or ('?' if clue.enabled else 'switched off')}",
            ]
        lines += [f"Step {number}. {step}" for number, step in enumerate(fields.get("deductions", ()), 1)]
        if outcome.solution is not None:
            lines += printing.table(puzzle, outcome.solution)
            lines += filter(None, [answers(SentenceReader(puzzle), outcome.solution)])
        if (found := fields.get("solutions")) is not None:
            lines.append(f"Solutions: {'at least ' if found == self.args.count else ''}{found:,}")
        lines += [f"Not understood: {at + 1}. {puzzle.clues[at].text}" for at in puzzle.unread]
        return [*lines, *(f"Note: {warning}" for warning in outcome.warnings), ""]
