"""How an algorithm declares itself. Forms, the command line, sweeps and tests all read this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from solvers.errors import ParameterError
from solvers.formula import Formula
from solvers.parameters import Condition, Parameter, Settings, holds
from solvers.stepper import Stepper
from solvers.trace import Event


@dataclass(frozen=True)
class Series:
    """A quantity that the kernel records. Its index in `Algorithm.series` is the one to record it under."""

    name: str
    label: str
    plot: str = ""  # the title of the plot that it shares with others; its own label by default
    style: Literal["line", "best", "marks"] = "line"  # marks, such as restarts, are drawn on every plot
    weighted: bool = False  # only for weighted formulas
    when: Condition = field(default_factory=dict)
    logarithmic: bool = False
    late: bool = False  # most runs never record it, so its plot appears with its first value

    def applies(self, formula: Formula, settings: Settings) -> bool:
        return (formula.weights is not None or not self.weighted) and holds(self.when, settings)


SATISFIED = Series("satisfied", "Satisfied", "Satisfied clauses")
WEIGHT = Series("weight", "Current", "Weight", weighted=True)
BEST_WEIGHT = Series("best_weight", "Best", "Weight", "best", weighted=True)
RESTARTS = Series("restarts", "Restarts", style="marks")


@dataclass(frozen=True)
class Preset:
    description: str
    settings: Settings = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Algorithm:
    name: str
    title: str
    description: str
    pseudocode: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    presets: Mapping[str, Preset]  # starts with "default"
    series: tuple[Series, ...]
    events: Event  # those that the kernel signals
    stepper: Callable[[Formula, Settings, int], Stepper]  # from a formula, settings and a seed
    complete: bool = False  # can it prove a formula unsatisfiable by search?
    uses_weights: bool = True  # if not, it stops at its first model and reports that model's weight
    what_if: str = (
        ""  # what imposing a literal does, as a verb: "Flip", "Decide". Empty if it cannot be done.
    )

    def settings(self, preset: str = "default", overrides: Settings | None = None) -> dict[str, object]:
        """Every parameter's checked value: the default, then the preset's, then the override."""
        if preset not in self.presets:
            raise ParameterError(f"{self.name} has no preset {preset!r}; it has {', '.join(self.presets)}")
        given = {**self.presets[preset].settings, **(overrides or {})}
        names = [parameter.name for parameter in self.parameters]
        for name in given:
            if name not in names:
                raise ParameterError(f"{self.name} has no parameter {name!r}; it has {', '.join(names)}")
        return {each.name: each.parse(given.get(each.name, each.default)) for each in self.parameters}

    def saved_settings(self, saved: Settings) -> dict[str, object]:
        """What a saved file means: a parameter that it lacks behaves as before the parameter existed."""
        released = {each.name: each.released for each in self.parameters if each.released is not None}
        return self.settings(overrides=released | dict(saved))
