"""Fills the kernel cache from a child process: compiling here would hold the GIL against the window."""

import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from solvers import kernel_cache, registry
from solvers.progress import Progress

SOFT_CLAUSES = "soft clauses"  # a turn of its own, so that other formulas do not wait for those kernels
SIMPLIFICATION = "simplification"  # likewise for all that only a hard CDCL search needs
TURNS = (*registry.NAMES, SOFT_CLAUSES, SIMPLIFICATION)


def marker(name: str) -> str:
    """The file in the cache whose presence says that the algorithm's kernels are there."""
    extras = {SOFT_CLAUSES: "solvers.maxsat.stepper", SIMPLIFICATION: "solvers.cdcl.stepper"}
    modules = [extras.get(name) or registry.MODULES[name]]
    if name == registry.DEFAULT:
        modules += ["solvers.cdcl.incremental", "puzzles.implications"]
    return f"{kernel_cache.fingerprint(*modules)}/{name}.ready"


class Compiler:
    """Until it is started, and after it fails, everything counts as ready and compiles on first use."""

    def __init__(self) -> None:
        self.total = 0
        self._waiting: list[str] = []
        self._changed = threading.Condition()
        self._child: subprocess.Popen[str] | None = None
        self._thread: threading.Thread | None = None

    @property
    def done(self) -> int:
        return self.total - len(self._waiting)

    def start(self, first: str) -> None:
        order = dict.fromkeys((first, registry.DEFAULT, *TURNS))
        missing = [name for name in order if kernel_cache.load(marker(name)) is None]
        if not missing or not kernel_cache.writable_folder():
            return
        try:
            self._child = subprocess.Popen(
                [sys.executable, "-m", "satgui.engine.warmup", "-"],
                cwd=Path(__file__).parents[2],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                text=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError:
            return
        self._waiting, self.total = missing, len(missing)
        self._thread = threading.Thread(target=self._feed, args=(self._child,), name="compiler", daemon=True)
        self._thread.start()

    def ready(self, name: str) -> bool:
        """Asking moves the algorithm to the front of the queue."""
        with self._changed:
            self._waiting.sort(key=lambda other: other != name)
            return name not in self._waiting

    def wait(self, name: str, progress: Progress) -> None:
        while not self.ready(name):
            progress(None)
            with self._changed:
                self._changed.wait(0.05)

    def close(self) -> None:
        if self._child and self._thread:
            self._child.kill()
            self._thread.join()

    def _feed(self, child: "subprocess.Popen[str]") -> None:
        assert child.stdin and child.stdout
        with suppress(OSError), child:
            while self._waiting:
                with self._changed:
                    name = self._waiting[0]
                print(name, file=child.stdin, flush=True)
                if not child.stdout.readline():
                    break
                with self._changed:
                    self._waiting.remove(name)
                    self._changed.notify_all()
        with self._changed:
            self._waiting = []


compiler = Compiler()
