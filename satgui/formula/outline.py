"""Where each statement of a formula stands in the editor's text."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

import numpy as np

from solvers.formula import Formula
from solvers.logic.translation import Translation
from solvers.logic.tree import written

Span = tuple[int, int]

_LONGEST_HOVER = 600


class Outline:
    """Typed logic is placed to the character, and other formats by the line on which a clause starts."""

    def __init__(self, formula: Formula | None = None, text: str = "", is_own_text: bool = True) -> None:
        """A text that is not the formula's own is its DIMACS, which ends with a line for each clause."""
        self._formula = formula
        self._starts: list[int] = []
        self._ends: list[int] = []
        if isinstance(formula, Translation) and formula.text == text:
            self._starts = [statement.start for statement in formula.statements]
            self._ends = [statement.end for statement in formula.statements]
        elif formula is not None and text:
            offsets = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
            lines = formula.lines if is_own_text else None
            if lines is None and formula.origins is None:
                lines = np.arange(-formula.clauses, 0) + len(offsets) - 1
            if lines is not None and ((lines > 0) & (lines < len(offsets))).all():
                self._starts = [offsets[line - 1] for line in lines.tolist()]
                self._ends = [offsets[line] - 1 for line in lines.tolist()]

    def spans(self, statements: list[int]) -> list[Span]:
        return [(self._starts[each], self._ends[each]) for each in statements if each < len(self._starts)]

    def statement_in(self, place: int, line: Span) -> int | None:
        """The one at this place, or else the nearest on its line."""
        first, stop = bisect_left(self._ends, line[0]), bisect_right(self._starts, line[1])
        return max(first, min(bisect_right(self._starts, place), stop) - 1) if first < stop else None

    def bracketed(self, statement: int | None) -> str:
        """How a statement of typed logic was understood."""
        if statement is None or not isinstance(self._formula, Translation):
            return ""
        tree, *_, weight = self._formula.statements[statement]
        cost = "" if weight is None else f", which costs {weight:,} if it is false,"
        return f"Statement {statement + 1:,}{cost} was read as\n{written(tree, _LONGEST_HOVER)}"
