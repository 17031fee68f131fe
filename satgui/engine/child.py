"""Calls a function in a process of its own: for work that would hold the GIL, or that needs another Qt."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

from satgui.failures import describe
from solvers.errors import InputError
from solvers.progress import Progress

_POLL_SECONDS = 0.05
_SHARE, _VALUE, _FAILURE = range(3)

Message = tuple[int, Any]


def call(
    function: str, *arguments: object, progress: Progress, environment: Mapping[str, str] | None = None
) -> Any:
    """`function` is "module:name", and takes a `Progress` last. Cancelling ends the process."""
    messages: SimpleQueue[Message] = SimpleQueue()
    with subprocess.Popen(
        [sys.executable, "-m", __name__, function],
        cwd=Path(__file__).parents[2],
        env={**os.environ, **(environment or {})},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as child:
        talking = threading.Thread(target=_talk, args=(child, arguments, messages), name="child", daemon=True)
        talking.start()
        try:
            kind, content = _SHARE, None
            while kind == _SHARE:
                progress(content)
                with suppress(Empty):
                    kind, content = messages.get(timeout=_POLL_SECONDS)
        finally:
            child.kill()
            talking.join()
    if kind == _FAILURE:
        raise InputError(str(content))
    return content


def _talk(child: "subprocess.Popen[bytes]", arguments: object, messages: SimpleQueue[Message]) -> None:
    assert child.stdin and child.stdout
    with suppress(OSError), child.stdin:
        pickle.dump(arguments, child.stdin)
    with suppress(OSError, EOFError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(child.stdout))
    messages.put((_FAILURE, "a helper process ended without an answer"))


def _serve(function: str, replies: IO[bytes]) -> None:
    def send(kind: int, content: object) -> None:
        pickle.dump((kind, content), replies)
        replies.flush()

    module, name = function.split(":")
    try:
        arguments = pickle.load(sys.stdin.buffer)
        send(_VALUE, getattr(import_module(module), name)(*arguments, lambda share: send(_SHARE, share)))
    except Exception as error:  # the caller reports it
        send(_FAILURE, str(error) if isinstance(error, InputError | ImportError) else describe(error))


if __name__ == "__main__":
    with os.fdopen(os.dup(1), "wb") as own_output:
        os.dup2(2, 1)  # whatever a library prints must not get among the replies
        _serve(sys.argv[1], own_output)
