"""WalkSAT: flip a variable of a false clause, chosen by one of three rules.

SKC is by Selman, Kautz and Cohen (1994); Novelty+ and its adaptive noise are by Hoos (1999, 2002).
"""

from typing import NamedTuple

import numpy as np

from solvers.algorithm import Algorithm, Preset, Series
from solvers.arrays import Array
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.jit import inline, kernel
from solvers.local.problem import Index, Problem, expect_flip, longest_clause, places_of, span, variable_at
from solvers.local.scene import Scene, signed
from solvers.local.stepper import IGNORES_WEIGHTS, PROPAGATE
from solvers.local.steps import (
    AFTER_COMMON,
    COMMON_SERIES,
    conclude,
    opens_bucket,
    restart,
    step_to,
    take_imposed,
)
from solvers.local.tries import TRY_PARAMETERS, ResettingStepper, Tries, finish_after_last_try, try_is_over
from solvers.local.walk import (
    LAST_FLIPPED,
    NONE,
    OWN_MOVES,
    Walk,
    expect_next_clause,
    new_record,
    random_false_clause,
    random_variable_of,
    score,
    update_makes,
)
from solvers.parameters import Choice, Real, Settings, Switch
from solvers.rng import random_below, random_unit
from solvers.trace import STEP, Event, Trace, begin_step, record
from solvers.wording import percent

_RULES = ("classic", "skc", "novelty")
_CLASSIC, _SKC, _NOVELTY = range(3)
_FREE, _NOISY, _GREEDY, _SECOND_BEST, _BEST_AGAIN = range(OWN_MOVES, OWN_MOVES + 5)
_NOISE_SERIES = AFTER_COMMON
_NOVELTY_WALK = 0.01
# A good noise for SKC on uniform random formulas, by the length of their clauses.
_UNIFORM_NOISE = {3: 0.567, 4: 0.4, 5: 0.25}


class Rule(NamedTuple):
    kind: int
    aging: bool


@kernel
def _run(
    problem: Problem, walk: Walk, noise: Array, rule: Rule, tries: Tries, ties: Array, trace: Trace
) -> None:
    now, own = walk.status[0], noise[0]
    while begin_step(trace):
        own.used = own.level
        if now.imposed == NONE and try_is_over(walk, trace, tries):
            restart(problem, walk, trace, 0)
        else:
            variable = (
                _pick(problem, walk, rule, own.level, ties) if now.imposed == NONE else take_imposed(walk)
            )
            expect_next_clause(problem, walk, variable)
            step_to(problem, walk, trace, variable, False)
            if rule.kind != _SKC:
                update_makes(problem, walk)
            finish_after_last_try(walk, trace, tries)
        if rule.kind == _NOVELTY:
            _adapt(noise, now.false, trace.clock[STEP], len(walk.tallies))
        elif rule.aging:
            own.level = now.false / problem.total
        if own.level != own.used or opens_bucket(trace):
            record(trace, _NOISE_SERIES, own.level)
        conclude(problem, walk, trace, 0)


@inline
def _pick(problem: Problem, walk: Walk, rule: Rule, noise: float, ties: Array) -> Index:
    now = walk.status[0]
    clause, draw = random_false_clause(walk), random_unit(walk.rng)
    now.clause, now.draw = clause, draw
    if rule.kind == _NOVELTY:
        return _pick_novel(problem, walk, clause, noise, draw)
    # Collect the variables that tie for the least cost. In a noisy move all tie, unless some are free.
    noisy, least, tied = draw < noise, 2**31, 0
    for place in places_of(problem, clause):
        variable = variable_at(problem, place)
        expect_flip(problem, variable)
        if rule.kind == _SKC:
            cost = min(int(walk.breaks[variable]), 1 if noisy else 2**31)
        else:
            cost = 0 if noisy else -score(walk, variable)
        tied *= cost >= least
        least = min(least, cost)
        ties[np.uint64(tied)] = variable
        tied += cost == least
    now.move = _FREE if rule.kind == _SKC and least == 0 else _NOISY if noisy else _GREEDY
    return ties[np.uint64(random_below(walk.rng, tied))]


