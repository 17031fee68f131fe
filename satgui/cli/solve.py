"""`satgui solve`: formulas in, the SAT competition's lines or JSON out."""

import argparse
import os
from contextlib import AbstractContextManager, nullcontext, suppress
from pathlib import Path
from time import perf_counter
from typing import BinaryIO

from satgui.cli import interrupt, questions
from satgui.cli.options import Plan, add_search_arguments, whole_number
from satgui.cli.output import each_file, one_line, print_json, record
from satgui.cli.questions import Answers
from satgui.cli.stopwatch import Stopwatch
from solvers import Formula, ParameterError, Result, Search, Status, read
from solvers.formats import sets
from solvers.formats.atomic import replacing, write_atomically
from solvers.formats.reader import CONVERSIONS, FORMATS
from solvers.formats.writer import dimacs, objective_line, verdict_lines
from solvers.logic.translation import Translation
from solvers.result import bound_sentence
from solvers.wording import counted

_EXIT_CODES = {Status.UNKNOWN: 0, Status.SATISFIABLE: 10, Status.UNSATISFIABLE: 20, Status.OPTIMUM: 30}
_SEARCH_PER_CHECK = 20  # on a large formula, checking models for `o` lines takes a twentieth of the time


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_search_arguments(parser)
    add = parser.add_argument
    add(
        "--target",
        type=whole_number(),
        metavar="WEIGHT",
        help="stop on reaching this weight; for WCNF, on getting down to this cost",
    )
    questions.add_arguments(parser)
    for flag, choices, purpose in (
        ("--format", FORMATS, "how to read a file that has two readings"),
        ("--conversion", CONVERSIONS, "how typed logic becomes CNF"),
    ):
        help = f"{purpose}: {', '.join(choices)}"
        add(flag, type=str.lower, choices=choices, default="auto", metavar="NAME", help=help)
    add("--cnf", metavar="FILE", help="write the clauses that are searched, as DIMACS")
    add("--proof", metavar="FILE", help="write a DRAT proof (cdcl and dpll)")
    add("--bits", action="store_true", help="print the model as the MaxSAT Evaluation does: v 0110")


def run(args: argparse.Namespace) -> int:
    plan = Plan.from_arguments(args)
    _check_outputs(args, plan)
    statuses: list[Status] = []
    codes: list[int] = []

    def solve_all(file: str) -> None:
        paths = sets.paths_in(file)
        if len(paths) > 1 and (args.proof or args.cnf):
            raise ParameterError(f"--proof and --cnf take one formula at a time, such as {paths[0]}")
        paths = paths if len(paths) > 1 else [file]
        codes.append(each_file(paths, lambda path: statuses.append(_solve(path, plan, args))))

    code = max([each_file(args.files, solve_all), *codes])
    return _EXIT_CODES[statuses[0]] if len(args.files) == len(statuses) == 1 and not code else code


def _check_outputs(args: argparse.Namespace, plan: Plan) -> None:
    if args.proof is not None and not plan.algorithm.complete:
        raise ParameterError(f"{plan.algorithm.name} proves nothing, so --proof needs cdcl or dpll")
    if args.proof and args.cnf and os.path.realpath(args.proof) == os.path.realpath(args.cnf):
        raise ParameterError("--proof and --cnf need different files")
    for flag, what, path in (("--proof", "proof", args.proof), ("--cnf", "CNF", args.cnf)):
        if path is None:
            continue
        if len(args.files) > 1:
            raise ParameterError(f"{flag} takes one formula at a time")
        if path in ("", "-"):
            raise ParameterError(f"{flag} needs a file's name")
        for source in (args.files[0], *Path(args.files[0]).parents):  # a parent may be its archive
            with suppress(OSError):
                if Path(path).is_file() and Path(path).samefile(source):
                    raise ParameterError(f"the {what} would overwrite the formula")


def _solve(file: str, plan: Plan, args: argparse.Namespace) -> Status:
    report = (_JsonReport if args.json else _TextReport)(file, plan, args)
    result, steps, seconds = Result(Formula.from_clauses([]), Status.UNKNOWN), 0, 0.0
    answers = Answers.open(args)
    with suppress(KeyboardInterrupt):  # while reading or setting up, when nothing is known yet
        formula = read(file, format=args.format, conversion=args.conversion)
        report.begin(formula)
        if args.cnf:
            write_atomically(args.cnf, dimacs(formula))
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
            answers.find(formula, result.status, args, plan.guard(watch))
    with interrupt.deferred():
        if isinstance(result.formula, Translation) and result.assignment is not None:
            result.formula.check(result.assignment[None])
        report.end(result, steps, seconds, answers)
    return result.status


def _proof_stream(path: str | None) -> AbstractContextManager[BinaryIO | None]:
    return nullcontext() if path is None else replacing(path)


class _Report:
    def __init__(self, file: str, plan: Plan, args: argparse.Namespace) -> None:
        self.file = file
        self.args = args
        self.plan = plan
        self.warnings: list[str] = []

    def begin(self, formula: Formula) -> None:
        self.warnings += formula.warnings
        if formula.weights is None and self.plan.limits.target is not None:
            self.warnings.append("the formula has no weights, so --target has no effect")
        if formula.weights is not None and not self.plan.algorithm.uses_weights:
            self.warnings.append(f"{self.plan.algorithm.name} ignores weights and stops at its first model")
        if self.args.proof and not self.args.cnf and formula.origins is not None:
            self.warnings.append("the proof is about the converted clauses, which --cnf writes")

    def poll(self, search: Search) -> None:
        """Called between slices of the search."""


class _JsonReport(_Report):
    def end(self, result: Result, steps: int, seconds: float, answers: Answers) -> None:
        value = {"weight": result.weight} if result.formula.soft is None else {"cost": result.cost}
        if result.formula.weights is not None:
            value["bound"] = result.bound
        fields = {"model": result.model, **value, **answers.fields}
        self.warnings += answers.warnings
        line = record(self.file, self.plan, result.status, steps, seconds, result.statistics, self.warnings)
        print_json(line | fields)


class _TextReport(_Report):
    _best_step = -1
    _objective = ""
    _next_check = 0.0

    def begin(self, formula: Formula) -> None:
        super().begin(formula)
        size = f"{len(formula.soft.weights):,} soft" if formula.soft else f"{formula.clauses:,}"
        _comment(f"{self.file}: {formula.own_variables:,} variables, {size} clauses")
        if isinstance(formula, Translation):
            statements, helpers = counted(len(formula.statements), "statement"), formula.helpers
            _comment(f"read as typed logic: {statements}, {counted(helpers, 'helper variable')}")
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

    def end(self, result: Result, steps: int, seconds: float, answers: Answers) -> None:
        self._print_objective(result)
        if reason := "Interrupted." if interrupt.requested() else result.reason:
            _comment(reason)
        if result.bound is not None and result.status != Status.OPTIMUM:
            _comment(bound_sentence(result))
        counts = {"steps": steps, **result.statistics}
        _comment(
            ", ".join([*(f"{name} {count:,}" for name, count in counts.items()), f"seconds {seconds:.3f}"])
        )
        for line in (*(f"warning: {warning}" for warning in answers.warnings), *answers.lines):
            _comment(line)
        print(verdict_lines(result, self.args.bits), end="", flush=True)

    def _print_objective(self, result: Result) -> None:
        if objective_line(result) != self._objective:
            self._objective = objective_line(result)
            print(self._objective, end="", flush=True)


def _comment(text: str) -> None:
    print("c", one_line(text), flush=True)
