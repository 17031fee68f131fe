"""Decimation guided by surveys. SID only fixes variables; BSP also releases them.

BSP is from Marino, Parisi and Ricci-Tersenghi, Nature Communications 7:12996.
"""

from typing import NamedTuple, cast

import numpy as np

from solvers.arrays import UNASSIGNED, Array
from solvers.insight import DECISION as GUESS
from solvers.jit import inline, kernel, routine
from solvers.rng import random_unit
from solvers.survey.graph import CHANGED, FREE, LIVE, NO_CLAUSE, Graph, fix, is_forced, release
from solvers.survey.propagation import (
    CERTAIN,
    Witness,
    complexity,
    new_scratch,
    new_witness,
    polarisation,
    product_if_free,
    shuffle,
    sweep,
)
from solvers.survey.ranking import UNRANKED, rank
from solvers.trace import (
    CONFLICT,
    DECISION,
    IMPROVEMENT,
    STEP,
    WATCHING,
    Trace,
    begin_step,
    finish,
    record,
    signal,
    touch,
)

# The series, as `algorithms` declares them. For plain integers, numba would compile `record` once each.
CHANGE, EPSILON, COMPLEXITY, FREE_VARIABLES, CLAUSE_RATIO, SATISFIED, HAND_OVERS = cast(Array, np.arange(7))
# Entries of Decimation.status.
LAST, OUTCOME, CONVERGED, ROUND_SWEEPS, SWEEPS, FIXES, RELEASES = range(7)
RANKED, WANTED, CULPRIT, IMPOSED, MOST_SATISFIED, BEST_STEP = range(7, 13)
# Values of status[LAST].
START, SWEEP, FIX, RELEASE, USER_FIX = range(5)
# Values of status[OUTCOME]. The last three are failures; status[CULPRIT] is the clause or variable at fault.
RUNNING, TRIVIAL, NO_CLAUSE_LEFT, NO_CONVERGENCE, FALSE_CLAUSE, WARNED_BOTH_WAYS = range(6)
# Entries of Decimation.gauges.
LARGEST_CHANGE, LATEST_COMPLEXITY, POLARISATION, DRAW = range(4)

NOTHING_IMPOSED = -1
RUNNERS_UP = 3  # ranked but not taken, for the explanation


class Rules(NamedTuple):
    fraction: float
    epsilon: float
    sweeps: int
    trivial: float
    shuffled: bool
    release_chance: float
    by_safety: bool  # BSP ranks by 1 - min(W+, W-), SID by |W+ - W-|
    fallback: bool
    clauses: int  # the formula's, tautologies included


class Decimation(NamedTuple):
    rng: Array
    status: Array  # int64
    gauges: Array  # float64; NaN until measured
    scratch: Array
    weighed: Array  # float64 per code: the products that the latest move ranked its candidates by
    scores: Array  # float64 per variable
    ranked: Array  # int32 variables, best first


def new_decimation(graph: Graph, rules: Rules, rng: Array) -> tuple[Decimation, Witness]:
    variables = len(graph.values)
    status = np.zeros(BEST_STEP + 1, np.int64)
    status[IMPOSED], status[MOST_SATISFIED] = NOTHING_IMPOSED, rules.clauses - graph.counts[LIVE]
    status[OUTCOME] = RUNNING if graph.counts[LIVE] else NO_CLAUSE_LEFT
    ranked = np.zeros(int(rules.fraction * variables) + 1 + RUNNERS_UP, np.int32)
    arrays = new_scratch(graph), np.ones(2 * variables), np.zeros(variables), ranked
    return Decimation(rng, status, np.full(DRAW + 1, np.nan), *arrays), new_witness(graph)


@kernel
def decimate(graph: Graph, state: Decimation, witness: Witness, rules: Rules, trace: Trace) -> None:
    """Take steps until the surveys have done all that they can, or have failed."""
    status = state.status
    while status[OUTCOME] == RUNNING and begin_step(trace):
        if status[CONVERGED] or status[IMPOSED] != NOTHING_IMPOSED:
            _move(graph, state, rules)
            _report_move(graph, status, rules, trace)
        else:
            _sweep(graph, state, witness, rules)
            record(trace, CHANGE, state.gauges[LARGEST_CHANGE])
            record(trace, EPSILON, rules.epsilon)
            if status[CONVERGED]:
                record(trace, COMPLEXITY, state.gauges[LATEST_COMPLEXITY])
        record(trace, FREE_VARIABLES, float(graph.counts[FREE]))
        record(trace, CLAUSE_RATIO, graph.counts[LIVE] / max(graph.counts[FREE], 1))
        record(trace, SATISFIED, float(rules.clauses - graph.counts[LIVE]))
        if status[OUTCOME] >= FALSE_CLAUSE:
            signal(trace, CONFLICT)
        if status[OUTCOME] >= NO_CONVERGENCE and not rules.fallback:
            finish(trace)


