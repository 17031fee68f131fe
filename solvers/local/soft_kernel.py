"""Clause weighting on hard and soft clauses, after SATLike (Lei and Cai) and NuWLS (Chu, Cai and Luo).

At a local minimum the false hard clauses gain search weight. The soft ones gain only when no hard clause is
false, so the search keeps returning to models. Then one false clause is repaired, whatever that breaks.
"""

from solvers.cdcl.linking import inline, routine
from solvers.jit import kernel
from solvers.local.decimation import decimate, free_choice
from solvers.local.soft_walk import (
    HARD,
    SAMPLE,
    SOFT,
    UNIT,
    SoftWalk,
    flip,
    follow_clause,
    gain,
    is_better,
    keep_as_best,
    note_stray,
    recount,
    reward_repairs,
)
from solvers.local.steps import AFTER_COMMON, opens_bucket, touch_all
from solvers.local.walk import IMPOSED, NONE, OWN_MOVES, RESTARTED
from solvers.rng import random_below, random_unit
from solvers.trace import (
    IMPROVEMENT,
    RESTART,
    STEP,
    WATCHING,
    Trace,
    begin_step,
    finish,
    record,
    signal,
    touch,
)

GREEDY, WANDERING, REPAIRING, NOISY, RAISED, PULLED, LOWERED = range(OWN_MOVES, OWN_MOVES + 7)
_SATISFIED, _WEIGHT, _BEST_WEIGHT, _BEST_SATISFIED, _RESTARTS = range(AFTER_COMMON)
MEAN_SERIES, RAISED_SERIES, PULL_SERIES = range(AFTER_COMMON, AFTER_COMMON + 3)
SERIES = PULL_SERIES + 1
WANDER = 0.03  # the chance that any gaining flip is made instead of the best
_HIGHEST_PRICE = 1e4


@kernel
def take_steps(s: SoftWalk, trace: Trace, restarting: bool, until: int) -> None:
    """Returns when the try is over, so that Python plans the next, or when the work has reached `until`."""
    while s.work < until and (restarting or s.imposed != NONE or s.work < s.try_ends) and begin_step(trace):
        s.variable, s.cost_before = NONE, s.cost
        if restarting:
            _begin_try(s)
            s.move, restarting = RESTARTED, False
            record(trace, _RESTARTS, 1)
            signal(trace, RESTART)
        else:
            _move(s)
        if s.variable != NONE:
            flip(s, s.variable)
            s.flip_count += 1
            s.flipped_at[s.variable] = trace.clock[STEP]
            s.flips[s.variable] += 1
        if trace.clock[WATCHING]:
            _report_changes(s, trace)
        _conclude(s, trace)


@inline
def _move(s: SoftWalk) -> None:
    """Choose a variable to flip, or change the search weights."""
    if s.imposed != NONE:
        s.move, s.variable, s.imposed, s.rival_count = IMPOSED, s.imposed, NONE, 0
    elif s.move == RAISED or s.move == PULLED:
        _pick_repair(s)
    elif not _pick_gaining(s):
        if _is_overgrown(s):
            _lower(s)
        elif s.false_counts[HARD]:
            _raise_hard(s)
        else:
            _raise_soft(s)


@inline
def _pick_gaining(s: SoftWalk) -> bool:
    """The best of a sample; of equals, the one that has rested longest."""
    scanning, best, drawn = s.gaining_count <= SAMPLE, 0.0, 0
    barred = s.undoing if s.tabu else NONE
    while s.gaining_count and drawn < (s.gaining_count if scanning else SAMPLE):
        place = drawn if scanning else random_below(s.rng, s.gaining_count)
        variable = s.gaining[place]
        gained = gain(s, variable)
        if gained <= 0 or variable == barred:
            s.gaining_count -= 1
            s.gaining[place], s.listed[variable] = s.gaining[s.gaining_count], False
            continue
        s.rivals[drawn], s.rival_gains[drawn] = variable, gained
        drawn += 1
        if gained > best or (gained == best and s.flipped_at[variable] < s.flipped_at[s.variable]):
            s.variable, best = variable, gained
    s.move, s.rival_count = GREEDY, drawn
    s.work += drawn
    if drawn > 1 and s.noise > 0 and random_unit(s.rng) < WANDER:
        s.move, s.variable = WANDERING, s.rivals[random_below(s.rng, drawn)]
    return drawn > 0


@inline
def _pick_repair(s: SoftWalk) -> None:
    kind = HARD if s.false_counts[HARD] else SOFT
    s.clause = s.false[kind * s.clauses + random_below(s.rng, s.false_counts[kind])]
    first, size, best = s.starts[s.clause], s.starts[s.clause + 1] - s.starts[s.clause], 0.0
    s.move, s.rival_count = REPAIRING, min(size, SAMPLE)
    for index in range(size):
        variable = s.codes[first + index] >> 1
        gained = gain(s, variable)
        s.rivals[min(index, SAMPLE - 1)], s.rival_gains[min(index, SAMPLE - 1)] = variable, gained
        if (
            index == 0
            or gained > best
            or (gained == best and s.flipped_at[variable] < s.flipped_at[s.variable])
        ):
            s.variable, best = variable, gained
    if size > 1 and random_unit(s.rng) < s.noise:
        s.move, s.variable = NOISY, s.codes[first + random_below(s.rng, size)] >> 1


