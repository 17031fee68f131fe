"""Work that runs off the GUI thread, shows its progress and can be cancelled."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QFrame, QProgressBar

from satgui.engine.compiler import compiler
from satgui.failures import describe
from satgui.ui.widgets import label, row, tool_button
from solvers.progress import Cancelled, Progress

Value = TypeVar("Value")

_POLL_MS = 10
_SHOW_AFTER_MS = 250


class _Worker(threading.Thread):
    """It touches no Qt object; the job's timer collects what it leaves."""

    def __init__(self, work: Callable[[Progress], Any], needs: str | None) -> None:
        super().__init__(name="job", daemon=True)
        self.share: float | None = None
        self.cancelled = False
        self.value: Any = None
        self.failure: str | None = None
        self._work, self._needs = work, needs

    def run(self) -> None:
        try:
            if self._needs:
                compiler.wait(self._needs, self._progress)
            self.value = self._work(self._progress)
        except Cancelled:
            self.cancelled = True
        except Exception as error:  # shown to the user; the window lives on
            self.failure = describe(error)

    def _progress(self, share: float | None) -> None:
        self.share = share
        if self.cancelled:
            raise Cancelled


class Job(QObject):
    """A slot for one piece of work at a time: starting another cancels the last, whose result is dropped."""

    failed = Signal(str)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.title = ""
        self._worker: _Worker | None = None
        self._done: Callable[[Any], object] = print
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._collect)

    @property
    def busy(self) -> bool:
        return self._worker is not None

    @property
    def share(self) -> float | None:
        return self._worker.share if self._worker else None

    def start(
        self,
        work: Callable[[Progress], Value],
        done: Callable[[Value], object],
        title: str = "",
        needs: str | None = None,
    ) -> None:
        """Run `work` on a thread, once the algorithm that it `needs` is compiled; then `done` on this one."""
        if self._worker:
            self._worker.cancelled = True
        self.title, self._done, self._worker = title, done, _Worker(work, needs)
        self._worker.start()
        self._timer.start()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        if self._worker:
            self._worker.cancelled = True
            self._rest()

    def _rest(self) -> None:
        self._worker = None
        self._timer.stop()
        self.busy_changed.emit(False)

    def _collect(self) -> None:
        worker = self._worker
        if worker and not worker.is_alive():
            self._rest()
            if worker.failure is not None:
                self.failed.emit(worker.failure)
            elif not worker.cancelled:
                self._done(worker.value)


class JobBar(QFrame):
    """The title, progress and Cancel button of a job. It appears only if the job takes a while."""

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job
        self._title = label(role="muted")
        self._bar = QProgressBar(textVisible=False)
        self.setLayout(row(self._title, (self._bar, 1), tool_button("close", "Cancel", job.cancel)))
        self._timer = QTimer(self, interval=_SHOW_AFTER_MS)
        self._timer.timeout.connect(self._refresh)
        job.busy_changed.connect(self._follow)
        self.hide()

    def _follow(self, busy: bool) -> None:
        if busy:
            self._timer.start()
        else:
            self._timer.stop()
            self.hide()

    def _refresh(self) -> None:
        share = self._job.share
        self._title.setText(self._job.title)
        self._bar.setRange(0, 0 if share is None else 1000)
        self._bar.setValue(int(1000 * (share or 0)))
        self.show()


def finish_jobs(owner: QObject) -> None:
    """Cancel the jobs under a closing window, and wait for every worker to end."""
    for job in owner.findChildren(Job):
        job.cancel()
    for thread in threading.enumerate():
        if isinstance(thread, _Worker) and thread.cancelled:
            thread.join()
