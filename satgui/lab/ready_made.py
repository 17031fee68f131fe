"""The experiments that ship with the program, each in a quick and a full size."""

from dataclasses import replace
from pathlib import Path

from puzzles.instances import KINDS
from satgui.bundled import asset
from solvers.experiments.instances import FORMULAS, Family
from solvers.experiments.spec import Spec
from solvers.experiments.spec_file import read_spec

TITLES = {
    "annealing-presets": "Annealing presets",
    "tabu-grid": "Tabu parameter grid",
    "walksat-sudoku": "WalkSAT variants and Sudoku encodings",
    "branching": "Branching heuristics",
    "survey": "SID and BSP",
    "phase-transition": "3-SAT phase transition",
    "tuning": "Tuning annealing",
}
SIZES = ("quick", "full")
_QUICK_COUNT = 5


def ready_made(name: str, size: str, folder: Path | None = None) -> Spec:
    """With a folder, its files take the place of the generated instances."""
    spec = read_spec(asset(f"experiments/{name}-{size}.toml"), KINDS)
    if folder is None:
        return spec
    first = spec.families[0]
    kind = FORMULAS if first.kind.path == "never" else first.kind
    sweep = {each.name: first.sweep[each.name] for each in kind.parameters if each.name in first.sweep}
    family = Family(kind, str(folder), _QUICK_COUNT if size == "quick" and not spec.tune else None, sweep)
    return replace(spec, families=(family,), name=f"{spec.name} on {folder.name}", description="")
