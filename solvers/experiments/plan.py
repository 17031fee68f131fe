"""A spec written out: its instances, its settings, and a number for each run."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest
from typing import Any

from solvers import registry
from solvers.errors import InputError
from solvers.experiments.command import program_digest, split
from solvers.experiments.instances import GENERATED_COUNT, Instance, Sweep, combinations
from solvers.experiments.spec import MEGABYTES, Budgets, Grid, Key, Spec, SpecError, Tune
from solvers.parameters import Settings, holds
from solvers.progress import Progress, unwatched

MAX_ROWS = 5_000_000  # runs x budgets
MAX_SETTINGS = 20_000
MAX_INSTANCES = 1_000_000


class MissingCommand(SpecError):
    def __init__(self, key: Key, solver: str) -> None:
        super().__init__(key, f"say what runs for {solver}")
        self.solver = solver


@dataclass(frozen=True)
class Setting:
    """An algorithm with a value for each of its parameters."""

    label: str
    algorithm: str
    preset: str
    parameters: Settings
    factors: Mapping[str, Any]  # the parameters that the spec names, where they have an effect

    @property
    def outside(self) -> bool:
        """Is it someone else's program? Its parameters are then a digest of that, and its memory."""
        return self.algorithm not in registry.NAMES and "program" in self.parameters


@dataclass(frozen=True)
class Tuning:
    """The search for a plan's last setting. The plan's own instances are those held out from it."""

    runs: int
    instances: tuple[Instance, ...]
    starts: int  # it starts from so many of the plan's first settings
    ranges: Sweep  # of the parameters to search; empty for the declared range


@dataclass(frozen=True)
class Plan:
    instances: tuple[Instance, ...]
    settings: tuple[Setting, ...]
    seeds: tuple[int, ...]
    budgets: Budgets
    prove_optima: bool = True
    stop_at_optimum: bool = False
    tuning: Tuning | None = None
    commands: Mapping[str, tuple[str, ...]] = field(
        default_factory=dict, compare=False
    )  # never from a folder

    @property
    def all_instances(self) -> tuple[Instance, ...]:
        return (*self.instances, *(self.tuning.instances if self.tuning else ()))

    @property
    def runs(self) -> int:
        return len(self.instances) * len(self.seeds) * len(self.settings)

    def places(self, run: Any) -> tuple[Any, Any, Any]:
        """The indices of a run's instance, setting and seed; it also takes an array of runs."""
        rest, setting = divmod(run, len(self.settings))
        instance, seed = divmod(rest, len(self.seeds))
        return instance, setting, seed


def make_plan(spec: Spec, progress: Progress = unwatched) -> Plan:
    """Finds and fingerprints the instances, so it reads files, but it solves nothing."""
    commands = commands_of(spec)
    settings = settings_of(_starts(spec) if spec.tune else spec.grids, commands)
    instances = instances_of(spec, progress)
    options = spec.prove_optima, spec.stop_at_optimum
    plan = Plan(instances, settings, spec.seeds, spec.budgets, *options, commands=commands)
    if spec.tune:
        plan = _with_tuning(plan, spec, spec.tune)
    rows = plan.runs * len(spec.budgets.labels)
    if rows > MAX_ROWS:
        sizes = f"{len(instances):,} instances, {len(settings):,} settings and {len(spec.seeds):,} seeds"
        raise SpecError(("seeds",), f"{sizes} give {rows:,} results; the limit is {MAX_ROWS:,}")
    return plan


def settings_of(grids: tuple[Grid, ...], commands: Mapping[str, tuple[str, ...]]) -> tuple[Setting, ...]:
    """Combinations that differ only in a parameter without effect count once."""
    if sum(len(grid.presets) * _size(grid.sweep) for grid in grids) > MAX_SETTINGS:
        raise SpecError(("algorithms",), f"the values combine to more than {MAX_SETTINGS:,} settings")
    named = dict.fromkeys(name for grid in grids if not grid.outside for name in grid.sweep)
    distinct: dict[object, Setting] = {}
    for place, grid in enumerate(grids):
        if grid.outside:
            name, (memory,) = _outside_name(grid), grid.sweep.get(MEGABYTES.name, (MEGABYTES.default,))
            if name in distinct:
                raise SpecError(("algorithms", place, "solver"), "is entered twice")
            limits = {"program": program_digest(commands[name]), MEGABYTES.name: memory}
            distinct[name] = Setting(name, name, "default", limits, {})
            continue
        algorithm = registry.algorithm(grid.algorithm)
        idle = {name for name, values in grid.sweep.items() if len(values) > 1}
        # A value that all of an algorithm's settings share tells none of them apart.
        alone = sum(other.algorithm == grid.algorithm and not other.outside for other in grids) == 1
        telling = [name for name, values in grid.sweep.items() if len(values) > 1 or not alone]
        for preset in grid.presets:
            for values in combinations(grid.sweep):
                parameters = algorithm.settings(preset, values)
                active = dict(effective(grid.algorithm, parameters))
                words = [grid.algorithm, preset] if grid.presets != ("default",) else [grid.algorithm]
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


