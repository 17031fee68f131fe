"""Ctrl-C and SIGTERM. They stop a search between two slices, so that its best answer can be printed."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_requested = False
_deferred = False


def requested() -> bool:
    """Whether either has come. A command then reports the problem in hand, and starts no other."""
    return _requested


@contextmanager
def handled() -> Iterator[None]:
    """Listen for them while a command runs."""
    global _requested
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = {number: signal.signal(number, _on_signal) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
        _requested = False


@contextmanager
def deferred() -> Iterator[None]:
    """Inside, the first signal only sets `requested`. Elsewhere it also raises KeyboardInterrupt."""
    global _deferred
    previous, _deferred = _deferred, True
    try:
        yield
    finally:
        _deferred = previous


def _on_signal(number: int, frame: object) -> None:
    global _requested
    is_repeated, _requested = _requested, True
    if is_repeated and number == signal.SIGTERM:
        return  # `timeout` sends it twice, to the process and to its group; a harness insists with SIGKILL
    if is_repeated or not _deferred:
        raise KeyboardInterrupt
