"""The algorithms. Each line names a module that holds an `Algorithm` under that name in capitals."""

from importlib import import_module

from solvers.algorithm import Algorithm
from solvers.errors import ParameterError
from solvers.formula import Formula
from solvers.search import Search

MODULES = {
    "annealing": "solvers.local.annealing",
    "tabu": "solvers.local.tabu",
    "gsat": "solvers.local.gsat",
    "walksat": "solvers.local.walksat",
    "probsat": "solvers.local.probsat",
    "weighting": "solvers.local.weighting",
    "dpll": "solvers.cdcl.algorithms",
    "cdcl": "solvers.cdcl.algorithms",
    "sid": "solvers.survey.algorithms",
    "bsp": "solvers.survey.algorithms",
}
NAMES = tuple(MODULES)
DEFAULT = "cdcl"


def algorithm(name: str) -> Algorithm:
    if name not in MODULES:
        raise ParameterError(f"there is no algorithm {name!r}; choose from {', '.join(NAMES)}")
    return getattr(import_module(MODULES[name]), name.upper())


def start(
    formula: Formula, name: str = DEFAULT, *, seed: int = 1, preset: str = "default", **parameters: object
) -> Search:
    """A search of the formula by the named algorithm, standing at step 0."""
    chosen = algorithm(name)
    return Search(formula, chosen, chosen.settings(preset, parameters), seed)
