"""The incremental flip core: a complete assignment, its false clauses, and each variable's make and break.

*break(v)* counts the clauses that flipping v would falsify, *make(v)* the false ones that it would satisfy.
A flip visits only the clauses of its variable.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.hints import keep_rolled, prefetch, together
from solvers.jit import inline, kernel, routine
from solvers.local.problem import (
    Index,
    Problem,
    clause_at,
    expect_flip,
    most_occurrences,
    places_of,
    span,
    variable_at,
)
from solvers.rng import new_rng, peek_below, random_below

# Columns of Walk.flips.
LAST_FLIPPED, FLIP_COUNT = 0, 1
# Values of status.move. Each algorithm numbers its own moves from OWN_MOVES.
STARTED, RESTARTED, IMPOSED, OWN_MOVES = range(4)
NONE = -1
_CACHED_CLAUSES = 2**16  # the tallies of more than these are worth fetching ahead


def new_record(**fields: int | float) -> Array:
    """Named numbers in an array of one element, so that they are saved with the rest of the state."""
    layout = [(name, np.float64 if isinstance(value, float) else np.int64) for name, value in fields.items()]
    return np.array([tuple(fields.values())], np.dtype(layout, align=True))


class Walk(NamedTuple):
    values: Array  # int8 per variable
    # int64 per clause: how many literals are true, and above bit 32 the XOR of their variables,
    # which names the only one when there is only one.
    tallies: Array
    penalties: Array  # int32 per clause: what it counts for in makes and breaks; 1 without clause weighting
    breaks: Array  # int32, padded so that any XOR of variables is an index
    makes: Array  # int32; up to date only where `update_makes` follows each flip
    false: Array  # uint32: the false clauses come first
    places: Array  # uint32: where each false clause is in `false`
    made: Array  # uint32: the clauses that the last flip satisfied
    flips: Array  # int64 [variable, LAST_FLIPPED or FLIP_COUNT]
    best: Array  # the heaviest model so far
    rng: Array
    status: Array


def new_walk(problem: Problem, fixed: Array, seed: int, start: Array | None = None) -> Walk:
    """A walk that stands on the given assignment, or else on a random one."""
    variables, clauses = len(fixed), len(problem.starts) - 1
    status = new_record(
        false=0,
        weight=0,
        made=0,  # how many clauses the last flip satisfied
        broken=0,  # and how many it falsified; they are the last of the false ones
        fewest_false=0,
        best_weight=0,  # of `best`, once fewest_false is 0
        best_step=0,
        restarts=0,
        restarted_at=0,
        imposed=NONE,  # the variable that the user wants flipped next
        # The last step, for its explanation.
        move=STARTED,
        variable=NONE,
        clause=NONE,
        draw=0.0,
        flipped_before=0,  # the step of the variable's previous flip
    )
    walk = Walk(
        values=(fixed if start is None else start).copy(),
        tallies=np.zeros(clauses, np.int64),
        penalties=np.ones(clauses, np.int32),
        breaks=np.zeros(1 << variables.bit_length(), np.int32),
        makes=np.zeros(variables, np.int32),
        false=np.zeros(clauses + 1, np.uint32),
        places=np.zeros(clauses, np.uint32),
        made=np.zeros(most_occurrences(problem) + 1, np.uint32),
        flips=np.zeros((variables, 2), np.int64),
        best=np.zeros(variables, np.int8),
        rng=new_rng(seed),
        status=status,
    )
    walk = Walk(*together(walk))
    status = walk.status
    (randomise if start is None else count_afresh)(problem, walk)
    walk.best[:] = walk.values
    status["fewest_false"], status["best_weight"] = status["false"], status["weight"]
    return walk


@kernel
def randomise(problem: Problem, walk: Walk) -> None:
    """Draw new values for the free variables."""
    for variable in problem.free:
        walk.values[variable] = random_below(walk.rng, 2)
    count_afresh(problem, walk)


@kernel
def count_afresh(problem: Problem, walk: Walk) -> None:
    now = walk.status[0]
    now.false = now.weight = 0
    for variable in range(len(walk.values)):
        now.weight += problem.weights[variable] * walk.values[variable]
    _count_true_literals(problem, walk)
    for clause in range(len(walk.tallies)):
        if walk.tallies[clause] == 0:
            walk.false[now.false] = clause
            now.false += 1
    _index_false_clauses(problem, walk)


@kernel
def recount(problem: Problem, walk: Walk) -> None:
    """All that follows from the values, the penalties and the order of the false clauses."""
    _count_true_literals(problem, walk)
    _index_false_clauses(problem, walk)


@routine
def _count_true_literals(problem: Problem, walk: Walk) -> None:
    for variable in range(len(walk.values)):
        walk.breaks[variable] = 0
    for clause in range(len(walk.tallies)):
        tally = 0
        for place in span(problem.starts, clause):
            variable = variable_at(problem, place)
            is_true = walk.values[variable] ^ (problem.codes[place] & 1)
            tally = (tally ^ (is_true * variable << 32)) + is_true
        walk.tallies[clause] = tally
        walk.breaks[sole_variable(tally)] += walk.penalties[clause] * (true_count(tally) == 1)


@routine
def _index_false_clauses(problem: Problem, walk: Walk) -> None:
    for variable in range(len(walk.values)):
        walk.makes[variable] = 0
    for place in range(walk.status[0].false):
        clause = walk.false[place]
        walk.places[clause] = place
        add_to_makes(problem, walk, clause, walk.penalties[clause])


@inline
def true_count(tally: Index) -> Index:
    return np.uint32(tally)


@inline
def sole_variable(tally: Index) -> Index:
    """The variable of the clause's true literal, if it has just one."""
    return np.uint32(tally >> 32)


