"""What comes with a puzzle and looks like another: its regions, its solution, or a later state of it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from puzzles.sudoku.formats import positions
from puzzles.sudoku.formats.cells import SIZE_OF, is_blank
from puzzles.sudoku.model import Puzzle
from solvers.errors import InputError


@dataclass(frozen=True)
class Regions:
    of_cells: tuple[int, ...]
    line: int | None

    def given_to(self, puzzle: Puzzle) -> Puzzle:
        if len(self.of_cells) != puzzle.rules.cells:
            raise InputError("the regions are not of the puzzle's size", self.line)
        warnings = tuple(each for each in puzzle.warnings if "boxes" not in each)
        return replace(puzzle, rules=replace(puzzle.rules, regions=self.of_cells), warnings=warnings)


@dataclass(frozen=True)
class Grid:
    """A puzzle on lines of its own. In a list of one puzzle a line, each stands for itself."""

    puzzle: Puzzle


def regions_in(cells: Sequence[str], line: int | None) -> Regions | None:
    """A full grid is a map of regions if it has so many symbols, each mostly beside its like."""
    size, counts = SIZE_OF.get(len(cells)), Counter(cells)
    if not size or len(counts) != size or any(map(is_blank, counts)):
        return None
    beside = sum(cells[at] == cells[at + 1] != "0" for at in range(len(cells) - 1) if (at + 1) % size)
    beside += sum(a == b != "0" for a, b in zip(cells, cells[size:], strict=False))
    if beside < (size - 1) ** 2 - size:
        return None
    numbers = {symbol: number for number, symbol in enumerate(sorted(counts, key=lambda s: (len(s), s)))}
    return Regions(tuple(numbers[cell] for cell in cells), line)


def solves(solution: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether a full grid keeps the puzzle's givens."""
    open_ = [is_blank(cell) or cell in "0xX" for cell in cells]
    return (
        len(solution) == len(cells)
        and not any(map(is_blank, solution))
        and all(free or a == b for free, a, b in zip(open_, cells, solution, strict=True))
        and ("0" not in solution or len(cells) > 100)
    )


def joined(found: Iterable[Puzzle | Grid | Regions]) -> Iterator[Puzzle]:
    held: list[Puzzle] = []  # the last puzzle, and perhaps a grid that continues it
    waiting: Regions | None = None
    shaped = False
    for each in found:
        if isinstance(each, Regions):
            if waiting:
                break
            if held and not shaped:
                held[-1], shaped = each.given_to(held[-1]), True
            else:
                waiting = each
            continue
        puzzle = each.puzzle if isinstance(each, Grid) else each
        if isinstance(each, Grid) and held and (whole := _with_companion(held, puzzle)):
            held = whole
            continue
        yield from held
        held, shaped, waiting = [waiting.given_to(puzzle) if waiting else puzzle], bool(waiting), None
    yield from held
    if waiting:
        raise InputError("this grid is a map of regions, but no puzzle goes with it", waiting.line)


def _with_companion(held: list[Puzzle], later: Puzzle) -> list[Puzzle] | None:
    """Two grids are one game only if candidates follow: a generator's next puzzle may extend its last."""
    first = held[0]
    if first.marks or not any(first.givens) or all(first.givens) or not positions.continued(held[-1], later):
        return None
    if later.marks:
        for middle in held[1:]:
            first = positions.continued(first, middle) or first
        return [positions.continued(first, later, entered=len(held) > 1) or first]
    if len(held) == 1 and all(later.givens):
        return [first.with_warning("the full grid after it is taken as its solution, and not used")]
    return [first, later] if len(held) == 1 else None
