"""The factor graph, in which variables are fixed and released in any order.

Clauses of one length share a *bucket*: a table with a column, or *slot*, for each clause and a row for each
place in it. The live (unsatisfied) clauses fill the first slots, so a sweep runs along unbroken rows.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import UNASSIGNED, Array
from solvers.clauses import Clauses
from solvers.formula import Formula
from solvers.insight import DECISION
from solvers.jit import inline, kernel, routine

# Columns of Graph.buckets.
LENGTH, WIDTH, FIRST_SLOT, FIRST_EDGE = range(4)
# Entries of Graph.counts.
FREE, LIVE, CHANGED = range(3)

NO_CLAUSE = -1
FIXED = -1.0  # stands in for both products of a fixed variable


class Graph(NamedTuple):
    # These four never change.
    buckets: Array  # int64 [bucket, LENGTH..FIRST_EDGE]
    bucket_of: Array  # int32 per clause
    occurs: Array  # uint32 clauses, grouped by the code that they hold
    occurs_start: Array  # int64 per code

    live: Array  # int64 per bucket: how many of its clauses are live
    clause_at: Array  # int32 per slot
    slot_of: Array  # int32 per clause, counted within its bucket
    codes: Array  # uint32 per edge
    no_warning: Array  # float64 per edge: 1 - survey, the chance of no warning; 1 on a dead edge
    products: Array  # float64 per code: the chance that no clause on its edges warns, or FIXED
    true_count: Array  # int32 per clause
    free_count: Array  # int32 per clause
    values: Array  # int8 per variable
    reasons: Array  # int32 per variable: the clause that forced it, or DECISION
    changed: Array  # int32: the codes made true, or released, since counts[CHANGED] was last cleared
    counts: Array  # int64


def build(clauses: Clauses, variables: int) -> Graph:
    """Every variable free, and every survey 0."""
    lengths = np.diff(clauses.starts)
    kinds = np.bincount(lengths)
    bucket_lengths = np.flatnonzero(kinds)
    widths = kinds[bucket_lengths]
    sizes = bucket_lengths * widths
    occurrences = np.bincount(clauses.codes, minlength=2 * variables + 1)
    graph = Graph(
        buckets=np.column_stack([bucket_lengths, widths, widths.cumsum() - widths, sizes.cumsum() - sizes]),
        bucket_of=np.searchsorted(bucket_lengths, lengths).astype(np.int32),
        occurs=np.empty(len(clauses.codes), np.uint32),
        occurs_start=occurrences.cumsum(),
        live=np.zeros(len(widths), np.int64),
        clause_at=np.empty(len(lengths), np.int32),
        slot_of=np.empty(len(lengths), np.int32),
        codes=np.empty(len(clauses.codes), np.uint32),
        no_warning=np.ones(len(clauses.codes)),
        products=np.ones(2 * variables),
        true_count=np.zeros(len(lengths), np.int32),
        free_count=lengths.astype(np.int32),
        values=np.full(variables, UNASSIGNED, np.int8),
        reasons=np.full(variables, DECISION, np.int32),
        changed=np.zeros(variables, np.int32),
        counts=np.array([variables, len(lengths), 0], np.int64),
    )
    _fill_buckets(graph, clauses.codes, clauses.starts)
    return graph


def edges_of(graph: Graph, clause: int) -> slice:
    """`edges`, for Python."""
    length, width, _, first = graph.buckets[graph.bucket_of[clause]]
    return slice(first + graph.slot_of[clause], first + length * width, width)


def literal_surveys(graph: Graph, formula: Formula, origin: Array) -> Array:
    """The survey on each entry of `formula.literals`, or NaN where the edge is dead."""
    surveys = np.full(len(formula.literals), np.nan)
    _read_surveys(graph, formula.literals, formula.starts, origin, np.zeros(len(graph.values)), surveys)
    return surveys


@inline
def edges(graph: Graph, clause: int) -> range:
    bucket = graph.buckets[graph.bucket_of[clause]]
    end = bucket[FIRST_EDGE] + bucket[LENGTH] * bucket[WIDTH]
    return range(bucket[FIRST_EDGE] + graph.slot_of[clause], end, bucket[WIDTH])


@inline
def occurrences(graph: Graph, code: int) -> range:
    return range(graph.occurs_start[code], graph.occurs_start[code + 1])


@inline
def holder(graph: Graph, occurrence: int) -> int:
    return np.int64(graph.occurs[occurrence])  # type: ignore[return-value]


@inline
def true_code(graph: Graph, variable: int) -> int:
    """The literal that a fixed variable makes true."""
    return 2 * variable + 1 - graph.values[variable]


@kernel
def propagate_units(graph: Graph) -> int:
    """Fix what the formula's own unit clauses force. Returns a false clause, or NO_CLAUSE."""
    for clause in range(len(graph.slot_of)):
        if graph.true_count[clause] == 0 and graph.free_count[clause] <= 1:
            if graph.free_count[clause] == 0:
                return clause
            conflict = fix(graph, _free_code(graph, clause), clause)
            if conflict != NO_CLAUSE:
                return conflict
    return NO_CLAUSE


