"""Where a run should pause."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array
from solvers.formula import Formula
from solvers.trace import IN_WATCHED_CLAUSE, WATCHED_ITSELF, Event


@dataclass(frozen=True)
class Breakpoints:
    events: Event = Event.NONE
    variables: frozenset[int] = frozenset()  # pause when one gets a new value
    clauses: frozenset[int] = frozenset()  # pause when one becomes false or unit

    @property
    def watching(self) -> bool:
        return bool(self.variables or self.clauses)

    def tables(self, formula: Formula) -> tuple[Array, Array]:
        """`Trace.watched` and `Trace.watched_clauses`."""
        literals = [literal for clause in self.clauses for literal in (*set(formula.clause(clause)), 0)]
        watched = np.zeros(formula.variables, np.uint8)
        watched[[abs(literal) - 1 for literal in literals if literal]] = IN_WATCHED_CLAUSE
        watched[list(self.variables)] |= WATCHED_ITSELF
        return watched, np.array(literals, np.int32)


NO_BREAKPOINTS = Breakpoints()
