"""The solution as small deductions on the grid, easiest first, each with the clues and facts behind it."""

from dataclasses import dataclass
from itertools import combinations

from puzzles.deduction import BACKGROUND, Deducer, Deduction
from puzzles.einstein import grid, wording
from puzzles.einstein.encode import Encoder
from puzzles.einstein.grid import Cell, Marks
from puzzles.einstein.kinds import clue_relation
from puzzles.einstein.puzzle import POSITION, Item, Puzzle
from puzzles.einstein.relations import Pair
from solvers.progress import Progress, unwatched

# What a person finds easy: the last free cell of a line, then copying marks across a tick, then a clue.
_ELIMINATION_COST, _TRANSFER_COST, _CLUE_COST = 2, 3, 8
_MOST_TRANSFER_CLAUSES = 50_000  # past this, reason on positions and on the cells that clues name

Mark = tuple[Cell, bool]


@dataclass(frozen=True)
class Step:
    conclusions: tuple[Mark, ...]  # none when the premises contradict each other
    clues: tuple[int, ...]
    facts: tuple[Mark, ...]
    supposing: bool = False  # it takes a short "what if"
    eliminating: bool = False  # it takes the last free cell of a line

    def headline(self, puzzle: Puzzle) -> str:
        said = grid.phrases(self.conclusions, puzzle)
        return wording.sentence("; ".join(said) or "these cannot all be true")

    def reason(self, puzzle: Puzzle) -> str:
        facts = wording.listed(grid.phrases(self.facts, puzzle))
        clues = wording.clue_numbers(self.clues) if self.clues else ""
        if not self.conclusions:
            return wording.sentence(", and ".join(filter(None, [clues, facts and f"the marks that {facts}"])))
        if self.supposing:
            lead = f"anything else would break {clues or 'the rules'}"
        elif clues or self.eliminating or not facts:
            lead = f"by {clues or 'elimination'}"
        else:
            return wording.sentence(f"because {facts}")
        return wording.sentence(f"{lead}, since {facts}" if facts else lead)


class _GridEncoder(Encoder):
    """Encodes the cells of the grid as variables, in rules that a person would apply one at a time."""

    def __init__(self, puzzle: Puzzle, marked: list[Cell]) -> None:
        super().__init__(puzzle)
        self.costs = [_CLUE_COST] * len(puzzle.clues)  # so that a clue's rule has the clue's index
        axes = grid.axes(puzzle)
        everything = grid.cells(puzzle)
        self.whole = whole = len(everything) * (len(axes) - 2) * 2 * puzzle.size <= _MOST_TRANSFER_CLAUSES
        for cell in everything if whole else marked:
            self.together(*cell)
        for first, second in combinations(axes, 2):
            if whole or first == POSITION:
                for _, _, line in self.lines(first, second):
                    self.owner = BACKGROUND
                    self.at_most_one(line)
                    self._start_rule(_ELIMINATION_COST)
                    self.add(line)
        for self.owner, clue in enumerate(puzzle.clues):
            if clue.active:
                self.require(clue_relation(clue, puzzle))
        for cell in list(self.variables):
            self._transfer(cell, axes if whole else [POSITION])

    def define(self, cell: Cell) -> None:
        self.declare(cell)  # the transfer rules give it its meaning

    def pair(self, pair: Pair, true: bool, unless: tuple[int, ...]) -> None:
        super().pair(pair, true, unless)
        apart = all(((at, at) in pair.allowed) != true for at in range(self.puzzle.size))
        if apart and grid.cell_of(pair.first, pair.second, self.puzzle) in self.variables:
            self.add([*unless, -self.together(pair.first, pair.second)])

    def _start_rule(self, cost: int) -> None:
        self.owner = len(self.costs)
        self.costs.append(cost)

    def _transfer(self, cell: Cell, axes: list[int]) -> None:
        """Two values that go together agree about every third value."""
        shared = self.variables[cell]
        thirds: list[Item] = [
            item
            for axis in axes
            if axis not in (cell[0].category, cell[1].category)
            for item in self.puzzle.items(axis)
        ]
        if thirds:
            self._start_rule(_TRANSFER_COST)
        for third in thirds:
            one, other = (self.together(item, third) for item in cell)
            self.add((-shared, -one, other))
            self.add((-shared, one, -other))
            if len(axes) == 1:  # with the whole grid, the other cells' rules say this
                self.add((shared, -one, -other))


class Explainer:
    def __init__(self, puzzle: Puzzle, marks: Marks | None = None, progress: Progress = unwatched) -> None:
        marks = marks or {}
        self._puzzle = puzzle
        self._encoder = encoder = _GridEncoder(puzzle, list(marks))
        self._deducer = Deducer(encoder.formula(), encoder.owners, encoder.costs, progress)
        self._facts = [encoder.variables[cell] * (1 if ticked else -1) for cell, ticked in marks.items()]
        self._progress = progress

    def contradiction(self) -> Step | None:
        """A few marks and clues that cannot all be right, if the marks leave no solution."""
        found = self._deducer.contradiction(self._facts)
        return self._step(found) if found else None

    def hint(self) -> Step | None:
        """The first of the `steps`; on a very large grid, just the easiest, which may be a detour."""
        if contradiction := self.contradiction():
            return contradiction
        if self._encoder.whole:
            return next(iter(self.steps()), None)
        found = self._deducer.next(self._facts, self._goals())
        return self._step(found) if found else None

    def _goals(self) -> list[int]:
        return [literal for variable in self._encoder.variables.values() for literal in (variable, -variable)]

    def steps(self) -> list[Step]:
        """From the marks to the solution, or as far as the clues force. Detours are left out."""
        puzzle, encoder = self._puzzle, self._encoder
        goals = self._goals()
        unplaced = total = encoder.placements // puzzle.size
        unplaced -= sum(0 < fact <= encoder.placements for fact in self._facts)
        deductions = []
        for deduction in self._deducer.sequence(self._facts, goals) if unplaced else ():
            if not deduction.conclusions:
                return [self._step(deduction)]
            deductions.append(deduction)
            unplaced -= sum(0 < literal <= encoder.placements for literal in deduction.conclusions)
            self._progress(1 - unplaced / total)
            if not unplaced:
                break
        wanted = goals if unplaced else range(1, encoder.placements + 1)
        return [self._step(deduction) for deduction in self._deducer.essential(deductions, wanted)]

    def _step(self, deduction: Deduction) -> Step:
        clues = tuple(rule for rule in deduction.rules if rule < len(self._puzzle.clues))
        eliminating = any(self._encoder.costs[rule] == _ELIMINATION_COST for rule in deduction.rules)
        conclusions, facts = self._marks(deduction.conclusions), self._marks(deduction.facts)
        return Step(conclusions, clues, facts, len(deduction.rules) > 1, eliminating)

    def _marks(self, literals: tuple[int, ...]) -> tuple[Mark, ...]:
        meanings = ((self._encoder.meanings[abs(literal) - 1], literal > 0) for literal in literals)
        return tuple((cell, ticked) for cell, ticked in meanings if not isinstance(cell, int))


def explain(puzzle: Puzzle, marks: Marks | None = None, progress: Progress = unwatched) -> list[Step]:
    """The first step is the hint. If the marks or clues contradict, the only step says which."""
    return Explainer(puzzle, marks, progress).steps()
