"""Phases from local search (Cai and Zhang): a probSAT walk that gets a small share of the time.

It decides nothing. If it satisfies every clause, the decisions that follow lead straight to that model.
"""

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.state import HEADER, LEARNED, NEVER, NONE, ORIGIN, SIZE, WALK_MEMORY, State
from solvers.cdcl.trail import backtrack
from solvers.rng import random_below, random_unit

FIRST_WALK = 20_000  # ticks for every thousand literals of the formula
_LENGTH = 200_000  # clauses visited in one walk
_LONGEST = 4_000_000  # and in one for rephasing
_NEAR = 20  # false clauses; a walk that stays above this gets less time
_MOST_BREAKS = 31


def chances(mean_length: float) -> Array:
    """Balint and Schöning's weights for a flip that breaks 0, 1, 2... clauses."""
    breaks = np.arange(_MOST_BREAKS + 1.0)
    if mean_length < 3.5:
        return (0.9 + breaks) ** -2.06
    return np.interp(mean_length, (4, 5, 6, 7), (2.85, 3.7, 5.1, 5.4)) ** -breaks


@inline
def walk_due(s: State) -> bool:
    return s.ticks >= s.walk_at and s.walking != 0 and s.models == 0


@inline
def side_turn_due(s: State) -> bool:
    return s.ticks >= s.side_at and s.walking != 0


@on_demand
def walk(s: State) -> None:
    """When rephasing asks for it, it starts from the phases and leaves in them the best that it met."""
    rephasing = s.tuned and s.rephasing
    if s.walks == 0 or s.walk_stale or s.walk_forgotten or rephasing:
        _prepare(s, (s.walks == 0 or rephasing) and not s.walk_given)
    length = min((s.ticks - s.walked_at) // 5, _LONGEST) if rephasing else _LENGTH
    s.walks += 1
    s.flips = s.undone = visited = strayed = 0
    while visited < length and s.false_count and strayed < WALK_MEMORY:
        literal = _pick(s, s.walk_clauses[s.false_clauses[random_below(s.rng, s.false_count)]])
        visited += _flip(s, literal)
        s.flips += 1
        if rephasing:
            s.keys[strayed] = literal
            strayed = 0 if s.false_count < s.fewest_false else strayed + 1
        s.fewest_false = min(s.fewest_false, s.false_count)
    for place in range(strayed - 1, -1, -1):
        s.walk_phases[s.keys[place] >> 1] ^= 1
    if s.false_count == 0 or rephasing:
        s.walking = s.false_count > 0
        s.rephase_at = s.rephase_at if s.walking else NEVER
        backtrack(s, 0)
        for variable in range(s.variables):
            s.phases[variable], s.target[variable] = s.walk_phases[variable], NONE
    s.ticks += visited >> 2
    s.walked_at = s.ticks
    s.walk_at = NEVER if rephasing else s.ticks + _LENGTH * (5 if s.fewest_false <= _NEAR else 40)


@inline
def _prepare(s: State, afresh: int) -> None:
    """To start from the saved phases, or else to go on from its own."""
    for variable in range(s.variables if afresh else 0):
        value = s.values[2 * variable]
        s.walk_phases[variable] = value < 0 if value else s.phases[variable]
    count = _list_holders(s)
    if afresh or s.walk_stale:
        s.false_count = 0
        for index in range(count):
            s.false_clauses[s.false_count] = index
            s.false_count += s.true_counts[index] == 0
        s.fewest_false = s.false_count
    for place in range(s.false_count):
        s.false_place[s.false_clauses[place]] = place
    s.walk_stale = s.walk_forgotten = False


@inline
def _list_holders(s: State) -> int:
    """Of the formula's clauses, which lead the arena and move only in a round. Returns how many there are."""
    for literal in range(2 * s.variables + 1):
        s.holder_start[literal] = 0
    clause, count = s.arena_start, 0
    while clause < s.arena_end and s.arena[clause + ORIGIN] != LEARNED:
        s.walk_clauses[count], s.true_counts[count] = clause, 0
        for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
            s.holder_start[s.arena[entry]] += 1
        clause += HEADER + s.arena[clause + SIZE]
        count += 1
    for literal in range(2 * s.variables):
        s.holder_start[literal + 1] += s.holder_start[literal]
    for index in range(count):
        clause = s.walk_clauses[index]
        for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
            literal = s.arena[entry]
            s.holder_start[literal] -= 1
            s.holders[s.holder_start[literal]] = index
            s.true_counts[index] += s.walk_phases[literal >> 1] == literal & 1
    return count


@inline
def _pick(s: State, clause: int) -> int:
    """A literal of the false clause, the likelier the fewer clauses its flip would break."""
    first, size, total = clause + HEADER, s.arena[clause + SIZE], 0.0
    for place in range(size):
        true, breaks = s.arena[first + place] ^ 1, 0
        for holder in range(s.holder_start[true], s.holder_start[true + 1]):
            breaks += s.true_counts[s.holders[holder]] == 1
        total += s.chances[min(breaks, _MOST_BREAKS)]
        s.running_chance[place] = total
    draw, chosen = random_unit(s.rng) * total, first
    for place in range(size - 1):
        chosen += s.running_chance[place] < draw
    return s.arena[chosen]


@inline
def _flip(s: State, literal: int) -> int:
    """Make the literal true. Returns about how many clauses this and `_pick` have visited."""
    s.walk_phases[literal >> 1] = literal & 1
    for holder in range(s.holder_start[literal], s.holder_start[literal + 1]):
        index = s.holders[holder]
        s.true_counts[index] += 1
        if s.true_counts[index] == 1:
            s.false_count -= 1
            last = s.false_clauses[s.false_count]
            s.false_clauses[s.false_place[index]], s.false_place[last] = last, s.false_place[index]
    for holder in range(s.holder_start[literal ^ 1], s.holder_start[(literal ^ 1) + 1]):
        index = s.holders[holder]
        s.true_counts[index] -= 1
        s.false_clauses[s.false_count], s.false_place[index] = index, s.false_count
        s.false_count += s.true_counts[index] == 0
    return 2 * (s.holder_start[(literal | 1) + 1] - s.holder_start[literal & ~1])
