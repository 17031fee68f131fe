"""A worker process: pickled tasks come in on standard input, and pickled records go out."""

import os
import pickle
import threading
from contextlib import suppress
from queue import SimpleQueue
from typing import BinaryIO

from solvers.experiments.trial import Task, perform


def main() -> None:
    # Whatever else is printed must not end up among the records.
    records = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # On Windows, loading a library that touches descriptor 0 would wait for ever on the thread that reads it.
    orders = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    tasks: SimpleQueue[Task] = SimpleQueue()
    threading.Thread(target=_listen, args=(orders, tasks), daemon=True).start()
    message = None  # says "ready"
    with suppress(OSError):
        while True:
            pickle.dump(message, records)
            records.flush()
            message = perform(tasks.get())
    os._exit(0)


def _listen(orders: BinaryIO, tasks: "SimpleQueue[Task]") -> None:
    """The input ends when the experiment does, however it ends, and the worker goes with it."""
    try:
        while True:
            tasks.put(pickle.load(orders))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
