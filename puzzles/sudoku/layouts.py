"""Random regions and cages, shaped around a full board so that it stays a solution."""

import random
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from puzzles.sudoku.model import Rules
from puzzles.sudoku.rules.areas import Cage

_TRADES_PER_CELL = 8


def with_jigsaw_regions(rules: Rules, solution: Sequence[int], rng: random.Random) -> Rules:
    """Regions trade their cells of one digit, around a ring, so long as each stays in one piece."""
    regions = list(rules.regions)
    neighbours = [rules.neighbours(cell) for cell in range(rules.cells)]
    places = [
        [cell for cell in range(rules.cells) if solution[cell] == digit + 1] for digit in range(rules.size)
    ]
    for _ in range(_TRADES_PER_CELL * rules.cells):
        cell_in = {regions[cell]: cell for cell in rng.choice(places)}
        # Each region hands its cell to one beside that cell, until the walk meets itself.
        path = [rng.randrange(rules.size)]
        while path[-1] not in path[:-1]:
            others = [regions[each] for each in neighbours[cell_in[path[-1]]] if regions[each] != path[-1]]
            path.append(rng.choice(others or path[-1:]))
        ring = path[path.index(path[-1]) :]
        traded = regions.copy()
        for giver, taker in pairwise(ring):
            traded[cell_in[giver]] = taker
        if len(ring) > 2 and all(_in_one_piece(traded, region, neighbours) for region in ring[1:]):
            regions = traded
    return replace(rules, regions=tuple(regions))


def with_killer_cages(rules: Rules, solution: Sequence[int], rng: random.Random, largest: int) -> Rules:
    """Cover the board with cages of about two to `largest` cells. A cell left alone joins a neighbour."""
    cage_of: dict[int, list[int]] = {}

    def fits(cell: int, cage: list[int]) -> bool:
        return all(solution[cell] != solution[other] for other in cage)

    for first in rng.sample(range(rules.cells), rules.cells):
        if first in cage_of:
            continue
        cage = cage_of[first] = [first]
        for _ in range(rng.randint(2, largest) - 1):
            free = [n for cell in cage for n in rules.neighbours(cell) if n not in cage_of and fits(n, cage)]
            if free:
                cage.append(rng.choice(free))
                cage_of[cage[-1]] = cage
        hosts = [cage_of[n] for n in rules.neighbours(first) if n in cage_of and fits(first, cage_of[n])]
        if len(cage) == 1 and hosts and len(host := min(hosts, key=len)) <= largest:
            host.append(first)
            cage_of[first] = host
    groups = sorted({tuple(sorted(cage)) for cage in cage_of.values()})
    return rules.with_rules(Cage(cells, sum(solution[cell] for cell in cells)) for cells in groups)


def _in_one_piece(regions: list[int], region: int, neighbours: list[list[int]]) -> bool:
    reached = [regions.index(region)]
    for cell in reached:
        reached += [each for each in neighbours[cell] if regions[each] == region and each not in reached]
    return len(reached) == regions.count(region)
