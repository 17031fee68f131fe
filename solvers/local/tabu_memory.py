"""What tabu search may not go back to: whole states, or recently flipped variables."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import TRUE, Array
from solvers.jit import inline, kernel
from solvers.local.problem import Index
from solvers.local.walk import new_record

_KEY, _UNTIL = 0, 1
_MOST_SLOTS = 2**20  # 16 MB; a fuller table forgets its oldest states
_PROBES = 16


class Memory(NamedTuple):
    """An entry holds the last step on which it is tabu, so nothing needs to be removed."""

    states: Array  # int64 [slot, _KEY or _UNTIL]: a hash table
    keys: Array  # random bits per variable; a state's key is the XOR over its true variables
    until: Array  # per variable
    expiring: Array  # how many variables stop being tabu on each of the coming steps, in a ring
    status: Array


def new_memory(values: Array, states: int, longest_tenure: int) -> Memory:
    """With room for so many tabu states, the first being `values`; with none, variables are tabu instead."""
    variables = len(values)
    slots = min(1 << (4 * states).bit_length(), _MOST_SLOTS)
    # Each variable's number, scrambled by the finaliser of SplitMix64.
    keys = np.arange(1, variables + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        keys = (keys ^ (keys >> np.uint64(shift))) * np.uint64(factor)
    keys.flags.writeable = False
    key = int(np.bitwise_xor.reduce(keys.view(np.int64)[values == TRUE]))
    memory = Memory(
        states=np.zeros((slots, 2), np.int64),
        keys=keys.view(np.int64),
        until=np.zeros(variables, np.int64),
        expiring=np.zeros(1 if states else 1 << (longest_tenure + 1).bit_length(), np.int32),
        status=new_record(key=key, size=0),
    )
    memory.states[key & (slots - 1)] = key, longest_tenure + 1
    return memory


@kernel
def mark_tabu(memory: Memory, on_states: bool, step: int, marks: Array) -> None:
    for variable in range(len(marks)):
        marks[variable] = tabu_until(memory, on_states, variable) >= step


@inline
def tabu_until(memory: Memory, on_states: bool, variable: int) -> int:
    """The last step on which flipping the variable is tabu."""
    if not on_states:
        return memory.until[variable]
    key = memory.status[0].key ^ memory.keys[variable]
    slot = _slot_for(memory, key)
    return memory.states[slot, _UNTIL] if memory.states[slot, _KEY] == key else 0


@inline
def remember_state(memory: Memory, until: int) -> None:
    key = memory.status[0].key
    slot = _slot_for(memory, key)
    memory.states[slot, _KEY], memory.states[slot, _UNTIL] = key, until


@inline
def remember_variable(memory: Memory, variable: Index, step: int, tenure: int) -> None:
    ring, own = len(memory.expiring) - 1, memory.status[0]
    if memory.until[variable] >= step:
        memory.expiring[memory.until[variable] & ring] -= 1
        own.size -= 1
    memory.until[variable] = step + tenure
    memory.expiring[(step + tenure) & ring] += 1
    own.size += 1


@inline
def expire_variables(memory: Memory, step: int) -> None:
    """At the end of a step, so that `size` counts those that are tabu on the next."""
    place = step & (len(memory.expiring) - 1)
    memory.status[0].size -= memory.expiring[place]
    memory.expiring[place] = 0


@inline
def _slot_for(memory: Memory, key: int) -> int:
    """The key's own slot, or else the nearby one that is least worth keeping."""
    mask = len(memory.states) - 1
    oldest = key & mask
    for probe in range(_PROBES):
        slot = (key + probe) & mask
        if memory.states[slot, _KEY] == key or memory.states[slot, _UNTIL] == 0:
            return slot
        if memory.states[slot, _UNTIL] < memory.states[oldest, _UNTIL]:
            oldest = slot
    return oldest
