"""Small experiments, and instances that misbehave on a worker."""

import os
import sys
import time
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest.mock import patch

import psutil

from puzzles import instances as puzzles
from solvers.experiments.command import quoted
from solvers.experiments.instances import KINDS, Instance, Kind
from solvers.experiments.runner import Experiment
from solvers.experiments.spec import from_table
from solvers.experiments.trial import perform
from solvers.experiments.workers import Workers
from solvers.generate import random_ksat
from solvers.parameters import Choice

SMALL = {
    "seeds": 2,
    "steps": ["n", 2000],
    "stop_at_optimum": True,
    "instances": [{"variables": 15, "ratio": [3, 4], "count": 3, "weighted": True, "planted": True}],
    "algorithms": [{"name": "annealing", "parameters": {"cooling": [0.8, 0.95]}}, {"name": "cdcl"}],
}
ENDLESS = {
    "steps": "unlimited",
    "instances": [{"variables": 50, "ratio": 9, "count": 4}],
    "algorithms": [{"name": "annealing"}],
}
TUNING = {
    "steps": 300,
    "stop_at_optimum": True,
    "instances": [{"variables": 15, "count": 6, "weighted": True, "planted": True}],
    "algorithms": [{"name": "annealing", "preset": "classic-mn"}],
    "tune": {"runs": 150},
}


class _ThisProcess(Workers):
    count, machines = 1, ("here",)

    def __init__(self, jobs):
        self.tasks = []

    def has_room(self):
        return not self.tasks

    def submit(self, task):
        self.tasks.append(task)

    def collect(self, timeout):
        return [perform(self.tasks.pop())]

    def close(self):
        pass


def run_here(table, folder, commands=None, **options):
    """Without the second that a worker process takes to start."""
    spec = replace(from_table(table, puzzles.KINDS), commands=commands or {})
    with patch("solvers.experiments.runner.Pool", _ThisProcess), closing(Experiment(spec, folder)) as lab:
        lab.run(**options)
        return lab.results


def outside_command(path, script):
    path.write_text(script)
    return f"{quoted(sys.executable)} -S {quoted(path)} {{file}} {{seed}}"


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def timeless(results):
    """Every row, without what depends on the clock."""
    return [
        {key: value for key, value in row.items() if "seconds" not in key} for row in results.dictionaries()
    ]


def input_check():
    assert os.path.samestat(os.fstat(0), Path(os.devnull).stat())
    return random_ksat(5, 5, seed=1)


def _die(trouble, marker):
    if trouble == "dies-always" or not Path(marker).exists():
        Path(marker).write_text(str(os.getpid()))
        if trouble == "waits-once":
            time.sleep(60)
        os._exit(3)
    return random_ksat(10, 20, seed=1)


def _troubled(family, values):
    yield Instance(
        "trouble", values["trouble"], {"set": "trouble"}, partial(_die, values["trouble"], family.path)
    )


_TROUBLE = Choice("trouble", "dies-once", "", ("dies-once", "dies-always", "waits-once"))
WITH_TROUBLE = (*KINDS, Kind("troubled", "Troubled", "required", _troubled, (_TROUBLE,)))


def with_trouble(trouble, marker):
    """One run of this spec goes wrong; `marker` receives the process id of its worker."""
    instances = [
        {"kind": "troubled", "path": str(marker), "trouble": trouble},
        {"variables": 15, "count": 12},
    ]
    return {"steps": 500, "instances": instances, "algorithms": [{"name": "annealing"}]}


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
