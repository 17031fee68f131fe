"""Turns for WalkSAT and clause weighting beside a hard search. They work on the formula as written.

Their models have little in common with those that CDCL finds easily, so even a small share of the time
settles some formulas. Like all schedules, this one counts ticks.
"""

from typing import Any

from solvers.cdcl.state import NEVER, State
from solvers.formula import Formula
from solvers.history import private_trace
from solvers.local.stepper import LocalStepper, typical_visits
from solvers.local.walksat import WALKSAT
from solvers.local.weighting import WEIGHTING
from solvers.trace import FINISHED, STEP, UNTIL

ALGORITHMS = (WALKSAT, WEIGHTING)
_LEAST_TURN, _LONGEST_TURN = 50_000, 300_000  # ticks
_SET_UP = 2  # ticks for each literal of the formula
_CIRCUIT_SHARE, _SHARE = 0.01, 0.1
_EASY_GLUE, _DOUBLING_GLUE = 10, 4


class SideSearches:
    def __init__(self, formula: Formula, seed: int) -> None:
        self.formula, self.seed = formula, seed
        self.searches: list[LocalStepper] = []
        self.steps = [0] * len(ALGORITHMS)
        self._flip_ticks = 0.0

    def take_turn(self, s: State) -> None:
        """The work of a SIDE step. A model goes to the walk, which is then due."""
        turn = s.side_turns % len(ALGORITHMS)
        ticks = min(_LEAST_TURN * (1 + s.side_turns // 8), _LONGEST_TURN)
        set_up = _SET_UP * len(self.formula.literals) * (turn == len(self.searches))
        search, trace = self._search(turn), private_trace(len(ALGORITHMS[turn].series))
        trace.clock[STEP] = self.steps[turn]
        trace.clock[UNTIL] = self.steps[turn] + 1 + ticks // (search.step_cost * self._flip_ticks)
        if not search.decided:
            search.run(trace)
        s.side_turns += 1
        s.side_steps = self.steps[turn] = int(trace.clock[STEP])
        s.side_false = int(search.now["fewest_false"])
        s.side_at = s.ticks + int((ticks + set_up) / _share(s))
        if search.decided or trace.clock[FINISHED]:
            s.side_at = NEVER
        if not s.side_false:
            s.walk_phases[:] = 1 - search.assignment()
            s.walk_given, s.walk_stale, s.walk_at = True, True, 0

    def save(self) -> Any:
        return tuple(search.save() for search in self.searches), tuple(self.steps)

    def restore(self, saved: Any) -> None:
        del self.searches[len(saved[0]) :]
        for turn, state in enumerate(saved[0]):
            self._search(turn).restore(state)
        self.steps = list(saved[1])

    def _search(self, turn: int) -> LocalStepper:
        if turn == len(self.searches):
            search = ALGORITHMS[turn].stepper(self.formula, ALGORITHMS[turn].settings(), self.seed)
            assert isinstance(search, LocalStepper)
            self.searches.append(search)
            self._flip_ticks = 5 + typical_visits(search.problem.occurs_starts) / 6
        return self.searches[turn]


def _share(s: State) -> float:
    """Of CDCL's work. A random formula with high glue is beyond CDCL, and a circuit is beyond flips."""
    if not s.structured:
        return min(_SHARE * 2 ** min((s.usual_glue - _EASY_GLUE) / _DOUBLING_GLUE, 8), 1)
    return _CIRCUIT_SHARE if 3 * s.gone > s.variables else _SHARE
