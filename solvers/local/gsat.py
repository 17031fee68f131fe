"""GSAT (Selman, Levesque and Mitchell, 1992): of all variables, flip one with the best make - break."""

from typing import NamedTuple

import numpy as np

from solvers.algorithm import Algorithm, Preset, Series
from solvers.arrays import Array
from solvers.explanation import Explanation, Ranking
from solvers.formula import Formula
from solvers.jit import inline, kernel
from solvers.local.problem import Index, Problem, most_occurrences
from solvers.local.rescoring import list_rescored, room_for_rescored
from solvers.local.scene import signed
from solvers.local.stepper import IGNORES_WEIGHTS, PROPAGATE
from solvers.local.steps import AFTER_COMMON, COMMON_SERIES, conclude, restart, step_to, take_imposed
from solvers.local.tries import TRY_PARAMETERS, ResettingStepper, Tries, finish_after_last_try, try_is_over
from solvers.local.walk import (
    NONE,
    OWN_MOVES,
    Walk,
    random_false_clause,
    random_free_variable,
    random_variable_of,
    score,
    update_makes,
)
from solvers.parameters import Choice, Real, Settings
from solvers.rng import random_below, random_unit
from solvers.trace import Event, Trace, begin_step, record

_GREEDY, _NOISY = OWN_MOVES, OWN_MOVES + 1
_BEST_SCORE_SERIES = AFTER_COMMON


class ScoreBuckets(NamedTuple):
    """The free variables sorted by score. A score changes by small amounts, each of which is one swap."""

    order: Array
    places: Array  # of each variable in `order`
    buckets: Array  # each variable's score, plus `zero`
    firsts: Array  # where each bucket starts in `order`
    zero: int


class Noise(NamedTuple):
    chance: float
    focused: bool


@kernel
def _run(
    problem: Problem,
    walk: Walk,
    ranking: ScoreBuckets,
    noise: Noise,
    tries: Tries,
    rescored: Array,
    trace: Trace,
) -> None:
    now = walk.status[0]
    while begin_step(trace):
        if now.imposed == NONE and try_is_over(walk, trace, tries):
            restart(problem, walk, trace, 0)
            _rank_all(problem, walk, ranking)
        else:
            variable = _pick(problem, walk, ranking, noise) if now.imposed == NONE else take_imposed(walk)
            step_to(problem, walk, trace, variable, False)
            update_makes(problem, walk)
            _rank(walk, ranking, rescored, list_rescored(problem, walk, variable, rescored))
            finish_after_last_try(walk, trace, tries)
        record(trace, _BEST_SCORE_SERIES, ranking.buckets[ranking.order[-1]] - ranking.zero)
        conclude(problem, walk, trace, 0)


@inline
def _pick(problem: Problem, walk: Walk, ranking: ScoreBuckets, noise: Noise) -> Index:
    now = walk.status[0]
    now.draw, now.clause = random_unit(walk.rng), NONE
    now.move = _NOISY if now.draw < noise.chance else _GREEDY
    if now.move == _GREEDY:
        first = ranking.firsts[ranking.buckets[ranking.order[-1]]]
        return ranking.order[first + random_below(walk.rng, len(ranking.order) - first)]
    if noise.focused:
        now.clause = random_false_clause(walk)
        return random_variable_of(problem, walk, now.clause)
    return random_free_variable(problem, walk)


@kernel
def _rank_all(problem: Problem, walk: Walk, ranking: ScoreBuckets) -> None:
    _rank(walk, ranking, problem.free, len(problem.free))


@inline
def _rank(walk: Walk, ranking: ScoreBuckets, variables: Array, length: int) -> None:
    """Move each of the variables to the bucket of its score."""
    for index in range(length):
        variable = variables[index]
        bucket, goal = np.int64(ranking.buckets[variable]), score(walk, variable) + ranking.zero
        while bucket != goal:
            up = goal > bucket
            border = ranking.firsts[np.uint64(bucket + up)] - up
            ranking.firsts[np.uint64(bucket + up)] = border + 1 - up
            other, place = ranking.order[np.uint64(border)], ranking.places[variable]
            ranking.order[place], ranking.places[other] = other, place
            ranking.order[np.uint64(border)], ranking.places[variable] = variable, border
            bucket += 2 * up - 1
        ranking.buckets[variable] = goal


