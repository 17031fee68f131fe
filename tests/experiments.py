"""Small experiments, and instances that misbehave on a worker."""

import os
import time
from functools import partial
from pathlib import Path

from solvers.experiments.instances import KINDS, Instance, Kind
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


def timeless(results):
    """Every row, without what depends on the clock."""
    return [
        {key: value for key, value in row.items() if "seconds" not in key} for row in results.dictionaries()
    ]


def _die(trouble, marker):
    if trouble == "dies-always" or not Path(marker).exists():
        Path(marker).write_text(str(os.getpid()))
        if trouble == "waits-once":
            time.sleep(60)
        os._exit(3)
    return random_ksat(10, 20, seed=1)


def _troubled(family, values):
    yield Instance("trouble", "", {"set": "trouble"}, partial(_die, values["trouble"], family.path))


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
