"""What drawing and erasing do to the rules of a board."""

from collections.abc import Collection

from puzzles.sudoku.encoder import Cells
from puzzles.sudoku.model import Rules
from puzzles.sudoku.rules.areas import Cage, Quadruple
from puzzles.sudoku.rules.base import OnEdge, Rule, WholeBoard
from puzzles.sudoku.rules.outside import Outside, line_from


def drawn(
    rules: Rules, kind: type[Rule], path: Cells, value: int | None, on_top: bool = False
) -> Rules | None:
    """With the rule that the cells make, or without it if it is there already. None if they make none.

    It replaces the rules whose place it takes, unless it is drawn `on_top`.
    """
    if value is not None and len(path) == 1 and kind.value_name:
        # A number typed into one cell of a cage or a line is meant for that.
        touched = [rule for rule in rules.of(kind) if path[0] in rule.cells and not isinstance(rule, Outside)]
        path = touched[0].cells if len(touched) == 1 and not on_top else path
    if not (made := kind.drawn(rules, path, value)):
        return None
    if value is None and set(made) <= set(rules.extras):
        return rules.without(made)
    displaced = [old for old in rules.extras for new in made if not on_top and _displaces(new, old, path)]
    return rules.without(displaced).with_rules(made)


def erased(rules: Rules, kind: type[Rule], path: Cells) -> Rules:
    """Without the rules that touch the cells: only those of the kind, if there are any."""
    if issubclass(kind, WholeBoard):
        return rules.without([kind()])
    touched = [rule for rule in rules.extras if not set(path).isdisjoint(rule.cells)]
    for narrower in (
        [rule for rule in touched if type(rule) is kind and rule.cells[: len(path)] == path],
        [rule for rule in touched if type(rule) is kind and set(rule.cells) == set(path)],
        [rule for rule in touched if type(rule) is kind],
    ):
        if narrower:
            return rules.without(narrower)
    return rules.without(rule for rule in touched if not isinstance(rule, Outside))


def pointed_at(rules: Rules, kind: type[Rule], row: float, column: float, before: Collection[int]) -> Cells:
    """The cells that a click means, where that is an edge, a corner or a place outside; or none.

    The centre of r1c1 is (0, 0). Where a clue can face two ways, it takes the one not selected `before`.
    """
    size, r, c = rules.size, round(row), round(column)
    inside = 0 <= r < size and 0 <= c < size
    if issubclass(kind, Outside) and not inside:
        lines = [line for step in kind.steps.values() if (line := line_from(size, r, c, step))]
        return min(lines, key=lambda line: set(line) == set(before), default=())
    if kind is Quadruple and inside:
        top, left = (min(max(int(at // 1), 0), size - 2) for at in (row, column))
        return tuple((top + down) * size + left + right for down in (0, 1) for right in (0, 1))
    if issubclass(kind, OnEdge) and inside:
        edges = [
            (abs((r + other // size) / 2 - row) + abs((c + other % size) / 2 - column), other)
            for other in rules.neighbours(r * size + c)
        ]
        distance, other = min(edges)
        return (r * size + c, other) if distance < 0.4 else ()
    return ()


def _displaces(new: Rule, old: Rule, path: Cells) -> bool:
    if isinstance(new, Cage) and isinstance(old, Cage):
        return not set(new.cells).isdisjoint(old.cells)
    alike = type(new) is type(old) or any(
        isinstance(new, base) and isinstance(old, base) for base in (OnEdge, Outside)
    )
    return alike and (old.cells == new.cells or (old.cells == path and not isinstance(new, Outside | OnEdge)))
