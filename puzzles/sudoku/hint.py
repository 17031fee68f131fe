"""The next step from where the player is, unless the player has gone wrong."""

from dataclasses import dataclass

from puzzles.sudoku.model import Puzzle
from puzzles.sudoku.oracle import Oracle, solutions
from puzzles.sudoku.path import Move, Tutor, as_played, opening
from puzzles.sudoku.techniques.position import Layout, Position, members, union
from solvers.progress import Progress, unwatched
from solvers.wording import listed, sentence


@dataclass(frozen=True)
class Remark:
    """In place of a step."""

    headline: str
    reason: str
    wrong: tuple[int, ...] = ()  # the cells of entries that cannot all be right
    missing: tuple[tuple[int, int], ...] = ()  # a pencil mark to put back


def next_hint(puzzle: Puzzle, progress: Progress = unwatched) -> Move | Remark:
    found = resume(puzzle, progress)
    if isinstance(found, Remark):
        return found
    tutor, position = found
    if not position.alive:
        return Remark("The board is complete.", "Every rule holds.")
    if step := tutor.next_step(position):
        return Move(position, step)
    return Remark("Nothing more is forced.", "There are several solutions, and one has each candidate.")


def resume(puzzle: Puzzle, progress: Progress = unwatched) -> tuple[Tutor, Position] | Remark:
    """The position of the player's entries and pencil marks, once it is known that they leave a solution."""
    if puzzle.rules.fault:
        return Remark("This is not a Sudoku yet.", sentence(puzzle.rules.fault))
    found = list(solutions(puzzle, 2, progress))
    if not found:
        return Remark("The puzzle has no solution.", "The Setter tab shows which givens conflict.")
    start = opening(puzzle, len(found) == 1, progress)
    layout = start.layout
    entries, filled = layout.from_pairs(puzzle.entries), layout.area(cell for cell, _ in puzzle.entries)
    marked = layout.area(cell for cell, _ in puzzle.marks) & ~filled
    rubbed_out = marked & start.alive & ~layout.from_pairs(puzzle.marks)
    solution, true = found[0], layout.from_pairs(enumerate(found[0]))
    if start.unique:
        wrong, missing = entries & ~true, rubbed_out & true
    else:
        oracle = Oracle(puzzle.rules, progress)
        claims = [each + 1 for each in members(entries)] + [-each - 1 for each in members(rubbed_out)]
        fitting = oracle.solution(puzzle, claims)
        solution, (wrong, missing) = (
            fitting or solution,
            (0, 0) if fitting else _blame(oracle, puzzle, claims),
        )
    if wrong:
        digits = listed(
            [f"{puzzle.symbol(d)} at {layout.cell_name(cell)}" for cell, d in layout.pairs(wrong)]
        )
        lead = "The solution does not have" if start.unique else "No solution has"
        return Remark("There is a mistake.", f"{lead} {digits}.", wrong=tuple(layout.cells(wrong)))
    if missing:
        return _rubbed_out(layout, missing & -missing)
    tutor = Tutor(puzzle, solution, start.unique, progress)
    return tutor, as_played(tutor.start, puzzle)


def _rubbed_out(layout: Layout, candidate: int) -> Remark:
    cell, digit = layout.cell_names(candidate), layout.digit_names(candidate)
    reason = f"The pencil marks of {cell} lack {digit}, which nothing rules out."
    return Remark("A true candidate was rubbed out.", reason, missing=tuple(layout.pairs(candidate)))


def _blame(oracle: Oracle, puzzle: Puzzle, claims: list[int]) -> tuple[int, int]:
    """A minimal set of entries that leaves no solution, or else a rubbed-out candidate that restores one."""
    entries = [claim for claim in claims if claim > 0]
    if solution := oracle.solution(puzzle, entries):
        true = {cell * puzzle.size + digit for cell, digit in enumerate(solution)}
        return 0, union(1 << -claim - 1 for claim in claims if -claim in true)
    for entry in list(entries):
        rest = [other for other in entries if other != entry]
        if oracle.solution(puzzle, rest) is None:
            entries = rest
    return union(1 << entry - 1 for entry in entries), 0


def applied(puzzle: Puzzle, move: Move) -> Puzzle:
    """With the step's digits entered and its candidates rubbed out. Cells that lose one get pencil marks."""
    layout, step, after = move.position.layout, move.step, move.result
    touched = layout.area(layout.cells(step.eliminations))
    seen = union(layout.rivals[each] for each in members(step.placements)) | step.placements
    marks = layout.from_pairs(puzzle.marks) & ~touched & ~seen | after.alive & touched
    corners = layout.from_pairs(puzzle.corners) & ~seen & ~step.eliminations
    entered = puzzle.with_entries(dict(layout.pairs(step.placements)))
    return entered.with_marks(layout.pairs(marks)).with_corners(layout.pairs(corners))
