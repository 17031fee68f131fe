"""A results folder's `experiment.json`: the spec, the plan that it came to, and notes on its runs."""

import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from solvers import registry
from solvers.errors import InputError
from solvers.experiments.instances import Instance
from solvers.experiments.plan import MAX_ROWS, Plan, Setting, Tuning
from solvers.experiments.results import Notes, Round
from solvers.experiments.spec import Budgets
from solvers.formats.atomic import write_atomically

VERSION = 1
MANIFEST = "experiment.json"
DAMAGE = (ValueError, TypeError, LookupError, OverflowError, AttributeError, RecursionError)


def write_manifest(folder: Path, table: dict[str, Any], plan: Plan, notes: Notes) -> None:
    def listed(instances: Iterable[Instance]) -> list[dict[str, Any]]:
        return [{"name": each.name, "digest": each.digest, "factors": each.factors} for each in instances]

    manifest = {
        "version": VERSION,
        "spec": table,
        "instances": listed(plan.instances),
        "settings": [asdict(setting) for setting in plan.settings],
        "seeds": plan.seeds,
        **asdict(plan.budgets),
        "prove_optima": plan.prove_optima,
        "stop_at_optimum": plan.stop_at_optimum,
        "tuning": plan.tuning and vars(plan.tuning) | {"instances": listed(plan.tuning.instances)},
        "notes": asdict(notes),
    }
    write_atomically(folder / MANIFEST, json.dumps(manifest, indent=1) + "\n")


def read_manifest(folder: Path) -> tuple[dict[str, Any], Plan, Notes]:
    path = folder / MANIFEST
    if not path.is_file():
        raise InputError(f"not a results folder: it has no {MANIFEST}", file=str(folder))
    try:
        saved = json.loads(path.read_bytes())
        if saved["version"] == VERSION:
            return dict(saved["spec"]), _plan(saved), _notes(saved.get("notes", {}))
    except DAMAGE:
        raise InputError("it is damaged, or not from satgui", file=str(path)) from None
    raise InputError(f"this satgui reads version {VERSION}, not {saved['version']!r}", file=str(path))


def _plan(saved: dict[str, Any]) -> Plan:
    plan = Plan(
        _instances(saved["instances"]),
        tuple(
            Setting(
                str(each["label"]),
                str(each["algorithm"]),
                str(each["preset"]),
                saved_parameters(str(each["algorithm"]), _plain(each["parameters"])),
                _plain(each["factors"]),
            )
            for each in saved["settings"]
        ),
        tuple(map(int, saved["seeds"])),
        Budgets(tuple(map(str, saved["steps"])), tuple(map(float, saved["seconds"]))),
        bool(saved["prove_optima"]),
        bool(saved["stop_at_optimum"]),
    )
    if not 0 < plan.runs * len(plan.budgets.limits(1)) <= MAX_ROWS:
        raise ValueError("no plan has this size")
    if not (tuning := saved.get("tuning")):
        return plan
    if not 0 < tuning["starts"] < len(plan.settings):
        raise ValueError("a tuning starts from some of the settings")
    ranges = {name: tuple(values) for name, values in tuning["ranges"].items()}
    return replace(
        plan,
        tuning=Tuning(int(tuning["runs"]), _instances(tuning["instances"]), int(tuning["starts"]), ranges),
    )


def _instances(saved: list[dict[str, Any]]) -> tuple[Instance, ...]:
    return tuple(Instance(str(each["name"]), str(each["digest"]), _plain(each["factors"])) for each in saved)


def _notes(saved: dict[str, Any]) -> Notes:
    """A folder of the first release has none."""
    return Notes(
        str(saved.get("sources", "")),
        list(map(str, saved.get("machines", ()))),
        _plain(saved.get("commands", {})),
        int(saved.get("reused", 0)),
        [
            Round(int(each["runs"]), _plain(each["winner"]), list(map(float, each["penalties"])))
            for each in saved.get("rounds", ())
        ],
        int(saved.get("searched", 0)),
    )


def saved_parameters(name: str, saved: dict[str, Any]) -> dict[str, Any]:
    return registry.algorithm(name).saved_settings(saved) if name in registry.NAMES else saved


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    if not all(isinstance(value, str | int | float) for value in values.values()):
        raise TypeError("values are text, numbers or switches")
    return values
