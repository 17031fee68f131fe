"""The largest inputs that are read. docs/formats.md states them."""

from solvers.errors import InputError

MAX_BYTES = 2**30
MAX_VARIABLES = 20_000_000
MAX_CLAUSES = 100_000_000
# Formulas pack to a tenth or a thirtieth of their size. Far beyond that, an archive is refused early.
MAX_EXPANSION = 200
EXPANSION_CHECKED_FROM = 32 * 2**20
MAX_MEMBERS = 200_000
# Typed logic and XOR lines are converted in Python, at far more memory for each clause.
MAX_LOGIC_CHARACTERS = 20_000_000
MAX_CONVERTED_CLAUSES = 5_000_000
MAX_DISTRIBUTED_CLAUSES = 10_000


def require_at_most(count: int, limit: int, things: str, line: int | None = None) -> None:
    if count > limit:
        raise InputError(f"{count:,} {things} are more than the limit of {limit:,}", line)
