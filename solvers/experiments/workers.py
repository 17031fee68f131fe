"""What the runner needs from the machines that do its runs."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass

from solvers.experiments.trial import Record, Task


class ExperimentError(RuntimeError):
    """The experiment cannot start or go on. What it finished is on disk."""


@dataclass(frozen=True)
class Death:
    """A worker died. Its run is tried again, and comes back as a failure if it keeps killing workers."""

    cause: str
    run: int | None = None


class Workers(ABC):
    machines: Collection[str]  # those that have done runs, described

    @property
    @abstractmethod
    def count(self) -> int:
        """How many runs can be under way at once."""

    @abstractmethod
    def has_room(self) -> bool:
        """Whether another task would help to keep the workers busy."""

    @abstractmethod
    def submit(self, task: Task) -> None:
        """Each task comes back from `collect` exactly once, as a record."""

    @abstractmethod
    def collect(self, timeout: float) -> list[Record | Death]:
        """What has happened, after waiting at most this long for the first of it."""

    @abstractmethod
    def close(self) -> None:
        """Abandon the runs under way, and leave no process or thread of ours."""
