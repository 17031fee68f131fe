"""Looking up the formula's short clauses, for gates and parity constraints: all but binary ones by hash."""

from solvers.cdcl.arena import BLOCKER
from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.simplify.editing import after, is_irredundant
from solvers.cdcl.state import FREE, HEADER, NONE, SIZE, State


@inline
def scrambled(word: int) -> int:
    mixed = (word + 1) * 0x2545F4914F6CDD1D
    return ((mixed ^ mixed >> 29) * 0x1B03738712FAD5C9 >> 32) & 0x7FFFFFFF


@inline
def is_open(s: State, clause: int) -> bool:
    """Is it one of the formula's, with no literal fixed?"""
    assigned = 0
    for entry in range(clause + HEADER, after(s, clause)):
        assigned |= s.values[s.arena[entry]]
    return assigned == FREE and is_irredundant(s, clause)


@on_demand
def count_binaries(s: State) -> None:
    """Into `s.tally`, for each literal."""
    for literal in range(2 * s.variables):
        s.tally[literal] = 0
    clause = s.arena_start
    while clause < s.arena_end:
        if s.arena[clause + SIZE] == 2:
            s.tally[s.arena[clause + HEADER]] += 1
            s.tally[s.arena[clause + HEADER + 1]] += 1
        clause = after(s, clause)


@routine
def clear_table(s: State, least: int) -> None:
    s.table_mask = _mask_for(least)
    for slot in range(s.table_mask + 1):
        s.table[slot] = NONE


@inline
def has_twin(s: State, clause: int) -> bool:
    """May another clause have the same variables? Most have none, and this is much cheaper than a lookup."""
    return s.twins[_twin_slot(s, clause)] > 1


@on_demand
def index_clauses(s: State, longest: int) -> None:
    """Only those that may have a twin, as any that is looked up is the twin of another. No binary one."""
    clear_table(s, 2 * _count_twins(s, longest))
    clause = s.arena_start
    while clause < s.arena_end:
        size = s.arena[clause + SIZE]
        if 2 < size <= longest and has_twin(s, clause) and is_open(s, clause):
            code = 0
            for entry in range(clause + HEADER, after(s, clause)):
                s.form[entry - clause - HEADER] = s.arena[entry]
                code += scrambled(s.arena[entry])
            slot = _slot(s, code, s.arena[clause + SIZE])
            s.table[slot] = code << 32 & 0x7FFFFFFF00000000 | clause
        clause = after(s, clause)


@on_demand
def has_clause(s: State, size: int) -> bool:
    """Is there a clause of the first literals in `s.form`?"""
    code = 0
    for place in range(size):
        code += scrambled(s.form[place])
    return s.table[_slot(s, code, size)] != NONE


@on_demand
def leads_parity(s: State, clause: int) -> bool:
    """Do it and its like say that an odd number of its literals hold?

    That takes every clause with an even number of them negated. The one that leads has no negative literal,
    but perhaps that of its lowest variable.
    """
    size, lowest, negative = s.arena[clause + SIZE], s.arena[clause + HEADER], 0
    for entry in range(clause + HEADER, after(s, clause)):
        lowest = min(lowest, s.arena[entry])
        negative += s.arena[entry] & 1
    if negative > lowest & 1 or not has_twin(s, clause) or not is_open(s, clause):
        return False
    for signs in range(1, 1 << size - 1):
        odd = 0
        for place in range(size):
            negated = signs >> place & 1 if place < size - 1 else odd
            s.form[place] = s.arena[clause + HEADER + place] ^ negated
            odd ^= negated
        if not has_clause(s, size):
            return False
    return True


@on_demand
def has_binary(s: State, first: int, second: int) -> bool:
    """Binary clauses lead the watch lists, where they are nearer in memory than in a table."""
    if s.watch_end[second] - s.watch_start[second] < s.watch_end[first] - s.watch_start[first]:
        first, second = second, first
    place, end = s.watch_start[first], s.watch_end[first]
    while place < end and s.watches[place] < 0 and s.watches[place] & BLOCKER != second:
        place += 1
    s.ticks += 1 + (place - s.watch_start[first] >> 3)
    return place < end and s.watches[place] < 0


@inline
def _mask_for(least: int) -> int:
    size = 16
    while size < least:
        size *= 2
    return size - 1


@inline
def _twin_slot(s: State, clause: int) -> int:
    code = 0
    for entry in range(clause + HEADER, after(s, clause)):
        code += scrambled(s.arena[entry] >> 1)
    return code & s.twins_mask


@inline
def _count_twins(s: State, longest: int) -> int:
    """Returns at least how many clauses the table will hold."""
    s.twins_mask = _mask_for(4 * s.irredundant)
    for slot in range(s.twins_mask + 1):
        s.twins[slot] = 0
    clause, count = s.arena_start, 0
    while clause < s.arena_end:
        if 2 < s.arena[clause + SIZE] <= longest and is_irredundant(s, clause):
            slot = _twin_slot(s, clause)
            count += 2 if s.twins[slot] == 1 else int(s.twins[slot] > 0)
            s.twins[slot] = min(s.twins[slot] + 1, 2)
        clause = after(s, clause)
    return count


@routine
def _slot(s: State, code: int, size: int) -> int:
    """Where the clause in `s.form` is, or else belongs. An entry has its code in the high half."""
    slot = code & s.table_mask
    s.ticks += 3
    while s.table[slot] != NONE:
        clause = s.table[slot] & 0xFFFFFFFF
        if s.table[slot] >> 32 == code & 0x7FFFFFFF and s.arena[clause + SIZE] == size:
            shared = 0
            for entry in range(clause + HEADER, clause + HEADER + size):
                for place in range(size):
                    shared += s.arena[entry] == s.form[place]
            if shared == size:
                break
        slot = slot + 1 & s.table_mask
    return slot
