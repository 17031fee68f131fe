"""Worker processes on this machine.

The standard library's pools break as a whole when one worker dies, and cannot stop a running task. These
workers are fresh interpreters on plain pipes, which behave alike on every system.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from queue import Empty, SimpleQueue
from time import perf_counter

from solvers.experiments import machine
from solvers.experiments.trial import Record, Task
from solvers.experiments.workers import Death, ExperimentError, Workers

_QUEUED_SECONDS = 0.03  # tiny runs are sent this far ahead, so that no worker waits for its next
_DEEPEST_QUEUE = 64
_FALSE_STARTS = 3
_GONE = "gone"


class _Worker:
    def __init__(self, inbox: "SimpleQueue[tuple[_Worker, object]]") -> None:
        self.tasks: deque[Task] = deque()  # the first is under way
        self.ready = False
        self.since = 0.0
        path = os.pathsep.join([str(machine.ROOT), *filter(None, sys.path)])
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "solvers.experiments.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if sys.stderr is None else None,
            env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
            # Ctrl-C is for the experiment, which then ends its workers.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._reader = threading.Thread(target=self._read, args=(inbox,), name="lab worker", daemon=True)
        self._reader.start()

    def send(self, task: Task) -> None:
        assert self.process.stdin
        if not self.tasks:
            self.since = perf_counter()
        self.tasks.append(task)
        with suppress(OSError):  # the reader reports a dead worker
            pickle.dump(task, self.process.stdin)
            self.process.stdin.flush()

    def end(self) -> None:
        assert self.process.stdin and self.process.stdout
        self.process.kill()
        with suppress(OSError):
            self.process.stdin.close()
        self.process.wait()
        self._reader.join()
        self.process.stdout.close()

    def _read(self, inbox: "SimpleQueue[tuple[_Worker, object]]") -> None:
        assert self.process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                inbox.put((self, pickle.load(self.process.stdout)))
        inbox.put((self, _GONE))


class Pool(Workers):
    def __init__(self, jobs: int) -> None:
        self.machines = [machine.description()]
        self._jobs = jobs
        self._inbox: SimpleQueue[tuple[_Worker, object]] = SimpleQueue()
        self._workers: list[_Worker] = []
        self._waiting: deque[Task] = deque()
        self._suspects: set[int] = set()  # runs during which a worker died
        self._false_starts = 0
        self._run_seconds = _QUEUED_SECONDS  # falls slowly and rises at once

    @property
    def count(self) -> int:
        return self._jobs

    def has_room(self) -> bool:
        return not self._waiting

    def submit(self, task: Task) -> None:
        self._waiting.append(task)
        self._hand_out()

    def collect(self, timeout: float) -> list[Record | Death]:
        while len(self._workers) < self._jobs:
            self._workers.append(_Worker(self._inbox))
        news: list[Record | Death] = []
        with suppress(Empty):
            news += self._receive(*self._inbox.get(timeout=timeout))
            while True:
                news += self._receive(*self._inbox.get_nowait())
        self._hand_out()
        return news

    def close(self) -> None:
        while self._workers:
            self._workers.pop().end()

    def _hand_out(self) -> None:
        depth = min(max(_QUEUED_SECONDS // self._run_seconds, 1), _DEEPEST_QUEUE)
        ready = [worker for worker in self._workers if worker.ready]
        while self._waiting and ready:
            worker = min(ready, key=lambda worker: len(worker.tasks))
            if len(worker.tasks) >= depth:
                return
            worker.send(self._waiting.popleft())

    def _receive(self, worker: _Worker, message: object) -> list[Record | Death]:
        if message == _GONE:
            return self._bury(worker)
        if not isinstance(message, dict):
            worker.ready, self._false_starts = True, 0
            return []
        worker.tasks.popleft()
        seconds, worker.since = perf_counter() - worker.since, perf_counter()
        self._run_seconds = max(min(seconds, _QUEUED_SECONDS), 0.8 * self._run_seconds, 1e-5)
        return [message]

    def _bury(self, worker: _Worker) -> list[Record | Death]:
        with suppress(subprocess.TimeoutExpired):
            worker.process.wait(1)
        worker.end()
        self._workers.remove(worker)
        code = worker.process.returncode
        cause = f"signal {-code}" if code < 0 else f"exit code {code}"
        self._false_starts += not worker.ready
        if self._false_starts >= _FALSE_STARTS * self._jobs:
            raise ExperimentError(f"the worker processes do not start ({cause})")
        if not worker.tasks:
            return [Death(cause)]
        run = worker.tasks[0].run
        news: list[Record | Death] = [Death(cause, run)]
        if run in self._suspects:
            worker.tasks.popleft()
            news.append({"run": run, "failure": f"two workers died during this run ({cause})"})
        self._suspects.add(run)
        self._waiting.extendleft(reversed(worker.tasks))
        return news
