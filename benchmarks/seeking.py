"""Time travel: how long a seek takes, and what the checkpoints cost. `python -m benchmarks.seeking`"""

import random
import statistics
import time

from benchmarks.common import print_table
from solvers import registry
from solvers.checkpoints import MEMORY
from solvers.generate import random_ksat
from solvers.search import Search

RUNS = (  # algorithm, variables, clauses, steps
    ("probsat", 250, 1250, 10**8),
    ("annealing", 250, 1250, 10**8),
    ("cdcl", 400, 1750, 10**8),
    ("probsat", 100_000, 430_000, 5 * 10**7),
    *((name, 100_000, 430_000, 10**7) for name in ("annealing", "gsat", "walksat", "tabu", "weighting")),
)


def timed(work, *arguments):
    began = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began


def measure(name, variables, clauses, steps):
    formula, algorithm = random_ksat(variables, clauses, seed=1), registry.algorithm(name)
    rewindable, plain = (
        Search(formula, algorithm, algorithm.settings(), 1, memory=size) for size in (MEMORY, 0)
    )
    # Taking turns makes a busy machine slow both alike.
    turns = [[timed(search.advance, steps // 20) for search in (rewindable, plain)] for _ in range(20)]
    cost = sum(with_ for with_, _ in turns) / sum(without for _, without in turns) - 1
    seeks, backs = [], []
    for step in random.Random(1).sample(range(1, rewindable.steps), 50):
        seeks.append(timed(rewindable.seek, step))
        backs.append(timed(rewindable.seek, step - 1))
    size = (rewindable._checkpoints.size + rewindable.history.cells.nbytes) / 2**20
    milliseconds = (statistics.median(seeks), max(seeks), statistics.median(backs))
    return [
        f"`{name}`, n = {variables:,}",
        f"{rewindable.history.end:,}",
        *(f"{1000 * seconds:.0f}" for seconds in milliseconds),
        f"{size:.0f}",
        f"{cost:.1%}",
    ]


if __name__ == "__main__":
    print_table(
        [
            "Run",
            "Steps",
            "Median seek, ms",
            "Worst seek, ms",
            "Step back, ms",
            "History, MB",
            "Checkpoints cost",
        ],
        [measure(*run) for run in RUNS],
    )