@inline
def _pick_novel(problem: Problem, walk: Walk, clause: Index, noise: float, draw: float) -> Index:
    now = walk.status[0]
    if random_unit(walk.rng) < _NOVELTY_WALK:
        now.move = _NOISY
        return random_variable_of(problem, walk, clause)
    best = second = variable_at(problem, np.uint64(problem.starts[clause]))
    latest = 0
    for place in span(problem.starts, clause):
        variable = variable_at(problem, place)
        latest = max(latest, walk.flips[variable, LAST_FLIPPED])
        if _ranks_above(walk, variable, best):
            best, second = variable, best
        elif second == best or _ranks_above(walk, variable, second):
            second = variable
    if latest == 0 or walk.flips[best, LAST_FLIPPED] < latest or second == best:
        now.move = _GREEDY
        return best
    now.move = _SECOND_BEST if draw < noise else _BEST_AGAIN
    return second if draw < noise else best


@inline
def _ranks_above(walk: Walk, one: Index, other: Index) -> bool:
    lead = score(walk, one) - score(walk, other)
    return lead + (walk.flips[one, LAST_FLIPPED] < walk.flips[other, LAST_FLIPPED]) > 0


@inline
def _adapt(noise: Array, false: int, step: int, clauses: int) -> None:
    """More noise when the search stagnates, less as soon as it does better than at the last change."""
    own = noise[0]
    if false < own.false_at_change:
        own.level -= own.level / 10
    elif 6 * (step - own.changed_at) > clauses:
        own.level += (1 - own.level) / 5
    else:
        return
    own.changed_at, own.false_at_change = step, false


def _choose_rule(problem: Problem) -> tuple[str, float]:
    """SKC where a good noise is known: when nearly all clauses have one short length. Otherwise Novelty+."""
    lengths = np.bincount(np.diff(problem.starts), minlength=1)
    usual = int(lengths.argmax())
    if usual in _UNIFORM_NOISE and lengths[usual] >= 0.9 * lengths.sum():
        return "skc", _UNIFORM_NOISE[usual]
    return "novelty", 0.0


class WalkSat(ResettingStepper):
    restart_line, flip_line = 8, 7

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        super().__init__(formula, settings, seed)
        name, level, false = settings["rule"], settings["noise"], int(self.now["false"])
        aging = settings["aging"] and name in ("classic", "skc")
        if name == "auto":
            name, level = _choose_rule(self.problem)
        elif name == "novelty":
            level = 0.0
        elif aging:
            level = false / max(formula.clauses, 1)
        self.rule = Rule(_RULES.index(name), aging)
        self.state = (self.walk, new_record(level=level, used=level, changed_at=0, false_at_change=false))
        self._ties = np.empty(longest_clause(self.problem) + 1, np.uint32)

    def run(self, trace: Trace) -> None:
        walk, noise = self.state
        _run(self.problem, walk, noise, self.rule, self.tries, self._ties, trace)

    def readings(self) -> dict[str, float]:
        return super().readings() | {"noise": float(self.state[1][0]["level"])}

    def explain_move(self, step: int) -> Explanation:
        scene = self.scene()
        clause, draw = int(self.now["clause"]), float(self.now["draw"])
        noise = float(self.state[1][0]["used"])
        candidates = scene.variables_of(clause)
        columns = scene.make_and_break(candidates)
        if self.rule.kind != _SKC:
            columns["Make − break"] = scene.scores(candidates)
        if self.rule.kind == _NOVELTY:
            columns["Last flipped"] = [scene.last_flipped(each) or "never" for each in candidates]
        kind, line, reason = self._reason(scene, draw, noise)
        text = f"{scene.drawn_clause()}. {reason}."
        ranking = scene.clause_ranking(clause, by_break=self.rule.kind == _SKC)
        return scene.explanation(
            kind,
            text,
            line,
            candidates,
            columns,
            ranking,
            rule=_RULES[self.rule.kind],
            noise=noise,
            draw=draw,
        )

    def _reason(self, scene: Scene, draw: float, noise: float) -> tuple[str, int, str]:
        """The kind of move, its line in the pseudocode, and why it was made."""
        flip, effect = scene.flipping(), scene.effect()
        lot = f"the draw {draw:.3f} was {'below' if draw < noise else 'not below'} the noise {noise:.3f}"
        if scene.move == _FREE:
            return "free", 3, f"Flipping {flip} breaks nothing, so it was taken at once"
        if scene.move == _NOISY:
            cause = f"As on {percent(_NOVELTY_WALK)} of steps" if self.rule.kind == _NOVELTY else f"As {lot}"
            return "noisy", 4, f"{cause}, a variable was picked at random: flipping {flip} {effect}"
        if scene.move == _SECOND_BEST:
            cause = f"Its best variable was also its latest flip, and {lot}"
            return "second best", 6, f"{cause}, so the second best was taken: flipping {flip} {effect}"
        if scene.move == _BEST_AGAIN:
            cause = f"Its best variable was also its latest flip, but {lot}"
            return "greedy", 5, f"{cause}, so it was taken anyway: flipping {flip} {effect}"
        best = f"the best make − break, {signed(int(scene.scores(scene.variable)))}"
        if self.rule.kind == _NOVELTY:
            return "greedy", 5, f"Flipping {flip} has {best}, so it was taken: it {effect}"
        merit = "the least break" if self.rule.kind == _SKC else best
        return "greedy", 5, f"As {lot}, the move was greedy: flipping {flip} has {merit}; it {effect}"


