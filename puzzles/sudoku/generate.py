"""New puzzles: fill a board at random, then take givens away while the level allows it."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace

from puzzles.sudoku import layouts
from puzzles.sudoku.difficulty import Level, grader_for, level_of
from puzzles.sudoku.encode import DEFAULT, literal
from puzzles.sudoku.model import Puzzle, Rules, classic, empty
from puzzles.sudoku.oracle import Oracle
from puzzles.sudoku.rules.whole import DIAGONALS
from solvers.errors import InputError, ParameterError
from solvers.progress import Progress, unwatched

# Each maps a row and a column to their image, given the last row's number.
SYMMETRIES: dict[str, Callable[[int, int, int], tuple[int, int]]] = {
    "none": lambda row, column, last: (row, column),
    "half-turn": lambda row, column, last: (last - row, last - column),
    "quarter-turn": lambda row, column, last: (column, last - row),
    "mirror": lambda row, column, last: (row, last - column),
    "diagonal": lambda row, column, last: (column, row),
}

_RESHAPINGS = 2
_CELLS_TRIED = 20_000  # over all attempts, before a level is given up as out of reach
_STEPS_PER_VARIABLE = 8  # for the proof that a given can go; without one it stays


@dataclass(frozen=True)
class Recipe:
    size: int = 9
    level: Level = Level.MEDIUM
    symmetry: str = "half-turn"
    diagonal: bool = False
    jigsaw: bool = False
    killer: bool = False


def generate(
    recipe: Recipe, seed: int, progress: Progress = unwatched, layout: Rules | None = None
) -> Puzzle:
    """A puzzle with one solution, at exactly the level. A `layout` replaces the recipe's size and kinds."""
    rng = random.Random(str(seed))
    start = layout or classic(recipe.size).with_rules(DIAGONALS if recipe.diagonal else ())
    filler = Oracle(start, progress)
    for _ in range(_CELLS_TRIED // start.cells):
        solution = _filled(filler, rng)
        rules = start
        if recipe.jigsaw and not layout:
            rules = layouts.with_jigsaw_regions(rules, solution, rng)
            # One solution allows only so many trades. On a large board, finding another takes too long.
            for _ in range(_RESHAPINGS if rules.size <= 9 else 0):
                solution = _filled(Oracle(rules, progress), rng)
                rules = layouts.with_jigsaw_regions(rules, solution, rng)
        if recipe.killer and not layout:
            rules = layouts.with_killer_cages(rules, solution, rng, largest=2 + min(recipe.level, 2))
        puzzle = _dug(Puzzle(rules, bytes(solution)), recipe, rng, filler)
        level = level_of(puzzle)
        if layout and level < recipe.level and not puzzle.given_cells:
            raise ParameterError(f"these rules need no givens, and even then the puzzle is only {level}")
        if level == recipe.level:
            return replace(puzzle, title=f"{str(recipe.level).capitalize()} {rules.description}, seed {seed}")
    raise ParameterError(
        f"found no {recipe.level} puzzle for a {rules.description} board; try an easier level"
    )


def _filled(oracle: Oracle, rng: random.Random) -> tuple[int, ...]:
    """A solution with some digits thrown in at random; fewer, if those lead nowhere soon."""
    rules, size = oracle.rules, oracle.rules.size
    for count in range(2 * size, -1, -1):
        thrown: dict[int, int] = {}
        for cell in rng.sample(range(rules.cells), count):
            taken = {thrown.get(peer) for peer in rules.peers(cell)}
            if free := [digit for digit in range(1, size + 1) if digit not in taken]:
                thrown[cell] = rng.choice(free)
        oracle.forget()
        literals = [literal(size, cell, digit) for cell, digit in thrown.items()]
        if solution := oracle.solution(empty(rules), literals, 200 * size**3 if count else None):
            return solution
    raise InputError("these rules have no solution")


def _dug(full: Puzzle, recipe: Recipe, rng: random.Random, oracle: Oracle) -> Puzzle:
    """If what is left gives back the digits just taken, it still has the one solution."""
    rules, level = full.rules, recipe.level
    grader = grader_for(rules)
    if level >= Level.HARD and oracle.rules != rules:
        oracle = Oracle(
            rules, oracle.progress, DEFAULT
        )  # a seed's puzzle depends on the steps that proofs take
    givens = bytearray(full.givens)

    def can_do_without(cells: tuple[int, ...]) -> bool:
        if level == Level.EASY:
            return grader.solves(givens, level)
        if level == Level.MEDIUM:
            return grader.solves(givens, level, cells)
        steps = _STEPS_PER_VARIABLE * (rules.size if level == Level.HARD else max(rules.size, 16)) ** 3
        answers = (
            oracle.forces(Puzzle(rules, bytes(givens)), cell, full.givens[cell], steps) for cell in cells
        )
        # The solver finds a second solution sooner than the techniques come to a halt.
        return (
            all(answers)
            if level == Level.EXPERT
            else False not in answers and grader.solves(givens, level, cells)
        )

    orbits = orbits_of(rules.size, recipe.symmetry)
    rng.shuffle(orbits)
    for done, orbit in enumerate(orbits):
        oracle.progress(done / len(orbits))
        for cell in orbit:
            givens[cell] = 0
        if not can_do_without(orbit):
            for cell in orbit:
                givens[cell] = full.givens[cell]
    return Puzzle(rules, bytes(givens))


def orbits_of(size: int, symmetry: str) -> list[tuple[int, ...]]:
    """The sets of cells that the symmetry gives or takes together."""
    orbits = set()
    for cell in range(size * size):
        places = [divmod(cell, size)]
        for _ in range(3):
            places.append(SYMMETRIES[symmetry](*places[-1], size - 1))
        orbits.add(tuple(sorted({row * size + column for row, column in places})))
    return sorted(orbits)
