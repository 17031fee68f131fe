"""Answers for setters: how many solutions there are, which clues contradict, and which are not needed."""

from dataclasses import dataclass

from puzzles.einstein.encode import decode, rules_encoder
from puzzles.einstein.kinds import clue_relation
from puzzles.einstein.puzzle import Puzzle, Solution
from solvers.cdcl.incremental import Solver
from solvers.progress import Progress, unwatched

BROWSED = 200  # solutions that an analysis keeps


@dataclass(frozen=True)
class Analysis:
    solutions: tuple[Solution, ...]
    more: bool  # there are more solutions than these
    contradiction: tuple[int, ...] = ()  # clues that cannot all hold, though any fewer of them can
    needless: tuple[int, ...] = ()  # each follows from all the others
    spare: tuple[int, ...] = ()  # needless clues that can all go at once

    @property
    def unique(self) -> bool:
        return len(self.solutions) == 1


class ClueSolver:
    """A solver in which each active clue has a variable that is true exactly when the clue holds."""

    def __init__(self, puzzle: Puzzle, progress: Progress = unwatched) -> None:
        self.puzzle = puzzle
        encoder = rules_encoder(puzzle)
        self.switches = {
            index: encoder.switch(clue_relation(clue, puzzle))
            for index, clue in enumerate(puzzle.clues)
            if clue.active
        }
        self.solver = Solver(encoder.formula(), progress)
        self._placements = list(encoder.variables.items())[: encoder.placements]

    def solutions(self, limit: int) -> list[Solution]:
        models = self.solver.models(list(self.switches.values()), limit, len(self._placements))
        return [decode(self.puzzle, model) for model in models]

    def rule_out(self, solution: Solution) -> None:
        self.solver.add_clause(
            [
                -variable
                for (position, item), variable in self._placements
                if solution[item.category][item.value] == position.value
            ]
        )

    def contradiction(self) -> tuple[int, ...]:
        core = self.solver.minimal_core(list(self.switches.values())) or []
        return tuple(index for index, switch in self.switches.items() if switch in core)

    def follows(self, clue: int, others: list[int]) -> bool:
        assumed = [self.switches[other] for other in others if other != clue]
        return not self.solver.solve([*assumed, -self.switches[clue]])

    def without_needless(self, clues: list[int], order: list[int]) -> list[int]:
        """Drop, in this order, each clue that follows from those still kept."""
        kept = list(clues)
        for clue in order:
            if self.follows(clue, kept):
                kept.remove(clue)
        return kept


def analyse(puzzle: Puzzle, progress: Progress = unwatched) -> Analysis:
    solver = ClueSolver(puzzle, progress)
    solutions = solver.solutions(BROWSED + 1)
    if not solutions:
        return Analysis((), False, contradiction=solver.contradiction())
    clues = list(solver.switches)
    needless = [clue for clue in clues if solver.follows(clue, clues)]
    kept = solver.without_needless(clues, needless[::-1])
    spare = tuple(clue for clue in needless if clue not in kept)
    return Analysis(tuple(solutions[:BROWSED]), len(solutions) > BROWSED, (), tuple(needless), spare)
