"""CDCL against Kissat on competition formulas: `python -m benchmarks.competition`.

Times are CPU seconds. Ours include setting up and checking the model; Kissat's leave out handing over the
clauses, which is Python. PAR-2 counts an unsolved formula as twice the limit. Every third formula, in the
order of their paths, is held out: nothing was tuned on those.
"""

import argparse
import csv
import multiprocessing
import re
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import solvers
from benchmarks.common import data_folder, print_table
from benchmarks.complete import compile_cdcl, prepared
from benchmarks.limited import within


class Instance(NamedTuple):
    file: str
    satisfiable: bool | None
    part: str


def instances() -> list[Instance]:
    with (data_folder() / "competition" / "answers.tsv").open() as table:
        answers = {row["file"]: row["answer"] for row in csv.DictReader(table, delimiter="\t")}
    files = sorted(file for file in answers if file.startswith("cnf/"))
    return [
        Instance(
            file, {"SAT": True, "UNSAT": False}.get(answers[file]), "held-out" if n % 3 == 2 else "tuning"
        )
        for n, file in enumerate(files)
    ]


def timed(names: list[str], limit: float, instance: Instance) -> list[float | None]:
    """Each solver's seconds, or None if it ran out of time."""
    formula = solvers.read(data_folder() / "competition" / instance.file)
    outcomes = [within(limit, partial(prepared, name, formula)) for name in names]
    if len({instance.satisfiable, *(answer for answer, _ in outcomes)} - {None}) > 1:
        raise SystemExit(f"The answers on {instance.file} disagree: {outcomes}")
    return [None if answer is None else seconds for answer, seconds in outcomes]


def summary(part: str, rows: list[list[float | None]], limit: float) -> list[object]:
    columns = list(zip(*rows, strict=True))
    solved = [sum(seconds is not None for seconds in column) for column in columns]
    par2 = [sum(2 * limit if seconds is None else seconds for seconds in column) for column in columns]
    cells = [f"{count} solved, PAR-2 {total:.0f} s" for count, total in zip(solved, par2, strict=True)]
    return [part, len(rows), *cells, f"{par2[0] / par2[-1]:.2f}x"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--solvers",
        nargs="+",
        default=["cdcl", "kissat404"],
        help="cdcl, cdcl with settings (cdcl,elimination=off), or python-sat's names",
    )
    parser.add_argument("--part", choices=("tuning", "held-out"), help="both by default")
    parser.add_argument("--files", default="", help="a regular expression to find in the path")
    parser.add_argument("--limit", type=float, default=15, help="seconds for each formula")
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    chosen = [
        each for each in instances() if re.search(args.files, each.file) and args.part in (None, each.part)
    ]
    if any(name.startswith("cdcl") for name in args.solvers):
        compile_cdcl()

    parts: dict[str, list[list[float | None]]] = {"all": []}

    def row(instance: Instance, times: list[float | None]) -> list[str]:
        for part in ("all", instance.part):
            parts.setdefault(part, []).append(times)
        return [instance.file, instance.part, *("" if each is None else f"{each:.2f}" for each in times)]

    with ProcessPoolExecutor(args.workers, multiprocessing.get_context("fork")) as pool:
        times = pool.map(partial(timed, args.solvers, args.limit), chosen)
        print_table(["File", "Part", *args.solvers], map(row, chosen, times))
    print_table(
        ["Part", "Files", *args.solvers, "First / last"],
        (summary(part, rows, args.limit) for part, rows in parts.items()),
    )
    print("No wrong answer.")


if __name__ == "__main__":
    main()
