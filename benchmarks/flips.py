"""Flips a CPU second through `Search.advance`, history on, against C: `python -m benchmarks.flips`."""

import itertools
import statistics
import time
from collections.abc import Iterator

import solvers
from benchmarks.baseline import c_probsat
from benchmarks.common import print_table
from solvers import Formula
from solvers.generate import random_ksat

RATIO = 4.26
FLIPS = 2_000_000
TURNS = 5
OURS = (("probsat", "default"), ("walksat", "classic-skc"))


def unsolved_formula(variables: int) -> Formula:
    """The first random one that keeps a search busy for the whole measurement."""
    for seed in itertools.count(1):
        formula = random_ksat(variables, round(RATIO * variables), seed=seed)
        search = solvers.start(formula, "probsat")
        search.advance(FLIPS)
        if not search.finished:
            return formula
    raise AssertionError


def rate(formula: Formula, name: str, preset: str, seed: int) -> float:
    search = solvers.start(formula, name, preset=preset, seed=seed)
    search.advance(1)  # loads the kernel
    began = time.process_time()
    return search.advance(FLIPS) / (time.process_time() - began)


def rows() -> Iterator[list[str]]:
    for variables in (250, 5_000, 100_000):
        formula = unsolved_formula(variables)
        with c_probsat(formula) as baseline:
            # Taking turns makes a busy machine slow all alike.
            turns = [
                [baseline(FLIPS), *(rate(formula, *ours, seed) for ours in OURS)] for seed in range(TURNS)
            ]
        c, *ours = map(statistics.median, zip(*turns, strict=True))
        yield [f"{variables:,}", f"{c / 1e6:.1f}", *(f"{each / 1e6:.1f} ({each / c:.2f}x)" for each in ours)]


if __name__ == "__main__":
    print_table(["Variables", "C probSAT, M flips/s", "`probsat`", "`walksat` (SKC)"], rows())
