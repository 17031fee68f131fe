"""The flip core for hard and soft clauses: a complete assignment, its false clauses, and each flip's scores.

A variable has two *scores*: the search weight that its flip would gain in hard clauses, and in soft ones.
Its *gain* is the first plus the second times the *price*, so one number can raise all soft clauses together.
"""

from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.linking import inline, routine
from solvers.cdcl.structure import Floats, Int8s, Int32s, Int64s, Structure, UInt64s
from solvers.hints import keep_rolled
from solvers.jit import kernel
from solvers.local.packing import narrowed, widened
from solvers.local.problem import Preparation
from solvers.local.soft_problem import soft_problem
from solvers.local.walk import NONE
from solvers.rng import new_rng

HARD, SOFT = 0, 1
UNIT = 2**20  # search weights are whole numbers, so that scores never drift; this is a hard clause's first
COUNT = 0xFFFFFFFF  # the low half of a tally
SAMPLE = 50  # of more gaining flips than this, only so many are compared


class SoftWalk(Structure):
    # The `SoftProblem`.
    variables: int
    clauses: int
    total: int  # the formula's own number of clauses
    codes: Int32s
    starts: Int32s
    occurs: Int32s
    occurs_starts: Int32s
    free: Int32s
    free_count: int
    costs: Int64s
    selectors: Int32s
    ideal: int

    values: Int8s  # a selector's is stale: see `with_selectors`
    tallies: Int64s  # as in `Walk`
    kinds: Int8s  # HARD also for a soft clause that costs more than the best model
    penalties: Int64s  # search weights
    scores: Int64s  # at 2 * variable + kind
    price: float
    false: Int32s  # the false clauses of each kind, from `kind * clauses` on
    false_counts: Int64s
    places: Int32s
    violated: int  # false clauses that are hard in the formula
    cost: int
    gaining: Int32s  # all variables whose flip gains, and some that have ceased to
    gaining_count: int
    listed: Int8s
    flipped_at: Int64s
    flips: Int64s
    flip_count: int
    work: int  # occurrences visited: a clock that is the same on every machine
    rng: UInt64s

    # The best state: the fewest violated, then the least cost.
    best: Int8s
    fewest_violated: int
    best_cost: int
    best_step: int
    improved_at: int  # in work
    strayed: Int32s  # the variables that may differ from `best`
    strayed_count: int
    has_strayed: Int8s

    # Decimation.
    decimating: int
    order: Int32s  # of the free choices
    trail: Int32s
    assigned: int
    units: Int32s  # soft clauses with one literal left
    unit_count: int
    decided: int  # free choices in the last decimation

    # The `Strategy` of this try.
    shuffled: int
    choice: int
    unit_rule: int
    first_price: float
    price_step: float
    hard_step: float
    soft_step: float
    soft_cap: float
    lower_at: float
    noise: float
    tabu: int
    patience: int  # in work

    # Tries.
    tries: int
    try_ends: int  # in work
    try_violated: int  # the best state of this try
    try_cost: int
    stints: int
    stint_began: int
    unit_cost: float  # the cost of a soft clause whose first search weight is UNIT
    kind_counts: Int64s
    raised_by: Floats  # per kind: the search weight above the first, in UNITs
    raised: int  # clauses that have any

    # The last step.
    imposed: int
    move: int
    variable: int
    clause: int
    cost_before: int
    undoing: int  # the variable whose flip would undo it, or NONE
    rivals: Int32s  # the variables that it compared
    rival_gains: Floats
    rival_count: int
    plotting: int


_PER_VARIABLE = ("gaining", "listed", "flipped_at", "flips", "best", "strayed", "has_strayed", "trail")
_PER_CLAUSE = ("tallies", "kinds", "penalties", "places", "units")
_SAVED = (
    "values",
    "kinds",
    "penalties",
    "flipped_at",
    "flips",
    "rng",
    "best",
    "order",
    "kind_counts",
    "raised_by",
    "rivals",
    "rival_gains",
)


