"""Writing the lines of a DRAT proof into the state's buffer."""

from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.state import HEADER, SIZE, State

FLUSH_AT = 2**20  # bytes
BYTES_PER_WORD = 24  # of the arena: a literal takes up to 12, once added and once deleted
_SPACE, _MINUS, _ZERO, _D, _NEWLINE = b" -0d\n"


@inline
def log_learned(s: State) -> None:
    if s.proving:
        _put_learned(s)


@inline
def log_deletion(s: State, clause: int) -> None:
    if s.proving:
        _put_deletion(s, clause)


@on_demand
def _put_learned(s: State) -> None:
    for place in range(s.learned_size):
        _put_literal(s, s.learned[place])
    _put_pair(s, _ZERO, _NEWLINE)


@on_demand
def _put_deletion(s: State, clause: int) -> None:
    _put_pair(s, _D, _SPACE)
    for entry in range(clause + HEADER, clause + HEADER + s.arena[clause + SIZE]):
        _put_literal(s, s.arena[entry])
    _put_pair(s, _ZERO, _NEWLINE)


@inline
def _put_pair(s: State, first: int, second: int) -> None:
    s.proof[s.proof_end], s.proof[s.proof_end + 1] = first, second
    s.proof_end += 2


@routine
def _put_literal(s: State, literal: int) -> None:
    s.proof[s.proof_end] = _MINUS
    number = rest = (literal >> 1) + 1
    end = s.proof_end + (literal & 1)
    while rest:
        rest //= 10
        end += 1
    s.proof[end] = _SPACE
    s.proof_end = end + 1
    while number:
        end -= 1
        s.proof[end] = _ZERO + number % 10
        number //= 10
