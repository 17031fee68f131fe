"""Reading DIMACS against MiniSat's parser, and how time and memory grow: `python -m benchmarks.reading`."""

import re
import shutil
import subprocess
import tempfile
import threading
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import solvers
from benchmarks.common import print_table
from solvers.formats.writer import dimacs
from solvers.generate import random_ksat

# Variables and clauses. MiniSat is at its best with few variables, whose watch lists stay in the cache.
SIZES = ((24_000, 100_000), (240_000, 1_000_000), (1_000, 1_000_000), (2_400_000, 10_000_000))


def our_seconds(path: Path) -> float:
    began = time.process_time()
    solvers.read(path)
    return time.process_time() - began


def minisat_seconds(path: Path) -> float:
    """The CPU time that it reports for parsing. With -dimacs it does not go on to search."""
    command = ["minisat", "-no-pre", f"-dimacs={path.with_suffix('.out')}", str(path)]
    output = subprocess.run(command, capture_output=True, text=True).stdout
    return float(re.findall(r"Parse time:\s+([\d.]+)", output)[0])


def peak_bytes(path: Path) -> int:
    tracemalloc.start()
    solvers.read(path)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def longest_stall(path: Path) -> float:
    """The longest that another thread, such as the window's, waits for its turn."""
    reader = threading.Thread(target=solvers.read, args=(path,))
    longest, last = 0.0, time.perf_counter()
    reader.start()
    while reader.is_alive():
        time.sleep(0.001)
        now = time.perf_counter()
        longest, last = max(longest, now - last), now
    return longest


def rows(path: Path) -> Iterator[list[str]]:
    for variables, clauses in SIZES:
        path.write_text(dimacs(random_ksat(variables, clauses, seed=1)))
        runs = [(our_seconds(path), minisat_seconds(path)) for _ in range(3 if clauses <= 10**6 else 1)]
        ours, theirs = map(min, zip(*runs, strict=True))
        yield [
            f"{variables:,}",
            f"{clauses:,}",
            f"{path.stat().st_size / 1e6:,.1f}",
            f"{ours:.3f}",
            f"{theirs:.2f}",
            f"{ours / theirs:.2f}" if theirs else "-",
            f"{peak_bytes(path) / 1e6:,.0f}",
            f"{longest_stall(path) * 1000:.0f}",
        ]


def main() -> None:
    if not shutil.which("minisat"):
        raise SystemExit("This benchmark needs minisat on the PATH.")
    columns = [
        "Variables",
        "Clauses",
        "File, MB",
        "satgui, s",
        "MiniSat, s",
        "Ratio",
        "Peak memory, MB",
        "Longest stall, ms",
    ]
    with tempfile.TemporaryDirectory() as folder:
        print_table(columns, rows(Path(folder, "random.cnf")))


if __name__ == "__main__":
    main()
