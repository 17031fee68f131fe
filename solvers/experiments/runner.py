"""Running an experiment: hand out the runs that are due, and record each as it comes back."""

import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Any

import numpy as np

from solvers.experiments.cluster import Cluster
from solvers.experiments.folder import Journal
from solvers.experiments.instances import KINDS, Kind
from solvers.experiments.plan import Plan, make_plan
from solvers.experiments.pool import Pool, cores
from solvers.experiments.results import Results
from solvers.experiments.spec import Spec, from_table
from solvers.experiments.trial import Task
from solvers.experiments.workers import Death, Workers
from solvers.progress import Progress, unwatched

_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Standing:
    """How far an experiment has come."""

    finished: int
    total: int
    failed: int
    workers: int
    seconds_left: float | None  # unknown until a few runs have ended


class Experiment:
    """Holds its folder from construction until `close`. Other threads may read `results` and `standing`."""

    def __init__(self, spec: Spec, folder: Path, progress: Progress = unwatched) -> None:
        self._journal = Journal(folder, spec, make_plan(spec, progress), progress)
        self.results = self._journal.results
        self.plan = self.results.plan
        self.resumed = self.results.finished
        self._workers = 0
        self._first: tuple[float, int] | None = None  # when the first run ended, and how many had by then

    def standing(self) -> Standing:
        finished, total, left = self.results.finished, self.plan.runs, None
        if self._first and finished - self._first[1] >= max(self._workers, 2):
            left = (total - finished) * (monotonic() - self._first[0]) / (finished - self._first[1])
        return Standing(finished, total, len(self.results.failures), self._workers, left)

    def run(
        self,
        jobs: int | None = None,
        scheduler: str | None = None,
        progress: Progress = unwatched,
        warn: Callable[[str], None] = lambda _: None,
    ) -> None:
        """Do the runs that are due. `warn` hears of dead workers, and once of each cause of failure."""
        due = self.plan.runs - self.results.finished
        if due:
            with closing(Cluster(scheduler) if scheduler else Pool(min(jobs or cores(), due))) as workers:
                self._drive(workers, progress, warn)

    def close(self) -> None:
        self._journal.close()

    def _drive(self, workers: Workers, progress: Progress, warn: Callable[[str], None]) -> None:
        plan, results = self.plan, self.results
        tasks, causes = _tasks(plan, np.flatnonzero(~results.done)), set()
        while results.finished < plan.runs:
            while workers.has_room() and (task := next(tasks, None)):
                workers.submit(task)
            for news in workers.collect(_POLL_SECONDS):
                if isinstance(news, Death):
                    during = "" if news.run is None else f" during {plan.describe(news.run)}"
                    warn(f"a worker died ({news.cause}){during}")
                    continue
                self._journal.add(news)
                self._first = self._first or (monotonic(), results.finished)
                cause = (plan.places(news["run"])[0], news.get("failure"))
                if "failure" in news and cause not in causes:
                    causes.add(cause)
                    warn(f"{plan.describe(news['run'])} failed: {news['failure']}")
            self._journal.sync()
            self._workers = workers.count
            progress(results.finished / plan.runs)


def run_experiment(
    table: Mapping[str, Any],
    folder: Path | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    kinds: Sequence[Kind] = KINDS,
    warn: Callable[[str], None] = print,
) -> Results:
    """Run a spec that is given as a dictionary. Without a folder, nothing is kept on disk.

    results = run_experiment({
        "instances": [{"path": "wuf50-218-Q", "count": 20}, {"variables": 50, "ratio": [4, 4.2]}],
        "algorithms": [{"name": "tabu", "preset": "classic", "parameters": {"tenure": ["n", "n^2"]}}],
        "seeds": 3, "seconds": 0.25, "stop_at_optimum": True,
    }, jobs=1)
    summarise(results, ["set", "tenure"]).dictionaries()  # or results.dictionaries(), for each run
    """
    spec = from_table(table, kinds)
    with tempfile.TemporaryDirectory() as scratch, closing(Experiment(spec, folder or Path(scratch))) as lab:
        lab.run(jobs, scheduler, warn=warn)
        return lab.results


def _tasks(plan: Plan, runs: Any) -> Iterator[Task]:
    for run in map(int, runs):
        instance, setting, seed = plan.places(run)
        yield Task(
            run,
            plan.instances[instance],
            plan.settings[setting].algorithm,
            plan.settings[setting].parameters,
            plan.seeds[seed],
            plan.budgets,
            plan.prove_optima,
            plan.stop_at_optimum,
        )
