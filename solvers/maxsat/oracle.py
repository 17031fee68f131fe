"""A SAT solver on the side, which takes new variables and clauses. Literals are codes."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.cdcl import memory
from solvers.cdcl.load import new_state
from solvers.cdcl.parameters import PARAMETERS
from solvers.cdcl.state import NONE, OPEN, State
from solvers.formula import Formula
from solvers.maxsat.incumbent import Incumbent
from solvers.maxsat.preprocess import Reduction
from solvers.maxsat.query import MOST_BLAMED, Query, add_clauses, assume, search

_CALL_TICKS = 3000  # what Python spends around a question
NO_LIMIT = 2**62
# Plain CDCL: its questions are many and short, so nothing that waits for a hard search is wanted.
_SETTINGS = {each.name: each.default if each.released is None else each.released for each in PARAMETERS}
_SETTINGS |= {"walking": False, "lookahead": False, "saved_position": True}


class Oracle:
    """With `weighted` it can enforce the bound, but takes no new variables."""

    def __init__(self, reduction: Reduction, incumbent: Incumbent, seed: int, *, weighted: bool) -> None:
        self.reduction, self.incumbent = reduction, incumbent
        formula, losses = reduction.formula, incumbent.losses
        self.state = new_state(formula, _SETTINGS, seed, incremental=not weighted)
        self.state.ticks = len(formula.literals)
        self.query = q = Query()
        q.variables, q.losses, q.blamed = formula.variables, losses, np.zeros(MOST_BLAMED)
        q.preferred = np.zeros(np.count_nonzero(losses) if weighted else 0)
        q.next_preferred = np.zeros(len(self.state.level_start))
        self.variables = formula.variables  # with those that no clause holds yet

    def ask(self, assumptions: Array | Sequence[int], conflicts: int = NO_LIMIT) -> None:
        assume(self.state, np.asarray(assumptions, np.int32))
        self.query.give_up_at = self.state.conflicts + conflicts
        self.state.ticks += _CALL_TICKS

    def ask_again(self, conflicts: int) -> None:
        """Without the assumption that has just failed, which must not be the first. The trail stays."""
        s = self.state
        s.assumptions[s.level], self.query.give_up_at = s.assumptions[0], s.conflicts + conflicts
        s.ticks += _CALL_TICKS

    def answer(self, until: int) -> int:
        """A status of `query.search`. If it is OPEN, the ticks ran out, and the next call goes on."""
        s = self.state
        while (status := search(s, self.query, until)) == OPEN and self._is_cramped():
            memory.make_room(s)
        return status

    def model(self) -> Array:
        self.state.ticks += self.query.variables >> 1
        return (self.state.values[: 2 * self.query.variables : 2] > 0).view(np.int8)

    def offer(self, model: Array) -> bool:
        """Make it the best model, if it is better."""
        if self.incumbent.loss_of(model) >= self.incumbent.loss:
            return False
        self.state.ticks += len(self.reduction.extension)
        return self.incumbent.offer(self.reduction.completed(model))

    def core(self) -> list[int]:
        return self.state.learned[: self.state.learned_size].tolist()

    def blamed(self) -> tuple[int, ...]:
        return tuple(map(self.reduction.origin, self.query.blamed[: self.query.blamed_count].tolist()))

    def new_literal(self) -> int:
        self.variables += 1
        return 2 * self.variables - 2

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        """Undoes all decisions. No clause may repeat a variable."""
        literals = np.array([literal for clause in clauses for literal in (*clause, NONE)], np.int32)
        if self.variables > len(self.state.levels):
            self._widen(self.variables + self.variables // 2)
        done = add_clauses(self.state, literals[:0], 0, self.variables)
        memory.make_room(self.state)
        while (done := add_clauses(self.state, literals, done, self.variables)) < len(literals):
            memory.make_room(self.state)
        self.state.ticks += _CALL_TICKS + 30 * len(literals)

    def save(self) -> tuple[Any, ...]:
        q, s = self.query, self.state
        lists = q.preferred[: q.preferred_count].copy(), q.next_preferred[: s.level + 1].copy()
        return len(s.levels), memory.save(s), q.numbers(), *lists

    def restore(self, saved: tuple[Any, ...]) -> None:
        capacity, state, numbers, preferred, next_preferred = saved
        if capacity != len(self.state.levels):
            self.state = _blank(capacity)
        memory.restore(self.state, state)
        q, self.variables = self.query, self.state.variables
        q.set_numbers(numbers)
        q.preferred[: len(preferred)] = preferred
        q.next_preferred = np.pad(next_preferred, (0, len(self.state.level_start) - len(next_preferred)))

    def _is_cramped(self) -> bool:
        s = self.state
        return s.arena_end > s.arena_room or s.watches_end > s.watches_room

    def _widen(self, capacity: int) -> None:
        """Each array that a state of more variables has longer gains that state's tail."""
        for name, wider in vars(_blank(capacity)).items():
            if name in State.dtypes and len(own := getattr(self.state, name)) < len(wider):
                wider[: len(own)] = own
                setattr(self.state, name, wider)
        self.query.next_preferred = np.zeros(len(self.state.level_start))


def _blank(variables: int) -> State:
    return new_state(Formula.from_clauses([], variables), _SETTINGS, 0, incremental=True)
