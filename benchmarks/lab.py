"""The Lab's targets: `python -m benchmarks.lab [workers|overhead|window|reuse|tuning|competition]`."""

import argparse
import os
import statistics
import tempfile
from collections.abc import Callable
from contextlib import closing
from functools import partial
from itertools import product
from pathlib import Path
from time import perf_counter, process_time
from typing import Any

import numpy as np

from benchmarks.common import data_folder, print_table
from benchmarks.competition import instances as competition_instances
from solvers import registry
from solvers.experiments.plan import make_plan
from solvers.experiments.results import Results
from solvers.experiments.runner import Experiment, run_experiment
from solvers.experiments.spec import from_table, to_table
from solvers.experiments.statistics import summarise
from solvers.experiments.trial import Record
from solvers.wording import percent

TINY_RUNS = 10_000
ROWS = 100_000
_ROWS_A_FRAME = 20
_FRAME_MS = 16


def _unsatisfiable(formulas: int, steps: int, variables: int = 250) -> dict[str, Any]:
    """Every run takes all of its steps."""
    instances = {"variables": variables, "ratio": 8, "count": formulas}
    return {"steps": steps, "instances": [instances], "algorithms": [{"name": "probsat"}]}


def _timed(table: dict[str, Any], jobs: int) -> tuple[float, Results]:
    """The whole experiment: planning, starting the workers, and writing each result to disk."""
    began = perf_counter()
    with tempfile.TemporaryDirectory() as folder, closing(Experiment(from_table(table), Path(folder))) as lab:
        lab.run(jobs)
    return perf_counter() - began, lab.results


