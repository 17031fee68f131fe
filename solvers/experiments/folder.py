"""The results folder: `experiment.json` says what is run, and `runs.jsonl` gains a line as each run ends."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from time import monotonic
from typing import IO, Any

import numpy as np

from solvers.errors import InputError
from solvers.experiments.command import shown
from solvers.experiments.machine import SOURCES
from solvers.experiments.manifest import DAMAGE, MANIFEST, read_manifest, saved_parameters, write_manifest
from solvers.experiments.plan import Plan
from solvers.experiments.results import Notes, Results, Round
from solvers.experiments.spec import Spec, to_table
from solvers.experiments.trial import Identity, Record, Task, identity
from solvers.formats.atomic import write_atomically
from solvers.progress import Progress, unwatched

JOURNAL, TRIALS = "runs.jsonl", "tuning.jsonl"
RUNS_CSV, SUMMARY_CSV, REPORT, TABLES = "runs.csv", "summary.csv", "report.html", "tables.tex"
_LOCK = ".lock"
_SYNC_SECONDS = 1.0


class OtherExperiment(InputError):
    """The folder is taken by an experiment that this one cannot go on with."""


def open_results(folder: Path, progress: Progress = unwatched) -> tuple[dict[str, Any], Results]:
    """The spec's table and the results so far. It changes nothing, and needs none of the instances."""
    table, plan, notes = read_manifest(folder)
    results = Results(plan, notes)
    for _ in _replay(folder / JOURNAL, results, progress, failures=True):
        pass
    return table, results


def saved_runs(folder: Path, plan: Plan, progress: Progress) -> Iterator[tuple[Identity, Record]]:
    """Every run of a folder that gave a result, with those of its tuning."""
    for _, record in _replay(folder / JOURNAL, Results(plan), progress, failures=False):
        yield Task.of(plan, record["run"]).identity, record
    for _, key, record in _replay_trials(folder / TRIALS, plan, progress):
        yield key, record


class Journal:
    """Adds to a folder, which no other experiment can use meanwhile. Failed runs are due again."""

    results: Results

    def __init__(self, folder: Path, spec: Spec, plan: Plan, progress: Progress = unwatched) -> None:
        self.trials: dict[Identity, Record] = {}  # the runs of the tuning
        self._folder, self._table = folder, to_table(spec)
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            _lock(stack.enter_context((folder / _LOCK).open("ab")), folder)
            self._resume(plan, progress)
            self.results.notes.commands = {name: shown(words) for name, words in plan.commands.items()}
            self._write_manifest()
            names = (JOURNAL, TRIALS) if self.results.is_tuning else (JOURNAL,)
            self._files = {
                name: stack.enter_context((folder / name).open("ab", buffering=0)) for name in names
            }
            self._open = stack.pop_all()
        self._synced = monotonic()

    def add(self, record: Record) -> None:
        """Writing survives a kill at once, and a power cut after the next `sync`."""
        self._append(JOURNAL, record)
        self.results.add(record)

    def add_trial(self, task: Task, record: Record) -> None:
        if "failure" not in record:
            what = {"instance": task.instance.digest, "parameters": task.parameters, "seed": task.seed}
            self._append(TRIALS, what | {name: value for name, value in record.items() if name != "run"})

    def note(self, machines: Iterable[str], reused: int = 0) -> None:
        notes = self.results.notes
        new = [each for each in machines if each not in notes.machines]
        if new or reused:
            notes.machines, notes.reused = notes.machines + new, notes.reused + reused
            self._write_manifest()

    def record_rounds(self, rounds: Iterable[Round]) -> None:
        """Follow a tuning to its end, and make its winner the plan's last setting."""
        plan, notes = self.results.plan, self.results.notes
        for place, each in enumerate(rounds):
            notes.rounds = [*notes.rounds[:place], each]
            self._write_manifest()
        tuned = replace(plan.settings[-1], parameters=notes.rounds[-1].winner)
        ended = replace(notes, searched=notes.rounds[-1].runs)
        self.results = Results(replace(plan, settings=(*plan.settings[:-1], tuned)), ended)
        self._write_manifest()

    def sync(self, now: bool = False) -> None:
        if now or monotonic() - self._synced >= _SYNC_SECONDS:
            for file in self._files.values():
                with _naming(file):
                    os.fsync(file.fileno())
            self._synced = monotonic()

    def close(self) -> None:
        with self._open:
            self.sync(now=True)

    def _append(self, name: str, record: Record) -> None:
        line = json.dumps(record, separators=(",", ":")).encode() + b"\n"
        with _naming(self._files[name]):
            while line:
                line = line[self._files[name].write(line) :]

    def _write_manifest(self) -> None:
        write_manifest(self._folder, self._table, self.results.plan, self.results.notes)

    def _resume(self, plan: Plan, progress: Progress) -> None:
        folder = self._folder
        if not (folder / MANIFEST).exists():
            for name in (JOURNAL, TRIALS, RUNS_CSV, SUMMARY_CSV, REPORT, TABLES):
                if (folder / name).exists():
                    raise InputError(
                        f"it holds a {name} of something else; choose another folder", file=str(folder)
                    )
            self.results = Results(plan, Notes(SOURCES))
            return
        table, old, notes = read_manifest(folder)
        if all(table.get(key) == self._table.get(key) for key in ("algorithms", "tune")):
            plan = _as_begun(old, plan)
        _refuse(folder, _difference(old, plan))
        self.results = Results(plan, replace(notes, sources=SOURCES if notes.sources == SOURCES else ""))
        kept = {
            JOURNAL: [line for line, _ in _replay(folder / JOURNAL, self.results, progress, failures=False)]
        }
        _refuse(folder, _change(old, self.results))
        if self.results.is_tuning:
            trials = list(_replay_trials(folder / TRIALS, plan, progress))
            kept[TRIALS], self.trials = (
                [each[0] for each in trials],
                {key: record for _, key, record in trials},
            )
        for name, lines in kept.items():
            if (folder / name).exists() and (folder / name).stat().st_size != sum(map(len, lines)):
                write_atomically(folder / name, b"".join(lines))


