"""A local search's state at a tenth of its size, for checkpoints: only what cannot be counted again."""

from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.local.problem import Problem
from solvers.local.walk import Walk, recount

_WORTH_NARROWING = 1024  # elements
_KEPT = ("values", "penalties", "made", "flips", "best", "rng", "status")


class _Narrowed(NamedTuple):
    """Whole numbers, column by column, as their distance from the least in as few bits as that needs."""

    shape: tuple[int, ...]
    dtype: Any
    columns: tuple[tuple[int, int, Array], ...]  # the least, the most and the distances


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
    if not isinstance(state, np.ndarray):
        return state
    if state.dtype.kind not in "iu" or len(state) < _WORTH_NARROWING:
        return state.copy()
    return _Narrowed(state.shape, state.dtype, tuple(map(_column, state.reshape(len(state), -1).T)))


def _column(numbers: Array) -> tuple[int, int, Array]:
    least, most = int(numbers.min()), int(numbers.max())
    if most - least > 1:
        return (
            least,
            most,
            (numbers - least).view(f"u{numbers.itemsize}").astype(np.min_scalar_type(most - least)),
        )
    return least, most, np.packbits(numbers != least) if most > least else np.zeros(0, np.uint8)


def widened(packed: Any) -> Any:
    if isinstance(packed, _Narrowed):
        array = np.zeros(packed.shape, packed.dtype)
        for column, (least, most, distances) in zip(
            array.reshape(len(array), -1).T, packed.columns, strict=True
        ):
            if most > least:
                column[:] = distances if most - least > 1 else np.unpackbits(distances, count=len(column))
            column += least
        return array
    if isinstance(packed, tuple):
        return getattr(packed, "_make", tuple)(map(widened, packed))
    return packed.copy() if isinstance(packed, np.ndarray) else packed
