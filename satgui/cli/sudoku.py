"""`satgui sudoku` and `satgui generate sudoku`."""

import argparse
import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import groupby
from operator import attrgetter

import numpy as np

from puzzles.sudoku import bulk, check, formats
from puzzles.sudoku import generate as generator
from puzzles.sudoku.difficulty import Level
from puzzles.sudoku.encode import digits_of, encode, encode_rules, given_literals
from puzzles.sudoku.formats.cells import as_grid, as_line
from puzzles.sudoku.model import SIZES, Puzzle
from puzzles.sudoku.oracle import solutions
from satgui.cli import interrupt
from satgui.cli.options import Plan, add_puzzle_arguments, whole_number
from satgui.cli.output import each_file, one_line, record
from satgui.cli.stopwatch import Stopwatch
from solvers import registry
from solvers.arrays import Array
from solvers.cdcl.incremental import Solver
from solvers.errors import InputError
from solvers.progress import Cancelled
from solvers.result import Status

_BATCH = 1024
_WORTH_PROPAGATING = 200
_LARGEST_SHARED = 16  # beyond it the search outweighs the set-up, and is faster with givens as clauses
_CONFLICTS_KEPT = 60  # what one puzzle teaches slows the next, but forgetting has its price too
_PRINT_AFTER = 0.1  # seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_puzzle_arguments(parser)


def run(args: argparse.Namespace) -> int:
    plan = Plan.from_arguments(args)

    def handle(file: str) -> None:
        puzzles = formats.read(file)
        batches = [list(same) for _, same in groupby(puzzles, attrgetter("rules"))]
        if fault := next((batch[0].rules.fault for batch in batches if batch[0].rules.fault), ""):
            raise InputError(fault)
        with interrupt.deferred():
            for batch in batches:
                for some in _Batch(batch, plan, args.count or 0).outcomes():
                    texts = [_text(file, plan, outcome, args, alone=len(puzzles) == 1) for outcome in some]
                    print("\n".join([*texts, ""]), end="", flush=True)
                    if interrupt.requested():
                        return

    return each_file(args.files, handle)


def add_generate_arguments(parser: argparse.ArgumentParser) -> None:
    add, usual = parser.add_argument, generator.Recipe()
    add("--size", type=int, choices=SIZES, default=usual.size, help="default: %(default)s")
    add("--level", choices=list(map(str, Level)), default=str(usual.level), help="default: %(default)s")
    add("--symmetry", choices=generator.SYMMETRIES, default=usual.symmetry, help="default: %(default)s")
    add("--diagonal", action="store_true", help="the two diagonals hold every digit too")
    add("--jigsaw", action="store_true", help="irregular regions in place of boxes")
    add("--killer", action="store_true", help="cages with totals")
    add("--count", type=whole_number(1), default=1, metavar="N", help="so many, from successive seeds")


def generate(args: argparse.Namespace) -> str:
    level = Level[args.level.upper()]
    recipe = generator.Recipe(args.size, level, args.symmetry, args.diagonal, args.jigsaw, args.killer)
    seeds = range(args.seed, args.seed + args.count)
    return formats.write([replace(generator.generate(recipe, seed), title="") for seed in seeds])


@dataclass(slots=True)
class _Outcome:
    puzzle: Puzzle
    status: Status = Status.UNKNOWN
    digits: Sequence[int] | None = None
    steps: int = 0
    seconds: float = 0.0
    solutions: int = 0
    statistics: Mapping[str, int] | None = None
    model: Array | None = None  # until it is decoded
    warnings: list[str] = field(default_factory=list)


