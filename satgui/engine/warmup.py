"""Compile algorithms by running them: `python -m satgui.engine.warmup [NAME...]`.

With `-` for a name, it reads names from standard input. It prints each name when it is done.
"""

import os
import sys

from puzzles.deduction import Deducer
from satgui.engine.compiler import SIMPLIFICATION, SOFT_CLAUSES, TURNS, marker
from solvers import kernel_cache, registry
from solvers.cdcl.incremental import Solver
from solvers.cdcl.stepper import compile_hard_search
from solvers.formats.reader import parse
from solvers.formula import Formula
from solvers.generate import random_ksat


def warm(name: str) -> None:
    for weighted in (False, True):
        formula = random_ksat(60, 250, seed=1, weighted=weighted, planted=True)
        for preset in registry.algorithm(name).presets:
            _exercise(formula, name, preset)
    if name == registry.DEFAULT:  # the puzzle tools wait for this one
        # Long enough to restart, reduce and walk.
        registry.start(random_ksat(250, 1100, seed=1), name, hard_after=10**9).advance(200_000)
        solver = Solver(formula)
        solver.count(limit=2)
        solver.implied([1])
        solver.minimal_core([-literal for literal in formula.clause(0)])
        solver.add_clause([1, 2])
        solver.reset()
        deducer = Deducer(formula, [0] * formula.clauses, [1], [False] * formula.variables)
        deducer.know([])
        deducer.chains([1])
    kernel_cache.save(marker(name), b"")


def warm_soft_clauses() -> None:
    pairs = random_ksat(300, 2000, k=2, seed=1)  # large and hard enough for every search to get a turn
    softs = (f"1 {pairs.clause(index)[0]} {pairs.clause(index)[1]} 0" for index in range(pairs.clauses))
    formula = parse("\n".join(["h -1 -2 0", "1 1 0", "1 2 0", *softs]))
    for name in ("weighting", "tabu", registry.DEFAULT):
        _exercise(formula, name, "default")
    kernel_cache.save(marker(SOFT_CLAUSES), b"")


def _exercise(formula: Formula, name: str, preset: str) -> None:
    search = registry.start(formula, name, preset=preset)
    for literal in (1, -1):
        if not search.finished and not search.stepper.refusal(literal):
            search.branch(literal)
    for steps in (0, 1, 30, 20_000):
        search.advance(steps)
        search.explain()
        search.readings()
        search.result()
        search.stepper.insight(detailed=True)
        search.stepper.restore(search.stepper.save())


def take_turn(name: str) -> None:
    if name == SOFT_CLAUSES:
        warm_soft_clauses()
    elif name == SIMPLIFICATION:
        compile_hard_search()
        kernel_cache.save(marker(name), b"")
    else:
        warm(name)


def main(names: list[str]) -> None:
    if names == ["-"] and hasattr(os, "nice"):
        os.nice(5)  # the window comes first
    for name in map(str.strip, sys.stdin) if names == ["-"] else names or TURNS:
        take_turn(name)
        print(name, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