@inline
def _sweep(graph: Graph, state: Decimation, witness: Witness, rules: Rules) -> None:
    status, gauges = state.status, state.gauges
    if rules.shuffled:
        shuffle(graph, state.rng)
    gauges[LARGEST_CHANGE] = sweep(graph, state.scratch, witness)
    status[LAST] = SWEEP
    status[ROUND_SWEEPS] += 1
    status[SWEEPS] += 1
    if gauges[LARGEST_CHANGE] < rules.epsilon:
        status[CONVERGED] = True
        gauges[LATEST_COMPLEXITY] = complexity(graph, state.scratch) / len(graph.values)
        gauges[POLARISATION] = _score_free(graph.products, state, rules.by_safety) / graph.counts[FREE]
        if status[OUTCOME] == RUNNING and gauges[POLARISATION] < rules.trivial:
            status[OUTCOME] = TRIVIAL
    elif status[ROUND_SWEEPS] >= rules.sweeps:
        status[OUTCOME] = NO_CONVERGENCE


@inline
def _score_free(products: Array, state: Decimation, by_safety: bool) -> float:
    """Score the free variables for fixing, and return their total of max(W+, W-)."""
    total = 0.0
    for variable in range(len(state.scores)):
        positive, negative = products[2 * variable], products[2 * variable + 1]
        state.weighed[2 * variable], state.weighed[2 * variable + 1] = positive, negative
        plus, minus = polarisation(products, variable)
        score = 1.0 - min(plus, minus) if by_safety else abs(plus - minus)
        state.scores[variable] = score if positive >= 0 else UNRANKED
        total += max(plus, minus) if positive >= 0 else 0.0
        if max(abs(positive), abs(negative)) <= CERTAIN:
            state.status[OUTCOME], state.status[CULPRIT] = WARNED_BOTH_WAYS, variable
    return total


@inline
def _move(graph: Graph, state: Decimation, rules: Rules) -> None:
    status = state.status
    graph.counts[CHANGED] = status[CONVERGED] = status[ROUND_SWEEPS] = 0
    status[WANTED] = max(int(rules.fraction * graph.counts[FREE]), 1)
    if status[IMPOSED] != NOTHING_IMPOSED:
        status[LAST] = USER_FIX
        _guess(graph, status, status[IMPOSED])
        status[IMPOSED] = NOTHING_IMPOSED
        return
    state.gauges[DRAW] = random_unit(state.rng)
    if state.gauges[DRAW] < rules.release_chance and _score_fixed(graph, state):
        status[LAST] = RELEASE
    else:
        status[LAST] = FIX
    status[RANKED] = rank(state.scores, state.ranked, status[WANTED] + RUNNERS_UP)
    for place in range(min(status[WANTED], status[RANKED])):
        variable = np.int64(state.ranked[place])
        if status[LAST] == RELEASE:
            # An earlier release in this batch may have left it as the only hope of a clause.
            if not is_forced(graph, variable):  # type: ignore[arg-type]
                release(graph, variable)  # type: ignore[arg-type]
        elif graph.values[variable] == UNASSIGNED and status[OUTCOME] == RUNNING:
            plus, minus = polarisation(state.weighed, variable)  # type: ignore[arg-type]
            _guess(graph, status, 2 * variable + (minus > plus))  # type: ignore[arg-type]


@routine
def _score_fixed(graph: Graph, state: Decimation) -> bool:
    """Score the fixed variables for release, by minus their support, unless none could be released."""
    found = False
    for variable in range(len(graph.values)):
        if graph.values[variable] != UNASSIGNED:
            for code in range(2 * variable, 2 * variable + 2):
                state.weighed[code] = product_if_free(graph, code)
            found |= _doubt(graph, state.weighed, variable) > 0
    for variable in range(len(graph.values) if found else 0):
        doubt = _doubt(graph, state.weighed, variable) if graph.values[variable] != UNASSIGNED else 0.0
        state.scores[variable] = doubt - 1.0 if doubt > 0 else UNRANKED
    return found


@inline
def _doubt(graph: Graph, weighed: Array, variable: int) -> float:
    """1 - support: the bias against a fixed variable's value. Its own product is 0 if it is forced."""
    plus, minus = polarisation(weighed, variable)
    value = graph.values[variable]
    return (minus if value else plus) * (weighed[2 * variable + 1 - value] > 0)


@inline
def _guess(graph: Graph, status: Array, code: int) -> None:
    conflict = fix(graph, code, np.int64(GUESS))  # type: ignore[arg-type]
    if conflict != NO_CLAUSE:
        status[OUTCOME], status[CULPRIT] = FALSE_CLAUSE, conflict
    elif graph.counts[LIVE] == 0:
        status[OUTCOME] = NO_CLAUSE_LEFT


@inline
def _report_move(graph: Graph, status: Array, rules: Rules, trace: Trace) -> None:
    if status[LAST] == RELEASE:
        status[RELEASES] += graph.counts[CHANGED]
    else:
        status[FIXES] += graph.counts[CHANGED]
        signal(trace, DECISION)
    if rules.clauses - graph.counts[LIVE] > status[MOST_SATISFIED]:
        status[MOST_SATISFIED], status[BEST_STEP] = rules.clauses - graph.counts[LIVE], trace.clock[STEP]
        signal(trace, IMPROVEMENT)
    for place in range(graph.counts[CHANGED] * trace.clock[WATCHING]):
        variable = graph.changed[place] >> 1
        touch(trace, variable, graph.values[variable])
