"""Phases from local search (Cai and Zhang): a probSAT walk that gets a small share of the time.

It decides nothing. If it satisfies every clause, the decisions that follow lead straight to that model.
"""

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.state import HEADER, NONE, ORIGIN, SIZE, State
from solvers.cdcl.trail import backtrack
from solvers.rng import random_below, random_unit

FIRST_WALK = 20_000  # ticks for every thousand literals of the formula
_LENGTH = 200_000  # clauses visited in one walk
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


@on_demand
def walk(s: State) -> None:
    if s.walks == 0:
        _begin(s)
    s.walks += 1
    s.flips = s.undone = visited = 0
    while visited < _LENGTH and s.false_count:
        visited += _flip(s, _pick(s, s.walk_clauses[s.false_clauses[random_below(s.rng, s.false_count)]]))
        s.flips += 1
        s.fewest_false = min(s.fewest_false, s.false_count)
    if s.false_count == 0:
        s.walking = False
        backtrack(s, 0)
        for variable in range(s.variables):
            s.phases[variable], s.target[variable] = s.walk_phases[variable], NONE
    s.ticks += visited >> 2
    s.walk_at = s.ticks + _LENGTH * (5 if s.fewest_false <= _NEAR else 40)


@routine
def _begin(s: State) -> None:
    """Start from the saved phases. The formula's clauses lead the arena, and never move."""
    for variable in range(s.variables):
        value = s.values[2 * variable]
        s.walk_phases[variable] = value < 0 if value else s.phases[variable]
    clause, count = s.arena_start, 0
    while clause < s.arena_end and s.arena[clause + ORIGIN] >= 0:
        s.walk_clauses[count] = clause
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
        if s.true_counts[index] == 0:
            s.false_clauses[s.false_count], s.false_place[index] = index, s.false_count
            s.false_count += 1
    s.fewest_false = s.false_count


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
