"""CDCL against MiniSat 2.2 and Kissat on SATLIB and the application files: `python -m benchmarks.complete`.

Times are CPU seconds. Ours include setting up; theirs leave out handing over the clauses, which is Python.
A file that is not solved counts as the full limit.
"""

import argparse
import csv
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from pysat.solvers import Solver

import solvers
from benchmarks.common import data_folder, print_table
from benchmarks.limited import within
from solvers import Formula, Status
from solvers.cdcl.stepper import compile_hard_search
from solvers.limits import Limits, run

SOLVERS = ("cdcl", "minisat22", "kissat404")
_RANDOM = re.compile(r"u?uf\d.*|f")


def instances(families: str) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether it is satisfiable."""
    for collection in (data_folder() / "satlib", data_folder() / "cnf-app"):
        with (collection / "expected.tsv").open() as table:
            for row in csv.DictReader(table, delimiter="\t"):
                if re.fullmatch(families, Path(row["file"]).parent.name):
                    yield collection / row["file"], row["expected"] == "SAT"


def compile_cdcl() -> None:
    """Before the clock starts."""
    solvers.start(Formula.from_clauses([[1]]), "cdcl").advance(9)
    compile_hard_search()


def prepared(solver: str, formula: Formula) -> Callable[[], bool]:
    """Settings may follow our solver's name, as in `cdcl,walking=off`."""
    name, *settings = solver.split(",")

    def ours() -> bool:
        search = solvers.start(formula, name, **dict(setting.split("=") for setting in settings))
        run(search, Limits())
        return search.result().status == Status.SATISFIABLE

    if name == "cdcl":
        return ours
    rival = Solver(name=name)
    for index in range(formula.clauses):
        rival.add_clause(formula.clause(index))
    return rival.solve


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solvers", nargs="+", default=SOLVERS, help="cdcl, or python-sat's names")
    parser.add_argument("--families", default=".*", help="a regular expression for the folder's name")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each file")
    parser.add_argument("--rows", choices=("kind", "family", "file"), default="kind")
    args = parser.parse_args()
    compile_cdcl()

    groups: dict[str, list[list[tuple[bool | None, float]]]] = {}
    for path, expected in instances(args.families):
        formula = solvers.read(path)
        outcomes = [within(args.limit, partial(prepared, name, formula)) for name in args.solvers]
        for name, (answer, _) in zip(args.solvers, outcomes, strict=True):
            if answer not in (None, expected):
                raise SystemExit(f"{name} is wrong on {path}")
        kind = "random" if _RANDOM.fullmatch(path.parent.name) else "structured"
        finer = {"kind": [], "family": [path.parent.name], "file": [f"{path.parent.name}/{path.name}"]}
        for group in (*finer[args.rows], f"**{kind}**"):
            groups.setdefault(group, []).append(outcomes)

    def cells(files: list[list[tuple[bool | None, float]]]) -> Iterator[object]:
        yield len(files)
        for outcomes in zip(*files, strict=True):
            yield sum(answer is not None for answer, _ in outcomes)
            yield f"{sum(seconds for _, seconds in outcomes):.3f}"

    columns = [f"{name} {what}" for name in args.solvers for what in ("solved", "s")]
    totals_last = sorted(groups, key=lambda group: group.startswith("**"))
    print_table(["Files", "Count", *columns], ([group, *cells(groups[group])] for group in totals_last))
    print("No wrong answer.")


if __name__ == "__main__":
    main()
