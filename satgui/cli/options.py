"""The options that `solve`, `sudoku` and `einstein` share, and the search that they ask for."""

import argparse
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from satgui.cli import interrupt
from satgui.cli.stopwatch import Stopwatch
from solvers import registry
from solvers.algorithm import Algorithm
from solvers.formula import Formula
from solvers.limits import Limits, run
from solvers.parameters import Settings
from solvers.progress import Cancelled, Progress, unwatched
from solvers.search import Search


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help='"-" is standard input')
    add(
        "-a",
        dest="algorithm",
        type=str.lower,
        choices=registry.NAMES,
        default=registry.DEFAULT,
        metavar="NAME",
        help=f"the algorithm: {', '.join(registry.NAMES)} (default: %(default)s)",
    )
    add("--preset", default="default", metavar="NAME", help="a set of parameters; see `satgui algorithms`")
    add(
        "-p",
        dest="parameters",
        type=_key_and_value,
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="set a parameter; may be repeated",
    )
    add_seed_argument(parser)
    add("--steps", type=whole_number(0), metavar="N", help="stop after this many steps, for each problem")
    add("--time-limit", type=_seconds, metavar="SECONDS", help="stop after this long, for each problem")
    add("--json", action="store_true", help="print one JSON object a line, one line a problem")


def add_puzzle_arguments(parser: argparse.ArgumentParser) -> None:
    add_search_arguments(parser)
    parser.add_argument("--count", type=whole_number(1), metavar="N", help="count solutions, up to N")


def add_seed_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed",
        type=whole_number(),
        default=1,
        metavar="N",
        help="the same seed, the same result (default: 1)",
    )


def whole_number(least: int | None = None) -> Callable[[str], int]:
    """An argument type that also takes 1e6."""

    def convert(text: str) -> int:
        with suppress(ValueError, OverflowError):
            number = float(text) if "e" in text.lower() else int(text)
            if number == int(number) and (least is None or number >= least):
                return int(number)
        bound = "" if least is None else f" from {least} up"
        raise argparse.ArgumentTypeError(f"expected a whole number{bound}, not {text!r}")

    return convert


@dataclass(frozen=True)
class Plan:
    """How each problem is to be searched.

    watch = Stopwatch()
    search = plan.start(encode(puzzle).formula)
    plan.run(search, watch)
    print_json(record(file, plan, search.result().status, search.steps, watch.seconds))
    """

    algorithm: Algorithm
    settings: Settings
    seed: int
    limits: Limits

    @classmethod
    def from_arguments(cls, args: argparse.Namespace) -> "Plan":
        """Raises ParameterError, which `main` reports as bad usage."""
        algorithm = registry.algorithm(args.algorithm)
        settings = algorithm.settings(args.preset, dict(args.parameters))
        limits = Limits(args.steps, args.time_limit, getattr(args, "target", None))
        return cls(algorithm, settings, args.seed, limits)

    def start(self, formula: Formula) -> Search:
        return Search(formula, self.algorithm, self.settings, self.seed, memory=0)

    def run(self, search: Search, watch: Stopwatch, progress: Progress = unwatched) -> None:
        """Search until the end, a limit or Ctrl-C. The time limit is on the stopwatch."""
        guard = self.guard(watch)

        def between_slices(share: float | None) -> None:
            progress(share)
            guard(share)

        limits = self.limits if self.limits.seconds is None else replace(self.limits, seconds=math.inf)
        with interrupt.deferred(), suppress(Cancelled):
            run(search, limits, between_slices)

    def guard(self, watch: Stopwatch) -> Progress:
        """A `progress` for other long work: it raises Cancelled at the time limit or after Ctrl-C."""
        seconds = math.inf if self.limits.seconds is None else self.limits.seconds

        def check(share: float | None) -> None:
            if interrupt.requested() or watch.seconds >= seconds:
                raise Cancelled

        return check


def _key_and_value(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected KEY=VALUE, not {text!r}")
    return key.strip().replace("-", "_"), value


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if float(text) >= 0:
            return float(text)
    raise argparse.ArgumentTypeError(f"expected a number of seconds from 0 up, not {text!r}")
