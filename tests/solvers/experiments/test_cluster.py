"""A real scheduler and real worker processes, on loopback."""

import json
import os
import socket
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path
from time import monotonic

import pytest

from solvers.experiments import cluster, machine
from solvers.experiments.runner import Experiment, run_experiment
from solvers.experiments.spec import from_table
from solvers.experiments.workers import ExperimentError
from solvers.formats.writer import dimacs
from solvers.generate import random_ksat
from solvers.progress import Cancelled
from tests.experiments import (
    ENDLESS,
    SMALL,
    TUNING,
    WITH_TROUBLE,
    run_here,
    timeless,
    wait_until,
    with_trouble,
)

distributed = pytest.importorskip("distributed")

# Each worker refuses to open anything in the folder of instances, as one on another machine would.
WORKER = """
import asyncio, sys
from distributed import Worker

def guard(event, args):
    if event == "open" and "not-shared" in str(args[0]):
        raise PermissionError("no shared disk")

async def main():
    async with Worker(sys.argv[1], nthreads=1, host="127.0.0.1", dashboard=False,
                      dashboard_address="127.0.0.1:0", local_directory=".", death_timeout=30) as worker:
        await asyncio.wait_for(worker.finished(), 600)

sys.addaudithook(guard)
asyncio.run(main())
"""
SCHEDULER = """
import asyncio
from distributed import Scheduler

async def main():
    async with Scheduler(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0",
                         allowed_failures=1, idle_timeout=600) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()

asyncio.run(main())
"""


class Dask:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, *arguments, **options):
        env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])}
        command = [sys.executable, "-c", *arguments]
        self.processes.append(
            subprocess.Popen(command, cwd=self.folder, env=env, stderr=subprocess.DEVNULL, **options)
        )
        return self.processes[-1]

    def keep_workers(self, count):
        for _ in range(count + 1 - sum(process.poll() is None for process in self.processes)):
            self.start(WORKER, self.address)


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    dask = Dask(tmp_path_factory.mktemp("cluster"))
    try:
        with dask.start(SCHEDULER, stdout=subprocess.PIPE, text=True).stdout as output:
            dask.address = output.readline().strip()
        assert dask.address.startswith("tcp://127.0.0.1:")
        yield dask
    finally:
        for process in dask.processes:
            process.kill()
            process.wait()


def run_on(dask, table, folder, progress=lambda _: None):
    warnings, deadline = [], monotonic() + 240

    def bounded(share):
        assert monotonic() < deadline
        progress(share)

    with closing(Experiment(from_table(table, WITH_TROUBLE), folder)) as experiment:
        experiment.run(scheduler=dask.address, progress=bounded, warn=warnings.append)
    return experiment.results, warnings


def test_a_cluster_gives_the_same_results_without_a_shared_disk(dask, tmp_path):
    dask.keep_workers(2)
    folder = tmp_path / "not-shared"
    folder.mkdir()
    (folder / "good.cnf").write_text(dimacs(random_ksat(20, 60, seed=1)))
    (folder / "bad.cnf").write_text("p cnf 2 1\n1 x 0\n")
    table = SMALL | {"instances": [*SMALL["instances"], {"path": folder}]}
    threads = set(threading.enumerate())
    results, warnings = run_on(dask, table, tmp_path / "out")
    assert set(threading.enumerate()) <= threads
    assert timeless(results) == timeless(run_experiment(table, jobs=1))
    assert (len(results.failures), len(warnings)) == (6, 1)


def test_tuning_on_a_cluster_finds_the_same(dask, tmp_path):
    dask.keep_workers(2)
    table = TUNING | {"tune": {"runs": 40}}
    results, here = run_on(dask, table, tmp_path / "there")[0], run_here(table, tmp_path / "here")
    assert (results.notes.rounds, timeless(results)) == (here.notes.rounds, timeless(here))
    assert results.notes.machines == [machine.description()]


def test_a_worker_with_other_sources_is_refused(dask, tmp_path, monkeypatch):
    digests = []
    for text in (b"a = 1\n", b"a = 1\r\n", b"a = 2\n"):
        (tmp_path / "solvers" / "local").mkdir(parents=True, exist_ok=True)
        (tmp_path / "solvers" / "local" / "walk.py").write_bytes(text)
        digests.append(machine.sources_digest(tmp_path))
    assert digests[0] == digests[1] != digests[2]
    dask.keep_workers(1)
    monkeypatch.setattr(machine, "SOURCES", digests[0])
    with pytest.raises(ExperimentError, match=r"the worker at tcp://127\.0\.0\.1:\d+ has other sources"):
        run_on(dask, SMALL, tmp_path / "out")
    monkeypatch.setattr(
        cluster._perform_if_same, "__qualname__", "newer"
    )  # than anything that the worker has
    monkeypatch.setattr(cluster, "newer", cluster._perform_if_same, raising=False)
    with pytest.raises(ExperimentError, match="an older satgui"):
        run_on(dask, SMALL, tmp_path / "out")


def test_a_worker_killed_in_mid_run_loses_nothing(dask, tmp_path):
    dask.keep_workers(2)
    marker, killed = tmp_path / "pid", []

    def kill_the_waiting_worker(share):
        if not killed and share and marker.exists() and marker.read_text():
            killed.extend(process for process in dask.processes if process.pid == int(marker.read_text()))
            killed[0].kill()

    results, warnings = run_on(
        dask, with_trouble("waits-once", marker), tmp_path / "out", kill_the_waiting_worker
    )
    assert killed and not results.failures
    lines = (tmp_path / "out" / "runs.jsonl").read_text().splitlines()
    assert sorted(json.loads(line)["run"] for line in lines) == list(range(13))
    assert any("left the cluster" in warning for warning in warnings)


def test_cancelling_frees_the_workers(dask, tmp_path):
    dask.keep_workers(1)
    with distributed.Client(dask.address, set_as_default=False) as client:

        def executing():
            return sum(client.run(lambda dask_worker: len(dask_worker.state.executing)).values())

        def cancel_once_busy(_):
            if executing():
                raise Cancelled

        with pytest.raises(Cancelled):
            run_on(dask, ENDLESS, tmp_path, cancel_once_busy)
        wait_until(lambda: not executing())


def test_a_run_that_keeps_killing_workers_fails_alone(dask, tmp_path):
    with distributed.Client(dask.address, set_as_default=False) as client:  # fewer workers to start
        client.run_on_scheduler(lambda dask_scheduler: setattr(dask_scheduler, "allowed_failures", 0))
    results, _ = run_on(
        dask, with_trouble("dies-always", tmp_path / "pid"), tmp_path / "out", lambda _: dask.keep_workers(1)
    )
    assert (results.finished, list(results.failures)) == (13, [0])


def test_a_lost_scheduler_ends_the_experiment_with_a_message(dask, tmp_path):
    with pytest.raises(ExperimentError, match="connection to the scheduler"):
        run_on(dask, ENDLESS, tmp_path, lambda _: dask.processes[0].kill())


def test_a_missing_scheduler_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as held:  # ours, and not listening
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        with pytest.raises(
            ExperimentError, match=f"no Dask scheduler answers at {address} .is it running..$"
        ):
            run_experiment(SMALL, scheduler=address)
