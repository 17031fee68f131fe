"""`satgui einstein`, and the logic puzzles of `satgui generate`."""

import argparse
from contextlib import suppress
from dataclasses import replace
from typing import Any

from puzzles.einstein import formats, notation, printing, saved, wording
from puzzles.einstein import generate as generator
from puzzles.einstein.analysis import Switchboard
from puzzles.einstein.encode import encode
from puzzles.einstein.english.questions import answers
from puzzles.einstein.english.reader import notes
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.explain import explain
from puzzles.einstein.puzzle import Puzzle, Solution
from satgui.cli import interrupt, options, output
from satgui.cli.options import Plan
from satgui.cli.stopwatch import Stopwatch
from solvers.cdcl.incremental import Solver
from solvers.errors import InputError
from solvers.progress import Cancelled
from solvers.result import Status

UNREAD = "unread"

Record = dict[str, Any]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_puzzle_arguments(parser)
    parser.add_argument(
        "--left-of",
        choices=("immediately", "somewhere"),
        help='what plain "on the left of" and "between" mean (default: immediately)',
    )
    parser.add_argument(
        "--explain", action="store_true", help="show how each clue was read, and the deductions"
    )


def run(args: argparse.Namespace) -> int:
    plan = Plan.from_arguments(args)
    codes = [output.OK]

    def solve_file(file: str) -> None:
        for entry in formats.entries(formats.load(file)):
            if isinstance(entry, InputError):
                codes.append(output.report(entry.in_file(file)))
                continue
            puzzle = replace(entry, immediate=args.left_of == "immediately") if args.left_of else entry
            record, solution = _solve(file, puzzle, plan, args.count)
            if args.explain:
                record |= _explanation(puzzle)
            if args.json:
                output.print_json(record)
            else:
                print(
                    "\n".join(map(output.one_line, _report(puzzle, record, solution, args.count))), end="\n\n"
                )
            if interrupt.requested():
                break

    return max(output.each_file(args.files, solve_file), *codes)


def add_generate_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--positions", type=int, default=5, metavar="N", help="houses in the row, 2 to 10 (default: 5)")
    add("--categories", type=int, default=5, metavar="N", help="1 to 10 (default: 5)")
    add("--level", choices=generator.LEVELS, default="medium", help="which kinds of clue (default: medium)")


def generate(args: argparse.Namespace) -> str:
    return saved.write(generator.generate(args.positions, args.categories, args.level, seed=args.seed))


def _solve(file: str, puzzle: Puzzle, plan: Plan, count: int | None) -> tuple[Record, Solution | None]:
    warnings = notes(puzzle)
    fields: dict[str, object] = {"unread": [puzzle.clues[at].text for at in puzzle.unread]}
    if count:
        fields["solutions"] = None
    if puzzle.unread:
        warnings += [
            f"Clue {at + 1} is not understood. {puzzle.clues[at].note}".strip() for at in puzzle.unread
        ]
        return output.record(file, plan, UNREAD, 0, 0.0, None, warnings, **fields), None
    watch = Stopwatch()
    encoding = encode(puzzle)
    search = plan.start(encoding.formula)
    plan.run(search, watch)
    result = search.result()
    solution = None if result.assignment is None else encoding.decode(result.assignment)
    fields["solution"] = solution and puzzle.rows(solution)
    # A second solution, or none, often means that a clue was misread, so it is reported even unasked.
    with interrupt.deferred(), suppress(Cancelled):
        if count or solution:
            found = Solver(encoding.formula, plan.guard(watch)).count(limit=max(count or 0, 2))
            fields |= {"solutions": min(found, count)} if count else {}
            warnings += ["The clues allow more than one solution."] * (found > 1)
        if result.status is Status.UNSATISFIABLE:
            clues = Switchboard(puzzle, plan.guard(watch)).contradiction()
            together = ("", "both ", "all ")[min(len(clues), 3) - 1]
            warnings.append(wording.sentence(f"{wording.clue_numbers(clues)} cannot {together}hold"))
    if count and fields["solutions"] is None:
        warnings.append("Counting was stopped before it ended.")
    record = output.record(
        file, plan, result.status, search.steps, watch.seconds, result.statistics, warnings, **fields
    )
    return record, solution


def _explanation(puzzle: Puzzle) -> Record:
    steps = [] if puzzle.unread else explain(puzzle)
    return {
        "clues": [notation.describe(clue, puzzle) if clue.active else None for clue in puzzle.clues],
        "deductions": [f"{step.headline(puzzle)} {step.reason(puzzle)}" for step in steps],
    }


def _report(puzzle: Puzzle, record: Record, solution: Solution | None, count: int | None) -> list[str]:
    lines = [f"{': '.join(filter(None, [record['file'], puzzle.title]))}: {record['status']}"]
    for number, (clue, meaning) in enumerate(zip(puzzle.clues, record.get("clues", ()), strict=False), 1):
        lines += [
            f"{number:>3}. {clue.text}",
            f"     = {meaning or ('?' if clue.enabled else 'switched off')}",
        ]
    lines += [f"Step {number}. {step}" for number, step in enumerate(record.get("deductions", ()), 1)]
    if solution is not None:
        lines += printing.table(puzzle, solution)
        lines += filter(None, [answers(SentenceReader(puzzle), solution)])
    if (found := record.get("solutions")) is not None:
        lines.append(f"Solutions: {'at least ' * (found == count)}{found:,}")
    lines += [f"Not understood: {at + 1}. {puzzle.clues[at].text}" for at in puzzle.unread]
    return lines + [f"Note: {warning}" for warning in record["warnings"]]
