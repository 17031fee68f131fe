"""Puzzles that need a chosen technique: a local search over the givens of one solution."""

import random
import re
from dataclasses import replace

from puzzles.sudoku.difficulty import Level
from puzzles.sudoku.generate import Recipe, generate, orbits_of
from puzzles.sudoku.model import Puzzle, Rules
from puzzles.sudoku.oracle import Oracle
from puzzles.sudoku.path import Tutor, opening
from puzzles.sudoku.techniques import catalogue
from puzzles.sudoku.techniques.position import union
from puzzles.sudoku.techniques.singles import without_singles
from puzzles.sudoku.techniques.step import Technique
from solvers.errors import ParameterError
from solvers.progress import Progress, unwatched

TECHNIQUES = {
    re.sub(r"[ +]", "-", technique.title.lower()): technique
    for techniques in catalogue.NAMED.values()
    for technique in techniques
}

_CELLS_TRIED = 1_000_000  # over all the puzzles that are looked at
_CLIMB = 300  # puzzles with one solution, before another is taken
_SLIP = 0.02  # the chance of moving to a worse puzzle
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
    level = Level.MEDIUM if recipe.killer else Level.EASY  # it only sets the size of the cages
    while True:
        easy = generate(replace(recipe, level=level), rng.getrandbits(32), lambda _: progress(None), layout)
        climb, most = (
            _Climb(easy, recipe.symmetry, technique, rng, progress),
            _CELLS_TRIED // easy.rules.cells,
        )
        for _ in range(_CLIMB):
            if puzzle := climb.step():
                return replace(
                    puzzle, title=f"{technique.title} practice, {easy.rules.description}, seed {seed}"
                )
            if (tried := tried + 1) >= most:
                raise ParameterError(
                    f"none of {most:,} puzzles for a {easy.rules.description} board needed the technique "
                    f"“{technique.title}”; try another seed, board or technique"
                )


class _Climb:
    """A pattern is often there, and seldom needed. So prefer puzzles in which it outlasts more techniques."""

    def __init__(
        self, puzzle: Puzzle, symmetry: str, technique: Technique, rng: random.Random, progress: Progress
    ) -> None:
        self._technique, self._rng, self._progress = technique, rng, progress
        self._oracle = Oracle(puzzle.rules, progress)
        self._solution = self._oracle.solution(puzzle) or ()
        self._orbits = orbits_of(puzzle.size, symmetry)
        self._tutor = Tutor(puzzle, self._solution, True, progress)
        finders = self._tutor.finders
        last = next(at for at, finder in enumerate(finders) if technique in catalogue.NAMED.get(finder, ()))
        self._finders = finders[: last + 1]
        full, clear = Puzzle(puzzle.rules, bytes(self._solution)), self._room(puzzle.rules)
        emptied = [orbit for orbit in self._orbits if clear.intersection(orbit)]
        self._orbits = [orbit for orbit in self._orbits if orbit not in emptied]
        self._puzzle, self._score = self._dug(self._dug(full, emptied), self._orbits), (0, 0)

    def _room(self, rules: Rules) -> set[int]:
        """Cells to keep free of givens. In less room, a large pattern has a small one as its complement."""
        if self._technique in (Technique.NAKED_QUAD, Technique.HIDDEN_QUAD):
            return set(self._rng.choice(rules.houses).cells)
        if self._finders[-1] in (
            catalogue.fish[3],
            catalogue.fish[4],
            catalogue.finned[3],
            catalogue.finned[4],
        ):
            digit = self._rng.choice(self._solution)
            return {cell for cell, each in enumerate(self._solution) if each == digit}
        return set()

    def step(self) -> Puzzle | None:
        """Try a nearby puzzle, and return it if it will do."""
        self._progress(None)
        puzzle = self._nearby()
        score = self._scored(puzzle)
        if score == (len(self._finders), 0) and self._confirmed(puzzle):
            return puzzle
        if score >= self._score or self._rng.random() < _SLIP:
            self._puzzle, self._score = puzzle, score
        return None

    def _nearby(self) -> Puzzle:
        puzzle, rng = self._puzzle, self._rng
        given = [orbit for orbit in self._orbits if puzzle.givens[orbit[0]]]
        if blank := [orbit for orbit in self._orbits if not puzzle.givens[orbit[0]]]:
            puzzle = puzzle.with_givens({cell: self._solution[cell] for cell in rng.choice(blank)})
        return self._dug(puzzle, given, rng.choice((0, 1, 1, 2, 2, 2)))

    def _dug(self, puzzle: Puzzle, orbits: list[tuple[int, ...]], most: int | None = None) -> Puzzle:
        """Without as many of the orbits as leave it unique."""
        steps, taken = _STEPS_PER_VARIABLE * max(puzzle.size, 16) ** 3, 0
        for orbit in self._rng.sample(orbits, len(orbits)):
            if taken == most:
                break
            givens = bytearray(puzzle.givens)
            for cell in orbit:
                givens[cell] = 0
            fewer = Puzzle(puzzle.rules, bytes(givens))
            if all(self._oracle.forces(fewer, cell, self._solution[cell], steps) for cell in orbit):
                puzzle, taken = fewer, taken + 1
        return puzzle

    def _scored(self, puzzle: Puzzle) -> tuple[int, int]:
        """The rank of the hardest finder that is needed while the pattern is there, and what it removes.

        Once the technique itself is needed, the second number is minus the candidates that stay unsolved.
        """
        position, hardest, score = opening(puzzle, True, self._progress), 0, (0, 0)
        beyond = list(enumerate(self._finders, 1))[len(catalogue.SINGLES) :]
        while (position := without_singles(position)).alive:
            found = ((rank, catalogue.shortest(finder(position), None)) for rank, finder in beyond)
            rank, steps = next((each for each in found if each[1]), (0, []))
            if not steps:
                break
            if rank >= hardest:
                hardest, there = rank, catalogue.shortest(self._finders[-1](position), None)
                effect = union(s.eliminations | s.placements for s in there if s.technique is self._technique)
                score = max(score, (rank, effect.bit_count())) if effect else score
            position = position.after(
                union(s.placements for s in steps), union(s.eliminations for s in steps)
            )
        return (score[0], -position.alive.bit_count()) if score[0] == len(self._finders) else score

    def _confirmed(self, puzzle: Puzzle) -> bool:
        """The hints take one step at a time, and may get round it."""
        position, used = opening(puzzle, True, self._progress), False
        while step := self._tutor.next_step(position, self._finders):
            used |= step.technique is self._technique
            position = position.after(step.placements, step.eliminations)
        return used and not position.alive
