"""The equations of survey propagation (Braunstein, Mezard and Zecchina, arXiv cs/0212002).

A clause's survey to a variable is the chance that it warns: "only you can satisfy me". For variable j of
clause a, S and U are the chances that no other clause warns j with the same, and with the opposite, sign.

    nu(j, a)     = S (1 - U) / (S + U - S U)     the chance that j is forced to fail a
    survey(a, i) = the product of nu(j, a) over the other free variables of a

Clauses are updated a block at a time, one in each *lane*, in loops simple enough to become SIMD code.
"""

from math import log
from typing import NamedTuple

import numpy as np

from solvers.arrays import UNASSIGNED, Array
from solvers.jit import inline, kernel, routine
from solvers.rng import random_below, random_unit
from solvers.survey.graph import (
    FIRST_EDGE,
    FIRST_SLOT,
    FIXED,
    LENGTH,
    WIDTH,
    Graph,
    edges,
    holder,
    move,
    occurrences,
)

CERTAIN = 1e-12  # the least 1 - survey, so that a survey can always be divided out of a product
_TINY = 1e-140  # products count as at least this, so that two of them multiply without underflow
_MOST_LANES = 128
_VARIABLES_PER_LANE = 32  # keeps a block to few shared variables, so it converges like one clause at a time

# Rows of a block's scratch space. Each holds the lanes of one place after another.
_OWN, _OPPOSITE, _NU, _PREFIX, _OLD, _RATIO, _RUNNING = range(7)
# Columns of Witness.terms.
SAME, OPPOSITE, NU = range(3)


class Witness(NamedTuple):
    """The survey that moved most in a sweep, and what it was computed from."""

    edge: Array  # int64: the clause, and the place in it
    surveys: Array  # float64: before and after
    terms: Array  # float64 [place, SAME..NU]


def new_scratch(graph: Graph) -> Array:
    room = graph.buckets[:, LENGTH] * np.minimum(graph.buckets[:, WIDTH], _MOST_LANES)
    return np.zeros((_RUNNING + 1, room.max(initial=0)))


def new_witness(graph: Graph) -> Witness:
    return Witness(np.zeros(2, np.int64), np.zeros(2), np.zeros((graph.buckets[:, LENGTH].max(initial=0), 3)))


