"""A search, or an outside solver's answer, as a scene on the board."""

from collections.abc import Iterable

import numpy as np

from puzzles.sudoku import check
from puzzles.sudoku.encode import FAMILIES, Encoding, digits_of, family_of, placement
from puzzles.sudoku.model import Puzzle
from puzzles.sudoku.rules.base import Rule
from satgui.engine.snapshot import Snapshot
from satgui.sudoku.scene import Scene, Sign
from solvers.arrays import FALSE, TRUE, UNASSIGNED, Array
from solvers.insight import DECISION, Trail
from solvers.result import Status
from solvers.wording import counted

# More of these would hide the board.
_MOST_OUTLINES = 4
_MOST_TAGS = 16


def of_search(encoding: Encoding, snapshot: Snapshot) -> Scene:
    result, trail = snapshot.result, snapshot.insight.trail
    if result.assignment is not None:
        return of_answer(encoding, encoding.values(result.assignment))
    values = encoding.values(snapshot.assignment)
    families = encoding.options.families if encoding.options else None
    if trail is None and not (snapshot.assignment == UNASSIGNED).any():
        false = np.flatnonzero(snapshot.true_counts == 0)
        scene = _of_guess(encoding, values, families, encoding.rules_of(false))
    else:
        scene = _of_partial(values) if trail is None else _of_trail(encoding, values, trail)
        light(scene, _unmet(encoding, digits_of(values), families))
    if surveys := snapshot.insight.surveys:
        _show_biases(scene, encoding.puzzle.size, surveys.biases)
    if conflict := snapshot.insight.conflict:
        scene.broken |= encoding.rules_of([conflict.reason])
        scene.mark(Sign.CONFLICT, encoding.cells_of(list(conflict.clause)), "conflict")
        if conflict.learned:
            scene.mark(Sign.LESSON, encoding.cells_of(list(conflict.learned)), "learned clause")
            scene.tags |= tags(encoding.puzzle, conflict.learned)
    _point_at_step(scene, encoding, snapshot)
    if result.status == Status.UNSATISFIABLE:
        scene.caption, scene.tone = "✕ No solution", "bad"
    return scene


def of_answer(encoding: Encoding, values: Array) -> Scene:
    """The rules judge the board, whatever the clauses said."""
    digits = digits_of(values).tolist()
    if check.is_solution(encoding.puzzle, digits):
        solved = dict(enumerate(digits))
        return Scene(
            "✓ Solved, and checked against the rules", "good", solved, solved=True, hides_player=True
        )
    scene = _of_guess(encoding, values, None)
    scene.caption, scene.tone = f"Not a solution: {scene.caption}", "warning"
    return scene


def light(scene: Scene, clashes: Iterable[check.Clash]) -> None:
    """A rule with no picture of its own shows in the cells that break it."""
    unseen: list[int] = []
    for clash in clashes:
        if rule := clash.part.rule:
            scene.broken.add(rule)
            unseen += [] if rule.cells else clash.cells
    scene.mark(Sign.CLASH, unseen)


def tags(puzzle: Puzzle, literals: Iterable[int]) -> dict[int, str]:
    """What the literals say of each cell, where that is brief."""
    said: dict[int, list[str]] = {}
    for literal in literals:
        if abs(literal) <= puzzle.size**3:
            cell, digit = placement(puzzle.size, literal)
            said.setdefault(cell, []).append(f"{'=' if literal > 0 else '≠'}{puzzle.symbol(digit)}")
    brief = {cell: " ".join(words) for cell, words in said.items() if len(words) <= 2}
    return brief if len(brief) <= _MOST_TAGS else {}


