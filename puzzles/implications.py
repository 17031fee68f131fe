"""Unit propagation in the order of shortest arguments.

A solver propagates in any order. Here each literal remembers the rules that it rests on, and the unit
clause that rests on the fewest goes first, as in Dijkstra's algorithm. So the first conflict is a short one.
Literals are codes. A clause that belongs to no rule is free.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.clauses import normalise
from solvers.cores import BACKGROUND
from solvers.formula import Formula
from solvers.jit import inline, kernel, routine

NONE = -1
DEFINITION = -2  # in place of a rule: a background clause with a helper, whose conclusions need saying
TRUE, OPEN, FALSE = 1, 0, -1
UNUSED, ONLY_FAILS, IMPLIES = range(3)  # what a clause may do
SIZE, WORK, BITS, CONFLICT, COST, QUEUE = range(6)  # the counters

_RULE_BITS = 128  # beyond so many rules in one propagation, some share a bit, and costs are a little low
NO_LIMIT = _RULE_BITS + 1


class Implications(NamedTuple):
    codes: Array
    starts: Array
    occurrences: Array  # the clauses that hold each literal, one literal after another
    occurrence_starts: Array
    rules: Array  # per clause
    roles: Array
    hidden: Array  # per variable: it is a helper, which no argument mentions
    values: Array  # per literal
    reasons: Array  # per variable: a clause, or NONE for what was assumed
    sources: Array  # per variable: the last rule on the way to it, or NONE
    rests_on: Array  # per variable: two words with a bit for each rule
    trail: Array
    bit_of: Array  # per rule, handed out as they are first used
    rule_at: Array  # the rules that have a bit
    first: Array  # a queue of unit clauses for each cost
    last: Array
    after: Array  # per clause
    counters: Array


def implications(formula: Formula, rule_of: Array, hidden: Array) -> Implications:
    codes, starts, origin = normalise(formula)
    variables, rules = formula.variables, int(rule_of.max(initial=0)) + 1
    clause_at = np.repeat(np.arange(len(origin), dtype=np.int32), np.diff(starts))
    owners = rule_of[origin].astype(np.int32)
    with_helpers = clause_at[hidden[codes >> 1]]
    owners[with_helpers[owners[with_helpers] == BACKGROUND]] = DEFINITION
    return Implications(
        codes,
        starts,
        clause_at[np.argsort(codes, kind="stable")],
        np.concatenate(([0], np.cumsum(np.bincount(codes, minlength=2 * variables)))),
        owners,
        np.full(len(origin), IMPLIES, np.int8),
        hidden,
        np.zeros(2 * variables, np.int8),
        np.full(variables, NONE, np.int32),
        np.full(variables, NONE, np.int32),
        np.zeros((variables, 2), np.uint64),
        np.zeros(variables, np.int32),
        np.full(rules, NONE, np.int32),
        np.zeros(rules, np.int32),
        np.full(NO_LIMIT + 1, NONE, np.int32),
        np.zeros(NO_LIMIT + 1, np.int32),
        np.zeros(len(origin), np.int32),
        np.zeros(6, np.int64),
    )


@kernel
def settle(s: Implications, offers: Array) -> int:
    """Draw the conclusions that go without saying. The rest become `offers`: clause, literal, cost, rule."""
    _begin(s, NO_LIMIT)
    for clause in range(len(s.rules)):
        _examine(s, clause)
    count = 0
    for cost in range(NO_LIMIT):
        s.counters[QUEUE] = cost
        while s.first[cost] != NONE:
            clause = _dequeue(s, cost)
            code = _open_literal(s, clause)
            if code != NONE and (s.hidden[code >> 1] or s.rules[clause] == BACKGROUND):
                s.sources[code >> 1] = _source(s, clause)
                _assign(s, code, clause)
            elif code != NONE:
                offers[count, 0], offers[count, 1], offers[count, 2] = clause, code, cost
                offers[count, 3] = _source(s, clause)
                count += 1
    _end(s, 0)
    return count


@kernel
def follow(s: Implications, code: int, limit: int) -> int:
    """Assume an open literal, up to the cheapest conflict below the limit. Returns its clause, or NONE."""
    size = s.counters[SIZE]
    _begin(s, limit)
    _assign(s, code, NONE)
    cost = 0
    while cost < s.counters[COST]:
        if s.first[cost] == NONE:
            cost += 1
            s.counters[QUEUE] = cost
            continue
        clause = _dequeue(s, cost)
        implied = _open_literal(s, clause)
        if implied != NONE:
            _assign(s, implied, clause)
    _end(s, size)
    return s.counters[CONFLICT]


@kernel
def undo(s: Implications, size: int) -> None:
    for place in range(size, s.counters[SIZE]):
        s.values[s.trail[place]] = s.values[s.trail[place] ^ 1] = OPEN
    s.counters[SIZE] = size


@kernel
def survey(s: Implications, codes: Array, slack: int, limit: int, costs: Array, reaches: Array) -> None:
    """For each literal, the cost of its conflict or NO_LIMIT, and how many literals it implies.

    Conflicts that cost more than the cheapest so far, plus the slack, are not looked for.
    """
    size = s.counters[SIZE]
    for index in range(len(codes)):
        costs[index] = NO_LIMIT
        if follow(s, codes[index], limit) != NONE:
            costs[index] = s.counters[COST]
            limit = min(limit, costs[index] + slack + 1)
        reaches[index] = s.counters[SIZE] - size
        undo(s, size)


@inline
def _begin(s: Implications, limit: int) -> None:
    s.counters[CONFLICT], s.counters[COST], s.counters[QUEUE] = NONE, limit, 0


@routine
def _end(s: Implications, size: int) -> None:
    """What stays on the trail is free from now on."""
    for place in range(size, s.counters[SIZE]):
        s.rests_on[s.trail[place] >> 1, 0] = s.rests_on[s.trail[place] >> 1, 1] = 0
    for bit in range(s.counters[BITS]):
        s.bit_of[s.rule_at[bit]] = NONE
    s.counters[BITS] = 0
    for cost in range(len(s.first)):
        s.first[cost] = NONE


@routine
def _assign(s: Implications, code: int, reason: int) -> None:
    s.values[code], s.values[code ^ 1] = TRUE, FALSE
    s.reasons[code >> 1] = reason
    s.trail[s.counters[SIZE]] = code
    s.counters[SIZE] += 1
    if reason != NONE:
        rule = s.rules[reason]
        if rule >= 0 and s.bit_of[rule] == NONE:
            s.bit_of[rule] = s.counters[BITS] % _RULE_BITS
            s.rule_at[s.counters[BITS]] = rule
            s.counters[BITS] += 1
        s.rests_on[code >> 1, 0], s.rests_on[code >> 1, 1] = _rules_behind(s, reason)
    start, end = s.occurrence_starts[code ^ 1], s.occurrence_starts[(code ^ 1) + 1]
    s.counters[WORK] += end - start
    for place in range(start, end):
        _examine(s, s.occurrences[place])


@inline
def _examine(s: Implications, clause: int) -> None:
    """Queue the clause if it is unit, and note it if it is the cheapest conflict so far."""
    open_literals = 0
    for place in range(s.starts[clause], s.starts[clause + 1]):
        value = s.values[s.codes[place]]
        open_literals += value == OPEN
        if value == TRUE or open_literals > 1:
            return
    if s.roles[clause] < (IMPLIES if open_literals else ONLY_FAILS):
        return
    low, high = _rules_behind(s, clause)
    rule = s.rules[clause]
    cost = _ones(low) + _ones(high) + (rule >= 0 and s.bit_of[rule] == NONE)
    cost = max(min(cost, _RULE_BITS), s.counters[QUEUE])
    if cost >= s.counters[COST]:
        return
    if open_literals == 0:
        s.counters[CONFLICT], s.counters[COST] = clause, cost
        return
    if s.first[cost] == NONE:
        s.first[cost] = clause
    else:
        s.after[s.last[cost]] = clause
    s.last[cost], s.after[clause] = clause, NONE


@inline
def _rules_behind(s: Implications, clause: int) -> tuple[np.uint64, np.uint64]:
    low = high = np.uint64(0)
    for place in range(s.starts[clause], s.starts[clause + 1]):
        low |= s.rests_on[s.codes[place] >> 1, 0]
        high |= s.rests_on[s.codes[place] >> 1, 1]
    bit = s.bit_of[s.rules[clause]] if s.rules[clause] >= 0 else NONE
    if bit >= 64:
        high |= np.uint64(1) << np.uint64(bit - 64)
    elif bit >= 0:
        low |= np.uint64(1) << np.uint64(bit)
    return low, high


@inline
def _source(s: Implications, clause: int) -> int:
    rule = max(s.rules[clause], NONE)
    for place in range(s.starts[clause], s.starts[clause + 1] if rule == NONE else 0):
        rule = max(rule, s.sources[s.codes[place] >> 1])
    return rule


@inline
def _ones(word: np.uint64) -> int:
    count = 0
    while word:
        word &= word - np.uint64(1)
        count += 1
    return count


@inline
def _dequeue(s: Implications, cost: int) -> int:
    clause = int(s.first[cost])
    s.first[cost] = s.after[clause]
    return clause


@inline
def _open_literal(s: Implications, clause: int) -> int:
    """Of a clause that was unit when it was queued; NONE if that literal has a value by now."""
    for place in range(s.starts[clause], s.starts[clause + 1]):
        if s.values[s.codes[place]] == OPEN:
            return int(s.codes[place])
    return NONE
