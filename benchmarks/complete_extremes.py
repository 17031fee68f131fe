"""CDCL on the smallest and the longest: `python -m benchmarks.complete_extremes`. Times are CPU seconds."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import solvers
from benchmarks.common import print_table
from benchmarks.complete import compile_cdcl
from solvers import Formula, Status

LITERALS = 300_000


def first_solve() -> float:
    """The whole command, with nothing compiled."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "tiny.cnf"
        file.write_text("p cnf 3 4\n1 2 0\n1 -2 0\n-1 3 0\n-1 2 -3 0\n", encoding="utf-8")
        before = os.times()
        command = [sys.executable, "-m", "satgui", "solve", str(file)]
        done = subprocess.run(command, env=os.environ | {"SATGUI_CACHE": folder}, capture_output=True)
        after = os.times()
    if b"s SATISFIABLE" not in done.stdout:
        raise SystemExit(f"The command failed: {done.stderr.decode()}")
    return after.children_user + after.children_system - before.children_user - before.children_system


def long_clause() -> float:
    compile_cdcl()
    formula, began = Formula.from_clauses([range(1, LITERALS + 1)]), time.process_time()
    search = solvers.start(formula)
    search.advance(2 * LITERALS)
    if search.result().status != Status.SATISFIABLE:
        raise SystemExit("The long clause was not satisfied.")
    return time.process_time() - began


if __name__ == "__main__":
    tasks = {
        "The first `satgui solve` ever": first_solve,
        f"One clause of {LITERALS:,} literals": long_clause,
    }
    print_table(["Task", "Seconds"], ([name, f"{task():.2f}"] for name, task in tasks.items()))
