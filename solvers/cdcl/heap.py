"""The variables in a binary heap, the most active on top. Assigned ones leave it only when they surface."""

from solvers.cdcl.linking import inline, routine
from solvers.cdcl.state import NONE, VSIDS, State


@inline
def sift_up(s: State, variable: int, place: int) -> None:
    activity = s.activity[variable]
    while place > 0:
        parent = s.heap[(place - 1) >> 1]
        if s.activity[parent] >= activity:
            break
        s.heap[place] = parent
        s.heap_place[parent] = place
        place = (place - 1) >> 1
    s.heap[place] = variable
    s.heap_place[variable] = place


@inline
def insert(s: State, variable: int) -> None:
    if s.heap_place[variable] == NONE:
        s.heap_size += 1
        sift_up(s, variable, s.heap_size - 1)


@routine
def pop(s: State) -> int:
    top, size = s.heap[0], s.heap_size - 1
    last = s.heap[size]
    activity, place, child = s.activity[last], 0, 1
    while child < size:
        child += s.activity[s.heap[child + 1]] > s.activity[s.heap[child]]
        if s.activity[s.heap[child]] <= activity:
            break
        s.heap[place] = s.heap[child]
        s.heap_place[s.heap[child]] = place
        place, child = child, 2 * child + 1
    s.heap[place] = last
    s.heap_place[last] = place
    s.heap_place[top] = NONE
    s.heap_size = size
    return top


@inline
def bump(s: State, variable: int) -> None:
    s.activity[variable] += s.bump
    if s.heap_place[variable] != NONE:
        sift_up(s, variable, s.heap_place[variable])


@routine
def decay(s: State) -> None:
    """Raising later bumps is cheaper than lowering all activities, until the numbers near overflow."""
    s.bump *= 1 + (1 / s.decay - 1) / s.patience
    if s.bump > 1e100:
        for variable in range(s.variables):
            s.activity[variable] *= 1e-100
        s.bump *= 1e-100


@inline
def bump_marked(s: State) -> None:
    if s.branching == VSIDS:
        decay(s)
        for place in range(s.marked_size):
            bump(s, s.marked[place])
