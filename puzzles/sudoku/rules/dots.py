"""Marks on the edge between two cells, and the rules about edges that have none."""

from collections.abc import Iterable
from typing import Any, ClassVar

from puzzles.sudoku.model import Rules
from puzzles.sudoku.relations import Relation, pairs
from puzzles.sudoku.rules.base import Digits, OnEdge, WholeBoard


class _Dot(OnEdge):
    claim: ClassVar[str]

    def allows(self, first: Any, second: Any) -> Any:
        """For two digits, or two arrays of them."""
        raise NotImplementedError

    def holds(self, rules: Rules, board: Digits) -> bool:
        return bool(self.allows(*self.on(board)))

    def relations(self, rules: Rules) -> Iterable[Relation]:
        claim = self.claim.format("{}", "{}", value=self.value)
        return pairs(self, rules, [(self.cells[0], self.cells[1])], claim, self.allows)


class Difference(_Dot):
    keyword, noun, adjective, value_name = "white-dot", "white dot", "Kropki", "difference"
    meaning = "Digits joined by a white dot differ by 1, or by the number in it."
    claim = "{} and {} differ by {value}"

    def allows(self, first: Any, second: Any) -> Any:
        return abs(first - second) == self.value

    @classmethod
    def usual(cls, size: int) -> int:
        return 1


class Ratio(_Dot):
    keyword, noun, adjective, value_name = "black-dot", "black dot", "Kropki", "ratio"
    meaning = "Of two digits joined by a black dot, one is twice the other, or as many times as the dot says."
    claim = "one of {} and {} is {value} times the other"

    def allows(self, first: Any, second: Any) -> Any:
        return (first == self.value * second) | (second == self.value * first)

    @classmethod
    def usual(cls, size: int) -> int:
        return 2


class X(_Dot):
    keyword, noun, adjective = "x", "X", "XV"
    meaning, claim = "Digits joined by an X add up to 10.", "{} and {} add up to 10"

    def allows(self, first: Any, second: Any) -> Any:
        return first + second == 10


class V(_Dot):
    keyword, noun, adjective = "v", "V", "XV"
    meaning, claim = "Digits joined by a V add up to 5.", "{} and {} add up to 5"

    def allows(self, first: Any, second: Any) -> Any:
        return first + second == 5


class _Negative(WholeBoard):
    """An edge without one of the `marks` is unlike each of the `absent` dots."""

    marks: ClassVar[tuple[type[_Dot], ...]]

    def absent(self, rules: Rules) -> list[_Dot]:
        raise NotImplementedError

    def claim(self, rules: Rules) -> str:
        raise NotImplementedError

    def holds(self, rules: Rules, board: Digits) -> bool:
        edges = self._bare_edges(rules)
        return not any(dot.allows(board[a], board[b]) for dot in self.absent(rules) for a, b in edges)

    def relations(self, rules: Rules) -> Iterable[Relation]:
        def allows(first: Any, second: Any) -> Any:
            return sum(dot.allows(first, second) for dot in self.absent(rules)) == 0

        return pairs(self, rules, self._bare_edges(rules), self.claim(rules), allows)

    def _bare_edges(self, rules: Rules) -> list[tuple[int, int]]:
        marked = {dot.cells for kind in self.marks for dot in rules.of(kind)}
        edges = [(cell, other) for cell in range(rules.cells) for other in rules.neighbours(cell)]
        return [edge for edge in edges if edge[0] < edge[1] and edge not in marked]


class NonConsecutive(_Negative):
    keyword, noun, marks = "non-consecutive", "non-consecutive rule", (Difference, Ratio)
    meaning = "Neighbours with no dot between them do not differ by 1."

    def absent(self, rules: Rules) -> list[_Dot]:
        return [Difference((), 1)]

    def claim(self, rules: Rules) -> str:
        return "{} and {} do not differ by 1"


class AllRatios(_Negative):
    keyword, noun, adjective = "all-black-dots", "all black dots rule", "Kropki"
    meaning = "All black dots are given: neighbours with no dot between them are not in such a ratio."
    marks = (Difference, Ratio)

    def absent(self, rules: Rules) -> list[_Dot]:
        return [Ratio((), value) for value in sorted({dot.value for dot in rules.of(Ratio)} or {2})]

    def claim(self, rules: Rules) -> str:
        times = " or ".join(str(dot.value) for dot in self.absent(rules))
        return f"neither of {{}} and {{}} is {times} times the other"


class AllXV(_Negative):
    keyword, noun, adjective, marks = "all-xv", "all X and V rule", "XV", (X, V)
    meaning = "All X and V are given: other neighbours add up to neither 5 nor 10."

    def absent(self, rules: Rules) -> list[_Dot]:
        return [X(), V()]

    def claim(self, rules: Rules) -> str:
        return "{} and {} add up to neither 5 nor 10"
