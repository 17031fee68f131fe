"""What plots and checkpoints cost a complete search: `python -m benchmarks.complete_bookkeeping`.

The same run is taken in turns through `Search` and by the kernel alone, with nothing recorded or saved.
"""

import time
from collections.abc import Callable, Iterator

import solvers
from benchmarks.common import data_folder, print_table
from solvers import Search
from solvers.cdcl.stepper import CompleteSearch
from solvers.history import private_trace
from solvers.trace import FINISHED, STEP, UNTIL

# Algorithm, file, and steps in a turn.
RUNS = (
    ("cdcl", "satlib/uuf250-1065/uuf250-01.cnf", 150_000),
    ("cdcl", "satlib/bmc/bmc-ibm-12.cnf", 300_000),
    ("cdcl", "wcnf/old-format/404.wcsp.log.wcnf", 40_000),
    ("dpll", "satlib/uuf250-1065/uuf250-01.cnf", 200_000),
)
TURNS = 40


def bare_run(search: Search) -> tuple[CompleteSearch, Callable[[int], None]]:
    """The search's twin, and a function that takes it to a step."""
    bare = CompleteSearch(search.formula, search.settings, search.seed)
    bare.state.plotting = False
    trace = private_trace()
    clock = trace.clock

    def seek(step: int) -> None:
        while clock[STEP] < step and not clock[FINISHED]:
            clock[UNTIL] = step
            bare.run(trace)

    return bare, seek


def rows() -> Iterator[list[str]]:
    for name, file, steps in RUNS:
        search = solvers.start(solvers.read(data_folder() / file), name)
        bare, seek_bare = bare_run(search)
        search.advance(1)  # loads the kernel
        seconds = [0.0, 0.0]
        for turn in range(1, TURNS + 1):
            for side in (turn % 2, 1 - turn % 2):
                began = time.process_time()
                (search.seek, seek_bare)[side](turn * steps)
                seconds[side] += time.process_time() - began
        if (bare.assignment() != search.assignment).any():
            raise SystemExit(f"{name} takes other steps without its bookkeeping.")
        speed, cost = search.steps / seconds[0], 1 - seconds[1] / seconds[0]
        yield [name, file.split("/")[-1], f"{speed / 1e6:.1f}", f"{cost:.1%}"]


if __name__ == "__main__":
    print_table(["Algorithm", "File", "M steps/s", "Speed lost to bookkeeping"], rows())
