"""The runs that one press of Run sets going: started, perhaps stopped, and ended. It knows no widgets."""

import re
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from puzzles.instances import KINDS
from satgui.engine.compiler import compiler
from satgui.lab.past import own_folders, past_experiments
from satgui.lab.report import write_outputs
from solvers.errors import InputError
from solvers.experiments.folder import OtherExperiment
from solvers.experiments.instances import Instance, digest_of
from solvers.experiments.plan import instances_of, make_plan
from solvers.experiments.runner import Experiment
from solvers.experiments.spec import Spec, from_table, to_table
from solvers.experiments.workers import ExperimentError
from solvers.formula import Formula
from solvers.progress import Cancelled, Progress


@dataclass
class Batch:
    """`run` works on a thread of its own, and the window reads the other fields as they fill in."""

    spec: Spec
    folder: Path | None  # by default, one of the window's own that belongs to this experiment
    jobs: int | None
    scheduler: str
    afresh: bool = False  # nothing is taken over
    stopping: bool = False
    experiment: Experiment | None = None
    warnings: list[str] = field(default_factory=list)

    def run(self, progress: Progress) -> None:
        def watch(share: float | None) -> None:
            progress(share)
            if self.stopping:
                raise Cancelled

        with suppress(Cancelled):
            folder, experiment = self._open(watch)
            self.folder, self.experiment = folder, experiment
            with closing(experiment):
                for grid in self.spec.grids:
                    if not (self.scheduler or grid.outside):  # or each worker would compile the same kernels
                        compiler.wait(grid.algorithm, watch)
                try:
                    experiment.run(self.jobs, self.scheduler or None, watch, self.warnings.append)
                except ExperimentError as error:
                    raise InputError(str(error)) from None
                write_outputs(folder, to_table(self.spec), experiment.results, progress)

    def _open(self, progress: Progress) -> tuple[Path, Experiment]:
        """A folder that holds another experiment is left as it is, and the next name beside it is tried."""
        first = self.folder or self._own_folder(progress)
        earlier = [] if self.afresh else [each.folder for each in past_experiments(progress)]
        folders = (first.with_name(f"{first.name}-{number}") for number in count(2))
        folder = first
        while True:
            try:
                return folder, Experiment(self.spec, folder, progress, earlier)
            except OtherExperiment:
                earlier, folder = [*dict.fromkeys([folder, *earlier])], next(folders)

    def _own_folder(self, progress: Progress) -> Path:
        """Named after what is run, so that running it again resumes and an edit starts another."""
        plan, home = make_plan(self.spec, progress), own_folders()
        stem = re.sub(r"\W+", "-", self.spec.name.lower())[:40].strip("-") or "experiment"
        stem += f"-{digest_of(plan)[:8]}"
        attempt = 1
        while (home / f"{stem}-{attempt + 1}").exists():
            attempt += 1
        if self.afresh and (home / stem).exists():
            attempt += 1
        return home / (stem if attempt == 1 else f"{stem}-{attempt}")


def formula_of(instance: Instance, table: dict[str, Any], progress: Progress) -> Formula:
    """An instance of results that were opened from disk must first be found again."""
    if instance.recipe is None:
        instances = instances_of(from_table(table, KINDS), progress)
        found = next((each for each in instances if each.name == instance.name), None)
        if found is None or found.digest != instance.digest:
            raise InputError(f"{instance.name} has {'changed' if found else 'gone'} since the experiment ran")
        instance = found
    return instance.formula()