@inline
def gain(problem: Problem, walk: Walk, variable: int) -> int:
    """The weight that flipping the variable would add."""
    return problem.weights[variable] * (1 - 2 * walk.values[variable])


@inline
def score(walk: Walk, variable: int) -> int:
    return walk.makes[variable] - walk.breaks[variable]


@inline
def random_false_clause(walk: Walk) -> Index:
    return walk.false[np.uint64(random_below(walk.rng, walk.status[0].false))]


@inline
def expect_next_clause(problem: Problem, walk: Walk, variable: Index) -> None:
    """Fetch the clause that will probably be drawn after this flip, so that its cache misses overlap ours.

    The next random number is known, and a flip mostly satisfies one clause and breaks what its break says.
    """
    if len(walk.tallies) > _CACHED_CLAUSES:
        false = walk.status[0].false
        place = min(peek_below(walk.rng, false - 1 + walk.breaks[variable]), false - 1)
        for at in places_of(problem, walk.false[np.uint64(place)]):
            candidate = variable_at(problem, at)
            prefetch(walk.breaks, candidate)
            expect_flip(problem, candidate)


@inline
def random_variable_of(problem: Problem, walk: Walk, clause: Index) -> Index:
    places = places_of(problem, clause)
    return variable_at(problem, places.start + np.uint64(random_below(walk.rng, places.stop - places.start)))


@inline
def random_free_variable(problem: Problem, walk: Walk) -> Index:
    return problem.free[np.uint64(random_below(walk.rng, len(problem.free)))]


@inline
def flip(problem: Problem, walk: Walk, variable: Index, penalised: bool) -> None:
    """Flip a variable, and bring all but the makes up to date. Unless `penalised`, each clause counts 1.

    What happens to a clause is unpredictable, so the loops do not branch on it: they write every list entry
    and advance the list's length by a comparison.
    """
    now, tallies, breaks = walk.status[0], walk.tallies, walk.breaks
    rising, mark = 2 * variable + walk.values[variable], np.int64(variable) << 32
    if len(tallies) > _CACHED_CLAUSES:
        prefetch(walk.flips, 2 * variable)
        for place in range(problem.occurs_starts[2 * variable], problem.occurs_starts[2 * variable + 2]):
            clause = clause_at(problem, np.uint64(place))
            prefetch(tallies, clause)
            prefetch(walk.places, clause)
    if problem.weighted:
        now.weight += gain(problem, walk, variable)
    walk.values[variable] ^= 1

    made = 0
    for place in span(problem.occurs_starts, rising):
        clause = clause_at(problem, place)
        tally = tallies[clause]
        tallies[clause] = (tally ^ mark) + 1
        penalty = walk.penalties[clause] if penalised else 1
        breaks[sole_variable(tally)] -= penalty * (true_count(tally) == 1)
        walk.made[np.uint64(made)] = clause
        made += tally == 0

    false, own_break = now.false, 0
    for index in range(made):
        keep_rolled()
        clause = walk.made[index]
        false -= 1
        last, hole = walk.false[np.uint64(false)], walk.places[clause]
        walk.false[hole], walk.places[last] = last, hole
        own_break += int(walk.penalties[clause]) if penalised else 1
    breaks[variable] = own_break

    first_broken = false
    for place in span(problem.occurs_starts, rising ^ 1):
        clause = clause_at(problem, place)
        tally = (tallies[clause] ^ mark) - 1
        tallies[clause] = tally
        penalty = walk.penalties[clause] if penalised else 1
        breaks[sole_variable(tally)] += penalty * (true_count(tally) == 1)
        walk.false[np.uint64(false)], walk.places[clause] = clause, false
        false += tally == 0
    now.false, now.made, now.broken = false, made, false - first_broken


@inline
def update_makes(problem: Problem, walk: Walk) -> None:
    """Follow a flip, for the algorithms that read makes."""
    now = walk.status[0]
    for index in range(now.made):
        add_to_makes(problem, walk, walk.made[index], -walk.penalties[walk.made[index]])
    for index in range(now.false - now.broken, now.false):
        add_to_makes(problem, walk, walk.false[index], walk.penalties[walk.false[index]])


@inline
def add_to_makes(problem: Problem, walk: Walk, clause: Index, amount: int) -> None:
    for place in places_of(problem, clause):
        walk.makes[variable_at(problem, place)] += amount
