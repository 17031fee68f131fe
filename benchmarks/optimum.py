"""Proving optima against python-sat's stratified RC2, in CPU seconds: `python -m benchmarks.optimum`.

Ours include setting up and checking the model; RC2's include its set-up but not building its input.
RC2 adapts, exhausts and minimises its cores: without that it needs minutes on some files.
"""

import argparse
import csv
import time
from collections.abc import Callable, Iterator

from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

import solvers
from benchmarks.common import data_folder, print_table
from solvers import Formula, Status
from solvers.breakpoints import Breakpoints
from solvers.expression import UNLIMITED
from solvers.limits import Limits, run
from solvers.trace import Event

WCNF_SECONDS = 10


def ours(formula: Formula) -> Callable[[], int | None]:
    def prove() -> int | None:
        search = solvers.start(formula, "cdcl")
        run(search, Limits())
        result = search.result()
        return result.weight if result.status == Status.OPTIMUM else None

    return prove


def rc2(formula: Formula) -> Callable[[], int]:
    assert formula.weights is not None
    problem = WCNF()
    problem.extend(formula.clause(index) for index in range(formula.clauses))
    for number, weight in enumerate(formula.weights.tolist(), 1):
        if weight:
            problem.append([number], weight=weight)

    def prove() -> int:
        solver = RC2Stratified(problem, adapt=True, exhaust=True, minz=True)
        solver.compute()
        return sum(problem.wght) - solver.cost

    return prove


def timed(prove: Callable[[], int | None]) -> tuple[int | None, float]:
    began = time.process_time()
    return prove(), time.process_time() - began


def mwcnf_rows() -> Iterator[list[object]]:
    totals: dict[str, list[float]] = {}
    for path in sorted(data_folder().glob("mwcnf/*/*.mwcnf")):
        formula = solvers.read(path)
        weight, seconds = timed(ours(formula))
        theirs, rc2_seconds = timed(rc2(formula))
        if weight != theirs or formula.optimum not in (weight, None):
            raise SystemExit(f"{path}: we have {weight}, RC2 has {theirs}, {formula.optimum} is published")
        figures = (1, formula.optimum is not None, seconds, rc2_seconds)
        for group in (path.parent.name.split("-")[0], "**all**"):
            totals[group] = [a + b for a, b in zip(totals.get(group, [0] * 4), figures, strict=True)]
    for group in sorted(totals, key=lambda group: (group.startswith("**"), len(group), group)):
        *counts, seconds, rc2_seconds = totals[group]
        yield [group, *counts, f"{seconds:.2f}", f"{rc2_seconds:.2f}", f"{seconds / rc2_seconds:.2f}"]


def wcnf_rows() -> Iterator[list[object]]:
    with (data_folder() / "wcnf" / "optimum.tsv").open() as table:
        known = {row["file"]: int(row["min_cost"]) for row in csv.DictReader(table, delimiter="\t")}
    for name, cost in known.items():
        formula, reached, began = solvers.read(data_folder() / "wcnf" / name), "never", time.process_time()
        search = solvers.start(formula, "cdcl")
        while not search.finished and time.process_time() - began < WCNF_SECONDS:
            search.advance_slice(UNLIMITED, Breakpoints(Event.IMPROVEMENT))
            if reached == "never" and search.result().cost == cost:
                reached = f"{time.process_time() - began:.3f}"
        result = search.result()
        if result.status == Status.OPTIMUM and result.cost != cost:
            raise SystemExit(f"{name}: {result}, but the optimum is {cost}")
        proved = f"{time.process_time() - began:.3f}" if search.finished else "no"
        yield [name, cost, result.cost, reached, proved]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("mwcnf", "wcnf"))
    args = parser.parse_args()
    ours(Formula.from_clauses([[1]], weights=[1]))()  # compile before the clock starts
    if args.only != "wcnf":
        columns = ["Sets", "Proved, equal to RC2", "Equal to the published", "cdcl s", "RC2 s", "Ratio"]
        print_table(columns, mwcnf_rows())
    if args.only != "mwcnf":
        print_table(["File", "Best known", "cdcl's cost", "Reached after s", "Proved after s"], wcnf_rows())


if __name__ == "__main__":
    main()
