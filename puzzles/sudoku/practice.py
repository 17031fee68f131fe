"""Puzzles that need a chosen technique: a random walk over the givens of one solution."""

import random
import re
from dataclasses import replace

from puzzles.sudoku.difficulty import Level
from puzzles.sudoku.generate import Recipe, generate, orbits_of
from puzzles.sudoku.model import Puzzle, Rules
from puzzles.sudoku.oracle import Oracle
from puzzles.sudoku.path import Tutor
from puzzles.sudoku.techniques import catalogue
from puzzles.sudoku.techniques.position import Position, union
from puzzles.sudoku.techniques.step import Finder, Step, Technique
from solvers.errors import ParameterError
from solvers.progress import Progress, unwatched

TECHNIQUES = {
    re.sub(r"[ +]", "-", technique.title.lower()): technique
    for techniques in catalogue.NAMED.values()
    for technique in techniques
}

_CELLS_TRIED = 400_000  # over all the puzzles that are looked at
_WALK = 150  # puzzles with one solution, before another is taken
_STEPS_PER_VARIABLE = 8  # for the proof that a given can go; without one it stays


def needing(
    technique: Technique,
    recipe: Recipe,
    seed: int,
    progress: Progress = unwatched,
    layout: Rules | None = None,
) -> Puzzle:
    """A puzzle with one solution whose path uses the technique, and none that comes later in our order.

    The recipe's level is ignored.
    """
    rng, tried = random.Random(f"{technique.name} {seed}"), 0
    while True:
        easy = generate(
            replace(recipe, level=Level.MEDIUM), rng.getrandbits(32), lambda _: progress(None), layout
        )
        walk, most = _Walk(easy, recipe.symmetry, technique, rng, progress), _CELLS_TRIED // easy.rules.cells
        for _ in range(_WALK):
            if puzzle := walk.step():
                return replace(
                    puzzle, title=f"{technique.title} practice, {easy.rules.description}, seed {seed}"
                )
            if (tried := tried + 1) >= most:
                raise ParameterError(
                    f"none of {most:,} puzzles for a {easy.rules.description} board needed the technique "
                    f"“{technique.title}”; try another seed, board or technique"
                )


class _Walk:
    def __init__(
        self, puzzle: Puzzle, symmetry: str, technique: Technique, rng: random.Random, progress: Progress
    ) -> None:
        self._technique, self._rng, self._progress = technique, rng, progress
        self._puzzle, self._oracle = puzzle, Oracle(puzzle.rules, progress)
        self._solution = self._oracle.solution(puzzle) or ()
        self._orbits = orbits_of(puzzle.size, symmetry)
        self._tutor = tutor = Tutor(puzzle, self._solution, True, progress)
        last = next(
            at for at, finder in enumerate(tutor.finders) if technique in catalogue.NAMED.get(finder, ())
        )
        self._finders: list[Finder] = tutor.finders[: last + 1]

    def step(self) -> Puzzle | None:
        """Move to a nearby puzzle with no spare given. While that is too hard, give it more."""
        self._progress(None)
        blank = [orbit for orbit in self._orbits if not self._puzzle.givens[orbit[0]]]
        added = self._rng.sample(blank, min(len(blank), 2))
        self._puzzle = puzzle = self._dug(self._with(self._puzzle, added), added)
        while True:
            position, used = self._outcome(puzzle)
            if not position.alive:
                return puzzle if used and self._confirmed(puzzle) else None
            if not used and self._rng.random() < 0.5:
                return None
            stuck = [orbit for orbit in self._orbits if any(position.masks[cell] for cell in orbit)]
            puzzle = self._with(puzzle, [self._rng.choice(stuck)])

    def _with(self, puzzle: Puzzle, orbits: list[tuple[int, ...]]) -> Puzzle:
        return puzzle.with_givens({cell: self._solution[cell] for orbit in orbits for cell in orbit})

    def _dug(self, puzzle: Puzzle, last: list[tuple[int, ...]]) -> Puzzle:
        given = [orbit for orbit in self._orbits if puzzle.givens[orbit[0]] and orbit not in last]
        steps = _STEPS_PER_VARIABLE * max(puzzle.size, 16) ** 3
        for orbit in self._rng.sample(given, len(given)) + last:
            fewer = puzzle.with_givens(dict.fromkeys(orbit, 0))
            if all(self._oracle.forces(fewer, cell, self._solution[cell], steps) for cell in orbit):
                puzzle = fewer
        return puzzle

    def _start(self, puzzle: Puzzle) -> Position:
        layout = self._tutor.start.layout
        givens = layout.from_pairs((cell, puzzle.givens[cell]) for cell in puzzle.given_cells)
        return Position.start(layout, givens, True, self._progress)

    def _outcome(self, puzzle: Puzzle) -> tuple[Position, bool]:
        """How far the techniques get, with all steps of a kind at once, and whether ours was one."""
        position, used = self._start(puzzle), False
        while steps := self._easiest(position):
            used |= any(step.technique is self._technique for step in steps)
            position = position.after(
                union(s.placements for s in steps), union(s.eliminations for s in steps)
            )
        return position, used

    def _easiest(self, position: Position) -> list[Step]:
        found = (catalogue.shortest(finder(position), None) for finder in self._finders if position.alive)
        return next(filter(None, found), [])

    def _confirmed(self, puzzle: Puzzle) -> bool:
        """The hints take one step at a time, and may get round it."""
        position, used = self._start(puzzle), False
        while step := self._tutor.next_step(position, self._finders):
            used |= step.technique is self._technique
            position = position.after(step.placements, step.eliminations)
        return used and not position.alive
