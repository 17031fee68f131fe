"""A start by decimation (Cai, Luo and Zhang): give the variables values one by one, and propagate each.

Hard clauses with one literal left come first, then soft ones, and only then a free choice. A value that
falsifies a hard clause is taken back for its opposite. If that fails too, the clause is left to the search.
"""

from solvers.arrays import UNASSIGNED, Array
from solvers.cdcl.linking import inline, routine
from solvers.hints import keep_rolled
from solvers.jit import kernel
from solvers.local.problem import Preparation
from solvers.local.soft_walk import (
    COUNT,
    HARD,
    SoftWalk,
    is_better,
    keep_as_best,
    new_soft_walk,
    note_stray,
    recount,
    with_selectors,
)
from solvers.local.walk import NONE
from solvers.rng import random_below

# What a free choice takes. NEAR_BEST first satisfies one soft clause that the best model leaves false.
AT_RANDOM, ALL_FALSE, AS_BEST, NEAR_BEST = range(4)
# What becomes of a soft clause with one literal left.
IGNORED, SATISFIED, KEPT_AS_IN_BEST, SOME_GIVEN_UP = range(4)
_SAMPLE = 15
_UNDOING = 20  # taking values back may cost this many passes over the formula
_ATTEMPTS = 8


def decimated(preparation: Preparation, seed: int) -> Array:
    """Values for all of the formula's variables: those of the best of a few decimations."""
    s = new_soft_walk(preparation, seed)
    _attempt(s, _ATTEMPTS)
    return with_selectors(s, s.best)


@kernel
def _attempt(s: SoftWalk, attempts: int) -> None:
    for attempt in range(attempts):
        s.choice = AT_RANDOM if attempt & 2 else ALL_FALSE
        s.unit_rule = IGNORED if attempt & 1 and s.fewest_violated else SATISFIED
        decimate(s)
        recount(s)
        if is_better(s, s.fewest_violated, s.best_cost):
            keep_as_best(s)


@routine
def decimate(s: SoftWalk) -> None:
    """Leaves new values. Meanwhile a tally counts the literals that are not false, and XORs their codes."""
    s.assigned = s.unit_count = s.decided = 0
    for place in range(s.free_count):
        s.values[s.free[place]], s.listed[s.free[place]] = UNASSIGNED, False
        note_stray(s, s.free[place])
        other = random_below(s.rng, place + 1) if s.shuffled else place
        s.order[place], s.order[other] = s.order[other], s.order[place]
    for clause in range(s.clauses):
        tally = 0
        for place in range(s.starts[clause], s.starts[clause + 1]):
            keep_rolled()
            tally = (tally ^ (s.codes[place] << 32)) + 1
        s.tallies[clause] = tally
        if tally & COUNT == 1:
            _note_unit(s, clause)
    _propagate(s, 0, False)
    undo_until, next_free = s.work + _UNDOING * s.starts[s.clauses], 0
    literal = _missed_literal(s) if s.choice == NEAR_BEST else NONE
    while s.assigned < s.free_count:
        if literal == NONE:
            literal = _soft_unit(s)
        if literal == NONE:
            while s.values[s.order[next_free]] != UNASSIGNED:
                next_free += 1
            literal = 2 * s.order[next_free] + 1 - free_choice(s, s.order[next_free])
            s.decided += 1
        start = s.assigned
        _assign(s, literal)
        _propagate(s, start, s.work < undo_until)
        if s.assigned == start:
            _assign(s, literal ^ 1)
            s.listed[literal >> 1] = not _propagate(s, start, False)
        literal = NONE
    s.work += s.starts[s.clauses]
    _promote_failed(s)


@inline
def free_choice(s: SoftWalk, variable: int) -> int:
    if s.choice == AT_RANDOM:
        return random_below(s.rng, 2)
    return 0 if s.choice == ALL_FALSE else s.best[variable]


