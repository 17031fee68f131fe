"""`satgui experiment`: run a spec, or go on with it, and print a summary."""

import argparse
import sys
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from tqdm import tqdm

from puzzles.instances import KINDS
from satgui.cli import interrupt
from satgui.cli.output import BAD_INPUT, OK, one_line
from satgui.lab import figures
from satgui.lab.conclusion import conclusions
from satgui.lab.report import write_outputs
from satgui.lab.solver_commands import saved_commands
from satgui.lab.tables import summary_table
from solvers.errors import InputError, ParameterError
from solvers.experiments.folder import REPORT, OtherExperiment
from solvers.experiments.plan import MissingCommand
from solvers.experiments.results import Results
from solvers.experiments.runner import Experiment
from solvers.experiments.spec import Spec, SpecError, to_table
from solvers.experiments.spec_file import read_spec
from solvers.experiments.statistics import summarise
from solvers.experiments.workers import ExperimentError
from solvers.progress import Cancelled
from solvers.wording import counted

_COLUMNS = (
    "runs",
    "success",
    "mean_error",
    "worst_error",
    "mean_gap",
    "median_seconds",
    "par2_seconds",
    "par2_steps",
    "median_best_step",
    "median_steps",
    "mean_decisions",
    "wrong",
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
    parser.add_argument(
        "--reuse",
        metavar="DIR",
        type=Path,
        action="append",
        default=[],
        help="take over the runs that this earlier results folder has done; may be repeated",
    )
    parser.add_argument(
        "--solver",
        metavar='"NAME=COMMAND {file}"',
        action="append",
        default=[],
        help='what runs for solver = "NAME" in the spec; {seed} is filled in too; may be repeated',
    )


def run(args: argparse.Namespace) -> int:
    if args.jobs is not None and args.jobs < 1:
        raise ParameterError(f"--jobs must be 1 or more, not {args.jobs}")
    spec = read_spec(args.spec, KINDS)
    spec = replace(spec, commands=saved_commands() | _commands(args.solver, spec))
    try:
        experiment = Experiment(spec, args.out, reuse=args.reuse)
    except MissingCommand as error:
        raise InputError(
            f'{error.problem}: --solver "{error.solver}=COMMAND {{file}}"', file=str(args.spec)
        ) from None
    except OtherExperiment as error:
        raise InputError(
            f"{error.cause}, and add --reuse {args.out} to keep its runs", file=error.file
        ) from None
    except SpecError as error:
        raise error.in_file(str(args.spec)) from None
    with closing(experiment):
        try:
            with suppress(Cancelled), interrupt.deferred():
                _run_with_progress(experiment, args.jobs, args.scheduler)
        except ExperimentError as error:
            raise InputError(f"{error}; the same command resumes", file=str(args.out)) from None
        write_outputs(args.out, to_table(spec), experiment.results)
    _print_summary(experiment.results)
    if sentences := conclusions(experiment.results):
        print("", *map(one_line, sentences), sep="\n")
    standing = experiment.standing()
    news = f"{standing.finished - standing.failed:,} of {standing.total:,} runs are in {args.out}"
    if experiment.reused:
        news += f"; {experiment.reused:,} were taken over"
    if standing.failed:
        news += f"; {standing.failed:,} failed"
    if standing.finished - standing.failed < standing.total:
        news += "; the same command does the rest"
    print(one_line(news))
    print(one_line(f"The report is {args.out / REPORT}"))
    return BAD_INPUT if standing.failed else OK


def _commands(given: list[str], spec: Spec) -> dict[str, str]:
    commands, named = {}, [grid.algorithm for grid in spec.grids if grid.outside]
    for text in given:
        name, equals, command = (part.strip() for part in text.partition("="))
        if not (name and equals and command):
            raise ParameterError(f'--solver takes "NAME=COMMAND {{file}}", not {text!r}')
        if name in commands:
            raise ParameterError(f"--solver names {name} twice")
        if name not in named:
            print(one_line(f'The spec has no solver = "{name}", so that one does not run.'), file=sys.stderr)
        commands[name] = command
    return commands


def _run_with_progress(experiment: Experiment, jobs: int | None, scheduler: str | None) -> None:
    if experiment.resumed:
        print(f"Resuming: {experiment.resumed:,} runs are done already.", file=sys.stderr)
    if experiment.reused:
        print(f"Reusing {counted(experiment.reused, 'run')}.", file=sys.stderr)
    bar = tqdm(
        total=experiment.standing().total,
        initial=experiment.standing().finished,
        bar_format="{percentage:3.0f}% {bar} {n:,} of {total:,} runs, {elapsed} gone{postfix}",
        mininterval=0.2 if sys.stderr.isatty() else _LOG_SECONDS,
        miniters=0,
        dynamic_ncols=True,
    )

    def show(_: float | None) -> None:
        standing = experiment.standing()
        left = figures.time_left(standing) if standing.finished < standing.total else ""
        bar.set_postfix_str(left, refresh=False)
        bar.total = standing.total
        bar.update(standing.finished - bar.n)
        if interrupt.requested():
            raise Cancelled

    with bar:
        experiment.run(jobs, scheduler, show, lambda text: bar.write(one_line(text), file=sys.stderr))
        show(None)


def _print_summary(results: Results) -> None:
    """At the last budget, with the best setting first; by set too, if that stays short."""
    summary = summarise(results, ["set", "setting"])
    order = np.arange(summary.groups.count)
    if summary.groups.count > _MOST_ROWS or len(results.levels("set")) == 1:
        summary = summarise(results)
        order = summary.ranking()
    if not len(order):
        return
    table = summary_table(summary, order[:_MOST_ROWS], _COLUMNS)
    lines = [list(map(one_line, cells)) for cells in (table.titles, *table.rows)]
    widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
    for cells in lines:
        aligned = (
            f"{cell:{'<' if place < table.names else '>'}{widths[place]}}" for place, cell in enumerate(cells)
        )
        print("  ".join(aligned))
    if len(order) > _MOST_ROWS:
        print(f"and {len(order) - _MOST_ROWS:,} more settings")