@kernel
def fix(graph: Graph, code: int, reason: int) -> int:
    """Make a free literal true and propagate units. Returns the first false clause, or NO_CLAUSE."""
    head = graph.counts[CHANGED]
    _assign(graph, code, reason)
    while head < graph.counts[CHANGED]:
        for at in occurrences(graph, graph.changed[head] ^ 1):
            clause = holder(graph, at)
            if graph.true_count[clause] == 0 and graph.free_count[clause] <= 1:
                if graph.free_count[clause] == 0:
                    return clause
                _assign(graph, _free_code(graph, clause), clause)
        head += 1
    return NO_CLAUSE


@kernel
def release(graph: Graph, variable: int) -> None:
    """Free a fixed variable. The edges that return carry the survey 0."""
    code = true_code(graph, variable)
    graph.values[variable] = UNASSIGNED
    graph.products[code] = graph.products[code ^ 1] = 1.0
    graph.counts[FREE] += 1
    _log(graph, code)
    for at in occurrences(graph, code ^ 1):
        clause = holder(graph, at)
        graph.free_count[clause] += 1
    for at in occurrences(graph, code):
        clause = holder(graph, at)
        graph.free_count[clause] += 1
        graph.true_count[clause] -= 1
        if graph.true_count[clause] == 0:
            move(graph, clause, graph.live[graph.bucket_of[clause]])
            graph.live[graph.bucket_of[clause]] += 1
            graph.counts[LIVE] += 1


@inline
def is_forced(graph: Graph, variable: int) -> bool:
    """Would unit propagation fix this variable again if it were released?"""
    for at in occurrences(graph, true_code(graph, variable)):
        clause = holder(graph, at)
        if graph.true_count[clause] == 1 and graph.free_count[clause] == 0:
            return True
    return False


@routine
def move(graph: Graph, clause: int, other: int) -> None:
    """Exchange a clause with the one in another slot of its bucket."""
    sizes, one = graph.buckets[graph.bucket_of[clause]], graph.slot_of[clause]
    codes, no_warning = graph.codes, graph.no_warning
    for place in range(sizes[LENGTH]):
        row = sizes[FIRST_EDGE] + place * sizes[WIDTH]
        codes[row + one], codes[row + other] = codes[row + other], codes[row + one]
        no_warning[row + one], no_warning[row + other] = no_warning[row + other], no_warning[row + one]
    at, first = graph.clause_at, sizes[FIRST_SLOT]
    at[first + one], at[first + other] = at[first + other], at[first + one]
    graph.slot_of[at[first + one]], graph.slot_of[at[first + other]] = one, other


@routine
def _assign(graph: Graph, code: int, reason: int) -> None:
    graph.values[code >> 1] = 1 - (code & 1)
    graph.reasons[code >> 1] = reason
    graph.counts[FREE] -= 1
    _log(graph, code)
    for at in occurrences(graph, code ^ 1):
        clause = holder(graph, at)
        graph.free_count[clause] -= 1
        if graph.true_count[clause] == 0:
            for edge in edges(graph, clause):
                if graph.codes[edge] == code ^ 1:
                    graph.no_warning[edge] = 1.0
    for at in occurrences(graph, code):
        clause = holder(graph, at)
        graph.free_count[clause] -= 1
        graph.true_count[clause] += 1
        if graph.true_count[clause] == 1:
            for edge in edges(graph, clause):
                graph.products[graph.codes[edge]] /= graph.no_warning[edge]
                graph.no_warning[edge] = 1.0
            graph.live[graph.bucket_of[clause]] -= 1
            graph.counts[LIVE] -= 1
            move(graph, clause, graph.live[graph.bucket_of[clause]])
    graph.products[code] = graph.products[code ^ 1] = FIXED


@inline
def _log(graph: Graph, code: int) -> None:
    graph.changed[graph.counts[CHANGED]] = code
    graph.counts[CHANGED] += 1


@inline
def _free_code(graph: Graph, clause: int) -> int:
    code = 0
    for edge in edges(graph, clause):
        if graph.values[graph.codes[edge] >> 1] == UNASSIGNED:
            code = graph.codes[edge]
    return code


@kernel
def _read_surveys(
    graph: Graph, literals: Array, starts: Array, origin: Array, by_variable: Array, surveys: Array
) -> None:
    for clause in range(len(origin)):
        if graph.true_count[clause] == 0:
            for edge in edges(graph, clause):
                by_variable[graph.codes[edge] >> 1] = 1.0 - graph.no_warning[edge]
            for place in range(starts[origin[clause]], starts[origin[clause] + 1]):
                if graph.values[abs(literals[place]) - 1] == UNASSIGNED:
                    surveys[place] = by_variable[abs(literals[place]) - 1]


@kernel
def _fill_buckets(graph: Graph, codes: Array, starts: Array) -> None:
    """`occurs_start` arrives holding where each group ends, and is counted down."""
    for clause in range(len(starts) - 1):
        bucket = graph.bucket_of[clause]
        graph.slot_of[clause] = graph.live[bucket]
        graph.clause_at[graph.buckets[bucket, FIRST_SLOT] + graph.live[bucket]] = clause
        graph.live[bucket] += 1
        for place, edge in enumerate(edges(graph, clause)):
            code = codes[starts[clause] + place]
            graph.codes[edge] = code
            graph.occurs_start[code] -= 1
            graph.occurs[graph.occurs_start[code]] = clause
