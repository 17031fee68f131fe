"""Resetting: starting afresh after a number of flips, for a number of tries."""

from typing import NamedTuple

from solvers.formula import Formula
from solvers.jit import inline
from solvers.local.stepper import EXPRESSION_HELP, LocalStepper
from solvers.local.walk import FLIP_COUNT, Walk
from solvers.parameters import Expression, Settings
from solvers.trace import STEP, Trace, finish
from solvers.wording import counted

TRY_PARAMETERS = (
    Expression(
        "flips_per_try", "unlimited", f"Restart from random values after this many flips. {EXPRESSION_HELP}"
    ),
    Expression("tries", "unlimited", "Give up after this many tries."),
)


class Tries(NamedTuple):
    flips: int
    most: int


class ResettingStepper(LocalStepper):
    """The base of the algorithms that look for any model, in one try or in many."""

    uses_weights = False

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        super().__init__(formula, settings, seed)
        self.tries = Tries(max(self.amount("flips_per_try"), 1), max(self.amount("tries"), 1))

    def restart_cause(self) -> str:
        return f"Try {int(self.now['restarts']):,} found no model in {counted(self.tries.flips, 'flip')}"

    def exhausted(self) -> str:
        if self.walk.flips[:, FLIP_COUNT].sum().item() < self.tries.flips * self.tries.most:
            return ""
        return f"The last try has used its {counted(self.tries.flips, 'flip')}, so the search gives up."


@inline
def try_is_over(walk: Walk, trace: Trace, tries: Tries) -> bool:
    return trace.clock[STEP] - walk.status[0].restarted_at > tries.flips


@inline
def finish_after_last_try(walk: Walk, trace: Trace, tries: Tries) -> None:
    now = walk.status[0]
    if trace.clock[STEP] - now.restarted_at >= tries.flips and now.restarts + 1 >= tries.most:
        finish(trace)
