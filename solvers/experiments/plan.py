"""A spec written out: its instances, its settings, and a number for each run."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Any

from solvers import registry
from solvers.errors import InputError
from solvers.experiments.instances import GENERATED_COUNT, Instance, Sweep, combinations
from solvers.experiments.spec import Budgets, Grid, Spec, SpecError
from solvers.parameters import Settings, holds
from solvers.progress import Progress, unwatched

MAX_ROWS = 5_000_000  # runs x budgets
MAX_SETTINGS = 20_000
MAX_INSTANCES = 1_000_000


@dataclass(frozen=True)
class Setting:
    """An algorithm with a value for each of its parameters."""

    label: str
    algorithm: str
    preset: str
    parameters: Settings
    factors: Mapping[str, Any]  # the parameters that the spec names, where they have an effect


@dataclass(frozen=True)
class Plan:
    instances: tuple[Instance, ...]
    settings: tuple[Setting, ...]
    seeds: tuple[int, ...]
    budgets: Budgets
    prove_optima: bool = True
    stop_at_optimum: bool = False

    @property
    def runs(self) -> int:
        return len(self.instances) * len(self.seeds) * len(self.settings)

    def places(self, run: Any) -> tuple[Any, Any, Any]:
        """The indices of a run's instance, setting and seed; it also takes an array of runs."""
        rest, setting = divmod(run, len(self.settings))
        instance, seed = divmod(rest, len(self.seeds))
        return instance, setting, seed

    def describe(self, run: int) -> str:
        instance, setting, seed = self.places(run)
        return f"{self.settings[setting].label} on {self.instances[instance].name}, seed {self.seeds[seed]}"


def make_plan(spec: Spec, progress: Progress = unwatched) -> Plan:
    """Finds and fingerprints the instances, so it reads files, but it solves nothing."""
    settings = settings_of(spec.grids)
    instances = _instances(spec, progress)
    plan = Plan(instances, settings, spec.seeds, spec.budgets, spec.prove_optima, spec.stop_at_optimum)
    rows = plan.runs * len(spec.budgets.labels)
    if rows > MAX_ROWS:
        sizes = f"{len(instances):,} instances, {len(settings):,} settings and {len(spec.seeds):,} seeds"
        raise SpecError(("seeds",), f"{sizes} give {rows:,} results; the limit is {MAX_ROWS:,}")
    return plan


def settings_of(grids: tuple[Grid, ...]) -> tuple[Setting, ...]:
    """Combinations that differ only in a parameter without effect count once."""
    if sum(len(grid.presets) * _size(grid.sweep) for grid in grids) > MAX_SETTINGS:
        raise SpecError(("algorithms",), f"the values combine to more than {MAX_SETTINGS:,} settings")
    named = dict.fromkeys(name for grid in grids for name in grid.sweep)
    distinct: dict[object, Setting] = {}
    for place, grid in enumerate(grids):
        algorithm = registry.algorithm(grid.algorithm)
        idle = {name for name, values in grid.sweep.items() if len(values) > 1}
        # A value that all of an algorithm's settings share tells none of them apart.
        alone = sum(other.algorithm == grid.algorithm for other in grids) == 1
        telling = [name for name, values in grid.sweep.items() if len(values) > 1 or not alone]
        for preset in grid.presets:
            for values in combinations(grid.sweep):
                parameters = algorithm.settings(preset, values)
                active = {
                    p.name: parameters[p.name] for p in algorithm.parameters if holds(p.when, parameters)
                }
                words = [grid.algorithm, *[preset] * (preset != "default" or len(grid.presets) > 1)]
                words += [f"{name}={spelled(active[name])}" for name in telling if name in active]
                factors = {name: active[name] for name in named if name in active}
                setting = Setting(" ".join(words), grid.algorithm, preset, parameters, factors)
                distinct.setdefault((grid.algorithm, preset, *active.items()), setting)
                idle -= active.keys()
        for each in algorithm.parameters:
            if each.name in idle:
                needs = [
                    f"{name} is {' or '.join(map(spelled, values))}" for name, values in each.when.items()
                ]
                key = ("algorithms", place, "parameters", each.name)
                raise SpecError(key, f"has no effect unless {' and '.join(needs)}")
    return tuple(distinct.values())


def spelled(value: object) -> str:
    """A factor's value as tables and labels show it."""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, float):
        return f"{value:.10g}"
    return "–" if value is None else str(value)


def _size(sweep: Sweep) -> int:
    return math.prod(map(len, sweep.values()))


def _instances(spec: Spec, progress: Progress) -> tuple[Instance, ...]:
    """The sets take turns, so that a part of the results is a fair sample and the time left can be told."""
    sets: dict[object, list[Instance]] = {}
    names: Counter[str] = Counter()
    for count, instance in enumerate(_listed(spec), 1):
        progress(None)
        if count > MAX_INSTANCES:
            raise SpecError(("instances",), f"there are more than {MAX_INSTANCES:,} instances")
        names[instance.name] += 1
        if names[instance.name] > 1:
            instance = replace(instance, name=f"{instance.name} ({names[instance.name]})")
        sets.setdefault(tuple(instance.factors.items()), []).append(instance)
    return tuple(filter(None, chain.from_iterable(zip_longest(*sets.values()))))


def _listed(spec: Spec) -> Iterator[Instance]:
    for place, family in enumerate(spec.families):
        key = ("instances", place, "path") if family.path else ("instances", place)
        if _size(family.sweep) * (1 if family.path else family.count or GENERATED_COUNT) > MAX_INSTANCES:
            raise SpecError(key[:2], f"the values combine to more than {MAX_INSTANCES:,} instances")
        try:
            for values in family.combinations():
                yield from family.kind.instances(family, values)
        except InputError as error:
            raise SpecError(key, str(error)) from None
