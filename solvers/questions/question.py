"""What a question is, and what it is made from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from solvers.arrays import FALSE, TRUE, UNASSIGNED, Array
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.insight import Insight
from solvers.states import clauses_with, literal_value, literals_in
from solvers.wording import listed

_MOST_LISTED = 5


class Form(Enum):
    """What an answer is."""

    CHOICE = auto()  # one of the question's choices
    NUMBER = auto()
    VARIABLE = auto()  # from 0
    LITERAL = auto()
    CLAUSE = auto()  # from 0; the learned ones follow the formula's
    LITERALS = auto()  # a set of them


class Verdict(NamedTuple):
    right: bool
    reason: str


@dataclass(frozen=True, eq=False)
class Question:
    topic: str  # lessons name the questions that they ask by this
    prompt: str
    form: Form
    answer: Any  # a right one: the run's own, unless chance made it pass over the best
    judge: Callable[[Any], Verdict]
    choices: tuple[str, ...] = ()
    unit: str = ""  # of a number

    @property
    def solution(self) -> str:
        return self.judge(self.answer).reason


@dataclass(frozen=True, eq=False)
class Moment:
    """A run between two steps, and the step that comes next."""

    formula: Formula
    assignment: Array
    insight: Insight
    step: Explanation
    assignment_after: Array
    insight_after: Insight

    @cached_property
    def levels(self) -> dict[int, int]:
        """Of each literal on the trail."""
        trail = self.insight.trail
        return dict(zip(trail.literals.tolist(), trail.levels.tolist(), strict=True)) if trail else {}

    def value(self, literal: int) -> int:
        return literal_value(self.assignment, literal)

    def name(self, literal: int) -> str:
        """A puzzle's names are phrases, so they need quotation marks."""
        name = self.formula.literal_name(literal)
        return f"“{name}”" if " " in name else name

    def names(self, literals: Iterable[int]) -> str:
        return listed([self.name(each) for each in sorted(literals, key=abs)], most=_MOST_LISTED)

    def written(self, literals: Sequence[int]) -> str:
        return f"({self.formula.disjunction(literals, 8)})"

    def clause(self, index: int) -> list[int]:
        """Its distinct literals."""
        learned, own = self.insight.learned, self.formula.clauses
        literals = (
            literals_in(learned, index - own) if learned and index >= own else self.formula.clause(index)
        )
        return list(dict.fromkeys(literals))

    def clause_name(self, index: int) -> str:
        if index >= self.formula.clauses:
            return f"learned clause {index - self.formula.clauses + 1:,}"
        name = self.formula.clause_name(index)
        return name if self.formula.labels is None else f"“{name}”"

    def clauses_with(self, literal: int) -> list[int]:
        found, variables = [], [abs(literal) - 1]
        for first, clauses in ((0, self.formula), (self.formula.clauses, self.insight.learned)):
            if clauses is not None:
                found += (first + clauses_with(clauses, variables)).tolist()
        return [index for index in found if literal in self.clause(index)]

    def having(self, index: int, value: int) -> list[int]:
        """The literals of a clause that have the value."""
        return [literal for literal in self.clause(index) if self.value(literal) == value]

    def standing(self, index: int) -> str:
        """The state of a clause and its cause, to follow its name."""
        true, free = self.having(index, TRUE), self.having(index, UNASSIGNED)
        if true:
            return f"is satisfied by {self.names(true)}"
        if len(free) > 1:
            return f"is still open, with {self.names(free)} unassigned"
        if not free:
            return f"is false: {self.written(self.clause(index))} has no literal that is true or unassigned"
        why = "all its other literals are false" if self.having(index, FALSE) else "it has no other literal"
        return f"is unit: {why}, so it forces {self.name(free[0])}"
