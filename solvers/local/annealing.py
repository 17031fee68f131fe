"""Simulated annealing: propose a flip, and take a loss with a chance that falls as the search cools."""

import math
from typing import NamedTuple

import numpy as np

from solvers.algorithm import Algorithm, Lesson, Preset, Series
from solvers.arrays import Array
from solvers.explanation import Explanation, cell_text
from solvers.formula import Formula
from solvers.jit import inline, kernel
from solvers.local.problem import Index, Problem, mean_weight, span, variable_at
from solvers.local.scene import Scene, percent, signed, weight_words
from solvers.local.stepper import EXPRESSION_HELP, PROPAGATE, LocalStepper
from solvers.local.steps import (
    AFTER_COMMON,
    COMMON_SERIES,
    conclude,
    mark_restart,
    opens_bucket,
    step_to,
    take_imposed,
)
from solvers.local.walk import (
    NONE,
    OWN_MOVES,
    Walk,
    gain,
    new_record,
    random_false_clause,
    random_free_variable,
    random_variable_of,
    score,
    update_makes,
)
from solvers.parameters import Choice, Expression, Real, Settings, Switch
from solvers.rng import random_below, random_unit
from solvers.trace import COOLING, STEP, Event, Trace, begin_step, finish, record, signal

_ACCEPTED, _REJECTED, _REHEATED = range(OWN_MOVES, OWN_MOVES + 3)
_TEMPERATURE_SERIES, _COMMON = 0, 1
_ACCEPTANCE_SERIES, _PRICE_SERIES = _COMMON + AFTER_COMMON, _COMMON + AFTER_COMMON + 1
_CACHED = -2  # in place of a clause: the neighbour cache made the proposal
_FIRST_PRICE, _PRICE_FACTOR, _LOWEST_PRICE, _HIGHEST_PRICE = 0.15, 1.3, 1e-3, 2.0
_CACHE_CLAUSES = 64  # the neighbour cache counts in at most so many false clauses a step
_RATE_WINDOW = 100  # the acceptance rate is taken over at least this many proposals


class Schedule(NamedTuple):
    start: float
    cooling: float
    end: float
    steps: int  # at each temperature, in the first round
    reheat: bool
    focus: float
    cache: bool
    classic: bool
    unit: float  # the weight that scores are measured in: the mean, or for the classic score R
    lightest: int  # the least weight that any assignment has


@kernel
def _run(problem: Problem, walk: Walk, heat: Array, counts: Array, schedule: Schedule, trace: Trace) -> None:
    now, own = walk.status[0], heat[0]
    while begin_step(trace):
        changing = own.left <= 0 and now.imposed == NONE
        if changing and _is_coldest(own.temperature, schedule):
            _reheat(walk, heat, schedule, trace)
        else:
            if changing:
                _cool(walk, heat, schedule, trace)
            if now.imposed == NONE:
                _judge(problem, walk, heat, schedule, _propose(problem, walk, counts, schedule))
            else:
                now.variable = take_imposed(walk)
            if now.move != _REJECTED:
                step_to(problem, walk, trace, np.uint32(now.variable), False)
                update_makes(problem, walk)
                own.met_model |= now.false == 0
            if own.left <= 0 and not schedule.reheat and _is_coldest(own.temperature, schedule):
                finish(trace)
        # Most proposals are rejected, and then no series has changed.
        sampled = changing or opens_bucket(trace)
        if sampled or now.move != _REJECTED:
            conclude(problem, walk, trace, _COMMON)
        if sampled:
            record(trace, _TEMPERATURE_SERIES, own.temperature)
            record(trace, _ACCEPTANCE_SERIES, own.accepted / max(own.proposed, 1))
            record(trace, _PRICE_SERIES, own.price)


@inline
def _propose(problem: Problem, walk: Walk, counts: Array, schedule: Schedule) -> Index:
    now = walk.status[0]
    if schedule.cache and now.fewest_false:
        now.clause = _CACHED
        return _most_often_false(problem, walk, counts)
    if schedule.focus and now.false and random_unit(walk.rng) < schedule.focus:
        now.clause = random_false_clause(walk)
        return random_variable_of(problem, walk, now.clause)
    now.clause = NONE
    return random_free_variable(problem, walk)


