"""One round of simplification for the solvers on the side, which propagate the same clauses again and again.

Weighted variables are frozen, so a model of the simplified formula loses what its completion does.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.cdcl import memory
from solvers.cdcl.explain import explain
from solvers.cdcl.load import new_state
from solvers.cdcl.simplify.reconstruction import extend_model
from solvers.cdcl.state import DERIVED, HEADER, NONE, OPEN, ORIGIN, SIMPLIFICATION, SIZE, START, TRUE, State
from solvers.cdcl.steps import advance
from solvers.clauses import literals_of
from solvers.formula import Formula
from solvers.history import private_trace
from solvers.jit import kernel
from solvers.maxsat.note import Note
from solvers.parameters import Settings

# The first waits for no conflicts. The others look for a model or a refutation, or cost more than they save.
_OVERRIDES = {"hard_after": 0} | dict.fromkeys(("walking", "lucky_phases", "parity", "vivification"), False)


@dataclass(frozen=True, eq=False)
class Reduction:
    """The formula that the solvers on the side work on. Variables keep their numbers."""

    original: Formula
    formula: Formula
    origins: Array | None = None  # of its clauses, if they are not the original's
    extension: Array = field(default_factory=lambda: np.zeros(0, np.int32))

    def origin(self, clause: int) -> int:
        return clause if self.origins is None or clause < 0 else int(self.origins[clause])

    def completed(self, model: Array) -> Array:
        """A model of the original."""
        if not len(self.extension):
            return model
        s, original = State(), self.original
        s.best, s.extension, s.extension_end = model.copy(), self.extension, len(self.extension)
        s.clauses, s.literals, s.starts = original.clauses, original.literals, original.starts
        _complete(s, original.soft.variables if original.soft else original.variables)
        return s.best


class Preprocessor:
    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        self.formula = formula
        self.state = new_state(formula, {**settings, **_OVERRIDES}, seed, incremental=True, simplifying=True)
        self.state.frozen = np.asarray(formula.weights) != 0

    @property
    def work(self) -> int:
        return self.state.ticks

    def step(self, work: int) -> Note:
        """A technique's step is short by itself."""
        s, trace = self.state, private_trace()
        s.kind = START
        while s.status == OPEN and s.kind != SIMPLIFICATION:  # unit clauses propagate first
            memory.make_room(s)
            advance(s, trace)
        s.ticks += len(self.formula.literals) >> 2
        return Note("simplification", told=explain(self.formula, s) if s.kind == SIMPLIFICATION else None)

    def reduction(self) -> Reduction | None:
        """None until the round is over. If that settled the formula, the searches will soon see so too."""
        s, formula = self.state, self.formula
        if s.status != OPEN or s.conflict != NONE:
            return Reduction(formula, formula)
        if s.stage != NONE:
            return None
        codes, sizes, origins = np.empty((3, s.arena_end), np.int32)
        count = _list_clauses(s, codes, sizes, origins)
        # Unit clauses put the fixed and the removed variables out of the way.
        settled = np.flatnonzero(s.values[::2])
        units = 2 * settled + (s.values[2 * settled] != TRUE)
        starts = np.cumsum(np.concatenate([[0], sizes[:count], np.ones_like(units)]))
        literals = literals_of(np.append(codes[: starts[count]], units))
        reduced = replace(formula, literals=literals, starts=starts, labels=None)
        origins = np.append(origins[:count], np.full(len(units), DERIVED))
        return Reduction(formula, reduced, origins, s.extension[: s.extension_end].copy())

    def save(self) -> Any:
        return memory.save(self.state)

    def restore(self, saved: Any) -> None:
        memory.restore(self.state, saved)


@kernel
def _list_clauses(s: State, codes: Array, sizes: Array, origins: Array) -> int:
    clause, count, end = s.arena_start, 0, 0
    while clause < s.arena_end:
        sizes[count], origins[count] = s.arena[clause + SIZE], s.arena[clause + ORIGIN]
        for place in range(sizes[count]):
            codes[end + place] = s.arena[clause + HEADER + place]
        end += sizes[count]
        clause += HEADER + sizes[count]
        count += 1
    return count


@kernel
def _complete(s: State, first_selector: int) -> None:
    """Removed variables may come to satisfy a soft clause whose selector, its last literal, gave it up."""
    extend_model(s)
    for clause in range(s.clauses):
        last = s.starts[clause + 1] - 1
        if (
            last > s.starts[clause]
            and s.literals[last] < -first_selector
            and not s.best[-s.literals[last] - 1]
        ):
            for place in range(s.starts[clause], last):
                if s.best[abs(s.literals[place]) - 1] == (s.literals[place] > 0):
                    s.best[-s.literals[last] - 1] = 1
