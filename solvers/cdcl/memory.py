"""Growing, saving and copying the state. Kernels cannot allocate, so they return when room runs short."""

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.state import GATE_WORDS, HEADER, MATRIX_WORDS, NONE, STEP_WORDS, WALK_MEMORY, State
from solvers.jit import kernel

_CONSTANT = ("literals", "starts", "losses", "soft_literals", "chances")
_GROWING = ("arena", "watches", "extension")
_PER_WALK_CLAUSE = ("walk_clauses", "true_counts", "false_clauses", "false_place")
# `make_room` adds these once the search is hard. Like the next, they hold nothing between steps.
_WORKSPACE: tuple[str, ...] = (
    "keys",
    "digits",
    "present",
    "places",
    "work",
    "form",
    "table",
    "gates",
    "first_use",
    "last_use",
)
_WORKSPACE += ("representative", "visit_order", "lowest_reached", "twins")
# These hold nothing between two steps that a later step or an explanation needs.
_SCRATCH: tuple[str, ...] = ("marks", "marked", "stack", "charged", "probe_rank", "running_chance", "proof")
_SCRATCH += (
    "holder_start",
    "holders",
    "walk_clauses",
    "true_counts",
    "false_place",
)  # the next walk lists these
_COPIED = tuple(name for name in State.dtypes if name not in (*_CONSTANT, *_GROWING, *_SCRATCH, *_WORKSPACE))
_MOST_WORDS = 2**31 - 1


def make_room(s: State) -> None:
    """Leave room for any one step: a clause over all variables, and a move of each of their watch lists.

    Room that is never written costs address space only.
    """
    clause, lists = HEADER + s.variables, 8 * s.variables
    if s.tuned or s.rounds:
        _make_workspace(s)
    if s.stage != NONE or s.conflicts >= s.simplify_at:  # ahead of the rest, to spread the copying
        _ensure(s, "watches", s.watches_end, 5 * s.watches_end + 4 * (s.arena_end + STEP_WORDS) + lists)
    if s.stage != NONE:  # a step may rewrite every clause, and then move the learned ones aside
        _ensure(s, "arena", s.arena_end, 3 * (s.arena_end + STEP_WORDS) + clause)
        _ensure(s, "extension", s.extension_end, s.extension_end + s.arena_end + STEP_WORDS + lists)
    if s.arena_end + clause > _MOST_WORDS:
        raise MemoryError("the clauses take more than the 8 GB that the solver can address")
    if len(getattr(s, "arena", ())) < s.arena_end + clause:
        _grow(s, "arena", s.arena_end, min(2 * s.arena_end + clause + 4096, _MOST_WORDS))
    if len(getattr(s, "watches", ())) <= 3 * s.watches_end + lists:
        _grow(s, "watches", s.watches_end, 5 * s.watches_end + lists + 4096)
    s.arena_room, s.watches_room = len(s.arena) - clause, (len(s.watches) - lists) // 3


def _make_workspace(s: State) -> None:
    literals = 2 * s.variables + 2
    if not hasattr(s, "present"):
        s.present, s.digits, s.form = np.zeros(literals, np.int8), np.zeros(256), np.zeros(128)
        for name in ("places", "first_use", "last_use", "representative", "visit_order", "lowest_reached"):
            setattr(s, name, np.zeros(literals, np.int32))
    words = 0 if s.stage == NONE else s.arena_end
    _ensure(s, "keys", 0, max(2 * words + literals, MATRIX_WORDS, WALK_MEMORY))
    _ensure(s, "work", 0, 2 * words + literals)
    _ensure(s, "table", 0, GATE_WORDS * words + 256)
    _ensure(s, "gates", 0, GATE_WORDS * words + 256)
    _ensure(s, "twins", 0, 2 * words + 256)
    if s.walking:
        _ensure(s, "holders", 0, s.irredundant_literals)
        for name in _PER_WALK_CLAUSE:
            _ensure(s, name, 0, s.irredundant + 1)


def _ensure(s: State, name: str, used: int, length: int) -> None:
    if name == "arena" and length > _MOST_WORDS:
        raise MemoryError("the clauses take more than the 8 GB that the solver can address")
    if len(getattr(s, name, ())) < length:
        _grow(s, name, used, min(2 * length, _MOST_WORDS) if name == "arena" else 2 * length)


def _grow(s: State, name: str, used: int, length: int) -> None:
    larger = np.empty(length, State.dtypes[name])
    if hasattr(s, name):
        kept = getattr(s, name)[:used]
        larger[: len(kept)] = kept
    setattr(s, name, larger)


def save(s: State) -> tuple[Array, ...]:
    """Only what is in use: most of the room for watches is empty."""
    arrays = (getattr(s, name).copy() for name in _COPIED if hasattr(s, name))
    watches = np.empty((s.watch_end - s.watch_start)[: 2 * s.variables].sum(), np.int64)
    _exchange_watches(s, watches, True)
    extension = s.extension[: s.extension_end].copy()
    return s.numbers(), s.arena[: s.arena_end].copy(), watches, extension, *arrays


def restore(s: State, saved: tuple[Array, ...]) -> None:
    numbers, arena, watches, extension, *arrays = saved
    s.set_numbers(numbers)
    for name, array in zip((name for name in _COPIED if hasattr(s, name)), arrays, strict=True):
        setattr(s, name, array.copy())  # those of the walk grow with the formula
    s.extension, s.placed, s.walk_forgotten = extension.copy(), 0, True
    make_room(s)
    s.arena[: len(arena)] = arena
    _exchange_watches(s, watches, False)


@kernel
def _exchange_watches(s: State, packed: Array, packing: bool) -> None:
    count = 0
    for literal in range(2 * s.variables):
        for place in range(s.watch_start[literal], s.watch_end[literal]):
            if packing:
                packed[count] = s.watches[place]
            else:
                s.watches[place] = packed[count]
            count += 1


def clone(s: State) -> State:
    twin = State()
    for name, array in vars(s).items():
        if name in _CONSTANT:
            setattr(twin, name, array)
        elif name in _COPIED or name in _SCRATCH:
            setattr(twin, name, np.zeros_like(array))
    twin.extension = s.extension.copy()
    copy_into(twin, s)
    return twin


def copy_into(twin: State, s: State) -> None:
    """Make a clone equal to the state again."""
    twin.set_numbers(s.numbers())
    twin.placed, twin.walk_forgotten = 0, True
    make_room(twin)
    ours, theirs = vars(twin), vars(s)
    for name in _COPIED:
        if name in theirs:
            ours[name][:] = theirs[name]
    twin.arena[: s.arena_end] = s.arena[: s.arena_end]
    twin.watches[: s.watches_end] = s.watches[: s.watches_end]
