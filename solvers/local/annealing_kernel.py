"""The steps of simulated annealing: proposing, judging and cooling."""

import math
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.jit import inline, kernel
from solvers.local.problem import Index, Problem, span, variable_at
from solvers.local.steps import (
    AFTER_COMMON,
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
    random_false_clause,
    random_free_variable,
    random_variable_of,
    score,
    update_makes,
)
from solvers.rng import random_below, random_unit
from solvers.trace import COOLING, STEP, Trace, begin_step, finish, record, signal

ACCEPTED, REJECTED, REHEATED = range(OWN_MOVES, OWN_MOVES + 3)
_TEMPERATURE_SERIES, _COMMON = 0, 1
_ACCEPTANCE_SERIES, _PRICE_SERIES = _COMMON + AFTER_COMMON, _COMMON + AFTER_COMMON + 1
CACHED = -2  # in place of a clause: the neighbour cache made the proposal
FIRST_PRICE, _PRICE_FACTOR, _LOWEST_PRICE, _HIGHEST_PRICE = 0.15, 1.3, 1e-3, 2.0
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
def run(problem: Problem, walk: Walk, heat: Array, counts: Array, schedule: Schedule, trace: Trace) -> None:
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
            if now.move != REJECTED:
                step_to(problem, walk, trace, np.uint32(now.variable), False)
                update_makes(problem, walk)
                own.met_model |= now.false == 0
            if own.left <= 0 and not schedule.reheat and _is_coldest(own.temperature, schedule):
                finish(trace)
        # Most proposals are rejected, and then no series has changed.
        sampled = changing or opens_bucket(trace)
        if sampled or now.move != REJECTED:
            conclude(problem, walk, trace, _COMMON)
        if sampled:
            record(trace, _TEMPERATURE_SERIES, own.temperature)
            record(trace, _ACCEPTANCE_SERIES, own.accepted / max(own.proposed, 1))
            record(trace, _PRICE_SERIES, own.price)


@inline
def _propose(problem: Problem, walk: Walk, counts: Array, schedule: Schedule) -> Index:
    now = walk.status[0]
    if schedule.cache and now.fewest_false:
        now.clause = CACHED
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
    now.move, now.variable, now.draw, own.change = ACCEPTED if taken else REJECTED, variable, draw, change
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
    walk.status[0].move, own.met_model = REHEATED, walk.status[0].false == 0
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
