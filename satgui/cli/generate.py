"""`satgui generate`: a random formula or puzzle, the same for the same seed."""

import argparse
import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from puzzles import registry as puzzles
from puzzles.kind import PuzzleKind
from satgui.cli.options import add_seed_argument, whole_number
from satgui.cli.output import OK
from solvers.errors import InputError, ParameterError
from solvers.formats.atomic import write_atomically
from solvers.formats.writer import dimacs
from solvers.generate import THRESHOLDS, random_ksat
from solvers.parameters import Switch


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, title="kinds")
    _add_kind(kinds, "ksat", "uniform random k-SAT", _add_ksat_arguments, _ksat)
    for name in puzzles.PUZZLES:
        kind = puzzles.kind(name)
        summary = f"a {kind.noun} with one solution"
        _add_kind(kinds, name, summary, partial(_add_puzzle_arguments, kind), partial(_puzzles, kind))


def run(args: argparse.Namespace) -> int:
    try:
        text = args.generate(args)
        text += "" if text.endswith("\n") else "\n"
        if args.out == "-":
            print(text, end="")
        else:
            write_atomically(args.out, text)
    except MemoryError:
        raise InputError("there is not enough memory to generate this; ask for a smaller one") from None
    return OK


def _add_kind(
    kinds: Any,
    name: str,
    summary: str,
    add_own: Callable[[argparse.ArgumentParser], None],
    generate: Callable[[argparse.Namespace], str],
) -> None:
    parser = kinds.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    add_own(parser)
    add_seed_argument(parser)
    parser.add_argument("--out", default="-", metavar="FILE", help="write to this file, not standard output")
    parser.set_defaults(generate=generate)


def _add_puzzle_arguments(kind: PuzzleKind[Any, Any], parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    for each in kind.generator:
        flag = f"--{each.name.replace('_', '-')}"
        if isinstance(each, Switch):
            add(flag, action="store_true", help=each.help)
        else:
            add(
                flag,
                default=each.default,
                help=f"{each.help} It is {each.expected} (default: {each.default}).",
            )
    add("--count", type=whole_number(1), default=1, metavar="N", help="so many, from successive seeds")


def _puzzles(kind: PuzzleKind[Any, Any], args: argparse.Namespace) -> str:
    settings = {each.name: each.parse(getattr(args, each.name)) for each in kind.generator}
    return kind.write_generated([kind.generate(settings, args.seed + more) for more in range(args.count)])


def _add_ksat_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-n", "--variables", type=whole_number(1), default=100, metavar="N", help="default: 100")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("-m", "--clauses", type=whole_number(0), metavar="M", help="instead of --ratio")
    size.add_argument(
        "--ratio",
        type=float,
        metavar="R",
        help="clauses per variable (default: the threshold, 4.267 for k = 3)",
    )
    add("-k", type=whole_number(1), default=3, metavar="K", help="literals in a clause (default: 3)")
    add("--weighted", action="store_true", help="give each variable a random weight")
    add("--planted", action="store_true", help="hide a model, so that the formula is satisfiable")


def _ksat(args: argparse.Namespace) -> str:
    clauses = args.clauses
    if clauses is None:
        ratio = THRESHOLDS.get(args.k) if args.ratio is None else args.ratio
        if ratio is None:
            raise ParameterError(f"for k = {args.k}, give --ratio or --clauses")
        if not 0 <= ratio < math.inf:
            raise ParameterError(f"the ratio must be a number from 0 up, not {ratio}")
        clauses = round(Fraction(ratio) * args.variables)
    formula = random_ksat(
        args.variables, clauses, args.k, seed=args.seed, weighted=args.weighted, planted=args.planted
    )
    return dimacs(formula, comment=formula.source)