def _new_ranking(problem: Problem, walk: Walk) -> ScoreBuckets:
    free, zero = problem.free, most_occurrences(problem)
    places = np.zeros(len(walk.values), np.uint32)
    places[free] = np.arange(len(free))
    firsts = np.where(np.arange(2 * zero + 2) > zero, len(free), 0).astype(np.uint32)
    ranking = ScoreBuckets(free.copy(), places, np.full(len(places), zero, np.uint32), firsts, zero)
    _rank_all(problem, walk, ranking)
    return ranking


class Gsat(ResettingStepper):
    restart_line, flip_line = 6, 5
    step_cost = 3

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        super().__init__(formula, settings, seed)
        self.noise = Noise(settings["noise"], settings["random_move"] == "false-clause")
        self.state = (self.walk, _new_ranking(self.problem, self.walk))
        self._rescored = room_for_rescored(self.problem)

    def run(self, trace: Trace) -> None:
        walk, ranking = self.state
        _run(self.problem, walk, ranking, self.noise, self.tries, self._rescored, trace)

    def readings(self) -> dict[str, float]:
        readings, ranking = super().readings(), self.state[1]
        if len(ranking.order):
            readings["best_score"] = int(ranking.buckets[ranking.order[-1]]) - ranking.zero
        return readings

    def explain_move(self, step: int) -> Explanation:
        scene, noise = self.scene(), self.noise.chance
        clause, draw = int(self.now["clause"]), float(self.now["draw"])
        scores = scene.scores(self.problem.free)
        best, tied = int(scores.max()), int((scores == scores.max()).sum())
        lot = f"The draw {draw:.3f} was {'below' if draw < noise else 'not below'} the noise {noise:.3g}"
        if scene.move == _GREEDY:
            kind, line = "greedy", 4
            rivals = f", and was drawn from {tied:,} that tie" if tied > 1 else ""
            text = (
                f"{lot}, so the move was greedy. Flipping {scene.flipping()} {scene.effect()}: "
                f"it has the best make − break of all, {signed(best)}{rivals}."
            )
        else:
            kind, line = "noisy", 3
            source = "all variables" if clause == NONE else f"the false {scene.clause_words(clause)}"
            text = (
                f"{lot}, so a variable was picked at random from {source}. Flipping {scene.flipping()} "
                f"{scene.effect()}; the best make − break on offer was {signed(best)}."
            )
        candidates = (
            scene.leaders(self.problem.free, scores) if clause == NONE else scene.variables_of(clause)
        )
        columns = scene.make_and_break(candidates) | {"Make − break": scene.scores(candidates)}
        choices = Ranking("flip", self.problem.free, scores, "make − break", "all variables", by_chance=True)
        return scene.explanation(
            kind, text, line, candidates, columns, choices, noise=noise, draw=draw, best=best, tied=tied
        )


GSAT = Algorithm(
    name="gsat",
    title="GSAT",
    description=(
        "Looks at every variable and flips the one that leaves most clauses satisfied, even when that is "
        f"no gain. Random moves shake it out of dead ends. {IGNORES_WEIGHTS}"
    ),
    pseudocode=(
        "start from random values",
        "while some clause is false:",
        "    if draw < noise:",
        "        pick a variable at random",
        "    else: the best make − break",
        "    flip it",
        "    if the try is over: restart",
    ),
    parameters=(
        Real("noise", 0.5, "The chance of a random move instead of a greedy one.", 0, 1),
        Choice(
            "random_move",
            "false-clause",
            "What a random move flips: a variable of a false clause, or any variable.",
            ("false-clause", "any"),
        ),
        *TRY_PARAMETERS,
        PROPAGATE,
    ),
    presets={
        "default": Preset("Random moves repair a false clause, so that none is wasted."),
        "classic": Preset(
            "30% of the moves flip any variable at all.",
            {"noise": 0.3, "random_move": "any", "propagate": False},
        ),
    },
    series=(*COMMON_SERIES, Series("best_score", "Best make − break")),
    events=Event.IMPROVEMENT | Event.RESTART,
    stepper=Gsat,
    uses_weights=False,
    what_if="Flip",
)
