"""The declarations of SID and BSP."""

from solvers.algorithm import SATISFIED, Algorithm, Preset, Series
from solvers.parameters import Choice, Expression, Integer, Parameter, Real, Switch
from solvers.survey.pseudocode import pseudocode
from solvers.survey.stepper import SurveyStepper
from solvers.trace import Event

_SERIES = (
    Series("change", "Largest change", "Convergence", logarithmic=True),
    Series("epsilon", "ε", "Convergence", "best", logarithmic=True),
    Series("complexity", "Complexity per variable"),
    Series("free", "Free variables"),
    Series("ratio", "Clauses per free variable"),
    SATISFIED,
    Series("hand_overs", "Hand-overs", style="marks"),
)
_EVENTS = Event.DECISION | Event.CONFLICT | Event.IMPROVEMENT | Event.RESTART
_N = "n is the number of variables."
_SCOPE = "It is made for large random formulas near the threshold, and it ignores weights."


def _parameters(fraction: float, *own: Parameter) -> tuple[Parameter, ...]:
    return (
        Real(
            "fraction",
            fraction,
            "The share of the free variables that one move takes (at least one). Less is slower but safer.",
            0,
            1,
        ),
        *own,
        Real("epsilon", 0.01, "The surveys have converged when none moves this much in a sweep.", 1e-12, 1),
        Integer("sweeps", 1000, "The surveys have failed if they do not converge in this many.", 1, 10**9),
        Choice("order", "fixed", "The order in which a sweep visits the clauses.", ("fixed", "shuffled")),
        Real("trivial", 0.01, "WalkSAT takes over when the mean of max(W+, W−) is below this.", 0, 1),
        Real("noise", 0.5, "WalkSAT's chance of a random move on the remainder.", 0, 1),
        Expression("flips", "2000n", f"WalkSAT gives up on the remainder after this many. {_N}"),
        Switch(
            "fallback",
            True,
            "On a failure, drop every guess and hand the whole formula to WalkSAT, instead of giving up.",
        ),
        Expression(
            "fallback_flips",
            "200000 sqrt n",
            f"WalkSAT gives up on the whole formula after this many. {_N}",
            when={"fallback": (True,)},
        ),
    )


SID = Algorithm(
    name="sid",
    title="Survey-inspired decimation",
    description=(
        "Clauses and variables exchange surveys to estimate which variables are frozen in most "
        "clusters of models. The most biased are fixed, the surveys settle again, and WalkSAT finishes the "
        f"easy formula that remains. {_SCOPE}"
    ),
    pseudocode=tuple(pseudocode(backtracking=False).values()),
    parameters=_parameters(0.01),
    presets={
        "default": Preset("Fixes 1% at a time, and falls back on WalkSAT if the surveys fail."),
        "classic": Preset(
            "As published: tighter convergence, shuffled sweeps, and no fallback.",
            {"epsilon": 0.001, "order": "shuffled", "fallback": False},
        ),
        "careful": Preset(
            "Fixes 0.125% at a time, for formulas close to the threshold.", {"fraction": 0.00125}
        ),
    },
    series=_SERIES,
    events=_EVENTS,
    stepper=SurveyStepper,
    uses_weights=False,
    what_if="Fix",
)

BSP = Algorithm(
    name="bsp",
    title="Backtracking surveys",
    description=(
        "Backtracking survey propagation (BSP) can change its mind: some moves release the variables that "
        f"the surveys now support least. It is slower than SID, but gets closer to the threshold. {_SCOPE}"
    ),
    pseudocode=tuple(pseudocode(backtracking=True).values()),
    parameters=_parameters(
        0.01,
        Real(
            "r",
            0.9,
            "Releases for each fix, so a move releases with chance r / (1 + r). "
            "0 is SID, and the cost grows as (1 + r) / (1 − r).",
            0,
            0.99,
        ),
    ),
    presets={
        "default": Preset("Moves 1% at a time, with nine releases for ten fixes."),
        "classic": Preset(
            "As published: moves 0.1% at a time, with no fallback.", {"fraction": 0.001, "fallback": False}
        ),
        "quick": Preset("One release for two fixes, at about three times the cost of SID.", {"r": 0.5}),
    },
    series=_SERIES,
    events=_EVENTS,
    stepper=SurveyStepper,
    uses_weights=False,
    what_if="Fix",
)
