"""Ctrl-C. It stops a search between two slices, so that the best answer so far can be printed."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_requested = False
_deferred = False


def requested() -> bool:
    """Whether Ctrl-C was pressed. A command then reports the problem in hand, and starts no other."""
    return _requested


@contextmanager
def handled() -> Iterator[None]:
    """Listen for Ctrl-C while a command runs."""
    global _requested
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, _on_signal)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        _requested = False


@contextmanager
def deferred() -> Iterator[None]:
    """Inside, the first Ctrl-C only sets `requested`. Elsewhere it also raises KeyboardInterrupt."""
    global _deferred
    previous, _deferred = _deferred, True
    try:
        yield
    finally:
        _deferred = previous


def _on_signal(number: int, frame: object) -> None:
    global _requested
    is_repeated, _requested = _requested, True
    if is_repeated or not _deferred:
        raise KeyboardInterrupt
