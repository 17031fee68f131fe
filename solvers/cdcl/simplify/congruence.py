"""Congruence closure (Biere et al.): gates of one kind with equal inputs have equal outputs.

Equal literals form classes, by union-find. One variable beyond the formula's stands for true, so a constant
is a class like any other. Each equality is added as two binary clauses, which `equivalence` then acts on.
"""

from solvers.cdcl.drat import log_learned
from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.simplify.editing import LOW, derive, put
from solvers.cdcl.simplify.examples import note_learned, note_pair
from solvers.cdcl.simplify.gates import (
    AND,
    ARITY,
    GATE,
    INPUT_WORDS,
    INPUTS,
    ITE,
    KIND,
    MOST_INPUTS,
    NEXT_USE,
    OUTPUT,
    SAME,
    XOR,
    extract_gates,
)
from solvers.cdcl.simplify.lookup import clear_table, scrambled
from solvers.cdcl.state import NONE, STEP_WORDS, State

# A normal form in `s.form` is a kind, an output, an arity and inputs, as a gate is but for the uses.
_SECOND_FORM = INPUTS + MOST_INPUTS
_CASES = 2 * _SECOND_FORM  # where the variables that a proof splits on go
_MOST_TICKS = 4_000_000


@on_demand
def close_congruence(s: State) -> None:
    """Look each gate up by its normal form, and again whenever the class of an input joins another."""
    extract_gates(s)
    clear_table(s, 3 * s.tried)
    s.table_room = 3 * s.table_mask // 4
    for literal in range(2 * s.variables + 2):
        s.representative[literal] = literal
    s.step_until = s.ticks + _MOST_TICKS
    gate = followed = 0
    while gate < s.gates_end and _may_go_on(s):
        _look_up(s, gate)
        gate += INPUTS + INPUT_WORDS * s.gates[gate + ARITY]
        while followed < s.found:
            merged, use = s.work[followed], NONE
            followed += 1
            while use != s.last_use[merged] and _may_go_on(s):
                use = s.first_use[merged] if use == NONE else s.gates[use + NEXT_USE]
                if s.gates[use + GATE] < gate:
                    _look_up(s, s.gates[use + GATE])
                s.ticks += 1


@inline
def _may_go_on(s: State) -> bool:
    return s.ticks < s.step_until and s.written < STEP_WORDS and s.conflict == NONE and s.table_room > 0


@routine
def _root(s: State, literal: int) -> int:
    while s.representative[literal] != literal:
        grandparent = s.representative[s.representative[literal]]
        s.representative[literal], s.representative[literal ^ 1] = grandparent, grandparent ^ 1
        literal = grandparent
    return literal


@routine
def _look_up(s: State, gate: int) -> None:
    _normalise(s, gate, 0)
    if s.form[KIND] == SAME:
        _merge(s, s.form[OUTPUT], s.form[INPUTS], gate, gate)
        return
    code = s.form[KIND]
    for place in range(INPUTS, INPUTS + s.form[ARITY]):
        code = scrambled(code + s.form[place] * 65599)
    slot = code & s.table_mask
    while s.table[slot] != NONE:
        twin = s.table[slot] & LOW
        if s.table[slot] >> 32 == code:
            _normalise(s, twin, _SECOND_FORM)
            equal = True
            for place in range(INPUTS + s.form[ARITY]):
                equal &= place == OUTPUT or s.form[place] == s.form[_SECOND_FORM + place]
            if equal:
                _merge(s, s.form[OUTPUT], s.form[_SECOND_FORM + OUTPUT], gate, twin)
                return
        slot = slot + 1 & s.table_mask
    s.table[slot] = code << 32 | gate
    s.table_room -= 1


@routine
def _normalise(s: State, gate: int, form: int) -> None:
    """The gate over the roots of its inputs, written in one way only. A mere wire becomes SAME."""
    s.form[form + KIND], s.form[form + ARITY] = s.gates[gate + KIND], s.gates[gate + ARITY]
    s.form[form + OUTPUT] = _root(s, s.gates[gate + OUTPUT])
    for place in range(s.gates[gate + ARITY]):
        s.form[form + INPUTS + place] = _root(s, s.gates[gate + INPUTS + INPUT_WORDS * place])
    s.ticks += 4 + s.gates[gate + ARITY]
    if s.form[form + KIND] == ITE:
        _normalise_choice(s, form)
    if s.form[form + KIND] != ITE:
        _normalise_inputs(s, form)


