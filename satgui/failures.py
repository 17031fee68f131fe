"""Exceptions in plain words."""

import logging

from solvers.errors import InputError, ParameterError

log = logging.getLogger(__name__)


def describe(error: BaseException) -> str:
    """A fault of our own is also logged with its traceback, for a bug report."""
    if isinstance(error, InputError | ParameterError):
        return str(error)
    if isinstance(error, OSError):
        cause = error.strerror or str(error)
        return f"{error.filename}: {cause}" if error.filename else cause
    if isinstance(error, MemoryError):
        return "There is not enough memory for that."
    log.error("satgui met a fault of its own", exc_info=error)
    return f"Something went wrong inside satgui ({type(error).__name__}: {error}). Your work is still here."
