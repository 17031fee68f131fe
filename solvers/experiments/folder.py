"""The results folder: `experiment.json` says what is run, and `runs.jsonl` gains a line as each run ends."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import asdict, replace
from pathlib import Path
from time import monotonic
from typing import IO, Any

from solvers import registry
from solvers.errors import InputError
from solvers.experiments.instances import Instance
from solvers.experiments.plan import MAX_ROWS, Plan, Setting
from solvers.experiments.results import Results
from solvers.experiments.spec import Budgets, Spec, to_table
from solvers.experiments.trial import Record
from solvers.formats.atomic import write_atomically
from solvers.progress import Progress, unwatched

VERSION = 1
MANIFEST, JOURNAL, RUNS_CSV, SUMMARY_CSV = "experiment.json", "runs.jsonl", "runs.csv", "summary.csv"
_LOCK = ".lock"
_SYNC_SECONDS = 1.0
_DAMAGE = (ValueError, TypeError, LookupError, OverflowError, AttributeError, RecursionError)


def open_results(folder: Path, progress: Progress = unwatched) -> tuple[dict[str, Any], Results]:
    """The spec's table and the results so far. It changes nothing, and needs none of the instances."""
    table, plan = _read_manifest(folder)
    results = Results(plan)
    for _ in _replay(folder / JOURNAL, results, progress, failures=True):
        pass
    return table, results


class Journal:
    """Adds to a folder, which no other experiment can use meanwhile. Failed runs are due again."""

    def __init__(self, folder: Path, spec: Spec, plan: Plan, progress: Progress = unwatched) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            _lock(stack.enter_context((folder / _LOCK).open("ab")), folder)
            plan = _as_begun(folder, spec, plan)
            self.results = Results(plan)
            self._resume(folder, plan, progress)
            write_atomically(folder / MANIFEST, json.dumps(_manifest(spec, plan), indent=1) + "\n")
            self._file = stack.enter_context((folder / JOURNAL).open("ab"))
            self._files = stack.pop_all()
        self._synced = monotonic()

    def add(self, record: Record) -> None:
        """Writing survives a kill at once, and a power cut after the next `sync`."""
        self._file.write(json.dumps(record, separators=(",", ":")).encode() + b"\n")
        self._file.flush()
        self.results.add(record)

    def sync(self) -> None:
        if monotonic() - self._synced >= _SYNC_SECONDS:
            os.fsync(self._file.fileno())
            self._synced = monotonic()

    def close(self) -> None:
        with self._files:
            os.fsync(self._file.fileno())

    def _resume(self, folder: Path, plan: Plan, progress: Progress) -> None:
        if not (folder / MANIFEST).exists():
            for name in (JOURNAL, RUNS_CSV, SUMMARY_CSV):
                if (folder / name).exists():
                    raise InputError(
                        f"it holds a {name} of something else; choose another folder", file=str(folder)
                    )
            return
        _, old = _read_manifest(folder)
        _refuse(folder, _difference(old, plan))
        kept = b"".join(_replay(folder / JOURNAL, self.results, progress, failures=False))
        # An instance that gave no result may have been repaired since.
        used: Any = self.results.done.reshape(len(plan.instances), -1).any(axis=1).tolist()
        for before, now, counts in zip(old.instances, plan.instances, used, strict=True):
            _refuse(folder, f"{now.name} has changed" if counts and before.digest != now.digest else "")
        if (folder / JOURNAL).exists() and (folder / JOURNAL).stat().st_size != len(kept):
            write_atomically(folder / JOURNAL, kept)


def _as_begun(folder: Path, spec: Spec, plan: Plan) -> Plan:
    """Defaults may have improved since the folder was begun; the rest of its runs must be like the first."""
    if not (folder / MANIFEST).exists():
        return plan
    table, old = _read_manifest(folder)
    same = table.get("algorithms") == to_table(spec)["algorithms"]
    return replace(plan, settings=old.settings) if same else plan


