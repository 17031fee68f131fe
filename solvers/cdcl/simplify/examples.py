"""The first few things that a step of simplification did, kept for its explanation.

An example has three slots. Each holds a tag, a length and the first literals of a clause or a list.
"""

from typing import NamedTuple

from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.state import HEADER, ORIGIN, SIZE, State
from solvers.clauses import literals_of

MOST_EXAMPLES = 6
_SLOTS, _LITERALS = 3, 8
_SLOT_WORDS = 2 + _LITERALS
EXAMPLE_WORDS = MOST_EXAMPLES * _SLOTS * _SLOT_WORDS


class Slot(NamedTuple):
    tag: int  # for a clause, its origin
    size: int
    literals: list[int]


def examples(s: State) -> list[list[Slot]]:
    rows = s.examples.reshape(MOST_EXAMPLES, _SLOTS, _SLOT_WORDS)[: s.found]
    return [
        [Slot(int(slot[0]), int(slot[1]), literals_of(slot[2 : 2 + slot[1]]).tolist()) for slot in row]
        for row in rows
    ]


@on_demand
def note_clause(s: State, slot: int, clause: int) -> None:
    """In example number `s.found`, as with the next two."""
    if s.found < MOST_EXAMPLES:
        start = _begin(s, slot, s.arena[clause + ORIGIN], s.arena[clause + SIZE])
        for place in range(min(s.arena[clause + SIZE], _LITERALS)):
            s.examples[start + place] = s.arena[clause + HEADER + place]


@on_demand
def note_learned(s: State, slot: int, tag: int) -> None:
    if s.found < MOST_EXAMPLES:
        start = _begin(s, slot, tag, s.learned_size)
        for place in range(min(s.learned_size, _LITERALS)):
            s.examples[start + place] = s.learned[place]


@inline
def note_pair(s: State, slot: int, tag: int, first: int, second: int) -> None:
    if s.found < MOST_EXAMPLES:
        start = _begin(s, slot, tag, 2)
        s.examples[start], s.examples[start + 1] = first, second


@inline
def _begin(s: State, slot: int, tag: int, size: int) -> int:
    start = (s.found * _SLOTS + slot) * _SLOT_WORDS
    s.examples[start], s.examples[start + 1] = tag, size
    return start + 2
