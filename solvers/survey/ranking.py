"""The few best of many scores, by a heap whose root is the worst of those kept."""

from math import inf

from solvers.arrays import Array
from solvers.jit import inline, routine

UNRANKED = -inf


@routine
def rank(scores: Array, ranked: Array, wanted: int) -> int:
    """Put the indices of the highest scores in `ranked`, best first, and return how many there are."""
    size, bar = 0, UNRANKED
    for index in range(len(scores)):
        if scores[index] > bar:
            if size < wanted:
                ranked[size] = index
                size += 1
                _rise(scores, ranked, size - 1)
            else:
                ranked[0] = index
                _sink(scores, ranked, size)
            if size == wanted:
                bar = scores[ranked[0]]
    for last in range(size - 1, 0, -1):
        ranked[0], ranked[last] = ranked[last], ranked[0]
        _sink(scores, ranked, last)
    return size


@inline
def _worse(scores: Array, one: int, other: int) -> bool:
    return scores[one] < scores[other] or (scores[one] == scores[other] and one > other)


@inline
def _rise(scores: Array, heap: Array, place: int) -> None:
    while place > 0 and _worse(scores, heap[place], heap[(place - 1) // 2]):
        parent = (place - 1) // 2
        heap[place], heap[parent] = heap[parent], heap[place]
        place = parent


@inline
def _sink(scores: Array, heap: Array, size: int) -> None:
    place = 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and _worse(scores, heap[child + 1], heap[child]):
            child += 1
        if not _worse(scores, heap[child], heap[place]):
            break
        heap[place], heap[child] = heap[child], heap[place]
        place = child