def biases(products: Array) -> Array:
    """W+, W- and W0 in a row for each pair of products; NaN for a fixed variable."""
    shares = np.empty((3, products.size // 2))
    _fill_biases(products.ravel(), shares)
    return shares.T


@inline
def polarisation(products: Array, variable: int) -> tuple[float, float]:
    """W+ and W-."""
    positive, negative = _bounded(products[2 * variable]), _bounded(products[2 * variable + 1])
    scale = 1.0 / (positive + negative - positive * negative)
    return (1.0 - positive) * negative * scale, (1.0 - negative) * positive * scale


@kernel
def _fill_biases(products: Array, shares: Array) -> None:
    for variable in range(shares.shape[1]):
        plus, minus = polarisation(products, variable)
        blank = 0.0 if products[2 * variable] >= 0 else np.nan
        shares[0, variable], shares[1, variable] = plus + blank, minus + blank
        shares[2, variable] = max(1.0 - plus - minus, 0.0) + blank


@kernel
def draw_surveys(graph: Graph, rng: Array) -> None:
    """Random surveys, smaller in longer clauses, as a product of more chances is."""
    for clause in range(len(graph.slot_of)):
        if graph.true_count[clause] == 0:
            scale = 1.0 / (1 << min(max(graph.free_count[clause] - 2, 0), 60))
            for edge in edges(graph, clause):
                if graph.values[graph.codes[edge] >> 1] == UNASSIGNED:
                    graph.no_warning[edge] = max(1.0 - scale * random_unit(rng), CERTAIN)
    _multiply_afresh(graph)


@routine
def shuffle(graph: Graph, rng: Array) -> None:
    for bucket in range(len(graph.live)):
        for slot in range(1, graph.live[bucket]):
            clause = np.int64(graph.clause_at[graph.buckets[bucket, FIRST_SLOT] + slot])
            move(graph, clause, random_below(rng, slot + 1))  # type: ignore[arg-type]


@kernel
def sweep(graph: Graph, scratch: Array, witness: Witness) -> float:
    """Update every live survey once, and return the largest change."""
    largest, underflow, block = -1.0, False, _block(graph)
    for bucket in range(len(graph.live)):
        for slot in range(0, graph.live[bucket], block):
            lanes = min(block, graph.live[bucket] - slot)
            underflow |= _gather(graph, scratch, bucket, slot, lanes)
            if _send(graph, scratch, bucket, slot, lanes, largest):
                largest = _note_largest(graph, scratch, bucket, slot, lanes, largest, witness)
    if underflow:  # dividing cannot bring a product back from 0
        _multiply_afresh(graph)
    return max(largest, 0.0)


@kernel
def complexity(graph: Graph, scratch: Array) -> float:
    """The logarithm of the number of clusters of models, as the surveys estimate it."""
    total, factor, block = 0.0, 1.0, _block(graph)
    for variable in range(len(graph.values)):
        positive, negative = graph.products[2 * variable], graph.products[2 * variable + 1]
        unwarned = max(positive + negative - positive * negative, _TINY)
        total, factor = _gather_log(total, factor * (unwarned if positive >= 0 else 1.0))
    total, factor = -total - log(factor), 1.0
    for bucket in range(len(graph.live)):
        for slot in range(0, graph.live[bucket], block):
            lanes = min(block, graph.live[bucket] - slot)
            _gather(graph, scratch, bucket, slot, lanes)
            unbroken, power = scratch[_RUNNING], scratch[_RATIO]
            for lane in range(lanes):
                unbroken[lane] = max(1.0 - unbroken[lane], CERTAIN)
                power[lane] = 1.0 / unbroken[lane]
            for place in range(graph.buckets[bucket, LENGTH]):
                own = scratch[_OWN, place * lanes :]
                for lane in range(lanes):
                    power[lane] = max(power[lane] * (unbroken[lane] if own[lane] >= 0 else 1.0), _TINY)
            for lane in range(lanes):
                total, factor = _gather_log(total, factor * power[lane])
    return -total - log(factor)


@inline
def product_if_free(graph: Graph, code: int) -> float:
    """What the product of a fixed variable's literal would be, if that variable alone were free."""
    product, own = 1.0, graph.values[code >> 1] != code & 1
    for at in occurrences(graph, code):
        clause = holder(graph, at)
        if graph.true_count[clause] == own:
            survey = 1.0
            for edge in edges(graph, clause):
                other = graph.codes[edge]
                no_warning = 1.0 if own else graph.no_warning[edge]
                survey *= _nu(graph.products[other], graph.products[other ^ 1], no_warning)
            product *= 1.0 - survey
    return product


@inline
def _bounded(product: float) -> float:
    return min(max(product, _TINY), 1.0)


@inline
def _nu(own: float, opposite: float, no_warning: float) -> float:
    """S is own / no_warning; multiplying through saves that division. A fixed variable fails for certain."""
    forced = _bounded(own) * (1.0 - _bounded(opposite))
    nu = forced / (forced + _bounded(opposite) * no_warning)
    return nu if own >= 0 else 1.0


@inline
def _gather_log(total: float, factor: float) -> tuple[float, float]:
    """A sum of logarithms is kept as total + log(factor), since multiplying is far cheaper."""
    return (total + log(factor), 1.0) if factor < _TINY else (total, factor)


@inline
def _block(graph: Graph) -> int:
    return min(max(len(graph.values) // _VARIABLES_PER_LANE, 1), _MOST_LANES)


@inline
def _row(graph: Graph, bucket: int, place: int, slot: int) -> int:
    return graph.buckets[bucket, FIRST_EDGE] + place * graph.buckets[bucket, WIDTH] + slot


@routine
def _gather(graph: Graph, scratch: Array, bucket: int, slot: int, lanes: int) -> bool:
    """Work out nu for each edge of a block, with its running products. True if one may underflow."""
    products, running, tiny = graph.products, scratch[_RUNNING], 0
    for lane in range(lanes):
        running[lane] = 1.0
    for place in range(graph.buckets[bucket, LENGTH]):
        edge, at = _row(graph, bucket, place, slot), place * lanes
        codes, no_warning = graph.codes[edge:], graph.no_warning[edge:]
        own, opposite = scratch[_OWN, at:], scratch[_OPPOSITE, at:]
        nus, prefix = scratch[_NU, at:], scratch[_PREFIX, at:]
        for lane in range(lanes):
            code = codes[lane]
            own[lane], opposite[lane] = products[code], products[np.uint32(code ^ 1)]
        for lane in range(lanes):
            product, before = own[lane], running[lane]
            nu = _nu(product, opposite[lane], no_warning[lane])
            nus[lane], prefix[lane], running[lane] = nu, before, before * nu
            tiny += abs(product) < _TINY
    return tiny > 0


@inline
def _send(graph: Graph, scratch: Array, bucket: int, slot: int, lanes: int, largest: float) -> bool:
    """Send the new surveys of a block. True if one moved by more than `largest`."""
    products, suffix, ratio, beaten = graph.products, scratch[_RUNNING], scratch[_RATIO], 0
    for lane in range(lanes):
        suffix[lane] = 1.0
    for place in range(graph.buckets[bucket, LENGTH] - 1, -1, -1):
        edge, at = _row(graph, bucket, place, slot), place * lanes
        codes, no_warning = graph.codes[edge:], graph.no_warning[edge:]
        own, nus, prefix, olds = (
            scratch[_OWN, at:],
            scratch[_NU, at:],
            scratch[_PREFIX, at:],
            scratch[_OLD, at:],
        )
        for lane in range(lanes):
            old, after, nu = no_warning[lane], suffix[lane], nus[lane]
            new = max(1.0 - prefix[lane] * after, CERTAIN)
            new = new if own[lane] >= 0 else 1.0
            no_warning[lane], olds[lane], ratio[lane], suffix[lane] = new, old, new / old, after * nu
            beaten += abs(new - old) > largest
        for lane in range(lanes):
            products[codes[lane]] *= ratio[lane]
    return beaten > 0


@routine
def _note_largest(
    graph: Graph, scratch: Array, bucket: int, slot: int, lanes: int, largest: float, witness: Witness
) -> float:
    length, found = graph.buckets[bucket, LENGTH], 0
    for place in range(length):
        for lane in range(lanes):
            at = place * lanes + lane
            old, new = scratch[_OLD, at], graph.no_warning[_row(graph, bucket, place, slot + lane)]
            if abs(new - old) > largest and scratch[_OWN, at] >= 0:
                largest, found, witness.edge[1] = abs(new - old), lane, place
                witness.surveys[0], witness.surveys[1] = 1.0 - old, 1.0 - new
    witness.edge[0] = graph.clause_at[graph.buckets[bucket, FIRST_SLOT] + slot + found]
    for place in range(length):
        at = place * lanes + found
        witness.terms[place, SAME] = scratch[_OWN, at] / scratch[_OLD, at]
        witness.terms[place, OPPOSITE] = scratch[_OPPOSITE, at]
        witness.terms[place, NU] = scratch[_NU, at]
    return largest


@routine
def _multiply_afresh(graph: Graph) -> None:
    for code in range(len(graph.products)):
        graph.products[code] = 1.0 if graph.values[code >> 1] == UNASSIGNED else FIXED
    for edge in range(len(graph.codes)):
        graph.products[graph.codes[edge]] *= graph.no_warning[edge]
