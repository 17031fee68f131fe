"""Rephasing (Biere and Fleury): now and then the stable mode starts from other phases."""

from solvers.cdcl.linking import inline, routine
from solvers.cdcl.state import NONE, State

BEST, WALKED, INVERTED, ORIGINAL = range(4)
CYCLE = (BEST, WALKED, INVERTED, BEST, WALKED, ORIGINAL)


@inline
def keep_best_phases(s: State) -> None:
    """Before the target is forgotten."""
    if s.target_size > s.best_size:
        s.best_size = s.target_size
        for variable in range(s.variables):
            if s.target[variable] != NONE:
                s.best_phases[variable] = s.target[variable]


@routine
def rephase(s: State) -> None:
    keep_best_phases(s)
    s.rephased = CYCLE[s.rephases % len(CYCLE)]
    s.rephases += 1
    s.rephase_at, s.target_size = s.conflicts + s.hard_at * s.rephases, 0
    for variable in range(s.variables):
        s.target[variable] = NONE
        if s.rephased == BEST and s.best_phases[variable] != NONE:
            s.phases[variable] = s.best_phases[variable]
        elif s.rephased == INVERTED or s.rephased == ORIGINAL:
            s.phases[variable] = s.rephased == ORIGINAL
    if s.rephased == BEST:
        s.best_size = 0
    elif s.rephased == WALKED:
        s.walk_at = 0
