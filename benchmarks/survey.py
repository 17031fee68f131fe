"""SID's speed: against the C yardstick, and as formulas grow. `python -m benchmarks.survey [PART...]`.

The part `window` needs a display: `xvfb-run -a python -m benchmarks.survey window`.
"""

import os
import sys
import tempfile
from statistics import median
from time import perf_counter, process_time

import psutil

import solvers
from benchmarks.baseline import c_probsat
from benchmarks.common import print_table
from solvers.generate import random_ksat
from solvers.limits import Limits, run

RATIO = 4.2
YARDSTICK_FLIPS = 10_000_000


def formula_of(variables: int, seed: int) -> solvers.Formula:
    return random_ksat(variables, round(RATIO * variables), seed=seed)


def solve(variables: int, seed: int) -> tuple[float, solvers.Result]:
    """The CPU seconds from setting up to a checked answer, with history and checkpoints on."""
    formula, began = formula_of(variables, seed), process_time()
    search = solvers.start(formula, "sid", fallback=False)
    run(search, Limits())
    result = search.result()
    return process_time() - began, result


def speed() -> None:
    rows, ratios = [], []
    # Past the threshold, so that the C program uses all of its flips.
    with c_probsat(random_ksat(5000, 21_500, seed=1)) as flips_a_second:
        for seed in range(1, 6):
            yardstick = YARDSTICK_FLIPS / flips_a_second(YARDSTICK_FLIPS)
            seconds, result = solve(25_000, seed)
            ratios.append(seconds / yardstick)
            rows.append((seed, result.status, f"{seconds:.2f}", f"{yardstick:.2f}", f"{ratios[-1]:.2f}"))
    rows.append(("Median", "", "", "", f"{median(ratios):.2f}"))
    print_table(("Formula, N = 25,000", "Status", "SID, s", "10 M flips in C, s", "Ratio"), rows)


def scale() -> None:
    rows, smallest = [], None
    for variables in (10_000, 100_000):
        times, results = zip(*(solve(variables, seed) for seed in range(1, 4)), strict=True)
        smallest = smallest or median(times)
        solved = f"{sum(result.model is not None for result in results)}/{len(results)}"
        work = (f"{median(result.statistics[name] for result in results):,}" for name in ("sweeps", "flips"))
        rows.append(
            (f"{variables:,}", solved, *work, f"{median(times):.2f}", f"{median(times) / smallest:.1f}x")
        )
    print_table(("N", "Solved", "Sweeps", "Flips", "Seconds", "Against N = 10,000"), rows)


def window() -> None:
    """A whole run at N = 100,000, flat out, with the biases in front."""
    from benchmarks.window import Driver

    with tempfile.TemporaryDirectory() as home:
        os.environ["SATGUI_HOME"] = home
        driver, process = Driver(), psutil.Process()
        driver.load(formula_of(100_000, 1), "sid")
        stage, current = driver.page.stage, driver.page.run
        stage.setCurrentIndex([stage.tabText(tab) for tab in range(stage.count())].index("Biases"))
        driver.wait(0.3)
        driver.frames.clear()
        began, peak = perf_counter(), 0
        driver.page.toggle_run()
        while current.snapshot.activity.name != "FINISHED":
            driver.wait(0.02)
            peak = max(peak, process.memory_info().rss)
        seconds = perf_counter() - began
        gap = max(later - earlier for earlier, later in zip(driver.frames, driver.frames[1:], strict=False))
        figures = (f"{value:.0f}" for value in (len(driver.frames) / seconds, 1000 * gap, peak / 2**20))
        columns = ("In the window, N = 100,000", "Seconds", "Frames/s", "Longest gap, ms", "Peak MB")
        print_table(columns, [(current.snapshot.result.status, f"{seconds:.1f}", *figures)])
        driver.window.close()


def main(parts: list[str]) -> None:
    solve(1000, 1)  # compiles
    for part in (window, speed, scale):  # the window first, while the memory is all its own
        if part.__name__ in parts:
            part()


if __name__ == "__main__":
    main(sys.argv[1:] or ["speed", "scale"])
