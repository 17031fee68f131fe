"""Unit propagation with two watched literals (Moskewicz et al., Chaff) and blockers."""

from solvers.cdcl.arena import BLOCKER
from solvers.cdcl.linking import on_demand, routine
from solvers.cdcl.state import FALSE, HEADER, NONE, SAVED_POSITIONS, SIZE, TRUE, State
from solvers.cdcl.structure import prefetch
from solvers.cdcl.trail import assign


@routine
def propagate(s: State) -> None:
    """Assign all that the clauses force, or stop with a false clause in `s.conflict`."""
    values, watches, arena = s.values, s.watches, s.arena
    while s.conflict == NONE and s.propagated < s.assigned:
        false = s.trail[s.propagated] ^ 1
        s.propagated += 1
        read = write = s.watch_start[false]
        end = s.watch_end[false]
        s.ticks += 1 + end - read
        while read < end:
            watch = watches[read]
            watches[write] = watch
            read += 1
            write += 1
            other = watch & BLOCKER
            if values[other] == TRUE:
                continue
            clause = watch >> 32
            if clause < 0:
                clause = ~clause
            else:
                first = clause + HEADER
                for ahead in range(2):  # past the end of the list it does no harm
                    prefetch(arena, max(watches[read + ahead] >> 32, 0) + HEADER)
                other = arena[first] ^ arena[first + 1] ^ false
                watch = clause << 32 | other
                if values[other] == TRUE:
                    watches[write - 1] = watch
                    continue
                place, last = first + 2, first + arena[clause + SIZE]
                if arena[clause + SIZE] > s.long_clause:
                    place = _search_on(s, clause)
                while place < last and values[arena[place]] == FALSE:
                    place += 1
                if place < last:
                    substitute = arena[place]
                    arena[first], arena[first + 1], arena[place] = other, substitute, false
                    watches[s.watch_end[substitute]] = watch
                    s.watch_end[substitute] += 1
                    write -= 1
                    continue
                if clause == s.ignored:
                    continue
            if values[other] == FALSE:
                s.conflict = clause
                break
            assign(s, other, clause)
            prefetch(watches, s.watch_start[other ^ 1])
        while read < end:
            watches[write] = watches[read]
            read += 1
            write += 1
        s.watch_end[false] = write


@on_demand
def _search_on(s: State, clause: int) -> int:
    """The next literal that is not false, in a circle from the last one found (Gent); else the end."""
    slot, size = clause >> 4 & SAVED_POSITIONS - 1, s.arena[clause + SIZE]
    saved = position = s.saved_positions[slot] if 2 < s.saved_positions[slot] < size else 2
    while s.values[s.arena[clause + HEADER + position]] == FALSE:
        position = position + 1 if position + 1 < size else 2
        if position == saved:
            return clause + HEADER + size
    s.saved_positions[slot] = position
    return clause + HEADER + position
