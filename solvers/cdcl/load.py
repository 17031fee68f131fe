"""Setting up the state for a formula."""

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.arena import watch_all
from solvers.cdcl.load_hard import prepare_hard_search
from solvers.cdcl.memory import make_room
from solvers.cdcl.reduce import FIRST_REDUCTION
from solvers.cdcl.restart import FIRST_MODE, LEAST_WAIT
from solvers.cdcl.simplify.elimination import LONGEST_RESOLVENT
from solvers.cdcl.state import (
    BRANCHING,
    DLIS,
    FALSE,
    FREE,
    FREQUENT,
    GLUE,
    HEADER,
    NEVER,
    NONE,
    ORDERED,
    ORIGIN,
    RANDOM,
    SIZE,
    TREE_NODES,
    USED,
    State,
)
from solvers.cdcl.trail import assign
from solvers.cdcl.walk import FIRST_WALK, chances
from solvers.clauses import Clauses, normalise
from solvers.formula import Formula
from solvers.jit import kernel
from solvers.parameters import Settings
from solvers.rng import new_rng, random_units

_PER_LITERAL = ("watch_start", "watch_end", "watch_room", "occurrences", "values", "tally", "stack")
_PER_VARIABLE = ("levels", "reasons", "trail", "marks", "marked", "best")
_PER_LEVEL = (
    "level_start",
    "level_stamps",
    "level_bound_end",
    "level_soft_assigned",
    "assumptions",
    "learned",
)
_MOST_LEARNED_WORDS = 2**23
_BOUND_REASONS = 32  # the stack holds this many of the longest possible


def new_state(
    formula: Formula, settings: Settings, seed: int, *, incremental: bool = False, simplifying: bool = False
) -> State:
    """An incremental state ignores weights, and takes assumptions. It is simplified only on request."""
    s, variables, clauses = State(), formula.variables, normalise(formula)
    s.variables, s.clauses, s.literals, s.starts = (
        variables,
        formula.clauses,
        formula.literals,
        formula.starts,
    )
    for names, length in ((_PER_LITERAL, 2 * variables), (_PER_VARIABLE, variables)):
        for name in names:
            setattr(s, name, np.zeros(length, State.dtypes[name]))
    for name in _PER_LEVEL:  # assumptions may name each variable in both signs
        setattr(s, name, np.zeros((2 if incremental else 1) * variables + 2, State.dtypes[name]))
    _apply_settings(s, settings, seed)
    _rank_variables(s, clauses, seed)
    if formula.weights is not None and not incremental:
        _weigh(s, formula.weights)
    if s.walking:
        _prepare_walk(s, clauses)
    if not s.learning:
        s.ring_parent, s.ring_literal = np.zeros(TREE_NODES), np.zeros(TREE_NODES)
        s.node_of, s.parent_of = np.zeros(variables), np.zeros(variables)
    s.patience, s.least_wait, s.extension = 1, LEAST_WAIT, np.zeros(0)
    s.conflict = s.imposed = s.node = s.ignored = s.stage = s.rephased = NONE
    s.hard_at = s.hard_ticks = s.simplify_at = s.switch_ticks = NEVER
    s.rephase_at = s.side_at = s.long_clause = NEVER
    s.irredundant = len(clauses.origin)
    if not incremental or simplifying:
        prepare_hard_search(s, clauses, settings, incremental)
    s.switch_at, s.reduce_at, s.wanted, s.bump = FIRST_MODE, FIRST_REDUCTION, 1, 1.0
    s.arena_end = s.arena_start + HEADER * len(clauses.origin) + len(clauses.codes)
    s.watches_end = 2 * len(clauses.codes) + 4 * variables
    s.crowded_at = s.arena_end + _MOST_LEARNED_WORDS
    make_room(s)
    _load(s, clauses.codes, clauses.starts, clauses.origin)
    return s


def _apply_settings(s: State, settings: Settings, seed: int) -> None:
    s.branching, s.rng = BRANCHING.index(settings["branching"]), new_rng(seed)
    s.learning = "minimisation" in settings
    s.minimising = settings.get("minimisation", False)
    s.restarting = settings.get("restarts", False)
    s.deleting = settings.get("deletion", False)
    s.saving_phases = settings.get("phase_saving", False)
    s.looking_ahead = settings.get("lookahead", False)
    s.walking = settings.get("walking", False) and s.saving_phases and s.branching not in (RANDOM, DLIS)
    s.decay, s.noise = settings.get("decay", 0.95), settings.get("noise", 0.0)


def _rank_variables(s: State, clauses: Clauses, seed: int) -> None:
    """The order and the phases to begin with."""
    count = s.variables
    s.phases, s.target = np.full(count, s.branching != ORDERED), np.full(count, NONE)
    if s.branching == FREQUENT:
        sizes = np.diff(clauses.starts)
        s.tally = np.bincount(clauses.codes[np.repeat(sizes == 3, sizes)], minlength=2 * count)
        ties = random_units(seed, count)
        s.activity, s.phases = s.tally[::2] + s.tally[1::2] + ties / 2, s.tally[1::2] > s.tally[::2]
    else:
        s.activity = np.arange(count, 0, -1) * 1e-30
    s.heap, s.heap_size = np.argsort(-s.activity, kind="stable"), count
    s.heap_place = np.argsort(s.heap, kind="stable")


def _weigh(s: State, weights: Array) -> None:
    s.weighted = True
    s.losses = np.column_stack([np.maximum(-weights, 0), np.maximum(weights, 0)]).ravel()
    s.soft_count = int(np.count_nonzero(weights))
    s.soft_literals = np.argsort(-s.losses, kind="stable")[: s.soft_count] ^ 1
    s.phases[s.soft_literals >> 1] = s.soft_literals & 1
    s.ideal, s.allowed = int(s.losses[1::2].sum()), int(s.losses.sum())
    s.lost, s.charged, s.probe_rank = (np.zeros(s.variables + 1, np.int64) for _ in range(3))
    s.arena_start = _BOUND_REASONS * (HEADER + s.variables)


def _prepare_walk(s: State, clauses: Clauses) -> None:
    s.holder_start, s.holders = (
        np.zeros(2 * s.variables + 2, np.int64),
        np.zeros(len(clauses.codes), np.int32),
    )
    s.walk_clauses, s.true_counts, s.false_clauses, s.false_place = np.zeros(
        (4, len(clauses.origin) + 1), np.int32
    )
    s.running_chance = np.zeros(np.diff(clauses.starts).max(initial=LONGEST_RESOLVENT))
    s.walk_phases, s.walk_at = np.zeros(s.variables, np.int8), FIRST_WALK * (1 + len(clauses.codes) // 1000)
    s.chances = chances(len(clauses.codes) / max(len(clauses.origin), 1))


@kernel
def _load(s: State, codes: Array, starts: Array, origin: Array) -> None:
    """Fill the arena, and put the unit clauses on the trail."""
    clause = s.arena_start
    for index in range(len(origin)):
        first, size = starts[index], starts[index + 1] - starts[index]
        s.arena[clause + SIZE], s.arena[clause + ORIGIN] = size, origin[index]
        s.arena[clause + GLUE] = s.arena[clause + USED] = 0
        for place in range(size):
            s.arena[clause + HEADER + place] = codes[first + place]
        if size < 2 and s.conflict == NONE:
            if size == 0 or s.values[codes[first]] == FALSE:
                s.conflict = clause
            elif s.values[codes[first]] == FREE:
                assign(s, codes[first], clause)
        clause += HEADER + size
    watch_all(s)
