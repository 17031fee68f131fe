"""The steps of tabu search: move to the best neighbour that is not tabu, even when it is worse."""

from typing import NamedTuple

from solvers.arrays import Array
from solvers.jit import inline, kernel
from solvers.local.neighbours import Neighbourhood, Neighbours, list_neighbours
from solvers.local.problem import Index, Problem
from solvers.local.steps import AFTER_COMMON, conclude, restart, step_to, take_imposed
from solvers.local.tabu_memory import Memory, expire_variables, remember_state, remember_variable, tabu_until
from solvers.local.walk import FLIP_COUNT, NONE, OWN_MOVES, RESTARTED, Walk, gain, score, update_makes
from solvers.rng import random_below
from solvers.trace import STEP, Trace, begin_step, finish, record

RANKINGS = ("adaptive", "classic", "classic-weight")
ADAPTIVE, CLASSIC, CLASSIC_WEIGHT = range(3)
BEST_ALLOWED, ASPIRED, ALL_TABU = range(OWN_MOVES, OWN_MOVES + 3)
_SIZE_SERIES, _PRICE_SERIES = AFTER_COMMON, AFTER_COMMON + 1
_LOWEST_PRICE, _HIGHEST_PRICE = 1e-3, 10.0
_PRICE_RISE, _PRICE_FALL = 1.1, 0.99


class Rules(NamedTuple):
    budget: int
    spacing: int  # neighbours evaluated between the evenly spaced restarts
    patience: int
    on_states: bool
    tenure: int
    spread: int
    aspiration: bool
    ranking: int
    unit: float  # the mean weight
    lightest: int  # the least weight that any assignment has
    frequency_penalty: float


@kernel
def run(
    problem: Problem,
    walk: Walk,
    memory: Memory,
    neighbours: Neighbours,
    progress: Array,
    hood: Neighbourhood,
    rules: Rules,
    trace: Trace,
) -> None:
    now, own = walk.status[0], progress[0]
    while begin_step(trace):
        own.step = step = trace.clock[STEP]
        own.scheduled = own.evaluated >= own.next_restart
        stagnant = step - max(now.best_step, now.restarted_at) > rules.patience
        if now.imposed == NONE and (own.scheduled or stagnant):
            if own.scheduled:
                own.next_restart += rules.spacing
            restart(problem, walk, trace, 0)
        else:
            if now.imposed == NONE:
                own.listed = list_neighbours(problem, walk, hood, neighbours, step)
                own.evaluated += own.listed
                variable = _pick(problem, walk, memory, neighbours, progress, rules, step)
            else:
                variable = take_imposed(walk)
            step_to(problem, walk, trace, variable, False)
            update_makes(problem, walk)
        _remember(walk, memory, progress, rules, step)
        record(trace, _SIZE_SERIES, memory.status[0].size)
        if problem.weighted and rules.ranking == ADAPTIVE:
            # The search keeps crossing the border of the models: weight lures it out, and clauses back in.
            own.used_price = own.price
            own.price = min(
                max(own.price * (_PRICE_FALL if now.false else _PRICE_RISE), _LOWEST_PRICE), _HIGHEST_PRICE
            )
            record(trace, _PRICE_SERIES, own.price)
        conclude(problem, walk, trace, 0)
        if own.evaluated >= rules.budget:
            finish(trace)


@inline
def _pick(
    problem: Problem,
    walk: Walk,
    memory: Memory,
    neighbours: Neighbours,
    progress: Array,
    rules: Rules,
    step: int,
) -> Index:
    now, own = walk.status[0], progress[0]
    chosen, best, tied, soonest = NONE, (0, 0.0, 0), 0, 0
    own.wear = wear = rules.frequency_penalty / (1 + step / len(problem.free))
    for index in range(own.listed):
        variable = neighbours.variables[index]
        until = tabu_until(memory, rules.on_states, variable)
        neighbours.tabu_until[index] = until
        if until >= step and not (rules.aspiration and _beats_best(problem, walk, variable)):
            soonest = index if until < neighbours.tabu_until[soonest] else soonest
            continue
        value = _value(problem, walk, rules, own.price, wear, variable)
        if chosen == NONE or value > best:
            chosen, best, tied = index, value, 1
        elif value == best:
            tied += 1
            chosen = index if random_below(walk.rng, tied) == 0 else chosen
    if chosen == NONE:
        now.move = ALL_TABU
        return neighbours.variables[soonest]
    now.move = ASPIRED if neighbours.tabu_until[chosen] >= step else BEST_ALLOWED
    return neighbours.variables[chosen]


@inline
def _value(
    problem: Problem, walk: Walk, rules: Rules, price: float, wear: float, variable: Index
) -> tuple[int, float, int]:
    """Neighbours compare by these three numbers, in turn."""
    now, repaired, gained = walk.status[0], score(walk, variable), gain(problem, walk, variable)
    if rules.ranking == ADAPTIVE:
        return 0, repaired + price / rules.unit * gained - wear * walk.flips[variable, FLIP_COUNT], 0
    weight = now.weight + gained - rules.lightest
    return weight * (repaired == now.false), float(repaired), weight * (rules.ranking == CLASSIC_WEIGHT)


@inline
def _beats_best(problem: Problem, walk: Walk, variable: Index) -> bool:
    now = walk.status[0]
    false = now.false - score(walk, variable)
    return false < now.fewest_false or (
        false == 0 and now.weight + gain(problem, walk, variable) > now.best_weight
    )


@inline
def _remember(walk: Walk, memory: Memory, progress: Array, rules: Rules, step: int) -> None:
    now, own = walk.status[0], memory.status[0]
    if rules.on_states:
        if now.move == RESTARTED:
            own.key = 0
            for variable in range(len(walk.values)):
                own.key ^= memory.keys[variable] * walk.values[variable]
        else:
            own.key ^= memory.keys[now.variable]
        remember_state(memory, step + rules.tenure + 1)
        own.size = min(step, rules.tenure)
        return
    if now.move != RESTARTED:
        progress[0].tenure = rules.tenure + random_below(walk.rng, rules.spread + 1)
        remember_variable(memory, now.variable, step, progress[0].tenure)
    expire_variables(memory, step)
