"""The four classic branching rules beside their published means: `python -m benchmarks.branching`."""

from collections.abc import Iterator
from statistics import mean
from typing import Any

from benchmarks.common import data_folder, print_table
from solvers.experiments.runner import run_experiment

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


def measured(name: str, branching: str) -> list[dict[str, Any]]:
    spec = {
        "seconds": LIMIT,
        "instances": [{"path": str(data_folder() / "satlib" / name), "count": 1000}],
        "algorithms": [{"name": "cdcl", "preset": "classic", "parameters": {"branching": branching}}],
    }
    return list(run_experiment(spec, jobs=1).dictionaries())


def rows() -> Iterator[list[str]]:
    for branching, figures in PUBLISHED.items():
        for name, published in zip(SETS, figures, strict=True):
            if branching in ("ordered", "random") and not published:
                continue  # plain learning needs minutes there
            runs = measured(name, branching)
            decisions, seconds = (mean(run[figure] for run in runs) for figure in ("decisions", "seconds"))
            theirs = [f"{figure:,}" for figure in published] if published else ["", ""]
            ours = [
                f"{sum(run['success'] for run in runs)}/{len(runs)}",
                f"{decisions:,.1f}",
                f"{seconds:.4f}",
            ]
            yield [branching, name, *ours, *theirs]


def main() -> None:
    print_table(
        ["Branching", "Set", "Solved", "Decisions", "CPU s", "Published decisions", "Published s"], rows()
    )


if __name__ == "__main__":
    main()