def workers() -> None:
    trial = run_experiment(_unsatisfiable(2, 500_000), jobs=1).rows  # it also fills the kernel cache
    table = _unsatisfiable(100, int(0.2 * trial["steps"].sum() / trial["seconds"].sum()))
    (one, alone), (two, shared) = _timed(table, 1), _timed(table, 2)
    assert alone.rows["steps"].sum() == shared.rows["steps"].sum() > 0
    columns = ("Runs", "One worker", "Two workers", "Speed-up", "Target")
    print_table(columns, [(alone.finished, f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}x", "1.7x")])


def overhead() -> None:
    table = _unsatisfiable(100, 10, variables=20) | {"seeds": TINY_RUNS // 100}
    run_experiment(table | {"seeds": 1}, jobs=1)
    before = sum(os.times()[:4])  # of this process and, except on Windows, of its workers
    seconds, results = _timed(table, 1)
    processor, searching = sum(os.times()[:4]) - before, results.rows["seconds"].sum()
    each = [f"{1e3 * (total - searching) / results.finished:.2f} ms" for total in (seconds, processor)]
    columns = ("Tiny runs", "In all", "Searching", "Overhead a run", "The same in processor time", "Target")
    print_table(
        columns, [(f"{results.finished:,}", f"{seconds:.1f} s", f"{searching:.1f} s", *each, "under 2 ms")]
    )


def _q_set() -> dict[str, Any]:
    return {"path": data_folder() / "mwcnf" / "wuf50-218-Q"}


def reuse() -> None:
    """A sweep of 4,352 runs gains one value."""
    sweep = {"start_temperature": [0.5, 1, 2, 4], "cooling": [0.8, 0.9, 0.95, 0.99]}
    grid = {"name": "annealing", "parameters": sweep}
    table = {"seeds": 8, "steps": 5000, "instances": [_q_set()], "algorithms": [grid]}
    with tempfile.TemporaryDirectory() as folder:
        run_experiment(table, Path(folder, "first"))
        sweep["cooling"].append(0.98)
        began = process_time()
        with closing(
            Experiment(from_table(table), Path(folder, "second"), reuse=[Path(folder, "first")])
        ) as lab:
            row = f"{lab.plan.runs:,}", f"{lab.reused:,}", f"{process_time() - began:.2f} s"
    print_table(("Runs", "Taken over", "Processor time to take them over"), [row])


def tuning() -> None:
    """From the published presets. Every error is on the half of the set that the search never saw."""
    presets, rows = ["classic", "classic-mn", "classic-q"], []
    schedule = ["start_temperature", "cooling", "end_temperature", "steps_per_temperature", "normalisation"]
    for steps, searched in product((100_000, 300_000), ([], schedule)):
        grid = {"name": "annealing", "preset": presets}
        table = {"seeds": 10, "steps": steps, "stop_at_optimum": True, "instances": [_q_set()]}
        before = sum(os.times()[:4])
        results = run_experiment(table | {"algorithms": [grid], "tune": {"parameters": searched}})
        seconds = sum(os.times()[:4]) - before
        errors = {
            each["preset"]: each["mean_error"] for each in summarise(results, ["preset"]).dictionaries()
        }
        best = min(presets, key=errors.__getitem__)
        shown = (percent(errors[name]) for name in (best, "tuned", "default"))
        rows.append((f"{steps:,}", "the schedule" if searched else "all", f"{seconds:.0f} s", best, *shown))
    print_table(("Steps", "Searched", "Processor time", "Best preset", "Its error", "Tuned", "Default"), rows)


def competition() -> None:
    """CDCL against CaDiCaL as an outside solver. Each answer must be the published one."""
    published = {Path(each.file).name: each.satisfiable for each in competition_instances()}
    table = {"seconds": 1, "instances": [{"path": data_folder() / "competition" / "cnf"}]}
    entrants = [{"name": "cdcl"}, {"solver": "cadical"}]
    results = run_experiment(
        table | {"algorithms": entrants}, jobs=1, commands={"cadical": "cadical -q {file}"}
    )
    for run in results.dictionaries():
        if run["success"] and published[Path(run["instance"]).name] not in (
            None,
            run["status"] == "satisfiable",
        ):
            raise SystemExit(f"{run['setting']} disagrees on {run['instance']}")
    rows = [
        (
            each["setting"],
            each["runs"],
            round(each["success"] * each["runs"]),
            f"{each['par2_seconds']:.2f} s",
            each["wrong"],
        )
        for each in summarise(results).dictionaries()
    ]
    print_table(("Solver", "Formulas", "Solved in 1 s", "PAR-2", "Wrong"), rows)


def _made_up(run: int, rng: np.random.Generator) -> Record:
    """The window does not care where its rows come from."""
    steps = int(rng.lognormal(8, 1.5)) + 1
    report = {"status": "satisfiable", "weight": 1000 - int(rng.poisson(0.7)), "seconds": steps * 1e-7}
    report |= {"steps": steps, "best_step": steps, "best_seconds": steps * 1e-7}
    return {"run": run, "variables": 50, "clauses": 200, "optimum": 1000, "reports": [report]}


def window() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["SATGUI_HOME"] = home
        _window(Path(home))


def _window(home: Path) -> None:
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    from satgui.engine.compiler import compiler
    from satgui.lab.chart_kinds import CHARTS
    from satgui.lab.page import Content, LabPage
    from satgui.window.app import launch

    sweep = {"cooling": [0.8, 0.9, 0.95, 0.98, 0.99], "start_temperature": [0.3, 0.5, 1, 2, 4]}
    instances = {"variables": 50, "ratio": [3, 3.5, 4, 4.5], "count": 110}
    spec = from_table(
        {"seeds": 10, "instances": [instances], "algorithms": [{"name": "annealing", "parameters": sweep}]}
    )
    results, rng = Results(make_plan(spec)), np.random.default_rng(1)
    for run in range(ROWS):
        results.add(_made_up(run, rng))
    main = launch()
    for name in registry.NAMES:
        compiler.wait(name, lambda _: None)
    main.resize(1280, 720)
    main.open_in("lab", Content(to_table(spec), results, home))
    page = main.page
    assert isinstance(page, LabPage)
    view = page.experiment_view.results

    def measure(act: Callable[[], object], each_frame: Callable[[], object] | None = None) -> tuple[str, ...]:
        """Until the view has settled, or for 100 frames: the time taken, and the gaps between frames."""
        loop, timer = QEventLoop(), QTimer(interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        frames = [perf_counter()]

        def frame() -> None:
            frames.append(perf_counter())
            if each_frame:
                each_frame()
            if len(frames) > 100 if each_frame else view.settled:
                loop.quit()

        timer.timeout.connect(frame)
        timer.start()
        act()
        loop.exec()
        timer.stop()
        main.repaint()
        gaps = np.diff([*frames, perf_counter()])
        rate = f"{1 / statistics.fmean(gaps):.0f}" if each_frame else "–"
        return "–" if each_frame else f"{1e3 * gaps.sum():.0f} ms", rate, f"{1e3 * gaps.max():.0f} ms"

    def arrive() -> None:
        for _ in range(_ROWS_A_FRAME):
            results.add(_made_up(results.finished, rng))
        bar.setValue(bar.value() + 37)

    measure(lambda: None)
    bar, rows = view.runs.verticalScrollBar(), []
    for place in reversed(range(len(CHARTS) - 1)):
        rows.append(
            (f"Show: {CHARTS[place].title}", *measure(partial(view.chart_tabs.setCurrentIndex, place)))
        )
    rows.append(("Group by instance too", *measure(partial(view.group_by.toggle, "instance"))))
    measure(partial(view.group_by.toggle, "instance"))
    rows.append(("List every run", *measure(partial(view.table_tabs.setCurrentIndex, 1))))
    by_time = [column.name for column in view.runs.columns].index("seconds")
    rows.append(("Sort them by time", *measure(partial(view.runs.sort_by, by_time))))
    rows.append(
        ("Scroll while more rows arrive", *measure(partial(view.chart_tabs.setCurrentIndex, 1), arrive))
    )
    print_table((f"With {ROWS:,} rows", "Shown after", "Frames a second", "Longest stall"), rows)
    main.close()
    compiler.close()


def main() -> None:
    parts = {part.__name__: part for part in (workers, overhead, window, reuse, tuning, competition)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts, help="all by default")
    chosen = parser.parse_args().part
    for part in [parts[chosen]] if chosen else parts.values():
        part()


if __name__ == "__main__":
    main()
