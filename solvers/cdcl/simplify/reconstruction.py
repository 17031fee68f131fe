"""Giving removed variables their values in a model (Järvisalo and Biere).

The extension stack holds clauses that left the formula, each followed by its length. Going through it from
the top, the first literal of any clause that is false is made true.
"""

from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.state import GONE, HEADER, SIZE, State


@routine
def push_clause(s: State, clause: int, witness: int) -> None:
    _push(s, witness)
    for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
        if s.arena[entry] != witness:
            _push(s, s.arena[entry])
    _push(s, s.arena[clause + SIZE])


@inline
def push_implication(s: State, cause: int, witness: int) -> None:
    _push(s, witness)
    _push(s, cause ^ 1)
    _push(s, 2)


@routine
def retire(s: State, witness: int) -> None:
    """Take its variable out of the search. The literal is false unless a clause just pushed needs it."""
    _push(s, witness ^ 1)
    _push(s, 1)
    s.values[witness] = s.values[witness ^ 1] = GONE
    s.gone += 1


@on_demand
def extend_model(s: State) -> None:
    end = s.extension_end
    while end > 0:
        start, true = end - 1 - s.extension[end - 1], False
        for entry in range(start, end - 1):
            true |= s.best[s.extension[entry] >> 1] != s.extension[entry] & 1
        if not true:
            s.best[s.extension[start] >> 1] ^= 1
        end = start
    s.ticks += s.extension_end >> 2


@inline
def _push(s: State, word: int) -> None:
    s.extension[s.extension_end] = word
    s.extension_end += 1