@inline
def _most_often_false(problem: Problem, walk: Walk, counts: Array) -> Index:
    """The neighbour cache: count each literal of each false clause, and take the highest count of those."""
    false = walk.status[0].false
    first = random_below(walk.rng, false - _CACHE_CLAUSES + 1) if false > _CACHE_CLAUSES else 0
    chosen = variable_at(problem, np.uint64(problem.starts[walk.false[first]]))
    for index in range(first, min(first + _CACHE_CLAUSES, false)):
        for place in span(problem.starts, walk.false[index]):
            variable = variable_at(problem, place)
            counts[variable] += 1
            if counts[variable] > counts[chosen]:
                chosen = variable
    counts[chosen] = 0
    return chosen


@inline
def _judge(problem: Problem, walk: Walk, heat: Array, schedule: Schedule, variable: Index) -> None:
    """Metropolis's rule."""
    now, own = walk.status[0], heat[0]
    repaired, gained = score(walk, variable), gain(problem, walk, variable)
    if not schedule.classic:
        change = repaired + own.price / schedule.unit * gained
    elif now.false and now.false != repaired:
        change = float(repaired)
    elif now.false:
        change = (float(now.weight + gained - schedule.lightest) + now.false) / schedule.unit
    else:
        change = (repaired - float(now.weight - schedule.lightest) if repaired else gained) / schedule.unit
    draw, loss = random_unit(walk.rng), -change / own.temperature
    # exp(loss) is at least this polynomial, which settles most rejections without computing it.
    hopeless = draw * (1 + loss * (1 + loss * (0.5 + loss / 6))) >= 1
    taken = not hopeless and (change >= 0 or draw < math.exp(-loss))
    now.move, now.variable, now.draw, own.change = _ACCEPTED if taken else _REJECTED, variable, draw, change
    own.left -= 1
    own.proposed += 1
    own.accepted += taken


@inline
def _is_coldest(temperature: float, schedule: Schedule) -> bool:
    return temperature * schedule.cooling < schedule.end


@inline
def _cool(walk: Walk, heat: Array, schedule: Schedule, trace: Trace) -> None:
    own = heat[0]
    _set_temperature(walk, heat, schedule, trace, own.temperature * schedule.cooling)
    if own.temperature**2 >= schedule.start * schedule.end:  # still in the hot half of the round
        own.met_model = walk.status[0].false == 0


@inline
def _reheat(walk: Walk, heat: Array, schedule: Schedule, trace: Trace) -> None:
    """Begin a round. Weight may count for more as long as the search still comes to rest among models."""
    own = heat[0]
    price = own.price * _PRICE_FACTOR if own.met_model else own.price / _PRICE_FACTOR
    own.old_price, own.price = own.price, min(max(price, _LOWEST_PRICE), _HIGHEST_PRICE)
    walk.status[0].move, own.met_model = _REHEATED, walk.status[0].false == 0
    mark_restart(walk, trace, _COMMON)
    _set_temperature(walk, heat, schedule, trace, schedule.start)


@inline
def _set_temperature(walk: Walk, heat: Array, schedule: Schedule, trace: Trace, temperature: float) -> None:
    own = heat[0]
    own.temperature, own.cooled_at = temperature, trace.clock[STEP]
    own.left = schedule.steps * (walk.status[0].restarts + 1)
    if own.proposed > _RATE_WINDOW:
        own.accepted, own.proposed = own.accepted * _RATE_WINDOW // own.proposed, _RATE_WINDOW
    signal(trace, COOLING)


