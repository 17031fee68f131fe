"""An edit that can be undone, and a way to hear of changes, both without a toolkit."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass
class Edit:
    title: str  # "Undo {title}"
    apply: Callable[[Any], object]  # puts a state in place
    before: Any
    after: Any
    continues: Callable[["Edit"], bool] = lambda earlier: False  # then the two are undone together
    applied: bool = False  # the user has made the change already, as by typing


class Notifier:
    def __init__(self) -> None:
        self._listeners: list[Callable[..., object]] = []

    def connect(self, listener: Callable[..., object]) -> None:
        self._listeners.append(listener)

    def disconnect(self, listener: Callable[..., object]) -> None:
        self._listeners.remove(listener)

    def emit(self, *arguments: object) -> None:
        for listener in list(self._listeners):
            listener(*arguments)
