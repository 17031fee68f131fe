"""The search weights of clause weighting, and the set of flips that gain under them.

A clause's search weight is its `Walk.penalties` entry. A variable's weight in the formula acts as a soft
unit clause, whose search weight is the variable's *pull* towards its better value.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.jit import inline
from solvers.local.problem import Index, Problem, span, variable_at
from solvers.local.walk import NONE, Walk, add_to_makes, new_record, score, sole_variable, true_count


class SearchWeights(NamedTuple):
    pulls: Array  # float64 per variable, towards true; negative towards false
    raised: Array  # the clauses whose search weight is above 1 come first
    gaining: Array  # the variables whose flip gains come first
    places: Array  # of each variable in `gaining`, or NONE
    status: Array


class Rates(NamedTuple):
    heaviest: int  # a clause's search weight stops here, so that no sum of them overflows
    soft: Array  # the free variables that have a weight
    steps: Array  # per variable: what one raise adds to its pull
    cap: float  # a pull is at most this many steps


def new_search_weights(walk: Walk, raises: int, phase_steps: int) -> SearchWeights:
    variables = len(walk.values)
    gaining = np.flatnonzero(walk.makes > walk.breaks[:variables])
    status = new_record(
        raised=0,
        gaining=len(gaining),
        total=len(walk.tallies),  # of the clauses' search weights
        total_pull=0.0,
        raises=raises,  # from one lowering to the next
        raises_left=raises,
        raises_before=raises,  # the last lowering
        phase=0,
        phase_ends=phase_steps,
        changed=0,  # how many weights the last raise or lowering changed
    )
    weights = SearchWeights(
        pulls=np.zeros(variables),
        raised=np.zeros(len(walk.tallies), np.uint32),
        gaining=np.zeros(variables, np.uint32),
        places=np.empty(variables, np.int32),
        status=status,
    )
    return refilled(weights, weights._replace(gaining=gaining))


def in_use(weights: SearchWeights) -> SearchWeights:
    """For a checkpoint: without the stale ends of the lists, and without the places, which follow."""
    own = weights.status[0]
    return weights._replace(
        raised=weights.raised[: own["raised"]],
        gaining=weights.gaining[: own["gaining"]],
        places=weights.places[:0],
    )


def refilled(weights: SearchWeights, used: SearchWeights) -> SearchWeights:
    """Overwrites the lists of the first."""
    weights.raised[: len(used.raised)], weights.gaining[: len(used.gaining)] = used.raised, used.gaining
    weights.places[:] = NONE
    weights.places[used.gaining] = np.arange(len(used.gaining))
    return weights._replace(pulls=used.pulls, status=used.status)


@inline
def weighted_score(walk: Walk, weights: SearchWeights, variable: Index) -> float:
    return score(walk, variable) + weights.pulls[variable] * (1 - 2 * walk.values[variable])


@inline
def refile(walk: Walk, weights: SearchWeights, variable: Index) -> None:
    """Keep `gaining` true to the variable's score."""
    own, place = weights.status[0], weights.places[variable]
    if (weighted_score(walk, weights, variable) > 0) == (place != NONE):
        return
    if place == NONE:
        weights.gaining[np.uint64(own.gaining)], weights.places[variable] = variable, own.gaining
        own.gaining += 1
    else:
        own.gaining -= 1
        last = weights.gaining[np.uint64(own.gaining)]
        weights.gaining[np.uint32(place)], weights.places[last] = last, place
        weights.places[variable] = NONE


@inline
def raise_false_clauses(problem: Problem, walk: Walk, weights: SearchWeights, rates: Rates) -> None:
    own = weights.status[0]
    for index in range(walk.status[0].false):
        clause = walk.false[index]
        if walk.penalties[clause] == 1:
            weights.raised[own.raised] = clause
            own.raised += 1
        _reweigh(problem, walk, weights, clause, min(1, rates.heaviest - walk.penalties[clause]))


@inline
def raise_pulls(walk: Walk, weights: SearchWeights, rates: Rates) -> None:
    """Pull harder on each variable that has its worse value."""
    own = weights.status[0]
    own.changed = 0
    for variable in rates.soft:
        step, pull = rates.steps[variable], weights.pulls[variable]
        if (step > 0) != walk.values[variable] and abs(pull) < abs(step) * rates.cap:
            weights.pulls[variable] = pull + step
            own.total_pull += abs(step)
            own.changed += 1
            refile(walk, weights, variable)


@inline
def lower_all(problem: Problem, walk: Walk, weights: SearchWeights, rates: Rates) -> None:
    own = weights.status[0]
    own.changed, kept = own.raised, 0
    for index in range(own.raised):
        clause = weights.raised[index]
        _reweigh(problem, walk, weights, clause, -1)
        weights.raised[kept] = clause
        kept += walk.penalties[clause] > 1
    own.raised = kept
    for variable in rates.soft:
        step = rates.steps[variable]
        if abs(weights.pulls[variable]) > 1.5 * abs(step):
            weights.pulls[variable] -= step
            own.total_pull -= abs(step)
            refile(walk, weights, variable)


@inline
def _reweigh(problem: Problem, walk: Walk, weights: SearchWeights, clause: Index, amount: int) -> None:
    walk.penalties[clause] += amount
    weights.status[0].total += amount
    tally = walk.tallies[clause]
    if tally == 0:
        add_to_makes(problem, walk, clause, amount)
        for place in span(problem.starts, clause):
            refile(walk, weights, variable_at(problem, place))
    elif true_count(tally) == 1:
        walk.breaks[sole_variable(tally)] += amount
        refile(walk, weights, sole_variable(tally))