class Annealing(LocalStepper):
    restart_line, flip_line = 8, 4
    step_cost = 0.3

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        super().__init__(formula, settings, seed)
        classic, weights = settings["score"] == "classic", self.problem.weights
        total, k = float(np.abs(weights).sum()), settings["normalisation"]
        self.schedule = Schedule(
            start=settings["start_temperature"],
            cooling=settings["cooling"],
            end=settings["end_temperature"],
            steps=min(max(self.amount("steps_per_temperature"), 1), 2**40),
            reheat=settings["reheat"],
            focus=settings["focus"],
            cache=settings["neighbour_cache"],
            classic=classic,
            unit=(total / k if k and total else 1.0) if classic else mean_weight(self.problem),
            lightest=int(weights.clip(max=0).sum()),
        )
        heat = new_record(
            temperature=self.schedule.start,
            left=self.schedule.steps,  # proposals at this temperature
            cooled_at=0,
            price=_FIRST_PRICE,  # what a mean weight is worth, in clauses
            old_price=_FIRST_PRICE,
            met_model=0,  # in the cold half of this round
            proposed=0,
            accepted=0,
            change=0.0,
        )
        self.state = (self.walk, heat, np.zeros(formula.variables, np.int64))

    def run(self, trace: Trace) -> None:
        walk, heat, counts = self.state
        _run(self.problem, walk, heat, counts, self.schedule, trace)

    def readings(self) -> dict[str, float]:
        own = self.state[1][0]
        readings = super().readings() | {
            "temperature": float(own["temperature"]),
            "price": float(own["price"]),
        }
        return readings | (
            {"acceptance": float(own["accepted"] / own["proposed"])} if own["proposed"] else {}
        )

    def exhausted(self) -> str:
        own, schedule = self.state[1][0], self.schedule
        if schedule.reheat or own["left"] > 0 or own["temperature"] * schedule.cooling >= schedule.end:
            return ""
        return "The temperature has reached its end, and so has the search."

    def sensible_steps(self) -> int | None:
        return super().sensible_steps() if self.schedule.reheat else None

    def explain_move(self, step: int) -> Explanation:
        if self.now["move"] == _REHEATED:
            return self._explain_reheating()
        own, taken = self.state[1][0], self.now["move"] == _ACCEPTED
        scene, clause = self.scene(flipped=taken), int(self.now["clause"])
        change, temperature, draw = float(own["change"]), float(own["temperature"]), float(self.now["draw"])
        chance = math.exp(min(change / temperature, 0))
        if change >= 0:
            line, verdict = 4, f"That is {'better' if change else 'no worse'}, so it was accepted."
        else:
            outcome = "was below it: accepted" if taken else "was not below it: rejected"
            line, which = 5 if taken else 6, "the new " if own["cooled_at"] == step else ""
            verdict = (
                f"At {which}temperature {temperature:.3g} the chance of taking that loss is "
                f"{percent(chance)}, and the draw, {percent(draw)}, {outcome}."
            )
        meets_model = not scene.false or scene.false == scene.scores(scene.variable)
        scaled = self.schedule.classic and meets_model and self.schedule.unit != 1
        basis = f" (in units of {cell_text(self.schedule.unit)})" if scaled else ""
        candidates = np.array([scene.variable])
        columns = scene.make_and_break(candidates)
        if self.problem.weighted:
            columns["Weight"] = [signed(int(scene.gains(scene.variable)))]
        columns |= {"Change": [change], "Temperature": [temperature], "Chance": [percent(chance)]}
        columns["Draw"] = [percent(draw) if change < 0 else "–"]
        return scene.explanation(
            "accepted" if taken else "rejected",
            f"{self._proposal(scene, clause)}, so the score changes by {signed(change)}{basis}. {verdict}",
            line,
            candidates,
            columns,
            clauses=self.drawn(),
            change=change,
            temperature=temperature,
            chance=chance,
            draw=draw,
            price=float(own["price"]),
        )

    def _proposal(self, scene: Scene, clause: int) -> str:
        source = ""
        if clause >= 0:
            source = f" to repair {scene.clause_words(clause)}"
        elif clause == _CACHED:
            source = ", the variable most often found in false clauses"
        gained = int(scene.gains(scene.variable))
        weight = weight_words(gained)
        if gained and not self.schedule.classic:
            weight += f" (worth {abs(gained) * self.state[1][0]['price'] / self.schedule.unit:.3g} clauses)"
        return f"Proposed flipping {scene.flipping()}{source}: it {scene.effect()}{weight}"

    def _explain_reheating(self) -> Explanation:
        own, finished = self.state[1][0], int(self.now["restarts"])
        text = (
            f"Round {finished:,} has cooled to its end, so the temperature goes back to "
            f"{cell_text(self.schedule.start)}, to fall more slowly: "
            f"{int(own['left']):,} proposals at each level."
        )
        price, old = float(own["price"]), float(own["old_price"])
        if self.problem.weighted and not self.schedule.classic and price != old:
            cause = "It met a model while cold" if price > old else "It met no model while cold"
            text += f" {cause}, so a mean weight is now worth {price:.3g} clauses instead of {old:.3g}."
        facts = {"temperature": self.schedule.start, "price": price}
        return Explanation("restart", text, self.restart_line, facts=facts)


