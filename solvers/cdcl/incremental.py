"""One solver for many questions about a formula: assumptions, cores, and counting models.

Literals are DIMACS, and weights are ignored.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from solvers.arrays import UNASSIGNED, Array
from solvers.cdcl import memory
from solvers.cdcl.algorithms import CDCL
from solvers.cdcl.assume import pose, probe
from solvers.cdcl.load import new_state
from solvers.cdcl.state import ASSUMPTIONS_FAIL, NONE, OPEN, SATISFIED, State
from solvers.cdcl.steps import advance
from solvers.clauses import literal_of
from solvers.errors import InputError
from solvers.expression import UNLIMITED
from solvers.formula import Formula
from solvers.history import private_trace
from solvers.progress import Progress, unwatched
from solvers.trace import STEP, UNTIL

_SLICE = 100_000  # steps between two calls of `progress`
_ASSIGNMENT_OF_VALUE = np.array([UNASSIGNED, 1, 0], np.int8)

Literals = Iterable[int] | Array


class Solver:
    """`steps`, `decisions` and `conflicts` count all its work. Assumptions are not counted as decisions."""

    def __init__(
        self, formula: Formula, progress: Progress = unwatched, seed: int = 1, hard_after: int | None = None
    ) -> None:
        """After so many conflicts it simplifies, keeping every variable. Without, it moves as released."""
        self.formula = formula
        self.progress = progress
        self.steps = self.decisions = self.conflicts = 0
        self.model = np.full(formula.variables, UNASSIGNED, np.int8)  # of the last successful `solve`
        settings = CDCL.settings(overrides={"walking": False, "hard_after": hard_after or 0})
        # This one learns nothing.
        self._fresh = new_state(formula, settings, seed, incremental=True, simplifying=hard_after is not None)
        self._state = memory.clone(self._fresh)
        self._spares: list[State] = []
        self._prober: State | None = None
        self._core: list[int] = []
        self._trace = private_trace()

    def solve(self, assumptions: Literals = (), steps: int | None = None) -> bool | None:
        """Is there a model in which the assumptions hold? None if the steps ran out first."""
        s = self._state
        self._pose(s, assumptions)
        status = self._run(s, UNLIMITED if steps is None else steps)
        failed = s.learned[: s.learned_size].tolist() if status == ASSUMPTIONS_FAIL else []
        self._core = [literal_of(code) for code in failed]
        if status == SATISFIED:
            self.model = s.best.copy()
        return None if status == OPEN else status == SATISFIED

    def core(self) -> list[int]:
        """After `solve` said False: assumptions that cannot hold together. Empty if the clauses cannot."""
        return list(self._core)

    def minimal_core(self, assumptions: Literals) -> list[int] | None:
        """A core from which no assumption can be dropped, in the order given; None if there is a model.

        Later assumptions are dropped first, so put those that you prefer at the front.
        """
        candidates = list(dict.fromkeys(map(int, assumptions)))
        if self.solve(candidates):
            return None
        needed: list[int] = []
        core = set(self._core)
        while candidates := [literal for literal in candidates if literal in core]:
            dropped = candidates.pop()
            if self.solve(candidates + needed):
                needed.insert(0, dropped)
            else:
                core = set(self._core)
        self._core = needed
        return list(needed)

    def implied(self, assumptions: Literals = ()) -> Array | None:
        """The assignment that unit propagation gives, or None on a conflict. Learned clauses take no part."""
        s = self._prober = self._prober or memory.clone(self._fresh)
        self._pose(s, assumptions)
        return _ASSIGNMENT_OF_VALUE[s.values[::2]] if probe(s) else None

    def add_clause(self, literals: Literals) -> None:
        """The clause stays for good, also after `reset`."""
        clause = _as_array(literals)
        for s in filter(None, (self._fresh, self._state, self._prober)):
            memory.make_room(s)
            self._pose(s, clause, as_clause=True)

    def models(
        self, assumptions: Literals = (), limit: int | None = None, over: int | None = None
    ) -> Iterator[Array]:
        """Models that differ on the first `over` variables; by default, on any."""
        s = self._enumerator(assumptions, over)
        while limit is None or s.models < limit:
            s.wanted, s.status = s.models + 1, OPEN
            if self._run(s, UNLIMITED) != SATISFIED:
                break
            yield s.best.copy()
        self._spares.append(s)

    def count(self, assumptions: Literals = (), limit: int | None = None, over: int | None = None) -> int:
        """How many `models` there are, up to the limit. If there is any, `model` is the last one found."""
        s = self._enumerator(assumptions, over)
        s.wanted = UNLIMITED if limit is None else min(limit, UNLIMITED)
        if s.wanted > 0:
            self._run(s, UNLIMITED)
        if s.models:
            self.model = s.best.copy()
        self._spares.append(s)
        return s.models

    def reset(self) -> None:
        """Forget all that was learned: what follows does not depend on what was asked before."""
        memory.copy_into(self._state, self._fresh)

    def _enumerator(self, assumptions: Literals, over: int | None) -> State:
        """A copy of the state, so that the clauses that rule out models do not stay."""
        if self._spares:
            memory.copy_into(s := self._spares.pop(), self._state)
        else:
            s = memory.clone(self._state)
        self._pose(s, assumptions)
        s.distinct = s.variables if over is None else over
        return s

    def _pose(self, s: State, literals: Literals, as_clause: bool = False) -> None:
        if not pose(s, _as_array(literals), as_clause):
            raise InputError(f"a literal is 0 or beyond the {s.variables:,} variables")

    def _run(self, s: State, steps: int) -> int:
        clock = self._trace.clock
        while (steps > 0 or s.stage != NONE) and s.status == OPEN:  # no clause can be added within a round
            decisions, conflicts = s.decisions, s.conflicts
            clock[STEP], clock[UNTIL] = 0, min(max(steps, 1), _SLICE)
            if advance(s, self._trace):
                memory.make_room(s)
            taken = int(clock[STEP])
            steps -= taken
            self.steps += taken
            self.decisions += s.decisions - decisions
            self.conflicts += s.conflicts - conflicts
            self.progress(None)
        return s.status


def _as_array(literals: Literals) -> Array:
    return np.array(literals if isinstance(literals, np.ndarray | list | tuple) else list(literals), np.int64)
