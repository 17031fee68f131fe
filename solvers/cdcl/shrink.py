"""Shrinking (Fleury and Biere): a learned clause's literals of one level give way to their own first UIP.

That is done only where it brings in no literal of a lower level that the clause does not imply already.
"""

from solvers.cdcl.linking import inline, routine
from solvers.cdcl.minimise import NEEDED, SEEN, is_implied, mark
from solvers.cdcl.sorting import sort_keys
from solvers.cdcl.state import HEADER, NONE, SIZE, State


@routine
def shrink(s: State) -> None:
    """Needs the marks and the stamps that `minimise` leaves."""
    settled = s.level_start[s.conflict_level]
    for place in range(s.placed, settled):
        s.places[s.trail[place] >> 1] = place
    s.placed, count = settled, s.learned_size - 1
    for place in range(count):
        s.keys[place] = s.places[s.learned[place + 1] >> 1] << 32 | s.learned[place + 1]
    sort_keys(s, count)
    start, size = 0, 1
    while start < count:
        level, end = s.levels[(s.keys[start] & 0xFFFFFFFF) >> 1], start + 1
        while end < count and s.keys[end] >> 32 < s.level_start[level + 1]:
            end += 1
        uip = _block_uip(s, level, start, end) if end > start + 1 else NONE
        if uip != NONE:
            start = end - 1
            s.keys[start] = uip ^ 1
        for place in range(start, end):
            s.learned[size] = s.keys[place] & 0xFFFFFFFF
            size += 1
        start = end
    s.learned_size = size
    for place in range(1, size + 1 >> 1):  # latest first, as those are the first to be free again
        s.learned[place], s.learned[size - place] = s.learned[size - place], s.learned[place]


@inline
def _block_uip(s: State, level: int, start: int, end: int) -> int:
    """Resolve the block's literals, latest first. `s.present` flags those still open, by their place."""
    for place in range(start, end):
        s.present[s.keys[place] >> 32] = True
    place, unresolved, possible = s.keys[end - 1] >> 32, end - start, True
    while True:
        while not s.present[place]:
            place -= 1
        s.present[place] = False
        unresolved -= 1
        if unresolved == 0:
            return s.trail[place] if possible else NONE
        if possible:
            reason = s.reasons[s.trail[place] >> 1]
            for entry in range(reason + HEADER, reason + HEADER + s.arena[reason + SIZE]):
                cause = s.arena[entry] >> 1
                if s.levels[cause] == level:
                    if s.places[cause] < place and not s.present[s.places[cause]]:
                        s.present[s.places[cause]] = True
                        unresolved += 1
                elif not _follows(s, cause):
                    possible = False
                    break


@inline
def _follows(s: State, variable: int) -> bool:
    if s.levels[variable] > 0 and not s.marks[variable]:
        traceable = s.reasons[variable] >= 0 and s.level_stamps[s.levels[variable]] == s.stamp
        mark(s, variable, SEEN if traceable and is_implied(s, variable) else NEEDED)
    return s.levels[variable] == 0 or s.marks[variable] == SEEN
