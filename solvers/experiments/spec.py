"""What an experiment asks for, checked in full before anything runs. Every refusal names its key."""

import difflib
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import Any

from solvers import registry
from solvers.errors import InputError, ParameterError
from solvers.experiments.instances import KINDS, Family, Kind, Sweep
from solvers.expression import UNLIMITED, evaluate
from solvers.parameters import Choice, Expression, Integer, Parameter, Real, Switch

VERSION = 1
MAX_SEEDS = 1_000_000
MAX_COUNT = 1_000_000
MAX_BUDGETS = 100
OUTSIDE_SECONDS = 60.0  # for an outside solver, if the spec sets no time

MEGABYTES = Integer("megabytes", 8000, "The most memory that it and its children may use.", 1, 10**7)
TUNING = (
    Integer("runs", 4000, "The budget: how many runs the search may take.", 20, 1_000_000),
    Real("held_out", 0.5, "The share of the instances that only the confirmation sees.", 0.05, 0.95),
)

Key = tuple[str | int, ...]

_SEEDS = Integer("seeds", 1, "", 1, MAX_SEEDS)
_SEED = Integer("seeds", 1, "", 0, 2**63 - 1)
_COUNT = Integer("count", 1, "", 1, MAX_COUNT)
_STEPS = Expression("steps", "", "")
_SECONDS = Real("seconds", 1.0, "", 0.001, 10**7)
_SWITCHES = (Switch("prove_optima", True, ""), Switch("stop_at_optimum", False, ""))
_KEYS = ("version", "name", "description", "seeds", "steps", "seconds", "instances", "algorithms", "tune")


class SpecError(InputError):
    """A spec that is refused. `key` is the path to the value at fault, with tables counted from 0."""

    def __init__(self, key: Key, problem: str, line: int | None = None, file: str | None = None) -> None:
        name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key)
        super().__init__(f"{name.lstrip('.')}: {problem}", line, file)
        self.key = key
        self.problem = problem


@dataclass(frozen=True)
class Grid:
    """One `[[algorithms]]` table: every preset with every combination of the parameters' values."""

    algorithm: str
    presets: tuple[str, ...] = ("default",)
    sweep: Sweep = field(default_factory=dict)
    outside: bool = False  # then `algorithm` is only the name of a solver


@dataclass(frozen=True)
class Tune:
    """The `[tune]` table."""

    runs: int
    held_out: float
    parameters: tuple[str, ...] = ()  # those to search; by default all


@dataclass(frozen=True)
class Budgets:
    """Where a run reports. At most one of the two lists several values; the other is then a cap."""

    steps: tuple[str, ...] = ()  # expressions in n
    seconds: tuple[float, ...] = ()

    @property
    def labels(self) -> tuple[str, ...]:
        if self.steps and len(self.seconds) <= 1:
            return tuple(f"{int(text):,}" if text.isdecimal() else text for text in self.steps)
        return tuple(f"{seconds:g} s" for seconds in self.seconds) or ("default",)

    @property
    def counts_steps(self) -> bool:
        return bool(self.steps) and evaluate(self.steps[-1], 100) < UNLIMITED

    @lru_cache(maxsize=256)  # noqa: B019 (it is asked for each run)
    def limits(self, n: int, outside: bool = False) -> tuple[tuple[int, float], ...]:
        """The steps and seconds of each budget, for n variables. An outside solver takes no steps."""
        steps = [UNLIMITED if outside else evaluate(text, n) for text in self.steps] or [UNLIMITED]
        seconds = self.seconds or [OUTSIDE_SECONDS if outside else math.inf]
        return tuple(product(steps, seconds))


@dataclass(frozen=True)
class Spec:
    families: tuple[Family, ...]
    grids: tuple[Grid, ...]
    seeds: tuple[int, ...] = (1,)
    budgets: Budgets = Budgets()
    prove_optima: bool = True
    stop_at_optimum: bool = False
    name: str = ""
    description: str = ""
    tune: Tune | None = None
    commands: Mapping[str, str] = field(
        default_factory=dict
    )  # of outside solvers; no file holds or sets them


