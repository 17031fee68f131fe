"""The easiest next cell, and the few digits and rules that force it."""

from dataclasses import dataclass, replace
from time import monotonic

import numpy as np

from puzzles.deduction import BACKGROUND, Deducer
from puzzles.sudoku.builder import Labels
from puzzles.sudoku.encode import Encoding, encode_rules, given_literals, literal, placement
from puzzles.sudoku.model import Group, Puzzle
from puzzles.sudoku.oracle import Oracle
from solvers.progress import Progress, unwatched

# People find a digit's one place in a box most easily, and a cell's one digit least.
_COSTS = {"boxes": 2, "rows": 3, "columns": 3, "diagonals": 3, "cages": 4, "others": 4, None: 5}
_MOST_NAMED = 8
_PATIENCE_SECONDS = 6


@dataclass(frozen=True)
class Hint:
    headline: str
    reason: str = ""
    cell: int | None = None
    digit: int = 0
    evidence: tuple[int, ...] = ()  # the filled cells that it rests on
    rules: tuple[tuple[int, ...], ...] = ()  # the cells of each rule that it rests on
    sightlines: tuple[Group, ...] = ()  # through which the evidence reaches a lone rule
    mistakes: tuple[int, ...] = ()  # entries that cannot all be right


_NOTHING_FORCED = Hint("No cell is forced.", "There are several solutions, and each empty cell varies.")


def next_hint(puzzle: Puzzle, progress: Progress = unwatched) -> Hint:
    """It builds on the player's entries, once it has seen that they can be right."""
    if puzzle.rules.fault:
        return Hint("This is not a Sudoku yet.", f"{_sentence(puzzle.rules.fault)}.")
    board = replace(puzzle, givens=bytes(puzzle.digits))
    oracle = Oracle(puzzle.rules, progress)
    solution = oracle.solution(board)
    if solution is None:
        return _mistake(oracle, puzzle, board)
    goals = [
        literal(puzzle.size, cell, digit) for cell, digit in enumerate(solution) if not board.givens[cell]
    ]
    if not goals:
        return Hint("The board is complete.", "Every rule holds.")

    deadline = monotonic() + _PATIENCE_SECONDS

    def impatiently(share: float | None) -> None:
        progress(share)
        if monotonic() > deadline:
            raise TimeoutError

    try:
        return _argued(board, goals, impatiently)
    except TimeoutError:
        return _unargued(oracle, board, goals)


def _argued(puzzle: Puzzle, goals: list[int], progress: Progress) -> Hint:
    encoding = encode_rules(puzzle.rules, symbols=puzzle.symbols)
    formula, labels = encoding.formula, encoding.formula.labels
    assert isinstance(labels, Labels)
    # Rules that ask for a digit are cited. That none repeats goes without saying.
    counts = np.diff([0, *labels.ends])
    firsts = np.minimum(labels.ends - counts, formula.clauses - 1)
    cited = (formula.literals[formula.starts[firsts]] > 0) & (counts > 0)
    rule_of = np.repeat(np.where(cited, np.cumsum(cited) - 1, BACKGROUND), counts)
    clauses = firsts[cited].tolist()
    groups = [_group_of(encoding, clause) for clause in clauses]
    costs = [_COSTS[group.family if group else None] for group in groups]
    deduction = Deducer(formula, rule_of, costs, progress).next(given_literals(puzzle), goals)
    if deduction is None:
        return _NOTHING_FORCED

    cell, digit = placement(puzzle.size, deduction.conclusions[0])
    evidence = tuple(sorted(placement(puzzle.size, fact)[0] for fact in deduction.facts))
    used = [clauses[rule] for rule in deduction.rules]
    areas = tuple(tuple(sorted(encoding.cells_of(formula.clause(clause)))) for clause in used)
    hint = Hint(f"{puzzle.rules.cell_name(cell)} is {puzzle.symbol(digit)}", "", cell, digit, evidence, areas)
    statements = [labels[clause] for clause in used]
    if len(used) == 1 and not ((group := groups[deduction.rules[0]]) and group.total):
        return _single(puzzle, hint, statements[0], group)
    given = f" With {_digits_at(puzzle, evidence)}," if evidence else " So"
    return replace(
        hint, reason=f"{_sentence(_listed(statements))}.{given} any other digit here breaks a rule."
    )


def _unargued(oracle: Oracle, board: Puzzle, goals: list[int]) -> Hint:
    """The hardest puzzles have no short argument, but a cell can still be proved."""
    for cell, digit in (placement(board.size, goal) for goal in goals):
        if oracle.forces(board, cell, digit):
            reason = "No short argument was found in time. A full search ruled out every other digit."
            return Hint(f"{board.rules.cell_name(cell)} is {board.symbol(digit)}", reason, cell, digit)
    return _NOTHING_FORCED


def _single(board: Puzzle, hint: Hint, statement: str, house: Group | None) -> Hint:
    """A digit with one place left in its house, or without a house, a cell with one digit left."""
    seers = [cell for cell in hint.evidence if not house or board.givens[cell] == hint.digit]
    closed = {cell for cell in hint.rules[0] if not board.givens[cell] and (not house or cell != hint.cell)}
    lines: dict[Group, None] = {}
    for seer in seers:
        through = [group for group in board.rules.groups if seer in group.cells]
        lines[max(through, key=lambda group: len(closed.intersection(group.cells)))] = None
    names = _listed([line.name for line in lines])
    if house is None:
        reason = f"Every other digit is already in {names}."
    elif seers:
        verb = "has" if len(lines) == 1 else "have"
        reason = f"{_sentence(statement)}. Its other cells are filled or lie in {names}, which {verb} "
        reason += f"{_digits_at(board, tuple(seers))}."
    else:
        reason = f"{_sentence(statement)}, and its other cells are filled."
    return replace(hint, reason=reason, evidence=tuple(seers), sightlines=tuple(lines))


def _mistake(oracle: Oracle, puzzle: Puzzle, board: Puzzle) -> Hint:
    if oracle.solution(puzzle) is None:
        return Hint("The puzzle has no solution.", "The Setter tab shows which givens conflict.")
    entries = [literal(puzzle.size, cell, digit) for cell, digit in puzzle.entries]
    for entry in list(entries):
        rest = [other for other in entries if other != entry]
        if oracle.solution(puzzle, rest) is None:
            entries = rest
    cells = tuple(placement(puzzle.size, entry)[0] for entry in entries)
    return Hint("There is a mistake.", f"No solution has {_digits_at(board, cells)}.", mistakes=cells)


def _group_of(encoding: Encoding, clause: int) -> Group | None:
    index = encoding.rule_of[clause]
    rules = encoding.puzzle.rules
    part = rules.parts[index] if index >= 0 else None
    return part if part is None or isinstance(part, Group) else part.rule.group(rules, part.rule.value)


def _digits_at(board: Puzzle, cells: tuple[int, ...]) -> str:
    return _listed([f"{board.symbol(board.givens[cell])} at {board.rules.cell_name(cell)}" for cell in cells])


def _listed(items: list[str]) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], f"{len(items) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, (", ".join(items[:-1]), "".join(items[-1:]))))


def _sentence(text: str) -> str:
    """Cells keep their small r."""
    return text if text[1:2].isdigit() else text[:1].upper() + text[1:]
