"""How often SID and BSP succeed near the threshold: `python -m benchmarks.survey_success sid|bsp`.

On two cores they take about 5 and 40 minutes. With `--out`, an interrupted run resumes.
"""

import argparse
from collections.abc import Iterator
from math import sqrt
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.common import print_table
from solvers.experiments.folder import open_results
from solvers.experiments.runner import run_experiment

Run = dict[str, Any]

VARIABLES = 25_000
RATIOS = (4.21, 4.22, 4.23, 4.24)
# Solved out of 50 at each ratio, by fraction, in a published run at this size with epsilon 0.001.
PUBLISHED = {0.04: (34, 21, 9, 4), 0.02: (49, 40, 26, 12), 0.01: (50, 45, 35, 17)}
PUBLISHED_FORMULAS = 50
FAILURES = ("No convergence", "A contradiction", "WalkSAT gave up")


def _grid(name: str, *fractions: float) -> dict[str, Any]:
    return {"name": name, "parameters": {"fraction": list(fractions), "fallback": False}}


SPECS = {
    "sid": {
        "instances": [{"variables": VARIABLES, "ratio": list(RATIOS), "count": PUBLISHED_FORMULAS}],
        "algorithms": [_grid("sid", *PUBLISHED)],
    },
    "bsp": {
        "instances": [{"variables": 50_000, "ratio": [4.24, 4.25], "count": 16}],
        "algorithms": [_grid("sid", 0.01, 0.00125), _grid("bsp", 0.01)],
    },
}


def report_sid(runs: list[Run]) -> None:
    columns = ("Fraction", "Ratio", "Solved", "Published", "Difference in standard errors", "Median seconds")
    print_table(columns, _beside_published(runs))
    reasons = [run["reason"] for run in runs if not run["success"]]
    print_table(FAILURES, [[sum(reason.startswith(kind) for reason in reasons) for kind in FAILURES]])


def _beside_published(runs: list[Run]) -> Iterator[tuple[object, ...]]:
    for fraction, counts in PUBLISHED.items():
        for ratio, published in zip(RATIOS, counts, strict=True):
            cell = [run for run in runs if (run["fraction"], run["ratio"]) == (fraction, ratio)]
            if cell:
                solved = len(_solved(cell))
                pooled = (solved + published) / (len(cell) + PUBLISHED_FORMULAS)
                error = sqrt(pooled * (1 - pooled) * (1 / len(cell) + 1 / PUBLISHED_FORMULAS))
                lead = (solved / len(cell) - published / PUBLISHED_FORMULAS) / (error or 1)
                shares = f"{solved}/{len(cell)}", f"{published}/{PUBLISHED_FORMULAS}"
                yield f"{fraction:.0%}", ratio, *shares, f"{lead:+.1f}", _seconds(cell)


def report_bsp(runs: list[Run]) -> None:
    by_setting: dict[tuple[float, str], list[Run]] = {}
    for run in runs:
        setting = f"{run['algorithm']}, fraction {100 * run['fraction']:g}%"
        by_setting.setdefault((run["ratio"], setting), []).append(run)
    rows = []
    for cell, own in sorted(by_setting.items()):
        rivals = _solved([run for run in runs if run["algorithm"] != own[0]["algorithm"]])
        solved = _solved(own)
        steps = f"{median(run['steps'] for run in own):,.0f}"
        rows.append((*cell, f"{len(solved)}/{len(own)}", len(solved - rivals), steps, _seconds(own)))
    alone = "Of those, unsolved by the other algorithm"
    print_table(("Ratio", "Setting", "Solved", alone, "Median steps", "Median seconds"), rows)


def _solved(runs: list[Run]) -> set[str]:
    return {run["instance"] for run in runs if run["success"]}


def _seconds(runs: list[Run]) -> str:
    return f"{median(run['seconds'] for run in runs):.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=SPECS)
    parser.add_argument("--out", type=Path, help="keep the results in this folder")
    parser.add_argument("--jobs", type=int, help="worker processes; all cores by default")
    parser.add_argument("--so-far", action="store_true", help="run nothing, and report what --out holds")
    args = parser.parse_args()
    if args.so_far and args.out is None:
        parser.error("--so-far needs --out")
    if args.so_far:
        _, results = open_results(args.out)
    else:
        results = run_experiment(SPECS[args.table], args.out, jobs=args.jobs)
    runs = [run for run in results.dictionaries() if run["status"] != "failed"]
    (report_sid if args.table == "sid" else report_bsp)(runs)


if __name__ == "__main__":
    main()
