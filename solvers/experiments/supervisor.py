"""Runs one outside program within its limits, and leaves none of its processes behind.

It is a process of its own, so that it can still do that when the worker is killed: its standard input then
ends. The order is a line of JSON there, and the outcome is one on standard output. It is run by its path
and imports nothing of ours, to start quickly.
"""

import ctypes
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import Any

import psutil

OUTPUT, ERRORS = "output", "errors"
MOST_OUTPUT = 2**28
_POLL_SECONDS = 0.05
_PR_SET_CHILD_SUBREAPER = 36
_EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE = 9, 0x2000


class _Program:
    def __init__(self, command: list[str], folder: Path) -> None:
        self.ended = threading.Event()
        self.megabytes = self._lasted = self._measured = self._busy = self._last_busy = self._idle = 0.0
        self._family: set[psutil.Process] = set()  # remembered, since an orphan may leave the tree
        with (folder / OUTPUT).open("wb") as output, (folder / ERRORS).open("wb") as errors:
            self._began = perf_counter()
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=errors,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        threading.Thread(target=self._wait, daemon=True).start()

    def elapsed(self) -> float:
        return perf_counter() - self._began

    def seconds(self) -> float:
        """What has elapsed, without its waiting for a processor on a busy machine."""
        elapsed = self._lasted or self.elapsed()
        if sys.platform == "win32":  # as for our own algorithms
            return elapsed
        import resource

        reaped = resource.getrusage(resource.RUSAGE_CHILDREN)  # exact, but only once it has ended
        return min(elapsed, max(self._busy, reaped.ru_utime + reaped.ru_stime) + self._idle)

    def measure(self) -> None:
        busy, size, runnable, now = 0.0, 0, False, self.elapsed()
        for member in self._living():
            with suppress(psutil.Error):
                busy, size = busy + sum(member.cpu_times()[:4]), size + member.memory_info().rss
                runnable |= sys.platform == "linux" and member.status() == psutil.STATUS_RUNNING
        if busy <= self._last_busy and not (runnable or self.ended.is_set()):
            self._idle += now - self._measured
        self._busy += max(busy - self._last_busy, 0)  # the sum falls when an orphan ends
        self._last_busy, self._measured, self.megabytes = busy, now, size / 2**20

    def ask_to_end(self, grace: float) -> None:
        """A MaxSAT solver prints its best model on SIGTERM. Windows has no such signal."""
        if hasattr(os, "killpg"):
            with suppress(OSError):
                os.killpg(self.process.pid, signal.SIGTERM)
            self.ended.wait(grace)

    def kill(self) -> None:
        self._living()
        if hasattr(os, "killpg"):
            with suppress(OSError):
                os.killpg(self.process.pid, signal.SIGKILL)
        deadline = perf_counter() + 5
        while (living := self._living()) and perf_counter() < deadline:
            for member in living:
                with suppress(psutil.Error):
                    member.kill()
        self.ended.wait(1)

    def _living(self) -> set[psutil.Process]:
        self._family = set(filter(_is_alive, {*self._family, *psutil.Process().children(recursive=True)}))
        return self._family

    def _wait(self) -> None:
        self.process.wait()
        self._lasted = self.elapsed()
        self.ended.set()


def supervise(order: dict[str, Any], abandoned: threading.Event) -> dict[str, Any]:
    folder, limit = Path(order["folder"]), ""
    try:
        program = _Program(order["command"], folder)
    except OSError as error:
        return {"error": error.strerror or str(error)}
    try:
        while not (limit or program.ended.wait(_POLL_SECONDS)):
            program.measure()
            if abandoned.is_set():
                limit = "abandoned"
            elif program.seconds() >= order["seconds"]:
                limit = "time"
                program.ask_to_end(order["grace"])
            elif program.megabytes > order["megabytes"]:
                limit = "memory"
            elif sum((folder / name).stat().st_size for name in (OUTPUT, ERRORS)) > MOST_OUTPUT:
                limit = "output"
    finally:
        program.kill()
    return {
        "limit": limit,
        "seconds": program.seconds(),
        "code": program.process.returncode,
    }


def adopt_orphans() -> None:
    """Linux then makes them our children, and Windows ends them with us. macOS has only the group."""
    with suppress(OSError, AttributeError):
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(1), 0, 0, 0)
        elif sys.platform == "win32":
            kernel = ctypes.WinDLL("kernel32")
            kernel.CreateJobObjectW.restype = ctypes.c_void_p
            job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
            # A JOBOBJECT_EXTENDED_LIMIT_INFORMATION of 64-bit Windows, with nothing but its LimitFlags.
            limits = (ctypes.c_uint32 * 36)(0, 0, 0, 0, _KILL_ON_JOB_CLOSE)
            kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, ctypes.sizeof(limits))
            kernel.AssignProcessToJobObject(job, ctypes.c_void_p(-1))  # this process


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False


def main() -> None:
    orders, abandoned = os.fdopen(os.dup(0), "rb"), threading.Event()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # as in the worker
    order = json.loads(orders.readline())
    adopt_orphans()

    def listen() -> None:
        orders.read()
        abandoned.set()

    threading.Thread(target=listen, daemon=True).start()
    outcome = supervise(order, abandoned)
    if abandoned.is_set():
        shutil.rmtree(order["folder"], ignore_errors=True)
    else:
        os.write(1, json.dumps(outcome).encode())
    os._exit(0)


if __name__ == "__main__":
    main()
