"""The experiments that the window has run or opened. They are listed, and their runs are taken over."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from satgui.ui.preferences import home, preferences
from solvers.errors import InputError
from solvers.experiments.folder import JOURNAL
from solvers.experiments.manifest import MANIFEST, read_manifest
from solvers.experiments.plan import Plan
from solvers.progress import Progress
from solvers.wording import listed

_MOST_REMEMBERED = 100


@dataclass(frozen=True)
class Past:
    folder: Path
    name: str
    contents: str
    finished: int
    runs: int
    changed: float  # seconds since the epoch


def own_folders() -> Path:
    return home() / "experiments"


def remember(folder: Path) -> None:
    if folder.parent != own_folders():
        names = dict.fromkeys([str(folder.absolute()), *_remembered()])
        preferences().set("experiments", list(names)[:_MOST_REMEMBERED])


def past_experiments(progress: Progress) -> list[Past]:
    """The latest first. A folder that has gone, or is damaged, is left out."""
    found = []
    for folder in {*map(Path, _remembered()), *(each.parent for each in own_folders().glob(f"*/{MANIFEST}"))}:
        progress(None)
        with suppress(InputError, OSError):
            table, plan, _ = read_manifest(folder)
            with (folder / JOURNAL).open("rb") as journal:
                finished, changed = sum(1 for _ in journal), os.fstat(journal.fileno()).st_mtime
            name = str(table.get("name") or "Experiment")
            found.append(Past(folder, name, _contents(plan), min(finished, plan.runs), plan.runs, changed))
    return sorted(found, key=lambda each: each.changed, reverse=True)


def _remembered() -> list[str]:
    return [name for name in preferences().get("experiments", list[object]()) if isinstance(name, str)]


def _contents(plan: Plan) -> str:
    algorithms = listed(list(dict.fromkeys(each.algorithm for each in plan.settings)), most=3)
    sets = listed(list(dict.fromkeys(str(each.factors.get("set")) for each in plan.instances)), most=2)
    return f"tuning {algorithms} on {sets}" if plan.tuning else f"{algorithms} on {sets}"
