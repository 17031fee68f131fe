"""The real window at full speed. It needs a display: `xvfb-run -a python -m benchmarks.window [PART...]`."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise

import psutil

from benchmarks.common import print_table

SECONDS = 3
TURNS = 7
LAUNCH = """
import time
from satgui.cli.main import main
from PySide6.QtWidgets import QApplication

def until_drawn():
    from satgui.engine.compiler import compiler
    (window,) = (each for each in QApplication.topLevelWidgets() if each.isVisible())
    QApplication.processEvents()
    print(flush=True)
    while window.workspace.run.snapshot is None:
        time.sleep(0.002)
        QApplication.processEvents()
    window.repaint()
    print(compiler.total, flush=True)
    window.close()

QApplication.exec = until_drawn
main([])
"""


def launch_seconds(cache):
    environment = os.environ | ({"SATGUI_CACHE": cache} if cache else {})
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", LAUNCH], stdout=subprocess.PIPE, env=environment) as child:
        child.stdout.readline()
        shown = time.perf_counter() - began
        to_compile = int(child.stdout.readline())
        return shown, time.perf_counter() - began, to_compile


def launching():
    rows = []
    for name in ("First launch, empty cache", "Later launch"):
        runs = []
        for _ in range(5):
            with tempfile.TemporaryDirectory() as empty:
                runs.append(launch_seconds(empty if name.startswith("First") else None))
        *times, to_compile = zip(*runs, strict=True)
        rows.append([name, *(f"{statistics.median(each):.2f}" for each in times), max(to_compile)])
    print_table(["Launch", "Window answers, s", "Example drawn, s", "Algorithms to compile"], rows)


class Driver:
    def __init__(self):
        from PySide6.QtCore import QEvent, QObject

        from satgui.window.app import launch

        self.window = launch()
        self.window.resize(1280, 720)
        self.page = self.window.workspace
        self.frames, self._unpainted = [], False
        self.page.run.shown.connect(lambda: setattr(self, "_unpainted", True))
        driver = self

        class Painted(QObject):
            """A frame counts when a new snapshot reaches the screen."""

            def eventFilter(self, watched, event):
                if event.type() == QEvent.Type.UpdateRequest and driver._unpainted:
                    driver._unpainted = False
                    driver.frames.append(time.perf_counter())
                return False

        self._filter = Painted()
        self.window.installEventFilter(self._filter)

    def wait(self, seconds):
        from PySide6.QtCore import QEventLoop, QTimer

        loop = QEventLoop()
        QTimer.singleShot(int(seconds * 1000), loop.quit)
        loop.exec()

    def until(self, condition):
        run = self.page.run
        while not (run.snapshot and run.snapshot.setup is run.setup and condition(run.snapshot)):
            self.wait(0.001)

    def load(self, formula, name):
        from satgui.engine.snapshot import Activity, Problem
        from satgui.formula.document import FormulaDocument

        self.page.load(FormulaDocument(Problem("benchmark", lambda: formula)))
        self.page.algorithm_panel.choose(name)
        self.page.run.set_speed(None)
        self.until(lambda snapshot: snapshot.activity == Activity.PAUSED)
        self.wait(0.3)

    def run(self, seconds):
        """Steps a second, frames a second, the longest gap between frames, and the delay of Pause."""
        first, began = self.page.run.snapshot.step, time.perf_counter()
        self.frames.clear()
        self.page.toggle_run()
        self.wait(seconds)
        paused, frames = time.perf_counter(), list(self.frames)
        self.page.run.pause()
        self.until(lambda snapshot: not snapshot.moving)
        ended = time.perf_counter()
        rate = (self.page.run.snapshot.step - first) / (ended - began)
        return rate, len(frames) / seconds, max(b - a for a, b in pairwise(frames)), ended - paused


def headless_rate(formula, name):
    from solvers import limits, registry
    from solvers.search import Search

    algorithm = registry.algorithm(name)
    search = Search(formula, algorithm, algorithm.settings(), 1, memory=0)
    began = time.perf_counter()
    limits.run(search, limits.Limits(seconds=SECONDS))
    return search.steps / (time.perf_counter() - began)


def frame_columns(runs):
    _, frames, gaps, pauses = zip(*runs, strict=True)
    return [f"{statistics.median(frames):.0f}", f"{1000 * max(gaps):.0f}", f"{1000 * max(pauses):.0f}"]


def speed(driver):
    from solvers.generate import random_ksat

    rows = []
    for name, variables, ratio in (
        ("probsat", 250, 5),
        ("annealing", 250, 4),
        ("cdcl", 350, 4.4),
        ("probsat", 100_000, 4.3),
    ):
        formula = random_ksat(variables, int(variables * ratio), seed=1, weighted=name == "annealing")
        runs, shares = [], []
        for _ in range(TURNS):
            driver.load(formula, name)
            runs.append(driver.run(SECONDS))
            shares.append(runs[-1][0] / headless_rate(formula, name))
        rows.append(
            [f"`{name}`, n = {variables:,}", f"{statistics.median(shares):.2f}x", *frame_columns(runs)]
        )
    print_table(["Flat out", "Against headless", "Frames/s", "Longest gap, ms", "Pause, ms"], rows)


def run_with_view(driver, view):
    """A costly view skips frames, so its own redraws are counted too."""
    steps, refresh = [], view.refresh
    view.refresh = lambda snapshot: (steps.append(snapshot.step), refresh(snapshot))
    frames = frame_columns([driver.run(SECONDS)])
    del view.refresh
    return [f"{len(steps) / SECONDS:.0f}", *frames]


def views(driver):
    from satgui.ui.jobs import Job
    from satgui.views.search_view import SearchView
    from solvers.generate import random_ksat

    formula, stage, rows = random_ksat(100_000, 420_000, seed=1), driver.page.stage, []
    for name in ("walksat", "cdcl", "sid"):
        driver.load(formula, name)
        for tab in filter(stage.isTabVisible, range(stage.count())):
            stage.setCurrentIndex(tab)
            if isinstance(view := stage.current_view(), SearchView):
                driver.load(formula, name)
                while any(job.busy for job in view.findChildren(Job)):
                    driver.wait(0.1)
                rows.append([f"`{name}`", view.title, *run_with_view(driver, view)])
    stage.setCurrentIndex(0)
    print_table(["n = 100,000", "View", "Its redraws/s", "Frames/s", "Longest gap, ms", "Pause, ms"], rows)


def gaps(driver):
    """Long enough for sid to hand over to WalkSAT."""
    from solvers import registry
    from solvers.generate import random_ksat

    formula, rows = random_ksat(100_000, 420_000, seed=1), []
    for name in registry.NAMES:
        driver.load(formula, name)
        rows.append(
            [f"`{name}`", *frame_columns([driver.run(3 * SECONDS if name in ("sid", "cdcl") else SECONDS)])]
        )
    print_table(["n = 100,000", "Frames/s", "Longest gap, ms", "Pause, ms"], rows)


def memory(driver):
    from solvers.generate import random_ksat

    driver.load(random_ksat(250, 1250, seed=1), "probsat")
    driver.page.toggle_run()
    rows = []
    for steps in (10**7, 10**8, 5 * 10**8, 10**9):
        while driver.page.run.snapshot.step < steps:
            driver.wait(0.2)
        rows.append([f"{steps:,}", f"{psutil.Process().memory_info().rss / 2**20:.0f}"])
    driver.page.run.pause()
    print_table(["Steps of `probsat`, n = 250", "Resident MB"], rows)


def main(parts):
    with tempfile.TemporaryDirectory() as home:
        os.environ["SATGUI_HOME"] = home
        subprocess.run([sys.executable, "-m", "satgui.engine.warmup"], check=True, stdout=subprocess.DEVNULL)
        if "launch" in parts:
            launching()
        driver = Driver()
        for part in (speed, views, gaps, memory):
            if part.__name__ in parts:
                part(driver)
        driver.window.close()


if __name__ == "__main__":
    main(sys.argv[1:] or ["launch", "speed", "views", "gaps", "memory"])
