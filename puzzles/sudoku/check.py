"""The rules, checked on the digits themselves. Nothing here knows of clauses."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from puzzles.sudoku.model import Group, Puzzle, Rules
from solvers.arrays import Array
from solvers.errors import CheckError


@dataclass(frozen=True)
class Clash:
    group: Group
    cells: tuple[int, ...]
    digit: int = 0  # the one that is repeated; 0 if the total is wrong

    def describe(self, puzzle: Puzzle) -> str:
        if not self.digit:
            return f"{self.group.name} does not add up to {self.group.total}"
        cells = ", ".join(map(puzzle.rules.cell_name, self.cells))
        return f"{self.group.name} repeats {puzzle.symbol(self.digit)} ({cells})"


def clashes(rules: Rules, digits: Sequence[int]) -> list[Clash]:
    """The rules that a board, full or not, breaks already."""
    found = []
    for group in rules.groups:
        held = [digits[cell] for cell in group.cells if digits[cell]]
        if len(set(held)) < len(held):
            for digit in (digit for digit, count in Counter(held).items() if count > 1):
                found.append(
                    Clash(group, tuple(cell for cell in group.cells if digits[cell] == digit), digit)
                )
        blanks = len(group.cells) - len(held)
        if group.total and held and not blanks <= group.total - sum(held) <= blanks * rules.size:
            found.append(Clash(group, tuple(cell for cell in group.cells if digits[cell])))
    return found


def obeyed(rules: Rules, boards: Array) -> Array:
    """For each row of digits, whether no group repeats a digit or misses its total. 0 is an empty cell."""
    cells, starts, totals = group_table(rules)
    digits = np.ascontiguousarray(boards.T, np.int32)
    bits = ((1 << digits) >> 1)[cells]
    # Adding bits carries exactly when one of them repeats.
    fine = np.add.reduceat(bits, starts, dtype=np.int32) == np.bitwise_or.reduceat(bits, starts)
    if totals.any():
        full = np.logical_and.reduceat(bits > 0, starts)
        fine &= (np.add.reduceat(digits[cells], starts) == totals) | (totals == 0) | ~full
    return fine.all(axis=0)


def solved(rules: Rules, givens: Array, boards: Array) -> Array:
    """For each row of digits, whether it is full, keeps its row of givens and obeys every rule."""
    kept = (boards >= 1) & (boards <= rules.size) & ((givens == 0) | (givens == boards))
    return kept.all(axis=1) & obeyed(rules, boards)


def is_solution(puzzle: Puzzle, digits: Sequence[int]) -> bool:
    return bool(solved(puzzle.rules, np.frombuffer(puzzle.givens, np.uint8), np.array([list(digits)]))[0])


def require_solved(rules: Rules, givens: Array, boards: Array) -> None:
    if not solved(rules, givens, boards).all():
        raise CheckError("the solver's board breaks the rules of the puzzle")


def checked(puzzle: Puzzle, digits: Sequence[int]) -> tuple[int, ...]:
    require_solved(puzzle.rules, np.frombuffer(puzzle.givens, np.uint8), np.array([list(digits)]))
    return tuple(digits)


@lru_cache(maxsize=4)
def group_table(rules: Rules) -> tuple[Array, Array, Array]:
    """The cells of all the groups in a row, where each group starts, and a column of their totals."""
    groups = [group for group in rules.groups if group.cells]
    starts = np.cumsum([0, *(len(group.cells) for group in groups[:-1])])
    return np.concatenate([group.cells for group in groups]), starts, np.array([[g.total] for g in groups])
