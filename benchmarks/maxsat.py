"""The MaxSAT Evaluation instances, against python-sat's RC2: `python -m benchmarks.maxsat`.

A score is (best known cost + 1) / (our cost + 1), and 0 without a model. Where no cost is published, the best
of this run stands in. Limits are CPU seconds; they include setting up, not reading or compiling.
Every third file in the order of the names is held out: nothing was tuned on those.
"""

import argparse
import csv
import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean
from typing import NamedTuple

from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

import solvers
from benchmarks.common import data_folder, print_table
from benchmarks.limited import within
from solvers import Formula, Status
from solvers.clock import WorkClock
from solvers.expression import UNLIMITED

SECONDS = {"rc2": 5, "cdcl": 5, "weighting": 2, "annealing": 2, "tabu": 2}
CLOCK = WorkClock(time.process_time)


class Instance(NamedTuple):
    file: str
    known: int | None
    is_optimum: bool
    held_out: bool


class Outcome(NamedTuple):
    cost: int | None
    proved: bool
    seconds: float

    def __str__(self) -> str:
        cost = "none" if self.cost is None else f"{self.cost:,}"
        return f"{cost}, proved in {self.seconds:.2f} s" if self.proved else cost


def instances() -> list[Instance]:
    with (data_folder() / "competition" / "answers.tsv").open() as table:
        answers = {row["file"]: row["answer"].split() for row in csv.DictReader(table, delimiter="\t")}
    files = sorted(file for file in answers if file.startswith("wcnf/"))
    return [
        Instance(
            file, int(answers[file][1]) if answers[file] else None, "optimum" in answers[file], i % 3 == 2
        )
        for i, file in enumerate(files)
    ]


def ours(formula: Formula, name: str, seconds: float) -> Outcome:
    began = CLOCK.now()
    search = solvers.start(formula, name)
    while not search.finished and CLOCK.now() - began < seconds:
        search.advance_slice(UNLIMITED)
    result = search.result()
    return Outcome(result.cost, result.status == Status.OPTIMUM, CLOCK.now() - began)


def rc2(file: str) -> Outcome:
    def prepare() -> Callable[[], int]:
        problem = WCNF(from_file=str(data_folder() / "competition" / file))

        def prove() -> int:
            solver = RC2Stratified(problem, adapt=True, exhaust=True, minz=True)
            solver.compute()
            return solver.cost

        return prove

    cost, seconds = within(SECONDS["rc2"], prepare)
    return Outcome(cost, cost is not None, seconds)


def measure(names: list[str], instance: Instance) -> dict[str, Outcome]:
    formula = solvers.read(data_folder() / "competition" / instance.file)
    outcomes = {
        name: rc2(instance.file) if name == "rc2" else ours(formula, name, SECONDS[name]) for name in names
    }
    least = best_known(instance, outcomes)
    for name, outcome in outcomes.items():
        beaten = outcome.proved and outcome.cost != least
        if beaten or (instance.is_optimum and least != instance.known):
            raise SystemExit(f"{instance.file}: {name} says {outcome}, but {least} is known: {outcomes}")
    return outcomes


def best_known(instance: Instance, outcomes: dict[str, Outcome]) -> int | None:
    costs = [instance.known, *(outcome.cost for outcome in outcomes.values())]
    return min((cost for cost in costs if cost is not None), default=None)


def summary(name: str, results: dict[Instance, dict[str, Outcome]]) -> list[object]:
    scores = []
    for instance, outcomes in results.items():
        cost, least = outcomes[name].cost, best_known(instance, outcomes)
        scores.append(0 if cost is None or least is None else (least + 1) / (cost + 1))
    proved = sum(outcomes[name].proved for outcomes in results.values())
    return [len(results), proved, *(("", "") if name == "rc2" else (f"{fmean(scores):.3f}", scores.count(0)))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solvers", nargs="+", choices=SECONDS, default=["rc2", "cdcl", "weighting"])
    parser.add_argument("--only", default="", help="the files whose path holds this text")
    parser.add_argument("--held-out", action="store_true", help="only those files")
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    chosen = [instance for instance in instances() if args.only in instance.file]
    chosen = [instance for instance in chosen if instance.held_out or not args.held_out]
    warm_up = solvers.read(data_folder() / "competition" / instances()[0].file)
    for name in set(args.solvers) - {"rc2"}:  # so that the workers need not each compile
        ours(warm_up, name, 2)
    results: dict[Instance, dict[str, Outcome]] = {}

    def row(instance: Instance, outcomes: dict[str, Outcome]) -> list[object]:
        results[instance] = outcomes
        known = "" if instance.known is None else f"{instance.known:,}"
        return [instance.file[5:60], "yes" if instance.held_out else "", known, *outcomes.values()]

    with ProcessPoolExecutor(args.workers, multiprocessing.get_context("fork")) as pool:
        measured = pool.map(partial(measure, args.solvers), chosen)
        print_table(["File", "Held out", "Best known", *args.solvers], map(row, chosen, measured))
    held_out = {instance: outcomes for instance, outcomes in results.items() if instance.held_out}
    print_table(
        ["Solver", "Limit, s", "Part", "Files", "Optima proved", "Score", "No model"],
        (
            [name, SECONDS[name], title, *summary(name, part)]
            for name in args.solvers
            for title, part in (("all", results), ("held out", held_out))
            if part
        ),
    )


if __name__ == "__main__":
    main()