@inline
def _first_weight(s: SoftWalk, clause: int) -> int:
    return UNIT if s.kinds[clause] == HARD else 1 + int(s.costs[clause] / s.unit_cost * UNIT)


@routine
def _raise(s: SoftWalk, clause: int, first: int, amount: int) -> None:
    s.raised += amount > 0 and s.penalties[clause] == first
    s.penalties[clause] += amount
    s.raised_by[s.kinds[clause]] += amount / UNIT
    reward_repairs(s, clause, amount)


@inline
def _raise_hard(s: SoftWalk) -> None:
    s.move = RAISED
    for index in range(s.false_counts[HARD]):
        _raise(s, s.false[index], UNIT, int(s.hard_step * UNIT))


@inline
def _raise_soft(s: SoftWalk) -> None:
    """All together by the price, or the false ones each by a share of its first weight, up to a cap."""
    s.move = PULLED
    s.price += s.price_step
    for index in range(s.false_counts[SOFT]):
        clause = s.false[s.clauses + index]
        first = _first_weight(s, clause)
        has_room = s.soft_step > 0 and s.penalties[clause] < first * s.soft_cap
        _raise(s, clause, first, 1 + int(first * s.soft_step) if has_room else 0)


@inline
def _is_overgrown(s: SoftWalk) -> bool:
    return (
        s.raised_by[HARD] > s.lower_at * s.kind_counts[HARD]
        or s.raised_by[SOFT] > s.lower_at * s.kind_counts[SOFT]
        or s.price > _HIGHEST_PRICE
    )


@inline
def _lower(s: SoftWalk) -> None:
    """Halve all that was added."""
    s.move, s.raised, s.price = LOWERED, 0, (s.price + s.first_price) / 2
    s.raised_by[HARD] /= 2
    s.raised_by[SOFT] /= 2
    for clause in range(s.clauses):
        first = _first_weight(s, clause)
        s.penalties[clause] = (s.penalties[clause] + first) >> 1
        s.raised += s.penalties[clause] > first
    recount(s)


@routine
def _begin_try(s: SoftWalk) -> None:
    """A soft clause that costs more than the best model must hold in any better one, so it becomes hard."""
    total, soft = 0.0, 0
    for clause in range(s.clauses):
        s.kinds[clause] = s.costs[clause] > 0 and (s.fewest_violated > 0 or s.costs[clause] <= s.best_cost)
        total += s.kinds[clause] * s.costs[clause]
        soft += s.kinds[clause]
    s.kind_counts[HARD], s.kind_counts[SOFT], s.unit_cost = s.clauses - soft, soft, total / max(soft, 1)
    for clause in range(s.clauses):
        s.penalties[clause] = _first_weight(s, clause)
    s.raised_by[HARD] = s.raised_by[SOFT] = s.raised = 0
    s.price, s.try_violated, s.undoing = s.first_price, s.clauses + 1, NONE
    s.tries += 1
    if s.decimating:
        decimate(s)
    else:
        for place in range(s.free_count):
            s.values[s.free[place]] = free_choice(s, s.free[place])
            note_stray(s, s.free[place])
    recount(s)


@routine
def _report_changes(s: SoftWalk, trace: Trace) -> None:
    """Selectors follow the flip, so a watched soft clause is seen to become false."""
    if s.move == RESTARTED:
        for clause in range(s.clauses):
            follow_clause(s, clause, s.values)
        touch_all(trace, s.values)
    elif s.variable != NONE:
        touch(trace, s.variable, s.values[s.variable])
        for place in range(s.occurs_starts[2 * s.variable], s.occurs_starts[2 * s.variable + 2]):
            selector = s.selectors[s.occurs[place]]
            if selector != NONE:
                touch(trace, selector >> 1, (s.tallies[s.occurs[place]] != 0) ^ (selector & 1))


@inline
def _conclude(s: SoftWalk, trace: Trace) -> None:
    """End a step: remember a new best state, and record the series."""
    improved, s.undoing = False, s.variable
    if is_better(s, s.try_violated, s.try_cost):
        s.try_violated, s.try_cost, s.try_ends = s.violated, s.cost, s.work + s.patience
        improved = is_better(s, s.fewest_violated, s.best_cost)
    if improved:
        keep_as_best(s)
        s.best_step, s.improved_at = trace.clock[STEP], s.work
        signal(trace, IMPROVEMENT)
        if s.violated == 0 and s.cost == 0:
            finish(trace)
    if not s.plotting:
        return
    record(trace, _SATISFIED, s.total - s.violated)
    record(trace, _WEIGHT, s.ideal - s.cost)
    if improved or opens_bucket(trace):
        record(trace, _BEST_SATISFIED, s.total - s.fewest_violated)
        if s.fewest_violated == 0:
            record(trace, _BEST_WEIGHT, s.ideal - s.best_cost)
        record(trace, MEAN_SERIES, 1 + s.raised_by[HARD] / max(s.kind_counts[HARD], 1))
        record(trace, RAISED_SERIES, s.raised)
        record(trace, PULL_SERIES, s.price * (1 + s.raised_by[SOFT] / max(s.kind_counts[SOFT], 1)))
