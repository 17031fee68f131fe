"""The variables in a queue, moved to its front by each conflict that they are in (Ryan; Biere and Fröhlich).

It forgets much faster than activities do, which suits the focused mode, and costs less than the heap.
"""

from solvers.cdcl.linking import inline, routine
from solvers.cdcl.sorting import sort_keys
from solvers.cdcl.state import FREE, NONE, State

_LAST_STAMP = 2**30


@inline
def first_free(s: State) -> int:
    """All that are ahead of `s.queue_search` are assigned."""
    variable = s.queue_search
    while s.values[2 * variable] != FREE:
        variable = s.behind[variable]
    s.queue_search = variable
    return variable


@routine
def move_marked_to_front(s: State) -> None:
    """In the order that they had. They are assigned, so the search for a free one need not go back."""
    if s.queue_stamp > _LAST_STAMP:
        _stamp_afresh(s)
    for place in range(s.marked_size):
        s.keys[place] = s.moved_at[s.marked[place]] << 32 | s.marked[place]
    sort_keys(s, s.marked_size)
    for place in range(s.marked_size):
        variable = s.keys[place] & 0xFFFFFFFF
        behind, ahead = s.behind[variable], s.ahead[variable]
        if ahead != NONE:
            if variable == s.queue_search:
                s.queue_search = ahead
            s.behind[ahead] = behind
            if behind != NONE:
                s.ahead[behind] = ahead
            s.behind[variable], s.ahead[variable], s.ahead[s.queue_front] = s.queue_front, NONE, variable
            s.queue_stamp += 1
            s.queue_front, s.moved_at[variable] = variable, s.queue_stamp


@inline
def _stamp_afresh(s: State) -> None:
    variable, s.queue_stamp = s.queue_front, s.variables
    for stamp in range(s.variables, 0, -1):
        s.moved_at[variable] = stamp
        variable = s.behind[variable]
