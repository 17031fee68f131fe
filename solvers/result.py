"""What a search has found."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from solvers import check
from solvers.arrays import Array
from solvers.errors import CheckError
from solvers.formula import Formula

_NUMBER = re.compile(r"[1-9][0-9]{0,17}")


class Status(StrEnum):
    UNKNOWN = "unknown"
    SATISFIABLE = "satisfiable"
    UNSATISFIABLE = "unsatisfiable"
    OPTIMUM = "optimum"


@dataclass(frozen=True)
class Claim:
    """An algorithm's word on the formula, not checked yet."""

    status: Status
    assignment: Array | None = None  # the best model
    reason: str = ""  # why the search ended, in a plain sentence
    statistics: Mapping[str, int] = field(default_factory=dict)
    bound: int | None = None  # a weight that no model exceeds


@dataclass(frozen=True, eq=False)
class Result:
    """An answer whose model, if it has one, has passed the checker."""

    formula: Formula = field(repr=False)
    status: Status
    assignment: Array | None = field(default=None, repr=False)
    weight: int | None = None
    cost: int | None = None  # instead of `weight`, for WCNF
    reason: str = ""
    statistics: Mapping[str, int] = field(default_factory=dict)
    bound: int | None = None  # proved: no model has a higher weight or, for WCNF, a lower cost

    @cached_property
    def model(self) -> list[int | str] | None:
        """One signed entry per variable of the file, as the file numbers or names it."""
        if self.assignment is None:
            return None
        formula = self.formula
        values = self.assignment[: formula.own_variables].tolist()
        if formula.names is None:
            return [number if value else -number for number, value in enumerate(values, 1)]
        return [_signed(name, value) for name, value in zip(formula.names, values, strict=False)]


def checked(formula: Formula, claim: Claim) -> Result:
    values, weight, cost = claim.assignment, None, None
    if claim.status in (Status.SATISFIABLE, Status.OPTIMUM):
        if values is None or not check.is_model(formula, values):
            raise CheckError("the solver's model does not satisfy the formula")
        if formula.soft is not None:
            cost = check.cost(formula.soft, values)
        elif formula.weights is not None:
            weight = check.weight(formula.weights, values)
    else:
        values = None
    bound, reached = claim.bound, weight if cost is None else cost
    if bound is not None and formula.soft is not None:
        bound = formula.soft.ceiling - bound
    if bound is not None and reached is not None and (reached > bound if cost is None else reached < bound):
        raise CheckError("the solver's model is better than its own bound allows")
    bound = reached if claim.status == Status.OPTIMUM else bound
    return Result(formula, claim.status, values, weight, cost, claim.reason, claim.statistics, bound)


def bound_sentence(result: Result) -> str:
    return f"No model {'weighs more' if result.formula.soft is None else 'costs less'} than {result.bound:,}."


def _signed(name: str, value: int) -> int | str:
    signed = name if value else f"-{name}"
    return int(signed) if _NUMBER.fullmatch(name) else signed