def effective(algorithm: str, parameters: Settings) -> tuple[tuple[str, Any], ...]:
    """The values that decide what a run does."""
    if algorithm not in registry.NAMES:
        return tuple(sorted(parameters.items()))
    declared = registry.algorithm(algorithm).parameters
    return tuple((each.name, parameters[each.name]) for each in declared if holds(each.when, parameters))


def spelled(value: object) -> str:
    """A factor's value as tables and labels show it."""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, float):
        return f"{value:.10g}"
    return "–" if value is None else str(value)


def _size(sweep: Sweep) -> int:
    return math.prod(map(len, sweep.values()))


def _outside_name(grid: Grid) -> str:
    """A student's solver may well be called dpll."""
    return f"{grid.algorithm} (outside)" if grid.algorithm in registry.NAMES else grid.algorithm


def commands_of(spec: Spec) -> dict[str, tuple[str, ...]]:
    commands = {}
    for place, grid in enumerate(spec.grids):
        if grid.outside:
            if not spec.commands.get(grid.algorithm, "").strip():
                raise MissingCommand(("algorithms", place, "command"), grid.algorithm)
            try:
                commands[_outside_name(grid)] = split(spec.commands[grid.algorithm])
            except InputError as error:
                raise SpecError(("algorithms", place, "command"), error.cause) from None
    return commands


def _starts(spec: Spec) -> tuple[Grid, ...]:
    """Under tuning, a parameter with several values gives a range, and not a setting for each."""
    if len(spec.grids) > 1 or spec.grids[0].outside:
        raise SpecError(("tune",), "tuning takes exactly one algorithm, and no outside solver")
    if not (spec.budgets.counts_steps or spec.budgets.seconds):
        raise SpecError(("steps",), "tuning needs a limit for each run, in steps or seconds")
    fixed = {name: values for name, values in spec.grids[0].sweep.items() if len(values) == 1}
    return (replace(spec.grids[0], sweep=fixed),)


def _with_tuning(plan: Plan, spec: Spec, tune: Tune) -> Plan:
    grid, algorithm = spec.grids[0], registry.algorithm(spec.grids[0].algorithm)
    default = algorithm.settings()
    for name in tune.parameters:
        if name not in default:
            raise SpecError(("tune", "parameters"), f"{name} is not one of {', '.join(default)}")
    ranges = dict.fromkeys(tune.parameters or default, ()) | dict(grid.sweep)
    ranges = {name: values for name, values in ranges.items() if len(values) != 1}
    starts = plan.settings
    if not any(name in ranges for each in starts for name, _ in effective(algorithm.name, each.parameters)):
        raise SpecError(("tune",), "no parameter that has an effect is left to search")
    settings = [replace(each, label=f"{algorithm.name} {each.preset}", factors={}) for each in starts]
    for place, each in enumerate(settings):
        if each.preset == "default" and each.parameters != default:
            settings[place] = replace(each, label=f"{algorithm.name} start", preset="start")
    if all(each.parameters != default for each in settings):
        settings.append(Setting(f"{algorithm.name} default", algorithm.name, "default", default, {}))
    settings.append(replace(settings[0], label=f"{algorithm.name} tuned", preset="tuned"))
    training, held_out = _split(plan.instances, tune.held_out)
    tuning = Tuning(tune.runs, training, len(starts), ranges)
    return replace(plan, instances=held_out, settings=tuple(settings), tuning=tuning)


def _split(
    instances: tuple[Instance, ...], share: float
) -> tuple[tuple[Instance, ...], tuple[Instance, ...]]:
    """Evenly through each set, in the order of the digests. Copies of an instance fall on the same side."""
    ordered = sorted(instances, key=lambda each: (str(each.factors), each.digest))
    digests = list(dict.fromkeys(each.digest for each in ordered))
    if len(digests) < 2:
        raise SpecError(("tune",), "tuning needs at least two different instances, to hold one out")
    count = min(max(round(share * len(digests)), 1), len(digests) - 1)
    held = {digests[(2 * place + 1) * len(digests) // (2 * count)] for place in range(count)}
    return tuple(each for each in instances if each.digest not in held), tuple(
        each for each in instances if each.digest in held
    )


def instances_of(spec: Spec, progress: Progress) -> tuple[Instance, ...]:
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
