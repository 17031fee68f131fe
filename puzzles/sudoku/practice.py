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
_CLIMB = 600  # puzzles with one solution, before another is taken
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
        self._puzzle, self._score = puzzle, (0, 0)
        self._oracle = Oracle(puzzle.rules, progress)
        self._solution = self._oracle.solution(puzzle) or ()
        self._orbits = orbits_of(puzzle.size, symmetry)
        self._tutor = Tutor(puzzle, self._solution, True, progress)
        finders = self._tutor.finders
        last = next(at for at, finder in enumerate(finders) if technique in catalogue.NAMED.get(finder, ()))
        self._finders = finders[: last + 1]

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
        rules, rng, givens = self._puzzle.rules, self._rng, bytearray(self._puzzle.givens)
        given, blank = (
            [each for each in self._orbits if bool(givens[each[0]]) == on] for on in (True, False)
        )
        for cell in rng.choice(blank) if blank else ():
            givens[cell] = self._solution[cell]
        steps, spare = _STEPS_PER_VARIABLE * max(rules.size, 16) ** 3, rng.choice((0, 1, 1, 2, 2, 2))
        for orbit in rng.sample(given, len(given)):
            fewer = bytearray(givens)
            for cell in orbit:
                fewer[cell] = 0
            puzzle = Puzzle(rules, bytes(fewer))
            if spare and all(
                self._oracle.forces(puzzle, cell, self._solution[cell], steps) for cell in orbit
            ):
                givens, spare = fewer, spare - 1
        return Puzzle(rules, bytes(givens))

    def _scored(self, puzzle: Puzzle) -> tuple[int, int]:
        """The number of finders up to the first that is needed while the pattern is there, and what it removes.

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
