"""The runs that one press of Run sets going: started, perhaps stopped, and ended. It knows no widgets."""

import re
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from puzzles.instances import KINDS
from satgui.engine.compiler import compiler
from solvers.errors import InputError
from solvers.experiments.export import write_tables
from solvers.experiments.instances import Instance, digest_of
from solvers.experiments.plan import make_plan
from solvers.experiments.runner import Experiment
from solvers.experiments.spec import Spec, from_table
from solvers.experiments.workers import ExperimentError
from solvers.formula import Formula
from solvers.progress import Cancelled, Progress


@dataclass
class Batch:
    """`run` works on a thread of its own, and the window reads the other fields as they fill in."""

    spec: Spec
    folder: Path | None  # by default, one under `home` that belongs to this experiment
    home: Path
    jobs: int | None
    scheduler: str
    afresh: bool = False
    stopping: bool = False
    experiment: Experiment | None = None
    warnings: list[str] = field(default_factory=list)

    def run(self, progress: Progress) -> None:
        def watch(share: float | None) -> None:
            progress(share)
            if self.stopping:
                raise Cancelled

        with suppress(Cancelled):
            self.folder = self.folder or self._own_folder(watch)
            with closing(Experiment(self.spec, self.folder, watch)) as self.experiment:
                if not self.scheduler:  # or each worker would compile the same kernels again
                    for grid in self.spec.grids:
                        compiler.wait(grid.algorithm, watch)
                try:
                    self.experiment.run(self.jobs, self.scheduler or None, watch, self.warnings.append)
                except ExperimentError as error:
                    raise InputError(str(error)) from None
                write_tables(self.folder, self.experiment.results, watch)

    def _own_folder(self, progress: Progress) -> Path:
        """Named after what is run, so that running it again resumes and an edit starts anew."""
        plan = make_plan(self.spec, progress)
        stem = re.sub(r"\W+", "-", self.spec.name.lower())[:40].strip("-") or "experiment"
        stem += f"-{digest_of(plan)[:8]}"
        attempt = 1
        while (self.home / f"{stem}-{attempt + 1}").exists():
            attempt += 1
        attempt += self.afresh
        return self.home / (stem if attempt == 1 else f"{stem}-{attempt}")


def formula_of(instance: Instance, table: dict[str, Any], progress: Progress) -> Formula:
    """An instance of results that were opened from disk must first be found again."""
    if instance.recipe is None:
        instances = make_plan(from_table(table, KINDS), progress).instances
        found = next((each for each in instances if each.name == instance.name), None)
        if found is None or found.digest != instance.digest:
            raise InputError(f"{instance.name} has {'changed' if found else 'gone'} since the experiment ran")
        instance = found
    return instance.formula()
