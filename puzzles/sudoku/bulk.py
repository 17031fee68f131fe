"""Unit propagation for a collection: most published puzzles need no search, and share their rules."""

from functools import lru_cache

import numpy as np

from puzzles.sudoku import check
from puzzles.sudoku.encode import digits_of, encode_rules
from puzzles.sudoku.lanes import Lanes
from puzzles.sudoku.model import Rules
from solvers.arrays import Array
from solvers.formula import Formula


def forced_solutions(rules: Rules, givens: Array) -> list[bytes | None]:
    """For each row of givens, the checked solution if propagation reaches one."""
    assumed = np.eye(rules.size + 1, rules.size, -1, bool).take(givens, axis=0)
    true = lanes_for(rules).implied(assumed.reshape(len(givens), -1))
    boards = digits_of(true.reshape(len(givens), -1, rules.size)).astype(np.uint8)
    solved = check.solved(rules, givens, boards).tolist()
    return [board.tobytes() if done else None for board, done in zip(boards, solved, strict=True)]


@lru_cache(maxsize=1)
def lanes_for(rules: Rules) -> Lanes:
    """The extended encoding, and redundant clauses with which propagation finds locked candidates.

    Where a box crosses a line, a helper for each digit says that it lies in the crossing.
    """
    formula, size = encode_rules(rules).formula, rules.size
    boxes = [set(group.cells) for group in rules.groups if group.family == "boxes"]
    lines = [set(group.cells) for group in rules.groups if group.family in ("rows", "columns")]
    crossings = [(box - line, line - box) for box in boxes for line in lines if 1 < len(box & line) < size]
    digits = np.arange(1, size + 1)[:, None]
    literals, lengths = [formula.literals], [np.diff(formula.starts)]
    for number, rests in enumerate(crossings):
        helpers = formula.variables + number * size + digits
        for rest in rests:
            places = np.array(list(rest)) * size + digits
            pairs = np.empty((*places.shape, 2), int)
            pairs[..., 0], pairs[..., 1] = -helpers, -places
            literals += [np.hstack((helpers, places)).ravel(), pairs.ravel()]
            lengths += [np.full(size, len(rest) + 1), np.full(places.size, 2)]
    starts = np.concatenate(([0], np.cumsum(np.concatenate(lengths))))
    return Lanes(Formula(formula.variables + len(crossings) * size, np.concatenate(literals), starts))
