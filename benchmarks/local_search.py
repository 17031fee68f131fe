"""How well the local searches solve, in CPU seconds: `python -m benchmarks.local_search [TABLE...]`."""

import argparse
import csv
from collections import defaultdict
from collections.abc import Callable, Iterable
from statistics import fmean, median
from typing import Any

import solvers
from benchmarks.common import data_folder, print_table
from puzzles.sudoku import formats
from puzzles.sudoku.encode import encode
from solvers import Formula
from solvers.experiments.runner import run_experiment
from solvers.experiments.stopwatch import Stopwatch
from solvers.experiments.trial import reaches
from solvers.expression import UNLIMITED

Run = dict[str, Any]

OPTIMISERS = ("annealing", "tabu", "weighting")
PUBLISHED_ANNEALING = (  # preset, sets, mean error
    ("classic-mn", "wuf20-*-M", "0.02%"),
    ("classic-mn", "wuf20-*-N", "0.014%"),
    ("classic-mn", "wuf50-*-M", "0.15%"),
    ("classic-mn", "wuf50-*-N", "0.067%"),
    ("classic-q", "wuf20-*-Q", "0.63%"),
    ("classic-q", "wuf50-*-Q", "5.78%"),
    ("classic-mn", "wuf20-*-R", "1.65%"),
    ("classic", "wuf20-91-A", "0.41%"),
    ("classic", "wuf20-88-A", "0.67%"),
)
PUBLISHED_TABU = (("wuf20-78-?", "3.58%"), ("wuf50-201-?", "6.06%"))
PUBLISHED_TABU_GRID = {"all": "64%", "uniform": "52%", "by-weight": "78%"}
PUBLISHED_FLIPS = {  # by algorithm and preset, one run each
    ("gsat", "classic"): {"all_cells": "477"},
    ("walksat", "classic"): {
        "all_cells": "282",
        "rows": "406",
        "rows_and_cols": "2,906",
        "puzzle1": "21,188",
        "puzzle2": "25,332",
        "ivor_full": "544 to 1,358",
        "ivor_simple": "1,560 to 4,974",
    },
    ("walksat", "classic-resetting"): {"puzzle_bonus": "33,170"},
    ("walksat", "classic-aging"): {"all_cells": "282", "rows": "318", "rows_and_cols": "28,086"},
}


def runs(paths: Iterable[str], algorithms: list[dict[str, Any]], count: int = 1000, **spec: Any) -> list[Run]:
    instances = [{"path": str(data_folder() / path), "count": count} for path in paths]
    table = {"instances": instances, "algorithms": algorithms, "prove_optima": False, "stop_at_optimum": True}
    return list(run_experiment(table | spec, jobs=1).dictionaries())


def grouped(all_runs: Iterable[Run], factor: str) -> dict[Any, list[Run]]:
    groups = defaultdict(list)
    for run in all_runs:
        groups[run[factor]].append(run)
    return groups


def error(group: list[Run]) -> float:
    return fmean(run["error"] for run in group)


def solved(group: list[Run]) -> str:
    return f"{sum(run['success'] for run in group):,} of {len(group):,}"


def with_model(group: list[Run]) -> str:
    return f"{fmean(run['status'] == 'satisfiable' for run in group):.1%}"


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.{2 if seconds < 0.01 else 0}f}"


def weighted() -> None:
    """Every instance with a published optimum, 0.25 s each."""
    sets = [f"mwcnf/{path.name.removesuffix('-opt.dat')}" for path in data_folder().glob("mwcnf/*-opt.dat")]
    rows = []
    for name in OPTIMISERS:
        group = [run for run in runs(sets, [{"name": name}], seconds=0.25) if run["optimum"] is not None]
        worst = max(map(error, grouped(group, "set").values()))
        times = [run["seconds"] for run in group]
        figures = (f"{worst:.3%}", milliseconds(median(times)), milliseconds(max(times)))
        rows.append([f"`{name}`", with_model(group), solved(group), *figures])
    columns = [
        "Algorithm",
        "Model",
        "Optimum",
        "Mean error, worst set",
        "Median ms to optimum",
        "Slowest, ms",
    ]
    print_table(columns, rows)


