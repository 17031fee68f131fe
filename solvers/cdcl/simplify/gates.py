"""Recovering the gates of a circuit from its clauses, into `s.gates`."""

from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.simplify.editing import LOW, after, put
from solvers.cdcl.simplify.lookup import (
    count_binaries,
    has_binary,
    has_clause,
    has_twin,
    index_clauses,
    is_open,
    leads_parity,
)
from solvers.cdcl.sorting import sort_keys
from solvers.cdcl.state import GATE_WORDS, HEADER, NONE, SIZE, State

AND, XOR, ITE, SAME = range(4)
# A gate is these fields and then its inputs. An input is a literal, its variable's next use, and the gate.
KIND, OUTPUT, ARITY, INPUTS = range(4)
LITERAL, NEXT_USE, GATE, INPUT_WORDS = range(4)
MOST_INPUTS = 30
_MOST_RIVALS = 32


@on_demand
def extract_gates(s: State) -> None:
    count_binaries(s)
    index_clauses(s, 4)
    for variable in range(s.variables + 1):
        s.first_use[variable] = s.last_use[variable] = NONE
    s.gates_end = s.tried = halves = 0
    clause = s.arena_start
    while clause < s.arena_end:
        size = s.arena[clause + SIZE]
        if 2 < size <= MOST_INPUTS + 1 and is_open(s, clause):
            for entry in range(clause + HEADER, after(s, clause)):
                _try_conjunction(s, clause, s.arena[entry])
            if size == 3 and has_twin(s, clause):
                halves = _list_halves(s, clause, halves)
            elif size == 4 and leads_parity(s, clause):
                for entry in range(clause + HEADER, after(s, clause)):
                    _put_others(s, clause, s.arena[entry], 0)
                    _add_gate(s, XOR, s.arena[entry] ^ 1)
        clause = after(s, clause)
    _join_halves(s, halves)


@inline
def _try_conjunction(s: State, clause: int, output: int) -> None:
    if s.tally[output ^ 1] < s.arena[clause + SIZE] - 1:
        return
    _put_others(s, clause, output, 1)
    for place in range(s.learned_size):
        if not has_binary(s, output ^ 1, s.learned[place]):
            return
    _add_gate(s, AND, output)


@inline
def _list_halves(s: State, clause: int, count: int) -> int:
    """Half an if-then-else is two clauses that make two literals equal under a condition.

    A key has the variable of one in its high half; the condition and the other are in `s.work`.
    """
    for place in range(3):
        condition = s.arena[clause + HEADER + place] ^ 1
        first, second = s.arena[clause + HEADER + (place + 1) % 3], s.arena[clause + HEADER + (place + 2) % 3]
        s.form[0], s.form[1], s.form[2] = condition ^ 1, first ^ 1, second ^ 1
        if not min(first, second) & 1 and has_clause(s, 3):
            for _ in range(2):
                s.keys[count] = first >> 1 << 32 | count
                s.work[2 * count], s.work[2 * count + 1] = condition, second ^ 1 ^ (first & 1)
                count += 1
                first, second = second, first
    return count


@inline
def _join_halves(s: State, count: int) -> None:
    sort_keys(s, count)
    for place in range(count):
        output, half = s.keys[place] >> 32, 2 * (s.keys[place] & LOW)
        for rival in range(place + 1, min(place + _MOST_RIVALS, count)):
            if s.keys[rival] >> 32 != output:
                break
            other = 2 * (s.keys[rival] & LOW)
            condition, then, otherwise = s.work[half], s.work[half + 1], s.work[other + 1]
            # A parity gate would turn up twice, with either input as the condition.
            if s.work[other] == condition ^ 1 and (then != otherwise ^ 1 or condition < then):
                s.learned[0], s.learned[1], s.learned[2], s.learned_size = condition, then, otherwise, 3
                _add_gate(s, ITE, 2 * output)


@routine
def _put_others(s: State, clause: int, literal: int, negated: int) -> None:
    s.learned_size = 0
    for entry in range(clause + HEADER, after(s, clause)):
        if s.arena[entry] != literal:
            put(s, s.arena[entry] ^ negated)


@routine
def _add_gate(s: State, kind: int, output: int) -> None:
    """With the inputs in `s.learned`."""
    gate = s.gates_end
    if gate > GATE_WORDS * s.arena_end:
        return
    s.gates[gate + KIND], s.gates[gate + OUTPUT], s.gates[gate + ARITY] = kind, output, s.learned_size
    s.gates_end += INPUTS + INPUT_WORDS * s.learned_size
    s.tried += 1
    for place in range(s.learned_size):
        use, variable = gate + INPUTS + INPUT_WORDS * place, s.learned[place] >> 1
        s.gates[use + LITERAL], s.gates[use + GATE] = s.learned[place], gate
        s.gates[use + NEXT_USE], s.first_use[variable] = s.first_use[variable], use
        if s.last_use[variable] == NONE:
            s.last_use[variable] = use