def _replay(path: Path, results: Results, progress: Progress, failures: bool) -> Iterator[bytes]:
    """Add the sound records, and give their lines. A line cut short by a kill is a run that is still due."""
    if not path.exists():
        return
    size, read = path.stat().st_size, 0
    with path.open("rb") as file:
        for line in file:
            read += len(line)
            progress(min(read / size, 1.0))
            try:
                record = json.loads(line)
                if not line.endswith(b"\n") or ("failure" in record and not failures):
                    continue
                results.add(record)
            except _DAMAGE:
                continue
            yield line


def _difference(old: Plan, new: Plan) -> str:
    parts = {
        "instances": lambda plan: [each.name for each in plan.instances],
        "algorithms or parameters": lambda plan: [
            (each.algorithm, each.parameters) for each in plan.settings
        ],
        "seeds": lambda plan: plan.seeds,
        "budgets": lambda plan: plan.budgets,
        "options for optima": lambda plan: (plan.prove_optima, plan.stop_at_optimum),
    }
    return next((f"its {name} differ" for name, part in parts.items() if part(old) != part(new)), "")


def _refuse(folder: Path, difference: str) -> None:
    if difference:
        cause = f"it holds a different experiment ({difference}); choose another folder"
        raise InputError(cause, file=str(folder))


def _manifest(spec: Spec, plan: Plan) -> dict[str, Any]:
    return {
        "version": VERSION,
        "spec": to_table(spec),
        "instances": [{"name": i.name, "digest": i.digest, "factors": i.factors} for i in plan.instances],
        "settings": [asdict(setting) for setting in plan.settings],
        "seeds": plan.seeds,
        **asdict(plan.budgets),
        "prove_optima": plan.prove_optima,
        "stop_at_optimum": plan.stop_at_optimum,
    }


def _read_manifest(folder: Path) -> tuple[dict[str, Any], Plan]:
    path = folder / MANIFEST
    if not path.is_file():
        raise InputError(f"not a results folder: it has no {MANIFEST}", file=str(folder))
    try:
        saved = json.loads(path.read_bytes())
        if saved["version"] == VERSION:
            return dict(saved["spec"]), _plan(saved)
    except _DAMAGE:
        raise InputError("it is damaged, or not from satgui", file=str(path)) from None
    raise InputError(f"this satgui reads version {VERSION}, not {saved['version']!r}", file=str(path))


def _plan(saved: dict[str, Any]) -> Plan:
    plan = Plan(
        tuple(Instance(str(i["name"]), str(i["digest"]), _plain(i["factors"])) for i in saved["instances"]),
        tuple(
            Setting(
                str(each["label"]),
                str(each["algorithm"]),
                str(each["preset"]),
                _saved_settings(str(each["algorithm"]), _plain(each["parameters"])),
                _plain(each["factors"]),
            )
            for each in saved["settings"]
        ),
        tuple(map(int, saved["seeds"])),
        Budgets(tuple(map(str, saved["steps"])), tuple(map(float, saved["seconds"]))),
        bool(saved["prove_optima"]),
        bool(saved["stop_at_optimum"]),
    )
    if not 0 < plan.runs * len(plan.budgets.labels) <= MAX_ROWS:
        raise ValueError("no plan has this size")
    return plan


def _saved_settings(name: str, saved: dict[str, Any]) -> dict[str, Any]:
    return registry.algorithm(name).saved_settings(saved) if name in registry.NAMES else saved


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    if not all(isinstance(value, str | int | float) for value in values.values()):
        raise TypeError("values are text, numbers or switches")
    return values


def _lock(file: IO[bytes], folder: Path) -> None:
    """The system drops this lock when the process ends, so a kill leaves none behind."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError("another experiment is running in this folder", file=str(folder)) from None
    except OSError:
        pass  # some network file systems have no locks