def _of_guess(
    encoding: Encoding, values: Array, families: tuple[str, ...] | None, failing: Iterable[Rule] = ()
) -> Scene:
    """A value for every variable, as in local search: a cell may have no digit, or several."""
    puzzle = encoding.puzzle
    rules, true, digits = puzzle.rules, values == TRUE, digits_of(values)
    held = true.sum(axis=1)
    scene = Scene(digits=_filled(digits), candidates=true & (held > 1)[:, None], hides_player=True)
    members, starts = check.group_table(rules)
    counts = np.add.reduceat(true[members], starts, dtype=int)
    ruled = np.array([families is None or family_of(group) in families for group in rules.groups])
    repeats = (counts > 1) & ruled[:, None]
    missing = (counts == 0).any(axis=1) & (np.diff([*starts, len(members)]) == rules.size)
    broken = [rules.groups[index] for index in np.flatnonzero(ruled & (missing | repeats.any(axis=1)))]
    lost = [cell for cell in puzzle.given_cells if values[cell, puzzle.givens[cell] - 1] == FALSE]
    clashing = members[(repeats.repeat(np.diff([*starts, len(members)]), axis=0) & true[members]).any(axis=1)]
    scene.mark(Sign.CROWD, np.flatnonzero(held > 1), "several")
    scene.mark(Sign.GAP, np.flatnonzero((values == FALSE).all(axis=1)), "none")
    scene.mark(Sign.CLASH, [*clashing, *lost], "clash")
    areas = [group for group in broken if group.family in ("boxes", "diagonals")]
    for group in areas if len(areas) <= _MOST_OUTLINES or areas == broken else ():
        scene.mark(Sign.FAULT, group.cells)
    scene.broken = {group.rule for group in broken if group.rule} | set(failing)
    light(scene, _unmet(encoding, digits, families))
    scene.broken_rows = frozenset(group.cells[0] // rules.size for group in broken if group.family == "rows")
    scene.broken_columns = frozenset(group.cells[0] for group in broken if group.family == "columns")
    scene.mark(Sign.FAULT, (), "broken rule")
    scene.caption = f"{counted(len({group.rule or group for group in broken} | scene.broken), 'rule')} broken"
    if lost:
        scene.caption += f", {counted(len(lost), 'given')} lost"
    return scene


def _of_partial(values: Array) -> Scene:
    digits = digits_of(values)
    true = values == TRUE
    crowded = true.sum(axis=1) > 1  # only in a conflict
    candidates = np.where(crowded[:, None], true, values != FALSE)
    caption = f"{np.count_nonzero(digits)} of {len(digits)} cells"
    scene = Scene(caption, digits=_filled(digits), candidates=candidates, hides_player=True)
    scene.mark(Sign.CROWD, np.flatnonzero(crowded))
    return scene


def _of_trail(encoding: Encoding, values: Array, trail: Trail) -> Scene:
    scene, puzzle = _of_partial(values), encoding.puzzle
    # The givens are the first literals that the solver takes up, but the eye expects them from the start.
    for cell in puzzle.given_cells:
        scene.digits.setdefault(cell, puzzle.givens[cell])
    on_board = np.abs(trail.literals) <= puzzle.size**3
    decided = trail.literals[on_board & (trail.reasons == DECISION)]
    level = int(trail.levels[-1]) if len(trail.levels) else 0
    latest = trail.literals[on_board & (trail.levels == level) & (trail.literals > 0)] if level else []
    scene.mark(Sign.DECISION, (decided[decided > 0] - 1) // puzzle.size, "decided")
    scene.mark(Sign.DENIAL, (-decided[decided < 0] - 1) // puzzle.size, "decided against")
    scene.mark(Sign.FRESH, (np.array(latest, int) - 1) // puzzle.size, "just followed")
    scene.denied = [placement(puzzle.size, literal) for literal in decided[decided < 0].tolist()]
    scene.caption = f"Level {level} · {scene.caption}"
    return scene


def _point_at_step(scene: Scene, encoding: Encoding, snapshot: Snapshot) -> None:
    puzzle, variables = encoding.puzzle, snapshot.explanation.variables
    if len(variables) == 1 and not snapshot.insight.conflict:
        (variable,) = variables
        scene.mark(Sign.AREA, encoding.homes[variable])
        if snapshot.assignment[variable] != UNASSIGNED:
            literal = variable + 1 if snapshot.assignment[variable] else -variable - 1
            scene.tags |= tags(puzzle, [literal])
    if not snapshot.insight.conflict:
        scene.mark(Sign.AREA, (), "this step")


def _unmet(encoding: Encoding, digits: Array, families: tuple[str, ...] | None) -> list[check.Clash]:
    ruled = families is None or FAMILIES[-1] in families
    return check.broken_relations(encoding.puzzle.rules, digits.tolist()) if ruled else []


def _show_biases(scene: Scene, size: int, biases: Array) -> None:
    """W+, and half of W0, in which a variable is free."""
    leaning = np.nan_to_num(biases[: size**3, 0] + biases[: size**3, 2] / 2)
    if leaning.any():
        scene.biases = np.pad(leaning, (0, size**3 - len(leaning))).reshape(-1, size)
        scene.mark(Sign.BIAS, (), "bias towards the digit")


def _filled(digits: Array) -> dict[int, int]:
    return {cell: digit for cell, digit in enumerate(digits.tolist()) if digit}
