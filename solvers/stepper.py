"""What an algorithm implements. `Search` adds budgets, history, rewinding and checking."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.explanation import Explanation
from solvers.insight import Insight
from solvers.result import Claim
from solvers.trace import Trace


class Stepper(ABC):
    """One run of an algorithm, standing between two steps.

    All that a step can change, the random generator included, is in `state`: arrays and numbers in nested
    tuples. How a run is cut into calls of `run` never affects it, and the other methods change nothing.
    """

    state: Any
    decided = False  # True if set-up alone settled the formula, so that there is no step to take

    @abstractmethod
    def run(self, trace: Trace) -> None:
        """Take steps while `begin_step` allows. It may return early, for example to grow an array."""

    @abstractmethod
    def assignment(self) -> Array:
        """A copy of the current values, in the formula's numbering."""

    @abstractmethod
    def claim(self) -> Claim:
        """The best answer so far."""

    @abstractmethod
    def explain(self, step: int) -> Explanation:
        """The last step, or the starting point at step 0."""

    @abstractmethod
    def readings(self) -> dict[str, float]:
        """The current value of each series that has one, by name. It may scan the formula."""

    @abstractmethod
    def insight(self, detailed: bool) -> Insight:
        """For the views. Without `detailed` it is called 30 times a second, so it leaves out what is slow."""

    @abstractmethod
    def best_step(self) -> int:
        """The step of the latest IMPROVEMENT, or 0."""

    def is_hard(self) -> bool:
        """Do the next steps need the kernels of a hard search? `run` returns as this turns true."""
        return False

    def sensible_steps(self) -> int | None:
        """Where to stop when the user gave no limit; None if the search ends by itself."""
        return None

    def refusal(self, literal: int) -> str | None:
        """Why the user cannot impose the literal now, or None if they can."""
        return "This algorithm cannot be steered by hand."

    def steerable(self) -> Array:
        """A flag for each variable of which `refusal` allows a literal. Override it to be quick."""
        numbers = range(1, len(self.assignment()) + 1)
        return np.array([not (self.refusal(each) and self.refusal(-each)) for each in numbers], bool)

    def impose(self, literal: int) -> None:
        """Make the next flip or decision the one that makes the literal true. `run` follows at once."""
        raise NotImplementedError

    def save(self) -> Any:
        """Nested tuples of arrays that `restore` accepts any number of times, on any stepper of this run."""
        return copied(self.state)

    def restore(self, saved: Any) -> None:
        self.state = copied(saved)


def copied(state: Any) -> Any:
    if isinstance(state, tuple):
        return getattr(state, "_make", tuple)(map(copied, state))
    return state if is_constant(state) else state.copy()


def size_of(state: Any) -> int:
    if isinstance(state, tuple):
        return sum(map(size_of, state))
    return 0 if is_constant(state) else state.nbytes


def is_constant(part: Any) -> bool:
    """Numbers and read-only arrays, which all the saved states of a run can share."""
    return not (isinstance(part, np.ndarray) and part.flags.writeable)
