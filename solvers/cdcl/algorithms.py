"""How CDCL and DPLL declare themselves."""

from dataclasses import replace

from solvers.algorithm import BEST_WEIGHT, RESTARTS, SATISFIED, WEIGHT, Algorithm, Preset, Series
from solvers.cdcl.pseudocode import CDCL_LINES, DPLL_LINES
from solvers.cdcl.state import BRANCHING
from solvers.cdcl.stepper import CompleteSearch
from solvers.parameters import Choice, Real, Switch
from solvers.trace import Event

_BRANCHING = Choice(
    "branching",
    "vsids",
    "Which variable to decide. vsids: the most active in recent conflicts. ordered: the lowest. random: any. "
    "frequent: the one in most clauses of three literals. dlis: the literal in most clauses not yet true.",
    BRANCHING,
)
_VSIDS = {"branching": ("vsids",)}
_BY_PHASE = {"branching": ("vsids", "ordered", "frequent")}
_EVENTS = Event.IMPROVEMENT | Event.CONFLICT | Event.DECISION

# In the order of `solvers.cdcl.plots`.
_SERIES = (
    SATISFIED,
    Series("trail", "Assigned", "Trail size"),
    Series("level", "Decision level", "Level"),
    Series("backjump", "After backjump", "Level"),
    Series("learned_size", "Size", "Learned clauses"),
    Series("glue", "Glue", "Learned clauses"),
    WEIGHT,
    BEST_WEIGHT,
    replace(RESTARTS, when={"restarts": (True,)}),
)
_NEVER = {"branching": ()}  # DPLL learns nothing, but its series keep their places

CDCL = Algorithm(
    name="cdcl",
    title="CDCL",
    description=(
        "Conflict-driven clause learning. It decides a variable, propagates what the clauses then force, and "
        "turns each conflict into a new clause that rules out its cause for good. It finds a model or proves "
        "that there is none; with weights, it goes on until it has proved the optimum."
    ),
    pseudocode=tuple(CDCL_LINES.values()),
    parameters=(
        _BRANCHING,
        Real(
            "decay",
            0.95,
            "The share of its activity that a variable keeps at each conflict. Long runs raise it at times.",
            0.5,
            1,
            when=_VSIDS,
        ),
        Real("noise", 0.0, "The share of decisions that are made at random.", 0, 1),
        Switch("phase_saving", True, "Give a decided variable the value that it had before.", when=_BY_PHASE),
        Switch(
            "walking",
            True,
            "Now and then run a short local search, and follow it if it satisfies every clause.",
            when={"phase_saving": (True,), **_BY_PHASE},
        ),
        Switch("lookahead", True, "With weights: look ahead for weight that is certain to be lost."),
        Switch("minimisation", True, "Drop the literals of a learned clause that the others imply."),
        Switch("restarts", True, "Now and then undo all decisions, keeping what was learned."),
        Switch(
            "deletion",
            True,
            "Now and then delete the worse half of the learned clauses.",
        ),
    ),
    presets={
        "default": Preset("Every technique switched on."),
        "classic": Preset(
            "Plain first-UIP learning, with every other technique switched off.",
            dict.fromkeys(
                ("phase_saving", "walking", "lookahead", "minimisation", "restarts", "deletion"), False
            ),
        ),
    },
    series=_SERIES,
    events=_EVENTS | Event.RESTART,
    stepper=CompleteSearch,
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
    parameters=(replace(_BRANCHING, default="dlis"),),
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