def classic() -> None:
    """The published settings, each to its own end."""
    rows = []
    cases = [("annealing", *case) for case in PUBLISHED_ANNEALING]
    for name, preset, sets, published in cases + [("tabu", "classic", *case) for case in PUBLISHED_TABU]:
        group = runs([f"mwcnf/{sets}"], [{"name": name, "preset": preset}])
        group = [run for run in group if run["optimum"] is not None]
        rows.append(
            [f"`{name}`", preset, sets, len(group), with_model(group), f"{error(group):.3%}", published]
        )
    print_table(["Algorithm", "Preset", "Sets", "Runs", "Model", "Mean error", "Published"], rows)

    grid = {
        "neighbours": list(PUBLISHED_TABU_GRID),
        "budget": ["n", "n log n", "n^2", "n^3"],
        "tenure": ["n", "n log n", "n^2", "unlimited"],
        "restarts": ["0", "1", "n"],
    }
    sets = [f"mwcnf/{sets}" for sets, _ in PUBLISHED_TABU]
    group = runs(sets, [{"name": "tabu", "preset": "classic", "parameters": grid}], count=2)
    groups = grouped((run for run in group if run["optimum"] is not None), "neighbours")
    rows = [
        [kind, len(each), f"{error(each):.0%}", PUBLISHED_TABU_GRID[kind]] for kind, each in groups.items()
    ]
    print_table(["Tabu's neighbours, over the whole grid", "Runs", "Mean error", "Published"], rows)


def dartmouth() -> None:
    """Medians over 11 seeds."""
    everything = [path.stem for path in sorted(data_folder().glob("dartmouth/*.cnf"))]
    cases = {("gsat", "default"): ["all_cells"], ("walksat", "default"): everything}
    cases |= {key: list(files) for key, files in PUBLISHED_FLIPS.items()} | {
        ("walksat", "classic"): everything
    }
    rows = []
    for (name, preset), files in sorted(cases.items()):
        paths = [f"dartmouth/{file}.cnf" for file in files]
        all_runs = runs(paths, [{"name": name, "preset": preset}], seeds=11, seconds=2)
        for instance, group in grouped(all_runs, "instance").items():
            file = instance.removeprefix("dartmouth/").removesuffix(".cnf")
            flips, seconds = (median(run[figure] for run in group) for figure in ("steps", "seconds"))
            published = PUBLISHED_FLIPS.get((name, preset), {}).get(file, "")
            rows.append(
                [f"`{name}`", preset, file, solved(group), milliseconds(seconds), f"{flips:,}", published]
            )
    print_table(
        ["Algorithm", "Preset", "File", "Solved", "Median ms", "Median flips", "Published flips"], rows
    )


def uniform() -> None:
    """Random 3-SAT, 10 s each."""
    rows = []
    for name in ("probsat", "walksat"):
        all_runs = runs(["satlib/uf250-1065", "satlib/f"], [{"name": name}], seconds=10)
        for folder, group in grouped(all_runs, "set").items():
            times = [run["seconds"] for run in group]
            rows.append(
                [f"`{name}`", folder, solved(group), milliseconds(median(times)), milliseconds(max(times))]
            )
    print_table(["Algorithm", "Set", "Solved", "Median ms", "Slowest, ms"], rows)


def timed(
    formula: Formula, name: str, seconds: float, optimum: int | None = None
) -> tuple[solvers.Result, float]:
    """For what the Lab cannot load: an optimum that is not beside its file, or a formula in memory."""
    watch = Stopwatch()
    with watch:
        search = solvers.start(formula, name)
    while not (search.finished or watch.seconds >= seconds or reaches(search.result(), optimum)):
        with watch:
            search.advance_slice(UNLIMITED)
    return search.result(), watch.seconds


def sudoku() -> None:
    """top95 in the default encoding, 1 s each."""
    puzzles = formats.read(data_folder() / "sudoku/lines/sudoku-top95.txt")
    results, times = zip(*(timed(encode(puzzle).formula, "weighting", 1) for puzzle in puzzles), strict=True)
    share = f"{sum(result.model is not None for result in results)} of {len(results)}"
    row = ["`weighting`", share, milliseconds(median(times)), milliseconds(max(times))]
    print_table(["Algorithm", "top95 solved", "Median ms", "Slowest, ms"], [row])


def wcnf() -> None:
    """`weighting` against the best known costs, 10 s each."""
    folder, rows = data_folder() / "wcnf", []
    for file, cost in list(csv.reader((folder / "optimum.tsv").read_text().splitlines(), delimiter="\t"))[1:]:
        result, seconds = timed(solvers.read(folder / file), "weighting", 10, int(cost))
        rows.append([file.split("/")[-1], result.cost, cost, milliseconds(seconds)])
    print_table(["File", "Cost", "Best known", "ms"], rows)


TABLES: dict[str, Callable[[], None]] = {
    table.__name__: table for table in (weighted, classic, dartmouth, uniform, sudoku, wcnf)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "tables", nargs="*", metavar="TABLE", help=f"any of {', '.join(TABLES)}; by default all"
    )
    for table in parser.parse_args().tables or TABLES:
        if table not in TABLES:
            parser.error(f"there is no table {table!r}")
        print(f"{TABLES[table].__doc__}\n")
        TABLES[table]()
