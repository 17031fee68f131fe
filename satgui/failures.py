"""Exceptions in plain words."""

from solvers.errors import InputError, ParameterError


def describe(error: BaseException) -> str:
    if isinstance(error, InputError | ParameterError):
        return str(error)
    if isinstance(error, OSError):
        cause = error.strerror or str(error)
        return f"{error.filename}: {cause}" if error.filename else cause
    if isinstance(error, MemoryError):
        return "There is not enough memory for that."
    return f"Something went wrong inside satgui ({type(error).__name__}: {error}). Your work is still here."
