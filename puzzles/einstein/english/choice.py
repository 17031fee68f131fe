"""Chooses among the readings of doubtful clues. A puzzle is set to have one solution: that is evidence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush

from puzzles.einstein.analysis import ClueSolver
from puzzles.einstein.encode import positions
from puzzles.einstein.english.chart import Grade
from puzzles.einstein.english.sentence import CLOSE, Reading
from puzzles.einstein.kinds import is_plain
from puzzles.einstein.puzzle import MAX_CLUES, Clue, Puzzle, Solution
from solvers.progress import Progress

BUDGET = 1.3  # how much dearer than the likeliest readings the chosen ones may be, all together
_MOST_TRIED = 400
_FEW_CLUES = 4  # with fewer, nearly any reading leaves one solution


@dataclass(frozen=True)
class Choice:
    readings: tuple[Reading, ...]  # one for each clue that has any
    immediate: bool
    implying: bool


def choose(puzzle: Puzzle, options: Sequence[Sequence[Reading]], progress: Progress) -> Choice | None:
    """The likeliest readings that leave one solution, unless others nearly as likely leave another."""
    every = [reading for readings in options for reading in readings]
    if 2 * len(every) > MAX_CLUES:
        return None
    plain = any(is_plain(each) for reading in every for each in reading.clue.statements)
    for implying in (False, True) if any(reading.implying for reading in every) else (False,):
        found = []
        for immediate in (puzzle.immediate, not puzzle.immediate) if plain else (puzzle.immediate,):
            search = _Search(replace(puzzle, immediate=immediate), options, implying, progress)
            extra = 0 if immediate == puzzle.immediate else CLOSE / 2
            found += [
                (cost + extra, picks, solution, search) for cost, picks, solution in search.well_posed()
            ]
        if found:
            cost, picks, solution, search = min(found, key=lambda each: each[0])
            rivals = (each for each in found if each[0] <= cost + CLOSE and each[2] != solution)
            if any(each[3] is search or each[1] != picks for each in rivals) or search.could_be_reversed(
                picks
            ):
                return None
            return Choice(picks, search.puzzle.immediate, implying)
    return None


def is_solvable(puzzle: Puzzle, progress: Progress) -> bool:
    return bool(ClueSolver(puzzle, progress).solutions(1))


class _Search:
    def __init__(
        self, puzzle: Puzzle, options: Sequence[Sequence[Reading]], implying: bool, progress: Progress
    ) -> None:
        self.puzzle, self.options, self.implying = puzzle, options, implying
        clues = tuple(dict.fromkeys(self._clue(each) for readings in options for each in readings))
        self.clues = ClueSolver(replace(puzzle, clues=clues), progress)
        self.switches = {clues[at]: switch for at, switch in self.clues.switches.items()}

    def well_posed(self) -> Iterator[tuple[float, tuple[Reading, ...], Solution]]:
        """The cheapest choices that leave exactly one solution."""
        open_ = [readings for readings in self.options if len(readings) > 1]
        settled = self._assumed([readings[0] for readings in self.options if len(readings) == 1])
        queue: list[tuple[float, int, tuple[int, ...]]] = [
            (0, 0, ())
        ]  # the cheapest first, then the furthest
        limit = BUDGET
        for _ in range(_MOST_TRIED):
            if not queue or queue[0][0] > limit:
                return
            cost, _, picks = heappop(queue)
            chosen = [readings[at] for readings, at in zip(open_, picks, strict=False)]
            assumed = settled + self._assumed(chosen)
            if len(picks) < len(open_):
                readings = open_[len(picks)]
                for at, reading in enumerate(readings if self.clues.solver.solve(assumed) else ()):
                    heappush(queue, (cost + reading.cost - readings[0].cost, -len(picks) - 1, (*picks, at)))
            elif self.clues.solver.count(assumed, 2) == 1:
                limit, rest = min(limit, cost + CLOSE), iter(chosen)
                whole = tuple(next(rest) if len(readings) > 1 else readings[0] for readings in self.options)
                yield cost, whole, positions(self.puzzle, self.clues.solver.model)

    def could_be_reversed(self, picks: Sequence[Reading]) -> bool:
        """Whether an unknown word might as well deny: "hates the cat" would leave one solution too."""
        doubtful = (
            each
            for each in picks
            if each.grade >= Grade.SHAKY or (each.verb_unknown and len(picks) < _FEW_CLUES)
        )
        shaky = [each for each in doubtful if not all(part.negated for part in each.clue.statements)]
        for reversed_ in [*([each] for each in shaky), *([shaky] if len(shaky) > 1 else [])]:
            assumed = self._assumed([each for each in picks if each not in reversed_])
            if self.clues.solver.count([*assumed, *(-switch for switch in self._assumed(reversed_))], 2) == 1:
                return True
        return False

    def _clue(self, reading: Reading) -> Clue:
        return reading.implying if self.implying and reading.implying else reading.clue

    def _assumed(self, readings: Sequence[Reading]) -> list[int]:
        return [self.switches[clue] for clue in map(self._clue, readings) if clue.active]
