"""Games in progress, in which a cell may stand for its candidates."""

import re
from collections.abc import Sequence
from dataclasses import replace

from puzzles.sudoku import check
from puzzles.sudoku.formats.cells import SIZE_OF, is_blank
from puzzles.sudoku.model import Puzzle, Rules, classic
from puzzles.sudoku.oracle import solutions
from puzzles.sudoku.rules.cells import Allowed
from solvers.errors import InputError
from solvers.wording import counted

# Nine places for a cell, each holding its own digit or nothing, and not all nothing.
NINE_PLACES = re.compile("(?:(?![.0]{9})" + "".join(f"[{digit}.0]" for digit in range(1, 10)) + ")+")
# Forums point at cells with signs and letters, and put a minus before what their step removes.
PENCILLED = re.compile(r"(?!-1$)[*#^@%$&~a-zA-Z]{0,2}[1-9]{0,9}-?[1-9]{1,9}[*#^@%$&~a-zA-Z]{0,2}")


def are_candidates(cells: Sequence[str]) -> bool:
    """Whether the cells of a grid are lists of digits, and not one each."""
    size = SIZE_OF.get(len(cells), 0)
    return 0 < size <= 9 and any(len(cell) > 1 for cell in cells) and all(map(PENCILLED.fullmatch, cells))


def from_candidates(cells: Sequence[str], line: int, title: str = "") -> Puzzle:
    """A cell with one candidate is filled."""
    rules = classic(SIZE_OF[len(cells)])
    lists = [[int(digit) for digit in cell if digit in "123456789"] for cell in cells]
    for cell, digits in enumerate(lists):
        if max(digits) > rules.size or len(set(digits)) < len(digits):
            cause = f"{rules.cell_name(cell)} is {cells[cell]!r}, which is no list of candidates"
            raise InputError(f"{cause} from 1 to {rules.size}", line)
    puzzle = Puzzle(rules, bytes(digits[0] if len(digits) == 1 else 0 for digits in lists), title)
    puzzle = puzzle.with_marks((cell, digit) for cell, digits in enumerate(lists) for digit in digits)
    if signs := sum(
        not all(each.isdigit() or is_blank(each) for each in cell.replace("-", "#")) for cell in cells
    ):
        return puzzle.with_warning(
            f"the signs in {counted(signs, 'cell')} are left out, and their digits kept"
        )
    return puzzle


def continued(puzzle: Puzzle, later: Puzzle, entered: bool = False) -> Puzzle | None:
    """The puzzle with the progress that a later grid of it shows; None if that is another puzzle."""
    if later.size != puzzle.size or any(
        a and a != b for a, b in zip(puzzle.digits, later.givens, strict=True)
    ):
        return None
    filled = {cell: digit for cell, digit in enumerate(later.givens) if digit and not puzzle.digits[cell]}
    puzzle = replace(puzzle, warnings=(*puzzle.warnings, *later.warnings))
    if entered:  # the entries were listed before, so a single candidate is still a mark
        return puzzle.with_marks([*later.marks, *filled.items()])
    return puzzle.with_entries(filled).with_marks(later.marks)


def settled(puzzle: Puzzle) -> Puzzle:
    """Only givens and rules are solved. Progress becomes those, where they alone leave several solutions."""
    if puzzle.entries and _is_open(puzzle):
        puzzle = puzzle.with_givens(dict(puzzle.entries))
        puzzle = puzzle.with_warning(
            "the givens alone have several solutions, so the entries count as givens"
        )
    if puzzle.marks and _is_open(puzzle):
        cells: dict[int, list[int]] = {}
        for cell, digit in puzzle.marks:
            cells.setdefault(cell, []).append(digit)
        rules = [
            Allowed((cell,), digits=tuple(each)) for cell, each in cells.items() if len(each) < puzzle.size
        ]
        puzzle = replace(puzzle, rules=puzzle.rules.with_rules(rules))
        return puzzle.with_warning(
            "the givens alone have several solutions, so the candidates count as rules"
        )
    return puzzle


def write(puzzle: Puzzle) -> str:
    """As Simple Sudoku and HoDoKu copy it: the givens, the digits so far, and the candidates."""
    digits, possible = puzzle.digits, check.candidates(puzzle.rules, puzzle.digits)
    marked = [[digit for at, digit in puzzle.marks if at == cell] for cell in range(puzzle.rules.cells)]
    everything = range(1, puzzle.size + 1)
    lists = [
        [digit] if digit else marks or [each for each in everything if free[each - 1]] or everything
        for digit, marks, free in zip(digits, marked, possible, strict=True)
    ]
    grids = [[str(digit or ".") for digit in each] for each in (puzzle.givens, digits)]
    grids.append(["".join(map(str, each)) for each in lists])
    return "\n".join(_framed(words, puzzle.rules) for words in grids)


def _is_open(puzzle: Puzzle) -> bool:
    return not puzzle.rules.fault and len(list(solutions(puzzle, 2))) > 1


def _framed(words: list[str], rules: Rules) -> str:
    size, (height, width) = rules.size, rules.box or (rules.size, rules.size)
    room = [max(map(len, words[column::size])) for column in range(size)]
    lines = []
    for row in range(size):
        cells = list(map(str.ljust, words[row * size :], room))
        boxes = [f" {' '.join(cells[at : at + width])} " for at in range(0, size, width)]
        rule = "+".join("-" * len(box) for box in boxes)
        if row % height == 0:
            lines.append(f"|{rule}|" if row else f"*{'-' * len(rule)}*")
        lines.append(f"|{'|'.join(boxes)}|")
    return "\n".join([*lines, lines[0], ""])
