"""Dynamic clause weighting: descend, and at a local minimum make the false clauses count for more.

The scheme is PAWS (Thornton and others, 2004). Weights on variables follow the idea of SATLike and
NuWLS. A formula with soft clauses has a search of its own, in `soft_kernel`.
"""

from typing import Any, NamedTuple

import numpy as np

from solvers.algorithm import Algorithm, Preset, Series
from solvers.arrays import Array
from solvers.explanation import Explanation, Ranking, cell_text
from solvers.formula import Formula
from solvers.insight import Insight
from solvers.jit import inline, kernel
from solvers.local.packing import pack, unpack
from solvers.local.problem import Index, Problem, mean_weight, most_occurrences, prepare, span, variable_at
from solvers.local.rescoring import list_rescored, room_for_rescored
from solvers.local.scene import MOST_ROWS
from solvers.local.search_weights import (
    Rates,
    SearchWeights,
    in_use,
    lower_all,
    new_search_weights,
    raise_false_clauses,
    raise_pulls,
    refile,
    refilled,
    weighted_score,
)
from solvers.local.soft_stepper import SoftWeighting
from solvers.local.stepper import DECIMATION, PROPAGATE, LocalStepper
from solvers.local.steps import AFTER_COMMON, COMMON_SERIES, conclude, opens_bucket, step_to, take_imposed
from solvers.local.walk import (
    NONE,
    OWN_MOVES,
    Walk,
    random_false_clause,
    random_free_variable,
    random_variable_of,
    update_makes,
)
from solvers.parameters import Integer, Real, Settings, Switch
from solvers.rng import random_below, random_unit
from solvers.stepper import Stepper
from solvers.trace import STEP, Event, Trace, begin_step, record
from solvers.wording import counted, percent

_GREEDY, _SIDEWAYS, _NOISY, _RAISED, _PULLED, _LOWERED = range(OWN_MOVES, OWN_MOVES + 6)
_MEAN_SERIES, _RAISED_SERIES, _PULL_SERIES = range(AFTER_COMMON, AFTER_COMMON + 3)
_SAMPLE = 64  # of more gaining flips than this, only so many are compared
# No one rate of forgetting suits all formulas, so phases of growing length take these in turn.
_PHASE_FACTORS = (1.0, 0.25, 2.0, 0.5)
_PHASE_PER_VARIABLE = 60


class Policy(NamedTuple):
    sideways: float
    noise: float
    lower_after: int
    phase: int  # the steps of a first phase, or 0 if `lower_after` does not vary


@kernel
def _run(
    problem: Problem,
    walk: Walk,
    weights: SearchWeights,
    rates: Rates,
    policy: Policy,
    rescored: Array,
    trace: Trace,
) -> None:
    now, own = walk.status[0], weights.status[0]
    while begin_step(trace):
        variable = _pick(problem, walk, weights, policy) if now.imposed == NONE else take_imposed(walk)
        if variable != NONE:
            flipped = np.uint32(variable)
            step_to(problem, walk, trace, flipped, True)
            update_makes(problem, walk)
            for index in range(list_rescored(problem, walk, flipped, rescored)):
                refile(walk, weights, rescored[index])
        elif own.raises_left <= 0:
            now.move = _LOWERED
            _plan_raises(weights, policy, trace.clock[STEP])
            lower_all(problem, walk, weights, rates)
        elif now.false:
            now.move, own.raises_left = _RAISED, own.raises_left - 1
            raise_false_clauses(problem, walk, weights, rates)
        else:
            now.move, own.raises_left = _PULLED, own.raises_left - 1
            raise_pulls(walk, weights, rates)
        if variable == NONE or opens_bucket(trace):
            record(trace, _MEAN_SERIES, own.total / max(len(walk.tallies), 1))
            record(trace, _RAISED_SERIES, own.raised)
            record(trace, _PULL_SERIES, own.total_pull / max(len(rates.soft), 1))
        conclude(problem, walk, trace, 0)


