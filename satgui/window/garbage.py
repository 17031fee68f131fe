"""Collects garbage on the GUI thread. Python would use any thread, and Qt objects must die on theirs."""

import gc

from PySide6.QtCore import QObject, QTimer

_INTERVAL_MS = 500


def collect_on_this_thread(parent: QObject) -> None:
    gc.disable()
    gc.freeze()  # the libraries' objects never die, and scanning them would stall a frame
    timer = QTimer(parent, interval=_INTERVAL_MS)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    due = [count > limit for count, limit in zip(gc.get_count(), gc.get_threshold(), strict=True)]
    if any(due):
        gc.collect(max(generation for generation, over in enumerate(due) if over))
