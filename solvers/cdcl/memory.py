"""Growing, saving and copying the state. Kernels cannot allocate, so they return when room runs short."""

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.state import HEADER, State

_CONSTANT = ("literals", "starts", "losses", "soft_literals", "chances")
_GROWING = ("arena", "watches")
# These hold nothing between two steps that a later step or an explanation needs.
_SCRATCH = ("marks", "marked", "stack", "charged", "probe_rank", "running_chance", "proof")
_COPIED = tuple(name for name in State.dtypes if name not in (*_CONSTANT, *_GROWING, *_SCRATCH))
_MOST_WORDS = 2**31 - 1


def make_room(s: State) -> None:
    """Leave room for any one step: a clause over all variables, and a move of each of their watch lists.

    Room that is never written costs address space only.
    """
    clause, lists = HEADER + s.variables, 8 * s.variables
    if s.arena_end + clause > _MOST_WORDS:
        raise MemoryError("the clauses take more than the 8 GB that the solver can address")
    if len(getattr(s, "arena", ())) < s.arena_end + clause:
        _grow(s, "arena", s.arena_end, min(2 * s.arena_end + clause + 4096, _MOST_WORDS))
    if len(getattr(s, "watches", ())) <= 3 * s.watches_end + lists:
        _grow(s, "watches", s.watches_end, 5 * s.watches_end + lists + 4096)
    s.arena_room, s.watches_room = len(s.arena) - clause, (len(s.watches) - lists) // 3


def _grow(s: State, name: str, used: int, length: int) -> None:
    larger = np.empty(length, State.dtypes[name])
    if hasattr(s, name):
        kept = getattr(s, name)[:used]
        larger[: len(kept)] = kept
    setattr(s, name, larger)


def save(s: State) -> tuple[Array, ...]:
    """Only what is in use: most of the room for watches is empty."""
    arrays = (getattr(s, name).copy() for name in _COPIED if hasattr(s, name))
    return s.numbers(), s.arena[: s.arena_end].copy(), s.watches[_watches_in_use(s)], *arrays


def restore(s: State, saved: tuple[Array, ...]) -> None:
    numbers, arena, watches, *arrays = saved
    s.set_numbers(numbers)
    make_room(s)
    for name, array in zip((name for name in _COPIED if hasattr(s, name)), arrays, strict=True):
        getattr(s, name)[:] = array
    s.arena[: len(arena)] = arena
    s.watches[_watches_in_use(s)] = watches


def _watches_in_use(s: State) -> Array:
    counts = s.watch_end - s.watch_start
    return np.repeat(s.watch_end - np.cumsum(counts), counts) + np.arange(counts.sum())


def clone(s: State) -> State:
    twin = State()
    for name, array in vars(s).items():
        if name in _CONSTANT:
            setattr(twin, name, array)
        elif name in _COPIED or name in _SCRATCH:
            setattr(twin, name, np.zeros_like(array))
    copy_into(twin, s)
    return twin


def copy_into(twin: State, s: State) -> None:
    """Make a clone equal to the state again."""
    twin.set_numbers(s.numbers())
    make_room(twin)
    ours, theirs = vars(twin), vars(s)
    for name in _COPIED:
        if name in theirs:
            ours[name][:] = theirs[name]
    twin.arena[: s.arena_end] = s.arena[: s.arena_end]
    twin.watches[: s.watches_end] = s.watches[: s.watches_end]
