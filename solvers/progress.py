"""How long work reports its progress, and how it is cancelled."""

from collections.abc import Callable

Progress = Callable[[float | None], None]
"""Called often with the share done, or None if that is unknown. It cancels by raising `Cancelled`."""


class Cancelled(Exception):
    """The user no longer wants the result."""


def unwatched(share: float | None) -> None:
    """The progress of work that nobody watches."""
