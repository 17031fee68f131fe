"""`satgui experiment`: run a spec, or go on with it, and print a summary."""

import argparse
import sys
from contextlib import closing, suppress
from pathlib import Path

import numpy as np
from tqdm import tqdm

from puzzles.instances import KINDS
from satgui.cli import interrupt
from satgui.cli.output import BAD_INPUT, OK, one_line
from satgui.lab import figures
from solvers.errors import InputError, ParameterError
from solvers.experiments.export import write_tables
from solvers.experiments.plan import spelled
from solvers.experiments.results import Results
from solvers.experiments.runner import Experiment
from solvers.experiments.spec import SpecError
from solvers.experiments.spec_file import read_spec
from solvers.experiments.statistics import comparable, lead, summarise
from solvers.experiments.workers import ExperimentError
from solvers.progress import Cancelled

_COLUMNS = (
    "runs",
    "success",
    "mean_error",
    "worst_error",
    "median_seconds",
    "median_steps",
    "mean_decisions",
)
_MOST_ROWS = 40
_LOG_SECONDS = 10  # between progress lines, when they go to a file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC.toml", type=Path, help="what to run")
    parser.add_argument(
        "--out", metavar="DIR", type=Path, required=True, help="the results folder; the same command resumes"
    )
    parser.add_argument("--jobs", metavar="N", type=int, help="worker processes (default: all cores)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers instead")


def run(args: argparse.Namespace) -> int:
    if args.jobs is not None and args.jobs < 1:
        raise ParameterError(f"--jobs must be 1 or more, not {args.jobs}")
    spec = read_spec(args.spec, KINDS)
    try:
        experiment = Experiment(spec, args.out)
    except SpecError as error:
        raise error.in_file(str(args.spec)) from None
    with closing(experiment):
        try:
            with suppress(Cancelled), interrupt.deferred():
                _run_with_progress(experiment, args.jobs, args.scheduler)
        except ExperimentError as error:
            raise InputError(f"{error}; the same command resumes", file=str(args.out)) from None
        write_tables(args.out, experiment.results)
    _print_summary(experiment.results)
    if (found := lead(experiment.results, comparable(experiment.results, (), {}))) and found.second:
        print(f"\nBest: {found.best.label}. {figures.margin(found)}.")
    standing = experiment.standing()
    news = f"{standing.finished - standing.failed:,} of {standing.total:,} runs are in {args.out}"
    if standing.failed:
        news += f"; {standing.failed:,} failed"
    if standing.finished - standing.failed < standing.total:
        news += "; the same command does the rest"
    print(one_line(news))
    return BAD_INPUT if standing.failed else OK


def _run_with_progress(experiment: Experiment, jobs: int | None, scheduler: str | None) -> None:
    if experiment.resumed:
        print(f"Resuming: {experiment.resumed:,} runs are done already.", file=sys.stderr)
    bar = tqdm(
        total=experiment.plan.runs,
        initial=experiment.resumed,
        bar_format="{percentage:3.0f}% {bar} {n:,} of {total:,} runs, {elapsed} gone{postfix}",
        mininterval=0.2 if sys.stderr.isatty() else _LOG_SECONDS,
        miniters=0,
        dynamic_ncols=True,
    )

    def show(_: float | None) -> None:
        standing = experiment.standing()
        left = figures.time_left(standing) if standing.finished < standing.total else ""
        bar.set_postfix_str(left, refresh=False)
        bar.update(standing.finished - bar.n)
        if interrupt.requested():
            raise Cancelled

    with bar:
        experiment.run(jobs, scheduler, show, lambda text: bar.write(one_line(text), file=sys.stderr))


def _print_summary(results: Results) -> None:
    """At the last budget, with the best setting first; by set too, if that stays short."""
    summary = summarise(results, ["set", "setting"])
    order = np.arange(summary.groups.count)
    if summary.groups.count > _MOST_ROWS or len(results.levels("set")) == 1:
        summary = summarise(results)
        order = summary.ranking()
    groups, columns, shown = summary.groups, summary.columns, order[:_MOST_ROWS]
    table = [
        [name.capitalize(), *(one_line(spelled(groups.key(g)[name])) for g in shown)] for name in groups.by
    ]
    for name in _COLUMNS:
        if not np.isnan(columns[name]).all():
            table.append(
                [figures.SUMMARY[name].title, *map(figures.SUMMARY[name].text, columns[name][shown])]
            )
            if name == "success":
                ends = columns["success_low"][shown], columns["success_high"][shown]
                table.append(["95% interval", *map(figures.interval, *ends)])
    for place, cells in enumerate(table):
        align, width = str.ljust if place < len(groups.by) else str.rjust, max(map(len, cells))
        cells[:] = [align(cell, width) for cell in cells]
    if len(shown):
        print(*("  ".join(line) for line in zip(*table, strict=True)), sep="\n")
    if len(order) > len(shown):
        print(f"and {len(order) - len(shown):,} more settings")
