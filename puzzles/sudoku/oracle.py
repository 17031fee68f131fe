"""Questions to the incremental solver, in the puzzle's terms."""

from collections.abc import Iterable, Iterator, Mapping

from puzzles.sudoku import check
from puzzles.sudoku.encode import STRONG, Options, encode, encode_rules, given_literals, literal, placement
from puzzles.sudoku.model import Puzzle, Rules
from solvers.cdcl.incremental import Solver
from solvers.progress import Progress, unwatched


def solutions(puzzle: Puzzle, limit: int, progress: Progress = unwatched) -> Iterator[tuple[int, ...]]:
    """Different solutions, each checked. The givens are clauses here, which keeps learned clauses short."""
    encoding = encode(puzzle, STRONG)
    for model in Solver(encoding.formula, progress).models(limit=limit, over=puzzle.size**3):
        yield check.checked(puzzle, encoding.decode(model))


class Oracle:
    """One solver for a layout, asked about any givens as assumptions. Its solutions are checked."""

    def __init__(self, rules: Rules, progress: Progress = unwatched, options: Options = STRONG) -> None:
        self.rules = rules
        self.progress = progress
        self._encoding = encode_rules(rules, options, "")
        self._solver = Solver(self._encoding.formula, progress)

    def forget(self) -> None:
        """Drop what was learned, which slows down the work on another puzzle."""
        self._solver.reset()

    def forbid(self, digits: Mapping[int, int]) -> None:
        """From now on, no solution has all of these."""
        self._solver.add_clause([-literal(self.rules.size, cell, digit) for cell, digit in digits.items()])

    def solution(
        self, puzzle: Puzzle, also: Iterable[int] = (), steps: int | None = None
    ) -> tuple[int, ...] | None:
        """One in which the literals `also` hold; None if there is none, or the steps ran out."""
        if not self._solver.solve([*given_literals(puzzle), *also], steps):
            return None
        return check.checked(puzzle, self._encoding.decode(self._solver.model))

    def forces(self, puzzle: Puzzle, cell: int, digit: int, steps: int | None = None) -> bool | None:
        """Whether the givens leave the cell no other digit; None if the steps ran out."""
        denial = -literal(puzzle.size, cell, digit)
        other = self._solver.solve([*given_literals(puzzle), denial], steps)
        return None if other is None else not other

    def conflict(self, puzzle: Puzzle) -> list[int]:
        """The cells of a minimal set of givens that has no solution. The puzzle must have none."""
        core = self._solver.minimal_core(given_literals(puzzle))
        assert core is not None
        return sorted(placement(puzzle.size, each)[0] for each in core)
