"""A local search's state at a tenth of its size, for checkpoints: only what cannot be counted again."""

from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.local.problem import Problem
from solvers.local.walk import Walk, recount
from solvers.stepper import copied, is_constant

_WORTH_NARROWING = 1024  # elements
_NOTHING = np.zeros(0, np.uint8)
_KEPT = ("values", "penalties", "made", "flips", "best", "rng", "status")


class _Column(NamedTuple):
    """Whole numbers, as their distance from the least in as few bits as that needs."""

    least: int
    above: Array  # a bit for each number, set if it is not the least; empty if none or most are
    distances: Array  # of those, or else of all; empty if they are all 1


class _Narrowed(NamedTuple):
    shape: tuple[int, ...]
    dtype: Any
    used: int  # the rows after these are zero
    columns: tuple[_Column, ...]


def pack(state: tuple[Any, ...]) -> tuple[Any, ...]:
    walk, *others = state
    kept = tuple(getattr(walk, name) for name in _KEPT)
    return narrowed((kept, walk.false[: walk.status[0]["false"]], tuple(others)))


def unpack(packed: tuple[Any, ...], problem: Problem, walk: Walk) -> tuple[Any, ...]:
    """Overwrites a walk of the same problem."""
    kept, false, others = widened(packed)
    for name, array in zip(_KEPT, kept, strict=True):
        getattr(walk, name)[:] = array
    walk.false[: len(false)] = false
    recount(problem, walk)
    return walk, *others


def narrowed(state: Any) -> Any:
    if isinstance(state, tuple):
        return getattr(state, "_make", tuple)(map(narrowed, state))
    if is_constant(state) or state.dtype.kind not in "iuf" or len(state) < _WORTH_NARROWING:
        return copied(state)
    table = _table(state)
    used = len(table) - int(np.argmax(table.ravel()[::-1] != 0)) // table.shape[1]
    return _Narrowed(state.shape, state.dtype, used, tuple(map(_column, table[:used].T)))


def _column(numbers: Array) -> _Column:
    least = int(numbers.min())
    spread, above = int(numbers.max()) - least, numbers != least
    if spread < 2:
        return _Column(least, np.packbits(above) if spread else _NOTHING, _NOTHING)
    distances = (numbers - least).view(f"u{numbers.itemsize}").astype(np.min_scalar_type(spread))
    if 2 * np.count_nonzero(above) < len(numbers):
        return _Column(least, np.packbits(above), distances[above])
    return _Column(least, _NOTHING, distances)


def widened(packed: Any) -> Any:
    if isinstance(packed, _Narrowed):
        array = np.zeros(packed.shape, packed.dtype)
        for column, (least, above, distances) in zip(
            _table(array)[: packed.used].T, packed.columns, strict=True
        ):
            if len(above):
                flags = np.unpackbits(above, count=len(column)).view(bool)
                column[flags] = distances if len(distances) else 1
            elif len(distances):
                column[:] = distances
            column += least
        return array
    if isinstance(packed, tuple):
        return getattr(packed, "_make", tuple)(map(widened, packed))
    return copied(packed)


def _table(array: Array) -> Array:
    """Real numbers are taken as their bits."""
    return array.view(f"i{array.itemsize}").reshape(len(array), -1)
