"""A worker process: pickled tasks come in on standard input, and pickled records go out."""

import os
import pickle
import sys
import threading
from contextlib import suppress
from queue import SimpleQueue

from solvers.experiments.trial import Task, perform


def main() -> None:
    # Whatever else is printed must not end up among the records.
    records = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    tasks: SimpleQueue[Task] = SimpleQueue()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()
    message = None  # says "ready"
    with suppress(OSError):
        while True:
            pickle.dump(message, records)
            records.flush()
            message = perform(tasks.get())
    os._exit(0)


def _listen(tasks: "SimpleQueue[Task]") -> None:
    """The input ends when the experiment does, however it ends, and the worker goes with it."""
    try:
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
