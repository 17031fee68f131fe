"""Seeded uniform random k-SAT."""

import hashlib
from numbers import Integral

import numpy as np

from solvers.arrays import Array
from solvers.errors import ParameterError
from solvers.formula import Formula
from solvers.parameters import Integer, Real, Switch

MAX_VARIABLES = 20_000_000
MAX_LITERALS = 300_000_000
MAX_LENGTH = 100
HEAVIEST = 1000
# Clauses per variable at which large random k-SAT turns unsatisfiable (Mertens, Mézard and Zecchina, 2006).
THRESHOLDS = {2: 1.0, 3: 4.267, 4: 9.931, 5: 21.117, 6: 43.37, 7: 87.79}
PARAMETERS = (
    Integer("variables", 100, "The number of variables, n.", 1, MAX_VARIABLES),
    Real("ratio", 4.2, "Clauses per variable. Random 3-SAT is hardest near 4.26.", 0, 10_000),
    Integer("k", 3, "Literals in each clause.", 1, MAX_LENGTH),
    Switch("weighted", False, "Give each variable a weight, to be maximised."),
    Switch("planted", False, "Hide a model, so that the formula is satisfiable."),
)


def random_ksat(
    variables: int, clauses: int, k: int = 3, *, seed: int, weighted: bool = False, planted: bool = False
) -> Formula:
    """Independent clauses, each of k distinct variables with random signs.

    `weighted` gives each variable a weight from 1 to HEAVIEST and leaves the clauses as they are.
    `planted` hides a random model: clauses are then uniform among those that it satisfies.
    """
    _require("the number of variables", variables, 1, MAX_VARIABLES)
    _require("the clause length k", k, 1, MAX_LENGTH)
    _require("the number of clauses", clauses, 0, MAX_LITERALS // k)
    if k > variables:
        raise ParameterError(
            f"clauses of {k} different variables need {k} variables or more, not {variables}"
        )
    # numpy keeps a bit generator's raw stream the same for ever, which it does not promise of `Generator`.
    bits = np.random.PCG64(int.from_bytes(hashlib.sha256(str(int(seed)).encode()).digest(), "little"))
    chosen = _distinct_variables(bits, variables, clauses, k)
    positive = _coins(bits, (k, clauses))
    if planted:
        _plant(bits, _coins(bits, (variables,))[chosen], positive)
    kind = f"{'weighted ' if weighted else ''}{'planted' if planted else 'random'} {k}-SAT"
    return Formula(
        variables,
        np.where(positive, chosen + 1, -chosen - 1).T.ravel(),
        np.arange(clauses + 1, dtype=np.int64) * k,
        weights=_below(bits, HEAVIEST, variables) + 1 if weighted else None,
        source=f"{kind}, seed {seed}",
    )


def _require(what: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise ParameterError(f"{what} must be a whole number from {least:,} to {most:,}, not {value}")


def _below(bits: np.random.PCG64, bound: int, count: int) -> Array:
    return (bits.random_raw(count) % np.uint64(bound)).astype(np.int32)


def _coins(bits: np.random.PCG64, shape: tuple[int, ...]) -> Array:
    count = int(np.prod(shape))
    words = bits.random_raw(count // 64 + 1).astype("<u8")
    return np.unpackbits(words.view(np.uint8), count=count).astype(bool).reshape(shape)


def _distinct_variables(bits: np.random.PCG64, variables: int, clauses: int, k: int) -> Array:
    """A column for each clause, by Floyd's sampling, which never has to draw again."""
    chosen = np.empty((k, clauses), np.int32)
    for place, highest in enumerate(range(variables - k, variables)):
        drawn = _below(bits, highest + 1, clauses)
        chosen[place] = np.where((chosen[:place] == drawn).any(axis=0), highest, drawn)
    return chosen


def _plant(bits: np.random.PCG64, hidden: Array, positive: Array) -> None:
    """Draw the signs of each clause again until one agrees with the hidden value of its variable."""
    false = np.flatnonzero((positive != hidden).all(axis=0))
    while len(false):
        positive[:, false] = _coins(bits, (len(positive), len(false)))
        false = false[(positive[:, false] != hidden[:, false]).all(axis=0)]
