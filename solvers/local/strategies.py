"""How the tries of the soft-clause search start and weigh. No one way suits all problems, so they take turns.

A strategy's turn is a *stint* of counted work. It lasts while the best model improves, and each round of
stints is longer than the one before. A try ends when its own best state has stood for a while.
"""

from typing import NamedTuple

from solvers.local.decimation import (
    ALL_FALSE,
    AS_BEST,
    AT_RANDOM,
    IGNORED,
    KEPT_AS_IN_BEST,
    NEAR_BEST,
    SATISFIED,
    SOME_GIVEN_UP,
)
from solvers.local.soft_kernel import take_steps
from solvers.local.soft_walk import HARD, SoftWalk
from solvers.local.walk import NONE
from solvers.trace import STEP, UNTIL, Trace

_LEAST_STINT, _STINT_PER_LITERAL = 500_000, 12
_LEAST_PATIENCE = 50_000


class Strategy(NamedTuple):
    """The unit of search weight is the first one of a hard clause, and of a soft clause of mean weight."""

    choice: int = ALL_FALSE
    unit_rule: int = SATISFIED
    shuffled: bool = False  # the order of the free choices
    is_brief: bool = False  # many short tries, rather than one long one
    first_price: float = 0
    price_step: float = 1
    hard_step: float = 5
    soft_step: float = 0  # as a share of the clause's first search weight
    soft_cap: float = 50  # likewise
    lower_at: float = 1e4  # the mean rise at which all rises are halved
    noise: float = 0.5  # the chance that a repair flips any variable of the clause
    tabu: bool = False  # may the last flip not be undone at once?


_ONE_BY_ONE = Strategy(first_price=1, price_step=0, hard_step=1, noise=0.1)
_NEAR_BEST = Strategy(NEAR_BEST, KEPT_AS_IN_BEST, is_brief=True, first_price=1)

WITHOUT_MODEL = (
    Strategy(),
    Strategy(unit_rule=IGNORED, is_brief=True),
    Strategy(AT_RANDOM, IGNORED, hard_step=1, lower_at=0.3, noise=0.01),
    Strategy(AT_RANDOM, SOME_GIVEN_UP, is_brief=True),
)
WITH_HARD_CLAUSES = (
    Strategy(),
    _NEAR_BEST,
    Strategy(choice=AS_BEST, unit_rule=IGNORED, tabu=True),
    Strategy(hard_step=20, price_step=4),
    _NEAR_BEST._replace(shuffled=True, noise=0.1, tabu=True),
    Strategy(AT_RANDOM, IGNORED, hard_step=1, price_step=0.2, noise=0),
    _ONE_BY_ONE._replace(choice=AT_RANDOM, shuffled=True, first_price=0.3, soft_step=1),
)
ALL_SOFT = (
    _ONE_BY_ONE._replace(is_brief=True),
    _ONE_BY_ONE._replace(choice=AS_BEST, unit_rule=IGNORED, soft_step=0.1, soft_cap=3),
    _ONE_BY_ONE._replace(choice=AT_RANDOM, soft_step=0.3, lower_at=0.015, tabu=True),
    _ONE_BY_ONE._replace(choice=AS_BEST, unit_rule=IGNORED, soft_step=1, soft_cap=2, lower_at=0.1, tabu=True),
    _ONE_BY_ONE._replace(choice=AT_RANDOM, shuffled=True, soft_step=0.3, lower_at=0.3),
)


def advance(s: SoftWalk, trace: Trace, until: int) -> None:
    """Take steps while the trace allows and the work is below `until`."""
    while trace.clock[STEP] < trace.clock[UNTIL] and s.work < until:
        restarting = s.work >= s.try_ends and s.imposed == NONE
        if restarting:
            _plan_try(s)
        take_steps(s, trace, restarting, until)


def _plan_try(s: SoftWalk) -> None:
    has_hard = s.kind_counts[HARD] > 0
    strategies = WITHOUT_MODEL if s.fewest_violated else WITH_HARD_CLAUSES if has_hard else ALL_SOFT
    literals = len(s.codes)
    stint = max(_LEAST_STINT, _STINT_PER_LITERAL * literals) * (1 + s.stints // len(strategies))
    if s.work >= max(s.stint_began, s.improved_at) + stint:
        s.stints, s.stint_began = s.stints + 1, s.work
    fields = strategies[s.stints % len(strategies)]._asdict()
    s.patience = max(_LEAST_PATIENCE, literals) if fields.pop("is_brief") else stint
    for name, value in fields.items():
        setattr(s, name, value)
    if s.choice == ALL_FALSE and not s.decimating:
        s.choice = AT_RANDOM
