"""`satgui solve`: formulas in, the SAT competition's lines or JSON out."""

import argparse
import os
from contextlib import AbstractContextManager, nullcontext, suppress
from time import perf_counter
from typing import BinaryIO

from satgui.cli import interrupt
from satgui.cli.options import Plan, add_search_arguments, whole_number
from satgui.cli.output import each_file, one_line, print_json, record
from satgui.cli.stopwatch import Stopwatch
from solvers import Formula, ParameterError, Result, Search, Status, read
from solvers.formats.atomic import replacing
from solvers.formats.writer import objective_line, verdict_lines

_EXIT_CODES = {Status.UNKNOWN: 0, Status.SATISFIABLE: 10, Status.UNSATISFIABLE: 20, Status.OPTIMUM: 30}
_SEARCH_PER_CHECK = 20  # on a large formula, checking models for `o` lines takes a twentieth of the time


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_search_arguments(parser)
    parser.add_argument(
        "--target",
        type=whole_number(),
        metavar="WEIGHT",
        help="stop on reaching this weight; for WCNF, on getting down to this cost",
    )
    parser.add_argument("--proof", metavar="FILE", help="write a DRAT proof (cdcl and dpll)")


def run(args: argparse.Namespace) -> int:
    plan = Plan.from_arguments(args)
    if args.proof is not None:
        _check_proof_usage(args, plan)
    statuses: list[Status] = []
    code = each_file(args.files, lambda file: statuses.append(_solve(file, plan, args)))
    return _EXIT_CODES[statuses[0]] if len(args.files) == len(statuses) == 1 else code


def _check_proof_usage(args: argparse.Namespace, plan: Plan) -> None:
    if len(args.files) > 1:
        raise ParameterError("--proof takes one formula at a time")
    if not plan.algorithm.complete:
        raise ParameterError(f"{plan.algorithm.name} proves nothing, so --proof needs cdcl or dpll")
    if args.proof in ("", "-"):
        raise ParameterError("--proof needs a file's name")
    with suppress(OSError):
        if os.path.samefile(args.proof, args.files[0]):  # noqa: PTH121
            raise ParameterError("the proof would overwrite the formula")


def _solve(file: str, plan: Plan, args: argparse.Namespace) -> Status:
    report = (_JsonReport if args.json else _TextReport)(file, plan)
    result, steps, seconds = Result(Formula.from_clauses([]), Status.UNKNOWN), 0, 0.0
    with suppress(KeyboardInterrupt):  # while reading or setting up, when nothing is known yet
        formula = read(file)
        report.begin(formula)
        with _proof_stream(args.proof) as proof:
            watch = Stopwatch()
            search = plan.start(formula)
            if proof is not None:
                from solvers.cdcl.proof import log_proof

                log_proof(search, proof)
            with interrupt.deferred():
                plan.run(search, watch, lambda _: report.poll(search))
                result, steps, seconds = search.result(), search.steps, watch.seconds
    with interrupt.deferred():
        report.end(result, steps, seconds)
    return result.status


def _proof_stream(path: str | None) -> AbstractContextManager[BinaryIO | None]:
    return nullcontext() if path is None else replacing(path)


class _Report:
    def __init__(self, file: str, plan: Plan) -> None:
        self.file = file
        self.plan = plan
        self.warnings: list[str] = []

    def begin(self, formula: Formula) -> None:
        self.warnings += formula.warnings
        if formula.weights is None and self.plan.limits.target is not None:
            self.warnings.append("the formula has no weights, so --target has no effect")
        if formula.weights is not None and not self.plan.algorithm.uses_weights:
            self.warnings.append(f"{self.plan.algorithm.name} ignores weights and stops at its first model")

    def poll(self, search: Search) -> None:
        """Called between slices of the search."""


class _JsonReport(_Report):
    def end(self, result: Result, steps: int, seconds: float) -> None:
        value = {"weight": result.weight} if result.formula.soft is None else {"cost": result.cost}
        fields = {"model": result.model, **value}
        line = record(self.file, self.plan, result.status, steps, seconds, result.statistics, self.warnings)
        print_json(line | fields)


class _TextReport(_Report):
    _best_step = -1
    _objective = ""
    _next_check = 0.0

    def begin(self, formula: Formula) -> None:
        super().begin(formula)
        variables = formula.soft.variables if formula.soft else formula.variables
        size = f"{len(formula.soft.weights):,} soft" if formula.soft else f"{formula.clauses:,}"
        _comment(f"{self.file}: {variables:,} variables, {size} clauses")
        for warning in self.warnings:
            _comment(f"warning: {warning}")
        if formula.optimum is not None:
            _comment(f"published optimum: {formula.optimum}")
        _comment(f"{self.plan.algorithm.name}, seed {self.plan.seed}")

    def poll(self, search: Search) -> None:
        began = perf_counter()
        if search.formula.weights is None or began < self._next_check:
            return
        if search.stepper.best_step() != self._best_step:
            self._best_step = search.stepper.best_step()
            watch = Stopwatch()
            self._print_objective(search.result())
            self._next_check = began + _SEARCH_PER_CHECK * watch.seconds

    def end(self, result: Result, steps: int, seconds: float) -> None:
        self._print_objective(result)
        if reason := "Interrupted." if interrupt.requested() else result.reason:
            _comment(reason)
        counts = {"steps": steps, **result.statistics}
        _comment(
            ", ".join([*(f"{name} {count:,}" for name, count in counts.items()), f"seconds {seconds:.3f}"])
        )
        print(verdict_lines(result), end="", flush=True)

    def _print_objective(self, result: Result) -> None:
        if objective_line(result) != self._objective:
            self._objective = objective_line(result)
            print(self._objective, end="", flush=True)


def _comment(text: str) -> None:
    print("c", one_line(text), flush=True)