@inline
def _pick(problem: Problem, walk: Walk, weights: SearchWeights, policy: Policy) -> Index:
    """The variable to flip, or NONE if the weights must change."""
    now, own = walk.status[0], weights.status[0]
    chosen, best, tied = NONE, 0.0, 0
    if own.raises_left <= 0:
        return chosen
    now.move, now.clause = _GREEDY, NONE
    for index in range(min(own.gaining, _SAMPLE)):
        variable = weights.gaining[index if own.gaining <= _SAMPLE else random_below(walk.rng, own.gaining)]
        gained = weighted_score(walk, weights, variable)
        if gained >= best:
            best, tied = gained, tied + 1 if gained == best else 1
            if tied == 1 or random_below(walk.rng, tied) == 0:
                chosen = variable
    if chosen != NONE:
        return chosen
    now.move, now.draw = _SIDEWAYS, random_unit(walk.rng)
    if now.draw >= 1 - policy.noise:
        now.move = _NOISY
        now.clause = random_false_clause(walk) if now.false else NONE
        return (
            random_variable_of(problem, walk, now.clause)
            if now.false
            else random_free_variable(problem, walk)
        )
    for index in range(now.false if now.draw < policy.sideways else 0):
        for place in span(problem.starts, walk.false[index]):
            if weighted_score(walk, weights, variable_at(problem, place)) == 0:
                tied += 1
                if random_below(walk.rng, tied) == 0:
                    chosen, now.clause = variable_at(problem, place), walk.false[index]
    return chosen


