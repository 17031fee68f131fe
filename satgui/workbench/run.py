"""The GUI thread's end of an engine: it collects snapshots on a timer and hands them on as signals."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from satgui.engine.engine import Engine
from satgui.engine.snapshot import Activity, Setup, Snapshot

_POLL_MS = 8


class Run(QObject):
    shown = Signal(object)  # a Snapshot of the current setup, or None when there is none
    failed = Signal(str)

    def __init__(self, parent: QObject, speed: float | None) -> None:
        super().__init__(parent)
        self.engine = Engine()
        self.setup: Setup | None = None
        self.snapshot: Snapshot | None = None
        self.running = False  # what the user last asked for; the snapshot may be a frame behind
        self._arrived: Callable[[Snapshot], object] | None = None
        self.set_speed(speed)
        self._timer = QTimer(self, interval=_POLL_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def load(self, setup: Setup | None, step: int = 0) -> None:
        problem_changed = setup is None or self.setup is None or setup.problem is not self.setup.problem
        self.setup, self._arrived, self._goal, self.running = setup, None, step, False
        self.engine.load(setup, step)
        if problem_changed:
            self._show(None)

    def toggle(self) -> None:
        if self.running:
            self.pause()
        elif self.setup:
            self.engine.run()
            self.running = True

    def pause(self) -> None:
        if self.running:
            self.engine.pause()
            self.running = False

    def on_arrival(self, arrived: Callable[[Snapshot], object]) -> None:
        """Call it once the step given to `load` is reached, or the search ends short of it."""
        self._arrived = arrived

    def set_speed(self, speed: float | None) -> None:
        self.speed = speed
        self.engine.set_speed(speed)

    def close(self) -> None:
        self._timer.stop()
        self.engine.close()

    def _collect(self) -> None:
        snapshot = self.engine.snapshot
        if snapshot is not self.snapshot and (snapshot is None or snapshot.setup is self.setup):
            self._show(snapshot)
        if not self.engine.errors.empty():
            self.running = False
            self.failed.emit(self.engine.errors.get())

    def _show(self, snapshot: Snapshot | None) -> None:
        self.snapshot = snapshot
        if snapshot is None or snapshot.activity != Activity.COMPILING:
            self.running = snapshot is not None and snapshot.moving
        self.shown.emit(snapshot)
        if self._arrived and snapshot and snapshot.activity in (Activity.PAUSED, Activity.FINISHED):
            arrived, self._arrived = self._arrived, None
            if snapshot.step == self._goal or snapshot.activity == Activity.FINISHED:
                arrived(snapshot)
