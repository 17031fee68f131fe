"""A puzzle solved as a person would: the easiest step, again and again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

from puzzles.sudoku.forcing import Forcing
from puzzles.sudoku.model import Puzzle, Rules, empty
from puzzles.sudoku.oracle import solutions
from puzzles.sudoku.techniques import catalogue
from puzzles.sudoku.techniques.position import Layout, Position, members
from puzzles.sudoku.techniques.step import Finder, Step
from solvers.progress import Progress, unwatched
from solvers.wording import listed, sentence

_SHORT = 3  # rules; under a variant's rules, such a forcing chain is easier than a long named one


@lru_cache(maxsize=2)
def layout_of(rules: Rules, symbols: str = "") -> Layout:
    board = Puzzle(rules, empty(rules).givens, symbols=symbols)
    return Layout(
        rules.size,
        [(group.name, group.cells) for group in rules.groups],
        [rules.peers(cell) for cell in range(rules.cells)],
        not rules.relations,
        [board.symbol(digit + 1) for digit in range(rules.size)],
    )


def opening(puzzle: Puzzle, unique: bool, progress: Progress = unwatched) -> Position:
    """The position of the givens."""
    layout = layout_of(puzzle.rules, puzzle.symbols)
    givens = layout.from_pairs((cell, puzzle.givens[cell]) for cell in puzzle.given_cells)
    return Position.start(layout, givens, unique, progress)


def as_played(start: Position, puzzle: Puzzle) -> Position:
    """With the player's entries. A cell with pencil marks has only those as its candidates."""
    layout = start.layout
    marked = layout.area(cell for cell, _ in puzzle.marks)
    return start.after(layout.from_pairs(puzzle.entries), marked & ~layout.from_pairs(puzzle.marks))


@dataclass(frozen=True)
class Move:
    """A step, and the position in which it is taken. It is a `Deduction`."""

    position: Position
    step: Step

    @property
    def where(self) -> str:
        return self.step.where.name

    @property
    def title(self) -> str:
        return self.step.technique.title

    @property
    def idea(self) -> str:
        return self.step.technique.idea

    @property
    def headline(self) -> str:
        layout, step = self.position.layout, self.step
        said = [layout.say(1 << each) for each in members(step.placements)]
        return sentence(listed([*said, layout.deny(step.eliminations)] if step.eliminations else said))

    @property
    def lines(self) -> tuple[str, ...]:
        return self.step.lines

    @property
    def result(self) -> Position:
        return self.position.after(self.step.placements, self.step.eliminations)


class Tutor:
    """Finds the steps of one puzzle, given one of its solutions and whether that is the only one."""

    def __init__(
        self, puzzle: Puzzle, solution: tuple[int, ...], unique: bool, progress: Progress = unwatched
    ) -> None:
        self.start = opening(puzzle, unique, progress)
        layout = self.start.layout
        self.solution = layout.from_pairs(enumerate(solution))
        self.forcing = forcing = Forcing(puzzle, layout, self.solution, progress)
        one_rule, short = ([] if layout.plain else [partial(forcing.chains, longest=n)] for n in (1, _SHORT))
        self.finders: list[Finder] = [
            *catalogue.SINGLES,
            forcing.rule,
            *catalogue.BASICS,
            *one_rule,
            *catalogue.PATTERNS,
            *short,
            *catalogue.CHAINS,
            forcing.chains,
            forcing.cases,
        ]

    @classmethod
    def of(cls, puzzle: Puzzle, progress: Progress = unwatched) -> "Tutor | None":
        """None if the puzzle has no solution."""
        found = list(solutions(puzzle, 2, progress))
        return cls(puzzle, found[0], len(found) == 1, progress) if found else None

    def next_step(self, position: Position, finders: Sequence[Finder] = ()) -> Step | None:
        """None if the board is full, or nothing more is forced."""
        for finder in (finders or self.finders) if position.alive else ():
            position.progress(None)
            if step := catalogue.best(position, finder):
                return step
        return None

    def path(self, position: Position | None = None) -> Iterator[Move]:
        """To the solution, or as far as anything is forced."""
        position = position or self.start
        total = position.alive.bit_count()
        while step := self.next_step(position):
            yield (move := Move(position, step))
            position = move.result
            position.progress(1 - position.alive.bit_count() / total)