def from_table(table: Mapping[str, Any], kinds: Sequence[Kind] = KINDS, base: Path = Path()) -> Spec:
    """The spec in a table, as TOML gives it. Relative paths start from `base`."""
    table = _table((), table)
    version = table.get("version", VERSION)
    if str(version) != str(VERSION):
        raise SpecError(("version",), f"this satgui reads version {VERSION}, not {version!r}")
    _only((), table, (*_KEYS, *(switch.name for switch in _SWITCHES)))
    prove, stop = (_one((each.name,), each, table.get(each.name, each.default)) for each in _SWITCHES)
    return Spec(
        families=tuple(_family(key, each, kinds, base) for key, each in _tables("instances", table)),
        grids=tuple(_grid(key, each) for key, each in _tables("algorithms", table)),
        seeds=_seeds(table.get("seeds", 1)),
        budgets=_budgets(table),
        prove_optima=prove,
        stop_at_optimum=stop,
        name=_text(("name",), table.get("name", "")),
        description=_text(("description",), table.get("description", "")),
        tune=_tune(table["tune"]) if table.get("tune", False) is not False else None,
    )


def to_table(spec: Spec) -> dict[str, Any]:
    """The inverse of `from_table`, without what is at its default."""
    counted = spec.seeds == tuple(range(1, len(spec.seeds) + 1))
    table = {
        "version": VERSION,
        "name": spec.name,
        "description": spec.description,
        "seeds": len(spec.seeds) if counted else list(spec.seeds),
        "steps": _short([int(text) if text.isdecimal() else text for text in spec.budgets.steps]),
        "seconds": _short(spec.budgets.seconds),
        **{each.name: not each.default for each in _SWITCHES if getattr(spec, each.name) != each.default},
        "instances": [_family_table(family) for family in spec.families],
        "algorithms": [_grid_table(grid) for grid in spec.grids],
        "tune": spec.tune and _filled(asdict(spec.tune) | {"parameters": list(spec.tune.parameters)}),
    }
    return _filled(table)


def with_paths(table: Mapping[str, Any], change: Callable[[str], str]) -> dict[str, Any]:
    families = [
        each | {"path": change(each["path"])} if each.get("path") else each for each in table["instances"]
    ]
    return {**table, "instances": families}


def absolute(path: str, base: Path) -> str:
    return os.path.abspath(base / os.path.expanduser(path.replace("\\", "/")))  # noqa: PTH100, PTH111


def relative(path: str, base: Path) -> str:
    """As a file in `base` holds it, so that the two can move together. Another drive stays as it is."""
    try:
        return Path(os.path.relpath(absolute(path, Path()), base)).as_posix()
    except ValueError:
        return path


def _family_table(family: Family) -> dict[str, Any]:
    table = {
        "kind": family.kind.name,
        "path": family.path and Path(family.path).as_posix(),
        "count": family.count,
    }
    return _filled(table | {name: _short(values) for name, values in family.sweep.items()})


def _grid_table(grid: Grid) -> dict[str, Any]:
    presets = None if grid.presets == ("default",) else _short(grid.presets)
    sweep = {name: _short(values) for name, values in grid.sweep.items()}
    if grid.outside:
        return {"solver": grid.algorithm, **sweep}
    return _filled({"name": grid.algorithm, "preset": presets, "parameters": sweep})


def _filled(table: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if value not in (None, "", [], {})}


def _short(values: Sequence[Any]) -> Any:
    return values[0] if len(values) == 1 else list(values)


def _family(key: Key, table: dict[str, Any], kinds: Sequence[Kind], base: Path) -> Family:
    by_name = {kind.name: kind for kind in kinds}
    given = table.get("kind", "formulas" if "path" in table else "random")
    kind = by_name[_one((*key, "kind"), Choice("kind", "", "", tuple(by_name)), given)]
    path = _text((*key, "path"), table.get("path", "")).strip()
    if not path and (kind.path == "required" or "path" in table):
        raise SpecError((*key, "path"), "name a file or a folder")
    if path and kind.path == "never":
        raise SpecError((*key, "path"), f"{kind.name} instances are generated, so they take no path")
    if "\0" in path:
        raise SpecError((*key, "path"), "a path cannot hold a NUL character")
    parameters = kind.parameters_for(path)
    _only(key, table, ("kind", "path", "count", *(each.name for each in parameters)))
    if path:
        path = absolute(path, base)
    count = _one((*key, "count"), _COUNT, table["count"]) if "count" in table else None
    return Family(kind, path, count, _sweep(key, table, parameters))


