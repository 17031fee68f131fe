"""What explaining, breakpoints and rewinding cost a local search: `python -m benchmarks.bookkeeping`.

A second process compiles the same kernels without them, and the two take turns on the same run.
"""

import multiprocessing
import os
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from importlib import import_module
from multiprocessing.pool import Pool

from benchmarks.common import print_table
from solvers import registry
from solvers.checkpoints import MEMORY
from solvers.generate import random_ksat
from solvers.jit import inline
from solvers.search import Search

# Algorithm, settings under which it reads none of the notes, and steps in a turn.
RUNS = (
    ("annealing", {}, 1_500_000),
    ("tabu", {"frequency_penalty": 0}, 300_000),
    ("gsat", {}, 200_000),
    ("walksat", {"rule": "skc"}, 500_000),
    ("probsat", {}, 500_000),
    ("weighting", {}, 150_000),
)
TURNS = 41


def strip(cache: str) -> None:
    """Take out the notes on each variable, the events and the breakpoints."""
    os.environ["SATGUI_CACHE"] = cache
    import_module("solvers.kernel_cache").writable_folder.cache_clear()
    steps = vars(import_module("solvers.local.steps"))
    steps["note_flip"] = steps["touch"] = inline(lambda first, second, third: None)
    steps["signal"] = inline(lambda trace, event: None)
    vars(import_module("solvers.local.annealing_kernel"))["signal"] = steps["signal"]


def turn(name: str, settings: dict[str, object], steps: int, memory: int) -> tuple[float, bytes]:
    algorithm = registry.algorithm(name)
    search = Search(
        random_ksat(250, 1250, seed=1), algorithm, algorithm.settings("default", settings), 1, memory=memory
    )
    search.advance(1)
    began = time.process_time()
    search.advance(steps)
    return time.process_time() - began, search.assignment.tobytes()


def rows(whole: Pool, bare: Pool) -> Iterator[list[str]]:
    for run in RUNS:
        pairs = [(whole.apply(turn, (*run, MEMORY)), bare.apply(turn, (*run, 0))) for _ in range(TURNS)]
        if any(one[1] != other[1] for one, other in pairs):
            raise SystemExit(f"{run[0]} takes other steps without its bookkeeping.")
        speed = run[2] / statistics.median(one[0] for one, _ in pairs)
        cost = 1 - statistics.median(other[0] / one[0] for one, other in pairs)
        yield [f"`{run[0]}`", f"{speed / 1e6:.1f}", f"{cost:.1%}"]


if __name__ == "__main__":
    context = multiprocessing.get_context("spawn")
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        pools = [stack.enter_context(pool) for pool in (context.Pool(1), context.Pool(1, strip, (folder,)))]
        print_table(["Algorithm, n = 250", "M steps/s", "Speed lost to bookkeeping"], rows(*pools))