def new_soft_walk(preparation: Preparation, seed: int) -> SoftWalk:
    """A walk that has no values yet but the fixed ones."""
    s, problem = SoftWalk(), soft_problem(preparation)
    for name, value in problem._asdict().items():
        setattr(s, name, value)
    s.variables, s.clauses, s.total = len(preparation.fixed), len(problem.costs), preparation.problem.total
    for names, length in ((_PER_VARIABLE, s.variables), (_PER_CLAUSE, s.clauses)):
        for name in names:
            setattr(s, name, np.zeros(length, SoftWalk.dtypes[name]))
    s.scores, s.false = np.zeros(2 * s.variables, np.int64), np.zeros(2 * s.clauses, np.int32)
    s.false_counts, s.kind_counts, s.raised_by = np.zeros(2), np.zeros(2), np.zeros(2)
    s.rivals, s.rival_gains, s.rng = np.zeros(SAMPLE), np.zeros(SAMPLE), new_rng(seed)
    s.best, s.order, s.free_count = s.values.copy(), s.free.copy(), len(s.free)
    s.fewest_violated, s.imposed, s.kinds = s.clauses + 1, NONE, s.costs > 0
    return s


def save(s: SoftWalk) -> tuple[Any, ...]:
    """Tallies, scores and places follow from the rest. Of a list, only the part in use is kept."""
    return narrowed((s.numbers(), *(getattr(s, name) for name in _SAVED), *_lists(s)))


def restore(s: SoftWalk, packed: tuple[Any, ...]) -> None:
    saved = widened(packed)
    s.set_numbers(saved[0])
    for name, array in zip(_SAVED, saved[1:], strict=False):
        getattr(s, name)[:] = array
    _recount(s)
    s.set_numbers(saved[0])
    for part, array in zip(_lists(s), saved[1 + len(_SAVED) :], strict=True):
        part[:] = array
    hard, soft, gaining, strayed = _lists(s)
    s.places[hard], s.places[soft] = np.arange(len(hard)), s.clauses + np.arange(len(soft))
    for flags, members in ((s.listed, gaining), (s.has_strayed, strayed)):
        flags[:] = False
        flags[members] = True


def _lists(s: SoftWalk) -> tuple[Array, ...]:
    hard, soft = s.false[: s.false_counts[HARD]], s.false[s.clauses :][: s.false_counts[SOFT]]
    return hard, soft, s.gaining[: s.gaining_count], s.strayed[: s.strayed_count]


@kernel
def _recount(s: SoftWalk) -> None:
    recount(s)


def with_selectors(s: SoftWalk, values: Array) -> Array:
    """A copy of the values, in which each selector says whether its clause is true."""
    _set_selectors(s, whole := values.copy())
    return whole


@kernel
def _set_selectors(s: SoftWalk, values: Array) -> None:
    for clause in range(s.clauses):
        follow_clause(s, clause, values)


@inline
def follow_clause(s: SoftWalk, clause: int, values: Array) -> None:
    """Set the clause's selector, if it has one."""
    selector, true = s.selectors[clause], 0
    if selector != NONE:
        for place in range(s.starts[clause], s.starts[clause + 1]):
            keep_rolled()
            true |= values[s.codes[place] >> 1] ^ (s.codes[place] & 1)
        values[selector >> 1] = true ^ (selector & 1)


@inline
def gain(s: SoftWalk, variable: int) -> float:
    return s.scores[2 * variable] + s.price * s.scores[2 * variable + 1]


@inline
def offer(s: SoftWalk, variable: int) -> None:
    """Follow any rise of a gain. After a fall, the variable stays listed until it is next drawn."""
    if gain(s, variable) > 0 and not s.listed[variable]:
        s.listed[variable], s.gaining[s.gaining_count] = True, variable
        s.gaining_count += 1


@inline
def reward_repairs(s: SoftWalk, clause: int, amount: int) -> None:
    """Add to the score of every variable of a false clause."""
    kind = s.kinds[clause]
    s.work += s.starts[clause + 1] - s.starts[clause]
    for place in range(s.starts[clause], s.starts[clause + 1]):
        keep_rolled()
        variable = s.codes[place] >> 1
        s.scores[2 * variable + kind] += amount
        offer(s, variable)


