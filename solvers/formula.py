"""A formula in conjunctive normal form, exactly as it was written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.errors import InputError

MAX_WEIGHT = 2**63 - 1


def flatten(clauses: Iterable[Iterable[int]]) -> tuple[Array, Array]:
    """All the literals in a row, and where each clause starts, with the end as the last entry."""
    lists = [list(clause) for clause in clauses]
    starts = np.zeros(len(lists) + 1, np.int64)
    np.cumsum([len(clause) for clause in lists], out=starts[1:])
    return np.fromiter(chain.from_iterable(lists), np.int32, starts[-1]), starts


@dataclass(frozen=True, eq=False)
class SoftClauses:
    """The soft clauses of a WCNF file, kept to report the true cost of a model.

    The search sees them as weights: a unit soft clause weighs on its own variable, negatively for a
    negative literal, and a longer one on an added selector variable that implies it.
    """

    literals: Array
    starts: Array
    weights: Array
    variables: int  # the file's own; the selectors follow them
    ceiling: int  # cost = ceiling - weight, once every selector that can be true is


@dataclass(frozen=True, eq=False)
class Formula:
    """Immutable flat arrays: clause c is `literals[starts[c]:starts[c + 1]]`.

    With `weights`, the task is to satisfy every clause and maximise the weight of the true variables.
    """

    variables: int
    literals: Array = field(repr=False)
    starts: Array = field(repr=False)
    weights: Array | None = field(default=None, repr=False)
    # What a true and a false variable mean ("r3c5 is 7"), and what each clause says. They may be lazy.
    names: Sequence[str] | None = field(default=None, repr=False)
    negations: Sequence[str] | None = field(default=None, repr=False)
    labels: Sequence[str] | None = field(default=None, repr=False)
    soft: SoftClauses | None = field(default=None, repr=False)
    optimum: int | None = None  # as published beside the file; not proved by us
    source: str = ""
    warnings: tuple[str, ...] = ()
    # How it was written. A *statement* is what the text counts as one: a clause, an XOR line, typed logic.
    format: str = ""
    helpers: int = 0  # variables added after the text's own, to bring statements into CNF
    origins: Array | None = field(default=None, repr=False)  # each clause's statement, if not its own
    lines: Array | None = field(default=None, repr=False)  # where each statement starts, from 1

    def __post_init__(self) -> None:
        """Kernels have no bounds checks, so nothing malformed may pass here."""
        for name, dtype in (("literals", np.int32), ("starts", np.int64), ("weights", np.int64)):
            if getattr(self, name) is not None:
                frozen = np.ascontiguousarray(getattr(self, name), dtype).view()
                frozen.flags.writeable = False
                object.__setattr__(self, name, frozen)
        literals, starts = self.literals, self.starts
        if len(starts) == 0 or starts[0] != 0 or starts[-1] != len(literals) or (np.diff(starts) < 0).any():
            raise InputError("the clause starts do not match the literals")
        largest = max(int(literals.max(initial=0)), -int(literals.min(initial=0)))
        if largest > self.variables or not literals.all():
            raise InputError(f"a literal is 0 or beyond the {self.variables:,} variables")
        if self.weights is not None:
            if len(self.weights) != self.variables:
                raise InputError(f"{len(self.weights):,} weights for {self.variables:,} variables")
            near_limit = np.abs(self.weights.astype(float)).sum() > MAX_WEIGHT / 2  # the exact sum is slow
            if near_limit and sum(map(abs, self.weights.tolist())) > MAX_WEIGHT:
                raise InputError("the weights add up to more than 64 bits hold")

    @classmethod
    def from_clauses(
        cls, clauses: Iterable[Iterable[int]], variables: int | None = None, **details: Any
    ) -> "Formula":
        """Build a formula from lists of DIMACS literals; `details` are other fields, such as `weights`."""
        literals, starts = flatten(clauses)
        if variables is None:
            weights = details.get("weights")
            variables = int(np.abs(literals).max(initial=0)) if weights is None else len(weights)
        return cls(variables, literals, starts, **details)

    @property
    def clauses(self) -> int:
        return len(self.starts) - 1

    @property
    def own_variables(self) -> int:
        """Those of the text, which models and counts cover. Helpers and selectors follow them."""
        return (self.soft.variables if self.soft else self.variables) - self.helpers

    def clause(self, index: int) -> list[int]:
        return self.literals[self.starts[index] : self.starts[index + 1]].tolist()

    def variable_name(self, variable: int) -> str:
        return f"x{variable + 1}" if self.names is None else self.names[variable]

    def literal_name(self, literal: int) -> str:
        variable = abs(literal) - 1
        if literal > 0:
            return self.variable_name(variable)
        return f"¬{self.variable_name(variable)}" if self.negations is None else self.negations[variable]

    def clause_name(self, index: int) -> str:
        return f"clause {index + 1:,}" if self.labels is None else self.labels[index]

    def disjunction(self, literals: Sequence[int], most: int = 12) -> str:
        """A clause written out, cut short after `most` literals."""
        words = [self.literal_name(int(literal)) for literal in literals[:most]]
        return " ∨ ".join(words + ["…"] * (len(literals) > most)) or "the empty clause"
