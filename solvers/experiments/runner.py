"""Running an experiment: take over what is done already, hand out the rest, and record each as it ends."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from time import monotonic
from typing import Any

import numpy as np

from solvers.experiments.cluster import Cluster
from solvers.experiments.folder import Journal
from solvers.experiments.instances import KINDS, Kind
from solvers.experiments.machine import cores
from solvers.experiments.outside import NO_ANSWER, WRONG
from solvers.experiments.plan import Plan, make_plan
from solvers.experiments.pool import Pool
from solvers.experiments.results import Results
from solvers.experiments.reuse import Earlier
from solvers.experiments.spec import Spec, from_table
from solvers.experiments.trial import Record, Task
from solvers.experiments.tuning import Trial, Tuner
from solvers.experiments.workers import Death, Workers
from solvers.progress import Progress, unwatched

_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Standing:
    """How far an experiment has come, with the runs of its tuning."""

    finished: int
    total: int
    failed: int
    workers: int = 0
    seconds_left: float | None = None  # unknown until a few runs have ended

    @staticmethod
    def of(results: Results, trials: int | None = None) -> "Standing":
        """`trials` are the runs of an unfinished tuning so far; by default, those of its whole rounds."""
        searched = budget = results.notes.searched
        if results.is_tuning and results.plan.tuning:
            searched = (
                max((each.runs for each in results.notes.rounds), default=0) if trials is None else trials
            )
            budget = max(results.plan.tuning.runs, searched)
        return Standing(searched + results.finished, budget + results.plan.runs, len(results.failures))


class Experiment:
    """Holds its folder from construction until `close`. Other threads may read `results` and `standing`."""

    def __init__(
        self, spec: Spec, folder: Path, progress: Progress = unwatched, reuse: Sequence[Path] = ()
    ) -> None:
        plan = make_plan(spec, progress)
        self._earlier = Earlier(reuse, plan, progress)
        self._journal = Journal(folder, spec, plan, progress)
        self._workers: Workers | None = None
        self._worker_count = self._performed = 0
        self._began = 0.0  # when the first run ended
        self._searched = len(self._journal.trials)
        self.resumed = self.standing().finished
        self.reused = 0
        try:
            if not self.results.is_tuning:
                self._take_over(self._due(), self._journal.add, progress)
        except BaseException:
            self.close()
            raise

    @property
    def results(self) -> Results:
        """They are replaced when tuning has chosen its setting."""
        return self._journal.results

    @property
    def plan(self) -> Plan:
        return self.results.plan

    def standing(self) -> Standing:
        standing, left = Standing.of(self.results, self._searched), None
        if self._performed > max(self._worker_count, 2):
            left = (standing.total - standing.finished) * (monotonic() - self._began) / (self._performed - 1)
        return replace(standing, workers=self._worker_count, seconds_left=left)

    def run(
        self,
        jobs: int | None = None,
        scheduler: str | None = None,
        progress: Progress = unwatched,
        warn: Callable[[str], None] = lambda _: None,
    ) -> None:
        """Do the runs that are due. `warn` hears of dead workers, and once of each kind of trouble."""
        troubles: set[object] = set()

        def perform(tasks: Iterable[Task], keep: Callable[[Record], None]) -> None:
            for task, news in self._news(iter(tasks), start, progress):
                if isinstance(news, Death):
                    warn(f"a worker died ({news.cause})" + (f" during {task}" if task else ""))
                elif task:
                    keep(news)
                    kind, words = _trouble(task, news)
                    if words and kind not in troubles:
                        troubles.add(kind)
                        warn(f"{task} {words}")

        def start() -> Workers:
            due = self.standing().total - self.standing().finished
            workers = Cluster(scheduler) if scheduler else Pool(max(min(jobs or cores(), due), 1))
            return stack.enter_context(closing(workers))

        self._workers = None
        with ExitStack() as stack:
            if self.results.is_tuning:
                self._tune(perform, progress)
                self._take_over(self._due(), self._journal.add, progress)
            perform(self._due(), self._journal.add)

    def close(self) -> None:
        self._journal.close()

    def _due(self) -> Iterator[Task]:
        return (Task.of(self.plan, int(run)) for run in np.flatnonzero(~self.results.done))

    def _take_over(self, tasks: Iterable[Task], keep: Callable[[Record], None], progress: Progress) -> None:
        before = self.reused
        try:
            for task in tasks if self._earlier else ():
                progress(None)
                if record := self._earlier.find(task):
                    keep(record)
                    self.reused += 1
        finally:
            self._journal.note(self._earlier.machines, self.reused - before)

    def _tune(
        self, perform: Callable[[Iterable[Task], Callable[[Record], None]], None], progress: Progress
    ) -> None:
        journal, model = self._journal, replace(Task.of(self.plan, 0), label="tuning")
        numbers = count(self.plan.runs)

        def race(trials: Sequence[Trial]) -> list[Record]:
            tasks = {
                run: replace(model, run=run, instance=instance, parameters=settings, seed=seed)
                for (instance, settings, seed), run in zip(trials, numbers, strict=False)
            }
            records = {run: journal.trials.get(task.identity) for run, task in tasks.items()}

            def keep(record: Record) -> None:
                records[record["run"]] = record
                journal.add_trial(tasks[record["run"]], record)
                self._searched += 1

            self._take_over([task for run, task in tasks.items() if not records[run]], keep, progress)
            perform([task for run, task in tasks.items() if not records[run]], keep)
            return list(filter(None, records.values()))

        journal.record_rounds(Tuner(self.plan, race).rounds())

    def _news(
        self, tasks: Iterator[Task], start: Callable[[], Workers], progress: Progress
    ) -> Iterator[tuple[Task | None, Record | Death]]:
        """Until each task has come back. Workers are started only once there is something to do."""
        waiting, under_way = next(tasks, None), dict[int, Task]()
        while waiting or under_way:
            workers = self._workers = self._workers or start()
            while waiting and workers.has_room():
                workers.submit(under_way.setdefault(waiting.run, waiting))
                waiting = next(tasks, None)
            for news in workers.collect(_POLL_SECONDS):
                if isinstance(news, Death):
                    yield (None if news.run is None else under_way[news.run]), news
                else:
                    self._journal.note(workers.machines)
                    self._began, self._performed = self._began or monotonic(), self._performed + 1
                    yield under_way.pop(news["run"]), news
            self._journal.sync()
            self._worker_count, standing = workers.count, self.standing()
            progress(standing.finished / standing.total)


def run_experiment(
    table: Mapping[str, Any],
    folder: Path | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    kinds: Sequence[Kind] = KINDS,
    warn: Callable[[str], None] = print,
    reuse: Sequence[Path] = (),
    commands: Mapping[str, str] | None = None,
) -> Results:
    """Run a spec that is given as a dictionary. Without a folder, nothing is kept on disk.

    results = run_experiment({
        "instances": [{"path": "wuf50-218-Q", "count": 20}, {"variables": 50, "ratio": [4, 4.2]}],
        "algorithms": [{"name": "tabu", "parameters": {"tenure": ["n", "n^2"]}}, {"solver": "mine"}],
        "seeds": 3, "seconds": 0.25, "stop_at_optimum": True,
    }, jobs=1, commands={"mine": "./solver {file}"})
    summarise(results, ["set", "tenure"]).dictionaries()  # or results.dictionaries(), for each run
    """
    spec = replace(from_table(table, kinds), commands=commands or {})
    with (
        tempfile.TemporaryDirectory() as scratch,
        closing(Experiment(spec, folder or Path(scratch), reuse=reuse)) as lab,
    ):
        lab.run(jobs, scheduler, warn=warn)
        return lab.results


def _trouble(task: Task, record: Record) -> tuple[object, str]:
    """What kind it is, and what to say of it; no words for a run that went well."""
    if "failure" in record:
        return (None if task.command else task.instance, record["failure"]), f"failed: {record['failure']}"
    for report in record["reports"]:
        if report["status"] == WRONG:
            return (task.label, WRONG), f"gave a wrong answer. {report['reason']}"
        if report.get("reason", "").startswith(NO_ANSWER):
            return (task.label, NO_ANSWER), f"gave no answer. {report['reason']}"
    return None, ""
