"""The command of any puzzle."""

import argparse
import sys
from contextlib import suppress
from typing import Any

from puzzles import registry as puzzles
from puzzles.kind import PuzzleKind
from puzzles.report import Outcome, Report
from satgui.cli import interrupt, output
from satgui.cli.options import Plan, add_puzzle_arguments
from satgui.cli.stopwatch import Stopwatch
from solvers import registry
from solvers.arrays import Array
from solvers.cdcl.incremental import Solver
from solvers.errors import InputError
from solvers.progress import Cancelled
from solvers.result import Status

_CONFLICTS_KEPT = 60  # what one puzzle teaches slows the next, but forgetting has its price too


class Command:
    def __init__(self, name: str) -> None:
        self._kind = puzzles.kind(name)

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        add_puzzle_arguments(parser)
        self._kind.report.add_arguments(parser)

    def run(self, args: argparse.Namespace) -> int:
        plan, codes = Plan.from_arguments(args), [output.OK]

        def solve_file(file: str) -> None:
            entries = self._kind.read(file)
            report = self._kind.report(args, file, alone=len(entries) == 1)
            collection = _Collection(self._kind, plan, report)
            for entry in entries:
                try:
                    if isinstance(entry, InputError):
                        raise entry
                    collection.answer(entry)
                except InputError as error:
                    codes.append(output.report(error.in_file(file)))
                if interrupt.requested():
                    break

        return max(output.each_file(args.files, solve_file), *codes)


class _Collection:
    """With the default algorithm, puzzles with the same rules share one solver, as its assumptions."""

    def __init__(self, kind: PuzzleKind[Any, Any], plan: Plan, report: Report[Any, Any]) -> None:
        self._kind, self._plan, self._report = kind, plan, report
        default = plan.algorithm.name == registry.DEFAULT and plan.settings == plan.algorithm.settings()
        self._sharing = default and not report.alone
        self._solver: Solver | None = None
        self._forgot_at = 0

    def answer(self, puzzle: object) -> None:
        watch, report = Stopwatch(), self._report
        outcome = report.begin(puzzle)
        with interrupt.deferred():
            if outcome.status == Status.UNKNOWN and (model := self._search(outcome, watch)) is not None:
                outcome.solution = self._kind.decode(outcome.puzzle, model)
            report.review(outcome, self._plan.guard(watch))
        seconds = watch.seconds
        report.explain(outcome)
        if report.args.json:
            self._print_json(outcome, seconds)
            return
        if report.warns_apart:
            for warning in outcome.warnings:
                print(output.one_line(f"{report.file}: warning: {warning}"), file=sys.stderr)
        print("\n".join(map(output.one_line, report.lines(outcome))), flush=True)

    def _print_json(self, outcome: Outcome[Any, Any], seconds: float) -> None:
        if outcome.solution is not None:
            outcome.fields["solution"] = self._report.solution_data(outcome.puzzle, outcome.solution)
        effort = outcome.steps, seconds, outcome.statistics
        record = output.record(self._report.file, self._plan, outcome.status, *effort, outcome.warnings)
        output.print_json(record | outcome.fields)

    def _search(self, outcome: Outcome[Any, Any], watch: Stopwatch) -> Array | None:
        if self._sharing and (shared := self._kind.shared_rules(outcome.puzzle)):
            rules, assumptions = shared
            if self._solver is None or self._solver.formula is not rules:
                self._solver, self._forgot_at = Solver(rules, seed=self._plan.seed), 0
            self._solver.progress = self._plan.guard(watch)
            return self._ask(self._solver, assumptions, outcome)
        search = self._plan.start(self._kind.encode(outcome.puzzle))
        self._plan.run(search, watch)
        result = search.result()
        outcome.status, outcome.steps, outcome.statistics = result.status, search.steps, result.statistics
        return result.assignment

    def _ask(self, solver: Solver, assumptions: list[int], outcome: Outcome[Any, Any]) -> Array | None:
        if solver.conflicts - self._forgot_at > _CONFLICTS_KEPT:
            solver.reset()
            self._forgot_at = solver.conflicts
        steps, decisions, conflicts, found = solver.steps, solver.decisions, solver.conflicts, None
        with suppress(Cancelled):
            found = solver.solve(assumptions, self._plan.limits.steps)
        outcome.steps = solver.steps - steps
        outcome.statistics = {
            "decisions": solver.decisions - decisions,
            "conflicts": solver.conflicts - conflicts,
        }
        if found is not None:
            outcome.status = Status.SATISFIABLE if found else Status.UNSATISFIABLE
        return solver.model if found else None
