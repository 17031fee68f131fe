"""A random generator whose state is an array, so that it is saved and restored with the search."""

import hashlib

import numpy as np

from solvers.arrays import Array
from solvers.jit import inline


def new_rng(seed: int) -> Array:
    """Hashing gives nearby seeds unrelated streams; the low bit keeps xorshift off its fixed point."""
    digest = hashlib.blake2b(str(int(seed)).encode(), digest_size=8).digest()
    return np.array([int.from_bytes(digest, "little") | 1], np.uint64)


def random_units(seed: int, count: int) -> Array:
    """Real numbers in [0, 1). numpy promises a bit generator's raw stream, but nothing of `Generator`."""
    return (np.random.PCG64(int(new_rng(seed)[0])).random_raw(count) >> np.uint64(11)) * 2.0**-53


@inline
def random_bits(rng: Array) -> np.uint64:
    rng[0] = bits = _following(rng[0])
    return bits


@inline
def random_below(rng: Array, bound: int) -> int:
    """An integer in [0, bound), for a bound under 2**32."""
    return _scaled(random_bits(rng), bound)


@inline
def peek_below(rng: Array, bound: int) -> int:
    """What `random_below` would give next."""
    return _scaled(_following(rng[0]), bound)


@inline
def random_unit(rng: Array) -> float:
    """A real number in [0, 1)."""
    return float(np.int64(random_bits(rng) >> np.uint64(11))) * 2.0**-53


@inline
def _following(bits: np.uint64) -> np.uint64:
    """Marsaglia's xorshift64."""
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    return bits ^ bits << np.uint64(17)


@inline
def _scaled(bits: np.uint64, bound: int) -> int:
    return np.int64((bits >> np.uint64(32)) * np.uint64(bound) >> np.uint64(32))  # type: ignore[return-value]
