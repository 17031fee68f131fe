"""The four classic branching rules beside their published means: `python -m benchmarks.branching`."""

import time
from collections.abc import Iterator
from statistics import mean

import solvers
from benchmarks.common import data_folder, print_table
from solvers import Formula, Status
from solvers.limits import Limits, run

SETS = ("uf20-91", "uf50-218", "uf75-325", "uf100-430", "uf150-645")
# Mean decisions and seconds, as published.
PUBLISHED = {
    "ordered": ((11.5, 0.070), (76.0, 1.7), (354.5, 25), (1747, 761), None),
    "random": ((11.8, 0.071), (90.5, 2.0), (519.5, 43), (3513, 2118), None),
    "frequent": ((8.4, 0.049), (32.1, 0.57), (94.8, 3.8), (306.7, 49), None),
    "dlis": ((8.7, 0.039), (29.5, 0.43), (80.0, 2.7), (185.6, 14), (1579, 1395)),
    "vsids": (None,) * 5,
}
LIMIT = 20  # seconds for each file


def measured(formula: Formula, branching: str) -> tuple[int, float, bool]:
    began = time.process_time()
    search = solvers.start(formula, "cdcl", preset="classic", branching=branching)
    run(search, Limits(seconds=LIMIT))
    result = search.result()
    return result.statistics["decisions"], time.process_time() - began, result.status == Status.SATISFIABLE


def rows() -> Iterator[list[str]]:
    for branching, figures in PUBLISHED.items():
        for name, published in zip(SETS, figures, strict=True):
            if branching in ("ordered", "random") and not published:
                continue  # plain learning needs minutes there
            paths = sorted((data_folder() / "satlib" / name).glob("*.cnf"))
            decisions, seconds, solved = zip(
                *(measured(solvers.read(p), branching) for p in paths), strict=True
            )
            theirs = [f"{figure:,}" for figure in published] if published else ["", ""]
            ours = [f"{sum(solved)}/{len(paths)}", f"{mean(decisions):,.1f}", f"{mean(seconds):.4f}"]
            yield [branching, name, *ours, *theirs]


def main() -> None:
    measured(Formula.from_clauses([[1]]), "vsids")  # compile before the clock starts
    print_table(
        ["Branching", "Set", "Solved", "Decisions", "CPU s", "Published decisions", "Published s"], rows()
    )


if __name__ == "__main__":
    main()