@contextmanager
def _naming(file: IO[bytes]) -> Iterator[None]:
    """The system does not say which file met a full disk."""
    try:
        yield
    except OSError as error:
        error.filename = file.name
        raise


def _as_begun(old: Plan, plan: Plan) -> Plan:
    """Defaults may have improved since the folder was begun; the rest of its runs must be like the first."""
    current = {each.algorithm: each for each in plan.settings if each.outside}
    plan = replace(plan, settings=tuple(current.get(each.algorithm, each) for each in old.settings))
    if old.tuning and plan.tuning:
        return replace(plan, tuning=replace(old.tuning, instances=plan.tuning.instances))
    return plan


def _lines(path: Path, progress: Progress) -> Iterator[bytes]:
    """A line cut short by a kill is a run that is still due."""
    if path.exists():
        size, read = max(path.stat().st_size, 1), 0
        with path.open("rb") as file:
            for line in file:
                read += len(line)
                progress(min(read / size, 1.0))
                if line.endswith(b"\n"):
                    yield line


def _replay(
    path: Path, results: Results, progress: Progress, failures: bool
) -> Iterator[tuple[bytes, Record]]:
    """Add the sound records, and give each with its line."""
    for line in _lines(path, progress):
        try:
            record = json.loads(line)
            if "failure" in record and not failures:
                continue
            results.add(record)
        except DAMAGE:
            continue
        yield line, record


def _replay_trials(path: Path, plan: Plan, progress: Progress) -> Iterator[tuple[bytes, Identity, Record]]:
    algorithm = plan.settings[0].algorithm
    single = replace(plan, instances=plan.instances[:1], settings=plan.settings[:1], seeds=plan.seeds[:1])
    for line in _lines(path, progress):
        try:
            record = json.loads(line) | {"run": 0}
            parameters = saved_parameters(algorithm, record.pop("parameters"))
            key = identity(str(record.pop("instance")), algorithm, parameters, int(record.pop("seed")))
            Results(single).add(record)  # only to check it
        except DAMAGE:
            continue
        yield line, key, record


def _difference(old: Plan, new: Plan) -> str:
    parts: dict[str, Callable[[Plan], object]] = {
        "settings for tuning": lambda plan: plan.tuning and (plan.tuning.runs, plan.tuning.ranges),
        "instances": lambda plan: [each.name for each in plan.all_instances],
        "algorithms or parameters": lambda plan: [
            (each.algorithm, each.outside or each.parameters) for each in plan.settings
        ],
        "seeds": lambda plan: plan.seeds,
        "budgets": lambda plan: plan.budgets,
        "options for optima": lambda plan: (plan.prove_optima, plan.stop_at_optimum),
    }
    return next((f"its {name} differ" for name, part in parts.items() if part(old) != part(new)), "")


def _change(old: Plan, results: Results) -> str:
    """An instance or a solver that gave no result may have been repaired since."""
    plan = results.plan
    done = results.done.reshape(len(plan.instances), -1, len(plan.settings))
    unused = set(np.flatnonzero(~done.any(axis=(1, 2))).tolist())
    for place, (before, now) in enumerate(zip(old.all_instances, plan.all_instances, strict=True)):
        if before.digest != now.digest and place not in unused:
            return f"{now.name} has changed"
    for place, (earlier, setting) in enumerate(zip(old.settings, plan.settings, strict=True)):
        if earlier.parameters != setting.parameters and done[..., place].any():
            return f"the command, program or memory of {setting.label} has changed"
    return ""


def _refuse(folder: Path, difference: str) -> None:
    if difference:
        cause = f"it holds a different experiment ({difference}); choose another folder"
        raise OtherExperiment(cause, file=str(folder))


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