_CLASSIC_SETTINGS = {"rule": "classic", "noise": 0.3, "propagate": False}

WALKSAT = Algorithm(
    name="walksat",
    title="WalkSAT",
    description=(
        "Draws a false clause and repairs it by flipping one of its variables: usually the one that does "
        f"least harm, and sometimes another, to get out of dead ends. {IGNORES_WEIGHTS}"
    ),
    pseudocode=(
        "start from random values",
        "while some clause is false:",
        "    draw a false clause; pick:",
        "        a free flip (SKC), or",
        "        by chance any flip, or",
        "        the best flip, or",
        "        the second (Novelty+)",
        "    flip it",
        "    if the try is over: restart",
    ),
    parameters=(
        Choice(
            "rule",
            "auto",
            "How a variable is picked. Classic ranks by make − break, SKC by break, and Novelty+ avoids "
            "undoing flips and adapts its noise. Auto takes SKC with a suitable noise when nearly all "
            "clauses have one length, 3 to 5, and otherwise Novelty+.",
            ("auto", *_RULES),
        ),
        Real(
            "noise",
            0.567,
            "The chance of a random move instead of a greedy one.",
            0,
            1,
            when={"rule": ("classic", "skc"), "aging": (False,)},
        ),
        Switch(
            "aging",
            False,
            "Let the noise be the share of clauses that are false, so that it fades as the search closes in.",
            when={"rule": ("classic", "skc")},
        ),
        *TRY_PARAMETERS,
        PROPAGATE,
    ),
    presets={
        "default": Preset("Chooses its rule and its noise to suit the formula."),
        "classic": Preset("The best make − break, with 30% random moves.", _CLASSIC_SETTINGS),
        "classic-resetting": Preset(
            "The classic rule, starting afresh every 100n flips, for 100 tries.",
            _CLASSIC_SETTINGS | {"flips_per_try": "100n", "tries": "100"},
        ),
        "classic-aging": Preset(
            "The classic rule, with the share of false clauses as its noise.",
            _CLASSIC_SETTINGS | {"aging": True},
        ),
        "classic-skc": Preset(
            "Selman, Kautz and Cohen's rule, with the best noise for random 3-SAT.",
            {"rule": "skc", "propagate": False},
        ),
        "classic-novelty": Preset("Hoos's adaptive Novelty+.", {"rule": "novelty", "propagate": False}),
    },
    series=(*COMMON_SERIES, Series("noise", "Noise")),
    events=Event.IMPROVEMENT | Event.RESTART,
    stepper=WalkSat,
    uses_weights=False,
    what_if="Flip",
)
