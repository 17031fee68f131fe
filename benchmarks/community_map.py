"""The map of a large formula: `python -m benchmarks.community_map [FILE...]`.

Times are processor seconds: of the laying-out process from its start, and of the window's thread for a frame.
"""

import os
import resource
import sys
import time
from pathlib import Path

import numpy as np

import solvers
from benchmarks.common import print_table
from solvers.generate import random_ksat

VARIABLES, FRAMES = 50_000, 40


def planted_communities(groups=100, inside=0.9):
    """Random 3-SAT in which most clauses stay within a group, with the variables shuffled."""
    rng, clauses, size = np.random.default_rng(1), int(4.2 * VARIABLES), VARIABLES // groups
    homes = np.where(
        rng.random((clauses, 1)) < inside,
        rng.integers(groups, size=(clauses, 1)),
        rng.integers(groups, size=(clauses, 3)),
    )
    numbers = rng.permutation(VARIABLES)[homes * size + rng.integers(size, size=(clauses, 3))] + 1
    return solvers.Formula(
        VARIABLES, (numbers * rng.choice([-1, 1], numbers.shape)).ravel(), 3 * np.arange(clauses + 1)
    )


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def frame_milliseconds(view, formula, name):
    from satgui.engine.observer import Observer
    from satgui.engine.snapshot import Activity, Problem, Setup

    search = solvers.start(formula, name)
    setup = Setup(Problem("", lambda: formula), search.algorithm, search.settings, 1)
    observer, spent = Observer(setup, search), 0.0
    for _ in range(FRAMES):
        search.advance(2000)
        snapshot, began = observer.snapshot(Activity.PAUSED, detailed=False), time.thread_time()
        view.show_snapshot(snapshot)
        view.repaint()
        spent += time.thread_time() - began
    return f"{1000 * spent / FRAMES:.1f}"


def main(files):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    from satgui.ui import theme
    from satgui.views.community_map import MapView
    from satgui.workbench.focus import Focus

    app, rows = QApplication([]), []
    theme.install("light")
    formulas = {
        "Random 3-SAT": random_ksat(VARIABLES, int(4.2 * VARIABLES), seed=1),
        "100 planted communities": planted_communities(),
    }
    for name, formula in (formulas | {Path(file).name: solvers.read(file) for file in files}).items():
        view, began = MapView(Focus(app)), children_seconds()
        view.resize(632, 370)
        view.show()
        frame_milliseconds(view, formula, "walksat")  # starts the layout
        while view.job.busy:
            app.processEvents()
            time.sleep(0.05)
        atlas, seconds = view.diagram.atlas, children_seconds() - began
        frames = [frame_milliseconds(view, formula, each) for each in ("walksat", "cdcl")]
        sizes = f"{formula.variables:,}", f"{formula.clauses:,}"
        rows.append([name, *sizes, f"{seconds:.1f}", atlas.communities, f"{atlas.modularity:.2f}", *frames])
        view.close()
    print_table(
        [
            "Formula",
            "Variables",
            "Clauses",
            "Layout, s",
            "Communities",
            "Modularity",
            "Flips, ms",
            "Activity, ms",
        ],
        rows,
    )


if __name__ == "__main__":
    main(sys.argv[1:])
