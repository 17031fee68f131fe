"""New settings near good ones, within what each parameter declares."""

import math
import re
from random import Random
from statistics import NormalDist
from typing import Any

from solvers.algorithm import Algorithm
from solvers.experiments.instances import Sweep
from solvers.parameters import Choice, Integer, Parameter, Real, Settings, Switch, holds

_SPREADS = (0.3, 0.7, 1.5, 3.0)  # of a move, as the logarithm of a factor
_LEAP = 0.15  # the chance of a value that owes nothing to the present one
_COUNTS = ("10n", "100n", "1000n", "n^2")  # in place of "unlimited"
_MULTIPLE = re.compile(r"([0-9.e+-]+) \((.*)\)")


class Variation:
    def __init__(self, algorithm: Algorithm, ranges: Sweep) -> None:
        self._parameters = [each for each in algorithm.parameters if each.name in ranges]
        self._ranges = ranges
        self._random = Random(1).random  # the one method whose stream Python promises

    def pick(self, values: Any) -> Any:
        return values[int(self._random() * len(values))]

    def near(self, parent: Settings) -> dict[str, Any]:
        """Some children differ in one parameter, and some in most."""
        child, rate = dict(parent), self.pick((0.0, 0.25, 0.6))
        active = [each for each in self._parameters if holds(each.when, parent)]
        certain = self.pick(active) if active else None
        for each in self._parameters:
            if holds(each.when, child) and (each is certain or self._random() < rate):
                child[each.name] = each.parse(self._moved(each, child[each.name]))
        return child

    def _moved(self, parameter: Parameter, value: Any) -> Any:
        given = self._ranges[parameter.name]
        if isinstance(parameter, Real | Integer):
            low, high = (min(given), max(given)) if given else (parameter.minimum, parameter.maximum)
            moved = self._number(min(max(value, low), high), low, high)
            if isinstance(parameter, Integer) and (moved := round(moved)) == value:
                moved += self.pick((-1, 1))
            return min(max(moved, low), high)
        if isinstance(parameter, Choice | Switch) or given:
            choices = given or getattr(parameter, "choices", (True, False))
            return self.pick([each for each in choices if each != value] or choices)
        return parameter.default if self._random() < _LEAP else self._count(value)

    def _number(self, value: float, low: float, high: float) -> float:
        """It moves by factors near either end of the range, so a cooling of 0.99 can become 0.995."""
        span = high - low
        if span <= 100 and self._random() < _LEAP:
            return _rounded(low + span * self._random())
        margin = min(span / 200, low if low > 0 else 0.05)
        odds = (value - low + margin) / (high - value + margin) * self._factor()
        return _rounded(low - margin + (span + 2 * margin) * odds / (1 + odds))

    def _count(self, text: str) -> str:
        """An expression declares no range, so it is scaled, and keeps its dependence on n."""
        if text.lower() == "unlimited":
            return self.pick(_COUNTS)
        if text.isdecimal():
            return str(
                min(max(round(_rounded((int(text) + 1) * self._factor())) - (int(text) < 100), 0), 10**9)
            )
        match = _MULTIPLE.fullmatch(text)
        factor, stem = (float(match[1]), match[2]) if match else (1, text)
        return f"{min(max(factor * self._factor(), 1e-3), 1e5):.2g} ({stem})"

    def _factor(self) -> float:
        return math.exp(self.pick(_SPREADS) * NormalDist().inv_cdf(min(max(self._random(), 0.001), 0.999)))


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")