@inline
def _promote_failed(s: SoftWalk) -> None:
    """The variables that had no good value left, which are `listed`, choose first next time."""
    end, failed = s.free_count, 0
    for place in range(s.free_count - 1, -1, -1):
        variable = s.order[place]
        if s.listed[variable]:
            s.trail[failed] = variable
            failed += 1
        else:
            end -= 1
            s.order[end] = variable
    for place in range(failed):
        s.order[place] = s.trail[place]


@inline
def _missed_literal(s: SoftWalk) -> int:
    """A free literal of a random soft clause that is false in the best state, or NONE."""
    chosen, seen = NONE, 0
    for clause in range(s.clauses):
        first, end, true = s.starts[clause], s.starts[clause + 1], s.costs[clause] == 0
        while first < end and not true:
            true = s.best[s.codes[first] >> 1] != s.codes[first] & 1
            first += 1
        if not true:
            literal = s.codes[end - 1 - random_below(s.rng, end - s.starts[clause])]
            seen += 1
            if s.values[literal >> 1] == UNASSIGNED and random_below(s.rng, seen) == 0:
                chosen = literal
    return chosen


@inline
def _soft_unit(s: SoftWalk) -> int:
    """The last literal of the heaviest of a few soft clauses that have just one, or NONE."""
    chosen, heaviest, drawn = NONE, 0, 0
    while s.unit_rule != IGNORED and drawn < min(_SAMPLE, s.unit_count):
        place = drawn if s.unit_count <= _SAMPLE else random_below(s.rng, s.unit_count)
        clause = s.units[place]
        literal = s.tallies[clause] >> 32
        if s.tallies[clause] & COUNT != 1 or s.values[literal >> 1] != UNASSIGNED:
            s.unit_count -= 1
            s.units[place] = s.units[s.unit_count]
            continue
        drawn += 1
        if s.costs[clause] > heaviest or (s.costs[clause] == heaviest and random_below(s.rng, drawn) == 0):
            chosen, heaviest = literal, s.costs[clause]
    s.work += 2 * drawn
    if drawn and s.unit_rule == KEPT_AS_IN_BEST:
        return chosen ^ (s.best[chosen >> 1] == chosen & 1)
    return chosen ^ random_below(s.rng, 2) if drawn and s.unit_rule == SOME_GIVEN_UP else chosen


@inline
def _assign(s: SoftWalk, literal: int) -> None:
    s.values[literal >> 1], s.trail[s.assigned] = 1 - (literal & 1), literal
    s.assigned += 1


@inline
def _note_unit(s: SoftWalk, clause: int) -> None:
    literal = s.tallies[clause] >> 32
    if s.values[literal >> 1] != UNASSIGNED:
        return
    if s.kinds[clause] == HARD:
        _assign(s, literal)
    else:
        s.units[s.unit_count] = clause
        s.unit_count += 1


@routine
def _propagate(s: SoftWalk, start: int, undoing: bool) -> bool:
    """False if a hard clause became false. With `undoing`, the trail then goes back to `start`."""
    head, units, consistent = start, s.unit_count, True
    while head < s.assigned and (consistent or not undoing):
        false = s.trail[head] ^ 1
        head += 1
        s.work += 4 + s.occurs_starts[false + 1] - s.occurs_starts[false]
        for place in range(s.occurs_starts[false], s.occurs_starts[false + 1]):
            clause = s.occurs[place]
            s.tallies[clause] = (s.tallies[clause] ^ (false << 32)) - 1
            if s.tallies[clause] & COUNT == 1:
                _note_unit(s, clause)
            elif s.tallies[clause] == 0 and s.kinds[clause] == HARD:
                consistent = False
    if undoing and not consistent:
        for index in range(start, s.assigned):
            false = s.trail[index] ^ 1
            s.values[false >> 1] = UNASSIGNED
            for place in range(s.occurs_starts[false], s.occurs_starts[false + 1] if index < head else 0):
                keep_rolled()
                s.tallies[s.occurs[place]] = (s.tallies[s.occurs[place]] ^ (false << 32)) + 1
        s.assigned, s.unit_count = start, units
    return consistent