def _classic(description: str, start: float, cooling: float, end: float, steps: int, k: float) -> Preset:
    schedule = {"start_temperature": start, "cooling": cooling, "end_temperature": end}
    form = {"score": "classic", "reheat": False, "focus": 0, "neighbour_cache": True, "propagate": False}
    return Preset(description, schedule | form | {"steps_per_temperature": steps, "normalisation": k})


ANNEALING = Algorithm(
    name="annealing",
    title="Simulated annealing",
    description=(
        "Proposes one flip at a time. A better state is always taken, and a worse one with a chance that "
        "shrinks as the temperature falls, so the search roams at first and settles later."
    ),
    pseudocode=(
        "give every variable a random value; T = start",
        "repeat:",
        "    propose a flip",
        "    change = its score − the current score",
        "    if change ≥ 0: flip",
        "    else if a draw < exp(change / T): flip",
        "    else: stay",
        "    after enough proposals: T = T × cooling",
        "    if T < end: reheat, or stop",
    ),
    parameters=(
        Real(
            "start_temperature",
            1.2,
            "The first temperature. The hotter, the more losses are taken.",
            1e-6,
            1e12,
        ),
        Real("cooling", 0.95, "Each temperature is the one before times this.", 0.01, 0.999999),
        Real("end_temperature", 0.2, "A round ends when the temperature would fall below this.", 1e-6, 1e12),
        Expression(
            "steps_per_temperature",
            "n/3",
            f"Proposals at each temperature, in the first round. {EXPRESSION_HELP}",
        ),
        Switch(
            "reheat", True, "Start a new round when one ends. Round k cools k times as slowly as the first."
        ),
        Choice(
            "score",
            "adaptive",
            "Adaptive: satisfied clauses plus weight, at a price that is adjusted after each round. "
            "Classic: a model's weight, and for any other state minus its false clauses.",
            ("adaptive", "classic"),
        ),
        Real(
            "normalisation",
            10,
            "K: a change to or from a model is divided by (sum of weights) / K, "
            "so that temperatures suit any scale of weights. 0 divides by nothing.",
            0,
            1e6,
            when={"score": ("classic",)},
        ),
        Real(
            "focus",
            0.9,
            "The share of proposals that come from a false clause, not from all variables.",
            0,
            1,
        ),
        Switch(
            "neighbour_cache",
            False,
            "Until the first model, propose the variable that was most often found in false clauses.",
        ),
        PROPAGATE,
    ),
    presets={
        "default": Preset(
            "Ever slower rounds of cooling, which learn what weight is worth. Needs no tuning."
        ),
        "classic": _classic("The published universal setting, also for the A sets.", 50, 0.99, 0.1, 500, 10),
        "classic-mn": _classic("The published quick setting for the M, N and R sets.", 3, 0.95, 0.01, 200, 5),
        "classic-q": _classic("The published slow setting for the deceptive Q sets.", 3, 0.99, 0.01, 500, 5),
    },
    series=(
        Series("temperature", "Temperature"),
        *COMMON_SERIES,
        Series("acceptance", "Acceptance rate"),
        Series("price", "Price of weight", weighted=True, when={"score": ("adaptive",)}, logarithmic=True),
    ),
    events=Event.IMPROVEMENT | Event.RESTART | Event.COOLING,
    stepper=Annealing,
    lesson=Lesson(
        "annealing.mwcnf",
        "While it is hot, even bad flips are accepted. As the temperature falls, "
        "the same losses get ever smaller chances, and the search settles on a heavy model.",
        settings={
            "start_temperature": 2,
            "cooling": 0.7,
            "end_temperature": 0.05,
            "steps_per_temperature": "3",
        },
    ),
    what_if="Flip",
)
