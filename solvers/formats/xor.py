"""The `x` lines of CryptoMiniSat's DIMACS: an odd number of the line's literals are true."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from solvers.arrays import Array
from solvers.formats import limits
from solvers.formula import Formula, flatten

_WIDEST = 5  # k literals take 2^(k-1) clauses, so a longer line is cut into pieces that helpers link


def with_xors(plain: Formula, is_xor: Array) -> Formula:
    """The formula in which the flagged clauses are exclusive ors. Their clauses follow the plain ones."""
    clauses: list[list[int]] = []
    origins = []
    variables = plain.variables
    for index in np.flatnonzero(is_xor).tolist():
        literals, before = plain.clause(index), len(clauses)
        while len(literals) > _WIDEST:
            variables += 1
            clauses += _odd([*(literals.pop() for _ in range(_WIDEST - 1)), -variables])
            literals.append(variables)
        clauses += _odd(literals)
        origins += [index] * (len(clauses) - before)
        limits.require_at_most(len(clauses), limits.MAX_CONVERTED_CLAUSES, "clauses from XOR lines")
    added, starts = flatten(clauses)
    lengths = np.diff(plain.starts)
    kept = plain.literals[np.repeat(~is_xor, lengths)]
    return Formula(
        variables,
        np.append(kept, added),
        np.concatenate([[0], np.cumsum(lengths[~is_xor]), len(kept) + starts[1:]]),
        None if plain.weights is None else np.pad(plain.weights, (0, variables - plain.variables)),
        warnings=plain.warnings,
        format=plain.format,
        helpers=variables - plain.variables,
        origins=np.append(np.flatnonzero(~is_xor), np.array(origins, np.int64)),
        lines=plain.lines,
    )


def _odd(literals: list[int]) -> Iterator[list[int]]:
    """A clause against each way of making an even number of them true."""
    for signs in product((1, -1), repeat=len(literals)):
        if signs.count(-1) % 2 == 0:
            yield [sign * literal for sign, literal in zip(signs, literals, strict=True)]
