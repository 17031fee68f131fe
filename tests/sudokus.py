"""Our own puzzles, and a backtracking solver that shares nothing with the encoding."""

import random
from dataclasses import replace

from puzzles.sudoku import formats, layouts
from puzzles.sudoku.model import BOXES, Puzzle, classic
from satgui.bundled import asset


def example(name):
    return replace(formats.read(asset(f"sudoku/{name}.sudoku"))[0], title="")


def full_board(size, rng):
    height, width = BOXES[size]
    digits = rng.sample(range(1, size + 1), size)
    return [digits[(r % height * width + r // height + c) % size] for r in range(size) for c in range(size)]


def random_puzzle(seed, size, share=0.5, jigsaw=False, killer=False):
    """It has a solution, and maybe more."""
    rng = random.Random(seed)
    board, rules = full_board(size, rng), classic(size)
    if jigsaw:
        rules = layouts.with_jigsaw_regions(rules, board, rng)
    if killer:
        rules = layouts.with_killer_cages(rules, board, rng, 3)
    return Puzzle(rules, bytes(digit * (rng.random() < share) for digit in board))


def all_solutions(puzzle):
    rules, board, found = puzzle.rules, [0] * puzzle.rules.cells, []
    peers = [rules.peers(cell) for cell in range(rules.cells)]
    ends = {cage.cells[-1]: cage for cage in rules.groups if cage.total}

    def fill(cell):
        if cell == rules.cells:
            found.append(tuple(board))
            return
        taken = {board[peer] or puzzle.givens[peer] for peer in peers[cell]}
        for digit in {puzzle.givens[cell]} - {0} or range(1, rules.size + 1):
            board[cell], cage = digit, ends.get(cell)
            if digit not in taken and (not cage or sum(board[each] for each in cage.cells) == cage.total):
                fill(cell + 1)
        board[cell] = 0

    fill(0)
    return found


def random_rule(kind, rules, rng):
    """A rule of the kind somewhere on the board, as the editor would make it."""
    size = rules.size
    while True:
        path = [rng.randrange(rules.cells)]
        steps = [(down, right) for down in (-1, 0, 1) for right in (-1, 0, 1) if down or right]
        straight = rng.random() < 0.3 and rng.choice(steps)
        for _ in range(rng.randint(0, size)):
            down, right = straight or rng.choice(steps)
            row, column = path[-1] // size + down, path[-1] % size + right
            if 0 <= row < size and 0 <= column < size and row * size + column not in path:
                path.append(row * size + column)
        if len(path) > 2 and rng.random() < 0.1:
            path.append(path[0])
        value = rng.randint(0, kind.largest(size)) if rng.random() < 0.7 else None
        for rule in kind.drawn(rules, tuple(path), value)[:1]:
            if hasattr(rule, "digits"):
                rule = replace(rule, digits=rng.choices(range(1, size + 1), k=rng.randint(1, 4)))
            if not rules.with_rules([rule]).fault:
                return rule
