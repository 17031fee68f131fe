"""The kinds of parameter. Each accepts its own type and its text, as typed on a command line."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from solvers.errors import ParameterError
from solvers.expression import evaluate

Settings = Mapping[str, Any]
Condition = Mapping[str, tuple[Any, ...]]
"""Holds when each named parameter has one of the listed values."""

_SWITCH_WORDS = dict.fromkeys(("true", "on", "yes", "1"), True) | dict.fromkeys(
    ("false", "off", "no", "0"), False
)


def holds(condition: Condition, settings: Settings) -> bool:
    return all(settings[name] in values for name, values in condition.items())


@dataclass(frozen=True)
class Parameter(ABC):
    name: str
    default: Any
    help: str
    _: KW_ONLY
    when: Condition = field(default_factory=dict)  # otherwise it has no effect, and forms hide it
    needs: Literal["", "weights", "soft"] = ""  # that of a formula; forms hide it for one without
    released: Any = None  # what a saved file that lacks it means, where that is not the default
    section: str = ""  # forms fold it away under this heading

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()

    @property
    @abstractmethod
    def expected(self) -> str:
        """The values that it takes, in words."""

    @abstractmethod
    def _convert(self, text: str) -> Any:
        """The value, or ValueError."""

    def parse(self, value: object) -> Any:
        try:
            return self._convert(str(value).strip())
        except (ValueError, OverflowError):
            raise ParameterError(f"{self.name} must be {self.expected}, not {value!r}") from None


@dataclass(frozen=True)
class Switch(Parameter):
    @property
    def expected(self) -> str:
        return "true or false"

    def _convert(self, text: str) -> bool:
        if text.lower() not in _SWITCH_WORDS:
            raise ValueError(text)
        return _SWITCH_WORDS[text.lower()]


@dataclass(frozen=True)
class Choice(Parameter):
    choices: tuple[str, ...]

    @property
    def expected(self) -> str:
        return f"one of {', '.join(self.choices)}"

    def _convert(self, text: str) -> str:
        return self.choices[self.choices.index(text.lower())]


@dataclass(frozen=True)
class Real(Parameter):
    minimum: float
    maximum: float

    @property
    def expected(self) -> str:
        return f"a number from {self.minimum:g} to {self.maximum:g}"

    def _convert(self, text: str) -> float:
        if not self.minimum <= float(text) <= self.maximum:
            raise ValueError(text)
        return float(text)


@dataclass(frozen=True)
class Integer(Parameter):
    minimum: int
    maximum: int

    @property
    def expected(self) -> str:
        return f"a whole number from {self.minimum:,} to {self.maximum:,}"

    def _convert(self, text: str) -> int:
        number = int(text) if text.isdigit() else float(text)
        if number != int(number) or not self.minimum <= number <= self.maximum:
            raise ValueError(text)
        return int(number)


@dataclass(frozen=True)
class Expression(Parameter):
    """A count that may depend on the number of variables. It stays text until `evaluate` is given n."""

    @property
    def expected(self) -> str:
        return "a number, 'unlimited', or an expression in n such as 'n^2' or 'n log n'"

    def _convert(self, text: str) -> str:
        evaluate(text, 100)
        return text


SEED = Integer("seed", 1, "The same seed gives the same result.", 0, 2**63 - 1)
