"""Answers for setters: how many solutions there are, and what to change."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from puzzles.sudoku import check
from puzzles.sudoku.difficulty import Level, level_of
from puzzles.sudoku.encode import literal
from puzzles.sudoku.model import Puzzle
from puzzles.sudoku.oracle import Oracle, solutions
from puzzles.sudoku.path import Tutor
from puzzles.sudoku.rating import rate
from puzzles.sudoku.rules.base import Rule
from solvers.arrays import Array
from solvers.progress import Progress, unwatched

_MOST_TRIES = 300  # fillings of a rule's cells that are looked through for one that breaks it


class Verdict(Enum):
    UNFINISHED = auto()  # the regions or rules are no Sudoku yet
    NONE = auto()
    UNIQUE = auto()
    SEVERAL = auto()


@dataclass(frozen=True, eq=False)
class Analysis:
    """What is known so far. A field is None until it is worked out, and where the verdict rules it out."""

    puzzle: Puzzle
    verdict: Verdict
    reason: str = ""  # if a glance at the board settles it
    solutions: tuple[tuple[int, ...], ...] = ()  # up to two
    conflict: list[int] | None = (
        None  # a minimal set of givens with no solution; empty if the rules have none
    )
    possible: Array | None = None  # for each cell and digit, whether some solution has it
    spare: list[int] | None = None  # the givens that the others imply; any one of them can go
    level: Level | None = None
    rating: float | None = None  # on Sudoku Explainer's scale; see `rated`
    conflicting_rules: list[Rule] | None = None  # a minimal set of extras, with those givens
    spare_rules: list[Rule] | None = None  # any one of them can go, and the solutions stay the same

    @property
    def complete(self) -> bool:
        return (
            self.verdict == Verdict.UNFINISHED
            or self.conflicting_rules is not None
            or self.spare_rules is not None
        )

    @property
    def differences(self) -> list[int]:
        """The cells in which the two solutions differ."""
        return [cell for cell, digits in enumerate(zip(*self.solutions, strict=True)) if len(set(digits)) > 1]


def judge(puzzle: Puzzle, progress: Progress = unwatched) -> Analysis:
    """The verdict alone, which is quick."""
    if found := at_a_glance(puzzle):
        return found
    two = tuple(solutions(puzzle, 2, progress))
    return Analysis(puzzle, (Verdict.NONE, Verdict.UNIQUE, Verdict.SEVERAL)[len(two)], "", two)


def at_a_glance(puzzle: Puzzle) -> Analysis | None:
    """The verdict if it takes no search."""
    if puzzle.rules.fault:
        return Analysis(puzzle, Verdict.UNFINISHED, puzzle.rules.fault)
    if clashes := check.clashes(puzzle.rules, puzzle.givens):
        clash = min(clashes, key=lambda each: not each.digit)
        found = Analysis(puzzle, Verdict.NONE, clash.describe(puzzle))
        culprits = [clash.part.rule] if clash.part.rule else []
        return (
            replace(found, conflict=list(clash.cells[:2]), conflicting_rules=culprits)
            if clash.digit
            else found
        )
    return None


def deepen(found: Analysis, progress: Progress = unwatched) -> Analysis:
    """Work out one more field of an analysis that is not `complete`."""
    puzzle = found.puzzle
    if found.verdict == Verdict.UNIQUE and found.level is None:
        return replace(found, level=level_of(puzzle))
    if found.conflict is not None:
        return replace(found, conflicting_rules=_conflicting_rules(puzzle, found.conflict, progress))
    if found.spare is not None:
        return replace(found, spare_rules=_spare_rules(found, progress))
    oracle = Oracle(puzzle.rules, progress)
    nothing: list[Rule] | None = None if puzzle.rules.extras else []
    if found.verdict == Verdict.NONE:
        return replace(found, conflict=oracle.conflict(puzzle), conflicting_rules=nothing)
    if found.verdict == Verdict.SEVERAL and found.possible is None:
        return replace(found, possible=_possible(oracle, puzzle, found.solutions))
    return replace(found, spare=_spare(oracle, puzzle), spare_rules=nothing)


def rated(found: Analysis, progress: Progress = unwatched) -> Analysis:
    """For a puzzle with one solution. It may take far longer than all the rest, so it is asked for apart."""
    return replace(found, rating=rate(Tutor(found.puzzle, found.solutions[0], True, progress)))


def _possible(oracle: Oracle, puzzle: Puzzle, known: tuple[tuple[int, ...], ...]) -> Array:
    """Ask for a solution with each digit that none so far has had."""
    rules, size = puzzle.rules, puzzle.size
    seen = np.zeros((rules.cells, size), bool)

    def note(solution: tuple[int, ...]) -> None:
        seen[np.arange(rules.cells), np.array(solution) - 1] = True

    for solution in known:
        note(solution)
    for cell in (cell for cell, given in enumerate(puzzle.givens) if not given):
        oracle.progress(cell / rules.cells)
        taken = {puzzle.givens[peer] for peer in rules.peers(cell)}
        for digit in range(1, size + 1):
            unknown = digit not in taken and not seen[cell, digit - 1]
            if unknown and (found := oracle.solution(puzzle, [literal(size, cell, digit)])):
                note(found)
    return seen


def _spare(oracle: Oracle, puzzle: Puzzle) -> list[int]:
    cells, spare = puzzle.given_cells, []
    for done, cell in enumerate(cells):
        oracle.progress(done / len(cells))
        if oracle.forces(puzzle.with_givens({cell: 0}), cell, puzzle.givens[cell]):
            spare.append(cell)
    return spare


def _conflicting_rules(puzzle: Puzzle, cells: list[int], progress: Progress) -> list[Rule]:
    """Rules are put to rest in ever smaller batches, for as long as there is still no solution.

    Helper variables lean on the rules that are in force, so each trial is encoded afresh.
    """
    puzzle = puzzle.with_givens({cell: 0 for cell in puzzle.given_cells if cell not in cells})
    extras, idle = puzzle.rules.extras, frozenset[Rule]()
    batches, done = [extras], 0
    while batches:
        progress(done / len(extras))
        batch = batches.pop()
        trial = replace(puzzle, rules=replace(puzzle.rules, idle=idle.union(batch)))
        if not any(solutions(trial, 1, progress)):
            idle = trial.rules.idle
        elif len(batch) > 1:
            batches += [batch[: len(batch) // 2], batch[len(batch) // 2 :]]
            continue
        done += len(batch)
    return [rule for rule in extras if rule not in idle]


def _spare_rules(found: Analysis, progress: Progress) -> list[Rule]:
    extras, spare = found.puzzle.rules.extras, []
    for done, rule in enumerate(extras):
        progress(done / len(extras))
        if _is_spare(found, rule, progress):
            spare.append(rule)
    return spare


def _is_spare(found: Analysis, rule: Rule, progress: Progress) -> bool:
    """Among several solutions it may be too long a search to tell, and then the rule counts as needed."""
    puzzle, rules = found.puzzle, found.puzzle.rules
    without = replace(puzzle, rules=rules.without([rule]))
    if found.verdict == Verdict.UNIQUE:
        return tuple(solutions(without, 2, progress)) == found.solutions
    if [each.text for each in without.rules.relations] != [
        each.text for each in rules.relations if each.rule != rule
    ]:
        return False  # others depend on it, as a negative rule does on the dots
    cells = sorted({cell for part in rules.parts if part.rule == rule for cell in part.cells})
    oracle = Oracle(without.rules, progress)
    for _ in range(_MOST_TRIES):
        solution = oracle.solution(without)
        if solution is None or not rule.holds(rules, solution):
            return solution is None
        oracle.forbid({cell: solution[cell] for cell in cells})
    return False
