"""The rules, checked on the digits themselves. Nothing here knows of clauses."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from puzzles.sudoku.model import Group, Puzzle, Rules
from puzzles.sudoku.relations import Relation
from solvers.arrays import Array
from solvers.errors import CheckError


@dataclass(frozen=True)
class Clash:
    part: Group | Relation
    cells: tuple[int, ...]  # the filled ones that break it
    digit: int = 0  # the one that a group repeats

    def describe(self, puzzle: Puzzle) -> str:
        if isinstance(self.part, Relation):
            return self.part.rule.complaint(puzzle.rules, self.cells)
        cells = ", ".join(map(puzzle.rules.cell_name, self.cells))
        return f"{self.part.name} repeats {puzzle.symbol(self.digit)} ({cells})"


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
    return found + broken_relations(rules, digits)


def broken_relations(rules: Rules, digits: Sequence[int]) -> list[Clash]:
    found = []
    for relation in () if rules.fault else rules.relations:
        held = [digits[cell] for cell in relation.cells]
        if any(held) and not relation.fits(held):
            found.append(Clash(relation, tuple(cell for cell in relation.cells if digits[cell])))
    return found


def candidates(rules: Rules, digits: Sequence[int]) -> Array:
    """For each empty cell and each digit, whether it can be written there without breaking a rule."""
    table = np.zeros((rules.cells, rules.size + 1), bool)
    for cell in (cell for cell, digit in enumerate(digits) if not digit):
        table[cell] = True
        table[cell, [digits[peer] for peer in rules.peers(cell)]] = False
    for relation in () if rules.fault else rules.relations:
        for cell in set(relation.cells):
            for digit in (np.flatnonzero(table[cell, 1:]) + 1).tolist():
                tried = [digit if each == cell else digits[each] for each in relation.cells]
                table[cell, digit] = relation.fits(tried)
    return table[:, 1:]


def obeyed(rules: Rules, boards: Array) -> Array:
    """For each row of digits, whether it has no clashes. 0 is an empty cell."""
    fine = _without_repeats(rules, boards)
    if rules.relations:
        fine &= [not broken_relations(rules, board) for board in boards.tolist()]
    return fine


def solved(rules: Rules, givens: Array, boards: Array) -> Array:
    """For each row of digits, whether it is full, keeps its row of givens and obeys every rule."""
    kept = (boards >= 1) & (boards <= rules.size) & ((givens == 0) | (givens == boards))
    fine = kept.all(axis=1) & _without_repeats(rules, boards)
    for row in np.flatnonzero(fine) if rules.active else ():
        board = boards[row].tolist()
        fine[row] = all(rule.holds(rules, board) for rule in rules.active)
    return fine


def is_solution(puzzle: Puzzle, digits: Sequence[int]) -> bool:
    return bool(solved(puzzle.rules, np.frombuffer(puzzle.givens, np.uint8), np.array([list(digits)]))[0])


def require_solved(rules: Rules, givens: Array, boards: Array) -> None:
    if not solved(rules, givens, boards).all():
        raise CheckError("the solver's board breaks the rules of the puzzle")


def checked(puzzle: Puzzle, digits: Sequence[int]) -> tuple[int, ...]:
    require_solved(puzzle.rules, np.frombuffer(puzzle.givens, np.uint8), np.array([list(digits)]))
    return tuple(digits)


@lru_cache(maxsize=4)
def group_table(rules: Rules) -> tuple[Array, Array]:
    """The cells of all the groups in a row, and where each group starts."""
    groups = [group for group in rules.groups if group.cells]
    starts = np.cumsum([0, *(len(group.cells) for group in groups[:-1])])
    return np.concatenate([group.cells for group in groups]), starts


def _without_repeats(rules: Rules, boards: Array) -> Array:
    cells, starts = group_table(rules)
    bits = ((1 << np.ascontiguousarray(boards.T, np.int32)) >> 1)[cells]
    # Adding bits carries exactly when one of them repeats.
    return (np.add.reduceat(bits, starts, dtype=np.int32) == np.bitwise_or.reduceat(bits, starts)).all(axis=0)
