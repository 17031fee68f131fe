"""Workers of a Dask scheduler. Instances travel with their tasks, so no disk is shared."""

import logging
import pickle
import uuid
import warnings
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from queue import Empty
from time import monotonic
from typing import Any

from solvers.errors import InputError
from solvers.experiments import machine
from solvers.experiments.instances import Instance
from solvers.experiments.trial import Record, Task, failure, perform
from solvers.experiments.workers import Death, ExperimentError, Workers
from solvers.progress import Cancelled

CONNECT_SECONDS = 10
_CENSUS_SECONDS = 1.0
_TASKS_PER_THREAD = 4


class Cluster(Workers):
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise ExperimentError("a scheduler needs Dask: pip install 'satgui[cluster]'") from None
        # Dask would log pages of tracebacks about a connection that we report in one line.
        for name in ("distributed", "distributed.client", "tornado", "tornado.application"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        self.machines: set[str] = set()
        self._address = address
        self._killed = distributed.KilledWorker
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            advice = (
                "is it running?" if isinstance(error, OSError) else "an address looks like tcp://HOST:8786"
            )
            raise ExperimentError(f"no Dask scheduler answers at {address} ({advice})") from None
        self._pending: dict[Any, tuple[int, bytes]] = {}  # future -> its run and its task
        self._suspects: deque[tuple[int, bytes]] = deque()  # the first is being tried again
        self._finished = distributed.as_completed(loop=self._client.loop)
        self._unsent: deque[Record] = deque()
        self._portable = lru_cache(maxsize=1)(Instance.portable)  # the runs of an instance follow one another
        self._threads: dict[str, int] = {}
        self._counted_at = -_CENSUS_SECONDS

    @property
    def count(self) -> int:
        return sum(self._threads.values())

    def has_room(self) -> bool:
        return len(self._pending) + len(self._unsent) < _TASKS_PER_THREAD * max(self.count, 1)

    def submit(self, task: Task) -> None:
        try:
            instance = self._portable(task.instance)
        except (InputError, OSError, MemoryError) as error:
            self._unsent.append(failure(task.run, error))
            return
        self._send(task.run, pickle.dumps(replace(task, instance=instance)))

    def collect(self, timeout: float) -> list[Record | Death]:
        news: list[Record | Death] = [*self._unsent]
        self._unsent.clear()
        with suppress(Empty):
            news += self._outcome(self._finished.queue.get(timeout=0 if news else timeout))
        if not self._pending or monotonic() - self._counted_at >= _CENSUS_SECONDS:
            news += self._census()
        return news

    def close(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=CONNECT_SECONDS)

    def _send(self, run: int, packed: bytes) -> None:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                call = pickle.dumps(_Call(packed))
                future = self._client.submit(pickle.loads, call, key=f"satgui-{uuid.uuid4().hex}")
        except Exception as error:  # Dask has no one type for a closed connection
            raise self._lost() from error
        self._watch(future, (run, packed))

    def _watch(self, future: Any, sent: tuple[int, bytes]) -> None:
        self._pending[future] = sent
        self._finished.add(future)

    def _outcome(self, future: Any) -> list[Record]:
        sent = self._pending.pop(future)
        retried = bool(self._suspects) and self._suspects[0][0] == sent[0]
        try:
            record, described = future.result(timeout=_CENSUS_SECONDS * 5)
            self.machines.add(described)
        except TimeoutError:  # its worker died holding the record, so Dask is running it again
            self._watch(future, sent)
            return []
        except self._killed:
            if not retried:
                # Dask also blames the runs that were queued behind the culprit, so each is tried apart.
                self._suspects.append(sent)
                if len(self._suspects) == 1:
                    self._send(*sent)
                return []
            record = {"run": sent[0], "failure": "every worker that took this run died"}
        except Exception as error:
            if future.cancelled() or isinstance(error, OSError) or self._client.status != "running":
                raise self._lost() from error
            advice = "each worker needs this same satgui, and a restart after an update"
            stale = isinstance(error, ImportError | AttributeError)
            cause = "a worker has an older satgui, or none" if stale else error
            raise ExperimentError(f"the cluster could not do a run ({cause}); {advice}") from error
        if retried:
            self._suspects.popleft()
            if self._suspects:
                self._send(*self._suspects[0])
        return [record]

    def _census(self) -> list[Death]:
        """Dask moves a dead worker's tasks by itself, and silently."""
        if self._client.status != "running":
            raise self._lost()
        try:
            before, self._threads = self._threads, self._client.nthreads(callback_timeout=CONNECT_SECONDS)
        except Exception as error:
            raise self._lost() from error
        self._counted_at = monotonic()
        return [Death(f"{address} left the cluster") for address in before if address not in self._threads]

    def _lost(self) -> ExperimentError:
        return ExperimentError(f"the connection to the scheduler at {self._address} was lost")


@dataclass(frozen=True)
class _Call:
    """Unpickling it does the run. A plain function would silently kill a worker that cannot import it."""

    packed: bytes

    def __reduce__(self) -> tuple[Any, ...]:
        return _perform_if_same, (self.packed, machine.SOURCES)


def _perform_if_same(packed: bytes, sources: str) -> tuple[Record, str]:
    import distributed

    worker = distributed.get_worker()
    if sources != machine.SOURCES:
        raise ExperimentError(f"the worker at {worker.address} has other sources, {machine.SOURCES}")
    state = worker.state.tasks[worker.get_current_task()]  # not public, so Dask's version is pinned

    def stop_if_abandoned(_: float | None) -> None:
        """Dask cannot interrupt a task, so a cancelled run would hold its thread to the end."""
        if state.state == "cancelled" or worker.status.name in ("closing", "closed"):
            raise Cancelled

    try:
        return perform(pickle.loads(packed), stop_if_abandoned), machine.description()
    except Cancelled:
        raise distributed.Reschedule from None