def _grid(key: Key, table: dict[str, Any]) -> Grid:
    if "command" in table:
        raise SpecError((*key, "command"), "a file only names a solver; give its command with --solver")
    if "solver" in table:
        return _outside(key, table)
    if "name" not in table:
        _only(key, table, ("name", "preset", "parameters", "solver"))
        raise SpecError((*key, "name"), f"name an algorithm: {', '.join(registry.NAMES)}")
    algorithm = registry.algorithm(
        _one((*key, "name"), Choice("name", "", "", registry.NAMES), table["name"])
    )
    names = [each.name for each in algorithm.parameters]
    for name in table:
        if name in names and name != "preset":
            raise SpecError((*key, name), "a parameter belongs under [algorithms.parameters]")
    _only(key, table, ("name", "preset", "parameters"))
    preset = Choice("preset", "", "", tuple(algorithm.presets))
    presets = _several((*key, "preset"), preset, table.get("preset", "default"))
    key = (*key, "parameters")
    given = _table(key, table.get("parameters", {}))
    _only(key, given, names)
    return Grid(algorithm.name, presets, _sweep(key, given, algorithm.parameters))


def _outside(key: Key, table: dict[str, Any]) -> Grid:
    _only(key, table, ("solver", MEGABYTES.name))
    name = _text((*key, "solver"), table["solver"]).strip()
    if not name or "=" in name:
        raise SpecError((*key, "solver"), "give the solver a name, without =")
    given = {each: (_one((*key, each), MEGABYTES, table[each]),) for each in table if each != "solver"}
    return Grid(name, sweep=given, outside=True)


def _tune(given: object) -> Tune:
    table = _table(("tune",), {} if given is True else given)
    _only(("tune",), table, ("parameters", *(each.name for each in TUNING)))
    runs, held_out = (_one(("tune", each.name), each, table.get(each.name, each.default)) for each in TUNING)
    names = table.get("parameters", [])
    names = names if isinstance(names, list | tuple) else [names]
    return Tune(
        runs, held_out, tuple(_text(("tune", "parameters"), name).lower().replace("-", "_") for name in names)
    )


def _sweep(key: Key, table: dict[str, Any], parameters: Iterable[Parameter]) -> Sweep:
    by_name = {each.name: each for each in parameters}
    return {name: _several((*key, name), by_name[name], table[name]) for name in table if name in by_name}


def _seeds(given: object) -> tuple[int, ...]:
    if isinstance(given, list | tuple | range):
        return _several(("seeds",), _SEED, given)
    return tuple(range(1, _one(("seeds",), _SEEDS, given) + 1))


def _budgets(table: dict[str, Any]) -> Budgets:
    steps, seconds = (
        _several((each.name,), each, table[each.name]) if each.name in table else ()
        for each in (_STEPS, _SECONDS)
    )
    if len(steps) > 1 and len(seconds) > 1:
        raise SpecError(("seconds",), "list several budgets in steps or in seconds, not in both")
    for name, values in (("steps", steps), ("seconds", seconds)):
        if len(values) > MAX_BUDGETS:
            raise SpecError((name,), f"at most {MAX_BUDGETS} budgets")
    return Budgets(steps, seconds)


def _tables(name: str, table: dict[str, Any]) -> list[tuple[Key, dict[str, Any]]]:
    given = table.get(name)
    if not given:
        raise SpecError((name,), f"add at least one [[{name}]] table")
    listed = given if isinstance(given, list | tuple) else [given]
    return [((name, place), _table((name, place), each)) for place, each in enumerate(listed)]


def _table(key: Key, given: object) -> dict[str, Any]:
    """Keys may be in any case, and have hyphens for underscores."""
    if not isinstance(given, Mapping):
        raise SpecError(key, f"must be a table of keys and values, not {given!r:.60}")
    table = {}
    for name, value in given.items():
        plain = str(name).lower().replace("-", "_")
        if plain in table:
            raise SpecError((*key, plain), "is given twice")
        table[plain] = value
    return table


def _only(key: Key, table: dict[str, Any], known: Sequence[str]) -> None:
    for name in table:
        if name not in known:
            close = difflib.get_close_matches(name, known, 1)
            hint = f"did you mean {close[0]}?" if close else f"the keys here are {', '.join(known)}"
            raise SpecError((*key, name), f"unknown key; {hint}")


def _text(key: Key, given: object) -> str:
    if not isinstance(given, str | os.PathLike):
        raise SpecError(key, f"must be text in quotes, not {given!r:.60}")
    return str(given)


def _one(key: Key, parameter: Parameter, given: object) -> Any:
    try:
        return parameter.parse(given)
    except ParameterError:
        raise SpecError(key, f"must be {parameter.expected}, not {given!r:.60}") from None


def _several(key: Key, parameter: Parameter, given: object) -> tuple[Any, ...]:
    listed = given if isinstance(given, list | tuple | range) else [given]
    values = tuple(_one(key, parameter, each) for each in listed)
    if not values:
        raise SpecError(key, "list at least one value")
    if len(set(values)) < len(values):
        raise SpecError(key, "lists a value twice")
    return values