@routine
def recount(s: SoftWalk) -> None:
    """Count everything afresh, from the values, kinds and search weights."""
    s.false_counts[HARD] = s.false_counts[SOFT] = s.violated = s.cost = s.gaining_count = 0
    for variable in range(s.variables):
        s.scores[2 * variable] = s.scores[2 * variable + 1] = s.listed[variable] = 0
    for clause in range(s.clauses):
        tally = 0
        for place in range(s.starts[clause], s.starts[clause + 1]):
            keep_rolled()
            variable = s.codes[place] >> 1
            is_true = s.values[variable] ^ (s.codes[place] & 1)
            tally = (tally ^ (is_true * variable << 32)) + is_true
        s.tallies[clause] = tally
        if tally == 0:
            _falsify(s, clause)
        elif tally & COUNT == 1:
            s.scores[2 * (tally >> 32) + s.kinds[clause]] -= s.penalties[clause]
    s.work += s.starts[s.clauses] >> 1


@routine
def flip(s: SoftWalk, variable: int) -> None:
    rising, mark = 2 * variable + s.values[variable], variable << 32
    hard, soft = s.scores[2 * variable], s.scores[2 * variable + 1]
    s.values[variable] ^= 1
    s.work += 8 + s.occurs_starts[2 * variable + 2] - s.occurs_starts[2 * variable]
    for place in range(s.occurs_starts[rising], s.occurs_starts[rising + 1]):
        clause = s.occurs[place]
        tally = s.tallies[clause]
        s.tallies[clause] = (tally ^ mark) + 1
        if tally == 0:
            _satisfy(s, clause)
        elif tally & COUNT == 1:
            s.scores[2 * (tally >> 32) + s.kinds[clause]] += s.penalties[clause]
            offer(s, tally >> 32)
    for place in range(s.occurs_starts[rising ^ 1], s.occurs_starts[(rising ^ 1) + 1]):
        clause = s.occurs[place]
        tally = (s.tallies[clause] ^ mark) - 1
        s.tallies[clause] = tally
        if tally == 0:
            _falsify(s, clause)
        elif tally & COUNT == 1:
            s.scores[2 * (tally >> 32) + s.kinds[clause]] -= s.penalties[clause]
    s.scores[2 * variable], s.scores[2 * variable + 1] = -hard, -soft
    offer(s, variable)
    note_stray(s, variable)


@inline
def note_stray(s: SoftWalk, variable: int) -> None:
    if not s.has_strayed[variable]:
        s.has_strayed[variable], s.strayed[s.strayed_count] = True, variable
        s.strayed_count += 1


@inline
def is_better(s: SoftWalk, violated: int, cost: int) -> bool:
    return s.violated < violated or (s.violated == 0 and s.cost < cost)


@routine
def keep_as_best(s: SoftWalk) -> None:
    """A descent improves at every flip, so only what has changed is copied."""
    s.fewest_violated, s.best_cost = s.violated, s.cost
    for place in range(s.strayed_count):
        variable = s.strayed[place]
        s.best[variable], s.has_strayed[variable] = s.values[variable], False
    s.strayed_count = 0


@inline
def _falsify(s: SoftWalk, clause: int) -> None:
    kind = s.kinds[clause]
    s.places[clause] = kind * s.clauses + s.false_counts[kind]
    s.false[s.places[clause]] = clause
    s.false_counts[kind] += 1
    s.cost += s.costs[clause]
    s.violated += s.costs[clause] == 0
    reward_repairs(s, clause, s.penalties[clause])


@inline
def _satisfy(s: SoftWalk, clause: int) -> None:
    kind = s.kinds[clause]
    s.false_counts[kind] -= 1
    last = s.false[kind * s.clauses + s.false_counts[kind]]
    s.false[s.places[clause]], s.places[last] = last, s.places[clause]
    s.cost -= s.costs[clause]
    s.violated -= s.costs[clause] == 0
    s.work += s.starts[clause + 1] - s.starts[clause]
    for place in range(s.starts[clause], s.starts[clause + 1]):
        keep_rolled()
        s.scores[2 * (s.codes[place] >> 1) + kind] -= s.penalties[clause]


def adopt(s: SoftWalk, model: Array) -> None:
    """Take a model that was found elsewhere as the best state."""
    s.best[s.free] = model[s.free]
    s.strayed[: s.free_count], s.strayed_count, s.has_strayed[s.free] = s.free, s.free_count, True
    is_true = np.bitwise_or.reduceat(s.best[s.codes >> 1] ^ (s.codes & 1), s.starts[:-1]) if s.clauses else 0
    s.fewest_violated, s.best_cost = 0, int(s.costs[is_true == 0].sum())
    s.work += len(s.codes)