@inline
def _normalise_choice(s: State, form: int) -> None:
    true, inputs = 2 * s.variables, form + INPUTS
    condition, then, otherwise = s.form[inputs], s.form[inputs + 1], s.form[inputs + 2]
    if condition & 1:
        condition, then, otherwise = condition ^ 1, otherwise, then
    if then >> 1 == condition >> 1:
        then = true ^ then & 1
    if otherwise >> 1 == condition >> 1:
        otherwise = true ^ otherwise & 1 ^ 1
    if condition == true or then == otherwise:
        kind, negated, first, second = AND, 0, then, true
    elif then == otherwise ^ 1:
        kind, negated, first, second = XOR, 0, condition, otherwise
    elif then >= true:
        kind, negated = AND, then & 1 ^ 1
        first, second = condition ^ 1, otherwise ^ negated
    elif otherwise >= true:
        kind, negated = AND, otherwise & 1 ^ 1
        first, second = condition, then ^ negated
    else:
        kind, negated = ITE, then & 1
        first, second = condition, then ^ negated
    s.form[form + KIND], s.form[form + ARITY] = kind, 3 if kind == ITE else 2
    s.form[form + OUTPUT] ^= negated
    s.form[inputs], s.form[inputs + 1], s.form[inputs + 2] = first, second, otherwise ^ negated


@inline
def _normalise_inputs(s: State, form: int) -> None:
    """Of a conjunction or a parity: sorted, without constants or repeats."""
    true, start, parity = 2 * s.variables, form + INPUTS, s.form[form + KIND] == XOR
    end, false = start, False
    for entry in range(start, start + s.form[form + ARITY]):
        literal, place = s.form[entry], start
        if parity:
            s.form[form + OUTPUT] ^= literal & 1 ^ (literal >= true)
            literal &= ~1
        while place < end and s.form[place] >> 1 < literal >> 1:
            place += 1
        if literal >= true:
            false |= literal != true
        elif place == end or s.form[place] >> 1 != literal >> 1:
            for later in range(end, place, -1):
                s.form[later] = s.form[later - 1]
            s.form[place] = literal
            end += 1
        elif parity:
            end -= 1
            for later in range(place, end):
                s.form[later] = s.form[later + 1]
        else:
            false |= s.form[place] != literal
    s.form[form + ARITY] = end - start
    if false or end == start:
        s.form[form + KIND], s.form[start] = SAME, true ^ (false or parity)
    elif end == start + 1:
        s.form[form + KIND] = SAME


@routine
def _merge(s: State, first: int, second: int, gate: int, twin: int) -> None:
    """Join two roots. The uses of the one that gives way are looked up again, by way of `s.work`."""
    if first == second:
        return
    root, merged = (first, second) if first < second else (second, first)
    if merged >= 2 * s.variables:
        root, merged = merged, root
    note_pair(s, 0, s.form[KIND], merged, root)
    s.learned_size = 0
    for place in range(s.gates[gate + ARITY]):
        put(s, _root(s, s.gates[gate + INPUTS + INPUT_WORDS * place]))
    note_learned(s, 1, s.gates[gate + KIND])
    for sign in range(2):
        if s.conflict == NONE:
            _derive_implication(s, merged ^ sign, root ^ sign, gate, twin)
    s.work[s.found] = merged >> 1
    s.found += 1
    if s.conflict != NONE:
        return
    s.representative[merged], s.representative[merged ^ 1] = root, root ^ 1
    if s.first_use[merged >> 1] != NONE:
        s.gates[s.last_use[merged >> 1] + NEXT_USE] = s.first_use[root >> 1]
        s.first_use[root >> 1] = s.first_use[merged >> 1]
        if s.last_use[root >> 1] == NONE:
            s.last_use[root >> 1] = s.last_use[merged >> 1]


@inline
def _derive_implication(s: State, cause: int, effect: int, gate: int, twin: int) -> None:
    """Propagation alone shows it for conjunctions. Otherwise a proof goes through the cases of the inputs."""
    true, cases = 2 * s.variables, 0
    if cause == true ^ 1 or effect == true:
        return
    s.learned_size = 0
    if cause != true:
        put(s, cause ^ 1)
    if effect != true ^ 1 and effect != cause ^ 1:
        put(s, effect)
    for side in range(2):
        each = twin if side else gate
        for place in range(0 if s.gates[each + KIND] == AND else s.gates[each + ARITY]):
            variable = _root(s, s.gates[each + INPUTS + INPUT_WORDS * place]) >> 1
            known = variable == s.variables or variable == cause >> 1 or variable == effect >> 1
            for case in range(cases):
                known |= s.form[_CASES + case] == variable
            s.form[_CASES + cases] = variable
            cases += not known
    size = s.learned_size
    s.written += size + cases << cases
    for depth in range(cases if s.proving else 0, 0, -1):
        for signs in range(1 << depth):
            for case in range(depth):
                put(s, 2 * s.form[_CASES + case] + (signs >> case & 1))
            log_learned(s)
            s.learned_size = size
    derive(s, NONE)
