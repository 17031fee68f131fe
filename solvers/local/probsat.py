"""probSAT (Balint and Schöning, 2012): flip a variable of a false clause, by a lottery on the breaks."""

import numpy as np

from solvers.algorithm import Algorithm, Preset, Series
from solvers.arrays import Array
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.hints import keep_rolled
from solvers.jit import inline, kernel
from solvers.local.problem import (
    Index,
    Problem,
    expect_flip,
    longest_clause,
    most_occurrences,
    places_of,
    variable_at,
)
from solvers.local.stepper import IGNORES_WEIGHTS, PROPAGATE
from solvers.local.steps import AFTER_COMMON, COMMON_SERIES, conclude, restart, step_to, take_imposed
from solvers.local.tries import TRY_PARAMETERS, ResettingStepper, Tries, finish_after_last_try, try_is_over
from solvers.local.walk import (
    NONE,
    OWN_MOVES,
    RESTARTED,
    STARTED,
    Walk,
    expect_next_clause,
    random_false_clause,
)
from solvers.parameters import Choice, Real, Settings
from solvers.rng import random_unit
from solvers.trace import Event, Trace, begin_step, record
from solvers.wording import percent

_DRAWN = OWN_MOVES
_BROKEN_SERIES = AFTER_COMMON
# The published settings, by the length of the longest clause.
_EXPONENT, _OFFSET = 2.06, 0.9
_BASES = {4: 2.85, 5: 3.7, 6: 5.1, 7: 5.4}


@kernel
def _run(problem: Problem, walk: Walk, tries: Tries, odds: Array, sums: Array, trace: Trace) -> None:
    now = walk.status[0]
    while begin_step(trace):
        if now.imposed == NONE and try_is_over(walk, trace, tries):
            restart(problem, walk, trace, 0)
        else:
            variable = _pick(problem, walk, odds, sums) if now.imposed == NONE else take_imposed(walk)
            expect_next_clause(problem, walk, variable)
            step_to(problem, walk, trace, variable, False)
            record(trace, _BROKEN_SERIES, now.broken)
            finish_after_last_try(walk, trace, tries)
        conclude(problem, walk, trace, 0)


@inline
def _pick(problem: Problem, walk: Walk, odds: Array, sums: Array) -> Index:
    now = walk.status[0]
    clause, draw = random_false_clause(walk), random_unit(walk.rng)
    now.move, now.clause, now.draw = _DRAWN, clause, draw
    total, length, places = 0.0, 0, places_of(problem, clause)
    chosen = np.int64(places.start)
    if problem.width == 3:  # the same without loops
        first = _odds_at(problem, walk, odds, chosen)
        second = first + _odds_at(problem, walk, odds, chosen + 1)
        height = draw * (second + _odds_at(problem, walk, odds, chosen + 2))
        return variable_at(problem, np.uint64(chosen + (first <= height) + (second <= height)))
    for place in places:
        total += _odds_at(problem, walk, odds, np.int64(place))
        sums[length] = total
        length += 1
    for index in range(length - 1):
        keep_rolled()
        chosen += sums[index] <= draw * total
    return variable_at(problem, np.uint64(chosen))


@inline
def _odds_at(problem: Problem, walk: Walk, odds: Array, place: Index) -> float:
    variable = variable_at(problem, np.uint64(place))
    expect_flip(problem, variable)
    return odds[np.uint32(walk.breaks[variable])]


def _odds(problem: Problem, settings: Settings) -> Array:
    """g(break) for every possible break; never 0, so that each lottery has a winner."""
    breaks, longest = np.arange(most_occurrences(problem) + 1.0), longest_clause(problem)
    if settings["function"] == "polynomial":
        odds = (settings["offset"] + breaks) ** -settings["exponent"]
    elif settings["function"] == "exponential":
        odds = settings["base"] ** -breaks
    else:
        odds = (_OFFSET + breaks) ** -_EXPONENT if longest <= 3 else _BASES[min(longest, 7)] ** -breaks
    return odds.clip(min=1e-300)


class ProbSat(ResettingStepper):
    restart_line, flip_line = 5, 4

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        super().__init__(formula, settings, seed)
        self.odds = _odds(self.problem, settings)
        self._sums = np.empty(longest_clause(self.problem))

    def run(self, trace: Trace) -> None:
        _run(self.problem, self.walk, self.tries, self.odds, self._sums, trace)

    def readings(self) -> dict[str, float]:
        flipped = self.now["move"] not in (STARTED, RESTARTED)
        return super().readings() | ({"broken": int(self.now["broken"])} if flipped else {})

    def explain_move(self, step: int) -> Explanation:
        scene = self.scene()
        clause, draw = int(self.now["clause"]), float(self.now["draw"])
        candidates = scene.variables_of(clause)
        odds = self.odds[scene.breaks[candidates]]
        chances = odds / odds.sum()
        chance = float(chances[candidates == scene.variable][0])
        text = (
            f"{scene.drawn_clause()}. A lottery that favours small breaks chose to flip {scene.flipping()}, "
            f"which had a chance of {percent(chance)}; it {scene.effect()}."
        )
        columns = scene.make_and_break(candidates)
        columns["g(break)"], columns["Chance"] = odds, [*map(percent, chances)]
        ranking = scene.clause_ranking(clause, by_break=True)
        return scene.explanation(
            "flip", text, self.flip_line, candidates, columns, ranking, chance=chance, draw=draw
        )


PROBSAT = Algorithm(
    name="probsat",
    title="probSAT",
    description=(
        "Draws a false clause and flips one of its variables by lottery: the fewer clauses a flip would "
        f"break, the better its chance. Simple, and very strong on random formulas. {IGNORES_WEIGHTS}"
    ),
    pseudocode=(
        "start from random values",
        "while some clause is false:",
        "    draw a false clause",
        "    give its flips odds g(break)",
        "    draw one, and flip it",
        "    if the try is over: restart",
    ),
    parameters=(
        Choice(
            "function",
            "auto",
            "How the odds g fall as the break grows. Auto takes the published g for the longest clause.",
            ("auto", "polynomial", "exponential"),
        ),
        Real(
            "exponent",
            _EXPONENT,
            "g = (offset + break)^−exponent. Higher is greedier.",
            0,
            20,
            when={"function": ("polynomial",)},
        ),
        Real(
            "offset",
            _OFFSET,
            "g = (offset + break)^−exponent. Lower favours flips that break nothing.",
            0.01,
            10,
            when={"function": ("polynomial",)},
        ),
        Real(
            "base", 2.85, "g = base^−break. Higher is greedier.", 1, 1000, when={"function": ("exponential",)}
        ),
        *TRY_PARAMETERS,
        PROPAGATE,
    ),
    presets={
        "default": Preset("The published odds, after unit propagation."),
        "classic": Preset("As published, on the formula as it is.", {"propagate": False}),
    },
    series=(*COMMON_SERIES, Series("broken", "Clauses broken by the flip")),
    events=Event.IMPROVEMENT | Event.RESTART,
    stepper=ProbSat,
    uses_weights=False,
    what_if="Flip",
)