class _Batch:
    """Puzzles with one layout. With the default algorithm they share one solver, and are its assumptions."""

    def __init__(self, puzzles: list[Puzzle], plan: Plan, count: int) -> None:
        self._puzzles, self._rules, self._plan, self._count = puzzles, puzzles[0].rules, plan, count
        default = plan.algorithm.name == registry.DEFAULT and plan.settings == plan.algorithm.settings()
        self._sharing = (
            default and plan.seed == 1 and len(puzzles) > 1 and self._rules.size <= _LARGEST_SHARED
        )
        self._solver: Solver | None = None
        self._forgot_at = 0

    def outcomes(self) -> Iterator[list[_Outcome]]:
        """In order, a few at a time: boards are decoded and checked far faster together."""
        puzzles = self._puzzles
        in_bulk = self._sharing and self._plan.limits.steps is None and len(puzzles) >= _WORTH_PROPAGATING
        for first in range(0, len(puzzles), _BATCH):
            some = puzzles[first : first + _BATCH]
            watch, givens = Stopwatch(), _givens(some)
            clear = check.obeyed(self._rules, givens).tolist()
            forced = bulk.forced_solutions(self._rules, givens) if in_bulk else [None] * len(some)
            variables = encode_rules(self._rules).formula.variables if in_bulk else 0
            share, waiting, waited = watch.seconds / len(some), [], 0.0
            for puzzle, digits, is_clear in zip(some, forced, clear, strict=True):
                if digits:  # then it is the only solution, and took a step for each variable
                    waiting.append(_Outcome(puzzle, Status.SATISFIABLE, digits, variables, share, 1))
                    continue
                waiting.append(self._outcome(puzzle, is_clear))
                waiting[-1].seconds += share
                waited += waiting[-1].seconds
                if waited > _PRINT_AFTER or interrupt.requested():
                    yield self._decoded(waiting)
                    waiting, waited = [], 0.0
            yield self._decoded(waiting)

    def _decoded(self, outcomes: list[_Outcome]) -> list[_Outcome]:
        watch, size = Stopwatch(), self._rules.size
        if found := [outcome for outcome in outcomes if outcome.model is not None]:
            models = np.array([outcome.model for outcome in found])[:, : size**3]
            boards = digits_of(models.reshape(len(found), -1, size))
            check.require_solved(self._rules, _givens([outcome.puzzle for outcome in found]), boards)
            share = watch.seconds / len(found)
            for outcome, board in zip(found, boards.tolist(), strict=True):
                outcome.digits, outcome.seconds = board, outcome.seconds + share
        return outcomes

    def _outcome(self, puzzle: Puzzle, clear: bool) -> _Outcome:
        watch, outcome = Stopwatch(), _Outcome(puzzle)
        if not clear and (clashes := check.clashes(puzzle.rules, puzzle.givens)):
            outcome.status = Status.UNSATISFIABLE
            outcome.warnings = [f"the givens clash: {clash.describe(puzzle)}" for clash in clashes]
        else:
            (self._ask_shared if self._sharing else self._search)(outcome, watch)
            if self._count and outcome.status != Status.UNSATISFIABLE:
                self._count_solutions(outcome, watch)
        outcome.seconds = watch.seconds
        return outcome

    def _search(self, outcome: _Outcome, watch: Stopwatch) -> None:
        search = self._plan.start(encode(outcome.puzzle).formula)
        self._plan.run(search, watch)
        result = search.result()
        outcome.status, outcome.steps, outcome.statistics = result.status, search.steps, result.statistics
        outcome.model = result.assignment

    def _ask_shared(self, outcome: _Outcome, watch: Stopwatch) -> None:
        solver, found = self._shared(watch), None
        steps, decisions, conflicts = solver.steps, solver.decisions, solver.conflicts
        with suppress(Cancelled):
            found = solver.solve(given_literals(outcome.puzzle), self._plan.limits.steps)
        outcome.steps = solver.steps - steps
        outcome.statistics = {
            "decisions": solver.decisions - decisions,
            "conflicts": solver.conflicts - conflicts,
        }
        if found is not None:
            outcome.status = Status.SATISFIABLE if found else Status.UNSATISFIABLE
        if found:
            outcome.model = solver.model

    def _count_solutions(self, outcome: _Outcome, watch: Stopwatch) -> None:
        try:
            for _ in solutions(outcome.puzzle, self._count, self._plan.guard(watch)):
                outcome.solutions += 1
        except Cancelled:
            outcome.solutions = max(outcome.solutions, outcome.model is not None)
            outcome.warnings.append("counting was cut short, so there may be more solutions")

    def _shared(self, watch: Stopwatch) -> Solver:
        solver = self._solver = self._solver or Solver(encode_rules(self._rules).formula)
        if solver.conflicts - self._forgot_at > _CONFLICTS_KEPT:
            solver.reset()
            self._forgot_at = solver.conflicts
        solver.progress = self._plan.guard(watch)
        return solver


def _givens(puzzles: list[Puzzle]) -> Array:
    return np.frombuffer(b"".join([puzzle.givens for puzzle in puzzles]), np.uint8).reshape(len(puzzles), -1)


def _text(file: str, plan: Plan, outcome: _Outcome, args: argparse.Namespace, alone: bool) -> str:
    puzzle, digits = outcome.puzzle, outcome.digits
    warnings = [puzzle.warning, *outcome.warnings] if puzzle.warning else outcome.warnings
    if args.json:
        fields = record(
            file, plan, outcome.status, outcome.steps, outcome.seconds, outcome.statistics, warnings
        )
        if digits is not None:
            fields["solution"] = list(zip(*[iter(digits)] * puzzle.size, strict=True))
        if args.count:
            fields["solutions"] = outcome.solutions
        return json.dumps(fields)
    for warning in warnings:
        print(one_line(f"{file}: warning: {warning}"), file=sys.stderr)
    return _plain(outcome, args.count, alone)


def _plain(outcome: _Outcome, limit: int | None, alone: bool) -> str:
    """A grid for a file of one puzzle, and otherwise a line."""
    puzzle, digits, count = outcome.puzzle, outcome.digits, outcome.solutions
    if digits is None:
        text = "no solution" if outcome.status == Status.UNSATISFIABLE else "unknown"
    elif alone:
        text = "\n".join(as_grid([puzzle.symbol(digit) for digit in digits], puzzle.size))
    else:
        text = as_line(digits, puzzle)
    if not limit or outcome.status == Status.UNSATISFIABLE:
        return text
    bound = "at least " if count == limit or outcome.warnings else ""
    return text + ("\n" if alone else "  ") + f"{bound}{count:,} solution{'' if count == 1 else 's'}"
