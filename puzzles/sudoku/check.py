"""The rules, checked on the digits themselves. Nothing here knows of clauses."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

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
    by_cell = np.ascontiguousarray(boards.T, np.int32)
    bits = (1 << by_cell) >> 1
    fine = np.ones(len(boards), bool)
    for group in rules.groups:
        cells = list(group.cells)
        # Adding bits carries exactly when one of them repeats.
        fine &= bits[cells].sum(axis=0) == np.bitwise_or.reduce(bits[cells])
        if group.total:
            fine &= (by_cell[cells].sum(axis=0) == group.total) | ~by_cell[cells].all(axis=0)
    return fine


def solved(rules: Rules, givens: Array, boards: Array) -> Array:
    """For each row of digits, whether it is full, keeps its row of givens and obeys every rule."""
    kept = (boards >= 1) & (boards <= rules.size) & ((givens == 0) | (givens == boards))
    return kept.all(axis=1) & obeyed(rules, boards)


def is_solution(puzzle: Puzzle, digits: Sequence[int]) -> bool:
    kept = all(given in (0, digit) for given, digit in zip(puzzle.givens, digits, strict=True))
    return kept and min(digits) >= 1 and max(digits) <= puzzle.size and not clashes(puzzle.rules, digits)


def checked(puzzle: Puzzle, digits: Sequence[int]) -> tuple[int, ...]:
    if not is_solution(puzzle, digits):
        raise CheckError("the solver's board breaks the rules of the puzzle")
    return tuple(digits)
