"""The parameters of CDCL."""

from solvers.cdcl.state import BRANCHING
from solvers.parameters import Choice, Condition, Integer, Real, Switch

_VSIDS = {"branching": ("vsids",)}
_BY_PHASE = {"branching": ("vsids", "ordered", "frequent")}
_SAVING_PHASES = {"phase_saving": (True,), **_BY_PHASE}
_HARD, _WEIGHTS = "Hard searches", "With weights"


def _technique(name: str, description: str, when: Condition | None = None) -> Switch:
    return Switch(name, True, description, when={"simplification": (True,), **(when or {})}, section=_HARD)


def _heuristic(name: str, description: str, when: Condition) -> Switch:
    return Switch(name, True, description, when=when, released=False, section=_HARD)


BRANCHING_RULE = Choice(
    "branching",
    "vsids",
    "Which variable to decide. vsids: the most active in recent conflicts. ordered: the lowest. random: any. "
    "frequent: the one in most clauses of three literals. dlis: the literal in most clauses not yet true.",
    BRANCHING,
)
PARAMETERS = (
    BRANCHING_RULE,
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
        when=_SAVING_PHASES,
    ),
    Switch(
        "lookahead",
        True,
        "With weights: look ahead for weight that is certain to be lost.",
        section=_WEIGHTS,
        needs="weights",
    ),
    Choice(
        "bounding",
        "both",
        "With weights, how to prove the optimum. branching: branch and bound, which rules out all that is "
        "no better than the best model. cores: raise a bound by sets of soft clauses that conflict.",
        ("both", "branching", "cores"),
        released="branching",
        section=_WEIGHTS,
        needs="weights",
    ),
    Switch(
        "improving",
        True,
        "With weights: on the side, look for better models by local search and near the best one.",
        released=False,
        section=_WEIGHTS,
        needs="weights",
    ),
    Switch("minimisation", True, "Drop the literals of a learned clause that the others imply."),
    Switch("restarts", True, "Now and then undo all decisions, keeping what was learned."),
    Switch("deletion", True, "Now and then delete the worse part of the learned clauses."),
    Integer(
        "hard_after",
        1000,
        "The conflicts after which a search counts as hard, and all below begins; fewer if they take long. "
        "It also scales the schedules. With 0, the formula is simplified before the first decision.",
        0,
        10**9,
        section=_HARD,
    ),
    _heuristic("simplification", "Now and then make the formula smaller, by the techniques below.", {}),
    _technique(
        "lucky_phases", "Try making the variables all true or all false, with propagation.", _BY_PHASE
    ),
    _technique("congruence", "Find the gates of a circuit, and equate those with equal inputs."),
    _technique("equivalence", "Let one literal stand for all that two-literal clauses make equal to it."),
    _technique("parity", "Find parity constraints, and solve them by Gaussian elimination."),
    _technique("probing", "Fix a literal if propagating its opposite ends in a conflict."),
    _technique("vivification", "Shorten a clause if making some of its literals false ends in a conflict."),
    _technique("subsumption", "Remove clauses that contain others, and shorten those that nearly do."),
    _technique("elimination", "Replace a variable's clauses by their resolvents, if those are few."),
    _heuristic(
        "queue",
        "In the focused mode, decide the variable that was in a conflict last, and restart sooner.",
        {"restarts": (True,), **_VSIDS},
    ),
    _heuristic(
        "rephasing",
        "Now and then take other phases: the best so far, a local search's, all true or all false.",
        {"restarts": (True,), **_SAVING_PHASES},
    ),
    _heuristic(
        "tiers", "Keep learned clauses by how their glue compares with those in use.", {"deletion": (True,)}
    ),
    _heuristic(
        "shrinking", "Replace a learned clause's literals of one level by one.", {"minimisation": (True,)}
    ),
    _heuristic(
        "side_searches",
        "Without weights: give WalkSAT and clause weighting turns on the side, and follow a model of theirs.",
        {"walking": (True,), **_SAVING_PHASES},
    ),
    _heuristic("saved_position", "In a long clause, look for a new watch from where the last was found.", {}),
)
