"""How CDCL and DPLL declare themselves."""

from dataclasses import replace

from solvers.algorithm import BEST_WEIGHT, RESTARTS, SATISFIED, WEIGHT, Algorithm, Preset, Series
from solvers.cdcl.parameters import BRANCHING_RULE, PARAMETERS
from solvers.cdcl.pseudocode import CDCL_LINES, DPLL_LINES
from solvers.cdcl.stepper import CompleteSearch
from solvers.formula import Formula
from solvers.parameters import Settings, Switch
from solvers.trace import Event

_SIMPLIFYING = {"simplification": (True,)}
_EVENTS = Event.IMPROVEMENT | Event.CONFLICT | Event.DECISION


class _OfTrail(Series):
    """Cores alone leave the trail empty. Beside them, its cost would dwarf the gap that they close."""

    def applies(self, formula: Formula, settings: Settings) -> bool:
        bounding = "branching" if formula.weights is None else settings.get("bounding", "branching")
        would_dwarf = bounding == "both" and self.plot == WEIGHT.plot and formula.soft is not None
        return super().applies(formula, settings) and bounding != "cores" and not would_dwarf


# In the order of `solvers.cdcl.plots`.
_SERIES = (
    SATISFIED,
    _OfTrail("trail", "Assigned", "Trail size"),
    _OfTrail("level", "Decision level", "Level"),
    _OfTrail("backjump", "After backjump", "Level"),
    _OfTrail("learned_size", "Size", "Learned clauses"),
    _OfTrail("glue", "Glue", "Learned clauses"),
    _OfTrail(**vars(WEIGHT)),
    BEST_WEIGHT,
    replace(RESTARTS, when={"restarts": (True,)}),
    Series("clauses_left", "Clauses", "Simplified formula", when=_SIMPLIFYING, late=True),
    Series("variables_left", "Free variables", "Simplified formula", when=_SIMPLIFYING, late=True),
)
_BOUND = Series("bound", "Bound", WEIGHT.plot, "best", weighted=True, when={"bounding": ("both", "cores")})
_NEVER = {"branching": ()}  # DPLL learns nothing, but its series keep their places


def _stepper(formula: Formula, settings: Settings, seed: int) -> CompleteSearch:
    if formula.weights is None or (settings["bounding"] == "branching" and not settings["improving"]):
        return CompleteSearch(formula, settings, seed)
    from solvers.maxsat.stepper import Optimiser  # its kernels take a while to import

    return Optimiser(formula, settings, seed, CDCL.series.index(_BOUND))


CDCL = Algorithm(
    name="cdcl",
    title="CDCL",
    description=(
        "Conflict-driven clause learning. It decides a variable, propagates what the clauses then force, and "
        "turns each conflict into a new clause that rules out its cause for good. It finds a model or proves "
        "that there is none; with weights, it goes on until it has proved the optimum."
    ),
    pseudocode=tuple(CDCL_LINES.values()),
    parameters=PARAMETERS,
    presets={
        "default": Preset("Every technique switched on."),
        "classic": Preset(
            "Plain first-UIP learning, with every other technique switched off.",
            {
                each.name: False
                for each in PARAMETERS
                if isinstance(each, Switch) and "simplification" not in each.when
            }
            | {"bounding": "branching"},
        ),
        "core-guided": Preset(
            "With weights: cores alone, so that every step is one of theirs.",
            {"bounding": "cores", "improving": False},
        ),
    },
    series=(*_SERIES, _BOUND),
    events=_EVENTS | Event.RESTART,
    stepper=_stepper,
    complete=True,
    what_if="Decide",
)

DPLL = Algorithm(
    name="dpll",
    title="DPLL",
    description=(
        "Backtracking with unit propagation. It decides a variable, propagates what the clauses then force, "
        "and on a conflict tries the other value of its latest decision. It is CDCL without learning, so it "
        "can meet the same conflict again and again."
    ),
    pseudocode=tuple(DPLL_LINES.values()),
    parameters=(replace(BRANCHING_RULE, default="dlis"),),
    presets={
        "default": Preset("Decides the literal that satisfies the most clauses."),
        "classic": Preset("Decides the variables in order, true first.", {"branching": "ordered"}),
    },
    series=(
        *_SERIES[:3],
        replace(_SERIES[3], label="After backtrack"),
        *(replace(series, when=_NEVER) for series in _SERIES[4:6]),
        *_SERIES[6:8],
    ),
    events=_EVENTS,
    stepper=CompleteSearch,
    complete=True,
    what_if="Decide",
)
