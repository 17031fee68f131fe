"""Timing a solver that cannot be interrupted, in a forked process that a CPU timer ends."""

import multiprocessing
import signal
import time
from collections.abc import Callable
from typing import Any


def within(limit: float, prepare: Callable[[], Callable[[], Any]]) -> tuple[Any, float]:
    """The answer and the CPU seconds of the work that `prepare` returns; (None, limit) if it took longer."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def timed() -> None:
        work = prepare()
        signal.setitimer(signal.ITIMER_PROF, limit)
        began = time.thread_time()
        sender.send((work(), time.thread_time() - began))

    child = multiprocessing.get_context("fork").Process(target=timed)
    child.start()
    child.join()
    if child.exitcode not in (0, -signal.SIGPROF):
        raise SystemExit(f"A solver failed with exit code {child.exitcode}.")
    return receiver.recv() if receiver.poll() else (None, limit)