@inline
def _plan_raises(weights: SearchWeights, policy: Policy, step: int) -> None:
    own = weights.status[0]
    own.raises_before = own.raises
    if policy.phase and step > own.phase_ends:
        own.phase += 1
        own.phase_ends = step + policy.phase * (1 + own.phase // len(_PHASE_FACTORS))
        own.raises = max(policy.lower_after * _PHASE_FACTORS[own.phase % len(_PHASE_FACTORS)], 1)
    own.raises_left = own.raises


class Weighting(LocalStepper):
    flip_line = 2
    step_cost = 3

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        super().__init__(formula, settings, seed)
        problem = self.problem
        phase = _PHASE_PER_VARIABLE * len(problem.free) if settings["vary_lowering"] else 0
        self.policy = Policy(settings["sideways"], settings["noise"], settings["lower_after"], phase)
        self.rates = Rates(
            heaviest=max(2**30 // max(most_occurrences(problem), 1), 2),
            soft=problem.free[problem.weights[problem.free] != 0],
            steps=problem.weights * (settings["pull_step"] / mean_weight(problem)),
            cap=settings["pull_cap"] / settings["pull_step"],
        )
        self.state = (self.walk, new_search_weights(self.walk, settings["lower_after"], phase))
        self._rescored = room_for_rescored(problem)

    def run(self, trace: Trace) -> None:
        walk, weights = self.state
        _run(self.problem, walk, weights, self.rates, self.policy, self._rescored, trace)

    def save(self) -> Any:
        return pack((self.walk, in_use(self.state[1])))

    def restore(self, saved: Any) -> None:
        walk, used = unpack(saved, self.problem, self.walk)
        self.state = walk, refilled(self.state[1], used)

    def readings(self) -> dict[str, float]:
        own = self.state[1].status[0]
        return super().readings() | {
            "mean_search_weight": float(own["total"] / max(len(self.walk.tallies), 1)),
            "raised": int(own["raised"]),
            "mean_pull": float(own["total_pull"] / max(len(self.rates.soft), 1)),
        }

    def insight(self, detailed: bool) -> Insight:
        columns = dict(super().insight(detailed).variables)
        if self.problem.weighted:
            columns["Pull"] = self.state[1].pulls.copy()
        search_weights = np.zeros(self.formula.clauses, np.int32)  # 0 for those that take no part
        search_weights[self.preparation.origin] = self.walk.penalties
        return Insight(columns, {"Search weight": search_weights})

    def explain_move(self, step: int) -> Explanation:
        move = self.now["move"]
        if move == _RAISED:
            return self._explain_raising()
        if move == _PULLED:
            return self._explain_pulling()
        return self._explain_lowering() if move == _LOWERED else self._explain_flip()

    def _explain_flip(self) -> Explanation:
        scene, clause = self.scene(), int(self.now["clause"])
        pulls = self.state[1].pulls * (1 - 2 * scene.values)
        gains = scene.makes - scene.breaks + pulls
        variable, gaining = scene.variable, np.flatnonzero(gains > 0)
        made, broken = int(scene.makes[variable]), int(scene.breaks[variable])
        repairs = f"repairs clauses whose search weights total {made:,}" if made else "repairs no clause"
        sums = f"{repairs}, and breaks {f'clauses that total {broken:,}' if broken else 'none'}"
        if pulls[variable]:
            sums += f", {'with' if pulls[variable] > 0 else 'against'} a pull of {abs(pulls[variable]):.3g}"
        if scene.move == _GREEDY:
            kind, line, candidates = "greedy", 2, scene.leaders(gaining, gains[gaining])
            rivals = f"the best of {_SAMPLE} drawn from" if len(gaining) > _SAMPLE else "the best of"
            rank = (
                f"{rivals} the {len(gaining):,} flips that gain"
                if len(gaining) > 1
                else "the only gain on offer"
            )
            text = f"Flipping {scene.flipping()} {sums}. That gains {cell_text(gains[variable])}, {rank}."
        else:
            candidates = np.array([variable]) if clause == NONE else scene.variables_of(clause)
            source = "all variables" if clause == NONE else f"the false {scene.clause_words(clause)}"
            if scene.move == _SIDEWAYS:
                kind, line, what = "sideways", 4, f"a level move was taken in {source}"
            else:
                kind, line, what = "noisy", 3, f"a variable was picked at random from {source}"
            chance = percent(self.policy.sideways if scene.move == _SIDEWAYS else self.policy.noise)
            text = f"No flip gains, and by a chance of {chance} {what}. Flipping {scene.flipping()} {sums}."
        columns = scene.make_and_break(candidates) | (
            {"Pull": pulls[candidates]} if self.problem.weighted else {}
        )
        columns["Gain"] = gains[candidates]
        free, sampled = self.problem.free, len(gaining) > _SAMPLE
        ranking = Ranking(
            "flip", free, gains[free], "gain in search weight", "all variables", by_chance=sampled
        )
        return scene.explanation(
            kind,
            text,
            line,
            candidates,
            columns,
            ranking if kind == "greedy" else None,
            gain=float(gains[variable]),
            gaining=len(gaining),
        )

    def _explain_raising(self) -> Explanation:
        scene, penalties = self.scene(flipped=False), self.walk.penalties
        false = np.sort(scene.false_clauses)[:MOST_ROWS]
        if scene.false == 1:
            raised = f"The false {scene.clause_words(false[0])} now has search weight {penalties[false[0]]:,}"
        else:
            raised = f"Each of the {scene.false:,} false clauses gains 1 in search weight"
        text = f"No flip gains: this is a local minimum. {raised}, which makes repairs worth more."
        rows = tuple((scene.clause_words(clause), int(penalties[clause])) for clause in false)
        clauses = tuple(self.preparation.origin[false].tolist())
        return Explanation("raise", text, 5, ("False clause", "New search weight"), rows, clauses=clauses)

    def _explain_pulling(self) -> Explanation:
        scene, weights = self.scene(flipped=False), self.state[1]
        wanting = self.rates.soft[scene.gains(self.rates.soft) > 0]
        changed = int(weights.status[0]["changed"])
        text = (
            f"Every clause is satisfied and no flip gains, so the pull grows on "
            f"{counted(changed, 'variable')} whose flip would add weight, each in proportion to that weight."
        )
        shown = wanting[np.argsort(-np.abs(weights.pulls[wanting]), kind="stable")[:MOST_ROWS]].tolist()
        rows = tuple(
            (
                self.formula.literal_name(scene.literal(variable)),
                int(scene.gains(variable)),
                abs(float(weights.pulls[variable])),
                int(scene.breaks[variable]),
            )
            for variable in shown
        )
        columns = ("Flip to", "Weight", "New pull", "Break")
        return Explanation(
            "pull", text, 6, columns, rows, facts={"changed": changed, "candidates": tuple(shown)}
        )

    def _explain_lowering(self) -> Explanation:
        own = self.state[1].status[0]
        changed = int(own["changed"])
        text = (
            f"After {counted(int(own['raises_before']), 'raise')} it is time to forget a little. The search "
            f"weight of {counted(changed, 'raised clause')} falls by 1, "
            f"which leaves {int(own['raised']):,} above 1"
            f"{', and pulls weaken too' if self.problem.weighted else ''}."
        )
        return Explanation("lower", text, 7, facts={"changed": changed})


def _stepper(formula: Formula, settings: Settings, seed: int) -> Stepper:
    if formula.soft is not None and settings["soft_clauses"]:
        preparation = prepare(formula, settings["propagate"], uses_weights=True)
        if preparation.refuted is None:
            return SoftWeighting(formula, preparation, settings["decimation"], seed)
    return Weighting(formula, settings, seed)


WEIGHTING = Algorithm(
    name="weighting",
    title="Clause weighting",
    description=(
        "Always flips for the best gain. At a dead end the false clauses are made to count for more, until "
        "repairing them pays. The strongest local search here on puzzles and weighted formulas."
    ),
    pseudocode=(
        "random values; all weights 1",
        "repeat:",
        "    if a flip gains: make the best",
        "    else, rarely: a random flip",
        "    or sometimes: a level flip",
        "    or raise the false clauses;",
        "        if none: raise the pulls",
        "    at intervals: lower all",
        "    WCNF: repair after a raise,",
        "        and restart when stuck",
    ),
    parameters=(
        Integer("lower_after", 40, "Lower all raised search weights after this many raises.", 1, 10**9),
        Switch(
            "vary_lowering",
            True,
            "Try a quarter, half and twice that number too, in phases of growing length.",
        ),
        Real("sideways", 0.15, "At a local minimum, the chance of a level move instead of a raise.", 0, 1),
        Real("noise", 0.01, "At a local minimum, the chance of a random flip, which breaks cycles.", 0, 1),
        Real(
            "pull_step",
            0.1,
            "Weighted formulas: what one raise adds to the pull on a variable of mean weight.",
            1e-6,
            1e6,
        ),
        Real(
            "pull_cap", 10, "Weighted formulas: the strongest pull on a variable of mean weight.", 1e-6, 1e6
        ),
        PROPAGATE,
        Switch(
            "soft_clauses",
            True,
            "With soft clauses: score them directly, in tries that vary how they start and weigh. "
            "The settings above then do not apply.",
            released=False,
            section="With weights",
            needs="soft",
        ),
        DECIMATION,
    ),
    presets={
        "default": Preset("PAWS with a little noise, forgetting at varied rates. Needs no tuning."),
        "classic": Preset(
            "PAWS as published: no noise, and lowering after every 10 raises.",
            {
                "lower_after": 10,
                "vary_lowering": False,
                "noise": 0,
                "propagate": False,
                "decimation": False,
                "soft_clauses": False,
            },
        ),
    },
    series=(
        *COMMON_SERIES,
        Series("mean_search_weight", "Mean of the clauses", "Search weight"),
        Series("raised", "Raised clauses"),
        Series("mean_pull", "Mean pull", "Search weight", weighted=True),
    ),
    events=Event.IMPROVEMENT | Event.RESTART,
    stepper=_stepper,
    what_if="Flip",
)
