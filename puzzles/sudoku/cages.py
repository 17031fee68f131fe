"""The clauses that make a cage add up."""

import numpy as np

from puzzles.sudoku.builder import Builder
from puzzles.sudoku.model import Group, Puzzle, digit_sets
from solvers.arrays import Array


def add_up(builder: Builder, board: Puzzle, cage: Group, holds: Array) -> None:
    """The cage holds one of the sets of digits that make its total.

    A helper for each digit says that the cage has it, and a helper for each set that it is the one.
    """
    digits = range(1, board.size + 1)
    name, cells = cage.name, cage.cells
    has = builder.variables(
        (f"{name} has {symbol}", f"{name} has no {symbol}", cells) for symbol in map(board.symbol, digits)
    ).tolist()
    for digit, places in enumerate(holds[list(cells)].T.tolist()):
        definition = [[-has[digit], *places], *([has[digit], -place] for place in places)]
        builder.add(f"{name} has {board.symbol(digit + 1)} if one of its cells does", definition)

    sets = digit_sets(board.size, len(cells), cage.total)
    sums = ["+".join(map(board.symbol, each)) for each in sets]
    chosen = builder.variables((f"{name} is {each}", f"{name} is not {each}", cells) for each in sums)
    inside = np.array([[digit in each for digit in digits] for each in sets])
    clauses = [chosen.tolist()]
    for helper, column in zip(has, inside.T, strict=True):
        clauses += [[-helper, *chosen[column].tolist()], [helper, *chosen[~column].tolist()]]
        clauses += [
            [-each, helper if within else -helper] for each, within in zip(chosen, column, strict=True)
        ]
    builder.add(f"{name} adds up to {cage.total}", clauses)
